//! What is to be drawn of a graph or a rule, before anything has a place.

mod body;
mod graph;
mod look;
mod rule;
mod terms;

use std::sync::Arc;

use rustc_hash::FxHashMap;

pub(super) use self::look::{Look, NOTE_SIZE};
use super::{Colour, EdgeKey, EdgeSource, Element, NodeKey, Part, PortKey};

/// The nodes, ports and edges of a picture, with their text and colours.
#[derive(Debug, Default)]
pub struct Figure {
    pub(super) nodes: Vec<Node>,
    pub(super) edges: Vec<Edge>,
    pub(super) kind: Kind,
    numbers: FxHashMap<NodeKey, usize>,
}

#[derive(Debug)]
pub(super) enum Kind {
    /// With the sizes of P and Q.
    Graph { position: usize, banned: usize },
    /// With the lines under its left and right sides.
    Rule { name: String, captions: [Vec<String>; 2] },
    /// Terms and goals, whose places follow from what they are.
    Terms(terms::Plan),
}

impl Default for Kind {
    fn default() -> Self {
        Self::Graph { position: 0, banned: 0 }
    }
}

#[derive(Debug)]
pub(super) struct Node {
    pub key: NodeKey,
    pub look: Look,
    pub ports: Vec<Port>,
    /// The number of ports that the nodes before it have.
    pub first_port: usize,
    /// Its edges; a loop is listed once.
    pub edges: Vec<usize>,
    /// The letter of the set that gives it a halo: P, or M on a right side.
    pub halo: Option<&'static str>,
    /// The letter of the set that gives it a hatched band: Q, or N on a right side.
    pub hatch: Option<&'static str>,
    /// Its name, type and attributes, one to a line.
    pub facts: String,
}

impl Node {
    /// Whether it has one port and several edges, which then leave from all round its outline.
    pub fn is_hub(&self) -> bool {
        self.ports.len() == 1 && self.edges.len() > 1
    }
}

