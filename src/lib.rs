//! Portwright rewrites port graphs under a strategy that says which rules apply, and where.
//!
//! This crate is the `portwright` command, and a small library for doing from Rust what
//! `portwright run` does: load a [`Model`], [run](Model::run) it with some [`RunOptions`], and read
//! the [`Graph`]s of the [`Outcome`].
//!
//! ```
//! use portwright::{Model, RunOptions, Status, Value};
//!
//! let model = Model::parse(
//!     "counter.pw",
//!     "node Counter() {n: 0}
//!      graph main { c: Counter }
//!      rule count { c: Counter {n: n}; where n < 3 => c {n: n + 1} }
//!      strategy main = repeat(count)",
//! )?;
//! let outcome = model.run(&RunOptions::new())?;
//! assert_eq!((outcome.status(), outcome.steps()), (Status::Success, 3));
//!
//! let counter = outcome.results()[0].nodes().next().unwrap();
//! assert_eq!(counter.attr("n"), Some(Value::Int(3)));
//! # Ok::<(), portwright::Error>(())
//! ```
//!
//! What is documented here keeps working in later releases. The `portwright-*` crates that it is
//! built from make no such promise.

#[doc(hidden)]
pub mod cli;
mod error;
mod graph;
mod job;
mod model;
mod options;
mod outcome;
mod samples;
mod trace_file;

pub use error::Error;
pub use graph::{Edge, Graph, Node, Port, Value};
pub use model::Model;
pub use options::RunOptions;
pub use outcome::{Outcome, Status};
