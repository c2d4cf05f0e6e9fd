//! The pane with the text, and the list of what is wrong with it.

use egui::{Panel, RichText, ScrollArea, Ui};

use super::Designer;
use crate::editor::Editor;
use crate::widgets::{diagnostic_text, list_row, severity_colour};

/// The number of problems that are in view at once.
const ROWS: usize = 3;

impl Designer {
    pub fn source(&mut self, ui: &mut Ui) {
        self.problems(ui);
        let analysis = self.model.current().cloned();
        if self.editor.show(ui, &mut self.model.buffer, analysis.as_deref()) {
            self.follow_cursor();
        }
        self.is_in_text |= Editor::has_focus(ui.ctx());
    }

    fn problems(&mut self, ui: &mut Ui) {
        let Some(analysis) = self.model.latest().filter(|latest| !latest.diagnostics.is_empty()).cloned()
        else {
            return;
        };
        let (count, height) = (analysis.diagnostics.len(), ui.spacing().interact_size.y);
        let size = count.min(ROWS) as f32 * height + 6.0;
        Panel::bottom("problems").exact_size(size).show(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 0.0;
            ScrollArea::vertical().min_scrolled_height(0.0).show_rows(ui, height, count, |ui, visible| {
                for found in &analysis.diagnostics[visible] {
                    let range = analysis.range(found.span);
                    let place = analysis.document().sources.locate(found.span).map(|place| match range {
                        Some(_) => format!("Line {}: ", place.line),
                        None => format!("{place}: "),
                    });
                    let text = place.unwrap_or_default() + &diagnostic_text(found);
                    let row = list_row(ui, false, RichText::new(&text).color(severity_colour(ui, found)));
                    if let (true, Some(range)) = (row.on_hover_text(text).clicked(), range) {
                        self.reveal(range);
                    }
                }
            });
        });
    }
}
