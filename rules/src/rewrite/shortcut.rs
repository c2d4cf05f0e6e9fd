//! Planning an arrow node as moves of whole ports.

use portwright_graphs::{ListedPort, PortMove, Rewiring};

use super::recycle::Donor;
use super::{Fate, Replacement};
use crate::pattern::{EdgeAt, Pattern, PortAt, Slot, TypeSource};

/// A new edge that takes the place of a deleted one, by moving the ports that hold only its ends.
#[derive(Clone, Debug)]
pub(super) struct Heir {
    pub old: Slot,
    pub new: Slot,
    pub directed: bool,
}

/// An arrow node whose ports are the same in every match, and have no kept edge.
#[derive(Clone, Debug, Default)]
pub(super) struct Shortcut {
    pub heirs: Vec<Heir>,
    /// The new edges that are not heirs, each with its slot.
    pub added_edges: Vec<(Slot, EdgeAt)>,
    /// The deleted edges that have no heir.
    pub removed_edges: Vec<Slot>,
    pub drops: Vec<ListedPort>,
    pub wires: Vec<[ListedPort; 2]>,
    /// The moves of the heirs, and of each bridge to one of its targets.
    pub rewiring: Rewiring,
    /// Each bridge's source with each further target.
    pub copies: Vec<(ListedPort, ListedPort)>,
}

type Move = (ListedPort, ListedPort);

struct Planner<'a> {
    pattern: &'a Pattern,
    right: &'a Replacement,
    donors: &'a [Option<Donor>],
    moves: Vec<Move>,
    shortcut: Shortcut,
}

impl Shortcut {
    /// The shortcut for a rule, if it has one.
    pub fn plan(pattern: &Pattern, right: &Replacement, donors: &[Option<Donor>]) -> Option<Self> {
        let mut planner = Planner { pattern, right, donors, moves: Vec::new(), shortcut: Self::default() };
        planner.plan_arrow()?;
        planner.plan_edges();
        planner.finish()
    }

    /// A port as it lies in storage, where a new node is its donor; `None` if that varies by match.
    pub fn stored(
        port: PortAt,
        pattern: &Pattern,
        right: &Replacement,
        donors: &[Option<Donor>],
    ) -> Option<ListedPort> {
        let (node, node_type) = match port.node.checked_sub(right.first_new) {
            None => (port.node, pattern.types(port.node)?.only()?),
            Some(new) => {
                let TypeSource::Fixed(node_type) = right.new_nodes[new].0 else { return None };
                (donors[new].as_ref().map_or(port.node, |donor| donor.slot), node_type)
            }
        };
        Some(ListedPort { node: node.try_into().ok()?, node_type, index: port.index()? })
    }
}

impl Planner<'_> {
    fn stored(&self, port: PortAt) -> Option<ListedPort> {
        Shortcut::stored(port, self.pattern, self.right, self.donors)
    }

    /// The ends of the matched edges that are kept, or of those that are not.
    fn matched_ends(&self, kept: bool) -> impl Iterator<Item = PortAt> {
        let slots =
            self.pattern.edge_slots().filter(move |slot| self.right.deleted_edges.contains(slot) != kept);
        slots.filter_map(|slot| self.pattern.edge(slot)).flat_map(|edge| [edge.tail, edge.head])
    }

    fn plan_arrow(&mut self) -> Option<()> {
        for (place, (source, fate)) in self.right.arrow.iter().enumerate() {
            if self.matched_ends(true).any(|end| end.may_coincide(*source)) {
                return None;
            }
            let source = self.stored(*source)?;
            match fate {
                Fate::Wire(partner) if *partner < place => {}
                Fate::Wire(partner) => {
                    self.shortcut.wires.push([source, self.stored(self.right.arrow[*partner].0)?])
                }
                Fate::Bridge(targets) if targets.is_empty() => self.shortcut.drops.push(source),
                Fate::Bridge(targets) => {
                    let mut targets: Vec<_> =
                        targets.iter().map(|target| self.stored(*target)).collect::<Option<_>>()?;
                    let first =
                        targets.remove(targets.iter().position(|target| *target == source).unwrap_or(0));
                    self.moves.extend((first != source).then_some((source, first)));
                    self.shortcut.copies.extend(targets.into_iter().map(|target| (source, target)));
                }
            }
        }
        Some(())
    }

    fn plan_edges(&mut self) {
        let right = self.right;
        self.shortcut.added_edges =
            (right.first_new + right.new_nodes.len()..).zip(right.new_edges.iter().copied()).collect();
        for &old in &right.deleted_edges {
            match self.pattern.edge(old).and_then(|edge| self.cheapest_heir(edge)) {
                Some((place, moves)) => {
                    let (new, edge) = self.shortcut.added_edges.remove(place);
                    self.shortcut.heirs.push(Heir { old, new, directed: edge.directed });
                    self.moves.extend(moves);
                }
                None => self.shortcut.removed_edges.push(old),
            }
        }
    }

    /// Whether the dangling condition leaves a port just one edge end.
    fn holds_one_end(&self, port: PortAt) -> bool {
        self.right.deleted_nodes.contains(&port.node)
            && !self.right.arrow.iter().any(|(source, _)| source.may_coincide(port))
            && self.matched_ends(false).filter(|end| end.may_coincide(port)).count() == 1
    }

    /// The new edge that an old one becomes with the fewest moves, by its place among those to add.
    ///
    /// There is at least one move, so that the matcher hears of the new edge.
    fn cheapest_heir(&self, old: EdgeAt) -> Option<(usize, Vec<Move>)> {
        let [tail, head] =
            [old.tail, old.head].map(|end| self.stored(end).filter(|_| self.holds_one_end(end)));
        let from = [tail?, head?];
        let alike =
            self.shortcut.added_edges.iter().enumerate().filter(|(_, (_, new))| new.directed == old.directed);
        let ways = alike.flat_map(|(place, (_, new))| {
            let ways = [[new.tail, new.head], [new.head, new.tail]].into_iter();
            ways.take(if old.directed { 1 } else { 2 }).map(move |to| (place, to))
        });
        let options = ways.filter_map(|(place, [tail, head])| {
            let moves = from.into_iter().zip([self.stored(tail)?, self.stored(head)?]);
            let moves: Vec<_> = moves.filter(|(from, to)| from != to).collect();
            (!moves.is_empty()).then_some((place, moves))
        });
        options.min_by_key(|(_, moves)| moves.len())
    }

    fn finish(mut self) -> Option<Shortcut> {
        if self.moves.len() > Rewiring::MOST_MOVES {
            return None;
        }
        let rewiring = &mut self.shortcut.rewiring;
        for (place, &(from, to)) in self.moves.iter().enumerate() {
            let is_clear =
                usize::from(to.node) >= self.right.first_new || self.moves.iter().any(|other| other.0 == to);
            let joins = !is_clear || self.moves[..place].iter().any(|earlier| earlier.1 == to);
            rewiring.moves.push(PortMove { from, to, joins });
            rewiring.vacated.extend(self.moves.iter().all(|other| other.1 != from).then_some(from));
        }
        Some(self.shortcut)
    }
}
