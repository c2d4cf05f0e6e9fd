//! A graph in GraphML.
//!
//! Ports are written twice: as GraphML has them, and as extras for the tools that drop those.

use std::collections::BTreeMap;
use std::fmt::{self, Display, Write as _};
use std::io::{self, Write};

use portwright_graphs::{EdgeId, NodeId, Owner, Value};

use super::Buffer;
use super::dot::is_unprintable;
use super::flat::{Fields, Fit, Flat, bare, holds_ordinary, is_ordinary, unwritable};

/// The number of each key, by its domain, name and type. One name has a key for each type of its values.
type Keys<'a> = BTreeMap<(&'static str, &'a str, &'static str), usize>;

pub(super) fn write_file(out: &mut Buffer, flat: &Flat) -> io::Result<()> {
    let mut writer = Writer { flat, keys: Keys::new() };
    writer.gather_keys();
    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    writeln!(out, r#"<graphml xmlns="http://graphml.graphdrawing.org/xmlns">"#)?;
    let mut keys: Vec<_> = writer.keys.iter().collect();
    keys.sort_by_key(|(_, number)| **number);
    for ((domain, name, kind), number) in keys {
        writeln!(
            out,
            r#"  <key id="d{number}" for="{domain}" attr.name="{}" attr.type="{kind}"/>"#,
            escaped(name)
        )?;
    }
    writeln!(out, r#"  <graph edgedefault="{}">"#, if flat.is_directed { "directed" } else { "undirected" })?;
    flat.listing.nodes.iter().try_for_each(|node| writer.write_node(out, *node))?;
    flat.listing.edges().try_for_each(|edge| writer.write_edge(out, edge))?;
    writeln!(out, "  </graph>\n</graphml>")
}

fn fit(key: &str, value: &Value) -> Fit {
    match value {
        // Some readers take an empty element for no value.
        Value::Text(text) if text.is_empty() && is_ordinary(key) => Fit::Loose,
        _ => Fit::exact_if(holds_ordinary(key, value)),
    }
}

fn kind(value: &Value) -> &'static str {
    match value {
        Value::Bool(_) => "boolean",
        Value::Int(_) | Value::Big(_) => "long",
        Value::Float(_) => "double",
        Value::Text(_) => "string",
    }
}

struct Writer<'a> {
    flat: &'a Flat<'a>,
    keys: Keys<'a>,
}

impl<'a> Writer<'a> {
    fn gather_keys(&mut self) {
        let flat = self.flat;
        let ports = flat.listing.nodes.iter().flat_map(|node| flat.graph.ports(*node));
        let all = (flat.listing.nodes.iter().map(|node| ("node", flat.node_fields(*node, fit))))
            .chain(ports.map(|port| ("port", port_fields(flat, Owner::Port(port)))))
            .chain(flat.listing.edges().map(|edge| ("edge", flat.turnable_edge_fields(edge, fit))));
        for (domain, fields) in all {
            for (name, value) in fields {
                let number = self.keys.len();
                self.keys.entry((domain, name, kind(&value))).or_insert(number);
            }
        }
    }

    fn write_node(&self, out: &mut Buffer, node: NodeId) -> io::Result<()> {
        let flat = self.flat;
        write!(out, r#"    <node id="{}">"#, name(&flat.name(node))?)?;
        self.write_data(out, "node", flat.node_fields(node, fit))?;
        name(flat.graph.type_name(node))?;
        for port in flat.graph.ports(node).filter(|_| !flat.is_plain) {
            write!(out, r#"<port name="{}">"#, name(flat.graph.port_name(port))?)?;
            self.write_data(out, "port", port_fields(flat, Owner::Port(port)))?;
            write!(out, "</port>")?;
        }
        writeln!(out, "</node>")
    }

    fn write_edge(&self, out: &mut Buffer, edge: EdgeId) -> io::Result<()> {
        let (flat, [source, target]) = (self.flat, self.flat.end_names(edge));
        write!(out, r#"    <edge source="{}" target="{}""#, escaped(&source), escaped(&target))?;
        if !flat.is_plain {
            let (tail, head) = flat.graph.edge_ports(edge);
            let [source, target] = [tail, head].map(|port| escaped(flat.graph.port_name(port)));
            write!(out, r#" sourceport="{source}" targetport="{target}""#)?;
        }
        let is_exception = flat.is_directed && !flat.graph.is_directed(edge);
        write!(out, "{}>", if is_exception { r#" directed="false""# } else { "" })?;
        self.write_data(out, "edge", flat.turnable_edge_fields(edge, fit))?;
        writeln!(out, "</edge>")
    }

    fn write_data(&self, out: &mut Buffer, domain: &'static str, fields: Fields<'a>) -> io::Result<()> {
        fields.iter().try_for_each(|(name, value)| {
            let number = self.keys[&(domain, *name, kind(value))];
            write!(out, r#"<data key="d{number}">{}</data>"#, content(&bare(value)))
        })
    }
}

/// The attributes of a port that XML can hold. The extras of its node have them all.
fn port_fields<'a>(flat: &Flat<'a>, port: Owner) -> Fields<'a> {
    let attrs = flat.listing.attrs(port).filter(|(key, value)| holds_ordinary(key, value));
    attrs.map(|(key, value)| (key, value.clone())).collect()
}

fn name(name: &str) -> io::Result<impl Display> {
    if is_ordinary(name) { Ok(escaped(name)) } else { Err(unwritable(name)) }
}

/// Shows a text in an element. A character that XML cannot hold is spelled out.
pub(crate) fn content(text: &str) -> impl Display {
    xml(text, false)
}

/// Shows a text in an attribute.
fn escaped(text: &str) -> impl Display {
    xml(text, true)
}

fn xml(text: &str, is_in_quotes: bool) -> impl Display {
    fmt::from_fn(move |out| {
        text.chars().try_for_each(|character| match character {
            '"' if is_in_quotes => out.write_str("&quot;"),
            '&' | '<' | '>' | '\n' | '\t' | '\r' => write!(out, "&#{};", u32::from(character)),
            _ if is_unprintable(character) => write!(out, "{}", character.escape_unicode()),
            _ => out.write_char(character),
        })
    })
}
