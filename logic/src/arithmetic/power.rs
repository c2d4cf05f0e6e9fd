//! `**` and `^`, which are exact wherever the result is a whole number or an argument is a fraction.

use dashu_int::ops::{BitTest, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::mixed::{bits, is_float, is_negative, rational};
use super::{Outcome, afford, compare, floats, to_float, undefined, zero_divisor};
use crate::term::Number;

pub fn power(args: &[Number]) -> Outcome {
    let (base, exponent) = (&args[0], &args[1]);
    let is_zero = |number| compare(number, &Number::Int(0)).is_some_and(|order| order.is_eq());
    if is_zero(exponent) || *base == Number::Int(1) {
        return Ok(Number::Int(1));
    } else if is_zero(base) && is_negative(exponent) {
        return Err(zero_divisor());
    } else if *base == Number::Int(0) {
        return Ok(Number::Int(0));
    }
    match (base, exponent) {
        (_, Number::Ratio(exponent)) => fractional_power(base, exponent),
        (Number::Int(-1), _) if let Some(exponent) = exponent.to_integer() => {
            Ok(Number::Int(if exponent.bit(0) { -1 } else { 1 }))
        }
        (Number::Int(_) | Number::Big(_), _) if is_negative(exponent) => floats::binary(args, f64::powf),
        _ if !is_float(base)
            && let Some(exponent) = exponent.to_integer() =>
        {
            exact_power(base, &exponent)
        }
        _ => floats::binary(args, f64::powf),
    }
}

fn exact_power(base: &Number, exponent: &IBig) -> Outcome {
    let (above, below) = rational(base)?.into_parts();
    let times = usize::try_from(exponent.unsigned_abs()).unwrap_or(usize::MAX);
    let larger = (&above).unsigned_abs().max(below.clone());
    let bits_each = u64::try_from(&larger).map_or(bits(base) as f64, |small| (small as f64).log2());
    afford((bits_each * times as f64) as usize)?;
    if larger.is_one() {
        return Ok(Number::integer(if exponent.bit(0) { above } else { IBig::ONE }));
    }
    let result = RBig::from_parts(above, below).pow(times as _);
    Ok(Number::rational(if *exponent < IBig::ZERO { RBig::ONE / result } else { result }))
}

fn fractional_power(base: &Number, exponent: &RBig) -> Outcome {
    let negative = is_negative(base) && *base != Number::Float(0.0);
    if negative && !exponent.denominator().bit(0) {
        return Err(undefined());
    }
    if let (Ok(value), Ok(degree)) = (rational(base), usize::try_from(exponent.denominator()))
        && let Some(above) = exact_root(&value.numerator().unsigned_abs(), degree)
        && let Some(below) = exact_root(value.denominator(), degree)
    {
        let root = RBig::from_parts(above.into(), below);
        return exact_power(&Number::rational(if negative { -root } else { root }), exponent.numerator());
    }
    let size = floats::finite(to_float(base)?.abs().powf(exponent.to_f64().value()))?;
    Ok(Number::Float(if negative && exponent.numerator().bit(0) { -size } else { size }))
}

fn exact_root(value: &UBig, degree: usize) -> Option<UBig> {
    if degree >= value.bit_len() {
        return value.is_one().then_some(UBig::ONE);
    }
    Some(value.nth_root(degree)).filter(|root| root.pow(degree) == *value)
}
