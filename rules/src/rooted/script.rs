//! Compiling the right side of a rooted rule to a list of edits.
//!
//! A source of the arrow node is a *hub* if a matched edge is on it, and then all its outside edges move
//! together. Any other is taken for a *pointer*: a port with one plain edge, directed away from it.
//! Edges have no identity, so each edge that is wanted is made from an old one with an end in common,
//! if there is one. Likewise a new node takes the storage of a deleted one of its type.

use portwright_graphs::{Key, Signature, TypeId};

use super::Spot;
use crate::Rule;
use crate::pattern::{PortAt, Site, Slot, TypeSource};
use crate::rewrite::Fate;

/// Where an edge points.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Target {
    At(Spot),
    /// Where the pointer with this number pointed before the rewrite.
    Like(u32),
}

/// One change. Numbers are slots.
#[derive(Debug)]
#[repr(u8)]
pub(super) enum Edit {
    AddNode {
        slot: u32,
        node_type: TypeId,
        arity: u16,
        in_position: bool,
    },
    Renew {
        slot: u32,
        donor: u32,
        spared: Box<[Key]>,
    },
    RemoveEdge(u32),
    MoveTail(u32, Spot),
    MoveHead(u32, Target),
    AddEdge {
        tail: Spot,
        head: Target,
        directed: bool,
    },
    /// Moves or deletes the ends at a hub, but for those of the `spared` edges.
    Redirect {
        hub: Spot,
        to: Option<Spot>,
        spared: Box<[u32]>,
    },
    /// Sets an attribute to the next of the computed values.
    Assign {
        slot: u32,
        key: Key,
    },
    RemoveNode(u32),
    Place(u32, bool),
}

#[derive(Debug)]
pub(super) struct Script {
    /// Their edges go in the slots from `first_pointer` on.
    pub pointers: Box<[Spot]>,
    pub first_pointer: usize,
    /// The matched edges that are used again, which therefore must have no attributes.
    pub reused: Box<[u32]>,
    /// What it adds: nodes, by their number of ports, and edges.
    pub new_nodes: Box<[(u16, u32)]>,
    pub new_edges: u32,
    pub edits: Box<[Edit]>,
}

#[derive(Clone, Copy)]
struct Arrow {
    tail: Spot,
    head: Target,
    directed: bool,
}

/// The arrow node and the edges, with each new node that has a donor named by the donor's slot.
#[derive(Default)]
struct Rewiring {
    pointers: Vec<Spot>,
    hubs: Vec<(Spot, Option<Spot>)>,
    old: Vec<(u32, Arrow)>,
    wanted: Vec<Arrow>,
}

impl Script {
    pub fn new(rule: &Rule, signature: &Signature) -> Option<Self> {
        let (pattern, right) = (&rule.pattern, &rule.replacement);
        let first_pointer = right.first_new + right.new_nodes.len();
        let donors = donors(rule);
        let rewiring = Rewiring::new(rule, &donors, first_pointer, signature)?;
        let mut edits = Vec::new();
        let (mut places, mut new_nodes) = (Vec::new(), Vec::<(u16, u32)>::new());
        for ((slot, (node_type, placement)), donor) in (right.first_new..).zip(&right.new_nodes).zip(&donors)
        {
            let TypeSource::Fixed(node_type) = *node_type else { return None };
            let assigned = right.assignments.iter().filter(|assignment| assignment.site == Site::Node(slot));
            let slot = slot as u32;
            edits.push(match *donor {
                Some(donor) => {
                    places.push((donor, *placement));
                    Edit::Renew { slot, donor: donor as u32, spared: assigned.map(|it| it.key).collect() }
                }
                None => {
                    let arity = signature.node_type(node_type).ports.len() as u16;
                    match new_nodes.iter_mut().find(|(ports, _)| *ports == arity) {
                        Some((_, count)) => *count += 1,
                        None => new_nodes.push((arity, 1)),
                    }
                    Edit::AddNode { slot, node_type, arity, in_position: placement.in_position }
                }
            });
        }
        let kept = pattern.edge_slots().filter(|slot| !right.deleted_edges.contains(slot));
        let reused = rewiring.edit(kept.map(|slot| slot as u32).collect(), first_pointer as u32, &mut edits);
        for assignment in &right.assignments {
            let Site::Node(slot) = assignment.site else { return None };
            edits.push(Edit::Assign { slot: slot as u32, key: assignment.key });
        }
        let removed = right.deleted_nodes.iter().filter(|slot| !donors.contains(&Some(**slot)));
        edits.extend(removed.map(|slot| Edit::RemoveNode(*slot as u32)));
        let mut placements =
            right.kept_nodes.iter().map(|kept| kept.1).chain(right.new_nodes.iter().map(|new| new.1));
        if placements.any(|placement| placement.banned) {
            return None;
        }
        // Only the anchor was in P.
        for (slot, placement) in places.into_iter().chain(right.kept_nodes.iter().copied()) {
            if placement.in_position != (Some(slot) == pattern.anchor()) {
                edits.push(Edit::Place(slot as u32, placement.in_position));
            }
        }
        Some(Self {
            pointers: rewiring.pointers.into(),
            first_pointer,
            reused: reused.into(),
            new_nodes: new_nodes.into(),
            new_edges: edits.iter().filter(|edit| matches!(edit, Edit::AddEdge { .. })).count() as u32,
            edits: edits.into(),
        })
    }
}

fn is_hub(rule: &Rule, port: PortAt) -> bool {
    let mut edges = rule.pattern.edge_slots().filter_map(|slot| rule.pattern.edge(slot));
    edges.any(|edge| edge.tail == port || edge.head == port)
}

