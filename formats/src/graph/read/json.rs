//! Graphs in JSON: NetworkX's node-link data, and what Portwright itself writes.

use std::collections::BTreeMap;

use portwright_graphs::Value;
use portwright_rules::Span;
use portwright_strategy::syntax::{GraphEdge, GraphPort, Word};

use super::literal::{self, Literal, elements, members};
use super::network::{Attrs, Network, UNSET, at_node};
use super::{Cursor, Read, advice, cited, fault};
use crate::graph::json::VERSION;

const EXPECTED: &str = "a graph in JSON is an object with the lists `nodes`, and `edges` or `links`";

/// The members of the outermost object, which may come in any order, each at the start of its value.
struct Fields<'a> {
    values: BTreeMap<String, Cursor<'a>>,
    opening: Span,
}

impl<'a> Fields<'a> {
    fn read(cursor: &mut Cursor<'a>) -> Read<Self> {
        cursor.skip_comments()?;
        if cursor.peek() != Some(b'{') {
            return Err(cursor.expected("`{`").with_help(EXPECTED).into());
        }
        let (mut values, opening) = (BTreeMap::new(), cursor.span(cursor.at..cursor.at + 1));
        members(cursor, |cursor, name, span| match values.insert(name.to_owned(), cursor.clone()) {
            None => literal::value(cursor).map(drop),
            Some(_) => Err(fault(span, format!("{} is given twice", cited(name)))),
        })?;
        Ok(Self { values, opening })
    }

    fn get(&self, name: &str) -> Option<Cursor<'a>> {
        self.values.get(name).cloned()
    }

    fn require(&self, name: &str) -> Read<Cursor<'a>> {
        self.get(name).ok_or_else(|| advice(self.opening, format!("this object has no `{name}`"), EXPECTED))
    }

    fn flag(&self, name: &str) -> Read<bool> {
        self.get(name).map_or(Ok(false), |mut cursor| flag(&mut cursor))
    }
}

pub fn read(mut cursor: Cursor, network: &mut Network) -> Read {
    let mut fields = Fields::read(&mut cursor)?;
    cursor.expect_end()?;
    if let Some(mut results) = fields.get("results").filter(|_| fields.get("nodes").is_none()) {
        let mut graphs = Vec::new();
        elements(&mut results, |cursor| Fields::read(cursor).map(|graph| graphs.push(graph)))?;
        let (count, help) = (graphs.len(), "`run --output` writes one graph to a file");
        let [only] = graphs
            .try_into()
            .map_err(|_| advice(fields.opening, format!("this run has {count} results"), help))?;
        fields = only;
    }
    let is_ours = fields.get("node_count").is_some() && fields.get("position").is_some();
    if is_ours { read_ours(&fields, network) } else { read_node_link(&fields, network) }
}

fn read_node_link(fields: &Fields, network: &mut Network) -> Read {
    let (directed, has_keys) = (fields.flag("directed")?, fields.flag("multigraph")?);
    let mut with_ids = None;
    elements(&mut fields.require("nodes")?, |cursor| {
        let ([id], attrs, place) = record(cursor, network, ["id"])?;
        if *with_ids.get_or_insert(id.is_some()) != id.is_some() {
            return Err(fault(place, "some nodes have an `id`, and some have none"));
        }
        // Without ids, links count the nodes from 0.
        let name = id.unwrap_or_else(|| network.word(&network.graph.nodes.len().to_string(), place));
        let node = network.declare(name)?;
        network.describe(node, attrs)
    })?;
    let mut edges = match (fields.get("links"), fields.get("edges")) {
        (Some(_), Some(_)) => {
            return Err(advice(fields.opening, "this has both `edges` and `links`", EXPECTED));
        }
        (Some(links), None) => links,
        (None, _) => fields.require("edges")?,
    };
    let key = network.word("key", Span::NONE).id;
    elements(&mut edges, |cursor| {
        let ([Some(source), Some(target)], mut attrs, _) = record(cursor, network, ["source", "target"])?
        else {
            return Err(fault(cursor.since(cursor.at - 1), "this edge lacks its `source` or its `target`"));
        };
        // NetworkX numbers parallel edges, unless they were given keys of their own.
        attrs.retain(|(name, value)| !(has_keys && name.id == key && matches!(value, Value::Int(_))));
        network.add_edge([source, target].map(at_node), directed, attrs)
    })
}

