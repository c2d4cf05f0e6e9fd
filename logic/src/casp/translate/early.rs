//! Constraints, checked as soon as a literal of theirs is supposed.
//!
//! These clauses only look at what is already known. They end a hopeless branch early, and the full checks still follow.

use super::{Check, Translator, term, truth};
use crate::casp::analysis::{Kind, defined_by};
use crate::casp::rules::{Literal, Variables, variables_of};
use crate::term::Term;

/// The clauses of a constraint grow as the square of its length, so a longer one waits for its full check.
const MAX_LITERALS: usize = 12;

impl Translator<'_> {
    pub(super) fn early_checks(&mut self, check: &Check) {
        self.begin(check.rule);
        for (index, literal) in check.body.iter().enumerate().filter(|_| check.body.len() <= MAX_LITERALS) {
            let Literal::Atom(sign, atom) = literal else { continue };
            let mut others: Vec<&Literal> = check.body.iter().collect();
            others.remove(index);
            if !self.analysis.fixed[atom.predicate]
                && let Some(goals) = self.already_true(others, variables_of(&atom.term))
            {
                self.emit(term!("violated", atom.term, truth(*sign)), goals);
            }
        }
    }

    /// Goals that find the literals true without proving anything, if there are such.
    fn already_true(&mut self, mut pending: Vec<&Literal>, mut known: Variables) -> Option<Vec<Term>> {
        let mut goals = Vec::new();
        while !pending.is_empty() {
            let costs =
                pending.iter().enumerate().filter_map(|(index, it)| Some((self.cost(it, &known)?, index)));
            let literal = pending.remove(costs.min()?.1);
            let finite = &self.analysis.finite;
            match literal {
                Literal::Atom(sign, atom) if !finite.is_exact(atom.predicate) => {
                    if !finite.bound_by(atom).is_subset(&known) && finite.is_ground(atom.predicate) {
                        goals.push(self.candidate(atom));
                    }
                    goals.push(term!("supposed", truth(*sign), atom.term));
                }
                _ => goals.push(self.relaxed(literal)),
            }
            known.extend(literal.variables());
        }
        Some(goals)
    }

    /// How early to look at a literal, if it can be looked at now and leaves its variables ground.
    fn cost(&self, literal: &Literal, known: &Variables) -> Option<u8> {
        let variables = literal.variables();
        match literal {
            Literal::Collect(_) => None,
            _ if variables.is_subset(known) => Some(0),
            Literal::Test(true, test) => defined_by(test, known).map(|_| 1),
            Literal::Atom(true, atom) => {
                let is_choice = self.analysis.kinds[atom.predicate] == Kind::Choice;
                let listed = self.analysis.finite.is_ground(atom.predicate) || is_choice;
                listed.then(|| if variables.is_disjoint(known) { 3 } else { 2 })
            }
            _ => None,
        }
    }
}
