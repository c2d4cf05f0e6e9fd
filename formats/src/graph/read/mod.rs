//! Reading the graph files of other tools.
//!
//! Each reader fills a [`Network`], in which types and ports may be missing. [`typing`] supplies
//! those, and gives an ordinary model whose words still point into the file.

mod cursor;
mod dot;
mod gp2;
mod graphml;
mod guess;
mod json;
mod literal;
mod network;
mod options;
pub(super) mod scalar;
mod table;
mod typing;

use portwright_rules::{Diagnostic, Span};
use portwright_strategy::source::{FileId, Sources};
use portwright_strategy::syntax::{Model, NodeDecl};

use self::cursor::Cursor;
pub(super) use self::dot::{is_compass_point, is_keyword, is_label};
pub(crate) use self::guess::guess_format;
use self::network::Network;
pub use self::options::ReadOptions;
pub(super) use self::table::{TEXT_SUFFIX, direction_named, is_marked};
use crate::Format;

/// What was read, or the first fault. The error is boxed to keep the common case small.
type Read<T = ()> = Result<T, Box<Diagnostic>>;

/// The most brackets, elements or subgraphs that may be open at once.
const MOST_NESTED: usize = portwright_strategy::syntax::MAX_NESTING;

/// A graph file, and what it is read for.
pub(crate) struct Request<'a> {
    pub sources: &'a Sources,
    pub file: FileId,
    pub format: Format,
    pub node_table: Option<FileId>,
    pub options: &'a ReadOptions,
    /// The node types of the model that the graph is to run under.
    pub known_types: &'a [&'a NodeDecl],
}

impl Request<'_> {
    /// `graph main` and those of its types that are not known, and the warnings.
    pub fn read(&self) -> Read<(Model, Vec<Diagnostic>)> {
        let cursor = |file| Cursor::new(self.sources.file_text(file), self.sources.file_span(file));
        let text = cursor(self.file);
        if text.rest().trim_start().is_empty() {
            let name = self.sources.name(self.file);
            return Err(fault(Span::NONE, format!("cannot read {name}: it is empty")));
        }
        let node_table = self.node_table.map(cursor);
        let size = text.rest().len() + node_table.as_ref().map_or(0, |table| table.rest().len());
        let mut network = Network::new(size);
        match self.format {
            Format::Dot => dot::read(text, &mut network)?,
            Format::GraphMl => graphml::read(text, &mut network)?,
            Format::Gp2 => gp2::read(text, &mut network)?,
            Format::Json | Format::NodeLink | Format::Links => json::read(text, &mut network)?,
            format => table::read(text, node_table, format, self.options, &mut network)?,
        }
        network.check()?;
        let model = typing::settle(&mut network, self.known_types, self.options)?;
        Ok((model, network.into_warnings()))
    }
}

fn fault(span: Span, message: impl Into<String>) -> Box<Diagnostic> {
    Diagnostic::error(span, message).into()
}

/// A fault, with what to do about it.
fn advice(span: Span, message: impl Into<String>, help: impl Into<String>) -> Box<Diagnostic> {
    Diagnostic::error(span, message).with_help(help).into()
}

/// The start of a text from the file, in backticks, for a message.
fn cited(text: &str) -> String {
    let start = &text[..text.floor_char_boundary(60)];
    format!("`{start}{}`", if start.len() < text.len() { "..." } else { "" })
}
