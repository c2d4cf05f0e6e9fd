//! Incremental matching.
//!
//! For each rule in use the matcher keeps *leads*: host elements from which a search might find a
//! match. Every match contains a lead. A lead whose search fails is dropped, and the graph's change
//! feed adds leads only where something that the rule reads has changed. Undo is a change like any
//! other, so nothing here is ever rolled back.
//!
//! - [`plan`] compiles a pattern into searches, one for each element that a search can start from.
//! - [`search`] runs them, by [`stride`]s where it can, and [`judge`] makes their tests.
//! - [`watch`] turns changes into leads, and [`tracker`] holds and tries them.
//! - [`lookout`] tracks negative patterns that stand apart from the match.
//! - [`sprint`] finds and applies matches in one loop, where that is simple, and [`net`] does
//!   so for interaction nets.
//! - [`remaining`] lists matches lazily for backtracking, and [`draw`] picks one uniformly.
//! - [`race`] picks one by its rule's rate, and [`census`] counts them all without a matcher.

mod adjacency;
mod census;
mod draw;
mod judge;
mod lookout;
mod net;
mod plan;
mod race;
mod remaining;
mod search;
mod sprint;
mod stride;
mod tracker;
mod watch;

use std::sync::Arc;

use portwright_graphs::{Graph, NodeId};
use rustc_hash::FxHashMap;

pub(crate) use self::plan::Plans;
use self::plan::Query;
pub use self::remaining::Remaining;
pub(crate) use self::search::Search;
use self::search::{Lead, Verdict, Visit};
pub use self::sprint::Course;
use self::tracker::Tracker;
use self::watch::Watches;
use crate::{Chance, Fault, Interrupt, Match, Rule, RuleId};

/// Up to this size, searching from each node of P is cheaper than keeping leads.
const SMALL_POSITION: usize = 4;

/// Finds the matches of a set of rules in one graph, as that graph changes.
#[derive(Debug)]
pub struct Matcher {
    rules: Arc<[Rule]>,
    /// One for each rule, by id; then those of lookouts and of the pools of [`Matcher::draw`].
    trackers: Vec<Tracker>,
    /// For each rule that has lookouts, the first of their trackers.
    lookouts: FxHashMap<RuleId, usize>,
    pools: draw::Pools,
    watches: Watches,
    net: net::Net,
    slots: Vec<u32>,
    interrupt: Interrupt,
}

impl Matcher {
    /// A matcher that becomes the graph's one watcher. Its searches stop when `interrupt` is raised.
    pub fn new(rules: Arc<[Rule]>, graph: &mut Graph, interrupt: Interrupt) -> Self {
        graph.unwatch();
        Self {
            trackers: rules.iter().map(Tracker::new).collect(),
            lookouts: FxHashMap::default(),
            pools: draw::Pools::default(),
            net: net::Net::new(&rules, graph),
            watches: Watches::new(graph.signature()),
            slots: vec![
                0;
                rules.iter().map(|rule| rule.pattern.elements.len()).fold(Match::INLINE, usize::max)
            ],
            rules,
            interrupt,
        }
    }

    /// Forgets all that it knew of the graph, which has been cleared and filled again.
    pub fn reset(&mut self, graph: &mut Graph) {
        graph.clear_events();
        self.trackers.iter_mut().for_each(Tracker::reset);
    }

    /// Takes note of the graph's changes. Searching does this too; call it after a long run of
    /// changes without a search, so that the reports do not pile up.
    #[inline]
    pub fn absorb(&mut self, graph: &mut Graph) {
        if !graph.events().is_empty() {
            self.watches.dispatch(graph, &mut self.trackers);
            graph.clear_events();
        }
    }

    /// Whether the rule is known to have no match. It may have none without that being known.
    #[inline]
    pub fn is_exhausted(&self, rule: RuleId, graph: &Graph) -> bool {
        self.trackers[rule.index()].is_exhausted() && graph.events().is_empty()
    }

