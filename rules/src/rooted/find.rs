//! Matching a rooted rule by following single edges from its anchor.

use portwright_graphs::{Graph, Key, NodeId, Owner, Signature, TypeId, Value};

use super::Spot;
use crate::matching::Search;
use crate::pattern::{Pattern, Reading, Site, Slot, Test, TestKind, TypeSet};
use crate::{Interrupt, Rule};

/// Whether a rule matches at the one node of P.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Found {
    /// It has exactly one match.
    Yes,
    /// It has none.
    No,
    /// Only a search can tell.
    Unsure,
}

/// A set of types that answers in constant time.
#[derive(Debug)]
enum Types {
    One(TypeId),
    Many(Box<[u64]>),
}

impl Types {
    fn new(types: &TypeSet) -> Self {
        if let Some(only) = types.only() {
            return Self::One(only);
        }
        let mut bits = vec![0; types.0.last().map_or(0, |last| last.index() / 64 + 1)];
        types.0.iter().for_each(|id| bits[id.index() / 64] |= 1 << (id.index() % 64));
        Self::Many(bits.into())
    }

    #[inline(always)]
    fn contains(&self, id: TypeId) -> bool {
        match self {
            Self::One(only) => *only == id,
            Self::Many(bits) => {
                bits.get(id.index() / 64).is_some_and(|word| word >> (id.index() % 64) & 1 == 1)
            }
        }
    }
}

#[derive(Debug)]
#[repr(u8)]
enum Probe {
    /// The one edge at `from` leads to `to`, whose slot is filled here if `types` are given.
    /// `leaves` is whether `from` must be the tail, if the edge must be directed.
    Follow {
        from: Spot,
        edge: u32,
        to: Spot,
        leaves: Option<bool>,
        types: Option<Types>,
    },
    Distinct(u32, u32),
    DegreeAtMost(Spot, u32),
    AttrAmong(u32, Key, Box<[Value]>),
    /// Any other test, by its index.
    Test(usize),
}

#[derive(Debug)]
pub(super) struct Finder {
    root: Slot,
    probes: Box<[Probe]>,
}

/// What a rule asks of the node at the far end of one of its anchor's ports.
pub(super) struct Demand<'a> {
    pub port: portwright_graphs::PortIndex,
    pub types: &'a TypeSet,
    pub values: Option<(Key, Vec<&'a Value>)>,
}

impl Finder {
    pub fn new(rule: &Rule, signature: &Signature) -> Option<Self> {
        let pattern = &rule.pattern;
        let root = pattern.anchor()?;
        if !pattern.gambles.is_empty()
            || !rule.lookouts.is_empty()
            || pattern.positive.slots.end != pattern.edge_slots().end
        {
            return None;
        }
        let mut known = vec![root];
        let (mut edges, mut probes): (Vec<_>, Vec<_>) = (pattern.edge_slots().collect(), Vec::new());
        let mut followed: Vec<Spot> = Vec::new();
        while !edges.is_empty() {
            // Many edges may point at a port, but few leave one.
            let from_tail = edges
                .iter()
                .position(|slot| pattern.edge(*slot).is_some_and(|edge| known.contains(&edge.tail.node)));
            let from_head = || {
                edges
                    .iter()
                    .position(|slot| pattern.edge(*slot).is_some_and(|edge| known.contains(&edge.head.node)))
            };
            let slot = edges.remove(from_tail.or_else(from_head)?);
            let edge = pattern.edge(slot)?;
            let (near, far) =
                if from_tail.is_some() { (edge.tail, edge.head) } else { (edge.head, edge.tail) };
            let (from, to) = (pattern.spot(near, signature)?, pattern.spot(far, signature)?);
            if pattern.edge_slots().any(|other| other != slot && pattern.may_collide(slot, other)) {
                return None;
            }
            let types = pattern.types(far.node).filter(|_| !known.contains(&far.node)).map(Types::new);
            let is_new = types.is_some();
            let leaves = edge.directed.then_some(from_tail.is_some());
            probes.push(Probe::Follow { from, edge: slot as u32, to, leaves, types });
            followed.push(from);
            if is_new {
                let rivals = known.iter().filter(|other| pattern.may_collide(**other, far.node));
                probes.extend(rivals.map(|other| Probe::Distinct(*other as u32, to.node)));
                known.push(far.node);
            }
        }
        if known.len() < pattern.node_count {
            return None;
        }
        for index in 0..pattern.positive.tests.len() {
            probes.extend(probe(pattern, index, root, &followed, signature));
        }
        Some(Self { root, probes: probes.into() })
    }
}

