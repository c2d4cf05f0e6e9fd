//! The functions that `is/2` evaluates, as in SWI-Prolog with `prefer_rationals` and `iso` false.
//!
//! An error is the first argument of the `error/2` to throw.

mod floats;
mod integers;
mod mixed;
mod power;
mod table;

use std::cmp::Ordering;

use crate::term::{Number, Term, error};

/// The most bits that a computed integer may have.
pub const MAX_BITS: usize = 1 << 27;

type Outcome<T = Number> = Result<T, Term>;

/// An evaluable function.
#[derive(Clone, Copy, Debug)]
pub struct Function {
    shortcut: Shortcut,
    general: &'static table::Definition,
}

/// The functions that are computed in line on two small integers.
#[derive(Clone, Copy, Debug)]
enum Shortcut {
    Add,
    Subtract,
    Multiply,
    Quotient,
    Modulo,
    None,
}

impl Function {
    /// The function of this name and arity.
    pub fn find(name: &str, arity: usize) -> Option<Self> {
        let general = table::find(name, arity)?;
        let shortcut = match name {
            "+" => Shortcut::Add,
            "-" => Shortcut::Subtract,
            "*" => Shortcut::Multiply,
            "//" => Shortcut::Quotient,
            "mod" => Shortcut::Modulo,
            _ => Shortcut::None,
        };
        Some(Self { shortcut, general })
    }

    /// The name and arity of every function.
    pub fn all() -> impl Iterator<Item = (&'static str, usize)> {
        table::DEFINITIONS.iter().map(|(name, arity, _)| (*name, *arity))
    }

    /// Its value.
    ///
    /// # Panics
    /// If there are fewer arguments than its arity.
    #[inline]
    pub fn apply(self, args: &[Number]) -> Result<Number, Term> {
        if let [Number::Int(a), Number::Int(b)] = *args {
            let small = match self.shortcut {
                Shortcut::Add => a.checked_add(b),
                Shortcut::Subtract => a.checked_sub(b),
                Shortcut::Multiply => a.checked_mul(b),
                Shortcut::Quotient => a.checked_div(b),
                Shortcut::Modulo if b > 0 => Some(a.rem_euclid(b)),
                _ => None,
            };
            if let Some(small) = small {
                return Ok(Number::Int(small));
            }
        }
        (self.general.2)(args)
    }
}

/// The order that `<` and `=:=` test. Beside a float, the other number is rounded to one. A NaN has no order.
#[inline]
pub fn compare(a: &Number, b: &Number) -> Option<Ordering> {
    match (a, b) {
        (Number::Int(a), Number::Int(b)) => Some(a.cmp(b)),
        (Number::Float(_), _) | (_, Number::Float(_)) if let (Ok(a), Ok(b)) = (to_float(a), to_float(b)) => {
            a.partial_cmp(&b)
        }
        _ => a.compare(b),
    }
}

/// The nearest float, or an error if the number is too large for one.
#[inline]
pub fn to_float(number: &Number) -> Result<f64, Term> {
    match number {
        Number::Int(small) => Ok(*small as f64),
        Number::Float(float) => Ok(*float),
        Number::Big(big) => floats::finite(big.to_f64().value()),
        Number::Ratio(ratio) => floats::finite(ratio.to_f64().value()),
    }
}

fn zero_divisor() -> Term {
    error::evaluation("zero_divisor")
}

fn undefined() -> Term {
    error::evaluation("undefined")
}

fn wrong_type(expected: &str, culprit: &Number) -> Term {
    error::wrong_type(expected, Term::Number(culprit.clone()))
}

/// Refuses a result of this many bits, if they are too many.
fn afford(bits: usize) -> Outcome<()> {
    if bits > MAX_BITS { Err(error::resource("integer_size")) } else { Ok(()) }
}
