//! `dynamic`, `table` and `coinductive`.

use indexmap::IndexMap;
use portwright_rules::{Diagnostic, Span};

use super::Consult;
use crate::term::Term;
use crate::{Clause, LogicProgram, Predicate, library};

/// The most arguments that a declaration may give a predicate.
const MOST_ARGUMENTS: i64 = 255;

/// The predicates whose calls go through the library before they reach their clauses.
#[derive(Debug, Default)]
pub(super) struct Declared {
    /// With the mode of each argument that has one.
    tabled: IndexMap<Predicate, (Span, Vec<Option<Term>>)>,
    pub coinductive: IndexMap<Predicate, Span>,
}

/// The items of a list or of a conjunction, without modules.
fn specifications(term: &Term) -> Vec<&Term> {
    let listed = term.operands(",").into_iter().flat_map(|part| match part.parts() {
        Some(("[|]" | "[]", _)) => part.list_items().0,
        _ => vec![part],
    });
    listed.map(|item| if let Some((":", [_, inner])) = item.parts() { inner } else { item }).collect()
}

pub(super) fn indicated(specification: &Term) -> Option<Predicate> {
    let (slash @ ("/" | "//"), [name, arity]) = specification.parts()? else { return None };
    let name = if let Some((":", [_, inner])) = name.parts() { inner } else { name };
    let arity = arity.as_int().filter(|arity| (0..=MOST_ARGUMENTS).contains(arity))?;
    Some(Predicate::new(name.as_atom()?, arity as usize + if slash == "//" { 2 } else { 0 }))
}

/// The mode that the library knows, or `None` for an argument that is part of the key.
fn mode(written: &Term) -> Result<Option<Term>, ()> {
    Ok(Some(match written.parts() {
        None if matches!(written, Term::Var(_)) => return Ok(None),
        Some(("index" | "+", [])) => return Ok(None),
        Some(("-", [])) => Term::atom("first"),
        Some(("first" | "last" | "min" | "max" | "sum", [])) => written.clone(),
        Some((kind @ ("lattice" | "po"), [helper])) => {
            let helper = indicated(helper).or_else(|| Predicate::of(helper)).ok_or(())?;
            Term::new(kind, [Term::Atom(helper.name)])
        }
        _ => return Err(()),
    }))
}

impl Consult<'_> {
    fn declarable(
        &self,
        specification: &Term,
        predicate: Option<Predicate>,
        span: Span,
    ) -> Result<Predicate, Diagnostic> {
        match predicate {
            Some(predicate) if library::is_protected(&predicate.name, predicate.arity) => {
                Err(Diagnostic::error(span, format!("{predicate} is built in")))
            }
            Some(predicate) => Ok(predicate),
            None => Err(Diagnostic::error(
                span,
                format!("expected `Name/Arity`, but found `{}`", self.shown(specification)),
            )),
        }
    }

    pub(super) fn declare_dynamic(&mut self, term: &Term, span: Span) -> Result<(), Diagnostic> {
        for specification in specifications(term) {
            let predicate = self.declarable(specification, indicated(specification), span)?;
            self.program.boot.push(Term::new("$make_dynamic", [predicate.general_head()]));
            self.unloaded
                .extend(self.program.predicates.shift_remove(&predicate).iter().flatten().map(Clause::term));
            self.program.dynamic.insert(predicate);
        }
        Ok(())
    }

    pub(super) fn declare_coinductive(&mut self, term: &Term, span: Span) -> Result<(), Diagnostic> {
        for specification in specifications(term) {
            let predicate = self.declarable(specification, indicated(specification), span)?;
            self.declared.coinductive.insert(predicate, span);
        }
        Ok(())
    }

    pub(super) fn declare_tabled(&mut self, term: &Term, span: Span) -> Result<(), Diagnostic> {
        let unsupported = |what: &str, term: &Term| {
            Diagnostic::error(span, format!("the table {what} `{}` is not supported", self.shown(term)))
        };
        let mut tabled = Vec::new();
        let mut pending = specifications(term);
        while let Some(specification) = pending.pop() {
            match specification.parts() {
                // These change how a table is kept, and not its answers.
                Some(("as", [inner, how]))
                    if matches!(how.as_atom(), Some("variant" | "subsumptive" | "shared" | "private")) =>
                {
                    pending.extend(specifications(inner));
                }
                Some(("as", [_, how])) => return Err(unsupported("option", how)),
                Some(("/" | "//", [_, _])) => {
                    tabled.push((self.declarable(specification, indicated(specification), span)?, Vec::new()))
                }
                _ => {
                    let modes = specification
                        .args()
                        .iter()
                        .map(|written| mode(written).map_err(|()| unsupported("mode", written)));
                    tabled.push((
                        self.declarable(specification, Predicate::of(specification), span)?,
                        modes.collect::<Result<_, _>>()?,
                    ));
                }
            }
        }
        self.declared.tabled.extend(tabled.into_iter().map(|(predicate, modes)| (predicate, (span, modes))));
        Ok(())
    }
}

