//! The edits of a short rewrite, which a graph can make itself or through its [quick view](super::Quick).

use super::{Graph, Owner};
use crate::{EdgeId, EndId, Key, NodeId, Port, TypeId, Value};

/// The edits that a short rewrite is made of.
pub trait Edits {
    /// Adds a node of a type with this many ports.
    fn add_node(&mut self, node_type: TypeId, arity: u16, in_position: bool) -> NodeId;
    /// See [`Graph::renew_node`].
    fn renew_node(&mut self, node: NodeId, spared: &[Key]);
    /// Deletes a node that has no edges left.
    fn remove_node(&mut self, node: NodeId);
    /// Adds an edge.
    fn add_edge(&mut self, tail: Port, head: Port, directed: bool);
    /// Deletes an edge.
    fn remove_edge(&mut self, edge: EdgeId);
    /// Attaches one end of an edge to another port.
    fn move_end(&mut self, end: EndId, to: Port);
    /// Sets an attribute of a node.
    fn set_attr(&mut self, node: NodeId, key: Key, value: Value);
    /// Puts a node in P or takes it out.
    fn set_position(&mut self, node: NodeId, member: bool);
    /// The first edge end in a port's list.
    fn first_end(&self, port: Port) -> Option<EndId>;
    /// The end that follows this one at the same port.
    fn next_end(&self, end: EndId) -> Option<EndId>;
}

impl Edits for Graph {
    fn add_node(&mut self, node_type: TypeId, _: u16, in_position: bool) -> NodeId {
        self.add_node(node_type, in_position)
    }
    fn renew_node(&mut self, node: NodeId, spared: &[Key]) {
        self.renew_node(node, spared);
    }
    fn remove_node(&mut self, node: NodeId) {
        self.remove_node(node);
    }
    fn add_edge(&mut self, tail: Port, head: Port, directed: bool) {
        self.add_edge(tail, head, directed);
    }
    fn remove_edge(&mut self, edge: EdgeId) {
        self.remove_edge(edge);
    }
    fn move_end(&mut self, end: EndId, to: Port) {
        self.move_end(end, to);
    }
    fn set_attr(&mut self, node: NodeId, key: Key, value: Value) {
        self.set_attr(Owner::Node(node), key, value);
    }
    fn set_position(&mut self, node: NodeId, member: bool) {
        self.set_position(node, member);
    }
    fn first_end(&self, port: Port) -> Option<EndId> {
        self.first_end(port)
    }
    fn next_end(&self, end: EndId) -> Option<EndId> {
        self.next_end(end)
    }
}
