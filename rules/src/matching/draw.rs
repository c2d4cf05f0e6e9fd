//! Drawing a match uniformly, at a cost that does not grow with the graph.
//!
//! Each connected part of a left side has a pool that holds all its matches, and perhaps some that
//! have gone stale. A trial draws one from each pool and is rejected if they do not make a match,
//! so every match is equally likely. Keeping parts apart keeps the pools linear in the graph; the
//! idea is from Danos, Feret, Fontana and Krivine, "Scalable simulation of cellular signaling
//! networks" (2007).

use indexmap::IndexSet;
use portwright_graphs::{Graph, NodeId};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::plan::Query;
use super::search::{Lead, Search, Verdict};
use super::tracker::Tracker;
use super::{Matcher, position_is_narrow};
use crate::{Chance, Fault, FaultKind, Match, Rule, RuleId};

/// After this many trials that clash, matches are rare, and are listed instead.
const MOST_CLASHES: usize = 32;

/// The most matches that are held, or listed, for one draw.
const MOST_MATCHES: usize = 30_000_000;

/// A pool is not swept for stale entries before it has gained this many.
const SMALLEST_SWEEP: usize = 64;

#[derive(Debug)]
struct Pool {
    tracker: usize,
    /// The contents of the part's slots.
    entries: IndexSet<Match, FxBuildHasher>,
    /// How many entries the last sweep left.
    swept: usize,
}

impl Pool {
    /// Puts an entry into the search's slots, and says whether it still holds. If not, it is removed.
    fn load(
        &mut self,
        place: usize,
        query: &Query,
        search: &mut Search<'_>,
        trackers: &mut [Tracker],
    ) -> Result<bool, Fault> {
        search.fill(query, &self.entries[place]);
        search.blocked_from_afar = false;
        if search.confirms(query)? && !has_banned_node(search.rule, query, search.slots, search.graph) {
            return Ok(true);
        }
        if search.blocked_from_afar {
            let slot = query.starts[0];
            trackers[self.tracker].park(Lead::node(slot, NodeId(search.slots[slot])));
        }
        self.entries.swap_remove_index(place);
        Ok(false)
    }
}

impl Search<'_> {
    /// Puts what [`entry`] took from the slots back into them.
    pub(super) fn fill(&mut self, query: &Query, entry: &Match) {
        for (slot, element) in query.slots.iter().zip(&entry.0) {
            self.slots[*slot] = *element;
        }
    }
}

/// The contents of a query's slots.
pub(super) fn entry(query: &Query, slots: &[u32]) -> Match {
    Match(query.slots.iter().map(|slot| slots[*slot]).collect())
}

#[derive(Debug, Default)]
pub(super) struct Pools {
    by_rule: FxHashMap<RuleId, Vec<Pool>>,
    weights: Vec<f64>,
}

impl Pools {
    pub fn memory_bytes(&self) -> usize {
        self.by_rule.values().flatten().map(|pool| pool.entries.len() * 2 * size_of::<Match>()).sum()
    }
}

/// What came of one trial.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Trial {
    Accepted,
    /// An entry was stale, and has been removed.
    Stale,
    /// It is a match but for a condition that calls `random`.
    Lost,
    /// The parts do not fit together, or the match has lost before.
    Clash,
}

/// The matches whose random conditions have failed in this draw, each with its rule's place.
pub(super) type Lost = FxHashSet<(usize, Match)>;

