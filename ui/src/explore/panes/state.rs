//! The selected state: the step that made it, what that changed, and how branches ended there.

use std::sync::Arc;

use egui::{Label, RichText, ScrollArea, Ui};
use portwright_strategy::derivation::{Cause, Outcome, StateId};

use super::{heading, sentence};
use crate::explore::changes::Sign;
use crate::explore::derivation::START;
use crate::explore::session::Session;
use crate::theme::Palette;

/// A strategy can end any number of branches in one state.
const MOST_OUTCOMES: usize = 12;

impl Session {
    pub(super) fn state_pane(&mut self, ui: &mut Ui) {
        let (state, palette) = (self.view.state, Palette::of(ui));
        let link = self.derivation.tree.link(state).cloned();
        heading(ui, &format!("State {}", state.0), |ui| {
            if let Some(link) = &link {
                let by = link
                    .cause
                    .as_deref()
                    .map_or("Applied by hand".to_owned(), |cause| format!("By {}", origin(cause)));
                let name = RichText::new(self.derivation.step_name(state)).monospace();
                ui.add(Label::new(name).truncate()).on_hover_text(sentence(ui, &by, palette.text));
            }
        });
        ScrollArea::vertical().id_salt("state").auto_shrink(false).min_scrolled_height(0.0).show(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 2.0;
            ui.spacing_mut().interact_size.y = 15.0;
            if self.is_logic() {
                self.resolution(ui, state);
            } else {
                self.outcomes(ui, state);
            }
            // A clause says what its step does more briefly than the changes do, and an answer's last step is no news.
            let is_answer = self.is_logic() && self.derivation.outcome(state) == Some(&Outcome::Success);
            if is_answer || self.is_resolution(state) && !self.is_plain {
                return;
            }
            if let Some(time) = link.as_ref().and_then(|link| link.time) {
                ui.weak(format!("At time {}", clock(time))).on_hover_text(time.to_string());
            }
            if link.is_some_and(|link| link.tentative) {
                ui.weak("Made to test a condition, then undone.");
            }
            if self.view.changes.is_empty() {
                ui.weak(if state == START { "The start graph." } else { "The step changed nothing." });
            }
            for line in &self.view.changes {
                let (sign, colour) = match line.sign {
                    Sign::Removed => ("−", palette.bad),
                    Sign::Added => ("+", palette.good),
                    Sign::Changed => ("~", palette.warning),
                };
                ui.horizontal_top(|ui| {
                    ui.label(RichText::new(sign).monospace().size(12.0).color(colour));
                    ui.add(Label::new(RichText::new(&line.text).monospace().size(12.0)).wrap());
                });
            }
        });
    }

    fn outcomes(&mut self, ui: &mut Ui, state: StateId) {
        let (palette, program) = (Palette::of(ui), Arc::clone(&self.derivation.model.program));
        let mut outcomes: Vec<Outcome> = Vec::new();
        for outcome in self.derivation.tree.outcomes(state).take(MOST_OUTCOMES) {
            outcomes.extend((!outcomes.contains(outcome)).then(|| outcome.clone()));
        }
        for outcome in outcomes {
            ui.horizontal_wrapped(|ui| match outcome {
                Outcome::Success => _ = ui.colored_label(palette.good, "A result of the strategy."),
                Outcome::Failure(None) => _ = ui.colored_label(palette.bad, "The strategy failed here."),
                Outcome::Failure(Some(cause)) => {
                    let label =
                        ui.label(sentence(ui, &format!("`{}` failed here.", cause.text), palette.bad));
                    label.on_hover_text(sentence(ui, &origin(&cause), palette.text));
                    let inner = cause.text.split(['(', ')']).nth(1).unwrap_or(&cause.text);
                    if let Some(rule) = program.find_rule(inner.trim())
                        && ui.link("Why?").on_hover_text("Show what keeps the rule from matching").clicked()
                    {
                        self.pick(Some(rule));
                    }
                }
                Outcome::Merge(earlier) => {
                    ui.weak("Left, being the same as");
                    if ui.link(format!("state {}", earlier.0)).clicked() {
                        self.look_at(earlier);
                    }
                }
            });
        }
    }
}

/// A simulated time, to at least four figures whatever the scale of the rates.
fn clock(time: f64) -> String {
    if (0.1..1e6).contains(&time) { format!("{time:.4}") } else { format!("{time:.4e}") }
}

/// An operator, with where it is and the run that it was part of.
fn origin(cause: &Cause) -> String {
    let strategy = cause.strategy.as_ref().map(|name| format!(" in `{name}`"));
    let place = cause.place.as_ref().map(|place| format!(", at {place}"));
    let seed = cause.run.as_ref().map(|run| format!(", with seed {}", run.seed));
    [strategy, place, seed].into_iter().flatten().fold(format!("`{}`", cause.text), |text, more| text + &more)
}
