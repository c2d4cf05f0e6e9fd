//! The figure of a rule, from its syntax alone, so that an unfinished or faulty rule has one too.

use portwright_graphs::Value;
use portwright_rules::syntax::{Attr, EdgeItem, ExprKind, Item, ItemKind, PortRef, RuleDecl, TypeRef};
use portwright_strategy::syntax::NodeDecl;
use rustc_hash::FxHashMap;

use super::look::{Traits, abridged, as_colour, facts, note};
use super::{Edge, EdgeKind, End, Figure, Kind, Look, Node, Port, terms};
use crate::picture::font::{clip, wrap};
use crate::picture::palette::type_colour;
use crate::picture::terms::{are_term_types, label_of, role_of};
use crate::picture::{EdgeSource, NodeKey, Role, Side};

impl Figure {
    /// The figure of a rule, given the model's node types in order. A node that the rule uses but
    /// does not declare is drawn with the type `?`.
    pub fn of_rule(rule: &RuleDecl, types: &[&NodeDecl]) -> Self {
        let mut reader = Reader { types, ..Reader::default() };
        reader.read(Side::Left, &rule.left);
        reader.read(Side::Right, &rule.right);
        let is_terms = are_term_types(
            types.iter().map(|decl| decl.ports.iter().map(|port| port.name.as_str()).collect()),
        );
        let nodes = reader.drafts.into_iter().map(|draft| draft.finish(types, is_terms)).collect();
        Self::new(
            nodes,
            reader.edges,
            Kind::Rule { name: clip(&rule.name.value, 60), captions: reader.captions },
        )
    }
}

/// A node, while the items about it are being read.
struct Draft<'a> {
    key: NodeKey,
    node_type: Option<&'a TypeRef>,
    attrs: Vec<&'a Attr>,
    /// What the left side says of a kept node.
    inherited: Vec<&'a Attr>,
    ports: Vec<Port>,
    halo: Option<&'static str>,
    hatch: Option<&'static str>,
}

#[derive(Default)]
struct Reader<'a> {
    types: &'a [&'a NodeDecl],
    drafts: Vec<Draft<'a>>,
    numbers: FxHashMap<NodeKey, usize>,
    edges: Vec<Edge>,
    named_edges: FxHashMap<&'a str, &'a EdgeItem>,
    captions: [Vec<String>; 2],
}

impl<'a> Reader<'a> {
    fn read(&mut self, side: Side, items: &'a [Item]) {
        // An item may use a node that a later one declares.
        for item in items {
            if let ItemKind::Node { name, node_type, attrs } = &item.value {
                let key = NodeKey::new(side, &name.value);
                let node = self.numbers.get(&key).copied().unwrap_or_else(|| self.add(key, Some(node_type)));
                self.drafts[node].attrs.extend(attrs);
            }
        }
        for (index, item) in items.iter().enumerate() {
            self.read_item(side, index, &item.value);
        }
    }

    fn read_item(&mut self, side: Side, index: usize, item: &'a ItemKind) {
        let source = EdgeSource::Item(side, index);
        match item {
            ItemKind::Node { .. } => {}
            ItemKind::Mention { name, attrs } => match self.named_edges.get(name.value.as_str()) {
                Some(edge) if side == Side::Right => self.add_edge(side, edge, attrs, source),
                Some(_) => {}
                None => {
                    if let Some(node) = self.own_node(side, &name.value) {
                        node.attrs.extend(attrs);
                    }
                }
            },
            ItemKind::Port { port, attrs } => {
                if let Some(port) = self.own_port(side, port) {
                    port.label.extend(notes(attrs));
                }
            }
            ItemKind::Edge(edge) => {
                if let (Some(name), Side::Left) = (&edge.name, side) {
                    self.named_edges.insert(&name.value, edge);
                }
                self.add_edge(side, edge, &edge.attrs, source);
            }
            ItemKind::Closed(ports) => {
                for port in ports {
                    self.own_port(side, port).into_iter().for_each(|port| port.is_closed = true);
                }
            }
            ItemKind::Where(_) | ItemKind::Rate(_) | ItemKind::Do(_) => self.caption(side, item),
            ItemKind::Unless(items) => {
                self.caption(side, item);
                if side == Side::Left {
                    self.read(Side::Unless(index), items);
                }
            }
            ItemKind::Anchor(names) | ItemKind::Position(names) | ItemKind::Ban(names) => {
                self.caption(side, item);
                for name in names {
                    match (item, self.own_node(side, &name.value)) {
                        (ItemKind::Anchor(_), Some(node)) => node.halo = Some("P"),
                        (ItemKind::Position(_), Some(node)) => node.halo = Some("M"),
                        (_, Some(node)) => node.hatch = Some("N"),
                        (_, None) => {}
                    }
                }
            }
            ItemKind::Bridge { source: from, targets } => {
                for target in targets {
                    self.add_link(EdgeKind::Bridge, from, (Side::Right, target), source);
                }
            }
            ItemKind::Wire(one, other) => self.add_link(EdgeKind::Wire, one, (Side::Left, other), source),
            ItemKind::Drop(ports) => {
                ports.iter().for_each(|port| self.add_link(EdgeKind::Drop, port, (Side::Left, port), source));
            }
        }
    }

