//! Matching a rooted rule by following single edges from its anchor.

use portwright_graphs::{Graph, Key, Link, NodeId, Owner};

use super::probe::{Hop, Probe};
use crate::formula::Formula;
use crate::matching::Search;
use crate::pattern::{Reading, Test};
use crate::{Interrupt, Rule};

/// Whether a rule matches at the one node of P.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Found {
    /// It has exactly one match.
    Yes,
    /// It has none.
    No,
    /// Only a search can tell.
    Unsure,
}

impl Rule {
    /// Looks for the match at `root`, which is all of P and of a type that the anchor allows.
    #[inline(always)]
    pub(super) fn find_rooted(
        &self,
        root: NodeId,
        graph: &Graph,
        slots: &mut [u32],
        interrupt: &Interrupt,
    ) -> Found {
        let Some(rooted) = self.rooted(graph) else { return Found::Unsure };
        slots[rooted.finder.root] = root.0;
        self.probe(&rooted.finder.probes, graph, slots, interrupt)
    }

    #[inline(never)]
    fn probe(&self, probes: &[Probe], graph: &Graph, slots: &mut [u32], interrupt: &Interrupt) -> Found {
        let attr =
            |slots: &[u32], node: u32, key: Key| graph.attr(Owner::Node(NodeId(slots[node as usize])), key);
        for probe in probes {
            // An error is the verdict on the whole list.
            let holds = match probe {
                Probe::Arrow(hop, node_type) => arrive(hop, graph, slots)
                    .map(|link| link.far_type == *node_type && link.directed && link.end.is_tail()),
                Probe::ArrowToAny(hop, types) => arrive(hop, graph, slots)
                    .map(|link| types.contains(link.far_type) && link.directed && link.end.is_tail()),
                Probe::Follow { hop, leaves, types } => match types {
                    Some(types) => {
                        arrive(hop, graph, slots).map(|link| (link, types.contains(link.far_type)))
                    }
                    None => follow(hop, graph, slots)
                        .map(|link| (link, link.far.node.0 == slots[hop.to.node as usize])),
                }
                .map(|(link, fits)| {
                    fits && leaves.is_none_or(|leaves| link.directed && link.end.is_tail() == leaves)
                }),
                Probe::Distinct(a, b) => Ok(slots[*a as usize] != slots[*b as usize]),
                Probe::DegreeAtMost(spot, most) => Ok(graph.degree(spot.port(slots)) <= *most as usize),
                Probe::AttrAmong(node, key, values) => Ok(attr(slots, *node, *key)
                    .is_some_and(|held| values.iter().any(|value| held.equals(value)))),
                Probe::AttrsAgree([a, b], equal) => Ok(attr(slots, a.0, a.1)
                    .zip(attr(slots, b.0, b.1))
                    .is_some_and(|(a, b)| a.equals(b) == *equal)),
                Probe::Condition(formula) => holds(formula, graph, slots),
                Probe::Absent(probes) => match self.probe(probes, graph, slots, interrupt) {
                    Found::Unsure => Err(Found::Unsure),
                    found => Ok(found == Found::No),
                },
                Probe::Test(test) => self.passes(test, graph, slots, interrupt),
            };
            match holds {
                Ok(true) => {}
                Ok(false) => return Found::No,
                Err(verdict) => return verdict,
            }
        }
        Found::Yes
    }

    #[inline(never)]
    fn passes(
        &self,
        test: &Test,
        graph: &Graph,
        slots: &mut [u32],
        interrupt: &Interrupt,
    ) -> Result<bool, Found> {
        Search::new(self, graph, slots, interrupt).judge(test).map_err(|_| Found::Unsure)
    }
}

/// Follows a hop's edge.
#[inline(always)]
fn follow(hop: &Hop, graph: &Graph, slots: &mut [u32]) -> Result<Link, Found> {
    match graph.sole_link(hop.from.port(slots)) {
        Ok(link) if link.far.index == hop.to.index => {
            slots[hop.edge as usize] = link.end.edge().0;
            Ok(link)
        }
        Ok(_) | Err(0) => Err(Found::No),
        Err(_) => Err(Found::Unsure),
    }
}

/// Follows a hop's edge to a new node.
#[inline(always)]
fn arrive(hop: &Hop, graph: &Graph, slots: &mut [u32]) -> Result<Link, Found> {
    follow(hop, graph, slots).inspect(|link| slots[hop.to.node as usize] = link.far.node.0)
}

/// The general matcher decides whether a fault is an error.
#[inline(never)]
fn holds(formula: &Formula<Reading>, graph: &Graph, slots: &[u32]) -> Result<bool, Found> {
    match formula.decide(&|leaf| leaf.integer(graph, slots)) {
        Some(holds) => Ok(holds),
        None => formula.holds(&|leaf| leaf.value(graph, slots), None).map_err(|_| Found::Unsure),
    }
}
