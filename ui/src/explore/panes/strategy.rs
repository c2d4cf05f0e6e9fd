//! The strategy: its choice, its text with the current operator, and how its run stands.

use std::sync::Arc;

use egui::text::{CCursor, LayoutJob};
use egui::{Button, Color32, Frame, Key, ScrollArea, TextEdit, TextFormat, TextStyle, Ui};
use portwright_rules::Span;
use portwright_strategy::OpId;

use super::{heading, name, sentence};
use crate::explore::debugger::{End, Event, Motion, Run, Script};
use crate::explore::session::Session;
use crate::theme::Palette;
use crate::widgets::counted;

/// Of a longer strategy, this many bytes are shown on each side of the operator.
const MOST_CONTEXT: usize = 2_000;

/// An operator to point at, with a word for its part in the moment.
struct Pointer {
    op: OpId,
    word: &'static str,
    colour: Color32,
}

impl Session {
    pub(super) fn strategy_pane(&mut self, ui: &mut Ui) {
        let (model, palette) = (Arc::clone(&self.derivation.model), Palette::of(ui));
        let mut text = self.debugger.text.clone();
        heading(ui, "Strategy", |ui| {
            if model.program.strategy_names().next().is_some() {
                let menu = ui.menu_button("Choose", |ui| {
                    ScrollArea::vertical().show(ui, |ui| {
                        for named in model.program.strategy_names() {
                            ui.selectable_value(&mut text, named.to_owned(), named);
                        }
                    });
                });
                menu.response.on_hover_text("Choose one of the model's strategies");
            }
        });
        let field = TextEdit::singleline(&mut text).font(TextStyle::Monospace).hint_text("repeat(rule)");
        let field = ui.add(field.desired_width(f32::INFINITY).margin(4.0));
        name(&field, "Strategy to run");
        let field = field.on_hover_text("The name of a strategy, or any expression. Enter runs it.");
        if text != self.debugger.text {
            self.debugger.motion = Motion::Still;
            self.debugger.choose(&model, text);
        }
        if field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter)) {
            self.go(Motion::Watching);
        }
        match self.debugger.script().cloned() {
            Ok(script) => self.script(ui, &script),
            Err(error) => _ = ui.label(sentence(ui, error, palette.bad)),
        }
    }

    fn script(&mut self, ui: &mut Ui, script: &Script) {
        let palette = Palette::of(ui);
        let run = self.debugger.run_at(self.derivation.selected());
        let pointer = run.filter(|_| !self.is_flat_out()).and_then(|run| pointer(run, palette));
        let op = pointer.as_ref().map_or(script.op, |pointer| pointer.op);
        let (span, around) =
            (script.program.operator(op).span, script.surroundings(&self.derivation.model, op));
        let is_new = self.panes.strategy_at.replace(span) != Some(span);
        let frame = Frame::new().fill(palette.surface).stroke((1.0, palette.border)).corner_radius(5.0);
        frame.inner_margin(6.0).show(ui, |ui| {
            // The height is fixed, so that the panes below stand still while a run moves between strategies.
            let area = ScrollArea::vertical().id_salt("strategy text").auto_shrink(false);
            area.max_height(72.0).min_scrolled_height(72.0).show(ui, |ui| {
                let (mut job, before) = excerpt(ui, script, around, span, pointer.as_ref());
                job.wrap.max_width = ui.available_width();
                let galley = ui.painter().layout_job(job);
                let within = galley.pos_from_cursor(CCursor::new(before));
                let corner = ui.label(galley).rect.min;
                if is_new {
                    ui.scroll_to_rect(within.translate(corner.to_vec2()).expand(8.0), None);
                }
            });
        });
        ui.horizontal(|ui| {
            ui.set_min_height(16.0);
            self.place(ui, &script.sources, span);
            if let Some(Pointer { word, colour, .. }) = pointer {
                let text = format!("{word}: {}", script.program.operator(op).text);
                ui.add(egui::Label::new(egui::RichText::new(text).small().color(colour)).truncate());
            }
        });
        self.run_status(ui);
    }

    fn run_status(&mut self, ui: &mut Ui) {
        let palette = Palette::of(ui);
        let Some(run) = &self.debugger.run else {
            ui.weak("Not yet run");
            return;
        };
        let (rewrites, results) = (counted(run.rewrites, "rewrite"), counted(run.results.len(), "result"));
        let is_running = self.debugger.is_running();
        let (text, colour, span) = match (&run.end, self.debugger.breakpoint_met()) {
            _ if is_running && run.is_at_front() => (format!("Running: {rewrites}"), palette.accent, None),
            _ if is_running => ("Retracing the run".to_owned(), palette.accent, None),
            (end, Some(rule)) if end.is_none() || !run.is_at_front() => (
                format!("Paused at the breakpoint on `{}`", run.script.program.rule(rule).name()),
                palette.warning,
                None,
            ),
            (None, _) => (format!("Paused after {rewrites}"), palette.faint, None),
            (Some(End::Succeeded), _) => (format!("Succeeded: {results}, {rewrites}"), palette.good, None),
            (Some(End::Failed(_)), _) => (format!("Failed: no result, {rewrites}"), palette.bad, None),
            (Some(End::Cancelled), _) => (format!("Cancelled after {rewrites}"), palette.faint, None),
            (Some(End::Limit(limit, span)), _) => (format!("The run {limit}"), palette.warning, *span),
            (Some(End::Error(error, span)), _) => (format!("Error: {error}"), palette.bad, *span),
        };
        let script = Arc::clone(&run.script);
        ui.label(sentence(ui, &text, colour));
        if !run.output.is_empty() {
            heading(ui, "Output so far", |_| {});
            run.output.show(ui, 72.0);
        }
        if let Some(span) = span {
            ui.horizontal(|ui| {
                self.place(ui, &script.sources, span);
                let line = script.sources.text(span).lines().next().unwrap_or_default();
                ui.add(egui::Label::new(egui::RichText::new(line).code()).truncate());
            });
        }
        self.results(ui);
    }

    /// Buttons that go from one result to another, if there are several.
    fn results(&mut self, ui: &mut Ui) {
        let Some(results) = self.debugger.run.as_ref().map(|run| &run.results).filter(|all| all.len() > 1)
        else {
            return;
        };
        let at = results.iter().position(|result| *result == self.derivation.selected());
        let mut wanted = None;
        ui.horizontal(|ui| {
            let (before, after) = (at.and_then(|at| at.checked_sub(1)), at.map_or(0, |at| at + 1));
            for (place, sign, label) in [(before, "←", "Previous result"), (Some(after), "→", "Next result")]
            {
                let result = place.and_then(|place| results.get(place));
                let button = ui.add_enabled(result.is_some(), Button::new(sign)).on_hover_text(label);
                name(&button, label);
                wanted = wanted.or(result.copied().filter(|_| button.clicked()));
            }
            ui.weak(at.map_or_else(
                || counted(results.len(), "result"),
                |at| format!("Result {} of {}", at + 1, results.len()),
            ));
        });
        wanted.into_iter().for_each(|state| self.look_at(state));
    }
}

