//! Derivation trees: what a run did, as changes.

mod cause;
mod entry;

pub use cause::{Cause, Caused, Causes, Run};
pub use entry::{Action, Entry, StateId, Step};
