//! Which arguments take only finitely many ground values, and the relaxed rules that list them.
//!
//! A relaxed rule keeps what it can of a body, and ignores the rest. So whatever is true in some stable model is
//! among its *candidates*.

use std::collections::BTreeMap;

use super::Components;
use super::descent::{inequalities, step};
use crate::casp::rules::{Atom, Literal, Relation, Rule, Rules, Test, Variables, is_known, variables_of};
use crate::term::Term;

/// Where the values of a variable come from, from the safest on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Source {
    /// From outside the rule's recursion.
    Outside,
    /// From a recursive call. They may be passed on, but not built upon.
    Recursion,
    /// They are built from those.
    Growth,
}

/// The finite arguments of all predicates.
#[derive(Debug)]
pub struct Finite {
    positions: Vec<Vec<bool>>,
    exact: Vec<bool>,
    /// The components of the positive calls.
    recursion: Components,
}

impl Finite {
    pub(super) fn new(program: &Rules, calls: &Components) -> Self {
        let positions = program.predicates.values().map(|predicate| vec![true; predicate.arity]).collect();
        let exact = vec![false; program.predicates.len()];
        let mut finite = Self { positions, exact, recursion: Components::of_calls(program, |sign| sign) };
        for component in 0..finite.recursion.members.len() {
            let members = finite.recursion.members[component].clone();
            while members.iter().fold(false, |changed, &member| finite.narrow(program, member) | changed) {}
        }
        for members in &calls.members {
            members.iter().for_each(|&member| finite.exact[member] = finite.is_ground(member));
            let exact = members.iter().all(|&member| {
                finite.exact[member]
                    && program.rules_of(member).all(|(head, rule)| finite.loses_nothing(head, rule, calls))
            });
            members.iter().for_each(|&member| finite.exact[member] = exact);
        }
        finite
    }

    /// Whether all of a predicate's arguments are finite.
    pub fn is_ground(&self, predicate: usize) -> bool {
        self.positions[predicate].iter().all(|finite| *finite)
    }

    /// Whether its candidates are just the atoms that are true.
    pub fn is_exact(&self, predicate: usize) -> bool {
        self.exact[predicate]
    }

    /// Whether its relaxed rules call themselves.
    pub fn is_recursive(&self, predicate: usize) -> bool {
        self.recursion.is_cyclic(predicate)
    }

    /// The finite arguments of an atom.
    pub fn part<'a>(&'a self, atom: &'a Atom) -> impl Iterator<Item = &'a Term> {
        let args = atom.term.args().iter().zip(&self.positions[atom.predicate]);
        args.filter_map(|(arg, finite)| finite.then_some(arg))
    }

    /// The variables of those.
    pub fn bound_by(&self, atom: &Atom) -> Variables {
        self.part(atom).flat_map(Term::variables).collect()
    }

