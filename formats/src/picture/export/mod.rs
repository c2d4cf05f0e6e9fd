//! Writing a drawing to a file.

mod png;
mod svg;
mod tex_text;
mod tikz;

use std::io::{self, ErrorKind, Write};

use super::Drawing;
use crate::Format;
use crate::graph::buffered;

/// A picture has more in it than is drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("a picture can show at most {} nodes and edges", Self::MOST_ELEMENTS)]
pub struct TooLarge;

impl TooLarge {
    const MOST_ELEMENTS: usize = 400_000;

    /// Refuses a picture of so many nodes and edges, before any time goes into its layout.
    pub fn check(elements: usize) -> Result<(), Self> {
        if elements <= Self::MOST_ELEMENTS { Ok(()) } else { Err(Self) }
    }
}

impl Drawing {
    /// Writes it in a [picture format](Format::is_picture). Any other is refused, with nothing written.
    pub fn write(&self, out: &mut dyn Write, format: Format) -> io::Result<()> {
        buffered(out, |out| match format {
            Format::Svg => svg::write(out, self, svg::FAMILIES),
            Format::Png => png::write(out, self),
            Format::Tex => tikz::write_document(out, self),
            Format::Tikz => tikz::write_picture(out, self),
            _ => {
                let refusal =
                    format!("{format} cannot hold a picture; end the name in .svg, .png, .tex or .tikz");
                Err(io::Error::new(ErrorKind::InvalidInput, refusal))
            }
        })
    }
}

/// A length rounded for writing, and never negative zero.
fn number(value: f64) -> f64 {
    (value * 100.0).round() / 100.0 + 0.0
}
