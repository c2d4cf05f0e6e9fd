//! Grammar rules to clauses.

use crate::term::{CONS, NIL, Term, deeper, error};

/// The clause `H :- B` for `head --> body`. New variables are numbered from `next_variable`, which advances.
pub fn expand_grammar_rule(head: &Term, body: &Term, next_variable: &mut u64) -> Result<Term, Term> {
    let (start, end) = (fresh(next_variable), fresh(next_variable));
    if let Some((",", [head, pushback])) = head.parts() {
        let rest = fresh(next_variable);
        let head = head_of(head, start.clone(), end.clone())?;
        let body = expand_grammar_body(body, start, rest.clone(), next_variable)?;
        return Ok(Term::new(":-", [head, and(body, equal(end, terminals(pushback, rest)?))]));
    }
    // Terminals at the start go into the head, where clause indexing sees them.
    let (input, body) = match body.parts() {
        _ if is_terminals(body) => (terminals(body, end.clone())?, Term::atom("true")),
        Some((",", [first, rest])) if is_terminals(first) => {
            (terminals(first, start.clone())?, expand_grammar_body(rest, start, end.clone(), next_variable)?)
        }
        _ => (start.clone(), expand_grammar_body(body, start, end.clone(), next_variable)?),
    };
    Ok(Term::new(":-", [head_of(head, input, end)?, body]))
}

/// The goal that holds if `body` spans from `start` to `end`. It is steadfast: `end` is unified after any cut.
pub fn expand_grammar_body(
    body: &Term,
    start: Term,
    end: Term,
    next_variable: &mut u64,
) -> Result<Term, Term> {
    if is_terminals(body) {
        return Ok(equal(start, terminals(body, end)?));
    }
    let expand = |body, start, end, next: &mut u64| deeper(|| expand_grammar_body(body, start, end, next));
    Ok(match body.parts() {
        None if matches!(body, Term::Var(_)) => Term::new("phrase", [body.clone(), start, end]),
        Some((name @ ("," | "->" | "*->"), [first, second])) => {
            let middle = fresh(next_variable);
            let first = expand(first, start, middle.clone(), next_variable)?;
            Term::new(name, [first, expand(second, middle, end, next_variable)?])
        }
        Some((";" | "|", [either, or])) => {
            let either = expand(either, start.clone(), end.clone(), next_variable)?;
            Term::new(";", [either, expand(or, start, end, next_variable)?])
        }
        Some(("\\+", [inner])) => {
            let inner = expand(inner, start.clone(), fresh(next_variable), next_variable)?;
            and(Term::new("\\+", [inner]), equal(end, start))
        }
        Some((":", [module, inner])) => {
            Term::new(":", [module.clone(), expand(inner, start, end, next_variable)?])
        }
        Some(("{}", [])) => equal(end, start),
        Some(("{}", [goal])) => and(goal.clone(), equal(end, start)),
        Some(("!", [])) => and(body.clone(), equal(end, start)),
        _ => non_terminal(body, start, end)?,
    })
}

fn fresh(next_variable: &mut u64) -> Term {
    *next_variable += 1;
    Term::Var(*next_variable - 1)
}

fn and(first: Term, second: Term) -> Term {
    Term::new(",", [first, second])
}

fn equal(left: Term, right: Term) -> Term {
    Term::new("=", [left, right])
}

fn is_terminals(term: &Term) -> bool {
    matches!(term, Term::Str(_)) || matches!(term.parts(), Some((NIL, []) | (CONS, [_, _])))
}

fn terminals(list: &Term, tail: Term) -> Result<Term, Term> {
    match list {
        Term::Str(text) => terminals(&Term::codes(text), tail),
        _ => Ok(Term::list_onto(list.proper_list()?.into_iter().cloned(), tail)),
    }
}

fn head_of(head: &Term, start: Term, end: Term) -> Result<Term, Term> {
    match head.parts() {
        Some((":", [module, inner])) => {
            Ok(Term::new(":", [module.clone(), deeper(|| head_of(inner, start, end))?]))
        }
        Some(("," | ";" | "|" | "->" | "*->" | CONS, [_, _]) | ("\\+" | "{}", [_]) | ("!" | NIL, [])) => {
            Err(error::forbidden("define", "dcg_nonterminal", head.clone()))
        }
        _ => non_terminal(head, start, end),
    }
}

fn non_terminal(term: &Term, start: Term, end: Term) -> Result<Term, Term> {
    let name = match term {
        Term::Atom(name) => name,
        Term::Compound(compound) => &compound.name,
        _ => return Err(error::expected("callable", term)),
    };
    Ok(Term::apply(name.clone(), term.args().iter().cloned().chain([start, end])))
}
