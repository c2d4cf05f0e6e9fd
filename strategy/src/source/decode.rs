//! Turns a file's bytes into text, whichever common encoding and line ends it has.

/// Why bytes are not text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum DecodeError {
    /// They hold what no text does.
    #[error("this is a binary file, not text")]
    Binary,
    /// They are UTF-32.
    #[error("this file is in UTF-32; save it as UTF-8")]
    Utf32,
    /// They start as one encoding, but do not keep to it.
    #[error("this file is {encoding} text, but it is damaged or cut short on line {line}")]
    Damaged {
        /// The encoding's name.
        encoding: &'static str,
        /// The line of the first fault, from 1.
        line: usize,
    },
}

/// The number of bytes at the start of a file from which its kind is guessed.
const SAMPLE: usize = 4096;

/// What Windows-1252 has at 0x80 to 0x9F, where Latin-1 has only control characters.
const WINDOWS_1252: [char; 32] = [
    '€', '\u{81}', '‚', 'ƒ', '„', '…', '†', '‡', 'ˆ', '‰', 'Š', '‹', 'Œ', '\u{8d}', 'Ž', '\u{8f}', '\u{90}',
    '‘', '’', '“', '”', '•', '–', '—', '˜', '™', 'š', '›', 'œ', '\u{9d}', 'ž', 'Ÿ',
];

/// Reads UTF-8, UTF-16 or, failing those, Windows-1252, which includes Latin-1. The text has no
/// byte-order mark, and its lines end in a line feed.
pub fn decode(bytes: impl Into<Vec<u8>>) -> Result<String, DecodeError> {
    let bytes = bytes.into();
    let text = match bytes.as_slice() {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => return Err(DecodeError::Utf32),
        [0xff, 0xfe, rest @ ..] => utf16(rest, u16::from_le_bytes)?,
        [0xfe, 0xff, rest @ ..] => utf16(rest, u16::from_be_bytes)?,
        [0xef, 0xbb, 0xbf, rest @ ..] => {
            str::from_utf8(rest).map_err(|error| damaged_utf8(rest, error))?.to_owned()
        }
        all if let Some(unit) = unmarked_utf16(all) => utf16(all, unit).map_err(|_| DecodeError::Binary)?,
        _ => match String::from_utf8(bytes) {
            Ok(text) => text,
            Err(error) => single_byte(error.as_bytes(), error.utf8_error())?,
        },
    };
    if is_binary(&text) {
        return Err(DecodeError::Binary);
    }
    Ok(if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text })
}

/// How to read a unit of UTF-16, if zeros show where the high bytes of ASCII characters are.
fn unmarked_utf16(bytes: &[u8]) -> Option<fn([u8; 2]) -> u16> {
    let (units, _) = bytes[..bytes.len().min(SAMPLE)].as_chunks::<2>();
    let zeros = |half: usize| units.iter().filter(|unit| unit[half] == 0).count();
    // One stray zero in a UTF-8 file must not turn it into UTF-16.
    let is_high = |half: usize| zeros(half) * 10 > units.len() && zeros(half) > 2 * zeros(1 - half);
    match (is_high(0), is_high(1)) {
        (true, _) => Some(u16::from_be_bytes),
        (_, true) => Some(u16::from_le_bytes),
        _ => None,
    }
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, DecodeError> {
    let (units, odd_byte) = bytes.as_chunks::<2>();
    let mut text = String::with_capacity(units.len());
    for character in char::decode_utf16(units.iter().copied().map(unit)) {
        text.push(character.map_err(|_| damaged("UTF-16", text.as_bytes()))?);
    }
    if odd_byte.is_empty() { Ok(text) } else { Err(damaged("UTF-16", text.as_bytes())) }
}

/// Reads bytes that are not valid UTF-8, unless they are mostly that: then this would garble the rest.
fn single_byte(bytes: &[u8], error: std::str::Utf8Error) -> Result<String, DecodeError> {
    let character = |byte: &u8| match byte {
        0x80..=0x9f => WINDOWS_1252[usize::from(byte - 0x80)],
        _ => char::from(*byte),
    };
    let text: String = bytes.iter().map(character).collect();
    let (mut sound, mut broken) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        sound += chunk.valid().chars().filter(|character| !character.is_ascii()).count();
        broken += usize::from(!chunk.invalid().is_empty());
    }
    if sound >= broken && !is_binary(&text) { Err(damaged_utf8(bytes, error)) } else { Ok(text) }
}

fn damaged_utf8(bytes: &[u8], error: std::str::Utf8Error) -> DecodeError {
    damaged("UTF-8", &bytes[..error.valid_up_to()])
}

fn damaged(encoding: &'static str, before: &[u8]) -> DecodeError {
    DecodeError::Damaged { encoding, line: before.iter().filter(|byte| **byte == b'\n').count() + 1 }
}

fn is_binary(text: &str) -> bool {
    let sample = &text[..text.floor_char_boundary(SAMPLE)];
    let controls =
        sample.chars().filter(|character| character.is_control() && !character.is_whitespace()).count();
    text.contains('\0') || controls > 2 + sample.len() / 20
}
