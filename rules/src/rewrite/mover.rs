//! Taking a rule's shortcut, which serves unless outside edges run between matched nodes.

use portwright_graphs::{EdgeId, EndId, Graph, ListedPort, Owner, Port};

use super::make_edge;
use super::shortcut::Shortcut;
use crate::Rule;

#[derive(Clone, Debug, Default)]
pub(super) struct PortMover {
    /// Outside edge ends, each with a further target that gets a copy of its edge.
    copies: Vec<(EndId, ListedPort)>,
}

impl PortMover {
    /// Whether the shortcut serves at this match.
    #[inline(always)]
    pub fn plan(
        &mut self,
        shortcut: &Shortcut,
        rule: &Rule,
        max_edges: usize,
        graph: &Graph,
        slots: &[u32],
    ) -> bool {
        self.copies.clear();
        shortcut.heirs.iter().all(|heir| is_plain(EdgeId(slots[heir.old]), heir.directed, graph))
            && (shortcut.copies.len() + shortcut.wires.len() == 0
                || self.plan_further(shortcut, rule, max_edges, graph, slots))
    }

    /// Whether the last plan copies edges.
    #[inline]
    pub fn copies_edges(&self) -> bool {
        !self.copies.is_empty()
    }

    /// An edge to copy or join must not be rerouted at its other end too, and a wire must join
    /// just two plain edges.
    #[inline(never)]
    fn plan_further(
        &mut self,
        shortcut: &Shortcut,
        rule: &Rule,
        max_edges: usize,
        graph: &Graph,
        slots: &[u32],
    ) -> bool {
        let leads_out =
            |end: EndId| !slots[..rule.pattern.node_count].contains(&graph.port_of(end.opposite()).node.0);
        for &(source, target) in &shortcut.copies {
            for end in graph.ends_at(source.among(slots)) {
                if leads_out(end) {
                    self.copies.push((end, target));
                } else if !slots[rule.pattern.edge_slots()].contains(&end.edge().0) {
                    return false;
                }
            }
            if self.copies.len() > max_edges {
                return false;
            }
        }
        shortcut.wires.iter().flatten().all(|source| {
            graph.first_end(source.among(slots)).is_some_and(|end| {
                graph.next_end(end).is_none() && leads_out(end) && is_plain(end.edge(), false, graph)
            })
        })
    }

    /// Deletes the matched edges, reroutes the outside ones, and makes the new ones.
    #[inline(always)]
    pub fn carry_out(&self, shortcut: &Shortcut, graph: &mut Graph, slots: &mut [u32]) {
        if shortcut.removed_edges.len() + shortcut.drops.len() + shortcut.wires.len() > 0 {
            Self::remove_edges(shortcut, graph, slots);
        }
        if !shortcut.rewiring.moves.is_empty() {
            graph.rewire(&shortcut.rewiring, slots);
        }
        for heir in &shortcut.heirs {
            slots[heir.new] = slots[heir.old];
        }
        for &(end, target) in &self.copies {
            copy_edge(end, target.among(slots), graph);
        }
        for &(slot, edge) in &shortcut.added_edges {
            make_edge(slot, edge, graph, slots);
        }
    }

    #[inline(never)]
    fn remove_edges(shortcut: &Shortcut, graph: &mut Graph, slots: &[u32]) {
        for &slot in &shortcut.removed_edges {
            graph.remove_edge(EdgeId(slots[slot]));
        }
        for &source in &shortcut.drops {
            while let Some(end) = graph.first_end(source.among(slots)) {
                graph.remove_edge(end.edge());
            }
        }
        for wire in &shortcut.wires {
            if let [Some(kept), Some(absorbed)] = wire.map(|source| graph.first_end(source.among(slots))) {
                let far = graph.port_of(absorbed.opposite());
                graph.remove_edge(absorbed.edge());
                graph.move_end(kept, far);
            }
        }
    }
}

#[inline(always)]
fn is_plain(edge: EdgeId, directed: bool, graph: &Graph) -> bool {
    graph.is_directed(edge) == directed && !graph.has_set_attrs(Owner::Edge(edge))
}

/// Makes an edge like that of `end`, but with that end at `target`.
#[inline(never)]
fn copy_edge(end: EndId, target: Port, graph: &mut Graph) {
    let (far, original) = (graph.port_of(end.opposite()), Owner::Edge(end.edge()));
    let (tail, head) = if end.is_tail() { (target, far) } else { (far, target) };
    let copy = Owner::Edge(graph.add_edge(tail, head, graph.is_directed(end.edge())));
    if graph.has_set_attrs(original) {
        let attrs: Vec<_> =
            graph.attrs(original).into_iter().map(|(key, value)| (key, value.clone())).collect();
        attrs.into_iter().for_each(|(key, value)| graph.init_attr(copy, key, value));
    }
}
