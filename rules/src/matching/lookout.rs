//! Negative patterns that no edge ties to the match.
//!
//! Showing that such a pattern is absent would take a scan at every step. So it is also tracked as a
//! pattern in its own right, a *lookout*, and while that has no match the scan is skipped.

use portwright_graphs::Graph;

use super::search::{Search, Verdict};
use super::{Matcher, Tracker};
use crate::pattern::TestKind;
use crate::{Fault, FaultKind, RuleId};

/// What the lookouts have shown of a rule's first 64 negative patterns, a bit for each.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Sightings {
    absent: u64,
    present: u64,
}

impl Sightings {
    /// Whether the negative pattern has a match, if that is known.
    #[inline]
    pub fn of(self, negative: usize) -> Option<bool> {
        let bit = bit(negative);
        ((self.absent | self.present) & bit != 0).then_some(self.present & bit != 0)
    }
}

fn bit(negative: usize) -> u64 {
    1u64.checked_shl(negative as u32).unwrap_or(0)
}

impl Matcher {
    /// Brings up to date what is known of a rule's detached negative patterns.
    pub(super) fn look_out(&mut self, id: RuleId, graph: &mut Graph) -> Result<(), Fault> {
        let rule = &self.rules[id.index()];
        let first = *self.lookouts.entry(id).or_insert_with(|| {
            self.trackers.extend(rule.lookouts.iter().map(|(_, lookout)| Tracker::new(lookout)));
            self.trackers.len() - rule.lookouts.len()
        });
        let mut sightings = Sightings::default();
        for ((negative, lookout), index) in rule.lookouts.iter().zip(first..) {
            let (tracker, query) = (&mut self.trackers[index], &lookout.plans.whole);
            tracker.activate(index, lookout, query, graph, &mut self.watches);
            let mut search = Search::new(lookout, graph, &mut self.slots, &self.interrupt);
            let seen = search
                .passes_guards()
                .and_then(|open| Ok(open && tracker.pursue(query, &mut search, &mut |_| Verdict::Stop)?));
            // A lookout ignores the match, so what it sees settles only a test that does too.
            let mut guards = rule.plans.guards.iter().map(|test| &rule.pattern.positive.tests[*test].kind);
            match seen {
                Ok(false) => sightings.absent |= bit(*negative),
                Ok(true)
                    if guards.any(|kind| matches!(kind, TestKind::Absent(index) if index == negative)) =>
                {
                    sightings.present |= bit(*negative);
                }
                Err(fault) if *fault.kind() == FaultKind::Interrupted => return Err(fault),
                _ => {}
            }
        }
        self.trackers[id.index()].sightings = sightings;
        Ok(())
    }
}
