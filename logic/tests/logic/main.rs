//! Programs, queries and their answers.

mod cases;
mod driver;
mod encoding;
mod manual;
mod prolog;
mod random;
mod support;
