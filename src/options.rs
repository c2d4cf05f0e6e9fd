//! How to run a model.

use std::path::PathBuf;
use std::time::Duration;

use portwright_strategy::{Goal, Limits};

/// The options of a run. The defaults are those of `portwright run`.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct RunOptions {
    pub(crate) graph: Option<String>,
    pub(crate) strategy: Option<String>,
    pub(crate) goal: Goal,
    pub(crate) seed: u64,
    pub(crate) limits: Limits,
    pub(crate) timeout: Option<Duration>,
    pub(crate) trace: Option<PathBuf>,
}

impl RunOptions {
    /// The first result of `strategy main` on `graph main` (or the only graph), with seed 0.
    pub fn new() -> Self {
        Self::default()
    }

    /// Starts from the model's graph of this name.
    pub fn graph(self, name: impl Into<String>) -> Self {
        Self { graph: Some(name.into()), ..self }
    }

    /// Runs this strategy, which may use the model's rules, strategies and focuses.
    pub fn strategy(self, expression: impl Into<String>) -> Self {
        Self { strategy: Some(expression.into()), ..self }
    }

    /// Whether to find every result, each once up to isomorphism, rather than the first.
    pub fn all(self, all: bool) -> Self {
        Self { goal: if all { Goal::All } else { Goal::First }, ..self }
    }

    /// Seeds every random choice.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Stops before making more than this many rewrites.
    pub fn max_steps(self, max_steps: u64) -> Self {
        Self { limits: Limits { max_steps, ..self.limits }, ..self }
    }

    /// Stops before a rewrite would grow the graph past this many nodes.
    pub fn max_nodes(self, max_nodes: usize) -> Self {
        Self { limits: Limits { max_nodes, ..self.limits }, ..self }
    }

    /// Stops once the graph, the search and the results are estimated to take this many bytes.
    /// Anything above 32 GiB means 32 GiB.
    pub fn max_memory(self, bytes: u64) -> Self {
        let max_memory = usize::try_from(bytes.min(Limits::MOST_MEMORY)).unwrap_or(usize::MAX);
        Self { limits: Limits { max_memory, ..self.limits }, ..self }
    }

    /// Stops after this long.
    pub fn timeout(self, timeout: Duration) -> Self {
        Self { timeout: Some(timeout), ..self }
    }

    /// Writes the derivation tree to a `.ron`, `.json` or `.dot` file.
    pub fn trace(self, path: impl Into<PathBuf>) -> Self {
        Self { trace: Some(path.into()), ..self }
    }
}
