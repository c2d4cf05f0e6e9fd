//! Points, sizes and rectangles. The y axis points down, and angles turn from x towards y.

use std::iter::Sum;
use std::ops::{Add, AddAssign, Div, Mul, Sub, SubAssign};

/// A position or an offset, in points.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Point {
    /// The distance to the right.
    pub x: f32,
    /// The distance down.
    pub y: f32,
}

impl Point {
    /// The origin.
    pub const ZERO: Self = Self::new(0.0, 0.0);

    /// The point with these coordinates.
    pub const fn new(x: f32, y: f32) -> Self {
        Self { x, y }
    }

    /// The unit vector at an angle in radians: 0 is right, and a quarter turn is down.
    pub fn at_angle(angle: f32) -> Self {
        Self::new(angle.cos(), angle.sin())
    }

    /// The angle of this offset; see [`Point::at_angle`].
    pub fn angle(self) -> f32 {
        self.y.atan2(self.x)
    }

    /// The distance from the origin.
    pub fn length(self) -> f32 {
        self.dot(self).sqrt()
    }

    pub(super) fn dot(self, other: Self) -> f32 {
        self.x * other.x + self.y * other.y
    }

    pub(super) fn cross(self, other: Self) -> f32 {
        self.x * other.y - self.y * other.x
    }

    /// This offset turned by the angle of the unit vector `turn`.
    pub(super) fn turned(self, turn: Self) -> Self {
        Self::new(self.x * turn.x - self.y * turn.y, self.x * turn.y + self.y * turn.x)
    }

    /// The mean of some points, if there are any.
    pub(super) fn mean(points: impl Iterator<Item = Self>) -> Option<Self> {
        let add = |(x, y, count), point: Self| (x + f64::from(point.x), y + f64::from(point.y), count + 1.0);
        let (x, y, count) = points.fold((0.0, 0.0, 0.0), add);
        (count > 0.0).then(|| Self::new((x / count) as f32, (y / count) as f32))
    }

    /// The distance to the nearest point of a segment.
    pub(super) fn distance_to(self, [from, to]: [Self; 2]) -> f32 {
        let along = to - from;
        let share = ((self - from).dot(along) / along.dot(along).max(1e-9)).clamp(0.0, 1.0);
        (self - from - along * share).length()
    }

    /// The unit vector in this direction, or zero if there is no direction.
    pub(super) fn unit(self) -> Self {
        let length = self.length();
        if length > 1e-9 { self / length } else { Self::ZERO }
    }
}

impl Add for Point {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self { x: self.x + other.x, y: self.y + other.y }
    }
}

impl Sub for Point {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self { x: self.x - other.x, y: self.y - other.y }
    }
}

impl Mul<f32> for Point {
    type Output = Self;
    fn mul(self, factor: f32) -> Self {
        Self { x: self.x * factor, y: self.y * factor }
    }
}

impl Div<f32> for Point {
    type Output = Self;
    fn div(self, divisor: f32) -> Self {
        Self { x: self.x / divisor, y: self.y / divisor }
    }
}

impl AddAssign for Point {
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl SubAssign for Point {
    fn sub_assign(&mut self, other: Self) {
        *self = *self - other;
    }
}

impl Sum for Point {
    fn sum<I: Iterator<Item = Self>>(points: I) -> Self {
        points.fold(Self::ZERO, Add::add)
    }
}

/// Whether two segments cross. Those that share an end do not.
pub(super) fn cross(first: [Point; 2], second: [Point; 2]) -> bool {
    let straddles =
        |[a, b]: [Point; 2], [c, d]: [Point; 2]| (b - a).cross(c - a) * (b - a).cross(d - a) < 0.0;
    straddles(first, second) && straddles(second, first)
}

/// The extent of a node, in points.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Size {
    /// The extent along x.
    pub width: f32,
    /// The extent along y.
    pub height: f32,
}

impl Size {
    /// The size with these extents.
    pub const fn new(width: f32, height: f32) -> Self {
        Self { width, height }
    }

    /// How far apart the centres of two boxes are when they touch in the direction of a unit vector.
    pub(super) fn contact(self, other: Self, direction: Point) -> f32 {
        let (width, height) = (self.width + other.width, self.height + other.height);
        (width / direction.x.abs()).min(height / direction.y.abs()).min(width + height) / 2.0
    }

    pub(super) fn max(self, other: Self) -> Self {
        Self::new(self.width.max(other.width), self.height.max(other.height))
    }
}

/// An upright rectangle.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Rect {
    /// The top left corner.
    pub min: Point,
    /// The bottom right corner.
    pub max: Point,
}

impl Rect {
    /// The rectangle of a size around a centre.
    pub fn around(centre: Point, size: Size) -> Self {
        let half = Point::new(size.width, size.height) / 2.0;
        Self { min: centre - half, max: centre + half }
    }

    /// The middle.
    pub fn centre(self) -> Point {
        (self.min + self.max) / 2.0
    }

    /// The width and height.
    pub fn size(self) -> Size {
        Size::new(self.max.x - self.min.x, self.max.y - self.min.y)
    }

    /// Whether the two share more than an edge.
    pub fn overlaps(self, other: Self) -> bool {
        self.min.x < other.max.x
            && other.min.x < self.max.x
            && self.min.y < other.max.y
            && other.min.y < self.max.y
    }

    /// This rectangle with a margin on every side.
    pub fn grown(self, margin: f32) -> Self {
        let margin = Point::new(margin, margin);
        Self { min: self.min - margin, max: self.max + margin }
    }

    /// The smallest rectangle that holds them all, or an empty one at the origin.
    pub(super) fn enclosing(rects: impl Iterator<Item = Self>) -> Self {
        let union = |a: Self, b: Self| Self {
            min: Point::new(a.min.x.min(b.min.x), a.min.y.min(b.min.y)),
            max: Point::new(a.max.x.max(b.max.x), a.max.y.max(b.max.y)),
        };
        rects.reduce(union).unwrap_or_default()
    }
}
