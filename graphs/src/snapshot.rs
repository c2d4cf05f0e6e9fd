//! A graph addressed by serial, which moves through a derivation by applying deltas.

use rustc_hash::FxHashMap;

use crate::{Delta, EdgeImage, Graph, NodeId, NodeImage, Owner, Port, PortImage, Serial};

/// Why a delta does not fit the graph that it was applied to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum DeltaError {
    /// A node is missing, or is not as the delta says.
    #[error("it changes a node that the graph does not have")]
    MissingNode(Serial),
    /// A new node's serial is taken.
    #[error("it adds a node that the graph already has")]
    DuplicateNode(Serial),
    /// A port is beyond its node's type.
    #[error("it names a port that the node does not have")]
    MissingPort(PortImage),
    /// An edge to delete is missing.
    #[error("it removes an edge that the graph does not have")]
    MissingEdge(PortImage, PortImage),
}

/// A graph together with the slot of each serial.
#[derive(Clone, Debug)]
pub struct Snapshot {
    graph: Graph,
    slots: FxHashMap<Serial, NodeId>,
}

impl Snapshot {
    /// Indexes a graph.
    pub fn new(graph: Graph) -> Self {
        let slots = graph.nodes().iter().map(|node| (graph.serial(*node), *node)).collect();
        Self { graph, slots }
    }

    /// The graph.
    pub fn graph(&self) -> &Graph {
        &self.graph
    }

    /// The graph, without the index.
    pub fn into_graph(self) -> Graph {
        self.graph
    }

    /// The node with this serial, if it is in the graph.
    pub fn find(&self, serial: Serial) -> Option<NodeId> {
        self.slots.get(&serial).copied()
    }

    /// Changes the graph directly, and returns what was done.
    pub fn change<T>(&mut self, change: impl FnOnce(&mut Graph) -> T) -> (T, Delta) {
        let (outcome, delta, added) = self.graph.capture_with_slots(change);
        for node in &delta.removed_nodes {
            self.slots.remove(&node.serial);
        }
        self.slots.extend(added.into_iter().map(|node| (self.graph.serial(node), node)));
        (outcome, delta)
    }

    /// Applies a delta. After an error the graph is valid but partly changed.
    pub fn apply(&mut self, delta: &Delta) -> Result<(), DeltaError> {
        for edge in &delta.removed_edges {
            self.remove_edge(edge)?;
        }
        for image in &delta.removed_nodes {
            let node = self.node(image.serial)?;
            self.graph.remove_node(node);
            self.slots.remove(&image.serial);
        }
        for image in &delta.added_nodes {
            self.add_node(image)?;
        }
        for edge in &delta.added_edges {
            let (tail, head) = (self.port(edge.tail)?, self.port(edge.head)?);
            let owner = Owner::Edge(self.graph.add_edge(tail, head, edge.directed));
            for (key, value) in &edge.attrs {
                self.graph.init_attr(owner, *key, value.clone());
            }
        }
        for change in &delta.changed_attrs {
            let owner = match change.port {
                Some(index) => Owner::Port(self.port(PortImage { node: change.node, index })?),
                None => Owner::Node(self.node(change.node)?),
            };
            match &change.new {
                Some(value) => self.graph.set_attr(owner, change.key, value.clone()),
                None => self.graph.unset_attr(owner, change.key),
            }
        }
        self.set_all(&delta.entered_position, Graph::set_position, true)?;
        self.set_all(&delta.left_position, Graph::set_position, false)?;
        self.set_all(&delta.entered_ban, Graph::set_banned, true)?;
        self.set_all(&delta.left_ban, Graph::set_banned, false)
    }

    fn set_all(
        &mut self,
        serials: &[Serial],
        set: fn(&mut Graph, NodeId, bool),
        member: bool,
    ) -> Result<(), DeltaError> {
        for serial in serials {
            let node = self.node(*serial)?;
            set(&mut self.graph, node, member);
        }
        Ok(())
    }

    fn add_node(&mut self, image: &NodeImage) -> Result<(), DeltaError> {
        if self.slots.contains_key(&image.serial) {
            return Err(DeltaError::DuplicateNode(image.serial));
        }
        let node = self.graph.insert_node(image.node_type, image.serial, image.in_position);
        self.graph.set_next_serial(self.graph.next_serial().max(Serial(image.serial.0.saturating_add(1))));
        self.slots.insert(image.serial, node);
        self.graph.set_banned(node, image.banned);
        for (key, value) in &image.attrs {
            self.graph.init_attr(Owner::Node(node), *key, value.clone());
        }
        for (index, attrs) in &image.port_attrs {
            let port = self.port(PortImage { node: image.serial, index: *index })?;
            for (key, value) in attrs {
                self.graph.init_attr(Owner::Port(port), *key, value.clone());
            }
        }
        Ok(())
    }

    fn remove_edge(&mut self, image: &EdgeImage) -> Result<(), DeltaError> {
        let (tail, head) = (self.node(image.tail.node)?, self.node(image.head.node)?);
        let found = self.graph.edges_like(image, tail, head).next();
        self.graph.remove_edge(found.ok_or(DeltaError::MissingEdge(image.tail, image.head))?);
        Ok(())
    }

    fn node(&self, serial: Serial) -> Result<NodeId, DeltaError> {
        self.find(serial).ok_or(DeltaError::MissingNode(serial))
    }

    fn port(&self, image: PortImage) -> Result<Port, DeltaError> {
        self.graph
            .ports(self.node(image.node)?)
            .nth(image.index.index())
            .ok_or(DeltaError::MissingPort(image))
    }
}
