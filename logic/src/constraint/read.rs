//! From terms to linear expressions.

use dashu_int::ops::BitTest;
use dashu_ratio::RBig;
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::{Solver, function};
use crate::linear::{Expr, Var};
use crate::term::{Term, deeper, error};

/// Why reading or posting cannot go on.
pub enum Stop {
    /// The constraint cannot hold, as when it divides by zero.
    Unsatisfiable,
    Error(Term),
}

impl From<Term> for Stop {
    fn from(error: Term) -> Self {
        Self::Error(error)
    }
}

/// A part of a sum that is not linear yet.
enum Curve {
    /// `1 / expr`
    Reciprocal(Expr),
    /// `base ^ expr`
    Exponential(RBig, Expr),
    /// `expr ^ exponent`
    Power(Expr, RBig),
    Other,
}

/// A linear sum plus multiples of curves.
#[derive(Default)]
pub struct Sum {
    terms: Vec<(Var, RBig)>,
    constant: RBig,
    curves: Vec<(RBig, Curve)>,
}

impl Sum {
    pub fn constant(&self) -> &RBig {
        &self.constant
    }

    pub fn linear_part(&self) -> Expr {
        Expr::new(self.terms.clone(), self.constant.clone())
    }

    pub fn is_linear(&self) -> bool {
        self.curves.is_empty()
    }

    pub fn add(&mut self, factor: &RBig, other: Self) {
        if !factor.is_zero() {
            self.terms.extend(other.terms.into_iter().map(|(var, own)| (var, own * factor)));
            self.curves.extend(other.curves.into_iter().map(|(own, curve)| (own * factor, curve)));
            self.constant += other.constant * factor;
        }
    }
}

/// Reads the expressions of one call.
pub struct Reader<'a> {
    pub solver: &'a mut Solver,
    /// The variables that were made for Prolog variables that the solver did not know.
    pub newcomers: IndexMap<u64, Var, FxBuildHasher>,
    /// Whether a variable that the solver did know has been read.
    pub met_known: bool,
}

impl<'a> Reader<'a> {
    pub fn new(solver: &'a mut Solver) -> Self {
        Self { solver, newcomers: IndexMap::default(), met_known: false }
    }

    pub fn var(&mut self, name: u64) -> Var {
        let known = self.solver.var(name);
        self.met_known |= known.is_some();
        known.unwrap_or_else(|| *self.newcomers.entry(name).or_insert_with(|| self.solver.store.fresh()))
    }

    pub fn sum(&mut self, term: &Term) -> Result<Sum, Stop> {
        let mut sum = Sum::default();
        self.add(&mut sum, &RBig::ONE, term)?;
        Ok(sum)
    }

    /// An expression that is zero exactly when `sum` is, if that has one unknown part with one solution.
    pub fn invert(&self, sum: &Sum) -> Result<Option<Expr>, Stop> {
        let ([(factor, curve)], Some(rest)) = (&sum.curves[..], self.only_value(&sum.linear_part())) else {
            return Ok(None);
        };
        let value = -rest / factor;
        Ok(Some(match curve {
            Curve::Reciprocal(_) if value.is_zero() => return Err(Stop::Unsatisfiable),
            Curve::Reciprocal(expr) => expr.minus(&(RBig::ONE / value)),
            Curve::Exponential(base, expr) if *base > RBig::ZERO && !base.is_one() => {
                if value <= RBig::ZERO {
                    return Err(Stop::Unsatisfiable);
                }
                expr.minus(&function::logarithm(base, &value)?)
            }
            Curve::Power(expr, exponent) if value.is_zero() && *exponent > RBig::ZERO => expr.clone(),
            // An even power has two roots.
            Curve::Power(expr, exponent) if exponent.numerator().bit(0) => {
                if value.is_zero() || value < RBig::ZERO && !exponent.denominator().bit(0) {
                    return Err(Stop::Unsatisfiable);
                }
                expr.minus(&function::power(&value, &(RBig::ONE / exponent))?)
            }
            _ => return Ok(None),
        }))
    }

    fn only_value(&self, expr: &Expr) -> Option<RBig> {
        self.solver.store.simplify(expr).as_constant().cloned()
    }

