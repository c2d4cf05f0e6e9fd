//! A satisfiable set of constraints.

use dashu_ratio::RBig;

use super::journal::{Journal, Weigh};
use super::simplex::{Conflict, Side, Simplex};
use super::tableau::Tableau;
use super::{Constraint, Expr, Relation, Var};

/// The number of terms from which an equation counts as a running sum.
const LONG: usize = 12;

/// What a variable is for.
#[derive(Debug, Default)]
enum Role {
    /// It is the caller's.
    #[default]
    Unknown,
    /// It carries the bounds of this expression.
    Slack(Expr),
    /// Its definition must not become zero.
    Nonzero,
}

impl Weigh for Role {
    fn heap_bytes(&self) -> usize {
        if let Self::Slack(expr) = self { expr.heap_bytes() } else { 0 }
    }
}

/// A set of constraints that is always satisfiable.
#[derive(Debug, Default)]
pub struct Store {
    definitions: Tableau,
    pub(super) simplex: Simplex,
    roles: Journal<Role>,
    /// When each variable was made.
    births: Vec<usize>,
    forgotten: usize,
}

impl Store {
    /// A store with the variables `Var(0)` to `Var(count - 1)` and no constraints.
    pub fn with_variables(count: usize) -> Self {
        Self { births: vec![0; count], ..Self::default() }
    }

    /// A new, unconstrained variable.
    pub fn fresh(&mut self) -> Var {
        self.advance();
        self.make_var()
    }

    /// Whether [`Store::fresh`] has made this variable, and that has not been undone.
    pub fn contains(&self, var: Var) -> bool {
        var.0 < self.births.len() && matches!(self.roles.get(var), Role::Unknown)
    }

    /// Adds a constraint, and returns the variables that it fixes. If it cannot be met, nothing changes.
    #[must_use]
    pub fn post(&mut self, constraint: &Constraint) -> Option<Vec<Var>> {
        let mark = self.mark();
        self.advance();
        let mut fixed = Vec::new();
        if self.add(constraint, &mut fixed).and_then(|()| self.find_interior(&mut fixed)).is_none() {
            self.undo_to(mark);
            return None;
        }
        fixed.sort_unstable();
        Some(fixed)
    }

    /// Whether every solution meets the constraint.
    pub fn entails(&mut self, constraint: &Constraint) -> bool {
        self.trying(|store| store.post(&constraint.negated()).is_none())
    }

    /// The value of a variable that has only one.
    pub fn value(&self, var: Var) -> Option<&RBig> {
        self.definitions.row(var)?.as_constant()
    }

    /// The same quantity over independent variables. It is a constant exactly if it has only one value.
    pub fn simplify(&self, expr: &Expr) -> Expr {
        self.definitions.reduce(expr)
    }

    /// The present state, for [`Store::undo_to`].
    pub fn mark(&self) -> usize {
        self.simplex.now
    }

    /// Moves to a later mark and returns it, so that a caller can date changes of its own.
    pub fn advance(&mut self) -> usize {
        self.simplex.now += 1;
        self.simplex.now
    }

    /// Takes back all variables and constraints added since `mark`, or since [`Store::forget`] if that is later.
    pub fn undo_to(&mut self, mark: usize) {
        let mark = mark.max(self.forgotten);
        if mark < self.mark() {
            self.definitions.undo_to(mark);
            self.simplex.undo_to(mark);
            self.roles.undo_to(mark, |_, _, _| {});
            while self.births.pop_if(|birth| *birth > mark).is_some() {}
        }
    }

    /// Runs an experiment and undoes it.
    pub fn trying<T>(&mut self, experiment: impl FnOnce(&mut Self) -> T) -> T {
        let mark = self.mark();
        self.advance();
        let result = experiment(self);
        self.undo_to(mark);
        result
    }

    /// Frees what was kept in order to undo the past. Marks keep rising.
    pub fn forget(&mut self) {
        self.forgotten = self.mark();
        self.definitions.forget();
        self.simplex.forget();
        self.roles.forget();
    }

    /// An estimate of the memory in use, found in constant time.
    pub fn memory_bytes(&self) -> usize {
        let variables = self.roles.memory_bytes() + size_of_val(self.births.as_slice());
        self.definitions.memory_bytes() + self.simplex.memory_bytes() + variables
    }

    /// All variables, the store's own included.
    pub(super) fn vars(&self) -> impl Iterator<Item = Var> + use<> {
        (0..self.births.len()).map(Var)
    }

    /// What is asked of the parameters, as `> 0`, `>= 0` and `=\= 0`.
    pub(super) fn restrictions(&self) -> Vec<Constraint> {
        let mut found = Vec::new();
        for var in self.vars() {
            if matches!(self.roles.get(var), Role::Nonzero) {
                found.push(Constraint::new(self.meaning(var), Relation::Unequal));
            }
            for side in Side::BOTH {
                let Some(bound) = self.simplex.bound(var, side) else { continue };
                let excess = self.meaning(var).minus(&bound.inner.real);
                let room = if side == Side::Lower { excess } else { excess.negated() };
                found.push(Constraint::new(room, Relation::above(bound.strict)));
            }
        }
        found.retain(|constraint| constraint.expr.as_constant().is_none());
        found
    }

