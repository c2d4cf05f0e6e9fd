//! `succ/2` and `plus/3`.

use dashu_int::IBig;

use super::arguments::optional;
use super::{Builtin, Outcome, Reply, define, unify};
use crate::term::{Number, Term, error};

pub const BUILTINS: &[Builtin] = &[
    define("succ", 2, |_, args| match (optional(&args[0], natural)?, optional(&args[1], natural)?) {
        (Some(before), _) => unify(&args[1], term(before + 1)),
        (_, Some(after)) if after.is_zero() => Ok(Reply::No),
        (_, Some(after)) => unify(&args[0], term(after - 1)),
        _ => Err(error::instantiation()),
    }),
    define("plus", 3, |_, args| {
        let known = |index: usize| optional(&args[index], integer);
        match (known(0)?, known(1)?, known(2)?) {
            (Some(a), Some(b), _) => unify(&args[2], term(a + b)),
            (Some(a), _, Some(sum)) => unify(&args[1], term(sum - a)),
            (_, Some(b), Some(sum)) => unify(&args[0], term(sum - b)),
            _ => Err(error::instantiation()),
        }
    }),
];

fn term(value: IBig) -> Term {
    Term::Number(Number::integer(value))
}

pub fn integer(term: &Term) -> Outcome<IBig> {
    match term {
        Term::Number(number) if let Some(value) = number.to_integer() => Ok(value),
        _ => Err(error::expected("integer", term)),
    }
}

pub fn natural(term: &Term) -> Outcome<IBig> {
    let value = integer(term)?;
    if value < IBig::ZERO {
        Err(error::outside_domain("not_less_than_zero", term.clone()))
    } else {
        Ok(value)
    }
}
