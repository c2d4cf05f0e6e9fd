//! Parallel application, and drawing one of its successes.
//!
//! `A || B` bans A's right side while B runs. The machine keeps those nodes in a list of its own,
//! so Q itself never holds them and there is nothing to take back.
//!
//! B's matches depend on what A did, so `one(A || B)` first *surveys* the successes, unrecorded and
//! uncounted, keeps one by reservoir sampling, and then makes that one's rewrites for real.

use portwright_graphs::{NodeId, Value};
use portwright_rules::{Chance, Fault, MatchImage, RuleId};

use super::stack::{Alternative, Task};
use super::{Control, Core, Next};
use crate::{OpId, Program};

/// The part of a configuration that exists only inside a parallel application or a survey.
#[derive(Clone, Debug, Default)]
pub(super) struct ParallelState {
    pub busy: Vec<NodeId>,
    rehearsed: Vec<Rehearsal>,
}

impl ParallelState {
    pub fn memory_bytes(&self) -> usize {
        size_of::<Self>() + size_of_val(&*self.busy) + size_of_val(&*self.rehearsed)
    }
}

/// A rewrite that a survey made, described so that it can be made again.
#[derive(Clone, Debug)]
struct Rehearsal {
    rule: RuleId,
    /// The matched nodes are older than the survey, so their slots outlast its undoing.
    nodes: Vec<NodeId>,
    at: MatchImage,
    draws: Vec<Value>,
}

#[derive(Debug, Default)]
pub(super) struct Survey {
    open: bool,
    successes: u64,
    /// The rewrites of the success drawn; once the survey is closed, those left to make, last first.
    chosen: Vec<Rehearsal>,
}

impl Survey {
    #[inline]
    pub fn is_open(&self) -> bool {
        self.open
    }
}

impl Core {
    pub(super) fn open_parallel(&mut self) {
        if self.parallel.is_none() {
            self.parallel = Some(Box::default());
            self.stacks.push(Task::EndParallel, false);
        }
    }

    pub(super) fn open_survey(&mut self, op: OpId, body: OpId) -> Control {
        self.push_choice(Alternative::Surveyed(op));
        self.survey = Survey { open: true, ..Survey::default() };
        self.parallel = Some(Box::default());
        self.stacks.push(Task::Tally, true);
        Control::Eval(body)
    }

    /// Applies a rule at the match in hand, for the survey.
    pub(super) fn rehearse(&mut self, id: RuleId, program: &Program) -> Result<(), Fault> {
        let rule = program.rule(id);
        let (at, nodes) = (rule.image(&self.graph, &self.found), rule.matched_nodes(&self.found).collect());
        // No one sees the nodes of a rehearsal, so they need not use up names.
        let next_serial = self.graph.next_serial();
        let (applied, draws) =
            self.chance.recording(|chance| self.rewriter.apply(rule, &self.found, &mut self.graph, chance));
        self.graph.set_next_serial(next_serial);
        self.parallel.get_or_insert_default().rehearsed.push(Rehearsal { rule: id, nodes, at, draws });
        applied
    }

    pub(super) fn tally(&mut self) -> Control {
        self.survey.successes += 1;
        if self.chance.below(self.survey.successes) == 0 {
            self.survey.chosen = self.parallel.take().unwrap_or_default().rehearsed;
        }
        Control::Backtrack
    }

    pub(super) fn close_survey(&mut self, op: OpId) -> Control {
        self.survey.open = false;
        self.survey.chosen.reverse();
        if self.survey.successes == 0 { self.fail(op) } else { Control::Enact(op) }
    }

    /// Makes the next rewrite of the success that was drawn.
    pub(super) fn enact(&mut self, op: OpId, program: &Program) -> Next {
        let Some(Rehearsal { rule: id, nodes, at, draws }) = self.survey.chosen.pop() else {
            return Ok(Control::Succeed);
        };
        let rule = program.rule(id);
        let slot_of = |serial| Some(nodes[at.nodes.iter().position(|held| *held == serial)?]);
        let found =
            rule.locate(&self.graph, &at, slot_of).map_err(|fault| self.ending(&fault, Some(rule)))?;
        self.found = found.expect("the same rewrites from the same state lead to the same match");
        self.rewrite_with(op, id, Some(&mut Chance::playing(draws)), program)?;
        Ok(Control::Enact(op))
    }
}
