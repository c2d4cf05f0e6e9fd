//! Strategies as functions from a graph to the set of its successes. Recursion is the least fixed point.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use portwright_graphs::Graph;
use portwright_strategy::syntax::{
    DeclarationKind, Focus, Model, SetRelation, Strategy, StrategyKind as Kind,
};

use super::{Nodes, Plain, declarations, focus, matches, rewrite, rules};
use crate::Form;

const MOST_NODES: usize = 45;
const MOST_EDGES: usize = 70;

type State = (Form, Rc<Plain>);

/// What a strategy makes of a graph.
#[derive(Clone, Default)]
pub struct Outcome {
    pub successes: BTreeMap<Form, Rc<Plain>>,
    /// Some branch never ends.
    pub endless: bool,
    /// Such a branch is outside any test that has succeeded, so the strategy cannot be said to fail.
    open: bool,
    /// Some test neither succeeds nor ends, so that nothing is known of what follows it.
    pub undecided: bool,
}

impl Outcome {
    fn just(state: &State) -> Self {
        Self { successes: BTreeMap::from([state.clone()]), ..Self::default() }
    }

    fn nothing(endless: bool) -> Self {
        Self { endless, open: endless, ..Self::default() }
    }

    fn add(&mut self, other: Self) {
        self.successes.extend(other.successes);
        self.endless |= other.endless;
        self.open |= other.open;
        self.undecided |= other.undecided;
    }

    /// Takes the successes out, and says whether there were any, if that can be known.
    fn verdict(&mut self) -> Option<bool> {
        let succeeded = !std::mem::take(&mut self.successes).is_empty();
        self.open &= !succeeded;
        self.undecided |= self.open;
        (!self.open).then_some(succeeded)
    }
}

/// Its methods give `None` if the work is too much, or if chance or the engine's order decides.
pub struct Interpreter<'m> {
    model: &'m Model,
    start: &'m Graph,
    fuel: usize,
    /// The calls in progress: what is known of each, and whether it has called itself.
    calls: BTreeMap<(&'m str, Form), (Outcome, bool)>,
}

impl<'m> Interpreter<'m> {
    pub fn run(model: &'m Model, strategy: &'m str, start: &'m Graph) -> Option<Outcome> {
        let mut interpreter = Self { model, start, fuel: 500, calls: BTreeMap::new() };
        let state = interpreter.state(Plain::of(start))?;
        interpreter.call(strategy, &state)
    }

    fn state(&mut self, graph: Plain) -> Option<State> {
        self.fuel = self.fuel.checked_sub(1 + graph.nodes.len() / 4)?;
        let small = graph.nodes.len() <= MOST_NODES && graph.edges.len() <= MOST_EDGES;
        small.then(|| (graph.form(self.start), Rc::new(graph)))
    }

    fn eval(&mut self, strategy: &'m Strategy, state: &State) -> Option<Outcome> {
        self.fuel = self.fuel.checked_sub(1)?;
        let (model, graph) = (self.model, &*state.1);
        let select = |set: &Focus| focus::select(model, set, graph);
        let test = |holds| if holds { Outcome::just(state) } else { Outcome::default() };
        Some(match &strategy.value {
            Kind::Id => test(true),
            Kind::Fail => test(false),
            Kind::Named(name) if rules(model).all(|rule| rule.name.value != *name) => {
                self.call(name, state)?
            }
            Kind::Named(_) | Kind::Parallel(..) | Kind::WeakParallel(..) => {
                let mut outcome = Outcome::default();
                for (graph, _) in self.apply(strategy, graph, &Nodes::new())? {
                    outcome.successes.extend([self.state(graph)?]);
                }
                outcome
            }
            Kind::All(inner) => self.eval(inner, state)?,
            Kind::One(inner) | Kind::First(inner) => {
                self.eval(inner, state).filter(|outcome| outcome.successes.len() <= 1)?
            }
            Kind::Match(inner) => self.branch(inner, state, |_, holds| Some(test(holds)))?,
            Kind::Not(inner) => self.branch(inner, state, |_, holds| Some(test(!holds)))?,
            Kind::IsEmpty(set) => test(select(set)?.is_empty()),
            Kind::Compare(SetRelation::Equal, a, b) => test(select(a)? == select(b)?),
            Kind::Compare(SetRelation::NotEqual, a, b) => test(select(a)? != select(b)?),
            Kind::Compare(SetRelation::Subset, a, b) => test(select(a)?.is_subset(&select(b)?)),
            Kind::SetPos(set) => {
                Outcome::just(&self.state(Plain { position: select(set)?, ..graph.clone() })?)
            }
            Kind::SetBan(set) => Outcome::just(&self.state(Plain { banned: select(set)?, ..graph.clone() })?),
            Kind::Sequence(steps) => {
                steps.iter().try_fold(test(true), |so_far, step| self.then(so_far, step))?
            }
            Kind::For { count, body } => {
                (0..*count).try_fold(test(true), |so_far, _| self.then(so_far, body))?
            }
            Kind::Choice(branches) => {
                let mut outcome = Outcome::default();
                for branch in branches {
                    outcome.add(self.eval(branch, state)?);
                }
                outcome
            }
            Kind::Try(inner) => self.or_else(inner, state, |_| Some(test(true)))?,
            Kind::OrElse(branches) => self.first_to_succeed(branches, state)?,
            Kind::If { condition, then, otherwise } => {
                self.branch(condition, state, |this, holds| match (holds, otherwise) {
                    (true, _) => this.eval(then, state),
                    (false, Some(otherwise)) => this.eval(otherwise, state),
                    (false, None) => Some(test(true)),
                })?
            }
            Kind::While { max, .. } | Kind::Repeat { max, .. } => {
                self.rounds(strategy, *max, state, &mut Vec::new(), &mut BTreeSet::new())?
            }
            Kind::Pick(branches) => {
                self.eval(&branches.iter().find(|(_, chance)| chance.value == 1.0)?.0, state)?
            }
        })
    }

