//! Evaluating arithmetic.

use std::cmp::Ordering;
use std::time::{SystemTime, UNIX_EPOCH};

use dashu_int::IBig;
use portwright_graphs::{NodeId, Value};
use portwright_rules::Chance;
use smallvec::SmallVec;

use super::step::succeed_if;
use super::table::Predicate;
use super::{Outcome, Step};
use crate::arithmetic::{self, Function};
use crate::graph::Kind;
use crate::term::{Number, Term, deeper, error};

/// An expression this deep is checked for being cyclic.
const SUSPICIOUS_DEPTH: usize = 4096;

pub(super) const PREDICATES: &[Predicate] = &[
    ("is", 2, |step, args| {
        let value = evaluate(step, args[1], 0)?;
        let value = step.build().number(&value);
        step.give(args[0], value)
    }),
    ("=:=", 2, |step, args| succeed_if(compare(step, args)?.is_some_and(Ordering::is_eq))),
    ("=\\=", 2, |step, args| succeed_if(compare(step, args)?.is_none_or(Ordering::is_ne))),
    ("<", 2, |step, args| succeed_if(compare(step, args)?.is_some_and(Ordering::is_lt))),
    (">", 2, |step, args| succeed_if(compare(step, args)?.is_some_and(Ordering::is_gt))),
    ("=<", 2, |step, args| succeed_if(compare(step, args)?.is_some_and(Ordering::is_le))),
    (">=", 2, |step, args| succeed_if(compare(step, args)?.is_some_and(Ordering::is_ge))),
];

fn compare(step: &mut Step<'_, '_>, args: &[NodeId]) -> Outcome<Option<Ordering>> {
    Ok(arithmetic::compare(&evaluate(step, args[0], 0)?, &evaluate(step, args[1], 0)?))
}

fn evaluate(step: &mut Step<'_, '_>, node: NodeId, depth: usize) -> Outcome<Number> {
    let terms = step.terms();
    let kind = terms.kind(node);
    if kind.is_number()
        && let Some(number) = terms.number(node)
    {
        return Ok(number);
    }
    if depth == SUSPICIOUS_DEPTH && terms.is_cyclic(node) {
        return Err(step.expected("expression", node));
    }
    let arity = terms.arity(node);
    let known = step.vocabulary.meaning(terms.graph.node_type(node)).function;
    let Some(function) =
        known.or_else(|| Function::find(terms.name(node), arity).filter(|_| kind.is_callable()))
    else {
        return evaluate_special(step, node, depth);
    };
    let mut operands = SmallVec::<[Number; 2]>::new();
    for place in 0..arity {
        let operand = step.terms().arg(node, place);
        let is_leaf = !step.terms().kind(operand).is_compound();
        operands.push(if is_leaf {
            evaluate(step, operand, 0)
        } else {
            deeper(|| evaluate(step, operand, depth + 1))
        }?);
    }
    Ok(function.apply(&operands)?)
}

/// What is not a function of numbers.
#[cold]
fn evaluate_special(step: &mut Step<'_, '_>, node: NodeId, depth: usize) -> Outcome<Number> {
    let terms = step.terms();
    let (name, arity, started) = (terms.name(node).clone(), terms.arity(node), step.state.started);
    let mut characters = name.chars();
    match (terms.kind(node), name.as_str(), arity) {
        (kind, ..) if kind.is_var() => Err(error::instantiation().into()),
        (Kind::Str, ..) => match (characters.next(), characters.next()) {
            (Some(only), None) => Ok(Number::Int(i64::from(u32::from(only)))),
            _ => Err(step.expected("evaluable", node)),
        },
        (Kind::Nil, ..) => Err(step.expected("evaluable", node)),
        _ if terms.cell(node).is_some_and(|(_, tail)| terms.kind(tail) == Kind::Nil) => {
            let item = terms.arg(node, 0);
            deeper(|| evaluate(step, item, depth + 1))
        }
        (_, "random", 1) => {
            let bound = terms.arg(node, 0);
            match deeper(|| evaluate(step, bound, depth + 1))? {
                Number::Int(bound @ 1..) => {
                    observe(step, |chance| Value::Int(chance.below(bound as u64) as i64))
                }
                Number::Big(bound) if *bound > IBig::ZERO => {
                    Err(error::unsupported(Term::indicator("random", 1)).into())
                }
                Number::Int(_) | Number::Big(_) => Err(error::evaluation("undefined").into()),
                other => Err(error::wrong_type("integer", Term::Number(other)).into()),
            }
        }
        (_, "random_float", 0) => observe(step, |chance| Value::Float(chance.unit())),
        (_, "cputime", 0) => observe(step, |_| Value::Float(started.elapsed().as_secs_f64())),
        (_, "realtime", 0) => observe(step, |_| Value::Int(seconds_since_epoch() as i64)),
        (_, "$now", 0) => observe(step, |_| Value::Float(seconds_since_epoch())),
        _ => Err(error::wrong_type("evaluable", Term::indicator(&name, arity)).into()),
    }
}

fn seconds_since_epoch() -> f64 {
    SystemTime::now().duration_since(UNIX_EPOCH).map_or(0.0, |since| since.as_secs_f64())
}

fn observe(step: &mut Step<'_, '_>, value: impl FnOnce(&mut Chance) -> Value) -> Outcome<Number> {
    Ok(match step.call.observe(value)? {
        Value::Int(value) => Number::Int(value),
        other => Number::Float(other.to_f64().unwrap_or_default()),
    })
}
