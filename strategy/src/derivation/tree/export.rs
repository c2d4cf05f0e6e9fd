//! A tree as entries again.

use super::{Outcome, Tree, index};
use crate::derivation::{Caused, Entry, StateId, Step};

/// What is left to list, by the tree's own numbers.
enum Pending<'a> {
    Step(StateId),
    Outcome(StateId, &'a Outcome),
}

impl Tree {
    /// Every entry, depth first, with the states numbered in that order as a run numbers them.
    ///
    /// For a tree that one run made, these are the run's own entries.
    pub fn entries(&self) -> impl Iterator<Item = Entry<Caused>> {
        let mut numbers = vec![StateId(0); self.state_count()];
        let mut newest = 0;
        let mut pending = self.below(StateId(0));
        std::iter::from_fn(move || {
            let next = pending.pop()?;
            if let Pending::Step(state) = next {
                newest += 1;
                numbers[state.0 as usize] = StateId(newest);
                pending.extend(self.below(state));
            }
            let number = |state: StateId| numbers[state.0 as usize];
            Some(match next {
                Pending::Step(state) => {
                    let step = self.step(state)?;
                    Entry::Step(Box::new(Step { state: number(state), parent: number(step.parent), ..step }))
                }
                Pending::Outcome(state, Outcome::Success) => Entry::Success(number(state)),
                Pending::Outcome(state, Outcome::Failure(op)) => {
                    Entry::Failure { state: number(state), op: op.clone() }
                }
                Pending::Outcome(state, Outcome::Merge(earlier)) => {
                    Entry::Merge { state: number(state), earlier: number(*earlier) }
                }
            })
        })
    }

    /// The outcomes and children of a state, newest first.
    fn below(&self, state: StateId) -> Vec<Pending<'_>> {
        let outcomes = self.outcomes.get(&index(state)).into_iter().flatten();
        let outcomes = outcomes.map(|(states, outcome)| (*states, Pending::Outcome(state, outcome)));
        let children = self.children(state).into_iter().map(|child| (child.0 as usize, Pending::Step(child)));
        let mut all: Vec<_> = outcomes.chain(children).collect();
        // The sort is stable, so an outcome stays before the child that was added next.
        all.sort_by_key(|(states_before, _)| *states_before);
        all.into_iter().rev().map(|(_, pending)| pending).collect()
    }
}
