//! Canonical forms: bytes that are equal exactly when two located graphs are isomorphic.
//!
//! A form is the whole graph, written with its nodes in a canonical order, so equal forms cannot
//! come from different graphs. The order is found in stages, each used only if ties remain:
//!
//! 1. Nodes are sorted by type, attributes and membership of P and Q (`labels`).
//! 2. Nodes are told apart by their neighbours until the partition is equitable (`refine`).
//! 3. Parts that no longer constrain one another are ordered separately, then sorted (`parts`).
//!    This settles components, twins, trees and complete graphs without any search.
//! 4. Each node of one cell is singled out in turn, and the best outcome kept (`search`).
//!    Automorphisms found on the way rule out equivalent choices (`symmetry`).
//!
//! The search follows McKay and Piperno, "Practical graph isomorphism, II" (2014). Abandoning a
//! refinement early and recursing on components are from Junttila and Kaski, "Engineering an
//! efficient canonical labeling tool for large and sparse graphs" (2007) and "Conflict propagation
//! and component recursion for canonical labeling" (2011). Refinement uses Hopcroft's rule of
//! leaving out the largest fragment.
//!
//! Forms are for comparing graphs over one signature within one process. They are not a file format.

mod budget;
mod decode;
mod format;
mod labels;
mod network;
mod partition;
mod parts;
mod refine;
mod search;
mod symmetry;

pub use decode::FormError;

use crate::{Graph, NodeId, Owner};
use budget::Budget;
use format::EdgeRecord;
use labels::Labels;
use search::Search;

/// Computes canonical forms. It keeps its buffers between graphs, and nothing else.
///
/// Two graphs over one signature have equal forms exactly when some bijection of their nodes and
/// edges keeps types, ports, directions, attribute values (defaults included), P and Q.
/// [`Graph::load_form`] builds a graph back from its form.
#[derive(Debug, Default)]
pub struct Canonizer {
    node_labels: Labels,
    edge_labels: Labels,
    /// By edge slot: the number of edges that sort before its class. Those without attributes lead.
    edge_classes: Vec<u32>,
    order: Vec<NodeId>,
    /// By node slot: its place in `order`.
    places: Vec<u32>,
    search: Search,
    edges: Vec<EdgeRecord>,
    form: Vec<u8>,
}

impl Canonizer {
    /// The canonical form of a graph.
    pub fn form(&mut self, graph: &Graph) -> &[u8] {
        self.form_until(graph, &mut || false).expect("only the caller stops a search")
    }

    /// As [`Canonizer::form`], but asks `stop` now and then, and gives up if it returns true.
    ///
    /// Some highly regular graphs take exponential time. A quick graph may finish without asking.
    pub fn form_until(&mut self, graph: &Graph, stop: &mut dyn FnMut() -> bool) -> Option<&[u8]> {
        self.label_nodes(graph);
        self.label_edges(graph);
        self.place_nodes(graph);
        if (1..self.order.len()).any(|place| !self.node_labels.starts_class(place)) {
            self.break_ties(graph, &mut Budget::new(stop))?;
        }
        self.write(graph);
        Some(&self.form)
    }

    /// The nodes of the last graph, in the order of its form; empty if that was given up.
    ///
    /// Pairing the orders of two graphs with equal forms gives an isomorphism.
    pub fn order(&self) -> &[NodeId] {
        &self.order
    }

    fn label_nodes(&mut self, graph: &Graph) {
        self.node_labels.clear();
        for &node in graph.nodes() {
            self.node_labels.push(node.0, |out| format::write_node(out, graph, node));
        }
        self.node_labels.sort();
        self.order.clear();
        self.order.extend((0..graph.node_count()).map(|place| NodeId(self.node_labels.slot(place))));
    }

    fn label_edges(&mut self, graph: &Graph) {
        self.edge_labels.clear();
        for edge in graph.edges().filter(|edge| graph.has_set_attrs(Owner::Edge(*edge))) {
            self.edge_labels.push(edge.0, |out| {
                format::write_attrs(out, graph, Owner::Edge(edge));
            });
        }
        self.edge_labels.sort();
        refill(&mut self.edge_classes, graph.edge_bound(), 0);
        let bare = graph.edge_count() - self.edge_labels.len();
        let mut class = 0;
        for place in 0..self.edge_labels.len() {
            if self.edge_labels.starts_class(place) {
                class = (bare + place) as u32;
            }
            self.edge_classes[self.edge_labels.slot(place) as usize] = class;
        }
    }

    fn place_nodes(&mut self, graph: &Graph) {
        self.places.resize(graph.node_bound(), 0);
        for (place, node) in self.order.iter().enumerate() {
            self.places[node.index()] = place as u32;
        }
    }

    /// Reorders nodes that have equal labels, which leaves the sequence of labels as it is.
    fn break_ties(&mut self, graph: &Graph, budget: &mut Budget) -> Option<()> {
        self.search.network.load(graph, &self.order, &self.places, &self.edge_classes);
        self.order.clear();
        let vertices = self.search.run(|place| self.node_labels.starts_class(place), budget)?;
        self.order.extend(vertices.iter().map(|vertex| NodeId(self.node_labels.slot(*vertex as usize))));
        self.place_nodes(graph);
        Some(())
    }

    fn write(&mut self, graph: &Graph) {
        self.form.clear();
        format::write_number(&mut self.form, self.order.len() as u64);
        for place in 0..self.order.len() {
            self.form.extend_from_slice(self.node_labels.bytes(place));
        }
        self.edges.clear();
        for edge in graph.edges() {
            self.edges.push(EdgeRecord::new(graph, edge, &self.places, self.edge_classes[edge.index()]));
        }
        self.edges.sort_unstable();
        let bare = self.edges.len() - self.edge_labels.len();
        let mut previous_tail = 0;
        for edge in &self.edges {
            let label = edge.class().checked_sub(bare);
            let arity = |head: usize| graph.ports(self.order[head]).len();
            edge.write(&mut self.form, &mut previous_tail, label.is_some(), arity);
            if let Some(place) = label {
                self.form.extend_from_slice(self.edge_labels.bytes(place));
            }
        }
    }
}

/// Makes a buffer hold `len` copies of `value`.
fn refill<T: Clone>(buffer: &mut Vec<T>, len: usize, value: T) {
    buffer.clear();
    buffer.resize(len, value);
}
