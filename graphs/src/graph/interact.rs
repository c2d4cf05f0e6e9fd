//! Interaction-net rewrites: two nodes that meet by an edge are replaced, and each port has one edge.
//!
//! With no lists to splice, no attributes and nothing to log or report, such a rewrite is a few
//! stores. Storage ends up just as the ordinary changes would leave it.

use super::{End, Graph};
use crate::ids::NONE;
use crate::{EdgeId, EndId, ListedPort, NodeId, Serial, TypeId};

type Move = (ListedPort, ListedPort, bool);

/// A rewrite of a pair of nodes, which have places 0 and 1 in the list of nodes.
#[derive(Clone, Debug)]
pub struct Interaction {
    /// The ports by which the pair meets.
    pub pair: [ListedPort; 2],
    /// Ports that must have no edge.
    pub free: Vec<ListedPort>,
    /// Each new node's place, with its type unless it takes over the node that is there.
    pub new_nodes: Vec<(u16, Option<TypeId>)>,
    /// Whether the edge between the pair is deleted, rather than moved.
    pub deletes_edge: bool,
    /// Ports whose edges are joined into one.
    pub wires: Vec<[ListedPort; 2]>,
    /// Ports that are left with no edge.
    pub vacated: Vec<ListedPort>,
    /// Moves of an edge end, each with whether the caller wants to hear of the edge.
    pub moves: Vec<Move>,
    /// New edges, likewise.
    pub new_edges: Vec<(ListedPort, ListedPort, bool)>,
    /// The places of the nodes that are deleted.
    pub deleted_nodes: Vec<u16>,
}

impl Interaction {
    /// A bound on the places of nodes, and on the number of moves, wires and new edges together.
    pub const CAPACITY: usize = 16;
}

/// What came of [`Graph::interact`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Meeting {
    /// The edge does not join such a pair.
    Absent,
    /// It may, but not as a plain net. Nothing was changed.
    Unusual,
    /// The pair was rewritten, and this many edges were noted.
    Rewritten(usize),
}

/// A small table that needs no bounds checks.
#[derive(Clone, Copy, Debug, Default)]
struct Registers([u32; Interaction::CAPACITY]);

impl Registers {
    #[inline(always)]
    fn at(&mut self, place: impl Into<usize>) -> &mut u32 {
        &mut self.0[place.into() % Interaction::CAPACITY]
    }
}

/// The working memory of [`Graph::interact`].
#[derive(Clone, Debug, Default)]
pub struct Bench {
    nodes: Registers,
    first_ports: Registers,
    /// The ends to move.
    ends: Registers,
    /// The edges that the caller wants to hear of.
    noted: Registers,
}

impl Bench {
    /// An edge that the last rewrite noted.
    #[inline(always)]
    pub fn noted(&mut self, place: usize) -> EdgeId {
        EdgeId(*self.noted.at(place))
    }

    #[inline(always)]
    fn place_of(&mut self, port: ListedPort) -> usize {
        *self.first_ports.at(port.node) as usize + port.index.index()
    }
}

impl Graph {
    /// Whether [`Graph::interact`] may be used: nothing is logged, P is everything and Q is empty.
    pub fn allows_interactions(&self) -> bool {
        !self.history.is_active() && self.is_unrestricted() && !self.has_port_attrs
    }

    /// Rewrites the pair whose first node is at `end`. Watchers hear nothing of its edges.
    #[inline(always)]
    pub fn interact(&mut self, rule: &Interaction, end: EndId, bench: &mut Bench) -> Meeting {
        // A known number of moves lets their loops be unrolled.
        match &rule.moves[..] {
            moves @ [_, _] => self.interact_by(rule, moves, end, bench),
            moves @ [_, _, _] => self.interact_by(rule, moves, end, bench),
            moves @ [_, _, _, _] => self.interact_by(rule, moves, end, bench),
            moves @ [_, _, _, _, _] => self.interact_by(rule, moves, end, bench),
            moves => self.interact_by(rule, moves, end, bench),
        }
    }

