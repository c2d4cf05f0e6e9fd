//! Reading, writing, arithmetic and the native built-ins.

mod arithmetic;
mod builtins;
mod peer;
mod properties;
mod random;
mod reading;

use portwright_logic::syntax::{self, Dialect, Operators, Style};
use portwright_logic::term::Term;

fn read(text: &str) -> Term {
    syntax::read_term(text, &Dialect::default()).unwrap_or_else(|error| panic!("{text}: {error}")).term
}

fn writeq(term: &Term) -> String {
    syntax::write(term, &Operators::default(), &Style::WRITEQ)
}

/// The rows of a table whose lines are `input ==> expected`.
fn rows(table: &str) -> impl Iterator<Item = (&str, &str)> {
    let lines = table.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with('%'));
    lines.map(|line| line.split_once(" ==> ").expect("a row has an arrow"))
}
