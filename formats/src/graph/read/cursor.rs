//! A place in a text that is being read.

use std::ops::Range;

use portwright_rules::{Diagnostic, Span};

use super::{Read, cited, fault};

#[derive(Clone)]
pub struct Cursor<'a> {
    pub text: &'a str,
    pub at: usize,
    whole: Span,
    /// Whether the text was unpacked from a value in the file, so that its parts have no place there.
    is_unpacked: bool,
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str, whole: Span) -> Self {
        Self { text, at: 0, whole, is_unpacked: false }
    }

    /// A cursor on text that a value holds. All its faults are shown at `place`.
    pub fn unpacked(text: &'a str, place: Span) -> Self {
        Self { is_unpacked: true, ..Self::new(text, place) }
    }

    #[inline]
    pub fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    #[inline]
    pub fn peek(&self) -> Option<u8> {
        self.text.as_bytes().get(self.at).copied()
    }

    #[inline]
    pub fn eat(&mut self, expected: &str) -> bool {
        let is_next = self.text.as_bytes()[self.at..].starts_with(expected.as_bytes());
        self.at += if is_next { expected.len() } else { 0 };
        is_next
    }

    /// Takes the bytes that pass a test, which must treat all those beyond ASCII alike.
    #[inline]
    pub fn take_while(&mut self, test: impl Fn(u8) -> bool) -> &'a str {
        let rest = self.rest();
        let length = rest.bytes().position(|byte| !test(byte)).unwrap_or(rest.len());
        self.at += length;
        &rest[..length]
    }

    /// Takes what is left of the line, but not its end.
    pub fn take_line(&mut self) -> &'a str {
        self.take_while(|byte| byte != b'\n')
    }

    #[inline]
    pub fn skip_blanks(&mut self) {
        while self.peek().is_some_and(|byte| byte.is_ascii_whitespace()) {
            self.at += 1;
        }
    }

    /// Skips blanks, and comments in the style of C.
    #[inline]
    pub fn skip_comments(&mut self) -> Read {
        loop {
            self.skip_blanks();
            let start = self.at;
            if self.peek() != Some(b'/') {
                return Ok(());
            } else if self.eat("//") {
                self.take_line();
            } else if self.eat("/*") {
                let unclosed = || fault(self.since(start), "this comment is never closed");
                self.at += self.rest().find("*/").ok_or_else(unclosed)? + "*/".len();
            } else {
                return Ok(());
            }
        }
    }

    /// Takes a punctuation mark if it is next, after any blanks and comments.
    #[inline]
    pub fn accept(&mut self, mark: &str) -> Read<bool> {
        self.skip_comments()?;
        Ok(self.eat(mark))
    }

    pub fn expect(&mut self, mark: &str) -> Read {
        if self.accept(mark)? { Ok(()) } else { Err(self.expected(&format!("`{mark}`"))) }
    }

    pub fn expect_end(&mut self) -> Read {
        self.skip_comments()?;
        self.peek().map_or(Ok(()), |_| Err(self.expected("nothing more after the graph")))
    }

    #[inline]
    pub fn span(&self, range: Range<usize>) -> Span {
        let offset = |at: usize| self.whole.start + at as u32;
        if self.is_unpacked {
            self.whole
        } else {
            Span { start: offset(range.start), end: offset(range.end) }
        }
    }

    #[inline]
    pub fn since(&self, start: usize) -> Span {
        self.span(start..self.at)
    }

    /// The fault that what comes next is not `what`.
    pub fn expected(&self, what: &str) -> Box<Diagnostic> {
        let rest = self.rest();
        let word = rest.find(|letter: char| !letter.is_alphanumeric()).unwrap_or(rest.len());
        let found = &rest[..rest.ceil_char_boundary(word.max(1))];
        let message = match found {
            "" => format!("expected {what}, but the text ends here; is it cut short?"),
            "\n" => format!("expected {what}, but the line ends here"),
            _ => format!("expected {what}, but found {}", cited(found)),
        };
        fault(self.span(self.at..self.at + found.len()), message)
    }
}
