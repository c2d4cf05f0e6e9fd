use std::sync::{Arc, Mutex};

use portwright_logic::{Conclusion, Engine, GraphProgram, Request, compile};
use portwright_strategy::source::Sources;
use portwright_strategy::{Ending, Limits, Machine, Settings, Status};

/// No test's query takes more rewrites, so one that does has run away.
const MOST_STEPS: u64 = 5_000_000;

pub struct Compiled {
    pub program: GraphProgram,
    pub warnings: String,
    pub output: Arc<Mutex<String>>,
}

/// The graph program, or the errors as they are printed.
pub fn try_compile(engine: Engine, text: &str, query: &str, shortcuts: bool) -> Result<Compiled, String> {
    let (mut sources, mut report, output) = (Sources::new(), Vec::new(), Arc::new(Mutex::new(String::new())));
    let (file, written) = (sources.add("test", text), Arc::clone(&output));
    let console = Arc::new(move |_, text: &str| written.lock().unwrap().push_str(text));
    let program =
        compile(&mut sources, file, Request { engine, query: Some(query), shortcuts }, console, &mut report);
    let warnings = sources.render(&report, false);
    program.map(|program| Compiled { program, warnings: warnings.clone(), output }).ok_or(warnings)
}

pub fn compiled(text: &str, query: &str, shortcuts: bool) -> Compiled {
    try_compile(Engine::Prolog, text, query, shortcuts).unwrap_or_else(|errors| panic!("{errors}"))
}

pub fn settings() -> Settings {
    Settings { limits: Limits { max_steps: MOST_STEPS, ..Limits::default() }, ..Settings::default() }
}

impl Compiled {
    pub fn machine(&self) -> Machine {
        self.program.machine(self.program.start_graph(), settings())
    }

    /// Up to `most` answers, each on one line, and then the error, limit or halt that ended them, if any did.
    pub fn answers(&self, most: usize) -> Vec<String> {
        let (mut machine, mut answers) = (self.machine(), Vec::new());
        while answers.len() < most {
            match machine.advance(u64::MAX) {
                Status::Running => {}
                Status::Result => answers.push(match self.program.conclusion(&mut machine) {
                    Conclusion::Answer(answer) => answer.to_string(),
                    other => format!("{other:?}"),
                }),
                Status::Ended(ending) => {
                    answers.extend(match ending {
                        Ending::Complete => None,
                        Ending::Limit(limit) => Some(format!("limit: {limit}")),
                        Ending::Error(error) => Some(format!("error: {}", error.cause)),
                    });
                    break;
                }
            }
        }
        answers
    }
}

/// Checks all the answers of each query, joined by ` ; `, with shortcuts and without. No answer is `false`.
#[track_caller]
pub fn check(text: &str, cases: &[(&str, &str)]) {
    for (query, expected) in cases {
        for shortcuts in [false, true] {
            let answers = compiled(text, query, shortcuts).answers(100).join(" ; ");
            let answers = if answers.is_empty() { "false" } else { &answers };
            assert_eq!(answers, *expected, "?- {query} (shortcuts: {shortcuts})");
        }
    }
}
