//! What a store says about some of its variables.

use dashu_ratio::RBig;
use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use super::eliminate::{assume, eliminate, prune, store_of};
use super::tableau::Tableau;
use super::{Constraint, Expr, Relation, Store, TooLarge, Var};

/// The constraints on some variables, the *targets*, when all others are eliminated.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Projection {
    /// Here `Var(i)` is the target at index `i`. An equation gives its last variable, which has coefficient 1 and
    /// occurs nowhere else. In any other constraint the first has coefficient 1. No inequality follows from the
    /// other inequalities. They are sorted by their last variables.
    pub constraints: Vec<Constraint>,
    /// Empty if the projection is exact. Otherwise it admits too much, because no conjunction over the targets
    /// was found to say what the disequalities on these hidden variables do. Making them targets keeps those.
    pub obstacles: Vec<Var>,
}

impl Store {
    /// Projects onto `targets`, by Gaussian and then Fourier-Motzkin elimination.
    pub fn project(&self, targets: &[Var]) -> Result<Projection, TooLarge> {
        let visible = targets.len();
        if visible == 0 {
            return Ok(Projection::default());
        }
        let meanings: Vec<Expr> = targets.iter().map(|var| self.simplify(&(*var).into())).collect();
        let (parameters, restrictions) = connected(&meanings, self.restrictions());
        let local = |expr: &Expr| {
            expr.renamed(|var| Var(visible + parameters.get_index_of(&var).expect("it is connected")))
        };

        // Each target takes the place of a parameter, unless the earlier targets determine it.
        let (mut change, mut constraints) = (Tableau::default(), Vec::new());
        for (index, meaning) in meanings.iter().enumerate() {
            let zero = Expr::from(Var(index)).plus(&RBig::NEG_ONE, &change.reduce(&local(meaning)));
            let hidden =
                zero.vars().filter(|var| var.0 >= visible).min_by_key(|var| change.column(*var).len());
            match hidden {
                Some(var) => drop(change.eliminate(var, &zero, 0)),
                None => constraints.push(Constraint::new(zero, Relation::Equal)),
            }
        }

        let restrictions =
            restrictions.iter().map(|old| Constraint::new(change.reduce(&local(&old.expr)), old.relation));
        let mut region = Region::new(restrictions.collect(), visible + parameters.len());
        let obstacles = region.hide(visible)?;
        let leading_one = |constraint: &Constraint| constraint.divided(&constraint.expr.terms()[0].1);
        constraints.extend(region.inequalities.iter().chain(&region.disequalities).map(leading_one));
        constraints.sort_by_cached_key(|Constraint { expr, relation }| {
            (expr.vars().rev().collect::<Vec<_>>(), *relation, expr.negated())
        });
        constraints.dedup();
        Ok(Projection {
            constraints,
            obstacles: obstacles.iter().map(|var| parameters[var.0 - visible]).collect(),
        })
    }
}

/// The variables and constraints that are linked to those of `seeds`. The rest can be met whatever these are.
fn connected(seeds: &[Expr], constraints: Vec<Constraint>) -> (IndexSet<Var>, Vec<Constraint>) {
    let mut uses = FxHashMap::<Var, Vec<usize>>::default();
    for (index, constraint) in constraints.iter().enumerate() {
        constraint.expr.vars().for_each(|var| uses.entry(var).or_default().push(index));
    }
    let mut unreached: Vec<_> = constraints.into_iter().map(Some).collect();
    let mut vars: IndexSet<Var> = seeds.iter().flat_map(Expr::vars).collect();
    let (mut reached, mut next) = (Vec::new(), 0);
    while let Some(var) = vars.get_index(next) {
        for constraint in uses.remove(var).into_iter().flatten().filter_map(|index| unreached[index].take()) {
            vars.extend(constraint.expr.vars());
            reached.push(constraint);
        }
        next += 1;
    }
    (vars, reached)
}

/// A convex set with an interior, less some hyperplanes.
struct Region {
    inequalities: Vec<Constraint>,
    disequalities: Vec<Constraint>,
    variables: usize,
}

