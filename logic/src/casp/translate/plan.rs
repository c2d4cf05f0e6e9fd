//! The order in which the dual of a rule goes through its body.
//!
//! A body is false if its first literal is, or else if the rest is. Variables that only the body has are universally
//! quantified, and that is cheapest where an equation or a list of candidates leaves them few values.

use crate::casp::analysis::{Analysis, Kind, defined_by};
use crate::casp::rules::{Atom, Collect, Literal, Test, Variables};

/// A step of a dual. Each goes on to the next only in the cases in which the body may still be true.
#[derive(Debug)]
pub enum Step<'a> {
    /// An atom or test with no new variable is false, or it is true.
    Decide(&'a Literal),
    /// An equation has no solution for these new variables, or it has one.
    Define(&'a Test, Variables),
    /// A list is collected.
    Collect(&'a Collect),
    /// These new variables take the values that the candidates of an atom have.
    Candidates(&'a Atom, Variables),
    /// They take the values that the answers of an atom have, if those can be listed, and else all values.
    Answers(&'a Atom, Variables),
    /// They take all values.
    ForAll(Variables),
}

/// The steps that refute `body`, given the variables of the head.
pub fn plan<'a>(body: &'a [Literal], head: Variables, analysis: &Analysis) -> Vec<Step<'a>> {
    let literals = body.iter().filter(|literal| !matches!(literal, Literal::Output(_)));
    let pending = literals.map(|literal| (literal, literal.variables())).collect();
    let mut planner = Planner { analysis, pending, known: head, ground: Variables::new() };
    std::iter::from_fn(|| (!planner.pending.is_empty()).then(|| planner.step())).collect()
}

struct Planner<'a, 'b> {
    analysis: &'b Analysis,
    pending: Vec<(&'a Literal, Variables)>,
    /// The variables that the head or an earlier step has.
    known: Variables,
    /// Those of them that are sure to be ground.
    ground: Variables,
}

impl<'a> Planner<'a, '_> {
    fn step(&mut self) -> Step<'a> {
        let (first, variables) = &self.pending[0];
        let (first, mut new) = (*first, variables - &self.known);
        if let Literal::Collect(collect) = first {
            new.remove(&collect.result);
            if new.is_empty() {
                self.pending.remove(0);
                self.known.insert(collect.result);
                return Step::Collect(collect);
            }
        }
        if new.is_empty() {
            return Step::Decide(self.pending.remove(self.cheapest()).0);
        }
        if let Some(step) = self.narrowing(|gained| !gained.is_disjoint(&new)) {
            return step;
        }
        let step = match first {
            Literal::Atom(true, atom) if self.analysis.fixed[atom.predicate] => {
                Step::Answers(atom, new.clone())
            }
            _ => match self.narrowing(|gained| !gained.is_empty()) {
                Some(step) => return step,
                None => Step::ForAll(new.clone()),
            },
        };
        self.known.extend(new);
        step
    }

    /// A ground test or fact goes before a literal that might take a choice to decide.
    fn cheapest(&self) -> usize {
        let Literal::Atom(_, first) = self.pending[0].0 else { return 0 };
        let cheap = self.pending.iter().position(|(literal, variables)| {
            variables.is_subset(&self.ground)
                && match literal {
                    Literal::Atom(_, atom) => self.analysis.kinds[atom.predicate] == Kind::Facts,
                    other => matches!(other, Literal::Test(..)),
                }
        });
        cheap.filter(|_| !self.analysis.fixed[first.predicate]).unwrap_or(0)
    }

    /// The first equation or list of candidates that gives `wanted` variables their values. It always ends.
    fn narrowing(&mut self, wanted: impl Fn(&Variables) -> bool) -> Option<Step<'a>> {
        let finite = &self.analysis.finite;
        let (index, gained) = self.pending.iter().enumerate().find_map(|(index, (literal, _))| {
            let gained = match literal {
                Literal::Atom(true, atom) => &finite.bound_by(atom) - &self.known,
                Literal::Test(true, test) => defined_by(test, &self.known)?,
                _ => return None,
            };
            let awaits_list =
                |(it, _): &(&Literal, _)| matches!(it, Literal::Collect(it) if gained.contains(&it.result));
            (wanted(&gained) && !self.pending.iter().any(awaits_list)).then_some((index, gained))
        })?;
        self.known.extend(&gained);
        match self.pending[index].0 {
            Literal::Atom(_, atom) => {
                self.ground.extend(finite.bound_by(atom));
                // A candidate among facts is true.
                if self.analysis.kinds[atom.predicate] == Kind::Facts {
                    self.pending.remove(index);
                }
                Some(Step::Candidates(atom, gained))
            }
            Literal::Test(_, test) => {
                let (_, variables) = self.pending.remove(index);
                if (&variables - &gained).is_subset(&self.ground) {
                    self.ground.extend(variables);
                }
                Some(Step::Define(test, gained))
            }
            _ => None,
        }
    }
}
