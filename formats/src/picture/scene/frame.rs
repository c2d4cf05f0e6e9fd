//! What surrounds the nodes of a rule: a panel for each side, and the arrow node between them at x = 0.

use kurbo::{Point, Rect, Size, Vec2};
use rustc_hash::FxHashMap;

use super::route::Waypoint;
use super::{Detail, Scene};
use crate::picture::figure::{EdgeKind, End, Kind};
use crate::picture::font::{measure, measure_lines};
use crate::picture::shape::{square, union};
use crate::picture::{Form, Palette, Shape, Side, Stroke, Theme};

/// Half the width of the arrow node.
const ARROW: f64 = 23.0;
/// The height of its heading, and that of each of its rows.
const HEADING: f64 = 30.0;
const ROW: f64 = 27.0;
/// From the middle of the picture to the inner edge of a panel.
const INNER: f64 = 62.0;
/// From the middle of the picture to the nearest that a node's outline may come.
pub const NEAREST: f64 = INNER + 42.0;
const PADDING: f64 = 12.0;
const CAPTION_SIZE: f64 = 10.5;

#[derive(Clone, Debug)]
pub struct Frame {
    pub arrow: Rect,
    panels: [Rect; 2],
    /// The kind of each row of the arrow node.
    rows: Vec<EdgeKind>,
    row_of_link: FxHashMap<usize, usize>,
}

impl Frame {
    /// The arrow node of a scene, with its rows in the order of the nodes that they join. The panels
    /// depend on the routes through it, so [`Scene::fit_panels`] sets them later.
    pub fn new(scene: &Scene) -> Self {
        let mut groups: Vec<(End, EdgeKind, Vec<usize>)> = Vec::new();
        for (index, link) in scene.figure.edges.iter().enumerate().filter(|(_, edge)| edge.is_link()) {
            // The targets of one bridge share a row.
            match groups.last_mut() {
                Some((from, EdgeKind::Bridge, links))
                    if (*from, EdgeKind::Bridge) == (link.ends[0], link.kind) =>
                {
                    links.push(index)
                }
                _ => groups.push((link.ends[0], link.kind, vec![index])),
            }
        }
        let height = |links: &[usize]| {
            let ends = links.iter().flat_map(|link| scene.figure.ends_of(*link).into_iter().zip([1.05, 1.0]));
            ends.map(|(node, weight)| scene.centres[node].y * weight).sum::<f64>() / links.len() as f64
        };
        groups.sort_by(|a, b| height(&a.2).total_cmp(&height(&b.2)));
        let middle = union(scene.centres.iter().map(|centre| square(*centre, 0.0))).center().y;
        let rows = groups.len() as f64 * ROW;
        let top = middle - if groups.is_empty() { HEADING / 2.0 } else { rows / 2.0 + HEADING };
        let links =
            groups.iter().enumerate().flat_map(|(row, group)| group.2.iter().map(move |link| (*link, row)));
        Self {
            arrow: Rect::new(
                -ARROW,
                top,
                ARROW,
                top + HEADING + if groups.is_empty() { 0.0 } else { rows + 5.0 },
            ),
            panels: [Rect::ZERO; 2],
            rows: groups.iter().map(|group| group.1).collect(),
            row_of_link: links.collect(),
        }
    }

    fn row_height(&self, row: usize) -> f64 {
        self.arrow.y0 + HEADING + ROW * (row as f64 + 0.62)
    }

    /// The way of a link through the arrow node. A wire turns back, downwards or upwards.
    pub fn passage(&self, link: usize, kind: EdgeKind, descends: bool) -> Vec<Waypoint> {
        let y = self.row_height(self.row_of_link[&link]);
        let at = |x: f64, y: f64, dx: f64, dy: f64| (Point::new(x, y), Some(Vec2::new(dx, dy)));
        let down = if descends { 1.0 } else { -1.0 };
        let (first, second) = (y + 2.0 - 4.0 * down, y + 2.0 + 4.0 * down);
        match kind {
            EdgeKind::Wire => vec![
                at(-ARROW, first, 1.0, 0.0),
                at(8.0, first, 1.0, 0.0),
                at(12.0, y + 2.0, 0.0, down),
                at(8.0, second, -1.0, 0.0),
                at(-ARROW, second, -1.0, 0.0),
            ],
            EdgeKind::Drop => vec![at(-ARROW, y + 3.0, 1.0, 0.0), at(0.0, y + 3.0, 1.0, 0.0)],
            _ => vec![at(-ARROW, y, 1.0, 0.0), at(ARROW, y, 1.0, 0.0)],
        }
    }
}

