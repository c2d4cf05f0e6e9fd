//! The leads of one query.

use indexmap::IndexSet;
use portwright_graphs::Graph;
use rustc_hash::FxBuildHasher;

use super::lookout::Sightings;
use super::plan::{Plan, Query};
use super::position_leads;
use super::search::{Bookmark, Finding, Lead, Search, Visit};
use super::watch::Watches;
use crate::{Fault, Rule};

/// The number of leads past which starting afresh is cheaper than trying them.
#[inline]
pub(super) fn most_leads(graph: &Graph) -> usize {
    4 * (graph.node_count() + graph.edge_count()) + 64
}

#[derive(Debug)]
pub(super) struct Tracker {
    /// Whether every match is covered by a lead. If not, there are no leads and changes are ignored.
    active: bool,
    subscribed: bool,
    /// Tried newest first, which keeps rewriting local. Stale and repeated leads are harmless.
    ready: Vec<Lead>,
    /// Leads on hubs, each once, tried only when nothing cheaper is left.
    costly: IndexSet<Lead, FxBuildHasher>,
    /// Leads that wait for a change to a node that an `unless` does not tie to the match.
    parked: Vec<Lead>,
    pub bookmarks: Vec<Bookmark>,
    pub sightings: Sightings,
    /// The match being looked for is about to be rewritten, which uses up a lead on a deleted edge.
    pub consuming: bool,
    pub searches: u64,
}

impl Tracker {
    pub fn new(rule: &Rule) -> Self {
        Self {
            active: false,
            subscribed: false,
            ready: Vec::new(),
            costly: IndexSet::default(),
            parked: Vec::new(),
            bookmarks: vec![Bookmark::default(); rule.pattern.edge_slots().end],
            sightings: Sightings::default(),
            consuming: false,
            searches: 0,
        }
    }

    #[inline]
    pub fn is_active(&self) -> bool {
        self.active
    }

    #[inline]
    pub fn is_exhausted(&self) -> bool {
        self.ready.is_empty() & self.costly.is_empty() & self.active
    }

    /// Starts tracking, if it has not started or has lapsed. `id` is this tracker's index.
    #[inline]
    pub fn activate(
        &mut self,
        id: usize,
        rule: &Rule,
        query: &Query,
        graph: &mut Graph,
        watches: &mut Watches,
    ) {
        if !self.active {
            if !std::mem::replace(&mut self.subscribed, true) {
                watches.subscribe(id, rule, query, graph);
            }
            self.seed(rule, query, graph);
        }
    }

    /// Covers every match with the fewest leads: the nodes of the rarest type, or those of P.
    fn seed(&mut self, rule: &Rule, query: &Query, graph: &Graph) {
        self.active = true;
        let nodes = query.starts.iter().filter_map(|slot| Some((*slot, rule.pattern.types(*slot)?)));
        let Some((slot, types)) = nodes.min_by_key(|(_, types)| types.population(graph)) else { return };
        if !query.position_starts.is_empty()
            && graph.position().len() * query.position_starts.len() < types.population(graph)
        {
            self.ready.extend(position_leads(rule, query, graph).rev());
        } else {
            let nodes = types.0.iter().flat_map(|node_type| graph.nodes_of_type(*node_type));
            self.ready.extend(nodes.rev().map(|node| Lead::node(slot, *node)));
        }
    }

    /// Adds a lead. Once there are more than `most`, tracking lapses.
    #[inline]
    pub fn add(&mut self, lead: Lead, most: usize) {
        if self.active {
            self.ready.push(lead);
            if self.ready.len() + self.parked.len() > most {
                self.lapse();
            }
        }
    }

    #[cold]
    fn lapse(&mut self) {
        self.active = false;
        self.ready = Vec::new();
        self.costly = IndexSet::default();
        self.parked = Vec::new();
    }

    /// The lead that would be tried next, if it is a cheap one.
    #[inline]
    pub fn newest(&self) -> Option<Lead> {
        self.ready.last().copied()
    }

    /// Counts a search from the newest lead, and drops the lead if it is `spent`.
    #[inline]
    pub fn settle_newest(&mut self, spent: bool) {
        self.searches += 1;
        if spent {
            self.ready.pop();
        }
    }

    /// Stops tracking, but keeps its storage and its subscriptions.
    pub fn reset(&mut self) {
        self.active = false;
        self.ready.clear();
        self.costly.clear();
        self.parked.clear();
        self.bookmarks.fill(Bookmark::default());
        self.sightings = Sightings::default();
    }

    pub fn park(&mut self, lead: Lead) {
        self.parked.push(lead);
    }

    pub fn unpark(&mut self) {
        self.ready.append(&mut self.parked);
    }

    /// Searches from each lead until `visit` calls a stop, dropping the leads that are not needed.
    #[inline]
    pub fn pursue(
        &mut self,
        query: &Query,
        search: &mut Search<'_>,
        visit: &mut Visit<'_>,
    ) -> Result<bool, Fault> {
        for place in (0..self.ready.len()).rev() {
            let lead = self.ready[place];
            let plan = query.plan(&search.rule.pattern, lead.slot());
            if plan.is_costly(lead, search.graph) {
                self.costly.insert(lead);
            } else {
                match self.try_lead(lead, plan, query, search, visit)? {
                    Finding { stopped: true, .. } => {
                        if self.consuming && plan.is_used_up_by(lead, search.rule) {
                            self.ready.swap_remove(place);
                        }
                        return Ok(true);
                    }
                    Finding { needed: true, .. } => continue,
                    _ => {}
                }
            }
            self.ready.swap_remove(place);
        }
        if self.costly.is_empty() { Ok(false) } else { self.pursue_costly(query, search, visit) }
    }

    #[inline(never)]
    fn pursue_costly(
        &mut self,
        query: &Query,
        search: &mut Search<'_>,
        visit: &mut Visit<'_>,
    ) -> Result<bool, Fault> {
        for place in (0..self.costly.len()).rev() {
            let lead = self.costly[place];
            match self.try_lead(lead, query.plan(&search.rule.pattern, lead.slot()), query, search, visit)? {
                Finding { stopped: true, .. } => return Ok(true),
                Finding { needed: true, .. } => {}
                _ => drop(self.costly.swap_remove_index(place)),
            }
        }
        Ok(false)
    }

    #[inline(always)]
    fn try_lead(
        &mut self,
        lead: Lead,
        plan: &Plan,
        query: &Query,
        search: &mut Search<'_>,
        visit: &mut Visit<'_>,
    ) -> Result<Finding, Fault> {
        self.searches += 1;
        let finding = search.from(query, plan, lead, &mut self.bookmarks, visit)?;
        if finding.blocked_from_afar && !finding.needed {
            self.park(lead);
        }
        Ok(finding)
    }

    pub fn memory_bytes(&self) -> usize {
        (self.ready.len() + self.parked.len() + 4 * self.costly.len()) * size_of::<Lead>()
    }
}
