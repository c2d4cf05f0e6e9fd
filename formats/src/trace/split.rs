//! Cuts a stream of RON or JSON into values, by its brackets and strings alone.

use std::io::{BufRead, BufReader, ErrorKind, Read};

use portwright_rules::{Diagnostic, Span};
use portwright_strategy::source::{MAX_FILE_BYTES, Sources};
use serde::Deserialize;

use super::notation::Notation;
use crate::ReadError;
use crate::document::unopened;

const ENDS_TOO_SOON: &str = "the trace ends too soon";

#[derive(Debug)]
pub(super) struct Splitter<R> {
    pub name: String,
    pub notation: Notation,
    input: BufReader<R>,
    /// What has been read since [`Splitter::forget`], and the line and column at which that starts.
    text: Vec<u8>,
    line: usize,
    column: usize,
    /// Where in `text` the latest value starts.
    start: usize,
    at_end: bool,
}

impl<R: Read> Splitter<R> {
    pub fn new(name: &str, input: R) -> Self {
        let input = BufReader::with_capacity(1 << 16, input);
        let (name, notation) = (name.to_owned(), Notation::Ron);
        Self { name, notation, input, text: Vec::new(), line: 1, column: 0, start: 0, at_end: false }
    }

    /// Reads what opens a trace, which tells its notation.
    pub fn open(&mut self) -> Result<bool, ReadError> {
        if self.take_all("\u{feff}")? {
            self.text.clear();
        }
        if self.eat(b'{')? {
            self.notation = Notation::Json;
            return Ok(true);
        }
        Ok(self.take_all("Trace")? && self.eat(b'(')?)
    }

    /// Reads a punctuation mark, if it comes next.
    pub fn eat(&mut self, mark: u8) -> Result<bool, ReadError> {
        self.skip_blanks()?;
        self.take(mark)
    }

    pub fn expect(&mut self, mark: u8) -> Result<(), ReadError> {
        if self.eat(mark)? {
            return Ok(());
        }
        self.start = self.text.len();
        let expected = format!("expected `{}`", char::from(mark));
        self.take_until(|byte| byte == b'\n')?;
        Err(self.error(if self.at_end && self.start == self.text.len() { ENDS_TOO_SOON } else { &expected }))
    }

    pub fn expect_end(&mut self) -> Result<(), ReadError> {
        self.skip_blanks()?;
        if self.peek()?.is_none() {
            return Ok(());
        }
        self.next_value()?;
        Err(self.error("there is more text after the end of the trace"))
    }

    /// Moves to the next item of a list or field of a struct, unless `closing` ends it.
    pub fn next_item(&mut self, is_first: bool, closing: u8) -> Result<bool, ReadError> {
        if !is_first && !self.eat(b',')? {
            return self.expect(closing).map(|()| false);
        }
        if self.eat(closing)? {
            return Ok(false);
        }
        self.next_value().map(|()| true)
    }

    /// Reads a value, or the name of a field.
    pub fn next_value(&mut self) -> Result<(), ReadError> {
        self.skip_blanks()?;
        self.start = self.text.len();
        let (mut depth, mut in_string, mut escaped) = (0_usize, false, false);
        loop {
            let mut previous = self.text.last().copied();
            // Most values end here, in one pass. It stops early only for a comment or a raw string.
            let stop = self.take_until(|byte| {
                let before = previous.replace(byte);
                if in_string {
                    in_string = escaped || byte != b'"';
                    escaped = !escaped && byte == b'\\';
                    return false;
                }
                match byte {
                    b'"' if matches!(before, Some(b'r' | b'#')) => return true,
                    b'/' => return true,
                    b'"' => in_string = true,
                    b'(' | b'[' | b'{' => depth += 1,
                    b')' | b']' | b'}' | b',' | b':' if depth == 0 => return true,
                    b')' | b']' | b'}' => depth -= 1,
                    _ => {}
                }
                false
            })?;
            match stop {
                Some(b'"') => self.take_raw_string()?,
                Some(b'/') => self.take_comment()?,
                _ => return Ok(()),
            }
        }
    }

    /// The latest value, as the name of a field.
    pub fn field_name(&self) -> Result<String, ReadError> {
        let name = String::from_utf8_lossy(&self.text[self.start..]);
        if self.at_end {
            Err(self.error(ENDS_TOO_SOON))
        } else {
            Ok(name.trim().trim_matches('"').to_owned())
        }
    }

    /// Parses the latest value.
    pub fn parse<'a, T: Deserialize<'a>>(&'a self) -> Result<T, ReadError> {
        let text = str::from_utf8(&self.text[self.start..])
            .map_err(|error| self.error_at(error.valid_up_to(), "a trace must be in UTF-8"))?;
        self.notation.parse(text).map_err(|(offset, cause)| {
            // A value also runs to the end if it lacks a bracket, but then its fault is on an earlier line.
            let is_source = text.starts_with(['r', '"']);
            let is_cut = self.at_end && (is_source || !text[offset..].trim_end().contains('\n'));
            self.error_at(offset, if is_cut { ENDS_TOO_SOON } else { &cause })
        })
    }

