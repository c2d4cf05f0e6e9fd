//! The derivation tree, of which only the part in view is drawn.

use std::collections::BTreeSet;
use std::sync::Arc;

use egui::{
    Align2, Color32, FontId, Mesh, Painter, Response, Role, Sense, StrokeKind, Ui, WidgetInfo, pos2, vec2,
};
use portwright_formats::picture::{Point, Rect, Size, TreeLayout, TreeStyle};
use portwright_strategy::derivation::{Outcome, StateId};

use crate::canvas::{self, Camera};
use crate::explore::derivation::Derivation;
use crate::explore::outline::{Laid, Outliner, Wishes};
use crate::explore::session::Session;
use crate::theme::Palette;
use crate::widgets::counted;

const THUMBNAIL: Size = Size::new(84.0, 54.0);
/// The zoom at which names are easy to read, and that below which states are dots.
const READING_ZOOM: f64 = 1.2;
const LEAST_DETAILED_ZOOM: f64 = 0.45;
/// The most states in view that are drawn in full, that get thumbnails, and that are drawn at all.
const MOST_DETAILED: usize = 500;
const MOST_THUMBNAILS: usize = 40;
const MOST_DOTS: usize = 8_000;
/// How many steps a click on a fold brings out.
const UNFOLDING: usize = 40;

#[derive(Debug, Default)]
pub struct TreePane {
    pub has_thumbnails: bool,
    pub outliner: Outliner,
    unfolded: Arc<BTreeSet<StateId>>,
    camera: Camera,
    /// The state that was selected when the user moved the view, which stays put until another is.
    steered_at: Option<StateId>,
}

impl TreePane {
    /// Moves the view as little as brings a state into it, and leaves no room unused.
    fn reveal(&mut self, state: Rect, bounds: Rect) {
        let view = self.camera.view();
        // There is room for how a branch ended, and for the buttons.
        let [wanted, bounds] = [(state, 130.0), (bounds, 12.0)]
            .map(|(rect, left)| Rect::new(rect.x0 - left, rect.y0 - 14.0, rect.x1 + 130.0, rect.y1 + 28.0));
        let start = |now: f64, length: f64, wanted: [f64; 2], bounds: [f64; 2]| {
            now.max(wanted[1] - length).min(wanted[0]).min(bounds[1] - length).max(bounds[0]) + length / 2.0
        };
        self.camera.centre = Point::new(
            start(view.x0, view.width(), [wanted.x0, wanted.x1], [bounds.x0, bounds.x1]),
            start(view.y0, view.height(), [wanted.y0, wanted.y1], [bounds.y0, bounds.y1]),
        );
    }
}

impl Session {
    pub(super) fn tree_pane(&mut self, ui: &mut Ui) {
        let (pane, selected) = (&mut self.panes.tree, self.derivation.selected());
        let plain = TreeStyle { longest_chain: 8, ..TreeStyle::default() };
        let style =
            if pane.has_thumbnails { TreeStyle { state: THUMBNAIL, longest_chain: 5 } } else { plain };
        pane.outliner.work(
            ui.ctx(),
            &self.derivation,
            Wishes { style, selected, unfolded: Arc::clone(&pane.unfolded) },
        );
        let (response, painter) = ui.allocate_painter(ui.available_size(), Sense::click_and_drag());
        response.widget_info(|| WidgetInfo::labeled(Role::Canvas, true, "Derivation tree"));
        painter.rect_filled(response.rect, 5.0, canvas::colour(canvas::theme_of(ui).palette().paper));
        let Some(laid) = pane.outliner.laid.take() else { return };
        let own = laid.layout.items().iter().position(|item| item.state == selected);
        self.steer_tree(ui, &response, &laid, own);

        let (layout, camera, palette) = (&laid.layout, self.panes.tree.camera, Palette::of(ui));
        let visible: Vec<usize> = layout.within(camera.view()).collect();
        if camera.zoom >= LEAST_DETAILED_ZOOM && visible.len() <= MOST_DETAILED {
            self.draw_states(ui, &painter, layout, &visible);
        } else {
            painter.add(dots(&self.derivation, layout, &visible, &camera, palette));
        }
        if let Some(item) = own {
            let rect = camera.rect_to_screen(layout.state_rect(item)).expand(1.0);
            painter.rect_stroke(
                rect,
                11.0 * camera.zoom as f32 + 1.0,
                (2.0, palette.accent),
                StrokeKind::Outside,
            );
        }
        if self.derivation.steps() == 0 {
            let text = "Run the strategy, or apply a rule by hand, and the derivation grows here.";
            let text = painter.layout(
                text.to_owned(),
                FontId::proportional(13.0),
                palette.faint,
                response.rect.width() - 24.0,
            );
            painter.galley(response.rect.center() - text.size() / 2.0, text, palette.faint);
        }
        self.tree_buttons(ui, response.rect, &laid);
        self.panes.tree.outliner.laid = Some(laid);
    }

