//! Applying a rule at a match.

mod effects;
mod interaction;
mod mover;
mod recycle;
mod reroute;
mod shortcut;

use portwright_graphs::{Graph, Key, NodeId, Owner, Port, Value};

use self::mover::PortMover;
pub(crate) use self::recycle::Recycling;
use self::reroute::Rerouter;
use crate::formula::Formula;
use crate::native::{Host, NativeCall};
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

/// Which choice points a rule discards.
#[derive(Clone, Debug)]
pub(crate) enum Cut {
    /// That of the choice which picked it.
    Own,
    To(Formula<Reading>),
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
    pub cut: Option<Cut>,
    pub native: Option<NativeCall>,
}

/// Applies rules. It holds the state of their native functions, and buffers so that a rewrite need not allocate.
#[derive(Debug)]
pub struct Rewriter {
    pub(crate) slots: Vec<u32>,
    pub(crate) spare_slots: Vec<u32>,
    pub(crate) pointed_at: Vec<Port>,
    host: Option<Box<dyn Host>>,
    host_bytes: usize,
    cut: Option<usize>,
    pub(crate) values: Vec<Value>,
    max_edges: usize,
    mover: PortMover,
    rerouter: Rerouter,
}

impl Rewriter {
    /// A rewriter that refuses a step whose arrow node would make more than `max_edges` edges.
    pub fn new(max_edges: usize) -> Self {
        Self {
            slots: Vec::new(),
            spare_slots: Vec::new(),
            pointed_at: Vec::new(),
            host: None,
            host_bytes: 0,
            cut: None,
            values: Vec::new(),
            max_edges,
            mover: PortMover::default(),
            rerouter: Rerouter::new(max_edges),
        }
    }

    /// Rewrites at a match. After a fault the graph is unchanged, unless a native function met it.
    pub fn apply(
        &mut self,
        rule: &Rule,
        found: &Match,
        graph: &mut Graph,
        chance: &mut Chance,
    ) -> Result<(), Fault> {
        self.slots_for(rule)[..found.0.len()].copy_from_slice(&found.0);
        self.plan_cut(rule, graph, chance)?;
        self.apply_in_place(rule, graph, chance)?;
        rule.replacement.native.as_ref().map_or(Ok(()), |native| self.call(native, graph, chance))
    }

    /// Where a search can leave its match for [`Rewriter::apply_in_place`].
    #[inline]
    pub(crate) fn slots_for(&mut self, rule: &Rule) -> &mut [u32] {
        if self.slots.len() < rule.recycling().slot_count {
            self.slots.resize(rule.recycling().slot_count, 0);
        }
        &mut self.slots
    }

    /// Rewrites at the match in the slots, and says whether that took no more memory than the rule's
    /// size bounds.
    #[inline(always)]
    pub(crate) fn apply_in_place(
        &mut self,
        rule: &Rule,
        graph: &mut Graph,
        chance: &mut Chance,
    ) -> Result<bool, Fault> {
        let (right, recycling, slots) = (&rule.replacement, rule.recycling(), &mut self.slots[..]);
        let small_values =
            right.assignments.is_empty() || evaluate(right, &mut self.values, graph, slots, chance)?;
        let shortcut = recycling
            .shortcut
            .as_ref()
            .filter(|shortcut| self.mover.plan(shortcut, rule, self.max_edges, graph, slots));
        if shortcut.is_none() {
            self.rerouter.plan(rule, graph, slots)?;
        }

        let places = !(recycling.positions_all && graph.is_unrestricted());
        make_nodes(rule, graph, slots);
        match shortcut {
            Some(shortcut) => self.mover.carry_out(shortcut, graph, slots),
            None => self.rerouter.carry_out(right, graph, slots),
        }
        if !right.assignments.is_empty() {
            assign(rule, &mut self.values, graph, slots);
        }
        for &slot in &recycling.removed_nodes {
            remove_node(NodeId(slots[slot]), graph);
        }
        if places {
            place_nodes(right, graph, slots);
        }
        Ok(small_values && shortcut.is_some() && !self.mover.copies_edges())
    }

