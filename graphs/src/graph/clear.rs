//! Emptying a graph while keeping its storage.

use super::Graph;
use crate::Serial;

impl Graph {
    /// Removes everything, so that slots and serials start again from zero.
    ///
    /// This is a fresh start rather than a change: marks and unread events are dropped, and neither
    /// a capture nor a watcher hears of it. What watchers asked for stays in force.
    pub fn clear(&mut self) {
        self.release_marks();
        self.clear_events();
        for node in self.live.drain(..) {
            self.by_type[self.nodes[node.index()].node_type.index()].clear();
        }
        let mut release = |mut list| while self.attrs.pop(&mut list).is_some() {};
        self.nodes.drain(..).for_each(|node| release(node.attrs));
        self.ports.drain(..).for_each(|port| release(port.attrs));
        self.edges.drain(..).for_each(|edge| release(edge.attrs));
        self.free_nodes.iter_mut().for_each(Vec::clear);
        self.free_edges.clear();
        self.banned.clear();
        self.position_len = 0;
        self.next_serial = Serial(0);
    }
}
