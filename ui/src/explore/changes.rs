//! What a step changed, as the lines of a diff.

use portwright_graphs::{AttrChange, Attrs, Delta, EdgeImage, NodeImage, PortImage, Serial, Snapshot, Value};

/// Of each kind of change no more lines than this are given, and of a set no more names.
const MOST_LINES: usize = 40;
const MOST_NAMES: usize = 6;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sign {
    Removed,
    Added,
    Changed,
}

#[derive(Debug)]
pub struct Line {
    pub sign: Sign,
    pub text: String,
}

/// Describes the changes that led to a state.
pub fn describe(state: &Snapshot, delta: &Delta) -> Vec<Line> {
    let diff = Diff { state, delta };
    let mut lines = Vec::new();
    list(&mut lines, Sign::Changed, &delta.changed_attrs, |change| diff.attribute(change));
    list(&mut lines, Sign::Removed, &delta.removed_nodes, |node| diff.node(node));
    list(&mut lines, Sign::Added, &delta.added_nodes, |node| diff.node(node));
    list(&mut lines, Sign::Removed, &delta.removed_edges, |edge| diff.edge(edge));
    list(&mut lines, Sign::Added, &delta.added_edges, |edge| diff.edge(edge));
    for (words, nodes) in [
        ("P gains", &delta.entered_position),
        ("P loses", &delta.left_position),
        ("Q gains", &delta.entered_ban),
        ("Q loses", &delta.left_ban),
    ] {
        if !nodes.is_empty() {
            lines.push(Line { sign: Sign::Changed, text: format!("{words} {}", diff.names(nodes)) });
        }
    }
    lines
}

fn list<T>(lines: &mut Vec<Line>, sign: Sign, items: &[T], text: impl Fn(&T) -> String) {
    lines.extend(items.iter().take(MOST_LINES).map(|item| Line { sign, text: text(item) }));
    if items.len() > MOST_LINES {
        lines.push(Line { sign, text: format!("and {} more", items.len() - MOST_LINES) });
    }
}

struct Diff<'a> {
    state: &'a Snapshot,
    delta: &'a Delta,
}

impl Diff<'_> {
    fn name(&self, node: Serial) -> String {
        self.state.graph().names().get(node).to_string()
    }

    fn names(&self, nodes: &[Serial]) -> String {
        let named = nodes.iter().take(MOST_NAMES).map(|node| self.name(*node)).collect::<Vec<_>>().join(", ");
        if nodes.len() > MOST_NAMES {
            format!("{named} and {} more", nodes.len() - MOST_NAMES)
        } else {
            named
        }
    }

    fn node(&self, node: &NodeImage) -> String {
        let type_name = self.state.graph().signature().type_name(node.node_type);
        format!("{}: {type_name}{}", self.name(node.serial), self.attrs(&node.attrs))
    }

    fn edge(&self, edge: &EdgeImage) -> String {
        let arrow = if edge.directed { "->" } else { "--" };
        format!("{} {arrow} {}{}", self.port(edge.tail), self.port(edge.head), self.attrs(&edge.attrs))
    }

    fn port(&self, port: PortImage) -> String {
        let (graph, gone) = (self.state.graph(), &self.delta.removed_nodes);
        let removed = gone.binary_search_by_key(&port.node, |node| node.serial).ok();
        let node_type = removed.map(|place| gone[place].node_type);
        let node_type = node_type.or_else(|| self.state.find(port.node).map(|node| graph.node_type(node)));
        let name = node_type.map_or("?", |id| graph.signature().port_name(id, port.index));
        format!("{}.{name}", self.name(port.node))
    }

    fn attribute(&self, change: &AttrChange) -> String {
        let port = change.port.map(|index| self.port(PortImage { node: change.node, index }));
        let owner = port.unwrap_or_else(|| self.name(change.node));
        let [old, new] =
            [&change.old, &change.new].map(|held| held.as_ref().map_or("none".to_owned(), Value::to_string));
        format!("{owner} {}: {old} → {new}", self.state.graph().signature().key_name(change.key))
    }

    fn attrs(&self, attrs: &Attrs) -> String {
        let signature = self.state.graph().signature();
        let pairs: Vec<_> =
            attrs.iter().map(|(key, value)| format!("{}: {value}", signature.key_name(*key))).collect();
        if pairs.is_empty() { String::new() } else { format!(" {{{}}}", pairs.join(", ")) }
    }
}
