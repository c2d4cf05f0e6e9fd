//! The graph that a run starts from: its goals, one after another, up to `Stop`.

use std::sync::Arc;

use portwright_graphs::{Graph, NodeNames, Owner, Port, Signature};
use portwright_rules::{Span, Spanned};
use portwright_strategy::syntax::{Declaration, DeclarationKind, GraphDecl, GraphEdge, GraphNode, GraphPort};

use super::items::name;
use super::model::declaration;
use crate::graph::{Builder, FIRST_GOAL_ARG, NEXT, Planted, Vocabulary};
use crate::term::Term;

/// The goal by which `loader` puts clauses in the store. Each is stored by itself, so they may share variables.
pub(crate) fn load_goal(loader: &str, clauses: Vec<Term>) -> Term {
    Term::new(loader, [Term::list(clauses)])
}

pub(crate) fn start_graph(signature: &Arc<Signature>, vocabulary: &Vocabulary, goals: &[Term]) -> Graph {
    let mut graph = Graph::new(Arc::clone(signature), Arc::new(NodeNames::default()));
    let mut builder = Builder { graph: &mut graph, vocabulary };
    let stop = signature.find_type("Stop").expect("the engine's own rules are in the model");
    let mut chain = Vec::new();
    for goal in goals {
        let term = builder.plant(goal, &mut Planted::default());
        chain.push(builder.node(vocabulary.types.body, FIRST_GOAL_ARG, &[term]));
    }
    chain.push(builder.node(stop, 0, &[]));
    chain.windows(2).for_each(|pair| builder.link(pair[0], NEXT, pair[1]));
    graph.set_position(chain[0], true);
    graph
}

/// A graph of terms and goals as `graph main`.
pub(crate) fn declare_graph(graph: &Graph) -> Spanned<Declaration> {
    let mut declared = GraphDecl { name: name("main"), ..GraphDecl::default() };
    let mut word = |text: &str| declared.words.intern(text, Span::NONE);
    let (mut nodes, mut edges) = (Vec::new(), Vec::new());
    for node in graph.sorted_nodes() {
        let attrs = graph.own_attrs(Owner::Node(node)).into_iter();
        let attrs =
            attrs.map(|(key, value)| (word(graph.signature().key_name(key)), value.clone())).collect();
        nodes.push(GraphNode {
            name: word(&graph.node_name(node).to_string()),
            node_type: word(graph.type_name(node)),
            attrs,
        });
        for edge in graph.sorted_edges_from(node) {
            let mut end = |port: Port| GraphPort {
                node: word(&graph.node_name(port.node).to_string()),
                port: word(graph.port_name(port)),
            };
            let (tail, head) = graph.edge_ports(edge);
            edges.push(GraphEdge { tail: end(tail), head: end(head), directed: true, attrs: Box::default() });
        }
    }
    declared.position =
        Some(graph.position().iter().map(|node| word(&graph.node_name(*node).to_string())).collect());
    (declared.nodes, declared.edges) = (nodes, edges);
    let doc = "The goals to start with: any directives, and then the query.".to_owned();
    declaration(Some(doc), DeclarationKind::Graph(declared))
}
