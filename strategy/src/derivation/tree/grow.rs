//! Adding runs, and steps chosen by hand, to a tree.

use petgraph::graph::NodeIndex;
use portwright_graphs::{Delta, Graph, Serial};
use portwright_rules::{Chance, MatchImage, RuleId};

use super::seek::step_work;
use super::{Link, Outcome, State, StepKind, Tree, id, index};
use crate::Program;
use crate::derivation::enact::Enactor;
use crate::derivation::fit::apply_if_fitting;
use crate::derivation::{Action, Caused, Entry, Mismatch, StateId, Step};

/// The run whose entries are being added. It numbers its own states from 0.
#[derive(Clone, Debug)]
pub(super) struct Graft {
    /// The tree's state for each of the run's.
    states: Vec<NodeIndex>,
    /// The run's newest state and its ancestors.
    branch: Vec<StateId>,
    /// The serials below this may belong to nodes that the run did not make.
    first_serial: Serial,
}

impl Graft {
    pub fn new(root: NodeIndex, first_serial: Serial) -> Self {
        Self { states: vec![root], branch: vec![StateId(0)], first_serial }
    }

    fn newest(&self) -> StateId {
        StateId(self.states.len() as u64 - 1)
    }

    /// The depth in the run of a state on its branch, and the tree's state for it.
    fn find(&self, state: StateId) -> Result<(usize, NodeIndex), Mismatch> {
        let depth = self.branch.binary_search(&state).map_err(|_| Mismatch::off_branch(state))?;
        Ok((depth, self.states[state.0 as usize]))
    }
}

impl Tree {
    /// Ends the run being added and begins one at `state`, and gives the graph to run it on.
    ///
    /// The nodes made in that graph get names that no state has.
    pub fn fork(&mut self, state: StateId) -> Graph {
        self.graft = Graft::new(index(state), self.next_serial);
        self.graph(state).graph().detached()
    }

    /// Adds the next entry of the run, and gives the tree's number for its state.
    ///
    /// The changes must fit, but the rule is not applied again. After an error the tree is unchanged.
    pub fn push(&mut self, entry: Entry<Caused>) -> Result<StateId, Mismatch> {
        let state = entry.state();
        let outcome = match entry {
            Entry::Step(step) => return self.push_step(*step),
            Entry::Failure { op, .. } => Outcome::Failure(op),
            Entry::Success(_) => Outcome::Success,
            Entry::Merge { earlier, .. } => {
                Mismatch::unless_met(earlier, self.graft.newest())?;
                Outcome::Merge(id(self.graft.states[earlier.0 as usize]))
            }
        };
        let (_, state) = self.graft.find(state)?;
        let outcomes = self.outcomes.entry(state).or_insert_with(|| Vec::with_capacity(1));
        outcomes.push((self.states.node_count(), outcome));
        Ok(id(state))
    }

    /// Applies a rule at a match chosen by hand, and gives the new state.
    ///
    /// A run that is being added may go on, but its next new node is refused if this step made one.
    pub fn rewrite(
        &mut self,
        state: StateId,
        program: &Program,
        rule: RuleId,
        at: MatchImage,
        chance: &mut Chance,
    ) -> Result<StateId, Mismatch> {
        self.seek(index(state));
        let (delta, draws) =
            Enactor::new().rewrite(&mut self.graph, program.rule(rule), &at, self.next_serial, chance)?;
        let made = self.attach(Action::Rewrite { rule, at, draws }, &delta, None, false, None);
        if !delta.added_nodes.is_empty() {
            self.graft.first_serial = Serial(u64::MAX);
        }
        Ok(id(made))
    }

    fn push_step(&mut self, step: Step<Caused>) -> Result<StateId, Mismatch> {
        Mismatch::unless_next(step.state, self.graft.newest())?;
        let (depth, parent) = self.graft.find(step.parent)?;
        if let Some(node) =
            step.delta.added_nodes.first().filter(|node| node.serial < self.graft.first_serial)
        {
            let name = self.start().names().get(node.serial);
            return Err(Mismatch(format!("the step adds `{name}`, which is not a new name")));
        }
        self.seek(parent);
        apply_if_fitting(&mut self.graph, &step.delta)?;
        let made = self.attach(step.action, &step.delta, step.op, step.tentative, step.time);
        self.graft.states.push(made);
        self.graft.branch.truncate(depth + 1);
        self.graft.branch.push(step.state);
        Ok(id(made))
    }

    /// Adds a child to the cursor's state, for changes that have just been made to the graph.
    fn attach(
        &mut self,
        action: Action,
        delta: &Delta,
        cause: Caused,
        tentative: bool,
        time: Option<f64>,
    ) -> NodeIndex {
        let place = self.store.push(delta);
        let kind = match action {
            Action::Rewrite { rule, at, draws } => {
                self.store.push(&(at, draws));
                self.rewrites += 1;
                StepKind::Rewrite(rule)
            }
            Action::SetPos => StepKind::SetPos,
            Action::SetBan => StepKind::SetBan,
        };
        let (parent, work) = (self.states[self.cursor], step_work(delta));
        let made =
            self.states.add_node(State { work: parent.work + work, depth: parent.depth + 1, ..parent });
        self.states.add_edge(self.cursor, made, Link { kind, cause, tentative, time, place });
        self.cursor = made;
        self.next_serial = self.next_serial.max(self.graph.graph().next_serial());
        self.copy_if_due(work);
        made
    }
}