fn pointer(run: &Run, palette: &Palette) -> Option<Pointer> {
    let (op, word, colour) = match (run.moment().event, &run.end) {
        (_, Some(End::Failed(Some(op)))) if run.is_at_front() => (*op, "Failed", palette.bad),
        (Event::Next(op), _) => (op, "Next", palette.accent),
        (Event::Made(op, _), _) => (op, "Applied", palette.good),
        (Event::Failed(op), _) => (op, "Failed", palette.bad),
        (Event::Succeeded | Event::Merged, _) => return None,
    };
    Some(Pointer { op, word, colour })
}

/// The text `around` a span, with that marked, and the number of characters before it.
fn excerpt(
    ui: &Ui,
    script: &Script,
    around: Span,
    span: Span,
    pointer: Option<&Pointer>,
) -> (LayoutJob, usize) {
    let part = |start, end| script.sources.text(Span { start, end });
    let (before, after) = (part(around.start, span.start), part(span.end, around.end));
    let [own, after] =
        [part(span.start, span.end), after].map(|text| &text[..text.floor_char_boundary(MOST_CONTEXT)]);
    let before = &before[before.ceil_char_boundary(before.len().saturating_sub(MOST_CONTEXT))..];
    let before = before.strip_prefix("strategy ").unwrap_or(before);
    // The pane is narrower than the source, so its line ends are kept only where a comment needs them.
    let has_comment = [before, own, after].iter().any(|text| text.contains("//"));
    let [before, own, after] = [before, own, after.trim_end()]
        .map(|text| if has_comment { text.to_owned() } else { on_one_line(text) });
    let plain = TextFormat::simple(egui::FontId::monospace(12.0), Palette::of(ui).text);
    let marked = pointer.map_or(plain.clone(), |pointer| TextFormat {
        background: pointer.colour.gamma_multiply(0.25),
        underline: (1.5, pointer.colour).into(),
        ..plain.clone()
    });
    let mut job = LayoutJob::default();
    for (text, format) in [(&before, plain.clone()), (&own, marked), (&after, plain)] {
        job.append(text, 0.0, format);
    }
    (job, before.chars().count())
}

fn on_one_line(text: &str) -> String {
    let lines =
        text.split('\n').enumerate().map(|(place, line)| if place == 0 { line } else { line.trim_start() });
    lines.collect::<Vec<_>>().join(" ").replace('\r', "")
}
