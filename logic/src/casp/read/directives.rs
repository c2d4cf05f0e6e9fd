//! `#show`, `#pred`, `#abducible`, and the directives of Prolog.

use portwright_rules::Span;

use super::Builder;
use crate::casp::rules::{Atom, Literal, Origin, Rule, UNASSUMED, Wording};
use crate::syntax::Clause;
use crate::term::Term;

/// The directives that mean nothing here, with their greatest arities.
const IGNORED: &[(&str, usize)] = &[
    ("module", 2),
    ("use_module", 2),
    ("ensure_loaded", 1),
    ("discontiguous", 1),
    ("multifile", 1),
    ("public", 1),
    ("table", 1),
    ("set_prolog_flag", 2),
    ("style_check", 1),
    ("encoding", 1),
    ("initialization", 2),
    ("begin_scasp", 2),
];

const MAX_ARITY: i64 = 1 << 16;

fn is_ignored(name: &str, arity: usize) -> bool {
    (name, arity) == ("end_scasp", 0)
        || IGNORED.iter().any(|&(it, most)| it == name && (1..=most).contains(&arity))
}

impl Builder<'_> {
    /// Whether `:- goal` is a directive rather than a constraint.
    pub(super) fn is_directive(&self, goal: &Term) -> bool {
        goal.parts().is_some_and(|(name, args)| {
            let ours =
                matches!((name, args), ("show" | "pred" | "abducible" | "dynamic" | "scasp_dynamic", [_]));
            let of_indicators =
                args.iter().any(|arg| matches!(arg.parts(), Some(("/" | "::" | ",", [_, _]))));
            (ours || is_ignored(name, args.len()))
                && (of_indicators || !self.defined.contains(&(name, args.len())))
        })
    }

    pub(super) fn directive(&mut self, directive: &Term, clause: &Clause, span: Span) -> Result<(), String> {
        match directive.parts() {
            Some(("show", lists)) => {
                self.rules.shown.get_or_insert_default();
                for item in lists.iter().flat_map(items) {
                    let (sign, indicator) = signed(item);
                    let predicate = self.indicated(indicator)?;
                    self.rules.shown.get_or_insert_default().push((sign, predicate));
                }
            }
            Some(("dynamic" | "scasp_dynamic", [list])) => {
                for item in items(list) {
                    let predicate = self.indicated(item)?;
                    self.declared.insert(predicate);
                }
            }
            Some(("pred", [wording])) => {
                let Some(("::", [literal, Term::Atom(text) | Term::Str(text)])) = wording.parts() else {
                    return Err("expected `#pred literal :: 'its wording'`".into());
                };
                let (sign, atom) = signed(literal);
                let pattern = self.atom(atom)?.term;
                let (names, template) = (clause.names.clone(), text.to_string());
                self.rules.wordings.push(Wording { sign, pattern, names, template });
            }
            Some(("abducible", atoms)) => {
                for atom in atoms.iter().flat_map(items) {
                    self.abducible(atom, clause, span)?;
                }
            }
            Some((name, args)) if is_ignored(name, args.len()) => {}
            Some(("include", _)) => return Err("expected `#include 'file'`".into()),
            _ => return Err("expected `#show`, `#pred`, `#abducible` or `#include`".into()),
        }
        Ok(())
    }

    /// The predicate that `name/arity` or `-name/arity` stands for.
    fn indicated(&mut self, indicator: &Term) -> Result<usize, String> {
        let Some((name, arity @ 0..MAX_ARITY)) = name_and_arity(indicator) else {
            return Err("expected `name/arity`; terms and conditions cannot be shown".into());
        };
        let general = |name| Term::new(name, (0..arity as u64).map(Term::Var));
        let atom = match name.parts() {
            Some((name, [])) => general(name),
            Some(("-", [Term::Atom(name)])) => Term::new("-", [general(name)]),
            _ => return Err("expected `name/arity`".into()),
        };
        Ok(self.atom(&atom)?.predicate)
    }

    /// Adds `p :- not p'` and `p' :- not p`.
    fn abducible(&mut self, written: &Term, clause: &Clause, span: Span) -> Result<(), String> {
        let (atom, variables) = if let Some((_, arity)) = name_and_arity(written) {
            let predicate = self.indicated(written)?;
            let name = self.rules.predicates[predicate].name.clone();
            (Atom { predicate, term: Term::apply(name, (0..arity as u64).map(Term::Var)) }, arity as u64)
        } else {
            (self.head(written)?, clause.variables)
        };
        let name = format!("{UNASSUMED}{}", self.rules.predicates[atom.predicate].name).into();
        let predicate = self.rules.predicate(&name, atom.term.args().len());
        self.rules.predicates[predicate].origin = Origin::Abducible;
        let other = Atom { predicate, term: Term::apply(name, atom.term.args().iter().cloned()) };
        for (head, denied) in [(&atom, &other), (&other, &atom)] {
            let (head, body) = (Some(head.clone()), vec![Literal::Atom(false, denied.clone())]);
            self.rules.add(Rule { head, body, variables, names: clause.names.clone(), span });
        }
        Ok(())
    }
}

fn name_and_arity(indicator: &Term) -> Option<(&Term, i64)> {
    let ("/", [name, arity]) = indicator.parts()? else { return None };
    Some((name, arity.as_int()?))
}

fn signed(literal: &Term) -> (bool, &Term) {
    if let Some(("not", [atom])) = literal.parts() { (false, atom) } else { (true, literal) }
}

/// The items of a list, or of a sequence with commas.
fn items(list: &Term) -> Vec<&Term> {
    list.proper_list().unwrap_or_else(|_| list.operands(","))
}
