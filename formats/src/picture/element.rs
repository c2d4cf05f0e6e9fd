//! Names for the things in a picture.

use std::sync::Arc;

use portwright_graphs::{EdgeId, Graph, NodeId, Port};

/// Where a node is drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Side {
    /// In a graph, not a rule.
    Graph,
    /// On a rule's left side.
    Left,
    /// In the `unless` that is this item of a rule's left side.
    Unless(usize),
    /// On a rule's right side.
    Right,
}

/// A node by name, which outlasts steps and edits.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NodeKey {
    /// Where it is drawn.
    pub side: Side,
    /// The name that users know it by.
    pub name: Arc<str>,
}

impl NodeKey {
    /// The node with this name.
    pub fn new(side: Side, name: &str) -> Self {
        Self { side, name: name.into() }
    }

    /// A node of a graph.
    pub fn of(graph: &Graph, node: NodeId) -> Self {
        Self::new(Side::Graph, &graph.node_name(node).to_string())
    }
}

/// A port by name.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct PortKey {
    /// Its node.
    pub node: NodeKey,
    /// Its name. That of a port variable starts with `$`.
    pub name: Arc<str>,
}

impl PortKey {
    /// A port of a graph.
    pub fn of(graph: &Graph, port: Port) -> Self {
        Self { node: NodeKey::of(graph, port.node), name: graph.port_name(port).into() }
    }
}

/// An edge by its ends. A bridge, a wire and a black hole are edges too; the last has one port twice.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct EdgeKey {
    /// Where it starts.
    pub tail: PortKey,
    /// Where it ends.
    pub head: PortKey,
    /// How many edges between the same two ports, either way round, come before it.
    pub nth: usize,
}

/// Something that can be pointed at, by name.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Element {
    /// A node.
    Node(NodeKey),
    /// A port.
    Port(PortKey),
    /// An edge.
    Edge(EdgeKey),
}

/// An element of one [`Figure`](super::Figure), by number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Part {
    /// A node.
    Node(usize),
    /// A node, and which of its ports.
    Port(usize, usize),
    /// An edge.
    Edge(usize),
}

/// What an edge of a picture stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EdgeSource {
    /// An edge of the graph.
    Graph(EdgeId),
    /// The item with this index on a side of the rule, or in an `unless`.
    Item(Side, usize),
    /// An argument or the next goal, in a figure of terms. It may be several edges of the graph.
    Terms,
}

/// Why an element stands out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Highlight {
    /// It is in one of several matches on offer.
    Candidate,
    /// It is in the match in hand.
    Match,
    /// A step made it.
    Added,
    /// A step changed it.
    Changed,
    /// A step deletes it.
    Removed,
    /// It keeps a rule from matching.
    Obstacle,
    /// The pointer is on it.
    Hovered,
    /// It is selected.
    Selected,
}
