//! One run from start to end, as both the library and the command line make it.

use std::sync::Arc;
use std::time::Duration;

use portwright_formats::Document;
use portwright_graphs as store;
use portwright_rules::{Diagnostic, Interrupt, Span};
use portwright_strategy::derivation::Run;
use portwright_strategy::source::Sources;
use portwright_strategy::syntax::parse_strategy;
use portwright_strategy::{Ending, Goal, Limit, Machine, OpId, Program, Settings, Status as Progress};

use crate::trace_file::TraceFile;
use crate::{Error, Graph, Outcome, RunOptions, Status};

/// Small steps between two reports of progress, and between two writes to a trace.
const STEPS_PER_SLICE: u64 = 256;

/// What a graph takes beyond its elements, for counting many small results against the limit.
const GRAPH_OVERHEAD_BYTES: usize = 1024;

pub(crate) struct Job {
    machine: Machine,
    trace: Option<TraceFile>,
    sources: Sources,
    goal: Goal,
    max_memory: usize,
    timeout: Option<Duration>,
    interrupt: Interrupt,
    /// Warnings about a strategy given as an option.
    pub warnings: Vec<Diagnostic>,
}

impl Job {
    /// Prepares a run. It keeps nothing large of the document, which may then be dropped.
    pub fn new(
        document: &Document,
        mut program: Program,
        graph: store::Graph,
        options: &RunOptions,
        interrupt: Interrupt,
    ) -> Result<Self, Error> {
        let (mut sources, mut warnings) = (document.sources.clone(), Vec::new());
        let strategy =
            choose_strategy(options.strategy.as_deref(), &mut program, &mut sources, &mut warnings)?;
        let program = Arc::new(program);
        let trace = options.trace.as_deref().map(|path| {
            let document = Document { sources: sources.clone(), ..document.clone() };
            let strategy = options.strategy.clone().unwrap_or_else(|| "main".to_owned());
            let run = Run { seed: options.seed, strategy, goal: options.goal };
            TraceFile::create(path, &document, &program, &graph, Some(run))
        });
        let trace = trace.transpose()?;
        let settings = Settings {
            goal: options.goal,
            seed: options.seed,
            limits: options.limits,
            interrupt: interrupt.clone(),
            record: trace.is_some(),
        };
        Ok(Self {
            machine: Machine::new(program, strategy, graph, settings),
            trace,
            sources,
            goal: options.goal,
            max_memory: options.limits.max_memory,
            timeout: options.timeout,
            interrupt,
            warnings,
        })
    }

    pub fn sources(&self) -> &Sources {
        &self.sources
    }

    /// Runs to the end, showing the machine to `observe` now and then.
    pub fn run(mut self, observe: &mut dyn FnMut(&Machine)) -> Result<Outcome, Error> {
        let _timer = self.timeout.map(|timeout| self.interrupt.raise_after(timeout));
        let (mut results, mut result_bytes, mut succeeded) = (Vec::new(), 0, false);
        let ending = loop {
            let progress = self.machine.advance(STEPS_PER_SLICE);
            if let Some(trace) = &mut self.trace {
                self.machine.drain_entries().try_for_each(|entry| trace.write(&entry))?;
            }
            observe(&self.machine);
            succeeded |= progress == Progress::Result;
            match progress {
                Progress::Running => {}
                Progress::Ended(ending) => break ending,
                // The one result is taken from the machine at the end, which spares a copy.
                Progress::Result if self.goal == Goal::First => break Ending::Complete,
                Progress::Result => {
                    let result = self.machine.graph().detached();
                    result_bytes += result.memory_bytes() + GRAPH_OVERHEAD_BYTES;
                    results.push(Graph(result));
                    if result_bytes + self.machine.memory_bytes() > self.max_memory {
                        break Ending::Limit(Limit::Memory(self.max_memory));
                    }
                }
            }
        };
        self.trace.map(|trace| trace.finish(&ending)).transpose()?;
        let (status, remark) = match ending {
            Ending::Complete if succeeded => (Status::Success, None),
            Ending::Complete => (Status::Failure, Some(failure_remark(&self.machine, &self.sources))),
            Ending::Limit(limit) => (Status::Limit, Some(limit_remark("the run", &limit))),
            Ending::Error(error) => return Err(Error::located(&self.sources, &[error.diagnostic()])),
        };
        let steps = self.machine.rewrites();
        let time = Some(self.machine.time())
            .filter(|time| *time > 0.0 && self.goal == Goal::First && status != Status::Failure);
        let last = Graph(self.machine.into_graph());
        let mut stopped = None;
        match (status, self.goal) {
            (Status::Limit, _) => stopped = Some(last),
            (Status::Success, Goal::First) => results.push(last),
            _ => {}
        }
        Ok(Outcome {
            status,
            steps,
            time,
            results,
            stopped,
            remark: remark.map(|remark| (remark, self.sources)),
        })
    }
}

