//! Writing one graph.
//!
//! The writers stream, and buffer what they write. Nodes come oldest first, and edges in the order
//! of their tails, so the bytes do not depend on how the graph is stored.

pub(crate) mod dot;
mod json;
mod listing;
mod pw;
mod ron;

use std::io::{self, BufWriter, Write};

use portwright_graphs::Graph;
use portwright_graphs::layout::Algorithm;

use self::listing::Listing;
pub(crate) use self::listing::{write_generated, write_literal};
use crate::Format;
use crate::picture::{Drawing, Theme};

/// Writes a whole file. In `.pw` and RON that is a model, of the node types and `graph main`.
pub fn write(out: &mut dyn Write, graph: &Graph, format: Format) -> io::Result<()> {
    let listing = Listing::new(graph);
    buffered(out, |out| match format {
        Format::Pw => pw::write_file(out, &listing),
        Format::Ron => ron::write_file(out, &listing),
        Format::Json => json::write_file(out, &listing),
        Format::Dot => dot::write_file(out, &listing),
        Format::Svg | Format::Png | Format::Tex | Format::Tikz => {
            Drawing::of_graph(graph, Algorithm::Auto, Theme::Light)
                .map_err(io::Error::other)?
                .write(out, format)
        }
    })
}

/// Writes the JSON object of one result, with no line end after it.
pub fn write_json(out: &mut dyn Write, graph: &Graph) -> io::Result<()> {
    buffered(out, |out| json::write_object(out, &Listing::new(graph)))
}

/// Writes `graph name { ... }` and a line end, for people to read: whatever has its default value is
/// left out, and edges follow on from each other where they can, so that a list reads in order.
pub fn write_declaration(out: &mut dyn Write, graph: &Graph, name: &str) -> io::Result<()> {
    let listing = Listing::new(graph);
    buffered(out, |out| pw::write_declaration(out, &listing, listing.edges_as_walks(), name))
}

/// A writer whose small writes are inlined.
pub(crate) type Buffer<'a> = BufWriter<&'a mut dyn Write>;

/// Passes all that `write` writes to `out`, without flushing that.
pub(crate) fn buffered(
    out: &mut dyn Write,
    write: impl FnOnce(&mut Buffer) -> io::Result<()>,
) -> io::Result<()> {
    let mut buffer = BufWriter::with_capacity(1 << 16, out);
    write(&mut buffer)?;
    buffer.into_inner()?;
    Ok(())
}

/// Writes each item, with `separator` between two.
#[inline]
pub(crate) fn separated<T>(
    out: &mut Buffer,
    separator: &str,
    items: impl IntoIterator<Item = T>,
    mut write: impl FnMut(&mut Buffer, T) -> io::Result<()>,
) -> io::Result<()> {
    for (index, item) in items.into_iter().enumerate() {
        if index > 0 {
            out.write_all(separator.as_bytes())?;
        }
        write(out, item)?;
    }
    Ok(())
}