impl Declared {
    /// Renames the clauses of each declared predicate, and gives it one clause that calls them through the library.
    pub fn wrap(self, program: &mut LogicProgram, report: &mut Vec<Diagnostic>) {
        for (predicate, span) in &self.coinductive {
            if self.tabled.contains_key(predicate) {
                let both = format!("{predicate} cannot be both tabled and coinductive");
                report
                    .push(Diagnostic::error(*span, both).with_help(
                        "a table holds the least fixed point, and coinduction gives the greatest",
                    ));
            } else {
                report.extend(wrap(program, predicate, *span, |head, clauses| {
                    Term::new("$coinductive", [head, clauses])
                }));
            }
        }
        for (predicate, (span, modes)) in &self.tabled {
            report.extend(wrap(program, predicate, *span, |head, clauses| tabled_call(head, clauses, modes)));
        }
    }
}

fn tabled_call(head: Term, clauses: Term, modes: &[Option<Term>]) -> Term {
    let (Term::Compound(head), Term::Compound(clauses), true) =
        (&head, &clauses, modes.iter().any(Option::is_some))
    else {
        return Term::new("$tabled", [head, clauses]);
    };
    let value = |place: usize| Term::Var((modes.len() + place) as u64);
    let args = || head.args.iter().zip(modes).enumerate();
    let call = Term::apply(
        head.name.clone(),
        args().map(|(_, (arg, mode))| mode.clone().unwrap_or_else(|| arg.clone())),
    );
    let clauses = Term::apply(
        clauses.name.clone(),
        args().map(|(place, (arg, mode))| if mode.is_some() { value(place) } else { arg.clone() }),
    );
    let moded: Vec<_> =
        args().filter_map(|(place, (arg, mode))| Some((mode.clone()?, value(place), arg.clone()))).collect();
    let list = |part: fn(&(Term, Term, Term)) -> &Term| Term::list(moded.iter().map(part).cloned());
    let (modes, values, wanted) = (list(|it| &it.0), list(|it| &it.1), list(|it| &it.2));
    Term::conjunction([
        Term::new("$tabled", [call, clauses, modes, values.clone()]),
        Term::new("=", [wanted, values]),
    ])
}

fn wrap(
    program: &mut LogicProgram,
    predicate: &Predicate,
    span: Span,
    body: impl Fn(Term, Term) -> Term,
) -> Option<Diagnostic> {
    if program.dynamic.contains(predicate) {
        return Some(Diagnostic::error(
            span,
            format!("{predicate} is dynamic, so it cannot be tabled or coinductive"),
        ));
    }
    let inner = Predicate::new(format!("{} clauses", predicate.name), predicate.arity);
    let body = Some(body(predicate.general_head(), inner.general_head()));
    let wrapper = Clause { head: predicate.general_head(), body, names: Vec::new(), span };
    let mut clauses = program.predicates.insert(predicate.clone(), vec![wrapper]).unwrap_or_default();
    for clause in &mut clauses {
        clause.head = Term::apply(inner.name.clone(), clause.head.args().to_vec());
    }
    program.predicates.insert(inner, clauses);
    None
}
