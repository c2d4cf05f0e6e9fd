//! The index of the ground literals that the s(CASP) engine has met.
//!
//! It is a term, in the global variable `index`, so backtracking undoes it like any other. That term is a variable,
//! or `indexed(Hash, Atom, Entry, A, B, C, D)`, where each two bits of an atom's hash choose a branch in turn.

use std::hash::{Hash, Hasher};
use std::sync::{Arc, LazyLock};

use portwright_graphs::NodeId;
use rustc_hash::FxHasher;

use super::table::Predicate;
use super::{Outcome, Step, Stop};
use crate::graph::{Kind, Nodes, Terms};
use crate::term::Text;

pub(super) const PREDICATES: &[Predicate] = &[("$casp_entry", 2, entry)];

/// A hash reads this much of a term, so that one which shares its parts takes no longer than a long list.
const MOST_HASHED: usize = 1 << 16;

static INDEX: LazyLock<Text> = LazyLock::new(|| Arc::new("index".to_owned()));
static INDEXED: LazyLock<Text> = LazyLock::new(|| Arc::new("indexed".to_owned()));

/// `'$casp_entry'(Atom, Entry)` fails unless `Atom` is ground. It unifies `Entry` with the one that the index holds
/// for it, which starts as a variable.
fn entry(step: &mut Step<'_, '_>, args: &[NodeId]) -> Outcome {
    let (terms, atom) = (step.terms(), args[0]);
    let hash = ground_hash(terms, atom).ok_or(Stop::Fail)?;
    let mut holders = terms.graph.nodes_of_type(step.vocabulary.types.global).iter();
    let mut node =
        terms.target(*holders.find(|holder| *terms.name(**holder) == *INDEX).ok_or(Stop::Fail)?, 0);
    for level in 0..terms.graph.node_count() {
        if terms.arity(node) != 7 {
            break;
        }
        if terms.int(terms.arg(node, 0)) == Some(hash) && terms.are_identical(terms.arg(node, 1), atom) {
            return step.give(terms.arg(node, 2), args[1]);
        }
        node = terms.arg(node, 3 + (hash.rotate_left(2 * level as u32 + 2) & 3) as usize);
    }
    let mut builder = step.build();
    let mut parts = Nodes::from_slice(&[builder.int(hash), atom, args[1]]);
    parts.extend((0..4).map(|_| builder.var()));
    let branch = builder.compound(&INDEXED, &parts);
    step.give(node, branch)
}

/// The hash of a term, if it is ground.
fn ground_hash(terms: Terms<'_>, term: NodeId) -> Option<i64> {
    let (mut hasher, mut pending) = (FxHasher::default(), Nodes::from_elem(term, 1));
    for _ in 0..MOST_HASHED {
        let Some(node) = pending.pop() else { return Some(hasher.finish() as i64) };
        match terms.int(node) {
            Some(small) => small.hash(&mut hasher),
            None if terms.kind(node).is_var() => return None,
            None => terms.name(node).hash(&mut hasher),
        }
        if terms.kind(node) >= Kind::Compound {
            pending.extend(terms.args(node));
        }
    }
    terms.nodes(term, false).all(|node| !terms.kind(node).is_var()).then(|| hasher.finish() as i64)
}
