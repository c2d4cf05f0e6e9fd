//! Rules: checking, expressions, match plans, matching and rewriting.

mod diagnostic;
pub mod syntax;

pub use diagnostic::{Diagnostic, Severity, Span, Spanned, closest_name};
