//! Programs, queries and their answers.

mod encoding;
mod support;
