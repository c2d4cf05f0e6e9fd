//! Mending a layout locally after a change.

use std::collections::{BTreeMap, VecDeque};

use rustc_hash::FxHashMap;

use super::spot::{Habits, MAX_ARMS};
use super::{Layout, Placed, Point};

/// A change to more nodes than this is followed in haste, and leaves the layout stale if it is
/// a large share of the whole.
const CAREFUL: usize = 400;
/// Up to this many loosened nodes may trade places even if they are not neighbours.
const ALL_PAIRS: usize = 24;
/// What a move must save, in the units of [`Habits::cost`], to be worth the viewer's attention.
const WORTH_MOVING: f32 = 0.4;
/// A node that grows stays put until it is this close to another.
const SQUEEZE: f32 = 4.0;

impl Layout {
    /// Removes some nodes, and adds or replaces others. `drafts` is in order of id, and holds every
    /// node whose links change.
    pub(super) fn revise(&mut self, removed: &[u64], mut drafts: Vec<Placed>) {
        drafts.retain(|draft| {
            self.get(draft.id()).is_none_or(|old| old.node != draft.node || old.arms != draft.arms)
        });
        let touched: Vec<u64> = drafts.iter().map(Placed::id).collect();
        let careful = touched.len() <= CAREFUL;
        let mut habits = Habits::default();
        if careful {
            touched.iter().filter_map(|id| self.get(*id)).for_each(|old| habits.remember(self, old));
        }
        let reordered = self.reordered(&drafts);
        let mut removed = removed.to_vec();
        removed.sort_unstable();
        habits.vacated = removed.iter().filter_map(|id| self.take(*id)).map(|gone| gone.centre).collect();

        let Sorted { newcomers, loose, mut moved } = self.replace(drafts, &reordered);
        let new_ids: Vec<u64> = newcomers.keys().copied().collect();
        self.mended |= !(habits.vacated.is_empty() && new_ids.is_empty() && loose.is_empty());
        if careful {
            self.trade_places(&habits, &loose, &mut moved);
        }
        self.admit(&habits, newcomers, careful);
        if careful {
            let mut movable = [&new_ids[..], &loose].concat();
            movable.sort_unstable();
            self.trade_places(&habits, &movable, &mut moved);
            for &id in new_ids.iter().chain(&loose).cycle().take(movable.len() * 2) {
                self.improve(&mut habits, id, &mut moved);
            }
        }
        for &id in touched.iter().filter(|id| !reordered.contains_key(id)) {
            if let Some(mut placed) = self.take(id) {
                placed.strain = if careful { placed.strain / 2 + habits.strain(self, &placed) } else { 1 };
                self.put(placed);
            }
        }
        if new_ids.len() > 4 && new_ids.len() * 2 > self.len() {
            self.fresh_len = 0;
        }
        self.aim_ports(touched);
        self.aim_ports_around(&moved);
    }

    /// Replaces the nodes that are already here, and places the pinned ones.
    fn replace(&mut self, drafts: Vec<Placed>, reordered: &FxHashMap<u64, Point>) -> Sorted {
        let mut sorted = Sorted::default();
        let mut cramped = Vec::new();
        for mut draft in drafts {
            let (id, old) = (draft.id(), self.take(draft.id()));
            let given = draft.node.pin.or(reordered.get(&id).copied());
            let Some(centre) = given.or(old.as_ref().map(Placed::centre)) else {
                sorted.newcomers.insert(id, draft);
                continue;
            };
            draft.centre = centre;
            if old.as_ref().is_none_or(|old| old.rect() != draft.rect()) {
                cramped.push(id);
                sorted.moved.push(id);
            }
            if let Some(old) = old {
                let may_move = draft.node.pin.is_none() && draft.arms.len().max(old.arms.len()) <= MAX_ARMS;
                if may_move && !reordered.contains_key(&id) && draft.has_lost_link(&old) {
                    sorted.loose.push(id);
                }
                (draft.angles, draft.strain) = (old.angles, old.strain);
            }
            self.put(draft);
        }
        for id in cramped {
            self.resolve_overlaps(id, &mut sorted.moved);
        }
        sorted
    }

