//! Small widgets that all views share.

use std::collections::BTreeMap;

use egui::{Atom, Button, Color32, Frame, Id, Panel, Response, RichText, Stroke, Ui, WidgetText};
use portwright_rules::Diagnostic;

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

/// Says why a canvas is empty, in the middle of it, without getting in the pointer's way.
pub(crate) fn note_over(ui: &Ui, canvas: egui::Rect, text: &str) {
    let (font, colour) = (egui::TextStyle::Body.resolve(ui.style()), ui.visuals().weak_text_color());
    ui.painter().text(canvas.center(), egui::Align2::CENTER_CENTER, text, font, colour);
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
    framed_pane(ui, name, side, size, Frame::side_top_panel(ui.style()), contents)
}

/// A [`pane`] with no margin.
pub fn bare_pane<T>(
    ui: &mut Ui,
    name: &str,
    side: Side,
    size: f32,
    contents: impl FnOnce(&mut Ui) -> T,
) -> T {
    framed_pane(ui, name, side, size, Frame::side_top_panel(ui.style()).inner_margin(0), contents)
}

fn framed_pane<T>(
    ui: &mut Ui,
    name: &str,
    side: Side,
    size: f32,
    frame: Frame,
    contents: impl FnOnce(&mut Ui) -> T,
) -> T {
    const LEAST: f32 = 110.0;
    let (panel, axis) = match side {
        Side::Left => (Panel::left(name), 0),
        Side::Right => (Panel::right(name), 0),
        Side::Bottom => (Panel::bottom(name), 1),
    };
    let size = with_pane_sizes(ui.ctx(), |sizes| sizes.get(name).copied()).unwrap_or(size);
    let most = (ui.available_size()[axis] - 1.5 * LEAST).max(LEAST);
    let shown =
        panel.frame(frame).resizable(true).default_size(size).size_range(LEAST..=most).show(ui, |ui| {
            ui.take_available_space();
            contents(ui)
        });
    let size = shown.response.rect.size()[axis].round();
    with_pane_sizes(ui.ctx(), |sizes| sizes.insert(name.to_owned(), size));
    shown.inner
}

/// The colour of an error or a warning.
pub fn severity_colour(ui: &Ui, diagnostic: &Diagnostic) -> Color32 {
    if diagnostic.is_error() { Palette::of(ui).bad } else { Palette::of(ui).warning }
}

/// A diagnostic's message and advice, as sentences.
pub fn diagnostic_text(diagnostic: &Diagnostic) -> String {
    let parts = [Some(&diagnostic.message), diagnostic.help.as_ref()];
    parts.into_iter().flatten().map(|part| sentence(part)).collect::<Vec<_>>().join(" ")
}

/// A message of the engine, with a capital and a full stop.
pub fn sentence(fragment: &str) -> String {
    let mut letters = fragment.chars();
    let stop = if fragment.ends_with(['.', '?']) { "" } else { "." };
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).chain(stop.chars()).collect()
}

/// A small button that shows a sign, and is known by `name`.
pub fn sign_button(ui: &mut Ui, sign: &str, name: &str) -> Response {
    ui.add(Button::new(sign).frame_when_inactive(false)).accessible_name(name).on_hover_text(name)
}

/// A row of a list, as wide as its pane.
pub fn list_row(ui: &mut Ui, is_selected: bool, text: impl Into<WidgetText>) -> Response {
    let row = Button::selectable(is_selected, (text.into(), Atom::grow())).truncate();
    ui.add(row.min_size(egui::vec2(ui.available_width(), 0.0)))
}

/// A row of buttons of which one is on. Each choice has a name and a tooltip.
pub fn switch<T: Copy + PartialEq>(ui: &mut Ui, value: &mut T, choices: &[(T, &str, &str)]) {
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        for (choice, name, hint) in choices {
            ui.selectable_value(value, *choice, *name).on_hover_text(*hint);
        }
    });
}
