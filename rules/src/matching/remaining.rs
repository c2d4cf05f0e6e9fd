//! Listing the matches of a rule one at a time, for backtracking.
//!
//! Undo does not restore the order of anything, so no cursor would survive it. Instead the matches
//! handed out are remembered, and each refill searches again for as many new ones, which keeps the
//! total work in proportion to the matches used.

use indexmap::IndexMap;
use portwright_graphs::{Graph, NodeId};
use rustc_hash::FxBuildHasher;

use super::Matcher;
use super::search::Verdict;
use crate::{Chance, Fault, Match, RuleId};

/// How far the matches of one rule, in one state of the graph, have been listed.
#[derive(Clone, Debug, Default)]
pub struct Remaining(Progress);

#[derive(Clone, Debug, Default)]
enum Progress {
    #[default]
    Unstarted,
    /// Most choice points are never returned to, so the first match is held without a table.
    One(Match),
    Many(Box<Batch>),
}

#[derive(Clone, Debug, Default)]
struct Batch {
    /// The matches found so far, each with the last refill that met it.
    seen: IndexMap<Match, u32, FxBuildHasher>,
    refills: u32,
    handed_out: usize,
    complete: bool,
}

impl Remaining {
    /// Whether it is known that no match is left.
    pub fn is_spent(&self) -> bool {
        matches!(&self.0, Progress::Many(batch) if batch.complete && batch.handed_out == batch.seen.len())
    }

    /// The memory held outside the value itself.
    pub fn heap_bytes(&self) -> usize {
        match &self.0 {
            Progress::Many(batch) => batch.seen.len() * 2 * size_of::<Match>(),
            _ => 0,
        }
    }
}

impl Matcher {
    /// Puts the next match that has no `busy` node into `found`, and says whether there was one.
    /// The graph must be in the same state for each call with one `remaining`.
    pub fn next(
        &mut self,
        rule: RuleId,
        graph: &mut Graph,
        busy: &[NodeId],
        chance: &mut Chance,
        remaining: &mut Remaining,
        found: &mut Match,
    ) -> Result<bool, Fault> {
        let mut batch = match std::mem::take(&mut remaining.0) {
            Progress::Unstarted if self.rules[rule.index()].pattern.gambles.is_empty() => {
                let any = self.first(rule, graph, busy, chance, found)?;
                if any {
                    remaining.0 = Progress::One(found.clone());
                }
                return Ok(any);
            }
            Progress::Unstarted => Box::default(),
            Progress::One(first) => {
                Box::new(Batch { seen: IndexMap::from_iter([(first, 0)]), handed_out: 1, ..Batch::default() })
            }
            Progress::Many(batch) => batch,
        };
        let any = loop {
            if batch.handed_out == batch.seen.len() && !batch.complete {
                self.refill(rule, graph, busy, &mut batch)?;
            }
            let Some((next, _)) = batch.seen.get_index(batch.handed_out) else { break false };
            batch.handed_out += 1;
            if self.wins_gambles(rule, graph, next, chance)? {
                found.clone_from(next);
                break true;
            }
        };
        remaining.0 = Progress::Many(batch);
        Ok(any)
    }

    /// Shows each match to `visit`, until it returns false.
    pub fn for_each(
        &mut self,
        rule: RuleId,
        graph: &mut Graph,
        chance: &mut Chance,
        mut visit: impl FnMut(&Graph, &mut Chance, &Match) -> bool,
    ) -> Result<(), Fault> {
        let (mut remaining, mut found) = (Remaining::default(), Match::default());
        while self.next(rule, graph, &[], chance, &mut remaining, &mut found)? && visit(graph, chance, &found)
        {
        }
        Ok(())
    }

    fn refill(
        &mut self,
        rule: RuleId,
        graph: &mut Graph,
        busy: &[NodeId],
        batch: &mut Batch,
    ) -> Result<(), Fault> {
        const SMALLEST_BATCH: usize = 8;
        let len = self.rules[rule.index()].pattern.positive.slots.end;
        let enough = 2 * batch.seen.len() + SMALLEST_BATCH;
        batch.refills += 1;
        batch.complete = !self.search(rule, graph, busy, &mut |slots| {
            if batch.seen.insert(Match::new(slots, len), batch.refills) == Some(batch.refills) {
                Verdict::Covered
            } else if batch.seen.len() < enough {
                Verdict::Keep
            } else {
                Verdict::Stop
            }
        })?;
        Ok(())
    }

    pub(super) fn wins_gambles(
        &self,
        rule: RuleId,
        graph: &Graph,
        found: &Match,
        chance: &mut Chance,
    ) -> Result<bool, Fault> {
        for gamble in &self.rules[rule.index()].pattern.gambles {
            if !gamble.holds(&|leaf| leaf.value(graph, &found.0), Some(chance))? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