impl Matcher {
    /// Draws one of all the matches of `rules` into `found`, and gives its rule's place in the list.
    /// A fault comes with that place too.
    pub fn draw(
        &mut self,
        rules: &[RuleId],
        graph: &mut Graph,
        chance: &mut Chance,
        found: &mut Match,
    ) -> Result<Option<usize>, (usize, Fault)> {
        self.absorb(graph);
        let mut lost = Lost::default();
        if rules.iter().any(|id| position_is_narrow(&self.rules[id.index()], graph)) {
            return Ok(self.draw_from_list(rules, &lost, graph, chance, found)?.0);
        }
        self.pools.weights.clear();
        for (place, id) in rules.iter().enumerate() {
            let weight = self.refresh_pools(*id, graph).map_err(|fault| (place, fault))?;
            self.pools.weights.push(weight);
        }
        let mut clashes = 0;
        while let Some(place) = chance.weighted(self.pools.weights.iter().copied()) {
            let mut trial = self.trial(rules[place], graph, |len| chance.index(len), found);
            if trial == Ok(Trial::Accepted) && !self.rules[rules[place].index()].pattern.gambles.is_empty() {
                trial = self.gamble(rules[place], (place, found.clone()), &mut lost, graph, chance);
            }
            match trial.map_err(|fault| (place, fault))? {
                Trial::Accepted => return Ok(Some(place)),
                Trial::Lost if lost.len() as f64 >= self.pools.weights.iter().sum() => break,
                Trial::Lost => {}
                Trial::Stale => {
                    // A rule that is listed twice has its pools in both places.
                    for twin in (0..rules.len()).filter(|twin| rules[*twin] == rules[place]) {
                        self.pools.weights[twin] = self.combinations(rules[place]);
                    }
                }
                Trial::Clash if clashes < MOST_CLASHES => clashes += 1,
                Trial::Clash => return Ok(self.draw_from_list(rules, &lost, graph, chance, found)?.0),
            }
        }
        Ok(None)
    }

    /// Brings a rule's pools up to date, and gives a bound on its number of matches.
    pub(super) fn refresh_pools(&mut self, id: RuleId, graph: &mut Graph) -> Result<f64, Fault> {
        if !self.rules[id.index()].lookouts.is_empty() {
            self.look_out(id, graph)?;
        }
        let (rule, sightings) = (&self.rules[id.index()], self.trackers[id.index()].sightings);
        let mut search = Search::new(rule, graph, &mut self.slots, &self.interrupt);
        search.sightings = sightings;
        if !search.passes_guards()? {
            return Ok(0.0);
        }
        let pools = self.pools.by_rule.entry(id).or_insert_with(|| {
            let first = self.trackers.len();
            self.trackers.extend(parts(rule).iter().map(|_| Tracker::new(rule)));
            (first..self.trackers.len())
                .map(|tracker| Pool { tracker, entries: IndexSet::default(), swept: 0 })
                .collect()
        });
        for (pool, query) in pools.iter_mut().zip(parts(rule)) {
            let tracker = &mut self.trackers[pool.tracker];
            if !tracker.is_active() {
                pool.entries.clear();
            }
            tracker.activate(pool.tracker, rule, query, graph, &mut self.watches);
            let mut search = Search::new(rule, graph, &mut self.slots, &self.interrupt);
            search.sightings = sightings;
            let overflowed = tracker.pursue(query, &mut search, &mut |slots| {
                if !has_banned_node(rule, query, slots, graph) {
                    pool.entries.insert(entry(query, slots));
                }
                if pool.entries.len() > MOST_MATCHES { Verdict::Stop } else { Verdict::Covered }
            })?;
            if overflowed {
                return Err(too_many_matches(rule));
            }
        }
        Ok(self.combinations(id))
    }

    pub(super) fn combinations(&self, id: RuleId) -> f64 {
        self.pools
            .by_rule
            .get(&id)
            .map_or(0.0, |pools| pools.iter().map(|pool| pool.entries.len() as f64).product())
    }

    /// Removes the stale entries from a rule's pools: from `all`, or from those that have doubled.
    pub(super) fn sweep(&mut self, id: RuleId, graph: &Graph, all: bool) -> Result<(), Fault> {
        let rule = &self.rules[id.index()];
        let mut search = Search::new(rule, graph, &mut self.slots, &self.interrupt);
        search.sightings = self.trackers[id.index()].sightings;
        for (pool, query) in self.pools.by_rule.get_mut(&id).into_iter().flatten().zip(parts(rule)) {
            if all || pool.entries.len() > 2 * pool.swept + SMALLEST_SWEEP {
                self.trackers[pool.tracker].searches += pool.entries.len() as u64;
                for place in (0..pool.entries.len()).rev() {
                    pool.load(place, query, &mut search, &mut self.trackers)?;
                }
                pool.swept = pool.entries.len();
            }
        }
        Ok(())
    }