    fn steer_tree(&mut self, ui: &Ui, response: &Response, laid: &Laid, own: Option<usize>) {
        let (pane, selected) = (&mut self.panes.tree, self.derivation.selected());
        if pane.camera.screen == egui::Rect::ZERO {
            pane.camera.zoom = READING_ZOOM;
        }
        pane.camera.screen = response.rect;
        pane.camera.pan(response.drag_delta());
        if canvas::steer(&mut pane.camera, ui, response) || response.dragged() {
            pane.steered_at = Some(selected);
        }
        pane.steered_at.take_if(|state| *state != selected);
        if let (Some(item), None) = (own, pane.steered_at) {
            pane.reveal(laid.layout.state_rect(item), laid.bounds);
        } else if let (true, None, Some(last)) =
            (self.debugger.is_running(), pane.steered_at, laid.layout.items().len().checked_sub(1))
        {
            // The layout lags behind a fast run, whose newest states come last in it.
            pane.reveal(laid.layout.state_rect(last), laid.bounds);
        }
        // Among dots there are no widgets, so a click goes to the nearest state, and moves in on it.
        if let Some(pos) = response
            .interact_pointer_pos()
            .filter(|_| response.clicked() && pane.camera.zoom < LEAST_DETAILED_ZOOM)
        {
            let at = pane.camera.to_picture(pos);
            let nearest = laid
                .layout
                .items()
                .iter()
                .min_by(|a, b| a.centre.distance(at).total_cmp(&b.centre.distance(at)));
            if let Some(item) = nearest {
                (pane.camera.centre, pane.camera.zoom) = (item.centre, READING_ZOOM);
                self.look_at(item.state);
            }
        }
    }

    fn draw_states(&mut self, ui: &Ui, painter: &Painter, layout: &TreeLayout, visible: &[usize]) {
        let (camera, palette, inks) =
            (self.panes.tree.camera, Palette::of(ui), canvas::theme_of(ui).palette());
        let mut shapes = Vec::new();
        for &item in visible {
            let held = &layout.items()[item];
            if let Some(parent) = held.parent.filter(|_| self.derivation.is_on_branch(held.state)) {
                let [from, to] =
                    [layout.items()[parent].centre, held.centre].map(|point| camera.to_screen(point));
                let trunk = camera.to_screen(Point::new(layout.edge_rect(item).x0 + 12.0, 0.0)).x;
                for ends in [
                    [from, pos2(trunk, from.y)],
                    [pos2(trunk, from.y), pos2(trunk, to.y)],
                    [pos2(trunk, to.y), to],
                ] {
                    let band = egui::Rect::from_two_pos(ends[0], ends[1]).expand(2.5 * camera.zoom as f32);
                    painter.rect_filled(band.intersect(camera.screen), 2.0, palette.tint);
                }
            }
            layout.draw(item, &self.derivation.tree, &self.derivation.model.program, inks, &mut shapes);
        }
        canvas::paint(painter, &camera, &shapes);
        let is_pictured = layout.state_rect(0).height() >= THUMBNAIL.height - 1.0
            && visible.len() <= MOST_THUMBNAILS
            && !self.is_flat_out();
        for &item in visible {
            let (state, rect) = (layout.items()[item].state, camera.rect_to_screen(layout.state_rect(item)));
            if is_pictured && camera.screen.intersects(rect) {
                painter.rect_filled(rect.shrink(1.5), 10.0 * camera.zoom as f32, canvas::colour(inks.paper));
                self.thumbnails.paint(ui, state, rect.shrink(4.0));
                painter.text(
                    rect.min + vec2(7.0, 4.0),
                    Align2::LEFT_TOP,
                    state.0,
                    FontId::proportional(10.0),
                    palette.faint,
                );
            }
            self.state_widget(ui, state, rect.intersect(camera.screen));
            if layout.items()[item].steps > 1 {
                let rect = camera.rect_to_screen(layout.edge_rect(item)).intersect(camera.screen);
                self.fold_widget(ui, state, layout.items()[item].steps, rect);
            }
        }
    }

