//! Undoing through the quick view.

use super::Quick;
use crate::graph::undo::{EdgeState, Image, Mark, NodeState};
use crate::graph::{EdgeSlot, NodeSlot, linked_end, swap_remove};
use crate::ids::NONE;
use crate::{EdgeId, NodeId, Port};

impl Quick<'_> {
    /// Does what `Graph::restore` does, if no image is of a banned node or of an edge with attributes.
    #[inline]
    pub(in crate::graph) fn restore(
        &mut self,
        nodes: &[Image<NodeState>],
        edges: &[Image<EdgeState>],
        mark: Mark,
    ) {
        for image in nodes.iter().filter(|image| image.is_at(mark)) {
            if let Some(state) = image.state {
                self.restore_node(NodeId(image.slot), state, image);
            }
        }
        for image in edges.iter().rev().filter(|image| image.is_at(mark)) {
            let edge = EdgeId(image.slot);
            let EdgeSlot { alive, directed, attrs, .. } = self.edges[edge.index()];
            match image.state {
                Some(state) if alive && directed == state.directed && attrs == NONE => {
                    for (end, port) in [(edge.tail(), state.tail), (edge.head(), state.head)] {
                        let held = self.edges[edge.index()].ends[end.side()];
                        if Port::new(held.node, held.port) != port {
                            self.unlink(held);
                            self.edges[edge.index()].ends[end.side()] = self.link(end, port);
                        }
                    }
                }
                Some(state) => {
                    if alive {
                        self.vacate_edge(edge);
                    }
                    let place = self.edges[edge.index()].ends[0].next;
                    if let Some(moved) = swap_remove(self.free_edges, place) {
                        self.edges[moved.index()].ends[0].next = place;
                    }
                    self.fill_edge(edge, state);
                }
                None if alive => self.vacate_edge(edge),
                None => {}
            }
        }
        for image in nodes.iter().rev().filter(|image| image.state.is_none() && image.is_at(mark)) {
            if self.nodes[image.slot as usize].live_place != NONE {
                self.vacate_node(NodeId(image.slot));
            }
        }
    }

    #[inline(always)]
    fn restore_node(&mut self, node: NodeId, state: NodeState, image: &Image<NodeState>) {
        let NodeSlot { live_place, node_type, arity, first_port, .. } = self.nodes[node.index()];
        if live_place != NONE && node_type == state.node_type {
            self.nodes[node.index()].serial = state.serial;
            if ((live_place as usize) < *self.position_len) != state.in_position {
                self.flip_position(node, state.in_position);
            }
        } else {
            if live_place != NONE {
                for place in (first_port as usize..).take(usize::from(arity)) {
                    while let Some(end) = linked_end(self.ports[place].first_end) {
                        self.vacate_edge(end.edge());
                    }
                }
                self.vacate_node(node);
            }
            let place = self.nodes[node.index()].type_place;
            if let Some(moved) = swap_remove(&mut self.free_nodes[usize::from(arity)], place) {
                self.nodes[moved.index()].type_place = place;
            }
            self.fill_node(node, state.node_type, state.serial, state.in_position);
        }
        let list = &mut self.nodes[node.index()].attrs;
        if *list != NONE {
            self.attrs.retain(list, &[]);
        }
        for (_, key, value) in image.attrs.iter().flat_map(|attrs| attrs.iter()) {
            self.attrs.set(list, *key, value.clone());
        }
    }
}
