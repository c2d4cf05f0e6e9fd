//! Sprinting through an interaction net.
//!
//! While the only rules being tracked are interactions, a new match can only be a new edge between
//! two principal ports. A table then gives its rule at once, in place of the change feed.

use portwright_graphs::{Bench, EdgeId, EndId, Graph, Interaction, ListedPort, Meeting, PortIndex};

use super::search::Lead;
use super::tracker::{Tracker, most_leads};
use crate::pattern::Slot;
use crate::{Rule, RuleId};

/// The slot of an interaction's one edge.
const EDGE: Slot = 2;

/// The most types with principal ports, which bounds the table.
const MOST_PRINCIPALS: usize = 256;

/// A type's principal port, and its row and column in the table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Principal {
    port: PortIndex,
    place: u16,
}

/// For a type without a principal port. No port has this index.
const NO_PRINCIPAL: Principal = Principal { port: PortIndex(u16::MAX), place: 0 };

/// A program's interaction rules.
#[derive(Debug, Default)]
pub(super) struct Net {
    /// By rule. An interaction that does not fit the table is left out.
    interactions: Vec<Option<Interaction>>,
    /// By type.
    principals: Vec<Principal>,
    width: usize,
    /// The rule whose edge goes from the row's type to the column's.
    table: Vec<Option<RuleId>>,
    /// By rule: its place in the choice being run.
    places: Vec<usize>,
    bench: Bench,
}

impl Net {
    pub fn new(rules: &[Rule], graph: &Graph) -> Self {
        let mut net =
            Self { principals: vec![NO_PRINCIPAL; graph.signature().type_ids().len()], ..Self::default() };
        let mut cells = Vec::new();
        for (id, rule) in rules.iter().enumerate() {
            let interaction = rule.interaction().filter(|interaction| {
                let [row, column] = interaction.pair.map(|port| net.admit(port));
                let cell = row.zip(column).filter(|cell| cells.iter().all(|(taken, _)| taken != cell));
                cell.map(|cell| cells.push((cell, RuleId(id as u32)))).is_some()
            });
            net.interactions.push(interaction);
        }
        net.table = vec![None; net.width * net.width];
        for ((row, column), rule) in cells {
            net.table[row * net.width + column] = Some(rule);
        }
        let is_principal = |port: &ListedPort| net.principals[port.node_type.index()].port == port.index;
        for interaction in net.interactions.iter_mut().flatten() {
            interaction.moves.iter_mut().for_each(|(_, to, wanted)| *wanted = is_principal(to));
            interaction
                .new_edges
                .iter_mut()
                .for_each(|(tail, head, wanted)| *wanted = is_principal(tail) && is_principal(head));
        }
        net
    }

    /// The place in the table of a port's type, unless another of its ports is the principal one.
    fn admit(&mut self, port: ListedPort) -> Option<usize> {
        let principal = &mut self.principals[port.node_type.index()];
        if *principal == NO_PRINCIPAL && self.width < MOST_PRINCIPALS {
            *principal = Principal { port: port.index, place: self.width as u16 };
            self.width += 1;
        }
        (principal.port == port.index).then_some(usize::from(principal.place))
    }

    /// Whether the tracker with this index is that of an interaction.
    pub fn covers(&self, tracker: usize) -> bool {
        self.interactions.get(tracker).is_some_and(Option::is_some)
    }

    /// Makes up to `most` rewrites, each by the first of `rules` that matches, and says how many.
    #[inline(never)]
    pub fn sprint(
        &mut self,
        rules: &[RuleId],
        most: u64,
        graph: &mut Graph,
        trackers: &mut [Tracker],
    ) -> u64 {
        self.places.clear();
        self.places.resize(self.interactions.len(), usize::MAX);
        rules.iter().enumerate().rev().for_each(|(place, id)| self.places[id.index()] = place);
        // The rules before `first` have no lead.
        let (mut made, mut first) = (0, 0);
        while made < most {
            let Some(id) = rules.get(first) else { break };
            if trackers[id.index()].is_exhausted() {
                first += 1;
                continue;
            }
            let tracker = &mut trackers[id.index()];
            let lead = tracker.newest().filter(|lead| lead.slot() == EDGE);
            let Some((lead, interaction)) = lead.zip(self.interactions[id.index()].as_ref()) else { break };
            match graph.interact(interaction, EndId(lead.element), &mut self.bench) {
                Meeting::Unusual => break,
                Meeting::Absent => tracker.settle_newest(true),
                Meeting::Rewritten(noted) => {
                    tracker.settle_newest(true);
                    made += 1;
                    for place in 0..noted {
                        let edge = self.bench.noted(place);
                        self.hand_out(edge, graph, trackers, &mut first);
                    }
                }
            }
        }
        made
    }

    /// Gives an edge between two principal ports to the rule for them, and moves `first` back to it.
    #[inline(always)]
    fn hand_out(&self, edge: EdgeId, graph: &Graph, trackers: &mut [Tracker], first: &mut usize) {
        let [tail, head] = [edge.tail(), edge.head()].map(|end| self.principals[graph.type_at(end).index()]);
        if (tail.port, head.port) != (graph.port_of(edge.tail()).index, graph.port_of(edge.head()).index) {
            return;
        }
        let (tail, head) = (usize::from(tail.place), usize::from(head.place));
        for (end, cell) in [(edge.head(), head * self.width + tail), (edge.tail(), tail * self.width + head)]
        {
            if let Some(rule) = self.table[cell] {
                trackers[rule.index()].add(Lead::end(EDGE, end), most_leads(graph));
                *first = self.places[rule.index()].min(*first);
            }
        }
    }
}
