//! The host nodes that each node of a rule could lie on, best first.

use std::rc::Rc;

use portwright_graphs::{Graph, NodeId};
use rustc_hash::{FxHashMap, FxHashSet};

use super::cost::{Assessor, Cost, EMPTY};
use crate::Fault;
use crate::pattern::{Slot, TestKind, TypeSet};

/// Nodes, each with a lower bound on what the tests of it alone cost: cheapest, then oldest, first.
type Ranking = Rc<[(Cost, NodeId)]>;

/// The candidates for one node of a rule.
pub(super) struct Candidates {
    pub ranked: Ranking,
    /// The age of the oldest, as [`age`] gives it.
    pub oldest: u64,
    pub any_in_position: bool,
}

impl Candidates {
    /// Lists them for each node of the rule. Once tests would take more than `budget`, the
    /// remaining nodes' candidates are ranked by age alone.
    pub fn list(assessor: &mut Assessor<'_>, mut budget: usize) -> Result<Vec<Self>, Fault> {
        let (graph, pattern) = (assessor.graph, &assessor.rule.pattern);
        let mut by_types: FxHashMap<_, (Ranking, bool)> = FxHashMap::default();
        let mut all = Vec::new();
        for (slot, types) in (0..pattern.node_count).filter_map(|slot| Some((slot, pattern.types(slot)?))) {
            assessor.interrupt.check()?;
            let (by_age, any_in_position) = by_types.entry(&types.0).or_insert_with(|| {
                let nodes = oldest_first(graph, types);
                let any_in_position = nodes.iter().any(|(_, node)| graph.in_position(*node));
                (nodes, any_in_position)
            });
            let tests = own_tests(assessor, slot);
            let ranked = match budget.checked_sub(by_age.len() * tests.len()) {
                Some(left) if !tests.is_empty() => {
                    budget = left;
                    rank(assessor, slot, &tests, by_age)?
                }
                _ => Rc::clone(by_age),
            };
            let oldest = age(graph, by_age.first().map(|(_, node)| *node));
            all.push(Self { ranked, oldest, any_in_position: *any_in_position });
        }
        Ok(all)
    }

    /// The least that the node's own tests can cost.
    pub fn floor(&self) -> Cost {
        self.ranked.first().map_or(0, |(cost, _)| *cost)
    }

    /// How many candidates cost that little.
    pub fn front_runners(&self) -> usize {
        self.ranked.partition_point(|(cost, _)| *cost == self.floor())
    }
}

/// What breaks ties between placements: older nodes are less, and no node is greatest.
pub(super) fn age(graph: &Graph, node: Option<NodeId>) -> u64 {
    node.map_or(u64::MAX, |node| graph.serial(node).0)
}

fn oldest_first(graph: &Graph, types: &TypeSet) -> Ranking {
    let nodes = types.0.iter().flat_map(|node_type| graph.nodes_of_type(*node_type));
    let mut nodes: Vec<_> = nodes.map(|node| (graph.serial(*node), *node)).collect();
    nodes.sort();
    nodes.into_iter().map(|(_, node)| (0, node)).collect()
}

/// The tests that need only this node, and no search.
fn own_tests(assessor: &Assessor<'_>, slot: Slot) -> Vec<usize> {
    let tests = assessor.rule.pattern.positive.tests.iter().enumerate();
    let own = tests.filter(|(_, test)| test.needs == [slot] && !matches!(test.kind, TestKind::Absent(_)));
    own.map(|(index, _)| index).collect()
}

fn rank(
    assessor: &mut Assessor<'_>,
    slot: Slot,
    tests: &[usize],
    by_age: &Ranking,
) -> Result<Ranking, Fault> {
    let mut ranked = by_age.to_vec();
    for (cost, node) in &mut ranked {
        assessor.slots[slot] = node.0;
        *cost = assessor.price(tests)?;
    }
    ranked.sort_by_key(|(cost, _)| *cost);
    Ok(ranked.into())
}

/// Gives distinct host nodes to as many of the rule's nodes as can have one, by augmenting paths
/// (Kuhn's algorithm). The others get [`EMPTY`].
pub(super) fn assign(candidates: &[Candidates]) -> Vec<u32> {
    let mut holders = FxHashMap::default();
    for slot in 0..candidates.len() {
        claim(candidates, slot, &mut holders, &mut FxHashSet::default());
    }
    let mut nodes = vec![EMPTY; candidates.len()];
    for (node, slot) in holders {
        nodes[slot] = node.0;
    }
    nodes
}

fn claim(
    candidates: &[Candidates],
    slot: Slot,
    holders: &mut FxHashMap<NodeId, Slot>,
    asked: &mut FxHashSet<NodeId>,
) -> bool {
    let mut nodes = candidates[slot].ranked.iter().map(|(_, node)| *node);
    let free = nodes.clone().find(|node| !holders.contains_key(node));
    let won = free.or_else(|| {
        nodes.find(|node| asked.insert(*node) && claim(candidates, holders[node], holders, asked))
    });
    won.inspect(|node| _ = holders.insert(*node, slot)).is_some()
}
