//! The shortest path from the start that ends in a state which it has met before.

use indexmap::IndexMap;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;
use portwright_rules::Interrupt;
use rustc_hash::FxBuildHasher;

use super::{Path, State, StateSpace};

/// The lasso with the fewest steps among the transitions kept. Once interrupted, any lasso will do.
///
/// The best place to enter a cycle is its lowest state, which some transition must lead back to.
/// Only such states are tried, each within its strongly connected component.
pub(super) fn shortest(space: &StateSpace, interrupt: &Interrupt) -> Option<Path> {
    if space.pairs().all(|(source, target)| target > source) {
        return None;
    }
    let components = components(space);
    let mut is_entrance = vec![false; components.len()];
    for (source, target) in space.pairs() {
        is_entrance[target as usize] |=
            target <= source && components[source as usize] == components[target as usize];
    }
    let (mut best, mut depths) = (None::<Path>, Vec::<usize>::new());
    for state in 0..components.len() {
        let depth = if state == 0 { 0 } else { depths[space.parents[state] as usize] + 1 };
        depths.push(depth);
        let most = best.as_ref().map_or(usize::MAX, |best| best.steps().saturating_sub(depth + 1));
        if most == 0 || (best.is_some() && interrupt.is_raised()) {
            break;
        }
        if is_entrance[state]
            && let Some(round) = way_round(space, &components, state as State, most)
        {
            let mut lasso = space.path_to(state as State);
            lasso.0.extend(round);
            best = Some(lasso);
        }
    }
    best
}

/// An estimate of what [`shortest`] needs.
pub(super) fn memory_bytes(space: &StateSpace) -> usize {
    80 * space.forms.len() + 16 * space.targets.len()
}

/// For each state, the number of its strongly connected component.
fn components(space: &StateSpace) -> Vec<u32> {
    let mut graph = DiGraph::<(), ()>::with_capacity(space.forms.len(), space.targets.len());
    graph.extend_with_edges(space.pairs());
    let mut components = vec![0; graph.node_count()];
    for (members, number) in kosaraju_scc(&graph).into_iter().zip(0..) {
        members.into_iter().for_each(|state| components[state.index()] = number);
    }
    components
}

/// The states after `entrance` on the shortest way back to it, through higher states, in at most `most` steps.
fn way_round(space: &StateSpace, components: &[u32], entrance: State, most: usize) -> Option<Vec<State>> {
    // The queue: each state met, with the place of the one before it and its distance.
    let mut met = IndexMap::<_, _, FxBuildHasher>::from_iter([(entrance, (0, 0))]);
    for place in 0.. {
        let (&state, &(_, distance)) = met.get_index(place).filter(|(_, (_, distance))| *distance < most)?;
        for &next in space.successors(state) {
            if next == entrance {
                let places = std::iter::successors(Some(place), |place| Some(met[*place].0));
                let mut round = vec![entrance];
                round.extend(places.take(distance).filter_map(|place| Some(*met.get_index(place)?.0)));
                round.reverse();
                return Some(round);
            }
            if next > entrance && components[next as usize] == components[entrance as usize] {
                met.entry(next).or_insert((place, distance + 1));
            }
        }
    }
    None
}
