//! Logic programs to graph programs, and result graphs back to answers.

pub mod arithmetic;
pub mod builtin;
pub mod constraint;
pub mod linear;
pub mod syntax;
pub mod term;
