//! The application: which model is open, and the frame around its views.

use std::path::PathBuf;
use std::sync::Arc;

use egui::{CentralPanel, Panel, Ui};
use portwright_formats::{Document, ReadError};
use portwright_rules::Diagnostic;

use crate::explore::{Explorer, Input, Request};
use crate::model::Checked;
use crate::theme;

/// A model in the gallery.
#[derive(Clone, Copy, Debug)]
pub struct Sample {
    /// Its file's name.
    pub file: &'static str,
    /// What it does, in a sentence.
    pub summary: &'static str,
    /// Its text.
    pub text: &'static str,
}

/// What the application starts with.
#[derive(Clone, Debug, Default)]
pub struct Launch {
    /// The file to open, in place of the start screen.
    pub file: Option<PathBuf>,
    /// The gallery's models.
    pub samples: Vec<Sample>,
    /// Where settings and unsaved work are kept. With none, nothing is kept.
    pub state_folder: Option<PathBuf>,
}

impl Launch {
    /// The folder that this system sets aside for the user's state.
    pub fn usual_state_folder() -> Option<PathBuf> {
        use etcetera::BaseStrategy;
        let folders = etcetera::choose_base_strategy().ok()?;
        Some(folders.state_dir().unwrap_or_else(|| folders.data_dir()).join("portwright"))
    }
}

/// The whole application, apart from its native window.
#[derive(Debug)]
pub struct App {
    samples: Vec<Sample>,
    open: Option<(Arc<Checked>, Explorer)>,
    status: String,
}

impl App {
    /// Sets up `ctx`, and opens the launch's file.
    pub fn new(ctx: &egui::Context, launch: Launch) -> Self {
        theme::install(ctx);
        let mut app = Self { samples: launch.samples, open: None, status: String::new() };
        if let Some(file) = launch.file {
            app.open(Document::read(&file));
        }
        app
    }

    fn open(&mut self, read: Result<(Document, Vec<Diagnostic>), ReadError>) {
        match read.and_then(|(document, _)| Ok((document.compile()?.0, document))) {
            Ok((compiled, document)) => {
                self.open = Some((Arc::new(Checked::new(document, compiled)), Explorer::default()));
            }
            Err(error) => self.status = error.to_string(),
        }
    }

    /// Draws one frame.
    pub fn show(&mut self, ui: &mut Ui) {
        Panel::top("menus").show(ui, |ui| ui.label("Portwright"));
        Panel::bottom("status").show(ui, |ui| ui.label(&self.status));
        let Some((model, explorer)) = &mut self.open else {
            CentralPanel::default().show(ui, |ui| {
                for sample in self.samples.clone() {
                    if ui.button(sample.file).on_hover_text(sample.summary).clicked() {
                        self.open(Document::from_bytes(sample.file, sample.text.into()));
                        self.open.iter_mut().for_each(|(_, explorer)| explorer.play());
                    }
                }
            });
            return;
        };
        let input = Input { model, graph: model.document.start_graph().ok(), positions: None };
        for request in explorer.show(ui, input) {
            self.status = match request {
                Request::ShowSource(span) => model.document.sources.text(span).to_owned(),
                Request::Notify(text) | Request::Export(text, _) => text,
            };
        }
    }
}
