//! The identifiers of DOT, which are its only kind of value.

use std::borrow::Cow;

use portwright_rules::Span;

use crate::graph::read::{Cursor, Read, advice, fault};

const KEYWORDS: [&str; 6] = ["node", "edge", "graph", "digraph", "subgraph", "strict"];

/// The length of the longest entity that is decoded, `&#x10ffff;`.
const LONGEST_ENTITY: usize = 10;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    Bare,
    Quoted,
    Html,
}

#[derive(Clone)]
pub struct Id<'a> {
    /// What stands between any quotes or angle brackets, with its escapes.
    pub raw: Cow<'a, str>,
    pub form: Form,
    pub span: Span,
}

pub fn is_keyword(word: &str) -> bool {
    KEYWORDS.iter().any(|keyword| word.eq_ignore_ascii_case(keyword))
}

pub fn is_compass_point(word: &str) -> bool {
    matches!(word, "n" | "ne" | "e" | "se" | "s" | "sw" | "w" | "nw" | "c" | "_")
}

/// Whether Graphviz reads `\n` and `\N` in the attribute with this name.
pub fn is_label(key: &str) -> bool {
    key.ends_with("label") || key.ends_with("tooltip")
}

/// Skips blanks, comments, and the `#` lines of a preprocessor.
#[inline]
pub fn skip(cursor: &mut Cursor) -> Read {
    while cursor.accept("#")? {
        cursor.take_line();
    }
    Ok(())
}

impl<'a> Id<'a> {
    /// The identifier or keyword that is next, if one is.
    pub fn read(cursor: &mut Cursor<'a>) -> Read<Option<Self>> {
        skip(cursor)?;
        let start = cursor.at;
        let (raw, form) = match cursor.rest().as_bytes() {
            [b'"', ..] => (joined_strings(cursor)?, Form::Quoted),
            [b'<', ..] => (html(cursor)?.into(), Form::Html),
            [b'0'..=b'9', ..] | [b'.' | b'-', b'0'..=b'9', ..] | [b'-', b'.', b'0'..=b'9', ..] => {
                (numeral(cursor)?.into(), Form::Bare)
            }
            [first, ..] if is_letter(*first) => (name(cursor)?.into(), Form::Bare),
            _ => return Ok(None),
        };
        Ok(Some(Self { raw, form, span: cursor.since(start) }))
    }

    pub fn is(&self, keyword: &str) -> bool {
        self.form == Form::Bare && self.raw.eq_ignore_ascii_case(keyword)
    }

    pub fn text(&self) -> Cow<'_, str> {
        self.unescaped(None)
    }

    /// The text as Graphviz shows it on an element with this name.
    pub fn label(&self, name: &str) -> Cow<'_, str> {
        self.unescaped(Some(name))
    }

    fn unescaped(&self, label_of: Option<&str>) -> Cow<'_, str> {
        if self.form != Form::Quoted || !self.raw.contains(['\\', '&']) {
            return Cow::Borrowed(&self.raw);
        }
        let (mut text, mut rest) = (String::new(), &*self.raw);
        while let Some(at) = rest.find(['\\', '&']) {
            text.push_str(&rest[..at]);
            rest = &rest[at..];
            let (meaning, length): (Cow<str>, _) = match (rest.as_bytes(), label_of) {
                ([b'&', ..], _) => entity(rest).unwrap_or(("&".into(), 1)),
                ([_, b'"' | b'\\', ..], _) => (rest[1..2].into(), 2),
                ([_, b'\n', ..], _) => ("".into(), 2),
                ([_, b'n' | b'l' | b'r', ..], Some(_)) => ("\n".into(), 2),
                ([_, b'N', ..], Some(name)) => (name.into(), 2),
                _ => code_point(rest).unwrap_or(("\\".into(), 1)),
            };
            text.push_str(&meaning);
            rest = &rest[length..];
        }
        (text + rest).into()
    }
}

/// What the entity at the start of a text stands for, and its length.
fn entity(text: &str) -> Option<(Cow<'_, str>, usize)> {
    let length = text.bytes().take(LONGEST_ENTITY).position(|byte| byte == b';')? + 1;
    Some((quick_xml::escape::unescape(&text[..length]).ok()?, length))
}