impl Region {
    /// Keeps as disequalities only those that cut through the interior. The others say as much as `>` or `<`.
    fn new(constraints: Vec<Constraint>, variables: usize) -> Self {
        let (mut disequalities, mut inequalities): (Vec<_>, Vec<_>) =
            constraints.into_iter().partition(|constraint| constraint.relation == Relation::Unequal);
        if !disequalities.is_empty() {
            let mut store = store_of(&inequalities, variables);
            disequalities.retain(|disequality| {
                let [above, below] = halves(disequality);
                let only = [(&above, &below), (&below, &above)]
                    .into_iter()
                    .find(|(_, other)| store.entails(&other.negated()));
                inequalities.extend(only.map(|(half, _)| half.clone()));
                only.is_none()
            });
        }
        Self { inequalities, disequalities, variables }
    }

    /// Eliminates the variables from `visible` on, and returns those of the disequalities that are lost by it.
    fn hide(&mut self, visible: usize) -> Result<IndexSet<Var>, TooLarge> {
        let hidden_in = |constraint: &Constraint| -> Vec<Var> {
            constraint.expr.vars().filter(|var| var.0 >= visible).collect()
        };
        let hidden: Vec<_> =
            self.disequalities.extract_if(.., |disequality| !hidden_in(disequality).is_empty()).collect();
        let whole = std::mem::take(&mut self.inequalities);
        self.inequalities = eliminate(whole.clone(), visible)?;
        // Over an interior point the hidden variables have room to avoid any hyperplanes.
        if hidden.is_empty() || self.inequalities.iter().all(|row| row.relation.is_strict()) {
            return Ok(IndexSet::new());
        }

        // A point is lost if it is in the shadow of neither half. Where such points fill a face, `>` removes them.
        let mut shadow = store_of(&self.inequalities, self.variables);
        assume(&mut shadow, &self.disequalities);
        let mut unexpressed = Vec::new();
        for disequality in &hidden {
            let [above, below] =
                halves(disequality).map(|half| eliminate([&whole[..], &[half]].concat(), visible));
            let (above, below) = (above?, below?);
            for lost in above.iter().flat_map(|a| below.iter().map(|b| [a.negated(), b.negated()])) {
                let Some(face) = self.face_around(&mut shadow, &lost) else { continue };
                let on_face = [Constraint::new(face.clone(), Relation::Equal)];
                if within(&mut shadow, &on_face, |store| lost.iter().all(|part| store.entails(part)))
                    == Some(true)
                {
                    self.inequalities.push(Constraint::new(face, Relation::Greater));
                    assume(&mut shadow, &self.inequalities[self.inequalities.len() - 1..]);
                } else {
                    unexpressed.push((disequality, lost));
                }
            }
        }
        self.inequalities = prune(std::mem::take(&mut self.inequalities));
        unexpressed.retain(|(_, lost)| within(&mut shadow, lost, |_| ()).is_some());
        Ok(unexpressed.into_iter().flat_map(|(disequality, _)| hidden_in(disequality)).collect())
    }

    /// An expression that is zero just on the least face that contains `part`, unless that part is empty.
    fn face_around(&self, shadow: &mut Store, part: &[Constraint]) -> Option<Expr> {
        within(shadow, part, |store| {
            let tight = self.inequalities.iter().filter(|row| store.simplify(&row.expr) == Expr::default());
            tight.fold(Expr::default(), |sum, row| sum.plus(&RBig::ONE, &row.expr))
        })
    }
}

/// The two sides of a disequality, each as `> 0`.
fn halves(disequality: &Constraint) -> [Constraint; 2] {
    [disequality.expr.clone(), disequality.expr.negated()]
        .map(|expr| Constraint::new(expr, Relation::Greater))
}

/// Asks a question about the part of a store that meets some constraints, unless that part is empty.
fn within<T>(store: &mut Store, part: &[Constraint], ask: impl FnOnce(&mut Store) -> T) -> Option<T> {
    store.trying(|store| part.iter().all(|constraint| store.post(constraint).is_some()).then(|| ask(store)))
}
