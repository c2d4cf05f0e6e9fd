//! Recursion that cannot come back to the same atom, because some argument keeps shrinking or growing.

use std::cmp::Ordering;

use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use super::Components;
use super::loops::Call;
use crate::casp::rules::{Literal, Relation, Rules};
use crate::term::{Number, Term};

/// How many choices of arguments are tried for one group of predicates, and how large a group may be.
const MAX_TRIES: usize = 2000;
const MAX_GROUP: usize = 100;

/// The tests of a body that may be relied on at one of its calls.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Guards {
    /// Those that have run by then.
    Earlier,
    /// All, since an instance that fails any is no dependency.
    All,
}

#[derive(Clone, Copy)]
enum Order {
    Subterm,
    Falling,
    Rising,
}

/// Drops the calls at which a measure falls that no call of their group raises.
pub fn without_descents<'a>(program: &Rules, calls: Vec<Call<'a>>, guards: Guards) -> Vec<Call<'a>> {
    let arcs = calls.iter().map(|call| (call.caller.predicate, call.callee.predicate));
    let components = Components::new(program.predicates.len(), arcs);
    let mut groups = IndexMap::<usize, Vec<Call>>::new();
    for call in calls {
        groups.entry(components.of_node[call.caller.predicate]).or_default().push(call);
    }
    let mut kept = Vec::new();
    for (component, calls) in groups {
        let members = &components.members[component];
        let falls = [Order::Subterm, Order::Falling, Order::Rising].into_iter().find_map(|order| {
            let chosen = FxHashMap::default();
            let mut search = Search { program, calls: &calls, guards, order, chosen, tries: MAX_TRIES };
            if members.len() <= MAX_GROUP { search.choose(members) } else { None }
        });
        let stays = |index: &usize| falls.as_ref().is_none_or(|falls| !falls[*index]);
        kept.extend((0..calls.len()).filter(stays).map(|index| calls[index]));
    }
    kept
}

/// The search for an argument of each predicate that serves as the measure.
struct Search<'a> {
    program: &'a Rules,
    calls: &'a [Call<'a>],
    guards: Guards,
    order: Order,
    chosen: FxHashMap<usize, usize>,
    tries: usize,
}

impl Search<'_> {
    /// Whether the measure falls at each call, if it rises at none and falls at some.
    fn choose(&mut self, open: &[usize]) -> Option<Vec<bool>> {
        self.tries = self.tries.checked_sub(1)?;
        let falls: Vec<bool> = self.calls.iter().map(|call| self.falls(call)).collect::<Option<_>>()?;
        let Some((&predicate, rest)) = open.split_first() else {
            return falls.contains(&true).then_some(falls);
        };
        let found = (0..self.program.predicates[predicate].arity).find_map(|position| {
            self.chosen.insert(predicate, position);
            self.choose(rest)
        });
        self.chosen.remove(&predicate);
        found
    }

    /// `None` if it may rise. A call that lacks a chosen argument counts as level.
    fn falls(&self, call: &Call) -> Option<bool> {
        let positions = self.chosen.get(&call.caller.predicate).zip(self.chosen.get(&call.callee.predicate));
        let Some((&from, &to)) = positions else { return Some(false) };
        let (before, after) = (&call.caller.term.args()[from], &call.callee.term.args()[to]);
        if before == after {
            return Some(false);
        }
        let body = &self.program.rules[call.rule].body;
        let guards = if self.guards == Guards::All { &body[..] } else { &body[..call.position] };
        match self.order {
            Order::Subterm => before.subterms().any(|part| part == after).then_some(true),
            Order::Falling => is_below(after, before, guards),
            Order::Rising => is_below(before, after, guards),
        }
    }
}

/// Whether `low` is strictly below `high`, if the guards show that it is not above.
fn is_below(low: &Term, high: &Term, guards: &[Literal]) -> Option<bool> {
    let at_most = |a: &Term, b: &Term| match (a, b) {
        (Term::Number(a), Term::Number(b)) => a.compare(b).filter(|order| order.is_le()).map(Ordering::is_lt),
        _ => (a == b).then_some(false),
    };
    let through = inequalities(guards)
        .filter_map(|(below, above, strict)| Some(at_most(low, below)? | at_most(above, high)? | strict));
    through.chain(at_most(low, high)).max()
}

/// What the tests say of the form `a < b` or `a =< b`: `a`, `b`, and whether it is strict.
pub fn inequalities(guards: &[Literal]) -> impl Iterator<Item = (&Term, &Term, bool)> {
    guards.iter().filter_map(|guard| {
        let Literal::Test(true, test) = guard else { return None };
        let (Relation::Arithmetic(operator) | Relation::Compare(operator)) = test.relation else {
            return None;
        };
        let (left, right) = (&test.left, &test.right);
        match operator {
            "<" | "=<" => Some((left, right, operator == "<")),
            ">" | ">=" => Some((right, left, operator == ">")),
            "=" => step(left, right).or_else(|| step(right, left)).map(|(low, high)| (low, high, true)),
            _ => None,
        }
    })
}

/// The lower and the higher of `result` and `a`, if `expression` is `a` plus or minus a positive number.
pub fn step<'a>(result: &'a Term, expression: &'a Term) -> Option<(&'a Term, &'a Term)> {
    let positive = |term: &Term| matches!(term, Term::Number(it) if it.compare(&Number::Int(0)) == Some(Ordering::Greater));
    match expression.parts()? {
        ("+", [start, by]) if positive(by) => Some((start, result)),
        ("+", [by, start]) if positive(by) => Some((start, result)),
        ("-", [start, by]) if positive(by) => Some((result, start)),
        _ => None,
    }
}
