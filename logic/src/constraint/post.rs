//! The natives that add constraints.

use dashu_int::ops::Abs;
use dashu_ratio::RBig;
use indexmap::IndexSet;

use super::read::{Reader, Stop, Sum};
use super::{Solver, answer};
use crate::builtin::Reply;
use crate::linear::{Constraint, Relation, Var};
use crate::term::{Term, error};

/// With floats, two known values count as equal if they differ by at most one part in this many.
const FLOAT_PARTS: u64 = 10_000_000_000;

/// `'$use_clpr'`
pub fn use_floats(solver: &mut Solver, _: &[Term]) -> Result<Reply, Term> {
    solver.floats = true;
    Ok(Reply::Once(Vec::new()))
}

/// `'$clpq_post'(+Constraints, -Sequel)`
pub fn post(solver: &mut Solver, args: &[Term]) -> Result<Reply, Term> {
    Posting::run(solver, &args[1], |posting| {
        args[0].operands(",").into_iter().try_for_each(|term| posting.conjunct(term))
    })
}

/// `'$clpq_equate'(+Id, +Value, -Sequel)`: the variable with this attribute has been bound.
pub fn equate(solver: &mut Solver, args: &[Term]) -> Result<Reply, Term> {
    let var = identified(solver, &args[0])?;
    if !matches!(args[1], Term::Var(_) | Term::Number(_)) {
        return Err(error::wrong_type(if solver.floats { "real" } else { "rational" }, args[1].clone()));
    }
    // Most bindings are those that the solver asked for.
    if solver.store.value(var).is_some_and(|value| solver.number(value) == args[1]) {
        return Ok(answer(&args[2], Term::atom("done")));
    }
    Posting::run(solver, &args[2], |posting| {
        (posting.reader.met_known, posting.bound) = (true, Some(var));
        let value = posting.reader.sum(&args[1])?;
        posting.compare(var.into(), Relation::Equal, value).map(drop)
    })
}

/// `'$clpq_name'(+Pairs)`: in each `Variable-Id`, the variable now has its attribute, and so its lasting number.
pub fn name(solver: &mut Solver, args: &[Term]) -> Result<Reply, Term> {
    for pair in args[0].proper_list()? {
        let Some(("-", [Term::Var(name), id])) = pair.parts() else {
            return Err(error::expected("pair", pair));
        };
        solver.name(identified(solver, id)?, *name);
    }
    Ok(Reply::Once(Vec::new()))
}

fn identified(solver: &Solver, id: &Term) -> Result<Var, Term> {
    let var = id.as_int().and_then(|id| usize::try_from(id).ok()).map(Var);
    var.filter(|var| solver.store.contains(*var)).ok_or_else(|| error::missing("clpq_variable", id.clone()))
}

fn relation(name: &str) -> Option<Relation> {
    Some(match name {
        "=" | "=:=" => Relation::Equal,
        ">" => Relation::Greater,
        ">=" => Relation::AtLeast,
        "<" => Relation::Less,
        "=<" | "<=" => Relation::AtMost,
        "=\\=" => Relation::Unequal,
        _ => return None,
    })
}

/// The constraints of one call, and what they leave for the library to do.
struct Posting<'a> {
    reader: Reader<'a>,
    /// The variable whose binding is being handled.
    bound: Option<Var>,
    fixed: Vec<Var>,
    delayed: Vec<Term>,
    choices: Vec<Term>,
}

impl<'a> Posting<'a> {
    fn run(
        solver: &'a mut Solver,
        sequel: &Term,
        work: impl FnOnce(&mut Self) -> Result<(), Stop>,
    ) -> Result<Reply, Term> {
        let mark = solver.mark();
        let reader = Reader::new(solver);
        let mut posting =
            Self { reader, bound: None, fixed: Vec::new(), delayed: Vec::new(), choices: Vec::new() };
        match work(&mut posting) {
            Ok(()) => Ok(answer(sequel, posting.sequel(mark))),
            Err(Stop::Unsatisfiable) => Ok(Reply::No),
            Err(Stop::Error(error)) => Err(error),
        }
    }

    fn conjunct(&mut self, term: &Term) -> Result<(), Stop> {
        match term.parts() {
            Some((";", [_, _])) => self.choices.push(term.clone()),
            Some((name, [left, right])) if let Some(relation) = relation(name) => {
                let (left, right) = (self.reader.sum(left)?, self.reader.sum(right)?);
                if !self.compare(left, relation, right)? {
                    self.delay(term);
                }
            }
            _ => {
                let kind = if self.reader.solver.floats { "clpr_constraint" } else { "clpq_constraint" };
                return Err(error::expected(kind, term).into());
            }
        }
        Ok(())
    }

    /// Posts a comparison, or returns false if it is not linear.
    fn compare(&mut self, mut left: Sum, relation: Relation, right: Sum) -> Result<bool, Stop> {
        let scale = self.reader.solver.floats.then(|| right.constant().clone().abs().max(RBig::ONE));
        left.add(&RBig::NEG_ONE, right);
        let mut expr = if left.is_linear() {
            left.linear_part()
        } else if relation == Relation::Equal
            && let Some(inverted) = self.reader.invert(&left)?
        {
            inverted
        } else {
            return Ok(false);
        };
        let store = &mut self.reader.solver.store;
        // Values that went out as floats come back rounded.
        if let Some(scale) = scale
            && store
                .simplify(&expr)
                .as_constant()
                .is_some_and(|gap| gap.clone().abs() * RBig::from(FLOAT_PARTS) <= scale)
        {
            expr = RBig::ZERO.into();
        }
        self.fixed.extend(store.post(&Constraint::new(expr, relation)).ok_or(Stop::Unsatisfiable)?);
        Ok(true)
    }

    fn delay(&mut self, constraint: &Term) {
        let names: IndexSet<u64> = constraint.variables().collect();
        for &name in &names {
            let var = self.reader.var(name);
            self.reader.solver.wait_on(var);
        }
        self.delayed.push(Term::new("-", [Term::list(names.into_iter().map(Term::Var)), constraint.clone()]));
    }

    /// `done`, `bind(Variables, Values)` or `then(Newcomers, Delayed, Variables, Values, Choices)`.
    fn sequel(self, mark: usize) -> Term {
        let Reader { solver, newcomers, met_known } = self.reader;
        let known = self.fixed.iter().filter(|var| Some(**var) != self.bound);
        let known = known.filter_map(|var| Some((solver.term(*var)?, *var)));
        let (mut open, mut variables, mut values) = (Vec::new(), Vec::new(), Vec::new());
        for (term, var) in newcomers.into_iter().map(|(name, var)| (Term::Var(name), var)).chain(known) {
            if let Some(value) = solver.store.value(var) {
                variables.push(term);
                values.push(solver.number(value));
            } else {
                open.push(Term::new("-", [term, Term::int(var.0 as i64)]));
            }
        }
        if !(open.is_empty() && self.delayed.is_empty() && self.choices.is_empty()) {
            return Term::new("then", [open, self.delayed, variables, values, self.choices].map(Term::list));
        }
        if !met_known {
            // This was plain arithmetic, of which the store need keep nothing.
            solver.undo_to(mark);
        }
        if variables.is_empty() {
            Term::atom("done")
        } else {
            Term::new("bind", [variables, values].map(Term::list))
        }
    }
}
