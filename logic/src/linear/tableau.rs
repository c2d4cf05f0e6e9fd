//! Sparse equations in solved form.

use std::collections::BTreeSet;

use super::expr::add_product;
use super::journal::Journal;
use super::{Expr, Var};

/// Some variables have a *row*, which gives them in terms of those that have none.
#[derive(Debug, Default)]
pub struct Tableau {
    rows: Journal<Option<Expr>>,
    columns: Columns,
}

/// For each variable, the rows that it occurs in.
#[derive(Debug, Default)]
struct Columns {
    sets: Vec<BTreeSet<Var>>,
    entries: usize,
}

impl Columns {
    fn replace(&mut self, row: Var, old: &Option<Expr>, new: &Option<Expr>) {
        let lacks =
            |expr: &Option<Expr>, var| expr.as_ref().is_none_or(|expr| expr.coefficient(var).is_none());
        for var in old.iter().flat_map(Expr::vars).filter(|var| lacks(new, *var)) {
            self.sets[var.0].remove(&row);
            self.entries -= 1;
        }
        for var in new.iter().flat_map(Expr::vars).filter(|var| lacks(old, *var)) {
            if self.sets.len() <= var.0 {
                self.sets.resize_with(var.0 + 1, BTreeSet::new);
            }
            self.sets[var.0].insert(row);
            self.entries += 1;
        }
    }
}

impl Tableau {
    pub fn row(&self, var: Var) -> Option<&Expr> {
        self.rows.get(var).as_ref()
    }

    /// The variables in whose rows `var` occurs.
    pub fn column(&self, var: Var) -> &BTreeSet<Var> {
        static EMPTY: BTreeSet<Var> = BTreeSet::new();
        self.columns.sets.get(var.0).unwrap_or(&EMPTY)
    }

    pub fn set_row(&mut self, var: Var, row: Option<Expr>, now: usize) {
        self.columns.replace(var, self.rows.get(var), &row);
        self.rows.set(var, row, now);
    }

    /// The same quantity, over variables that have no row.
    pub fn reduce(&self, expr: &Expr) -> Expr {
        let (mut terms, mut constant) = (Vec::with_capacity(expr.terms().len()), expr.constant().clone());
        for (var, factor) in expr.terms() {
            if let Some(row) = self.row(*var) {
                terms.extend(row.terms().iter().map(|(var, coefficient)| (*var, coefficient * factor)));
                constant = add_product(&constant, factor, row.constant());
            } else {
                terms.push((*var, factor.clone()));
            }
        }
        Expr::new(terms, constant)
    }

    /// Solves the reduced equation `zero = 0` for `var`, and returns the variables whose rows that changed or made.
    pub fn eliminate(&mut self, var: Var, zero: &Expr, now: usize) -> Vec<Var> {
        let definition = zero.solve_for(var);
        let mut changed: Vec<Var> = self.column(var).iter().copied().collect();
        for &user in &changed {
            let row = self.row(user).map(|row| row.substitute(var, &definition));
            self.set_row(user, row, now);
        }
        self.set_row(var, Some(definition), now);
        changed.push(var);
        changed
    }

    pub fn undo_to(&mut self, mark: usize) {
        self.rows.undo_to(mark, |var, discarded, restored| self.columns.replace(var, discarded, restored));
    }

    pub fn forget(&mut self) {
        self.rows.forget();
    }

    pub fn memory_bytes(&self) -> usize {
        // A B-tree's nodes are about half full.
        let columns = size_of_val(self.columns.sets.as_slice()) + 2 * size_of::<Var>() * self.columns.entries;
        self.rows.memory_bytes() + columns
    }
}
