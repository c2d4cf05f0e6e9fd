//! Rules and expressions as they are written, before any name is resolved.

mod ast;

pub use ast::*;
