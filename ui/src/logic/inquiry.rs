//! One query, answered on a thread of its own. Nothing is recorded, so it may run for any time.

use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use portwright_logic::casp::{Distinct, Justification};
use portwright_logic::{Answer, Conclusion, Engine, GraphProgram, uncaught_exception};
use portwright_rules::{Diagnostic, Interrupt};
use portwright_strategy::source::Sources;
use portwright_strategy::{Ending, Limit, Machine, Settings, Status};

use crate::model::{self, Checked};
use crate::task::Task;
use crate::transcript::Transcript;
use crate::widgets::{diagnostic_text, sentence};

/// Small steps between two looks at the clock, and the time between two reports to the window.
const SLICE: u64 = 4096;
const REPORT_INTERVAL: Duration = Duration::from_millis(100);
/// The most characters that are kept of one binding.
const MOST_LETTERS: usize = 4000;

/// What is asked, and of which text.
#[derive(Clone, Debug)]
pub struct Question {
    pub engine: Engine,
    /// The name and text of the program.
    pub name: String,
    pub text: String,
    /// `None` for the program's own query.
    pub query: Option<String>,
}

#[derive(Debug)]
pub struct Found {
    /// Its place among the results of the search.
    pub result: usize,
    /// Its bindings and constraints, or `true`.
    pub goals: Vec<String>,
    /// The literals of its partial model, and why they hold, if the engine has models.
    pub model: Vec<String>,
    pub justification: Option<Arc<Justification>>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Standing {
    #[default]
    Searching,
    /// It has the answers that were asked for, and there may be more.
    Waiting,
    Exhausted,
    Cancelled,
    Halted(i64),
    /// An error or a limit, in sentences.
    Stopped(String),
}

#[derive(Debug, Default)]
pub struct Findings {
    /// The program as it was compiled for the query.
    pub model: Option<Arc<Checked>>,
    pub answers: Vec<Found>,
    pub output: Transcript,
    pub rewrites: u64,
    pub standing: Standing,
}

#[derive(Clone, Debug, Default)]
struct Shared(Arc<Mutex<Findings>>);

impl Shared {
    fn lock(&self) -> MutexGuard<'_, Findings> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

#[derive(Debug)]
pub struct Inquiry {
    findings: Shared,
    /// Takes the numbers of further answers to find.
    demand: Sender<usize>,
    interrupt: Interrupt,
    task: Option<Task<Standing>>,
}

impl Drop for Inquiry {
    fn drop(&mut self) {
        self.interrupt.raise();
    }
}

impl Inquiry {
    /// Compiles the program, and looks for this many answers.
    pub fn new(ctx: &egui::Context, question: Question, wanted: usize) -> Self {
        let ((demand, demands), findings, interrupt) =
            (mpsc::channel(), Shared::default(), Interrupt::default());
        let solver =
            Solver { ctx: ctx.clone(), findings: findings.clone(), demands, interrupt: interrupt.clone() };
        let task = Task::spawn(ctx, move || solver.solve(question, wanted));
        Self { findings, demand, interrupt, task: Some(task) }
    }

    pub fn findings(&self) -> MutexGuard<'_, Findings> {
        self.findings.lock()
    }

    /// Takes note of the end of the search, if that has come.
    pub fn advance(&mut self) {
        if let Some(end) = Task::take(&mut self.task) {
            self.findings().standing =
                end.unwrap_or_else(|lost| Standing::Stopped(sentence(&lost.to_string())));
        }
    }

    /// Looks for so many more answers, if it is waiting.
    pub fn resume(&self, wanted: usize) {
        let mut findings = self.findings();
        if findings.standing == Standing::Waiting && self.demand.send(wanted).is_ok() {
            findings.standing = Standing::Searching;
        }
    }

