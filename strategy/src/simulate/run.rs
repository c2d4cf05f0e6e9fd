//! One run, sampled as it goes.
//!
//! The samples are those of the branch in hand, so backtracking takes back the ones that it passes.

use std::sync::Arc;

use portwright_rules::Span;

use super::grid::MOST_VALUES;
use super::{Axis, GridError, Simulation};
use crate::{Ending, Limit, Machine, RunError, Settings, Status};

/// How a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fate {
    /// The strategy succeeded, and its result holds from then on.
    Finished,
    /// It was still going at the last point of the grid.
    Outlasted,
    /// The strategy failed.
    Failed,
    /// A limit or an interrupt cut it short.
    Limited,
    /// It met a fault.
    Faulted,
}

impl Fate {
    /// Every fate, from best to worst.
    pub const ALL: [Self; 5] = [Self::Finished, Self::Outlasted, Self::Failed, Self::Limited, Self::Faulted];

    /// The status that files and JSON give it.
    pub fn word(self) -> &'static str {
        match self {
            Self::Finished => "id",
            Self::Outlasted => "until",
            Self::Failed => "fail",
            Self::Limited => "limit",
            Self::Faulted => "error",
        }
    }
}

/// The observables of one run at one point.
#[derive(Clone, Debug, PartialEq)]
pub struct Sample {
    /// The time or step.
    pub at: f64,
    /// One value for each observable; `None` if the run had gone wrong by then.
    pub values: Option<Arc<[u64]>>,
}

/// What came of one seed.
#[derive(Clone, Debug, PartialEq)]
pub struct Run {
    /// The seed.
    pub seed: u64,
    /// How it ended.
    pub fate: Fate,
    /// The limit or fault behind that, if there was one and it is known.
    pub cause: Option<Ending>,
    /// One for each point of the grid. If the grid has no end, the last is the first after the run's.
    pub samples: Vec<Sample>,
}

impl Simulation {
    /// Makes the run of one seed.
    pub fn run(&self, seed: u64) -> Run {
        let settings =
            Settings { seed, limits: self.limits, interrupt: self.interrupt.clone(), ..Settings::default() };
        let machine = Machine::new(Arc::clone(&self.program), self.strategy, self.graph.detached(), settings);
        let mut sampler =
            Sampler { simulation: self, machine, samples: Vec::new(), next: self.grid.point(0) };
        let (fate, cause) = match sampler.follow() {
            Ok(fate) => (fate, None),
            Err(Ending::Complete) => (Fate::Failed, None),
            Err(ending @ Ending::Limit(_)) => (Fate::Limited, Some(ending)),
            Err(ending @ Ending::Error(_)) => (Fate::Faulted, Some(ending)),
        };
        if fate >= Fate::Failed {
            sampler.finish(None);
        }
        Run { seed, fate, cause, samples: sampler.samples }
    }
}

struct Sampler<'a> {
    simulation: &'a Simulation,
    machine: Machine,
    samples: Vec<Sample>,
    /// The first point that has no sample.
    next: Option<f64>,
}

impl Sampler<'_> {
    fn follow(&mut self) -> Result<Fate, Ending> {
        let axis = self.simulation.grid.axis();
        loop {
            if !self.machine.is_tentative() {
                let lasts_until = match axis {
                    Axis::Time => self.machine.next_event(),
                    Axis::Step => Some(self.machine.depth() as f64 + 1.0),
                };
                lasts_until.map_or(Ok(()), |end| self.sample_before(end))?;
                if self.next.is_none() {
                    return Ok(Fate::Outlasted);
                }
            }
            let (time, rewrites) = (self.machine.time(), self.machine.rewrites());
            let status = self.machine.advance(1);
            match axis {
                Axis::Time if self.machine.time() < time => self.forget_from(self.machine.time()),
                Axis::Time => {}
                Axis::Step => {
                    // One small step can both undo rewrites and make a new one.
                    let kept = self.machine.depth() - (self.machine.rewrites() - rewrites);
                    self.forget_from(kept as f64 + 1.0);
                }
            }
            match status {
                Status::Running => {}
                Status::Ended(ending) => return Err(ending),
                Status::Result => {
                    let values = self.observe()?;
                    self.finish(Some(values));
                    return Ok(Fate::Finished);
                }
            }
        }
    }

    fn observe(&self) -> Result<Arc<[u64]>, Ending> {
        let Simulation { observables, interrupt, .. } = self.simulation;
        observables.iter().map(|observable| observable.read(&self.machine, interrupt)).collect()
    }

    /// Gives the graph as it stands to each point before `end`.
    fn sample_before(&mut self, end: f64) -> Result<(), Ending> {
        if self.next.is_some_and(|at| at < end) {
            let values = self.observe()?;
            while let Some(at) = self.next.filter(|at| *at < end) {
                if self.samples.len() >= MOST_VALUES / values.len().max(1) {
                    let cause = GridError::TooFine.to_string();
                    return Err(Ending::Limit(Limit::TooLarge(RunError {
                        cause,
                        rule: None,
                        span: Span::NONE,
                    })));
                }
                self.push(at, Some(Arc::clone(&values)));
            }
        }
        Ok(())
    }

    fn forget_from(&mut self, start: f64) {
        while let Some(sample) = self.samples.pop_if(|sample| sample.at >= start) {
            self.next = Some(sample.at);
        }
    }

    /// Fills the points after the end of the run; if they never end, the first of them.
    fn finish(&mut self, values: Option<Arc<[u64]>>) {
        while let Some(at) = self.next {
            self.push(at, values.clone());
            if !self.simulation.grid.is_closed() {
                break;
            }
        }
    }

    fn push(&mut self, at: f64, values: Option<Arc<[u64]>>) {
        self.samples.push(Sample { at, values });
        self.next = self.simulation.grid.point(self.samples.len());
    }
}
