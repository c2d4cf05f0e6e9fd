//! Changing a graph. Each change is logged for undo and reported to watchers.

use super::{EdgeSlot, End, Graph, Interest, NodeSlot, Owner, PortSlot, linked_end, swap_remove};
use crate::ids::NONE;
use crate::{EdgeId, EndId, Event, Key, NodeId, Port, PortIndex, Serial, TypeId, Value};

impl Graph {
    /// Adds a node with its type's defaults and the next serial.
    #[inline(always)]
    pub fn add_node(&mut self, node_type: TypeId, in_position: bool) -> NodeId {
        let serial = self.next_serial;
        self.next_serial.0 += 1;
        self.insert_node(node_type, serial, in_position)
    }

    /// Chooses the serial of the next new node. No live node may have it, or a later one.
    pub fn set_next_serial(&mut self, serial: Serial) {
        self.next_serial = serial;
    }

    #[inline(always)]
    pub(crate) fn insert_node(&mut self, node_type: TypeId, serial: Serial, in_position: bool) -> NodeId {
        let arity = self.signature.node_type(node_type).ports.len();
        let node = self.free_nodes[arity].pop().unwrap_or_else(|| self.new_node_slot(arity));
        self.fill_node(node, node_type, serial, in_position);
        node
    }

    /// Takes a particular vacant slot off its free list.
    #[inline]
    pub(super) fn reclaim_node(&mut self, node: NodeId) {
        let NodeSlot { arity, type_place: place, .. } = self.nodes[node.index()];
        if let Some(moved) = swap_remove(&mut self.free_nodes[usize::from(arity)], place) {
            self.nodes[moved.index()].type_place = place;
        }
    }

    #[inline(always)]
    pub(super) fn fill_node(&mut self, node: NodeId, node_type: TypeId, serial: Serial, in_position: bool) {
        self.touch_node(node);
        let same_type = &mut self.by_type[node_type.index()];
        let slot = &mut self.nodes[node.index()];
        slot.serial = serial;
        slot.node_type = node_type;
        slot.type_place = same_type.len() as u32;
        slot.live_place = self.live.len() as u32;
        same_type.push(node);
        self.live.push(node);
        if in_position && self.position_len + 1 == self.live.len() {
            self.position_len += 1;
        } else if in_position {
            self.enter_position(node);
        }
        self.feed.report_node(node_type, Interest::ADDED, Event::Added(node));
    }

    #[inline(never)]
    pub(super) fn new_node_slot(&mut self, arity: usize) -> NodeId {
        self.nodes.push(NodeSlot {
            serial: Serial(0),
            node_type: TypeId(0),
            arity: arity as u16,
            first_port: self.ports.len() as u32,
            attrs: NONE,
            type_place: NONE,
            live_place: NONE,
            ban_place: NONE,
        });
        self.ports.resize(self.ports.len() + arity, PortSlot { first_end: NONE, degree: 0, attrs: NONE });
        NodeId(self.nodes.len() as u32 - 1)
    }

    /// Deletes a node, and any edges that it still has.
    #[inline]
    pub fn remove_node(&mut self, node: NodeId) {
        let NodeSlot { arity, first_port, .. } = self.nodes[node.index()];
        for index in 0..arity {
            let place = first_port as usize + usize::from(index);
            while let Some(end) = linked_end(self.ports[place].first_end) {
                self.remove_edge(end.edge());
            }
            if self.ports[place].attrs != NONE {
                self.clear_attrs(Owner::Port(Port::new(node, PortIndex(index))));
            }
        }
        if self.nodes[node.index()].attrs != NONE {
            self.clear_attrs(Owner::Node(node));
        }
        self.set_banned(node, false);
        self.remove_bare_node(node);
    }

