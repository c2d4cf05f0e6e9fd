//! Finding room around a node for its port names, badges and attributes.

use std::f64::consts::TAU;

use kurbo::{ParamCurve, Point, Rect, Size, Vec2};

use super::Scene;
use crate::picture::figure::Port;
use crate::picture::shape::square;

/// At most this many of a node's edges are kept clear.
const MOST_EDGES: usize = 12;
/// The number of points that stand for a node's outline.
const OUTLINE_DOTS: u8 = 32;

/// The rectangle that lies in a direction from a point, `gap` away from it.
pub fn beyond(point: Point, direction: Vec2, size: Size, gap: f64) -> Rect {
    let half = (direction.x.abs() * size.width + direction.y.abs() * size.height) / 2.0;
    Rect::from_center_size(point + direction * (gap + half), size)
}

/// What is in the way around one node.
pub struct Surroundings<'a> {
    scene: &'a Scene,
    node: usize,
    /// How far the node's halo or hatching reaches past its outline.
    band: f64,
    /// Points along its outline, and then along its edges.
    dots: Vec<Point>,
    taken: Vec<Rect>,
}

impl<'a> Surroundings<'a> {
    pub fn new(scene: &'a Scene, node: usize, band: f64) -> Self {
        let outline = |step| scene.rim(node, TAU * f64::from(step) / f64::from(OUTLINE_DOTS), band - 1.0);
        let mut dots: Vec<Point> = (0..OUTLINE_DOTS).map(outline).collect();
        let mut taken = Vec::new();
        let reach = scene.node_reach(node);
        // In a small picture, the edges of other nodes are kept clear too.
        let count = scene.figure.edges.len();
        let all = (count <= 3 * MOST_EDGES).then(|| Vec::from_iter(0..count));
        let own = &scene.figure.nodes[node].edges;
        for edge in all.as_deref().unwrap_or(&own[..own.len().min(MOST_EDGES)]) {
            let route = scene.route(*edge);
            if scene.figure.edges[*edge].directed {
                taken.push(square(scene.rim(scene.figure.ends_of(*edge)[1], route.angles[1], 8.5), 4.2));
            }
            for curve in route.curves {
                let steps = (curve.p0.distance(curve.p3) / 5.0).clamp(2.0, 40.0) as u8;
                let along = (0..=steps).map(|step| curve.eval(f64::from(step) / f64::from(steps)));
                dots.extend(along.filter(|dot| reach.contains(*dot)));
            }
            taken.extend(scene.edge_label(*edge));
            let others = scene.figure.ends_of(*edge).into_iter().filter(|other| *other != node);
            taken.extend(others.map(|other| square(scene.centres[other], scene.radius(other))));
        }
        taken.retain(|rect| rect.overlaps(reach));
        Self { scene, node, band, dots, taken }
    }

    /// Takes the first of the least obstructed places.
    fn claim(&mut self, places: impl IntoIterator<Item = Rect>, may_cover_outline: bool) -> Point {
        let dots = &self.dots[if may_cover_outline { OUTLINE_DOTS.into() } else { 0 }..];
        let mut best = (f64::MAX, Rect::ZERO);
        for place in places {
            let covered = self.taken.iter().map(|other| other.intersect(place).area()).sum::<f64>();
            let out = place.center() - self.scene.centres[self.node];
            let rim = self.scene.rim(self.node, out.atan2(), self.band) - self.scene.centres[self.node];
            let is_on_node = !may_cover_outline && out.hypot2() < rim.hypot2();
            let covered = covered + if is_on_node { place.area() } else { 0.0 };
            let padded = place.inflate(1.2, 0.5);
            let cost = covered + 20.0 * dots.iter().filter(|dot| padded.contains(**dot)).count() as f64;
            if cost < best.0 {
                best = (cost, place);
            }
            if cost == 0.0 {
                break;
            }
        }
        self.taken.push(best.1);
        best.1.center()
    }

    /// Keeps later labels off a port's dot.
    pub fn reserve(&mut self, angle: f64) {
        self.taken.push(square(self.scene.rim(self.node, angle, 0.0), 4.0));
    }

    /// The centre for the label of a port: straight out if nothing is there, else beside its edge.
    pub fn for_port(&mut self, angles: &[f64], size: Size, port: &Port) -> Point {
        let (scene, node) = (self.scene, self.node);
        let band = if port.is_closed { self.band.max(8.0) } else { self.band };
        let places = angles.iter().take(4).flat_map(|angle| {
            let (dot, out) = (scene.rim(node, *angle, band), Vec2::from_angle(*angle));
            let above = out.turn_90() * -(out.x + 0.01 * out.y).signum();
            let beside = move |side: Vec2, far: f64, wide: f64| {
                let ahead = beyond(dot, out, size, 0.0).center() - dot;
                beyond(dot + ahead * far + out * 4.5, side, size, wide)
            };
            let aside = [
                (0.5, 2.5),
                (1.0, 2.5),
                (0.5, 5.5),
                (1.0, 5.5),
                (0.2, 8.0),
                (1.6, 5.5),
                (0.0, 12.0),
                (0.8, 12.0),
            ];
            let aside = aside
                .into_iter()
                .flat_map(move |(far, wide)| [above, -above].map(|side| beside(side, far, wide)));
            port.is_free.then(|| beyond(dot, out, size, 5.0)).into_iter().chain(aside)
        });
        self.claim(places, false)
    }

    /// The centre for a badge on the outline, at the top right if there is room.
    pub fn for_badge(&mut self, radius: f64) -> Point {
        let (scene, node, band) = (self.scene, self.node, self.band);
        let places = [14, 10, 2, 6, 13, 11, 3, 5, 15, 9, 1, 7, 12, 4, 0, 8].map(|step| {
            square(scene.rim(node, TAU * f64::from(step) / 16.0, band * 0.5 + 3.0), radius + 1.0)
        });
        self.claim(places, true)
    }

    /// The centre for a list of attributes, underneath if there is room.
    pub fn for_notes(&mut self, size: Size) -> Point {
        let (scene, node, band) = (self.scene, self.node, self.band);
        let around = |gap: f64| {
            [4, 12, 0, 8, 2, 6, 14, 10, 3, 5, 13, 11, 1, 7, 15, 9].map(|step| {
                let angle = TAU * f64::from(step) / 16.0;
                // The nearest side or corner touches the point, where `beyond` would stand far off.
                let [x, y] = [angle.cos(), angle.sin()].map(|share| share.clamp(-0.5, 0.5));
                Rect::from_center_size(
                    scene.rim(node, angle, band + gap) + (size.width * x, size.height * y),
                    size,
                )
            })
        };
        self.claim([4.0, 10.0, 20.0].into_iter().flat_map(around), false)
    }
}
