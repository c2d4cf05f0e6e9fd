//! The change feed, which tells an incremental matcher where to look again.

use std::ops::BitOr;

use super::{End, Graph, Owner};
use crate::{EdgeId, EndId, Key, NodeId, Port, PortIndex, Signature, TypeId};

/// A change that a watcher may have asked to hear of. Its element may be gone by the time it is read.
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
    pub(super) fn includes(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }
}

impl BitOr for Interest {
    type Output = Self;

    #[inline]
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

/// Ports whose places differ by a multiple of this share their interests, which only adds reports.
const PORTS_TOLD_APART: usize = 16;

#[derive(Clone, Copy, Debug, Default)]
#[repr(align(32))]
struct TypeInterest {
    node: Interest,
    ports: [Interest; PORTS_TOLD_APART],
}

#[derive(Clone, Debug)]
pub(super) struct Feed {
    types: Vec<TypeInterest>,
    pub has_watchers: bool,
    pub has_edit_watchers: bool,
    events: Vec<Event>,
}

#[inline]
fn port_place(port: PortIndex) -> usize {
    port.index() % PORTS_TOLD_APART
}

impl Feed {
    pub fn new(signature: &Signature) -> Self {
        Self {
            types: vec![TypeInterest::default(); signature.type_ids().len()],
            has_watchers: false,
            has_edit_watchers: false,
            events: Vec::new(),
        }
    }

    #[inline]
    pub fn port_interest(&self, node_type: TypeId, port: PortIndex) -> Interest {
        self.types[node_type.index()].ports[port_place(port)]
    }

    #[inline]
    pub fn push(&mut self, event: Event) {
        self.events.push(event);
    }

    #[inline]
    pub fn report_node(&mut self, node_type: TypeId, kind: Interest, event: Event) {
        if self.types[node_type.index()].node.includes(kind) {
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
        let held = &mut self.feed.types[node_type.index()].node;
        *held = *held | interest;
        self.feed.has_watchers = true;
    }

    /// Asks for reports on one port of the nodes of a type.
    pub fn watch_port(&mut self, node_type: TypeId, port: PortIndex, interest: Interest) {
        let held = &mut self.feed.types[node_type.index()].ports[port_place(port)];
        *held = *held | interest;
        self.feed.has_watchers = true;
        self.feed.has_edit_watchers |= interest.includes(Interest::EDIT);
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

    #[inline(always)]
    pub(super) fn report_link(&mut self, edge: EdgeId) {
        let wanted = |end: &End| self.feed.port_interest(end.node_type, end.port).includes(Interest::LINK);
        if self.edges[edge.index()].ends.iter().all(wanted) {
            self.feed.events.push(Event::Linked(edge));
        }
    }

    #[inline]
    pub(super) fn report_edit(&mut self, end: EndId) {
        if self.feed.has_edit_watchers {
            self.feed.report_port(self.type_at(end), self.port_of(end), Interest::EDIT);
        }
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
