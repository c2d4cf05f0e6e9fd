//! Testing terms, taking them apart and copying them.

use portwright_graphs::NodeId;

use super::step::succeed_if;
use super::table::Predicate;
use super::{Outcome, Step, Stop};
use crate::graph::{Kind, Nodes, Stored};
use crate::term::error;

pub(super) const PREDICATES: &[Predicate] = &[
    ("var", 1, |step, args| succeed_if(step.terms().kind(args[0]).is_var())),
    ("nonvar", 1, |step, args| succeed_if(!step.terms().kind(args[0]).is_var())),
    // As in SWI-Prolog, `[]` is a constant of its own.
    ("atom", 1, |step, args| succeed_if(step.terms().kind(args[0]) == Kind::Atom)),
    ("number", 1, |step, args| succeed_if(step.terms().kind(args[0]).is_number())),
    ("integer", 1, |step, args| succeed_if(step.terms().kind(args[0]) == Kind::Int)),
    ("float", 1, |step, args| succeed_if(step.terms().kind(args[0]) == Kind::Float)),
    ("rational", 1, |step, args| succeed_if(matches!(step.terms().kind(args[0]), Kind::Int | Kind::Ratio))),
    ("string", 1, |step, args| succeed_if(step.terms().kind(args[0]) == Kind::Str)),
    ("atomic", 1, |step, args| succeed_if(step.terms().kind(args[0]).is_atomic())),
    ("compound", 1, |step, args| succeed_if(step.terms().kind(args[0]).is_compound())),
    ("callable", 1, |step, args| {
        succeed_if(matches!(step.terms().kind(args[0]), Kind::Atom | Kind::Compound | Kind::Wide))
    }),
    ("is_list", 1, |step, args| {
        succeed_if(step.terms().kind(step.terms().walk_list(args[0], drop)) == Kind::Nil)
    }),
    ("ground", 1, |step, args| {
        succeed_if(!step.terms().nodes(args[0], false).any(|node| step.terms().kind(node).is_var()))
    }),
    ("cyclic_term", 1, |step, args| succeed_if(step.terms().is_cyclic(args[0]))),
    ("acyclic_term", 1, |step, args| succeed_if(!step.terms().is_cyclic(args[0]))),
    ("functor", 3, functor),
    ("arg", 3, arg),
    ("=..", 2, univ),
    ("length", 2, length),
    ("copy_term", 2, |step, args| copy(step, args, true)),
    ("copy_term_nat", 2, |step, args| copy(step, args, false)),
    ("term_variables", 2, |step, args| collect(step, args, false, Kind::is_var)),
    ("term_attvars", 2, |step, args| collect(step, args, true, |kind| kind == Kind::Attvar)),
    ("$between_range", 3, check_range),
];

/// The node of a term's name: the term itself, if it is a constant.
fn name_of(step: &mut Step<'_, '_>, term: NodeId) -> NodeId {
    if step.terms().kind(term).is_atomic() {
        return term;
    }
    let name = step.terms().name(term).clone();
    step.build().atom(name)
}

fn assemble(step: &mut Step<'_, '_>, name: NodeId, args: &[NodeId]) -> Outcome<NodeId> {
    let kind = step.terms().kind(name);
    if args.is_empty() {
        return if kind.is_atomic() { Ok(name) } else { Err(step.expected("atomic", name)) };
    }
    if !kind.is_atom() {
        return Err(step.expected("atom", name));
    }
    let name = step.terms().name(name).clone();
    Ok(step.build().compound(&name, args))
}

fn fresh_variables(step: &mut Step<'_, '_>, count: usize) -> Outcome<Nodes> {
    step.make_room(count.saturating_mul(2))?;
    Ok((0..count).map(|_| step.build().var()).collect())
}

fn natural(step: &Step<'_, '_>, node: NodeId) -> Outcome<usize> {
    usize::try_from(step.integer(node)?)
        .map_err(|_| error::outside_domain("not_less_than_zero", step.tree(node)).into())
}

