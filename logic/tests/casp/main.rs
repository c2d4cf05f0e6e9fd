//! The s(CASP) engine, from a program's text to its answers.

mod explanations;
mod generate;
mod ground;
mod programs;
mod random;
mod reading;

use std::sync::Arc;

use portwright_logic::casp::{Distinct, Justification};
use portwright_logic::{Answer, Conclusion, Engine, Request, compile};
use portwright_strategy::source::Sources;
use portwright_strategy::{Ending, Settings, Status};

/// What solving a query came to.
#[derive(Debug, Default)]
struct Outcome {
    answers: Vec<(Answer, Justification)>,
    /// The errors and warnings from before the search.
    report: String,
    /// The error that ended the search, or kept it from starting.
    error: Option<String>,
    rewrites: u64,
}

/// Finds at most so many distinct answers.
fn solve(text: &str, query: &str, most: usize) -> Outcome {
    solve_within(text, query, most, 20_000_000, false)
}

/// Shortcuts double the time to compile, so only some tests have them.
fn solve_within(text: &str, query: &str, most: usize, rewrites: u64, shortcuts: bool) -> Outcome {
    let (mut sources, mut report) = (Sources::new(), Vec::new());
    let file = sources.add("test.lp", text);
    let request = Request { engine: Engine::Casp, query: Some(query), shortcuts };
    let compiled = compile(&mut sources, file, request, Arc::new(|_, _| {}), &mut report);
    let mut outcome = Outcome { report: sources.render(&report, false), ..Outcome::default() };
    let Some(compiled) = compiled else { return Outcome { error: Some(outcome.report.clone()), ..outcome } };
    let mut machine = compiled.machine(compiled.start_graph(), Settings::default());
    let mut distinct = Distinct::default();
    while outcome.answers.len() < most {
        match machine.advance(1 << 14) {
            _ if machine.rewrites() > rewrites => {
                outcome.error = Some("cannot decide within the test's limit".to_owned());
                break;
            }
            Status::Running => {}
            Status::Result => {
                let Conclusion::Answer(answer) = compiled.conclusion(&mut machine) else {
                    panic!("no answer")
                };
                if distinct.is_new(&answer) {
                    outcome.answers.push((*answer, compiled.justification(machine.graph()).unwrap()));
                }
            }
            Status::Ended(Ending::Complete) => break,
            Status::Ended(Ending::Error(error)) => {
                outcome.error = Some(error.cause.clone());
                break;
            }
            Status::Ended(ending) => panic!("{ending:?}\n{text}"),
        }
    }
    Outcome { rewrites: machine.rewrites(), ..outcome }
}

/// Asserts all the distinct bindings and constraints that each query has, in any order.
#[track_caller]
fn assert_answers(text: &str, cases: &[(&str, &[&str])]) {
    for (query, expected) in cases {
        let outcome = solve(text, query, 1000);
        assert_eq!(outcome.error, None, "{query}");
        let found: std::collections::BTreeSet<String> =
            outcome.answers.iter().map(|it| it.0.to_string()).collect();
        assert_eq!(found, expected.iter().map(|it| it.to_string()).collect(), "{query}");
    }
}
