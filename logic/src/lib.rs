//! Logic programs to graph programs, and result graphs back to answers.

pub mod builtin;
pub mod term;
