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
    /// JSON. A graph is written with its ports, and read in that form or as node-link data.
    Json,
    /// Node-link JSON, as NetworkX has it.
    NodeLink,
    /// The same with the edges under `links`, as D3 and older NetworkX have it.
    Links,
    /// Graphviz's language.
    Dot,
    /// GraphML.
    GraphMl,
    /// An edge list or node table with commas.
    Csv,
    /// An edge list or node table with tabs.
    Tsv,
    /// An edge list or node table with spaces.
    EdgeList,
    /// A host graph of GP 2, which is only read.
    Gp2,
    /// A picture in Scalable Vector Graphics.
    Svg,
    /// A picture in pixels.
    Png,
    /// A LaTeX document that is one TikZ picture.
    Tex,
    /// A TikZ picture, to be put in a document.
    Tikz,
}

/// A double extension comes before its last part.
const EXTENSIONS: [(&str, Format); 17] = [
    ("pw", Format::Pw),
    ("ron", Format::Ron),
    ("nodelink.json", Format::NodeLink),
    ("links.json", Format::Links),
    ("json", Format::Json),
    ("dot", Format::Dot),
    ("gv", Format::Dot),
    ("graphml", Format::GraphMl),
    ("csv", Format::Csv),
    ("tsv", Format::Tsv),
    ("edges", Format::EdgeList),
    ("edgelist", Format::EdgeList),
    ("host", Format::Gp2),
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

    /// Whether it lists edges, and leaves nodes to a table of their own.
    pub fn is_edge_list(self) -> bool {
        matches!(self, Self::Csv | Self::Tsv | Self::EdgeList)
    }

    /// The format that an option names: an extension, or the first part of a double one.
    pub fn named(name: &str) -> Option<Self> {
        let known = EXTENSIONS.iter().find(|(extension, _)| extension.split('.').next() == Some(name));
        known.map(|(_, format)| *format)
    }

    /// The format that a path's extension names, in any case.
    pub fn from_path(path: &Path) -> Result<Self, UnknownFormat> {
        let file = path.file_name().unwrap_or_default().to_string_lossy().to_ascii_lowercase();
        let ends_in = |extension| file.strip_suffix(extension).is_some_and(|stem| stem.ends_with('.'));
        let known = EXTENSIONS.iter().find(|(extension, _)| ends_in(extension));
        known.map(|(_, format)| *format).ok_or_else(|| UnknownFormat(path.to_owned()))
    }
}

impl fmt::Display for Format {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Self::Pw => ".pw",
            Self::Ron => "RON",
            Self::Json => "JSON",
            Self::NodeLink | Self::Links => "node-link JSON",
            Self::Dot => "DOT",
            Self::GraphMl => "GraphML",
            Self::Csv => "CSV",
            Self::Tsv => "TSV",
            Self::EdgeList => "an edge list",
            Self::Gp2 => "a GP 2 host graph",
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
    writable_extensions().join(", .")
)]
pub struct UnknownFormat(PathBuf);

/// Only a file to write needs a telling name, since one that is read is known by its text.
fn writable_extensions() -> Vec<&'static str> {
    let writable = EXTENSIONS.iter().filter(|(_, format)| crate::graph::check_writable(*format).is_ok());
    writable.map(|(extension, _)| *extension).collect()
}
