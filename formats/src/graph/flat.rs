//! A port graph as other tools see it: nodes and edges with attributes, the [extras] among them.

use std::borrow::Cow;
use std::fmt::{self, Display, Write as _};
use std::io;

use portwright_graphs::{EdgeId, Graph, NodeId, NodeName, Owner, Value};

use super::Listing;
use super::dot::is_unprintable;
use super::extras::{
    self, ATTRS, BANNED, PLAIN_PORT, PLAIN_TYPE, PORTS, POSITION, SOURCE_PORT, TARGET_PORT, TYPE,
};

pub(super) type Fields<'a> = Vec<(&'a str, Value)>;

/// How well a format holds an attribute.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Fit {
    Exact,
    /// It can be shown, but would be read back as another value.
    Loose,
    None,
}

impl Fit {
    pub fn exact_if(fits: bool) -> Self {
        if fits { Self::Exact } else { Self::None }
    }
}

pub(super) struct Flat<'a> {
    pub listing: &'a Listing<'a>,
    pub graph: &'a Graph,
    /// Whether every node is a `Node` with only the port `p`, as a reader assumes.
    pub is_plain: bool,
    /// Whether any edge is directed.
    pub is_directed: bool,
}

impl<'a> Flat<'a> {
    pub fn new(listing: &'a Listing<'a>) -> Self {
        let graph = listing.graph;
        let is_plain = |node: &NodeId| {
            let ports =
                graph.ports(*node).map(|port| (graph.port_name(port), graph.attrs(Owner::Port(port)).len()));
            graph.type_name(*node) == PLAIN_TYPE && ports.eq([(PLAIN_PORT, 0)])
        };
        let is_directed = graph.edges().any(|edge| graph.is_directed(edge));
        Self { listing, graph, is_plain: listing.nodes.iter().all(is_plain), is_directed }
    }

    pub fn name(&self, node: NodeId) -> Cow<'a, str> {
        match self.graph.node_name(node) {
            NodeName::Declared(name) => name.into(),
            generated => generated.to_string().into(),
        }
    }

    pub fn end_names(&self, edge: EdgeId) -> [Cow<'a, str>; 2] {
        let (tail, head) = self.graph.edge_ports(edge);
        [tail, head].map(|port| self.name(port.node))
    }

    pub fn node_fields(&self, node: NodeId, fit: impl Fn(&str, &Value) -> Fit) -> Fields<'a> {
        let (graph, mut fields) = (self.graph, self.attr_fields(Owner::Node(node), fit));
        if !self.is_plain {
            let attrs =
                |port| object(self.listing.attrs(Owner::Port(port)).map(|(key, value)| (key, json(value))));
            let ports = object(graph.ports(node).map(|port| (graph.port_name(port), attrs(port))));
            fields.extend([(TYPE, Value::text(graph.type_name(node))), (PORTS, Value::text(ports))]);
        }
        fields.extend((!graph.in_position(node)).then_some((POSITION, Value::Bool(false))));
        fields.extend(graph.is_banned(node).then_some((BANNED, Value::Bool(true))));
        fields
    }

    /// The ports of an edge, and then its attributes.
    pub fn edge_fields(&self, edge: EdgeId, fit: impl Fn(&str, &Value) -> Fit) -> Fields<'a> {
        let (tail, head) = self.graph.edge_ports(edge);
        let mut fields = self.attr_fields(Owner::Edge(edge), fit);
        if !self.is_plain {
            let name = |port| Value::text(self.graph.port_name(port));
            fields.splice(..0, [(SOURCE_PORT, name(tail)), (TARGET_PORT, name(head))]);
        }
        fields
    }

    /// The same for a tool that may swap the ends of an undirected edge.
    pub fn turnable_edge_fields(&self, edge: EdgeId, fit: impl Fn(&str, &Value) -> Fit) -> Fields<'a> {
        let (mut fields, (tail, head)) = (self.edge_fields(edge, fit), self.graph.edge_ports(edge));
        if !self.is_directed && self.graph.port_name(tail) != self.graph.port_name(head) {
            fields.push((extras::SOURCE, Value::text(self.name(tail.node))));
        }
        fields
    }

    /// The same, saying so if it is an undirected edge among directed ones.
    pub fn edge_fields_with_direction(&self, edge: EdgeId, fit: impl Fn(&str, &Value) -> Fit) -> Fields<'a> {
        let mut fields = self.turnable_edge_fields(edge, fit);
        if self.is_directed && !self.graph.is_directed(edge) {
            fields.push((extras::DIRECTED, Value::Bool(false)));
        }
        fields
    }

    /// The attributes that can be shown, and one more that holds those which do not fit exactly.
    pub fn attr_fields(&self, owner: Owner, fit: impl Fn(&str, &Value) -> Fit) -> Fields<'a> {
        let (mut fields, mut misfits) = (Fields::new(), Vec::new());
        for (key, value) in self.listing.attrs(owner) {
            let fit = if extras::ALL.contains(&key) { Fit::None } else { fit(key, value) };
            fields.extend((fit != Fit::None).then(|| (key, value.clone())));
            misfits.extend((fit != Fit::Exact).then(|| (key, json(value))));
        }
        fields.extend((!misfits.is_empty()).then(|| (ATTRS, Value::text(object(misfits)))));
        fields
    }
}

/// A value without quotes.
pub(super) fn bare(value: &Value) -> Cow<'_, str> {
    match value {
        Value::Text(text) => text.as_str().into(),
        other => other.to_string().into(),
    }
}

/// Whether a text holds no control character but tabs and line feeds, so that any format can keep it.
pub(super) fn is_ordinary(text: &str) -> bool {
    !text.contains(|character| is_unprintable(character) && !matches!(character, '\t' | '\n'))
}

pub(super) fn holds_ordinary(key: &str, value: &Value) -> bool {
    is_ordinary(key) && !matches!(value, Value::Text(text) if !is_ordinary(text))
}

/// The error for a name that a format would have to change.
pub(super) fn unwritable(name: &str) -> io::Error {
    let message = format!("this format cannot hold the name {name:?}; .pw, .json and .dot can");
    io::Error::new(io::ErrorKind::InvalidInput, message)
}

pub(super) fn json(value: &Value) -> impl Display {
    fmt::from_fn(move |out| match value {
        Value::Text(text) => string(text, |_| false).fmt(out),
        other => other.fmt(out),
    })
}

/// A string that JSON and Python both read, with escapes for the characters that are `unwanted` too.
pub(super) fn string(text: &str, unwanted: impl Fn(char) -> bool) -> impl Display {
    fmt::from_fn(move |out| {
        out.write_char('"')?;
        text.chars().try_for_each(|character| match character {
            '"' | '\\' | '\n' | '\t' => write!(out, "{}", character.escape_default()),
            _ if is_unprintable(character) || unwanted(character) => {
                write!(out, "\\u{:04x}", u32::from(character))
            }
            _ => out.write_char(character),
        })?;
        out.write_char('"')
    })
}

fn object<'k>(members: impl IntoIterator<Item = (&'k str, impl Display)>) -> String {
    let members: Vec<_> =
        members.into_iter().map(|(key, value)| format!("{}: {value}", string(key, |_| false))).collect();
    format!("{{{}}}", members.join(", "))
}
