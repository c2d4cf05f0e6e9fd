//! Derivation trees: what a run did, as changes.
//!
//! A machine makes [`Entry`] values. A [`Tree`] keeps them, and a [`Verifier`] makes their steps again.

mod cause;
mod enact;
mod entry;
mod fit;
mod packed;
mod tree;
mod verify;
mod words;

pub use cause::{Cause, Caused, Causes, Run};
pub use entry::{Action, Entry, StateId, Step};
pub use tree::{Link, Outcome, StepKind, Tree};
pub use verify::Verifier;

/// Why an entry is not true of the state that it is about, in the user's terms.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct Mismatch(pub String);

impl Mismatch {
    fn off_branch(state: StateId) -> Self {
        Self(format!("state {} is neither the newest state nor one of its ancestors", state.0))
    }

    /// Refuses a new state that does not have the next number.
    fn unless_next(state: StateId, newest: StateId) -> Result<(), Self> {
        if state.0.checked_sub(1) == Some(newest.0) {
            return Ok(());
        }
        Err(Self(format!("state {} follows state {}, so a step is missing or misplaced", state.0, newest.0)))
    }

    /// Refuses a merge with a state that has not been met.
    fn unless_met(earlier: StateId, newest: StateId) -> Result<(), Self> {
        if earlier <= newest { Ok(()) } else { Err(Self(format!("there is no state {} yet", earlier.0))) }
    }
}