    /// The bytes of the latest value among those read, counted from `origin`.
    pub fn span(&self, origin: u32) -> Span {
        let offset = |bytes: usize| origin.saturating_add(bytes as u32);
        Span { start: offset(self.start), end: offset(self.text.len()) }
    }

    /// The line on which the latest value starts.
    pub fn line(&self) -> usize {
        self.line + count_lines(&self.text[..self.start])
    }

    /// What has been read and not forgotten.
    pub fn text(&self) -> String {
        String::from_utf8_lossy(&self.text).into_owned()
    }

    /// Lets go of what has been read.
    pub fn forget(&mut self) {
        let lines = count_lines(&self.text);
        let last_line = self.text.iter().rev().take_while(|byte| **byte != b'\n');
        // The bytes from 0x80 to 0xbf continue a character.
        let columns = last_line.filter(|byte| !(0x80..0xc0).contains(*byte)).count();
        self.column = columns + if lines == 0 { self.column } else { 0 };
        self.line += lines;
        self.start = 0;
        self.text.clear();
    }

    /// An error at the start of the latest value.
    pub fn error(&self, message: &str) -> ReadError {
        self.error_at(0, message)
    }

    fn error_at(&self, offset: usize, message: &str) -> ReadError {
        // Blanks stand in for what was forgotten, so that lines and columns are the file's.
        let (before, after) = self.text.split_at(self.start + offset);
        let mut text =
            "\n".repeat(self.line - 1) + &" ".repeat(self.column) + &String::from_utf8_lossy(before);
        let place = text.len() as u32;
        text += &String::from_utf8_lossy(after);
        let mut sources = Sources::new();
        let file = sources.add(&self.name, text);
        let start = sources.file_span(file).start.saturating_add(place);
        ReadError { sources, diagnostics: vec![Diagnostic::error(Span { start, end: start }, message)] }
    }

    fn skip_blanks(&mut self) -> Result<(), ReadError> {
        while self.take_until(|byte| !byte.is_ascii_whitespace())? == Some(b'/') {
            self.take_comment()?;
        }
        Ok(())
    }

    fn take_comment(&mut self) -> Result<(), ReadError> {
        self.take(b'/')?;
        if self.take(b'/')? {
            self.take_until(|byte| byte == b'\n')?;
        } else if self.take(b'*')? {
            let mut depth = 1_usize;
            while depth > 0 && self.take_until(|byte| matches!(byte, b'*' | b'/'))?.is_some() {
                if self.take(b'*')? {
                    depth -= usize::from(self.take(b'/')?);
                } else {
                    depth += usize::from(self.take_all("/*")?);
                }
            }
        } else {
            return Err(self.error_at(self.text.len() - 1 - self.start, "a comment starts with `//` or `/*`"));
        }
        Ok(())
    }

    /// Reads from the opening quote of `r#"..."#`.
    fn take_raw_string(&mut self) -> Result<(), ReadError> {
        let closing =
            format!("\"{}", "#".repeat(self.text.iter().rev().take_while(|byte| **byte == b'#').count()));
        self.take(b'"')?;
        while self.take_until(|byte| byte == b'"')?.is_some() && !self.take_all(&closing)? {}
        Ok(())
    }

    /// Reads as much of a text as comes next, and says whether that was all of it.
    fn take_all(&mut self, text: &str) -> Result<bool, ReadError> {
        text.bytes().try_fold(true, |so_far, byte| Ok(so_far && self.take(byte)?))
    }

    fn take(&mut self, byte: u8) -> Result<bool, ReadError> {
        let is_next = self.peek()? == Some(byte);
        if is_next {
            self.text.push(byte);
            self.input.consume(1);
        }
        Ok(is_next)
    }

    /// Reads up to the first byte that is a stop, and gives that; `None` at the end of the input.
    fn take_until(&mut self, mut is_stop: impl FnMut(u8) -> bool) -> Result<Option<u8>, ReadError> {
        while self.peek()?.is_some() {
            let buffer = self.input.buffer();
            let length = buffer.iter().position(|byte| is_stop(*byte)).unwrap_or(buffer.len());
            let stop = buffer.get(length).copied();
            self.text.extend_from_slice(&buffer[..length]);
            self.input.consume(length);
            if self.text.len() as u64 > MAX_FILE_BYTES {
                self.text.truncate(self.start + 1);
                let most = MAX_FILE_BYTES >> 20;
                return Err(
                    self.error(&format!("an entry, or all that comes before the first, passes {most} MiB"))
                );
            }
            if stop.is_some() {
                return Ok(stop);
            }
        }
        Ok(None)
    }

    fn peek(&mut self) -> Result<Option<u8>, ReadError> {
        loop {
            match self.input.fill_buf() {
                Ok(buffer) => {
                    self.at_end = buffer.is_empty();
                    return Ok(buffer.first().copied());
                }
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(unopened(&self.name, &error)),
            }
        }
    }
}

fn count_lines(text: &[u8]) -> usize {
    text.iter().filter(|byte| **byte == b'\n').count()
}
