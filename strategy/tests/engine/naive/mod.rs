//! The language, implemented as plainly as possible: on syntax trees, copying the graph at each step.
//!
//! It shares only the parser, values and canonical forms with the engine.

mod expr;
mod focus;
mod interpreter;
mod matcher;
mod rewriter;

use std::collections::{BTreeMap, BTreeSet};

use portwright_graphs::{Graph, Owner, Port, Value};
use portwright_rules::syntax::RuleDecl;
use portwright_strategy::syntax::{DeclarationKind, Model};

pub use self::interpreter::{Interpreter, Outcome};
pub use self::matcher::{Binding, Bound, matches};
pub use self::rewriter::rewrite;
use crate::Form;

type Attrs = BTreeMap<String, Value>;
pub type Nodes = BTreeSet<u64>;
/// A node and the name of one of its ports.
type End = (u64, String);

#[derive(Clone, Debug)]
pub struct Node {
    type_name: String,
    attrs: Attrs,
    ports: BTreeMap<String, Attrs>,
}

#[derive(Clone, Debug)]
pub struct Edge {
    ends: [End; 2],
    directed: bool,
    attrs: Attrs,
}

/// A located graph.
#[derive(Clone, Debug, Default)]
pub struct Plain {
    pub nodes: BTreeMap<u64, Node>,
    pub edges: BTreeMap<u64, Edge>,
    position: Nodes,
    banned: Nodes,
    next_node: u64,
}

impl Plain {
    /// A copy in which nodes go by their serials and edges by their slots.
    pub fn of(graph: &Graph) -> Self {
        let attrs = |owner| -> Attrs {
            let named =
                |(key, value): (_, &Value)| (graph.signature().key_name(key).to_owned(), value.clone());
            graph.attrs(owner).into_iter().map(named).collect()
        };
        let end = |port: Port| (graph.serial(port.node).0, graph.port_name(port).to_owned());
        let mut plain = Self { next_node: graph.next_serial().0, ..Self::default() };
        for &node in graph.nodes() {
            let ports = graph.ports(node).map(|port| (end(port).1, attrs(Owner::Port(port)))).collect();
            let type_name = graph.type_name(node).to_owned();
            plain
                .nodes
                .insert(graph.serial(node).0, Node { type_name, attrs: attrs(Owner::Node(node)), ports });
        }
        for edge in graph.edges() {
            let (tail, head) = graph.edge_ports(edge);
            let (directed, attrs) = (graph.is_directed(edge), attrs(Owner::Edge(edge)));
            plain.edges.insert(edge.index() as u64, Edge { ends: [end(tail), end(head)], directed, attrs });
        }
        plain.position = graph.position().iter().map(|node| graph.serial(*node).0).collect();
        plain.banned = graph.banned().iter().map(|node| graph.serial(*node).0).collect();
        plain
    }

    /// The canonical form, under the signature of `like`.
    pub fn form(&self, like: &Graph) -> Form {
        let signature = like.signature();
        let mut graph = Graph::new(signature.clone(), Default::default());
        let set = |graph: &mut Graph, owner, attrs: &Attrs| {
            for (key, value) in attrs {
                graph.set_attr(owner, signature.find_key(key).unwrap(), value.clone());
            }
        };
        let mut ports = BTreeMap::new();
        for (id, node) in &self.nodes {
            let node_type = signature.find_type(&node.type_name).unwrap();
            let slot = graph.add_node(node_type, self.position.contains(id));
            graph.set_banned(slot, self.banned.contains(id));
            set(&mut graph, Owner::Node(slot), &node.attrs);
            for (name, attrs) in &node.ports {
                let port = Port::new(slot, signature.find_port(node_type, name).unwrap());
                set(&mut graph, Owner::Port(port), attrs);
                ports.insert((*id, name), port);
            }
        }
        for edge in self.edges.values() {
            let [tail, head] = edge.ends.each_ref().map(|(node, name)| ports[&(*node, name)]);
            let slot = graph.add_edge(tail, head, edge.directed);
            set(&mut graph, Owner::Edge(slot), &edge.attrs);
        }
        crate::form(&graph)
    }

    fn degree(&self, port: &End) -> usize {
        self.edges.values().flat_map(|edge| &edge.ends).filter(|end| *end == port).count()
    }

    fn add_edge(&mut self, edge: Edge) {
        self.edges.insert(self.edges.last_key_value().map_or(0, |(last, _)| last + 1), edge);
    }
}

fn declarations(model: &Model) -> impl Iterator<Item = &DeclarationKind> {
    model.declarations.iter().map(|declaration| &declaration.kind)
}

/// The rules of a model, in the order declared.
pub fn rules(model: &Model) -> impl Iterator<Item = &RuleDecl> {
    declarations(model)
        .filter_map(|kind| if let DeclarationKind::Rule(rule) = kind { Some(rule) } else { None })
}
