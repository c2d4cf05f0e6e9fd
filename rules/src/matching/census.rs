//! Counting a rule's matches from scratch, so that a matcher at work on the graph notices nothing.

use portwright_graphs::Graph;
use rustc_hash::{FxHashMap, FxHashSet};

use super::draw::{entry, has_banned_node};
use super::plan::Query;
use super::search::{Lead, Search, Verdict};
use crate::pattern::TestKind;
use crate::{Fault, FaultKind, Interrupt, Match, Rule};

impl Rule {
    /// The number of matches. Conditions that call `random` are taken to hold.
    pub fn count_matches(&self, graph: &Graph, interrupt: &Interrupt) -> Result<u64, Fault> {
        let mut slots = vec![0; self.pattern.elements.len().max(Match::INLINE)];
        let mut search = Search::new(self, graph, &mut slots, interrupt);
        if !search.passes_guards()? {
            return Ok(0);
        }
        if let Some(count) = search.count_by_parts()? {
            let too_many = || FaultKind::TooLarge("there are too many matches to count".to_owned());
            return u64::try_from(count).map_err(|_| Fault::new(too_many(), self.span()));
        }
        let mut count = 0;
        search.visit_all(&self.plans.whole, |_| count += 1)?;
        Ok(count)
    }

    /// Whether no test reads more than one part, but for that of location.
    fn has_independent_parts(&self) -> bool {
        let (parts, tests) = (&self.plans.parts, &self.pattern.positive.tests);
        let is_local = |test: &usize| {
            matches!(tests[*test].kind, TestKind::Located(_))
                || parts.iter().any(|part| part.tests.contains(test))
        };
        !parts.is_empty() && self.plans.whole.tests.iter().all(is_local)
    }
}

impl Search<'_> {
    /// Shows each match of a query to `visit`, once.
    fn visit_all(&mut self, query: &Query, mut visit: impl FnMut(&[u32])) -> Result<(), Fault> {
        let (pattern, graph) = (&self.rule.pattern, self.graph);
        let mut visit = |slots: &[u32]| {
            visit(slots);
            Verdict::Covered
        };
        let Some(slot) = query.nodes(pattern).next() else { return self.empty_match(&mut visit).map(drop) };
        let types = pattern.types(slot).into_iter().flat_map(|types| types.0.iter());
        for node in types.flat_map(|node_type| graph.nodes_of_type(*node_type)) {
            self.interrupt.check()?;
            self.from(query, query.plan(pattern, slot), Lead::node(slot, *node), &mut [], &mut visit)?;
        }
        Ok(())
    }

    /// The number of matches, if it follows from those of the parts without trying each combination.
    fn count_by_parts(&mut self) -> Result<Option<u128>, Fault> {
        let (rule, graph) = (self.rule, self.graph);
        if !rule.has_independent_parts() || graph.position().len() < graph.node_count() {
            return Ok(None);
        }
        let mut parts = Vec::new();
        for query in &rule.plans.parts {
            let mut entries = Vec::new();
            self.visit_all(query, |slots| {
                entries.extend((!has_banned_node(rule, query, slots, graph)).then(|| entry(query, slots)));
            })?;
            for entry in &mut entries {
                self.fill(query, entry);
                // Whether a faulty condition is an error depends on the other parts.
                if query.tests.iter().any(|test| self.judge(&rule.pattern.positive.tests[*test]).is_err()) {
                    return Ok(None);
                }
                entry.0.truncate(query.nodes(&rule.pattern).count());
            }
            parts.push(entries);
        }
        Ok(disjoint_choices(&parts))
    }
}

/// The ways to take one set of nodes from each part with no node twice, if that is quick to tell.
fn disjoint_choices(parts: &[Vec<Match>]) -> Option<u128> {
    let all = parts.iter().fold(1u128, |product, part| product.saturating_mul(part.len() as u128));
    if let [first, second] = parts {
        let mut holders: FxHashMap<u32, Vec<usize>> = FxHashMap::default();
        for (place, nodes) in second.iter().enumerate() {
            nodes.0.iter().for_each(|node| holders.entry(*node).or_default().push(place));
        }
        let overlaps = |nodes: &Match| {
            nodes.0.iter().filter_map(|node| holders.get(node)).flatten().collect::<FxHashSet<_>>().len()
                as u128
        };
        return Some(all - first.iter().map(overlaps).sum::<u128>());
    }
    let mut owners = FxHashMap::default();
    let are_apart = parts.iter().enumerate().all(|(place, part)| {
        part.iter().flat_map(|nodes| &nodes.0).all(|node| *owners.entry(*node).or_insert(place) == place)
    });
    are_apart.then_some(all)
}
