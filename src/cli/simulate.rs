//! `portwright simulate`.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::num::NonZeroUsize;
use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::sync::Arc;

use clap::{Args, ValueHint};
use portwright_formats::ensemble::RunsWriter;
use portwright_rules::Diagnostic;
use portwright_rules::syntax::print::{continues_name, starts_name};
use portwright_strategy::simulate::{Axis, Fate, Grid, Observable, Simulation, Summary};
use portwright_strategy::source::Sources;
use portwright_strategy::syntax::{FocusKind, parse_focus};
use portwright_strategy::{Ending, Program};

use super::args::{LimitArgs, StartArgs};
use super::convert::write_to;
use super::input::{Start, files_of, is_dash};
use super::interrupt;
use super::progress::Progress;
use super::stats::ReportArgs;
use super::terminal::{self, counted};
use crate::job::{choose_strategy, limit_remark};
use crate::{Error, Status};

const MOST_THREADS: usize = 1024;

#[derive(Debug, Args)]
#[command(
    mut_arg("seed", |arg| arg.help("The seed of the first run; each next run has the next seed")),
    mut_arg("timeout", |arg| arg.help("Stop all the runs after this many seconds; the other limits are for each run")),
)]
pub(super) struct SimulateArgs {
    #[command(flatten)]
    start: StartArgs,
    /// Make this many runs
    #[arg(long, value_name = "N", default_value_t = 100, value_parser = clap::value_parser!(u64).range(1..))]
    runs: u64,
    /// Make a run for each of these seeds, both ends included
    #[arg(long, value_name = "A..B", value_parser = seed_range, conflicts_with_all = ["seed", "runs"])]
    seeds: Option<RangeInclusive<u64>>,
    /// Run this strategy, which may use the model's names [default: main]
    #[arg(long, value_name = "EXPR")]
    strategy: Option<String>,
    /// Stop each run at this time; for a strategy without rates, after this many steps
    #[arg(long, value_name = "T")]
    until: Option<f64>,
    /// Sample this often [default: a hundredth of --until; without that, only at the end]
    #[arg(long, value_name = "DT")]
    every: Option<f64>,
    /// Count a rule's matches, or the nodes of a focus, type or focusing expression [default: each type]
    #[arg(long, value_name = "[LABEL=]WHAT", num_args = 1..)]
    observe: Vec<String>,
    /// Make this many runs at once; it changes no output [default: one for each core]
    #[arg(long, value_name = "N")]
    threads: Option<NonZeroUsize>,
    /// Write every sample of every run as CSV, or - for standard output
    #[arg(long, short, value_name = "FILE", value_hint = ValueHint::FilePath)]
    output: Option<PathBuf>,
    #[command(flatten)]
    report: ReportArgs,
    #[command(flatten)]
    limits: LimitArgs,
}

fn seed_range(text: &str) -> Result<RangeInclusive<u64>, String> {
    let range =
        text.split_once("..").and_then(|(first, last)| Some(first.parse().ok()?..=last.parse().ok()?));
    range
        .filter(|range| !range.is_empty())
        .ok_or_else(|| "expected a first and a last seed, such as 1..100".to_owned())
}

pub(super) fn simulate(args: &SimulateArgs) -> Result<Status, Error> {
    let seeds = args.seeds()?;
    if args.report.plot.is_some() && args.until.or(args.every).is_none() {
        return Err(Error::new("a plot needs samples along the way; give --until or --every"));
    }
    let start = args.start.open()?;
    let graph_file = args.start.graph.as_deref().and_then(|path| path.to_str());
    args.report.check_destinations(args.output.as_deref(), files_of(&start.document).chain(graph_file))?;
    let (simulation, sources) = prepare(args, start)?;
    let mut ensemble = Ensemble { summary: simulation.empty_summary(), causes: BTreeMap::new() };
    args.report.check_plot(&ensemble.summary)?;

    let _timer = args.limits.timeout.map(|timeout| simulation.interrupt.raise_after(timeout));
    let cores = || std::thread::available_parallelism().unwrap_or(NonZeroUsize::MIN);
    let threads =
        args.threads.unwrap_or_else(cores).min(NonZeroUsize::new(MOST_THREADS).expect("it is not 0"));
    let mut ran = None;
    let mut gather = |out: Option<&mut dyn Write>| {
        ensemble.gather(&simulation, seeds.clone(), threads, out).inspect(|done| ran = Some(*done))
    };
    match &args.output {
        Some(path) => write_to(path, |out| gather(Some(out)).map(drop))?,
        None => {
            gather(None).map(drop).map_err(|cause| Error::new(format!("cannot start a thread: {cause}")))?
        }
    }
    // Otherwise the reader of standard output has gone, and wants no more.
    let Some(ran) = ran else { return Ok(Status::Success) };

    let missed = u128::from(seeds.end() - seeds.start()) + 1 - u128::from(ran);
    let explain = |fate| {
        let remark = match ensemble.causes.get(&fate) {
            Some(Ending::Limit(limit)) => limit_remark("the run", limit),
            Some(Ending::Error(error)) => error.diagnostic(),
            _ => return,
        };
        terminal::report(&sources, &[remark]);
    };
    let prints = !args.output.as_deref().is_some_and(is_dash);
    let status = args.report.report(&ensemble.summary, missed, prints, explain);
    if missed == 0 {
        return status;
    }
    let (count, first) = (counted(missed, "run"), seeds.start() + ran);
    terminal::note(format_args!("note: {count} did not start; --seeds {first}..{} makes them", seeds.end()));
    status.map(|_| Status::Limit)
}

