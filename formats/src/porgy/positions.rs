//! Where PORGY drew the nodes, in the units of our drawings.

use super::tulip::{Element, Tulip, tuple};
use crate::Centres;

/// The usual distance from a node to its nearest, which leaves room for port names.
const SPACING: f32 = 115.0;
/// How many nodes that distance is measured at.
const SAMPLE: usize = 64;
/// The largest coordinate that is kept.
const RANGE: f32 = 1e7;

/// The centres of some named nodes, around the origin. There are none if they were never laid out.
pub fn centres(tulip: &Tulip, subgraph: u32, nodes: impl Iterator<Item = (u32, String)>) -> Centres {
    let layout = tulip.column(subgraph, "viewLayout");
    // PORGY's y points up.
    let point = |id| tuple(layout.text(Element::Node(id))).map(|[x, y, _]: [f32; 3]| [x, -y]);
    let is_sound = |point: &[f32; 2]| point.iter().all(|value| value.abs() <= RANGE);
    let mut centres: Centres =
        nodes.filter_map(|(id, name)| Some((name, point(id).filter(is_sound)?))).collect();
    let scale = match usual_distance(&centres) {
        Some(distance) => SPACING / distance,
        None if centres.len() == 1 => 1.0,
        None => return Centres::new(),
    };
    let middle = [0, 1].map(|axis| extent(&centres, axis)).map(|(low, high)| (low + high) / 2.0);
    for centre in centres.values_mut() {
        *centre = [0, 1].map(|axis| ((centre[axis] - middle[axis]) * scale).round());
    }
    centres.retain(|_, centre| is_sound(centre));
    centres
}

/// Moves the two sides of a rule apart, to leave room for its arrow.
pub fn set_side_by_side([left, right]: [&mut Centres; 2]) {
    let shifts = [-SPACING - extent(left, 0).1, SPACING - extent(right, 0).0];
    for (side, shift) in [left, right].into_iter().zip(shifts) {
        side.values_mut().for_each(|centre| centre[0] += shift);
    }
}

fn extent(centres: &Centres, axis: usize) -> (f32, f32) {
    let values = centres.values().map(|centre| centre[axis]);
    values.fold((f32::MAX, f32::MIN), |(low, high), value| (low.min(value), high.max(value)))
}

/// The median distance from a node to the nearest that is elsewhere.
fn usual_distance(centres: &Centres) -> Option<f32> {
    let nearest = |[x, y]: &[f32; 2]| {
        let distances = centres.values().map(|other| (other[0] - x).hypot(other[1] - y));
        distances.filter(|distance| *distance > 0.0).min_by(f32::total_cmp)
    };
    let mut distances: Vec<_> =
        centres.values().step_by(centres.len() / SAMPLE + 1).filter_map(nearest).collect();
    distances.sort_by(f32::total_cmp);
    distances.get(distances.len() / 2).copied()
}
