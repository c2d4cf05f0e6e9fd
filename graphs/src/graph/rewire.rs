//! Moving whole ports' worth of edge ends at once, which is most of what a rewrite does.

use super::undo::Undo;
use super::{Graph, Interest, linked_end};
use crate::ids::NONE;
use crate::{EndId, Event, NodeId, Port, PortIndex};

/// A move of all the edge ends at one port to another. Each node is a place in a list of nodes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PortMove {
    /// Where the ends are.
    pub from: (usize, PortIndex),
    /// Where they go.
    pub to: (usize, PortIndex),
}

/// The edge ends of one port, on their way to another.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Bundle {
    first: u32,
    degree: u32,
    /// Where they came from, in the graph's ports, and what is watched there.
    source: u32,
    interest: Interest,
}

impl Graph {
    /// Makes all the moves at once. `nodes` holds raw [`NodeId`]s, and no port is moved twice.
    pub fn move_ports(&mut self, moves: &[PortMove], nodes: &[u32]) {
        let port = |(place, index): (usize, PortIndex)| Port::new(NodeId(nodes[place]), index);
        if self.history.is_active() {
            moves.iter().for_each(|one| self.record_departures(port(one.from)));
        }
        if self.bundles.len() < moves.len() {
            self.bundles.resize(moves.len(), Bundle::default());
        }
        // Borrowing the tables once keeps them in registers.
        let (slots, ports, edges) = (&self.nodes[..], &mut self.ports[..], &mut self.edges[..]);
        let (bundles, feed) = (&mut self.bundles[..moves.len()], &mut self.feed);
        for (one, bundle) in moves.iter().zip(&mut *bundles) {
            let node = &slots[nodes[one.from.0] as usize];
            let source = node.first_port + u32::from(one.from.1.0);
            let slot = &mut ports[source as usize];
            let (first, degree) =
                (std::mem::replace(&mut slot.first_end, NONE), std::mem::take(&mut slot.degree));
            *bundle =
                Bundle { first, degree, source, interest: feed.port_interest(node.node_type, one.from.1) };
        }
        let mut linking = 0u64;
        for (place, (one, bundle)) in moves.iter().zip(&*bundles).enumerate() {
            let Some(mut last) = linked_end(bundle.first) else { continue };
            let to = port(one.to);
            let node = &slots[to.node.index()];
            let slot = &mut ports[node.first_port as usize + to.index.index()];
            slot.degree += bundle.degree;
            let rest = std::mem::replace(&mut slot.first_end, bundle.first);
            loop {
                let end = &mut edges[last.edge().index()].ends[last.side()];
                (end.node, end.node_type, end.port) = (to.node, node.node_type, to.index);
                let Some(next) = linked_end(end.next) else { break end.next = rest };
                last = next;
            }
            if let Some(rest) = linked_end(rest) {
                edges[rest.edge().index()].ends[rest.side()].previous = last.0;
            }
            let interest = feed.port_interest(node.node_type, to.index);
            linking |= u64::from(interest.includes(Interest::LINK)) << (place % 64);
            if interest.includes(Interest::GAIN) {
                feed.push(Event::PortChanged(to));
            }
        }
        for (place, one) in moves.iter().enumerate() {
            let Bundle { first, degree, source, interest } = self.bundles[place];
            // Only a net loss is reported, so an edge that replaces another wakes no test of degree.
            if degree > 0
                && (interest.includes(Interest::EDIT | Interest::GAIN)
                    || (interest.includes(Interest::LOSS) && self.ports[source as usize].degree < degree))
            {
                self.feed.push(Event::PortChanged(port(one.from)));
            }
            if linking >> (place % 64) & 1 == 1 || self.feed.has_edit_watchers {
                self.report_arrivals(EndId(first), degree);
            }
        }
    }

    #[inline(never)]
    fn record_departures(&mut self, from: Port) {
        let mut next = self.first_end(from);
        while let Some(end) = next {
            self.record(|| Undo::EndMoved { end, from });
            next = self.next_end(end);
        }
    }

    #[inline]
    fn report_arrivals(&mut self, mut end: EndId, count: u32) {
        for _ in 0..count {
            self.report_link(end.edge());
            self.report_edit(end.opposite());
            end = EndId(self.end(end).next);
        }
    }
}
