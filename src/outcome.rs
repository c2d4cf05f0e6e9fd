//! What came of a run.

use std::fmt;

use portwright_rules::Diagnostic;
use portwright_strategy::source::Sources;

use crate::Graph;

/// How a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Status {
    /// The strategy succeeded. The command line calls this `id`.
    Success,
    /// The strategy has no success.
    Failure,
    /// A limit cut the run short.
    Limit,
}

/// The results of a run.
#[derive(Clone)]
pub struct Outcome {
    pub(crate) status: Status,
    pub(crate) steps: u64,
    /// The clock, if timed events moved it on the way to the one graph that the run gives.
    pub(crate) time: Option<f64>,
    pub(crate) results: Vec<Graph>,
    pub(crate) stopped: Option<Graph>,
    /// What to tell the user of a limit or a failure, with the text that it points into.
    pub(crate) remark: Option<(Diagnostic, Sources)>,
}

impl Outcome {
    /// How the run ended.
    pub fn status(&self) -> Status {
        self.status
    }

    /// The rewrites made, including those undone by backtracking.
    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// The successes found, in order.
    pub fn results(&self) -> &[Graph] {
        &self.results
    }

    /// If a limit cut the run short, which one, as a sentence for people.
    pub fn limit(&self) -> Option<&str> {
        self.remark
            .as_ref()
            .filter(|_| self.status == Status::Limit)
            .map(|(remark, _)| remark.message.as_str())
    }

    /// If a limit cut the run short, the graph as it stood then.
    pub fn graph_so_far(&self) -> Option<&Graph> {
        self.stopped.as_ref()
    }
}

impl fmt::Debug for Outcome {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Outcome")
            .field("status", &self.status)
            .field("steps", &self.steps)
            .field("results", &self.results)
            .field("limit", &self.limit())
            .finish()
    }
}
