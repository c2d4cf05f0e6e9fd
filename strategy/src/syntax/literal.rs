//! The values of numbers, strings and names in backticks, from text that is known to have their shape.

use std::borrow::Cow;

use portwright_graphs::{BigInt, Value};

use super::MAX_DIGITS;

/// The value of a number, or what is wrong with it.
pub(super) fn number(written: &str) -> Result<Value, String> {
    if let Ok(small) = written.parse() {
        return Ok(Value::Int(small));
    }
    let negative = written.starts_with('-');
    let digits = written.trim_start_matches(['-', ' ']);
    if digits.contains(['.', 'e', 'E']) {
        let float =
            digits.parse::<f64>().ok().and_then(|size| Value::float(if negative { -size } else { size }));
        return float.ok_or_else(|| "this number is too large for a float".to_owned());
    }
    if digits.len() > MAX_DIGITS {
        return Err(format!("this integer has more than {MAX_DIGITS} digits"));
    }
    let size = digits.parse::<BigInt>().map_err(|error| format!("this is not a number: {error}"))?;
    Ok(Value::integer(if negative { -size } else { size }))
}

/// The text between a pair of quotes or backticks, or what is wrong with it.
///
/// An escape with no meaning here, such as `\d`, stays as it is for regular expressions to read.
pub(super) fn unquote(written: &str) -> Result<Cow<'_, str>, String> {
    let quote = char::from(written.as_bytes()[0]);
    let mut rest = &written[1..written.len() - 1];
    if !rest.contains('\\') {
        return Ok(rest.into());
    }
    let mut text = String::with_capacity(rest.len());
    while let Some((plain, escape)) = rest.split_once('\\') {
        text.push_str(plain);
        let (meaning, length) = match escape.chars().next() {
            Some('n') => ('\n', 1),
            Some('r') => ('\r', 1),
            Some('t') => ('\t', 1),
            Some(itself) if itself == quote || itself == '\\' => (itself, 1),
            Some('u') if escape.starts_with("u{") => code_point(escape)
                .ok_or("`\\u{...}` needs the hexadecimal number of a Unicode character, as in `\\u{e9}`")?,
            _ => ('\\', 0),
        };
        text.push(meaning);
        rest = &escape[length..];
    }
    text.push_str(rest);
    Ok(text.into())
}

/// The character of the `u{...}` that `escape` starts with, and the length of that.
fn code_point(escape: &str) -> Option<(char, usize)> {
    let (digits, _) = escape.strip_prefix("u{")?.split_once('}')?;
    let code = u32::from_str_radix(digits, 16).ok().filter(|_| !digits.starts_with('+'))?;
    Some((char::from_u32(code)?, digits.len() + "u{}".len()))
}
