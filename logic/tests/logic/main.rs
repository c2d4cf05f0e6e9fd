//! Programs, queries and their answers.

mod cases;
mod driver;
mod encoding;
mod random;
mod support;
