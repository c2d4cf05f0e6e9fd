//! The questions and messages that stand in front of the window.

use std::fmt::Display;

use egui::{Align, Frame, Grid, Id, Label, Layout, Modal, RichText, ScrollArea, Ui};
use portwright_logic::Engine;

use super::saving::Purpose;
use super::{App, Departure};
use crate::files::{Abandoned, Picker};
use crate::widgets::{caption, counted, primary_button};

const GESTURES: [(&str, &str); 10] = [
    ("Select", "Click; Shift adds"),
    ("Select a group", "Drag on the paper"),
    ("Join two ports", "Drag from one to the other"),
    ("Black hole", "Drag a port onto the arrow node"),
    ("Pan", "Drag with the right button, or Space"),
    ("Zoom", "Wheel"),
    ("Delete the selection", "Delete"),
    ("Stop adding nodes", "Escape"),
    ("Indent lines of text", "Tab, Shift+Tab"),
    ("Comment lines of text", "Ctrl+/"),
];

const PROGRAM_GESTURES: [(&str, &str); 5] = [
    ("Ask the query", "Enter"),
    ("Break its line", "Shift+Enter"),
    ("Go to an answer", "Click it"),
    ("Indent lines of text", "Tab, Shift+Tab"),
    ("Comment lines of text", "Ctrl+/"),
];

pub enum Dialog {
    Unsaved(Departure),
    ChangedOnDisk,
    Recovery(Abandoned),
    Files(Picker, Purpose),
    /// What failed, and the message of the command line for it.
    Failure(String, String),
    /// With the name and key of each command that the open file has.
    Shortcuts(Vec<(String, String)>),
    About,
}

/// What a dialog was answered with.
enum Answer {
    Yes,
    No,
    Dismissed,
    File(std::path::PathBuf),
}

impl App {
    /// Says what went wrong, and gives up whatever was waiting on it.
    pub(super) fn fail(&mut self, title: String, cause: impl Display) {
        self.after_saving = None;
        self.dialogs.push(Dialog::Failure(title, cause.to_string()));
    }

    pub(super) fn show_dialog(&mut self, ui: &Ui) {
        let modal = |id| {
            Modal::new(Id::unique(id)).frame(Frame::popup(ui.style()).inner_margin(18).corner_radius(10))
        };
        if let Some(job) = self.slow_job() {
            let stops = modal(("job", None)).show(ui.ctx(), |ui| {
                ui.horizontal(|ui| (ui.spinner(), ui.label(format!("{}…", job.title))));
                job.interrupt
                    .as_ref()
                    .filter(|_| ui.button("Cancel").clicked())
                    .map(|interrupt| interrupt.raise())
            });
            self.job.take_if(|_| stops.inner.is_some());
            return;
        }
        let Some(mut dialog) = self.dialogs.pop_if(|_| self.job.is_none()) else { return };
        let name = self.workspace.as_ref().map_or("", |workspace| &workspace.name);
        let shown = modal(("dialog", Some(std::mem::discriminant(&dialog)))).show(ui.ctx(), |ui| {
            ui.spacing_mut().item_spacing.y = 8.0;
            dialog.show(ui, name)
        });
        // A stray click beside a dialog is no answer, but Escape is.
        let is_escaped = !shown.backdrop_response.clicked() && shown.should_close();
        match shown.inner.or(is_escaped.then_some(Answer::Dismissed)) {
            Some(answer) => self.answer(dialog, answer),
            None => self.dialogs.push(dialog),
        }
    }

    fn answer(&mut self, dialog: Dialog, answer: Answer) {
        self.ctx.request_repaint();
        match (dialog, answer) {
            (Dialog::Unsaved(departure), Answer::Yes) => {
                self.after_saving = Some(departure);
                self.save();
            }
            (Dialog::Unsaved(departure), Answer::No) => self.depart_now(departure),
            (Dialog::ChangedOnDisk, Answer::No) => self.reload(),
            (Dialog::Recovery(abandoned), Answer::Yes) => self.depart(Departure::Restore(abandoned)),
            (Dialog::Recovery(abandoned), Answer::No) => self.store.discard(abandoned),
            (Dialog::Files(_, purpose), Answer::File(path)) => self.use_file(purpose, path),
            (Dialog::Files(..), _) => self.after_saving = None,
            _ => {}
        }
    }
}

