//! Text to tokens, a clause at a time.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::characters::{continues_name, is_curly_quote, is_solo, is_symbol, starts_atom, starts_variable};
use super::{SyntaxError, numerals, quotes};
use crate::term::{Number, Text};

#[derive(Debug)]
pub(super) enum Kind {
    Name(Text),
    QuotedName(Text),
    Variable,
    Number(Number),
    DoubleQuoted(Text),
    BackQuoted(Text),
    /// One of `()[]{},|`.
    Mark(u8),
    FullStop,
    EndOfText,
}

#[derive(Debug)]
pub(super) struct Token {
    pub kind: Kind,
    pub range: Range<usize>,
}

#[derive(Debug)]
pub(super) struct Lexer<'a> {
    pub text: &'a str,
    at: usize,
    names: FxHashMap<Cow<'a, str>, Text>,
    /// The quotation marks that have been sought in vain to the end of the text, which is done only once.
    never_closed: Vec<u8>,
    /// Where the clause's first quotation of several lines begins.
    long_quotation: Option<usize>,
    fault: Option<SyntaxError>,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str) -> Self {
        let body = text.strip_prefix('\u{FEFF}').unwrap_or(text);
        let script_line = if body.starts_with("#!") { body.find('\n').unwrap_or(body.len()) } else { 0 };
        let at = text.len() - body.len() + script_line;
        Self {
            text,
            at,
            names: FxHashMap::default(),
            never_closed: Vec::new(),
            long_quotation: None,
            fault: None,
        }
    }

    /// Reads up to the next full stop or the end of the text, even past an error. That is the last token.
    pub fn clause(&mut self, tokens: &mut Vec<Token>) -> Result<(), SyntaxError> {
        tokens.clear();
        self.long_quotation = None;
        loop {
            self.skip_layout();
            let start = self.at;
            let Some(kind) = self.token() else { continue };
            let is_last = matches!(kind, Kind::FullStop | Kind::EndOfText);
            tokens.push(Token { kind, range: start..self.at });
            if is_last {
                return self.fault.take().map_or(Ok(()), Err);
            }
        }
    }

    /// If an error comes right after a quotation of several lines, the likely cause is a missing quote.
    pub fn blame_quotation(&mut self, error: SyntaxError, tokens: &[Token]) -> SyntaxError {
        let Some(start) = self.long_quotation.filter(|start| *start < error.range.start) else {
            return error;
        };
        let quotation = tokens.iter().find(|token| token.range.start == start);
        let swallows_clause = |token: &Token| self.text[token.range.clone()].contains(".\n");
        if !quotation.is_some_and(|token| error.range.start <= token.range.end || swallows_clause(token)) {
            return error;
        }
        self.unclosed_quotation(start)
    }

    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn take_while(&mut self, belongs: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let length = rest.find(|c| !belongs(c)).unwrap_or(rest.len());
        self.at += length;
        &rest[..length]
    }

    fn report(&mut self, range: Range<usize>, message: impl Into<String>) {
        self.fault.get_or_insert_with(|| SyntaxError::new(range, message));
    }

    fn intern(&mut self, name: Cow<'a, str>) -> Text {
        self.names.entry(name).or_insert_with_key(|name| Arc::new(name.as_ref().to_owned())).clone()
    }

    fn skip_layout(&mut self) {
        loop {
            self.take_while(char::is_whitespace);
            match self.rest().as_bytes() {
                [b'%', ..] => _ = self.take_while(|c| c != '\n'),
                [b'/', b'*', ..] => match self.rest()[2..].find("*/") {
                    Some(length) => self.at += length + 4,
                    None => {
                        self.report(self.at..self.at + 2, "this comment is never closed with `*/`");
                        self.at = self.text.len();
                    }
                },
                _ => return,
            }
        }
    }

    /// The next token, or none after reporting a fault.
    fn token(&mut self) -> Option<Kind> {
        let start = self.at;
        let Some(first) = self.rest().chars().next() else { return Some(Kind::EndOfText) };
        let name = match first {
            '(' | ')' | '[' | ']' | '{' | '}' | ',' | '|' => {
                self.at += 1;
                return Some(Kind::Mark(first as u8));
            }
            '0'..='9' => {
                let (number, length) = numerals::numeral(self.rest());
                self.at += length;
                return number.map_err(|message| self.report(start..self.at, message)).ok().map(Kind::Number);
            }
            '\'' => return self.quotation(b'\'').map(Kind::QuotedName),
            '"' => return self.quotation(b'"').map(Kind::DoubleQuoted),
            '`' => return self.quotation(b'`').map(Kind::BackQuoted),
            _ if starts_atom(first) => self.take_while(continues_name),
            _ if starts_variable(first) => {
                self.take_while(continues_name);
                return Some(Kind::Variable);
            }
            _ if is_symbol(first) => self.take_while(is_symbol),
            _ => {
                self.at += first.len_utf8();
                if !is_solo(first) {
                    self.report(start..self.at, stray(first));
                    return None;
                }
                &self.text[start..self.at]
            }
        };
        if name == "." && self.rest().chars().next().is_none_or(|c| c.is_whitespace() || c == '%') {
            return Some(Kind::FullStop);
        }
        Some(Kind::Name(self.intern(name.into())))
    }

    fn quotation(&mut self, mark: u8) -> Option<Text> {
        let (start, text) = (self.at, self.text);
        let one_line = self.never_closed.contains(&mark);
        let (mut content, mut at, mut fault) = (Cow::Borrowed(""), start + 1, None);
        loop {
            let stop = |byte| byte == mark || byte == b'\\' || one_line && byte == b'\n';
            let end = text[at..].bytes().position(stop).map_or(text.len(), |length| at + length);
            content += &text[at..end];
            match text.as_bytes()[end..] {
                [b'\\', ..] => match quotes::escape(&text[end + 1..]) {
                    Ok((character, length)) => {
                        content.to_mut().extend(character);
                        at = end + 1 + length;
                    }
                    Err(message) => {
                        fault.get_or_insert(SyntaxError::new(end..end + 1, message));
                        at = end + 1;
                    }
                },
                [a, b, ..] if a == mark && b == mark => {
                    content.to_mut().push(char::from(mark));
                    at = end + 2;
                }
                [a, ..] if a == mark => {
                    self.at = end + 1;
                    break;
                }
                _ => {
                    if !one_line {
                        self.never_closed.push(mark);
                    }
                    let error = self.unclosed_quotation(start);
                    self.fault.get_or_insert(error);
                    return None;
                }
            }
        }
        if text[start..self.at].contains('\n') {
            self.long_quotation.get_or_insert(start);
        }
        self.fault = self.fault.take().or(fault);
        Some(self.intern(content))
    }

    /// Gives up the rest of the line that the quotation begins on, but for a full stop at its end.
    fn unclosed_quotation(&mut self, start: usize) -> SyntaxError {
        let line = self.text[start..].lines().next().unwrap_or_default().trim_end();
        let inside_clause = self.long_quotation != Some(start);
        self.at = start + line.len() - usize::from(inside_clause && line.ends_with('.'));
        SyntaxError::new(
            start..start + 1,
            format!("the quote {} that opens here is never closed", &line[..1]),
        )
    }
}

fn stray(character: char) -> String {
    if is_curly_quote(character) {
        let straight = if character < '\u{201C}' { '\'' } else { '"' };
        format!("{character} is a curly quote; Prolog needs the straight one, {straight}")
    } else {
        format!("the character U+{:04X} may stand only within quotes", u32::from(character))
    }
}
