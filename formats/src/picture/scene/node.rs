//! The shapes of a node.

use kurbo::{Point, Vec2};

use super::labels::Surroundings;
use super::{Detail, PORT_RADIUS, Scene};
use crate::picture::figure::{End, NOTE_SIZE};
use crate::picture::font::{LEADING, measure_lines};
use crate::picture::{Colour, Form, Palette, Shape, Side, Stroke};

const PORT_NAME_SIZE: f64 = 8.5;
/// A node with more ports than this does not name them, since each name must avoid all the others.
const MOST_PORT_NAMES: usize = 100;
const BADGE_RADIUS: f64 = 6.5;
/// The width of the hatched band of Q.
const HATCH: f64 = 7.0;
/// The width of the halo of P.
const HALO: f64 = 5.0;

/// A letter or sign in a small disc of some colour.
pub type Badge = (&'static str, Colour);

fn draw_badge(centre: Point, (sign, colour): Badge, palette: &Palette, out: &mut Vec<Shape>) {
    out.push(Shape::disc(centre, BADGE_RADIUS, colour, Some(Stroke::solid(1.0, palette.paper))));
    out.push(Shape::bold(centre, sign, 9.0, colour.ink()));
}

pub fn halo(form: Form, palette: &Palette) -> Shape {
    Shape::Area(form, Some(palette.paper.mix(palette.accent, 0.16)), Some(Stroke::solid(2.0, palette.accent)))
}

/// Diagonal lines across a convex polygon.
pub fn draw_hatch(corners: Vec<Point>, palette: &Palette, out: &mut Vec<Shape>) {
    const PITCH: f64 = 5.5;
    let level = |point: &Point| point.x + point.y;
    let low = corners.iter().map(level).fold(f64::MAX, f64::min);
    let sides = || corners.iter().zip(corners.iter().cycle().skip(1));
    let crossings = |height: f64| {
        let crossed = sides().filter(|(from, to)| (level(from) < height) != (level(to) < height));
        Vec::from_iter(
            crossed.map(|(from, to)| from.lerp(*to, (height - level(from)) / (level(to) - level(from)))),
        )
    };
    let lines = (1..).map(|step| crossings(low + PITCH * f64::from(step))).take_while(|ends| ends.len() >= 2);
    out.extend(lines.map(|ends| Shape::Line(ends, Stroke::solid(1.2, palette.bad))));
    out.push(Shape::Area(Form::Polygon(corners), None, Some(Stroke::solid(0.7, palette.bad))));
}

impl Scene {
    /// The fill of a node.
    pub fn node_colour(&self, node: usize, palette: &Palette) -> Colour {
        self.figure.nodes[node].look.fill.unwrap_or(palette.paper)
    }

    /// The colour of the halo or hatching that a node has, for a view too far out to draw it.
    pub fn band_colour(&self, node: usize, palette: &Palette) -> Option<Colour> {
        let node = &self.figure.nodes[node];
        node.hatch.map(|_| palette.bad).or(node.halo.map(|_| palette.accent))
    }

    /// How far a node's halo and hatching reach past its outline.
    pub(super) fn band(&self, node: usize) -> f64 {
        let node = &self.figure.nodes[node];
        node.hatch.map_or(0.0, |_| HATCH) + node.halo.map_or(0.0, |_| HALO)
    }

    pub(super) fn form(&self, node: usize, margin: f64) -> Form {
        self.figure.nodes[node].look.body.form(self.centres[node], self.turn(node), margin)
    }

    pub(super) fn draw_node(
        &self,
        index: usize,
        badge: Option<Badge>,
        palette: &Palette,
        detail: Detail,
        out: &mut Vec<Shape>,
    ) {
        let (node, fill) = (&self.figure.nodes[index], self.node_colour(index, palette));
        if node.halo.is_some() {
            out.push(halo(self.form(index, self.band(index)), palette));
        }
        if node.hatch.is_some() && detail == Detail::Outlines {
            let dashes = Stroke { dash: Some(12.0), ..Stroke::solid(5.0, palette.bad) };
            out.push(Shape::Area(self.form(index, HATCH - 2.0), None, Some(dashes)));
        } else if node.hatch.is_some() {
            draw_hatch(node.look.body.corners(self.centres[index], self.turn(index), HATCH), palette, out);
        }
        let is_forbidden = matches!(node.key.side, Side::Unless(_));
        let (fill, outline) = if is_forbidden {
            (fill.mix(palette.panel, 0.75), Stroke::solid(1.4, palette.bad).dashed_if(true))
        } else {
            (fill, Stroke::solid(1.2, fill.mix(palette.ink, 0.55)))
        };
        out.push(Shape::Area(self.form(index, 0.0), Some(fill), Some(outline)));
        if detail == Detail::Outlines {
            return;
        }
        self.draw_inside(index, fill.ink(), out);
        let spots: Vec<Vec<f64>> =
            (0..node.ports.len()).map(|port| self.spots(End { node: index, port })).collect();
        for (port, angles) in spots.iter().enumerate() {
            angles.iter().for_each(|angle| self.draw_port(End { node: index, port }, *angle, palette, out));
        }
        let sets = [node.halo.map(|set| (set, palette.accent)), node.hatch.map(|set| (set, palette.bad))];
        let badges = sets.into_iter().chain([is_forbidden.then_some(("¬", palette.bad)), badge]);
        self.draw_outside(index, &spots, badges.flatten().collect(), palette, detail, out);
    }

    fn draw_inside(&self, node: usize, ink: Colour, out: &mut Vec<Shape>) {
        let (look, centre) = (&self.figure.nodes[node].look, self.centres[node]);
        let head = if look.title.is_empty() { 0.0 } else { look.title_size * 1.1 };
        let rest = look.inside.len() as f64 * NOTE_SIZE * LEADING;
        if head > 0.0 {
            out.push(Shape::bold(centre - Vec2::new(0.0, rest / 2.0), &look.title, look.title_size, ink));
        }
        out.extend(Shape::lines(centre + Vec2::new(0.0, head / 2.0), &look.inside, NOTE_SIZE, ink));
    }

    /// A port is a solid dot if it has an edge, and a hollow one if not. A bar marks it as closed.
    fn draw_port(&self, end: End, angle: f64, palette: &Palette, out: &mut Vec<Shape>) {
        let port = &self.figure.nodes[end.node].ports[end.port];
        let (fill, ring) =
            if port.is_free { (palette.paper, palette.edge) } else { (palette.edge, palette.paper) };
        let radius = if port.is_free { PORT_RADIUS - 0.4 } else { PORT_RADIUS };
        if port.is_closed {
            let (bar, side) = (self.rim(end.node, angle, 8.0), Vec2::from_angle(angle).turn_90() * 6.0);
            out.push(Shape::Line(
                vec![self.rim(end.node, angle, 0.0), bar],
                Stroke::solid(1.4, palette.edge),
            ));
            out.push(Shape::Line(vec![bar - side, bar + side], Stroke::solid(2.2, palette.ink)));
        }
        out.push(Shape::disc(self.rim(end.node, angle, 0.0), radius, fill, Some(Stroke::solid(1.0, ring))));
    }

    fn draw_outside(
        &self,
        index: usize,
        spots: &[Vec<f64>],
        badges: Vec<Badge>,
        palette: &Palette,
        detail: Detail,
        out: &mut Vec<Shape>,
    ) {
        if detail < Detail::Full && badges.is_empty() {
            return;
        }
        let node = &self.figure.nodes[index];
        let mut room = Surroundings::new(self, index, self.band(index));
        spots.iter().flatten().for_each(|angle| room.reserve(*angle));
        if detail == Detail::Full && node.ports.len() <= MOST_PORT_NAMES {
            for (port, angles) in node.ports.iter().zip(spots).filter(|(port, _)| !port.label.is_empty()) {
                let centre = room.for_port(angles, measure_lines(&port.label, PORT_NAME_SIZE), port);
                out.extend(Shape::lines(centre, &port.label, PORT_NAME_SIZE, palette.muted));
            }
        }
        badges.into_iter().for_each(|badge| draw_badge(room.for_badge(BADGE_RADIUS), badge, palette, out));
        if detail == Detail::Full && !node.look.beside.is_empty() {
            let centre = room.for_notes(measure_lines(&node.look.beside, NOTE_SIZE));
            out.extend(Shape::lines(centre, &node.look.beside, NOTE_SIZE, palette.ink));
        }
    }
}
