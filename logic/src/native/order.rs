//! Comparing and sorting terms.

use std::cmp::Ordering;
use std::sync::Arc;

use portwright_graphs::{NodeId, Value};

use super::step::succeed_if;
use super::table::Predicate;
use super::{Outcome, Step};
use crate::graph::{Kind, Nodes};
use crate::term::{Term, error};

pub(super) const PREDICATES: &[Predicate] = &[
    ("==", 2, |step, args| succeed_if(step.terms().are_identical(args[0], args[1]))),
    ("\\==", 2, |step, args| succeed_if(!step.terms().are_identical(args[0], args[1]))),
    ("=@=", 2, |step, args| succeed_if(step.terms().are_variants(args[0], args[1]))),
    ("\\=@=", 2, |step, args| succeed_if(!step.terms().are_variants(args[0], args[1]))),
    ("@<", 2, |step, args| succeed_if(order(step, args).is_lt())),
    ("@>", 2, |step, args| succeed_if(order(step, args).is_gt())),
    ("@=<", 2, |step, args| succeed_if(order(step, args).is_le())),
    ("@>=", 2, |step, args| succeed_if(order(step, args).is_ge())),
    ("compare", 3, compare),
    ("sort", 2, |step, args| sort(step, args, 0, Ordering::Less, true)),
    ("msort", 2, |step, args| sort(step, args, 0, Ordering::Less, false)),
    ("keysort", 2, keysort),
    ("sort", 4, sort_on),
];

/// Fixes the order of variables that have been compared.
fn keep_ranks(step: &mut Step<'_, '_>, variables: &[NodeId]) {
    for &variable in variables {
        let (rank, key) = (step.terms().rank(variable), step.vocabulary.keys.rank);
        step.build().set(variable, key, Value::Int(rank as i64));
    }
}

fn order(step: &mut Step<'_, '_>, pair: &[NodeId]) -> Ordering {
    let mut ranked = Nodes::new();
    let order = step.terms().compare(pair[0], pair[1], &mut |variable| ranked.push(variable));
    keep_ranks(step, &ranked);
    order
}

fn compare(step: &mut Step<'_, '_>, args: &[NodeId]) -> Outcome {
    let terms = step.terms();
    match terms.kind(args[0]) {
        Kind::Var | Kind::Attvar => {}
        Kind::Atom if matches!(terms.name(args[0]).as_str(), "<" | "=" | ">") => {}
        Kind::Atom => return Err(error::outside_domain("order", step.tree(args[0])).into()),
        _ => return Err(step.expected("atom", args[0])),
    }
    let symbol = ["<", "=", ">"][(order(step, &args[1..]) as i8 + 1) as usize];
    let symbol = step.build().atom(Arc::new(symbol.to_owned()));
    step.give(args[0], symbol)
}

fn keysort(step: &mut Step<'_, '_>, args: &[NodeId]) -> Outcome {
    match step.list(args[0])?.into_iter().find(|item| !step.terms().is(*item, "-", 2)) {
        Some(wrong) => Err(step.expected("pair", wrong)),
        None => sort(step, args, 1, Ordering::Less, false),
    }
}

fn sort_on(step: &mut Step<'_, '_>, args: &[NodeId]) -> Outcome {
    let key =
        usize::try_from(step.integer(args[0])?).map_err(|_| step.expected("not_less_than_one", args[0]))?;
    let (direction, is_set) = match step.terms().name(args[1]).as_str() {
        _ if step.terms().kind(args[1]) != Kind::Atom => return Err(step.expected("atom", args[1])),
        "@<" => (Ordering::Less, true),
        "@=<" => (Ordering::Less, false),
        "@>" => (Ordering::Greater, true),
        "@>=" => (Ordering::Greater, false),
        _ => return Err(error::outside_domain("order", step.tree(args[1])).into()),
    };
    sort(step, &args[2..], key, direction, is_set)
}

/// A stable sort of the first list into the second, on the argument `key` of its items or, given 0, on all of them.
fn sort(step: &mut Step<'_, '_>, lists: &[NodeId], key: usize, direction: Ordering, is_set: bool) -> Outcome {
    let terms = step.terms();
    let keyed = |item: NodeId| match key {
        0 => Ok((item, item)),
        _ if key <= terms.arity(item) => Ok((terms.arg(item, key - 1), item)),
        _ if terms.kind(item).is_compound() => Err(Term::new(
            "existence_error",
            [Term::atom("argument"), Term::int(key as i64), step.tree(item)],
        )
        .into()),
        _ => Err(step.expected("compound", item)),
    };
    let items = step.list(lists[0])?.into_iter().map(keyed).collect::<Outcome<Vec<_>>>()?;
    let mut ranked = rustc_hash::FxHashSet::default();
    let mut compare = |a: &(NodeId, NodeId), b: &(NodeId, NodeId)| {
        let order = terms.compare(a.0, b.0, &mut |variable| _ = ranked.insert(variable));
        if direction == Ordering::Less { order } else { order.reverse() }
    };
    let mut items = merge_sort(items, &mut compare);
    if is_set {
        items.dedup_by(|a, b| terms.are_identical(a.0, b.0));
    }
    keep_ranks(step, &ranked.into_iter().collect::<Vec<_>>());
    let sorted = step.build().list(&items.into_iter().map(|item| item.1).collect::<Vec<_>>());
    step.give(lists[1], sorted)
}

/// The standard library's sort may panic unless the order is total, and that of cyclic terms is not.
fn merge_sort<T: Copy>(mut items: Vec<T>, compare: &mut impl FnMut(&T, &T) -> Ordering) -> Vec<T> {
    let (mut merged, mut width) = (Vec::with_capacity(items.len()), 1);
    while width < items.len() {
        for runs in items.chunks(2 * width) {
            let (mut left, mut right) = runs.split_at(width.min(runs.len()));
            while let (Some(a), Some(b)) = (left.first(), right.first()) {
                let earlier = if compare(a, b).is_le() { &mut left } else { &mut right };
                merged.extend(earlier.split_off_first());
            }
            merged.extend(left.iter().chain(right));
        }
        std::mem::swap(&mut items, &mut merged);
        merged.clear();
        width *= 2;
    }
    items
}