/// For each new node, the deleted one whose storage it takes. The last has first pick, as the one that
/// most often carries on where the anchor left off.
fn donors(rule: &Rule) -> Vec<Option<Slot>> {
    let right = &rule.replacement;
    let is_hub_target = |slot: Slot| {
        right.arrow.iter().any(|(source, fate)| {
            matches!(fate, Fate::Bridge(targets) if is_hub(rule, *source) && targets.iter().any(|to| to.node == slot))
        })
    };
    let mut spare = right.deleted_nodes.clone();
    let mut donors = vec![None; right.new_nodes.len()];
    for (place, (node_type, _)) in right.new_nodes.iter().enumerate().rev() {
        if let TypeSource::Fixed(node_type) = *node_type {
            // Hubs move one after another, so one may not arrive where another has yet to leave.
            let has_hub = |slot: Slot| {
                right.arrow.iter().any(|(source, _)| source.node == slot && is_hub(rule, *source))
            };
            let fits = |slot: &Slot| {
                rule.pattern.types(*slot).and_then(|types| types.only()) == Some(node_type)
                    && !(has_hub(*slot) && is_hub_target(right.first_new + place))
            };
            donors[place] = spare.iter().position(fits).map(|at| spare.remove(at));
        }
    }
    donors
}

impl Rewiring {
    fn new(
        rule: &Rule,
        donors: &[Option<Slot>],
        first_pointer: usize,
        signature: &Signature,
    ) -> Option<Self> {
        let (pattern, right) = (&rule.pattern, &rule.replacement);
        let spot = |port: PortAt| {
            let donor = port.node.checked_sub(right.first_new).and_then(|place| donors[place]);
            let spot = pattern.spot(port, signature)?;
            Some(Spot { node: donor.map_or(spot.node, |donor| donor as u32), ..spot })
        };
        let arrow = |edge: crate::pattern::EdgeAt| {
            Some(Arrow {
                tail: spot(edge.tail)?,
                head: Target::At(spot(edge.head)?),
                directed: edge.directed,
            })
        };
        let mut all = Self::default();
        for (source, fate) in &right.arrow {
            let Fate::Bridge(targets) = fate else { return None };
            let targets: Vec<_> = targets.iter().map(|target| spot(*target)).collect::<Option<_>>()?;
            if is_hub(rule, *source) {
                (targets.len() < 2).then_some(())?;
                all.hubs.push((spot(*source)?, targets.first().copied()));
                continue;
            }
            if targets == [spot(*source)?] {
                continue;
            }
            let (tail, head) = (spot(*source)?, Target::Like(all.pointers.len() as u32));
            all.old.push(((first_pointer + all.pointers.len()) as u32, Arrow { tail, head, directed: true }));
            all.wanted.extend(targets.into_iter().map(|tail| Arrow { tail, head, directed: true }));
            all.pointers.push(tail);
        }
        for &slot in &right.deleted_edges {
            all.old.push((slot as u32, arrow(pattern.edge(slot)?)?));
        }
        for &edge in &right.new_edges {
            all.wanted.push(arrow(edge)?);
        }
        // Hubs move one after another, and after the tails, so nothing may have arrived at one by then.
        let arrivals = all.hubs.iter().filter_map(|hub| hub.1).chain(all.wanted.iter().map(|edge| edge.tail));
        let is_clear = arrivals.into_iter().all(|arrival| all.hubs.iter().all(|hub| hub.0 != arrival));
        is_clear.then_some(all)
    }

    /// Adds the edits of edges, and gives the matched edges that they use again.
    fn edit(&self, mut spared: Vec<u32>, first_pointer: u32, edits: &mut Vec<Edit>) -> Vec<u32> {
        let mut old = self.old.clone();
        let mut made_from = vec![None; self.wanted.len()];
        let likenesses: [fn(&Arrow, &Arrow) -> bool; 3] =
            [|a, b| (a.tail, a.head) == (b.tail, b.head), |a, b| a.head == b.head, |a, b| a.tail == b.tail];
        for is_like in likenesses {
            for (wanted, source) in
                self.wanted.iter().zip(&mut made_from).filter(|(_, source)| source.is_none())
            {
                let fits =
                    |(_, edge): &(u32, Arrow)| edge.directed && wanted.directed && is_like(edge, wanted);
                *source = old.iter().position(fits).map(|at| old.remove(at));
            }
        }
        edits.extend(old.iter().map(|(slot, _)| Edit::RemoveEdge(*slot)));
        // An edge that points where a pointer did must be there when the hubs move, and any other must not.
        let mut after_hubs = Vec::new();
        for (wanted, source) in self.wanted.iter().zip(&made_from) {
            let Arrow { tail, head, directed } = *wanted;
            let is_fixed = matches!(head, Target::At(_));
            match *source {
                None if is_fixed => after_hubs.push(Edit::AddEdge { tail, head, directed }),
                None => edits.push(Edit::AddEdge { tail, head, directed }),
                Some((slot, edge)) => {
                    edits.extend((edge.tail != tail).then_some(Edit::MoveTail(slot, tail)));
                    spared.extend(is_fixed.then_some(slot));
                    let list = if is_fixed { &mut after_hubs } else { &mut *edits };
                    list.extend((edge.head != head).then_some(Edit::MoveHead(slot, head)));
                }
            }
        }
        edits.extend(self.hubs.iter().map(|&(hub, to)| Edit::Redirect {
            hub,
            to,
            spared: spared.clone().into(),
        }));
        edits.append(&mut after_hubs);
        made_from.iter().flatten().map(|(slot, _)| *slot).filter(|slot| *slot < first_pointer).collect()
    }
}
