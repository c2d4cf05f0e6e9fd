//! An exact, incremental solver for linear constraints over the rationals. It knows nothing of terms or graphs.
//!
//! A [`Store`] has two layers. Equations are kept solved: each variable is a *parameter*, or is defined by a sum
//! of parameters. Inequalities are bounds in a simplex over the parameters, after Dutertre and de Moura, "A Fast
//! Linear-Arithmetic Solver for DPLL(T)" (2006).
//!
//! The invariant is that **the inequalities have an interior point**, which the simplex holds. When there is none,
//! the bounds to blame either contradict each other or imply equations, which move to the first layer. So a
//! variable is fixed, or a disequality broken, exactly when its definition is a constant.
//!
//! Undoing restores the very same state, so no result depends on what was tried and abandoned.

mod constraint;
mod delta;
mod eliminate;
mod expr;
mod journal;
mod optimize;
mod project;
mod simplex;
mod store;
mod tableau;
#[cfg(test)]
mod tests;

pub use self::constraint::{Constraint, Relation};
pub use self::expr::{Expr, Var};
pub use self::optimize::Optimum;
pub use self::project::Projection;
pub use self::store::Store;

/// A projection or an integer search has outgrown its limit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TooLarge;
