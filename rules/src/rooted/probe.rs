//! Compiling the left side of a rooted rule to a list of probes.

use portwright_graphs::{Key, PortIndex, Signature, TypeId, Value};

use super::Spot;
use crate::Rule;
use crate::formula::Formula;
use crate::pattern::{Clause, Pattern, Reading, Shape, Site, Slot, Test, TestKind, TypeSet};

/// A set of types that answers in constant time.
#[derive(Debug)]
pub(super) struct Types(Box<[u64]>);

impl Types {
    fn new(types: &TypeSet) -> Self {
        let mut bits = vec![0; types.0.last().map_or(0, |last| last.index() / 64 + 1)];
        types.0.iter().for_each(|id| bits[id.index() / 64] |= 1 << (id.index() % 64));
        Self(bits.into())
    }

    #[inline(always)]
    pub fn contains(&self, id: TypeId) -> bool {
        self.0.get(id.index() / 64).is_some_and(|word| word >> (id.index() % 64) & 1 == 1)
    }
}

/// The one edge at `from`, which must lead to `to`. Numbers are slots.
#[derive(Clone, Copy, Debug)]
pub(super) struct Hop {
    pub from: Spot,
    pub edge: u32,
    pub to: Spot,
}

#[derive(Debug)]
#[repr(u8)]
pub(super) enum Probe {
    /// An edge directed away, to a new node of one type or of several.
    Arrow(Hop, TypeId),
    ArrowToAny(Hop, Types),
    /// Any other edge: to a new node if `types` are given, and directed away or not if `leaves` is.
    Follow {
        hop: Hop,
        leaves: Option<bool>,
        types: Option<Types>,
    },
    Distinct(u32, u32),
    DegreeAtMost(Spot, u32),
    AttrAmong(u32, Key, Box<[Value]>),
    /// Whether the attributes of two nodes, which both have them, are to be equal.
    AttrsAgree([(u32, Key); 2], bool),
    Condition(Formula<Reading>),
    /// A negative pattern.
    Absent(Box<[Probe]>),
    Test(Test),
}

#[derive(Debug)]
pub(super) struct Finder {
    pub root: Slot,
    pub probes: Box<[Probe]>,
}

/// What a rule asks of the node at the far end of one of its anchor's ports.
pub(super) struct Demand<'a> {
    pub port: PortIndex,
    pub types: &'a TypeSet,
    pub values: Option<(Key, Vec<&'a Value>)>,
}

struct Planner<'a> {
    pattern: &'a Pattern,
    signature: &'a Signature,
    root: Slot,
}

impl Finder {
    pub fn new(rule: &Rule, signature: &Signature) -> Option<Self> {
        let (pattern, root) = (&rule.pattern, rule.pattern.anchor()?);
        let is_remembered = pattern.gambles.is_empty() && rule.lookouts.is_empty();
        let probes = is_remembered
            .then(|| Planner { pattern, signature, root }.clause(&pattern.positive, vec![root]))??;
        Some(Self { root, probes })
    }
}

