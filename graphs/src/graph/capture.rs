//! Turning a run of changes into a [`Delta`], by imaging each element before it first changes.

use rustc_hash::FxHashMap;

use super::{Graph, Owner};
use crate::{AttrChange, Attrs, Delta, EdgeId, EdgeImage, Key, NodeId, NodeImage, Port, PortIndex, Value};

/// What each touched slot held when the capture began; `None` if it was vacant.
#[derive(Clone, Debug, Default)]
pub(super) struct Capture {
    nodes: FxHashMap<NodeId, Option<NodeImage>>,
    edges: FxHashMap<EdgeId, Option<EdgeImage>>,
}

impl Graph {
    /// Runs `change`, and also returns what it did to the graph.
    pub fn capture<T>(&mut self, change: impl FnOnce(&mut Self) -> T) -> (T, Delta) {
        let (outcome, delta, _) = self.capture_with_slots(change);
        (outcome, delta)
    }

    /// As [`Graph::capture`], with the slots of the added nodes.
    pub(crate) fn capture_with_slots<T>(
        &mut self,
        change: impl FnOnce(&mut Self) -> T,
    ) -> (T, Delta, Vec<NodeId>) {
        self.history.swap_capture(Some(Box::default()));
        let outcome = change(self);
        let capture = self.history.swap_capture(None).unwrap_or_default();
        let mut delta = Delta::default();
        let mut added = Vec::new();
        for (edge, before) in capture.edges {
            delta.removed_edges.extend(before);
            delta.added_edges.extend(self.has_edge(edge).then(|| self.edge_image(edge)));
        }
        for (node, before) in capture.nodes {
            match (before, self.has_node(node).then(|| self.node_image(node))) {
                (Some(before), Some(after)) if before.serial == after.serial => {
                    self.compare_node(&before, &after, &mut delta);
                }
                (before, after) => {
                    delta.removed_nodes.extend(before);
                    added.extend(after.is_some().then_some(node));
                    delta.added_nodes.extend(after);
                }
            }
        }
        delta.normalize();
        (outcome, delta, added)
    }

    fn compare_node(&self, before: &NodeImage, after: &NodeImage, delta: &mut Delta) {
        let node = before.serial;
        match (before.in_position, after.in_position) {
            (false, true) => delta.entered_position.push(node),
            (true, false) => delta.left_position.push(node),
            _ => {}
        }
        match (before.banned, after.banned) {
            (false, true) => delta.entered_ban.push(node),
            (true, false) => delta.left_ban.push(node),
            _ => {}
        }
        let node_type = self.signature.node_type(before.node_type);
        let mut compare = |port, before: &[(Key, Value)], after: &[(Key, Value)], defaults: &Attrs| {
            let appeared = after.iter().filter(|(key, _)| lookup(before, *key).is_none());
            for &(key, _) in before.iter().chain(appeared) {
                let [old, new] =
                    [before, after].map(|own| lookup(own, key).or(lookup(defaults, key)).cloned());
                if old != new {
                    delta.changed_attrs.push(AttrChange { node, port, key, old, new });
                }
            }
        };
        compare(None, &before.attrs, &after.attrs, &node_type.defaults);
        for (index, port) in node_type.port_indices().zip(&node_type.ports) {
            compare(Some(index), port_attrs(before, index), port_attrs(after, index), &port.defaults);
        }
    }

    /// An edge's image names its nodes by serial, so it changes when a node's serial does.
    #[cold]
    pub(super) fn capture_edges_of(&mut self, node: NodeId) {
        let edges: Vec<_> = self.ends_of(node).map(|end| end.edge()).collect();
        edges.into_iter().for_each(|edge| self.capture_owner(Owner::Edge(edge)));
    }

    #[cold]
    pub(super) fn capture_owner(&mut self, owner: Owner) {
        let Some(mut capture) = self.history.capture.take() else { return };
        match owner {
            Owner::Node(node) | Owner::Port(Port { node, .. }) => {
                capture
                    .nodes
                    .entry(node)
                    .or_insert_with(|| self.has_node(node).then(|| self.node_image(node)));
            }
            Owner::Edge(edge) => {
                capture
                    .edges
                    .entry(edge)
                    .or_insert_with(|| self.has_edge(edge).then(|| self.edge_image(edge)));
            }
        }
        self.history.capture = Some(capture);
    }
}

fn lookup(attrs: &[(Key, Value)], key: Key) -> Option<&Value> {
    attrs.iter().find(|(held, _)| *held == key).map(|(_, value)| value)
}

fn port_attrs(node: &NodeImage, port: PortIndex) -> &[(Key, Value)] {
    node.port_attrs.iter().find(|(index, _)| *index == port).map_or(&[], |(_, attrs)| attrs)
}
