//! Rerouting by whole ports, which serves unless outside edges run between matched nodes.

use portwright_graphs::{EdgeId, EndId, Graph, NodeId, Owner, Port};

use super::UNMADE;
use super::recycle::{FixedPort, Shortcut};
use crate::Rule;

#[derive(Clone, Debug, Default)]
pub(super) struct PortMover {
    /// Outside edge ends, each with a further target that gets a copy of its edge.
    copies: Vec<(EndId, FixedPort)>,
}

#[inline(always)]
fn port((slot, index): FixedPort, slots: &[u32]) -> Port {
    Port::new(NodeId(slots[slot]), index)
}

impl PortMover {
    /// Whether the shortcut serves at this match.
    #[inline]
    pub fn plan(
        &mut self,
        shortcut: &Shortcut,
        rule: &Rule,
        max_edges: usize,
        graph: &Graph,
        slots: &[u32],
    ) -> bool {
        self.copies.clear();
        (shortcut.copies.is_empty() && shortcut.wires.is_empty())
            || self.plan_further(shortcut, rule, max_edges, graph, slots)
    }

    /// An edge to copy or join must not be rerouted at its other end too, and a wire must join
    /// just two plain edges.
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
            for end in graph.ends_at(port(source, slots)) {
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
            graph.first_end(port(*source, slots)).is_some_and(|end| {
                graph.next_end(end).is_none() && leads_out(end) && is_plain(end.edge(), false, graph)
            })
        })
    }

    /// Deletes the matched edges and reroutes the outside ones. New edges that are made on the way
    /// get their slots.
    #[inline]
    pub fn carry_out(&self, shortcut: &Shortcut, graph: &mut Graph, slots: &mut [u32]) {
        for &slot in &shortcut.removed_edges {
            graph.remove_edge(EdgeId(slots[slot]));
        }
        for heir in &shortcut.heirs {
            let edge = EdgeId(slots[heir.old]);
            // If the edge has to go after all, the moves that were meant for it find nothing to move.
            slots[heir.new] = if is_plain(edge, heir.directed, graph) {
                edge.0
            } else {
                graph.remove_edge(edge);
                UNMADE
            };
        }
        for &source in &shortcut.drops {
            while let Some(end) = graph.first_end(port(source, slots)) {
                graph.remove_edge(end.edge());
            }
        }
        for wire in &shortcut.wires {
            if let [Some(kept), Some(absorbed)] = wire.map(|source| graph.first_end(port(source, slots))) {
                let far = graph.port_of(absorbed.opposite());
                graph.remove_edge(absorbed.edge());
                graph.move_end(kept, far);
            }
        }
        if !shortcut.moves.is_empty() {
            graph.move_ports(&shortcut.moves, slots);
        }
        for &(end, target) in &self.copies {
            copy_edge(end, port(target, slots), graph);
        }
    }
}

#[inline(always)]
fn is_plain(edge: EdgeId, directed: bool, graph: &Graph) -> bool {
    graph.is_directed(edge) == directed && !graph.has_set_attrs(Owner::Edge(edge))
}

/// Makes an edge like that of `end`, but with that end at `target`.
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
