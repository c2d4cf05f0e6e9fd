//! Models as they are written, before any name is resolved.

mod ast;
mod graph_decl;

pub use ast::*;
pub use graph_decl::*;
