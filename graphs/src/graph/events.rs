//! The change feed, which tells an incremental matcher where to look again.

use std::ops::BitOr;

use super::{End, Graph, Owner};
use crate::{EdgeId, EndId, Key, NodeId, Port, PortIndex, Signature, TypeId};

/// A change that a watcher asked to hear of. Its element may be gone by the time it is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event {
    /// An edge appeared, moved or changed an attribute.
    Linked(EdgeId),
    /// The edges at a port changed.
    PortChanged(Port),
    /// A node appeared.
    Added(NodeId),
    /// A node of this type was deleted.
    Removed(TypeId),
    /// A node entered P or left Q.
    Exposed(NodeId),
    /// An attribute of a node, or of one of its ports, changed.
    Attr {
        /// The node.
        node: NodeId,
        /// The attribute.
        key: Key,
        /// Whether the attribute may have appeared or disappeared.
        presence_changed: bool,
    },
}

/// The kinds of change that a watcher wants reported for a node type or one of its ports.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Interest(u8);

impl Interest {
    /// For ports: [`Event::Linked`], when the ports at both ends ask for it.
    pub const LINK: Self = Self(1);
    /// For ports: [`Event::PortChanged`], when an edge arrives.
    pub const GAIN: Self = Self(2);
    /// For ports: [`Event::PortChanged`], when an edge leaves.
    pub const LOSS: Self = Self(4);
    /// For ports: [`Event::PortChanged`], when an edge there changes an attribute or its far end.
    pub const EDIT: Self = Self(8);
    /// For types: [`Event::Added`].
    pub const ADDED: Self = Self(16);
    /// For types: [`Event::Removed`].
    pub const REMOVED: Self = Self(32);
    /// For types: [`Event::Exposed`].
    pub const EXPOSED: Self = Self(64);
    /// For types: [`Event::Attr`].
    pub const ATTR: Self = Self(128);

    #[inline]
    fn includes(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }
}

impl BitOr for Interest {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

#[derive(Clone, Debug)]
pub(super) struct Feed {
    /// For each type, its interests and where those of its ports start in `ports`.
    types: Vec<(Interest, u32)>,
    ports: Vec<Interest>,
    events: Vec<Event>,
}

impl Feed {
    pub fn new(signature: &Signature) -> Self {
        let mut ports = Vec::new();
        let mut types = Vec::new();
        for id in signature.type_ids() {
            types.push((Interest::default(), ports.len() as u32));
            ports.resize(ports.len() + signature.node_type(id).ports.len(), Interest::default());
        }
        Self { types, ports, events: Vec::new() }
    }

    #[inline]
    fn port_place(&self, node_type: TypeId, port: PortIndex) -> usize {
        self.types[node_type.index()].1 as usize + port.index()
    }

    #[inline]
    fn port_interest(&self, node_type: TypeId, port: PortIndex) -> Interest {
        self.ports[self.port_place(node_type, port)]
    }

    #[inline]
    pub fn report_node(&mut self, node_type: TypeId, kind: Interest, event: Event) {
        if self.types[node_type.index()].0.includes(kind) {
            self.events.push(event);
        }
    }

    #[inline]
    pub fn report_port(&mut self, node_type: TypeId, port: Port, kind: Interest) {
        if self.port_interest(node_type, port.index).includes(kind) {
            self.events.push(Event::PortChanged(port));
        }
    }
}

impl Graph {
    /// Asks for reports on the nodes of a type.
    pub fn watch_type(&mut self, node_type: TypeId, interest: Interest) {
        let held = &mut self.feed.types[node_type.index()].0;
        *held = *held | interest;
    }

    /// Asks for reports on one port of the nodes of a type.
    pub fn watch_port(&mut self, node_type: TypeId, port: PortIndex, interest: Interest) {
        let place = self.feed.port_place(node_type, port);
        self.feed.ports[place] = self.feed.ports[place] | interest;
    }

    /// Stops all reports.
    pub fn unwatch(&mut self) {
        self.feed = Feed::new(&self.signature);
    }

    /// The reports since [`Graph::clear_events`], oldest first.
    #[inline]
    pub fn events(&self) -> &[Event] {
        &self.feed.events
    }

    /// Discards the reports so far.
    #[inline]
    pub fn clear_events(&mut self) {
        self.feed.events.clear();
    }

    #[inline]
    pub(super) fn report_link(&mut self, edge: EdgeId) {
        let wanted = |end: &End| self.feed.port_interest(end.node_type, end.port).includes(Interest::LINK);
        if self.edges[edge.index()].ends.iter().all(wanted) {
            self.feed.events.push(Event::Linked(edge));
        }
    }

    #[inline]
    pub(super) fn report_edit(&mut self, end: EndId) {
        self.feed.report_port(self.type_at(end), self.port_of(end), Interest::EDIT);
    }

    #[inline]
    pub(super) fn report_attr(&mut self, owner: Owner, key: Key, presence_changed: bool) {
        match owner {
            Owner::Edge(edge) => {
                self.report_link(edge);
                self.report_edit(edge.tail());
                self.report_edit(edge.head());
            }
            Owner::Node(node) | Owner::Port(Port { node, .. }) => {
                let event = Event::Attr { node, key, presence_changed };
                self.feed.report_node(self.node_type(node), Interest::ATTR, event);
            }
        }
    }
}
