//! Listing the successors of one state at a time.

use std::sync::Arc;

use portwright_graphs::Canonizer;
use portwright_rules::RuleId;

use super::forms::{FormSet, Hashed};
use super::space::Labels;
use super::{Cutoff, Plan, Question, State, Test};
use crate::derivation::{Action, Entry, StateId, Step};
use crate::{Ending, Goal, Limit, Limits, Machine, RunError, Settings, Status};

/// Why the search cannot go past a state.
#[derive(Clone, Debug)]
pub(super) enum Stop {
    Cutoff(Cutoff),
    Error(RunError),
}

/// Where a step leads: to a state, or to one of the chunk's fresh forms.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Target {
    Known(State),
    Fresh(u32),
}

/// What was found in a run of consecutive states.
#[derive(Debug, Default)]
pub(super) struct Chunk {
    pub first: State,
    /// The forms that were not yet states.
    pub fresh: FormSet,
    pub labels: Labels,
    /// Each target with the place of its label. A state's fresh targets are in order of form.
    pub successors: Vec<(Target, u32)>,
    /// Where the successors of each state end.
    pub ends: Vec<usize>,
    /// Each state that is a witness, with the place of its question.
    pub witnesses: Vec<(State, usize)>,
    /// What went wrong in the state after the last of `ends`.
    pub stop: Option<Stop>,
}

impl Chunk {
    pub fn memory_bytes(&self) -> usize {
        self.fresh.memory_bytes() + size_of_val(&*self.successors)
    }
}

/// The steps that lead to the state that a recording machine is in.
#[derive(Debug, Default)]
pub(super) struct Branch(pub Vec<Step>);

impl Branch {
    fn follow(&mut self, machine: &mut Machine) {
        for entry in machine.drain_entries() {
            if let Entry::Step(step) = entry {
                self.return_to(step.parent);
                self.0.push(*step);
            }
        }
        self.return_to(machine.state());
    }

    fn return_to(&mut self, state: StateId) {
        self.0.truncate(self.0.partition_point(|step| step.state <= state));
    }

    /// The rules applied, each once, in order of first use.
    fn rules(&self) -> Vec<RuleId> {
        let mut rules = Vec::new();
        for step in &self.0 {
            match step.action {
                Action::Rewrite { rule, .. } if !rules.contains(&rule) => rules.push(rule),
                _ => {}
            }
        }
        rules
    }

    /// Runs to the next success within the `work` that is left, and says whether there was one.
    pub fn next_success(&mut self, machine: &mut Machine, work: &mut u64, plan: &Plan) -> Result<bool, Stop> {
        const BYTES_PER_STEP: usize = 1024;
        let bounds = plan.request.bounds;
        loop {
            *work = work.checked_sub(1).ok_or(Stop::Cutoff(Cutoff::Work(bounds.max_work)))?;
            let status = machine.advance(1);
            if machine.is_recording() {
                self.follow(machine);
                if self.0.len() * BYTES_PER_STEP > bounds.memory_for_steps() {
                    return Err(Stop::Cutoff(plan.out_of_memory()));
                }
            }
            return match status {
                Status::Running => continue,
                Status::Result => Ok(true),
                Status::Ended(Ending::Complete) => Ok(false),
                Status::Ended(Ending::Limit(Limit::Memory(_))) => Err(Stop::Cutoff(plan.out_of_memory())),
                Status::Ended(Ending::Limit(limit)) => Err(Stop::Cutoff(Cutoff::Run(limit))),
                Status::Ended(Ending::Error(error)) => Err(Stop::Error(error)),
            };
        }
    }
}

/// One thread's means of expanding states.
#[derive(Debug)]
pub(super) struct Worker<'p> {
    plan: &'p Plan,
    /// The most bytes for expanding one state.
    pub allowance: usize,
    machine: Machine,
    canonizer: Canonizer,
    branch: Branch,
}

impl<'p> Worker<'p> {
    pub fn new(plan: &'p Plan, allowance: usize) -> Self {
        let request = &plan.request;
        let limits =
            Limits { max_nodes: request.bounds.max_nodes, max_memory: allowance, ..Limits::default() };
        let settings = Settings { limits, interrupt: request.interrupt.clone(), ..Settings::default() };
        let machine = Machine::new(Arc::clone(&plan.program), request.step, plan.empty_graph(), settings);
        Self { plan, allowance, machine, canonizer: Canonizer::default(), branch: Branch::default() }
    }

    /// Adds to a chunk what the tests say of a state, and then its successors.
    pub fn expand(
        &mut self,
        state: State,
        known: &FormSet,
        tests: &[Test],
        chunk: &mut Chunk,
    ) -> Result<(), Stop> {
        let (plan, request) = (self.plan, &self.plan.request);
        for test in tests {
            self.machine.restart(known.get(state), test.op, Goal::First, false);
            let holds =
                self.branch.next_success(&mut self.machine, &mut { request.bounds.max_work }, plan)?;
            if holds == request.questions[test.question].witnessed() {
                chunk.witnesses.push((state, test.question));
            }
        }

        let (first, bytes_before, mut work) =
            (chunk.successors.len(), chunk.memory_bytes(), request.bounds.max_work);
        self.machine.restart(known.get(state), request.step, Goal::All, request.keep_graph);
        self.branch.0.clear();
        while self.branch.next_success(&mut self.machine, &mut work, plan)? {
            self.note_success(known, chunk)?;
            if chunk.memory_bytes() - bytes_before > self.allowance {
                return Err(Stop::Cutoff(plan.out_of_memory()));
            }
        }
        // A step that goes round is no deadlock, and no proof of termination either.
        if let Some(op) = self.machine.circle()
            && (chunk.successors.len() == first || plan.asks(Question::Cycle))
        {
            return Err(Stop::Cutoff(Cutoff::Circle(plan.program.operator(op).span)));
        }
        chunk.successors[first..].sort_unstable_by(|(a, _), (b, _)| match (a, b) {
            (Target::Fresh(a), Target::Fresh(b)) if a != b => chunk.fresh.get(*a).cmp(chunk.fresh.get(*b)),
            _ => a.cmp(b),
        });
        chunk.ends.push(chunk.successors.len());
        Ok(())
    }

    fn note_success(&mut self, known: &FormSet, chunk: &mut Chunk) -> Result<(), Stop> {
        let request = &self.plan.request;
        let form = self.canonizer.form_until(self.machine.graph(), &mut || request.interrupt.is_raised());
        let form = Hashed::new(form.ok_or_else(|| Stop::Cutoff(self.plan.interrupted()))?);
        let target = match known.find(form) {
            Some(state) => Target::Known(state),
            None => Target::Fresh(chunk.fresh.find(form).unwrap_or_else(|| chunk.fresh.push(form))),
        };
        let label = if request.keep_graph { chunk.labels.insert_full(self.branch.rules()).0 } else { 0 };
        chunk.successors.push((target, label as u32));
        Ok(())
    }
}
