//! The natives behind `library/clpq.pl`, which join terms to the [`linear`](crate::linear) solver.
//!
//! A constrained Prolog variable has an attribute that holds its variable in the store, and the [`Solver`] knows the
//! reverse. Natives never bind such a variable or wake a goal themselves: they tell the library what to do.

mod describe;
mod function;
mod optimize;
mod post;
mod read;
mod solver;
#[cfg(test)]
mod tests;

pub use self::solver::Solver;
use crate::builtin::Reply;
use crate::term::Term;

/// A native that works on the constraint store.
#[derive(Clone, Copy, Debug)]
pub struct Native {
    /// The predicate's name.
    pub name: &'static str,
    /// Its arity.
    pub arity: usize,
    /// What it does. An error is the first argument of the `error/2` to throw. After an error or a failure, the
    /// caller must undo the solver to its earlier mark.
    pub run: fn(&mut Solver, &[Term]) -> Result<Reply, Term>,
}

/// Every such native.
pub static NATIVES: &[Native] = &[
    Native { name: "$use_clpr", arity: 0, run: post::use_floats },
    Native { name: "$clpq_post", arity: 2, run: post::post },
    Native { name: "$clpq_equate", arity: 3, run: post::equate },
    Native { name: "$clpq_name", arity: 1, run: post::name },
    Native { name: "$clpq_inf", arity: 4, run: optimize::infimum },
    Native { name: "$clpq_sup", arity: 4, run: optimize::supremum },
    Native { name: "$clpq_bb_inf", arity: 4, run: optimize::integer_infimum },
    Native { name: "$clpq_waiting", arity: 1, run: describe::waiting },
    Native { name: "$clpq_describe", arity: 4, run: describe::describe },
    Native { name: "$clpq_exactly", arity: 3, run: describe::exactly },
];

/// Succeeds if an argument unifies with a result.
fn answer(argument: &Term, result: Term) -> Reply {
    Reply::Once(vec![(argument.clone(), result)])
}
