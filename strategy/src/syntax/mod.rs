//! Models as they are written, before any name is resolved: the trees, their parser and their printer.
//!
//! The parser returns what it understood along with its errors. What the printer writes parses back
//! to an equal tree.

mod ast;
mod build;
mod explain;
mod grammar;
mod graph_decl;
mod graph_items;
mod literal;
mod look_alike;
mod parse;
mod plain_items;
mod print;
mod scan;

pub use ast::*;
pub use graph_decl::*;
pub use parse::{parse_expr, parse_focus, parse_items, parse_model, parse_strategy};

/// The most brackets that may be open at once.
pub const MAX_NESTING: usize = 100;

/// The greatest height of a syntax tree, which bounds every pass that recurses on one.
pub const MAX_DEPTH: usize = 200;

/// The most digits in an integer.
pub const MAX_DIGITS: usize = 1_000_000;

/// The number of errors after which the parser gives up on a file.
pub const MAX_ERRORS: usize = 30;

/// A piece of syntax, or why it could not be read. The error is boxed to keep recursive frames small.
type Parsed<T> = Result<T, Box<portwright_rules::Diagnostic>>;
