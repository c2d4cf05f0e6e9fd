//! One call of a native function: the goals that it leaves, and how it fails or throws.

use std::sync::Arc;

use portwright_graphs::{NodeId, TypeId, Value};
use portwright_rules::FaultKind;
use portwright_rules::native::Call;

use super::State;
use crate::graph::{Builder, FIRST_GOAL_ARG, Kind, NEXT, Nodes, Planted, Stored, Terms, Trees, Vocabulary};
use crate::term::{Term, error};

/// How a native predicate ends, if it does not succeed.
#[derive(Debug)]
pub(crate) enum Stop {
    Fail,
    /// It throws `error/2` with this first argument.
    Error(Term),
    /// The run is over.
    Fault(FaultKind),
}

pub(crate) type Outcome<T = ()> = Result<T, Stop>;

impl From<Term> for Stop {
    fn from(formal: Term) -> Self {
        Self::Error(formal)
    }
}

impl From<FaultKind> for Stop {
    fn from(fault: FaultKind) -> Self {
        Self::Fault(fault)
    }
}

/// Succeeds if `holds`.
#[inline]
pub(super) fn succeed_if(holds: bool) -> Outcome {
    if holds { Ok(()) } else { Err(Stop::Fail) }
}

pub(crate) struct Step<'a, 'c> {
    pub call: &'a mut Call<'c>,
    pub vocabulary: &'a Vocabulary,
    pub state: &'a mut State,
    /// The goal that will be in hand after the step. New goals go in front of it.
    pub next: NodeId,
    /// The predicate that an error names.
    pub(super) culprit: Option<(&'static str, usize)>,
}

impl<'a, 'c> Step<'a, 'c> {
    #[inline]
    pub(super) fn new(
        call: &'a mut Call<'c>,
        vocabulary: &'a Vocabulary,
        state: &'a mut State,
        goal: NodeId,
    ) -> Result<Self, FaultKind> {
        let terms = Terms { graph: call.graph, vocabulary };
        let is_whole = terms.kind(goal) == Kind::Goal && terms.goal_args(goal).all(|arg| arg != goal);
        match terms
            .follow(goal, NEXT)
            .filter(|next| is_whole && *next != goal && terms.kind(*next) == Kind::Goal)
        {
            Some(next) => Ok(Self { call, vocabulary, state, next, culprit: None }),
            None => Err(FaultKind::Misuse(
                "a native function needs a goal with an edge at `next` and at each argument".to_owned(),
            )),
        }
    }

    /// Deletes the goal, and gives its arguments.
    #[inline]
    pub(super) fn take(&mut self, goal: NodeId) -> Nodes {
        let args = self.terms().goal_args(goal).collect();
        self.call.graph.remove_node(goal);
        args
    }

    /// The same, for a goal that must have this many.
    pub(super) fn take_exactly<const N: usize>(&mut self, goal: NodeId) -> Outcome<[NodeId; N]> {
        let wrong =
            |_| FaultKind::Misuse(format!("this native function takes a goal with {N} arguments")).into();
        self.take(goal)[..].try_into().map_err(wrong)
    }

    #[inline]
    pub(super) fn finish(mut self, outcome: Outcome) -> Result<(), FaultKind> {
        match outcome {
            Ok(()) => {}
            Err(Stop::Fail) => _ = self.push(self.vocabulary.types.fail, &[]),
            Err(Stop::Error(formal)) => self.throw_error(formal),
            Err(Stop::Fault(fault)) => return Err(fault),
        }
        self.call.graph.set_position(self.next, true);
        Ok(())
    }

    #[cold]
    fn throw_error(&mut self, formal: Term) {
        let context = match self.culprit.filter(|(name, _)| !name.starts_with('$')) {
            Some((name, arity)) => {
                Term::new("context", [Term::indicator(name, arity), self.state.context.fresh()])
            }
            None => self.state.context.fresh(),
        };
        let ball = self.plant(&Term::new("error", [formal, context]));
        self.throw(ball);
    }