#[derive(Debug)]
pub(super) struct Port {
    pub name: Arc<str>,
    /// Its name, and then its attributes. It is empty if its place says enough.
    pub label: Vec<String>,
    pub is_free: bool,
    pub is_closed: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct End {
    pub node: usize,
    pub port: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum EdgeKind {
    Plain,
    /// In a negative pattern.
    Forbidden,
    /// From a term back to one that it is part of.
    Cycle,
    /// To a term that hangs from another node.
    Shared,
    Bridge,
    Wire,
    Drop,
}

#[derive(Debug)]
pub(super) struct Edge {
    pub ends: [End; 2],
    pub kind: EdgeKind,
    pub directed: bool,
    pub colour: Option<Colour>,
    pub label: Vec<String>,
    pub source: EdgeSource,
    /// Its place among the edges between the same two ports, and their number.
    pub lane: (usize, usize),
}

impl Edge {
    /// Whether it belongs to a rule's arrow node.
    pub fn is_link(&self) -> bool {
        matches!(self.kind, EdgeKind::Bridge | EdgeKind::Wire | EdgeKind::Drop)
    }

    pub fn is_loop(&self) -> bool {
        self.ends[0].node == self.ends[1].node
    }

    fn pair(&self) -> [End; 2] {
        let [tail, head] = self.ends;
        [tail.min(head), tail.max(head)]
    }
}

impl Figure {
    fn new(mut nodes: Vec<Node>, mut edges: Vec<Edge>, kind: Kind) -> Self {
        let mut ports = 0;
        for node in &mut nodes {
            node.first_port = ports;
            ports += node.ports.len();
        }
        let mut lanes: FxHashMap<[End; 2], usize> = FxHashMap::default();
        for (index, edge) in edges.iter_mut().enumerate() {
            let count = lanes.entry(edge.pair()).or_default();
            edge.lane.0 = std::mem::replace(count, *count + 1);
            for end in edge.ends {
                let node = &mut nodes[end.node];
                node.ports[end.port].is_free = false;
                if node.edges.last() != Some(&index) {
                    node.edges.push(index);
                }
            }
        }
        edges.iter_mut().for_each(|edge| edge.lane.1 = lanes[&edge.pair()]);
        let numbers = nodes.iter().enumerate().map(|(index, node)| (node.key.clone(), index)).collect();
        Self { nodes, edges, kind, numbers }
    }

    /// The number of nodes.
    pub fn node_count(&self) -> usize {
        self.nodes.len()
    }

    /// The number of edges, with those of a rule's arrow node.
    pub fn edge_count(&self) -> usize {
        self.edges.len()
    }

    /// The number of ports that a node has.
    pub fn port_count(&self, node: usize) -> usize {
        self.nodes[node].ports.len()
    }

    /// Whether it shows a rule.
    pub fn is_rule(&self) -> bool {
        matches!(self.kind, Kind::Rule { .. })
    }

    /// Whether it shows [terms and goals](super::TermGraph), which have just one layout.
    pub fn is_terms(&self) -> bool {
        matches!(self.kind, Kind::Terms(_))
    }

    /// The name of a node.
    pub fn node_key(&self, node: usize) -> &NodeKey {
        &self.nodes[node].key
    }

    /// The name of a port.
    pub fn port_key(&self, node: usize, port: usize) -> PortKey {
        PortKey { node: self.nodes[node].key.clone(), name: Arc::clone(&self.nodes[node].ports[port].name) }
    }

    /// The edges of a node.
    pub fn edges_of(&self, node: usize) -> &[usize] {
        &self.nodes[node].edges
    }

    /// The nodes at the tail and head of an edge.
    pub fn ends_of(&self, edge: usize) -> [usize; 2] {
        self.edges[edge].ends.map(|end| end.node)
    }

    /// Whether an edge is a bridge, a wire or a black hole.
    pub fn is_link(&self, edge: usize) -> bool {
        self.edges[edge].is_link()
    }

    /// What an edge stands for.
    pub fn edge_source(&self, edge: usize) -> EdgeSource {
        self.edges[edge].source
    }

    /// The name of a part.
    pub fn element(&self, part: Part) -> Element {
        match part {
            Part::Node(node) => Element::Node(self.node_key(node).clone()),
            Part::Port(node, port) => Element::Port(self.port_key(node, port)),
            Part::Edge(edge) => {
                let [tail, head] = self.edges[edge].ends.map(|end| self.port_key(end.node, end.port));
                Element::Edge(EdgeKey { tail, head, nth: self.edges[edge].lane.0 })
            }
        }
    }

    /// The node with this name.
    pub fn find_node(&self, key: &NodeKey) -> Option<usize> {
        self.numbers.get(key).copied()
    }

    /// The part with this name. An edge is found whichever way round its ends are given.
    pub fn find(&self, element: &Element) -> Option<Part> {
        match element {
            Element::Node(key) => self.find_node(key).map(Part::Node),
            Element::Port(key) => self.find_port(key).map(|end| Part::Port(end.node, end.port)),
            Element::Edge(key) => {
                let (tail, head) = (self.find_port(&key.tail)?, self.find_port(&key.head)?);
                let pair = [tail.min(head), tail.max(head)];
                let fewest =
                    pair.map(|end| self.edges_of(end.node)).into_iter().min_by_key(|all| all.len())?;
                let is_it = |edge: &Edge| edge.pair() == pair && edge.lane.0 == key.nth;
                fewest.iter().find(|edge| is_it(&self.edges[**edge])).map(|edge| Part::Edge(*edge))
            }
        }
    }

    fn find_port(&self, key: &PortKey) -> Option<End> {
        let node = self.find_node(&key.node)?;
        Some(End { node, port: self.nodes[node].ports.iter().position(|port| port.name == key.name)? })
    }

    /// Whether a node looks just as one of another figure does.
    pub fn looks_like(&self, node: usize, other: &Self, other_node: usize) -> bool {
        let (this, that) = (&self.nodes[node], &other.nodes[other_node]);
        (&this.look, this.halo, this.hatch) == (&that.look, that.halo, that.hatch)
    }

    /// A part in words: a line that names it, such as `x: T`, `x.p` or `x.p -- y.q`, and then its attributes.
    pub fn describe(&self, part: Part) -> String {
        let port = |end: End| {
            let node = &self.nodes[end.node];
            format!("{}.{}", node.key.name, node.ports[end.port].name)
        };
        let (name, more) = match part {
            Part::Node(node) => return self.nodes[node].facts.clone(),
            Part::Port(node, at) => {
                (port(End { node, port: at }), self.nodes[node].ports[at].label.get(1..).unwrap_or_default())
            }
            Part::Edge(edge) => {
                let edge = &self.edges[edge];
                let [tail, head] = edge.ends.map(port);
                let name = match edge.kind {
                    EdgeKind::Bridge => format!("bridge {tail} to {head}"),
                    EdgeKind::Wire => format!("wire {tail}, {head}"),
                    EdgeKind::Drop => format!("drop {tail}"),
                    _ => format!("{tail} {} {head}", if edge.directed { "->" } else { "--" }),
                };
                (name, &edge.label[..])
            }
        };
        more.iter().fold(name, |text, line| text + "\n" + line)
    }

    /// The nodes whose name, type or attributes (as `key: value`) have every word of a query, in any
    /// case. A node with just that name comes first.
    pub fn search(&self, query: &str) -> Vec<usize> {
        let lowered = query.to_lowercase();
        let words: Vec<&str> = lowered.split_whitespace().collect();
        let has_all = |node: &usize| {
            let facts = self.nodes[*node].facts.to_lowercase();
            !words.is_empty() && words.iter().all(|word| facts.contains(word))
        };
        let mut found: Vec<usize> = (0..self.nodes.len()).filter(has_all).collect();
        found.sort_by_key(|node| *self.nodes[*node].key.name != *query.trim());
        found
    }
}
