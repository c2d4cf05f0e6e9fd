//! The undo log, which images each slot the first time that it changes after a mark.
//!
//! Going back therefore costs the slots that were touched, not the changes made, and the log for
//! one mark never outgrows the graph, however long a run goes on above it.
//!
//! Marks are numbered by *epoch*, and a slot is stamped with the epoch in which it was last imaged.
//! Above a mark, each changed slot has exactly one image whose former stamp is older than the mark.

use smallvec::SmallVec;

use super::capture::Capture;
use super::{EdgeSlot, Graph, NodeSlot, Owner};
use crate::attributes::AttrStore;
use crate::ids::NONE;
use crate::{EdgeId, Key, NodeId, Port, Serial, TypeId, Value};

/// A point in a graph's history that [`Graph::undo_to`] can return to.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Mark {
    epoch: u64,
    nodes: u32,
    edges: u32,
}

/// The attributes that were set on an element and its ports. Most have none, so the pointer is thin.
pub(super) type SetAttrs = Option<Box<SmallVec<[(Owner, Key, Value); 1]>>>;

#[derive(Clone, Copy, Debug)]
pub(super) struct NodeState {
    pub serial: Serial,
    pub node_type: TypeId,
    pub in_position: bool,
    pub banned: bool,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct EdgeState {
    pub tail: Port,
    pub head: Port,
    pub directed: bool,
}

/// What a slot held: `None` if it was vacant.
#[derive(Clone, Debug)]
pub(super) struct Image<State> {
    pub slot: u32,
    former_stamp: u64,
    pub state: Option<State>,
    pub attrs: SetAttrs,
}

/// The images and stamps of one kind of slot.
#[derive(Clone, Debug)]
pub(super) struct Log<State> {
    images: Vec<Image<State>>,
    stamps: Vec<u64>,
    heap_bytes: usize,
}

impl<State> Default for Log<State> {
    fn default() -> Self {
        Self { images: Vec::new(), stamps: Vec::new(), heap_bytes: 0 }
    }
}

#[inline]
fn heap_bytes(attrs: &SetAttrs) -> usize {
    let held = |attr: &(Owner, Key, Value)| size_of_val(attr) + attr.2.heap_bytes();
    attrs.as_ref().map_or(0, |attrs| attrs.iter().map(held).sum())
}

#[inline(always)]
fn listed(owner: Owner, list: u32, store: &AttrStore) -> SetAttrs {
    #[inline(never)]
    fn copy(owner: Owner, list: u32, store: &AttrStore) -> SetAttrs {
        Some(Box::new(store.iter(list).map(|(key, value)| (owner, key, value.clone())).collect()))
    }
    if list == NONE { None } else { copy(owner, list, store) }
}

impl<State> Log<State> {
    #[inline(always)]
    pub fn stamp(&self, slot: u32) -> u64 {
        self.stamps.get(slot as usize).copied().unwrap_or(0)
    }

    #[inline(always)]
    pub fn push(&mut self, slot: u32, epoch: u64, state: Option<State>, attrs: SetAttrs) {
        let former_stamp = match self.stamps.get_mut(slot as usize) {
            Some(stamp) => std::mem::replace(stamp, epoch),
            None => self.stamp_anew(slot, epoch),
        };
        self.heap_bytes += heap_bytes(&attrs);
        self.images.push(Image { slot, former_stamp, state, attrs });
    }

    /// Replaces the attributes of the newest image.
    fn amend(&mut self, attrs: SetAttrs) {
        if let Some(image) = self.images.last_mut() {
            self.heap_bytes = self.heap_bytes + heap_bytes(&attrs) - heap_bytes(&image.attrs);
            image.attrs = attrs;
        }
    }

    #[cold]
    fn stamp_anew(&mut self, slot: u32, epoch: u64) -> u64 {
        self.stamps.resize(slot as usize + 1, 0);
        std::mem::replace(&mut self.stamps[slot as usize], epoch)
    }

