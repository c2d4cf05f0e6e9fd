//! Functions on integers alone.

use dashu_int::fast_div::ConstDivisor;
use dashu_int::ops::{BitTest, Gcd, UnsignedAbs};
use dashu_int::{IBig, UBig};

use super::{Outcome, afford, wrong_type, zero_divisor};
use crate::term::{Number, Term, error};

pub fn integer(number: &Number) -> Outcome<IBig> {
    number.to_integer().ok_or_else(|| wrong_type("integer", number))
}

pub fn natural(number: &Number) -> Outcome<UBig> {
    let negative = |_| error::outside_domain("not_less_than_zero", Term::Number(number.clone()));
    UBig::try_from(integer(number)?).map_err(negative)
}

pub fn positive(number: &Number) -> Outcome<UBig> {
    let value = UBig::try_from(integer(number)?).ok().filter(|value| !value.is_zero());
    value.ok_or_else(|| error::outside_domain("not_less_than_one", Term::Number(number.clone())))
}

pub fn binary(args: &[Number], function: impl Fn(IBig, IBig) -> IBig) -> Outcome {
    Ok(Number::integer(function(integer(&args[0])?, integer(&args[1])?)))
}

pub fn division(args: &[Number], function: impl Fn(IBig, IBig) -> IBig) -> Outcome {
    let (dividend, divisor) = (integer(&args[0])?, integer(&args[1])?);
    if divisor.is_zero() { Err(zero_divisor()) } else { Ok(Number::integer(function(dividend, divisor))) }
}

/// The remainder with the divisor's sign.
pub fn modulo(dividend: IBig, divisor: IBig) -> IBig {
    let remainder = dividend % &divisor;
    if !remainder.is_zero() && remainder.sign() != divisor.sign() { remainder + divisor } else { remainder }
}

pub fn floored_quotient(dividend: IBig, divisor: IBig) -> IBig {
    (&dividend - modulo(dividend.clone(), divisor.clone())) / divisor
}

pub fn gcd(a: IBig, b: IBig) -> IBig {
    if a.is_zero() && b.is_zero() { a } else { a.gcd(b).into() }
}

pub fn lcm(args: &[Number]) -> Outcome {
    let (a, b) = (integer(&args[0])?, integer(&args[1])?);
    if a.is_zero() || b.is_zero() {
        return Ok(Number::Int(0));
    }
    let factor = &a / gcd(a.clone(), b.clone());
    afford(factor.bit_len() + b.bit_len())?;
    Ok(Number::integer((factor * b).unsigned_abs().into()))
}

pub fn shift(args: &[Number], leftwards: bool) -> Outcome {
    let (value, distance) = (integer(&args[0])?, integer(&args[1])?);
    let leftwards = leftwards == (distance >= IBig::ZERO);
    let distance = usize::try_from(distance.unsigned_abs()).unwrap_or(usize::MAX);
    if leftwards && !value.is_zero() {
        afford(distance.saturating_add(value.bit_len()))?;
        return Ok(Number::integer(value << distance));
    }
    let distance = distance.min(value.bit_len() + 1);
    Ok(Number::integer(value >> distance))
}

pub fn bit(args: &[Number]) -> Outcome {
    let (value, index) = (natural(&args[0])?, natural(&args[1])?);
    Ok(Number::Int(usize::try_from(index).is_ok_and(|index| value.bit(index)).into()))
}

pub fn modular_power(args: &[Number]) -> Outcome {
    let (base, exponent, modulus) = (natural(&args[0])?, natural(&args[1])?, positive(&args[2])?);
    if modulus.is_one() {
        return Ok(Number::Int(0));
    }
    Ok(Number::integer(ConstDivisor::new(modulus).reduce(base).pow(&exponent).residue().into()))
}
