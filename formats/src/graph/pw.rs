//! A graph in the `.pw` language.

use std::io::{self, Write};

use portwright_graphs::{EdgeId, NodeId, NodeName, Owner, Port};
use portwright_rules::syntax::print::{quoted, quoted_among};

use super::{Buffer, Listing, separated, write_generated, write_literal};

/// The most nodes in one `position` or `ban` item; the rest follow in further ones.
const NAMES_ON_A_LINE: usize = 16;

pub(super) fn write_file(out: &mut Buffer, listing: &Listing) -> io::Result<()> {
    listing.node_types().try_for_each(|node_type| writeln!(out, "{node_type}"))?;
    if listing.graph.signature().type_ids().len() > 0 {
        writeln!(out)?;
    }
    write_declaration(out, listing, listing.edges(), "main")
}

pub(super) fn write_declaration(
    out: &mut Buffer,
    listing: &Listing,
    edges: impl Iterator<Item = EdgeId>,
    name: &str,
) -> io::Result<()> {
    let graph = listing.graph;
    writeln!(out, "graph {} {{", quoted(name))?;
    for &node in &listing.nodes {
        out.write_all(b"  ")?;
        write_name(out, graph.node_name(node), &[])?;
        out.write_all(b": ")?;
        out.write_all(quoted(graph.type_name(node)).as_bytes())?;
        end_item(out, listing, Owner::Node(node))?;
    }
    for port in listing.changed_ports() {
        out.write_all(b"  ")?;
        write_port(out, listing, port)?;
        end_item(out, listing, Owner::Port(port))?;
    }
    for edge in edges {
        let (tail, head) = graph.edge_ports(edge);
        out.write_all(b"  ")?;
        write_port(out, listing, tail)?;
        out.write_all(if graph.is_directed(edge) { b" -> " } else { b" -- " })?;
        write_port(out, listing, head)?;
        end_item(out, listing, Owner::Edge(edge))?;
    }
    match (listing.has_default_position(), graph.position()) {
        (true, _) => {}
        (false, []) => writeln!(out, "  position none")?,
        (false, _) => write_set(out, listing, "position", listing.position())?,
    }
    write_set(out, listing, "ban", listing.banned())?;
    writeln!(out, "}}")
}

#[inline]
fn write_name(out: &mut Buffer, name: NodeName, keywords: &[&str]) -> io::Result<()> {
    match name {
        NodeName::Declared(name) => out.write_all(quoted_among(name, keywords).as_bytes()),
        NodeName::Generated(number) => write_generated(out, number),
    }
}

fn write_port(out: &mut Buffer, listing: &Listing, port: Port) -> io::Result<()> {
    write_name(out, listing.graph.node_name(port.node), &[])?;
    out.write_all(b".")?;
    out.write_all(quoted(listing.graph.port_name(port)).as_bytes())
}

/// Writes an element's attributes, if it has any of its own, and ends the line.
fn end_item(out: &mut Buffer, listing: &Listing, owner: Owner) -> io::Result<()> {
    let attrs = listing.graph.has_set_attrs(owner).then(|| listing.own_attrs(owner));
    if let Some(attrs) = attrs.filter(|attrs| attrs.len() > 0) {
        out.write_all(b" {")?;
        separated(out, ", ", attrs, |out, (key, value)| {
            out.write_all(quoted(key).as_bytes())?;
            out.write_all(b": ")?;
            write_literal(out, value)
        })?;
        out.write_all(b"}")?;
    }
    out.write_all(b"\n")
}

fn write_set(
    out: &mut Buffer,
    listing: &Listing,
    keyword: &str,
    nodes: impl Iterator<Item = NodeId>,
) -> io::Result<()> {
    let mut names = nodes.map(|node| listing.graph.node_name(node)).peekable();
    while names.peek().is_some() {
        write!(out, "  {keyword} ")?;
        let line = names.by_ref().take(NAMES_ON_A_LINE);
        separated(out, ", ", line, |out, name| write_name(out, name, &["none"]))?;
        writeln!(out)?;
    }
    Ok(())
}
