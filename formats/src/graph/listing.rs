//! What a graph holds, in the order in which every format writes it.

use std::io::{self, Write};

use portwright_graphs::{Attrs, EdgeId, Graph, NodeId, Owner, Port, Value};
use portwright_rules::Spanned;
use portwright_rules::syntax::Name;
use portwright_strategy::syntax::{NodeDecl, PortDecl};

use super::Buffer;

pub(super) struct Listing<'a> {
    pub graph: &'a Graph,
    pub nodes: Vec<NodeId>,
}

impl<'a> Listing<'a> {
    pub fn new(graph: &'a Graph) -> Self {
        Self { graph, nodes: graph.sorted_nodes() }
    }

    pub fn edges(&self) -> impl Iterator<Item = EdgeId> {
        self.nodes.iter().flat_map(|node| self.graph.sorted_edges_from(*node))
    }

    /// The edges depth first: those from a node come soon after an edge that leads to it.
    pub fn edges_as_walks(&self) -> impl Iterator<Item = EdgeId> {
        let (graph, mut starts) = (self.graph, self.nodes.iter().copied());
        let (mut visited, mut pending) = (vec![false; graph.node_bound()], Vec::new());
        let mut visit = move |node: NodeId, pending: &mut Vec<EdgeId>| {
            if !std::mem::replace(&mut visited[node.index()], true) {
                pending.extend(graph.sorted_edges_from(node).into_iter().rev());
            }
        };
        std::iter::from_fn(move || {
            while pending.is_empty() {
                visit(starts.next()?, &mut pending);
            }
            let edge = pending.pop()?;
            visit(graph.edge_ports(edge).1.node, &mut pending);
            Some(edge)
        })
    }

    /// The ports that have an attribute which is not their type's default.
    pub fn changed_ports(&self) -> impl Iterator<Item = Port> {
        let is_changed = |owner| self.graph.has_set_attrs(owner) && !self.graph.own_attrs(owner).is_empty();
        let ports = self.nodes.iter().flat_map(|node| self.graph.ports(*node));
        ports.filter(move |port| is_changed(Owner::Port(*port)))
    }

    /// Whether P is every node, as it is unless a graph says otherwise.
    pub fn has_default_position(&self) -> bool {
        self.graph.outside_position().is_empty()
    }

    pub fn position(&self) -> impl Iterator<Item = NodeId> {
        self.nodes.iter().copied().filter(|node| self.graph.in_position(*node))
    }

    pub fn banned(&self) -> impl Iterator<Item = NodeId> {
        self.nodes.iter().copied().filter(|node| self.graph.is_banned(*node)).take(self.graph.banned().len())
    }

    /// Every attribute, by name.
    pub fn attrs(&self, owner: Owner) -> impl Iterator<Item = (&'a str, &'a Value)> {
        self.graph.attrs(owner).into_iter().map(|(key, value)| (self.graph.signature().key_name(key), value))
    }

    /// The attributes that differ from the type's defaults, by name.
    #[inline]
    pub fn own_attrs(&self, owner: Owner) -> impl ExactSizeIterator<Item = (&'a str, &'a Value)> {
        let own = self.graph.own_attrs(owner);
        own.into_iter().map(|(key, value)| (self.graph.signature().key_name(key), value))
    }

    /// The declarations of all node types, used or not.
    pub fn node_types(&self) -> impl Iterator<Item = NodeDecl> {
        let signature = self.graph.signature();
        let name = |text: &str| -> Name { Spanned::unplaced(text.to_owned()) };
        let defaults = move |attrs: &Attrs| {
            attrs.iter().map(|(key, value)| (name(signature.key_name(*key)), value.clone())).collect()
        };
        signature.type_ids().map(move |id| {
            let node_type = signature.node_type(id);
            let ports = node_type.ports.iter().map(|port| PortDecl {
                name: name(signature.port_name_text(port.name)),
                defaults: defaults(&port.defaults),
            });
            NodeDecl {
                name: name(signature.type_name(id)),
                ports: ports.collect(),
                defaults: defaults(&node_type.defaults),
            }
        })
    }
}

/// Writes a generated name, which needs no escape in any format.
#[inline]
pub(crate) fn write_generated(out: &mut Buffer, number: u128) -> io::Result<()> {
    let mut digits = itoa::Buffer::new();
    let digits = match u64::try_from(number) {
        Ok(small) => digits.format(small),
        Err(_) => digits.format(number),
    };
    out.write_all(b"n")?;
    out.write_all(digits.as_bytes())
}

/// Writes a value as `.pw` does. For numbers and booleans, that is also as JSON does.
#[inline]
pub(crate) fn write_literal(out: &mut Buffer, value: &Value) -> io::Result<()> {
    match value {
        Value::Int(small) => out.write_all(itoa::Buffer::new().format(*small).as_bytes()),
        _ => write!(out, "{value}"),
    }
}
