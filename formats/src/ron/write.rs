//! Writes models in RON, streaming, with one element of a graph or rule on a line.
//!
//! A field that has its default value is left out.

use std::fmt::Display;
use std::io::{self, Write};

use portwright_graphs::{NodeName, Value};
use portwright_rules::syntax::Name;
use portwright_strategy::syntax::{
    Declaration, DeclarationKind, GraphAttrs, GraphDecl, GraphPort, Model, NodeDecl, Word,
};

use super::{VERSION, write_rule};
use crate::graph::{Buffer, separated, write_generated, write_literal};

/// A port of a graph, by the names of its node and of itself.
type End<'a> = (NodeName<'a>, &'a str);

/// Writes `Model(...)` and a line end. Imports must have been replaced by their declarations.
pub(crate) fn model(out: &mut Buffer, model: &Model) -> io::Result<()> {
    file(out, |out| model.declarations.iter().try_for_each(|declared| any_declaration(out, declared)))
}

/// Writes a model around its declarations.
pub(crate) fn file(
    out: &mut Buffer,
    declarations: impl FnOnce(&mut Buffer) -> io::Result<()>,
) -> io::Result<()> {
    writeln!(out, "Model(\n  version: {VERSION},\n  declarations: [")?;
    declarations(out)?;
    writeln!(out, "  ],\n)")
}

fn any_declaration(out: &mut Buffer, declared: &Declaration) -> io::Result<()> {
    let doc = declared.doc.as_deref();
    match &declared.kind {
        DeclarationKind::Node(node) => {
            declaration(out, "Node", doc, &node.name, |fields| fields.node_type(node))
        }
        DeclarationKind::Graph(graph) => {
            declaration(out, "Graph", doc, &graph.name, |fields| fields.graph(graph))
        }
        DeclarationKind::Rule(rule) => declaration(out, "Rule", doc, &rule.name, |fields| {
            fields.rows("left", &rule.left, write_rule::item)?;
            fields.rows("right", &rule.right, write_rule::item)
        }),
        DeclarationKind::Focus(name, focus) => declaration(out, "Focus", doc, name, |fields| {
            fields.field("text", |out| source(out, &focus.value))
        }),
        DeclarationKind::Strategy(name, strategy) => declaration(out, "Strategy", doc, name, |fields| {
            fields.field("text", |out| source(out, &strategy.value))
        }),
        DeclarationKind::Import(_) => Err(io::Error::other("a model in RON cannot import another")),
    }
}

/// Writes a declaration around the fields that its kind has.
pub(crate) fn declaration(
    out: &mut Buffer,
    kind: &str,
    doc: Option<&str>,
    name: &str,
    rest: impl FnOnce(&mut Fields) -> io::Result<()>,
) -> io::Result<()> {
    writeln!(out, "    {kind}(")?;
    let mut fields = Fields(out);
    fields.field("name", |out| string(out, name))?;
    if let Some(doc) = doc {
        fields.field("doc", |out| string(out, doc))?;
    }
    rest(&mut fields)?;
    writeln!(out, "    ),")
}

/// The fields of the declaration that is being written.
pub(crate) struct Fields<'a, 'w>(&'a mut Buffer<'w>);

impl Fields<'_, '_> {
    fn field(&mut self, name: &str, value: impl FnOnce(&mut Buffer) -> io::Result<()>) -> io::Result<()> {
        write!(self.0, "      {name}: ")?;
        value(self.0)?;
        writeln!(self.0, ",")
    }

    /// A list with one item on a line, unless it is empty.
    pub fn rows<T>(
        &mut self,
        name: &str,
        items: impl IntoIterator<Item = T>,
        write: impl FnMut(&mut Buffer, T) -> io::Result<()>,
    ) -> io::Result<()> {
        let mut items = items.into_iter().peekable();
        if items.peek().is_none() {
            return Ok(());
        }
        self.field(name, |out| {
            out.write_all(b"[\n        ")?;
            separated(out, ",\n        ", items, write)?;
            out.write_all(b",\n      ]")
        })
    }

    pub fn node_type(&mut self, node: &NodeDecl) -> io::Result<()> {
        fn named(attrs: &[(Name, Value)]) -> impl ExactSizeIterator<Item = (&str, &Value)> {
            attrs.iter().map(|(key, value)| (key.as_str(), value))
        }
        self.rows("ports", &node.ports, |out, port| {
            out.write_all(b"(name: ")?;
            string(out, &port.name)?;
            close(out, named(&port.defaults), value)
        })?;
        if node.defaults.is_empty() {
            return Ok(());
        }
        self.field("attrs", |out| map(out, named(&node.defaults), value))
    }

