//! The controls of a canvas: zoom, layout and search.

use egui::{Key, TextEdit, Ui};
use portwright_formats::picture::{Element, Part};
use portwright_graphs::layout::Algorithm;

use super::{Canvas, Event};

/// The layouts, with their names and what each is good for.
pub const LAYOUTS: [(Algorithm, &str, &str); 4] = [
    (Algorithm::Auto, "Automatic", "Whatever suits the shape of each part"),
    (Algorithm::Force, "Force-directed", "Nodes that are near in the graph are near on the page"),
    (Algorithm::Layered, "Layered", "Rows, with arrows pointing down"),
    (Algorithm::Tree, "Tree", "A tidy tree"),
];

/// The state of the search field.
#[derive(Debug, Default)]
pub struct Search {
    typed: String,
    /// The last query, which of its hits is shown, and how many it has.
    last: Option<(String, usize, usize)>,
}

impl Canvas {
    /// Selects and centres a node whose name, type or attributes have every word of a query. The same
    /// query again gives the next. The result is which hit this is, from 1, and how many there are.
    pub fn search(&mut self, query: &str) -> Option<(usize, usize)> {
        let figure = self.stage.scene.figure();
        let hits = figure.search(query);
        let after = self.search.last.take().filter(|last| last.0 == query).map_or(0, |last| last.1 + 1);
        let nth = after.checked_rem(hits.len()).unwrap_or(0);
        self.search.last = Some((query.to_owned(), nth, hits.len()));
        let element: Element = figure.element(Part::Node(*hits.get(nth)?));
        self.reveal(&element);
        self.select([element]);
        Some((nth + 1, hits.len()))
    }

    /// The entries of a layout menu.
    pub fn layout_menu(&mut self, ui: &mut Ui) {
        for (algorithm, name, purpose) in LAYOUTS {
            if ui.radio(self.algorithm == algorithm, name).on_hover_text(purpose).clicked() {
                self.rearrange(algorithm);
                ui.close();
            }
        }
    }

    /// Buttons to zoom and fit, the layout menu and a search field, for a horizontal bar.
    pub fn toolbar(&mut self, ui: &mut Ui) {
        if ui.button("Fit").on_hover_text("Show the whole picture").clicked() {
            self.fit();
        }
        for (sign, hint, factor) in [("−", "Zoom out", 1.0 / 1.4), ("+", "Zoom in", 1.4)] {
            let response =
                ui.add(egui::Button::new(sign).min_size(egui::vec2(24.0, 0.0))).on_hover_text(hint);
            response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Button, true, hint));
            if response.clicked() {
                self.zoom_by(factor);
            }
        }
        if !self.scene().figure().is_terms() {
            ui.menu_button("Layout", |ui| self.layout_menu(ui));
        }
        let field = ui
            .add(TextEdit::singleline(&mut self.search.typed).hint_text("Find a node").desired_width(110.0));
        let field = field.on_hover_text("A name, a type or an attribute. Enter goes to the next.");
        ui.ctx().accesskit_node_builder(field.id, |node| node.set_label("Find a node"));
        if field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter)) {
            if self.search(&self.search.typed.clone()).is_some() {
                self.events.push(Event::SelectionChanged);
            }
            field.request_focus();
        }
        match self.search.last.as_ref().filter(|last| last.0 == self.search.typed && !last.0.is_empty()) {
            Some((_, _, 0)) => _ = ui.weak("none"),
            Some((_, nth, count)) => _ = ui.weak(format!("{} of {count}", nth + 1)),
            None => {}
        }
    }
}