    pub fn cancel(&self) {
        self.interrupt.raise();
    }
}

struct Solver {
    ctx: egui::Context,
    findings: Shared,
    demands: Receiver<usize>,
    interrupt: Interrupt,
}

impl Solver {
    fn solve(self, question: Question, wanted: usize) -> Standing {
        let (mut sources, mut report) = (Sources::new(), Vec::new());
        sources.add(question.name, question.text);
        let model = model::compile(&mut sources, question.engine, question.query.as_deref(), &mut report)
            .map(Arc::new);
        let Some((model, logic)) = model.as_ref().and_then(|model| Some((model, model.logic.as_ref()?)))
        else {
            return refusal(&sources, &report);
        };
        let settings = Settings { interrupt: self.interrupt.clone(), ..Settings::default() };
        let mut machine = logic.compiled.machine(logic.compiled.start_graph(), settings);
        let mut findings = self.findings.lock();
        (findings.model, findings.output) = (Some(Arc::clone(model)), Transcript::of(&mut machine));
        drop(findings);
        self.search(&logic.compiled, &mut machine, wanted)
    }

    fn search(&self, compiled: &GraphProgram, machine: &mut Machine, mut wanted: usize) -> Standing {
        let (mut results, mut distinct, mut reported) = (0, Distinct::default(), None::<Instant>);
        loop {
            // After the last choice, the search ends by itself and at once.
            if wanted == 0 && (results == 0 || machine.choice_points() > 0) {
                self.findings.lock().standing = Standing::Waiting;
                self.ctx.request_repaint();
                let Ok(more) = self.demands.recv() else { return Standing::Cancelled };
                wanted = more;
            }
            let status = machine.advance(SLICE);
            self.findings.lock().rewrites = machine.rewrites();
            match status {
                Status::Running => {}
                Status::Ended(ending) => return standing_after(ending),
                Status::Result => match compiled.conclusion(machine) {
                    Conclusion::Answer(answer) if !distinct.is_new(&answer) => results += 1,
                    Conclusion::Answer(answer) => {
                        let found = Found::new(results, *answer, compiled.justification(machine.graph()));
                        self.findings.lock().answers.push(found);
                        (results, wanted) = (results + 1, wanted.saturating_sub(1));
                    }
                    Conclusion::Halted(status) => return Standing::Halted(status),
                    Conclusion::Loaded => return Standing::Exhausted,
                },
            }
            if reported.is_none_or(|reported| reported.elapsed() >= REPORT_INTERVAL) {
                reported = Some(Instant::now());
                self.ctx.request_repaint();
            }
        }
    }
}

impl Found {
    fn new(result: usize, answer: Answer, justification: Option<Justification>) -> Self {
        let clipped = |goal: String| match goal.char_indices().nth(MOST_LETTERS) {
            Some((end, _)) => format!("{}…", &goal[..end]),
            None => goal,
        };
        let mut goals: Vec<_> = answer.goals().into_iter().map(clipped).collect();
        goals.extend(goals.is_empty().then(|| "true".to_owned()));
        Self {
            result,
            goals,
            model: answer.model.unwrap_or_default(),
            justification: justification.map(Arc::new),
        }
    }
}

fn refusal(sources: &Sources, report: &[Diagnostic]) -> Standing {
    let told = report.iter().find(|found| found.is_error()).map(|error| {
        let place = match sources.locate(error.span) {
            Some(place) if model::is_written(sources, error.span) => format!("Line {}: ", place.line),
            Some(place) => format!("In the query, at column {}: ", place.column),
            None => String::new(),
        };
        place + &diagnostic_text(error)
    });
    Standing::Stopped(told.unwrap_or_default())
}

fn standing_after(ending: Ending) -> Standing {
    match ending {
        Ending::Complete => Standing::Exhausted,
        Ending::Limit(Limit::Interrupted) => Standing::Cancelled,
        Ending::Limit(limit @ (Limit::Nodes(_) | Limit::Memory(_))) => {
            Standing::Stopped(format!("The query {limit}. A recursion that never ends does this."))
        }
        Ending::Limit(limit) => Standing::Stopped(format!("The query {limit}.")),
        // The message may start with a predicate's name, which must not get a capital.
        Ending::Error(error) => {
            let error = uncaught_exception(&error).unwrap_or_else(|| error.diagnostic());
            Standing::Stopped(diagnostic_text(&Diagnostic {
                message: format!("error: {}", error.message),
                ..error
            }))
        }
    }
}
