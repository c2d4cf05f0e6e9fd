//! Which states are drawn, and where they, their arrows and the arrows' names go.

use std::collections::{BTreeMap, BTreeSet};

use indexmap::IndexMap;
use portwright_formats::picture::{Point, Rect, Size, Theme, Vec2};
use portwright_graphs::layout::{self, Algorithm, Diagram, End, Layout, Link, Node};

use super::{Arrow, Kind, NAME_SIZE, RADIUS, Spot, StateGraph, text};

/// The most states, and the most arrows, that are drawn.
pub const MOST_STATES: usize = 150;
const MOST_ARROWS: usize = 600;
const LONGEST_NAME: usize = 28;
/// The least distance between the centres of two states in a column.
const ROW: f64 = 64.0;
const SEGMENTS: u8 = 32;

/// For a source and a target, the names of the transitions between them.
pub type Links = BTreeMap<[u64; 2], BTreeSet<String>>;

impl StateGraph {
    /// Lays out as many of `total` states as can be drawn. `links` need hold only those near the start.
    pub fn new(total: usize, links: &Links, kind: impl Fn(u64) -> Kind) -> Self {
        let depths = nearest(links);
        let place = |state: &u64| depths.get_index_of(state);
        let drawn: Vec<_> = (links.iter())
            .filter_map(|([from, to], names)| Some(([place(from)?, place(to)?], name(names))))
            .collect();
        let widest = drawn.iter().map(|(_, name)| extent(name).width).fold(0.0, f64::max);
        // The more arrows there are for each state, the more room their names need.
        let room = (drawn.len() as f64 / depths.len() as f64).clamp(1.5, 4.0) * 3.2 * RADIUS;
        let centres = centres(&depths, drawn.iter().map(|(ends, _)| *ends), widest + room);
        let spot = |(&number, centre)| Spot { number, kind: kind(number), centre };
        let spots: Vec<_> = depths.keys().zip(centres).map(spot).collect();

        let mut taken: Vec<_> = spots.iter().map(|spot| spot.rect().inflate(5.0, 5.0)).collect();
        // Straight arrows are short, and so have the first choice of a place for their names.
        let (straight, bent): (Vec<_>, Vec<_>) =
            drawn.into_iter().partition(|([from, to], _)| depths[*to] > depths[*from]);
        let arrows = straight.into_iter().chain(bent).map(|([from, to], name)| {
            let points = route(spots[from].centre, spots[to].centre);
            let label = least_hidden(&points, extent(&name), &taken);
            taken.push(label);
            Arrow { ends: [spots[from].number, spots[to].number], name, points, label }
        });
        let arrows: Vec<_> = arrows.collect();
        let start = spots[0].rect().inflate(RADIUS, 0.0);
        let bounds = taken.into_iter().fold(start, |all, rect| all.union(rect));
        let bounds = arrows.iter().flat_map(|arrow| &arrow.points).fold(bounds, |all, at| all.union_pt(*at));
        Self { spots, arrows, total, bounds }
    }
}

/// The states to draw, nearest first, each with its distance from the start.
fn nearest(links: &Links) -> IndexMap<u64, usize> {
    let (mut depths, mut next) = (IndexMap::from([(0, 0)]), 0);
    let mut arrows = 0;
    while let Some((&state, &depth)) = depths.get_index(next) {
        for (&[_, target], _) in links.range([state, 0]..=[state, u64::MAX]) {
            if depths.contains_key(&target) {
                continue;
            }
            let pairs = depths.keys().flat_map(|&other| [[other, target], [target, other]]);
            arrows += pairs.filter(|pair| links.contains_key(pair)).count();
            if depths.len() == MOST_STATES || arrows > MOST_ARROWS {
                return depths;
            }
            depths.insert(target, depth + 1);
        }
        next += 1;
    }
    depths
}

