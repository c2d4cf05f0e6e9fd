//! Judging places for a node that a change has added or loosened.
//!
//! The best place lets each link run just as a link at one of its ports ran before. That is what
//! makes two nodes of a list trade places, a result take the place of its sum, and a tape grow
//! straight.

use std::f32::consts::TAU;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::diagram::Arm;
use super::geometry::cross;
use super::{LINK_GAP, Layout, NODE_GAP, Placed, Point, Rect, Size};

/// Only this many links of a node are looked at, so that a hub costs no more than another node.
pub(super) const MAX_ARMS: usize = 12;
/// The cost of a link of the right length that follows no habit.
const NOVELTY: f32 = 0.5;
/// The cost of a link that runs through a node.
const GRAZE: f32 = 2.0;
/// The cost of two links that cross.
const CROSSING: f32 = 1.0;
/// How far from a place other nodes are looked at.
const SURROUNDINGS: f32 = 3.0 * LINK_GAP;

/// How things lay before a change.
#[derive(Default)]
pub(super) struct Habits {
    /// For a node and port, the offsets to the nodes that were linked there.
    offsets: FxHashMap<(u64, u16), SmallVec<[Point; 2]>>,
    /// Where nodes were that have gone or moved.
    pub vacated: Vec<Point>,
}

/// The links of a node whose other ends are in the layout.
fn neighbours<'a>(layout: &'a Layout, placed: &'a Placed) -> impl Iterator<Item = (&'a Arm, &'a Placed)> {
    placed.outward_arms().take(MAX_ARMS).filter_map(|arm| Some((arm, layout.get(arm.other)?)))
}

/// The distance between the centres of two linked nodes that leaves the link just long enough.
fn ideal_length(first: &Placed, second: &Placed, direction: Point) -> f32 {
    first.node.size.contact(second.node.size, direction) + LINK_GAP
}

fn grazes(segment: [Point; 2], rect: Rect) -> bool {
    let size = rect.size();
    rect.centre().distance_to(segment) < (size.width + size.height) / 4.0 + 6.0
}

impl Habits {
    pub fn remember(&mut self, layout: &Layout, placed: &Placed) {
        for (arm, other) in neighbours(layout, placed) {
            self.offsets.entry((placed.id(), arm.port)).or_default().push(other.centre - placed.centre);
        }
    }

    /// The offsets from a node to a neighbour that would follow a habit, each with a small cost
    /// that ranks them: that of the neighbour's port, that of its own, and carrying a chain on.
    fn usual(
        &self,
        layout: &Layout,
        placed: &Placed,
        arm: &Arm,
        other: &Placed,
    ) -> SmallVec<[(Point, f32); 4]> {
        let at = |node, port| self.offsets.get(&(node, port)).into_iter().flatten();
        let theirs = at(arm.other, arm.other_port).map(|offset| (*offset * -1.0, 0.0));
        let mut usual: SmallVec<_> =
            theirs.chain(at(placed.id(), arm.port).map(|offset| (*offset, 0.05))).collect();
        let alike = |next: &&Arm| {
            (next.port, next.other_port, next.flow) == (arm.port, arm.other_port, arm.flow)
                && next.other != placed.id()
        };
        if (arm.port != arm.other_port || other.arms.len() == 2)
            && let Some(next) = other.outward_arms().take(MAX_ARMS).find(alike)
            && let Some(beyond) = layout.get(next.other)
        {
            let direction = (beyond.centre - other.centre).unit();
            let ideal = ideal_length(placed, other, direction);
            usual.push((
                direction * (beyond.centre - other.centre).length().clamp(ideal * 0.9, ideal * 1.5),
                0.2,
            ));
        }
        usual
    }

    /// The cost of a link from `placed` to `other` that spans `offset`. One unit is about that of
    /// being twice as long as it should.
    fn link_cost(&self, layout: &Layout, placed: &Placed, arm: &Arm, other: &Placed, offset: Point) -> f32 {
        let direction = offset.unit();
        let ideal = ideal_length(placed, other, direction);
        let against = |way: Point| (1.0 - direction.dot(way)) / 2.0;
        let wish = placed.node.wish(arm, &other.node).unit();
        let askew = if wish != Point::ZERO {
            1.5 * against(wish)
        } else {
            let facing = |node: &Placed, port: u16, sign: f32| {
                node.angles
                    .get(usize::from(port))
                    .map_or(0.0, |angle| against(Point::at_angle(*angle) * sign))
            };
            0.4 * (facing(placed, arm.port, 1.0) + facing(other, arm.other_port, -1.0))
        };
        let stretch = offset.length() / ideal - 1.0;
        let novel = NOVELTY + askew + stretch * stretch * if stretch < 0.0 { 6.0 } else { 1.0 };
        // Missing a habit by a little is nearly as bad as having none.
        let missed = |(usual, rank): (Point, f32)| {
            let miss = (offset - usual).length() / ideal;
            rank + miss * (1.5 + miss)
        };
        self.usual(layout, placed, arm, other).into_iter().map(missed).fold(novel, f32::min)
    }

