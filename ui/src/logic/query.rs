//! The pane with the query, its answers and the program's output.

use egui::text::LayoutJob;
use egui::{
    Button, FontId, Frame, Key, KeyboardShortcut, Margin, Modifiers, RichText, ScrollArea, TextEdit,
    TextFormat, TextStyle, Ui,
};

use super::inquiry::{Findings, Found, Standing};
use super::{Console, Wish};
use crate::theme::Palette;
use crate::widgets::{Side, bare_pane, caption, counted, pane, placeholder, primary_button};

/// **All** stops after this many answers, since there may be no end to them.
const MANY: usize = 1000;
/// With more answers than this, each gets one line.
const MOST_IN_FULL: usize = 50;
const MOST_LINES: usize = 8;
/// In a wider list than this, bindings run on in one line.
const WIDE: f32 = 450.0;
const ROW: f32 = 22.0;

impl Console {
    /// Shows the query, its answers and the output at one side of the window: side by side if that is the bottom.
    /// `is_outdated` is whether the program has changed since the query was asked.
    pub(super) fn query_pane(&mut self, ui: &mut Ui, side: Side, is_outdated: bool) -> Option<Wish> {
        if side == Side::Bottom {
            return bare_pane(ui, "query below", side, 176.0, |ui| {
                let wish = pane(ui, "query field", Side::Left, 340.0, |ui| self.controls(ui, is_outdated));
                wish.or(self.results(ui, ("output beside", Side::Right, 380.0)))
            });
        }
        bare_pane(ui, "query", side, 272.0, |ui| {
            let wish = Frame::NONE
                .inner_margin(Margin::symmetric(8, 2))
                .show(ui, |ui| self.controls(ui, is_outdated));
            wish.inner.or(self.results(ui, ("output below", Side::Bottom, 150.0)))
        })
    }

    fn controls(&mut self, ui: &mut Ui, is_outdated: bool) -> Option<Wish> {
        let area =
            ScrollArea::vertical().id_salt("controls").auto_shrink([false, true]).min_scrolled_height(0.0);
        let shown = area.show(ui, |ui| {
            ui.add_space(6.0);
            caption(ui, "Query");
            let is_entered = self.query_field(ui);
            let wish = self.buttons(ui, is_outdated).or(is_entered.then_some(Wish::Ask(1)));
            match &self.asked {
                Some(asked) => standing(ui, &asked.inquiry.findings()),
                None => _ = ui.weak("Enter finds the first answer."),
            }
            if is_outdated {
                ui.colored_label(Palette::of(ui).warning, "The program has changed since this was asked.");
            }
            wish
        });
        shown.inner
    }

    /// The answers, and any output in a pane of this name, side and size.
    fn results(&self, ui: &mut Ui, (name, side, size): (&str, Side, f32)) -> Option<Wish> {
        let Some(findings) = self.asked.as_ref().map(|asked| asked.inquiry.findings()) else {
            placeholder(ui, "Answers are listed here.");
            return None;
        };
        if !findings.output.is_empty() {
            pane(ui, name, side, size, |ui| {
                ui.add_space(6.0);
                caption(ui, "Output");
                findings.output.show(ui, ui.available_height());
            });
        }
        let list = Frame::NONE.inner_margin(Margin::same(8)).show(ui, |ui| {
            if !findings.answers.is_empty() {
                caption(ui, "Answers");
            }
            answers(ui, &findings.answers, self.selected)
        });
        list.inner.map(|place| Wish::Visit(place, None))
    }

    fn query_field(&mut self, ui: &mut Ui) -> bool {
        let field =
            TextEdit::multiline(&mut self.query).font(TextStyle::Monospace).hint_text("member(X, [a, b])");
        let field = field.return_key(KeyboardShortcut::new(Modifiers::SHIFT, Key::Enter));
        let field = field.desired_rows(2).desired_width(f32::INFINITY).margin(4.0);
        let field = ui.add(field).accessible_name("Query to ask");
        let is_entered =
            field.has_focus() && ui.input(|input| input.key_pressed(Key::Enter) && !input.modifiers.shift);
        if is_entered {
            field.surrender_focus();
        }
        is_entered
    }

