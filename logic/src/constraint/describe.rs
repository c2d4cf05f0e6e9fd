//! The natives that turn the store back into terms.

use dashu_int::ops::Abs;
use dashu_ratio::RBig;
use indexmap::IndexMap;

use super::solver::exact;
use super::{Solver, answer};
use crate::builtin::Reply;
use crate::linear::{Constraint, Expr, Projection, Relation, TooLarge, Var};
use crate::term::{Term, deeper, error};

/// `'$clpq_waiting'(-Variables)`: those that may have delayed constraints.
pub fn waiting(solver: &mut Solver, args: &[Term]) -> Result<Reply, Term> {
    Ok(answer(&args[0], Term::list(solver.waiting())))
}

/// `'$clpq_describe'(+Variables, +Names, +Delayed, -Constraints)`: the projection and the delayed constraints, with
/// each variable replaced by its name. A hidden variable that cannot be eliminated appears as a new one.
pub fn describe(solver: &mut Solver, args: &[Term]) -> Result<Reply, Term> {
    let (variables, names, delayed) =
        (args[0].proper_list()?, args[1].proper_list()?, args[2].proper_list()?);
    if variables.len() != names.len() {
        return Ok(Reply::No);
    }
    if let Some(bound) = variables.iter().find(|term| !matches!(term, Term::Var(_))) {
        return Err(Term::new("uninstantiation_error", [(*bound).clone()]));
    }
    let mut targets = Targets::new(solver, variables.into_iter().zip(names));
    targets.add_hidden(args[2].variables().filter_map(|name| solver.var(name)));
    let constraints = loop {
        let Projection { constraints, obstacles } = targets.project(solver)?;
        if obstacles.is_empty() {
            break constraints;
        }
        targets.add_hidden(obstacles);
    };
    let linear =
        constraints.iter().map(|constraint| targets.write(constraint, &|value| solver.number(value)));
    Ok(answer(&args[3], Term::list(linear.chain(delayed.iter().map(|term| targets.rename(solver, term))))))
}

/// `'$clpq_exactly'(+Variables, +Delayed, -Constraints)`: the same over these variables alone, or an error.
pub fn exactly(solver: &mut Solver, args: &[Term]) -> Result<Reply, Term> {
    let targets = Targets::new(solver, args[0].proper_list()?.into_iter().map(|term| (term, term)));
    let inexact = |cause| error::unsupported(Term::new("clpq_projection", [Term::atom(cause)]));
    if args[1].variables().filter_map(|name| solver.var(name)).any(|var| !targets.0.contains_key(&var)) {
        return Err(inexact("nonlinear_constraint_on_hidden_variable"));
    }
    let Projection { constraints, obstacles } = targets.project(solver)?;
    if !obstacles.is_empty() {
        return Err(inexact("disequality_on_hidden_variable"));
    }
    let linear = constraints.iter().map(|constraint| targets.write(constraint, &exact));
    Ok(answer(&args[2], Term::list_onto(linear, args[1].clone())))
}

/// The variables to project on, with the terms that stand for them.
struct Targets(IndexMap<Var, Term>);

impl Targets {
    /// Leaves out whatever is not a constrained variable.
    fn new<'a>(solver: &Solver, named: impl Iterator<Item = (&'a Term, &'a Term)>) -> Self {
        let known = |term: &Term| if let Term::Var(number) = term { solver.var(*number) } else { None };
        Self(named.filter_map(|(term, name)| Some((known(term)?, name.clone()))).collect())
    }

    fn add_hidden(&mut self, vars: impl IntoIterator<Item = Var>) {
        for var in vars {
            // The number of no Prolog variable, so that it is read as a new one.
            self.0.entry(var).or_insert(Term::Var((1 << 62) + var.0 as u64));
        }
    }

    fn project(&self, solver: &Solver) -> Result<Projection, Term> {
        let vars: Vec<Var> = self.0.keys().copied().collect();
        solver.store.project(&vars).map_err(|TooLarge| error::resource("clpq_projection"))
    }

    fn rename(&self, solver: &Solver, term: &Term) -> Term {
        match term {
            Term::Var(name) => solver.var(*name).and_then(|var| self.0.get(&var)).unwrap_or(term).clone(),
            Term::Compound(compound) => deeper(|| {
                Term::apply(compound.name.clone(), compound.args.iter().map(|arg| self.rename(solver, arg)))
            }),
            _ => term.clone(),
        }
    }

    /// `Y = 1+2*X`, or `X-2*Y =< 3`.
    fn write(&self, constraint: &Constraint, number: &dyn Fn(&RBig) -> Term) -> Term {
        let Constraint { expr, relation } = constraint;
        let left = match expr.vars().next_back() {
            Some(subject) if *relation == Relation::Equal => subject.into(),
            _ => expr.minus(expr.constant()),
        };
        let right = left.plus(&RBig::NEG_ONE, expr);
        let name = match relation {
            Relation::Equal => "=",
            Relation::Greater => ">",
            Relation::AtLeast => ">=",
            Relation::Less => "<",
            Relation::AtMost => "=<",
            Relation::Unequal => "=\\=",
        };
        Term::new(name, [self.write_sum(&left, number), self.write_sum(&right, number)])
    }

    fn write_sum(&self, expr: &Expr, number: &dyn Fn(&RBig) -> Term) -> Term {
        let multiple = |factor: &RBig, var: Var| match self.0[var.0].clone() {
            name if factor.is_one() => name,
            name if *factor == RBig::NEG_ONE => Term::new("-", [name]),
            name => Term::new("*", [number(factor), name]),
        };
        let mut sum = (!expr.constant().is_zero()).then(|| number(expr.constant()));
        for (var, factor) in expr.terms() {
            let sign = if *factor < RBig::ZERO { "-" } else { "+" };
            sum = Some(match sum {
                None => multiple(factor, *var),
                Some(sum) => Term::new(sign, [sum, multiple(&factor.clone().abs(), *var)]),
            });
        }
        sum.unwrap_or_else(|| number(&RBig::ZERO))
    }
}
