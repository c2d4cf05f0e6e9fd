//! The derivation on view: its model, its tree, and the selected state and branch.

use std::io::{self, Write};
use std::sync::Arc;

use portwright_formats::Format;
use portwright_formats::trace::{Trace, TraceWriter};
use portwright_graphs::Graph;
use portwright_rules::{Chance, MatchImage, RuleId};
use portwright_strategy::derivation::{Caused, Entry, Mismatch, Outcome, Run, StateId, StepKind, Tree};
use portwright_strategy::{Compiled, Program};

use crate::model::Checked;

/// The most steps and ends of branches that runs may add to one tree.
const MOST_ENTRIES: usize = 1_000_000;
const MOST_MEMORY: usize = 1 << 30;

pub const START: StateId = StateId(0);

/// What made a tree, which a trace records.
#[derive(Debug)]
enum Maker {
    Nothing,
    Run(Run),
    Several,
}

#[derive(Debug)]
pub struct Derivation {
    /// The model that the steps were made with, which may be older than the text.
    pub model: Arc<Checked>,
    pub tree: Tree,
    /// How many more entries runs may add.
    pub room: usize,
    /// The states in which a branch has ended, in the order in which that first happened.
    ends: Vec<StateId>,
    maker: Maker,
    selected: StateId,
    /// The states from the start to a leaf, by way of the selected one.
    branch: Vec<StateId>,
}

impl Derivation {
    pub fn new(model: &Arc<Checked>, start: &Graph) -> Self {
        Self::of_tree(Arc::clone(model), Tree::new(start), Maker::Nothing)
    }

    pub fn of_trace(Trace { document, program, run, tree }: Trace) -> Self {
        let compiled = Compiled { program: Arc::unwrap_or_clone(program), graphs: Default::default() };
        let model = Arc::new(Checked::new(document, compiled));
        Self::of_tree(model, tree, run.map_or(Maker::Several, Maker::Run))
    }

    fn of_tree(model: Arc<Checked>, tree: Tree, maker: Maker) -> Self {
        let states = (0..tree.state_count() as u64).map(StateId);
        let ends = states.filter(|state| tree.outcomes(*state).next().is_some()).collect();
        let mut new =
            Self { model, tree, maker, room: MOST_ENTRIES, ends, selected: START, branch: vec![START] };
        new.extend_branch();
        new
    }

    /// The run that made the whole tree, if one did.
    pub fn sole_run(&self) -> Option<&Run> {
        match &self.maker {
            Maker::Run(run) => Some(run),
            Maker::Nothing | Maker::Several => None,
        }
    }

    pub fn steps(&self) -> usize {
        self.tree.state_count() - 1
    }

    pub fn ends(&self) -> &[StateId] {
        &self.ends
    }

    pub fn selected(&self) -> StateId {
        self.selected
    }

    pub fn branch(&self) -> &[StateId] {
        &self.branch
    }

    /// The place of the selected state on the branch.
    pub fn depth(&self) -> usize {
        self.tree.depth(self.selected)
    }

    pub fn is_on_branch(&self, state: StateId) -> bool {
        self.branch.get(self.tree.depth(state)) == Some(&state)
    }

    /// Selects a state. The branch changes only if it does not pass through it.
    pub fn select(&mut self, state: StateId) {
        self.selected = state;
        let upwards = std::iter::successors(Some(state), |state| self.tree.parent(*state));
        let aside: Vec<_> = upwards.take_while(|state| !self.is_on_branch(*state)).collect();
        if let Some(highest) = aside.last() {
            self.branch.truncate(self.tree.depth(*highest));
            self.branch.extend(aside.iter().rev());
            self.extend_branch();
        }
    }

    /// Follows the newest children, since a search ends with the branch that succeeded.
    fn extend_branch(&mut self) {
        while let Some(child) = self.branch.last().and_then(|tip| self.tree.children(*tip).pop()) {
            self.branch.push(child);
        }
    }

