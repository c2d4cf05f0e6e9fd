//! Rules: checking, expressions, match plans, incremental matching and rewriting.
//!
//! A [`syntax::RuleDecl`] is checked once into a [`Rule`]. A [`Matcher`] finds the matches of a
//! set of rules in one changing graph, and a [`Rewriter`] applies them.
//!
//! Invariants:
//! - A `Rule` is valid: applying it at one of its matches can fail only through its expressions
//!   or a size limit, and then the graph is untouched. A [`native`] function may fail after changing it.
//! - A [`Match`] names storage slots, so it holds only in the state where it was found, or after
//!   undoing back to that state. A [`MatchImage`] can be kept.
//!
//! This crate knows nothing of strategies or files. It is internal to Portwright; the stable
//! interface is the `portwright` crate.

mod chance;
mod check;
mod diagnostic;
mod fault;
pub mod formula;
mod interrupt;
mod matching;
pub mod native;
mod pattern;
mod rewrite;
mod rooted;
mod rule;
pub mod syntax;
pub mod why;

pub use chance::Chance;
pub use diagnostic::{Diagnostic, Severity, Span, Spanned, closest_name};
pub use fault::{Fault, FaultKind};
pub use interrupt::{Interrupt, Timer};
pub use matching::{Course, Matcher, Remaining};
pub use rewrite::Rewriter;
pub use rooted::{Candidates, Found, Menu, sole_position};
pub use rule::{Match, MatchImage, Rule, RuleId};