    /// Writes an item under its side. That of an `unless` already tells of the items inside it.
    fn caption(&mut self, side: Side, item: &ItemKind) {
        if let Side::Left | Side::Right = side {
            self.captions[usize::from(side == Side::Right)].extend(wrap(&clip(item, 240), 44));
        }
    }

    fn add(&mut self, key: NodeKey, node_type: Option<&'a TypeRef>) -> usize {
        let declared = declaration(self.types, node_type).into_iter().flat_map(|(_, decl)| &decl.ports);
        let ports = declared.map(|port| new_port(&port.name.value)).collect();
        self.numbers.insert(key.clone(), self.drafts.len());
        let (attrs, inherited) = (Vec::new(), Vec::new());
        self.drafts.push(Draft { key, node_type, attrs, inherited, ports, halo: None, hatch: None });
        self.drafts.len() - 1
    }

    /// The node that a name means on a side, which is added if it is not there yet.
    fn node(&mut self, side: Side, name: &str) -> usize {
        let key = NodeKey::new(side, name);
        let on_left = self.numbers.get(&NodeKey::new(Side::Left, name)).copied();
        match (self.numbers.get(&key), on_left, side) {
            (Some(node), ..) => *node,
            (None, Some(left), Side::Right) => {
                let kept = self.add(key, self.drafts[left].node_type);
                self.drafts[kept].inherited = self.drafts[left].attrs.clone();
                self.drafts[kept].ports =
                    self.drafts[left].ports.iter().map(|port| new_port(&port.name)).collect();
                kept
            }
            (None, Some(left), _) => left,
            (None, None, _) => self.add(key, None),
        }
    }

    fn end(&mut self, side: Side, port: &PortRef) -> End {
        let node = self.node(side, &port.node.value);
        let name = format!("{}{}", if port.is_variable { "$" } else { "" }, port.port.value);
        let ports = &mut self.drafts[node].ports;
        let port = ports.iter().position(|port| *port.name == name).unwrap_or_else(|| {
            ports.push(new_port(&name));
            ports.len() - 1
        });
        End { node, port }
    }

    /// A node, unless it is a matched one seen from an `unless`, whose demands must not be drawn on it.
    fn own_node(&mut self, side: Side, name: &str) -> Option<&mut Draft<'a>> {
        let node = self.node(side, name);
        Some(&mut self.drafts[node]).filter(|node| node.key.side == side)
    }

    fn own_port(&mut self, side: Side, port: &PortRef) -> Option<&mut Port> {
        let end = self.end(side, port);
        self.own_node(side, &port.node.value).map(|node| &mut node.ports[end.port])
    }

    fn add_edge(&mut self, side: Side, edge: &EdgeItem, attrs: &[Attr], source: EdgeSource) {
        let ends = [self.end(side, &edge.tail), self.end(side, &edge.head)];
        let colour = literal(attrs.iter().chain(&edge.attrs), "color").and_then(as_colour);
        let name = edge.name.iter().map(|name| clip(&name.value, 24));
        self.edges.push(Edge {
            ends,
            kind: if let Side::Unless(_) = side { EdgeKind::Forbidden } else { EdgeKind::Plain },
            directed: edge.directed,
            colour,
            label: name.chain(notes(attrs)).collect(),
            source,
            lane: (0, 1),
        });
    }

    fn add_link(&mut self, kind: EdgeKind, from: &PortRef, to: (Side, &PortRef), source: EdgeSource) {
        let ends = [self.end(Side::Left, from), self.end(to.0, to.1)];
        let directed = kind == EdgeKind::Bridge;
        self.edges.push(Edge { ends, kind, directed, colour: None, label: Vec::new(), source, lane: (0, 1) });
    }
}