/// The same for `\u{...}`, by which Portwright writes what Graphviz cannot hold.
fn code_point(text: &str) -> Option<(Cow<'_, str>, usize)> {
    let rest = text.strip_prefix("\\u{")?;
    let digits = &rest[..rest.bytes().take(7).position(|byte| byte == b'}')?];
    let character = char::from_u32(u32::from_str_radix(digits, 16).ok()?)?;
    Some((character.to_string().into(), digits.len() + "\\u{}".len()))
}

fn is_letter(byte: u8) -> bool {
    byte.is_ascii_alphabetic() || byte == b'_' || !byte.is_ascii()
}

fn name<'a>(cursor: &mut Cursor<'a>) -> Read<&'a str> {
    let start = cursor.at;
    let name = cursor.take_while(|byte| is_letter(byte) || byte.is_ascii_digit());
    // Graphviz would take these for letters, and read another graph than was meant.
    let is_typeset = |letter: char| letter.is_whitespace() || "“”„–—".contains(letter);
    match name.chars().find(|letter| is_typeset(*letter)) {
        None => Ok(name),
        Some(letter) => {
            let message =
                format!("this holds the typeset character `{letter}` (U+{:04X})", u32::from(letter));
            Err(advice(cursor.since(start), message, "write the plain one, or put the name in quotes"))
        }
    }
}

fn numeral<'a>(cursor: &mut Cursor<'a>) -> Read<&'a str> {
    let start = cursor.at;
    cursor.eat("-");
    cursor.take_while(|byte| byte.is_ascii_digit());
    if cursor.eat(".") {
        cursor.take_while(|byte| byte.is_ascii_digit());
    }
    // DOT has no exponents, but programs that write it forget that.
    if let [b'e' | b'E', b'-' | b'+', b'0'..=b'9', ..] | [b'e' | b'E', b'0'..=b'9', ..] =
        cursor.rest().as_bytes()
    {
        cursor.at += 2;
        cursor.take_while(|byte| byte.is_ascii_digit());
    }
    match cursor.take_while(|byte| is_letter(byte) || byte.is_ascii_digit() || byte == b'.') {
        "" => Ok(&cursor.text[start..cursor.at]),
        _ => Err(advice(cursor.since(start), "this is neither a number nor a name", "put it in quotes")),
    }
}

/// One string in quotes, or several with `+` between them.
fn joined_strings<'a>(cursor: &mut Cursor<'a>) -> Read<Cow<'a, str>> {
    let mut text = Cow::Borrowed(string(cursor)?);
    loop {
        let end = cursor.at;
        skip(cursor)?;
        if !cursor.eat("+") {
            cursor.at = end;
            return Ok(text);
        }
        skip(cursor)?;
        text.to_mut().push_str(string(cursor)?);
    }
}

fn string<'a>(cursor: &mut Cursor<'a>) -> Read<&'a str> {
    let start = cursor.at;
    cursor.expect("\"")?;
    loop {
        cursor.take_while(|byte| byte != b'"' && byte != b'\\');
        if cursor.eat("\"") {
            return Ok(&cursor.text[start + 1..cursor.at - 1]);
        }
        if !(cursor.eat("\\\"") || cursor.eat("\\\\") || cursor.eat("\\")) {
            return Err(fault(cursor.since(start), "this string is never closed"));
        }
    }
}

fn html<'a>(cursor: &mut Cursor<'a>) -> Read<&'a str> {
    let (start, mut depth) = (cursor.at, 0_usize);
    loop {
        cursor.take_while(|byte| byte != b'<' && byte != b'>');
        match cursor.peek() {
            Some(b'<') => depth += 1,
            Some(_) => depth -= 1,
            None => return Err(fault(cursor.since(start), "this `<` is never closed")),
        }
        cursor.at += 1;
        if depth == 0 {
            return Ok(&cursor.text[start + 1..cursor.at - 1]);
        }
    }
}