    #[inline(always)]
    fn interact_by(&mut self, rule: &Interaction, moves: &[Move], end: EndId, bench: &mut Bench) -> Meeting {
        if let Err(meeting) = self.meet(rule, moves, end, bench) {
            return meeting;
        }
        for &(place, node_type) in &rule.new_nodes {
            match node_type {
                None => {
                    self.nodes[*bench.nodes.at(place) as usize].serial = self.next_serial;
                    self.next_serial = Serial(self.next_serial.0 + 1);
                }
                Some(node_type) => self.add_listed_node(place, node_type, bench),
            }
        }
        let mut noted = 0;
        if rule.deletes_edge {
            self.free_edge(end.edge());
        }
        for wire in &rule.wires {
            *bench.noted.at(noted) = self.join(*wire, bench).0;
            noted += 1;
        }
        let (ports, edges) = (&mut self.ports[..], &mut self.edges[..]);
        for &port in &rule.vacated {
            let slot = &mut ports[bench.place_of(port)];
            (slot.first_end, slot.degree) = (NONE, 0);
        }
        for (place, &(_, to, is_wanted)) in moves.iter().enumerate() {
            let end = EndId(*bench.ends.at(place));
            let slot = &mut ports[bench.place_of(to)];
            (slot.first_end, slot.degree) = (end.0, 1);
            let label = &mut edges[end.edge().index()].ends[end.side()];
            (label.node, label.node_type, label.port) =
                (NodeId(*bench.nodes.at(to.node)), to.node_type, to.index);
            *bench.noted.at(noted) = end.edge().0;
            noted += usize::from(is_wanted);
        }
        for &(tail, head, is_wanted) in &rule.new_edges {
            *bench.noted.at(noted) = self.add_listed_edge([tail, head], bench).0;
            noted += usize::from(is_wanted);
        }
        for &place in &rule.deleted_nodes {
            self.remove_bare_node(NodeId(*bench.nodes.at(place)));
        }
        Meeting::Rewritten(noted)
    }

    /// Checks the pair, and loads its nodes and the ends to move.
    #[inline(always)]
    fn meet(&self, rule: &Interaction, moves: &[Move], end: EndId, bench: &mut Bench) -> Result<(), Meeting> {
        let edge = self.edges.get(end.edge().index()).filter(|edge| edge.alive).ok_or(Meeting::Absent)?;
        let ends = [&edge.ends[end.side()], &edge.ends[end.opposite().side()]];
        let fits = |end: &End, port: ListedPort| {
            (end.node_type, end.port) == (port.node_type, port.index) && end.next & end.previous == NONE
        };
        if !(fits(ends[0], rule.pair[0]) && fits(ends[1], rule.pair[1])) {
            return Err(Meeting::Absent);
        }
        let mut attrs = edge.attrs;
        for (end, port) in ends.into_iter().zip(rule.pair) {
            let (node, place) = (&self.nodes[end.node.index()], port.node);
            (*bench.nodes.at(place), *bench.first_ports.at(place)) = (end.node.0, node.first_port);
            attrs &= node.attrs;
        }
        let mut is_plain = attrs == NONE && !edge.directed && ends[0].node != ends[1].node;
        for (place, &(from, ..)) in moves.iter().enumerate() {
            let slot = &self.ports[bench.place_of(from)];
            *bench.ends.at(place) = slot.first_end;
            is_plain &= slot.degree == 1;
        }
        if !(rule.free.is_empty() && rule.wires.is_empty()) {
            is_plain &= self.fits_further(rule, bench);
        }
        if is_plain { Ok(()) } else { Err(Meeting::Unusual) }
    }

    /// Whether the free ports are free, and each wired one has a plain edge that leaves the pair.
    #[inline(never)]
    fn fits_further(&self, rule: &Interaction, bench: &mut Bench) -> bool {
        let pair = [0u16, 1].map(|place| NodeId(*bench.nodes.at(place)));
        let leads_out = |end: EndId| {
            let edge = &self.edges[end.edge().index()];
            edge.attrs == NONE
                && !edge.directed
                && self.is_alone(end.opposite())
                && !pair.contains(&self.end(end.opposite()).node)
        };
        rule.free.iter().all(|port| self.ports[bench.place_of(*port)].degree == 0)
            && rule.wires.iter().flatten().all(|port| {
                let slot = &self.ports[bench.place_of(*port)];
                slot.degree == 1 && leads_out(EndId(slot.first_end))
            })
    }

    #[inline(never)]
    fn add_listed_node(&mut self, place: u16, node_type: TypeId, bench: &mut Bench) {
        let node = self.add_node(node_type, true);
        (*bench.nodes.at(place), *bench.first_ports.at(place)) =
            (node.0, self.nodes[node.index()].first_port);
    }

    #[inline(never)]
    fn add_listed_edge(&mut self, ports: [ListedPort; 2], bench: &mut Bench) -> EdgeId {
        let edge = self.claim_edge(false);
        for (port, end) in ports.into_iter().zip([edge.tail(), edge.head()]) {
            let slot = &mut self.ports[bench.place_of(port)];
            (slot.first_end, slot.degree) = (end.0, 1);
            let node = NodeId(*bench.nodes.at(port.node));
            *self.end_mut(end) =
                End { node, node_type: port.node_type, port: port.index, next: NONE, previous: NONE };
        }
        edge
    }

    /// Extends the first port's edge to where the second's leads, and deletes the second's.
    #[inline(never)]
    fn join(&mut self, wire: [ListedPort; 2], bench: &mut Bench) -> EdgeId {
        let [kept, absorbed] = wire.map(|port| EndId(self.ports[bench.place_of(port)].first_end));
        let place = self.port_place(self.port_of(absorbed.opposite()));
        self.ports[place].first_end = kept.0;
        *self.end_mut(kept) = *self.end(absorbed.opposite());
        self.free_edge(absorbed.edge());
        kept.edge()
    }
}