    /// Drops the images from `start` on that served only marks newer than `epoch`.
    #[inline]
    fn tidy(&mut self, start: usize, epoch: u64) {
        let needless = self.images.extract_if(start.., |image| image.former_stamp >= epoch);
        self.heap_bytes -= needless.map(|image| heap_bytes(&image.attrs)).sum::<usize>();
    }

    /// Whether most of the images from `start` on must be needless, there being too few slots for them.
    #[inline]
    fn is_bloated(&self, start: usize) -> bool {
        self.images.len() - start > 2 * self.stamps.len()
    }

    /// Forgets the images from `start` on, which have been restored.
    #[inline]
    fn truncate(&mut self, start: usize) {
        for image in self.images[start..].iter().rev() {
            self.stamps[image.slot as usize] = image.former_stamp;
        }
        if self.heap_bytes > 0 {
            self.heap_bytes -=
                self.images[start..].iter().map(|image| heap_bytes(&image.attrs)).sum::<usize>();
        }
        self.images.truncate(start);
    }

    #[inline]
    fn memory_bytes(&self) -> usize {
        size_of_val(&*self.images) + size_of_val(&*self.stamps) + self.heap_bytes
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct History {
    pub nodes: Log<NodeState>,
    pub edges: Log<EdgeState>,
    /// Whether any image has been of a banned node or of an edge with attributes, which the quick view cannot restore.
    is_unusual: bool,
    /// That of the newest mark in force, or 0 if there is none.
    epoch: u64,
    /// No slot has a higher stamp.
    last_epoch: u64,
    /// A slot with a lower stamp must be imaged before it changes. It is 0 if nobody is listening.
    watermark: u64,
    pub capture: Option<Box<Capture>>,
}

impl History {
    #[inline]
    pub fn is_active(&self) -> bool {
        self.watermark != 0
    }

    #[inline]
    pub fn memory_bytes(&self) -> usize {
        self.nodes.memory_bytes() + self.edges.memory_bytes()
    }

    #[inline]
    fn enter(&mut self, epoch: u64) {
        self.epoch = epoch;
        self.watermark = if self.capture.is_some() { u64::MAX } else { epoch };
    }

    #[inline]
    pub fn epoch(&self) -> u64 {
        self.epoch
    }

    #[inline(never)]
    pub fn image_node(&mut self, node: NodeId, slot: &NodeSlot, position_len: usize, store: &AttrStore) {
        let state = (slot.live_place != NONE).then_some(NodeState {
            serial: slot.serial,
            node_type: slot.node_type,
            in_position: (slot.live_place as usize) < position_len,
            banned: slot.ban_place != NONE,
        });
        self.is_unusual |= slot.ban_place != NONE;
        self.nodes.push(node.0, self.epoch, state, listed(Owner::Node(node), slot.attrs, store));
    }

    #[inline(never)]
    pub fn image_edge(&mut self, edge: EdgeId, slot: &EdgeSlot, store: &AttrStore) {
        let [tail, head] = slot.ends.map(|end| Port::new(end.node, end.port));
        let state = slot.alive.then_some(EdgeState { tail, head, directed: slot.directed });
        self.is_unusual |= slot.attrs != NONE;
        self.edges.push(edge.0, self.epoch, state, listed(Owner::Edge(edge), slot.attrs, store));
    }

    /// Starts or ends a capture, and gives the one that ends.
    pub fn swap_capture(&mut self, capture: Option<Box<Capture>>) -> Option<Box<Capture>> {
        let ended = std::mem::replace(&mut self.capture, capture);
        self.enter(self.epoch);
        ended
    }
}

impl<State> Image<State> {
    /// Whether this is what the slot held at the mark.
    #[inline(always)]
    pub fn is_at(&self, mark: Mark) -> bool {
        self.former_stamp < mark.epoch
    }
}

impl Graph {
    /// Marks the present state, and logs changes from here on.
    #[inline]
    pub fn mark(&mut self) -> Mark {
        let history = &mut self.history;
        history.last_epoch += 1;
        history.enter(history.last_epoch);
        let (nodes, edges) = (history.nodes.images.len() as u32, history.edges.images.len() as u32);
        Mark { epoch: history.epoch, nodes, edges }
    }

    /// Whether any mark is in force.
    pub fn has_marks(&self) -> bool {
        self.history.epoch != 0
    }

    /// Gives up all marks and stops logging.
    #[inline]
    pub fn release_marks(&mut self) {
        let history = &mut self.history;
        history.enter(0);
        history.nodes.images.clear();
        history.edges.images.clear();
        (history.nodes.heap_bytes, history.edges.heap_bytes) = (0, 0);
    }

    /// Gives up the marks that are newer than this one.
    #[inline]
    pub fn release_marks_after(&mut self, mark: Mark) {
        let history = &mut self.history;
        history.enter(mark.epoch);
        if history.nodes.is_bloated(mark.nodes as usize) || history.edges.is_bloated(mark.edges as usize) {
            history.nodes.tidy(mark.nodes as usize, mark.epoch);
            history.edges.tidy(mark.edges as usize, mark.epoch);
        }
    }

    /// Returns to a mark, which stays valid; later marks do not. Watchers see ordinary changes.
    pub fn undo_to(&mut self, mark: Mark) {
        let (first_node, first_edge) = (mark.nodes as usize, mark.edges as usize);
        self.history.enter(0);
        let nodes = std::mem::take(&mut self.history.nodes.images);
        let edges = std::mem::take(&mut self.history.edges.images);
        let is_usual = !self.history.is_unusual;
        match self.quick().filter(|_| is_usual) {
            Some(mut quick) => quick.restore(&nodes[first_node..], &edges[first_edge..], mark),
            None => self.restore(&nodes[first_node..], &edges[first_edge..], mark),
        }
        let history = &mut self.history;
        (history.nodes.images, history.edges.images) = (nodes, edges);
        history.nodes.truncate(first_node);
        history.edges.truncate(first_edge);
        history.enter(mark.epoch);
    }

    /// Notes that a node slot is about to change.
    #[inline(always)]
    pub(super) fn touch_node(&mut self, node: NodeId) {
        if self.history.is_active() && self.history.nodes.stamp(node.0) < self.history.watermark {
            self.image_node(node);
        }
    }

    /// Notes that an edge slot is about to change.
    #[inline(always)]
    pub(super) fn touch_edge(&mut self, edge: EdgeId) {
        if self.history.is_active() && self.history.edges.stamp(edge.0) < self.history.watermark {
            self.image_edge(edge);
        }
    }

    /// Notes that an element's attributes are about to change.
    #[inline(always)]
    pub(super) fn touch(&mut self, owner: Owner) {
        match owner {
            Owner::Node(node) | Owner::Port(Port { node, .. }) => self.touch_node(node),
            Owner::Edge(edge) => self.touch_edge(edge),
        }
    }

    #[inline(never)]
    fn image_node(&mut self, node: NodeId) {
        if self.history.capture.is_some() {
            self.capture_owner(Owner::Node(node));
            if self.history.nodes.stamp(node.0) >= self.history.epoch {
                return;
            }
        }
        self.history.image_node(node, &self.nodes[node.index()], self.position_len, &self.attrs);
        if self.has_port_attrs {
            let attrs = self.set_attrs(Owner::Node(node));
            self.history.nodes.amend(attrs);
        }
    }

    #[inline(never)]
    fn image_edge(&mut self, edge: EdgeId) {
        if self.history.capture.is_some() {
            self.capture_owner(Owner::Edge(edge));
            if self.history.edges.stamp(edge.0) >= self.history.epoch {
                return;
            }
        }
        self.history.image_edge(edge, &self.edges[edge.index()], &self.attrs);
    }

    #[inline(never)]
    pub(super) fn set_attrs(&self, element: Owner) -> SetAttrs {
        let ports = match element {
            Owner::Node(node) if self.has_port_attrs => Some(self.ports(node).map(Owner::Port)),
            _ => None,
        };
        let mut attrs = SmallVec::new();
        for owner in std::iter::once(element).chain(ports.into_iter().flatten()) {
            attrs.extend(
                self.attrs.iter(self.attr_list(owner)).map(|(key, value)| (owner, key, value.clone())),
            );
        }
        (!attrs.is_empty()).then(|| Box::new(attrs))
    }
}
