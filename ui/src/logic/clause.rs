//! The rule that the clause at the cursor became.

use std::sync::Arc;

use egui::{CentralPanel, Frame, Label, Margin, Panel, RichText, ScrollArea, Ui};
use portwright_formats::picture::{Drawing, Theme};
use portwright_rules::syntax::RuleDecl;
use portwright_strategy::syntax::DeclarationKind;

use crate::canvas::{Canvas, Subject};
use crate::model::{Checked, is_written};
use crate::theme::Palette;
use crate::widgets::{caption, switch};

#[derive(Debug, Default)]
pub struct ClausePane {
    canvas: Canvas,
    /// The model's revision and the cursor that `rules` are about.
    place: Option<(u64, usize)>,
    /// The clause's own rule, then those of its branches, each with its documentation.
    rules: Vec<(RuleDecl, String)>,
    chosen: usize,
    is_text: bool,
}

impl ClausePane {
    pub fn is_busy(&self) -> bool {
        !self.is_text && !self.rules.is_empty() && self.canvas.is_busy()
    }

    pub fn picture(&self) -> Option<(String, Drawing)> {
        Some((
            self.rules.get(self.chosen)?.0.name.value.clone(),
            self.canvas.scene().drawing(Theme::Light, &[]),
        ))
    }

    /// Turns to the clause at an offset of the text or, between clauses, to the next that has a rule.
    pub fn follow(&mut self, model: &Arc<Checked>, cursor: usize) {
        if self.place.replace((model.revision, cursor)) == Some((model.revision, cursor)) {
            return;
        }
        let sources = &model.document.sources;
        let Some(file) = sources.files().next().map(|file| sources.file_span(file)) else { return };
        let rules = model.document.model.declarations.iter().filter_map(|declared| match &declared.kind {
            DeclarationKind::Rule(rule) if is_written(sources, rule.name.span) => Some((rule, &declared.doc)),
            _ => None,
        });
        let spans = rules.clone().map(|(rule, _)| rule.name.span).filter(|span| span.end <= file.end);
        let at = file.start + cursor as u32;
        let span = spans.min_by_key(|span| (span.end < at, span.end.abs_diff(at)));
        let own = rules.filter(|(rule, _)| Some(rule.name.span) == span);
        let own: Vec<_> = own.map(|(rule, doc)| (rule.clone(), doc.clone().unwrap_or_default())).collect();
        if own != self.rules {
            self.rules = own;
            self.choose(model, 0);
        }
    }

    fn choose(&mut self, model: &Checked, place: usize) {
        let types = model.document.model.declarations.iter().filter_map(|declared| match &declared.kind {
            DeclarationKind::Node(node) => Some(node.clone()),
            _ => None,
        });
        self.chosen = place;
        if let Some((rule, _)) = self.rules.get(place) {
            self.canvas.open(Subject::Rule(rule.clone(), types.collect()));
        }
    }

    pub fn show(&mut self, ui: &mut Ui, model: Option<&Checked>) {
        let bar = Frame::new().fill(Palette::of(ui).panel).inner_margin(Margin::symmetric(8, 6));
        Panel::top("clause bar").frame(bar).show(ui, |ui| self.heading(ui, model));
        CentralPanel::no_frame().frame(Frame::new().fill(Palette::of(ui).surface)).show(ui, |ui| match self
            .rules
            .get(self.chosen)
        {
            None => {}
            Some((rule, _)) if self.is_text => {
                let text = Label::new(RichText::new(rule.to_string()).monospace()).selectable(true).extend();
                ScrollArea::both().auto_shrink(false).content_margin(8).show(ui, |ui| ui.add(text));
            }
            Some(_) => _ = self.canvas.ui(ui),
        });
    }

    fn heading(&mut self, ui: &mut Ui, model: Option<&Checked>) {
        let forms = [(true, "Text", "The rule in the language"), (false, "Drawing", "The rule as a picture")];
        egui::Sides::new().show(
            ui,
            |ui| caption(ui, "The clause as a rule"),
            |ui| switch(ui, &mut self.is_text, &forms),
        );
        let (Some((_, doc)), Some(model)) = (self.rules.get(self.chosen), model) else {
            ui.weak("The clause at the cursor is drawn here, once the program compiles.");
            return;
        };
        let mut job = egui::text::LayoutJob::simple(
            doc.clone(),
            egui::FontId::monospace(12.0),
            Palette::of(ui).text,
            ui.available_width(),
        );
        job.wrap.max_rows = 4;
        ui.label(ui.painter().layout_job(job));
        let mut chosen = self.chosen;
        if self.rules.len() > 1 {
            ui.horizontal_wrapped(|ui| {
                for (place, (rule, doc)) in self.rules.iter().enumerate() {
                    ui.selectable_value(&mut chosen, place, RichText::new(&rule.name.value).small())
                        .on_hover_text(doc);
                }
            });
        }
        if chosen != self.chosen {
            self.choose(model, chosen);
        }
    }
}
