//! A few far-flung nodes that stand for all the others in a large part.

use super::part::Part;
use super::stress::Spring;
use super::{Point, Proceed};

pub(super) struct Pivots {
    nodes: Vec<usize>,
    /// A row for each node: its distance from each pivot.
    hops: Vec<u32>,
    /// For each pivot and distance, how many of the nodes nearest to it are that close.
    followers: Vec<Vec<f32>>,
}

impl Pivots {
    /// Takes, each time, the node furthest from those taken. `count` is below the size of the part.
    pub fn choose(part: &Part, count: usize, proceed: Proceed) -> Option<Self> {
        let (mut nodes, mut hops) = (Vec::new(), vec![0; part.len() * count]);
        let mut nearest = vec![(u32::MAX, 0); part.len()];
        for pivot in 0..count {
            proceed()?;
            nodes.push((0..part.len()).max_by_key(|node| nearest[*node].0).unwrap_or(0));
            for (node, depth) in part.search(nodes[pivot]).depths.into_iter().enumerate() {
                hops[node * count + pivot] = depth;
                nearest[node] = nearest[node].min((depth, pivot));
            }
        }
        let mut followers = vec![Vec::new(); count];
        for (depth, pivot) in nearest {
            let counts = &mut followers[pivot];
            counts.resize(counts.len().max(depth as usize + 1), 0.0);
            counts[depth as usize] += 1.0;
        }
        for counts in &mut followers {
            (1..counts.len()).for_each(|depth| counts[depth] += counts[depth - 1]);
        }
        Some(Self { nodes, hops, followers })
    }

    fn rows(&self) -> impl ExactSizeIterator<Item = &[u32]> {
        self.hops.chunks_exact(self.nodes.len())
    }

    /// The springs from a node to the pivots, each as strong as the nodes that it stands for.
    pub fn springs(&self, node: usize) -> impl Iterator<Item = Spring> {
        let row = &self.hops[node * self.nodes.len()..][..self.nodes.len()];
        let far = row.iter().zip(&self.nodes).zip(&self.followers).filter(|((hops, _), _)| **hops > 1);
        far.map(|((hops, pivot), followers)| {
            let spring = Spring::new(*pivot, *hops);
            Spring {
                weight: spring.weight * followers[(*hops as usize / 2).min(followers.len() - 1)],
                ..spring
            }
        })
    }

    /// Pivot MDS: projects the centred, squared distances on their two principal axes.
    pub fn project(&self, proceed: Proceed) -> Option<Vec<Point>> {
        let (count, rows) = (self.nodes.len(), self.rows().len());
        let square = |hops: &u32| f64::from(*hops).powi(2);
        let mut means = vec![0.0; count];
        for row in self.rows() {
            means.iter_mut().zip(row).for_each(|(mean, hops)| *mean += square(hops) / rows as f64);
        }
        let centred = |row: &[u32]| {
            let mut row: Vec<f64> = row.iter().zip(&means).map(|(hops, mean)| square(hops) - mean).collect();
            let mean = row.iter().sum::<f64>() / count as f64;
            row.iter_mut().for_each(|value| *value -= mean);
            row
        };
        let mut product = vec![vec![0.0; count]; count];
        for row in self.rows().step_by(rows.div_ceil(20_000)).map(centred) {
            for (line, factor) in product.iter_mut().zip(&row) {
                line.iter_mut().zip(&row).for_each(|(sum, value)| *sum += factor * value);
            }
        }
        proceed()?;
        let first = principal_axis(&product, &vec![0.0; count], 1.0);
        let second = principal_axis(&product, &first.0, 2.0);
        // The product's eigenvalues are the fourth powers of the extents, and a projection the square.
        let along = |row: &[f64], (axis, value): &(Vec<f64>, f64)| (dot(row, axis) / value.powf(0.25)) as f32;
        Some(
            self.rows()
                .map(centred)
                .map(|row| Point::new(along(&row, &first), along(&row, &second)))
                .collect(),
        )
    }

    /// The factor that brings the distances between pivots on the page closest to those in the graph.
    pub fn fitting_scale(&self, points: &[Point]) -> f32 {
        let (mut sum, mut squares) = (0.0, f32::MIN_POSITIVE);
        for &node in &self.nodes {
            for spring in self.springs(node) {
                let ratio = (points[node] - points[spring.to as usize]).length() / spring.length;
                (sum, squares) = (sum + ratio, squares + ratio * ratio);
            }
        }
        sum / squares
    }
}

fn dot(first: &[f64], second: &[f64]) -> f64 {
    first.iter().zip(second).map(|(a, b)| a * b).sum()
}

/// The leading eigenvector at right angles to `excluded`, and its eigenvalue, by power iteration.
fn principal_axis(matrix: &[Vec<f64>], excluded: &[f64], seed: f64) -> (Vec<f64>, f64) {
    let mut axis: Vec<f64> =
        (0..matrix.len()).map(|place| (seed * (place * place + 1) as f64).sin()).collect();
    let mut value = 1.0;
    for _ in 0..60 {
        axis = matrix.iter().map(|line| dot(line, &axis)).collect();
        let shared = dot(&axis, excluded);
        axis.iter_mut().zip(excluded).for_each(|(part, excluded)| *part -= shared * excluded);
        value = dot(&axis, &axis).sqrt().max(1e-9);
        axis.iter_mut().for_each(|part| *part /= value);
    }
    (axis, value)
}