    fn then(&mut self, mut so_far: Outcome, step: &'m Strategy) -> Option<Outcome> {
        for state in std::mem::take(&mut so_far.successes) {
            so_far.add(self.eval(step, &state)?);
        }
        Some(so_far)
    }

    fn branch(
        &mut self,
        condition: &'m Strategy,
        state: &State,
        go_on: impl FnOnce(&mut Self, bool) -> Option<Outcome>,
    ) -> Option<Outcome> {
        let mut outcome = self.eval(condition, state)?;
        if let Some(holds) = outcome.verdict() {
            outcome.add(go_on(self, holds)?);
        }
        Some(outcome)
    }

    fn or_else(
        &mut self,
        preferred: &'m Strategy,
        state: &State,
        otherwise: impl FnOnce(&mut Self) -> Option<Outcome>,
    ) -> Option<Outcome> {
        let mut outcome = self.eval(preferred, state)?;
        if outcome.successes.is_empty() && outcome.verdict() == Some(false) {
            outcome.add(otherwise(self)?);
        }
        Some(outcome)
    }

    fn first_to_succeed(&mut self, branches: &'m [Strategy], state: &State) -> Option<Outcome> {
        match branches {
            [last] => self.eval(last, state),
            _ => self.or_else(&branches[0], state, |this| this.first_to_succeed(&branches[1..], state)),
        }
    }

    /// Walks the states of a loop. `path` holds those that led here.
    fn rounds(
        &mut self,
        the_loop: &'m Strategy,
        left: Option<u64>,
        state: &State,
        path: &mut Vec<Form>,
        seen: &mut BTreeSet<(Option<u64>, Form)>,
    ) -> Option<Outcome> {
        if left == Some(0) {
            return Some(Outcome::just(state));
        }
        if !seen.insert((left, state.0.clone())) {
            return Some(Outcome::nothing(left.is_none() && path.contains(&state.0)));
        }
        let mut done = false;
        let mut finish = || {
            done = true;
            Some(Outcome::just(state))
        };
        let mut outcome = match &the_loop.value {
            Kind::Repeat { body, .. } => self.or_else(body, state, |_| finish())?,
            Kind::While { condition, body, .. } => {
                self.branch(
                    condition,
                    state,
                    |this, holds| if holds { this.eval(body, state) } else { finish() },
                )?
            }
            _ => unreachable!(),
        };
        if !done {
            path.push(state.0.clone());
            for next in std::mem::take(&mut outcome.successes) {
                outcome.add(self.rounds(the_loop, left.map(|left| left - 1), &next, path, seen)?);
            }
            path.pop();
        }
        Some(outcome)
    }

    fn call(&mut self, wanted: &'m str, state: &State) -> Option<Outcome> {
        let key = (wanted, state.0.clone());
        if let Some((known, recursed)) = self.calls.get_mut(&key) {
            *recursed = true;
            return Some(known.clone());
        }
        let body = declarations(self.model).find_map(|kind| match kind {
            DeclarationKind::Strategy(name, body) if name.value == wanted => Some(body),
            _ => None,
        })?;
        let mut known = Outcome::nothing(true);
        loop {
            self.calls.insert(key.clone(), (known.clone(), false));
            let outcome = self.eval(body, state)?;
            let (_, recursed) = self.calls.remove(&key)?;
            if !recursed || outcome.successes.len() == known.successes.len() {
                return Some(outcome);
            }
            known.successes = outcome.successes;
        }
    }

    /// The results of rules joined by `||` and `|||`, each with the nodes that are banned for the time being.
    fn apply(&mut self, rules_of: &Strategy, graph: &Plain, busy: &Nodes) -> Option<Vec<(Plain, Nodes)>> {
        let mut found = Vec::new();
        match &rules_of.value {
            Kind::Id => found.push((graph.clone(), busy.clone())),
            Kind::Fail => {}
            Kind::Named(name) => {
                let rule = rules(self.model).find(|rule| rule.name.value == *name)?;
                for binding in matches(rule, &Plain { banned: &graph.banned | busy, ..graph.clone() }) {
                    self.fuel = self.fuel.checked_sub(1)?;
                    let (next, right) = rewrite(self.model, rule, &binding, graph);
                    found.push((next, busy | &right));
                }
            }
            Kind::Parallel(a, b) | Kind::WeakParallel(a, b) => {
                let firsts = self.apply(a, graph, busy)?;
                for (next, busy) in &firsts {
                    found.extend(self.apply(b, next, busy)?);
                }
                if found.is_empty() && matches!(rules_of.value, Kind::WeakParallel(..)) {
                    found = if firsts.is_empty() { self.apply(b, graph, busy)? } else { firsts };
                }
            }
            other => panic!("{other:?} cannot be applied in parallel"),
        }
        Some(found)
    }
}
