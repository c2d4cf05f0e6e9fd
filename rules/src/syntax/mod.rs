//! Rules and expressions as they are written, before any name is resolved.

mod ast;
pub mod print;

pub use ast::*;
pub use print::quoted;
