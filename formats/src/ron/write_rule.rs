//! Writes the items of a rule in RON.

use std::io::{self, Write};

use portwright_rules::syntax::{Attr, EdgeItem, Item, ItemKind, Name, PortRef, TypeRef};

use super::write::{close, list, source, string};
use crate::graph::Buffer;

pub(super) fn item(out: &mut Buffer, item: &Item) -> io::Result<()> {
    match &item.value {
        ItemKind::Node { name: node, node_type, attrs } => {
            after(out, "Node(name: ", node, name)?;
            after(out, ", type: ", node_type, type_ref)?;
            close_with(out, attrs)
        }
        ItemKind::Mention { name: element, attrs } => {
            after(out, "Keep(name: ", element, name)?;
            close_with(out, attrs)
        }
        ItemKind::Port { port: place, attrs } => {
            after(out, "Port(port: ", place, port)?;
            close_with(out, attrs)
        }
        ItemKind::Edge(EdgeItem { name: label, tail, head, directed, attrs }) => {
            after(out, "Edge(from: ", tail, port)?;
            after(out, ", to: ", head, port)?;
            if *directed {
                out.write_all(b", directed: true")?;
            }
            label.iter().try_for_each(|label| after(out, ", name: ", label, name))?;
            close_with(out, attrs)
        }
        ItemKind::Bridge { source, targets } => {
            after(out, "Bridge(from: ", source, port)?;
            last(out, ", to: ", targets, ports)
        }
        ItemKind::Wire(one, other) => {
            after(out, "Wire(", one, port)?;
            last(out, ", ", other, port)
        }
        ItemKind::Where(condition) => last(out, "Where(", &condition.value, source),
        ItemKind::Do(action) => last(out, "Do(", &action.value, source),
        ItemKind::Rate(rate) => last(out, "Rate(", &rate.value, source),
        ItemKind::Unless(items) => last(out, "Unless(", items, |out, items| list(out, items, self::item)),
        ItemKind::Closed(closed) => last(out, "Closed(", closed, ports),
        ItemKind::Drop(dropped) => last(out, "Drop(", dropped, ports),
        ItemKind::Anchor(nodes) => last(out, "Anchor(", nodes, names),
        ItemKind::Position(nodes) => last(out, "Position(", nodes, names),
        ItemKind::Ban(nodes) => last(out, "Ban(", nodes, names),
    }
}

/// Writes `lead`, then a part of an item.
fn after<T>(
    out: &mut Buffer,
    lead: &str,
    part: T,
    write: impl FnOnce(&mut Buffer, T) -> io::Result<()>,
) -> io::Result<()> {
    out.write_all(lead.as_bytes())?;
    write(out, part)
}

/// Does the same for a part that the closing parenthesis follows.
fn last<T>(
    out: &mut Buffer,
    lead: &str,
    part: T,
    write: impl FnOnce(&mut Buffer, T) -> io::Result<()>,
) -> io::Result<()> {
    after(out, lead, part, write)?;
    out.write_all(b")")
}

fn close_with(out: &mut Buffer, attrs: &[Attr]) -> io::Result<()> {
    close(out, attrs.iter().map(|attr| (attr.key.as_str(), &attr.value.value)), source)
}

fn name(out: &mut Buffer, name: &Name) -> io::Result<()> {
    string(out, name)
}

fn names<'a>(out: &mut Buffer, names: impl IntoIterator<Item = &'a Name>) -> io::Result<()> {
    list(out, names, name)
}

fn type_ref(out: &mut Buffer, node_type: &TypeRef) -> io::Result<()> {
    match node_type {
        TypeRef::Named(named) => last(out, "Named(", named, name),
        TypeRef::Variable(variable) => last(out, "Variable(", variable, name),
        TypeRef::Any => out.write_all(b"Any"),
    }
}

fn port(out: &mut Buffer, port: &PortRef) -> io::Result<()> {
    after(out, if port.is_variable { "Variable(" } else { "Named(" }, &port.node, name)?;
    last(out, ", ", &port.port, name)
}

fn ports<'a>(out: &mut Buffer, ports: impl IntoIterator<Item = &'a PortRef>) -> io::Result<()> {
    list(out, ports, port)
}