/// Reads an object in which some members name nodes, and the others are attributes.
fn record<const N: usize>(
    cursor: &mut Cursor,
    network: &mut Network,
    naming: [&str; N],
) -> Read<([Option<Word>; N], Attrs, Span)> {
    let (start, mut names, mut attrs) = (cursor.at, [None; N], Attrs::new());
    members(cursor, |cursor, member, span| match naming.iter().position(|naming| *naming == member) {
        Some(index) if names[index].is_some() => Err(fault(span, format!("`{member}` is given twice"))),
        Some(index) => name(cursor, network).map(|name| names[index] = Some(name)),
        None => {
            let key = network.word(member, span);
            literal::attr(cursor, network, key, &mut attrs)
        }
    })?;
    Ok((names, attrs, cursor.since(start)))
}

fn name(cursor: &mut Cursor, network: &mut Network) -> Read<Word> {
    let start = cursor.at;
    let (literal, span) = (literal::value(cursor)?, cursor.since(start));
    Ok(match literal {
        Literal::Text(text) => network.word(&text, span),
        Literal::Plain(value) => network.name_in(&value, span),
        // A tuple, as in a grid. Its name must not depend on how the file is indented.
        Literal::Nested(list) if list.starts_with('[') => {
            let compact = serde_json::from_str::<serde_json::Value>(list).map(|list| list.to_string());
            network.word(compact.as_deref().unwrap_or(list), span)
        }
        _ => return Err(fault(span, "expected a name, which is a string, a number or a list")),
    })
}

fn flag(cursor: &mut Cursor) -> Read<bool> {
    let start = cursor.at;
    match literal::value(cursor)? {
        Literal::Plain(Value::Bool(flag)) => Ok(flag),
        _ => Err(fault(cursor.since(start), "expected `true` or `false`")),
    }
}

fn read_ours(fields: &Fields, network: &mut Network) -> Read {
    if let Some(mut version) = fields.get("version") {
        let start = version.at;
        if !matches!(literal::value(&mut version)?, Literal::Plain(Value::Int(found)) if found == i64::from(VERSION))
        {
            return Err(fault(version.since(start), format!("this release reads only version {VERSION}")));
        }
    }
    elements(&mut fields.require("nodes")?, |cursor| our_node(cursor, network))?;
    elements(&mut fields.require("edges")?, |cursor| our_edge(cursor, network))?;
    let mut names = |field| -> Read<Vec<Word>> {
        let mut names = Vec::new();
        elements(&mut fields.require(field)?, |cursor| name(cursor, network).map(|name| names.push(name)))?;
        Ok(names)
    };
    let (position, banned) = (names("position")?, names("banned")?);
    let is_every_node =
        position.iter().map(|name| name.id).eq(network.graph.nodes.iter().map(|node| node.name.id));
    (network.graph.position, network.graph.banned) = ((!is_every_node).then_some(position), banned);
    Ok(())
}

fn our_node(cursor: &mut Cursor, network: &mut Network) -> Read {
    let (start, mut id, mut node_type) = (cursor.at, None, UNSET);
    let (mut attrs, mut ports) = (Attrs::new(), Vec::new());
    members(cursor, |cursor, member, _| match member {
        "id" => name(cursor, network).map(|name| id = Some(name)),
        "type" => name(cursor, network).map(|name| node_type = name),
        "attrs" => literal::attrs(cursor, network).map(|read| attrs = read),
        "ports" => literal::ports(cursor, network).map(|read| ports = read),
        _ => literal::value(cursor).map(drop),
    })?;
    let name = id.ok_or_else(|| fault(cursor.since(start), "this node has no `id`"))?;
    let (node, attrs) = (network.declare(name)?, network.admit(attrs, name.span)?);
    (network.graph.nodes[node].node_type, network.graph.nodes[node].attrs) = (node_type, attrs);
    ports.into_iter().try_for_each(|(port, attrs)| network.add_port(GraphPort { node: name, port }, attrs))
}

fn our_edge(cursor: &mut Cursor, network: &mut Network) -> Read {
    let (start, mut ends, mut directed, mut attrs) = (cursor.at, [None; 2], false, Attrs::new());
    members(cursor, |cursor, member, _| match member {
        "from" | "to" => our_port(cursor, network).map(|port| ends[usize::from(member == "to")] = Some(port)),
        "directed" => flag(cursor).map(|read| directed = read),
        "attrs" => literal::attrs(cursor, network).map(|read| attrs = read),
        _ => literal::value(cursor).map(drop),
    })?;
    let [Some(tail), Some(head)] = ends else {
        return Err(fault(cursor.since(start), "this edge lacks its `from` or its `to`"));
    };
    let attrs = network.admit(attrs, tail.node.span)?;
    network.graph.edges.push(GraphEdge { tail, head, directed, attrs });
    Ok(())
}

fn our_port(cursor: &mut Cursor, network: &mut Network) -> Read<GraphPort> {
    let mut after = |mark| cursor.expect(mark).and_then(|()| name(cursor, network));
    let port = GraphPort { node: after("[")?, port: after(",")? };
    cursor.expect("]").map(|()| port)
}