impl SimulateArgs {
    fn seeds(&self) -> Result<RangeInclusive<u64>, Error> {
        let counted = || Some(self.start.seed..=self.start.seed.checked_add(self.runs - 1)?);
        let seeds = self.seeds.clone().or_else(counted);
        seeds.ok_or_else(|| Error::new(format!("the last seed would be above {}", u64::MAX)))
    }
}

fn prepare(args: &SimulateArgs, start: Start) -> Result<(Simulation, Sources), Error> {
    let Start { document, mut program, graph } = start;
    let (mut sources, mut warnings) = (document.sources, Vec::new());
    let strategy = choose_strategy(args.strategy.as_deref(), &mut program, &mut sources, &mut warnings)?;
    let mut observables = if args.observe.is_empty() { Observable::node_types(&program) } else { Vec::new() };
    for text in &args.observe {
        let new = observable(text, &program, &mut sources, &mut warnings)?;
        if observables.iter().any(|earlier| earlier.name == new.name) {
            return Err(Error::new(format!("two observables are called `{}`", new.name)));
        }
        observables.push(new);
    }
    if observables.is_empty() {
        return Err(Error::new("the model has no node type to count; name a rule with --observe"));
    }
    terminal::report(&sources, &warnings);
    let grid = Grid::new(Axis::of(&program, strategy), args.until, args.every, observables.len())
        .map_err(Error::new)?;
    let (limits, interrupt) = (args.start.options(&args.limits).limits, interrupt::on_ctrl_c());
    Ok((
        Simulation { program: Arc::new(program), strategy, graph, observables, grid, limits, interrupt },
        sources,
    ))
}

/// Reads `WHAT` or `LABEL=WHAT`. No focusing expression starts with words and then `=`.
fn observable(
    text: &str,
    program: &Program,
    sources: &mut Sources,
    report: &mut Vec<Diagnostic>,
) -> Result<Observable, Error> {
    let is_label = |label: &str| {
        label.starts_with(starts_name)
            && label.chars().all(|letter| continues_name(letter) || " -".contains(letter))
    };
    let (label, what) = text.split_once('=').filter(|(label, _)| is_label(label)).unzip();
    let what = what.unwrap_or(text);
    let file = sources.add("<observe>", what);
    let focus = parse_focus(sources, file).map_err(|errors| Error::located(sources, &errors))?;
    let name = match (label, &focus.value) {
        (None, FocusKind::Named(name)) => name,
        _ => label.unwrap_or(what).trim(),
    };
    Observable::new(name.to_owned(), &focus, program, report).ok_or_else(|| Error::located(sources, report))
}

/// What is kept of the runs.
struct Ensemble {
    summary: Summary,
    /// What stopped the first run that had each fate.
    causes: BTreeMap<Fate, Ending>,
}

impl Ensemble {
    /// Makes the runs, writes each to `out`, and says how many there were.
    fn gather(
        &mut self,
        simulation: &Simulation,
        seeds: RangeInclusive<u64>,
        threads: NonZeroUsize,
        out: Option<&mut dyn Write>,
    ) -> io::Result<u64> {
        let writer = out.map(|out| RunsWriter::new(out, self.summary.axis(), self.summary.names()));
        let (mut writer, mut progress) = (writer.transpose()?, Progress::new());
        let wanted = u128::from(seeds.end() - seeds.start()) + 1;
        simulation.run_all(seeds, threads, |run| {
            if let Some(run) = run {
                writer.iter_mut().try_for_each(|writer| writer.write(&run))?;
                self.summary.add(&run);
                if let Some(cause) = run.cause {
                    self.causes.entry(run.fate).or_insert(cause);
                }
            }
            progress.update(|| format!("{} of {}", self.summary.runs(), counted(wanted, "run")));
            Ok(())
        })?;
        writer.map_or(Ok(()), RunsWriter::finish)?;
        Ok(self.summary.runs())
    }
}
