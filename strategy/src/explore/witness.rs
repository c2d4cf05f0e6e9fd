//! Paths of states, and taking them again from the start graph so that its nodes keep their names.

use std::ops::Range;
use std::sync::Arc;

use portwright_graphs::{Canonizer, Graph};
use portwright_rules::{Diagnostic, Span};

use super::worker::{Branch, Stop};
use super::{Exploration, State};
use crate::derivation::{Entry, StateId, Step};
use crate::{Goal, Limits, Machine, Settings};

/// States from the start on, each a successor of the one before.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Path(pub(super) Vec<State>);

impl Path {
    /// The states.
    pub fn states(&self) -> &[State] {
        &self.0
    }

    /// The number of steps.
    pub fn steps(&self) -> usize {
        self.0.len() - 1
    }

    /// If it is a lasso, the number of steps before its loop.
    pub fn loop_start(&self) -> Option<usize> {
        let (last, earlier) = self.0.split_last()?;
        earlier.iter().position(|state| state == last)
    }

    /// The number of steps before it parts from another.
    fn shared_steps(&self, other: &Self) -> usize {
        self.0.iter().zip(&other.0).take_while(|(a, b)| a == b).count() - 1
    }
}

/// Some paths as one derivation tree.
#[derive(Clone, Debug, Default)]
pub struct Retraced {
    /// The tree. Each path ends in a success, and a lasso also in a merge.
    pub entries: Vec<Entry>,
    /// For each step of each path, its entries.
    spans: Vec<Vec<Range<usize>>>,
}

impl Retraced {
    /// For each step of the path at this place, the changes that it is made of.
    pub fn steps(&self, path: usize) -> impl Iterator<Item = impl Iterator<Item = &Step>> {
        self.spans[path].iter().map(|span| {
            let entries = self.entries[span.clone()].iter();
            entries.filter_map(|entry| if let Entry::Step(step) = entry { Some(&**step) } else { None })
        })
    }
}

impl Exploration {
    /// Takes paths of this exploration again from [the start graph](Exploration::start).
    pub fn retrace(&self, paths: &[Path]) -> Result<Retraced, Diagnostic> {
        // In this order a path parts from the one before it, as the entries of a tree must.
        let mut order: Vec<_> = (0..paths.len()).collect();
        order.sort_by_key(|place| &paths[*place]);
        let forks: Vec<_> =
            order.windows(2).map(|pair| paths[pair[0]].shared_steps(&paths[pair[1]])).collect();

        let mut tree = Retraced { entries: Vec::new(), spans: vec![Vec::new(); paths.len()] };
        // Along the path in hand: the entries of each step, the state after it, and the graphs at forks.
        let (mut spans, mut states, mut graphs) =
            (Vec::new(), vec![StateId(0)], vec![(0, self.start().detached())]);
        let mut newest = StateId(0);
        for (place, shared) in order.into_iter().zip([0].into_iter().chain(forks.iter().copied())) {
            let path = &paths[place];
            spans.truncate(shared);
            states.truncate(shared + 1);
            graphs.retain(|(depth, _)| *depth <= shared);
            let mut graph = graphs[graphs.len() - 1].1.detached();
            for depth in shared + 1..=path.steps() {
                let (first, mut parent, steps);
                (first, parent) = (tree.entries.len(), states[depth - 1]);
                (graph, steps) = self.step_to(graph, path.0[depth])?;
                for step in steps {
                    newest.0 += 1;
                    tree.entries.push(Entry::Step(Box::new(Step { state: newest, parent, ..step })));
                    parent = newest;
                }
                spans.push(first..tree.entries.len());
                states.push(parent);
                if forks.contains(&depth) {
                    graphs.push((depth, graph.detached()));
                }
            }
            let state = states[path.steps()];
            let earlier = path.loop_start().map(|depth| states[depth]).filter(|earlier| *earlier != state);
            tree.entries.extend(earlier.map(|earlier| Entry::Merge { state, earlier }));
            tree.entries.push(Entry::Success(state));
            tree.spans[place].clone_from(&spans);
        }
        Ok(tree)
    }

    /// Makes a step from `graph` that leads to `target`.
    fn step_to(&self, graph: Graph, target: State) -> Result<(Graph, Vec<Step>), Diagnostic> {
        let (plan, bounds) = (&self.plan, self.plan.request.bounds);
        // The interrupt is left out: a witness that was found in time stands.
        let limits =
            Limits { max_nodes: bounds.max_nodes, max_memory: bounds.max_memory, ..Limits::default() };
        let settings = Settings { goal: Goal::All, record: true, limits, ..Settings::default() };
        let mut machine = Machine::new(Arc::clone(&plan.program), plan.request.step, graph, settings);
        let (mut branch, mut canonizer) = (Branch::default(), Canonizer::default());
        // Matches come in another order here, so a condition may take longer than it did.
        let mut work = bounds.max_work.max(super::Bounds::DEFAULT_WORK).saturating_mul(4);
        loop {
            match branch.next_success(&mut machine, &mut work, plan) {
                Ok(true) if canonizer.form(machine.graph()) == self.space.forms.get(target) => {
                    return Ok((machine.into_graph(), branch.0));
                }
                Ok(true) => {}
                Err(Stop::Error(error)) => return Err(error.diagnostic()),
                Ok(false) | Err(Stop::Cutoff(_)) => {
                    let message =
                        "a witness was found, but its steps could not be recorded within the limits";
                    return Err(Diagnostic::error(Span::NONE, message));
                }
            }
        }
    }
}
