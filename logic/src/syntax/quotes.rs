//! Quoted text and its escapes, read and written.

use std::fmt::Write;

use super::characters::{continues_name, is_solo, is_symbol, is_visible, starts_atom};

const CONTROLS: [(char, char); 7] =
    [('a', '\x07'), ('b', '\x08'), ('t', '\t'), ('n', '\n'), ('v', '\x0B'), ('f', '\x0C'), ('r', '\r')];

/// An atom as `writeq/1` prints it: in quotes only if it needs them.
pub fn quote_atom(name: &str) -> String {
    if needs_quotes(name) { quote(name, '\'') } else { name.to_owned() }
}

pub(super) fn needs_quotes(name: &str) -> bool {
    let Some(first) = name.chars().next() else { return true };
    if starts_atom(first) {
        !name.chars().all(continues_name)
    } else if is_symbol(first) {
        name == "." || name.starts_with("/*") || !name.chars().all(is_symbol)
    } else {
        !(matches!(name, "[]" | "{}") || is_solo(first) && name.len() == first.len_utf8())
    }
}

pub(super) fn quote(text: &str, mark: char) -> String {
    let mut quoted = String::with_capacity(text.len() + 2);
    quoted.push(mark);
    for c in text.chars() {
        if c == mark || c == '\\' {
            quoted.extend(['\\', c]);
        } else if c == ' ' || is_visible(c) {
            quoted.push(c);
        } else if let Some((letter, _)) = CONTROLS.iter().find(|(_, control)| *control == c) {
            quoted.extend(['\\', *letter]);
        } else {
            let _ = write!(quoted, "\\x{:X}\\", u32::from(c));
        }
    }
    quoted.push(mark);
    quoted
}

/// Reads the escape that follows a backslash: its character, if it stands for one, and its length in bytes.
pub(super) fn escape(text: &str) -> Result<(Option<char>, usize), String> {
    let first = text.chars().next().ok_or("a backslash ends the text")?;
    let digits = |from: usize, radix| text[from..].chars().take_while(|c| c.is_digit(radix)).count();
    let coded = |digits: &str, radix| {
        let character = u32::from_str_radix(digits, radix).ok().and_then(char::from_u32);
        character.ok_or_else(|| format!("the escape `\\{first}` is not followed by the code of a character"))
    };
    match first {
        '\\' | '\'' | '"' | '`' => Ok((Some(first), 1)),
        'e' => Ok((Some('\x1B'), 1)),
        's' => Ok((Some(' '), 1)),
        'c' => Ok((None, text.len() - text[1..].trim_start().len())),
        '\n' | '\r' => {
            let line = text.strip_prefix("\r\n").unwrap_or(&text[1..]);
            Ok((None, text.len() - line.trim_start_matches([' ', '\t']).len()))
        }
        'x' | '0'..='7' => {
            let (from, radix) = if first == 'x' { (1, 16) } else { (0, 8) };
            let end = from + digits(from, radix);
            Ok((Some(coded(&text[from..end], radix)?), end + usize::from(text[end..].starts_with('\\'))))
        }
        'u' | 'U' => {
            let count = if first == 'u' { 4 } else { 8 };
            if digits(1, 16) < count {
                return Err(format!("the escape `\\{first}` needs {count} hexadecimal digits"));
            }
            Ok((Some(coded(&text[1..=count], 16)?), count + 1))
        }
        _ => match CONTROLS.iter().find(|(letter, _)| *letter == first) {
            Some((_, control)) => Ok((Some(*control), 1)),
            None => Err(format!(
                "unknown escape `\\{}`; a backslash itself is written `\\\\`",
                first.escape_debug()
            )),
        },
    }
}