    /// Deletes a node that has no edge or attribute and is not in Q.
    pub(super) fn remove_bare_node(&mut self, node: NodeId) {
        let NodeSlot { node_type, arity, .. } = self.nodes[node.index()];
        let in_position = self.in_position(node);
        self.touch_node(node);
        if in_position {
            self.leave_position(node);
        }
        // If P was every node, leaving it has made this one the last.
        if !in_position || self.position_len + 1 < self.live.len() {
            self.swap_live(node, self.live.len() - 1);
        }
        self.live.pop();
        let slot = &mut self.nodes[node.index()];
        slot.live_place = NONE;
        let vacant = &mut self.free_nodes[usize::from(arity)];
        let place = std::mem::replace(&mut slot.type_place, vacant.len() as u32);
        vacant.push(node);
        if let Some(moved) = swap_remove(&mut self.by_type[node_type.index()], place) {
            self.nodes[moved.index()].type_place = place;
        }
        self.feed.report_node(node_type, Interest::REMOVED, Event::Removed(node_type));
    }

    /// Adds an edge with no attributes. A directed one points from `tail` to `head`.
    #[inline]
    pub fn add_edge(&mut self, tail: Port, head: Port, directed: bool) -> EdgeId {
        let edge = self.claim_edge(directed);
        self.attach(edge, tail, head);
        edge
    }

    #[inline(always)]
    pub(super) fn attach(&mut self, edge: EdgeId, tail: Port, head: Port) {
        self.link(edge.tail(), tail);
        self.link(edge.head(), head);
        self.report_link(edge);
    }

    /// A slot for a new edge, whose ends are yet to be attached.
    #[inline(always)]
    pub(super) fn claim_edge(&mut self, directed: bool) -> EdgeId {
        let edge = self.free_edges.pop().unwrap_or_else(|| self.new_edge_slot());
        self.revive_edge(edge, directed);
        edge
    }

    /// As [`Graph::claim_edge`], for a particular vacant slot.
    #[inline]
    pub(super) fn reclaim_edge(&mut self, edge: EdgeId, directed: bool) {
        let place = self.end(edge.tail()).next;
        if let Some(moved) = swap_remove(&mut self.free_edges, place) {
            self.end_mut(moved.tail()).next = place;
        }
        self.revive_edge(edge, directed);
    }

    #[inline(always)]
    fn revive_edge(&mut self, edge: EdgeId, directed: bool) {
        self.touch_edge(edge);
        let slot = &mut self.edges[edge.index()];
        (slot.directed, slot.alive) = (directed, true);
    }

    pub(super) fn new_edge_slot(&mut self) -> EdgeId {
        let end =
            End { node: NodeId(NONE), node_type: TypeId(0), port: PortIndex(0), next: NONE, previous: NONE };
        self.edges.push(EdgeSlot { ends: [end; 2], attrs: NONE, directed: false, alive: false });
        EdgeId(self.edges.len() as u32 - 1)
    }

    /// Deletes an edge.
    #[inline]
    pub fn remove_edge(&mut self, edge: EdgeId) {
        if self.edges[edge.index()].attrs != NONE {
            self.clear_attrs(Owner::Edge(edge));
        }
        self.touch_edge(edge);
        self.unlink(edge.tail());
        self.unlink(edge.head());
        self.free_edge(edge);
    }

    #[inline(always)]
    pub(super) fn free_edge(&mut self, edge: EdgeId) {
        let slot = &mut self.edges[edge.index()];
        (slot.alive, slot.ends[0].next) = (false, self.free_edges.len() as u32);
        self.free_edges.push(edge);
    }

    /// Attaches one end of an edge to another port.
    #[inline]
    pub fn move_end(&mut self, end: EndId, to: Port) {
        self.touch_edge(end.edge());
        self.unlink(end);
        self.link(end, to);
        self.report_link(end.edge());
        self.report_edit(end.opposite());
    }

    #[inline(always)]
    fn link(&mut self, end: EndId, port: Port) {
        let node_type = self.node_type(port.node);
        let place = self.port_place(port);
        let slot = &mut self.ports[place];
        slot.degree += 1;
        let next = std::mem::replace(&mut slot.first_end, end.0);
        *self.end_mut(end) = End { node: port.node, node_type, port: port.index, next, previous: NONE };
        if let Some(next) = linked_end(next) {
            self.end_mut(next).previous = end.0;
        }
        self.feed.report_port(node_type, port, Interest::GAIN);
    }

