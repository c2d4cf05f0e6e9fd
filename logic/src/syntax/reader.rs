//! Reading the clauses of a text.

use std::fmt;
use std::ops::Range;

use super::Operators;
use super::lexer::{Kind, Lexer, Token};
use super::parser::parse;
use crate::term::Term;

/// How deep brackets may be nested in a text.
pub const MAX_NESTING: usize = 10_000;

/// What text in double quotes stands for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum DoubleQuotes {
    /// A string.
    #[default]
    String,
    /// A list of character codes.
    Codes,
    /// A list of atoms of one character.
    Chars,
    /// An atom.
    Atom,
}

/// The part of the syntax that a program can change.
#[derive(Clone, Debug, Default)]
pub struct Dialect {
    /// What `op/3` has declared.
    pub operators: Operators,
    /// The flag `double_quotes`.
    pub double_quotes: DoubleQuotes,
    /// Whether `_name(...)` is a compound, as it is in s(CASP).
    pub underscore_functors: bool,
}

/// A term that was read.
#[derive(Clone, Debug, PartialEq)]
pub struct Clause {
    /// The term. Its variables are numbered from 0.
    pub term: Term,
    /// The named variables, by first occurrence.
    pub names: Vec<(String, u64)>,
    /// How many variables there are, each `_` included.
    pub variables: u64,
    /// Its bytes in the text, with the full stop.
    pub range: Range<usize>,
}

/// Why a text is no term.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SyntaxError {
    /// The bytes at fault.
    pub range: Range<usize>,
    /// The cause, in plain words.
    pub message: String,
}

impl SyntaxError {
    pub(super) fn new(range: Range<usize>, message: impl Into<String>) -> Self {
        Self { range, message: message.into() }
    }
}

impl fmt::Display for SyntaxError {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.message)
    }
}

impl std::error::Error for SyntaxError {}

/// Reads a text clause by clause, so that a directive can change how the rest is read.
#[derive(Debug)]
pub struct Reader<'a> {
    lexer: Lexer<'a>,
    tokens: Vec<Token>,
}

impl<'a> Reader<'a> {
    /// Starts at the beginning, after a byte order mark and a `#!` line.
    pub fn new(text: &'a str) -> Self {
        Self { lexer: Lexer::new(text), tokens: Vec::new() }
    }

    /// The next clause, if there is one. After an error, reading goes on at the clause that follows.
    pub fn read(&mut self, dialect: &Dialect) -> Option<Result<Clause, SyntaxError>> {
        self.next_term(dialect, true)
    }

    fn name_underscore_functors(&mut self) {
        for token in self.tokens.iter_mut().filter(|token| matches!(token.kind, Kind::Variable)) {
            let (name, rest) = (&self.lexer.text[token.range.clone()], &self.lexer.text[token.range.end..]);
            if name.starts_with('_') && rest.starts_with('(') {
                token.kind = Kind::QuotedName(name.to_owned().into());
            }
        }
    }

    fn next_term(&mut self, dialect: &Dialect, needs_full_stop: bool) -> Option<Result<Clause, SyntaxError>> {
        let lexed = self.lexer.clause(&mut self.tokens);
        if lexed.is_ok() && matches!(self.tokens[0].kind, Kind::EndOfText) {
            return None;
        }
        if lexed.is_ok() && dialect.underscore_functors {
            self.name_underscore_functors();
        }
        let clause = lexed.and_then(|()| parse(self.lexer.text, &self.tokens, dialect, needs_full_stop));
        Some(clause.map_err(|error| self.lexer.blame_quotation(error, &self.tokens)))
    }
}

/// Reads a text that is one term, with or without a full stop.
pub fn read_term(text: &str, dialect: &Dialect) -> Result<Clause, SyntaxError> {
    let mut reader = Reader::new(text);
    let nothing = || Err(SyntaxError::new(text.len()..text.len(), "expected a term, found nothing"));
    let clause = reader.next_term(dialect, false).unwrap_or_else(nothing)?;
    match reader.next_term(dialect, false) {
        None => Ok(clause),
        Some(more) => {
            let range = more.map_or_else(|error| error.range, |clause| clause.range);
            Err(SyntaxError::new(range, "expected one term, but more follows its full stop"))
        }
    }
}