    fn graph<'a>(&mut self, graph: &'a GraphDecl) -> io::Result<()> {
        let text = |word: Word| graph.words.text(word);
        let name = |word: &Word| NodeName::Declared(text(*word));
        let end = |port: GraphPort| (name(&port.node), text(port.port));
        let attrs = |attrs: &'a GraphAttrs| attrs.iter().map(|(key, value)| (text(*key), value));
        self.rows("nodes", &graph.nodes, |out, row| {
            node(out, name(&row.name), text(row.node_type), attrs(&row.attrs))
        })?;
        self.rows("ports", &graph.ports, |out, row| port(out, end(row.0), attrs(&row.1)))?;
        self.rows("edges", &graph.edges, |out, row| {
            edge(out, [end(row.tail), end(row.head)], row.directed, attrs(&row.attrs))
        })?;
        self.location(
            graph.position.as_ref().map(|nodes| nodes.iter().map(name)),
            graph.banned.iter().map(name),
        )
    }

    /// P, if it is not every node, and Q.
    pub fn location<'a>(
        &mut self,
        position: Option<impl Iterator<Item = NodeName<'a>>>,
        banned: impl Iterator<Item = NodeName<'a>>,
    ) -> io::Result<()> {
        if let Some(position) = position {
            self.field("position", |out| list(out, position, node_name))?;
        }
        let mut banned = banned.peekable();
        if banned.peek().is_none() {
            return Ok(());
        }
        self.field("banned", |out| list(out, banned, node_name))
    }
}

pub(crate) fn node<'a>(
    out: &mut Buffer,
    name: NodeName,
    node_type: &str,
    attrs: impl ExactSizeIterator<Item = (&'a str, &'a Value)>,
) -> io::Result<()> {
    out.write_all(b"(name: ")?;
    node_name(out, name)?;
    out.write_all(b", type: ")?;
    string(out, node_type)?;
    close(out, attrs, value)
}

pub(crate) fn port<'a>(
    out: &mut Buffer,
    port: End,
    attrs: impl ExactSizeIterator<Item = (&'a str, &'a Value)>,
) -> io::Result<()> {
    out.write_all(b"(port: ")?;
    end(out, port)?;
    close(out, attrs, value)
}

pub(crate) fn edge<'a>(
    out: &mut Buffer,
    [tail, head]: [End; 2],
    directed: bool,
    attrs: impl ExactSizeIterator<Item = (&'a str, &'a Value)>,
) -> io::Result<()> {
    out.write_all(b"(from: ")?;
    end(out, tail)?;
    out.write_all(b", to: ")?;
    end(out, head)?;
    if directed {
        out.write_all(b", directed: true")?;
    }
    close(out, attrs, value)
}

fn end(out: &mut Buffer, (node, port): End) -> io::Result<()> {
    out.write_all(b"(")?;
    node_name(out, node)?;
    out.write_all(b", ")?;
    string(out, port)?;
    out.write_all(b")")
}

/// Ends an element with its attributes, if it has any.
pub(super) fn close<'a, T>(
    out: &mut Buffer,
    attrs: impl ExactSizeIterator<Item = (&'a str, T)>,
    write: impl Fn(&mut Buffer, T) -> io::Result<()>,
) -> io::Result<()> {
    if attrs.len() > 0 {
        out.write_all(b", attrs: ")?;
        map(out, attrs, write)?;
    }
    out.write_all(b")")
}

fn map<'a, T>(
    out: &mut Buffer,
    entries: impl Iterator<Item = (&'a str, T)>,
    write: impl Fn(&mut Buffer, T) -> io::Result<()>,
) -> io::Result<()> {
    out.write_all(b"{")?;
    separated(out, ", ", entries, |out, (key, entry)| {
        string(out, key)?;
        out.write_all(b": ")?;
        write(out, entry)
    })?;
    out.write_all(b"}")
}

pub(super) fn list<T>(
    out: &mut Buffer,
    items: impl IntoIterator<Item = T>,
    write: impl FnMut(&mut Buffer, T) -> io::Result<()>,
) -> io::Result<()> {
    out.write_all(b"[")?;
    separated(out, ", ", items, write)?;
    out.write_all(b"]")
}

fn value(out: &mut Buffer, value: &Value) -> io::Result<()> {
    match value {
        Value::Big(big) => write!(out, "(integer: \"{big}\")"),
        Value::Text(text) => string(out, text),
        _ => write_literal(out, value),
    }
}

fn node_name(out: &mut Buffer, name: NodeName) -> io::Result<()> {
    match name {
        NodeName::Declared(name) => string(out, name),
        NodeName::Generated(number) => {
            out.write_all(b"\"")?;
            write_generated(out, number)?;
            out.write_all(b"\"")
        }
    }
}

pub(super) fn string(out: &mut Buffer, text: &str) -> io::Result<()> {
    if text.bytes().any(|byte| matches!(byte, b'"' | b'\\' | ..b' ' | 0x7f..)) {
        // Every escape that `.pw` writes in a string is also one of RON's.
        return write!(out, "{}", Value::text(text));
    }
    out.write_all(b"\"")?;
    out.write_all(text.as_bytes())?;
    out.write_all(b"\"")
}

/// Writes `.pw` text, which never has a control character, as a string that needs no escapes.
pub(crate) fn source(out: &mut Buffer, syntax: impl Display) -> io::Result<()> {
    let text = syntax.to_string();
    if !text.contains(['"', '\\']) {
        return write!(out, "\"{text}\"");
    }
    let after_quotes = text.split('"').skip(1).map(|rest| rest.len() - rest.trim_start_matches('#').len());
    let fence = "#".repeat(after_quotes.max().unwrap_or(0) + 1);
    write!(out, "r{fence}\"{text}\"{fence}")
}
