//! Putting imaged slots back as they were, by ordinary changes, so that watchers follow.

use super::undo::{EdgeState, Image, Mark, NodeState, SetAttrs};
use super::{Graph, Owner};
use crate::{EdgeId, NodeId};

impl Graph {
    /// Makes each slot what its image at `mark` shows. Nothing may be logged meanwhile.
    #[inline(never)]
    pub(super) fn restore(&mut self, nodes: &[Image<NodeState>], edges: &[Image<EdgeState>], mark: Mark) {
        // An edge needs its nodes, so the old nodes come back first and the new ones go last.
        for image in nodes.iter().filter(|image| image.is_at(mark)) {
            if let Some(state) = image.state {
                self.restore_node(NodeId(image.slot), state, &image.attrs);
            }
        }
        for image in edges.iter().rev().filter(|image| image.is_at(mark)) {
            let edge = EdgeId(image.slot);
            match image.state {
                Some(state) => self.restore_edge(edge, state, &image.attrs),
                None if self.has_edge(edge) => self.remove_edge(edge),
                None => {}
            }
        }
        for image in nodes.iter().rev().filter(|image| image.state.is_none() && image.is_at(mark)) {
            if self.has_node(NodeId(image.slot)) {
                self.remove_node(NodeId(image.slot));
            }
        }
    }

    #[inline]
    fn restore_node(&mut self, node: NodeId, state: NodeState, attrs: &SetAttrs) {
        // All the edges of a node of another type are new there, so they have images too.
        if self.has_node(node) && self.node_type(node) != state.node_type {
            self.remove_node(node);
        }
        if self.has_node(node) {
            if self.serial(node) != state.serial {
                self.set_serial(node, state.serial);
            }
            self.set_position(node, state.in_position);
        } else {
            self.reclaim_node(node);
            self.fill_node(node, state.node_type, state.serial, state.in_position);
        }
        self.set_banned(node, state.banned);
        if attrs.is_some() || self.has_port_attrs || self.has_set_attrs(Owner::Node(node)) {
            self.restore_attrs(Owner::Node(node), attrs);
        }
    }

    #[inline]
    fn restore_edge(&mut self, edge: EdgeId, state: EdgeState, attrs: &SetAttrs) {
        if self.has_edge(edge) && self.is_directed(edge) != state.directed {
            self.remove_edge(edge);
        }
        if self.has_edge(edge) {
            for (end, port) in [(edge.tail(), state.tail), (edge.head(), state.head)] {
                if self.port_of(end) != port {
                    self.move_end(end, port);
                }
            }
        } else {
            self.reclaim_edge(edge, state.directed);
            self.attach(edge, state.tail, state.head);
        }
        if attrs.is_some() || self.has_set_attrs(Owner::Edge(edge)) {
            self.restore_attrs(Owner::Edge(edge), attrs);
        }
    }

    #[inline(never)]
    fn restore_attrs(&mut self, element: Owner, wanted: &SetAttrs) {
        let wanted = wanted.as_deref().map_or(&[][..], |attrs| attrs);
        for (owner, key, value) in wanted {
            // Not `set_attr`: a stored value must come back even if it equals the default.
            if self.attrs.get(self.attr_list(*owner), *key) != Some(value) {
                let presence_changed = self.attr(*owner, *key).is_none();
                self.init_attr(*owner, *key, value.clone());
                self.report_attr(*owner, *key, presence_changed);
            }
        }
        if self.has_port_attrs || self.attrs.iter(self.attr_list(element)).count() > wanted.len() {
            for (owner, key, _) in self.set_attrs(element).into_iter().flat_map(|attrs| *attrs) {
                if !wanted.iter().any(|attr| (attr.0, attr.1) == (owner, key)) {
                    self.unset_attr(owner, key);
                }
            }
        }
    }
}
