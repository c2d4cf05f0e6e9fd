//! What a picture is made of. Lengths are in CSS pixels, and y grows downwards.

use kurbo::{Circle, CubicBez, ParamCurveExtrema, Point, Rect, Shape as _, Size, Vec2};

use super::font::{self, LEADING};
use super::{Colour, Theme};

/// How a line is drawn.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stroke {
    /// Its width.
    pub width: f64,
    /// Its colour.
    pub colour: Colour,
    /// The length of each dash and each gap, if it is dashed.
    pub dash: Option<f64>,
}

impl Stroke {
    /// An unbroken line.
    pub fn solid(width: f64, colour: Colour) -> Self {
        Self { width, colour, dash: None }
    }

    pub(super) fn dashed_if(self, dashed: bool) -> Self {
        Self { dash: dashed.then_some(4.0), ..self }
    }
}

/// A region.
#[derive(Clone, Debug, PartialEq)]
pub enum Form {
    /// A disc.
    Circle(Circle),
    /// A rectangle, and the radius of its corners.
    Rect(Rect, f64),
    /// The corners of a polygon, clockwise. It is convex, except in a chart, which is drawn for files.
    Polygon(Vec<Point>),
}

impl Form {
    /// Points along its outline, ending where they began.
    pub fn perimeter(&self) -> Vec<Point> {
        let path = match self {
            Self::Circle(circle) => circle.to_path(0.1),
            Self::Rect(rect, radius) => rect.to_rounded_rect(*radius).to_path(0.1),
            Self::Polygon(corners) => return corners.iter().chain(corners.first()).copied().collect(),
        };
        let mut points = Vec::new();
        kurbo::flatten(path, 0.1, |step| points.extend(step.end_point().or(points.first().copied())));
        points
    }
}

/// One line of text.
#[derive(Clone, Debug, PartialEq)]
pub struct Text {
    /// Its middle.
    pub centre: Point,
    /// What it says. It has no control characters.
    pub text: String,
    /// The size of an em.
    pub size: f64,
    /// Whether it is bold.
    pub bold: bool,
    /// Its colour.
    pub colour: Colour,
}

/// One mark on the paper.
#[derive(Clone, Debug, PartialEq)]
pub enum Shape {
    /// A region, with its fill and its outline.
    Area(Form, Option<Colour>, Option<Stroke>),
    /// Straight segments through these points.
    Line(Vec<Point>, Stroke),
    /// Curves, each starting where the last ended.
    Curve(Vec<CubicBez>, Stroke),
    /// Text.
    Text(Text),
}

impl Shape {
    pub(super) fn disc(centre: Point, radius: f64, fill: Colour, outline: Option<Stroke>) -> Self {
        Self::Area(Form::Circle(Circle::new(centre, radius)), Some(fill), outline)
    }

    pub(super) fn text(centre: Point, text: &str, size: f64, colour: Colour) -> Self {
        Self::Text(Text { centre, text: text.to_owned(), size, bold: false, colour })
    }

    pub(super) fn bold(centre: Point, text: &str, size: f64, colour: Colour) -> Self {
        Self::Text(Text { centre, text: text.to_owned(), size, bold: true, colour })
    }

    /// Lines of text, one under another, around a centre.
    pub(super) fn lines(
        centre: Point,
        lines: &[String],
        size: f64,
        ink: Colour,
    ) -> impl Iterator<Item = Self> {
        let first = -(lines.len() as f64 - 1.0) / 2.0;
        lines.iter().enumerate().map(move |(row, line)| {
            Self::text(centre + Vec2::new(0.0, (first + row as f64) * size * LEADING), line, size, ink)
        })
    }

    /// An arrowhead that points along the unit vector `along`.
    pub(super) fn arrowhead(tip: Point, along: Vec2, length: f64, colour: Colour) -> Self {
        let (base, side) = (tip - along * length, along.turn_90() * length * 0.42);
        Self::Area(Form::Polygon(vec![tip, base + side, base - side]), Some(colour), None)
    }