    #[inline(always)]
    fn unlink(&mut self, end: EndId) {
        let End { node, node_type, port, next, previous } = *self.end(end);
        let port = Port::new(node, port);
        let place = self.port_place(port);
        self.ports[place].degree -= 1;
        match linked_end(previous) {
            Some(previous) => self.end_mut(previous).next = next,
            None => self.ports[place].first_end = next,
        }
        if let Some(next) = linked_end(next) {
            self.end_mut(next).previous = previous;
        }
        self.feed.report_port(node_type, port, Interest::LOSS);
    }

    /// Sets an attribute.
    #[inline(always)]
    pub fn set_attr(&mut self, owner: Owner, key: Key, value: Value) {
        let old = self.attr(owner, key);
        if old != Some(&value) {
            let presence_changed = old.is_none();
            self.init_attr(owner, key, value);
            self.report_attr(owner, key, presence_changed);
        }
    }

    /// Sets an attribute of an element that watchers have not yet heard of, without a report.
    #[inline(always)]
    pub fn init_attr(&mut self, owner: Owner, key: Key, value: Value) {
        self.touch(owner);
        let (store, list) = self.attr_list_mut(owner);
        store.set(list, key, value);
    }

    /// Forgets what an attribute was set to, which leaves the type's default, if any.
    pub fn unset_attr(&mut self, owner: Owner, key: Key) {
        self.touch(owner);
        let (store, list) = self.attr_list_mut(owner);
        store.remove(list, key);
        self.report_attr(owner, key, true);
    }

    fn clear_attrs(&mut self, owner: Owner) {
        self.touch(owner);
        let (store, list) = self.attr_list_mut(owner);
        while store.pop(list).is_some() {}
    }

    /// Puts a node in P or takes it out.
    #[inline]
    pub fn set_position(&mut self, node: NodeId, member: bool) {
        if self.in_position(node) != member {
            self.flip_position(node, member);
        }
    }

    fn flip_position(&mut self, node: NodeId, member: bool) {
        self.touch_node(node);
        if member {
            self.enter_position(node);
            self.feed.report_node(self.node_type(node), Interest::EXPOSED, Event::Exposed(node));
        } else {
            self.leave_position(node);
        }
    }

    /// Puts a node in Q or takes it out.
    #[inline]
    pub fn set_banned(&mut self, node: NodeId, member: bool) {
        if self.is_banned(node) != member {
            self.flip_ban(node);
        }
    }

    fn flip_ban(&mut self, node: NodeId) {
        self.touch_node(node);
        let place = std::mem::replace(&mut self.nodes[node.index()].ban_place, NONE);
        if place == NONE {
            self.nodes[node.index()].ban_place = self.banned.len() as u32;
            self.banned.push(node);
            return;
        }
        if let Some(moved) = swap_remove(&mut self.banned, place) {
            self.nodes[moved.index()].ban_place = place;
        }
        self.feed.report_node(self.node_type(node), Interest::EXPOSED, Event::Exposed(node));
    }

    #[inline]
    fn enter_position(&mut self, node: NodeId) {
        self.swap_live(node, self.position_len);
        self.position_len += 1;
    }

    #[inline]
    fn leave_position(&mut self, node: NodeId) {
        self.position_len -= 1;
        self.swap_live(node, self.position_len);
    }

    /// Exchanges `node` with whichever node stands at `place` in the live list.
    #[inline]
    fn swap_live(&mut self, node: NodeId, place: usize) {
        let other = self.live[place];
        if other != node {
            let old_place = std::mem::replace(&mut self.nodes[node.index()].live_place, place as u32);
            self.nodes[other.index()].live_place = old_place;
            self.live[old_place as usize] = other;
            self.live[place] = node;
        }
    }
}
