//! A state graph on screen.

use egui::{Button, CursorIcon, RichText, Role, Sense, StrokeKind, Ui, WidgetInfo};
use portwright_formats::picture::{Point, Rect};

use super::{Kind, RADIUS, StateGraph};
use crate::canvas::{self, Camera};
use crate::theme::Palette;

/// Names are hard to read at less than this, so a larger graph is at first shown in part.
const READING_ZOOM: f64 = 0.7;

/// Which part of a state graph is in view.
#[derive(Debug, Default)]
pub struct StateGraphView {
    camera: Camera,
    /// The state that was selected when the user moved the view, which stays put until another is.
    steered_at: Option<u64>,
}

impl StateGraphView {
    /// Fills `ui` with the graph, and gives the state that was clicked.
    pub fn show(&mut self, ui: &mut Ui, graph: &StateGraph, path: &[u64], selected: u64) -> Option<u64> {
        let (response, painter) = ui.allocate_painter(ui.available_size(), Sense::click_and_drag());
        response.widget_info(|| WidgetInfo::labeled(Role::Canvas, true, "State graph"));
        self.camera.screen = response.rect;
        self.camera.pan(response.drag_delta());
        if canvas::steer(&mut self.camera, ui, &response) || response.dragged() {
            self.steered_at = Some(selected);
        }
        self.steered_at.take_if(|state| *state != selected);
        let own = graph.spots.iter().find(|spot| spot.number == selected);
        if self.steered_at.is_none() {
            self.reveal(own.unwrap_or(&graph.spots[0]).centre, graph.bounds);
        }

        let (mut clicked, mut hovered) = (None, None);
        for spot in &graph.spots {
            let rect = self.camera.rect_to_screen(spot.rect()).intersect(response.rect);
            if !rect.is_positive() {
                continue;
            }
            let state = ui.interact(rect, response.id.with(spot.number), Sense::CLICK);
            let kind = match spot.kind {
                Kind::Inner => "",
                Kind::Terminal => ", terminal",
                Kind::Open => ", not expanded",
            };
            let label = || format!("State {}{kind}", spot.number);
            state.widget_info(|| WidgetInfo::selected(Role::Button, true, spot.number == selected, label()));
            hovered = hovered.or(state.hovered().then_some(spot.number));
            if state.on_hover_cursor(CursorIcon::PointingHand).clicked() {
                clicked = Some(spot.number);
                self.steered_at = self.steered_at.and(clicked);
            }
        }
        let inks = canvas::theme_of(ui).palette();
        painter.rect_filled(response.rect, 5.0, canvas::colour(inks.paper));
        canvas::paint(&painter, &self.camera, &graph.shapes(inks, path, hovered));
        if let Some(spot) = own {
            let rect = self.camera.rect_to_screen(spot.rect().inflate(3.0, 3.0));
            painter.rect_stroke(rect, 4.0, (1.5, Palette::of(ui).text), StrokeKind::Outside);
        }

        let corner = egui::Layout::right_to_left(egui::Align::Min);
        let mut corner =
            ui.new_child(egui::UiBuilder::new().max_rect(response.rect.shrink(4.0)).layout(corner));
        if corner.add(Button::new(RichText::new("Whole graph").small())).clicked() {
            (self.camera, self.steered_at) = (Camera::fitting(graph.bounds, response.rect), Some(selected));
        }
        clicked
    }

    /// Shows as much as can be read, moving as little as keeps a point in view.
    fn reveal(&mut self, point: Point, bounds: Rect) {
        self.camera.zoom = Camera::fitting(bounds, self.camera.screen).zoom.clamp(READING_ZOOM, 1.2);
        let (view, bounds) = (self.camera.view(), bounds.inflate(8.0, 8.0));
        let middle = |now: f64, length: f64, wanted: f64, [low, high]: [f64; 2]| {
            let (half, reach) = (length / 2.0, (length / 2.0 - 3.0 * RADIUS).max(0.0));
            let near = now.max(wanted - reach).min(wanted + reach);
            if high - low <= length { low.midpoint(high) } else { near.max(low + half).min(high - half) }
        };
        self.camera.centre = Point::new(
            middle(view.center().x, view.width(), point.x, [bounds.x0, bounds.x1]),
            middle(view.center().y, view.height(), point.y, [bounds.y0, bounds.y1]),
        );
    }
}
