//! The operators and functions, on values.

use std::cmp::Ordering;

use portwright_graphs::Value;
use regex::Regex;

use crate::syntax::BinaryOp;
use crate::{Chance, FaultKind};

/// The size of the largest integer (about 315,000 digits) and the longest string that can be computed.
const MAX_INTEGER_BYTES: usize = 1 << 17;
const MAX_STRING_BYTES: usize = 1 << 24;

type Outcome = Result<Value, FaultKind>;

/// The complaint that `user` needs `wanted` and was given something else.
#[cold]
pub(super) fn misuse(user: &str, wanted: &str, given: &[&Value]) -> FaultKind {
    const LONGEST_SHOWN: usize = 40;
    let describe = |value: &&Value| match value.heap_bytes() {
        0..=LONGEST_SHOWN => format!("{} ({value})", value.kind()),
        _ => value.kind().to_owned(),
    };
    let given: Vec<_> = given.iter().map(describe).collect();
    FaultKind::Misuse(format!("{user} needs {wanted}, but was given {}", given.join(" and ")))
}

/// Any binary operator but `and` and `or`, which do not evaluate both operands.
#[inline]
pub(super) fn binary(op: BinaryOp, left: &Value, right: &Value) -> Outcome {
    let ordered = |test: fn(Ordering) -> bool| match left.compare(right) {
        Some(order) => Ok(Value::Bool(test(order))),
        None => Err(misuse(&format!("`{}`", op.symbol()), "two numbers or two strings", &[left, right])),
    };
    match op {
        BinaryOp::Equal => Ok(Value::Bool(left.equals(right))),
        BinaryOp::NotEqual => Ok(Value::Bool(!left.equals(right))),
        BinaryOp::Less => ordered(Ordering::is_lt),
        BinaryOp::LessOrEqual => ordered(Ordering::is_le),
        BinaryOp::Greater => ordered(Ordering::is_gt),
        BinaryOp::GreaterOrEqual => ordered(Ordering::is_ge),
        BinaryOp::Matches => search(left, &regex(right)?),
        _ => calculate(op, left, right),
    }
}

/// The result of an arithmetic operator, unless it needs more than 64 bits or is a fault.
#[inline]
pub(super) fn small_integers(op: BinaryOp, a: i64, b: i64) -> Option<i64> {
    match op {
        BinaryOp::Add => a.checked_add(b),
        BinaryOp::Subtract => a.checked_sub(b),
        BinaryOp::Multiply => a.checked_mul(b),
        BinaryOp::Divide => a.checked_div(b),
        BinaryOp::Remainder => a.checked_rem(b),
        _ => None,
    }
}

fn calculate(op: BinaryOp, left: &Value, right: &Value) -> Outcome {
    if let (Value::Int(a), Value::Int(b)) = (left, right)
        && let Some(small) = small_integers(op, *a, *b)
    {
        return Ok(Value::Int(small));
    }
    if let (BinaryOp::Add, Value::Text(a), Value::Text(b)) = (op, left, right) {
        if a.len() + b.len() > MAX_STRING_BYTES {
            return Err(FaultKind::TooLarge(format!("a string grew past {} MiB", MAX_STRING_BYTES >> 20)));
        }
        return Ok(Value::text([a.as_str(), b.as_str()].concat()));
    }
    let (Some(a), Some(b)) = (left.to_f64(), right.to_f64()) else {
        let wanted = if op == BinaryOp::Add { "two numbers or two strings" } else { "two numbers" };
        return Err(misuse(&format!("`{}`", op.symbol()), wanted, &[left, right]));
    };
    if b == 0.0 && matches!(op, BinaryOp::Divide | BinaryOp::Remainder) {
        return Err(FaultKind::Misuse("division by zero".into()));
    }
    let (Some(a), Some(b)) = (left.to_big(), right.to_big()) else { return finite(apply(op, a, b)) };
    let result = Value::integer(apply(op, a, b));
    // Only a product can run away from an integer that is past the limit already, as a written one may be.
    let was_past = op != BinaryOp::Multiply && left.heap_bytes().max(right.heap_bytes()) > MAX_INTEGER_BYTES;
    if result.heap_bytes() > MAX_INTEGER_BYTES && !was_past {
        return Err(FaultKind::TooLarge(format!("an integer grew past {} bits", MAX_INTEGER_BYTES * 8)));
    }
    Ok(result)
}