    fn state_widget(&mut self, ui: &Ui, state: StateId, rect: egui::Rect) {
        if !rect.is_positive() {
            return;
        }
        let response = ui.interact(rect, ui.scope_id().with(("state", state.0)), Sense::CLICK);
        let label = || {
            let ending = match self.derivation.outcome(state) {
                Some(Outcome::Success) => ", a result",
                Some(Outcome::Failure(_)) => ", a failure",
                Some(Outcome::Merge(_)) => ", met before",
                None => "",
            };
            format!("State {}: {}{ending}", state.0, self.derivation.step_name(state))
        };
        response.widget_info(|| {
            WidgetInfo::selected(Role::Button, true, state == self.derivation.selected(), label())
        });
        if response.hovered() {
            let label = label();
            response.clone().on_hover_cursor(egui::CursorIcon::PointingHand).on_hover_ui(|ui| {
                ui.label(label);
                let (rect, _) = ui.allocate_exact_size(vec2(240.0, 160.0), Sense::hover());
                ui.painter().rect_filled(rect, 5.0, Palette::of(ui).surface);
                self.thumbnails.paint(ui, state, rect);
            });
        }
        if response.clicked() {
            self.look_at(state);
        }
    }

    fn fold_widget(&mut self, ui: &Ui, end: StateId, steps: usize, rect: egui::Rect) {
        if !rect.is_positive() {
            return;
        }
        let response = ui.interact(rect, ui.scope_id().with(("fold", end.0)), Sense::CLICK);
        response.widget_info(|| WidgetInfo::labeled(Role::Button, true, format!("Unfold {steps} steps")));
        if response.on_hover_cursor(egui::CursorIcon::PointingHand).on_hover_text("Click to unfold").clicked()
        {
            let upwards = std::iter::successors(Some(end), |state| self.derivation.tree.parent(*state));
            let pane = &mut self.panes.tree;
            Arc::make_mut(&mut pane.unfolded)
                .extend(upwards.take(steps).skip(steps.saturating_sub(UNFOLDING)));
            pane.steered_at = Some(self.derivation.selected());
        }
    }

    /// In the bottom right corner of the pane.
    fn tree_buttons(&mut self, ui: &mut Ui, within: egui::Rect, laid: &Laid) {
        let (pane, layout) = (&mut self.panes.tree, egui::Layout::right_to_left(egui::Align::Max));
        let mut ui = ui.new_child(egui::UiBuilder::new().max_rect(within.shrink(4.0)).layout(layout));
        let small = |text: &str| egui::Button::new(egui::RichText::new(text).small());
        ui.spacing_mut().item_spacing.x = 4.0;
        super::folded::toggle(&mut ui, &mut self.panes.folded);
        let pictures = ui.add(small("Thumbnails").selected(pane.has_thumbnails));
        pane.has_thumbnails ^= pictures.on_hover_text("Draw each state as its graph").clicked();
        let hint = format!("Show the whole tree, of {}", counted(self.derivation.steps(), "step"));
        if ui.add(small("Whole tree")).on_hover_text(hint).clicked() {
            let fitted = Camera::fitting(Rect { x1: laid.bounds.x1 + 80.0, ..laid.bounds }, within);
            pane.camera = Camera { zoom: fitted.zoom.min(READING_ZOOM), ..fitted };
            pane.steered_at = Some(self.derivation.selected());
        }
        if pane.steered_at.is_some()
            && ui.add(small("Selected")).on_hover_text("Go back to the selected state").clicked()
        {
            (pane.camera.zoom, pane.steered_at) = (READING_ZOOM, None);
        }
        if !pane.unfolded.is_empty()
            && ui.add(small("Fold chains")).on_hover_text("Fold long chains again").clicked()
        {
            (pane.unfolded, pane.steered_at) = (Arc::default(), None);
        }
    }
}

/// States as dots and edges as hairlines. Of a great many, an even sample.
fn dots(
    derivation: &Derivation,
    layout: &TreeLayout,
    visible: &[usize],
    camera: &Camera,
    palette: &Palette,
) -> Mesh {
    let (mut lines, mut states) = (Mesh::default(), Mesh::default());
    let add = |mesh: &mut Mesh, rect: egui::Rect, colour: Color32| {
        mesh.add_colored_rect(rect.intersect(camera.screen.expand(9.0)), colour)
    };
    for &item in visible.iter().step_by(visible.len().div_ceil(MOST_DOTS).max(1)) {
        let held = &layout.items()[item];
        let to = camera.to_screen(held.centre);
        if let Some(parent) = held.parent {
            let from = camera.to_screen(layout.items()[parent].centre);
            let corner = pos2(from.x, to.y);
            for end in [from, to] {
                add(&mut lines, egui::Rect::from_two_pos(corner, end).expand(0.5), palette.border);
            }
        }
        let (colour, least) = match derivation.outcome(held.state) {
            Some(Outcome::Success) => (palette.good, 5.0),
            Some(Outcome::Failure(_)) => (palette.bad, 2.0),
            _ => (palette.faint, 2.0),
        };
        let dot = egui::Rect::from_center_size(to, egui::Vec2::splat((16.0 * camera.zoom as f32).max(least)));
        if camera.screen.intersects(dot) {
            add(&mut states, dot, colour);
        }
    }
    lines.append(states);
    lines
}