    pub fn gain_from_swap(&self, layout: &Layout, first: &Placed, second: &Placed) -> f32 {
        let mut gain = 0.0;
        for (placed, partner) in [(first, second), (second, first)] {
            for (arm, other) in neighbours(layout, placed) {
                let (far, share) =
                    if other.id() == partner.id() { (placed.centre, 0.5) } else { (other.centre, 1.0) };
                let cost = |offset| self.link_cost(layout, placed, arm, other, offset);
                gain += share * (cost(other.centre - placed.centre) - cost(far - partner.centre));
            }
        }
        gain
    }

    fn links_cost(&self, layout: &Layout, placed: &Placed, spot: Point) -> f32 {
        let cost =
            |(arm, other): (&Arm, &Placed)| self.link_cost(layout, placed, arm, other, other.centre - spot);
        neighbours(layout, placed).map(cost).sum()
    }

    /// How bad a place is for a node that is not in the layout.
    pub fn cost(&self, layout: &Layout, placed: &Placed, spot: Point) -> f32 {
        self.links_cost(layout, placed, spot) + clutter(layout, placed, spot)
    }

    /// How much a node that is not in the layout adds to its staleness: nothing if it stands well.
    pub fn strain(&self, layout: &Layout, placed: &Placed) -> u8 {
        let excess = |(arm, other): (&Arm, &Placed)| {
            let offset = other.centre - placed.centre;
            let cost = self.link_cost(layout, placed, arm, other, offset);
            // A link that creeps longer step by step is cheap at each of them.
            let stretch = offset.length() / ideal_length(placed, other, offset.unit());
            let crept = stretch > 2.0 && (cost > 0.25 || placed.strain > 0);
            if crept {
                cost.max(1.5 * stretch)
            } else if cost > NOVELTY + 0.2 {
                cost
            } else {
                0.0
            }
        };
        let excess: f32 = neighbours(layout, placed).map(excess).sum();
        if excess == 0.0 { 0 } else { (excess + clutter(layout, placed, placed.centre)).min(8.0) as u8 }
    }

    /// The best place with room for a node that is not in the layout, and its cost. `middle` is the
    /// mean of its neighbours.
    pub fn best_spot(&self, layout: &Layout, placed: &Placed, middle: Point) -> (f32, Point) {
        let mut spots: Vec<Point> = self.vacated.iter().rev().take(32).copied().collect();
        for (arm, other) in neighbours(layout, placed).take(4) {
            spots.extend(
                self.usual(layout, placed, arm, other).iter().map(|(offset, _)| other.centre - *offset),
            );
            for direction in (0..16).map(|step| Point::at_angle(step as f32 * TAU / 16.0)) {
                let offset = direction * ideal_length(placed, other, direction);
                spots.extend([1.0, 1.5].map(|reach| other.centre + offset * reach));
            }
        }
        let mut ranked: Vec<(f32, Point)> =
            spots.into_iter().map(|spot| (self.links_cost(layout, placed, spot), spot)).collect();
        ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
        let fallback = layout.room_near(middle, placed.node.size);
        let mut best = (self.cost(layout, placed, fallback), fallback);
        for (links, spot) in ranked {
            if links < best.0 && layout.has_room(spot, placed.node.size) {
                let cost = links + clutter(layout, placed, spot);
                if cost < best.0 {
                    best = (cost, spot);
                }
            }
        }
        best
    }
}

/// The cost of the crowding, grazes and crossings around a node, were it at `spot`.
fn clutter(layout: &Layout, placed: &Placed, spot: Point) -> f32 {
    let rect = Rect::around(spot, placed.node.size);
    let own: SmallVec<[[Point; 2]; 4]> =
        neighbours(layout, placed).map(|(_, other)| [spot, other.centre]).collect();
    let area = Rect::around(spot, Size::default()).grown(SURROUNDINGS);
    // Whole counts, so that the order in which nodes are met cannot change the sum.
    let (mut close, mut grazed, mut crossed) = (0, 0, 0);
    for near in layout.within(area).filter_map(|(id, _)| layout.get(id)) {
        close += usize::from(near.rect().overlaps(rect.grown(NODE_GAP - 1.0)));
        grazed += own.iter().filter(|link| link[1] != near.centre && grazes(**link, near.rect())).count();
        for (_, far) in neighbours(layout, near) {
            if near.id() < far.id() || !far.rect().overlaps(area) {
                let link = [near.centre, far.centre];
                grazed += usize::from(grazes(link, rect));
                crossed += own.iter().filter(|own| cross(**own, link)).count();
            }
        }
    }
    0.2 * close as f32 + GRAZE * grazed as f32 + CROSSING * crossed as f32
}
