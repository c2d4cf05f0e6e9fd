//! The key to the marks of P and Q.

use kurbo::{Circle, Point, Vec2};

use super::Scene;
use super::node::{draw_hatch, halo};
use crate::picture::figure::Kind;
use crate::picture::font::measure;
use crate::picture::{Form, Palette, Shape, Stroke};

const SIZE: f64 = 10.5;
const RADIUS: f64 = 8.0;

impl Scene {
    /// One row, from the origin, that says how P and Q are marked and how large they are. It is empty
    /// when P is every node and Q is none, since nothing is marked then.
    pub fn legend(&self, palette: &Palette) -> Vec<Shape> {
        let Kind::Graph { position, banned } = self.figure.kind else { return Vec::new() };
        let all = self.centres.len();
        let mut out = Vec::new();
        if position == all && banned == 0 {
            return out;
        }
        let mut left = 0.0;
        for (set, count, is_ban) in [("position P", position, false), ("banned Q", banned, true)] {
            let text = match count {
                0 if is_ban => continue,
                0 => format!("{set}: empty"),
                _ if count == all => format!("{set}: every node"),
                1 => format!("{set}: 1 node"),
                _ => format!("{set}: {count} nodes"),
            };
            if is_ban || (count > 0 && count < all) {
                let centre = Point::new(left + RADIUS, RADIUS);
                if is_ban {
                    let corner =
                        |step: i32| centre + Vec2::from_angle(f64::from(step * 15).to_radians()) * RADIUS;
                    draw_hatch((0..24).map(corner).collect(), palette, &mut out);
                } else {
                    out.push(halo(Form::Circle(Circle::new(centre, RADIUS - 1.0)), palette));
                }
                out.push(Shape::disc(centre, 3.5, palette.paper, Some(Stroke::solid(0.8, palette.edge))));
                left += 2.0 * RADIUS + 6.0;
            }
            let width = measure(&text, SIZE, false).width;
            out.push(Shape::text(Point::new(left + width / 2.0, RADIUS), &text, SIZE, palette.muted));
            left += width + 18.0;
        }
        out
    }
}