    /// The sibling before or after the nearest state, from the selected one upwards, that has one.
    pub fn neighbour(&self, offset: isize) -> Option<StateId> {
        self.branch[..=self.depth()].windows(2).rev().find_map(|pair| {
            let siblings = self.tree.children(pair[0]);
            siblings.get(siblings.binary_search(&pair[1]).ok()?.checked_add_signed(offset)?).copied()
        })
    }

    /// A copy of a state's graph, for another thread.
    pub fn graph(&mut self, state: StateId) -> Arc<Graph> {
        Arc::new(self.tree.graph(state).graph().detached())
    }

    /// The name of the step that made a state.
    pub fn step_name(&self, state: StateId) -> &str {
        step_name(&self.tree, &self.model.program, state)
    }

    /// How a branch ended in a state. A success outweighs the rest.
    pub fn outcome(&self, state: StateId) -> Option<&Outcome> {
        let outcomes = || self.tree.outcomes(state);
        outcomes().find(|outcome| **outcome == Outcome::Success).or(outcomes().next())
    }

    /// Begins to take the entries of a run, and gives the graph to run it on.
    pub fn fork(&mut self, state: StateId, run: &Run) -> Graph {
        self.maker =
            if matches!(self.maker, Maker::Nothing) { Maker::Run(run.clone()) } else { Maker::Several };
        let graph = self.tree.fork(state);
        if state != START {
            return graph;
        }
        // Undoing steps reorders storage, and with it the choices that a seed makes.
        let mut start = self.tree.start().detached();
        start.set_next_serial(graph.next_serial());
        start
    }

    pub fn push(&mut self, entry: Entry<Caused>) -> Result<StateId, Mismatch> {
        self.room = self.room.saturating_sub(1);
        let is_end = !matches!(entry, Entry::Step(_));
        let state = self.tree.push(entry)?;
        if is_end && self.tree.outcomes(state).nth(1).is_none() {
            self.ends.push(state);
        }
        Ok(state)
    }

    /// Applies a rule to the selected state, and selects the new one.
    pub fn rewrite(&mut self, rule: RuleId, at: MatchImage, seed: u64) -> Result<(), Mismatch> {
        // Each step by hand draws other numbers, and the same clicks draw the same ones.
        let mut chance = Chance::new(seed.wrapping_add(self.steps() as u64));
        let made = self.tree.rewrite(self.selected, &self.model.program, rule, at, &mut chance)?;
        self.maker = Maker::Several;
        self.select(made);
        Ok(())
    }

    /// Refuses another entry in a full tree, in words that complete "the run".
    pub fn check_count(&self) -> Result<(), String> {
        if self.room > 0 { Ok(()) } else { Err(full(&format!("{MOST_ENTRIES} steps and ends of branches"))) }
    }

    /// Does the same for memory, which takes longer to tell.
    pub fn check_memory(&self) -> Result<(), String> {
        if self.tree.memory_bytes() <= MOST_MEMORY {
            Ok(())
        } else {
            Err(full(&format!("{} MiB", MOST_MEMORY >> 20)))
        }
    }

    pub fn write_trace(&self, out: &mut dyn Write, format: Format) -> io::Result<()> {
        let (Checked { document, program, .. }, run) = (&*self.model, self.sole_run().cloned());
        let mut writer = TraceWriter::new(out, format, document, program, self.tree.start(), run)?;
        self.tree.entries().try_for_each(|entry| writer.write_caused(&entry))?;
        writer.finish(None).map(drop)
    }
}

/// The name of the step that made a state of a tree.
pub fn step_name<'p>(tree: &Tree, program: &'p Program, state: StateId) -> &'p str {
    match tree.link(state).map(|link| link.kind) {
        Some(StepKind::Rewrite(rule)) => program.rule(rule).name(),
        Some(StepKind::SetPos) => "setPos",
        Some(StepKind::SetBan) => "setBan",
        None => "start",
    }
}

fn full(limit: &str) -> String {
    format!("reached the tree's limit of {limit}; `portwright run` keeps no tree, and goes further")
}