    pub(super) fn throw(&mut self, ball: NodeId) {
        self.state.ball = Some(Stored::of(self.terms(), &[ball]).stored);
        self.push(self.vocabulary.types.unwind, &[]);
    }

    #[inline]
    pub fn terms(&self) -> Terms<'_> {
        Terms { graph: self.call.graph, vocabulary: self.vocabulary }
    }

    #[inline]
    pub fn build(&mut self) -> Builder<'_> {
        Builder { graph: self.call.graph, vocabulary: self.vocabulary }
    }

    /// Adds a tree whose variables are all new.
    pub fn plant(&mut self, term: &Term) -> NodeId {
        self.build().plant(term, &mut Planted::default())
    }

    /// A term as a tree, for an error to show.
    pub fn tree(&self, node: NodeId) -> Term {
        let mut trees = Trees::new(self.terms());
        let tree = trees.of(node);
        let unfolded = trees.cycles.into_iter().find(|(variable, _)| tree == Term::Var(*variable));
        unfolded.map_or(tree, |(_, once)| once)
    }

    /// The error for an argument that is unbound, or else not of the type `expected`.
    pub fn expected(&self, expected: &str, node: NodeId) -> Stop {
        error::expected(expected, &self.tree(node)).into()
    }

    pub fn integer(&self, node: NodeId) -> Outcome<i64> {
        match self.terms().int(node) {
            Some(value) => Ok(value),
            None if self.terms().kind(node) == Kind::Int => Err(error::resource("memory").into()),
            None => Err(self.expected("integer", node)),
        }
    }

    /// The items of a proper list.
    pub fn list(&self, list: NodeId) -> Outcome<Nodes> {
        let mut items = Nodes::new();
        match self.terms().kind(self.terms().walk_list(list, |item| items.push(item))) {
            Kind::Nil => Ok(items),
            end if end.is_var() => Err(error::instantiation().into()),
            _ => Err(self.expected("list", list)),
        }
    }

    /// Refuses to add more nodes in one step than the run's memory allows.
    pub fn make_room(&self, nodes: usize) -> Outcome {
        if nodes <= self.call.room { Ok(()) } else { Err(error::resource("memory").into()) }
    }

    /// Puts a goal in front of the others.
    #[inline]
    pub fn push(&mut self, goal_type: TypeId, args: &[NodeId]) -> NodeId {
        let next = self.next;
        let mut builder = self.build();
        let goal = builder.node(goal_type, FIRST_GOAL_ARG, args);
        builder.link(goal, NEXT, next);
        self.next = goal;
        goal
    }

    #[inline]
    pub fn unify(&mut self, a: NodeId, b: NodeId) {
        if a != b {
            self.push(self.vocabulary.types.unify, &[a, b]);
        }
    }

    /// Succeeds if an argument unifies with an integer.
    pub fn give_int(&mut self, arg: NodeId, value: i64) -> Outcome {
        let value = self.build().int(value);
        self.give(arg, value)
    }

    /// Succeeds if an argument unifies with a result.
    #[inline]
    pub fn give(&mut self, arg: NodeId, result: NodeId) -> Outcome {
        self.unify(arg, result);
        Ok(())
    }

    /// Puts a term in front as a body, whose cuts go back to `choice`.
    pub fn push_body(&mut self, body: NodeId, choice: usize) {
        let (goal, key) = (self.push(self.vocabulary.types.body, &[body]), self.vocabulary.keys.to);
        self.build().set(goal, key, Value::Int(choice as i64));
    }

    /// Hands over to a predicate of the library.
    pub fn defer_to(&mut self, name: &str, args: &[NodeId]) -> Outcome {
        let term = self.build().compound(&Arc::new(name.to_owned()), args);
        let choice = self.call.choice();
        self.push_body(term, choice);
        Ok(())
    }
}
