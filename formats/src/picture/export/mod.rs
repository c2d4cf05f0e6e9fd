//! Writing a drawing to a file.

mod svg;

use std::io::{self, Write};

use super::Drawing;
use crate::graph::buffered;

impl Drawing {
    /// Writes it as SVG.
    pub fn write_svg(&self, out: &mut dyn Write) -> io::Result<()> {
        buffered(out, |out| svg::write(out, self, svg::FAMILIES))
    }
}

/// A length rounded for writing, and never negative zero.
fn number(value: f64) -> f64 {
    (value * 100.0).round() / 100.0 + 0.0
}