fn functor(step: &mut Step<'_, '_>, args: &[NodeId]) -> Outcome {
    let (term, name, arity) = (args[0], args[1], args[2]);
    if !step.terms().kind(term).is_var() {
        let (found, count) = (name_of(step, term), step.terms().arity(term));
        step.unify(name, found);
        return step.give_int(arity, count as i64);
    }
    if !step.terms().kind(name).is_atomic() {
        return Err(step.expected("atomic", name));
    }
    let count = natural(step, arity)?;
    let variables = fresh_variables(step, count)?;
    let built = assemble(step, name, &variables)?;
    step.give(term, built)
}

fn arg(step: &mut Step<'_, '_>, args: &[NodeId]) -> Outcome {
    let (terms, place, term) = (step.terms(), args[0], args[1]);
    if !terms.kind(term).is_compound() {
        return Err(step.expected("compound", term));
    }
    if terms.kind(place).is_var() {
        return step.defer_to("$each_arg", args);
    }
    let place = step.integer(place)?.checked_sub(1).and_then(|place| usize::try_from(place).ok());
    let found = terms.arg(term, place.filter(|place| *place < terms.arity(term)).ok_or(Stop::Fail)?);
    step.give(found, args[2])
}

fn univ(step: &mut Step<'_, '_>, args: &[NodeId]) -> Outcome {
    let (term, list) = (args[0], args[1]);
    if step.terms().kind(term).is_var() {
        let items = step.list(list)?;
        let (name, rest) =
            items.split_first().ok_or_else(|| error::outside_domain("non_empty_list", step.tree(list)))?;
        let built = assemble(step, *name, rest)?;
        return step.give(term, built);
    }
    let end = step.terms().kind(step.terms().walk_list(list, drop));
    if end != Kind::Nil && !end.is_var() {
        return Err(step.expected("list", list));
    }
    let mut items = Nodes::from_elem(name_of(step, term), 1);
    items.extend(step.terms().args(term));
    let built = step.build().list(&items);
    step.give(list, built)
}

fn length(step: &mut Step<'_, '_>, args: &[NodeId]) -> Outcome {
    let (terms, list, length, mut counted) = (step.terms(), args[0], args[1], 0);
    let end = terms.walk_list(list, |_| counted += 1);
    let wanted = (!terms.kind(length).is_var()).then(|| natural(step, length)).transpose()?;
    match (terms.kind(end), wanted) {
        (Kind::Nil, _) => step.give_int(length, counted as i64),
        (kind, _) if !kind.is_var() => Err(step.expected("list", list)),
        (_, Some(wanted)) => {
            let variables = fresh_variables(step, wanted.checked_sub(counted).ok_or(Stop::Fail)?)?;
            let rest = step.build().list(&variables);
            step.give(end, rest)
        }
        (_, None) if end == length => Err(Stop::Fail),
        (_, None) => {
            let counted = step.build().int(counted as i64);
            step.defer_to("$lengthen", &[end, counted, length])
        }
    }
}

fn copy(step: &mut Step<'_, '_>, args: &[NodeId], with_attributes: bool) -> Outcome {
    let copied = Stored::of(step.terms(), &args[..1]);
    if with_attributes && copied.variables.iter().any(|variable| step.terms().kind(*variable) == Kind::Attvar)
    {
        return step.defer_to("$copy_constrained", args);
    }
    let copy = if copied.variables.is_empty() { args[0] } else { copied.stored.build(&mut step.build())[0] };
    step.give(args[1], copy)
}

fn collect(
    step: &mut Step<'_, '_>,
    args: &[NodeId],
    with_attributes: bool,
    wanted: fn(Kind) -> bool,
) -> Outcome {
    let terms = step.terms();
    let found: Nodes =
        terms.nodes(args[0], with_attributes).filter(|node| wanted(terms.kind(*node))).collect();
    let list = step.build().list(&found);
    step.give(args[1], list)
}

fn check_range(step: &mut Step<'_, '_>, args: &[NodeId]) -> Outcome {
    let terms = step.terms();
    let is_open = [
        false,
        terms.is(args[1], "inf", 0) || terms.is(args[1], "infinite", 0),
        terms.kind(args[2]).is_var(),
    ];
    step.culprit = Some(("between", 3));
    match args.iter().zip(is_open).find(|(arg, is_open)| !is_open && step.terms().kind(**arg) != Kind::Int) {
        Some((wrong, _)) => Err(step.expected("integer", *wrong)),
        None => Ok(()),
    }
}
