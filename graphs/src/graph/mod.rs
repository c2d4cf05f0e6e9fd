//! The graph store. Its methods are grouped by job in the modules below.

mod capture;
mod clear;
mod edit;
mod edits;
mod events;
mod interact;
mod quick;
mod read;
mod renew;
mod restore;
mod rewire;
mod undo;
mod validate;

use std::sync::Arc;

pub use edits::Edits;
pub use events::{Event, Interest};
pub use interact::{Bench, Interaction, Meeting};
pub use quick::Quick;
pub use read::Link;
pub use rewire::{ListedPort, PortMove, Rewiring};
pub use undo::Mark;

use crate::attributes::AttrStore;
use crate::ids::NONE;
use crate::{EdgeId, EndId, NodeId, NodeNames, Port, PortIndex, Serial, Signature, TypeId};

/// Something that carries attributes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Owner {
    /// A node.
    Node(NodeId),
    /// A port.
    Port(Port),
    /// An edge.
    Edge(EdgeId),
}

#[derive(Clone, Debug)]
struct NodeSlot {
    serial: Serial,
    node_type: TypeId,
    /// A slot keeps its block of ports for good, so it is reused only at the same arity.
    arity: u16,
    first_port: u32,
    attrs: u32,
    /// Places in `by_type`, `live` and `banned`. A vacant slot has no place in `live`, and its
    /// `type_place` is its place in `free_nodes`.
    type_place: u32,
    live_place: u32,
    ban_place: u32,
}

#[derive(Clone, Debug)]
struct PortSlot {
    first_end: u32,
    degree: u32,
    attrs: u32,
}

/// One end of an edge, linked into the list of its port.
#[derive(Clone, Copy, Debug)]
struct End {
    node: NodeId,
    /// A copy of the node's type, which lets a matcher reject a neighbour without visiting it.
    node_type: TypeId,
    port: PortIndex,
    next: u32,
    previous: u32,
}

#[derive(Clone, Debug)]
struct EdgeSlot {
    ends: [End; 2],
    attrs: u32,
    directed: bool,
    alive: bool,
}

/// A located port graph.
///
/// Methods expect ids of live elements; [`Graph::has_node`] and [`Graph::has_edge`] tell.
#[derive(Clone, Debug)]
pub struct Graph {
    signature: Arc<Signature>,
    names: Arc<NodeNames>,
    nodes: Vec<NodeSlot>,
    ports: Vec<PortSlot>,
    edges: Vec<EdgeSlot>,
    attrs: AttrStore,
    /// Vacant slots, by arity for nodes. A vacant edge keeps its place here in the `next` of its tail.
    free_nodes: Vec<Vec<NodeId>>,
    free_edges: Vec<EdgeId>,
    by_type: Vec<Vec<NodeId>>,
    /// Every node, those of P first.
    live: Vec<NodeId>,
    position_len: usize,
    banned: Vec<NodeId>,
    next_serial: Serial,
    /// Whether any port has ever had an attribute set. In most graphs none has.
    has_port_attrs: bool,
    history: undo::History,
    feed: events::Feed,
}

impl Graph {
    /// An empty graph. The first nodes added take the declared `names`, in order.
    pub fn new(signature: Arc<Signature>, names: Arc<NodeNames>) -> Self {
        let arities = signature.type_ids().map(|id| signature.node_type(id).ports.len());
        Self {
            nodes: Vec::new(),
            ports: Vec::new(),
            edges: Vec::new(),
            attrs: AttrStore::new(),
            free_nodes: vec![Vec::new(); arities.max().unwrap_or(0) + 1],
            free_edges: Vec::new(),
            by_type: vec![Vec::new(); signature.type_ids().len()],
            live: Vec::new(),
            position_len: 0,
            banned: Vec::new(),
            next_serial: Serial(0),
            has_port_attrs: false,
            history: undo::History::default(),
            feed: events::Feed::new(&signature),
            signature,
            names,
        }
    }

    /// A copy of the graph as it stands, without its undo log or watchers.
    pub fn detached(&self) -> Self {
        Self {
            signature: Arc::clone(&self.signature),
            names: Arc::clone(&self.names),
            nodes: self.nodes.clone(),
            ports: self.ports.clone(),
            edges: self.edges.clone(),
            attrs: self.attrs.clone(),
            free_nodes: self.free_nodes.clone(),
            free_edges: self.free_edges.clone(),
            by_type: self.by_type.clone(),
            live: self.live.clone(),
            position_len: self.position_len,
            banned: self.banned.clone(),
            next_serial: self.next_serial,
            has_port_attrs: self.has_port_attrs,
            history: undo::History::default(),
            feed: events::Feed::new(&self.signature),
        }
    }

    /// An estimate of the memory in use, undo log included.
    #[inline]
    pub fn memory_bytes(&self) -> usize {
        self.nodes.len() * (size_of::<NodeSlot>() + 2 * size_of::<NodeId>())
            + size_of_val(&*self.ports)
            + size_of_val(&*self.edges)
            + self.attrs.memory_bytes()
            + self.history.memory_bytes()
    }

    #[inline]
    fn end(&self, end: EndId) -> &End {
        &self.edges[end.edge().index()].ends[end.side()]
    }

    #[inline]
    fn end_mut(&mut self, end: EndId) -> &mut End {
        &mut self.edges[end.edge().index()].ends[end.side()]
    }

    #[inline]
    fn port_place(&self, port: Port) -> usize {
        self.nodes[port.node.index()].first_port as usize + port.index.index()
    }

    #[inline]
    fn attr_list(&self, owner: Owner) -> u32 {
        match owner {
            Owner::Node(node) => self.nodes[node.index()].attrs,
            Owner::Port(port) => self.ports[self.port_place(port)].attrs,
            Owner::Edge(edge) => self.edges[edge.index()].attrs,
        }
    }

    #[inline]
    fn attr_list_mut(&mut self, owner: Owner) -> (&mut AttrStore, &mut u32) {
        let list = match owner {
            Owner::Node(node) => &mut self.nodes[node.index()].attrs,
            Owner::Port(port) => {
                let place = self.port_place(port);
                self.has_port_attrs = true;
                &mut self.ports[place].attrs
            }
            Owner::Edge(edge) => &mut self.edges[edge.index()].attrs,
        };
        (&mut self.attrs, list)
    }
}

#[inline]
fn linked_end(raw: u32) -> Option<EndId> {
    (raw != NONE).then_some(EndId(raw))
}

/// Removes the entry at `place` and returns the one that moved there, if one did.
#[inline]
fn swap_remove<T: Copy>(list: &mut Vec<T>, place: u32) -> Option<T> {
    let last = list.pop()?;
    *list.get_mut(place as usize)? = last;
    Some(last)
}
