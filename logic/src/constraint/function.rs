//! The non-linear functions, on constants. Where a result is irrational, a float's precision is all it has.

use dashu_int::ops::{Abs, BitTest, UnsignedAbs};
use dashu_ratio::RBig;

use crate::term::{Number, Term, error};

/// The most bits in a power.
const MOST_BITS: usize = 1 << 24;

/// The value of a number. A float is read as the simplest fraction that rounds to it.
pub fn rational(number: &Number) -> Result<RBig, Term> {
    match number {
        Number::Float(float) if float.fract() != 0.0 => RBig::simplest_from_f64(*float),
        _ => number.to_rational(),
    }
    .ok_or_else(|| error::evaluation("undefined"))
}

fn approximately(float: f64) -> Result<RBig, Term> {
    rational(&Number::Float(float))
}

fn float(value: &RBig) -> f64 {
    value.to_f64().value()
}

/// Whether [`apply`] knows this function.
pub fn exists(name: &str, arity: usize) -> bool {
    matches!((name, arity), ("abs" | "sin" | "cos" | "tan", 1) | ("min" | "max", 2))
        || is_power(name) && arity == 2
}

pub fn is_power(name: &str) -> bool {
    matches!(name, "^" | "**" | "pow" | "exp")
}

/// The result of a function that [`exists`], or `None` for a division by zero.
pub fn apply(name: &str, args: &[RBig]) -> Result<Option<RBig>, Term> {
    Ok(Some(match (name, args) {
        ("abs", [x]) => x.clone().abs(),
        ("sin", [x]) => approximately(libm::sin(float(x)))?,
        ("cos", [x]) => approximately(libm::cos(float(x)))?,
        ("tan", [x]) => approximately(libm::tan(float(x)))?,
        ("min", [x, y]) => x.min(y).clone(),
        ("max", [x, y]) => x.max(y).clone(),
        (_, [base, exponent]) if base.is_zero() && *exponent < RBig::ZERO => return Ok(None),
        (_, [base, exponent]) => power(base, exponent)?,
        _ => return Err(error::wrong_type("evaluable", Term::indicator(name, args.len()))),
    }))
}

fn bits(value: &RBig) -> usize {
    value.numerator().unsigned_abs().bit_len().max(value.denominator().bit_len())
}

/// `base` to the power `exponent`, which is not a negative power of zero.
pub fn power(base: &RBig, exponent: &RBig) -> Result<RBig, Term> {
    let degree = usize::try_from(exponent.denominator()).ok();
    let Some(root) = degree.and_then(|degree| exact_root(base, degree)) else {
        let odd = exponent.denominator().bit(0);
        let size = libm::pow(if odd { float(base).abs() } else { float(base) }, float(exponent));
        return approximately(if *base < RBig::ZERO && exponent.numerator().bit(0) { -size } else { size });
    };
    let count = isize::try_from(exponent.numerator()).ok();
    let count =
        count.filter(|count| count.unsigned_abs().saturating_mul(bits(&root).saturating_sub(1)) <= MOST_BITS);
    Ok(root.pow(count.ok_or_else(|| error::resource("memory"))?))
}

fn exact_root(value: &RBig, degree: usize) -> Option<RBig> {
    if degree == 1 || value.is_zero() {
        return Some(value.clone());
    }
    if degree > bits(value) || *value < RBig::ZERO && degree.is_multiple_of(2) {
        return None;
    }
    let root = RBig::from_parts(value.numerator().nth_root(degree), value.denominator().nth_root(degree));
    (root.pow(degree as isize) == *value).then_some(root)
}

/// The exponent that takes `base` to `value`. Both are positive, and `base` is not 1.
pub fn logarithm(base: &RBig, value: &RBig) -> Result<RBig, Term> {
    let estimate = libm::log(float(value)) / libm::log(float(base));
    let whole = approximately(estimate.round())?;
    if power(base, &whole).is_ok_and(|power| power == *value) { Ok(whole) } else { approximately(estimate) }
}
