//! Fourier-Motzkin elimination. Every constraint here is `> 0` or `>= 0`, and together they are satisfiable.

use std::collections::{BTreeMap, BTreeSet};

use dashu_int::ops::Abs;
use dashu_ratio::RBig;

use super::{Constraint, Relation, Store, TooLarge, Var};

/// The most inequalities that eliminating one variable may add.
const MOST_GROWTH: isize = 20_000;

/// The shadow of some inequalities on the variables below `visible`, with none redundant.
pub fn eliminate(inequalities: Vec<Constraint>, visible: usize) -> Result<Vec<Constraint>, TooLarge> {
    let mut system = System::new(inequalities, visible);
    loop {
        // Redundancy is costly to find, so it is sought only around the steps that add inequalities.
        while let Some(var) = system.harmless() {
            system.eliminate(var);
        }
        system = System::new(prune(system.rows.into_iter().flatten().collect()), visible);
        let cheapest = system.growths().min_by_key(|(_, growth)| *growth);
        match cheapest {
            None => return Ok(system.rows.into_iter().flatten().collect()),
            Some((_, growth)) if growth > MOST_GROWTH => return Err(TooLarge),
            Some((var, _)) => system.eliminate(var),
        }
    }
}

/// A store that holds some constraints, which must be satisfiable.
pub fn store_of(constraints: &[Constraint], variables: usize) -> Store {
    let mut store = Store::with_variables(variables);
    assume(&mut store, constraints);
    store
}

/// Adds constraints that are known to be satisfiable.
pub fn assume(store: &mut Store, constraints: &[Constraint]) {
    for constraint in constraints {
        store.post(constraint).expect("part of a satisfiable system is satisfiable");
    }
}

/// Drops each inequality that the remaining ones imply.
pub fn prune(inequalities: Vec<Constraint>) -> Vec<Constraint> {
    let scaled =
        inequalities.iter().filter_map(|row| Some(row.divided(&row.expr.terms().first()?.1.clone().abs())));
    let mut rows: Vec<Constraint> = scaled.collect();
    // Of parallel inequalities the tightest sorts first.
    rows.sort_by(|a, b| (&a.expr, a.relation).cmp(&(&b.expr, b.relation)));
    rows.dedup_by(|a, b| a.expr.terms() == b.expr.terms());
    rows.sort_by_key(|row| std::cmp::Reverse(row.expr.terms().len()));
    let variables = rows.iter().flat_map(|row| row.expr.vars()).max().map_or(0, |var| var.0 + 1);
    let mut kept = Vec::new();
    keep_needed(&mut Store::with_variables(variables), &rows, &mut kept);
    kept
}

/// Tests each row against all that are left. Halving shares the work, so that each is posted log n times.
fn keep_needed(others: &mut Store, rows: &[Constraint], kept: &mut Vec<Constraint>) {
    if rows.len() <= 1 {
        kept.extend(rows.iter().filter(|row| !others.entails(row)).cloned());
        return;
    }
    let ((first, second), start) = (rows.split_at(rows.len() / 2), kept.len());
    others.trying(|others| {
        assume(others, second);
        keep_needed(others, first, kept);
    });
    others.trying(|others| {
        assume(others, &kept[start..]);
        keep_needed(others, second, kept);
    });
}

struct System {
    rows: Vec<Option<Constraint>>,
    /// For each hidden variable, the rows where its coefficient is negative, and those where it is positive.
    uses: BTreeMap<Var, [BTreeSet<usize>; 2]>,
    visible: usize,
}

impl System {
    fn new(rows: Vec<Constraint>, visible: usize) -> Self {
        let mut system = Self { rows: Vec::new(), uses: BTreeMap::new(), visible };
        rows.into_iter().for_each(|row| system.insert(row));
        system
    }

    fn insert(&mut self, row: Constraint) {
        for (var, factor) in row.expr.terms().iter().filter(|(var, _)| var.0 >= self.visible) {
            self.uses.entry(*var).or_default()[usize::from(*factor > RBig::ZERO)].insert(self.rows.len());
        }
        self.rows.push(Some(row));
    }

    fn remove(&mut self, index: usize) -> Option<Constraint> {
        let row = self.rows[index].take()?;
        for var in row.expr.vars() {
            for rows in self.uses.get_mut(&var).into_iter().flatten() {
                rows.remove(&index);
            }
        }
        Some(row)
    }

    /// How many rows eliminating each hidden variable would add.
    fn growths(&self) -> impl Iterator<Item = (Var, isize)> + use<'_> {
        self.uses.iter().map(|(var, [above, below])| {
            let (above, below) = (above.len() as isize, below.len() as isize);
            (*var, above * below - above - below)
        })
    }

    fn harmless(&self) -> Option<Var> {
        self.growths().find_map(|(var, growth)| (growth <= 0).then_some(var))
    }

    fn eliminate(&mut self, var: Var) {
        let [above, below] = (self.uses.remove(&var).unwrap_or_default())
            .map(|rows| rows.into_iter().filter_map(|index| self.remove(index)).collect::<Vec<_>>());
        for upper in &above {
            let limit = upper.expr.solve_for(var);
            for lower in &below {
                let strict = upper.relation.is_strict() || lower.relation.is_strict();
                self.insert(Constraint::new(lower.expr.substitute(var, &limit), Relation::above(strict)));
            }
        }
    }
}
