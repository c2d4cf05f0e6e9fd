//! Which part of a picture is in view.

use egui::Pos2;
use portwright_formats::picture::{Point, Rect, Vec2};

const MOST_ZOOM: f64 = 4.0;
const LEAST_ZOOM: f64 = 1e-5;
/// Fitting does not magnify a small picture more than this.
const MOST_FIT: f64 = 1.5;

/// The map between a picture and the screen.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Camera {
    /// The part of the screen that shows the picture.
    pub screen: egui::Rect,
    /// The point of the picture that is in its middle.
    pub centre: Point,
    /// Points on the screen for each unit of the picture.
    pub zoom: f64,
}

impl Default for Camera {
    fn default() -> Self {
        Self { screen: egui::Rect::ZERO, centre: Point::ZERO, zoom: 1.0 }
    }
}

impl Camera {
    /// The camera that shows all of `bounds` in `screen`, with a margin.
    pub fn fitting(bounds: Rect, screen: egui::Rect) -> Self {
        let margin = (screen.size().min_elem() * 0.06).min(28.0);
        let room = |length: f32| f64::from(length - 2.0 * margin).max(1.0);
        let zoom = (room(screen.width()) / bounds.width()).min(room(screen.height()) / bounds.height());
        Self { screen, centre: bounds.center(), zoom: zoom.clamp(LEAST_ZOOM, MOST_FIT) }
    }

    /// Where a point of the picture is on the screen.
    #[inline]
    pub fn to_screen(&self, point: Point) -> Pos2 {
        let offset = (point - self.centre) * self.zoom;
        self.screen.center() + egui::vec2(offset.x as f32, offset.y as f32)
    }

    /// Where a rectangle of the picture is on the screen.
    pub fn rect_to_screen(&self, rect: Rect) -> egui::Rect {
        egui::Rect::from_min_max(self.to_screen(rect.origin()), self.to_screen(Point::new(rect.x1, rect.y1)))
    }

    /// The point of the picture that is at a place on the screen.
    pub fn to_picture(&self, pos: Pos2) -> Point {
        let offset = pos - self.screen.center();
        self.centre + Vec2::new(offset.x.into(), offset.y.into()) / self.zoom
    }

    /// The part of the picture that is in view.
    pub fn view(&self) -> Rect {
        Rect::from_points(self.to_picture(self.screen.min), self.to_picture(self.screen.max))
    }

    /// Moves the picture by a distance on the screen.
    pub fn pan(&mut self, by: egui::Vec2) {
        self.centre = self.to_picture(self.screen.center() - by);
    }

    /// Magnifies the picture, keeping still what is at `pivot`.
    pub fn zoom_about(&mut self, pivot: Pos2, factor: f64) {
        let held = self.to_picture(pivot);
        self.zoom = (self.zoom * factor).clamp(LEAST_ZOOM, MOST_ZOOM);
        self.centre += held - self.to_picture(pivot);
    }

    /// The camera that lies `share` of the way to another. Both edges of the view move evenly.
    pub fn towards(&self, other: &Self, share: f64) -> Self {
        let zoom = 1.0 / ((1.0 - share) / self.zoom + share / other.zoom);
        Self { screen: self.screen, centre: self.centre.lerp(other.centre, share), zoom }
    }
}
