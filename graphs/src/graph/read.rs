//! Reading a graph.

use std::sync::Arc;

use smallvec::SmallVec;

use super::{Graph, Owner, linked_end};
use crate::ids::NONE;
use crate::{
    EdgeId, EndId, Key, NodeId, NodeName, NodeNames, Port, PortIndex, Serial, Signature, TypeId, Value,
};

/// The one edge at a port, as seen from there.
#[derive(Clone, Copy, Debug)]
pub struct Link {
    /// Its end at that port.
    pub end: EndId,
    /// The port at its other end.
    pub far: Port,
    /// The type of the node there.
    pub far_type: TypeId,
    /// Whether it is directed.
    pub directed: bool,
    /// Whether it has no attributes.
    pub is_plain: bool,
}

impl Graph {
    /// The edge at a port if it has just one, or else its degree.
    #[inline(always)]
    pub fn sole_link(&self, port: Port) -> Result<Link, usize> {
        let slot = &self.ports[self.port_place(port)];
        if slot.degree != 1 {
            return Err(slot.degree as usize);
        }
        let end = EndId(slot.first_end);
        let edge = &self.edges[end.edge().index()];
        let far = &edge.ends[end.opposite().side()];
        Ok(Link {
            end,
            far: Port::new(far.node, far.port),
            far_type: far.node_type,
            directed: edge.directed,
            is_plain: edge.attrs == NONE,
        })
    }

    /// The node types and attribute names.
    #[inline]
    pub fn signature(&self) -> &Arc<Signature> {
        &self.signature
    }

    /// The names of nodes, by serial.
    pub fn names(&self) -> &Arc<NodeNames> {
        &self.names
    }

    /// The number of nodes.
    #[inline]
    pub fn node_count(&self) -> usize {
        self.live.len()
    }

    /// The number of edges.
    #[inline]
    pub fn edge_count(&self) -> usize {
        self.edges.len() - self.free_edges.len()
    }

    /// A bound on [`NodeId::index`], for sizing side tables.
    pub fn node_bound(&self) -> usize {
        self.nodes.len()
    }

    /// A bound on [`EdgeId::index`], for sizing side tables.
    pub fn edge_bound(&self) -> usize {
        self.edges.len()
    }

    /// Whether a node occupies this slot.
    #[inline]
    pub fn has_node(&self, node: NodeId) -> bool {
        self.nodes.get(node.index()).is_some_and(|slot| slot.live_place != NONE)
    }

    /// Whether an edge occupies this slot.
    #[inline]
    pub fn has_edge(&self, edge: EdgeId) -> bool {
        self.edges.get(edge.index()).is_some_and(|slot| slot.alive)
    }

    /// Every node, in no particular order.
    #[inline]
    pub fn nodes(&self) -> &[NodeId] {
        &self.live
    }

    /// The nodes of one type, in no particular order.
    #[inline]
    pub fn nodes_of_type(&self, node_type: TypeId) -> &[NodeId] {
        &self.by_type[node_type.index()]
    }

    /// Every edge, in no particular order.
    pub fn edges(&self) -> impl Iterator<Item = EdgeId> {
        (0..self.edges.len() as u32).map(EdgeId).filter(|edge| self.has_edge(*edge))
    }

    /// Every node, oldest first: the order in which graphs are written.
    pub fn sorted_nodes(&self) -> Vec<NodeId> {
        let slots = (0..self.nodes.len() as u32).map(NodeId);
        let mut keyed: Vec<_> =
            slots.filter(|node| self.has_node(*node)).map(|node| (self.serial(node), node)).collect();
        keyed.sort_unstable_by_key(|(serial, _)| *serial);
        keyed.into_iter().map(|(_, node)| node).collect()
    }

    /// The edges whose tail is on `node`, in an order that does not depend on storage.
    pub fn sorted_edges_from(&self, node: NodeId) -> SmallVec<[EdgeId; 8]> {
        let tails = self.ends_of(node).filter(|end| end.is_tail());
        let mut edges: SmallVec<[EdgeId; 8]> = tails.map(EndId::edge).collect();
        let place = |edge: EdgeId| {
            let (tail, head) = self.edge_ports(edge);
            (tail.index, self.serial(head.node), head.index, self.is_directed(edge))
        };
        let attrs = |edge| self.attrs(Owner::Edge(edge));
        edges.sort_unstable_by(|a, b| place(*a).cmp(&place(*b)).then_with(|| attrs(*a).cmp(&attrs(*b))));
        edges
    }

    /// The position set P, in no particular order.
    #[inline]
    pub fn position(&self) -> &[NodeId] {
        &self.live[..self.position_len]
    }

    /// The nodes that are not in P.
    pub fn outside_position(&self) -> &[NodeId] {
        &self.live[self.position_len..]
    }

    /// The ban set Q, in no particular order.
    #[inline]
    pub fn banned(&self) -> &[NodeId] {
        &self.banned
    }

    /// Whether P is every node and Q is empty.
    #[inline]
    pub fn is_unrestricted(&self) -> bool {
        self.position_len == self.live.len() && self.banned.is_empty()
    }

    /// Whether the node is in P.
    #[inline]
    pub fn in_position(&self, node: NodeId) -> bool {
        (self.nodes[node.index()].live_place as usize) < self.position_len
    }

    /// Whether the node is in Q.
    #[inline]
    pub fn is_banned(&self, node: NodeId) -> bool {
        self.nodes[node.index()].ban_place != NONE
    }

