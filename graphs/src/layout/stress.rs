//! Placing nodes so that distances on the page follow distances in the graph, one unit to a link.

use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

use super::geometry::cross;
use super::part::Part;
use super::pivots::Pivots;
use super::{Point, Proceed};

/// Up to this many nodes, every pair of them counts.
const SMALL: usize = 300;
/// In a larger part, a node keeps its distance from the pivots and from this many near nodes.
const NEAR: usize = 16;

/// The pull on a node from one other.
#[derive(Clone, Copy)]
pub(super) struct Spring {
    pub to: u32,
    pub length: f32,
    pub weight: f32,
}

impl Spring {
    pub fn new(to: usize, hops: u32) -> Self {
        Self { to: to as u32, length: hops as f32, weight: (hops as f32).powi(-2) }
    }
}

pub(super) fn arrange(part: &Part, proceed: Proceed) -> Option<Vec<Point>> {
    let mut random = Pcg64Mcg::seed_from_u64(0);
    if part.len() <= SMALL { small(part, &mut random, proceed) } else { large(part, &mut random, proceed) }
}

fn jitter(random: &mut Pcg64Mcg) -> Point {
    Point::new(random.random::<f32>() - 0.5, random.random::<f32>() - 0.5)
}

/// The best of several descents from random starts.
fn small(part: &Part, random: &mut Pcg64Mcg, proceed: Proceed) -> Option<Vec<Point>> {
    let springs_of = |node| {
        let hops = part.search(node).depths.into_iter().enumerate();
        hops.filter(|(_, hops)| *hops > 0).map(|(other, hops)| Spring::new(other, hops)).collect()
    };
    let springs: Vec<Vec<Spring>> = (0..part.len()).map(springs_of).collect();
    let all =
        springs.iter().enumerate().flat_map(|(node, own)| own.iter().map(move |spring| (node, *spring)));
    let mut pairs: Vec<(usize, Spring)> = all.filter(|(node, spring)| *node < spring.to as usize).collect();
    let tries = if part.len() < 4 {
        1
    } else {
        (20_000 / (pairs.len() + part.links().count().pow(2) / 16)).clamp(1, 12)
    };
    let mut best = (f32::INFINITY, Vec::new());
    for _ in 0..tries {
        let mut points: Vec<Point> = (0..part.len()).map(|_| jitter(random)).collect();
        descend(&mut points, &mut pairs, random, proceed)?;
        let flaws = if tries > 1 { flaws(part, &points, &pairs) } else { 0.0 };
        if flaws < best.0 {
            best = (flaws, points);
        }
    }
    let mut points = best.1;
    for _ in 0..60 {
        proceed()?;
        for (node, own) in springs.iter().enumerate() {
            points[node] = balance(&points, node, own.iter().copied());
        }
    }
    Some(points)
}

/// Sets one pair at a time nearer to its distance, by ever smaller steps.
fn descend(
    points: &mut [Point],
    pairs: &mut [(usize, Spring)],
    random: &mut Pcg64Mcg,
    proceed: Proceed,
) -> Option<()> {
    const ROUNDS: i32 = 30;
    const LAST_STEP: f32 = 0.05;
    let first_step = pairs.iter().map(|(_, spring)| spring.weight.recip()).fold(1.0, f32::max);
    for round in 0..ROUNDS {
        proceed()?;
        let step = first_step * (LAST_STEP / first_step).powf(round as f32 / (ROUNDS - 1) as f32);
        pairs.shuffle(random);
        for (node, spring) in pairs.iter() {
            let apart = points[*node] - points[spring.to as usize];
            let shift = (apart - apart.unit() * spring.length) * ((spring.weight * step).min(1.0) / 2.0);
            points[*node] -= shift;
            points[spring.to as usize] += shift;
        }
    }
    Some(())
}

/// The stress, raised for links that cross each other or graze a node.
fn flaws(part: &Part, points: &[Point], pairs: &[(usize, Spring)]) -> f32 {
    let error = |(node, spring): &(usize, Spring)| {
        spring.weight * ((points[*node] - points[spring.to as usize]).length() - spring.length).powi(2)
    };
    let segments: Vec<[Point; 2]> = part.links().map(|(node, tie)| [points[node], points[tie.to]]).collect();
    let mut blemishes = 0;
    for (place, segment) in segments.iter().enumerate() {
        let grazed = |point: &&Point| !segment.contains(point) && point.distance_to(*segment) < 0.2;
        blemishes += segments[..place].iter().filter(|other| cross(*segment, **other)).count();
        blemishes += 3 * points.iter().filter(grazed).count();
    }
    pairs.iter().map(error).sum::<f32>() + 0.2 * blemishes as f32
}

/// One step of stress majorisation: the mean of the places where the springs would have a node.
fn balance(points: &[Point], node: usize, springs: impl Iterator<Item = Spring>) -> Point {
    let (mut shift, mut total) = (Point::ZERO, f32::MIN_POSITIVE);
    for spring in springs {
        let apart = points[node] - points[spring.to as usize];
        shift += apart * (spring.weight * (spring.length / apart.length().max(1e-6) - 1.0));
        total += spring.weight;
    }
    points[node] + shift / total
}

fn large(part: &Part, random: &mut Pcg64Mcg, proceed: Proceed) -> Option<Vec<Point>> {
    // A power of two of them lie evenly on a ring.
    let pivots = Pivots::choose(part, if part.len() <= 20_000 { 64 } else { 32 }, proceed)?;
    let mut points = pivots.project(proceed)?;
    let scale = pivots.fitting_scale(&points);
    // Nodes that the pivots cannot tell apart start on one spot.
    points.iter_mut().for_each(|point| *point = *point * scale + jitter(random) * 0.5);
    let near = near_springs(part, random, proceed)?;
    for _ in 0..(1_200_000 / part.len()).clamp(12, 60) {
        proceed()?;
        for (node, own) in near.iter().enumerate() {
            points[node] = balance(&points, node, own.iter().copied().chain(pivots.springs(node)));
        }
    }
    Some(points)
}

/// For each node, springs to its neighbours and to the nearest few nodes beyond them.
fn near_springs(part: &Part, random: &mut Pcg64Mcg, proceed: Proceed) -> Option<Vec<Vec<Spring>>> {
    let mut seen_from = vec![usize::MAX; part.len()];
    let mut all = Vec::with_capacity(part.len());
    for node in 0..part.len() {
        if node % 4096 == 0 {
            proceed()?;
        }
        let mut springs: Vec<Spring> = part.ties(node).iter().map(|tie| Spring::new(tie.to, 1)).collect();
        seen_from[node] = node;
        part.ties(node).iter().for_each(|tie| seen_from[tie.to] = node);
        let mut done = 0;
        // A ring of nodes at one distance is taken whole if it can be, or the pull would be lopsided.
        while let Some(&via) = springs.get(done)
            && springs.len() < 3 * NEAR
            && (springs.len() < NEAR || springs[springs.len() - 1].length > via.length)
        {
            let ties = part.ties(via.to as usize);
            let start = if ties.len() > NEAR { random.random_range(0..ties.len()) } else { 0 };
            for tie in ties[start..].iter().chain(&ties[..start]).take(NEAR) {
                if std::mem::replace(&mut seen_from[tie.to], node) != node {
                    springs.push(Spring::new(tie.to, via.length as u32 + 1));
                }
            }
            done += 1;
        }
        all.push(springs);
    }
    Some(all)
}