    fn buttons(&self, ui: &mut Ui, is_outdated: bool) -> Option<Wish> {
        let standing = self.asked.as_ref().map(|asked| asked.inquiry.findings().standing.clone());
        let is_same = !is_outdated && self.asked.as_ref().is_some_and(|asked| asked.query == self.query);
        let can_go_on = is_same && standing == Some(Standing::Waiting);
        let (can_ask, all) =
            (!self.query.trim().is_empty(), if can_go_on { Wish::Resume(MANY) } else { Wish::Ask(MANY) });
        let choices = [
            (
                primary_button(ui, "First"),
                can_ask,
                Wish::Ask(1),
                "Ask the query afresh, for one answer  (F5)",
            ),
            (Button::new("Next"), can_go_on, Wish::Resume(1), "Find another answer"),
            (Button::new("All"), can_ask, all, "Find the rest of the answers, a thousand at a time"),
            (Button::new("Cancel"), standing == Some(Standing::Searching), Wish::Cancel, "Stop searching"),
        ];
        let row = ui.horizontal_wrapped(|ui| {
            choices.map(|(button, is_enabled, wish, hint)| {
                ui.add_enabled(is_enabled, button).on_hover_text(hint).clicked().then_some(wish)
            })
        });
        row.inner.into_iter().flatten().next()
    }
}

fn standing(ui: &mut Ui, findings: &Findings) {
    let (palette, count) = (Palette::of(ui), findings.answers.len());
    let (answers, rewrites) = (counted(count, "answer"), counted(findings.rewrites as usize, "rewrite"));
    let (text, colour) = match &findings.standing {
        Standing::Searching => (format!("Searching: {answers}, {rewrites}"), palette.accent),
        Standing::Waiting if count == 0 => ("No answer has been asked for.".to_owned(), palette.faint),
        Standing::Waiting => (format!("{answers}, and there may be more."), palette.faint),
        Standing::Exhausted if count == 0 => ("false: there is no answer.".to_owned(), palette.bad),
        Standing::Exhausted => (format!("{answers}, and no more."), palette.good),
        Standing::Cancelled => (format!("Cancelled after {rewrites}."), palette.faint),
        Standing::Halted(status) => (format!("The program halted with status {status}."), palette.faint),
        Standing::Stopped(cause) => (cause.chars().take(600).collect(), palette.bad),
    };
    ui.colored_label(colour, text);
}

/// Gives the answer that was clicked.
fn answers(ui: &mut Ui, answers: &[Found], selected: Option<usize>) -> Option<usize> {
    let (mut clicked, is_brief) = (None, answers.len() > MOST_IN_FULL);
    let digits = answers.len().to_string().len();
    let mut rows = |ui: &mut Ui, places: std::ops::Range<usize>| {
        for place in places {
            ui.horizontal_top(|ui| {
                let number = RichText::new(format!("{:>digits$}", place + 1)).monospace().size(11.0).weak();
                ui.add_sized([7.0 * digits as f32, ROW], egui::Label::new(number).extend());
                let is_clicked = answer(ui, &answers[place], selected == Some(place), is_brief);
                clicked = clicked.or(is_clicked.then_some(place));
            });
        }
    };
    ui.spacing_mut().item_spacing = egui::vec2(3.0, 1.0);
    let area = ScrollArea::vertical()
        .id_salt("answers")
        .auto_shrink(false)
        .stick_to_bottom(true)
        .min_scrolled_height(0.0);
    if is_brief {
        area.show_rows(ui, ROW, answers.len(), rows);
    } else {
        area.show(ui, |ui| rows(ui, 0..answers.len()));
    }
    clicked
}

fn answer(ui: &mut Ui, found: &Found, is_selected: bool, is_brief: bool) -> bool {
    let format = TextFormat::simple(FontId::monospace(12.5), Palette::of(ui).text);
    let is_one_line = is_brief || ui.available_width() > WIDE;
    let mut job = LayoutJob::single_section(found.goals.join(if is_one_line { ", " } else { ",\n" }), format);
    job.wrap.max_width = ui.available_width() - 2.0 * ui.spacing().button_padding.x - 12.0;
    job.wrap.max_rows = if is_brief { 1 } else { MOST_LINES };
    let galley = ui.painter().layout_job(job);
    let is_cut = galley.elided;
    let button = Button::selectable(is_selected, (galley, egui::Atom::grow()));
    let response = ui.add(button.min_size(egui::vec2(ui.available_width(), ROW)));
    let response = response.accessible_name(format!("Answer {}", found.goals.join(", ")));
    response.context_menu(|ui| {
        if ui.button("Copy").clicked() {
            ui.ctx().copy_text(found.goals.join(", "));
        }
    });
    let hint = if is_cut { found.goals.join(",\n") } else { "Go to this answer in the search".to_owned() };
    response.on_hover_text(hint).clicked()
}
