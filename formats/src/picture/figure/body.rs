//! The outline of a node, which is made to fit its text.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use kurbo::{Circle, Point, Rect, Size, Vec2};

use crate::picture::Form;

/// The radius of a polygon's corners.
const CORNER: f64 = 5.0;

/// The shapes that the `shape` attribute can name.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Outline {
    Circle,
    /// With the radius of its corners.
    Box(f64),
    /// Regular, with this many sides.
    Polygon(u8),
}

impl Outline {
    pub fn named(name: Option<&str>) -> Self {
        match name.unwrap_or_default().to_ascii_lowercase().as_str() {
            "circle" | "ellipse" | "oval" => Self::Circle,
            "box" | "square" | "rect" | "rectangle" => Self::Box(3.0),
            "triangle" => Self::Polygon(3),
            "diamond" => Self::Polygon(4),
            "pentagon" => Self::Polygon(5),
            "hexagon" => Self::Polygon(6),
            "octagon" => Self::Polygon(8),
            _ => Self::Box(11.0),
        }
    }
}

/// An outline with its size. Where a method takes `turn`, that is the angle of a triangle's apex.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Body {
    pub outline: Outline,
    /// Half the size of a box; otherwise the inner radius, twice.
    half: Vec2,
}

impl Body {
    pub fn around(outline: Outline, text: Size, ports: usize) -> Self {
        // The rim must have room for every port.
        let least = ports as f64 * 13.0 / TAU;
        let inner = (text.width.hypot(text.height * 0.75) / 2.0).max(least);
        let half = match outline {
            Outline::Box(_) => Vec2::new(
                (text.width / 2.0 + 9.0).max(least).max(19.0),
                (text.height / 2.0 + 5.0).max(least).max(18.0),
            ),
            Outline::Circle => Vec2::splat((inner + 4.0).max(20.0)),
            Outline::Polygon(3) => Vec2::splat((inner + 2.0).max(14.0)),
            Outline::Polygon(_) => Vec2::splat((inner + 2.0).max(17.0)),
        };
        Self { outline, half }
    }

    /// The size of a box that holds it, or nearly, whichever way it is turned.
    pub fn size(&self) -> Size {
        let half = if let Outline::Box(_) = self.outline { self.half } else { Vec2::splat(self.radius()) };
        (half * 2.0).to_size()
    }

    /// The distance from the centre to the farthest point.
    pub fn radius(&self) -> f64 {
        match self.outline {
            Outline::Circle => self.half.x,
            Outline::Box(corner) => (self.half - Vec2::splat(corner)).hypot() + corner,
            Outline::Polygon(sides) => (self.half.x - CORNER) / (PI / f64::from(sides)).cos() + CORNER,
        }
    }

    /// The distance from the centre to the outline in a direction.
    pub fn rim(&self, angle: f64, turn: f64) -> f64 {
        let sharp = match self.outline {
            Outline::Circle => self.half.x,
            Outline::Box(_) => (self.half.x / angle.cos().abs()).min(self.half.y / angle.sin().abs()),
            Outline::Polygon(sides) => {
                let sector = TAU / f64::from(sides);
                self.half.x / ((angle - first_corner(sides, turn)).rem_euclid(sector) - sector / 2.0).cos()
            }
        };
        sharp.min(self.radius())
    }

    /// The region, grown by a margin all round.
    pub fn form(&self, centre: Point, turn: f64, margin: f64) -> Form {
        match self.outline {
            Outline::Circle => Form::Circle(Circle::new(centre, self.half.x + margin)),
            Outline::Box(corner) => {
                let rect = Rect::from_center_size(centre, (self.half * 2.0).to_size());
                Form::Rect(rect.inflate(margin, margin), corner + margin)
            }
            Outline::Polygon(_) => Form::Polygon(self.corners(centre, turn, margin)),
        }
    }

    /// The same region as a polygon, clockwise.
    pub fn corners(&self, centre: Point, turn: f64, margin: f64) -> Vec<Point> {
        const STEPS: u8 = 6;
        let (sides, corner) = match self.outline {
            Outline::Circle => (4, self.half.x),
            Outline::Box(corner) => (4, corner),
            Outline::Polygon(sides) => (sides, CORNER),
        };
        let sector = TAU / f64::from(sides);
        let rounded = |index: u8| {
            let (angle, pivot) = if let Outline::Polygon(_) = self.outline {
                let angle = first_corner(sides, turn) + sector * f64::from(index);
                (angle, Vec2::from_angle(angle) * (self.radius() - corner))
            } else {
                let angle = sector * (f64::from(index) + 0.5);
                let inner = self.half - Vec2::splat(corner);
                (angle, Vec2::new(inner.x.copysign(angle.cos()), inner.y.copysign(angle.sin())))
            };
            (0..=STEPS).map(move |step| {
                let angle = angle + sector * (f64::from(step) / f64::from(STEPS) - 0.5);
                centre + pivot + Vec2::from_angle(angle) * (corner + margin)
            })
        };
        (0..sides).flat_map(rounded).collect()
    }
}

fn first_corner(sides: u8, turn: f64) -> f64 {
    match sides {
        3 => turn,
        8 => PI / 8.0,
        _ => -FRAC_PI_2,
    }
}
