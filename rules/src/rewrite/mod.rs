//! Applying a rule at a match.

mod recycle;
mod reroute;
mod shortcut;

use portwright_graphs::{Graph, Key, NodeId, Owner, Port, Value};

pub(crate) use self::recycle::Recycling;
use self::reroute::Rerouter;
use self::shortcut::PortMover;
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
    max_edges: usize,
    mover: PortMover,
    rerouter: Rerouter,
}

impl Rewriter {
    /// A rewriter that refuses a step whose arrow node would make more than `max_edges` edges.
    pub fn new(max_edges: usize) -> Self {
        Self {
            slots: Vec::new(),
            values: Vec::new(),
            max_edges,
            mover: PortMover::default(),
            rerouter: Rerouter::new(max_edges),
        }
    }

    /// Rewrites at a match. After a fault the graph is unchanged.
    pub fn apply(
        &mut self,
        rule: &Rule,
        found: &Match,
        graph: &mut Graph,
        chance: &mut Chance,
    ) -> Result<(), Fault> {
        let (right, recycling) = (&rule.replacement, &rule.recycling);
        let new_edges = right.first_new + right.new_nodes.len()
            ..right.first_new + right.new_nodes.len() + right.new_edges.len();
        if self.slots.len() < new_edges.end {
            self.slots.resize(new_edges.end, 0);
        }
        let slots = &mut self.slots[..];
        slots[..found.0.len()].copy_from_slice(&found.0);

        self.values.clear();
        for Assignment { value, .. } in &right.assignments {
            self.values.push(match value.integer(&|leaf| leaf.integer(graph, slots)) {
                Some(small) => Value::Int(small),
                None => value.evaluate(&|leaf| leaf.value(graph, slots), Some(chance))?,
            });
        }
        let shortcut = recycling
            .shortcut
            .as_ref()
            .filter(|shortcut| self.mover.plan(shortcut, rule, self.max_edges, graph, slots));
        if shortcut.is_none() {
            self.rerouter.plan(rule, graph, slots)?;
        }

        make_nodes(rule, graph, slots);
        slots[new_edges.clone()].fill(UNMADE);
        match shortcut {
            Some(shortcut) => self.mover.carry_out(shortcut, graph, slots),
            None => self.rerouter.carry_out(right, graph, slots),
        }
        for (slot, edge) in new_edges.zip(&right.new_edges) {
            if slots[slot] == UNMADE {
                slots[slot] = graph
                    .add_edge(port(edge.tail, graph, slots), port(edge.head, graph, slots), edge.directed)
                    .0;
            }
        }
        if !self.values.is_empty() {
            assign(rule, self.values.drain(..), graph, slots);
        }
        for &slot in &recycling.removed_nodes {
            graph.remove_node(NodeId(slots[slot]));
        }
        for &(slot, placement) in &right.kept_nodes {
            placement.give(NodeId(slots[slot]), graph);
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

#[inline(always)]
fn make_nodes(rule: &Rule, graph: &mut Graph, slots: &mut [u32]) {
    let right = &rule.replacement;
    for (place, (node_type, placement)) in right.new_nodes.iter().enumerate() {
        let node = match &rule.recycling.donors[place] {
            Some(donor) => {
                graph.renew_node(NodeId(slots[donor.slot]), &donor.assigned);
                NodeId(slots[donor.slot])
            }
            None => graph.add_node(node_type.resolve(graph, slots), placement.in_position),
        };
        placement.give(node, graph);
        slots[right.first_new + place] = node.0;
    }
}

fn assign(rule: &Rule, values: impl Iterator<Item = Value>, graph: &mut Graph, slots: &[u32]) {
    let right = &rule.replacement;
    for (&Assignment { site, key, .. }, value) in right.assignments.iter().zip(values) {
        match site {
            // Watchers have yet to look at a node that was just added, so need no further report.
            Site::Node(slot)
                if slot >= right.first_new && rule.recycling.donors[slot - right.first_new].is_none() =>
            {
                graph.init_attr(Owner::Node(NodeId(slots[slot])), key, value);
            }
            Site::Node(slot) => graph.set_attr(Owner::Node(NodeId(slots[slot])), key, value),
            _ => graph.set_attr(site.locate(graph, slots).expect(PORTS_EXIST), key, value),
        }
    }
}

impl Placement {
    #[inline(always)]
    fn give(self, node: NodeId, graph: &mut Graph) {
        graph.set_position(node, self.in_position);
        graph.set_banned(node, self.banned);
    }
}

/// In the slot of a new edge, that it has not been made yet.
const UNMADE: u32 = u32::MAX;

const PORTS_EXIST: &str = "a match has every port that its rule names";

#[inline(always)]
fn port(at: PortAt, graph: &Graph, slots: &[u32]) -> Port {
    at.locate(graph, slots).expect(PORTS_EXIST)
}
