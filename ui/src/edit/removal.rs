//! Deleting things, with all that refers to them.

use portwright_formats::picture::Side;
use portwright_rules::syntax::{Item, ItemKind, Name, PortRef};
use rustc_hash::FxHashSet;

use super::{Body, Refusal, Target};

/// Stands for a deleted item until the next [`sweep`], so that the indices of the others hold.
pub(super) const GONE: ItemKind = ItemKind::Closed(Vec::new());

/// Removes the items that have nothing left to say.
pub(super) fn sweep(items: &mut Vec<Item>) {
    items.retain_mut(|item| match &mut item.value {
        ItemKind::Closed(ports) | ItemKind::Drop(ports) | ItemKind::Bridge { targets: ports, .. } => {
            !ports.is_empty()
        }
        ItemKind::Anchor(names) | ItemKind::Ban(names) => !names.is_empty(),
        ItemKind::Unless(inner) => {
            sweep(inner);
            !inner.is_empty()
        }
        _ => true,
    });
}

/// Some nodes, or one port of each.
pub(super) struct Loss<'a> {
    pub nodes: FxHashSet<&'a str>,
    pub port: Option<&'a str>,
    /// Whether the left side loses them too, and so the arrow node its sources.
    pub is_matched: bool,
}

impl Loss<'_> {
    fn has_node(&self, name: &str) -> bool {
        self.port.is_none() && self.nodes.contains(name)
    }

    pub fn has_port(&self, port: &PortRef) -> bool {
        self.nodes.contains(port.node.as_str())
            && self.port.is_none_or(|name| !port.is_variable && name == port.port.value)
    }

    fn has_source(&self, port: &PortRef) -> bool {
        self.is_matched && self.has_port(port)
    }

    /// Takes what is lost out of some items, but not out of negative patterns among them. Gives the
    /// names of the edges that go.
    pub fn strike(&self, items: &mut [Item]) -> Vec<Name> {
        let mut edges = Vec::new();
        for item in items {
            match &mut item.value {
                ItemKind::Edge(edge) if self.has_port(&edge.tail) || self.has_port(&edge.head) => {
                    edges.extend(edge.name.take());
                    item.value = GONE;
                }
                ItemKind::Node { name, .. } | ItemKind::Mention { name, .. } if self.has_node(name) => {
                    item.value = GONE
                }
                ItemKind::Port { port, .. } if self.has_port(port) => item.value = GONE,
                ItemKind::Bridge { source, .. } if self.has_source(source) => item.value = GONE,
                ItemKind::Wire(one, other) if self.has_source(one) || self.has_source(other) => {
                    item.value = GONE
                }
                ItemKind::Drop(ports) => ports.retain(|port| !self.has_source(port)),
                ItemKind::Closed(ports) | ItemKind::Bridge { targets: ports, .. } => {
                    ports.retain(|port| !self.has_port(port))
                }
                ItemKind::Anchor(names) | ItemKind::Position(names) | ItemKind::Ban(names) => {
                    names.retain(|name| !self.has_node(name));
                }
                _ => {}
            }
        }
        edges
    }
}

impl Body {
    /// The sides that have items: the left, each negative pattern, and the right.
    pub fn sides(&self) -> Vec<Side> {
        let negatives =
            (0..self.left.len()).filter(|index| matches!(self.left[*index].value, ItemKind::Unless(_)));
        if !self.is_rule() {
            return vec![Side::Graph];
        }
        [Side::Left].into_iter().chain(negatives.map(Side::Unless)).chain([Side::Right]).collect()
    }

    /// Deletes nodes, edges and parts of the arrow node. A node of the left side goes from every side.
    pub fn delete(&mut self, targets: &[Target]) -> Result<(), Refusal> {
        let on = |side: Side| -> FxHashSet<&str> {
            targets
                .iter()
                .filter_map(Target::node)
                .filter(|node| node.side == side)
                .map(|node| &*node.name)
                .collect()
        };
        let matched = Loss { nodes: &on(Side::Left) | &on(Side::Graph), port: None, is_matched: true };
        // Finding an edge takes a search, which one that goes with its node is spared.
        let edges = targets.iter().filter_map(|target| match target {
            Target::Edge(_, ends)
                if !ends
                    .iter()
                    .any(|end| end.node.side == Side::Graph && matched.has_node(&end.node.name)) =>
            {
                Some((
                    target.side(),
                    *self.indices(target).first()?,
                    ends.each_ref().map(|end| self.port_ref(end)),
                ))
            }
            _ => None,
        });
        let mut lost_edges = Vec::new();
        for (side, index, [tail, head]) in edges.collect::<Vec<_>>() {
            match &mut self.items_mut(side)?[index].value {
                ItemKind::Bridge { targets, .. } => targets.retain(|port| *port != head),
                ItemKind::Drop(ports) => ports.retain(|port| *port != tail),
                item => {
                    if let (ItemKind::Edge(edge), Side::Left) = (std::mem::replace(item, GONE), side) {
                        lost_edges.extend(edge.name);
                    }
                }
            }
        }
        let unkept = Loss { nodes: on(Side::Right), port: None, is_matched: false };
        let dangling =
            self.matched_edges().filter(|edge| unkept.has_port(&edge.tail) || unkept.has_port(&edge.head));
        lost_edges.extend(dangling.filter_map(|edge| edge.name.clone()));
        lost_edges.extend(matched.strike(&mut self.left));
        for side in self.sides().into_iter().skip(1) {
            let items = self.items_mut(side)?;
            matched.strike(items);
            Loss { nodes: on(side), port: None, is_matched: false }.strike(items);
        }
        self.forget_edges(&lost_edges);
        Ok(())
    }

    /// Stops keeping some edges, and sweeps both sides.
    pub(super) fn forget_edges(&mut self, edges: &[Name]) {
        self.right
            .retain(|item| !matches!(&item.value, ItemKind::Mention { name, .. } if edges.contains(name)));
        sweep(&mut self.left);
        sweep(&mut self.right);
    }
}
