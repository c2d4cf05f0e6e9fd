//! Writing one graph, and reading those of other tools.
//!
//! The writers stream, and buffer what they write. Nodes come oldest first, and edges in the order
//! of their tails, so the bytes do not depend on how the graph is stored.

pub(crate) mod dot;
mod dot_network;
mod extras;
mod flat;
pub(crate) mod graphml;
mod json;
mod listing;
mod node_link;
mod pw;
pub(crate) mod read;
mod ron;
mod table;

use std::io::{self, BufWriter, Write};

use portwright_graphs::Graph;
use portwright_graphs::layout::Algorithm;

use self::flat::{Fit, Flat};
use self::listing::Listing;
pub(crate) use self::listing::{write_generated, write_literal};
use crate::Format;
use crate::picture::{Drawing, Theme};

/// Writes a whole file. In `.pw` and RON that is a model, of the node types and `graph main`.
pub fn write(out: &mut dyn Write, graph: &Graph, format: Format) -> io::Result<()> {
    let listing = Listing::new(graph);
    let flat = || Flat::new(&listing);
    buffered(out, |out| match format {
        Format::Pw => pw::write_file(out, &listing),
        Format::Ron => ron::write_file(out, &listing),
        Format::Json => json::write_file(out, &listing),
        Format::NodeLink => node_link::write_file(out, &flat(), "edges"),
        Format::Links => node_link::write_file(out, &flat(), "links"),
        Format::Dot => dot::write_file(out, &flat()),
        Format::GraphMl => graphml::write_file(out, &flat()),
        Format::Csv => table::write_edges(out, &flat(), ","),
        Format::Tsv => table::write_edges(out, &flat(), "\t"),
        Format::EdgeList => table::write_networkx_edges(out, &flat()),
        Format::Gp2 => check_writable(format),
        Format::Svg | Format::Png | Format::Tex | Format::Tikz => {
            Drawing::of_graph(graph, Algorithm::Auto, Theme::Light)
                .map_err(io::Error::other)?
                .write(out, format)
        }
    })
}

/// Refuses a format that is only read.
pub fn check_writable(format: Format) -> io::Result<()> {
    match format {
        Format::Gp2 => Err(io::Error::other("Portwright reads GP 2 host graphs, but does not write them")),
        _ => Ok(()),
    }
}

/// Writes the table of nodes that goes with an edge list, with tabs for TSV and otherwise with commas.
pub fn write_node_table(out: &mut dyn Write, graph: &Graph, format: Format) -> io::Result<()> {
    let (listing, separator) = (Listing::new(graph), if format == Format::Tsv { "\t" } else { "," });
    buffered(out, |out| table::write_nodes(out, &Flat::new(&listing), separator))
}

/// Whether an edge list without its node table would lose part of a graph.
pub fn needs_node_table(graph: &Graph) -> bool {
    let listing = Listing::new(graph);
    let flat = Flat::new(&listing);
    let is_lost =
        |node| graph.ends_of(node).next().is_none() || !flat.node_fields(node, |_, _| Fit::Exact).is_empty();
    listing.nodes.iter().copied().any(is_lost)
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
