//! Logic programs to graph programs, and result graphs back to answers.
//!
//! A *front end*, such as [`prolog`], reads its own language into a [`LogicProgram`]: Prolog clauses, and goals
//! to run first. It also says, as a [`FrontEnd`], what goal a query becomes and how to read an answer. That is the
//! seam for a new engine. [`compile`] then encodes the clauses as rules, beside the fixed rules in `engines/`
//! and as much of `library/` as they reach, and the ordinary machine runs the result.
//!
//! Invariants:
//! - Resolution, unification, control and loop detection are rules. Nothing here searches.
//! - A [native function](native) runs only as part of a rule's step.
//!
//! This crate knows nothing of terminals or windows, and reads no file but those that a program includes. It is
//! internal to Portwright; the stable interface is the `portwright` crate.

mod answer;
pub mod arithmetic;
pub mod builtin;
pub mod casp;
mod compile;
pub mod constraint;
mod encode;
pub mod graph;
pub mod library;
pub mod linear;
pub mod native;
mod program;
mod prolog;
pub mod syntax;
pub mod term;

pub use answer::{Answer, Conclusion};
pub use compile::{Engine, GraphProgram, Request, compile, uncaught_exception};
pub use program::{Clause, FrontEnd, LogicProgram, Predicate, Query};
