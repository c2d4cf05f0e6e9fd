//! Native predicates with many solutions. Each is a `Cursor` goal, whose two rules take a solution or skip it.

use std::iter::Peekable;
use std::sync::Arc;

use portwright_graphs::NodeId;

use super::clauses::ClauseCursor;
use super::{Outcome, Step, Stop};
use crate::graph::{Planted, Stored};
use crate::term::Term;

/// Solutions, of which one is in hand.
pub(super) enum Solutions {
    Clauses(ClauseCursor),
    Answers(Arc<[Stored]>, usize),
    Trees(Vec<Term>, Peekable<Box<dyn Iterator<Item = Vec<Term>> + Send>>),
}

/// The solutions of each `Cursor`, with its choice point, in rising order of those.
#[derive(Default)]
pub(super) struct Cursors(Vec<(usize, Solutions)>);

impl Cursors {
    /// Forgets those whose choice points are gone, given how many are left.
    pub fn prune(&mut self, choice: usize) {
        while self.0.pop_if(|(own, _)| *own >= choice).is_some() {}
    }

    pub fn of_clauses(&mut self) -> impl Iterator<Item = &mut ClauseCursor> {
        self.0
            .iter_mut()
            .filter_map(|(_, held)| if let Solutions::Clauses(cursor) = held { Some(cursor) } else { None })
    }
}

impl Solutions {
    fn has_more(&mut self) -> bool {
        match self {
            Self::Clauses(cursor) => cursor.has_more(),
            Self::Answers(answers, place) => *place + 1 < answers.len(),
            Self::Trees(_, rest) => rest.peek().is_some(),
        }
    }

    fn advance(&mut self, step: &mut Step<'_, '_>) {
        match self {
            Self::Clauses(cursor) => cursor.advance(&step.state.database),
            Self::Answers(_, place) => *place += 1,
            Self::Trees(current, rest) => *current = rest.next().unwrap_or_default(),
        }
    }

    /// Leaves the goals that unify the solution in hand with the arguments.
    fn deliver(&self, step: &mut Step<'_, '_>, args: &[NodeId]) {
        match self {
            Self::Clauses(cursor) => cursor.deliver(step, args),
            Self::Answers(answers, place) => {
                let roots = answers[*place].build(&mut step.build());
                args.iter().zip(roots).rev().for_each(|(arg, root)| step.unify(*arg, root));
            }
            Self::Trees(trees, _) => {
                let mut planted = Planted::default();
                for (arg, tree) in args.iter().zip(trees).rev() {
                    let root = step.build().plant(tree, &mut planted);
                    step.unify(*arg, root);
                }
            }
        }
    }

    /// Succeeds once for each solution that unifies with the arguments.
    pub fn offer(mut self, step: &mut Step<'_, '_>, args: &[NodeId]) -> Outcome {
        if self.has_more() {
            let (choice, list) = (step.call.choice(), step.build().list(args));
            step.state.cursors.prune(choice);
            step.state.cursors.0.push((choice, self));
            step.push(step.vocabulary.types.cursor, &[list]);
        } else {
            self.deliver(step, args);
        }
        Ok(())
    }
}

fn solutions(step: &mut Step<'_, '_>) -> Outcome<(usize, Solutions)> {
    let choice = step.call.choice();
    step.state.cursors.prune(choice + 1);
    step.state.cursors.0.pop_if(|(own, _)| *own == choice).ok_or(Stop::Fail)
}

pub(super) fn take(step: &mut Step<'_, '_>, goal: NodeId) -> Outcome {
    let [list] = step.take_exactly(goal)?;
    let (held, args) = (solutions(step)?, step.terms().items(list));
    held.1.deliver(step, &args);
    step.state.cursors.0.push(held);
    Ok(())
}

/// The last solution is taken at once, so that it leaves no choice point.
pub(super) fn skip(step: &mut Step<'_, '_>, goal: NodeId) -> Outcome {
    let Ok((choice, mut solutions)) = solutions(step) else {
        step.take(goal);
        return Err(Stop::Fail);
    };
    solutions.advance(step);
    if solutions.has_more() {
        step.state.cursors.0.push((choice, solutions));
        step.next = goal;
    } else {
        let [list] = step.take_exactly(goal)?;
        solutions.deliver(step, &step.terms().items(list));
    }
    Ok(())
}