    /// The type of a node.
    #[inline]
    pub fn node_type(&self, node: NodeId) -> TypeId {
        self.nodes[node.index()].node_type
    }

    /// The permanent identity of a node.
    #[inline]
    pub fn serial(&self, node: NodeId) -> Serial {
        self.nodes[node.index()].serial
    }

    /// The serial that the next new node will get.
    pub fn next_serial(&self) -> Serial {
        self.next_serial
    }

    /// The name that users know a node by.
    pub fn node_name(&self, node: NodeId) -> NodeName<'_> {
        self.names.get(self.serial(node))
    }

    /// The name of a node's type.
    pub fn type_name(&self, node: NodeId) -> &str {
        self.signature.type_name(self.node_type(node))
    }

    /// The name of a port.
    pub fn port_name(&self, port: Port) -> &str {
        self.signature.port_name(self.node_type(port.node), port.index)
    }

    /// The ports of a node, in the order of its type.
    #[inline]
    pub fn ports(&self, node: NodeId) -> impl ExactSizeIterator<Item = Port> + Clone + use<> {
        (0..self.nodes[node.index()].arity).map(move |index| Port::new(node, PortIndex(index)))
    }

    /// The number of edge ends at a port; a loop on the port counts twice.
    #[inline]
    pub fn degree(&self, port: Port) -> usize {
        self.ports[self.port_place(port)].degree as usize
    }

    /// The first edge end in a port's list.
    #[inline]
    pub fn first_end(&self, port: Port) -> Option<EndId> {
        linked_end(self.ports[self.port_place(port)].first_end)
    }

    /// The end that follows this one at the same port.
    #[inline]
    pub fn next_end(&self, end: EndId) -> Option<EndId> {
        linked_end(self.end(end).next)
    }

    /// Whether this end is the only one at its port.
    #[inline]
    pub fn is_alone(&self, end: EndId) -> bool {
        let end = self.end(end);
        end.next & end.previous == NONE
    }

    /// The edge ends at a port.
    #[inline]
    pub fn ends_at(&self, port: Port) -> impl Iterator<Item = EndId> + Clone {
        std::iter::successors(self.first_end(port), |end| self.next_end(*end))
    }

    /// The edge ends at all ports of a node.
    pub fn ends_of(&self, node: NodeId) -> impl Iterator<Item = EndId> + Clone {
        self.ports(node).flat_map(|port| self.ends_at(port))
    }

    /// The port that an edge end is attached to.
    #[inline]
    pub fn port_of(&self, end: EndId) -> Port {
        let end = self.end(end);
        Port::new(end.node, end.port)
    }

    /// The type of the node that an edge end is attached to.
    #[inline]
    pub fn type_at(&self, end: EndId) -> TypeId {
        self.end(end).node_type
    }

    /// The ports at an edge's tail and head.
    #[inline]
    pub fn edge_ports(&self, edge: EdgeId) -> (Port, Port) {
        (self.port_of(edge.tail()), self.port_of(edge.head()))
    }

    /// Whether the edge points from its tail to its head.
    #[inline]
    pub fn is_directed(&self, edge: EdgeId) -> bool {
        self.edges[edge.index()].directed
    }

    /// The value of an attribute: the one set, or else the type's default.
    #[inline(always)]
    pub fn attr(&self, owner: Owner, key: Key) -> Option<&Value> {
        match self.attrs.get(self.attr_list(owner), key) {
            None => self.defaults(owner).iter().find(|(held, _)| *held == key).map(|(_, value)| value),
            set => set,
        }
    }

    /// Every attribute, defaults included, in order of key.
    pub fn attrs(&self, owner: Owner) -> SmallVec<[(Key, &Value); 4]> {
        let list = self.attr_list(owner);
        let mut all: SmallVec<[(Key, &Value); 4]> = self.attrs.iter(list).collect();
        let unset = self.defaults(owner).iter().filter(|(key, _)| self.attrs.get(list, *key).is_none());
        all.extend(unset.map(|(key, value)| (*key, value)));
        all.sort_unstable_by_key(|(key, _)| *key);
        all
    }

    /// The attributes that differ from the type's defaults, in order of key.
    #[inline]
    pub fn own_attrs(&self, owner: Owner) -> SmallVec<[(Key, &Value); 4]> {
        let defaults = self.defaults(owner);
        let mut own = SmallVec::<[(Key, &Value); 4]>::new();
        for (key, value) in self.attrs.iter(self.attr_list(owner)) {
            if !defaults.iter().any(|default| default.0 == key && default.1 == *value) {
                own.push((key, value));
            }
        }
        if own.len() > 1 {
            own.sort_unstable_by_key(|(key, _)| *key);
        }
        own
    }

    /// Whether any attribute was set on the element. If not, it has just its type's defaults.
    #[inline]
    pub fn has_set_attrs(&self, owner: Owner) -> bool {
        self.attr_list(owner) != NONE
    }

    #[inline(always)]
    fn defaults(&self, owner: Owner) -> &[(Key, Value)] {
        let node_type = |node| self.signature.node_type(self.node_type(node));
        match owner {
            Owner::Node(node) => &node_type(node).defaults,
            Owner::Port(port) => &node_type(port.node).ports[port.index.index()].defaults,
            Owner::Edge(_) => &[],
        }
    }
}
