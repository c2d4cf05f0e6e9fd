//! Reading and changing the attributes of variables. Waking their hooks is left to `engines/terms.pw`.

use std::sync::Arc;

use portwright_graphs::NodeId;

use super::step::succeed_if;
use super::table::Predicate;
use super::{Outcome, Step, Stop};
use crate::graph::{FIRST_TERM_ARG, Kind, Nodes};
use crate::term::Term;

pub(super) const PREDICATES: &[Predicate] = &[
    ("attvar", 1, |step, args| succeed_if(step.terms().kind(args[0]) == Kind::Attvar)),
    ("put_attr", 3, put),
    ("get_attr", 3, |step, args| {
        let (pairs, place) = pairs(step, args)?;
        let value = step.terms().arg(pairs[place.ok_or(Stop::Fail)?], 1);
        step.give(value, args[2])
    }),
    ("del_attr", 2, |step, args| {
        if let (mut pairs, Some(place)) = pairs(step, args)? {
            pairs.remove(place);
            set_pairs(step, args[0], &pairs);
        }
        Ok(())
    }),
    ("$attributes", 2, |step, args| {
        succeed_if(step.terms().kind(args[0]) == Kind::Attvar)?;
        step.give(step.terms().target(args[0], FIRST_TERM_ARG), args[1])
    }),
];

/// The `Hook-Value` pairs of the first argument, and the place of the one that the second names.
fn pairs(step: &Step<'_, '_>, args: &[NodeId]) -> Outcome<(Nodes, Option<usize>)> {
    let (terms, variable, hook) = (step.terms(), args[0], args[1]);
    if !terms.kind(hook).is_atom() {
        return Err(step.expected("atom", hook));
    }
    let is_attributed = terms.kind(variable) == Kind::Attvar;
    let pairs =
        if is_attributed { terms.items(terms.target(variable, FIRST_TERM_ARG)) } else { Nodes::new() };
    let place = pairs.iter().position(|pair| terms.name(terms.arg(*pair, 0)) == terms.name(hook));
    Ok((pairs, place))
}

fn put(step: &mut Step<'_, '_>, args: &[NodeId]) -> Outcome {
    if !step.terms().kind(args[0]).is_var() {
        return Err(Term::new("uninstantiation_error", [step.tree(args[0])]).into());
    }
    let (mut pairs, place) = pairs(step, args)?;
    let pair = step.build().compound(&Arc::new("-".to_owned()), &args[1..]);
    match place {
        Some(place) => pairs[place] = pair,
        None => pairs.push(pair),
    }
    set_pairs(step, args[0], &pairs);
    Ok(())
}

/// A variable is attributed just while it has pairs.
fn set_pairs(step: &mut Step<'_, '_>, variable: NodeId, pairs: &[NodeId]) {
    let (vocabulary, kind) = (step.vocabulary, step.terms().kind(variable));
    let rank = step.terms().attr(variable, vocabulary.keys.rank).cloned();
    let mut builder = step.build();
    let list = (!pairs.is_empty()).then(|| builder.list(pairs));
    let successor = match list {
        Some(list) if kind == Kind::Attvar => return builder.relink(variable, FIRST_TERM_ARG, list),
        Some(list) => builder.node(vocabulary.fixed(Kind::Attvar), FIRST_TERM_ARG, &[list]),
        None => builder.var(),
    };
    rank.into_iter().for_each(|rank| builder.set(successor, vocabulary.keys.rank, rank));
    builder.replace(variable, successor);
}