    /// Moves a node off the others, or if it is pinned, the others off it.
    fn resolve_overlaps(&mut self, id: u64, moved: &mut Vec<u64>) {
        let Some(placed) = self.get(id) else { return };
        let others = self.within(placed.rect().grown(SQUEEZE)).map(|(other, _)| other);
        let mut leaving: Vec<u64> = others.filter(|other| *other != id).collect();
        if placed.node.pin.is_some() {
            leaving.sort_unstable();
        } else if !leaving.is_empty() {
            leaving = vec![id];
        }
        for id in leaving {
            if let Some(placed) = self.take(id) {
                let centre = placed.centre;
                self.settle(placed, centre);
                moved.push(id);
            }
        }
    }

    /// Places new nodes, working outwards from those that have a neighbour in place.
    fn admit(&mut self, habits: &Habits, mut waiting: BTreeMap<u64, Placed>, careful: bool) {
        let attached = |draft: &&Placed| draft.arms.iter().any(|arm| self.get(arm.other).is_some());
        let mut queue: VecDeque<u64> = waiting.values().filter(attached).map(Placed::id).collect();
        let mut vacated = habits.vacated.iter().copied();
        let home =
            habits.vacated.first().copied().or(self.nodes().next().map(Placed::centre)).unwrap_or_default();
        while let Some(id) = queue.pop_front().or_else(|| waiting.keys().next().copied()) {
            let Some(draft) = waiting.remove(&id) else { continue };
            queue.extend(draft.arms.iter().map(|arm| arm.other).filter(|other| waiting.contains_key(other)));
            let wanted = match self.amid_neighbours(&draft) {
                Some(middle) if careful => habits.best_spot(self, &draft, middle).1,
                Some(middle) => middle,
                None => vacated.find(|spot| self.has_room(*spot, draft.node.size)).unwrap_or(home),
            };
            self.settle(draft, wanted);
        }
    }

    fn amid_neighbours(&self, placed: &Placed) -> Option<Point> {
        Point::mean(placed.outward_arms().filter_map(|arm| self.get(arm.other)).map(Placed::centre))
    }

    /// Swaps pairs of the `loose` nodes, which are in order, for as long as that helps.
    fn trade_places(&mut self, habits: &Habits, loose: &[u64], moved: &mut Vec<u64>) {
        let mut pairs = Vec::new();
        for (place, first) in loose.iter().filter_map(|id| self.get(*id)).enumerate() {
            let later = &loose[place + 1..];
            if loose.len() <= ALL_PAIRS {
                pairs.extend(later.iter().map(|second| [first.id(), *second]));
            } else {
                let neighbours = first.arms.iter().filter(|arm| later.binary_search(&arm.other).is_ok());
                pairs.extend(neighbours.map(|arm| [first.id(), arm.other]));
            }
        }
        // The best swap goes first, since a poor one can stand in its way.
        for _ in 0..ALL_PAIRS {
            let gain = |layout: &Self, [first, second]: [u64; 2]| {
                let gain = habits.gain_from_swap(layout, layout.get(first)?, layout.get(second)?);
                (gain > WORTH_MOVING).then_some(gain)
            };
            let mut good: Vec<_> =
                pairs.iter().filter_map(|pair| Some((gain(self, *pair)?, *pair))).collect();
            if good.is_empty() {
                break;
            }
            good.sort_by(|a, b| b.0.total_cmp(&a.0));
            for (_, pair) in good {
                if gain(self, pair).is_some()
                    && let [Some(first), Some(second)] = pair.map(|id| self.take(id))
                {
                    let (here, there) = (first.centre, second.centre);
                    self.settle(first, there);
                    self.settle(second, here);
                    moved.extend(pair);
                }
            }
        }
    }

    /// Moves a node to a clearly better place, if there is one.
    fn improve(&mut self, habits: &mut Habits, id: u64, moved: &mut Vec<u64>) {
        let Some(mut placed) = self.take(id) else { return };
        let now = habits.cost(self, &placed, placed.centre);
        if now > WORTH_MOVING
            && let Some(middle) = self.amid_neighbours(&placed)
            && let (cost, spot) = habits.best_spot(self, &placed, middle)
            && cost + WORTH_MOVING < now
        {
            habits.vacated.push(std::mem::replace(&mut placed.centre, spot));
            moved.push(id);
        }
        self.put(placed);
    }
}

/// The changed nodes, by what is still to be done with them.
#[derive(Default)]
struct Sorted {
    newcomers: BTreeMap<u64, Placed>,
    /// Nodes that lost a link, and so may move.
    loose: Vec<u64>,
    /// Nodes whose neighbours must turn their ports.
    moved: Vec<u64>,
}