/// The probe for a test, unless following the edges has made it already.
fn probe(
    pattern: &Pattern,
    index: usize,
    root: Slot,
    followed: &[Spot],
    signature: &Signature,
) -> Option<Probe> {
    let test = &pattern.positive.tests[index];
    if let Some((node, key, values)) = allowed_values(test) {
        return Some(Probe::AttrAmong(node as u32, key, values.into_iter().cloned().collect()));
    }
    match &test.kind {
        TestKind::Located(_) => None,
        TestKind::Anchored(slot) if *slot == root => None,
        TestKind::HasAttr(Site::Node(node), key) => {
            let has_default =
                |id: &TypeId| signature.node_type(*id).defaults.iter().any(|held| held.0 == *key);
            (!pattern.types(*node)?.0.iter().all(has_default)).then_some(Probe::Test(index))
        }
        TestKind::Closed { port, matched, perhaps, .. } if perhaps.is_empty() => {
            match pattern.spot(*port, signature) {
                Some(spot) if *matched > 0 && followed.contains(&spot) => None,
                Some(spot) => Some(Probe::DegreeAtMost(spot, *matched as u32)),
                None => Some(Probe::Test(index)),
            }
        }
        _ => Some(Probe::Test(index)),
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
    /// Looks for the match at `root`, which is all of P and of a type that the anchor allows.
    #[inline(always)]
    pub(super) fn find_rooted(
        &self,
        root: NodeId,
        graph: &Graph,
        slots: &mut [u32],
        interrupt: &Interrupt,
    ) -> Found {
        let Some(rooted) = self.rooted(graph.signature()) else { return Found::Unsure };
        slots[rooted.finder.root] = root.0;
        for probe in &rooted.finder.probes {
            let holds = match probe {
                Probe::Follow { from, edge, to, leaves, types } => {
                    let Some(end) = graph.first_end(from.port(slots)) else { return Found::No };
                    if !graph.is_alone(end) {
                        return Found::Unsure;
                    }
                    let far = graph.port_of(end.opposite());
                    slots[*edge as usize] = end.edge().0;
                    let fits = match types {
                        Some(types) => {
                            slots[to.node as usize] = far.node.0;
                            types.contains(graph.type_at(end.opposite()))
                        }
                        None => slots[to.node as usize] == far.node.0,
                    };
                    fits && far.index == to.index
                        && leaves
                            .is_none_or(|leaves| graph.is_directed(end.edge()) && end.is_tail() == leaves)
                }
                Probe::Distinct(a, b) => slots[*a as usize] != slots[*b as usize],
                Probe::DegreeAtMost(spot, most) => graph.degree(spot.port(slots)) <= *most as usize,
                Probe::AttrAmong(node, key, values) => graph
                    .attr(Owner::Node(NodeId(slots[*node as usize])), *key)
                    .is_some_and(|held| values.iter().any(|value| held.equals(value))),
                Probe::Test(index) => match self.passes(*index, graph, slots, interrupt) {
                    Some(holds) => holds,
                    None => return Found::Unsure,
                },
            };
            if !holds {
                return Found::No;
            }
        }
        Found::Yes
    }

    /// Whether a test holds, unless it faults. The general matcher decides whether that is an error.
    #[inline(never)]
    fn passes(&self, index: usize, graph: &Graph, slots: &mut [u32], interrupt: &Interrupt) -> Option<bool> {
        let test = &self.pattern.positive.tests[index];
        if let TestKind::Condition(formula) = &test.kind
            && let Some(holds) = formula.decide(&|leaf| leaf.integer(graph, slots))
        {
            return Some(holds);
        }
        Search::new(self, graph, slots, interrupt).judge(test).ok()
    }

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
