//! The debugger's buttons, and the offer to restart.

use egui::{Align, Button, DragValue, Frame, Layout, Panel, Slider, Ui};
use portwright_strategy::Goal;

use super::buttons::{Dress, Icon};
use super::name;
use crate::explore::command::Command;
use crate::explore::pace::Pace;
use crate::explore::session::{Currency, Session};
use crate::theme::Palette;
use crate::widgets::{counted, primary_button};

/// In a narrower window than this, the buttons have no words.
const ROOMY: f32 = 1120.0;

impl Session {
    pub(super) fn toolbar(&mut self, ui: &mut Ui) {
        let dress = if ui.available_width() < ROOMY { Dress::IconOnly } else { Dress::Labelled };
        ui.horizontal(|ui| {
            ui.set_min_height(24.0);
            self.run_button(ui);
            for (command, icon, label, hint) in [
                (
                    Command::FlatOut,
                    Icon::Fast,
                    "Flat out",
                    "Run as fast as possible, to the end or a breakpoint",
                ),
                (Command::Cancel, Icon::Stop, "Cancel", "End the run, and keep its steps"),
                (
                    Command::Back,
                    Icon::Backward,
                    "Back",
                    "Go back a step; with Shift, the key goes back a small step",
                ),
                (Command::Step, Icon::Forward, "Step", "Go on until a rule is applied"),
                (Command::SmallStep, Icon::Nudge, "Small step", "Go on to the next operator of the strategy"),
            ] {
                if command == Command::Back {
                    ui.separator();
                }
                self.button(ui, command, (icon, dress), label, hint);
            }
            ui.separator();
            self.speed(ui);
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| self.settings(ui));
        });
    }

    pub(super) fn run_button(&mut self, ui: &mut Ui) {
        let selected = self.derivation.selected();
        let is_midway = self
            .debugger
            .run_at(selected)
            .is_some_and(|run| run.cursor > 0 && (run.end.is_none() || !run.is_at_front()));
        let (icon, label, hint) = if self.debugger.is_running() {
            (Icon::Pause, "Pause", "Stop for now")
        } else if self.debugger.has_finished_at(selected) {
            (Icon::Play, "Run again", "Run the strategy again from where it started")
        } else if is_midway {
            (Icon::Play, "Continue", "Go on with the run")
        } else {
            (Icon::Play, "Run", "Run the strategy from the state on view, at a pace that can be watched")
        };
        self.button(ui, Command::RunOrPause, (icon, Dress::Primary), label, hint);
    }

    pub(super) fn speed(&mut self, ui: &mut Ui) {
        ui.spacing_mut().slider_width = 84.0;
        let slider =
            ui.add(Slider::new(&mut self.pace.speed, Pace::SPEEDS).logarithmic(true).show_value(false));
        name(&slider, "Speed");
        slider.on_hover_text("The pace of Run, and of playing a branch");
        ui.weak(format!("{:.1$} steps/s", self.pace.speed, usize::from(self.pace.speed < 2.0)));
    }

    /// From right to left.
    fn settings(&mut self, ui: &mut Ui) {
        let has_begun = self.derivation.steps() > 0 || self.debugger.run.is_some();
        let restart = ui.add_enabled(has_begun, Button::new("Restart"));
        if restart.on_hover_text("Discard the derivation, and return to the start graph").clicked() {
            self.is_asking_to_restart = self.holds_handiwork();
            self.wants_restart = !self.is_asking_to_restart;
        }
        ui.separator();
        if self.debugger.is_running() {
            ui.disable();
        }
        let seed = ui.add(DragValue::new(&mut self.debugger.seed).speed(0.1));
        name(&seed, "Seed of the run");
        seed.on_hover_text(
            "The same seed makes the same random choices, here and in `portwright run --seed`",
        );
        ui.weak("Seed");
        ui.separator();
        for (goal, label, hint) in [
            (Goal::All, "All", "Search on after a result, until every distinct one is found"),
            (Goal::First, "First", "Stop at the first result"),
        ] {
            ui.selectable_value(&mut self.debugger.goal, goal, label).on_hover_text(hint);
        }
        ui.weak("Results");
    }

    pub(super) fn restart_banner(&mut self, ui: &mut Ui, bar: Frame) {
        let steps = counted(self.derivation.steps(), "step");
        let text = match self.currency {
            Currency::Changed => {
                format!("The model has changed. This derivation of {steps} is of the older model.")
            }
            _ if self.is_asking_to_restart => format!("Discard this derivation of {steps}?"),
            _ => return,
        };
        let palette = Palette::of(ui);
        Panel::top("run banner").frame(bar.fill(palette.panel.lerp_to_gamma(palette.warning, 0.2))).show(
            ui,
            |ui| {
                ui.horizontal(|ui| {
                    ui.label(text);
                    let is_changed = self.currency == Currency::Changed;
                    let label = if is_changed { "Restart with the new model" } else { "Discard" };
                    self.wants_restart |= ui.add(primary_button(ui, label)).clicked();
                    if !is_changed && ui.button("Keep").clicked() {
                        self.is_asking_to_restart = false;
                    }
                });
            },
        );
    }
}