    /// The literals that a relaxed rule keeps, in an order in which each test is ground or gives a ground value.
    pub fn relaxed<'a>(&self, rule: &'a Rule) -> Vec<&'a Literal> {
        let mut pending: Vec<&Literal> = rule.body.iter().collect();
        let (mut kept, mut known) = (Vec::new(), Variables::new());
        loop {
            let ready = pending.iter().position(|literal| match literal {
                Literal::Test(sign, test) => {
                    literal.variables().is_subset(&known) || *sign && defined_by(test, &known).is_some()
                }
                Literal::Atom(false, atom) => self.exact[atom.predicate] && is_known(&atom.term, &known),
                _ => false,
            });
            let listed = || {
                pending.iter().position(|literal| match literal {
                    Literal::Atom(true, atom) => {
                        self.exact[atom.predicate] || self.part(atom).next().is_some()
                    }
                    _ => false,
                })
            };
            let Some(next) = ready.or_else(listed) else { return kept };
            let literal = pending.remove(next);
            known.extend(if let Literal::Atom(_, atom) = literal {
                self.bound_by(atom)
            } else {
                literal.variables()
            });
            kept.push(literal);
        }
    }

    fn loses_nothing(&self, head: &Atom, rule: &Rule, calls: &Components) -> bool {
        let mut atoms = rule.body.iter().flat_map(Literal::atoms);
        atoms.all(|(sign, atom)| {
            self.exact[atom.predicate] && (sign || !calls.together(head.predicate, atom.predicate))
        }) && self.relaxed(rule).len() == rule.body.len()
    }

    /// Strikes out the arguments that some rule does not keep finite, and tells whether there were any.
    fn narrow(&mut self, program: &Rules, predicate: usize) -> bool {
        let mut changed = false;
        for (head, rule) in program.rules_of(predicate) {
            let sources = self.sources(head, rule);
            for (arg, finite) in head.term.args().iter().zip(&mut self.positions[predicate]) {
                let worst = if matches!(arg, Term::Var(_)) { Source::Recursion } else { Source::Outside };
                if *finite
                    && !arg.variables().all(|it| sources.get(&it).is_some_and(|source| *source <= worst))
                {
                    (*finite, changed) = (false, true);
                }
            }
        }
        changed
    }

    fn sources(&self, head: &Atom, rule: &Rule) -> BTreeMap<u64, Source> {
        let mut sources = BTreeMap::<u64, Source>::new();
        loop {
            let before = sources.clone();
            let up_to = |worst| {
                before.iter().filter(|(_, it)| **it <= worst).map(|(it, _)| *it).collect::<Variables>()
            };
            let (outside, passed, all) =
                (up_to(Source::Outside), up_to(Source::Recursion), up_to(Source::Growth));
            let mut give = |variables: Variables, source: Source| {
                for variable in variables {
                    sources.entry(variable).and_modify(|it| *it = source.min(*it)).or_insert(source);
                }
            };
            for literal in &rule.body {
                match literal {
                    Literal::Atom(true, atom) => {
                        let recursive = self.recursion.together(head.predicate, atom.predicate);
                        give(
                            self.bound_by(atom),
                            if recursive { Source::Recursion } else { Source::Outside },
                        );
                    }
                    Literal::Test(true, test) => {
                        give(defined_by(test, &outside).unwrap_or_default(), Source::Outside);
                        give(defined_by(test, &all).unwrap_or_default(), Source::Growth);
                        give(counted(test, rule, &outside, &passed).unwrap_or_default(), Source::Recursion);
                    }
                    _ => {}
                }
            }
            if sources == before {
                return sources;
            }
        }
    }
}

/// The variable that a test makes one step from a recursive value, towards a bound that another test sets.
fn counted(test: &Test, rule: &Rule, outside: &Variables, passed: &Variables) -> Option<Variables> {
    let (Relation::Arithmetic("="), Term::Var(_)) = (test.relation, &test.left) else { return None };
    let (low, high) = step(&test.left, &test.right).filter(|_| is_known(&test.right, passed))?;
    let bounded = inequalities(&rule.body).any(|(below, above, _)| {
        let (counter, bound) = if high == &test.left { (below, above) } else { (above, below) };
        (counter == low || counter == high) && is_known(bound, outside)
    });
    bounded.then(|| variables_of(&test.left))
}

/// The variables beyond `known` of an equation, if it allows each at most one value.
pub fn defined_by(test: &Test, known: &Variables) -> Option<Variables> {
    let sides = [&test.left, &test.right];
    let unknown: Vec<u64> =
        sides.iter().flat_map(|side| side.variables()).filter(|it| !known.contains(it)).collect();
    let defined = match (test.relation, &unknown[..]) {
        (_, []) => false,
        (Relation::Unify, _) => sides.iter().any(|side| is_known(side, known)),
        (Relation::Arithmetic("="), &[variable]) => sides.iter().any(|side| is_summand(variable, side)),
        _ => false,
    };
    defined.then(|| unknown.into_iter().collect())
}

fn is_summand(variable: u64, sum: &Term) -> bool {
    let mut pending = vec![sum];
    while let Some(term) = pending.pop() {
        match term.parts() {
            Some(("+" | "-", args @ ([_] | [_, _]))) => pending.extend(args),
            _ if *term == Term::Var(variable) => return true,
            _ => {}
        }
    }
    false
}
