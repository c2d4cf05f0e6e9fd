//! The `.pw` language and the machine that runs it.
//!
//! Text becomes a [`syntax::Model`] through [`source`] and [`syntax`], a model is checked into a
//! [`Program`], and a [`Machine`] runs one of its strategies on a graph, one small step at a time,
//! making the entries of a [`derivation`] on request.
//!
//! Invariants:
//! - The same program, graph and seed give the same results, whether or not the run is recorded
//!   and however it is paused.
//! - No input makes native recursion deeper than a stated limit.
//!
//! Apart from reading imports, this crate does no input or output, and it knows no file format but
//! `.pw`. It is internal to Portwright; the stable interface is the `portwright` crate.

pub mod derivation;
pub mod explore;
mod focus;
mod machine;
mod program;
pub mod simulate;
pub mod source;
pub mod syntax;

pub use focus::{NodeSet, Selector};
pub use machine::{Ending, Goal, Limit, Limits, Machine, RunError, Settings, Status};
pub use program::{Compiled, OpId, Operator, Program};
