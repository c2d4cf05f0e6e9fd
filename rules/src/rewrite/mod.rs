//! Applying a rule at a match.

mod reroute;

use portwright_graphs::{EdgeId, Graph, Key, NodeId, Port, Value};

use self::reroute::Rerouter;
use crate::formula::Formula;
use crate::pattern::{EdgeAt, PortAt, Reading, Site, Slot, TypeSource};
use crate::{Chance, Fault, Match, Rule};

/// Whether a node of the right side is in M and in N.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Placement {
    pub in_position: bool,
    pub banned: bool,
}

/// What the arrow node does with the outside edges at one port.
#[derive(Clone, Debug)]
pub(crate) enum Fate {
    /// Each is copied to every target. With no target, this is the black hole.
    Bridge(Vec<PortAt>),
    /// Each is joined to those at the port of this other entry of the arrow.
    Wire(usize),
}

#[derive(Clone, Debug)]
pub(crate) struct Assignment {
    pub site: Site,
    pub key: Key,
    pub value: Formula<Reading>,
    pub is_new: bool,
}

/// The checked form of a rule's right side and arrow node.
#[derive(Clone, Debug, Default)]
pub(crate) struct Replacement {
    /// The slot of the first new node. The other new nodes follow, and then the new edges.
    pub first_new: Slot,
    pub new_nodes: Vec<(TypeSource, Placement)>,
    pub new_edges: Vec<EdgeAt>,
    pub kept_nodes: Vec<(Slot, Placement)>,
    pub deleted_nodes: Vec<Slot>,
    pub deleted_edges: Vec<Slot>,
    pub arrow: Vec<(PortAt, Fate)>,
    pub assignments: Vec<Assignment>,
}

/// Applies rules. It holds only buffers, so that a rewrite need not allocate.
#[derive(Clone, Debug)]
pub struct Rewriter {
    slots: Vec<u32>,
    values: Vec<Value>,
    rerouter: Rerouter,
}

impl Rewriter {
    /// A rewriter that refuses a step whose arrow node would make more than `max_edges` edges.
    pub fn new(max_edges: usize) -> Self {
        Self { slots: Vec::new(), values: Vec::new(), rerouter: Rerouter::new(max_edges) }
    }

    /// Rewrites at a match. After a fault the graph is unchanged.
    pub fn apply(
        &mut self,
        rule: &Rule,
        found: &Match,
        graph: &mut Graph,
        chance: &mut Chance,
    ) -> Result<(), Fault> {
        let right = &rule.replacement;
        let first_edge = right.first_new + right.new_nodes.len();
        if self.slots.len() < first_edge + right.new_edges.len() {
            self.slots.resize(first_edge + right.new_edges.len(), 0);
        }
        let slots = &mut self.slots[..];
        slots.iter_mut().zip(&found.0).for_each(|(slot, matched)| *slot = *matched);

        self.values.clear();
        for assignment in &right.assignments {
            self.values.push(assignment.value.evaluate(&|leaf| leaf.value(graph, slots), Some(chance))?);
        }
        self.rerouter.plan(rule, graph, slots)?;

        for (slot, (node_type, placement)) in (right.first_new..).zip(&right.new_nodes) {
            let node = graph.add_node(node_type.resolve(graph, slots), placement.in_position);
            graph.set_banned(node, placement.banned);
            slots[slot] = node.0;
        }
        for &slot in &right.deleted_edges {
            graph.remove_edge(EdgeId(slots[slot]));
        }
        self.rerouter.carry_out(&right.arrow, graph, slots);
        for (slot, edge) in (first_edge..).zip(&right.new_edges) {
            let (tail, head) = (port(edge.tail, graph, slots), port(edge.head, graph, slots));
            slots[slot] = graph.add_edge(tail, head, edge.directed).0;
        }
        for (assignment, value) in right.assignments.iter().zip(self.values.drain(..)) {
            let owner = assignment.site.locate(graph, slots).expect(PORTS_EXIST);
            if assignment.is_new {
                graph.init_attr(owner, assignment.key, value);
            } else {
                graph.set_attr(owner, assignment.key, value);
            }
        }
        for &slot in &right.deleted_nodes {
            graph.remove_node(NodeId(slots[slot]));
        }
        for &(slot, placement) in &right.kept_nodes {
            graph.set_position(NodeId(slots[slot]), placement.in_position);
            graph.set_banned(NodeId(slots[slot]), placement.banned);
        }
        Ok(())
    }

    /// The kept and new nodes of the last rewrite, which must have been by `rule`.
    pub fn right_side(&self, rule: &Rule) -> impl Iterator<Item = NodeId> {
        let right = &rule.replacement;
        let new = right.first_new..right.first_new + right.new_nodes.len();
        right.kept_nodes.iter().map(|(slot, _)| *slot).chain(new).map(|slot| NodeId(self.slots[slot]))
    }
}

const PORTS_EXIST: &str = "a match has every port that its rule names";

#[inline]
fn port(at: PortAt, graph: &Graph, slots: &[u32]) -> Port {
    at.locate(graph, slots).expect(PORTS_EXIST)
}