    fn value(&self, sum: &Sum) -> Option<RBig> {
        sum.is_linear().then(|| self.only_value(&sum.linear_part()))?
    }

    /// Adds `factor * term` to `sum`.
    fn add(&mut self, sum: &mut Sum, factor: &RBig, term: &Term) -> Result<(), Stop> {
        deeper(|| {
            match (term, term.parts()) {
                (Term::Var(name), _) => sum.terms.push((self.var(*name), factor.clone())),
                (Term::Number(number), _) => sum.constant += function::rational(number)? * factor,
                (_, Some(("+", [x]))) => self.add(sum, factor, x)?,
                (_, Some(("-", [x]))) => self.add(sum, &-factor, x)?,
                (_, Some((sign @ ("+" | "-"), [x, y]))) => {
                    self.add(sum, factor, x)?;
                    self.add(sum, &if sign == "+" { factor.clone() } else { -factor }, y)?;
                }
                (_, Some(("*", [x, y]))) => {
                    let (x, y) = (self.sum(x)?, self.sum(y)?);
                    sum.add(factor, self.product(x, y));
                }
                (_, Some(("/" | "rdiv", [x, y]))) => {
                    let (x, y) = (self.sum(x)?, self.sum(y)?);
                    sum.add(factor, self.quotient(x, &y)?);
                }
                (_, Some((name, args))) if function::exists(name, args.len()) => {
                    sum.add(factor, self.call(name, args)?);
                }
                _ => {
                    let kind = if self.solver.floats { "clpr_expression" } else { "clpq_expression" };
                    return Err(error::wrong_type(kind, term.clone()).into());
                }
            }
            Ok(())
        })
    }

    fn product(&self, x: Sum, y: Sum) -> Sum {
        match self.value(&x) {
            Some(factor) => scaled(&factor, y),
            None => self.value(&y).map_or_else(|| Curve::Other.into(), |factor| scaled(&factor, x)),
        }
    }

    fn quotient(&self, x: Sum, y: &Sum) -> Result<Sum, Stop> {
        Ok(match self.value(y) {
            Some(divisor) if divisor.is_zero() => return Err(Stop::Unsatisfiable),
            Some(divisor) => scaled(&(RBig::ONE / divisor), x),
            None => match self.value(&x).filter(|value| y.is_linear() && !value.is_zero()) {
                Some(value) => scaled(&value, Curve::Reciprocal(y.linear_part()).into()),
                None => Curve::Other.into(),
            },
        })
    }

    fn call(&mut self, name: &str, args: &[Term]) -> Result<Sum, Stop> {
        let mut args = args.iter().map(|arg| self.sum(arg)).collect::<Result<Vec<_>, _>>()?;
        let values: Vec<_> = args.iter().map(|arg| self.value(arg)).collect();
        if let Some(values) = values.iter().cloned().collect::<Option<Vec<_>>>() {
            return Ok(function::apply(name, &values)?.ok_or(Stop::Unsatisfiable)?.into());
        }
        Ok(match &values[..] {
            _ if !function::is_power(name) => Curve::Other.into(),
            [_, Some(exponent)] if exponent.is_zero() => RBig::ONE.into(),
            [_, Some(exponent)] if exponent.is_one() => args.swap_remove(0),
            _ if !args.iter().all(Sum::is_linear) => Curve::Other.into(),
            [_, Some(exponent)] => Curve::Power(args[0].linear_part(), exponent.clone()).into(),
            [Some(base), _] => Curve::Exponential(base.clone(), args[1].linear_part()).into(),
            _ => Curve::Other.into(),
        })
    }
}

fn scaled(factor: &RBig, sum: Sum) -> Sum {
    let mut scaled = Sum::default();
    scaled.add(factor, sum);
    scaled
}

impl From<Curve> for Sum {
    fn from(curve: Curve) -> Self {
        Self { curves: vec![(RBig::ONE, curve)], ..Self::default() }
    }
}

impl From<RBig> for Sum {
    fn from(constant: RBig) -> Self {
        Self { constant, ..Self::default() }
    }
}

impl From<Var> for Sum {
    fn from(var: Var) -> Self {
        Self { terms: vec![(var, RBig::ONE)], ..Self::default() }
    }
}