impl Dialog {
    /// `name` is that of the open model.
    fn show(&mut self, ui: &mut Ui, name: &str) -> Option<Answer> {
        match self {
            Self::Files(picker, _) => {
                picker.show(ui).map(|chosen| chosen.map_or(Answer::Dismissed, Answer::File))
            }
            Self::Unsaved(_) => {
                say(ui, &format!("Save the changes to {name}?"), "They are lost if you do not.");
                buttons(ui, "Save", Some("Don't save"), Some("Cancel"))
            }
            Self::ChangedOnDisk => {
                say(
                    ui,
                    &format!("{name} has changed on disk"),
                    "You have unsaved changes here too. If you keep them, saving replaces the version on disk.",
                );
                buttons(ui, "Keep my changes", Some("Reload"), None)
            }
            Self::Recovery(Abandoned { work, .. }) => {
                let lines = counted(work.source.lines().count(), "line");
                let what = work.file.as_ref().map_or(work.name.clone(), |file| file.display().to_string());
                say(
                    ui,
                    "Restore unsaved work?",
                    &format!("Portwright stopped before {what} ({lines}) was saved."),
                );
                buttons(ui, "Restore", Some("Discard"), Some("Ask me next time"))
            }
            Self::Failure(title, cause) => {
                ui.set_width(620.0);
                ui.heading(&*title);
                ScrollArea::vertical().max_height(300.0).show(ui, |ui| {
                    ui.add(Label::new(RichText::new(&*cause).monospace()).selectable(true).wrap());
                });
                buttons(ui, "OK", None, None)
            }
            Self::About => {
                let about = "Draw port graphs and rules, steer them with strategies, and watch them rewrite. \
                    The strategy language follows Fernández, Kirchner and Namet, and the PORGY system.";
                say(ui, concat!("Portwright ", env!("CARGO_PKG_VERSION")), about);
                ui.weak(concat!("Licence: ", env!("CARGO_PKG_LICENSE")));
                buttons(ui, "OK", None, None)
            }
            Self::Shortcuts(commands) => {
                let is_logic = Engine::of_path(name.as_ref()).is_some();
                ui.set_width(880.0);
                ui.heading("Keys and gestures");

                ScrollArea::vertical().max_height(ui.ctx().content_rect().height() - 160.0).show(ui, |ui| {
                    ui.horizontal_top(|ui| {
                        table(ui, "Everywhere", commands);
                        ui.add_space(24.0);
                        if is_logic {
                            table(ui, "In the program view", &PROGRAM_GESTURES)
                        } else {
                            table(ui, "In the design view", &GESTURES)
                        }
                        ui.add_space(24.0);
                        let title = if is_logic { "In the search view" } else { "In the explore view" };
                        table(ui, title, &crate::explore::keys(ui.ctx(), is_logic));
                    });
                });
                buttons(ui, "OK", None, None)
            }
        }
    }
}

fn say(ui: &mut Ui, title: &str, text: &str) {
    ui.set_width(420.0);
    ui.heading(title);
    ui.label(text);
}

fn table(ui: &mut Ui, title: &str, rows: &[(impl AsRef<str>, impl AsRef<str>)]) {
    ui.vertical(|ui| {
        caption(ui, title);
        Grid::new(title).spacing([16.0, 0.0]).show(ui, |ui| {
            for (what, how) in rows {
                ui.label(what.as_ref().trim_end_matches('…'));
                ui.weak(how.as_ref());
                ui.end_row();
            }
        });
    });
}

fn buttons(ui: &mut Ui, yes: &str, no: Option<&str>, dismiss: Option<&str>) -> Option<Answer> {
    ui.add_space(4.0);
    let row = ui.horizontal(|ui| {
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            let is_entered = ui.memory(|memory| memory.focused().is_none())
                && ui.input(|input| input.key_pressed(egui::Key::Enter));
            let yes = (ui.add(primary_button(ui, yes)).clicked() || is_entered).then_some(Answer::Yes);
            let dismissed = dismiss.filter(|name| ui.button(*name).clicked()).map(|_| Answer::Dismissed);
            yes.or(dismissed).or(no.filter(|name| ui.button(*name).clicked()).map(|_| Answer::No))
        })
    });
    row.inner.inner
}
