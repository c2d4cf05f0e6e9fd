//! The formats, and the extensions that name them.

use std::fmt;
use std::path::{Path, PathBuf};

/// A file format.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// The language that people write.
    Pw,
    /// Rusty Object Notation, for models and traces.
    Ron,
    /// JSON, for other programs to read.
    Json,
    /// Graphviz's language, for drawing.
    Dot,
    /// A picture in Scalable Vector Graphics.
    Svg,
    /// A picture in pixels.
    Png,
    /// A LaTeX document that is one TikZ picture.
    Tex,
    /// A TikZ picture, to be put in a document.
    Tikz,
}

const EXTENSIONS: [(&str, Format); 9] = [
    ("pw", Format::Pw),
    ("ron", Format::Ron),
    ("json", Format::Json),
    ("dot", Format::Dot),
    ("gv", Format::Dot),
    ("svg", Format::Svg),
    ("png", Format::Png),
    ("tex", Format::Tex),
    ("tikz", Format::Tikz),
];

impl Format {
    /// Whether it holds a [drawing](crate::picture::Drawing).
    pub fn is_picture(self) -> bool {
        matches!(self, Self::Svg | Self::Png | Self::Tex | Self::Tikz)
    }

    /// Whether it holds a whole model, and not just a graph.
    pub fn holds_model(self) -> bool {
        matches!(self, Self::Pw | Self::Ron)
    }

    /// The format that a path's extension names, in any case.
    pub fn from_path(path: &Path) -> Result<Self, UnknownFormat> {
        let extension = path.extension().unwrap_or_default();
        let known = EXTENSIONS.iter().find(|(name, _)| extension.eq_ignore_ascii_case(name));
        known.map(|(_, format)| *format).ok_or_else(|| UnknownFormat(path.to_owned()))
    }
}

impl fmt::Display for Format {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Self::Pw => ".pw",
            Self::Ron => "RON",
            Self::Json => "JSON",
            Self::Dot => "DOT",
            Self::Svg => "SVG",
            Self::Png => "PNG",
            Self::Tex | Self::Tikz => "TikZ",
        })
    }
}

/// A path whose extension names no format.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error(
    "cannot tell the format of {} from its name; end it in one of .{}",
    .0.display(),
    EXTENSIONS.map(|(name, _)| name).join(", .")
)]
pub struct UnknownFormat(PathBuf);