/// The layered layout of the arrows that lead away from the start, on its side.
fn centres(
    depths: &IndexMap<u64, usize>,
    arrows: impl Iterator<Item = [usize; 2]>,
    column: f64,
) -> Vec<Point> {
    let end = |place: usize| End { node: place as u64, port: 0 };
    let onward = arrows.filter(|[from, to]| depths[*to] > depths[*from]);
    let diagram = Diagram {
        nodes: (0..depths.len() as u64).map(|id| Node::new(id, layout::Size::new(30.0, 30.0), 1)).collect(),
        links: onward.map(|[from, to]| Link { tail: end(from), head: end(to), directed: true }).collect(),
    };
    let laid = Layout::new(&diagram, Algorithm::Layered);
    let centre = |(place, depth): (usize, &usize)| {
        let across = laid.get(place as u64).map_or(0.0, |placed| placed.centre().x);
        Point::new(*depth as f64 * column, f64::from(across))
    };
    let mut centres: Vec<_> = depths.values().enumerate().map(centre).collect();
    let mut order: Vec<_> = (0..centres.len()).collect();
    order.sort_by(|a, b| depths[*a].cmp(&depths[*b]).then(centres[*a].y.total_cmp(&centres[*b].y)));
    for pair in order.windows(2).filter(|pair| depths[pair[0]] == depths[pair[1]]) {
        centres[pair[1]].y = centres[pair[1]].y.max(centres[pair[0]].y + ROW);
    }
    centres
}

/// A line between the outlines of two states. It is bent unless it leads to the next column.
fn route(from: Point, to: Point) -> Vec<Point> {
    let [b, c] = if from == to {
        [from + Vec2::new(-34.0, -52.0), from + Vec2::new(34.0, -52.0)]
    } else {
        let bend = if to.x > from.x { 0.0 } else { 22.0 + 0.06 * from.distance(to) };
        let aside = (to - from).normalize().turn_90() * bend;
        [from.lerp(to, 0.3) + aside, from.lerp(to, 0.7) + aside]
    };
    let at = |step: u8| {
        let share = f64::from(step) / f64::from(SEGMENTS);
        let middle = b.lerp(c, share);
        from.lerp(b, share).lerp(middle, share).lerp(middle.lerp(c.lerp(to, share), share), share)
    };
    let is_outside = |point: &Point| point.distance(from).min(point.distance(to)) > RADIUS + 3.0;
    let inner: Vec<_> = (0..=SEGMENTS).map(at).filter(is_outside).collect();
    let rim = |centre: Point, towards: &Point| centre + (*towards - centre).normalize() * (RADIUS + 1.0);
    let (first, last) = (inner.first().map(|next| rim(from, next)), inner.last().map(|next| rim(to, next)));
    first.into_iter().chain(inner).chain(last).collect()
}

/// The place along a line where a label covers least, and is nearest the middle.
fn least_hidden(points: &[Point], size: Size, taken: &[Rect]) -> Rect {
    let label = |point: &Point| Rect::from_center_size(*point, size);
    let reach = points.iter().map(label).reduce(|all, rect| all.union(rect)).unwrap_or_default();
    let near: Vec<_> = taken.iter().filter(|rect| rect.overlaps(reach)).collect();
    let costs = points.iter().map(label).enumerate().map(|(place, label)| {
        let covered: f64 = near.iter().map(|rect| rect.intersect(label).area()).sum();
        (covered + place.abs_diff(points.len() / 2) as f64, label)
    });
    costs.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(reach, |(_, label)| label)
}

fn name(names: &BTreeSet<String>) -> String {
    let all = Vec::from_iter(names.iter().map(String::as_str)).join(", ").replace(char::is_control, " ");
    match all.char_indices().nth(LONGEST_NAME) {
        Some((cut, _)) => format!("{}…", &all[..cut]),
        None => all,
    }
}

fn extent(name: &str) -> Size {
    text(Point::ZERO, name, NAME_SIZE, true, Theme::Light.palette().ink).bounds().size()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn links(pairs: impl Iterator<Item = [u64; 2]>) -> Links {
        pairs.map(|pair| (pair, BTreeSet::from(["r".to_owned()]))).collect()
    }

    #[test]
    fn a_dense_graph_is_cut_to_the_arrows_that_can_be_drawn() {
        let complete = links((0..40).flat_map(|from| (0..40).map(move |to| [from, to])));
        let graph = StateGraph::new(40, &complete, |_| Kind::Inner);
        assert_eq!(graph.omission().unwrap(), "Showing the 25 states nearest the start, of 40.");
        assert!(graph.arrows.iter().all(|arrow| arrow.points.len() > 2) && graph.bounds.is_finite());
    }
}
