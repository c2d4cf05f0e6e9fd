//! One open model: its file, its views, and whether it is saved.

use std::path::{Path, PathBuf};

use egui::{CentralPanel, Panel, Ui};
use portwright_formats::{Positions, Storage};
use portwright_logic::Engine;

use crate::design::Designer;
use crate::editor::Syntax;
use crate::explore::{Explorer, Input, Request};
use crate::files::{Stamp, Unsaved, Watcher};
use crate::logic::Console;
use crate::model::OpenModel;
use crate::study::{EnsembleView, StatesView};
use crate::theme::Palette;
use crate::widgets::placeholder;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum View {
    Design,
    Explore,
    States,
    Ensemble,
    Models,
}

/// A view, with its name and what it is for.
pub type Choice = (View, &'static str, &'static str);

const MODEL_VIEWS: [Choice; 4] = [
    (View::Design, "Design", "Draw and write the model"),
    (View::Explore, "Explore", "Apply rules, run strategies and walk the derivation tree"),
    (View::States, "States", "Find every state, and ask about deadlocks, cycles and invariants"),
    (View::Ensemble, "Ensemble", "Run a strategy from many seeds, and plot the means"),
];

/// The last is for engines whose answers have models.
const PROGRAM_VIEWS: [Choice; 3] = [
    (View::Design, "Program", "Write the program, and see each clause as a rule"),
    (View::Explore, "Search", "Step through the proof, and walk the search tree"),
    (View::Models, "Models", "Compare the models of the answers, and see why each holds"),
];

/// The file that the model is saved to.
#[derive(Clone, Debug)]
pub struct Home {
    pub path: PathBuf,
    pub storage: Storage,
    /// That of the version which was last read, written or declined.
    pub stamp: Option<Stamp>,
}

/// How far each kind of work has got.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Progress {
    pub text: u64,
    pub arrangements: u64,
    pub steps: usize,
}

pub struct Workspace {
    pub name: String,
    pub home: Option<Home>,
    pub designer: Designer,
    pub explorer: Explorer,
    pub states: StatesView,
    pub ensemble: EnsembleView,
    /// The query, if the file is a logic program.
    pub console: Option<Box<Console>>,
    pub view: View,
    /// What the file holds, or `None` if it holds no version of this work.
    pub saved: Option<Progress>,
    pub watcher: Watcher,
}

impl Workspace {
    pub fn new(name: String, home: Option<Home>, source: String, positions: Positions) -> Self {
        let origin = home.as_ref().map_or_else(|| name.clone(), |home| home.path.display().to_string());
        let console = Engine::of_path(origin.as_ref()).map(|engine| Box::new(Console::new(engine)));
        let mut designer = Designer::new(OpenModel::new(origin, source), positions);
        designer.editor.syntax = if console.is_some() { Syntax::Prolog } else { Syntax::Model };
        let (explorer, watcher) = (Explorer::default(), Watcher::default());
        let mut workspace = Self {
            name,
            home,
            designer,
            explorer,
            states: StatesView::default(),
            ensemble: EnsembleView::default(),
            console,
            view: View::Design,
            saved: None,
            watcher,
        };
        workspace.saved = Some(workspace.progress());
        workspace
    }

    pub fn views(&self) -> &'static [Choice] {
        match self.console.as_ref().map(|console| console.engine) {
            None => &MODEL_VIEWS,
            Some(Engine::Prolog) => &PROGRAM_VIEWS[..2],
            Some(Engine::Casp) => &PROGRAM_VIEWS,
        }
    }

    /// Whether the view on show has a drawing to edit.
    pub fn is_drawing(&self) -> bool {
        self.view == View::Design && self.console.is_none()
    }

    /// Runs the strategy at a pace that can be watched, or asks the query.
    pub fn run(&mut self) {
        match &mut self.console {
            Some(console) => console.ask(),
            None => self.view = View::Explore,
        }
        if self.view == View::Explore {
            self.explorer.play();
        }
    }

    pub fn progress(&self) -> Progress {
        let (text, arrangements) = (self.designer.model.buffer.state(), self.designer.arrangements());
        Progress { text, arrangements, steps: self.explorer.recorded_steps() }
    }

    /// Whether there is work that saving would keep. Only a project keeps more than the text.
    pub fn is_unsaved(&self) -> bool {
        let (now, is_project) =
            (self.progress(), self.home.as_ref().is_some_and(|home| home.storage == Storage::Project));
        self.saved.is_none_or(|saved| if is_project { saved != now } else { saved.text != now.text })
    }

    pub fn path(&self) -> Option<&Path> {
        self.home.as_ref().map(|home| home.path.as_path())
    }

    pub fn unsaved(&self) -> Unsaved {
        Unsaved::new(&self.name, self.path(), self.designer.model.buffer.text(), self.designer.positions())
    }

    pub fn title(&self) -> String {
        format!("{}{}", self.name, if self.is_unsaved() { " •" } else { "" })
    }

    /// The name without its extension.
    pub fn stem(&self) -> &str {
        self.name.rsplit_once('.').map_or(&self.name, |(stem, _)| stem)
    }

    /// Shows a view that runs the model, on its last version that had no errors.
    pub fn explore(&mut self, ui: &mut Ui) -> Vec<Request> {
        let model = &self.designer.model;
        let is_faulty = model.latest().is_some_and(|latest| latest.checked().is_none());
        let Some(valid) = model.valid() else {
            let reason = if is_faulty {
                "The model has errors. Mend them in the Design view."
            } else {
                "Reading the model…"
            };
            CentralPanel::default().show(ui, |ui| placeholder(ui, reason));
            return Vec::new();
        };
        if is_faulty {
            let warning = "The model has errors, so this is its last version that had none.";
            Panel::top("outdated").show(ui, |ui| ui.colored_label(Palette::of(ui).warning, warning));
        }
        let graph = (self.designer.start_graph().filter(|name| valid.graphs.contains_key(*name)))
            .or_else(|| valid.document.start_graph().ok())
            .or_else(|| valid.graphs.keys().next().map(String::as_str));
        let positions = graph.and_then(|graph| self.designer.positions().graphs.get(graph));
        let input = Input { model: valid, graph, positions };
        match self.view {
            View::States => self.states.show(ui, input, self.explorer.recorded_steps()),
            View::Ensemble => self.ensemble.show(ui, input),
            View::Design | View::Explore | View::Models => self.explorer.show(ui, input),
        }
    }
}
