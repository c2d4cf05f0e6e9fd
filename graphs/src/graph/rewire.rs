//! Moving whole ports' worth of edge ends at once, which is most of what a rewrite does.

use super::{EdgeSlot, Graph, Interest, PortSlot, linked_end};
use crate::ids::NONE;
use crate::{EndId, Event, NodeId, Port, PortIndex, TypeId};

/// A port of a node of a known type. The node is a place in a list of nodes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ListedPort {
    /// The node's place in the list.
    pub node: u16,
    /// The node's type.
    pub node_type: TypeId,
    /// The port.
    pub index: PortIndex,
}

/// A move of all the edge ends at one port to another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PortMove {
    /// Where the ends are.
    pub from: ListedPort,
    /// Where they go.
    pub to: ListedPort,
    /// Whether the target may hold other ends by then. If not, it is simply overwritten.
    pub joins: bool,
}

/// Moves to make all at once. No port is the source of two.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Rewiring {
    /// At most [`Rewiring::MOST_MOVES`].
    pub moves: Vec<PortMove>,
    /// The sources that no move overwrites.
    pub vacated: Vec<ListedPort>,
}

impl Rewiring {
    /// The most moves at once.
    pub const MOST_MOVES: usize = 12;
}

/// The edge ends of one port, on their way to another.
#[derive(Clone, Copy, Debug, Default)]
struct Bundle {
    first: u32,
    degree: u32,
}

impl ListedPort {
    /// The port, given a list of raw [`NodeId`]s.
    #[inline(always)]
    pub fn among(self, nodes: &[u32]) -> Port {
        Port::new(NodeId(nodes[usize::from(self.node)]), self.index)
    }
}

impl Graph {
    /// Makes the moves. `nodes` holds raw [`NodeId`]s.
    pub fn rewire(&mut self, rewiring: &Rewiring, nodes: &[u32]) {
        let moves = &rewiring.moves[..];
        if self.history.is_active() {
            moves.iter().for_each(|one| self.record_departures(one.from.among(nodes)));
        }
        let mut bundles = [Bundle::default(); Rewiring::MOST_MOVES];
        let bundles = &mut bundles[..moves.len()];
        // Borrowing the tables once keeps them in registers.
        let (slots, ports, edges, feed) =
            (&self.nodes[..], &mut self.ports[..], &mut self.edges[..], &mut self.feed);
        let place_of = |port: Port| slots[port.node.index()].first_port as usize + port.index.index();
        for (one, bundle) in moves.iter().zip(&mut *bundles) {
            let slot = &ports[place_of(one.from.among(nodes))];
            *bundle = Bundle { first: slot.first_end, degree: slot.degree };
        }
        for source in &rewiring.vacated {
            let slot = &mut ports[place_of(source.among(nodes))];
            (slot.first_end, slot.degree) = (NONE, 0);
            feed.report_port(source.node_type, source.among(nodes), Interest::LOSS);
        }
        // A bit for each move whose target may complete an edge that someone wants to hear of.
        let (mut linking, mut bit) = (0u32, 1);
        for (one, bundle) in moves.iter().zip(&*bundles) {
            let to = one.to.among(nodes);
            let slot = &mut ports[place_of(to)];
            // Only a net loss is reported, so an edge that replaces another wakes no test of degree.
            let lost = !one.joins && bundle.degree < slot.degree;
            if bundle.degree == 1 && !one.joins {
                (slot.first_end, slot.degree) = (bundle.first, 1);
                let first = EndId(bundle.first);
                let end = &mut edges[first.edge().index()].ends[first.side()];
                (end.node, end.node_type, end.port) = (to.node, one.to.node_type, to.index);
            } else {
                attach(edges, *bundle, slot, one, to);
            }
            let interest = feed.port_interest(one.to.node_type, to.index);
            if interest.includes(Interest::GAIN | Interest::EDIT)
                || (lost && interest.includes(Interest::LOSS))
            {
                feed.push(Event::PortChanged(to));
            }
            linking |= if interest.includes(Interest::LINK) { bit } else { 0 };
            bit <<= 1;
        }
        for bundle in &*bundles {
            if bundle.degree == 1 && linking & 1 == 1 {
                self.report_link(EndId(bundle.first).edge());
            }
            if bundle.degree > 1 || self.feed.has_edit_watchers {
                self.report_arrivals(*bundle);
            }
            linking >>= 1;
        }
    }

    #[inline(never)]
    fn record_departures(&mut self, from: Port) {
        let mut next = self.first_end(from);
        while let Some(end) = next {
            self.touch_edge(end.edge());
            next = self.next_end(end);
        }
    }

    #[inline(never)]
    fn report_arrivals(&mut self, bundle: Bundle) {
        let mut end = EndId(bundle.first);
        for _ in 0..bundle.degree {
            if bundle.degree > 1 {
                self.report_link(end.edge());
            }
            self.report_edit(end.opposite());
            end = EndId(self.end(end).next);
        }
    }
}

/// Puts a bundle of any size at the front of a port's list.
#[inline(never)]
fn attach(edges: &mut [EdgeSlot], bundle: Bundle, slot: &mut PortSlot, one: &PortMove, to: Port) {
    if !one.joins {
        (slot.first_end, slot.degree) = (NONE, 0);
    }
    let Some(mut last) = linked_end(bundle.first) else { return };
    slot.degree += bundle.degree;
    let rest = std::mem::replace(&mut slot.first_end, bundle.first);
    loop {
        let end = &mut edges[last.edge().index()].ends[last.side()];
        (end.node, end.node_type, end.port) = (to.node, one.to.node_type, to.index);
        let Some(next) = linked_end(end.next) else { break end.next = rest };
        last = next;
    }
    if let Some(rest) = linked_end(rest) {
        edges[rest.edge().index()].ends[rest.side()].previous = last.0;
    }
}
