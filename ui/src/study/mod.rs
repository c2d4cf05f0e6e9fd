//! The views that ask about all the runs of a model: its state space, and ensembles of seeds.
//!
//! Each has a form on the left, whose button starts a `job`. What that finds stays on view, with the
//! version of the model that it is about, until the next job ends.

mod ensemble;
mod form;
mod job;
mod runs;
mod search;
mod states;

pub use self::ensemble::EnsembleView;
pub use self::states::StatesView;
