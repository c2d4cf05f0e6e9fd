//! The breadth-first search, which takes in what the threads find in one fixed order.

use std::ops::ControlFlow;

use portwright_graphs::Canonizer;

use super::forms::Hashed;
use super::worker::{Chunk, Stop, Target, Worker};
use super::{Answer, Counts, Cutoff, Path, Plan, Question, State, StateSpace, Test, batch, lasso};
use crate::RunError;

/// Whether to go on. Breaking off with no stop means that every question is answered.
type Flow = ControlFlow<Option<Stop>>;

struct Search<'p> {
    plan: &'p Plan,
    space: StateSpace,
    /// For each question, its witness once it has one.
    witnesses: Vec<Vec<Path>>,
    /// The tests whose questions have none.
    tests: Vec<Test>,
    seeks_cycle: bool,
    /// The targets and labels of the state in hand.
    successors: Vec<(State, u32)>,
}

pub(super) fn run(
    plan: &Plan,
    tests: Vec<Test>,
    progress: &mut dyn FnMut(Counts),
) -> Result<(StateSpace, Vec<Answer>, Option<Cutoff>), RunError> {
    let mut search = Search {
        plan,
        space: StateSpace::default(),
        witnesses: vec![Vec::new(); plan.request.questions.len()],
        tests,
        seeks_cycle: plan.asks(Question::Cycle),
        successors: Vec::new(),
    };
    let cutoff = match search.close(progress).break_value().flatten() {
        Some(_) if search.may_stop() => None,
        Some(Stop::Error(error)) => return Err(error),
        Some(Stop::Cutoff(cutoff)) => Some(cutoff),
        None => None,
    };
    search.seek_cycle(true);
    let Search { space, witnesses, .. } = search;
    let answers = plan.request.questions.iter().zip(witnesses).map(|(question, witness)| {
        let verdict = match question {
            _ if !witness.is_empty() => Some(question.witnessed()),
            _ if !space.is_complete() => None,
            Question::Unique => Some(space.terminal.len() == 1),
            _ => Some(!question.witnessed()),
        };
        Answer { verdict, witness }
    });
    let answers = answers.collect();
    Ok((space, answers, cutoff))
}

fn cut_off(cutoff: Cutoff) -> Flow {
    Flow::Break(Some(Stop::Cutoff(cutoff)))
}

