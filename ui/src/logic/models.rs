//! The partial models of the answers, side by side. An atom that several have gets a row, and the rest come after.

use egui::text::LayoutJob;
use egui::{
    Atom, Button, FontId, Label, Rect, Response, RichText, ScrollArea, TextFormat, Ui, UiBuilder, pos2, vec2,
};
use indexmap::IndexMap;

use super::inquiry::Found;
use crate::theme::Palette;
use crate::widgets::{caption, counted, placeholder};

const ROW: f32 = 21.0;
const HEADING: f32 = 46.0;
/// The width of a letter, and the least and most letters that a column has room for.
const LETTER: f32 = 7.6;
const LETTERS: [usize; 2] = [14, 38];

#[derive(Debug, Default)]
pub struct ModelTable {
    /// For each atom, the answers that have it, in order, and whether each has it true.
    atoms: IndexMap<String, Vec<(usize, bool)>>,
    /// How many answers those are from, and the letters of the longest literal or heading.
    answers: usize,
    widest: usize,
    hides_agreement: bool,
}

impl ModelTable {
    fn take_in(&mut self, answers: &[Found]) {
        for (place, found) in answers.iter().enumerate().skip(self.answers) {
            self.widest = self.widest.max(found.goals.iter().map(|goal| goal.chars().count() + 2).sum());
            for literal in &found.model {
                let atom = literal.strip_prefix("not ");
                self.atoms
                    .entry(atom.unwrap_or(literal).to_owned())
                    .or_default()
                    .push((place, atom.is_none()));
                self.widest = self.widest.max(literal.chars().count());
            }
        }
        self.answers = answers.len();
    }

    /// Gives the answer whose heading was clicked.
    pub fn show(&mut self, ui: &mut Ui, answers: &[Found], selected: Option<usize>) -> Option<usize> {
        self.take_in(answers);
        if answers.is_empty() {
            placeholder(ui, "Each answer's model is shown here, beside the others.");
            return None;
        }
        let agrees = |cells: &[(usize, bool)]| {
            cells.len() == answers.len() && cells.iter().all(|cell| cell.1 == cells[0].1)
        };
        let hides = self.hides_agreement && answers.len() > 1;
        let (mut rows, mut own) = (Vec::new(), vec![Vec::new(); answers.len()]);
        for (atom, cells) in self.atoms.iter().filter(|(_, cells)| !(hides && agrees(cells))) {
            match cells[..] {
                [(answer, is_true)] => own[answer].push((atom, is_true)),
                _ => rows.push((atom, cells)),
            }
        }
        let length = rows.len() + own.iter().map(Vec::len).max().unwrap_or(0);
        ui.horizontal(|ui| {
            caption(ui, &counted(answers.len(), "partial model"));
            let toggle = egui::Checkbox::new(&mut self.hides_agreement, "Only where they differ");
            ui.add_enabled(answers.len() > 1, toggle);
            ui.add(
                Label::new(RichText::new("A blank is an atom that the answer leaves open or hides.").weak())
                    .truncate(),
            );
        });
        let width = self.widest.clamp(LETTERS[0], LETTERS[1]) as f32 * LETTER + 24.0;
        let (palette, mut clicked) = (Palette::of(ui), None);
        ScrollArea::both().id_salt("models").auto_shrink(false).show_viewport(ui, |ui, view| {
            let origin = ui.max_rect().min;
            ui.set_min_size(vec2(width * answers.len() as f32, HEADING + ROW * length as f32));
            let within = |from: f32, to: f32, size: f32, count: usize| {
                (from / size) as usize..((to / size) as usize + 1).min(count)
            };
            for column in within(view.left(), view.right(), width, answers.len()) {
                let left = origin.x + width * column as f32;
                let band = |top: f32, height| {
                    Rect::from_min_size(pos2(left, origin.y + top), vec2(width - 6.0, height))
                };
                let paper = band(view.top(), view.height().min(HEADING + ROW * length as f32 + 4.0));
                ui.painter().rect_filled(paper, 5.0, palette.surface);
                for row in within(view.top(), view.bottom() - HEADING, ROW, length) {
                    let cell = match rows.get(row) {
                        Some((atom, cells)) => cells
                            .binary_search_by_key(&column, |cell| cell.0)
                            .ok()
                            .map(|cell| (*atom, cells[cell].1)),
                        None => own[column].get(row - rows.len()).copied(),
                    };
                    if let Some((atom, is_true)) = cell {
                        literal(ui, band(HEADING + ROW * row as f32, ROW), atom, is_true);
                    }
                }
                // The headings stay in view, over the rows.
                let response =
                    heading(ui, band(view.top(), HEADING - 4.0), column, &answers[column], selected);
                clicked = clicked.or(response.on_hover_text("Show why it holds").clicked().then_some(column));
            }
        });
        clicked
    }
}

fn heading(ui: &mut Ui, place: Rect, column: usize, found: &Found, selected: Option<usize>) -> Response {
    let (palette, name) = (Palette::of(ui), format!("Model {}", column + 1));
    let mut job = LayoutJob::simple(
        format!("{name}\n"),
        FontId::proportional(13.0),
        palette.text,
        place.width() - 20.0,
    );
    job.append(&found.goals.join(", "), 0.0, TextFormat::simple(FontId::monospace(12.0), palette.text));
    (job.wrap.max_rows, job.wrap.break_anywhere) = (2, true);
    let button = Button::new((ui.painter().layout_job(job), Atom::grow())).selected(selected == Some(column));
    ui.place(place, button.min_size(place.size())).accessible_name(name)
}

fn literal(ui: &mut Ui, cell: Rect, atom: &str, is_true: bool) {
    let palette = Palette::of(ui);
    let (text, colour) =
        if is_true { (atom.to_owned(), palette.good) } else { (format!("not {atom}"), palette.faint) };
    let layout = egui::Layout::left_to_right(egui::Align::Center);
    let mut cell = ui.new_child(UiBuilder::new().max_rect(cell.shrink2(vec2(8.0, 0.0))).layout(layout));
    cell.add(Label::new(RichText::new(text).monospace().size(12.5).color(colour)).truncate());
}