/// The strategy that a text gives or, without one, `main`.
pub(crate) fn choose_strategy(
    text: Option<&str>,
    program: &mut Program,
    sources: &mut Sources,
    report: &mut Vec<Diagnostic>,
) -> Result<OpId, Error> {
    match text {
        Some(text) => add_strategy(text, program, sources, report),
        None => program.find_strategy("main").ok_or_else(|| no_main_strategy(program)),
    }
}

pub(crate) fn add_strategy(
    text: &str,
    program: &mut Program,
    sources: &mut Sources,
    report: &mut Vec<Diagnostic>,
) -> Result<OpId, Error> {
    // A name with spaces in it, as those of PORGY have, needs no backticks here.
    if let Some(named) = program.find_strategy(text).filter(|_| text.contains(' ')) {
        return Ok(named);
    }
    let file = sources.add("<strategy>", text);
    let strategy = parse_strategy(sources, file).map_err(|errors| Error::located(sources, &errors))?;
    program.add_strategy(&strategy, report).ok_or_else(|| Error::located(sources, report))
}

pub(crate) fn no_main_strategy(program: &Program) -> Error {
    let example = match (program.strategy_names().next(), program.rules().first()) {
        (Some(strategy), _) => strategy.to_owned(),
        (None, Some(rule)) => format!("repeat({})", rule.name()),
        (None, None) => "Id".to_owned(),
    };
    let help = format!("add `strategy main = {example}`, or give one with --strategy '{example}'");
    Error::unplaced(Error::about("the model has no strategy `main`").with_help(help))
}

fn failure_remark(machine: &Machine, sources: &Sources) -> Diagnostic {
    let Some(op) = machine.last_failure().filter(|_| machine.circle().is_none()) else {
        let span = machine.circle().map_or(Span::NONE, |op| machine.program().operator(op).span);
        return Diagnostic::note(
            span,
            "the strategy has no result: each branch fails, or goes round for ever, as one does here",
        );
    };
    let operator = machine.program().operator(op);
    let remark = Diagnostic::note(operator.span, "the strategy has no result; it last failed here");
    if matches!(operator.within, Some("||")) {
        return remark.with_help("the right of `||` may not use the nodes that its left has rewritten");
    }
    if machine.program().find_rule(&operator.text).is_none() {
        return remark;
    }
    let file = sources.files().next().map_or("FILE", |file| sources.name(file));
    let later = if machine.rewrites() > 0 { "; add --after STRATEGY to ask about a later graph" } else { "" };
    remark.with_help(format!(
        "`portwright why {file} {}` says what stands in the rule's way{later}",
        operator.text
    ))
}

/// What to tell the user when `subject`, such as "the run", meets a limit.
pub(crate) fn limit_remark(subject: &str, limit: &Limit) -> Diagnostic {
    let remark = Diagnostic::note(limit.span().unwrap_or(Span::NONE), format!("{subject} {limit}"));
    match limit {
        Limit::Nodes(_) => remark.with_help("--max-nodes sets this limit"),
        Limit::Memory(_) => remark.with_help("--max-memory sets this limit"),
        Limit::Endless(_) => remark.with_help(
            "a loop ends only when its body or condition fails, which `setPos`, `try` and `repeat` never do",
        ),
        _ => remark,
    }
}
