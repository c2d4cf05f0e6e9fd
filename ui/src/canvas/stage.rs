//! A scene made ready for the screen, and the choice of what to draw of it.

use egui::Painter;
use portwright_formats::picture::{Detail, Highlight, Part, Point, Rect, Scene, Theme};

use super::index::Index;
use super::overview::Overview;
use super::transition::Transition;
use super::{Camera, paint};

/// Each level of detail, with the least zoom at which it is legible, and the most nodes and edges that
/// it can draw within a frame.
const LEVELS: [(Detail, f64, usize, usize); 3] = [
    (Detail::Full, 0.6, 220, 600),
    (Detail::Titles, 0.42, 450, 1_000),
    (Detail::Outlines, 0.07, 1_200, 2_000),
];

#[derive(Debug, Default)]
pub struct Stage {
    pub scene: Scene,
    pub bounds: Rect,
    nodes: Index,
    edges: Index,
    overview: Overview,
}

/// What a camera sees of a stage.
#[derive(Debug, Default)]
pub struct Sight {
    /// None if the nodes are mere dots.
    pub detail: Option<Detail>,
    pub nodes: Vec<usize>,
    /// The edges that are drawn as curves, and those that are mere lines.
    pub curves: Vec<usize>,
    lines: Vec<usize>,
}

impl Stage {
    /// Indexes a scene, which takes time that grows with it.
    pub fn new(scene: Scene) -> Self {
        let figure = scene.figure();
        Self {
            bounds: scene.bounds(),
            nodes: Index::new((0..figure.node_count()).map(|node| scene.node_reach(node))),
            edges: Index::new((0..figure.edge_count()).map(|edge| scene.edge_reach(edge))),
            overview: Overview::new(&scene),
            scene,
        }
    }

    /// Brings the index up to date with a node that has moved.
    pub fn reindex(&mut self, node: usize) {
        self.nodes.set(node, self.scene.node_reach(node));
        for edge in self.scene.figure().edges_of(node) {
            self.edges.set(*edge, self.scene.edge_reach(*edge));
        }
    }

    /// The nodes whose centres are in an area.
    pub fn nodes_in(&self, area: Rect) -> impl Iterator<Item = usize> {
        self.nodes.within(area).into_iter().filter(move |node| area.contains(self.scene.centre(*node)))
    }

    pub fn look(&self, camera: &Camera) -> Sight {
        let view = camera.view();
        let (mut nodes, mut lines) = (self.nodes.within(view), self.edges.within(view));
        let level =
            LEVELS.into_iter().find(|(_, zoom, most, _)| camera.zoom >= *zoom && nodes.len() <= *most);
        let Some((detail, _, _, most_curves)) = level else {
            return Sight { detail: None, nodes, curves: Vec::new(), lines };
        };
        nodes.sort_unstable();
        let mut curves = Vec::new();
        if lines.len() <= most_curves {
            curves = std::mem::take(&mut lines);
        } else {
            // In a tangle, only the edges of the nodes in view are worth following.
            let figure = self.scene.figure();
            curves.extend(nodes.iter().flat_map(|node| figure.edges_of(*node)).take(most_curves));
        }
        curves.sort_unstable();
        curves.dedup();
        if !lines.is_empty() {
            let mut is_curve = vec![false; self.scene.figure().edge_count()];
            curves.iter().for_each(|edge| is_curve[*edge] = true);
            lines.retain(|edge| !is_curve[*edge]);
        }
        Sight { detail: Some(detail), nodes, curves, lines }
    }

    /// The part that is drawn at a point, give or take a few pixels.
    pub fn hit(&self, at: Point, camera: &Camera, sight: &Sight) -> Option<Part> {
        let slack = 4.0 / camera.zoom;
        let area = Rect::from_center_size(at, (2.0 * slack, 2.0 * slack));
        let mut nodes = self.nodes.within(area);
        nodes.sort_unstable();
        let edges: Vec<usize> =
            sight.curves.iter().copied().filter(|edge| self.edges.rect(*edge).overlaps(area)).collect();
        self.scene.hit(at, slack, sight.detail.unwrap_or(Detail::Outlines), &nodes, &edges)
    }

    pub fn paint(
        &self,
        painter: &Painter,
        (camera, sight): (&Camera, &Sight),
        theme: Theme,
        marks: &[(Part, Highlight)],
        transition: Option<&Transition>,
    ) {
        let (scene, palette) = (&self.scene, theme.palette());
        let Some(detail) = sight.detail else {
            painter.add(self.overview.mesh(scene, camera, theme, (&sight.nodes, &sight.lines), marks));
            return;
        };
        if !sight.lines.is_empty() {
            painter.add(self.overview.mesh(scene, camera, theme, (&[], &sight.lines), &[]));
        }
        let view = camera.view();
        let is_seen = |(part, _): &(Part, Highlight)| match part {
            Part::Node(node) | Part::Port(node, _) => self.nodes.rect(*node).overlaps(view),
            Part::Edge(edge) => sight.curves.binary_search(edge).is_ok(),
        };
        let marks: Vec<_> = marks.iter().copied().filter(is_seen).collect();
        let mut shapes = Vec::new();
        scene.draw_backdrop(palette, detail, &mut shapes);
        match transition {
            Some(transition) => transition.draw(scene, (sight, view), &marks, palette, detail, &mut shapes),
            None => scene.draw((&sight.nodes, &sight.curves), &marks, palette, detail, &mut shapes),
        }
        paint(painter, camera, &shapes);
    }
}
