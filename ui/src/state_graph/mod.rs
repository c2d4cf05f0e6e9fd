//! A graph of states and transitions, in columns by distance from the start.
//!
//! A [`StateGraph`] is laid out once, on any thread, and gives the same shapes to a [`StateGraphView`]
//! and to an export.

mod layout;
mod view;

use portwright_formats::picture::{Colour, Drawing, Form, Palette, Point, Rect, Shape, Stroke, Text, Theme};

pub use self::layout::{Links, MOST_STATES};
pub use self::view::StateGraphView;
use crate::widgets::counted;

const RADIUS: f64 = 15.0;
const NAME_SIZE: f64 = 11.0;

/// What is known of a state's successors.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Inner,
    Terminal,
    /// Some may not have been found.
    Open,
}

#[derive(Debug)]
struct Spot {
    number: u64,
    kind: Kind,
    centre: Point,
}

/// All the transitions from one state to another.
#[derive(Debug)]
struct Arrow {
    ends: [u64; 2],
    name: String,
    points: Vec<Point>,
    label: Rect,
}

/// The states nearest the start, which is state 0, in their places.
#[derive(Debug)]
pub struct StateGraph {
    spots: Vec<Spot>,
    arrows: Vec<Arrow>,
    /// The number of states, drawn or not.
    total: usize,
    bounds: Rect,
}

impl StateGraph {
    /// Says what is left out, if anything is.
    pub fn omission(&self) -> Option<String> {
        let drawn = counted(self.spots.len(), "state");
        (self.spots.len() < self.total)
            .then(|| format!("Showing the {drawn} nearest the start, of {}.", self.total))
    }

    /// Whether a state is drawn.
    pub fn shows(&self, state: u64) -> bool {
        self.spots.iter().any(|spot| spot.number == state)
    }

    /// The picture for paper, with a path picked out.
    pub fn drawing(&self, path: &[u64]) -> Drawing {
        let palette = Theme::Light.palette();
        let (mut shapes, under) = (self.shapes(palette, path, None), self.bounds.y1 + 16.0);
        let at = Point::new(self.bounds.center().x, under);
        shapes.extend(self.omission().map(|note| text(at, &note, NAME_SIZE, false, palette.muted)));
        Drawing::new(shapes, Theme::Light)
    }

    /// With a state in `focus`, the arrows that neither touch it nor are on the path are faint.
    fn shapes(&self, palette: &Palette, path: &[u64], focus: Option<u64>) -> Vec<Shape> {
        let steps: rustc_hash::FxHashSet<_> = path.windows(2).collect();
        let (mut lines, mut labels, mut front) = (Vec::new(), Vec::new(), Vec::new());
        for arrow in &self.arrows {
            let (is_taken, is_near) =
                (steps.contains(&arrow.ends[..]), focus.map(|state| arrow.ends.contains(&state)));
            let (width, line, ink) = match is_near {
                _ if is_taken => (3.2, palette.accent, palette.accent),
                Some(true) => (1.4, palette.ink, palette.ink),
                Some(false) => (1.0, palette.border, palette.border),
                None => (1.0, palette.edge.mix(palette.paper, 0.35), palette.muted),
            };
            let name = text(arrow.label.center(), &arrow.name, NAME_SIZE, is_taken, ink);
            let backing = Shape::Area(Form::Rect(name.bounds(), 3.0), Some(palette.paper.faded(0.9)), None);
            lines.extend(arrow.line(Stroke::solid(width, line)));
            let layer = if is_taken || is_near == Some(true) { &mut front } else { &mut labels };
            layer.extend([backing, name]);
        }
        let spots = self.spots.iter().flat_map(|spot| spot.shapes(palette, path.contains(&spot.number)));
        lines.into_iter().chain(labels).chain(front).chain(spots).collect()
    }
}

impl Arrow {
    fn line(&self, stroke: Stroke) -> Vec<Shape> {
        let [.., before, tip] = self.points[..] else { return Vec::new() };
        let (along, length) = ((tip - before).normalize(), 7.0 + 1.5 * stroke.width);
        let (base, side) = (tip - along * length, along.turn_90() * length * 0.4);
        let shaft = self.points.iter().copied().filter(|point| point.distance(tip) > length).chain([base]);
        let head = Form::Polygon(vec![tip, base + side, base - side]);
        vec![Shape::Line(shaft.collect(), stroke), Shape::Area(head, Some(stroke.colour), None)]
    }
}

impl Spot {
    fn rect(&self) -> Rect {
        Rect::from_center_size(self.centre, (2.0 * RADIUS, 2.0 * RADIUS))
    }

    fn shapes(&self, palette: &Palette, is_on_path: bool) -> Vec<Shape> {
        let colour = match self.kind {
            Kind::Terminal => palette.link,
            _ if is_on_path => palette.accent,
            _ => palette.edge,
        };
        let dash = (self.kind == Kind::Open).then_some(4.0);
        let stroke = Stroke { width: if is_on_path { 2.6 } else { 1.3 }, colour, dash };
        let disc = |rect: Rect, stroke| {
            Shape::Area(Form::Rect(rect, rect.width() / 2.0), Some(palette.panel), Some(stroke))
        };
        let mut shapes = vec![disc(self.rect(), stroke)];
        if self.kind == Kind::Terminal {
            shapes.push(disc(self.rect().inflate(-3.8, -3.8), Stroke { width: 1.3, ..stroke }));
        }
        if self.number == 0 {
            let at = |x: f64, y: f64| self.centre + (x - RADIUS, y);
            let wedge = Form::Polygon(vec![at(-2.0, 0.0), at(-14.0, 7.0), at(-14.0, -7.0)]);
            shapes.push(Shape::Area(wedge, Some(palette.ink), None));
        }
        let size = if self.number < 1_000 { 12.0 } else { 8.5 };
        shapes.push(text(self.centre, &self.number.to_string(), size, is_on_path, palette.ink));
        shapes
    }
}

fn text(centre: Point, text: &str, size: f64, bold: bool, colour: Colour) -> Shape {
    Shape::Text(Text { centre, text: text.to_owned(), size, bold, colour })
}
