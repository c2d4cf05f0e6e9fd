//! Editing a graph that nobody watches, with its tables borrowed once for a whole run of edits.
//!
//! Each edit leaves slots and lists in the same order as the [`Graph`] method of the same name does.

mod restore;

use super::undo::{EdgeState, History};
use super::{EdgeSlot, Edits, End, Graph, NodeSlot, PortSlot, linked_end, swap_remove};
use crate::attributes::AttrStore;
use crate::ids::NONE;
use crate::{EdgeId, EndId, Key, NodeId, Port, Serial, TypeId, Value};

/// A graph with no watcher, capture, port attribute or banned node, and with [room](Graph::reserve) for what is added.
#[derive(Debug)]
pub struct Quick<'g> {
    nodes: &'g mut [NodeSlot],
    ports: &'g mut [PortSlot],
    edges: &'g mut [EdgeSlot],
    attrs: &'g mut AttrStore,
    free_nodes: &'g mut [Vec<NodeId>],
    free_edges: &'g mut Vec<EdgeId>,
    by_type: &'g mut [Vec<NodeId>],
    live: &'g mut Vec<NodeId>,
    position_len: &'g mut usize,
    next_serial: &'g mut Serial,
    history: &'g mut History,
    epoch: u64,
}

impl Graph {
    /// Makes sure that so many slots are vacant: for nodes, as pairs of a number of ports and a count.
    #[inline(always)]
    pub fn reserve(&mut self, nodes: &[(u16, u32)], edges: u32) {
        if self.free_edges.len() < edges as usize
            || nodes.iter().any(|(arity, count)| self.free_nodes[usize::from(*arity)].len() < *count as usize)
        {
            self.add_vacancies(nodes, edges);
        }
    }

    #[inline(never)]
    fn add_vacancies(&mut self, nodes: &[(u16, u32)], edges: u32) {
        while self.free_edges.len() < edges as usize {
            let edge = self.new_edge_slot();
            self.free_edge(edge);
        }
        for &(arity, count) in nodes {
            for place in self.free_nodes[usize::from(arity)].len() as u32..count {
                let node = self.new_node_slot(usize::from(arity));
                self.nodes[node.index()].type_place = place;
                self.free_nodes[usize::from(arity)].push(node);
            }
        }
    }

    /// The quick way to edit, if the graph allows it.
    #[inline(always)]
    pub fn quick(&mut self) -> Option<Quick<'_>> {
        let is_plain = !(self.feed.has_watchers | self.has_port_attrs)
            && self.banned.is_empty()
            && self.history.capture.is_none();
        is_plain.then(|| Quick {
            nodes: &mut self.nodes,
            ports: &mut self.ports,
            edges: &mut self.edges,
            attrs: &mut self.attrs,
            free_nodes: &mut self.free_nodes,
            free_edges: &mut self.free_edges,
            by_type: &mut self.by_type,
            live: &mut self.live,
            position_len: &mut self.position_len,
            next_serial: &mut self.next_serial,
            epoch: self.history.epoch(),
            history: &mut self.history,
        })
    }
}

const RESERVED: &str = "room was reserved";

impl Edits for Quick<'_> {
    #[inline(always)]
    fn add_node(&mut self, node_type: TypeId, arity: u16, in_position: bool) -> NodeId {
        let node = self.free_nodes[usize::from(arity)].pop().expect(RESERVED);
        if self.history.nodes.stamp(node.0) < self.epoch {
            self.history.nodes.push(node.0, self.epoch, None, None);
        }
        let serial = self.new_serial();
        self.fill_node(node, node_type, serial, in_position);
        node
    }

    #[inline(always)]
    fn renew_node(&mut self, node: NodeId, spared: &[Key]) {
        self.touch_node(node);
        let serial = self.new_serial();
        let slot = &mut self.nodes[node.index()];
        slot.serial = serial;
        if slot.attrs != NONE {
            self.attrs.retain(&mut slot.attrs, spared);
        }
    }

    #[inline(always)]
    fn remove_node(&mut self, node: NodeId) {
        self.touch_node(node);
        self.vacate_node(node);
    }

    #[inline(always)]
    fn add_edge(&mut self, tail: Port, head: Port, directed: bool) {
        let edge = self.free_edges.pop().expect(RESERVED);
        if self.history.edges.stamp(edge.0) < self.epoch {
            self.history.edges.push(edge.0, self.epoch, None, None);
        }
        self.fill_edge(edge, EdgeState { tail, head, directed });
    }

    #[inline(always)]
    fn remove_edge(&mut self, edge: EdgeId) {
        self.touch_edge(edge);
        self.vacate_edge(edge);
    }

    #[inline(always)]
    fn move_end(&mut self, end: EndId, to: Port) {
        self.touch_edge(end.edge());
        self.unlink(self.edges[end.edge().index()].ends[end.side()]);
        self.edges[end.edge().index()].ends[end.side()] = self.link(end, to);
    }

    #[inline(always)]
    fn set_attr(&mut self, node: NodeId, key: Key, value: Value) {
        self.touch_node(node);
        self.attrs.set(&mut self.nodes[node.index()].attrs, key, value);
    }

    #[inline(always)]
    fn set_position(&mut self, node: NodeId, member: bool) {
        if ((self.nodes[node.index()].live_place as usize) < *self.position_len) != member {
            self.touch_node(node);
            self.flip_position(node, member);
        }
    }

    #[inline(always)]
    fn first_end(&self, port: Port) -> Option<EndId> {
        linked_end(
            self.ports[self.nodes[port.node.index()].first_port as usize + port.index.index()].first_end,
        )
    }

    #[inline(always)]
    fn next_end(&self, end: EndId) -> Option<EndId> {
        linked_end(self.edges[end.edge().index()].ends[end.side()].next)
    }
}

