//! The path of an edge: it leaves each port squarely, and passes smoothly through a few waypoints.

use std::f64::consts::TAU;

use kurbo::{CubicBez, Line, ParamCurve, ParamCurveNearest, Point, Vec2};

use super::{PORT_RADIUS, Scene, turn_between};
use crate::picture::figure::{Edge, EdgeKind, End};

/// The distance between parallel edges.
pub const LANE: f64 = 22.0;
/// More parallel edges than this are packed closer.
pub const MOST_LANES: usize = 6;
pub const ARROWHEAD: f64 = 8.5;
/// How far an edge stays from a node that it passes.
const BERTH: f64 = 15.0;
/// Edges go round other nodes in scenes of at most this many.
const MOST_OBSTACLES: usize = 100;

pub struct Route {
    pub curves: Vec<CubicBez>,
    /// The directions from the centres of its nodes to its ends.
    pub angles: [f64; 2],
}

impl Route {
    /// How near it comes to a point. It is measured to chords, since solving for the nearest point of
    /// a cubic is unstable when that is straight.
    pub fn distance_to(&self, point: Point) -> f64 {
        const CHORDS: u8 = 24;
        let chords = self.curves.iter().flat_map(|curve| {
            let at = |step: u8| curve.eval(f64::from(step) / f64::from(CHORDS));
            (0..CHORDS).map(move |step| Line::new(at(step), at(step + 1)))
        });
        chords.map(|chord| chord.nearest(point, 0.0).distance_sq).fold(f64::MAX, f64::min).sqrt()
    }

    /// The point that is about `share` of the way along.
    pub fn point_at(&self, share: f64) -> Point {
        let length = |curve: &CubicBez| curve.p0.distance(curve.p3).max(0.01);
        let mut rest = share * self.curves.iter().map(length).sum::<f64>();
        for curve in &self.curves {
            if rest <= length(curve) {
                return curve.eval(rest / length(curve));
            }
            rest -= length(curve);
        }
        self.curves.last().map_or(Point::ZERO, |curve| curve.p3)
    }
}

/// A point to pass through, and the direction there if that is not just onwards.
pub type Waypoint = (Point, Option<Vec2>);

fn unit(vector: Vec2) -> Vec2 {
    if vector.hypot2() > 1e-9 { vector.normalize() } else { Vec2::new(1.0, 0.0) }
}

fn spline(points: &[Waypoint]) -> Vec<CubicBez> {
    let heading = |at: usize| points[at].1.unwrap_or_else(|| unit(points[at + 1].0 - points[at - 1].0));
    let piece = |at: usize| {
        let (from, to) = (points[at].0, points[at + 1].0);
        let handle = (from.distance(to) * 0.4).min(64.0);
        CubicBez::new(from, from + heading(at) * handle, to - heading(at + 1) * handle, to)
    };
    (0..points.len() - 1).map(piece).collect()
}

/// The distance between the lanes of an edge and its parallels, as a share of the usual one.
fn crowding(edge: &Edge) -> f64 {
    (MOST_LANES as f64 / edge.lane.1 as f64).min(1.0)
}

impl Scene {
    pub(super) fn route(&self, index: usize) -> Route {
        let edge = &self.figure.edges[index];
        let (angles, through) = match edge.kind {
            EdgeKind::Cycle => self.back(edge),
            _ if edge.is_loop() && !edge.is_link() => self.around(edge),
            _ => self.across(index),
        };
        let (leave, arrive) = (Vec2::from_angle(angles[0]), -Vec2::from_angle(angles[1]));
        let mut points = vec![(self.rim(edge.ends[0].node, angles[0], 0.0), Some(leave))];
        points.extend(through);
        if edge.kind != EdgeKind::Drop {
            let short = if edge.directed { PORT_RADIUS + ARROWHEAD - 1.0 } else { 0.0 };
            points.push((self.rim(edge.ends[1].node, angles[1], short), Some(arrive)));
        }
        Route { curves: spline(&points), angles }
    }

    /// The way of an edge that closes a cycle of terms: up on their right, and back over them.
    fn back(&self, edge: &Edge) -> ([f64; 2], Vec<Waypoint>) {
        let ([from, to], angles) = (edge.ends.map(|end| end.node), edge.ends.map(|end| self.port_angle(end)));
        let right = |node: usize| self.rim(node, 0.0, 24.0).x;
        let (side, top) = (right(from).max(right(to)), self.centres[to].y - 42.0);
        let (up, left) = (Some(Vec2::new(0.0, -1.0)), Some(Vec2::new(-1.0, 0.0)));
        let mut through = vec![(Point::new(side, self.centres[from].y - 18.0), up)];
        through.extend((self.centres[from].y > top + 80.0).then_some((Point::new(side, top + 24.0), up)));
        if side > right(to) + 20.0 {
            through.extend([side - 24.0, right(to) - 4.0].map(|x| (Point::new(x, top), left)));
        }
        (angles, through)
    }

