//! The store of clauses that are data: those asserted, and those of very large predicates.
//!
//! Clauses keep their order by *position*. An argument gets an index when a call first has it bound.

use std::collections::{BTreeMap, BTreeSet};
use std::hash::BuildHasher;
use std::ops::Bound;
use std::sync::Arc;

use indexmap::IndexMap;
use portwright_graphs::NodeId;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use crate::graph::{Kind, Stored, Terms};
use crate::term::Text;

/// A predicate with fewer clauses is scanned.
const FEWEST_INDEXED: usize = 8;

/// An index that leaves no more clauses than this is not worth bettering by another.
const GOOD_ENOUGH: usize = 4;

/// What a clause and its index entries take beyond its terms, roughly.
const CLAUSE_OVERHEAD_BYTES: usize = 128;

/// For each argument, a hash of its functor, or 0 if it is a variable.
pub(super) type Keys = SmallVec<[u64; 4]>;

pub(super) fn keys(terms: Terms<'_>, args: &[NodeId]) -> Keys {
    let key = |&arg: &NodeId| match terms.kind(arg) {
        Kind::Var | Kind::Attvar => 0,
        Kind::Compound => FxBuildHasher.hash_one(terms.graph.node_type(arg)) | 1,
        kind => FxBuildHasher.hash_one((kind as u8, terms.value(arg))) | 1,
    };
    args.iter().map(key).collect()
}

#[derive(Debug)]
pub(super) struct Clause {
    /// The arguments of the head and then, unless it is a fact, the body.
    pub terms: Stored,
    pub keys: Keys,
    pub position: i64,
}

impl Clause {
    pub fn may_match(&self, keys: &[u64]) -> bool {
        self.keys.iter().zip(keys).all(|(own, other)| own == other || *own == 0 || *other == 0)
    }
}

/// Whether a predicate's clauses may be changed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Access {
    Dynamic,
    Static,
    /// It is of the library, and was loaded because a goal was made for it while the program ran.
    Library,
    /// It is as if there were none. It keeps its number for the calls that are under way.
    Abolished,
}

/// Positions in order. Most keys have one clause.
#[derive(Debug)]
enum Bucket {
    One(i64),
    Many(BTreeSet<i64>),
}

type Index = FxHashMap<u64, Bucket>;

#[derive(Debug)]
pub(super) struct Procedure {
    pub access: Access,
    clauses: BTreeMap<i64, Arc<Clause>>,
    indexes: Vec<Option<Index>>,
    /// No position has been below the first, or as high as the second.
    bounds: (i64, i64),
}

#[derive(Debug, Default)]
pub(super) struct Database {
    pub procedures: IndexMap<(Text, usize), Procedure, FxBuildHasher>,
    pub bytes: usize,
}

fn enter(index: &mut Index, key: u64, position: i64) {
    let bucket = match index.remove(&key) {
        None => Bucket::One(position),
        Some(Bucket::One(first)) => Bucket::Many([first, position].into()),
        Some(Bucket::Many(mut positions)) => {
            positions.insert(position);
            Bucket::Many(positions)
        }
    };
    index.insert(key, bucket);
}

impl Database {
    pub fn find(&self, name: &Text, arity: usize) -> Option<usize> {
        let (number, _, procedure) = self.procedures.get_full(&(name.clone(), arity))?;
        (procedure.access != Access::Abolished).then_some(number)
    }

    /// The number of a procedure, which is made if there is none.
    pub fn declare(&mut self, name: Text, arity: usize, access: Access) -> usize {
        let entry = self.procedures.entry((name, arity));
        let number = entry.index();
        let procedure = entry.or_insert_with(|| Procedure {
            access,
            clauses: BTreeMap::new(),
            indexes: Vec::new(),
            bounds: (0, 0),
        });
        if procedure.access == Access::Abolished {
            procedure.access = access;
        }
        number
    }

    pub fn add(&mut self, procedure: usize, terms: Stored, keys: Keys, at_front: bool) {
        self.bytes += terms.memory_bytes() + CLAUSE_OVERHEAD_BYTES;
        let procedure = &mut self.procedures[procedure];
        let (lowest, end) = procedure.bounds;
        let position = if at_front { lowest - 1 } else { end };
        procedure.bounds = (lowest.min(position), end.max(position + 1));
        for (index, key) in procedure.indexes.iter_mut().zip(&keys) {
            index.iter_mut().for_each(|index| enter(index, *key, position));
        }
        procedure.clauses.insert(position, Arc::new(Clause { terms, keys, position }));
    }

    pub fn remove(&mut self, procedure: usize, position: i64) -> Option<Arc<Clause>> {
        let procedure = self.procedures.get_index_mut(procedure)?.1;
        let clause = procedure.clauses.remove(&position)?;
        self.bytes -= clause.terms.memory_bytes() + CLAUSE_OVERHEAD_BYTES;
        for (index, key) in procedure.indexes.iter_mut().zip(&clause.keys) {
            let Some(index) = index else { continue };
            match index.get_mut(key) {
                Some(Bucket::Many(positions)) if positions.len() > 1 => _ = positions.remove(&position),
                _ => _ = index.remove(key),
            }
        }
        Some(clause)
    }
}

impl Procedure {
    pub fn len(&self) -> usize {
        self.clauses.len()
    }

    /// Clauses that are added at the end from now on will have this position or a later one.
    pub fn end(&self) -> i64 {
        self.bounds.1
    }

    /// The bound argument whose index leaves the fewest clauses, if an index is worth using.
    pub fn choose_index(&mut self, keys: &[u64]) -> Option<usize> {
        if self.clauses.len() < FEWEST_INDEXED {
            return None;
        }
        self.indexes.resize_with(keys.len(), || None);
        let mut best = None;
        for (place, key) in keys.iter().enumerate().filter(|(_, key)| **key != 0) {
            let index = self.indexes[place].get_or_insert_with(|| {
                let mut index = Index::default();
                self.clauses
                    .values()
                    .for_each(|clause| enter(&mut index, clause.keys[place], clause.position));
                index
            });
            let size = |key| match index.get(&key) {
                None => 0,
                Some(Bucket::One(_)) => 1,
                Some(Bucket::Many(positions)) => positions.len(),
            };
            let left = size(*key) + size(0);
            if left <= GOOD_ENOUGH {
                return Some(place);
            }
            best = best.into_iter().chain([(left, place)]).min();
        }
        best.map(|(_, place)| place)
    }

    /// The first clause after a position that may match.
    pub fn next_after(
        &self,
        mut position: i64,
        keys: &[u64],
        indexed: Option<usize>,
    ) -> Option<&Arc<Clause>> {
        let beyond = |position| (Bound::Excluded(position), Bound::Unbounded);
        let Some((index, key)) = indexed.and_then(|place| Some((self.indexes[place].as_ref()?, keys[place])))
        else {
            return self
                .clauses
                .range(beyond(position))
                .map(|(_, clause)| clause)
                .find(|clause| clause.may_match(keys));
        };
        let buckets = [index.get(&key), index.get(&0)];
        loop {
            let first = |bucket: &&Bucket| match bucket {
                Bucket::One(only) => Some(*only).filter(|only| *only > position),
                Bucket::Many(positions) => positions.range(beyond(position)).next().copied(),
            };
            position = buckets.iter().flatten().filter_map(first).min()?;
            if let Some(clause) = self.clauses.get(&position).filter(|clause| clause.may_match(keys)) {
                return Some(clause);
            }
        }
    }
}