impl Quick<'_> {
    #[inline(always)]
    fn new_serial(&mut self) -> Serial {
        std::mem::replace(self.next_serial, Serial(self.next_serial.0 + 1))
    }

    #[inline(always)]
    fn touch_node(&mut self, node: NodeId) {
        if self.history.nodes.stamp(node.0) < self.epoch {
            self.history.image_node(node, &self.nodes[node.index()], *self.position_len, self.attrs);
        }
    }

    #[inline(always)]
    fn touch_edge(&mut self, edge: EdgeId) {
        if self.history.edges.stamp(edge.0) < self.epoch {
            self.history.image_edge(edge, &self.edges[edge.index()], self.attrs);
        }
    }

    /// Puts an end at the front of a port's list, and gives what is to be stored for it.
    #[inline(always)]
    fn link(&mut self, end: EndId, port: Port) -> End {
        let NodeSlot { node_type, first_port, .. } = self.nodes[port.node.index()];
        let slot = &mut self.ports[first_port as usize + port.index.index()];
        slot.degree += 1;
        let next = std::mem::replace(&mut slot.first_end, end.0);
        // No edge has the index that `NONE` gives, so one test serves for that and for the bounds.
        if let Some(edge) = self.edges.get_mut(EndId(next).edge().index()) {
            edge.ends[EndId(next).side()].previous = end.0;
        }
        End { node: port.node, node_type, port: port.index, next, previous: NONE }
    }

    #[inline(always)]
    fn unlink(&mut self, end: End) {
        let slot = &mut self.ports[self.nodes[end.node.index()].first_port as usize + end.port.index()];
        slot.degree -= 1;
        match self.edges.get_mut(EndId(end.previous).edge().index()) {
            Some(edge) => edge.ends[EndId(end.previous).side()].next = end.next,
            None => slot.first_end = end.next,
        }
        if let Some(edge) = self.edges.get_mut(EndId(end.next).edge().index()) {
            edge.ends[EndId(end.next).side()].previous = end.previous;
        }
    }

    #[inline(always)]
    fn fill_edge(&mut self, edge: EdgeId, state: EdgeState) {
        let tail = self.link(edge.tail(), state.tail);
        let slot = &mut self.edges[edge.index()];
        (slot.ends[0], slot.directed, slot.alive) = (tail, state.directed, true);
        self.edges[edge.index()].ends[1] = self.link(edge.head(), state.head);
    }

    #[inline(always)]
    fn vacate_edge(&mut self, edge: EdgeId) {
        self.unlink(self.edges[edge.index()].ends[0]);
        self.unlink(self.edges[edge.index()].ends[1]);
        let slot = &mut self.edges[edge.index()];
        (slot.alive, slot.ends[0].next) = (false, self.free_edges.len() as u32);
        if slot.attrs != NONE {
            self.attrs.retain(&mut slot.attrs, &[]);
        }
        self.free_edges.push(edge);
    }

    #[inline(always)]
    fn fill_node(&mut self, node: NodeId, node_type: TypeId, serial: Serial, in_position: bool) {
        let (same_type, slot) = (&mut self.by_type[node_type.index()], &mut self.nodes[node.index()]);
        (slot.serial, slot.node_type) = (serial, node_type);
        (slot.type_place, slot.live_place) = (same_type.len() as u32, self.live.len() as u32);
        same_type.push(node);
        self.live.push(node);
        if in_position {
            self.flip_position(node, true);
        }
    }

    #[inline(always)]
    fn vacate_node(&mut self, node: NodeId) {
        if (self.nodes[node.index()].live_place as usize) < *self.position_len {
            self.flip_position(node, false);
        }
        let slot = &mut self.nodes[node.index()];
        if slot.attrs != NONE {
            self.attrs.retain(&mut slot.attrs, &[]);
        }
        let (vacant, node_type) = (&mut self.free_nodes[usize::from(slot.arity)], slot.node_type);
        let live_place = std::mem::replace(&mut slot.live_place, NONE);
        let type_place = std::mem::replace(&mut slot.type_place, vacant.len() as u32);
        vacant.push(node);
        if let Some(moved) = swap_remove(self.live, live_place) {
            self.nodes[moved.index()].live_place = live_place;
        }
        if let Some(moved) = swap_remove(&mut self.by_type[node_type.index()], type_place) {
            self.nodes[moved.index()].type_place = type_place;
        }
    }

    #[inline(always)]
    fn flip_position(&mut self, node: NodeId, member: bool) {
        let place = *self.position_len - usize::from(!member);
        *self.position_len = place + usize::from(member);
        let other = std::mem::replace(&mut self.live[place], node);
        if other != node {
            let old_place = std::mem::replace(&mut self.nodes[node.index()].live_place, place as u32);
            self.nodes[other.index()].live_place = old_place;
            self.live[old_place as usize] = other;
        }
    }
}
