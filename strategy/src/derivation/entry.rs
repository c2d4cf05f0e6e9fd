//! The entries of a derivation, in the order in which the machine makes them.

use portwright_graphs::{Delta, Value};
use portwright_rules::{MatchImage, RuleId};

use crate::OpId;

/// A state of a derivation. The start is 0, and each step makes the next number.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct StateId(pub u64);

/// One thing that happened in a run. Entries come depth first: each is about the state that the
/// last step made, or about one of that state's ancestors.
///
/// The machine names an operator by its [`OpId`]; trees and files, by its [`Cause`](super::Cause).
#[derive(Clone, Debug, PartialEq)]
pub enum Entry<Op = OpId> {
    /// The graph changed.
    Step(Box<Step<Op>>),
    /// A branch ended because `op` failed. A failure that is recovered from in the same state, as
    /// at the end of every `repeat`, ends no branch and has no entry.
    Failure {
        /// Where it failed.
        state: StateId,
        /// What failed.
        op: Op,
    },
    /// The strategy succeeded with this state as a result.
    Success(StateId),
    /// A branch was left because an isomorphic state had been met with the same work left to do.
    Merge {
        /// The state that was left.
        state: StateId,
        /// The one met before.
        earlier: StateId,
    },
}

impl<Op> Entry<Op> {
    /// The state that it makes, or is about.
    pub fn state(&self) -> StateId {
        match self {
            Self::Step(step) => step.state,
            Self::Failure { state, .. } | Self::Success(state) | Self::Merge { state, .. } => *state,
        }
    }

    /// The operator that caused it, if it is a step or a failure.
    pub fn op(&self) -> Option<&Op> {
        match self {
            Self::Step(step) => Some(&step.op),
            Self::Failure { op, .. } => Some(op),
            Self::Success(_) | Self::Merge { .. } => None,
        }
    }

    /// The same entry, with its operator named in another way.
    pub fn map_op<Other>(self, rename: impl FnOnce(Op) -> Other) -> Entry<Other> {
        match self {
            Self::Step(step) => {
                let Step { state, parent, op, tentative, time, action, delta } = *step;
                Entry::Step(Box::new(Step { state, parent, op: rename(op), tentative, time, action, delta }))
            }
            Self::Failure { state, op } => Entry::Failure { state, op: rename(op) },
            Self::Success(state) => Entry::Success(state),
            Self::Merge { state, earlier } => Entry::Merge { state, earlier },
        }
    }
}

/// A change from one state to a new one.
#[derive(Clone, Debug, PartialEq)]
pub struct Step<Op = OpId> {
    /// The new state.
    pub state: StateId,
    /// The state that it came from.
    pub parent: StateId,
    /// The operator that caused it.
    pub op: Op,
    /// Whether it was made inside a condition, and so was undone whatever came of it.
    pub tentative: bool,
    /// When it happened, if it is a timed event.
    pub time: Option<f64>,
    /// What was done.
    pub action: Action,
    /// What that changed.
    pub delta: Delta,
}

/// The kinds of [`Step`].
#[derive(Clone, Debug, PartialEq)]
pub enum Action {
    /// A rule was applied.
    Rewrite {
        /// The rule.
        rule: RuleId,
        /// Its match, in the parent state.
        at: MatchImage,
        /// What each `random` on its right side gave.
        draws: Vec<Value>,
    },
    /// P changed. A `setPos` that changes nothing is no step.
    SetPos,
    /// Q changed.
    SetBan,
}
