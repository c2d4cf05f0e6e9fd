//! The clauses that list candidates, and the goals that use them to keep recursion finite.

use super::{Need, Translator, goal, list_of, term};
use crate::Predicate;
use crate::casp::analysis::Kind;
use crate::casp::rules::{Atom, Literal, Variables, variables_of};
use crate::term::Term;

impl Translator<'_> {
    /// The goal that tells whether a recursive atom is true, if its table can. It saves searching for no proof.
    pub(super) fn oracle(&mut self, atom: &Atom) -> Option<Term> {
        let predicate = atom.predicate;
        let knows = self.analysis.kinds[predicate] == Kind::Loop && self.analysis.finite.is_exact(predicate);
        knows.then(|| self.candidate(atom))
    }

    pub(super) fn candidates(&mut self, predicate: usize) {
        let (program, finite) = (self.program, &self.analysis.finite);
        for &index in &program.predicates[predicate].rules {
            let rule = self.begin(index);
            let Some(head) = &rule.head else { continue };
            let goals = finite.relaxed(rule).into_iter().map(|literal| self.relaxed(literal)).collect();
            let head = self.candidate(head);
            if finite.is_recursive(predicate) && index == program.predicates[predicate].rules[0] {
                self.output.tabled.extend(Predicate::of(&head));
            }
            self.emit(head, goals);
        }
    }

    /// A recursive predicate is called on one candidate at a time, so that its loops are seen.
    pub(super) fn finite_part(&mut self, predicate: usize) {
        let atom = self.general(predicate);
        let finite = &self.analysis.finite;
        let part: Vec<Term> = finite.part(&atom).cloned().collect();
        let can_loop = self.analysis.kinds[predicate] >= Kind::Loop;
        if !part.is_empty() && (can_loop || self.analysis.recursive[predicate] && finite.is_ground(predicate))
        {
            let candidate = self.candidate(&atom);
            self.emit(term!("finite_part", atom.term, Term::list(part), candidate), Vec::new());
        }
    }

    /// Before a call that might loop for ever on its variables, gives them the values that later literals allow.
    /// `known` are the variables that are sure to be ground by then.
    pub(super) fn look_ahead(&mut self, literals: &[Literal], known: &mut Variables) -> Vec<Term> {
        let [Literal::Atom(true, call), later @ ..] = literals else { return Vec::new() };
        let (analysis, mut goals) = (self.analysis, Vec::new());
        let may_loop =
            analysis.kinds[call.predicate] >= Kind::Loop && !analysis.finite.is_ground(call.predicate);
        for literal in later.iter().filter(|_| may_loop) {
            let Literal::Atom(true, atom) = literal else { continue };
            let shared = &analysis.finite.bound_by(atom) & &variables_of(&call.term);
            if !shared.is_subset(known) {
                goals.push(term!("one_of", list_of(&shared), self.fitting(atom)));
                known.extend(shared);
            }
        }
        known.extend(analysis.finite.bound_by(call));
        goals
    }

    /// The goal that lists those candidates of an atom that the head of some rule fits.
    fn fitting(&mut self, atom: &Atom) -> Term {
        if self.analysis.finite.is_ground(atom.predicate) {
            return self.candidate(atom);
        }
        self.want(Need::Heads, atom.predicate);
        goal(&format!("fits {}", self.program.predicates[atom.predicate].indicator()), atom.term.args(), &[])
    }

    pub(super) fn heads(&mut self, predicate: usize) {
        for &index in &self.program.predicates[predicate].rules {
            let Some(head) = &self.begin(index).head else { continue };
            let (fits, candidate) = (self.fitting(head), self.candidate(head));
            self.emit(fits, vec![candidate]);
        }
    }
}
