//! The glow behind a highlighted element, and the sign that tells its kind without colour.

use rustc_hash::FxHashMap;

use super::Scene;
use super::node::Badge;
use crate::picture::figure::End;
use crate::picture::{Colour, Form, Highlight, Palette, Part, Shape, Stroke};

impl Highlight {
    /// Its colour.
    pub fn colour(self, palette: &Palette) -> Colour {
        match self {
            Self::Candidate | Self::Match | Self::Changed => palette.notice,
            Self::Added => palette.good,
            Self::Removed | Self::Obstacle => palette.bad,
            Self::Hovered => palette.muted,
            Self::Selected => palette.accent,
        }
    }

    fn sign(self) -> Option<&'static str> {
        match self {
            Self::Added => Some("+"),
            Self::Changed => Some("Δ"),
            Self::Removed => Some("−"),
            Self::Obstacle => Some("!"),
            Self::Candidate | Self::Match | Self::Hovered | Self::Selected => None,
        }
    }
}

/// The badge that each highlighted node gets.
pub fn badges(highlights: &[(Part, Highlight)], palette: &Palette) -> FxHashMap<usize, Badge> {
    let badge = |(part, why): &(Part, Highlight)| match part {
        Part::Node(node) => Some((*node, (why.sign()?, why.colour(palette)))),
        Part::Port(..) | Part::Edge(_) => None,
    };
    highlights.iter().filter_map(badge).collect()
}

impl Scene {
    pub(super) fn draw_glow(&self, part: Part, why: Highlight, palette: &Palette, out: &mut Vec<Shape>) {
        let colour = why.colour(palette);
        let glow = colour.faded(if why == Highlight::Hovered { 0.22 } else { 0.42 });
        match part {
            // Corner marks, as in a drawing program, cannot be taken for the halo of P.
            Part::Node(node) if why == Highlight::Selected => {
                let rect = Shape::Area(self.form(node, self.band(node) + 7.0), None, None).bounds();
                for (x, dx) in [(rect.x0, 10.0), (rect.x1, -10.0)] {
                    for (y, dy) in [(rect.y0, 10.0), (rect.y1, -10.0)] {
                        let corner = [(x + dx, y), (x, y), (x, y + dy)];
                        out.push(Shape::Line(corner.map(Into::into).to_vec(), Stroke::solid(2.0, colour)));
                    }
                }
                out.push(Shape::Area(Form::Rect(rect, 0.0), Some(colour.faded(0.12)), None));
            }
            Part::Node(node) => {
                let ring = match why {
                    Highlight::Candidate => Some(Stroke { dash: Some(7.0), ..Stroke::solid(4.0, colour) }),
                    Highlight::Match => Some(Stroke::solid(4.0, colour)),
                    _ => None,
                };
                out.push(Shape::Area(self.form(node, self.band(node) + 6.0), Some(glow), ring))
            }
            Part::Port(node, port) => {
                let ring = Some(Stroke::solid(1.2, colour));
                let spots = self.spots(End { node, port }).into_iter();
                out.extend(spots.map(|angle| Shape::disc(self.rim(node, angle, 0.0), 8.5, glow, ring)));
            }
            Part::Edge(edge) => out.push(Shape::Curve(self.route(edge).curves, Stroke::solid(6.5, glow))),
        }
    }
}
