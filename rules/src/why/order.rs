//! The order in which a search decides a rule's slots.

use std::cmp::Reverse;

use super::candidates::Candidates;
use super::cost::Cost;
use crate::pattern::{EdgeAt, Pattern, PortAt, Slot};

/// One decision.
pub(super) struct Stage {
    pub slot: Slot,
    pub choice: Choice,
    /// The tests that can be made once it is taken.
    pub tests: Vec<usize>,
    /// The least that the nodes decided here and later cost by their own tests.
    pub floor: Cost,
    /// Nodes remain to be decided, here or later, and none of them can be in P.
    pub position_is_out_of_reach: bool,
}

pub(super) enum Choice {
    /// A node, with the far ends of the edges that join it to earlier nodes.
    Node {
        links: Vec<PortAt>,
    },
    /// A port variable, which ranges over the ports of this node.
    Port {
        owner: Slot,
    },
    Edge(EdgeAt),
}

/// Starts at the node `root` and follows edges, deciding each edge and variable as soon as it can.
pub(super) fn stages(pattern: &Pattern, candidates: &[Candidates], root: Option<Slot>) -> Vec<Stage> {
    let edges: Vec<_> = pattern.edge_slots().filter_map(|slot| Some((slot, pattern.edge(slot)?))).collect();
    let mut links = vec![Vec::new(); pattern.node_count];
    let mut depths = vec![None; pattern.positive.slots.end];
    let mut stages = Vec::new();
    let mut decide = |slot: Slot, choice: Choice, depths: &mut [Option<usize>]| {
        depths[slot] = Some(stages.len());
        stages.push(Stage { slot, choice, tests: Vec::new(), floor: 0, position_is_out_of_reach: false });
    };
    let mut next = root;
    while let Some(node) = next {
        decide(node, Choice::Node { links: std::mem::take(&mut links[node]) }, &mut depths);
        for &(variable, owner) in &pattern.variable_owners {
            if owner == node && pattern.positive.slots.contains(&variable) {
                decide(variable, Choice::Port { owner }, &mut depths);
            }
        }
        for &(slot, edge) in &edges {
            let mut needs = edge.tail.slots().chain(edge.head.slots());
            if depths[slot].is_none() && needs.all(|need| depths[need].is_some()) {
                decide(slot, Choice::Edge(edge), &mut depths);
            }
            for (near, far) in [(edge.tail, edge.head), (edge.head, edge.tail)] {
                if near.node == node {
                    links[far.node].push(near);
                }
            }
        }
        let open = (0..pattern.node_count).filter(|slot| depths[*slot].is_none());
        next = open.min_by_key(|slot| (Reverse(links[*slot].len()), candidates[*slot].front_runners()));
    }
    for (index, test) in pattern.positive.tests.iter().enumerate() {
        if let Some(depth) = test.needs.iter().filter_map(|need| depths[*need]).max() {
            stages[depth].tests.push(index);
        }
    }
    look_ahead(&mut stages, candidates);
    stages
}

fn look_ahead(stages: &mut [Stage], candidates: &[Candidates]) {
    let (mut floor, mut any_node, mut any_in_position) = (0, false, false);
    for stage in stages.iter_mut().rev() {
        if let Some(candidates) = candidates.get(stage.slot) {
            floor += candidates.floor();
            any_node = true;
            any_in_position |= candidates.any_in_position;
        }
        stage.floor = floor;
        // With one node, P is among its own tests, and so in the floor already.
        stage.position_is_out_of_reach = candidates.len() > 1 && any_node && !any_in_position;
    }
}
