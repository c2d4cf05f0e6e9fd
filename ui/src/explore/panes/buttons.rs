//! Buttons with painted transport signs, which look the same in any font.

use egui::{Color32, Pos2, Rect, Response, Role, Sense, Shape, Stroke, TextStyle, Ui, WidgetInfo, vec2};

use crate::explore::command::Command;
use crate::explore::session::Session;
use crate::theme::Palette;

#[derive(Clone, Copy, Debug)]
pub enum Icon {
    Play,
    Pause,
    Fast,
    Stop,
    Forward,
    Backward,
    Nudge,
    ToStart,
    ToEnd,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dress {
    /// The view's main action, as wide whatever it says.
    Primary,
    Labelled,
    IconOnly,
}

impl Session {
    /// A button for a command, which is obeyed when it is clicked.
    pub(super) fn button(
        &mut self,
        ui: &mut Ui,
        command: Command,
        (icon, dress): (Icon, Dress),
        label: &str,
        hint: &str,
    ) {
        let response = ui.add_enabled(self.can(command), |ui: &mut Ui| icon_button(ui, icon, dress, label));
        let hint = command.hint(ui.ctx(), hint);
        if response.on_hover_text(&hint).on_disabled_hover_text(&hint).clicked() {
            // The button cancels the run; only its key first lets go of a rule.
            if command == Command::Cancel { self.debugger.cancel() } else { self.obey(command) }
        }
    }
}

fn icon_button(ui: &mut Ui, icon: Icon, dress: Dress, label: &str) -> Response {
    let text = if dress == Dress::IconOnly { "" } else { label };
    let galley = ui.painter().layout_no_wrap(
        text.to_owned(),
        TextStyle::Button.resolve(ui.style()),
        Color32::PLACEHOLDER,
    );
    let width = match dress {
        Dress::Primary => 102.0,
        Dress::Labelled => galley.size().x + 36.0,
        Dress::IconOnly => 28.0,
    };
    let (rect, response) = ui.allocate_exact_size(vec2(width, 24.0), Sense::click());
    response.widget_info(|| WidgetInfo::labeled(Role::Button, ui.is_enabled(), label));
    let (palette, visuals) = (Palette::of(ui), ui.style().interact(&response));
    let (fill, ink) = match dress {
        Dress::Primary if response.hovered() => {
            (palette.accent.lerp_to_gamma(palette.text, 0.2), palette.surface)
        }
        Dress::Primary => (palette.accent, palette.surface),
        _ => (visuals.weak_bg_fill, palette.text),
    };
    let outline =
        if dress == Dress::Primary && !response.has_focus() { Stroke::NONE } else { visuals.bg_stroke };
    ui.painter().rect(rect, visuals.corner_radius, fill, outline, egui::StrokeKind::Inside);
    let content = if text.is_empty() { 0.0 } else { galley.size().x + 6.0 };
    let centre = rect.center() - vec2(content / 2.0, 0.0);
    ui.painter().extend(sign(icon, centre, ink));
    ui.painter().galley(centre + vec2(12.0, -galley.size().y / 2.0), galley, ink);
    response
}

fn sign(icon: Icon, centre: Pos2, ink: Color32) -> Vec<Shape> {
    let at = |x: f32, y: f32| centre + vec2(x, y);
    let wedge = |base: f32, tip: f32| {
        let half = 5.0_f32.copysign(tip - base);
        Shape::convex_polygon(vec![at(base, -half), at(tip, 0.0), at(base, half)], ink, Stroke::NONE)
    };
    let bar = |x: f32, width: f32| {
        Shape::rect_filled(Rect::from_center_size(at(x, 0.0), vec2(width, 10.0)), 1.0, ink)
    };
    let chevron = |base: f32, tip: f32| {
        Shape::line(vec![at(base, -4.5), at(tip, 0.0), at(base, 4.5)], Stroke::new(1.8, ink))
    };
    match icon {
        Icon::Play => vec![wedge(-4.0, 5.0)],
        Icon::Pause => vec![bar(-2.5, 3.0), bar(2.5, 3.0)],
        Icon::Fast => vec![wedge(-6.0, 0.5), wedge(0.0, 6.5)],
        Icon::Stop => vec![bar(0.0, 10.0)],
        Icon::Forward => vec![chevron(-2.0, 2.5)],
        Icon::Backward => vec![chevron(2.0, -2.5)],
        Icon::Nudge => vec![Shape::circle_filled(at(-3.5, 0.0), 1.6, ink), chevron(0.0, 4.5)],
        Icon::ToStart => vec![bar(-4.0, 2.0), wedge(5.0, -3.0)],
        Icon::ToEnd => vec![wedge(-5.0, 3.0), bar(4.0, 2.0)],
    }
}
