//! The states found, and the transitions between them.

use indexmap::IndexSet;
use portwright_rules::RuleId;
use rustc_hash::FxBuildHasher;

use super::Path;
use super::forms::FormSet;

/// The number of a state. The start is 0, and a state that is further from it has a higher number.
pub type State = u32;

/// Lists of rules, each held once.
pub(super) type Labels = IndexSet<Vec<RuleId>, FxBuildHasher>;

/// The size of a state space.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Counts {
    /// The states found.
    pub states: usize,
    /// The states whose successors are all known, which are those with the lowest numbers.
    pub expanded: usize,
    /// The distinct pairs of a state and a successor.
    pub transitions: u64,
    /// The expanded states that have no successor.
    pub terminal: usize,
}

/// A way from one state to another. Two states may be joined by several, with different rules.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Transition<'s> {
    /// Where it starts.
    pub source: State,
    /// Where it leads.
    pub target: State,
    /// The rules that it applies, each once, in order of first use.
    pub rules: &'s [RuleId],
}

/// A state space, or as much of it as was found.
#[derive(Debug, Default)]
pub struct StateSpace {
    pub(super) forms: FormSet,
    /// For each state, the one that it was first reached from.
    pub(super) parents: Vec<State>,
    pub(super) expanded: usize,
    pub(super) pairs: u64,
    pub(super) terminal: Vec<State>,
    /// If transitions are kept: their targets, and where those of each source end.
    pub(super) targets: Vec<State>,
    pub(super) target_ends: Vec<usize>,
    /// If their rules are kept too: the place of each one's in `labels`.
    pub(super) label_places: Vec<u32>,
    pub(super) labels: Labels,
}

impl StateSpace {
    /// Its size.
    pub fn counts(&self) -> Counts {
        let (states, terminal) = (self.forms.len(), self.terminal.len());
        Counts { states, expanded: self.expanded, transitions: self.pairs, terminal }
    }

    /// Whether nothing is left to find.
    pub fn is_complete(&self) -> bool {
        self.expanded > 0 && self.expanded == self.forms.len()
    }

    /// Whether a state is known to have no successor.
    pub fn is_terminal(&self, state: State) -> bool {
        self.terminal.binary_search(&state).is_ok()
    }

    /// The transitions in order of source and target; none unless the graph [was kept](super::Request).
    pub fn transitions(&self) -> impl Iterator<Item = Transition<'_>> {
        self.pairs().zip(&self.label_places).map(|((source, target), label)| Transition {
            source,
            target,
            rules: &self.labels[*label as usize],
        })
    }

    /// A shortest path from the start to a state.
    pub fn path_to(&self, state: State) -> Path {
        let mut states: Vec<_> = self.ancestors(state).collect();
        states.reverse();
        Path(states)
    }

    /// The number of steps from the start.
    pub(super) fn depth(&self, state: State) -> usize {
        self.ancestors(state).count() - 1
    }

    fn ancestors(&self, state: State) -> impl Iterator<Item = State> {
        std::iter::successors(Some(state), |state| (*state > 0).then(|| self.parents[*state as usize]))
    }

    /// The source and target of each transition that was kept.
    pub(super) fn pairs(&self) -> impl Iterator<Item = (State, State)> {
        let sources = 0..self.target_ends.len() as State;
        sources.flat_map(|source| self.successors(source).iter().map(move |target| (source, *target)))
    }

    pub(super) fn successors(&self, state: State) -> &[State] {
        let Some(&end) = self.target_ends.get(state as usize) else { return &[] };
        &self.targets[state.checked_sub(1).map_or(0, |before| self.target_ends[before as usize])..end]
    }

    pub(super) fn memory_bytes(&self) -> usize {
        const BYTES_PER_LABEL: usize = 96;
        let numbers = [&self.parents, &self.terminal, &self.targets, &self.label_places];
        self.forms.memory_bytes()
            + numbers.iter().map(|list| size_of_val(&list[..])).sum::<usize>()
            + size_of_val(&*self.target_ends)
            + self.labels.len() * BYTES_PER_LABEL
    }
}
