//! Splits a table into rows of cells.
//!
//! The `csv` crate does not say where a cell is or whether it was in quotes, splits at no run of blanks,
//! and passes over a quote that is never closed.

use std::borrow::Cow;

use portwright_rules::Span;

use crate::graph::read::{Cursor, Read, advice};

/// The separator that stands for any run of spaces and tabs.
pub const BLANKS: u8 = b' ';

#[derive(Clone)]
pub struct Cell<'a> {
    pub text: Cow<'a, str>,
    pub span: Span,
}

#[derive(Clone, Default)]
pub struct Row<'a> {
    pub cells: Vec<Cell<'a>>,
    /// The attributes that NetworkX writes after an edge, `{'weight': 2}`.
    pub dictionary: Option<Cursor<'a>>,
    /// Whether it starts with `#` or `%`, though not as a comment usually does.
    pub may_be_comment: bool,
    pub span: Span,
}

#[derive(Clone)]
pub struct Rows<'a> {
    pub cursor: Cursor<'a>,
    pub separator: u8,
}

impl<'a> Rows<'a> {
    /// Reads the next row that is neither empty nor a comment, if there is one.
    pub fn next(&mut self, row: &mut Row<'a>) -> Read<bool> {
        while self.cursor.peek().is_some() {
            self.skip_padding();
            let start = self.cursor.at;
            row.cells.clear();
            row.dictionary = None;
            row.may_be_comment = matches!(self.cursor.peek(), Some(b'#' | b'%'));
            if self.at_comment() {
                self.cursor.take_line();
            } else {
                self.cells(row)?;
            }
            row.span = self.cursor.since(start);
            self.cursor.eat("\n");
            if row.cells.iter().any(|cell| !cell.text.is_empty()) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The first rows, as far as they can be read.
    pub fn sample(&self, count: usize) -> Vec<Row<'a>> {
        let (mut rows, mut row) = (self.clone(), Row::default());
        std::iter::from_fn(|| (rows.next(&mut row) == Ok(true)).then(|| row.clone())).take(count).collect()
    }

    fn at_comment(&self) -> bool {
        match self.cursor.rest().as_bytes() {
            [b'#' | b'%', ..] if self.separator == BLANKS => true,
            [b'#' | b'%'] | [b'#' | b'%', b' ' | b'\n' | b'#' | b'%', ..] | [b'/', b'/', b' ', ..] => true,
            _ => false,
        }
    }

    fn skip_padding(&mut self) {
        let tab_is_padding = self.separator != b'\t';
        self.cursor.take_while(|byte| byte == b' ' || (byte == b'\t' && tab_is_padding));
    }

    fn cells(&mut self, row: &mut Row<'a>) -> Read {
        loop {
            row.cells.push(self.cell()?);
            if matches!(self.cursor.peek(), None | Some(b'\n')) {
                return Ok(());
            }
            self.cursor.at += usize::from(self.separator != BLANKS);
            self.skip_padding();
            let opens_dictionary = row.cells.len() == 2 && self.at_dictionary();
            if opens_dictionary || (self.separator == BLANKS && self.cursor.rest().starts_with("# ")) {
                let mut line = self.cursor.clone();
                self.cursor.take_line();
                line.text = &line.text[..self.cursor.at];
                row.dictionary = opens_dictionary.then_some(line);
                return Ok(());
            }
        }
    }

    fn at_dictionary(&self) -> bool {
        matches!(self.cursor.rest().as_bytes(), [b'{', b'\'' | b'}' | b'"', ..])
    }

    /// Reads a cell, and any padding after it.
    fn cell(&mut self) -> Read<Cell<'a>> {
        let (start, separator) = (self.cursor.at, self.separator);
        let ends_cell = |byte| byte == separator || byte == b'\n' || (separator == BLANKS && byte == b'\t');
        let is_quoted = self.cursor.peek() == Some(b'"');
        let text = if is_quoted {
            self.quoted()?
        } else {
            self.cursor.take_while(|byte| !ends_cell(byte)).trim().into()
        };
        let (span, is_ended) = (self.cursor.since(start), self.cursor.peek().is_none_or(ends_cell));
        self.skip_padding();
        if !is_ended && !self.cursor.peek().is_none_or(ends_cell) {
            let help = "put the whole cell in quotes, and double each quote inside it";
            return Err(advice(span, "this cell goes on after its closing quote", help));
        }
        Ok(Cell { text, span })
    }

    fn quoted(&mut self) -> Read<Cow<'a, str>> {
        let start = self.cursor.at;
        while self.cursor.eat("\"") {
            self.cursor.take_while(|byte| byte != b'"');
            if !self.cursor.eat("\"") {
                let span = self.cursor.span(start..start + 1);
                return Err(advice(span, "this quote is never closed", "a quote inside a cell is doubled"));
            }
        }
        let text = &self.cursor.text[start + 1..self.cursor.at - 1];
        Ok(if text.contains('"') { text.replace("\"\"", "\"").into() } else { text.into() })
    }
}
