//! Graph elements and changes as plain values, independent of any storage slot.

use crate::{Attrs, EdgeId, Graph, Key, NodeId, Owner, Port, PortIndex, Serial, TypeId, Value};

/// A node, apart from its edges.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NodeImage {
    /// Its identity.
    pub serial: Serial,
    /// Its type.
    pub node_type: TypeId,
    /// The attributes that differ from the type's defaults, in order of key.
    pub attrs: Attrs,
    /// The same for each port that has any, in order of port.
    pub port_attrs: Vec<(PortIndex, Attrs)>,
    /// Whether it is in P.
    pub in_position: bool,
    /// Whether it is in Q.
    pub banned: bool,
}

/// A port, named by its node's permanent identity.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct PortImage {
    /// The node.
    pub node: Serial,
    /// The port.
    pub index: PortIndex,
}

/// An edge. Edges with equal images are interchangeable, so an edge needs no identity.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct EdgeImage {
    /// The tail; the lesser port if the edge is undirected.
    pub tail: PortImage,
    /// The head.
    pub head: PortImage,
    /// Whether it points from tail to head.
    pub directed: bool,
    /// Its attributes, in order of key.
    pub attrs: Attrs,
}

impl EdgeImage {
    /// The image of such an edge, with its ends and attributes put in order.
    pub fn new(tail: PortImage, head: PortImage, directed: bool, mut attrs: Attrs) -> Self {
        attrs.sort_by_key(|(key, _)| *key);
        let (tail, head) = if directed || tail <= head { (tail, head) } else { (head, tail) };
        Self { tail, head, directed, attrs }
    }
}

/// A change to an attribute of a node that outlives the step, or of one of its ports.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct AttrChange {
    /// The node.
    pub node: Serial,
    /// The port, if the attribute is a port's.
    pub port: Option<PortIndex>,
    /// The attribute.
    pub key: Key,
    /// The value before, default included.
    pub old: Option<Value>,
    /// The value after.
    pub new: Option<Value>,
}

/// The difference between two graphs. It can be applied in either direction.
///
/// Each list is sorted and nothing is both removed and added, so equal changes have equal deltas.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Delta {
    /// Nodes deleted.
    pub removed_nodes: Vec<NodeImage>,
    /// Nodes made.
    pub added_nodes: Vec<NodeImage>,
    /// Edges deleted. An edge that moved or changed is removed and added.
    pub removed_edges: Vec<EdgeImage>,
    /// Edges made.
    pub added_edges: Vec<EdgeImage>,
    /// Attributes changed on surviving nodes.
    pub changed_attrs: Vec<AttrChange>,
    /// Surviving nodes that entered P.
    pub entered_position: Vec<Serial>,
    /// Surviving nodes that left P.
    pub left_position: Vec<Serial>,
    /// Surviving nodes that entered Q.
    pub entered_ban: Vec<Serial>,
    /// Surviving nodes that left Q.
    pub left_ban: Vec<Serial>,
}

impl Delta {
    /// The delta that undoes this one.
    #[must_use]
    pub fn reversed(&self) -> Self {
        let reverse =
            |change: &AttrChange| AttrChange { old: change.new.clone(), new: change.old.clone(), ..*change };
        Self {
            removed_nodes: self.added_nodes.clone(),
            added_nodes: self.removed_nodes.clone(),
            removed_edges: self.added_edges.clone(),
            added_edges: self.removed_edges.clone(),
            changed_attrs: self.changed_attrs.iter().map(reverse).collect(),
            entered_position: self.left_position.clone(),
            left_position: self.entered_position.clone(),
            entered_ban: self.left_ban.clone(),
            left_ban: self.entered_ban.clone(),
        }
    }

    /// Sorts each list, and cancels edges that are both removed and added.
    pub fn normalize(&mut self) {
        self.removed_nodes.sort_by_key(|node| node.serial);
        self.added_nodes.sort_by_key(|node| node.serial);
        self.changed_attrs.sort();
        for serials in
            [&mut self.entered_position, &mut self.left_position, &mut self.entered_ban, &mut self.left_ban]
        {
            serials.sort_unstable();
        }
        self.removed_edges.sort();
        self.added_edges.sort();
        let mut added = std::mem::take(&mut self.added_edges).into_iter().peekable();
        self.removed_edges.retain(|removed| {
            self.added_edges.extend(std::iter::from_fn(|| added.next_if(|edge| edge < removed)));
            added.next_if_eq(removed).is_none()
        });
        self.added_edges.extend(added);
    }
}

impl Graph {
    /// A node as a value.
    pub fn node_image(&self, node: NodeId) -> NodeImage {
        let ports = self.ports(node).map(|port| (port.index, self.owned_attrs(Owner::Port(port))));
        NodeImage {
            serial: self.serial(node),
            node_type: self.node_type(node),
            attrs: self.owned_attrs(Owner::Node(node)),
            port_attrs: ports.filter(|(_, attrs)| !attrs.is_empty()).collect(),
            in_position: self.in_position(node),
            banned: self.is_banned(node),
        }
    }

    /// A port as a value.
    pub fn port_image(&self, port: Port) -> PortImage {
        PortImage { node: self.serial(port.node), index: port.index }
    }

    /// An edge as a value.
    pub fn edge_image(&self, edge: EdgeId) -> EdgeImage {
        let (tail, head) = self.edge_ports(edge);
        let attrs = self.owned_attrs(Owner::Edge(edge));
        EdgeImage::new(self.port_image(tail), self.port_image(head), self.is_directed(edge), attrs)
    }

    /// The edges that have this image, given the nodes at its tail and head.
    pub fn edges_like<'a>(
        &'a self,
        image: &'a EdgeImage,
        tail: NodeId,
        head: NodeId,
    ) -> impl Iterator<Item = EdgeId> {
        let (tail, head) = (Port::new(tail, image.tail.index), Port::new(head, image.head.index));
        let exists = |port: Port| port.index.index() < self.ports(port.node).len();
        let search = (exists(tail) && exists(head)).then(|| {
            let (near, far) =
                if self.degree(tail) <= self.degree(head) { (tail, head) } else { (head, tail) };
            self.ends_at(near)
                .filter(move |end| self.port_of(end.opposite()) == far && (near != far || end.is_tail()))
        });
        search
            .into_iter()
            .flatten()
            .map(|end| end.edge())
            .filter(move |edge| self.edge_image(*edge) == *image)
    }

    fn owned_attrs(&self, owner: Owner) -> Attrs {
        self.own_attrs(owner).into_iter().map(|(key, value)| (key, value.clone())).collect()
    }
}