fn apply<T>(op: BinaryOp, a: T, b: T) -> T
where
    T: std::ops::Add<Output = T>
        + std::ops::Sub<Output = T>
        + std::ops::Mul<Output = T>
        + std::ops::Div<Output = T>
        + std::ops::Rem<Output = T>,
{
    match op {
        BinaryOp::Add => a + b,
        BinaryOp::Subtract => a - b,
        BinaryOp::Multiply => a * b,
        BinaryOp::Divide => a / b,
        _ => a % b,
    }
}

fn finite(float: f64) -> Outcome {
    Value::float(float).ok_or_else(|| FaultKind::Misuse("the result is too large for a float".into()))
}

pub(super) fn negate(value: &Value) -> Outcome {
    binary(BinaryOp::Subtract, &Value::Int(0), value).map_err(|_| misuse("`-`", "a number", &[value]))
}

pub(super) fn abs(value: &Value) -> Outcome {
    match value.compare(&Value::Int(0)) {
        Some(Ordering::Less) => negate(value),
        Some(_) => Ok(value.clone()),
        None => Err(misuse("`abs`", "a number", &[value])),
    }
}

/// The first of `values` that no other lies beyond, in the direction `beyond`.
pub(super) fn extreme(user: &str, beyond: Ordering, values: &[Value]) -> Outcome {
    let mut best = &values[0];
    for value in &values[1..] {
        let order =
            value.compare(best).ok_or_else(|| misuse(user, "all numbers or all strings", &[best, value]))?;
        if order == beyond {
            best = value;
        }
    }
    Ok(best.clone())
}

/// A uniform value from a lower bound up to, but not including, an upper one.
pub(super) fn random(bounds: &[Value], chance: Option<&mut Chance>) -> Outcome {
    let (low, high) = match bounds {
        [] => (&Value::Float(0.0), &Value::Float(1.0)),
        [high] => (&Value::Int(0), high),
        [low, high, ..] => (low, high),
    };
    let refuse = |wanted| misuse("`random`", wanted, &bounds.iter().collect::<Vec<_>>());
    let (Some(from), Some(to)) = (low.to_f64(), high.to_f64()) else { return Err(refuse("numbers")) };
    if matches!(low, Value::Big(_)) || matches!(high, Value::Big(_)) || !(to - from).is_finite() {
        return Err(refuse("bounds that fit in 64 bits"));
    }
    let within = |value: &Value| {
        value.compare(low).is_some_and(Ordering::is_ge) && value.compare(high) == Some(Ordering::Less)
    };
    if !within(low) {
        return Err(refuse("a range that is not empty"));
    }
    let draw = |chance: &mut Chance| match (low, high) {
        (Value::Int(low), Value::Int(high)) => {
            Value::Int(low.wrapping_add_unsigned(chance.below(high.abs_diff(*low))))
        }
        // Rounding can land on the upper bound.
        _ => Value::float(from + chance.unit() * (to - from)).filter(within).unwrap_or_else(|| low.clone()),
    };
    let drawn = chance.and_then(|chance| chance.value(draw)).filter(within);
    drawn.ok_or_else(|| FaultKind::Misuse("no value within its range was recorded for this `random`".into()))
}

pub(super) fn regex(pattern: &Value) -> Result<Regex, FaultKind> {
    let Value::Text(pattern) = pattern else {
        return Err(misuse("`=~`", "a string as its pattern", &[pattern]));
    };
    Regex::new(pattern).map_err(|error| {
        // The crate's message draws the pattern over several lines, and ends with the cause.
        let message = error.to_string();
        let cause = message.lines().last().unwrap_or_default().trim_start_matches("error: ");
        FaultKind::Misuse(format!("this is not a valid regular expression: {cause}"))
    })
}

pub(super) fn search(text: &Value, pattern: &Regex) -> Outcome {
    match text {
        Value::Text(text) => Ok(Value::Bool(pattern.is_match(text))),
        other => Err(misuse("`=~`", "a string to search", &[other])),
    }
}