impl Scene {
    /// 0 for a node in the left panel, and 1 for one in the right.
    pub(super) fn panel_of(&self, node: usize) -> usize {
        usize::from(self.figure.nodes[node].key.side == Side::Right)
    }

    /// The side that a node put at this point would be on.
    pub fn side_at(&self, point: Point) -> Side {
        match self.frame {
            None => Side::Graph,
            Some(_) if point.x < 0.0 => Side::Left,
            Some(_) => Side::Right,
        }
    }

    /// Whether a point is on the arrow node of a rule.
    pub fn is_on_arrow(&self, point: Point) -> bool {
        self.frame.as_ref().is_some_and(|frame| frame.arrow.contains(point))
    }

    /// Makes the panels hold what is drawn in them, and their captions.
    pub(super) fn fit_panels(&mut self) {
        let (Kind::Rule { captions, .. }, Some(frame)) = (&self.figure.kind, &self.frame) else { return };
        let contents = [0, 1].map(|panel| {
            let nodes = Vec::from_iter((0..self.centres.len()).filter(|node| self.panel_of(*node) == panel));
            let is_inside = |edge: &usize| {
                !self.figure.edges[*edge].is_link() && self.panel_of(self.figure.ends_of(*edge)[0]) == panel
            };
            let edges = Vec::from_iter((0..self.figure.edges.len()).filter(is_inside));
            let mut shapes = Vec::new();
            self.draw((&nodes, &edges), &[], Theme::Light.palette(), Detail::Full, &mut shapes);
            (!shapes.is_empty()).then(|| union(shapes.iter().map(Shape::bounds)).inflate(PADDING, PADDING))
        });
        let least = frame.arrow.inflate(0.0, 8.0).union(square(frame.arrow.center(), 45.0));
        let all = union(contents.into_iter().flatten().chain([least]));
        let panels = [0, 1].map(|panel| {
            let far = contents[panel].map_or(0.0, |rect| rect.x0.abs().max(rect.x1.abs()));
            let far = far.max(INNER + measure_lines(&captions[panel], CAPTION_SIZE).width.max(125.0));
            let sign = [-1.0, 1.0][panel];
            let near = contents[panel].map_or(INNER, |rect| (sign * rect.x0).min(sign * rect.x1));
            Rect::new(sign * near.clamp(ARROW + 8.0, INNER), all.y0, sign * far, all.y1).abs()
        });
        self.frame.iter_mut().for_each(|frame| frame.panels = panels);
    }

    /// Draws what lies behind the nodes and edges: for a rule its name, panels, captions and arrow node.
    pub fn draw_backdrop(&self, palette: &Palette, detail: Detail, out: &mut Vec<Shape>) {
        let (Kind::Rule { name, captions }, Some(frame)) = (&self.figure.kind, &self.frame) else { return };
        let border = Some(Stroke::solid(1.0, palette.border));
        out.extend(
            frame.panels.map(|panel| Shape::Area(Form::Rect(panel, 10.0), Some(palette.panel), border)),
        );
        let (fill, outline) = (palette.paper.mix(palette.link, 0.08), Stroke::solid(1.2, palette.link));
        out.push(Shape::Area(Form::Rect(frame.arrow, 10.0), Some(fill), Some(outline)));
        out.push(Shape::text(Point::new(0.0, frame.arrow.y0 + HEADING / 2.0), "⇒", 22.0, palette.ink));
        if detail == Detail::Outlines {
            return;
        }
        let title = Point::new(0.0, frame.panels[0].y0 - measure(name, 13.0, true).height);
        out.push(Shape::bold(title, name, 13.0, palette.ink));
        for (row, kind) in frame.rows.iter().enumerate() {
            let word = match kind {
                EdgeKind::Wire => "wire",
                EdgeKind::Drop => "drop",
                _ => "bridge",
            };
            out.push(Shape::text(Point::new(0.0, frame.row_height(row) - 8.5), word, 8.5, palette.muted));
        }
        for (side, (panel, lines)) in frame.panels.iter().zip(captions).enumerate() {
            let Size { height, .. } = measure_lines(lines, CAPTION_SIZE);
            let centre = Point::new(panel.center().x, panel.y1 + 7.0 + height / 2.0);
            out.extend(Shape::lines(centre, lines, CAPTION_SIZE, palette.ink));
            if (0..self.centres.len()).all(|node| self.panel_of(node) != side) {
                out.push(Shape::text(panel.center(), "∅", 20.0, palette.muted));
            }
        }
    }
}
