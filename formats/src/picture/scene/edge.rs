//! The shapes of an edge.

use kurbo::{Rect, Size, Vec2};

use super::route::ARROWHEAD;
use super::{PORT_RADIUS, Scene};
use crate::picture::figure::{EdgeKind, NOTE_SIZE};
use crate::picture::font::measure_lines;
use crate::picture::{Colour, Form, Palette, Shape, Stroke};

impl Scene {
    /// The colour of an edge.
    pub fn edge_colour(&self, edge: usize, palette: &Palette) -> Colour {
        let edge = &self.figure.edges[edge];
        match edge.kind {
            EdgeKind::Plain => edge.colour.map_or(palette.edge, |colour| palette.visible(colour)),
            EdgeKind::Cycle => palette.accent,
            EdgeKind::Shared => palette.edge.mix(palette.paper, 0.35),
            EdgeKind::Forbidden => palette.bad,
            EdgeKind::Bridge | EdgeKind::Wire | EdgeKind::Drop => palette.link,
        }
    }

    pub(super) fn draw_edge(&self, index: usize, palette: &Palette, out: &mut Vec<Shape>) {
        let (edge, route) = (&self.figure.edges[index], self.route(index));
        let colour = self.edge_colour(index, palette);
        // An edge with a colour is heavier too, so that it stands out in grey.
        let width = match edge.colour {
            _ if edge.is_link() || edge.kind == EdgeKind::Shared => 1.1,
            _ if edge.kind == EdgeKind::Cycle => 2.2,
            Some(_) => 2.6,
            None => 1.4,
        };
        let end = route.point_at(1.0);
        out.push(Shape::Curve(
            route.curves,
            Stroke::solid(width, colour).dashed_if(edge.kind == EdgeKind::Forbidden),
        ));
        if edge.directed {
            let tip = self.rim(edge.ends[1].node, route.angles[1], PORT_RADIUS);
            out.push(Shape::arrowhead(
                tip,
                -Vec2::from_angle(route.angles[1]),
                ARROWHEAD + width - 1.4,
                colour,
            ));
        }
        if edge.kind == EdgeKind::Drop {
            let black = Colour { rgb: [0; 3], alpha: 255 };
            out.push(Shape::disc(end, 5.0, black, Some(Stroke::solid(1.4, colour))));
        }
    }

    /// Where the label of an edge is, if it has one.
    pub(super) fn edge_label(&self, index: usize) -> Option<Rect> {
        let edge = &self.figure.edges[index];
        if edge.label.is_empty() {
            return None;
        }
        let size = measure_lines(&edge.label, NOTE_SIZE) + Size::new(6.0, 2.0);
        let route = self.route(index);
        if edge.is_loop() {
            let apex = route.point_at(0.5);
            let away = (apex - self.centres[edge.ends[0].node]).atan2();
            return Some(super::labels::beyond(apex, Vec2::from_angle(away), size, -5.0));
        }
        // The labels of parallel edges that run down the page would meet, so they are staggered.
        let [tail, head] = edge.ends.map(|end| self.centres[end.node]);
        let is_steep = (head.y - tail.y).abs() > 0.5 * (head.x - tail.x).abs();
        let stagger =
            if is_steep { ((edge.lane.0 as f64 + 0.5) / edge.lane.1 as f64 - 0.5) * 0.65 } else { 0.0 };
        let share = 0.5 + if edge.ends[0] < edge.ends[1] { stagger } else { -stagger };
        Some(Rect::from_center_size(route.point_at(share), size))
    }

    pub(super) fn draw_edge_label(&self, index: usize, palette: &Palette, out: &mut Vec<Shape>) {
        let Some(rect) = self.edge_label(index) else { return };
        let behind = if self.frame.is_some() { palette.panel } else { palette.paper };
        out.push(Shape::Area(Form::Rect(rect, 4.0), Some(behind.faded(0.92)), None));
        out.extend(Shape::lines(rect.center(), &self.figure.edges[index].label, NOTE_SIZE, palette.ink));
    }
}
