//! Small widgets that all views share.

use std::collections::BTreeMap;

use egui::{Button, Id, Panel, Response, RichText, Stroke, Ui};

use crate::theme::Palette;

/// The button for a view's main action.
pub fn primary_button(ui: &Ui, text: &str) -> Button<'static> {
    let palette = Palette::of(ui);
    Button::new(RichText::new(text).color(palette.surface)).fill(palette.accent).stroke(Stroke::NONE)
}

/// The title of a part of a pane.
pub fn caption(ui: &mut Ui, text: &str) -> Response {
    ui.label(RichText::new(text.to_uppercase()).small().weak().extra_letter_spacing(0.6))
}

/// Says why a pane is empty, in the middle of it.
pub fn placeholder(ui: &mut Ui, text: &str) {
    ui.centered_and_justified(|ui| ui.weak(text));
}

/// "1 node", "2 nodes".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// The side that a [`pane`] is on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    /// The left.
    Left,
    /// The right.
    Right,
    /// The bottom.
    Bottom,
}

/// The sizes of the panes by name, which are kept from one start to the next.
pub(crate) type PaneSizes = BTreeMap<String, f32>;

pub(crate) fn with_pane_sizes<T>(ctx: &egui::Context, access: impl FnOnce(&mut PaneSizes) -> T) -> T {
    ctx.data_mut(|data| access(data.get_temp_mut_or_default(Id::unique("pane sizes"))))
}

/// A resizable pane whose size is remembered under `name`. It always leaves room for its neighbour.
pub fn pane<T>(ui: &mut Ui, name: &str, side: Side, size: f32, contents: impl FnOnce(&mut Ui) -> T) -> T {
    const LEAST: f32 = 110.0;
    let (panel, axis) = match side {
        Side::Left => (Panel::left(name), 0),
        Side::Right => (Panel::right(name), 0),
        Side::Bottom => (Panel::bottom(name), 1),
    };
    let size = with_pane_sizes(ui.ctx(), |sizes| sizes.get(name).copied()).unwrap_or(size);
    let most = (ui.available_size()[axis] - 1.5 * LEAST).max(LEAST);
    let shown = panel.resizable(true).default_size(size).size_range(LEAST..=most).show(ui, |ui| {
        ui.take_available_space();
        contents(ui)
    });
    let size = shown.response.rect.size()[axis].round();
    with_pane_sizes(ui.ctx(), |sizes| sizes.insert(name.to_owned(), size));
    shown.inner
}
