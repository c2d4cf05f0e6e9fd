//! A graph as a RON model, written without building its syntax tree.

use std::io;

use portwright_graphs::{Owner, Port};

use super::{Buffer, Listing};
use crate::ron::write::{self, Fields};

pub(super) fn write_file(out: &mut Buffer, listing: &Listing) -> io::Result<()> {
    write::file(out, |out| {
        for node_type in listing.node_types() {
            write::declaration(out, "Node", None, &node_type.name, |fields| fields.node_type(&node_type))?;
        }
        write::declaration(out, "Graph", None, "main", |fields| write_graph(fields, listing))
    })
}

fn write_graph(fields: &mut Fields, listing: &Listing) -> io::Result<()> {
    let graph = listing.graph;
    let name = |node| graph.node_name(node);
    let end = |port: Port| (name(port.node), graph.port_name(port));
    fields.rows("nodes", &listing.nodes, |out, &node| {
        write::node(out, name(node), graph.type_name(node), listing.own_attrs(Owner::Node(node)))
    })?;
    fields.rows("ports", listing.changed_ports(), |out, port| {
        write::port(out, end(port), listing.own_attrs(Owner::Port(port)))
    })?;
    fields.rows("edges", listing.edges(), |out, edge| {
        let (tail, head) = graph.edge_ports(edge);
        write::edge(
            out,
            [end(tail), end(head)],
            graph.is_directed(edge),
            listing.own_attrs(Owner::Edge(edge)),
        )
    })?;
    let position = (!listing.has_default_position()).then(|| listing.position().map(name));
    fields.location(position, listing.banned().map(name))
}
