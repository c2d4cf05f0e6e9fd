//! Comparing terms, which may be cyclic.

use std::cmp::Ordering;

use portwright_graphs::NodeId;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::{Kind, Terms};

/// After this many pairs of compounds, a comparison starts to look out for ones that it has met.
const PAIRS_BEFORE_CHECKING: usize = 64;

/// The most pairs that [`Terms::plainly_clash`] looks at.
const PAIRS_GLANCED_AT: usize = 48;

type Pairs = SmallVec<[(NodeId, NodeId); 16]>;

impl Terms<'_> {
    /// The standard order. `ranked` is shown each variable whose rank decided it.
    #[inline]
    pub(crate) fn compare(self, a: NodeId, b: NodeId, ranked: &mut impl FnMut(NodeId)) -> Ordering {
        self.compare_by(a, b, true, &mut |a, b| {
            if a != b {
                ranked(a);
                ranked(b);
            }
            self.rank(a).cmp(&self.rank(b))
        })
    }

    /// `==`
    #[inline]
    pub(crate) fn are_identical(self, a: NodeId, b: NodeId) -> bool {
        self.compare_by(a, b, true, &mut |a, b| a.cmp(&b)).is_eq()
    }

    /// `=@=`
    pub(crate) fn are_variants(self, a: NodeId, b: NodeId) -> bool {
        let (mut forth, mut back) = (FxHashMap::default(), FxHashMap::default());
        let mut correspond = |a, b| (*forth.entry(a).or_insert(b), *back.entry(b).or_insert(a)).cmp(&(b, a));
        self.compare_by(a, b, false, &mut correspond).is_eq()
    }

    /// A pair that is met again counts as equal, which is right if nothing else tells the terms apart.
    #[inline]
    fn compare_by(
        self,
        a: NodeId,
        b: NodeId,
        is_reflexive: bool,
        variables: &mut impl FnMut(NodeId, NodeId) -> Ordering,
    ) -> Ordering {
        let (mut pending, mut met, mut compounds) = (Pairs::from_elem((a, b), 1), FxHashSet::default(), 0);
        while let Some((a, b)) = pending.pop() {
            if is_reflexive && a == b {
                continue;
            }
            let are_variables = self.kind(a).is_var() && self.kind(b).is_var();
            let order = if are_variables { variables(a, b) } else { self.compare_functors(a, b) };
            if order.is_ne() {
                return order;
            }
            if self.kind(a).is_compound() {
                compounds += 1;
                if compounds < PAIRS_BEFORE_CHECKING || met.insert((a, b)) {
                    pending.extend(self.args(a).zip(self.args(b)).rev());
                }
            }
        }
        Ordering::Equal
    }

    #[inline]
    fn compare_functors(self, a: NodeId, b: NodeId) -> Ordering {
        let (kind, other) = (self.kind(a), self.kind(b));
        if kind.is_number() && other.is_number() {
            let by_value = match (self.number(a), self.number(b)) {
                // A NaN comes before all other numbers.
                (Some(a), Some(b)) => {
                    a.compare(&b).unwrap_or_else(|| a.compare(&a).is_some().cmp(&b.compare(&b).is_some()))
                }
                _ => Ordering::Equal,
            };
            // Only -0.0 and 0.0 have one kind and value but two names.
            by_value.then(kind.cmp(&other)).then_with(|| self.value(b).cmp(&self.value(a)))
        } else if kind == Kind::Compound && self.graph.node_type(a) == self.graph.node_type(b) {
            Ordering::Equal
        } else if kind.is_compound() && other.is_compound() {
            self.arity(a).cmp(&self.arity(b)).then_with(|| self.name(a).cmp(self.name(b)))
        } else {
            kind.cmp(&other).then_with(|| self.name(a).cmp(self.name(b)))
        }
    }

    /// Whether a quick look shows that two terms cannot be unified.
    pub(crate) fn plainly_clash(self, a: NodeId, b: NodeId) -> bool {
        let (mut pairs, mut next) = (Pairs::from_elem((a, b), 1), 0);
        while let Some(&(a, b)) = pairs.get(next) {
            next += 1;
            if a == b || self.kind(a).is_var() || self.kind(b).is_var() {
                continue;
            }
            let kind = self.kind(a);
            if self.graph.node_type(a) != self.graph.node_type(b)
                || (kind != Kind::Compound && self.value(a) != self.value(b))
            {
                return true;
            }
            pairs.extend(self.args(a).zip(self.args(b)).take(PAIRS_GLANCED_AT - pairs.len()));
        }
        false
    }
}
