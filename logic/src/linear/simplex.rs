//! The general simplex, which keeps a point strictly inside every bound, even those that are not strict.

use std::collections::BTreeSet;

use dashu_int::ops::Abs;
use dashu_ratio::RBig;
use rustc_hash::{FxHashMap, FxHashSet};

use super::delta::Delta;
use super::journal::{Journal, Weigh};
use super::tableau::Tableau;
use super::{Expr, Var};

/// How often one variable may leave the basis in a repair before Bland's rule, which cannot cycle, takes over.
const PATIENCE: usize = 8;

/// The most rows of a variable that is moved with no pivot. In a dense system such moves make long fractions.
const SPARSE: usize = 4;

/// Which bound of a variable, and so which way it moves to reach it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Lower,
    Upper,
}

impl Side {
    pub const BOTH: [Self; 2] = [Self::Lower, Self::Upper];

    pub fn opposite(self) -> Self {
        if self == Self::Lower { Self::Upper } else { Self::Lower }
    }

    /// The way that `x` moves when `factor * x` moves this way.
    pub fn through(self, factor: &RBig) -> Self {
        if *factor.numerator() < 0.into() { self.opposite() } else { self }
    }

    /// Whether `a` lies further this way than `b`.
    pub fn beyond<T: Ord>(self, a: &T, b: &T) -> bool {
        if self == Self::Lower { a < b } else { a > b }
    }
}

#[derive(Clone, Debug)]
pub struct Bound {
    /// The bound, moved inwards by δ.
    pub inner: Delta,
    pub strict: bool,
}

impl Weigh for Bound {
    fn heap_bytes(&self) -> usize {
        self.inner.heap_bytes()
    }
}

/// Why there is no interior point.
pub enum Conflict {
    /// There is no point at all.
    Infeasible,
    /// Every solution lies on all these bounds.
    Tight(Vec<(Var, Side)>),
}

/// A variable with a row is *basic*. The others are always within their bounds, though not always on one.
#[derive(Debug, Default)]
pub struct Simplex {
    /// The time at which changes are logged.
    pub now: usize,
    pub rows: Tableau,
    values: Journal<Delta>,
    bounds: [Journal<Option<Bound>>; 2],
    /// Includes every variable that is outside its bounds.
    suspects: BTreeSet<Var>,
}

impl Simplex {
    pub fn value(&self, var: Var) -> &Delta {
        self.values.get(var)
    }

    pub fn evaluate(&self, expr: &Expr) -> Delta {
        let constant = Delta { real: expr.constant().clone(), nudge: RBig::ZERO };
        expr.terms().iter().fold(constant, |sum, (var, factor)| sum.plus(factor, self.value(*var)))
    }

    pub fn bound(&self, var: Var, side: Side) -> Option<&Bound> {
        self.bounds[side as usize].get(var).as_ref()
    }

    pub fn is_bounded(&self, var: Var) -> bool {
        Side::BOTH.into_iter().any(|side| self.bound(var, side).is_some())
    }

    /// The number of rows that have to do with `var`.
    pub fn involvement(&self, var: Var) -> usize {
        self.rows.column(var).len() + usize::from(self.rows.row(var).is_some())
    }

    /// Whether `var` is short of its bound on this side.
    pub fn can_move(&self, var: Var, side: Side) -> bool {
        self.bound(var, side).is_none_or(|bound| bound.inner != *self.value(var))
    }

    /// Makes a new variable stand for an expression over those that are not basic.
    pub fn define(&mut self, var: Var, row: Expr) {
        self.values.set(var, self.evaluate(&row), self.now);
        self.rows.set_row(var, Some(row), self.now);
    }

    /// Sets a bound, which must leave room before the opposite one.
    pub fn set_bound(&mut self, var: Var, side: Side, real: RBig, strict: bool) {
        let inner = Delta { real, nudge: if side == Side::Lower { RBig::ONE } else { RBig::NEG_ONE } };
        if self.rows.row(var).is_some() {
            self.suspects.insert(var);
        } else if side.beyond(self.value(var), &inner) {
            self.shift(var, &inner.minus(self.value(var)));
        }
        self.bounds[side as usize].set(var, Some(Bound { inner, strict }), self.now);
    }

    pub fn clear_bounds(&mut self, var: Var) {
        for bounds in &mut self.bounds {
            bounds.set(var, None, self.now);
        }
    }

    /// Adds the equation `zero = 0`, after which nobody will ask about its variable `retired`.
    pub fn impose(&mut self, zero: &Expr, retired: Var) {
        if self.involvement(retired) == 0 && !self.is_bounded(retired) {
            return;
        }
        let zero = self.rows.reduce(zero);
        let (subject, factor) = (zero.terms().iter())
            .min_by_key(|(var, _)| (*var != retired, self.pivot_cost(*var)))
            .expect("parameters are independent");
        self.shift(*subject, &self.evaluate(&zero).over(&-factor));
        self.rows.eliminate(*subject, &zero, self.now);
        self.suspects.insert(*subject);
        if !self.is_bounded(retired) {
            self.rows.set_row(retired, None, self.now);
        }
    }

