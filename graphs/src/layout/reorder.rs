//! Recognising a stretch of a list whose nodes were put in another order.

use rustc_hash::{FxHashMap, FxHashSet};

use super::diagram::Arm;
use super::{Layout, Placed, Point};

/// The changed nodes that have at most two links, by id.
type Cells<'a> = FxHashMap<u64, &'a Placed>;

/// The nodes of a stretch from one end to the other, each with its link to the next.
type Stretch<'a> = Vec<(&'a Placed, Option<&'a Arm>)>;

/// The stretch that starts at `first`, if that is one of its ends.
fn stretch<'a>(cells: &Cells<'a>, first: &'a Placed) -> Option<Stretch<'a>> {
    let inner = |placed: &'a Placed| placed.outward_arms().filter(|arm| cells.contains_key(&arm.other));
    if inner(first).count() != 1 {
        return None;
    }
    let mut stretch = vec![(first, inner(first).next())];
    while let Some(&(before, Some(arm))) = stretch.last() {
        let next = cells[&arm.other];
        stretch.push((next, inner(next).find(|arm| arm.other != before.id())));
    }
    Some(stretch)
}

/// How well `new` fits the places of `old`. The ends that are linked to the rest of the diagram
/// count most, then links that run as they did, then nodes that need not move.
fn fit(new: &Stretch, old: &Stretch) -> [usize; 3] {
    let kind = |arm: Option<&Arm>| arm.map(|arm| (arm.port, arm.other_port, arm.flow));
    let stays = |place: &usize| new[*place].0.id() == old[*place].0.id();
    [
        [0, new.len() - 1].into_iter().filter(stays).filter(|end| new[*end].0.arms.len() == 2).count(),
        new.iter().zip(old).filter(|(new, old)| kind(new.1) == kind(old.1)).count(),
        (0..new.len()).filter(stays).count(),
    ]
}

impl Layout {
    /// The places of the nodes in every stretch that `drafts` only reorder: they take the stretch's
    /// old places in their new order.
    pub(super) fn reordered(&self, drafts: &[Placed]) -> FxHashMap<u64, Point> {
        let is_cell = |placed: &&Placed| placed.arms.len() <= 2 && placed.node.pin.is_none();
        let both =
            drafts.iter().filter(is_cell).filter_map(|new| Some((new, self.get(new.id()).filter(is_cell)?)));
        let (news, olds): (Cells, Cells) = both.map(|(new, old)| ((new.id(), new), (old.id(), old))).unzip();
        let mut places = FxHashMap::default();
        for first in drafts.iter().filter(|draft| news.contains_key(&draft.id())) {
            if places.contains_key(&first.id()) {
                continue;
            }
            let Some(new) = stretch(&news, first) else { continue };
            let ids: FxHashSet<u64> = new.iter().map(|(placed, _)| placed.id()).collect();
            let same =
                |old: &Stretch| old.len() == ids.len() && old.iter().all(|(old, _)| ids.contains(&old.id()));
            let ways =
                new.iter().filter_map(|(placed, _)| stretch(&olds, olds[&placed.id()])).take(2).filter(same);
            let Some(old) = ways.max_by_key(|old| fit(&new, old)) else { continue };
            // A node that is linked to the rest of the diagram must not move.
            let may_move = |place: usize| {
                let (placed, was) = (new[place].0, olds[&new[place].0.id()]);
                let inside = |arm: &Arm| ids.contains(&arm.other);
                placed.arms.iter().chain(&was.arms).all(inside)
            };
            if (0..new.len()).all(|place| new[place].0.id() == old[place].0.id() || may_move(place)) {
                places.extend(new.iter().zip(old).map(|(new, old)| (new.0.id(), old.0.centre)));
            }
        }
        places
    }
}