    /// The way of a loop: a drop on one port, or an arc between two.
    fn around(&self, edge: &Edge) -> ([f64; 2], Vec<Waypoint>) {
        let node = edge.ends[0].node;
        let lane = edge.lane.0 as f64 * crowding(edge);
        let [from, to] = edge.ends.map(|end| self.port_angle(end));
        if edge.ends[0] == edge.ends[1] {
            let angle = if self.figure.nodes[node].is_hub() { self.open_direction(node) } else { from };
            let (out, size) = (Vec2::from_angle(angle), 11.0 + 6.0 * lane);
            let middle = self.rim(node, angle, 12.0 + 1.7 * size);
            let side = out.turn_90();
            let through = [(-side, out), (out, side), (side, -out)];
            return ([angle; 2], through.map(|(at, heading)| (middle + at * size, Some(heading))).to_vec());
        }
        let sweep = turn_between(from, to);
        let steps = (sweep.abs() / 0.75).ceil().max(2.0) as u8;
        let orbit = self.radius(node) + 22.0 + 11.0 * lane;
        let waypoint = |step: u8| {
            let out = Vec2::from_angle(from + sweep * f64::from(step) / f64::from(steps));
            (self.centres[node] + out * orbit, Some(out.turn_90() * sweep.signum()))
        };
        ([from, to], (1..steps).map(waypoint).collect())
    }

    /// The direction from a node that is farthest from those of its neighbours.
    fn open_direction(&self, node: usize) -> f64 {
        let ends = self.figure.nodes[node].edges.iter().take(32).flat_map(|edge| self.figure.ends_of(*edge));
        let taken: Vec<f64> = ends
            .filter(|other| *other != node)
            .map(|other| (self.centres[other] - self.centres[node]).atan2())
            .collect();
        let room =
            |angle: &f64| taken.iter().map(|other| turn_between(*angle, *other).abs()).fold(TAU, f64::min);
        let directions = (0..16).map(|step| TAU * (f64::from(step) - 3.0) / 16.0);
        directions.max_by(|a, b| room(a).total_cmp(&room(b))).unwrap_or_default()
    }

    /// The way of an edge between two nodes, or through the arrow node.
    fn across(&self, index: usize) -> ([f64; 2], Vec<Waypoint>) {
        let edge = &self.figure.edges[index];
        let is_hub = |end: End| self.figure.nodes[end.node].is_hub();
        let [start, finish] = edge.ends.map(|end| {
            if is_hub(end) { self.centres[end.node] } else { self.rim(end.node, self.port_angle(end), 8.0) }
        });
        let mut points: Vec<Waypoint> = vec![(start, None)];
        match &self.frame {
            Some(frame) if edge.is_link() => {
                points.extend(frame.passage(index, edge.kind, start.y <= finish.y))
            }
            _ if edge.lane.1 > 1 => {
                let lane = edge.lane.0 as f64 - (edge.lane.1 - 1) as f64 / 2.0;
                let side =
                    unit(finish - start).turn_90() * if edge.ends[0] < edge.ends[1] { 1.0 } else { -1.0 };
                points.push((start.midpoint(finish) + side * lane * LANE * crowding(edge), None));
            }
            _ => {}
        }
        let has_head = edge.kind != EdgeKind::Drop;
        points.extend(has_head.then_some((finish, None)));
        if self.centres.len() <= MOST_OBSTACLES {
            self.avoid_nodes(edge, &mut points);
        }
        let next = [points[1].0, points[points.len() - 2].0];
        points.truncate(points.len() - usize::from(has_head));
        points.splice(..1, self.way_round(edge.ends[0], next[0]).map(|(at, heading)| (at, Some(heading))));
        if has_head {
            points.extend(self.way_round(edge.ends[1], next[1]).map(|(at, heading)| (at, Some(-heading))));
        }
        let angle = |side: usize| {
            let (end, other) = (edge.ends[side], [finish, start][side]);
            if !is_hub(end) {
                return self.port_angle(end);
            }
            // Setting out wide of the waypoint makes one even arc.
            let [towards, direct] = [next[side], other].map(|point| (point - self.centres[end.node]).atan2());
            towards
                + if edge.is_link() { 0.0 } else { (turn_between(direct, towards) * 0.4).clamp(-0.3, 0.3) }
        };
        ([angle(0), angle(1)], points)
    }

    /// The waypoint that takes an edge round its own node, if its port faces away from its goal.
    fn way_round(&self, end: End, goal: Point) -> Option<(Point, Vec2)> {
        let (out, onward) = (Vec2::from_angle(self.port_angle(end)), unit(goal - self.centres[end.node]));
        if self.figure.nodes[end.node].is_hub() || out.dot(onward) > -0.35 {
            return None;
        }
        let side = onward.turn_90() * onward.cross(out).signum();
        Some((self.centres[end.node] + side * (self.radius(end.node) + BERTH + 3.0), onward))
    }

    fn avoid_nodes(&self, edge: &Edge, points: &mut Vec<Waypoint>) {
        const MOST_DETOURS: usize = 4;
        let mut passed = edge.ends.map(|end| end.node).to_vec();
        // A link strays further from the straight line, since it meets the arrow node level.
        let margin = if edge.is_link() { 14.0 } else { 6.0 };
        let mut at = 0;
        while at + 1 < points.len() && passed.len() < 2 + MOST_DETOURS {
            let leg = Line::new(points[at].0, points[at + 1].0);
            let in_the_way = |node: &usize| {
                let (nearest, reach) = (leg.nearest(self.centres[*node], 0.0), self.radius(*node) + margin);
                nearest.distance_sq < reach * reach
                    && nearest.t > 0.0
                    && nearest.t < 1.0
                    && !passed.contains(node)
            };
            let Some(node) = (0..self.centres.len()).find(in_the_way) else {
                at += 1;
                continue;
            };
            let side = unit(leg.p1 - leg.p0).turn_90();
            let side = side * (side.dot(leg.p0 - self.centres[node]) + 0.01).signum();
            points.insert(
                at + 1,
                (self.centres[node] + side * (self.radius(node) + BERTH.max(margin + 6.0)), None),
            );
            passed.push(node);
        }
    }
}
