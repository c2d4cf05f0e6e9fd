//! Planning a rewrite so that what it makes takes the place of what it deletes.
//!
//! A new node can take the slot of a deleted one of its type, and a new edge that of a deleted
//! edge. Most of a rewrite is then a permutation of the edge ends at a few ports.

use portwright_graphs::Key;

use super::Replacement;
use super::shortcut::Shortcut;
use crate::pattern::{Pattern, Site, Slot, TypeSource};

/// A deleted node whose slot a new node takes.
#[derive(Clone, Debug)]
pub(super) struct Donor {
    pub slot: Slot,
    /// The attributes that the rule gives the new node, which need no resetting.
    pub assigned: Box<[Key]>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Recycling {
    /// For each new node.
    pub(super) donors: Vec<Option<Donor>>,
    /// The deleted nodes that are not donors.
    pub(super) removed_nodes: Vec<Slot>,
    /// Whether the whole right side is in M.
    pub(super) positions_all: bool,
    /// The number of slots that a rewrite fills.
    pub(super) slot_count: usize,
    /// How to reroute by whole ports, if the arrow allows it.
    pub(super) shortcut: Option<Shortcut>,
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
        let mut placements =
            right.new_nodes.iter().map(|new| new.1).chain(right.kept_nodes.iter().map(|kept| kept.1));
        let mut recycling = Self {
            donors: donors.collect(),
            removed_nodes,
            positions_all: placements.all(|placement| placement.in_position),
            slot_count: pattern.elements.len() + right.new_nodes.len() + right.new_edges.len(),
            shortcut: None,
        };
        recycling.shortcut = Shortcut::plan(pattern, right, &recycling.donors);
        recycling
    }
}
