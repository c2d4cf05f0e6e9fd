//! The bar that moves along the selected branch.

use egui::{Align, Layout, RichText, Slider, Ui};

use super::buttons::{Dress, Icon};
use super::{Drawer, name};
use crate::explore::command::Command;
use crate::explore::session::Session;

impl Session {
    pub(super) fn timeline(&mut self, ui: &mut Ui) {
        ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = 3.0;
            let (play, word) = if self.is_playing_branch {
                (Icon::Pause, "Pause the branch")
            } else {
                (Icon::Play, "Play the branch")
            };
            for (command, icon, label) in [
                (Command::First, Icon::ToStart, "First state"),
                (Command::Previous, Icon::Backward, "Previous state"),
                (Command::PlayBranch, play, word),
                (Command::Next, Icon::Forward, "Next state"),
                (Command::Last, Icon::ToEnd, "Last state"),
            ] {
                self.button(ui, command, (icon, Dress::IconOnly), label, label);
            }
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                for (drawer, label, hint) in [
                    (Drawer::Plot, "Plot", "Counts of nodes along the branch"),
                    (Drawer::Filmstrip, "Filmstrip", "The states of the branch, side by side"),
                    (Drawer::Tree, "Tree", "Every state that has been reached, and how"),
                ] {
                    let is_open = self.panes.drawer == Some(drawer);
                    let button = egui::Button::new(label).selected(is_open);
                    if ui.add(button).on_hover_text(hint).clicked() {
                        self.panes.drawer = (!is_open).then_some(drawer);
                        self.panes.filmstrip_at = None;
                    }
                }
                ui.spacing_mut().item_spacing.x = 10.0;
                ui.add_space(6.0);
                self.scrubber(ui);
            });
        });
    }

    fn scrubber(&mut self, ui: &mut Ui) {
        let (mut depth, last) = (self.derivation.depth(), self.derivation.branch().len() - 1);
        let digits = last.to_string().len();
        ui.label(RichText::new(format!("{depth:>digits$} / {last}")).monospace().weak());
        ui.spacing_mut().slider_width = (ui.available_width() - 8.0).max(20.0);
        let slider =
            Slider::new(&mut depth, 0..=last.max(1)).show_value(false).trailing_fill(true).smart_aim(false);
        let response = ui.add_enabled(last > 0, slider);
        name(&response, "Timeline");
        if response.changed() {
            self.look_at_depth(depth);
        }
    }
}