    /// A rectangle that holds it.
    pub fn bounds(&self) -> Rect {
        let around = |points: &[Point]| union(points.iter().map(|point| Rect::from_points(*point, *point)));
        let (inner, stroke) = match self {
            Self::Area(Form::Circle(circle), _, stroke) => (square(circle.center, circle.radius), *stroke),
            Self::Area(Form::Rect(rect, _), _, stroke) => (*rect, *stroke),
            Self::Area(Form::Polygon(points), _, stroke) => (around(points), *stroke),
            Self::Line(points, stroke) => (around(points), Some(*stroke)),
            Self::Curve(curves, stroke) => {
                (union(curves.iter().map(ParamCurveExtrema::bounding_box)), Some(*stroke))
            }
            Self::Text(text) => {
                (Rect::from_center_size(text.centre, font::measure(&text.text, text.size, text.bold)), None)
            }
        };
        let margin = stroke.map_or(0.0, |stroke| stroke.width / 2.0);
        inner.inflate(margin, margin)
    }

    pub(super) fn colours(&mut self) -> impl Iterator<Item = &mut Colour> {
        let colours = match self {
            Self::Area(_, fill, stroke) => [fill.as_mut(), stroke.as_mut().map(|stroke| &mut stroke.colour)],
            Self::Line(_, stroke) | Self::Curve(_, stroke) => [Some(&mut stroke.colour), None],
            Self::Text(text) => [Some(&mut text.colour), None],
        };
        colours.into_iter().flatten()
    }

    /// Multiplies its opacity.
    pub fn fade(&mut self, opacity: f64) {
        self.colours().for_each(|colour| *colour = colour.faded(opacity));
    }

    /// Scales it about the origin, and then moves it.
    pub fn transform(&mut self, scale: f64, shift: Vec2) {
        let place = |point: &mut Point| *point = (point.to_vec2() * scale + shift).to_point();
        let widen = |stroke: &mut Stroke| {
            stroke.width *= scale;
            stroke.dash = stroke.dash.map(|dash| dash * scale);
        };
        match self {
            Self::Area(form, _, stroke) => {
                stroke.iter_mut().for_each(widen);
                match form {
                    Form::Circle(circle) => {
                        place(&mut circle.center);
                        circle.radius *= scale;
                    }
                    Form::Rect(rect, radius) => {
                        (*rect, *radius) = (rect.scale_from_origin(scale) + shift, *radius * scale);
                    }
                    Form::Polygon(points) => points.iter_mut().for_each(place),
                }
            }
            Self::Line(points, stroke) => {
                points.iter_mut().for_each(place);
                widen(stroke);
            }
            Self::Curve(curves, stroke) => {
                let points = curves.iter_mut().flat_map(|CubicBez { p0, p1, p2, p3 }| [p0, p1, p2, p3]);
                points.for_each(place);
                widen(stroke);
            }
            Self::Text(text) => {
                place(&mut text.centre);
                text.size *= scale;
            }
        }
    }
}

/// The square that reaches `reach` from a centre in each direction.
pub(super) fn square(centre: Point, reach: f64) -> Rect {
    Rect::from_center_size(centre, Size::new(2.0 * reach, 2.0 * reach))
}

/// The least rectangle that holds all of these, or an empty one at the origin.
pub(super) fn union(rects: impl IntoIterator<Item = Rect>) -> Rect {
    rects.into_iter().reduce(|all, rect| all.union(rect)).unwrap_or(Rect::ZERO)
}

/// A finished picture, whose top left corner is the origin.
#[derive(Clone, Debug, PartialEq)]
pub struct Drawing {
    /// Its marks, from back to front.
    pub shapes: Vec<Shape>,
    /// The size of its paper.
    pub size: Size,
    /// The theme that it was drawn in, which gives the colour of the paper.
    pub theme: Theme,
}

impl Drawing {
    const MARGIN: f64 = 12.0;

    /// Cuts paper to fit these shapes, with a margin.
    pub fn new(mut shapes: Vec<Shape>, theme: Theme) -> Self {
        let paper = union(shapes.iter().map(Shape::bounds)).inflate(Self::MARGIN, Self::MARGIN).expand();
        shapes.iter_mut().for_each(|shape| shape.transform(1.0, -paper.origin().to_vec2()));
        Self { shapes, size: paper.size(), theme }
    }
}
