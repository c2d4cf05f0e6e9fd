//! The store, with what ties it to Prolog's variables.

use dashu_ratio::RBig;
use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use crate::linear::{Store, Var};
use crate::term::{Number, Term};

/// A change that backtracking undoes.
#[derive(Debug)]
enum Change {
    Named(u64),
    Waited,
}

/// The state of CLP(Q).
#[derive(Debug, Default)]
pub struct Solver {
    pub(super) store: Store,
    /// Whether results are floats, as for `library(clpr)`. Backtracking does not undo it.
    pub(super) floats: bool,
    vars: FxHashMap<u64, Var>,
    names: FxHashMap<Var, u64>,
    /// The variables on which a non-linear constraint has been delayed.
    waited_on: IndexSet<Var>,
    trail: Vec<(usize, Change)>,
}

impl Solver {
    /// The present state, for [`Solver::undo_to`].
    pub fn mark(&self) -> usize {
        self.store.mark()
    }

    /// Takes back all that natives have done since `mark`.
    pub fn undo_to(&mut self, mark: usize) {
        self.store.undo_to(mark);
        while let Some((_, change)) = self.trail.pop_if(|(time, _)| *time > mark) {
            match change {
                Change::Named(name) => drop(self.vars.remove(&name).and_then(|var| self.names.remove(&var))),
                Change::Waited => drop(self.waited_on.pop()),
            }
        }
    }

    /// Promises that nothing before now will be undone. Marks keep rising.
    pub fn forget(&mut self) {
        self.store.forget();
        self.trail.clear();
    }

    /// An estimate of the memory in use, found in constant time.
    pub fn memory_bytes(&self) -> usize {
        let entries = self.vars.capacity() + self.names.capacity() + self.waited_on.capacity();
        self.store.memory_bytes() + entries * size_of::<(u64, Var)>() + size_of_val(self.trail.as_slice())
    }

    /// The store's variable for a Prolog variable.
    pub(super) fn var(&self, name: u64) -> Option<Var> {
        self.vars.get(&name).copied()
    }

    /// The Prolog variable for one of the store's. It may have been bound since.
    pub(super) fn term(&self, var: Var) -> Option<Term> {
        self.names.get(&var).map(|name| Term::Var(*name))
    }

    pub(super) fn name(&mut self, var: Var, name: u64) {
        self.vars.insert(name, var);
        self.names.insert(var, name);
        self.trail.push((self.store.advance(), Change::Named(name)));
    }

    pub(super) fn wait_on(&mut self, var: Var) {
        if self.waited_on.insert(var) {
            self.trail.push((self.store.advance(), Change::Waited));
        }
    }

    /// The Prolog variables that may have delayed constraints.
    pub(super) fn waiting(&self) -> Vec<Term> {
        let open = self.waited_on.iter().filter(|var| self.store.value(**var).is_none());
        open.filter_map(|var| self.term(*var)).collect()
    }

    /// A value as the program should see it.
    pub(super) fn number(&self, value: &RBig) -> Term {
        let float = self.floats.then(|| value.to_f64().value()).filter(|float| float.is_finite());
        float.map_or_else(|| exact(value), |float| Term::Number(Number::Float(float)))
    }
}

/// An integer or a fraction.
pub(super) fn exact(value: &RBig) -> Term {
    Term::Number(Number::rational(value.clone()))
}
