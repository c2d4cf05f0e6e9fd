//! Putting changes into the user's terms.

use std::collections::BTreeMap;

use portwright_graphs::{
    AttrChange, Attrs, Delta, EdgeImage, NodeImage, PortImage, PortIndex, Serial, Signature, Snapshot,
    TypeId, Value,
};

/// Names the elements of a state, and the nodes that a step from it makes.
pub(super) struct Words<'a> {
    pub state: &'a Snapshot,
    /// In order of serial.
    pub added: &'a [NodeImage],
}

impl Words<'_> {
    pub fn name(&self, node: Serial) -> String {
        format!("`{}`", self.state.graph().names().get(node))
    }

    pub fn node(&self, node: &NodeImage) -> String {
        let name = self.state.graph().names().get(node.serial);
        let mut text =
            format!("`{name}: {}{}", self.signature().type_name(node.node_type), self.attrs(&node.attrs));
        for (index, attrs) in &node.port_attrs {
            text +=
                &format!("; {name}.{}{}", self.port_name(Some(node.node_type), *index), self.attrs(attrs));
        }
        text + match (node.in_position, node.banned) {
            (true, false) => "`",
            (false, false) => "` (outside P)",
            (true, true) => "` (banned)",
            (false, true) => "` (outside P, banned)",
        }
    }

    pub fn edge(&self, edge: &EdgeImage) -> String {
        let arrow = if edge.directed { "->" } else { "--" };
        format!("`{} {arrow} {}{}`", self.port(edge.tail), self.port(edge.head), self.attrs(&edge.attrs))
    }

    /// The attribute that a change is to, with its owner.
    pub fn attribute(&self, change: &AttrChange) -> String {
        let owner = match change.port {
            Some(index) => format!("`{}`", self.port(PortImage { node: change.node, index })),
            None => self.name(change.node),
        };
        format!("`{}` of {owner}", self.signature().key_name(change.key))
    }

    /// The type of a node of the state, or of one that the step makes.
    pub fn node_type(&self, node: Serial) -> Option<TypeId> {
        let made = self.added.binary_search_by_key(&node, |image| image.serial).ok();
        let held = || self.state.find(node).map(|node| self.state.graph().node_type(node));
        made.map(|place| self.added[place].node_type).or_else(held)
    }

    fn port(&self, port: PortImage) -> String {
        let node = self.state.graph().names().get(port.node);
        format!("{node}.{}", self.port_name(self.node_type(port.node), port.index))
    }

    fn port_name(&self, node_type: Option<TypeId>, port: PortIndex) -> &str {
        let port = node_type.and_then(|id| self.signature().node_type(id).ports.get(port.index()));
        port.map_or("?", |port| self.signature().port_name_text(port.name))
    }

    fn attrs(&self, attrs: &Attrs) -> String {
        let shown = attrs.iter().map(|(key, value)| format!("{}: {value}", self.signature().key_name(*key)));
        if attrs.is_empty() {
            String::new()
        } else {
            format!(" {{{}}}", shown.collect::<Vec<_>>().join(", "))
        }
    }

    fn signature(&self) -> &Signature {
        self.state.graph().signature()
    }
}

pub(super) fn value(value: Option<&Value>) -> String {
    value.map_or_else(|| "nothing".to_owned(), Value::to_string)
}

/// Each change as a phrase, such as "adds the node `x: T`".
fn phrases(state: &Snapshot, delta: &Delta) -> Vec<String> {
    let words = Words { state, added: &delta.added_nodes };
    let mut all = Vec::new();
    for (verb, nodes) in [("removes", &delta.removed_nodes), ("adds", &delta.added_nodes)] {
        all.extend(nodes.iter().map(|node| format!("{verb} the node {}", words.node(node))));
    }
    for (verb, edges) in [("removes", &delta.removed_edges), ("adds", &delta.added_edges)] {
        all.extend(edges.iter().map(|edge| format!("{verb} the edge {}", words.edge(edge))));
    }
    all.extend(delta.changed_attrs.iter().map(|change| {
        let [old, new] = [&change.old, &change.new].map(|held| value(held.as_ref()));
        format!("changes {} from {old} to {new}", words.attribute(change))
    }));
    for (verb, nodes, set) in [
        ("puts", &delta.entered_position, "in P"),
        ("takes", &delta.left_position, "out of P"),
        ("puts", &delta.entered_ban, "in Q"),
        ("takes", &delta.left_ban, "out of Q"),
    ] {
        all.extend(nodes.iter().map(|node| format!("{verb} {} {set}", words.name(*node))));
    }
    all
}

/// The first way in which what `actor` does to a state is not what was recorded.
pub(super) fn difference(state: &Snapshot, actor: &str, made: &Delta, recorded: &Delta) -> String {
    let [made, recorded] = [made, recorded].map(|delta| phrases(state, delta));
    match (first_surplus(&made, &recorded), first_surplus(&recorded, &made)) {
        (Some(made), Some(recorded)) => format!("{actor} {made}, but the recorded step {recorded}"),
        (Some(made), None) => format!("{actor} {made}, but the recorded step does not"),
        (None, Some(recorded)) => format!("the recorded step {recorded}, but {actor} does not"),
        (None, None) => format!("{actor} does not make the recorded changes"),
    }
}

/// The first phrase that is among `these` more often than among `those`.
fn first_surplus<'a>(these: &'a [String], those: &[String]) -> Option<&'a String> {
    let mut unpaired = BTreeMap::<&str, isize>::new();
    those.iter().for_each(|phrase| *unpaired.entry(phrase).or_default() += 1);
    these.iter().find(|phrase| {
        unpaired.get_mut(phrase.as_str()).is_none_or(|count| {
            *count -= 1;
            *count < 0
        })
    })
}
