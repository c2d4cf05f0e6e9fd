//! Turning ports towards their neighbours.

use std::f32::consts::{FRAC_PI_2, PI, TAU};

use smallvec::{SmallVec, smallvec};

use super::{Layout, Placed, Point};

/// The angle kept between two ports, on a node with few enough of them.
const PORT_GAP: f32 = TAU / 9.0;

/// Angles with the ports that they belong to.
type Aims = SmallVec<[(f32, usize); 8]>;

impl Layout {
    /// Turns the ports of these nodes and of their neighbours.
    pub(super) fn aim_ports_around(&mut self, ids: &[u64]) {
        let arms = ids.iter().filter_map(|id| self.get(*id)).flat_map(|placed| &placed.arms);
        let mut all: Vec<u64> = arms.map(|arm| arm.other).chain(ids.iter().copied()).collect();
        all.sort_unstable();
        all.dedup();
        self.aim_ports(all);
    }

    /// Turns the ports of these nodes.
    pub(super) fn aim_ports(&mut self, ids: impl IntoIterator<Item = u64>) {
        for id in ids {
            if let Some(angles) = self.get(id).map(|placed| self.best_angles(placed))
                && let Some(placed) = self.get_mut(id)
            {
                placed.angles = angles;
            }
        }
    }

    fn best_angles(&self, placed: &Placed) -> SmallVec<[f32; 4]> {
        let count = placed.node.ports.len();
        let mut pulls: SmallVec<[Point; 8]> = smallvec![Point::ZERO; count];
        for arm in placed.outward_arms() {
            if let (Some(pull), Some(other)) = (pulls.get_mut(usize::from(arm.port)), self.get(arm.other)) {
                *pull += (other.centre - placed.centre).unit();
            }
        }
        let (mut aims, mut free) = (Aims::new(), SmallVec::<[usize; 8]>::new());
        for (port, pull) in pulls.iter().enumerate() {
            // Links that pull all ways leave the port as good as free.
            if pull.length() > 0.2 { aims.push((pull.angle(), port)) } else { free.push(port) }
        }
        free.retain(|port| {
            let leaning = placed.node.leaning(*port as u16);
            let clear = |(angle, _): &(f32, usize)| Point::at_angle(*angle).dot(leaning) < 0.6;
            let granted = leaning != Point::ZERO && aims.iter().all(clear);
            if granted {
                aims.push((leaning.angle(), *port));
            }
            !granted
        });
        if aims.is_empty() && !free.is_empty() {
            aims.push((if count == 2 { PI } else { -FRAC_PI_2 }, free.remove(0)));
        }
        fill_gaps(&mut aims, &free);
        separate(&mut aims);
        let mut angles = smallvec![0.0; count];
        for (angle, port) in aims {
            angles[port] = if angle > PI { angle - TAU } else { angle };
        }
        angles
    }
}

/// Sorts the aims, and gives the angle from each to the next.
fn sorted_gaps(aims: &mut Aims) -> SmallVec<[f32; 8]> {
    aims.iter_mut().for_each(|(angle, _)| *angle = angle.rem_euclid(TAU));
    aims.sort_by(|a, b| a.0.total_cmp(&b.0));
    let next = |place: usize| aims.get(place + 1).map_or(aims[0].0 + TAU, |aim| aim.0);
    (0..aims.len()).map(|place| next(place) - aims[place].0).collect()
}

fn widest(gaps: impl Iterator<Item = f32>) -> usize {
    gaps.enumerate().max_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |(place, _)| place)
}

/// Shares the free ports out among the gaps between the others.
fn fill_gaps(aims: &mut Aims, free: &[usize]) {
    if free.is_empty() {
        return;
    }
    let gaps = sorted_gaps(aims);
    let mut parts: SmallVec<[u32; 8]> = smallvec![1; gaps.len()];
    for _ in free {
        let place = widest(gaps.iter().zip(&parts).map(|(gap, parts)| gap / (parts + 1) as f32));
        parts[place] += 1;
    }
    let mut free = free.iter();
    for (place, (gap, parts)) in gaps.into_iter().zip(parts).enumerate() {
        let start = aims[place].0;
        let angles = (1..parts).map(|part| start + gap * part as f32 / parts as f32);
        aims.extend(angles.zip(free.by_ref().copied()));
    }
}

/// Moves the aims as little as it can to keep them apart.
fn separate(aims: &mut Aims) {
    let least = PORT_GAP.min(TAU / aims.len() as f32);
    let gaps = sorted_gaps(aims);
    if gaps.iter().all(|gap| *gap >= least) {
        return;
    }
    // Cut the circle open where there is most room.
    let cut = widest(gaps.into_iter()) + 1;
    aims[..cut].iter_mut().for_each(|(angle, _)| *angle += TAU);
    aims.rotate_left(cut);
    let mut angles: Vec<f32> = aims.iter().map(|aim| aim.0).collect();
    space_out(&mut angles, |_| least);
    // The two ends must not meet behind the cut.
    let last = angles.len() - 1;
    let start = (angles[0] + angles[last] - (TAU - least)) / 2.0;
    for (place, (aim, angle)) in aims.iter_mut().zip(angles).enumerate() {
        let lowest = start + least * place as f32;
        let highest = start + TAU - least * (last + 1 - place) as f32;
        aim.0 = angle.max(lowest).min(highest).rem_euclid(TAU);
    }
}

/// Moves values, by least squares, until each exceeds the one before by `gap(its index)`. This is
/// isotonic regression by pooling adjacent violators.
pub(super) fn space_out(values: &mut [f32], gap: impl Fn(usize) -> f32) {
    let mut offsets = Vec::with_capacity(values.len());
    let mut pools: Vec<(f64, usize)> = Vec::new();
    let mut offset = 0.0;
    for (place, value) in values.iter().enumerate() {
        offset += if place == 0 { 0.0 } else { f64::from(gap(place)) };
        offsets.push(offset);
        let (mut sum, mut count) = (f64::from(*value) - offset, 1);
        while let Some(pool) = pools.pop_if(|pool| pool.0 / pool.1 as f64 > sum / count as f64) {
            (sum, count) = (sum + pool.0, count + pool.1);
        }
        pools.push((sum, count));
    }
    let levels = pools.into_iter().flat_map(|(sum, count)| std::iter::repeat_n(sum / count as f64, count));
    for ((value, level), offset) in values.iter_mut().zip(levels).zip(offsets) {
        *value = (level + offset) as f32;
    }
}
