//! The values that bare text stands for.

use portwright_graphs::{BigInt, Value};
use portwright_strategy::syntax::MAX_DIGITS;

/// What spreadsheets and statistics packages write for a number that is missing or not finite.
const NO_NUMBER: [&str; 12] =
    ["na", "n/a", "nan", "null", "none", "inf", "-inf", "infinity", "-infinity", "-", "?", "."];

/// What a cell of a table seems to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Look {
    Number,
    Boolean,
    /// Digits with a zero in front, as in a postcode.
    Code,
    /// A number but for its one comma, such as `1,5`.
    DecimalComma,
    /// A number in some local or typeset form, such as `1 234,5` or `(12)`.
    Dressed,
    /// A mark for a missing number, such as `NA`.
    Missing,
    Word,
}

impl Look {
    pub fn of(cell: &str) -> Self {
        let cell = cell.trim();
        if number(cell).is_some() {
            Self::Number
        } else if boolean(cell).is_some() {
            Self::Boolean
        } else if !cell.is_empty() && cell.bytes().all(|byte| byte.is_ascii_digit()) {
            Self::Code
        } else if with_decimal_comma(cell).is_some() {
            Self::DecimalComma
        } else if is_dressed_number(cell) {
            Self::Dressed
        } else if is_no_number(cell) {
            Self::Missing
        } else {
            Self::Word
        }
    }
}

/// A decimal integer of any size.
pub fn integer(text: &str) -> Option<Value> {
    text.parse().ok().map(Value::Int).or_else(|| {
        let digits = text.strip_prefix(['-', '+']).unwrap_or(text);
        let is_integer = digits.len() <= MAX_DIGITS && digits.bytes().all(|byte| byte.is_ascii_digit());
        is_integer.then(|| text.parse::<BigInt>().ok().map(Value::integer))?
    })
}

/// An integer or a finite float. A zero in front, as in `007`, makes it no number.
pub fn number(text: &str) -> Option<Value> {
    match text.strip_prefix(['-', '+']).unwrap_or(text).as_bytes() {
        [b'0', b'0'..=b'9', ..] => None,
        digits @ [_, ..] if digits.iter().all(u8::is_ascii_digit) => integer(text),
        [b'0'..=b'9' | b'.', ..] => text.parse().ok().and_then(Value::float),
        _ => None,
    }
}

pub fn with_decimal_comma(text: &str) -> Option<Value> {
    let (whole, fraction) =
        text.split_once(',').filter(|(whole, rest)| !whole.is_empty() && !rest.is_empty())?;
    number(&format!("{whole}.{fraction}"))
}

/// `true` or `false`, in any case.
pub fn boolean(text: &str) -> Option<bool> {
    [false, true].into_iter().find(|flag| text.eq_ignore_ascii_case(if *flag { "true" } else { "false" }))
}

/// The number or boolean that a text spells.
pub fn spelled(text: &str) -> Option<Value> {
    number(text).or_else(|| boolean(text).map(Value::Bool))
}

pub fn is_no_number(text: &str) -> bool {
    let is_sheet_error = text.starts_with('#') && (text.ends_with(['!', '?']) || text == "#N/A");
    is_sheet_error || NO_NUMBER.iter().any(|mark| text.eq_ignore_ascii_case(mark))
}

/// Whether a point or comma in a number could as well stand between thousands, as in `1,200`.
pub fn may_be_grouped(text: &str) -> bool {
    let parts = text.trim_start_matches(['-', '+']).split_once([',', '.']);
    parts.is_some_and(|(first, last)| {
        let is_group = last.len() == 3 && last.bytes().all(|byte| byte.is_ascii_digit());
        is_group && (1..=3).contains(&first.len()) && !first.starts_with('0')
    })
}

fn is_dressed_number(text: &str) -> bool {
    let bare = text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
    let bare = bare.or_else(|| text.strip_suffix('-')).or_else(|| text.strip_prefix(['−', '–', '－']));
    let is_signed_oddly = bare.is_some();
    let bare = bare.unwrap_or_else(|| text.trim_start_matches('-'));
    let is_wide = |letter: char| ('０'..='９').contains(&letter);
    let is_mark = |letter: char| ".,'’ \u{a0}\u{202f}．".contains(letter);
    let groups: Vec<_> = bare.split(is_mark).collect();
    let is_digits =
        |group: &&str| !group.is_empty() && group.chars().all(|c| c.is_ascii_digit() || is_wide(c));
    let is_grouped = match &groups[..] {
        [first, second] => first.len() <= 3 && second.len() == 3,
        // With only points between them, these would more likely be an address or a version.
        [first, middle @ .., last] => {
            let ends_well = last.len() == 3 || !bare.chars().filter(|c| is_mark(*c)).all(|mark| mark == '.');
            first.len() <= 3 && middle.iter().all(|group| group.len() == 3) && ends_well
        }
        _ => false,
    };
    groups.iter().all(is_digits) && (is_signed_oddly || is_grouped || bare.contains(is_wide))
}