    /// Tries one entry of each pool together. `pick` gives its place, from the size of the pool.
    pub(super) fn trial(
        &mut self,
        id: RuleId,
        graph: &Graph,
        mut pick: impl FnMut(usize) -> usize,
        found: &mut Match,
    ) -> Result<Trial, Fault> {
        let rule = &self.rules[id.index()];
        let mut search = Search::new(rule, graph, &mut self.slots, &self.interrupt);
        search.sightings = self.trackers[id.index()].sightings;
        for (pool, query) in self.pools.by_rule.get_mut(&id).into_iter().flatten().zip(parts(rule)) {
            if !pool.load(pick(pool.entries.len()), query, &mut search, &mut self.trackers)? {
                return Ok(Trial::Stale);
            }
        }
        if parts(rule).len() != 1 && !search.confirms(&rule.plans.whole)? {
            return Ok(Trial::Clash);
        }
        *found = Match::new(search.slots, rule.pattern.positive.slots.end);
        Ok(Trial::Accepted)
    }

    /// Tries a match's random conditions, which get one chance in each draw.
    fn gamble(
        &self,
        id: RuleId,
        candidate: (usize, Match),
        lost: &mut Lost,
        graph: &Graph,
        chance: &mut Chance,
    ) -> Result<Trial, Fault> {
        self.interrupt.check()?;
        Ok(if lost.contains(&candidate) {
            Trial::Clash
        } else if self.wins_gambles(id, graph, &candidate.1, chance)? {
            Trial::Accepted
        } else {
            lost.insert(candidate);
            Trial::Lost
        })
    }

    /// Draws by reservoir sampling over every match that has not lost. Also gives their number.
    pub(super) fn draw_from_list(
        &mut self,
        rules: &[RuleId],
        lost: &Lost,
        graph: &mut Graph,
        chance: &mut Chance,
        found: &mut Match,
    ) -> Result<(Option<usize>, usize), (usize, Fault)> {
        let (mut count, mut chosen) = (0, None);
        for (place, id) in rules.iter().enumerate() {
            let listed = self.for_each(*id, graph, chance, |_, chance, candidate| {
                if !lost.is_empty() && lost.contains(&(place, candidate.clone())) {
                    return true;
                }
                count += 1;
                if chance.index(count) == 0 {
                    found.clone_from(candidate);
                    chosen = Some(place);
                }
                count <= MOST_MATCHES
            });
            listed.map_err(|fault| (place, fault))?;
            if count > MOST_MATCHES {
                return Err((place, too_many_matches(&self.rules[id.index()])));
            }
        }
        Ok((chosen, count))
    }
}

/// The queries that have pools. An empty left side has none, and so one combination.
fn parts(rule: &Rule) -> &[Query] {
    match &rule.plans.parts[..] {
        [] if !rule.plans.whole.starts.is_empty() => std::slice::from_ref(&rule.plans.whole),
        parts => parts,
    }
}

/// A part need not touch P, so it lacks the test of location; but it can be held to avoiding Q.
pub(super) fn has_banned_node(rule: &Rule, query: &Query, slots: &[u32], graph: &Graph) -> bool {
    !query.is_whole && query.nodes(&rule.pattern).any(|slot| graph.is_banned(NodeId(slots[slot])))
}

pub(super) fn too_many_matches(rule: &Rule) -> Fault {
    Fault::new(
        FaultKind::TooLarge(format!("there are more than {MOST_MATCHES} matches to draw from")),
        rule.span(),
    )
}
