//! Functions on numbers of any type, whose result has the widest type among their arguments.

use std::cmp::Ordering;

use dashu_int::IBig;
use dashu_int::ops::BitTest;
use dashu_ratio::RBig;

use super::{Outcome, afford, compare, floats, to_float, undefined, wrong_type, zero_divisor};
use crate::term::Number;

pub fn rational(number: &Number) -> Outcome<RBig> {
    if is_float(number) { Err(wrong_type("rational", number)) } else { floats::exact_value(number) }
}

pub fn is_float(number: &Number) -> bool {
    matches!(number, Number::Float(_))
}

/// The bits of the longer of its numerator and denominator.
pub fn bits(number: &Number) -> usize {
    match number {
        Number::Int(small) => (64 - small.unsigned_abs().leading_zeros()) as usize,
        Number::Big(big) => big.bit_len(),
        Number::Ratio(ratio) => ratio.numerator().bit_len().max(ratio.denominator().bit_len()),
        Number::Float(_) => 0,
    }
}

/// Applies the variant of an operation that suits the arguments' types.
pub fn widest(
    args: &[Number],
    float: impl Fn(f64, f64) -> f64,
    integer: impl Fn(&IBig, &IBig) -> IBig,
    ratio: impl Fn(RBig, RBig) -> RBig,
) -> Outcome {
    let result = match (&args[0], &args[1]) {
        (Number::Float(_), _) | (_, Number::Float(_)) => return floats::binary(args, float),
        (Number::Int(a), Number::Int(b)) => Number::integer(integer(&(*a).into(), &(*b).into())),
        (Number::Int(a), Number::Big(b)) => Number::integer(integer(&(*a).into(), b)),
        (Number::Big(a), Number::Int(b)) => Number::integer(integer(a, &(*b).into())),
        (Number::Big(a), Number::Big(b)) => Number::integer(integer(a, b)),
        (a, b) => {
            afford(bits(a) + bits(b))?;
            Number::rational(ratio(rational(a)?, rational(b)?))
        }
    };
    afford(bits(&result)).map(|()| result)
}

pub fn multiply(args: &[Number]) -> Outcome {
    afford((bits(&args[0]) + bits(&args[1])).saturating_sub(1))?;
    widest(args, |a, b| a * b, |a, b| a * b, |a, b| a * b)
}

pub fn divide(args: &[Number]) -> Outcome {
    if let (Some(dividend), Some(divisor)) = (args[0].to_integer(), args[1].to_integer()) {
        if divisor.is_zero() {
            return Err(zero_divisor());
        } else if (&dividend % &divisor).is_zero() {
            return Ok(Number::integer(dividend / divisor));
        }
    } else if !args.iter().any(is_float) {
        return divide_exactly(args);
    }
    let (dividend, divisor) = (to_float(&args[0])?, to_float(&args[1])?);
    if divisor == 0.0 && dividend.is_finite() {
        return Err(if dividend == 0.0 { undefined() } else { zero_divisor() });
    }
    floats::finite(dividend / divisor).map(Number::Float)
}

pub fn divide_exactly(args: &[Number]) -> Outcome {
    let (dividend, divisor) = (rational(&args[0])?, rational(&args[1])?);
    afford(bits(&args[0]) + bits(&args[1]))?;
    if divisor.is_zero() { Err(zero_divisor()) } else { Ok(Number::rational(dividend / divisor)) }
}

/// Whether it has a minus sign, as `-0.0` does.
pub fn is_negative(number: &Number) -> bool {
    match number {
        Number::Int(small) => *small < 0,
        Number::Big(big) => **big < IBig::ZERO,
        Number::Ratio(ratio) => *ratio.numerator() < IBig::ZERO,
        Number::Float(float) => float.is_sign_negative(),
    }
}

pub fn with_sign(number: &Number, negative: bool) -> Number {
    if is_negative(number) == negative { number.clone() } else { number.negated() }
}

pub fn sign(number: &Number) -> Number {
    match number {
        Number::Float(float) => Number::Float(if *float == 0.0 { 0.0 } else { float.signum() }),
        Number::Int(0) => Number::Int(0),
        _ => Number::Int(if is_negative(number) { -1 } else { 1 }),
    }
}

/// The greater or the lesser. Of two that compare equal, `-0.0` is the lesser, and else a float is chosen.
pub fn extreme(args: &[Number], wanted: Ordering) -> Outcome {
    let (a, b) = (&args[0], &args[1]);
    let first = match compare(a, b) {
        None => !matches!(a, Number::Float(float) if float.is_nan()),
        Some(Ordering::Equal) if is_negative(a) != is_negative(b) => is_negative(a) == wanted.is_lt(),
        Some(Ordering::Equal) => is_float(a),
        Some(order) => order == wanted,
    };
    Ok(if first { a } else { b }.clone())
}
