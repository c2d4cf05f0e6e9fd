//! Checking graph declarations, and building the graphs.

use std::sync::Arc;

use portwright_graphs::{Graph, NodeId, NodeNames, Owner, Port, PortIndex, Signature, TypeId, Value};
use portwright_rules::{Diagnostic, Span};
use rustc_hash::FxHashMap;

use crate::syntax::{GraphDecl, GraphPort, Word};

/// A large graph tends to repeat one mistake; past this many, the rest go unreported.
const MOST_ERRORS: usize = 20;

pub(super) fn intern_keys(graph: &GraphDecl, signature: &mut Signature) {
    let nodes = graph.nodes.iter().map(|node| &node.attrs);
    let lists = nodes
        .chain(graph.ports.iter().map(|(_, attrs)| attrs))
        .chain(graph.edges.iter().map(|edge| &edge.attrs));
    for (key, _) in lists.flatten() {
        signature.intern_key(graph.words.text(*key));
    }
}

/// The graph, as far as its mistakes allow.
pub(super) fn build(written: &GraphDecl, signature: &Arc<Signature>, report: &mut Vec<Diagnostic>) -> Graph {
    let mut names = NodeNames::default();
    written.nodes.iter().for_each(|node| names.push(written.words.text(node.name)));
    let mut builder = Builder {
        written,
        graph: Graph::new(Arc::clone(signature), Arc::new(names)),
        nodes: vec![Declared::No; written.words.bound()],
        types: FxHashMap::default(),
        ports: FxHashMap::default(),
        errors: Vec::new(),
    };
    builder.add_items();
    report.append(&mut builder.errors);
    builder.graph
}

#[derive(Clone, Copy)]
enum Declared {
    No,
    /// With a type that does not exist, which has been reported.
    Badly,
    As(NodeId),
}

struct Builder<'a> {
    written: &'a GraphDecl,
    graph: Graph,
    /// What each word means as a node, a type, and a port of a type.
    nodes: Vec<Declared>,
    types: FxHashMap<u32, Option<TypeId>>,
    ports: FxHashMap<(TypeId, u32), Option<PortIndex>>,
    errors: Vec<Diagnostic>,
}

impl Builder<'_> {
    fn add_items(&mut self) {
        let written = self.written;
        for node in &written.nodes {
            if !matches!(self.nodes[node.name.id as usize], Declared::No) {
                self.complain(|_| {
                    let first = written
                        .nodes
                        .iter()
                        .find(|other| other.name.id == node.name.id)
                        .map_or(Span::NONE, |other| other.name.span);
                    let message = format!("the node `{}` is declared twice", written.words.text(node.name));
                    Diagnostic::error(node.name.span, message).with_related(first, "first declared here")
                });
            }
            let added =
                self.node_type(node.node_type).map(|id| self.graph.add_node(id, written.position.is_none()));
            self.nodes[node.name.id as usize] = added.map_or(Declared::Badly, Declared::As);
            self.set_attrs(added.map(Owner::Node), &node.attrs);
        }
        for (port, attrs) in &written.ports {
            let owner = self.port(*port).map(Owner::Port);
            self.set_attrs(owner, attrs);
        }
        for edge in &written.edges {
            let ends = self.port(edge.tail).zip(self.port(edge.head));
            let added = ends.map(|(tail, head)| self.graph.add_edge(tail, head, edge.directed));
            self.set_attrs(added.map(Owner::Edge), &edge.attrs);
        }
        for name in written.position.iter().flatten() {
            if let Some(node) = self.node(*name) {
                self.graph.set_position(node, true);
            }
        }
        for name in &written.banned {
            if let Some(node) = self.node(*name) {
                self.graph.set_banned(node, true);
            }
        }
    }

    fn complain(&mut self, error: impl FnOnce(&Signature) -> Diagnostic) {
        if self.errors.len() < MOST_ERRORS {
            self.errors.push(error(self.graph.signature()));
        }
    }

    fn node_type(&mut self, word: Word) -> Option<TypeId> {
        if let Some(known) = self.types.get(&word.id) {
            return *known;
        }
        let name = self.written.words.text(word);
        let found = self.graph.signature().find_type(name);
        if found.is_none() {
            self.complain(|signature| Diagnostic::missing_type(signature, name, word.span));
        }
        *self.types.entry(word.id).or_insert(found)
    }

    fn node(&mut self, word: Word) -> Option<NodeId> {
        let written = self.written;
        match self.nodes[word.id as usize] {
            Declared::As(node) => return Some(node),
            Declared::Badly => {}
            Declared::No => self.complain(|_| {
                let name = written.words.text(word);
                Diagnostic::error(word.span, format!("this graph has no node `{name}`"))
                    .with_help(format!("a node is declared with its type, as in `{name}: T`"))
                    .suggesting(
                        name,
                        written.nodes.iter().take(10_000).map(|node| written.words.text(node.name)),
                    )
            }),
        }
        None
    }

    fn port(&mut self, written: GraphPort) -> Option<Port> {
        let node = self.node(written.node)?;
        let key = (self.graph.node_type(node), written.port.id);
        if let Some(known) = self.ports.get(&key) {
            return known.map(|index| Port::new(node, index));
        }
        let name = self.written.words.text(written.port);
        let found = self.graph.signature().find_port(key.0, name);
        if found.is_none() {
            self.complain(|signature| Diagnostic::missing_port(signature, key.0, name, written.port.span));
        }
        self.ports.insert(key, found);
        found.map(|index| Port::new(node, index))
    }

    fn set_attrs(&mut self, owner: Option<Owner>, attrs: &[(Word, Value)]) {
        for (place, (word, value)) in attrs.iter().enumerate() {
            let name = self.written.words.text(*word);
            if let Some((first, _)) = attrs[..place].iter().find(|(other, _)| other.id == word.id) {
                self.complain(|_| Diagnostic::repeated_attribute(name, word.span, first.span));
            }
            if let Some((owner, key)) = owner.zip(self.graph.signature().find_key(name)) {
                self.graph.init_attr(owner, key, value.clone());
            }
        }
    }
}
