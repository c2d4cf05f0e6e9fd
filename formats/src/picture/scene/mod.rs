//! A figure whose nodes have places, and the geometry that follows from them.

mod arrange;
mod edge;
mod frame;
mod highlight;
mod labels;
mod legend;
mod node;
mod route;

use std::f64::consts::{FRAC_PI_2, PI, TAU};
use std::sync::Arc;

use kurbo::{Point, Rect, Vec2};
use portwright_graphs::Graph;
use portwright_graphs::layout::{Algorithm, Layout};

use self::frame::Frame;
use super::figure::{End, NOTE_SIZE};
use super::font::measure_lines;
use super::shape::{square, union};
use super::{Drawing, Figure, Highlight, NodeKey, Palette, Part, Shape, Theme, TooLarge};

/// The radius of the dot that marks a port.
const PORT_RADIUS: f64 = 3.2;

/// How much is drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Detail {
    /// Outlines, edges and the marks of P and Q.
    Outlines,
    /// Also ports, and the text inside nodes.
    Titles,
    /// Everything.
    Full,
}

impl Detail {
    /// The detail of a file with so many nodes. Nobody reads the port names of thousands, and they
    /// would be most of the file.
    pub(super) fn for_paper(nodes: usize) -> Self {
        match nodes {
            0..=1_000 => Self::Full,
            1_001..=5_000 => Self::Titles,
            _ => Self::Outlines,
        }
    }
}

/// Where a node is, and which way its ports face.
#[derive(Clone, Debug, PartialEq)]
pub struct Pose {
    centre: Point,
    angles: Vec<f64>,
}

impl Pose {
    /// The pose that lies `share` of the way to another. Ports turn the short way round.
    pub fn towards(&self, other: &Self, share: f64) -> Self {
        let turn = |(port, to): (usize, &f64)| {
            self.angles.get(port).map_or(*to, |from| to - turn_between(*from, *to) * (1.0 - share))
        };
        Self {
            centre: other.centre.lerp(self.centre, 1.0 - share),
            angles: other.angles.iter().enumerate().map(turn).collect(),
        }
    }
}

/// The least rotation from one angle to another, between -π and π.
fn turn_between(from: f64, to: f64) -> f64 {
    (to - from + PI).rem_euclid(TAU) - PI
}

/// A figure laid out.
#[derive(Clone, Debug, Default)]
pub struct Scene {
    figure: Arc<Figure>,
    centres: Vec<Point>,
    /// The direction of every port, node by node.
    angles: Vec<f64>,
    /// What a graph's next layout starts from, and the id that each node has there.
    layout: Layout,
    ids: Arc<[u64]>,
    /// Whether the layout is a stopgap, which a better one need not resemble.
    is_rough: bool,
    /// The panels and the arrow node of a rule.
    frame: Option<Frame>,
}

impl Scene {
    /// What it shows.
    pub fn figure(&self) -> &Arc<Figure> {
        &self.figure
    }

    /// The centre of a node.
    pub fn centre(&self, node: usize) -> Point {
        self.centres[node]
    }

    /// The centre of the node with this name.
    pub fn centre_of(&self, node: &NodeKey) -> Option<Point> {
        self.figure.find_node(node).map(|node| self.centres[node])
    }

    /// The distance from a node's centre to the farthest point of its outline.
    pub fn radius(&self, node: usize) -> f64 {
        self.figure.nodes[node].look.body.radius()
    }

    /// The pose of a node.
    pub fn pose(&self, node: usize) -> Pose {
        Pose { centre: self.centres[node], angles: self.angles_of(node).to_vec() }
    }

    /// Draws a node in another pose, as in an animation. Later layouts do not know of this.
    pub fn set_pose(&mut self, node: usize, pose: &Pose) {
        self.centres[node] = pose.centre;
        let held = &self.figure.nodes[node];
        let angles = &mut self.angles[held.first_port..][..held.ports.len()];
        angles.iter_mut().zip(&pose.angles).for_each(|(angle, new)| *angle = *new);
    }

    fn angles_of(&self, node: usize) -> &[f64] {
        let node = &self.figure.nodes[node];
        &self.angles[node.first_port..][..node.ports.len()]
    }

    fn port_angle(&self, end: End) -> f64 {
        self.angles_of(end.node)[end.port]
    }

    /// Where a triangle points: at its first port, as in drawings of interaction nets.
    fn turn(&self, node: usize) -> f64 {
        let first = self.angles_of(node).first().filter(|_| !self.figure.nodes[node].is_hub());
        first.copied().unwrap_or(-FRAC_PI_2)
    }

    /// The point `beyond` a node's outline in a direction.
    fn rim(&self, node: usize, angle: f64, beyond: f64) -> Point {
        let distance = self.figure.nodes[node].look.body.rim(angle, self.turn(node));
        self.centres[node] + Vec2::from_angle(angle) * (distance + beyond)
    }

    /// The directions in which a port is drawn: one, or one for each edge of a hub.
    fn spots(&self, end: End) -> Vec<f64> {
        const MOST: usize = 48;
        let node = &self.figure.nodes[end.node];
        if !node.is_hub() {
            return vec![self.port_angle(end)];
        }
        let spot = |edge: &usize| {
            self.route(*edge).angles[usize::from(self.figure.edges[*edge].ends[0].node != end.node)]
        };
        node.edges.iter().take(MOST).map(spot).collect()
    }

    /// A point on a part: the middle of a node or an edge, or the dot of a port.
    pub fn point_on(&self, part: Part) -> Point {
        match part {
            Part::Node(node) => self.centres[node],
            Part::Port(node, port) => self.rim(node, self.spots(End { node, port })[0], 0.0),
            Part::Edge(edge) => self.route(edge).point_at(0.5),
        }
    }

