//! Every function, by name.

use std::cmp::Ordering;
use std::f64::consts;
use std::sync::LazyLock;

use dashu_int::ops::BitTest;
use dashu_ratio::RBig;
use rustc_hash::FxHashMap;

use super::floats::{self, rounded, unary};
use super::integers::{self, integer, natural, positive};
use super::mixed::{self, is_negative, rational, widest, with_sign};
use super::power::power;
use super::{Outcome, to_float};
use crate::term::Number::{self, Float, Int};

pub type Definition = (&'static str, usize, fn(&[Number]) -> Outcome);

pub fn find(name: &str, arity: usize) -> Option<&'static Definition> {
    static INDEX: LazyLock<FxHashMap<&str, [Option<&Definition>; 4]>> = LazyLock::new(|| {
        let mut index = FxHashMap::<_, [_; 4]>::default();
        for definition in DEFINITIONS {
            index.entry(definition.0).or_default()[definition.1] = Some(definition);
        }
        index
    });
    *INDEX.get(name)?.get(arity)?
}

pub static DEFINITIONS: &[Definition] = &[
    ("pi", 0, |_| Ok(Float(consts::PI))),
    ("e", 0, |_| Ok(Float(consts::E))),
    ("inf", 0, |_| Ok(Float(f64::INFINITY))),
    ("infinite", 0, |_| Ok(Float(f64::INFINITY))),
    ("nan", 0, |_| Ok(Float(f64::NAN))),
    ("epsilon", 0, |_| Ok(Float(f64::EPSILON))),
    ("max_integer", 0, |_| Ok(Int(i64::MAX))),
    ("min_integer", 0, |_| Ok(Int(i64::MIN))),
    ("max_tagged_integer", 0, |_| Ok(Int((1 << 56) - 1))),
    ("min_tagged_integer", 0, |_| Ok(Int(-(1 << 56)))),
    // Any numbers.
    ("+", 2, |x| widest(x, |a, b| a + b, |a, b| a + b, |a, b| a + b)),
    ("plus", 2, |x| widest(x, |a, b| a + b, |a, b| a + b, |a, b| a + b)),
    ("-", 2, |x| widest(x, |a, b| a - b, |a, b| a - b, |a, b| a - b)),
    ("*", 2, mixed::multiply),
    ("/", 2, mixed::divide),
    ("**", 2, power),
    ("^", 2, power),
    ("+", 1, |x| Ok(x[0].clone())),
    ("eval", 1, |x| Ok(x[0].clone())),
    ("-", 1, |x| Ok(x[0].negated())),
    ("abs", 1, |x| Ok(with_sign(&x[0], false))),
    ("sign", 1, |x| Ok(mixed::sign(&x[0]))),
    ("copysign", 2, |x| Ok(with_sign(&x[0], is_negative(&x[1])))),
    ("max", 2, |x| mixed::extreme(x, Ordering::Greater)),
    ("min", 2, |x| mixed::extreme(x, Ordering::Less)),
    // Integers.
    ("//", 2, |x| integers::division(x, |a, b| a / b)),
    ("rem", 2, |x| integers::division(x, |a, b| a % b)),
    ("div", 2, |x| integers::division(x, integers::floored_quotient)),
    ("mod", 2, |x| integers::division(x, integers::modulo)),
    ("gcd", 2, |x| integers::binary(x, integers::gcd)),
    ("lcm", 2, integers::lcm),
    ("succ", 1, |x| Ok(Number::integer(integer(&x[0])? + 1))),
    ("powm", 3, integers::modular_power),
    ("/\\", 2, |x| integers::binary(x, |a, b| a & b)),
    ("\\/", 2, |x| integers::binary(x, |a, b| a | b)),
    ("xor", 2, |x| integers::binary(x, |a, b| a ^ b)),
    ("\\", 1, |x| Ok(Number::integer(!integer(&x[0])?))),
    ("<<", 2, |x| integers::shift(x, true)),
    (">>", 2, |x| integers::shift(x, false)),
    ("msb", 1, |x| Ok(Int(positive(&x[0])?.bit_len() as i64 - 1))),
    ("lsb", 1, |x| Ok(Int(positive(&x[0])?.trailing_zeros().unwrap_or(0) as i64))),
    ("popcount", 1, |x| Ok(Int(natural(&x[0])?.count_ones() as i64))),
    ("getbit", 2, integers::bit),
    // Fractions.
    ("rdiv", 2, mixed::divide_exactly),
    ("numerator", 1, |x| Ok(Number::integer(rational(&x[0])?.into_parts().0))),
    ("denominator", 1, |x| Ok(Number::integer(rational(&x[0])?.into_parts().1.into()))),
    ("rational", 1, |x| floats::exact_value(&x[0]).map(Number::rational)),
    ("rationalize", 1, |x| floats::rationalize(&x[0])),
    // Rounding.
    ("integer", 1, |x| rounded(&x[0], f64::round, RBig::round)),
    ("round", 1, |x| rounded(&x[0], f64::round, RBig::round)),
    ("truncate", 1, |x| rounded(&x[0], f64::trunc, RBig::trunc)),
    ("trunc", 1, |x| rounded(&x[0], f64::trunc, RBig::trunc)),
    ("floor", 1, |x| rounded(&x[0], f64::floor, RBig::floor)),
    ("ceiling", 1, |x| rounded(&x[0], f64::ceil, RBig::ceil)),
    ("ceil", 1, |x| rounded(&x[0], f64::ceil, RBig::ceil)),
    ("float_integer_part", 1, |x| floats::part(&x[0], f64::trunc, |a| a.trunc().into())),
    ("float_fractional_part", 1, |x| floats::part(&x[0], |a| libm::modf(a).0, RBig::fract)),
    // Floats.
    ("float", 1, |x| to_float(&x[0]).map(Float)),
    ("nexttoward", 2, |x| floats::binary(x, libm::nextafter)),
    ("sqrt", 1, |x| unary(x, f64::sqrt)),
    ("exp", 1, |x| unary(x, f64::exp)),
    ("log", 1, |x| unary(x, f64::ln)),
    ("log2", 1, |x| unary(x, f64::log2)),
    ("log10", 1, |x| unary(x, f64::log10)),
    ("log", 2, |x| mixed::divide(&[unary(&x[1..], f64::ln)?, unary(x, f64::ln)?])),
    ("sin", 1, |x| unary(x, f64::sin)),
    ("cos", 1, |x| unary(x, f64::cos)),
    ("tan", 1, |x| unary(x, f64::tan)),
    ("cot", 1, |x| unary(x, |a| if a == 0.0 { f64::NAN } else { a.tan().recip() })),
    ("asin", 1, |x| unary(x, f64::asin)),
    ("acos", 1, |x| unary(x, f64::acos)),
    ("atan", 1, |x| unary(x, f64::atan)),
    ("acot", 1, |x| unary(x, |a| a.recip().atan())),
    ("atan", 2, |x| floats::binary(x, f64::atan2)),
    ("atan2", 2, |x| floats::binary(x, f64::atan2)),
    ("sinh", 1, |x| unary(x, f64::sinh)),
    ("cosh", 1, |x| unary(x, f64::cosh)),
    ("tanh", 1, |x| unary(x, f64::tanh)),
    ("asinh", 1, |x| unary(x, libm::asinh)),
    ("acosh", 1, |x| unary(x, |a| if a < 1.0 { f64::NAN } else { libm::acosh(a) })),
    ("atanh", 1, |x| unary(x, libm::atanh)),
    ("acoth", 1, |x| unary(x, |a| libm::atanh(a.recip()))),
    ("erf", 1, |x| unary(x, libm::erf)),
    ("erfc", 1, |x| unary(x, libm::erfc)),
    ("lgamma", 1, |x| unary(x, libm::lgamma)),
];