    fn make_var(&mut self) -> Var {
        self.births.push(self.mark());
        Var(self.births.len() - 1)
    }

    fn meaning(&self, var: Var) -> Expr {
        match self.roles.get(var) {
            Role::Slack(expr) => self.simplify(expr),
            _ => self.simplify(&var.into()),
        }
    }

    fn add(&mut self, constraint: &Constraint, fixed: &mut Vec<Var>) -> Option<()> {
        let (expr, relation) = (self.simplify(&constraint.expr), constraint.relation);
        if let Some(value) = expr.as_constant() {
            return relation.admits(value.cmp(&RBig::ZERO)).then_some(());
        }
        match relation {
            Relation::Equal => self.equate(&expr, fixed),
            Relation::Greater | Relation::AtLeast => {
                self.limit(expr, Side::Lower, relation.is_strict(), fixed)
            }
            Relation::Less | Relation::AtMost => self.limit(expr, Side::Upper, relation.is_strict(), fixed),
            Relation::Unequal => {
                let var = self.make_var();
                self.roles.set(var, Role::Nonzero, self.mark());
                self.definitions.set_row(var, Some(expr), self.mark());
                Some(())
            }
        }
    }

    /// Adds `zero = 0`, for a sum of parameters.
    fn equate(&mut self, zero: &Expr, fixed: &mut Vec<Var>) -> Option<()> {
        let subject = self.choose_subject(zero);
        self.simplex.impose(zero, subject);
        for var in self.definitions.eliminate(subject, zero, self.mark()) {
            match (self.value(var), self.roles.get(var)) {
                (Some(value), Role::Nonzero) if value.is_zero() => return None,
                (Some(_), Role::Unknown) => fixed.push(var),
                _ => {}
            }
        }
        Some(())
    }

    /// The variable whose elimination rewrites the fewest rows. Among equals a new, unbounded one is cheapest. If that
    /// is the total of a running sum, each equation is longer than the last, so a long one takes the opposite choice.
    fn choose_subject(&self, zero: &Expr) -> Var {
        let rewrites = |var: &Var| self.definitions.column(*var).len() + self.simplex.involvement(*var);
        let subject = if zero.terms().len() < LONG {
            zero.vars().rev().min_by_key(|var| (rewrites(var), self.simplex.is_bounded(*var)))
        } else {
            zero.vars().min_by_key(|var| (rewrites(var), !self.simplex.is_bounded(*var)))
        };
        subject.expect("the equation has a variable")
    }

    /// Makes zero a bound of a sum of parameters.
    fn limit(&mut self, expr: Expr, side: Side, strict: bool, fixed: &mut Vec<Var>) -> Option<()> {
        let row = if expr.terms().len() == 1 { expr.clone() } else { self.simplex.rows.reduce(&expr) };
        let (var, side, at) = if let [(var, factor)] = row.terms() {
            (*var, side.through(factor), -row.constant() / factor)
        } else {
            let slack = self.make_var();
            self.simplex.define(slack, row);
            self.roles.set(slack, Role::Slack(expr), self.mark());
            (slack, side, RBig::ZERO)
        };
        if let Some(old) = self.simplex.bound(var, side)
            && (side.beyond(&at, &old.inner.real) || at == old.inner.real && (old.strict || !strict))
        {
            return Some(());
        }
        match self.simplex.bound(var, side.opposite()) {
            Some(other) if !side.beyond(&at, &other.inner.real) => {
                (at == other.inner.real && !strict).then_some(())?;
                self.pin(&[(var, side.opposite())], fixed)
            }
            _ => {
                self.simplex.set_bound(var, side, at, strict);
                Some(())
            }
        }
    }

    /// Turns bounds into equations.
    fn pin(&mut self, bounds: &[(Var, Side)], fixed: &mut Vec<Var>) -> Option<()> {
        for &(var, side) in bounds {
            let bound = self.simplex.bound(var, side).filter(|bound| !bound.strict)?;
            let equation = Constraint::new(self.meaning(var).minus(&bound.inner.real), Relation::Equal);
            self.simplex.clear_bounds(var);
            self.add(&equation, fixed)?;
        }
        Some(())
    }

    fn find_interior(&mut self, fixed: &mut Vec<Var>) -> Option<()> {
        loop {
            match self.simplex.repair() {
                Ok(()) => return Some(()),
                Err(Conflict::Infeasible) => return None,
                Err(Conflict::Tight(bounds)) => self.pin(&bounds, fixed)?,
            }
        }
    }
}
