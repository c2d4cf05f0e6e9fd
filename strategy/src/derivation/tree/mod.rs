//! A derivation tree in memory.
//!
//! Each edge holds the packed changes of its step. One graph moves through the tree by applying and
//! undoing them, or starts again from one of a few copies, whichever is less work.
//!
//! - `grow` adds runs and steps, `seek` moves the graph, and `export` lists the entries again.

mod export;
mod grow;
mod seek;

use petgraph::Direction::Incoming;
use petgraph::graph::{DiGraph, Edge, Node, NodeIndex};
use portwright_graphs::{Delta, Graph, Serial, Snapshot, Value};
use portwright_rules::{MatchImage, RuleId};
use rustc_hash::FxHashMap;

use self::grow::Graft;
use super::packed::{Place, Store};
use super::{Action, Caused, StateId, Step};

/// States, numbered from 0 in the order added, and the steps between them.
///
/// A method that is given a state which the tree does not have panics.
#[derive(Clone, Debug)]
pub struct Tree {
    states: DiGraph<State, Link>,
    /// How branches ended, each with the count of states then, which places it among its state's children.
    outcomes: FxHashMap<NodeIndex, Vec<(usize, Outcome)>>,
    store: Store,
    copies: Vec<(NodeIndex, Graph)>,
    work_since_copy: u64,
    /// The graph of the state `cursor`.
    graph: Snapshot,
    cursor: NodeIndex,
    /// A serial above that of every node in every state.
    next_serial: Serial,
    rewrites: u64,
    graft: Graft,
}

#[derive(Clone, Copy, Debug, Default)]
struct State {
    /// The work of making it from the start, which rises with each step.
    work: u64,
    depth: u32,
    /// The nearest copy of it or of an ancestor.
    copy: u32,
}

/// What a drawing shows of a step. [`Tree::step`] gives the rest.
#[derive(Clone, Debug)]
pub struct Link {
    /// What was done.
    pub kind: StepKind,
    /// The operator that caused it.
    pub cause: Caused,
    /// Whether it was made inside a condition.
    pub tentative: bool,
    /// When it happened, if it is a timed event.
    pub time: Option<f64>,
    /// Its delta and then, for a rewrite, its match and draws.
    place: Place,
}

/// An [`Action`] without its details.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StepKind {
    /// This rule was applied.
    Rewrite(RuleId),
    /// P changed.
    SetPos,
    /// Q changed.
    SetBan,
}

/// How a branch ended in a state.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// The state is a result.
    Success,
    /// This operator failed there.
    Failure(Caused),
    /// It was left, being isomorphic to this earlier state.
    Merge(StateId),
}

impl Tree {
    /// A tree of one state, ready for the [entries](Tree::push) of a run from there.
    pub fn new(start: &Graph) -> Self {
        let mut states = DiGraph::new();
        let root = states.add_node(State::default());
        Self {
            states,
            outcomes: FxHashMap::default(),
            store: Store::default(),
            copies: vec![(root, start.detached())],
            work_since_copy: 0,
            graph: Snapshot::new(start.detached()),
            cursor: root,
            next_serial: start.next_serial(),
            rewrites: 0,
            graft: Graft::new(root, start.next_serial()),
        }
    }

    /// The number of states, the start included.
    pub fn state_count(&self) -> usize {
        self.states.node_count()
    }

    /// The number of steps that are rewrites.
    pub fn rewrites(&self) -> u64 {
        self.rewrites
    }

    /// The graph of state 0.
    pub fn start(&self) -> &Graph {
        &self.copies[0].1
    }

    /// The graph of a state. A state near the last one asked for costs only the changes between them.
    pub fn graph(&mut self, state: StateId) -> &Snapshot {
        self.seek(index(state));
        &self.graph
    }

    /// The state that a state came from, unless it is the start.
    pub fn parent(&self, state: StateId) -> Option<StateId> {
        self.arrival(index(state)).map(|edge| id(edge.source()))
    }

    /// The states that came from a state, oldest first.
    pub fn children(&self, state: StateId) -> Vec<StateId> {
        let mut children: Vec<_> = self.states.neighbors(index(state)).map(id).collect();
        children.reverse();
        children
    }

    /// The number of steps from the start to a state.
    pub fn depth(&self, state: StateId) -> usize {
        self.states[index(state)].depth as usize
    }

    /// The states from the start to this one, both included.
    pub fn path(&self, state: StateId) -> Vec<StateId> {
        let mut path: Vec<_> = std::iter::successors(Some(state), |state| self.parent(*state)).collect();
        path.reverse();
        path
    }

    /// How branches ended in a state, oldest first. A strategy can reach one state in several ways.
    pub fn outcomes(&self, state: StateId) -> impl Iterator<Item = &Outcome> {
        self.outcomes.get(&index(state)).into_iter().flatten().map(|(_, outcome)| outcome)
    }

    /// The step that made a state, in brief.
    pub fn link(&self, state: StateId) -> Option<&Link> {
        self.arrival(index(state)).map(|edge| &edge.weight)
    }

    /// The step that made a state, with its match and changes.
    pub fn step(&self, state: StateId) -> Option<Step<Caused>> {
        let edge = self.arrival(index(state))?;
        let Link { kind, ref cause, tentative, time, place } = edge.weight;
        let (delta, action) = match kind {
            StepKind::Rewrite(rule) => {
                let (delta, (at, draws)): (Delta, (MatchImage, Vec<Value>)) = self.store.get(place);
                (delta, Action::Rewrite { rule, at, draws })
            }
            StepKind::SetPos => (self.store.get(place), Action::SetPos),
            StepKind::SetBan => (self.store.get(place), Action::SetBan),
        };
        Some(Step { state, parent: id(edge.source()), op: cause.clone(), tentative, time, action, delta })
    }

    /// An estimate of the memory that the tree holds.
    pub fn memory_bytes(&self) -> usize {
        let graphs = self.copies.iter().map(|(_, graph)| graph).chain([self.graph.graph()]);
        self.state_count() * (size_of::<Node<State>>() + size_of::<Edge<Link>>())
            + self.outcomes.len() * size_of::<(Vec<()>, usize, Outcome)>()
            + self.store.memory_bytes()
            + graphs.map(Graph::memory_bytes).sum::<usize>()
    }

    fn arrival(&self, state: NodeIndex) -> Option<&Edge<Link>> {
        let edge = self.states.raw_nodes()[state.index()].next_edge(Incoming);
        self.states.raw_edges().get(edge.index())
    }
}

fn index(state: StateId) -> NodeIndex {
    NodeIndex::new(state.0 as usize)
}

fn id(state: NodeIndex) -> StateId {
    StateId(state.index() as u64)
}
