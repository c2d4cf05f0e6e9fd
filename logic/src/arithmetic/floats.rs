//! Functions on floats, and between floats and exact numbers.

use dashu_int::IBig;
use dashu_ratio::RBig;

use super::{Outcome, to_float, undefined};
use crate::term::{Number, error};

pub fn finite(value: f64) -> Outcome<f64> {
    match value {
        _ if value.is_finite() => Ok(value),
        _ if value.is_nan() => Err(undefined()),
        _ => Err(error::evaluation("float_overflow")),
    }
}

pub fn unary(args: &[Number], function: impl Fn(f64) -> f64) -> Outcome {
    finite(function(finite(to_float(&args[0])?)?)).map(Number::Float)
}

pub fn binary(args: &[Number], function: impl Fn(f64, f64) -> f64) -> Outcome {
    finite(function(to_float(&args[0])?, to_float(&args[1])?)).map(Number::Float)
}

/// Rounds to an integer. An infinity or a NaN stays as it is.
pub fn rounded(number: &Number, float: fn(f64) -> f64, exact: fn(&RBig) -> IBig) -> Outcome {
    Ok(match number {
        Number::Float(value) if value.abs() < 9e18 => Number::Int(float(*value) as i64),
        Number::Int(_) | Number::Big(_) => number.clone(),
        _ => number.to_rational().map_or_else(|| number.clone(), |value| Number::integer(exact(&value))),
    })
}

/// The whole or fractional part, which is a float only of a float.
pub fn part(number: &Number, float: fn(f64) -> f64, exact: fn(&RBig) -> RBig) -> Outcome {
    match number {
        Number::Float(value) => finite(float(*value)).map(Number::Float),
        _ => Ok(Number::rational(exact(&exact_value(number)?))),
    }
}

pub fn exact_value(number: &Number) -> Outcome<RBig> {
    number.to_rational().ok_or_else(|| match number {
        Number::Float(value) if value.is_nan() => undefined(),
        _ => error::evaluation("rational_overflow"),
    })
}

/// The first convergent of the number's continued fraction that rounds to the same float.
pub fn rationalize(number: &Number) -> Outcome {
    let Number::Float(target) = number else { return Ok(number.clone()) };
    let mut rest = exact_value(number)?;
    let (mut earlier, mut latest) = ((IBig::ZERO, IBig::ONE), (IBig::ONE, IBig::ZERO));
    loop {
        let (whole, fraction) = rest.split_at_point();
        let next = (&whole * &latest.0 + earlier.0, &whole * &latest.1 + earlier.1);
        earlier = std::mem::replace(&mut latest, next);
        let convergent = RBig::from_parts_signed(latest.0.clone(), latest.1.clone());
        if fraction.is_zero() || convergent.to_f64().value() == *target {
            return Ok(Number::rational(convergent));
        }
        rest = RBig::ONE / fraction;
    }
}
