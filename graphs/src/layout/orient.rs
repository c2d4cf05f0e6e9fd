//! Turning a force-directed drawing, which has no up or down of its own.

use std::f32::consts::{FRAC_PI_2, PI};

use super::part::Part;
use super::{Point, Rect, Size};

/// A rotation about the origin, perhaps after a reflection.
#[derive(Clone, Copy)]
struct Turn {
    mirrored: bool,
    by: Point,
}

impl Turn {
    /// The turn that best takes the first of each pair to the second (orthogonal Procrustes), and
    /// how well it does so, from 0 to 1.
    fn fitting(pairs: impl Iterator<Item = (Point, Point)>) -> (Self, f32) {
        let (mut plain, mut mirror, mut total) = (Point::ZERO, Point::ZERO, f32::MIN_POSITIVE);
        for (from, to) in pairs {
            let flipped = Point::new(from.x, -from.y);
            plain += Point::new(from.dot(to), from.cross(to));
            mirror += Point::new(flipped.dot(to), flipped.cross(to));
            total += from.length() * to.length();
        }
        let (plain, mirror) = (plain / total, mirror / total);
        let mirrored = mirror.length() > plain.length() + 1e-3;
        let best = if mirrored { mirror } else { plain };
        (Self { mirrored, by: Point::at_angle(best.angle()) }, best.length())
    }

    /// The nearest whole number of quarter turns, if that is within `tolerance`.
    fn squared_up(self, tolerance: f32) -> Self {
        let square = (self.by.angle() / FRAC_PI_2).round() * FRAC_PI_2;
        if (square - self.by.angle()).abs() > tolerance {
            self
        } else {
            Self { by: Point::at_angle(square), ..self }
        }
    }

    fn apply(self, points: &mut [Point]) {
        for point in points {
            *point = Point::new(point.x, if self.mirrored { -point.y } else { point.y }).turned(self.by);
        }
    }
}

/// Turns the drawing as its ports wish; or else like an earlier one, which gives some nodes a
/// place; or else to lie flat.
pub(super) fn orient(part: &Part, points: &mut [Point], earlier: impl Fn(usize) -> Option<Point>) {
    let wishing = || part.links().filter(|(_, tie)| tie.wish != Point::ZERO);
    let wishes = wishing().map(|(node, tie)| ((points[tie.to] - points[node]).unit(), tie.wish.unit()));
    let (turn, fit) = Turn::fitting(wishes);
    if fit > 0.8 && wishing().count() * 2 > part.links().count() {
        return turn.apply(points);
    }
    lay_flat(points);
    let pairs: Vec<(Point, Point)> =
        points.iter().enumerate().filter_map(|(node, point)| Some((*point, earlier(node)?))).collect();
    if let (Some(from), Some(to)) =
        (Point::mean(pairs.iter().map(|pair| pair.0)), Point::mean(pairs.iter().map(|pair| pair.1)))
    {
        let (turn, _) = Turn::fitting(pairs.iter().map(|pair| (pair.0 - from, pair.1 - to)));
        turn.squared_up(PI / 12.0).apply(points);
    }
}

/// Turns the drawing to fit the least box, wider than tall. It stands on its heavier side, or if
/// it is balanced, has its oldest node at the top left.
fn lay_flat(points: &mut [Point]) {
    let sample: Vec<Point> = points.iter().copied().step_by(points.len().div_ceil(4000)).collect();
    let bounds = |by: Point| {
        Rect::enclosing(sample.iter().map(|point| Rect::around(point.turned(by), Size::default())))
    };
    let bulk = |angle: f32| {
        let size = bounds(Point::at_angle(angle)).size();
        (size.width + 1.0) * (size.height + 1.0).powf(1.1)
    };
    let (mut angle, mut step) = (0.0, PI / 36.0);
    for reach in [18, 5, 5, 5] {
        let angles = (-reach..=reach).map(|count| angle + step * count as f32);
        angle = angles
            .map(|angle| (bulk(angle), angle))
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .map_or(0.0, |best| best.1);
        step /= 5.0;
    }
    let by = Point::at_angle(angle);
    let frame = bounds(by);
    points.iter_mut().for_each(|point| *point = point.turned(by) - frame.centre());
    let weight = Point::mean(points.iter().copied()).unwrap_or_default().y;
    let upside_down =
        if weight.abs() > frame.size().height * 0.06 { weight < 0.0 } else { points[0].y > 0.0 };
    let sign = |flip: bool| if flip { -1.0 } else { 1.0 };
    let (x, y) = (sign(points[0].x > 0.0), sign(upside_down));
    points.iter_mut().for_each(|point| *point = Point::new(point.x * x, point.y * y));
}