impl Planner<'_> {
    /// The probes that fill a clause's slots and make its tests, given the nodes that are known.
    fn clause(&self, clause: &Clause, mut known: Vec<Slot>) -> Option<Box<[Probe]>> {
        let pattern = self.pattern;
        let mut edges: Vec<_> =
            clause.slots.clone().filter_map(|slot| Some((slot, pattern.edge(slot)?))).collect();
        let (mut probes, mut followed) = (Vec::new(), Vec::new());
        while !edges.is_empty() {
            // Many edges may point at a port, but few leave one.
            let from_tail = edges.iter().position(|(_, edge)| known.contains(&edge.tail.node));
            let from_head = || edges.iter().position(|(_, edge)| known.contains(&edge.head.node));
            let (slot, edge) = edges.remove(from_tail.or_else(from_head)?);
            let (near, far) =
                if from_tail.is_some() { (edge.tail, edge.head) } else { (edge.head, edge.tail) };
            let hop = Hop {
                from: pattern.spot(near, self.signature)?,
                edge: slot as u32,
                to: pattern.spot(far, self.signature)?,
            };
            let others = pattern.edge_slots().chain(clause.slots.clone()).filter(|other| *other != slot);
            if others.into_iter().any(|other| pattern.may_collide(slot, other)) {
                return None;
            }
            let types = pattern.types(far.node).filter(|_| !known.contains(&far.node));
            probes.push(match (edge.directed.then_some(from_tail.is_some()), types) {
                (Some(true), Some(types)) => types.only().map_or_else(
                    || Probe::ArrowToAny(hop, Types::new(types)),
                    |only| Probe::Arrow(hop, only),
                ),
                (leaves, types) => Probe::Follow { hop, leaves, types: types.map(Types::new) },
            });
            followed.push(hop.from);
            if types.is_some() {
                let rivals = known.iter().filter(|other| pattern.may_collide(**other, far.node));
                probes.extend(rivals.map(|other| Probe::Distinct(*other as u32, hop.to.node)));
                known.push(far.node);
            }
        }
        let is_filled =
            |slot: Slot| known.contains(&slot) || matches!(pattern.elements[slot].shape, Shape::Edge(_));
        clause.slots.clone().all(is_filled).then_some(())?;
        probes.extend(clause.tests.iter().filter_map(|test| self.test(test, &known, &followed)));
        Some(probes.into())
    }

    /// The probe for a test, unless it cannot fail once the edges have been followed.
    fn test(&self, test: &Test, known: &[Slot], followed: &[Spot]) -> Option<Probe> {
        if let Some((node, key, values)) = allowed_values(test) {
            return Some(Probe::AttrAmong(node as u32, key, values.into_iter().cloned().collect()));
        }
        let special = match &test.kind {
            TestKind::Located(_) => return None,
            TestKind::Anchored(slot) if *slot == self.root => return None,
            TestKind::HasAttr(Site::Node(node), key) => {
                let has_default =
                    |id: &TypeId| self.signature.node_type(*id).defaults.iter().any(|held| held.0 == *key);
                if self.pattern.types(*node).is_some_and(|types| types.0.iter().all(has_default)) {
                    return None;
                }
                None
            }
            TestKind::Closed { port, matched, perhaps, .. } if perhaps.is_empty() => {
                match self.pattern.spot(*port, self.signature) {
                    Some(spot) if *matched > 0 && followed.contains(&spot) => return None,
                    spot => spot.map(|spot| Probe::DegreeAtMost(spot, *matched as u32)),
                }
            }
            TestKind::Condition(formula) => Some(match formula.as_comparison_of_leaves() {
                Some(([Reading::Attr(Site::Node(a), ours), Reading::Attr(Site::Node(b), theirs)], equal)) => {
                    Probe::AttrsAgree([(*a as u32, *ours), (*b as u32, *theirs)], equal)
                }
                _ => Probe::Condition(formula.clone()),
            }),
            TestKind::Absent(index) => {
                self.clause(&self.pattern.negatives[*index], known.to_vec()).map(Probe::Absent)
            }
            _ => None,
        };
        special.or_else(|| Some(Probe::Test(test.clone())))
    }
}

/// The node, attribute and values, if the test is just that the attribute has one of these.
fn allowed_values(test: &Test) -> Option<(Slot, Key, Vec<&Value>)> {
    match &test.kind {
        TestKind::AttrIs(Site::Node(node), key, value) => Some((*node, *key, vec![value])),
        TestKind::Condition(formula) => {
            let (mut place, mut values) = (None, Vec::new());
            for (leaf, value) in formula.alternative_equations()? {
                let Reading::Attr(Site::Node(node), key) = *leaf else { return None };
                (*place.get_or_insert((node, key)) == (node, key)).then(|| values.push(value))?;
            }
            place.map(|(node, key)| (node, key, values))
        }
        _ => None,
    }
}

impl Rule {
    /// The types that the anchor may have, if there is one.
    pub(super) fn anchor_types(&self) -> Option<&TypeSet> {
        self.pattern.types(self.pattern.anchor()?)
    }

    /// What the rule asks of the anchor's neighbours.
    pub(super) fn demands(&self, signature: &Signature) -> Vec<Demand<'_>> {
        let (pattern, root) = (&self.pattern, self.pattern.anchor());
        let demand = |slot: Slot| {
            let edge = pattern.edge(slot).filter(|edge| Some(edge.tail.node) == root)?;
            let mut allowed = pattern.positive.tests.iter().filter_map(allowed_values);
            Some(Demand {
                port: pattern.spot(edge.tail, signature)?.index,
                types: pattern.types(edge.head.node)?,
                values: allowed.find(|test| test.0 == edge.head.node).map(|(_, key, values)| (key, values)),
            })
        };
        pattern.edge_slots().filter_map(demand).collect()
    }
}
