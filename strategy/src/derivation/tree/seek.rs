//! Moving a tree's graph from one state to another, and choosing the states to keep copies of.
//!
//! Work is counted in elements changed or copied.

use petgraph::graph::NodeIndex;
use portwright_graphs::{Delta, Graph, Snapshot};

use super::Tree;
use crate::derivation::fit::apply_known;

/// The changes between two copies are this many times the work of a copy, which keeps the memory of
/// all copies near that of the changes.
const COPY_SPACING: u64 = 4;
/// The least work between two copies, however small the graph.
const LEAST_SPACING: u64 = 2048;

impl Tree {
    pub(super) fn seek(&mut self, target: NodeIndex) {
        let work = |state: NodeIndex| self.states[state].work;
        let (copied, copy) = &self.copies[self.states[target].copy as usize];
        let from_copy = copy_work(copy) + work(target) - work(*copied);

        // Climb from both states until they meet, unless starting from the copy is the shorter way.
        let (mut ours, mut theirs) = (self.cursor, target);
        while ours != theirs {
            let deeper = if work(ours) >= work(theirs) { &mut ours } else { &mut theirs };
            *deeper = self.above(*deeper);
            if work(self.cursor) - work(ours) + work(target) - work(theirs) > from_copy {
                (self.graph, self.cursor) = (Snapshot::new(copy.clone()), *copied);
                (ours, theirs) = (*copied, *copied);
            }
        }
        while self.cursor != ours {
            let undo = self.delta(self.cursor).reversed();
            apply_known(&mut self.graph, &undo);
            self.cursor = self.above(self.cursor);
        }
        let (mut descent, mut state) = (Vec::new(), target);
        while state != ours {
            descent.push(state);
            state = self.above(state);
        }
        for state in descent.into_iter().rev() {
            let delta = self.delta(state);
            apply_known(&mut self.graph, &delta);
        }
        self.cursor = target;
        self.graph.change(|graph| graph.set_next_serial(self.next_serial));
    }

    /// Keeps a copy of the newest state, which the graph is in, if one is due.
    pub(super) fn copy_if_due(&mut self, step_work: u64) {
        self.work_since_copy += step_work;
        let state = self.states[self.cursor];
        let on_branch = state.work - self.states[self.copies[state.copy as usize].0].work;
        // Counting the whole tree's work too keeps many siblings from each getting a copy.
        let spacing = (COPY_SPACING * copy_work(self.graph.graph())).max(LEAST_SPACING);
        if on_branch.min(self.work_since_copy) >= spacing {
            self.states[self.cursor].copy = self.copies.len() as u32;
            self.copies.push((self.cursor, self.graph.graph().detached()));
            self.work_since_copy = 0;
        }
    }

    fn above(&self, state: NodeIndex) -> NodeIndex {
        self.arrival(state).expect(HAS_PARENT).source()
    }

    fn delta(&self, state: NodeIndex) -> Delta {
        self.store.get(self.arrival(state).expect(HAS_PARENT).weight.place)
    }
}

const HAS_PARENT: &str = "no climb passes the start";

/// The work of applying a step, which is never nothing.
pub(super) fn step_work(delta: &Delta) -> u64 {
    let sets = [&delta.entered_position, &delta.left_position, &delta.entered_ban, &delta.left_ban];
    let nodes = delta.removed_nodes.len() + delta.added_nodes.len();
    let edges = delta.removed_edges.len() + delta.added_edges.len();
    (1 + nodes + edges + delta.changed_attrs.len() + sets.map(Vec::len).iter().sum::<usize>()) as u64
}

fn copy_work(graph: &Graph) -> u64 {
    (graph.node_bound() + graph.edge_bound()) as u64
}
