//! Layered drawings: rank the nodes, order each row, then space the rows out.

use std::collections::VecDeque;

use smallvec::SmallVec;

use super::part::Part;
use super::ports::space_out;
use super::tree::row_positions;
use super::{NODE_GAP, Point, Proceed};

/// The width kept free for a link that passes through a row.
const LANE: f32 = 24.0;

/// An order of the nodes that most arrows follow, and whether they all do.
pub(super) fn flow_order(part: &Part) -> (Vec<usize>, bool) {
    let arrows_at = |node| part.ties(node).iter().filter(|tie| tie.flow < 0).count();
    let mut waiting: Vec<usize> = (0..part.len()).map(arrows_at).collect();
    let is_source = |node: &usize| waiting[*node] == 0 && part.ties(*node).iter().any(|tie| tie.flow > 0);
    // A cycle is broken, and a link without an arrow is given one, by distance from a source.
    let nearest_first = part.search((0..part.len()).find(is_source).unwrap_or(0)).order;
    let mut ready: VecDeque<usize> =
        nearest_first.iter().copied().filter(|node| waiting[*node] == 0).collect();
    let mut forced = nearest_first.into_iter();
    let (mut order, mut done, mut acyclic) = (Vec::new(), vec![false; part.len()], true);
    while let Some(node) = ready.pop_front().or_else(|| forced.find(|node| !done[*node])) {
        if std::mem::replace(&mut done[node], true) {
            continue;
        }
        acyclic &= waiting[node] == 0;
        order.push(node);
        for tie in part.ties(node).iter().filter(|tie| tie.flow > 0) {
            waiting[tie.to] -= 1;
            if waiting[tie.to] == 0 {
                ready.push_back(tie.to);
            }
        }
    }
    (order, acyclic)
}

/// The row of each node. Neighbours are never in the same one.
fn ranks(part: &Part, order: &[usize]) -> Vec<usize> {
    let mut ranks: Vec<Option<usize>> = vec![None; part.len()];
    for &node in order {
        ranks[node] =
            Some(part.ties(node).iter().filter_map(|tie| ranks[tie.to]).max().map_or(0, |rank| rank + 1));
    }
    let mut ranks: Vec<usize> = ranks.into_iter().flatten().collect();
    // A node with more links below than above shortens them by sinking.
    for &node in order.iter().rev() {
        let below = part.ties(node).iter().map(|tie| ranks[tie.to]).filter(|rank| *rank > ranks[node]);
        if below.clone().count() * 2 > part.ties(node).len() {
            ranks[node] = below.min().map_or(ranks[node], |rank| rank - 1);
        }
    }
    ranks
}

/// The nodes, followed by a stand-in for each link in each row that it passes through.
struct Rows {
    rows: Vec<Vec<usize>>,
    /// The neighbours of each in the row above, and in the row below.
    sides: Vec<[SmallVec<[usize; 2]>; 2]>,
    /// The place of each in its row.
    places: Vec<usize>,
}

impl Rows {
    fn new(part: &Part, order: &[usize], ranks: &[usize]) -> Self {
        let mut rows = vec![Vec::new(); ranks.iter().max().map_or(0, |rank| rank + 1)];
        let mut sides: Vec<[SmallVec<[usize; 2]>; 2]> = vec![Default::default(); part.len()];
        // Past this, long links are left out: there could be a quadratic number of stand-ins.
        let mut spare = part.len() * 2 + 10_000;
        for &node in order {
            rows[ranks[node]].push(node);
            for tie in part.ties(node).iter().filter(|tie| ranks[tie.to] > ranks[node]) {
                let passed = &mut rows[ranks[node] + 1..ranks[tie.to]];
                let Some(left) = spare.checked_sub(passed.len()) else { continue };
                spare = left;
                let mut upper = node;
                for row in passed {
                    let stand_in = sides.len();
                    row.push(stand_in);
                    sides.push([SmallVec::from_slice(&[upper]), SmallVec::new()]);
                    sides[upper][1].push(stand_in);
                    upper = stand_in;
                }
                sides[upper][1].push(tie.to);
                sides[tie.to][0].push(upper);
            }
        }
        let mut all = Self { rows, places: vec![0; sides.len()], sides };
        (0..all.rows.len()).for_each(|row| all.number(row));
        all
    }

    fn number(&mut self, row: usize) {
        self.rows[row].iter().enumerate().for_each(|(place, node)| self.places[*node] = place);
    }

    /// The rows from the top if `side` is 0, else from the bottom.
    fn sweep(&self, side: usize) -> impl Iterator<Item = usize> + use<> {
        let count = self.rows.len();
        (0..count).map(move |row| if side == 0 { row } else { count - 1 - row })
    }