    /// A rectangle that holds all that is drawn for a node. It is quick to find, and not tight.
    pub fn node_reach(&self, node: usize) -> Rect {
        let held = &self.figure.nodes[node];
        let labels = held.ports.iter().map(|port| &port.label).chain([&held.look.beside]);
        let longest = labels.map(|lines| measure_lines(lines, NOTE_SIZE).max_side()).fold(0.0, f64::max);
        square(self.centres[node], self.radius(node) + self.band(node) + 22.0 + 1.3 * longest)
    }

    /// The same for an edge.
    pub fn edge_reach(&self, edge: usize) -> Rect {
        let held = &self.figure.edges[edge];
        let lanes = route::LANE * held.lane.1.min(route::MOST_LANES) as f64;
        let margin = 40.0 + lanes + 1.3 * measure_lines(&held.label, NOTE_SIZE).max_side();
        let ends = held.ends.map(|end| square(self.centres[end.node], self.radius(end.node) + margin));
        union(ends.into_iter().chain(self.frame.iter().filter(|_| held.is_link()).map(|frame| frame.arrow)))
    }

    /// The rectangle around the whole picture. For a large one it is that around the nodes.
    pub fn bounds(&self) -> Rect {
        if self.centres.len() + self.figure.edges.len() <= 400 {
            return union(self.shapes(Theme::Light.palette(), Detail::Full, &[]).iter().map(Shape::bounds));
        }
        union((0..self.centres.len()).map(|node| square(self.centres[node], self.radius(node) + 24.0)))
    }

    /// The topmost of these nodes, their ports and these edges that is within `slack` of a point.
    /// Ports count only at a detail that shows them.
    pub fn hit(
        &self,
        at: Point,
        slack: f64,
        detail: Detail,
        nodes: &[usize],
        edges: &[usize],
    ) -> Option<Part> {
        let nearest = |found: &mut dyn Iterator<Item = (f64, Part)>| {
            found.filter(|(gap, _)| *gap <= slack).min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, part)| part)
        };
        let near = || {
            let is_near =
                |node: &usize| at.distance(self.centres[*node]) <= self.radius(*node) + PORT_RADIUS + slack;
            nodes.iter().rev().copied().filter(is_near)
        };
        let mut ports = near().filter(|_| detail >= Detail::Titles).flat_map(|node| {
            (0..self.figure.port_count(node)).flat_map(move |port| {
                let gap = move |angle| at.distance(self.rim(node, angle, 0.0)) - PORT_RADIUS;
                self.spots(End { node, port })
                    .into_iter()
                    .map(move |angle| (gap(angle), Part::Port(node, port)))
            })
        });
        let mut bodies = near().map(|node| {
            let (centre, angle) = (self.centres[node], (at - self.centres[node]).atan2());
            (at.distance(centre) - self.rim(node, angle, 0.0).distance(centre), Part::Node(node))
        });
        let mut lines = edges.iter().map(|edge| (self.route(*edge).distance_to(at) - 1.0, Part::Edge(*edge)));
        nearest(&mut ports).or_else(|| nearest(&mut bodies)).or_else(|| nearest(&mut lines))
    }

    /// Draws these nodes and edges, with their highlights, from back to front.
    pub fn draw(
        &self,
        (nodes, edges): (&[usize], &[usize]),
        highlights: &[(Part, Highlight)],
        palette: &Palette,
        detail: Detail,
        out: &mut Vec<Shape>,
    ) {
        highlights.iter().for_each(|(part, why)| self.draw_glow(*part, *why, palette, out));
        edges.iter().for_each(|edge| self.draw_edge(*edge, palette, out));
        if detail == Detail::Full {
            edges.iter().for_each(|edge| self.draw_edge_label(*edge, palette, out));
        }
        let badges = highlight::badges(highlights, palette);
        for node in nodes {
            self.draw_node(*node, badges.get(node).copied(), palette, detail, out);
        }
    }

    /// The shapes of the whole scene.
    pub fn shapes(&self, palette: &Palette, detail: Detail, highlights: &[(Part, Highlight)]) -> Vec<Shape> {
        let (nodes, edges) =
            (Vec::from_iter(0..self.centres.len()), Vec::from_iter(0..self.figure.edges.len()));
        let mut shapes = Vec::new();
        self.draw_backdrop(palette, detail, &mut shapes);
        self.draw((&nodes, &edges), highlights, palette, detail, &mut shapes);
        shapes
    }

    /// The whole scene on paper, with its legend.
    pub fn drawing(&self, theme: Theme, highlights: &[(Part, Highlight)]) -> Drawing {
        let detail = Detail::for_paper(self.centres.len());
        let mut shapes = self.shapes(theme.palette(), detail, highlights);
        let bounds = union(shapes.iter().map(Shape::bounds));
        for mut shape in self.legend(theme.palette()) {
            shape.transform(1.0, Vec2::new(bounds.x0, bounds.y1 + 14.0));
            shapes.push(shape);
        }
        Drawing::new(shapes, theme)
    }
}

impl Drawing {
    /// Lays a graph out and draws it. The automatic layout draws terms and goals as such.
    pub fn of_graph(graph: &Graph, algorithm: Algorithm, theme: Theme) -> Result<Self, TooLarge> {
        TooLarge::check(graph.node_count() + graph.edge_count())?;
        Ok(Scene::new(Arc::new(Figure::for_layout(graph, algorithm)), algorithm).drawing(theme, &[]))
    }
}
