//! A graph as NetworkX's node-link data, with one node or edge on a line.

use std::io::{self, Write};

use portwright_graphs::{EdgeId, Value};
use rustc_hash::FxHashSet;

use super::flat::{Fields, Fit, Flat, json, string};
use super::{Buffer, separated};

/// `list` is the name of the list of edges, which NetworkX changed in its version 3.6.
pub(super) fn write_file(out: &mut Buffer, flat: &Flat, list: &str) -> io::Result<()> {
    let (listing, is_multigraph) = (flat.listing, has_parallel_edges(flat));
    let is_integer = |name: &str| name.parse::<i64>().is_ok_and(|number| number.to_string() == name);
    let are_numbered = listing.nodes.iter().all(|node| is_integer(&flat.name(*node)));
    let id = |name: &str| if are_numbered { name.to_owned() } else { string(name, |_| false).to_string() };

    write!(out, "{{\n  \"directed\": {},\n  \"multigraph\": {is_multigraph},", flat.is_directed)?;
    write!(out, "\n  \"graph\": {{}},\n  \"nodes\": [")?;
    separated(out, ",", &listing.nodes, |out, node| {
        write!(out, "\n    {{\"id\": {}", id(&flat.name(*node)))?;
        end_object(out, flat.node_fields(*node, |key, _| Fit::exact_if(key != "id")))
    })?;
    write!(out, "\n  ],\n  \"{list}\": [")?;
    let fit = |key: &str, _: &Value| {
        Fit::exact_if(!(matches!(key, "source" | "target") || is_multigraph && key == "key"))
    };
    separated(out, ",", listing.edges(), |out, edge| {
        let [source, target] = flat.end_names(edge).map(|name| id(&name));
        write!(out, "\n    {{\"source\": {source}, \"target\": {target}")?;
        end_object(out, flat.edge_fields_with_direction(edge, fit))
    })?;
    writeln!(out, "\n  ]\n}}")
}

fn end_object(out: &mut Buffer, fields: Fields) -> io::Result<()> {
    fields
        .iter()
        .try_for_each(|(key, value)| write!(out, ", {}: {}", string(key, |_| false), json(value)))?;
    out.write_all(b"}")
}

fn has_parallel_edges(flat: &Flat) -> bool {
    let nodes = |edge: EdgeId| {
        let (tail, head) = flat.graph.edge_ports(edge);
        let (tail, head) = (tail.node.index(), head.node.index());
        if flat.is_directed { (tail, head) } else { (tail.min(head), tail.max(head)) }
    };
    let mut seen = FxHashSet::default();
    !flat.graph.edges().all(|edge| seen.insert(nodes(edge)))
}
