//! Tidy trees.

use super::part::{Part, Search};
use super::{LINK_GAP, NODE_GAP, Point};

/// The only node that no arrow points at, or else the only one that no arrow leaves.
pub(super) fn directed_root(part: &Part) -> Option<usize> {
    [1, -1].into_iter().find_map(|flow| {
        let mut ends = (0..part.len()).filter(|node| part.ties(*node).iter().all(|tie| tie.flow == flow));
        ends.next().filter(|_| ends.next().is_none())
    })
}

/// The root from which most links run the way that their ports suggest.
fn root(part: &Part) -> usize {
    if let Some(root) = directed_root(part).filter(|_| part.is_directed()) {
        return root;
    }
    // A node tends to hang by its first port, or by the last of several, as the result of a sum does.
    let hangs_by = |node: usize, port: u16| {
        i64::from(port == 0 || (port >= 2 && usize::from(port) + 1 == part.port_counts[node]))
    };
    let from_oldest = part.search(0);
    let mut scores = vec![0i64; part.len()];
    for (parent, tie) in part.branches(&from_oldest) {
        let downwards = 16 * tie.wish.y as i64 + 4 * i64::from(tie.flow);
        scores[tie.to] =
            scores[parent] - downwards + hangs_by(parent, tie.port) - hangs_by(tie.to, tie.far_port);
    }
    if scores.iter().any(|score| *score != 0) || part.port_counts.iter().any(|count| *count > 1) {
        return (0..part.len()).min_by_key(|node| -scores[*node]).unwrap_or(0);
    }
    // With no sign at all, take the oldest node, unless the middle makes a much lower tree.
    let across = part.search(from_oldest.furthest());
    let radius = across.height().div_ceil(2);
    if from_oldest.height() <= radius * 3 / 2 {
        return 0;
    }
    (0..radius).fold(across.furthest(), |node, _| across.parents[node])
}

/// The left and right edges of each level of a subtree, from the deepest up.
#[derive(Default)]
struct Outline {
    levels: Vec<(f32, f32)>,
    /// Added to every edge, so that moving the subtree takes constant time.
    shift: f32,
}

impl Outline {
    /// How far `right` must move to clear this outline, when their tops are level.
    fn clearance(&self, right: &Self) -> f32 {
        let pairs = self.levels.iter().rev().zip(right.levels.iter().rev());
        let overlap = pairs.map(|(ours, theirs)| ours.1 - theirs.0).fold(f32::MIN, f32::max);
        overlap + self.shift - right.shift + NODE_GAP
    }

    /// The outline of both. The cost is the depth of the shallower, which keeps the whole linear.
    fn join(self, other: Self) -> Self {
        let (mut deep, shallow) =
            if self.levels.len() >= other.levels.len() { (self, other) } else { (other, self) };
        let shift = shallow.shift - deep.shift;
        for (kept, added) in deep.levels.iter_mut().rev().zip(shallow.levels.iter().rev()) {
            *kept = (kept.0.min(added.0 + shift), kept.1.max(added.1 + shift));
        }
        deep
    }
}

/// Lays out a breadth-first spanning tree, with children in port order.
pub(super) fn arrange(part: &Part) -> Vec<Point> {
    let search = part.search(root(part));
    let offsets = offsets_from_parents(part, &search);
    let levels = search.height() as usize + 1;
    let (mut heights, mut runs) = (vec![0.0f32; levels], vec![0.0f32; levels]);
    for (node, depth) in search.depths.iter().map(|depth| *depth as usize).enumerate() {
        heights[depth] = heights[depth].max(part.sizes[node].height);
        runs[depth] = runs[depth].max(offsets[node].abs());
    }
    let rows = row_positions(&heights, &runs);
    let mut points = vec![Point::ZERO; part.len()];
    for &node in &search.order[1..] {
        let x = points[search.parents[node]].x + offsets[node];
        points[node] = Point::new(x, rows[search.depths[node] as usize]);
    }
    points
}

/// The y of each row. Links that `run` far sideways to a row get more height, to stay distinct.
pub(super) fn row_positions(heights: &[f32], runs: &[f32]) -> Vec<f32> {
    let mut rows = vec![0.0; heights.len()];
    for row in 1..rows.len() {
        rows[row] = rows[row - 1] + (heights[row - 1] + heights[row]) / 2.0 + LINK_GAP.max(runs[row] / 4.0);
    }
    rows
}

fn offsets_from_parents(part: &Part, search: &Search) -> Vec<f32> {
    let mut offsets = vec![0.0; part.len()];
    let mut outlines: Vec<Outline> = std::iter::repeat_with(Outline::default).take(part.len()).collect();
    for &node in search.order.iter().rev() {
        let neighbours = part.ties(node).iter().map(|tie| tie.to);
        let children: Vec<usize> = neighbours.filter(|child| search.parents[*child] == node).collect();
        let mut forest = Outline::default();
        for &child in &children {
            let mut outline = std::mem::take(&mut outlines[child]);
            if !forest.levels.is_empty() {
                offsets[child] = forest.clearance(&outline);
                outline.shift += offsets[child];
            }
            forest = forest.join(outline);
        }
        centre_leaves(part, &children, &mut offsets);
        let middle = children.last().map_or(0.0, |last| offsets[*last] / 2.0);
        children.iter().for_each(|child| offsets[*child] -= middle);
        forest.shift -= middle;
        let half = part.sizes[node].width / 2.0;
        forest.levels.push((-half - forest.shift, half - forest.shift));
        outlines[node] = forest;
    }
    offsets
}

/// Shares the slack between two wide subtrees evenly among the leaves between them.
fn centre_leaves(part: &Part, children: &[usize], offsets: &mut [f32]) {
    let mut first = 1;
    for place in 1..children.len() {
        let (before, child) = (children[place - 1], children[place]);
        if part.ties(child).len() > 1 {
            let widths = (part.sizes[before].width + part.sizes[child].width) / 2.0;
            let share = (offsets[child] - offsets[before] - widths - NODE_GAP) / (place - first + 1) as f32;
            for (count, leaf) in children[first..place].iter().enumerate() {
                offsets[*leaf] += share * (count + 1) as f32;
            }
            first = place + 1;
        }
    }
}
