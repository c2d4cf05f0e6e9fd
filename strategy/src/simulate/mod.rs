//! Ensembles: one strategy run from many seeds, and measured as it goes.
//!
//! A [`Simulation`] samples its [`Observable`]s at the points of a [`Grid`]. Each seed gives a
//! [`Run`], and a [`Summary`] gathers runs into [`Statistics`].
//!
//! Invariants:
//! - A run depends only on its seed. It is the run that a [`Machine`](crate::Machine) makes when no
//!   one observes it.
//! - A summary does not depend on the order of its runs.

mod ensemble;
mod grid;
mod observable;
mod run;
mod summary;

use std::sync::Arc;

use portwright_graphs::Graph;
use portwright_rules::Interrupt;

pub use self::grid::{Axis, Grid, GridError, rounded};
pub use self::observable::Observable;
pub use self::run::{Fate, Run, Sample};
pub use self::summary::{Statistics, Summary, Tally};
use crate::{Limits, OpId, Program};

/// What to run, and what to measure.
#[derive(Debug)]
pub struct Simulation {
    /// The model.
    pub program: Arc<Program>,
    /// The operator to run.
    pub strategy: OpId,
    /// The graph that each run starts from.
    pub graph: Graph,
    /// What to measure.
    pub observables: Vec<Observable>,
    /// When to measure it.
    pub grid: Grid,
    /// The bounds on each run.
    pub limits: Limits,
    /// Stops the runs under way, and keeps the rest from starting.
    pub interrupt: Interrupt,
}

impl Simulation {
    /// A summary that is ready for this simulation's runs.
    pub fn empty_summary(&self) -> Summary {
        Summary::new(self.grid.axis(), self.observables.iter().map(|one| one.name.clone()).collect())
    }
}
