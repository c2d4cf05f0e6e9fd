//! A graph in JSON, with one node or edge on a line.

use std::io::{self, Write};

use portwright_graphs::{EdgeId, NodeId, NodeName, Owner, Port, Value};

use super::{Buffer, Listing, separated, write_generated, write_literal};

/// The version of the file. Fields may be added without changing it.
pub(super) const VERSION: u32 = 1;

pub(super) fn write_file(out: &mut Buffer, listing: &Listing) -> io::Result<()> {
    write!(out, "{{\n  \"version\": {VERSION},")?;
    write_fields(out, listing)?;
    out.write_all(b"}\n")
}

pub(super) fn write_object(out: &mut Buffer, listing: &Listing) -> io::Result<()> {
    out.write_all(b"{")?;
    write_fields(out, listing)?;
    out.write_all(b"}")
}

fn write_fields(out: &mut Buffer, listing: &Listing) -> io::Result<()> {
    let (nodes, edges) = (listing.graph.node_count(), listing.graph.edge_count());
    let opening = |count: usize| if count == 0 { "[" } else { "[\n    " };
    let closing = |count: usize| if count == 0 { "]" } else { "\n  ]" };
    write!(out, "\n  \"node_count\": {nodes},\n  \"edge_count\": {edges},\n  \"nodes\": {}", opening(nodes))?;
    separated(out, ",\n    ", &listing.nodes, |out, node| write_node(out, listing, *node))?;
    write!(out, "{},\n  \"edges\": {}", closing(nodes), opening(edges))?;
    separated(out, ",\n    ", listing.edges(), |out, edge| write_edge(out, listing, edge))?;
    write!(out, "{},\n  \"position\": [", closing(edges))?;
    separated(out, ", ", listing.position(), |out, node| write_id(out, listing, node))?;
    out.write_all(b"],\n  \"banned\": [")?;
    separated(out, ", ", listing.banned(), |out, node| write_id(out, listing, node))?;
    out.write_all(b"]\n")
}

fn write_node(out: &mut Buffer, listing: &Listing, node: NodeId) -> io::Result<()> {
    out.write_all(b"{\"id\": ")?;
    write_id(out, listing, node)?;
    out.write_all(b", \"type\": ")?;
    write_string(out, listing.graph.type_name(node))?;
    out.write_all(b", \"attrs\": ")?;
    write_attrs(out, listing, Owner::Node(node))?;
    out.write_all(b", \"ports\": {")?;
    separated(out, ", ", listing.graph.ports(node), |out, port| {
        write_string(out, listing.graph.port_name(port))?;
        out.write_all(b": ")?;
        write_attrs(out, listing, Owner::Port(port))
    })?;
    out.write_all(b"}}")
}

fn write_edge(out: &mut Buffer, listing: &Listing, edge: EdgeId) -> io::Result<()> {
    let (tail, head) = listing.graph.edge_ports(edge);
    out.write_all(b"{\"from\": ")?;
    write_port(out, listing, tail)?;
    out.write_all(b", \"to\": ")?;
    write_port(out, listing, head)?;
    out.write_all(b", \"directed\": ")?;
    out.write_all(if listing.graph.is_directed(edge) { b"true" } else { b"false" })?;
    out.write_all(b", \"attrs\": ")?;
    write_attrs(out, listing, Owner::Edge(edge))?;
    out.write_all(b"}")
}

fn write_port(out: &mut Buffer, listing: &Listing, port: Port) -> io::Result<()> {
    out.write_all(b"[")?;
    write_id(out, listing, port.node)?;
    out.write_all(b", ")?;
    write_string(out, listing.graph.port_name(port))?;
    out.write_all(b"]")
}

fn write_attrs(out: &mut Buffer, listing: &Listing, owner: Owner) -> io::Result<()> {
    out.write_all(b"{")?;
    separated(out, ", ", listing.attrs(owner), |out, (key, value)| {
        write_string(out, key)?;
        out.write_all(b": ")?;
        match value {
            Value::Text(text) => write_string(out, text),
            _ => write_literal(out, value),
        }
    })?;
    out.write_all(b"}")
}

fn write_id(out: &mut Buffer, listing: &Listing, node: NodeId) -> io::Result<()> {
    match listing.graph.node_name(node) {
        NodeName::Declared(name) => write_string(out, name),
        NodeName::Generated(number) => {
            out.write_all(b"\"")?;
            write_generated(out, number)?;
            out.write_all(b"\"")
        }
    }
}

fn write_string(out: &mut Buffer, text: &str) -> io::Result<()> {
    Ok(serde_json::to_writer(out, text)?)
}
