//! The states of the selected branch, side by side.

use egui::{Align2, FontId, Rect, Role, ScrollArea, Sense, StrokeKind, Ui, WidgetInfo, pos2, vec2};
use portwright_strategy::derivation::Outcome;

use crate::explore::session::Session;
use crate::theme::Palette;

const GAP: f32 = 8.0;
const CAPTION: f32 = 18.0;
/// The strip holds this many frames around the selected one, which keeps its coordinates exact.
const MOST_FRAMES: usize = 2_000;

impl Session {
    pub(super) fn filmstrip(&mut self, ui: &mut Ui) {
        let height = ui.available_height() - 6.0;
        let pitch = (1.25 * (height - CAPTION)).round() + GAP;
        let (depth, length) = (self.derivation.depth(), self.derivation.branch().len());
        let first = (depth / (MOST_FRAMES / 2)).saturating_sub(1) * (MOST_FRAMES / 2);
        let count = (length - first).min(MOST_FRAMES + MOST_FRAMES / 2);
        ui.style_mut().always_scroll_the_only_direction = true;
        let mut area = ScrollArea::horizontal().id_salt("filmstrip").auto_shrink(false);
        if self.panes.filmstrip_at.replace(depth) != Some(depth) {
            let (middle, width) = (((depth - first) as f32 + 0.5) * pitch, ui.available_width());
            area = area
                .horizontal_scroll_offset((middle - width / 2.0).min(count as f32 * pitch - width).max(0.0));
        }
        area.show_viewport(ui, |ui, viewport| {
            let (strip, _) = ui.allocate_exact_size(vec2(count as f32 * pitch, height), Sense::hover());
            let visible = (viewport.min.x / pitch) as usize..count.min((viewport.max.x / pitch) as usize + 1);
            for place in visible {
                let corner = strip.min + vec2(place as f32 * pitch, 0.0);
                self.film_frame(ui, first + place, Rect::from_min_size(corner, vec2(pitch - GAP, height)));
            }
        });
    }

    fn film_frame(&mut self, ui: &Ui, depth: usize, rect: Rect) {
        let (state, palette) = (self.derivation.branch()[depth], Palette::of(ui));
        let caption = format!("{depth}  {}", self.derivation.step_name(state));
        let response = ui.interact(rect, ui.scope_id().with(state.0), Sense::click());
        let is_selected = state == self.derivation.selected();
        response.widget_info(|| {
            WidgetInfo::selected(Role::Button, true, is_selected, format!("Frame {caption}"))
        });
        let picture = rect.with_max_y(rect.max.y - CAPTION);
        let outline = if is_selected {
            (2.0, palette.accent)
        } else if response.hovered() {
            (1.0, palette.faint)
        } else {
            (1.0, palette.border)
        };
        ui.painter().rect(picture, 5.0, palette.surface, outline, StrokeKind::Inside);
        if !self.is_flat_out() {
            self.thumbnails.paint(ui, state, picture.shrink(3.0));
        }
        let colour = match self.derivation.outcome(state) {
            Some(Outcome::Success) => palette.good,
            Some(Outcome::Failure(_)) => palette.bad,
            _ if is_selected => palette.text,
            _ => palette.faint,
        };
        let at = pos2(rect.min.x + 3.0, rect.max.y);
        ui.painter_at(rect).text(at, Align2::LEFT_BOTTOM, caption, FontId::monospace(11.5), colour);
        if response.clicked() {
            self.look_at(state);
        }
    }
}
