//! The widgets that speak of a logic program: its toolbar, the goals left, and the clause that was used.

use egui::text::LayoutJob;
use egui::{Align, FontId, Label, Layout, RichText, TextFormat, Ui};
use portwright_strategy::derivation::{Outcome, StateId, StepKind};
use portwright_strategy::syntax::DeclarationKind;

use super::buttons::{Dress, Icon};
use super::sentence;
use crate::explore::command::Command;
use crate::explore::debugger::End;
use crate::explore::session::Session;
use crate::model::is_written;
use crate::theme::Palette;
use crate::widgets::counted;

/// In a narrower pane than this, the buttons have no words.
const ROOMY: f32 = 760.0;
/// The most characters of a clause that are shown.
const MOST_LETTERS: usize = 600;

impl Session {
    pub(super) fn search_toolbar(&mut self, ui: &mut Ui) {
        let dress = if ui.available_width() < ROOMY { Dress::IconOnly } else { Dress::Labelled };
        ui.horizontal(|ui| {
            self.run_button(ui);
            for (command, icon, label, hint) in [
                (Command::FlatOut, Icon::Fast, "To answer", "Go on to the next answer, as fast as possible"),
                (
                    Command::Back,
                    Icon::Backward,
                    "Back",
                    "Go back a resolution step; with Shift, the key goes back a rewrite",
                ),
                (Command::Step, Icon::Forward, "Step", "Go on until one of the program's clauses is used"),
                (
                    Command::SmallStep,
                    Icon::Nudge,
                    "Rewrite",
                    "Go on by one rewrite, be it of a clause or of the engine",
                ),
            ] {
                self.button(ui, command, (icon, dress), label, hint);
            }
            ui.separator();
            self.speed(ui);
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| self.recording(ui));
        });
    }

    fn recording(&self, ui: &mut Ui) {
        let (palette, rewrites) = (Palette::of(ui), counted(self.derivation.steps(), "rewrite"));
        let (text, colour) = match self.debugger.run.as_ref().map(|run| &run.end) {
            None => return,
            Some(Some(End::Limit(limit, _))) => (format!("The recording {limit}"), palette.warning),
            Some(Some(End::Error(..))) => (format!("An error ends it after {rewrites}"), palette.bad),
            Some(Some(_)) => (format!("All {rewrites} recorded"), palette.faint),
            Some(None) => (format!("{rewrites} recorded"), palette.faint),
        };
        ui.add(Label::new(RichText::new(text).color(colour)).truncate());
    }

    /// Two lines of fixed height, so that the graph under them stands still.
    pub(super) fn goal_lines(&self, ui: &mut Ui) {
        let (Some(resolvent), palette) = (&self.view.resolvent, Palette::of(ui)) else { return };
        let format = |colour| TextFormat::simple(FontId::monospace(13.0), colour);
        let mut goals = LayoutJob::default();
        match resolvent.goals.split_first() {
            Some((first, rest)) => {
                goals.append("?- ", 0.0, format(palette.faint));
                goals.append(first, 0.0, TextFormat { background: palette.tint, ..format(palette.text) });
                let rest: String = rest.iter().flat_map(|goal| [", ", goal]).chain(["."]).collect();
                goals.append(&rest, 0.0, format(palette.text));
            }
            None => goals.append("No goals are left.", 0.0, format(palette.good)),
        }
        let bindings = LayoutJob::single_section(resolvent.bindings.join(", "), format(palette.faint));
        ui.spacing_mut().item_spacing.y = 2.0;
        for line in [goals, bindings] {
            ui.add(Label::new(line).truncate().selectable(true));
        }
    }

    /// What the step to a state did, and how the search went on from there.
    pub(super) fn resolution(&mut self, ui: &mut Ui, state: StateId) {
        let (palette, model) = (Palette::of(ui), self.derivation.model.clone());
        match self.derivation.outcome(state) {
            Some(Outcome::Success) => {
                ui.colored_label(palette.good, "An answer.");
                return;
            }
            Some(_) => _ = ui.colored_label(palette.bad, "The goal in hand fails here."),
            None => {}
        }
        let Some(StepKind::Rewrite(rule)) = self.derivation.tree.link(state).map(|link| link.kind) else {
            return;
        };
        let (rule, sources) = (model.program.rule(rule), &model.document.sources);
        if is_written(sources, rule.span()) {
            let clause: String = sources.text(rule.span()).chars().take(MOST_LETTERS).collect();
            ui.label(RichText::new(clause).monospace().size(12.0));
            return self.place(ui, sources, rule.span());
        }
        let mut declarations = model.document.model.declarations.iter();
        let declared = declarations.find(
            |declared| matches!(&declared.kind, DeclarationKind::Rule(own) if own.name.value == rule.name()),
        );
        if let Some(doc) = declared.and_then(|declared| declared.doc.as_ref()) {
            ui.label(sentence(ui, &doc.replace('\n', " "), palette.faint));
        }
    }
}
