//! Giving the points of a force-directed drawing the room that real nodes need.

use std::f32::consts::TAU;

use rustc_hash::FxHashMap;

use super::part::Part;
use super::{CLEARANCE, LINK_GAP, NODE_GAP, Point, Proceed};

/// A node feels at most this many of the others in one cell, which bounds the cost of a pile.
const FELT: usize = 12;

/// Scales the drawing until most nodes have room, then pushes the rest apart. A few may still
/// overlap afterwards.
pub(super) fn make_room(part: &Part, points: &mut [Point], proceed: Proceed) -> Option<()> {
    scale(points, link_scale(part, points));
    // Nothing tighter than the nodes laid edge to edge is worth testing.
    let needed: f32 =
        part.sizes.iter().map(|size| (size.width + CLEARANCE) * (size.height + CLEARANCE)).sum();
    scale(points, (needed / covered_area(points)).sqrt().max(1.0));
    // A large drawing is read from afar, so it is better dense than exact.
    let tolerated = if part.len() <= 100 { part.len() / 8 } else { part.len() / 2 };
    for _ in 0..part.len().ilog2() * 2 {
        proceed()?;
        if pushes(part, points, CLEARANCE).iter().filter(|push| push.is_some()).count() <= tolerated {
            break;
        }
        scale(points, if part.len() <= 100 { 1.1 } else { 1.25 });
    }
    for _ in 0..(1_500_000 / part.len()).clamp(10, 60) {
        proceed()?;
        let pushes = pushes(part, points, NODE_GAP);
        if pushes.iter().flatten().all(|push| push.length() < 0.5) {
            break;
        }
        points.iter_mut().zip(pushes).for_each(|(point, push)| *point += push.unwrap_or_default());
    }
    Some(())
}

fn scale(points: &mut [Point], factor: f32) {
    points.iter_mut().for_each(|point| *point = *point * factor);
}

/// The area of the points, were they all as dense as the half nearest to their middle.
fn covered_area(points: &[Point]) -> f32 {
    let middle = Point::mean(points.iter().copied()).unwrap_or_default();
    let mut radii: Vec<f32> = points.iter().map(|point| (*point - middle).length()).collect();
    let median = *radii.select_nth_unstable_by(points.len() / 2, f32::total_cmp).1;
    TAU * median.max(1.0).powi(2)
}

/// The factor that makes nearly all links long enough, without making most far too long.
fn link_scale(part: &Part, points: &[Point]) -> f32 {
    let needed = part.links().map(|(node, tie)| {
        let apart = points[tie.to] - points[node];
        (part.sizes[node].contact(part.sizes[tie.to], apart.unit()) + LINK_GAP) / apart.length().max(0.05)
    });
    let mut needed: Vec<f32> = needed.collect();
    needed.sort_unstable_by(f32::total_cmp);
    let quantile = |percent: usize| needed.get(needed.len() * percent / 100).copied().unwrap_or(1.0);
    quantile(90).min(quantile(50) * 1.5)
}

/// For each node that is within `gap` of others, the move that would take it half the way clear.
fn pushes(part: &Part, points: &[Point], gap: f32) -> Vec<Option<Point>> {
    let largest = part.max_size();
    let cell_of = |point: &Point| {
        ((point.y / (largest.height + gap)).floor() as i32, (point.x / (largest.width + gap)).floor() as i32)
    };
    let mut sorted: Vec<((i32, i32), usize)> = points.iter().map(cell_of).zip(0..).collect();
    sorted.sort_unstable();
    let groups = || sorted.chunk_by(|a, b| a.0 == b.0);
    let cells: FxHashMap<_, _> = groups().map(|group| (group[0].0, group)).collect();
    let mut pushes = vec![None; points.len()];
    for group in groups() {
        let (row, column) = group[0].0;
        let around = (-1..=1).flat_map(|down| (-1..=1).map(move |right| (row + down, column + right)));
        for others in around.filter_map(|cell| cells.get(&cell)) {
            for &(_, node) in group {
                let mut size = part.sizes[node];
                (size.width, size.height) = (size.width + 2.0 * gap, size.height + 2.0 * gap);
                let felt = others.iter().cycle().skip(node % others.len()).take(others.len().min(FELT));
                for &(_, other) in felt.filter(|(_, other)| *other != node) {
                    let apart = points[node] - points[other];
                    let away =
                        if apart.length() > 1e-3 { apart.unit() } else { Point::at_angle(node as f32) };
                    let lack = size.contact(part.sizes[other], away) - apart.length();
                    if lack > 0.0 {
                        *pushes[node].get_or_insert(Point::ZERO) += away * (lack / 2.0);
                    }
                }
            }
        }
    }
    pushes
}