    /// Sorts a row by the mean place of the neighbours on one side. A node with none stays.
    fn sort(&mut self, row: usize, side: usize) {
        let linked = self.rows[row].iter().copied().filter(|node| !self.sides[*node][side].is_empty());
        let mean = |node: usize| {
            let others = &self.sides[node][side];
            others.iter().map(|other| self.places[*other] as f64).sum::<f64>() / others.len() as f64
        };
        let mut keyed: Vec<(f64, usize)> = linked.clone().map(|node| (mean(node), node)).collect();
        keyed.sort_by(|a, b| a.0.total_cmp(&b.0));
        let slots: Vec<usize> = linked.map(|node| self.places[node]).collect();
        slots.into_iter().zip(keyed).for_each(|(slot, (_, node))| self.rows[row][slot] = node);
        self.number(row);
    }

    /// Swaps nodes that are side by side wherever that saves a crossing.
    fn transpose(&mut self, row: usize) {
        for place in 1..self.rows[row].len() {
            let (left, right) = (self.rows[row][place - 1], self.rows[row][place]);
            let mut saved = 0;
            for (ours, theirs) in self.sides[left].iter().zip(&self.sides[right]) {
                for our in ours.iter().take(16) {
                    let order = |their: &usize| self.places[*our].cmp(&self.places[*their]) as i32;
                    saved += theirs.iter().take(16).map(order).sum::<i32>();
                }
            }
            if saved > 0 {
                self.rows[row].swap(place - 1, place);
                self.places.swap(left, right);
            }
        }
    }

    fn crossings(&self) -> usize {
        let mut crossings = 0;
        for pair in self.rows.windows(2) {
            // A Fenwick tree of the links so far, by their lower end counted from the right.
            let mut counts = vec![0; pair[1].len() + 1];
            for lower in pair[0].iter().map(|node| &self.sides[*node][1]) {
                let slots = lower.iter().map(|other| pair[1].len() - self.places[*other]);
                for mut slot in slots.clone().map(|slot| slot - 1) {
                    while slot > 0 {
                        crossings += counts[slot];
                        slot &= slot - 1;
                    }
                }
                for mut slot in slots {
                    while slot < counts.len() {
                        counts[slot] += 1;
                        slot += slot & slot.wrapping_neg();
                    }
                }
            }
        }
        crossings
    }

    fn untangle(&mut self, rounds: usize, proceed: Proceed) -> Option<()> {
        let mut best = (self.crossings(), self.rows.clone());
        for side in (0..rounds).map(|round| round % 2) {
            proceed()?;
            if best.0 == 0 {
                break;
            }
            self.sweep(side).for_each(|row| self.sort(row, side));
            self.sweep(side).for_each(|row| self.transpose(row));
            let crossings = self.crossings();
            if crossings < best.0 {
                best = (crossings, self.rows.clone());
            }
        }
        self.rows = best.1;
        Some(())
    }

    /// The x of everything: as near to its neighbours as the order of its row allows.
    fn columns(&self, part: &Part, rounds: usize, proceed: Proceed) -> Option<Vec<f32>> {
        let width = |node: usize| part.sizes.get(node).map_or(LANE, |size| size.width);
        // Links are drawn straight, so their ends must keep close to the lane.
        let weight = |node: usize| if node < part.len() { 1.0 } else { 4.0 };
        let mut columns = vec![0.0; self.sides.len()];
        for round in 0..rounds * 2 {
            proceed()?;
            // One side at a time carries a shape through many rows; both at once balance it.
            let sides = if round < 4 { round % 2..round % 2 + 1 } else { 0..2 };
            for row in self.sweep(round % 2).map(|row| &self.rows[row]) {
                let wanted = |node: &usize| {
                    let others = self.sides[*node][sides.clone()].iter().flatten();
                    let total: f32 = others.clone().map(|other| weight(*other)).sum();
                    let pull: f32 =
                        others.map(|other| (columns[*other] - columns[*node]) * weight(*other)).sum();
                    columns[*node] + pull / total.max(1.0)
                };
                let mut spaced: Vec<f32> = row.iter().map(wanted).collect();
                space_out(&mut spaced, |place| (width(row[place - 1]) + width(row[place])) / 2.0 + NODE_GAP);
                row.iter().zip(spaced).for_each(|(node, x)| columns[*node] = x);
            }
        }
        Some(columns)
    }
}

/// Lays the part out in rows, given its [`flow_order`].
pub(super) fn arrange(part: &Part, order: &[usize], proceed: Proceed) -> Option<Vec<Point>> {
    let ranks = ranks(part, order);
    let mut rows = Rows::new(part, order, &ranks);
    let rounds = (1_000_000 / rows.sides.len()).clamp(6, 16);
    rows.untangle(rounds, proceed)?;
    let columns = rows.columns(part, rounds, proceed)?;
    let (mut heights, mut runs) = (vec![0.0f32; rows.rows.len()], vec![0.0f32; rows.rows.len()]);
    for (node, &rank) in ranks.iter().enumerate() {
        heights[rank] = heights[rank].max(part.sizes[node].height);
        let run = rows.sides[node][0].iter().map(|upper| (columns[*upper] - columns[node]).abs());
        runs[rank] = run.fold(runs[rank], f32::max);
    }
    let rows = row_positions(&heights, &runs);
    Some(ranks.iter().zip(columns).map(|(rank, x)| Point::new(x, rows[*rank])).collect())
}
