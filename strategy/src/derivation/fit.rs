//! Applying changes that may have come from anywhere.

use portwright_graphs::{AttrChange, Delta, EdgeImage, Graph, NodeId, Owner, PortImage, Serial, Snapshot};

use super::Mismatch;
use super::words::{Words, value};

/// Applies a normalised delta if it fits the state exactly, so that its reverse is sure to undo it.
pub(super) fn apply_if_fitting(state: &mut Snapshot, delta: &Delta) -> Result<(), Mismatch> {
    let fit = Fit { state, delta, words: Words { state, added: &delta.added_nodes } };
    let checked = fit.edges().and_then(|()| fit.nodes()).and_then(|()| fit.attrs()).and_then(|()| fit.sets());
    checked.map_err(|cause| Mismatch(format!("the recorded step {cause}")))?;
    apply_known(state, delta);
    Ok(())
}

/// Applies a delta that has fitted this state before, or the reverse of one that led to it.
pub(super) fn apply_known(state: &mut Snapshot, delta: &Delta) {
    state.apply(delta).expect("the changes fit this state");
}

/// How many edges of a state have this image, up to `most`.
pub(super) fn count_edges(state: &Snapshot, edge: &EdgeImage, most: usize) -> usize {
    let ends = state.find(edge.tail.node).zip(state.find(edge.head.node));
    ends.map_or(0, |(tail, head)| state.graph().edges_like(edge, tail, head).take(most).count())
}

struct Fit<'a> {
    state: &'a Snapshot,
    delta: &'a Delta,
    words: Words<'a>,
}

impl Fit<'_> {
    fn edges(&self) -> Result<(), String> {
        for alike in self.delta.removed_edges.chunk_by(EdgeImage::eq) {
            if count_edges(self.state, &alike[0], alike.len()) < alike.len() {
                return Err(format!("removes the edge {}, which is not there", self.words.edge(&alike[0])));
            }
        }
        let exists = |port: PortImage| {
            let node_type = self.words.node_type(port.node).filter(|_| !self.is_removed(port.node));
            let signature = self.state.graph().signature();
            node_type.is_some_and(|id| port.index.index() < signature.node_type(id).ports.len())
        };
        match self.delta.added_edges.iter().find(|edge| !exists(edge.tail) || !exists(edge.head)) {
            Some(edge) => {
                Err(format!("adds the edge {}, an end of which is not there", self.words.edge(edge)))
            }
            None => Ok(()),
        }
    }

    fn nodes(&self) -> Result<(), String> {
        let (graph, delta) = (self.state.graph(), self.delta);
        let mut ends: Vec<_> =
            delta.removed_edges.iter().flat_map(|edge| [edge.tail.node, edge.head.node]).collect();
        ends.sort_unstable();
        for image in &delta.removed_nodes {
            let refuse = |why| Err(format!("removes the node {}, {why}", self.words.node(image)));
            let Some(node) = self.state.find(image.serial) else {
                return refuse("which is not there".into());
            };
            let actual = graph.node_image(node);
            if actual != *image {
                return refuse(format!("but it is {}", self.words.node(&actual)));
            }
            let from = ends.partition_point(|end| *end < image.serial);
            if graph.ends_of(node).count() != ends[from..].partition_point(|end| *end == image.serial) {
                return refuse("but not all its edges".into());
            }
        }
        if let Some(node) = delta.added_nodes.iter().find(|node| self.state.find(node.serial).is_some()) {
            return Err(format!("adds {}, which is already there", self.words.name(node.serial)));
        }
        self.each_once(&delta.removed_nodes, |node| (node.serial, ()))?;
        self.each_once(&delta.added_nodes, |node| (node.serial, ()))
    }

    fn attrs(&self) -> Result<(), String> {
        let graph = self.state.graph();
        for change @ AttrChange { node, port, key, old, .. } in &self.delta.changed_attrs {
            let node = self.survivor(*node)?;
            let owner = match port {
                Some(index) => graph.ports(node).nth(index.index()).map(Owner::Port),
                None => Some(Owner::Node(node)),
            };
            let actual = owner.and_then(|owner| graph.attr(owner, *key));
            if owner.is_none() || actual != old.as_ref() {
                let (attribute, old) = (self.words.attribute(change), value(old.as_ref()));
                return Err(format!("changes {attribute} from {old}, but it is {}", value(actual)));
            }
        }
        self.each_once(&self.delta.changed_attrs, |change| (change.node, (change.port, change.key)))
    }

    fn sets(&self) -> Result<(), String> {
        let check = |nodes: &[Serial], set: &str, contains: fn(&Graph, NodeId) -> bool, was_member: bool| {
            for &node in nodes {
                if contains(self.state.graph(), self.survivor(node)?) != was_member {
                    let direction = if was_member { "out of" } else { "into" };
                    return Err(format!(
                        "moves {} {direction} {set}, as it already is",
                        self.words.name(node)
                    ));
                }
            }
            Ok(())
        };
        check(&self.delta.entered_position, "P", Graph::in_position, false)?;
        check(&self.delta.left_position, "P", Graph::in_position, true)?;
        check(&self.delta.entered_ban, "Q", Graph::is_banned, false)?;
        check(&self.delta.left_ban, "Q", Graph::is_banned, true)
    }

    /// Refuses a sorted list that has two changes to the same part of a node.
    fn each_once<T, Part: Eq>(
        &self,
        list: &[T],
        target: impl Fn(&T) -> (Serial, Part),
    ) -> Result<(), String> {
        match list.windows(2).find(|pair| target(&pair[0]) == target(&pair[1])) {
            Some(pair) => Err(format!("changes {} twice", self.words.name(target(&pair[0]).0))),
            None => Ok(()),
        }
    }

    fn survivor(&self, node: Serial) -> Result<NodeId, String> {
        let found = self.state.find(node).filter(|_| !self.is_removed(node));
        found.ok_or_else(|| format!("changes {}, which is not there", self.words.name(node)))
    }

    fn is_removed(&self, node: Serial) -> bool {
        self.delta.removed_nodes.binary_search_by_key(&node, |image| image.serial).is_ok()
    }
}
