//! What SWI-Prolog has beyond plain clauses, restated as plain clauses.

use indexmap::IndexSet;
use portwright_rules::Span;

use crate::native::table;
use crate::term::{Term, error};
use crate::{Clause, LogicProgram, Predicate, library};

/// The predicate that the clauses of `attr_unify_hook/2` become, with their module as a first argument.
const UNIFY_HOOK: &str = "$unify_hook";

/// The clause for `Head, Guard => Body`: a call must be an instance of the head, and the first rule that fits commits.
pub(super) fn matching_rule(left: &Term, body: &Term, variables: u64) -> Term {
    let (head, guard) = match left.parts() {
        Some((",", [head, guard])) => (head, Some(guard.clone())),
        _ => (left, None),
    };
    let head = unqualified(head).1;
    let Some(predicate) = Predicate::of(head) else { return head.clone() };
    let call = predicate.general_head().map_variables(&mut |number| Term::Var(variables + number));
    let fit = ["subsumes_term", "="].map(|name| Term::new(name, [head.clone(), call.clone()]));
    Term::new(
        ":-",
        [call, Term::conjunction(fit.into_iter().chain(guard).chain([Term::atom("!"), body.clone()]))],
    )
}

/// Makes it an error that no rule of these predicates fits a call.
pub(super) fn close_matching_rules(program: &mut LogicProgram, matching: &IndexSet<Predicate>) {
    for predicate in matching {
        let Some(clauses) = program.predicates.get_mut(predicate) else { continue };
        let head = predicate.general_head();
        let ball = Term::new(
            "error",
            [error::missing("matching_rule", head.clone()), Term::Var(predicate.arity as u64)],
        );
        clauses.push(Clause {
            head,
            body: Some(Term::new("throw", [ball])),
            names: Vec::new(),
            span: clauses[0].span,
        });
    }
}

/// The innermost module before a term, and the term.
fn unqualified(mut term: &Term) -> (Option<&Term>, &Term) {
    let mut module = None;
    while let Some((":", [outer, inner])) = term.parts() {
        (module, term) = (Some(outer), inner);
    }
    (module, term)
}

/// A head without its module, unless it is that of an attribute's hook, where the module is the attribute's key.
pub(super) fn plain_head(head: &Term, own_module: &Term) -> Term {
    let (module, head) = unqualified(head);
    match head.parts() {
        Some(("attr_unify_hook", [value, other])) => {
            Term::new(UNIFY_HOOK, [module.unwrap_or(own_module), value, other].map(Term::clone))
        }
        _ => head.clone(),
    }
}

/// Sends woken attributes to the program's hooks, if it has any.
pub(super) fn connect_unify_hooks(program: &mut LogicProgram) {
    if program.predicates.contains_key(&Predicate::new(UNIFY_HOOK, 3)) {
        let (wake, body) =
            (Predicate::new("$wake", 2), Some(Predicate::new("$wake_modules", 2).general_head()));
        let clause = Clause { head: wake.general_head(), body, names: Vec::new(), span: Span::NONE };
        program.predicates.insert(wake, vec![clause]);
    }
}

/// Declares dynamic each predicate that the program plainly asserts, and that would otherwise be the library's.
pub(super) fn claim_asserted(program: &mut LogicProgram) {
    let bodies = program.predicates.values().flatten().flat_map(|clause| &clause.body);
    let goals = bodies.chain(&program.boot).chain(program.query.iter().map(|query| &query.goal));
    let is_taken = |it: &Predicate| {
        let is_supplied = !library::clauses(&it.name, it.arity).is_empty()
            || table::find_predicate(&it.name, it.arity).is_some();
        is_supplied && !library::is_protected(&it.name, it.arity) && !program.predicates.contains_key(it)
    };
    let claimed: IndexSet<_> = goals.flat_map(Term::subterms).filter_map(asserted).filter(is_taken).collect();
    program
        .boot
        .splice(..0, claimed.iter().map(|predicate| Term::new("$make_dynamic", [predicate.general_head()])));
    program.dynamic.extend(claimed);
}

fn asserted(goal: &Term) -> Option<Predicate> {
    let ("assert" | "asserta" | "assertz", [clause]) = goal.parts()? else { return None };
    let clause = unqualified(clause).1;
    Predicate::of(if let Some((":-", [head, _])) = clause.parts() { unqualified(head).1 } else { clause })
}
