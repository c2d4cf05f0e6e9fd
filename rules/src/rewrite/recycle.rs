//! Planning a rewrite so that what it makes takes the place of what it deletes.
//!
//! A new node can take the slot of a deleted one of its type, and a new edge that of a deleted
//! edge. Most of a rewrite is then a permutation of the edge ends at a few ports.

use portwright_graphs::{Key, PortIndex, PortMove};

use super::{Fate, Replacement};
use crate::pattern::{EdgeAt, Pattern, PortAt, Site, Slot, TypeSource};

/// A port of the node in a slot, at a place that is known beforehand.
pub(super) type FixedPort = (Slot, PortIndex);

/// A deleted node whose slot a new node takes.
#[derive(Clone, Debug)]
pub(super) struct Donor {
    pub slot: Slot,
    /// The attributes that the rule gives the new node, which need no resetting.
    pub assigned: Box<[Key]>,
}

/// A new edge that takes the place of a deleted one, by moving the ports that hold only its ends.
#[derive(Clone, Debug)]
pub(super) struct Heir {
    pub old: Slot,
    pub new: Slot,
    pub directed: bool,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Recycling {
    /// For each new node.
    pub(super) donors: Vec<Option<Donor>>,
    /// The deleted nodes that are not donors.
    pub(super) removed_nodes: Vec<Slot>,
    /// How to reroute by whole ports, if the arrow allows it.
    pub(super) shortcut: Option<Shortcut>,
}

/// An arrow node whose ports are the same in every match, and have no kept edge.
#[derive(Clone, Debug, Default)]
pub(super) struct Shortcut {
    pub heirs: Vec<Heir>,
    /// The deleted edges that have no heir.
    pub removed_edges: Vec<Slot>,
    pub drops: Vec<FixedPort>,
    pub wires: Vec<[FixedPort; 2]>,
    /// Those of the heirs, and of each bridge to one of its targets.
    pub moves: Vec<PortMove>,
    /// Each bridge's source with each further target.
    pub copies: Vec<(FixedPort, FixedPort)>,
}

impl Recycling {
    pub fn plan(pattern: &Pattern, right: &Replacement) -> Self {
        let mut removed_nodes = right.deleted_nodes.clone();
        let donors = (right.first_new..).zip(&right.new_nodes).map(|(new, (node_type, _))| {
            let same_type = |old: Slot| match *node_type {
                TypeSource::Fixed(id) => pattern.types(old).and_then(|types| types.only()) == Some(id),
                TypeSource::Like(slot) => slot == old,
            };
            let place = removed_nodes.iter().position(|old| same_type(*old))?;
            let assigned = right.assignments.iter().filter(|assignment| assignment.site == Site::Node(new));
            Some(Donor {
                slot: removed_nodes.remove(place),
                assigned: assigned.map(|assignment| assignment.key).collect(),
            })
        });
        let mut recycling = Self { donors: donors.collect(), removed_nodes, shortcut: None };
        recycling.shortcut = recycling.shortcut(pattern, right);
        recycling
    }

    /// The move between two ports, unless they are one port in storage.
    fn port_move(&self, from: FixedPort, to: FixedPort, first_new: Slot) -> Option<PortMove> {
        let donor = to.0.checked_sub(first_new).and_then(|new| self.donors[new].as_ref());
        (from != (donor.map_or(to.0, |donor| donor.slot), to.1)).then_some(PortMove { from, to })
    }

    fn shortcut(&self, pattern: &Pattern, right: &Replacement) -> Option<Shortcut> {
        let ends = |kept: bool| {
            let slots = pattern.edge_slots().filter(move |slot| right.deleted_edges.contains(slot) != kept);
            slots.filter_map(|slot| pattern.edge(slot)).flat_map(|edge| [edge.tail, edge.head])
        };
        let mut shortcut = Shortcut::default();
        for (place, (source, fate)) in right.arrow.iter().enumerate() {
            if ends(true).any(|end| end.may_coincide(*source)) {
                return None;
            }
            match fate {
                Fate::Wire(partner) if *partner < place => {}
                Fate::Wire(partner) => {
                    shortcut.wires.push([fixed(*source)?, fixed(right.arrow[*partner].0)?])
                }
                Fate::Bridge(targets) => {
                    let targets = targets.iter().copied().map(fixed).collect::<Option<_>>()?;
                    self.add_bridge(fixed(*source)?, targets, right.first_new, &mut shortcut);
                }
            }
        }
        // The dangling condition leaves such a port no other edge.
        let holds_one_end = |port: PortAt| {
            right.deleted_nodes.contains(&port.node)
                && !right.arrow.iter().any(|(source, _)| source.may_coincide(port))
                && ends(false).filter(|end| end.may_coincide(port)).count() == 1
        };
        let mut unclaimed: Vec<_> =
            (right.first_new + right.new_nodes.len()..).zip(right.new_edges.iter().copied()).collect();
        for &old in &right.deleted_edges {
            let edge = pattern.edge(old).filter(|edge| holds_one_end(edge.tail) && holds_one_end(edge.head));
            match edge.and_then(|edge| self.cheapest_heir(edge, &unclaimed, right.first_new)) {
                Some((place, moves)) => {
                    let (new, edge) = unclaimed.remove(place);
                    shortcut.heirs.push(Heir { old, new, directed: edge.directed });
                    shortcut.moves.extend(moves);
                }
                None => shortcut.removed_edges.push(old),
            }
        }
        Some(shortcut)
    }

    fn add_bridge(
        &self,
        source: FixedPort,
        mut targets: Vec<FixedPort>,
        first_new: Slot,
        shortcut: &mut Shortcut,
    ) {
        if targets.is_empty() {
            return shortcut.drops.push(source);
        }
        let staying = targets.iter().position(|target| self.port_move(source, *target, first_new).is_none());
        shortcut.moves.extend(self.port_move(source, targets.remove(staying.unwrap_or(0)), first_new));
        shortcut.copies.extend(targets.into_iter().map(|target| (source, target)));
    }

    /// The new edge that an old one becomes with the fewest moves, by its place in `unclaimed`.
    ///
    /// There is at least one move, so that the matcher hears of the new edge.
    fn cheapest_heir(
        &self,
        old: EdgeAt,
        unclaimed: &[(Slot, EdgeAt)],
        first_new: Slot,
    ) -> Option<(usize, Vec<PortMove>)> {
        let from = [fixed(old.tail)?, fixed(old.head)?];
        let alike = unclaimed.iter().enumerate().filter(|(_, (_, new))| new.directed == old.directed);
        let ways = alike.flat_map(|(place, (_, new))| {
            [[new.tail, new.head], [new.head, new.tail]]
                .into_iter()
                .take(if old.directed { 1 } else { 2 })
                .map(move |to| (place, to))
        });
        let options = ways.filter_map(|(place, [tail, head])| {
            let moves = from.into_iter().zip([fixed(tail)?, fixed(head)?]);
            let moves: Vec<_> = moves.filter_map(|(from, to)| self.port_move(from, to, first_new)).collect();
            (!moves.is_empty()).then_some((place, moves))
        });
        options.min_by_key(|(_, moves)| moves.len())
    }
}

fn fixed(port: PortAt) -> Option<FixedPort> {
    Some((port.node, port.index()?))
}
