//! The undo log: backtracking costs what was changed, and nothing is logged without a mark.

use super::capture::Capture;
use super::{Graph, Owner};
use crate::{EdgeId, EndId, Key, NodeId, Port, Serial, TypeId, Value};

/// A point in a graph's history that [`Graph::undo_to`] can return to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Mark(usize);

/// One change, with what is needed to reverse it.
#[derive(Clone, Debug)]
pub(super) enum Undo {
    NodeAdded(NodeId),
    NodeRemoved { node: NodeId, node_type: TypeId, serial: Serial, in_position: bool },
    Renewed { node: NodeId, old: Serial },
    EdgeAdded(EdgeId),
    EdgeRemoved { edge: EdgeId, tail: Port, head: Port, directed: bool },
    EndMoved { end: EndId, from: Port },
    Attr { owner: Owner, key: Key, old: Option<Value> },
    PositionFlipped(NodeId),
    BanFlipped(NodeId),
}

impl Undo {
    fn heap_bytes(&self) -> usize {
        match self {
            Self::Attr { old: Some(value), .. } => value.heap_bytes(),
            _ => 0,
        }
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct History {
    log: Vec<Undo>,
    logging: bool,
    heap_bytes: usize,
    pub capture: Option<Box<Capture>>,
}

impl History {
    #[inline]
    pub fn is_active(&self) -> bool {
        self.logging | self.capture.is_some()
    }

    #[inline]
    pub fn memory_bytes(&self) -> usize {
        size_of_val(&*self.log) + self.heap_bytes
    }
}

impl Graph {
    /// Marks the present state, and logs every change from here on.
    #[inline]
    pub fn mark(&mut self) -> Mark {
        self.history.logging = true;
        Mark(self.history.log.len())
    }

    /// Gives up all marks and stops logging.
    #[inline]
    pub fn release_marks(&mut self) {
        self.history.logging = false;
        self.history.heap_bytes = 0;
        self.history.log.clear();
    }

    /// Returns to a mark, which stays valid; later marks do not. Watchers see ordinary changes.
    #[inline]
    pub fn undo_to(&mut self, mark: Mark) {
        if self.history.log.len() > mark.0 {
            self.unwind(mark);
        }
    }

    fn unwind(&mut self, mark: Mark) {
        self.history.logging = false;
        while self.history.log.len() > mark.0
            && let Some(change) = self.history.log.pop()
        {
            self.history.heap_bytes -= change.heap_bytes();
            self.reverse(change);
        }
        self.history.logging = true;
    }

    fn reverse(&mut self, change: Undo) {
        match change {
            Undo::NodeAdded(node) => self.remove_node(node),
            Undo::NodeRemoved { node, node_type, serial, in_position } => {
                let restored = self.insert_node(node_type, serial, in_position);
                debug_assert_eq!(restored, node);
            }
            Undo::Renewed { node, old } => _ = self.set_serial(node, old),
            Undo::EdgeAdded(edge) => self.remove_edge(edge),
            Undo::EdgeRemoved { edge, tail, head, directed } => {
                let restored = self.add_edge(tail, head, directed);
                debug_assert_eq!(restored, edge);
            }
            Undo::EndMoved { end, from } => self.move_end(end, from),
            Undo::Attr { owner, key, old: Some(value) } => {
                // Not `set_attr`: a stored value must come back even if it equals the default.
                let presence_changed = self.attr(owner, key).is_none();
                self.init_attr(owner, key, value);
                self.report_attr(owner, key, presence_changed);
            }
            Undo::Attr { owner, key, old: None } => self.unset_attr(owner, key),
            Undo::PositionFlipped(node) => self.set_position(node, !self.in_position(node)),
            Undo::BanFlipped(node) => self.flip_ban(node),
        }
    }

    /// Notes a change that is about to be made.
    #[inline]
    pub(super) fn record(&mut self, change: impl FnOnce() -> Undo) {
        if self.history.is_active() {
            self.record_now(change());
        }
    }

    #[inline(never)]
    fn record_now(&mut self, change: Undo) {
        if self.history.capture.is_some() {
            self.capture_change(&change);
        }
        if self.history.logging {
            self.history.heap_bytes += change.heap_bytes();
            self.history.log.push(change);
        }
    }
}
