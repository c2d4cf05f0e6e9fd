//! Recognising the rules of interaction nets (Lafont, 1990), which the store can apply directly.

use portwright_graphs::Interaction;

use super::shortcut::Shortcut;
use crate::Rule;
use crate::pattern::{Pick, PortAt, TestKind, TypeSource};

impl Rule {
    /// The rule as an interaction, if it replaces two nodes joined by one edge, tests nothing else,
    /// and gives no port two edges. Every edge that it makes or moves is marked as wanted.
    pub(crate) fn interaction(&self) -> Option<Interaction> {
        let (pattern, right) = (&self.pattern, &self.replacement);
        let is_pair = (pattern.node_count, pattern.elements.len(), right.deleted_nodes.len()) == (2, 3, 2);
        let recycling = is_pair.then(|| self.recycling())?;
        let shortcut = recycling.shortcut.as_ref()?;
        let edge = pattern.edge(pattern.edge_slots().next()?)?;
        let is_plain = self.is_simple
            && edge.tail.node != edge.head.node
            && recycling.positions_all
            && right.assignments.len() + shortcut.drops.len() + shortcut.copies.len() == 0
            && std::iter::once(&edge).chain(&right.new_edges).all(|edge| !edge.directed)
            && right.first_new + right.new_nodes.len() <= Interaction::CAPACITY
            && shortcut.rewiring.moves.len() + shortcut.wires.len() + shortcut.added_edges.len()
                < Interaction::CAPACITY;
        if !is_plain {
            return None;
        }
        let stored = |port| Shortcut::stored(port, pattern, right, &recycling.donors);
        let pair = [stored(edge.tail)?, stored(edge.head)?];
        let (mut free, mut closed_ends) = (Vec::new(), 0);
        for test in &pattern.positive.tests {
            match test.kind {
                TestKind::Located(_) => {}
                TestKind::Closed {
                    port: port @ PortAt { pick: Pick::Index(_), .. },
                    matched,
                    declared: false,
                    ..
                } => match matched {
                    0 => free.push(stored(port)?),
                    _ => closed_ends += 1,
                },
                _ => return None,
            }
        }
        let targets = right.arrow.iter().flat_map(|(_, fate)| fate.targets().iter().copied());
        let mut filled: Vec<_> =
            targets.chain(right.new_edges.iter().flat_map(|edge| [edge.tail, edge.head])).collect();
        while let Some(port) = filled.pop() {
            if filled.contains(&port) {
                return None;
            }
        }

        let new_nodes = (right.first_new..).zip(&right.new_nodes).zip(&recycling.donors);
        let new_nodes = new_nodes.map(|((place, (node_type, _)), donor)| match (donor, node_type) {
            (Some(donor), _) => Some((donor.slot as u16, None)),
            (None, TypeSource::Fixed(node_type)) => Some((place as u16, Some(*node_type))),
            (None, TypeSource::Like(_)) => None,
        });
        let new_edges =
            shortcut.added_edges.iter().map(|(_, edge)| Some((stored(edge.tail)?, stored(edge.head)?, true)));
        let deletes_edge = shortcut.heirs.is_empty();
        let emptied =
            pair.into_iter().filter(|_| deletes_edge).chain(shortcut.wires.iter().flatten().copied());
        (closed_ends == 2).then_some(Interaction {
            pair,
            free,
            new_nodes: new_nodes.collect::<Option<_>>()?,
            deletes_edge,
            wires: shortcut.wires.clone(),
            vacated: emptied.chain(shortcut.rewiring.vacated.iter().copied()).collect(),
            moves: shortcut.rewiring.moves.iter().map(|one| (one.from, one.to, true)).collect(),
            new_edges: new_edges.collect::<Option<_>>()?,
            deleted_nodes: recycling.removed_nodes.iter().map(|slot| *slot as u16).collect(),
        })
    }
}
