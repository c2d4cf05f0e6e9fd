//! Derivation trees: what a run did, as changes.

mod entry;

pub use entry::{Action, Entry, StateId, Step};