impl Draft<'_> {
    fn finish(mut self, types: &[&NodeDecl], is_term: bool) -> Node {
        let declared = declaration(types, self.node_type);
        let type_name = self.node_type.map_or_else(|| "?".to_owned(), ToString::to_string);
        let given = || self.attrs.iter().chain(&self.inherited).copied();
        let [colour, shape, label, name] = ["color", "shape", "label", "name"].map(|key| {
            let mut defaults = declared.iter().flat_map(|(_, decl)| &decl.defaults);
            literal(given(), key).or(defaults.find(|(name, _)| name.value == key).map(|(_, value)| value))
        });
        let colour = colour.and_then(as_colour);
        let mut look = Look::new(Traits {
            name: Some(&self.key.name),
            type_name: &type_name,
            // A pattern matches by type, whatever the label.
            label: None,
            fill: colour.or(declared.map(|(index, _)| type_colour(index))),
            shape,
            notes: notes(self.attrs.iter().copied()),
            ports: self.ports.len(),
        });
        if is_term {
            let role = role_of(self.ports.first().map(|port| &*port.name), self.ports.len(), shape);
            let is_open = given().any(|attr| attr.key.value == "name") && literal(given(), "name").is_none();
            let (title, own) = match (role, declared) {
                (Role::Variable, _) => (self.key.name.to_string(), None),
                (_, None) => ("any".to_owned(), Some(&*self.key.name)),
                (_, Some((_, decl))) => {
                    (label_of(&decl.name.value, label.or(name).filter(|_| !is_open)), Some(&*self.key.name))
                }
            };
            let rest = self.attrs.iter().copied().filter(|attr| is_open || attr.key.value != "name");
            look = terms::look(
                declared.map_or(Role::Elision, |_| role),
                &title,
                own,
                notes(rest),
                self.ports.len(),
            );
            // An arrowhead says as much as these names.
            let entries = self.ports.iter_mut().filter(|port| matches!(&*port.name, "up" | "prev"));
            entries.filter(|port| port.label.len() == 1).for_each(|port| port.label.clear());
        }
        let attrs = self.attrs.iter().map(|attr| (attr.key.value.as_str(), &attr.value.value));
        let facts = facts(&self.key.name, &type_name, attrs);
        let Self { key, ports, halo, hatch, .. } = self;
        Node { key, look, ports, first_port: 0, edges: Vec::new(), halo, hatch, facts }
    }
}

fn declaration<'a>(types: &[&'a NodeDecl], node_type: Option<&TypeRef>) -> Option<(usize, &'a NodeDecl)> {
    let TypeRef::Named(name) = node_type? else { return None };
    types.iter().copied().enumerate().find(|(_, decl)| decl.name.value == name.value)
}

fn new_port(name: &str) -> Port {
    Port { name: name.into(), label: vec![clip(name, 16)], is_free: true, is_closed: false }
}

/// The value of the first attribute with this key, if it is a constant.
fn literal<'a>(mut attrs: impl Iterator<Item = &'a Attr>, key: &str) -> Option<&'a Value> {
    match &attrs.find(|attr| attr.key.value == key)?.value.value {
        ExprKind::Literal(value) => Some(value),
        _ => None,
    }
}

fn notes<'a>(attrs: impl IntoIterator<Item = &'a Attr>) -> Vec<String> {
    abridged(attrs.into_iter().map(|attr| note(&attr.key.value, &attr.value.value)).collect())
}
