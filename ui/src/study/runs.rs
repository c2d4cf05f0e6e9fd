//! An ensemble, from the form to its curves. All of this is off the thread that draws.

use std::num::NonZeroUsize;

use portwright_formats::picture::Drawing;
use portwright_strategy::simulate::{Axis, Grid, Observable, Simulation, Statistics, Summary};
use portwright_strategy::syntax::{FocusKind, parse_focus};
use portwright_strategy::{Ending, Limit, Limits};

use super::form::{Subject, located};
use super::job::Watch;
use crate::explore::{Script, first_error};
use crate::widgets::sentence;

/// Which runs to make, and what to count in them.
#[derive(Clone, Debug)]
pub struct Plan {
    pub runs: u32,
    pub first_seed: u64,
    pub until: f64,
    /// One to a line. With none, the nodes of each type are counted.
    pub observables: String,
}

/// An observable's mean, and its 5% and 95% quantiles, at each point that has them.
#[derive(Debug, Default)]
pub struct Series {
    pub name: String,
    pub at: Vec<f64>,
    pub mean: Vec<f64>,
    pub low: Vec<f64>,
    pub high: Vec<f64>,
}

#[derive(Debug)]
pub struct Ensemble {
    pub subject: Subject,
    pub summary: Summary,
    pub series: Vec<Series>,
    /// What stopped the first run that met a limit or a fault, and whether the rest were cancelled.
    pub warnings: Vec<String>,
}

impl Plan {
    pub fn run(&self, subject: Subject, watch: &Watch) -> Result<Ensemble, String> {
        let (mut script, graph) = subject.prepare()?;
        let observables = self.observables(&mut script)?;
        let Script { program, sources, op: strategy, .. } = script;
        let grid = Grid::new(Axis::of(&program, strategy), Some(self.until), None, observables.len())
            .map_err(|error| sentence(&error.to_string()))?;
        let last =
            self.first_seed.checked_add(u64::from(self.runs) - 1).ok_or("The last seed is too large.")?;
        let (limits, interrupt) = (Limits::default(), watch.interrupt.clone());
        let simulation = Simulation { program, strategy, graph, observables, grid, limits, interrupt };

        let (mut summary, mut trouble) = (simulation.empty_summary(), None);
        let threads = std::thread::available_parallelism().unwrap_or(NonZeroUsize::MIN);
        let ran = simulation.run_all(self.first_seed..=last, threads, |run| {
            // To keep the runs that end after a cancellation would favour the short ones.
            if let Some(run) = run.filter(|_| !watch.interrupt.is_raised()) {
                summary.add(&run);
                watch.report(summary.runs() as usize);
                trouble = trouble.take().or(run.cause.map(|cause| (run.seed, cause)));
            }
            Ok(())
        });
        ran.map_err(|cause| format!("Cannot start a thread: {cause}."))?;

        let mut warnings = Vec::from_iter(trouble.and_then(|(seed, cause)| match cause {
            Ending::Complete | Ending::Limit(Limit::Interrupted) => None,
            Ending::Limit(limit) => Some(format!("The run of seed {seed} {limit}.")),
            Ending::Error(error) => Some(format!("Seed {seed}: {}", located(&sources, &error.diagnostic()))),
        }));
        if summary.runs() < u64::from(self.runs) {
            warnings.push(format!("Cancelled after {} of {} runs.", summary.runs(), self.runs));
        }
        let series = (0..summary.names().len()).map(|observable| Series::of(&summary, observable)).collect();
        Ok(Ensemble { subject, summary, series, warnings })
    }

    fn observables(&self, Script { program, sources, .. }: &mut Script) -> Result<Vec<Observable>, String> {
        let mut all: Vec<Observable> = Vec::new();
        for line in self.observables.lines().map(str::trim).filter(|line| !line.is_empty()) {
            let (file, mut report) = (sources.add("<observe>", line), Vec::new());
            let refusal = |report: &[_]| format!("In {line}: {}", sentence(&first_error(sources, report)));
            let focus = parse_focus(sources, file).map_err(|errors| refusal(&errors))?;
            let name = if let FocusKind::Named(name) = &focus.value { name.as_str() } else { line };
            if all.iter().all(|earlier| earlier.name != name) {
                let new = Observable::new(name.to_owned(), &focus, program, &mut report);
                all.push(new.ok_or_else(|| refusal(&report))?);
            }
        }
        if all.is_empty() {
            all = Observable::node_types(program);
        }
        match all.len() {
            1..=Drawing::MOST_SERIES => Ok(all),
            _ => Err(format!("Name from 1 to {} things to count.", Drawing::MOST_SERIES)),
        }
    }
}

impl Series {
    fn of(summary: &Summary, observable: usize) -> Self {
        let mut series = Self { name: summary.names()[observable].clone(), ..Self::default() };
        for (point, at) in summary.points().iter().enumerate() {
            if let Some(Statistics { mean, quantiles: [_, low, .., high, _], .. }) =
                summary.statistics(point, observable)
            {
                series.at.push(*at);
                series.mean.push(mean);
                series.low.push(low);
                series.high.push(high);
            }
        }
        series
    }
}
