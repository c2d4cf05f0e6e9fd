//! Changes to a diagram, and bringing a layout up to date with them.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::diagram::Arm;
use super::{Diagram, End, Layout, Link, Node, Placed, Size};
use crate::{Delta, EdgeImage, PortImage, Serial, Signature};

/// What a step did to a diagram. Whatever names a missing node or link is ignored.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Change {
    /// The ids of the nodes that go, along with their links.
    pub removed_nodes: Vec<u64>,
    /// New nodes. One whose id is taken replaces that node, and keeps its place and links.
    pub added_nodes: Vec<Node>,
    /// Nodes that stay, with their new sizes.
    pub resized_nodes: Vec<(u64, Size)>,
    /// The links that go.
    pub removed_links: Vec<Link>,
    /// New links.
    pub added_links: Vec<Link>,
}

impl Change {
    /// The change that a delta makes to [`Diagram::from_graph`]. `size` is asked about new nodes,
    /// and those whose attributes changed.
    pub fn from_delta(delta: &Delta, signature: &Signature, mut size: impl FnMut(Serial) -> Size) -> Self {
        let end = |port: PortImage| End { node: port.node.0, port: port.index.0 };
        let link =
            |edge: &EdgeImage| Link { tail: end(edge.tail), head: end(edge.head), directed: edge.directed };
        let added = delta.added_nodes.iter();
        Self {
            removed_nodes: delta.removed_nodes.iter().map(|node| node.serial.0).collect(),
            added_nodes: added
                .map(|new| Node::of_type(new.serial, size(new.serial), signature, new.node_type))
                .collect(),
            resized_nodes: delta.changed_attrs.iter().map(|attr| (attr.node.0, size(attr.node))).collect(),
            removed_links: delta.removed_edges.iter().map(link).collect(),
            added_links: delta.added_edges.iter().map(link).collect(),
        }
    }
}

impl Layout {
    /// Follows a change, at a cost that depends on the change and not on the whole diagram.
    ///
    /// A node stays exactly where it is unless its links changed, it outgrew its room, or it is in
    /// the way of a pin. New nodes go near their neighbours, or where removed ones were.
    pub fn apply(&mut self, change: &Change) {
        let mut removed: FxHashSet<u64> = change.removed_nodes.iter().copied().collect();
        let mut drafts: BTreeMap<u64, Placed> = BTreeMap::new();
        for node in &change.added_nodes {
            removed.remove(&node.id);
            let arms = self.get(node.id).map(|old| old.arms.clone()).unwrap_or_default();
            drafts.entry(node.id).or_insert_with(|| Placed { arms, ..Placed::unplaced(node) });
        }
        let bereft = removed.iter().filter_map(|id| self.get(*id)).flat_map(|gone| &gone.arms);
        let linked = change.removed_links.iter().chain(&change.added_links);
        let touched = (bereft.map(|arm| arm.other))
            .chain(linked.flat_map(|link| [link.tail.node, link.head.node]))
            .chain(change.resized_nodes.iter().map(|(id, _)| *id));
        for old in touched.filter(|id| !removed.contains(id)).filter_map(|id| self.get(id)) {
            drafts.entry(old.id()).or_insert_with(|| old.clone());
        }
        for (id, size) in &change.resized_nodes {
            if let Some(draft) = drafts.get_mut(id) {
                draft.node = Node { size: *size, ..draft.node.clone() }.sanitised();
            }
        }
        let mut cuts: BTreeMap<(u64, Arm), usize> = BTreeMap::new();
        for arm in change.removed_links.iter().flat_map(|link| link.arms()) {
            *cuts.entry(arm).or_default() += 1;
        }
        for (id, draft) in &mut drafts {
            draft.arms.retain(|arm| match cuts.get_mut(&(*id, *arm)) {
                Some(count @ 1..) => {
                    *count -= 1;
                    false
                }
                _ => !removed.contains(&arm.other),
            });
        }
        for (id, arm) in change.added_links.iter().flat_map(|link| link.arms()) {
            if drafts.contains_key(&arm.other)
                && let Some(draft) = drafts.get_mut(&id)
            {
                draft.arms.push(arm);
            }
        }
        drafts.values_mut().for_each(|draft| draft.arms.sort());
        self.revise(&Vec::from_iter(removed), drafts.into_values().collect());
    }

    /// Becomes a layout of `diagram`, as [`Layout::apply`] would with the difference. Finding that
    /// difference visits every node.
    pub fn update(&mut self, diagram: &Diagram) {
        let drafts = diagram.unplaced();
        let kept: FxHashSet<u64> = drafts.iter().map(Placed::id).collect();
        let removed: Vec<u64> = self.nodes().map(Placed::id).filter(|id| !kept.contains(id)).collect();
        self.revise(&removed, drafts);
    }
}