    /// Adds `step` to a variable that is not basic.
    pub fn shift(&mut self, var: Var, step: &Delta) {
        self.values.set(var, self.value(var).plus(&RBig::ONE, step), self.now);
        for &basic in self.rows.column(var) {
            let value = self.value(basic).plus(self.entry(basic, var), step);
            self.values.set(basic, value, self.now);
            if self.broken_side(basic).is_some() {
                self.suspects.insert(basic);
            }
        }
    }

    /// The coefficient of `var` in a row of its column.
    pub fn entry(&self, basic: Var, var: Var) -> &RBig {
        self.rows.row(basic).and_then(|row| row.coefficient(var)).expect("columns follow rows")
    }

    pub fn pivot(&mut self, leaving: Var, entering: Var) {
        let row = self.rows.row(leaving).expect("the leaving variable is basic");
        let zero = row.plus(&RBig::NEG_ONE, &leaving.into());
        self.rows.set_row(leaving, None, self.now);
        self.rows.eliminate(entering, &zero, self.now);
    }

    /// Brings every variable within its bounds.
    pub fn repair(&mut self) -> Result<(), Conflict> {
        let mut shifted = FxHashSet::default();
        let mut departures = FxHashMap::<Var, usize>::default();
        let mut bland = false;
        while let Some(basic) = self.suspects.pop_first() {
            let Some((side, bound)) = self.broken_side(basic) else { continue };
            let gap = bound.inner.minus(self.value(basic));
            let row = self.rows.row(basic).expect("only basic variables stray").terms();
            let way = |factor| side.opposite().through(factor);
            let movable = || row.iter().filter(|(var, factor)| self.can_move(*var, way(factor)));

            // Moving a variable with no pivot keeps the rows sparse. Each gets one such try.
            let absorber = (movable().filter(|(var, _)| !bland && !shifted.contains(var)))
                .filter(|(var, _)| self.rows.column(*var).len() <= SPARSE)
                .filter(|(var, factor)| self.has_room(*var, way(factor), &gap, factor))
                .min_by_key(|(var, _)| self.rows.column(*var).len());
            let entering = || {
                if bland {
                    movable().next()
                } else {
                    movable().min_by_key(|(var, factor)| (self.pivot_cost(*var), -factor.clone().abs()))
                }
            };
            let Some((var, factor)) = absorber.or_else(entering) else {
                if !gap.real.is_zero() {
                    return Err(Conflict::Infeasible);
                }
                let blockers = row.iter().map(|(var, factor)| (*var, way(factor)));
                return Err(Conflict::Tight(blockers.chain([(basic, side)]).collect()));
            };
            let (var, absorbs) = (*var, absorber.is_some());
            self.shift(var, &gap.over(factor));
            shifted.insert(var);
            if !absorbs {
                self.pivot(basic, var);
                self.suspects.insert(var);
                let count = departures.entry(basic).or_default();
                *count += 1;
                bland |= *count > PATIENCE;
            }
        }
        Ok(())
    }

    fn has_room(&self, var: Var, side: Side, gap: &Delta, factor: &RBig) -> bool {
        let moved = || self.value(var).plus(&(RBig::ONE / factor), gap);
        self.bound(var, side).is_none_or(|bound| !side.beyond(&moved(), &bound.inner))
    }

    /// An unbounded variable never leaves the basis again, and a short column makes little fill.
    fn pivot_cost(&self, var: Var) -> (bool, usize) {
        (self.is_bounded(var), self.rows.column(var).len())
    }

    fn broken_side(&self, var: Var) -> Option<(Side, &Bound)> {
        let mut bounds = Side::BOTH.into_iter().filter_map(|side| Some((side, self.bound(var, side)?)));
        bounds.find(|(side, bound)| side.beyond(self.value(var), &bound.inner))
    }

    pub fn undo_to(&mut self, mark: usize) {
        self.now = mark;
        self.suspects.clear();
        self.rows.undo_to(mark);
        self.values.undo_to(mark, |_, _, _| {});
        self.bounds.iter_mut().for_each(|bounds| bounds.undo_to(mark, |_, _, _| {}));
    }

    pub fn forget(&mut self) {
        self.rows.forget();
        self.values.forget();
        self.bounds.iter_mut().for_each(Journal::forget);
    }

    pub fn memory_bytes(&self) -> usize {
        let bounds: usize = self.bounds.iter().map(Journal::memory_bytes).sum();
        self.rows.memory_bytes() + self.values.memory_bytes() + bounds
    }
}
