//! How a run can end.

use std::fmt;

use portwright_rules::{Diagnostic, Fault, FaultKind, Rule, Span};

use super::Core;

/// Bounds on a run. A timeout is an [`Interrupt`](portwright_rules::Interrupt) with a timer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    /// The most rewrites.
    pub max_steps: u64,
    /// The most nodes that a rewrite may grow the graph to.
    pub max_nodes: usize,
    /// The most bytes for the graph and the search, as the machine estimates them.
    pub max_memory: usize,
}

impl Limits {
    /// The default for [`Limits::max_nodes`].
    pub const DEFAULT_NODES: usize = 20_000_000;
    /// The default for [`Limits::max_memory`]: 3 GiB.
    pub const DEFAULT_MEMORY: usize = 3 << 30;
    /// Slots are numbered in 32 bits, which this many bytes cannot exhaust.
    pub const MOST_MEMORY: u64 = 32 << 30;

    /// One step can multiply the edges, so it must be stopped before it runs, not after.
    pub(crate) fn max_edges_in_a_step(self) -> usize {
        const BYTES_PER_PLANNED_EDGE: usize = 128;
        self.max_memory / BYTES_PER_PLANNED_EDGE
    }
}

impl Default for Limits {
    fn default() -> Self {
        Self { max_steps: u64::MAX, max_nodes: Self::DEFAULT_NODES, max_memory: Self::DEFAULT_MEMORY }
    }
}

/// Where a run stands after some small steps.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Status {
    /// It has more to do.
    Running,
    /// The graph is a result. Advancing again looks for the next, if all are wanted.
    Result,
    /// It is over.
    Ended(Ending),
}

/// Why a run is over.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Ending {
    /// Every result that was asked for has been given. If there was none, the strategy failed.
    Complete,
    /// It was cut short.
    Limit(Limit),
    /// An expression was misused.
    Error(RunError),
}

/// What cut a run short.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Limit {
    /// [`Limits::max_steps`]
    Steps(u64),
    /// [`Limits::max_nodes`]
    Nodes(usize),
    /// [`Limits::max_memory`]
    Memory(usize),
    /// The interrupt's timer.
    Timeout,
    /// The interrupt.
    Interrupted,
    /// A value or a single step grew too large.
    TooLarge(RunError),
    /// A round of the loop or recursion written here changed nothing, so it would never end.
    Endless(Span),
    /// Under a limit on steps, this many small steps in a row made no rewrite.
    Idle(u64),
}

/// A fault in a run, with where it arose.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{cause}{}", rule.as_ref().map(|rule| format!(", in the rule `{rule}`")).unwrap_or_default())]
pub struct RunError {
    /// What went wrong.
    pub cause: String,
    /// The rule being matched or applied, if it was not a focus.
    pub rule: Option<String>,
    /// The text at fault.
    pub span: Span,
}

impl RunError {
    /// The error for a fault met in `rule`, or in a focus.
    pub fn new(fault: &Fault, rule: Option<&Rule>) -> Self {
        Self {
            cause: fault.kind().to_string(),
            rule: rule.map(|rule| rule.name().to_owned()),
            span: fault.span(),
        }
    }

    /// The error as a diagnostic, to show with its source line.
    pub fn diagnostic(&self) -> Diagnostic {
        Diagnostic::error(self.span, self.to_string())
    }
}

impl Limit {
    /// The text that the limit was met in, if it belongs to any.
    pub fn span(&self) -> Option<Span> {
        match self {
            Self::TooLarge(error) => Some(error.span),
            Self::Endless(span) => Some(*span),
            _ => None,
        }
    }
}

impl fmt::Display for Limit {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Steps(most) => write!(out, "reached the limit of {most} steps"),
            Self::Nodes(most) => write!(out, "reached the limit of {most} nodes"),
            Self::Memory(most) => write!(out, "reached the limit of {} MiB of memory", most >> 20),
            Self::Idle(most) => write!(out, "made no rewrite in {most} small steps, and may never end"),
            Self::Timeout => out.write_str("ran out of time"),
            Self::Interrupted => out.write_str("was interrupted"),
            Self::TooLarge(error) => write!(out, "reached a size limit: {error}"),
            Self::Endless(_) => {
                out.write_str("met a loop that would never end, since a round of it changed nothing")
            }
        }
    }
}

impl From<Limit> for Box<Ending> {
    #[cold]
    fn from(limit: Limit) -> Self {
        Box::new(Ending::Limit(limit))
    }
}

impl Core {
    #[cold]
    pub(super) fn interrupted(&self) -> Box<Ending> {
        if self.settings.interrupt.timed_out() { Limit::Timeout } else { Limit::Interrupted }.into()
    }

    #[cold]
    pub(super) fn ending(&self, fault: &Fault, rule: Option<&Rule>) -> Box<Ending> {
        match fault.kind() {
            FaultKind::Interrupted => self.interrupted(),
            FaultKind::TooLarge(_) => Limit::TooLarge(RunError::new(fault, rule)).into(),
            FaultKind::Misuse(_) | FaultKind::MissingAttribute => {
                Box::new(Ending::Error(RunError::new(fault, rule)))
            }
        }
    }
}