    /// Puts some match that has no `busy` node into `found`, and says whether there was one.
    #[inline]
    pub fn first(
        &mut self,
        rule: RuleId,
        graph: &mut Graph,
        busy: &[NodeId],
        chance: &mut Chance,
        found: &mut Match,
    ) -> Result<bool, Fault> {
        let pattern = &self.rules[rule.index()].pattern;
        if !pattern.gambles.is_empty() {
            return self.next(rule, graph, busy, chance, &mut Remaining::default(), found);
        }
        let len = pattern.positive.slots.end;
        let any = self.search(rule, graph, busy, &mut |_| Verdict::Stop)?;
        if any {
            *found = Match::new(&self.slots, len);
        }
        Ok(any)
    }

    /// As [`Matcher::first`], for a caller that goes on to rewrite at the match or else stops for good.
    #[inline]
    pub fn take_first(
        &mut self,
        rule: RuleId,
        graph: &mut Graph,
        busy: &[NodeId],
        chance: &mut Chance,
        found: &mut Match,
    ) -> Result<bool, Fault> {
        self.trackers[rule.index()].consuming = self.rules[rule.index()].pattern.gambles.is_empty();
        let outcome = self.first(rule, graph, busy, chance, found);
        self.trackers[rule.index()].consuming = false;
        outcome
    }

    /// An estimate of the memory that leads and pools take.
    pub fn memory_bytes(&self) -> usize {
        self.trackers.iter().map(Tracker::memory_bytes).sum::<usize>() + self.pools.memory_bytes()
    }

    /// How many searches have been started: the measure of how incremental matching is.
    pub fn searches(&self) -> u64 {
        self.trackers.iter().map(|tracker| tracker.searches).sum()
    }

    /// Shows the matches without `busy` nodes to `visit`, some more than once, and says whether it
    /// called a stop.
    #[inline]
    fn search(
        &mut self,
        id: RuleId,
        graph: &mut Graph,
        busy: &[NodeId],
        visit: &mut Visit<'_>,
    ) -> Result<bool, Fault> {
        self.absorb(graph);
        if !self.rules[id.index()].lookouts.is_empty() {
            self.look_out(id, graph)?;
        }
        let rule = &self.rules[id.index()];
        let query = &rule.plans.whole;
        let direct = query.starts.is_empty() || position_is_narrow(rule, graph);
        if !direct {
            self.trackers[id.index()].activate(id.index(), rule, query, graph, &mut self.watches);
        }
        let mut search = Search::new(rule, graph, &mut self.slots, &self.interrupt);
        let tracker = &mut self.trackers[id.index()];
        (search.busy, search.sightings) = (busy, tracker.sightings);
        if !search.passes_guards()? {
            return Ok(false);
        }
        if query.starts.is_empty() {
            return search.empty_match(visit);
        }
        if !direct {
            return tracker.pursue(query, &mut search, visit);
        }
        for lead in position_leads(rule, query, graph) {
            tracker.searches += 1;
            if search
                .from(query, query.plan(&rule.pattern, lead.slot()), lead, &mut tracker.bookmarks, visit)?
                .stopped
            {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

/// Whether P is a few nodes of a larger graph, none of which makes for a long search.
#[inline]
fn position_is_narrow(rule: &Rule, graph: &Graph) -> bool {
    let query = &rule.plans.whole;
    position_is_small(graph)
        && position_leads(rule, query, graph)
            .all(|lead| !query.plan(&rule.pattern, lead.slot()).is_costly(lead, graph))
}

#[inline]
fn position_is_small(graph: &Graph) -> bool {
    let size = graph.position().len();
    size <= SMALL_POSITION && 2 * size < graph.node_count()
}

/// Leads that cover every match, since each match has a node in P.
fn position_leads<'a>(
    rule: &'a Rule,
    query: &'a Query,
    graph: &'a Graph,
) -> impl DoubleEndedIterator<Item = Lead> {
    graph.position().iter().flat_map(move |node| {
        let fits = move |slot: &&usize| {
            rule.pattern.types(**slot).is_some_and(|types| types.contains(graph.node_type(*node)))
        };
        query.position_starts.iter().filter(fits).map(|slot| Lead::node(*slot, *node))
    })
}
