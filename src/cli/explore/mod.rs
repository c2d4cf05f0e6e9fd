//! `portwright explore`.

mod args;
mod report;

use std::num::NonZeroUsize;
use std::path::Path;

use indicatif::HumanCount;
use portwright_formats::states::{self, StatesFormat};
use portwright_formats::{AtomicFile, Document, Format};
use portwright_rules::Diagnostic;
use portwright_strategy::explore::{self, Bounds, Exploration, Question, Request, Retraced};
use portwright_strategy::source::Sources;
use portwright_strategy::{Ending, Program};

pub(super) use self::args::ExploreArgs;
use self::report::{Report, cutoff_remark};
use super::args::StartArgs;
use super::input::{Start, files_of, refuse_overwriting, refuse_unwritable};
use super::progress::Progress;
use super::{interrupt, terminal};
use crate::job::{add_strategy, no_main_strategy};
use crate::trace_file::TraceFile;
use crate::{Error, Status};

const ONE_STEP: &str = "the whole strategy is one step; give the body of its loop to --strategy";

/// A question as the user put it.
struct Asked<'a> {
    question: Question,
    flag: &'static str,
    /// The flag's value, if it takes one.
    subject: Option<&'a str>,
}

impl Asked<'_> {
    /// The verdict that gives exit status 0.
    fn welcome(&self) -> bool {
        !matches!(self.question, Question::Deadlock | Question::Cycle)
    }
}

pub(super) fn explore(args: &ExploreArgs) -> Result<Status, Error> {
    let start = StartArgs {
        file: args.file.clone(),
        graph: args.graph.clone(),
        seed: 0,
        reading: args.reading.clone(),
    };
    let Start { mut document, mut program, graph } = start.open()?;
    let output = check_destinations(args, &document)?;
    let (request, asked) = prepare(args, &mut program, &mut document.sources)?;
    let located = |error| Error::located(&document.sources, &[error]);

    let _timer = args.limits.timeout.map(|timeout| request.interrupt.raise_after(timeout));
    let mut progress = Progress::new();
    let exploration = explore::explore(&program, graph, request, &mut |counts| {
        let [states, waiting] =
            [counts.states, counts.states - counts.expanded].map(|count| HumanCount(count as u64));
        progress.update(|| format!("{states} states, {waiting} waiting"));
    });
    drop(progress);
    let exploration = exploration.map_err(located)?;
    let paths: Vec<_> = exploration.answers.iter().flat_map(|answer| answer.witness.clone()).collect();
    let witnesses = exploration.retrace(&paths).map_err(located)?;

    let saved = output.map_or(Ok(()), |(path, format)| save_states(path, format, &exploration));
    let traced =
        args.trace.as_deref().map_or(Ok(()), |path| save_trace(path, &document, &exploration, &witnesses));
    let report = Report { exploration: &exploration, asked: &asked, witnesses: &witnesses };
    if args.json {
        terminal::print_json(&report.json())?;
    } else {
        terminal::print(|out| report.write(out))?;
    }
    terminal::report(&document.sources, exploration.cutoff.as_ref().map(cutoff_remark).as_slice());
    saved.and(traced).map(|()| report.status())
}

/// Finds out before a long search that its files cannot be written, and gives the state graph's.
fn check_destinations<'a>(
    args: &'a ExploreArgs,
    document: &Document,
) -> Result<Option<(&'a Path, StatesFormat)>, Error> {
    if let Some(trace) = &args.trace {
        if !matches!(Format::from_path(trace), Ok(Format::Ron | Format::Json | Format::Dot)) {
            return Err(Error::writing(trace, "a trace is a .ron, .json or .dot file"));
        }
        refuse_overwriting(trace, files_of(document))?;
        refuse_unwritable(trace)?;
    }
    let Some(output) = args.output.as_deref() else { return Ok(None) };
    let format = StatesFormat::from_path(output)
        .ok_or_else(|| Error::writing(output, "a state graph is a .dot, .graphml or .aut file"))?;
    refuse_overwriting(output, files_of(document).chain(args.trace.as_deref().and_then(Path::to_str)))?;
    refuse_unwritable(output).map(|()| Some((output, format)))
}

fn prepare<'a>(
    args: &'a ExploreArgs,
    program: &mut Program,
    sources: &mut Sources,
) -> Result<(Request, Vec<Asked<'a>>), Error> {
    let (questions, limits, mut warnings, mut asked) =
        (&args.questions, &args.limits, Vec::new(), Vec::new());
    let step = match &args.strategy {
        Some(text) => add_strategy(text, program, sources, &mut warnings)?,
        None => program.find_strategy("main").ok_or_else(|| no_main_strategy(program))?,
    };
    for name in &questions.reach {
        let unknown = || Error::unknown("rule", name, program.rules().iter().map(|rule| rule.name()));
        let question = Question::Reach(program.find_rule(name).ok_or_else(unknown)?);
        asked.push(Asked { question, flag: "reach", subject: Some(name) });
    }
    for text in &questions.invariant {
        let question = Question::Invariant(add_strategy(text, program, sources, &mut warnings)?);
        asked.push(Asked { question, flag: "invariant", subject: Some(text) });
    }
    for (is_asked, question, flag) in [
        (questions.deadlock, Question::Deadlock, "deadlock"),
        (questions.cycle, Question::Cycle, "cycle"),
        (questions.unique, Question::Unique, "unique"),
    ] {
        asked.extend(is_asked.then_some(Asked { question, flag, subject: None }));
    }
    if !program.can_fail(step) && (questions.deadlock || questions.cycle || questions.unique) {
        let message = "this step cannot fail, so every state has a successor, if only itself";
        warnings.push(Diagnostic::warning(program.operator(step).span, message).with_help(ONE_STEP));
    }
    terminal::report(sources, &warnings);
    let defaults = Request::new(step);
    let request = Request {
        questions: asked.iter().map(|asked| asked.question).collect(),
        keep_graph: args.output.is_some(),
        threads: args
            .threads
            .and_then(|threads| NonZeroUsize::new(threads.into()))
            .unwrap_or(defaults.threads),
        bounds: Bounds {
            max_states: limits.max_states.unwrap_or(defaults.bounds.max_states),
            max_work: limits.max_work,
            max_nodes: limits.max_nodes,
            max_memory: usize::try_from(limits.max_memory << 20).unwrap_or(usize::MAX),
        },
        interrupt: interrupt::on_ctrl_c(),
        ..defaults
    };
    Ok((request, asked))
}

fn save_states(path: &Path, format: StatesFormat, exploration: &Exploration) -> Result<(), Error> {
    let written = AtomicFile::create(path).and_then(|mut file| {
        states::write(&mut file, exploration, format)?;
        file.commit()
    });
    written.map_err(|cause| Error::writing(path, cause))?;
    if !exploration.space.is_complete() {
        let (path, first) = (path.display(), exploration.space.counts().expanded);
        terminal::note(format_args!("note: in {path}, the states from {first} on may lack transitions"));
    }
    Ok(())
}

fn save_trace(
    path: &Path,
    document: &Document,
    exploration: &Exploration,
    witnesses: &Retraced,
) -> Result<(), Error> {
    if witnesses.entries.is_empty() {
        terminal::note(format_args!("note: there is no witness, so {} was not written", path.display()));
        return Ok(());
    }
    let mut trace = TraceFile::create(path, document, exploration.program(), exploration.start(), None)?;
    witnesses.entries.iter().try_for_each(|entry| trace.write(entry))?;
    trace.finish(&Ending::Complete)
}
