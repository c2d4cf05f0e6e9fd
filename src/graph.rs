//! Read-only views of result graphs.

use std::fmt;
use std::path::Path;

use portwright_formats::{AtomicFile, Format, graph};
use portwright_graphs::{self as store, EdgeId, NodeId, Owner};

use crate::Error;

/// A located port graph. `Display` writes it as a `graph main { ... }` declaration.
#[derive(Clone)]
pub struct Graph(pub(crate) store::Graph);

/// A node of a [`Graph`].
#[derive(Clone, Copy)]
pub struct Node<'g> {
    graph: &'g store::Graph,
    id: NodeId,
}

/// A port of a [`Node`].
#[derive(Clone, Copy)]
pub struct Port<'g> {
    graph: &'g store::Graph,
    port: store::Port,
}

/// An edge of a [`Graph`].
#[derive(Clone, Copy)]
pub struct Edge<'g> {
    graph: &'g store::Graph,
    id: EdgeId,
}

/// The value of an attribute.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// `true` or `false`.
    Bool(bool),
    /// An integer that fits in 64 bits.
    Int(i64),
    /// An integer that does not, in decimal.
    BigInt(String),
    /// A finite float.
    Float(f64),
    /// A string.
    Text(String),
}

impl Graph {
    /// The number of nodes.
    pub fn node_count(&self) -> usize {
        self.0.node_count()
    }

    /// The number of edges.
    pub fn edge_count(&self) -> usize {
        self.0.edge_count()
    }

    /// The nodes, oldest first.
    pub fn nodes(&self) -> impl Iterator<Item = Node<'_>> {
        self.0.sorted_nodes().into_iter().map(|id| Node { graph: &self.0, id })
    }

    /// The edges, in the order of the nodes that they start from.
    pub fn edges(&self) -> impl Iterator<Item = Edge<'_>> {
        self.nodes().flat_map(|node| self.0.sorted_edges_from(node.id)).map(|id| Edge { graph: &self.0, id })
    }

    /// Writes the graph, atomically, in the format that the file's extension names.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        let path = path.as_ref();
        let format = Format::from_path(path).map_err(Error::new)?;
        let written = AtomicFile::create(path).and_then(|mut file| {
            graph::write(&mut file, &self.0, format)?;
            file.commit()
        });
        written.map_err(|cause| Error::writing(path, cause))
    }
}

impl<'g> Node<'g> {
    /// The name that it was declared with, or was given when a rule made it.
    pub fn name(self) -> String {
        self.graph.node_name(self.id).to_string()
    }

    /// The name of its type.
    pub fn type_name(self) -> &'g str {
        self.graph.type_name(self.id)
    }

    /// The value of an attribute, or its default.
    pub fn attr(self, name: &str) -> Option<Value> {
        attr(self.graph, Owner::Node(self.id), name)
    }

    /// Its ports, in the order that its type declares them.
    pub fn ports(self) -> impl Iterator<Item = Port<'g>> {
        self.graph.ports(self.id).map(move |port| Port { graph: self.graph, port })
    }

    /// The port of this name.
    pub fn port(self, name: &str) -> Option<Port<'g>> {
        self.ports().find(|port| port.name() == name)
    }

    /// Whether it is in the position set P.
    pub fn in_position(self) -> bool {
        self.graph.in_position(self.id)
    }

    /// Whether it is in the ban set Q.
    pub fn is_banned(self) -> bool {
        self.graph.is_banned(self.id)
    }
}

impl<'g> Port<'g> {
    /// The node that it belongs to.
    pub fn node(self) -> Node<'g> {
        Node { graph: self.graph, id: self.port.node }
    }

    /// Its name.
    pub fn name(self) -> &'g str {
        self.graph.port_name(self.port)
    }

    /// The value of an attribute, or its default.
    pub fn attr(self, name: &str) -> Option<Value> {
        attr(self.graph, Owner::Port(self.port), name)
    }

    /// The port at the far end of each of its edges, in no particular order.
    pub fn neighbours(self) -> impl Iterator<Item = Port<'g>> {
        self.graph
            .ends_at(self.port)
            .map(move |end| Port { port: self.graph.port_of(end.opposite()), ..self })
    }
}

impl<'g> Edge<'g> {
    /// The ports that it joins. A directed edge points from the first to the second.
    pub fn ports(self) -> (Port<'g>, Port<'g>) {
        let (tail, head) = self.graph.edge_ports(self.id);
        (Port { graph: self.graph, port: tail }, Port { graph: self.graph, port: head })
    }

    /// Whether it has a direction.
    pub fn is_directed(self) -> bool {
        self.graph.is_directed(self.id)
    }

    /// The value of an attribute.
    pub fn attr(self, name: &str) -> Option<Value> {
        attr(self.graph, Owner::Edge(self.id), name)
    }
}

fn attr(graph: &store::Graph, owner: Owner, name: &str) -> Option<Value> {
    Some(match graph.attr(owner, graph.signature().find_key(name)?)? {
        store::Value::Bool(flag) => Value::Bool(*flag),
        store::Value::Int(small) => Value::Int(*small),
        store::Value::Big(big) => Value::BigInt(big.to_string()),
        store::Value::Float(float) => Value::Float(*float),
        store::Value::Text(text) => Value::Text(text.to_string()),
    })
}

impl fmt::Display for Graph {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = Vec::new();
        graph::write_declaration(&mut text, &self.0, "main").map_err(|_| fmt::Error)?;
        out.write_str(&String::from_utf8_lossy(&text))
    }
}

impl fmt::Debug for Graph {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Graph")
            .field("nodes", &self.node_count())
            .field("edges", &self.edge_count())
            .finish()
    }
}

impl fmt::Debug for Node<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}: {}", self.name(), self.type_name())
    }
}

impl fmt::Debug for Port<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}.{}", self.node().name(), self.name())
    }
}

impl fmt::Debug for Edge<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (tail, head) = self.ports();
        write!(out, "{tail:?} {} {head:?}", if self.is_directed() { "->" } else { "--" })
    }
}
