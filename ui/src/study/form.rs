//! What the two forms have in common.

use std::sync::Arc;

use egui::{Align, ComboBox, Layout, Response, ScrollArea, TextEdit, TextStyle, Ui};
use portwright_graphs::Graph;
use portwright_rules::Diagnostic;
use portwright_strategy::source::Sources;

use crate::explore::{Input, Script};
use crate::model::Checked;
use crate::theme::Palette;
use crate::widgets::{Side, caption, diagnostic_text, pane, sentence};

/// The strategy to run, and the graph to run it on.
#[derive(Clone, Debug)]
pub struct Start {
    strategy: String,
    /// With none, it is the design view's.
    graph: Option<String>,
}

impl Default for Start {
    fn default() -> Self {
        Self { strategy: "main".to_owned(), graph: None }
    }
}

impl Start {
    pub fn show(&mut self, ui: &mut Ui, input: Input<'_>, title: &str, hint: &str) {
        self.graph.take_if(|name| !input.model.graphs.contains_key(name));
        row(
            ui,
            |ui| caption(ui, title),
            |ui| {
                ui.menu_button("Choose", |ui| {
                    ScrollArea::vertical().show(ui, |ui| {
                        for named in input.model.program.strategy_names() {
                            ui.selectable_value(&mut self.strategy, named.to_owned(), named);
                        }
                    });
                });
            },
        );
        code_field(ui, TextEdit::singleline(&mut self.strategy), "Strategy").on_hover_text(hint);
        if input.model.graphs.len() > 1 {
            row(
                ui,
                |ui| ui.label("From the graph"),
                |ui| {
                    let shown = self.graph.as_deref().or(input.graph).unwrap_or_default().to_owned();
                    let menu = ComboBox::from_id_salt("start graph").selected_text(shown).truncate();
                    let menu = menu.show_ui(ui, |ui| {
                        for name in input.model.graphs.keys() {
                            ui.selectable_value(&mut self.graph, Some(name.clone()), name);
                        }
                    });
                    menu.response.accessible_name("Start graph");
                },
            );
        }
    }

    /// What is chosen, in a form that can go to another thread.
    pub fn subject(&self, input: Input<'_>) -> Subject {
        let graph = self.graph.as_deref().or(input.graph).unwrap_or_default().to_owned();
        Subject { model: Arc::clone(input.model), strategy: self.strategy.trim().to_owned(), graph }
    }
}

/// What a result is about.
#[derive(Debug)]
pub struct Subject {
    pub model: Arc<Checked>,
    strategy: String,
    graph: String,
}

impl Subject {
    pub fn prepare(&self) -> Result<(Script, Graph), String> {
        let graph = self.model.graphs.get(&self.graph).ok_or("The model has no graph to start from.")?;
        let script = Script::new(&self.model, &self.strategy).map_err(|error| sentence(&error))?;
        Ok((script, graph.detached()))
    }

    /// The heading of a result, with a warning if that is out of date.
    pub fn show(&self, ui: &mut Ui, input: Input<'_>) {
        ui.separator();
        caption(ui, "Result");
        ui.weak(format!("Of {}, from the graph {}", self.strategy, self.graph));
        if self.model.revision != input.model.revision {
            ui.colored_label(Palette::of(ui).warning, "The model has changed since.");
        }
    }
}

/// The pane that holds a form and its result.
pub fn form_pane(ui: &mut Ui, contents: impl FnOnce(&mut Ui)) {
    pane(ui, "study form", Side::Left, 280.0, |ui| {
        ui.add_space(4.0);
        ScrollArea::vertical().auto_shrink(false).show(ui, contents);
    });
}

/// A label, with controls at the right.
pub fn row(ui: &mut Ui, label: impl FnOnce(&mut Ui) -> Response, controls: impl FnOnce(&mut Ui)) {
    ui.horizontal(|ui| {
        label(ui);
        ui.with_layout(Layout::right_to_left(Align::Center), controls);
    });
}

/// A row for a number.
pub fn number(ui: &mut Ui, name: &str, hint: &str, value: egui::DragValue<'_>) {
    row(ui, |ui| ui.label(name), |ui| _ = ui.add(value).accessible_name(name).on_hover_text(hint));
}

pub fn code_field(ui: &mut Ui, field: TextEdit<'_>, name: &str) -> Response {
    ui.add(field.font(TextStyle::Monospace).desired_width(f32::INFINITY).margin(4.0)).accessible_name(name)
}

/// An error as sentences, with its place.
pub fn located(sources: &Sources, error: &Diagnostic) -> String {
    let place = sources.locate(error.span).map(|place| {
        let file = std::path::Path::new(&place.file).file_name().unwrap_or_default().to_string_lossy();
        format!(" ({file}:{}:{})", place.line, place.column)
    });
    diagnostic_text(error) + &place.unwrap_or_default()
}
