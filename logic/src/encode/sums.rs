//! The arithmetic that a rule's own expressions can do, when all its variables are integers.

use portwright_graphs::Value;
use portwright_rules::syntax::{BinaryOp, Expr};

use super::items::{binary, call, literal};
use crate::term::{Number, Term};

/// A larger expression is left to the native function.
const MOST_SUBTERMS: usize = 24;

/// Each comparison, with its operator and the comparison that is its opposite.
const COMPARISONS: [(&str, BinaryOp, &str); 6] = [
    ("=:=", BinaryOp::Equal, "=\\="),
    ("=\\=", BinaryOp::NotEqual, "=:="),
    ("<", BinaryOp::Less, ">="),
    (">=", BinaryOp::GreaterOrEqual, "<"),
    (">", BinaryOp::Greater, "=<"),
    ("=<", BinaryOp::LessOrEqual, ">"),
];

/// Whether a goal is a comparison, or `Variable is Expression`, that a rule could do.
pub(super) fn is_sum(goal: &Term) -> bool {
    let any = &mut |_| Some(literal(Value::Int(1)));
    goal.subterms().nth(MOST_SUBTERMS).is_none()
        && match goal.parts() {
            Some(("is", [Term::Var(result), value])) => {
                value.variables().all(|number| number != *result)
                    && expression(value, any, &mut Vec::new()).is_some()
            }
            _ => comparison(goal, any, &mut Vec::new()).is_some(),
        }
}

/// The comparison that holds of integers just when this one does not.
pub(super) fn opposite(goal: &Term) -> Option<Term> {
    let (name, args) = goal.parts()?;
    Some(Term::new(COMPARISONS.iter().find(|known| known.0 == name)?.2, args.to_vec()))
}

pub(super) fn comparison(
    goal: &Term,
    value_of: &mut impl FnMut(u64) -> Option<Expr>,
    provisos: &mut Vec<Expr>,
) -> Option<Expr> {
    let (name, [left, right]) = goal.parts()? else { return None };
    let op = COMPARISONS.iter().find(|known| known.0 == name)?.1;
    Some(binary(op, expression(left, value_of, provisos)?, expression(right, value_of, provisos)?))
}

/// The expression, which has the same value wherever the `provisos` hold.
pub(super) fn expression(
    term: &Term,
    value_of: &mut impl FnMut(u64) -> Option<Expr>,
    provisos: &mut Vec<Expr>,
) -> Option<Expr> {
    let (name, args) = match term {
        Term::Var(number) => return value_of(*number),
        Term::Number(Number::Int(value)) => return Some(literal(Value::Int(*value))),
        _ => term.parts()?,
    };
    let zero = || literal(Value::Int(0));
    let operands: Vec<_> =
        args.iter().map(|arg| expression(arg, value_of, provisos)).collect::<Option<_>>()?;
    let op = match (name, &operands[..]) {
        ("abs", [_]) | ("min" | "max", [_, _]) => return Some(call(name, operands)),
        ("-", [only]) => return Some(binary(BinaryOp::Subtract, zero(), only.clone())),
        ("+", [_, _]) => BinaryOp::Add,
        ("-", [_, _]) => BinaryOp::Subtract,
        ("*", [_, _]) => BinaryOp::Multiply,
        ("//" | "div", [_, _]) => BinaryOp::Divide,
        ("rem" | "mod", [_, _]) => BinaryOp::Remainder,
        _ => return None,
    };
    let [left, right] = <[Expr; 2]>::try_from(operands).ok()?;
    if matches!(op, BinaryOp::Divide | BinaryOp::Remainder)
        && args[1].as_int().is_none_or(|divisor| divisor <= 0)
    {
        provisos.push(binary(BinaryOp::Greater, right.clone(), zero()));
    }
    if op == BinaryOp::Multiply {
        // A rule's products have a lower limit than Prolog's.
        let factors = [&left, &right].into_iter().zip(args).filter(|(_, written)| written.as_int().is_none());
        provisos.extend(factors.map(|(factor, _)| {
            binary(BinaryOp::Less, call("abs", vec![factor.clone()]), literal(Value::Int(i64::MAX)))
        }));
    }
    if matches!(name, "div" | "mod") {
        provisos.push(binary(BinaryOp::GreaterOrEqual, left.clone(), zero()));
    }
    Some(binary(op, left, right))
}
