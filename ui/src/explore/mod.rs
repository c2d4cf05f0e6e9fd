//! The view in which a model is run: matches by hand, the strategy debugger and the derivation tree.
//!
//! The application makes one [`Explorer`] for each model that it opens, and gives it the whole window
//! between the menu bar and the status bar. It keeps the shortcuts that have Ctrl in them, F1, and F5,
//! which comes here and calls [`Explorer::play`]; all other keys are this view's.
//!
//! Files are the application's business: it hands over the traces that it reads, and asks for the
//! derivation or a picture when there is one to save.
//!
//! A `session` holds a `derivation` and the `debugger` that adds to it, and `panes` are their widgets.

mod changes;
mod command;
mod debugger;
mod derivation;
mod export;
mod goals;
mod marks;
mod measure;
mod outline;
mod pace;
mod panes;
mod quotient;
mod search;
mod session;
mod survey;
mod thumbnails;

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::sync::Arc;

use portwright_formats::Format;
use portwright_formats::picture::{Drawing, Theme};
use portwright_formats::trace::Trace;
use portwright_rules::Span;

pub(crate) use self::command::keys;
pub(crate) use self::debugger::{Script, first_error};
pub(crate) use self::search::Destination;
use self::session::Session;
use crate::model::Checked;
use crate::task::Task;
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
    /// Show this derivation in place of the one that is open.
    Open(Box<Trace>),
}

/// The state of the view.
#[derive(Debug, Default)]
pub struct Explorer {
    wants_to_play: bool,
    destination: Option<Destination>,
    session: Option<Box<Session>>,
}

impl Explorer {
    /// Runs `strategy main` from the start, at a pace that can be watched, once the view is next shown.
    pub fn play(&mut self) {
        self.wants_to_play = true;
    }

    /// Goes to a place in a logic program's search, once the view is next shown.
    pub(crate) fn go_to(&mut self, destination: Destination) {
        self.destination = Some(destination);
    }

    /// The result of the last run that is on view, counting from 0.
    pub(crate) fn result(&self) -> Option<usize> {
        let session = self.session.as_ref().filter(|session| session.destination.is_none())?;
        session.debugger.run.as_ref()?.results.binary_search(&session.derivation.selected()).ok()
    }

    /// Discards the derivation, off the thread that draws.
    pub(crate) fn clear(&mut self, ctx: &egui::Context) {
        self.destination = None;
        if let Some(session) = self.session.take() {
            let tree = session.derivation;
            Task::spawn(ctx, || drop(tree));
        }
    }

    /// Shows a derivation that was read from a trace or a project, with the model that made it.
    pub fn open_trace(&mut self, trace: Trace) {
        self.session = Some(Box::new(Session::of_trace(trace)));
    }

    /// The number of steps in the derivation. A project is unsaved when this has changed.
    pub fn recorded_steps(&self) -> usize {
        self.session.as_ref().map_or(0, |session| session.derivation.steps())
    }

    /// Writes the derivation as a trace that `replay` verifies. It is called only if there are steps.
    pub fn write_trace(&mut self, out: &mut dyn Write, format: Format) -> io::Result<()> {
        self.session.as_ref().map_or(Ok(()), |session| session.derivation.write_trace(out, format))
    }

    /// The graph on view, in the light theme, for the File menu's export.
    pub fn picture(&self) -> Option<Drawing> {
        self.session.as_ref().map(|session| session.canvas.scene().drawing(Theme::Light, &[]))
    }

    /// Whether the view will change by itself: something is running, or is yet to be worked out.
    pub fn is_busy(&self) -> bool {
        self.session.as_ref().is_some_and(|session| session.is_busy())
    }

    /// Draws the view in all of `ui`, which has no margin or background yet.
    pub fn show(&mut self, ui: &mut egui::Ui, input: Input<'_>) -> Vec<Request> {
        if self.session.is_none() || input.graph.is_none() && self.recorded_steps() == 0 {
            self.session = Session::new(input).map(Box::new);
        }
        let wants_to_play = std::mem::take(&mut self.wants_to_play);
        let Some(session) = &mut self.session else {
            let text = "The model has no graph to start from. Draw one, or write `graph main { … }`.";
            egui::CentralPanel::default().show(ui, |ui| widgets::placeholder(ui, text));
            return Vec::new();
        };
        session.destination = self.destination.take().or(session.destination);
        session.frame(ui, input, wants_to_play)
    }
}
