//! Prolog text to terms and back, as SWI-Prolog 9 reads and writes it.
//!
//! It departs from SWI-Prolog in that `[]` and `'[]'` are one atom, and that dicts, quasi quotations and
//! compounds without arguments are errors.

pub(crate) mod characters;
mod grammar;
mod lexer;
mod numerals;
mod operators;
mod parser;
mod quotes;
mod reader;
mod writer;

pub use self::grammar::{expand_grammar_body, expand_grammar_rule};
pub use self::numerals::{read_number, write_number};
pub use self::operators::{Fixity, Operator, Operators};
pub use self::quotes::quote_atom;
pub use self::reader::{Clause, Dialect, DoubleQuotes, MAX_NESTING, Reader, SyntaxError, read_term};
pub use self::writer::{Style, variable_name, write};
