//! Sharing a budget of work among passes: first counting matches, then closing in on the nearest miss.
//!
//! Where an edge is missing, any node of the right type could be meant, so a plain search would
//! spend everything near its first guess. Instead each round allows more such guesses than the last
//! (iterative broadening: Ginsberg and Harvey, 1992), and starts from several of the rule's nodes.

use super::candidates::{Candidates, assign};
use super::cost::{Assessor, Cost, EMPTY, MISSING, ONLY_FAULTS};
use super::order::{Stage, stages};
use super::search::{Coverage, Findings, Goal, Pass};
use super::{Certainty, MAX_COUNT};
use crate::Fault;

/// The work allowed for settling ties once no nearer miss is possible.
const TIE_WORK: usize = 500_000;

/// The most nodes of a rule that searches start from.
const MAX_ROOTS: usize = 6;
/// How much wider each round is than the last.
const BROADENING: usize = 4;

/// What was found, as filled slots.
pub(super) struct Survey {
    pub count: usize,
    pub counted_all: bool,
    pub examples: Vec<Vec<u32>>,
    /// With no match, the nearest miss; otherwise a place where a run would fault, if one was met.
    pub nearest: Option<Vec<u32>>,
    pub certainty: Certainty,
}

struct Surveyor<'a> {
    assessor: Assessor<'a>,
    candidates: Vec<Candidates>,
    findings: Findings,
    /// What every placement costs, whatever is decided.
    base: Cost,
    /// How many of the rule's nodes the graph has no node for.
    shortage: usize,
    /// No placement costs less than this.
    proved: Cost,
}

impl Survey {
    /// Of the `budget`, a sixth is for ranking candidates, a third for counting, and half for the miss.
    pub fn make(mut assessor: Assessor<'_>, budget: usize) -> Result<Self, Fault> {
        let pattern = &assessor.rule.pattern;
        let tests = &pattern.positive.tests;
        let guards: Vec<_> = (0..tests.len()).filter(|index| tests[*index].needs.is_empty()).collect();
        let candidates = Candidates::list(&mut assessor, budget / 6)?;
        let assigned = assign(&candidates);
        let shortage = assigned.iter().filter(|node| **node == EMPTY).count();
        let base = assessor.price(&guards)? + MISSING * shortage as Cost;

        let mut roots: Vec<_> = (0..pattern.node_count).collect();
        roots.sort_by_key(|slot| candidates[*slot].front_runners());
        let plan = |place: usize| stages(pattern, &candidates, roots.get(place).copied());
        let plans: Vec<_> = (0..roots.len().clamp(1, MAX_ROOTS)).map(plan).collect();

        let mut surveyor =
            Surveyor { assessor, candidates, findings: Findings::default(), base, shortage, proved: base };
        let limit = surveyor.assessor.work + budget / 3;
        let counted_all = matches!(surveyor.pass(&plans[0], Goal::Count, limit)?, Coverage::All);
        if surveyor.findings.count == 0 {
            if counted_all {
                let faulty = surveyor.findings.nearest.as_ref();
                surveyor.proved = base.max(faulty.map_or(ONLY_FAULTS + 1, |nearest| nearest.cost));
            }
            surveyor.pass(&plans[0], Goal::Complete(&assigned), usize::MAX)?;
            surveyor.close_in(&plans, budget / 2)?;
        }
        Ok(surveyor.conclude(counted_all))
    }
}

impl Surveyor<'_> {
    fn pass(&mut self, stages: &[Stage], goal: Goal<'_>, work_limit: usize) -> Result<Coverage, Fault> {
        let pass = Pass::new(&mut self.assessor, &mut self.findings, &self.candidates, stages, goal);
        pass.run(self.base, self.shortage, work_limit)
    }

    fn nearest_cost(&self) -> Cost {
        self.findings.nearest.as_ref().map_or(Cost::MAX, |nearest| nearest.cost)
    }

    fn close_in(&mut self, plans: &[Vec<Stage>], budget: usize) -> Result<(), Fault> {
        let mut limit = self.assessor.work + budget;
        let widths = std::iter::successors(Some(1_usize), |width| width.checked_mul(BROADENING));
        let rounds = widths.flat_map(|width| plans.iter().map(move |plan| (plan, width)));
        // The first pass only follows edges, so it cheaply finds any place of the right shape.
        for (plan, width) in std::iter::once((&plans[0], 0)).chain(rounds) {
            if self.proved >= self.nearest_cost() {
                limit = limit.min(self.assessor.work + TIE_WORK);
            }
            match self.pass(plan, Goal::Improve { width }, limit)? {
                Coverage::All => {
                    self.proved = self.nearest_cost();
                    break;
                }
                Coverage::Below(cut) => self.proved = self.proved.max(cut.min(self.nearest_cost())),
                Coverage::Part => break,
            }
        }
        Ok(())
    }

    fn conclude(self, counted_all: bool) -> Survey {
        let certainty = match self.proved {
            proved if proved >= self.nearest_cost() => Certainty::Nearest,
            0 => Certainty::Unfinished,
            _ => Certainty::NoMatch,
        };
        let Findings { mut count, mut examples, mut nearest } = self.findings;
        // The search for a miss can come upon a match that counting did not reach.
        if let Some(found) = nearest.take_if(|nearest| nearest.cost == 0) {
            count += 1;
            examples.push(found);
        }
        Survey {
            count: count.min(MAX_COUNT),
            counted_all,
            examples: examples.into_iter().map(|example| example.slots).collect(),
            nearest: nearest.map(|nearest| nearest.slots),
            certainty,
        }
    }
}
