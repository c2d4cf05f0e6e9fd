//! What an exploration asks of the machine: to start again on another graph, and to take every
//! outcome of a focus that draws nodes.

use std::sync::Arc;

use portwright_graphs::NodeId;
use portwright_rules::{Chance, Matcher};

use super::clock::Clock;
use super::idle::Idleness;
use super::stack::Alternative;
use super::{Control, Core, Ending, Goal, Limit, Machine, Next, RunError};
use crate::derivation::StateId;
use crate::focus::{SetTest, SetUpdate, Target};
use crate::{OpId, Program};

impl Machine {
    /// Starts a new run on the graph that has this canonical form, in the storage of the last run.
    /// A search for all results then gives isomorphic ones too.
    pub(crate) fn restart(&mut self, form: &[u8], strategy: OpId, goal: Goal, record: bool) {
        let core = &mut self.core;
        core.graph.load_form(form).expect("the form was made from a graph of this program");
        if record {
            // The order of matches depends on what a matcher has ever watched, and entries would show it.
            let rules = Arc::clone(self.program.rules());
            core.matcher = Matcher::new(rules, &mut core.graph, core.settings.interrupt.clone());
        } else {
            core.matcher.reset(&mut core.graph);
        }
        (core.settings.goal, core.settings.record, core.repeats_results) = (goal, record, true);
        (core.state, core.newest_state, core.rewrites) = (StateId(0), StateId(0), 0);
        (core.control, core.parallel, core.last_failure) = (Control::Eval(strategy), None, None);
        (core.matcher_bytes, core.clock) = (0, Clock::default());
        core.idleness = Idleness::default();
        core.stacks.restart(goal);
        core.memo.clear();
        core.entries.clear();
    }

    pub(crate) fn is_recording(&self) -> bool {
        self.core.settings.record
    }
}

impl Core {
    pub(super) fn test_every_way(&mut self, op: OpId, test: &SetTest, program: &Program) -> Next {
        let mut answer = None;
        Chance::every_way(|chance| {
            let holds = test.holds(&self.graph, chance, &self.settings.interrupt);
            let holds = holds.map_err(|fault| self.ending(&fault, None))?;
            if *answer.get_or_insert(holds) == holds {
                return Ok(());
            }
            let cause = "this test cannot be explored, since its answer depends on which node is drawn";
            let span = program.operator(op).span;
            Err(Box::new(Ending::Error(RunError { cause: cause.to_owned(), rule: None, span })))
        })?;
        Ok(if answer == Some(true) { Control::Succeed } else { self.fail(op) })
    }

    /// Lists the outcomes at once, since undoing does not restore the order that a draw depends on.
    pub(super) fn update_every_way(&mut self, op: OpId, update: &SetUpdate) -> Next {
        let (mut moves, mut bytes, most) = (Vec::new(), self.memory_bytes(), self.settings.limits.max_memory);
        Chance::every_way(|chance| {
            let mut moved = Vec::new();
            let planned = update.plan(&self.graph, chance, &self.settings.interrupt, &mut moved);
            planned.map_err(|fault| self.ending(&fault, None))?;
            bytes += size_of_val(&moved) + size_of_val(&*moved);
            moves.push(moved);
            if bytes > most { Err(Box::<Ending>::from(Limit::Memory(most))) } else { Ok(()) }
        })?;
        Ok(self.next_update(op, update.target, moves))
    }

    pub(super) fn next_update(&mut self, op: OpId, target: Target, mut moves: Vec<Vec<NodeId>>) -> Control {
        self.moved = moves.pop().unwrap_or_default();
        if !moves.is_empty() {
            self.push_choice(Alternative::Updates { op, target, moves });
        }
        self.move_nodes(op, target)
    }
}
