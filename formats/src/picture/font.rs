//! The one typeface that pictures are measured in, and the fitting of users' text.

use std::fmt::{self, Display, Write};
use std::sync::LazyLock;

use kurbo::Size;
use skrifa::instance::{LocationRef, Size as FontSize};
use skrifa::{FontRef, MetadataProvider};

/// The height of a line, as a multiple of the size of its text.
pub(super) const LEADING: f64 = 1.2;

/// From the middle of a line down to its baseline, as a multiple of the size of its text.
pub(super) const BASELINE: f64 = 0.35;

/// The TrueType file of DejaVu Sans Condensed, which is about as wide as Helvetica.
pub fn font_file(bold: bool) -> &'static [u8] {
    if bold { dejavu::sans_condensed::bold() } else { dejavu::sans_condensed::regular() }
}

/// The advance of a character in ems, if the typeface has it.
pub(super) fn advance(character: char, bold: bool) -> Option<f64> {
    let font = FontRef::new(font_file(bold)).ok()?;
    let glyph = font.charmap().map(character)?;
    font.glyph_metrics(FontSize::new(1000.0), LocationRef::default())
        .advance_width(glyph)
        .map(|width| f64::from(width) / 1000.0)
}

static ASCII_ADVANCES: LazyLock<[[f64; 128]; 2]> = LazyLock::new(|| {
    [false, true].map(|bold| std::array::from_fn(|code| advance(char::from(code as u8), bold).unwrap_or(1.0)))
});

/// The room that one line takes.
pub(super) fn measure(text: &str, size: f64, bold: bool) -> Size {
    let ascii = &ASCII_ADVANCES[usize::from(bold)];
    let width = |character: char| {
        ascii.get(character as usize).copied().or_else(|| advance(character, bold)).unwrap_or(1.0)
    };
    Size::new(text.chars().map(width).sum::<f64>() * size, size * LEADING)
}

/// The room that several lines take.
pub(super) fn measure_lines(lines: &[String], size: f64) -> Size {
    let width = lines.iter().map(|line| measure(line, size, false).width).fold(0.0, f64::max);
    Size::new(width, lines.len() as f64 * size * LEADING)
}

/// Anything as one printable line, cut short with an ellipsis after `limit` characters.
pub(super) fn clip(shown: impl Display, limit: usize) -> String {
    struct Line {
        text: String,
        room: usize,
    }
    impl Write for Line {
        fn write_str(&mut self, text: &str) -> fmt::Result {
            for character in text.chars() {
                self.room = self.room.checked_sub(1).ok_or(fmt::Error)?;
                if character.is_control() || matches!(character, '\u{fffe}' | '\u{ffff}') {
                    self.text.extend(character.escape_default());
                } else {
                    self.text.push(character);
                }
            }
            Ok(())
        }
    }
    let mut line = Line { text: String::new(), room: limit };
    if write!(line, "{shown}").is_err() {
        line.text.push('…');
    }
    line.text
}

/// Breaks a text at spaces into lines of about `width` characters.
pub(super) fn wrap(text: &str, width: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split(' ').filter(|word| !word.is_empty()) {
        match lines.last_mut() {
            Some(line) if line.chars().count() + word.chars().count() < width => line.extend([" ", word]),
            _ => lines.push(word.to_owned()),
        }
    }
    lines
}
