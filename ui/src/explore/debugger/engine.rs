//! The machine, worked in short slices on another thread.
//!
//! A slice starts only when the entries of the last one are in the tree, so the machine never gets
//! far ahead of the window.

use std::collections::BTreeSet;
use std::sync::Arc;
use std::time::{Duration, Instant};

use portwright_rules::RuleId;
use portwright_strategy::derivation::{Action, Caused, Causes, Entry, StateId};
use portwright_strategy::{Ending, Machine, OpId, Status};

/// A slice ends after this long, or with this many entries.
const SLICE: Duration = Duration::from_millis(12);
const MOST_ENTRIES: usize = 4096;

/// How far to go.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stride {
    /// Until an operator is about to start, or the graph changes.
    Small,
    /// Until the graph changes, if only in P or Q.
    Change,
    /// Until a rule is applied.
    Rewrite,
    /// Until a logic program uses one of its own clauses, or has an answer.
    Resolution,
    /// Until the run has this result, counting from 0.
    Result(usize),
    /// Until a rule with a breakpoint is applied.
    Whole,
}

impl Stride {
    /// Whether it may take so long that its steps are not shown.
    pub fn is_long(self) -> bool {
        matches!(self, Self::Result(_) | Self::Whole)
    }
}

/// A stride, and the rules that cut any stride short.
#[derive(Clone, Debug)]
pub struct Order {
    pub stride: Stride,
    pub breakpoints: Arc<BTreeSet<RuleId>>,
    /// The rules that make a resolution step.
    pub resolutions: Arc<BTreeSet<RuleId>>,
}

impl Order {
    /// Whether it ends with a step, which applied `rule` or else changed P or Q.
    pub fn ends_with(&self, rule: Option<RuleId>) -> bool {
        match self.stride {
            Stride::Small | Stride::Change => true,
            Stride::Rewrite => rule.is_some(),
            Stride::Whole => rule.is_some_and(|rule| self.breakpoints.contains(&rule)),
            Stride::Resolution => rule.is_some_and(|rule| self.resolutions.contains(&rule)),
            Stride::Result(_) => false,
        }
    }

    /// Whether it ends with a result, given what tells whether that is the one with some number.
    pub fn ends_with_result(&self, is_number: impl Fn(usize) -> bool) -> bool {
        match self.stride {
            Stride::Resolution => true,
            Stride::Result(wanted) => is_number(wanted),
            _ => false,
        }
    }
}

/// Why a slice ended.
#[derive(Debug)]
pub enum Halt {
    /// It was time to report.
    Midway,
    /// The last entry is the step that was asked for.
    Stepped,
    /// This operator is about to start in this state, by the run's own numbers.
    Before(OpId, StateId),
    Ended(Ending),
}

/// What a slice did. Each entry comes with its operator, whose span a [`Caused`] does not have.
#[derive(Debug)]
pub struct Report {
    pub entries: Vec<(Option<OpId>, Entry<Caused>)>,
    pub halt: Halt,
    pub last_failure: Option<OpId>,
}

#[derive(Debug)]
pub struct Engine {
    pub machine: Machine,
    pub causes: Causes,
    pub results: usize,
}

impl Engine {
    pub fn slice(&mut self, order: &Order) -> Report {
        let (began, mut entries) = (Instant::now(), Vec::new());
        let halt = loop {
            let status = self.machine.advance(1);
            let mut has_arrived = false;
            for entry in self.machine.drain_entries() {
                if let Entry::Step(step) = &entry {
                    has_arrived |= order.ends_with(match step.action {
                        Action::Rewrite { rule, .. } => Some(rule),
                        Action::SetPos | Action::SetBan => None,
                    });
                }
                if let Entry::Success(_) = entry {
                    has_arrived |= order.ends_with_result(|number| number == self.results);
                    self.results += 1;
                }
                entries.push((entry.op().copied(), entry.map_op(|op| Some(self.causes.of(op)))));
            }
            match (status, self.machine.next_op()) {
                (Status::Ended(ending), _) => break Halt::Ended(ending),
                _ if has_arrived => break Halt::Stepped,
                (_, Some(op)) if order.stride == Stride::Small => {
                    break Halt::Before(op, self.machine.state());
                }
                _ if entries.len() >= MOST_ENTRIES || began.elapsed() >= SLICE => break Halt::Midway,
                _ => {}
            }
        };
        Report { entries, halt, last_failure: self.machine.last_failure() }
    }
}
