//! Least and greatest values, over the rationals and over the integers.

use dashu_int::ops::Abs;
use dashu_ratio::RBig;

use super::delta::Delta;
use super::simplex::{Side, Simplex};
use super::{Constraint, Expr, Relation, Store, TooLarge, Var};

/// The most subproblems of one integer search, which need not end where variables are unbounded.
const MOST_BRANCHES: usize = 200_000;

/// The infimum or supremum of an objective. Strict inequalities and disequalities may keep it from being reached.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Optimum {
    /// The objective's value.
    pub value: RBig,
    /// The values there of the expressions that were asked for.
    pub vertex: Vec<RBig>,
}

impl Store {
    /// The greatest lower bound, if there is one, with the values of `watched` at a vertex that has it.
    pub fn infimum(&mut self, objective: &Expr, watched: &[Expr]) -> Option<Optimum> {
        self.trying(|store| {
            let value = store.simplex.minimize(&store.simplify(objective))?;
            if !watched.is_empty() {
                store.vars().for_each(|var| store.simplex.settle(var));
            }
            let vertex = watched.iter().map(|expr| store.simplex.evaluate(&store.simplify(expr)).real);
            Some(Optimum { value, vertex: vertex.collect() })
        })
    }

    /// The least upper bound, if there is one, with the values of `watched` at a vertex that has it.
    pub fn supremum(&mut self, objective: &Expr, watched: &[Expr]) -> Option<Optimum> {
        let Optimum { value, vertex } = self.infimum(&objective.negated(), watched)?;
        Some(Optimum { value: -value, vertex })
    }

    /// The infimum over the solutions in which each of `integers` is whole, by branch and bound.
    pub fn integer_infimum(
        &mut self,
        objective: &Expr,
        integers: &[Expr],
    ) -> Result<Option<Optimum>, TooLarge> {
        self.trying(|store| {
            let mut best: Option<Optimum> = None;
            let mut pending = vec![(store.mark(), Constraint::new(Expr::default(), Relation::Equal))];
            for _ in 0..MOST_BRANCHES {
                let Some((mark, branch)) = pending.pop() else { return Ok(best) };
                store.undo_to(mark);
                let Some(relaxed) = store.post(&branch).and_then(|_| store.infimum(objective, integers))
                else {
                    continue;
                };
                if best.as_ref().is_none_or(|best| relaxed.value < best.value) {
                    let branches = store.branches(integers, &relaxed.vertex);
                    if branches.is_empty() {
                        best = Some(relaxed);
                    }
                    pending.extend(branches.into_iter().map(|branch| (store.mark(), branch)));
                }
            }
            Err(TooLarge)
        })
    }

    /// Cases that cover the integer solutions, the one to try first last. There are none if `vertex` is one.
    fn branches(&mut self, integers: &[Expr], vertex: &[RBig]) -> Vec<Constraint> {
        let places = || integers.iter().zip(vertex);
        let compare = |expr: &Expr, relation, value: &RBig| Constraint::new(expr.minus(value), relation);
        if let Some((expr, value)) = places().find(|(_, value)| !value.is_int()) {
            return vec![
                compare(expr, Relation::AtLeast, &value.ceil().into()),
                compare(expr, Relation::AtMost, &value.floor().into()),
            ];
        }
        // A strict inequality or a disequality may exclude the vertex itself.
        if self.trying(|store| {
            places().all(|(expr, at)| store.post(&compare(expr, Relation::Equal, at)).is_some())
        }) {
            return Vec::new();
        }
        let open = places().find(|(expr, _)| self.simplify(expr).as_constant().is_none());
        let (expr, value) = open.expect("the store is satisfiable");
        vec![
            compare(expr, Relation::AtLeast, &(value + RBig::ONE)),
            compare(expr, Relation::AtMost, &(value - RBig::ONE)),
            compare(expr, Relation::Equal, value),
        ]
    }
}

impl Simplex {
    /// The primal simplex, by Dantzig's rule, and by Bland's while the point does not move.
    fn minimize(&mut self, objective: &Expr) -> Option<RBig> {
        let mut objective = self.rows.reduce(objective);
        let mut stalled = false;
        loop {
            let mut improving = (objective.terms().iter())
                .filter(|(var, factor)| self.can_move(*var, Side::Lower.through(factor)));
            let chosen = if stalled {
                improving.next()
            } else {
                improving.max_by_key(|(_, factor)| factor.clone().abs())
            };
            let Some((var, factor)) = chosen else { return Some(self.evaluate(&objective).real) };
            stalled = self.slide(*var, Side::Lower.through(factor))? == Delta::default();
            objective = self.rows.reduce(&objective);
        }
    }

    /// Moves a variable that is neither basic nor on a bound until some bound stops it, if any does.
    fn settle(&mut self, var: Var) {
        if self.rows.row(var).is_none() && Side::BOTH.into_iter().all(|side| self.can_move(var, side)) {
            let _ = self.slide(var, Side::Lower).or_else(|| self.slide(var, Side::Upper));
        }
    }

    /// Moves a variable as far to one side as all bounds allow, and returns the step, unless nothing stops it.
    fn slide(&mut self, var: Var, side: Side) -> Option<Delta> {
        let one = RBig::ONE;
        let followers = self.rows.column(var).iter().map(|&basic| (basic, self.entry(basic, var)));
        let stops = [(var, &one)].into_iter().chain(followers).filter_map(|(moved, rate)| {
            let bound = self.bound(moved, side.through(rate))?;
            Some((moved, bound.inner.minus(self.value(moved)).over(rate)))
        });
        let (stopper, step) =
            stops.reduce(|best, next| if side.beyond(&best.1, &next.1) { next } else { best })?;
        self.shift(var, &step);
        if stopper != var {
            self.pivot(stopper, var);
        }
        Some(step)
    }
}