impl Search<'_> {
    fn close(&mut self, progress: &mut dyn FnMut(Counts)) -> Flow {
        let (plan, request, mut canonizer) = (self.plan, &self.plan.request, Canonizer::default());
        let Some(start) = canonizer.form_until(&plan.start, &mut || request.interrupt.is_raised()) else {
            return cut_off(plan.interrupted());
        };
        self.space.forms.push(Hashed::new(start));
        self.space.parents.push(0);
        drop(canonizer);

        let (threads, memory) = (request.threads.get(), request.bounds.memory_for_steps());
        let (mut workers, mut length) = (Vec::new(), 0);
        while !self.space.is_complete() {
            let first = self.space.expanded;
            // A thread has only a share of the memory, and may run tests that are settled by now. So a
            // stop counts only once it is met again alone, as a batch of no length asks.
            let is_alone = length == 0;
            if is_alone {
                workers = vec![Worker::new(plan, memory)];
            }
            let states = first..self.space.forms.len().min(first + length.max(1));
            let mut is_stopped = false;
            for chunk in batch::expand(&mut workers, states, &self.space.forms, &self.tests) {
                if chunk.first as usize != self.space.expanded {
                    break;
                }
                self.take_in(&chunk)?;
                if is_alone && chunk.stop.is_some() {
                    self.note_witnesses(chunk.first, &chunk);
                    return Flow::Break(chunk.stop);
                }
                is_stopped = chunk.stop.is_some();
            }
            if is_alone {
                workers = (0..threads).map(|_| Worker::new(plan, memory / threads)).collect();
            }
            let done = self.space.expanded - first;
            length = if is_stopped { 0 } else { (2 * done).min(threads * batch::STATES_PER_THREAD) };
            progress(self.space.counts());
        }
        Flow::Continue(())
    }

    fn take_in(&mut self, chunk: &Chunk) -> Flow {
        let mut start = 0;
        for (state, &end) in (chunk.first..).zip(&chunk.ends) {
            self.note_witnesses(state, chunk);
            self.add_transitions(state, &chunk.successors[start..end], chunk)?;
            self.space.expanded += 1;
            if start == end {
                self.note_terminal(state);
            }
            start = end;
            if self.space.expanded.is_power_of_two() && !self.plan.request.keep_graph {
                self.seek_cycle(false);
            }
            if self.may_stop() {
                return Flow::Break(None);
            }
            if self.is_out_of_memory() && !self.space.is_complete() {
                return cut_off(self.plan.out_of_memory());
            }
        }
        Flow::Continue(())
    }

    /// Numbers the new successors of a state. At the limit on states, it keeps those that fit.
    fn add_transitions(&mut self, source: State, found: &[(Target, u32)], chunk: &Chunk) -> Flow {
        let (space, request, mut flow) = (&mut self.space, &self.plan.request, Flow::Continue(()));
        self.successors.clear();
        for &(target, label) in found {
            let target = match target {
                Target::Known(state) => state,
                Target::Fresh(number) => {
                    let form = Hashed::new(chunk.fresh.get(number));
                    if let Some(state) = space.forms.find(form) {
                        state
                    } else if space.forms.len() < request.bounds.max_states as usize {
                        space.parents.push(source);
                        space.forms.push(form)
                    } else {
                        flow = cut_off(Cutoff::States(request.bounds.max_states));
                        continue;
                    }
                }
            };
            self.successors.push((target, label));
        }
        self.successors
            .sort_unstable_by_key(|(target, label)| (*target, chunk.labels.get_index(*label as usize)));
        self.successors.dedup();
        space.pairs += self.successors.chunk_by(|a, b| a.0 == b.0).count() as u64;
        if request.keep_graph || self.seeks_cycle {
            space.targets.extend(self.successors.iter().map(|(target, _)| *target));
            space.target_ends.push(space.targets.len());
        }
        if request.keep_graph {
            for rules in self.successors.iter().map(|(_, label)| &chunk.labels[*label as usize]) {
                let place = space.labels.get_index_of(rules);
                let place = place.unwrap_or_else(|| space.labels.insert_full(rules.clone()).0);
                space.label_places.push(place as u32);
            }
        }
        flow
    }

    fn note_witnesses(&mut self, state: State, chunk: &Chunk) {
        let from = chunk.witnesses.partition_point(|(witness, _)| *witness < state);
        for &(_, question) in chunk.witnesses[from..].iter().take_while(|(witness, _)| *witness == state) {
            if self.witnesses[question].is_empty() {
                self.witnesses[question].push(self.space.path_to(state));
                self.tests.retain(|test| test.question != question);
            }
        }
    }

    fn note_terminal(&mut self, state: State) {
        self.space.terminal.push(state);
        let question = match self.space.terminal.len() {
            1 => Question::Deadlock,
            2 => Question::Unique,
            _ => return,
        };
        let paths: Vec<_> = self.space.terminal.iter().map(|state| self.space.path_to(*state)).collect();
        self.settle(question, &paths);
    }

    /// Takes the shortest lasso so far, if no shorter one can turn up or if this is the last look.
    fn seek_cycle(&mut self, is_last: bool) {
        let space = &self.space;
        if self.seeks_cycle
            && let Some(lasso) = lasso::shortest(space, &self.plan.request.interrupt)
            && (is_last || space.is_complete() || lasso.steps() <= space.depth(space.expanded as State) + 1)
        {
            self.seeks_cycle = false;
            self.settle(Question::Cycle, &[lasso]);
        }
    }

    fn settle(&mut self, question: Question, paths: &[Path]) {
        for (asked, witness) in self.plan.request.questions.iter().zip(&mut self.witnesses) {
            if *asked == question {
                *witness = paths.to_vec();
            }
        }
    }

    fn may_stop(&self) -> bool {
        !self.plan.request.keep_graph
            && !self.witnesses.is_empty()
            && self.witnesses.iter().all(|witness| !witness.is_empty())
    }

    fn is_out_of_memory(&self) -> bool {
        let bounds = self.plan.request.bounds;
        let for_lasso = if self.seeks_cycle { lasso::memory_bytes(&self.space) } else { 0 };
        self.space.memory_bytes() + for_lasso > bounds.max_memory - bounds.memory_for_steps()
    }
}