    /// The kept and new nodes of the last rewrite, which must have been by `rule`.
    pub fn right_side(&self, rule: &Rule) -> impl Iterator<Item = NodeId> {
        let right = &rule.replacement;
        let new = right.first_new..right.first_new + right.new_nodes.len();
        right.kept_nodes.iter().map(|(slot, _)| *slot).chain(new).map(|slot| NodeId(self.slots[slot]))
    }
}

/// Computes the values to assign, and says whether none of them takes memory of its own.
#[inline(never)]
pub(crate) fn evaluate(
    right: &Replacement,
    values: &mut Vec<Value>,
    graph: &Graph,
    slots: &[u32],
    chance: &mut Chance,
) -> Result<bool, Fault> {
    values.clear();
    let mut small = true;
    for Assignment { value, .. } in &right.assignments {
        if let Some(integer) = value.integer(&|leaf| leaf.integer(graph, slots)) {
            values.push(Value::Int(integer));
        } else {
            let value = value.evaluate(&|leaf| leaf.value(graph, slots), Some(chance))?;
            small &= value.heap_bytes() == 0;
            values.push(value);
        }
    }
    Ok(small)
}

#[inline(always)]
fn make_nodes(rule: &Rule, graph: &mut Graph, slots: &mut [u32]) {
    let right = &rule.replacement;
    for (place, donor) in rule.recycling().donors.iter().enumerate() {
        slots[right.first_new + place] = match donor {
            Some(donor) => {
                graph.renew_node(NodeId(slots[donor.slot]), &donor.assigned);
                slots[donor.slot]
            }
            None => add_node(right.new_nodes[place], graph, slots).0,
        };
    }
}

// These stay out of line so that the usual rewrite, which needs none of them, runs in registers.
#[inline(never)]
fn add_node((node_type, placement): (TypeSource, Placement), graph: &mut Graph, slots: &[u32]) -> NodeId {
    graph.add_node(node_type.resolve(graph, slots), placement.in_position)
}

#[inline(never)]
fn remove_node(node: NodeId, graph: &mut Graph) {
    graph.remove_node(node);
}

#[inline(never)]
fn make_edge(slot: Slot, edge: EdgeAt, graph: &mut Graph, slots: &mut [u32]) {
    slots[slot] =
        graph.add_edge(port(edge.tail, graph, slots), port(edge.head, graph, slots), edge.directed).0;
}

#[inline(never)]
fn place_nodes(right: &Replacement, graph: &mut Graph, slots: &[u32]) {
    let new = (right.first_new..).zip(right.new_nodes.iter().map(|(_, placement)| *placement));
    for (slot, placement) in new.chain(right.kept_nodes.iter().copied()) {
        graph.set_position(NodeId(slots[slot]), placement.in_position);
        graph.set_banned(NodeId(slots[slot]), placement.banned);
    }
}

#[inline(never)]
fn assign(rule: &Rule, values: &mut Vec<Value>, graph: &mut Graph, slots: &[u32]) {
    let right = &rule.replacement;
    for (&Assignment { site, key, .. }, value) in right.assignments.iter().zip(values.drain(..)) {
        match site {
            // Watchers have yet to look at a node that was just added, so need no further report.
            Site::Node(slot)
                if slot >= right.first_new && rule.recycling().donors[slot - right.first_new].is_none() =>
            {
                graph.init_attr(Owner::Node(NodeId(slots[slot])), key, value);
            }
            Site::Node(slot) => graph.set_attr(Owner::Node(NodeId(slots[slot])), key, value),
            _ => graph.set_attr(site.locate(graph, slots).expect(PORTS_EXIST), key, value),
        }
    }
}

const PORTS_EXIST: &str = "a match has every port that its rule names";

#[inline(always)]
fn port(at: PortAt, graph: &Graph, slots: &[u32]) -> Port {
    at.locate(graph, slots).expect(PORTS_EXIST)
}
