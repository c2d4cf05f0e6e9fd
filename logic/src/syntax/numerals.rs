//! Numbers as text, read and written.

use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::characters::continues_name;
use super::quotes;
use crate::term::Number;

/// The number that the whole text spells, with an optional sign.
pub fn read_number(text: &str) -> Option<Number> {
    let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
    if !unsigned.starts_with(|c: char| c.is_ascii_digit()) {
        return None;
    }
    match numeral(unsigned) {
        (Ok(number), length) if length == unsigned.len() => {
            Some(if text.starts_with('-') { number.negated() } else { number })
        }
        _ => None,
    }
}

/// A number as `write/1` prints it. A float gets the fewest digits that read back as itself.
pub fn write_number(number: &Number) -> String {
    match number {
        Number::Int(small) => small.to_string(),
        Number::Big(big) => big.to_string(),
        Number::Ratio(ratio) => format!("{}r{}", ratio.numerator(), ratio.denominator()),
        Number::Float(float) if float.is_nan() => "1.5NaN".to_owned(),
        Number::Float(float) if float.is_infinite() => format!("{:.1}Inf", float.signum()),
        Number::Float(float) => write_float(*float),
    }
}

fn write_float(float: f64) -> String {
    let shortest = format!("{float:e}");
    let (digits, exponent) = shortest.split_once('e').expect("a finite float has an exponent");
    let places = digits.split_once('.').map_or(0, |(_, fraction)| fraction.len());
    let exponent: isize = exponent.parse().expect("an exponent is an integer");
    // Of two shortest spellings that are equally near, SWI-Prolog writes the even one, as a set precision does.
    let even = |text: String| Some(text).filter(|text| text.parse() == Ok(float));
    match usize::try_from(places as isize - exponent) {
        Ok(places @ 1..) if exponent >= -4 => {
            even(format!("{float:.places$}")).unwrap_or_else(|| float.to_string())
        }
        _ if (0..15).contains(&exponent) => format!("{float:.1}"),
        _ => {
            let text = even(format!("{float:.places$e}")).unwrap_or(shortest);
            let (point, sign) = (if places == 0 { ".0" } else { "" }, if exponent < 0 { "" } else { "+" });
            text.replace('e', &format!("{point}e{sign}"))
        }
    }
}

/// Reads the numeral that `text` begins with, and gives its length in bytes. The first byte is a digit.
pub(super) fn numeral(text: &str) -> (Result<Number, String>, usize) {
    if let Some(rest) = text.strip_prefix("0'") {
        let (code, length) = character_code(rest);
        return (code.map(|c| Number::Int(u32::from(c).into())), length + 2);
    }
    let (whole, rest) = text.split_at(digits(text, 10));
    let radix = match (whole, rest.bytes().next()) {
        ("0", Some(b'x')) => Some(16),
        ("0", Some(b'o')) => Some(8),
        ("0", Some(b'b')) => Some(2),
        (_, Some(b'\'')) => whole.parse().ok().filter(|radix| (2..=36).contains(radix)),
        _ => None,
    };
    if let Some(radix) = radix
        && let length @ 1.. = digits(&rest[1..], radix)
    {
        return (Ok(integer(&rest[1..=length], radix)), whole.len() + 1 + length);
    }
    if let Some(below) = rest.strip_prefix('r')
        && let length @ 1.. = digits(below, 10)
        && !below[length..].starts_with(continues_name)
    {
        return (fraction(whole, &below[..length]), whole.len() + 1 + length);
    }
    float(text, whole).unwrap_or_else(|| (Ok(integer(whole, 10)), whole.len()))
}

fn character_code(text: &str) -> (Result<char, String>, usize) {
    let missing = || "`0'` is not followed by a character".to_owned();
    match text.chars().next() {
        None => (Err(missing()), 0),
        Some('\\') => match quotes::escape(&text[1..]) {
            Ok((character, length)) => (character.ok_or_else(missing), length + 1),
            Err(message) => (Err(message), 1),
        },
        Some('\'') if text.starts_with("''") => (Ok('\''), 2),
        Some(character) => (Ok(character), character.len_utf8()),
    }
}

/// The length of the digits at the start, in groups that are joined by `_`, or by a space if three long.
fn digits(text: &str, radix: u32) -> usize {
    let run = |text: &str| text.bytes().take_while(|byte| char::from(*byte).is_digit(radix)).count();
    let mut end = run(text);
    while end > 0 {
        let group = match text.as_bytes().get(end) {
            Some(b'_') => text[end + 1..].trim_start(),
            Some(b' ') if radix == 10 && run(&text[end + 1..]) == 3 => &text[end + 1..],
            _ => break,
        };
        match run(group) {
            0 => break,
            length => end = text.len() - group.len() + length,
        }
    }
    end
}

fn natural(digits: &str, radix: u32) -> UBig {
    let digits: String = digits.chars().filter(char::is_ascii_alphanumeric).collect();
    UBig::from_str_radix(&digits, radix).expect("only digits of the radix are left")
}

fn integer(digits: &str, radix: u32) -> Number {
    i64::from_str_radix(digits, radix)
        .map_or_else(|_| Number::integer(natural(digits, radix).into()), Number::Int)
}

fn fraction(above: &str, below: &str) -> Result<Number, String> {
    let below = natural(below, 10);
    if below.is_zero() {
        return Err("this fraction's denominator is zero".to_owned());
    }
    Ok(Number::rational(RBig::from_parts(IBig::from(natural(above, 10)), below)))
}

fn float(text: &str, whole: &str) -> Option<(Result<Number, String>, usize)> {
    let run = |from: usize| text[from..].bytes().take_while(u8::is_ascii_digit).count();
    let mut end = whole.len();
    if text[end..].starts_with('.') && run(end + 1) > 0 {
        end += 1 + run(end + 1);
        for (spelling, value) in [("1.0Inf", f64::INFINITY), ("1.5NaN", f64::NAN)] {
            if text.starts_with(spelling) {
                return Some((Ok(Number::Float(value)), spelling.len()));
            }
        }
    }
    if text[end..].starts_with(['e', 'E']) {
        let exponent = end + 1 + usize::from(text[end + 1..].starts_with(['+', '-']));
        if run(exponent) > 0 {
            end = exponent + run(exponent);
        }
    }
    if end == whole.len() {
        return None;
    }
    let value = text[..end].parse::<f64>().ok()?;
    let finite = value.is_finite().then_some(Number::Float(value));
    Some((finite.ok_or_else(|| "this number is too large for a float".to_owned()), end))
}
