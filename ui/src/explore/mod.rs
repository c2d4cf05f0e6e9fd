//! The view in which a model is run: matches by hand, the strategy debugger and the derivation tree.
//!
//! The application makes one [`Explorer`] for each model that it opens, and gives it the whole window
//! between the menu bar and the status bar. It keeps the shortcuts that have Ctrl in them, F1, and F5,
//! which comes here and calls [`Explorer::play`]; all other keys are this view's.
//!
//! Files are the application's business: it hands over the traces that it reads, and asks for the
//! derivation or a picture when there is one to save.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::sync::Arc;

use portwright_formats::Format;
use portwright_formats::picture::Drawing;
use portwright_formats::trace::{Trace, TraceWriter};
use portwright_rules::Span;

use crate::model::Checked;
use crate::widgets;

/// What the view is shown with.
#[derive(Clone, Copy, Debug)]
pub struct Input<'a> {
    /// The last valid version of the model.
    pub model: &'a Arc<Checked>,
    /// The name of the graph to start from, if the model has any.
    pub graph: Option<&'a str>,
    /// Where that graph's nodes are drawn in the design view, by name, if it has been laid out.
    pub positions: Option<&'a BTreeMap<String, [f32; 2]>>,
}

/// What the view asks of the application.
#[derive(Debug)]
pub enum Request {
    /// Show this part of the latest model's text in the editor.
    ShowSource(Span),
    /// Say something in the status bar.
    Notify(String),
    /// Ask for a file name, suggesting this word for it, and write the picture there as SVG, PNG or TikZ.
    Export(String, Drawing),
}

/// The state of the view.
#[derive(Debug, Default)]
pub struct Explorer {
    wants_to_play: bool,
    trace: Option<Trace>,
}

impl Explorer {
    /// Runs `strategy main` from the start, at a pace that can be watched, once the view is next shown.
    pub fn play(&mut self) {
        self.wants_to_play = true;
    }

    /// Shows a derivation that was read from a trace or a project, with the model that made it.
    pub fn open_trace(&mut self, trace: Trace) {
        self.trace = Some(trace);
    }

    /// The number of steps in the derivation. A project is unsaved when this has changed.
    pub fn recorded_steps(&self) -> usize {
        self.trace.as_ref().map_or(0, |trace| trace.tree.state_count() - 1)
    }

    /// Writes the derivation as a trace that `replay` verifies. It is called only if there are steps.
    pub fn write_trace(&mut self, out: &mut dyn Write, format: Format) -> io::Result<()> {
        let Some(Trace { document, program, run, tree }) = &self.trace else { return Ok(()) };
        let mut writer = TraceWriter::new(out, format, document, program, tree.start(), run.clone())?;
        tree.entries().try_for_each(|entry| writer.write_caused(&entry))?;
        writer.finish(None).map(drop)
    }

    /// The graph on view, in the light theme, for the File menu's export.
    pub fn picture(&self) -> Option<Drawing> {
        None
    }

    /// Draws the view in all of `ui`, which has no margin or background yet.
    pub fn show(&mut self, ui: &mut egui::Ui, input: Input<'_>) -> Vec<Request> {
        self.wants_to_play = false;
        let rules = widgets::counted(input.model.program.rules().len(), "rule");
        egui::CentralPanel::default().show(ui, |ui| widgets::placeholder(ui, &rules));
        Vec::new()
    }
}
