//! Values as JSON and Python write them.
//!
//! A JSON library would not do: Python writes `NaN` and integers of any size, NetworkX puts Python's own
//! notation in edge lists, and every name needs its place in the file.

use std::borrow::Cow;

use portwright_graphs::Value;
use portwright_rules::Span;
use portwright_strategy::syntax::Word;

use super::network::{Attrs, Network};
use super::{Cursor, MOST_NESTED, Read, fault, scalar};

pub enum Literal<'a> {
    Null,
    NotFinite,
    /// A number or a boolean.
    Plain(Value),
    Text(Cow<'a, str>),
    /// A list or an object, as it is written.
    Nested(&'a str),
}

pub fn value<'a>(cursor: &mut Cursor<'a>) -> Read<Literal<'a>> {
    value_within(cursor, 0)
}

fn value_within<'a>(cursor: &mut Cursor<'a>, depth: usize) -> Read<Literal<'a>> {
    cursor.skip_comments()?;
    let start = cursor.at;
    if depth > MOST_NESTED {
        return Err(fault(cursor.since(start), format!("values are nested more than {MOST_NESTED} deep")));
    }
    let skip = |cursor: &mut Cursor| value_within(cursor, depth + 1).map(drop);
    match cursor.peek() {
        Some(b'"' | b'\'') => return string(cursor).map(Literal::Text),
        Some(b'[') => elements(cursor, skip)?,
        Some(b'(') => sequence(cursor, ["(", ")"], skip)?,
        Some(b'{') => members(cursor, |cursor, _, _| skip(cursor))?,
        _ => return word(cursor, depth),
    }
    Ok(Literal::Nested(&cursor.text[start..cursor.at]))
}

fn word<'a>(cursor: &mut Cursor<'a>, depth: usize) -> Read<Literal<'a>> {
    let start = cursor.at;
    Ok(match cursor.take_while(|byte| byte.is_ascii_alphanumeric() || b"+-._".contains(&byte)) {
        "null" | "None" => Literal::Null,
        "NaN" | "Infinity" | "-Infinity" | "nan" | "inf" | "-inf" => Literal::NotFinite,
        word if let Some(value) = scalar::spelled(word) => Literal::Plain(value),
        // NumPy shows its numbers as `np.float64(0.5)`.
        word if word.starts_with("np.") && cursor.eat("(") => {
            let inner = value_within(cursor, depth + 1)?;
            cursor.expect(")")?;
            inner
        }
        _ => {
            cursor.at = start;
            return Err(cursor.expected("a value"));
        }
    })
}

fn string<'a>(cursor: &mut Cursor<'a>) -> Read<Cow<'a, str>> {
    let start = cursor.at;
    let Some(quote @ (b'"' | b'\'')) = cursor.peek() else { return Err(cursor.expected("a name in quotes")) };
    cursor.at += 1;
    let is_plain = |byte| byte != quote && byte != b'\\' && byte != b'\n';
    let mut text = Cow::Borrowed(cursor.take_while(is_plain));
    while cursor.peek() == Some(b'\\') {
        let backslash = cursor.at;
        let unknown = |cursor: &Cursor| fault(cursor.since(backslash), "this escape stands for no character");
        let character = escape(cursor).ok_or_else(|| unknown(cursor))?;
        text.to_mut().push(character);
        text.to_mut().push_str(cursor.take_while(is_plain));
    }
    if cursor.peek() != Some(quote) {
        return Err(fault(cursor.since(start), "this string is not closed on its line"));
    }
    cursor.at += 1;
    Ok(text)
}

fn escape(cursor: &mut Cursor) -> Option<char> {
    let code = |cursor: &mut Cursor, length: usize| {
        let digits = cursor.rest().get(..length).filter(|digits| !digits.starts_with('+'))?;
        cursor.at += length;
        u32::from_str_radix(digits, 16).ok()
    };
    cursor.at += 1;
    let letter = cursor.peek().filter(u8::is_ascii)?;
    cursor.at += 1;
    char::from_u32(match letter {
        b'"' | b'\'' | b'\\' | b'/' => letter.into(),
        b'b' => 0x08,
        b't' => 0x09,
        b'n' => 0x0a,
        b'f' => 0x0c,
        b'r' => 0x0d,
        b'x' => code(cursor, 2)?,
        b'U' => code(cursor, 8)?,
        b'u' => match code(cursor, 4)? {
            high @ 0xd800..0xdc00 if cursor.eat("\\u") => {
                return char::decode_utf16([high as u16, code(cursor, 4)? as u16]).next()?.ok();
            }
            whole => whole,
        },
        _ => return None,
    })
}

fn sequence<'a>(
    cursor: &mut Cursor<'a>,
    [opening, closing]: [&str; 2],
    mut item: impl FnMut(&mut Cursor<'a>) -> Read,
) -> Read {
    cursor.expect(opening)?;
    while !cursor.accept(closing)? {
        item(cursor)?;
        if !cursor.accept(",")? && !cursor.rest().starts_with(closing) {
            return Err(cursor.expected(&format!("`,` or `{closing}`")));
        }
    }
    Ok(())
}

/// Has `element` read each value of a list.
pub fn elements<'a>(cursor: &mut Cursor<'a>, element: impl FnMut(&mut Cursor<'a>) -> Read) -> Read {
    sequence(cursor, ["[", "]"], element)
}

/// Has `member` read each value of an object, given its name and the place of that.
pub fn members<'a>(
    cursor: &mut Cursor<'a>,
    mut member: impl FnMut(&mut Cursor<'a>, &str, Span) -> Read,
) -> Read {
    sequence(cursor, ["{", "}"], |cursor| {
        let start = cursor.at;
        let (name, span) = (string(cursor)?, cursor.since(start));
        cursor.expect(":")?;
        cursor.skip_comments()?;
        member(cursor, &name, span)
    })
}

/// Reads a value as the attribute `key`.
pub fn attr(cursor: &mut Cursor, network: &mut Network, key: Word, attrs: &mut Attrs) -> Read {
    let start = cursor.at;
    match value(cursor)? {
        Literal::Null => {}
        Literal::NotFinite => network.leave_out(key, cursor.since(start)),
        Literal::Plain(value) => attrs.push((key, value)),
        Literal::Text(text) => attrs.push((key, Value::text(text))),
        Literal::Nested(text) => {
            network.warn_of(key, cursor.since(start), "holds lists or objects, which are kept as text");
            attrs.push((key, Value::text(text)));
        }
    }
    Ok(())
}

/// Reads an object of attributes.
pub fn attrs(cursor: &mut Cursor, network: &mut Network) -> Read<Attrs> {
    let mut attrs = Attrs::new();
    members(cursor, |cursor, name, span| {
        let key = network.word(name, span);
        attr(cursor, network, key, &mut attrs)
    })?;
    Ok(attrs)
}

/// Reads an object that gives the attributes of each port of a node.
pub fn ports(cursor: &mut Cursor, network: &mut Network) -> Read<Vec<(Word, Attrs)>> {
    let mut ports = Vec::new();
    members(cursor, |cursor, name, span| {
        ports.push((network.word(name, span), attrs(cursor, network)?));
        Ok(())
    })?;
    Ok(ports)
}
