//! What the menus and the shortcuts do.

use egui::{Button, Key, KeyboardShortcut, Modifiers, Ui};

use super::dialogs::Dialog;
use super::saving::Purpose;
use super::workspace::{View, Workspace};
use super::{App, Departure, Notice};
use crate::design::Arrangement;
use crate::explore::Request;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Command {
    New,
    Open,
    Save,
    SaveAs,
    ExportPicture,
    ExportTrace,
    Close,
    Quit,
    Undo,
    Redo,
    Find,
    Design,
    Explore,
    States,
    Ensemble,
    Run,
    Shortcuts,
}

const fn command(key: Key) -> KeyboardShortcut {
    KeyboardShortcut::new(Modifiers::COMMAND, key)
}

const fn shifted(key: Key) -> KeyboardShortcut {
    KeyboardShortcut::new(Modifiers::COMMAND.plus(Modifiers::SHIFT), key)
}

/// Each command's name and shortcuts. One with Shift comes before the same key without, which would take it.
pub const COMMANDS: [(Command, &str, &[KeyboardShortcut]); 17] = [
    (Command::New, "New", &[command(Key::N)]),
    (Command::Open, "Open…", &[command(Key::O)]),
    (Command::SaveAs, "Save as…", &[shifted(Key::S)]),
    (Command::Save, "Save", &[command(Key::S)]),
    (Command::ExportTrace, "Export trace…", &[shifted(Key::E)]),
    (Command::ExportPicture, "Export picture…", &[command(Key::E)]),
    (Command::Close, "Close", &[command(Key::W)]),
    (Command::Quit, "Quit", &[command(Key::Q)]),
    (Command::Redo, "Redo", &[shifted(Key::Z), command(Key::Y)]),
    (Command::Undo, "Undo", &[command(Key::Z)]),
    (Command::Find, "Find in the text", &[command(Key::F)]),
    (Command::Design, "Design view", &[command(Key::Num1)]),
    (Command::Explore, "Explore view", &[command(Key::Num2)]),
    (Command::States, "States view", &[command(Key::Num3)]),
    (Command::Ensemble, "Ensemble view", &[command(Key::Num4)]),
    (Command::Run, "Run the strategy", &[KeyboardShortcut::new(Modifiers::NONE, Key::F5)]),
    (Command::Shortcuts, "Keys and gestures", &[KeyboardShortcut::new(Modifiers::NONE, Key::F1)]),
];

impl Command {
    /// The place among a file's views of the one that it goes to.
    fn view(self) -> Option<usize> {
        [Self::Design, Self::Explore, Self::States, Self::Ensemble]
            .iter()
            .position(|command| *command == self)
    }
}

impl App {
    /// What a command is called for the file that is open, unless it means nothing there.
    fn name_of(&self, command: Command, usual: &str) -> Option<String> {
        match self.workspace.as_ref().filter(|workspace| workspace.console.is_some()).map(Workspace::views) {
            Some(views) if command.view().is_some() => {
                Some(format!("{} view", views.get(command.view()?)?.1))
            }
            Some(_) if command == Command::Run => Some("Ask the query".to_owned()),
            _ => Some(usual.to_owned()),
        }
    }

    fn can(&self, command: Command) -> bool {
        let Some(workspace) = &self.workspace else {
            return matches!(command, Command::New | Command::Open | Command::Quit | Command::Shortcuts);
        };
        match command {
            Command::Undo => workspace.view == View::Design && workspace.designer.model.buffer.can_undo(),
            Command::Redo => workspace.view == View::Design && workspace.designer.model.buffer.can_redo(),
            Command::ExportTrace => workspace.explorer.recorded_steps() > 0,
            _ => true,
        }
    }

    pub(super) fn handle_shortcuts(&mut self) {
        if !self.dialogs.is_empty() || self.job.is_some() {
            return;
        }
        for (command, _, shortcuts) in COMMANDS {
            // A field that is being typed in has an undo of its own.
            let is_for_field =
                matches!(command, Command::Undo | Command::Redo) && self.ctx.text_edit_focused();
            let is_pressed = |shortcut| self.ctx.input_mut(|input| input.consume_shortcut(shortcut));
            if !is_for_field && shortcuts.iter().any(is_pressed) && self.can(command) {
                self.perform(command);
            }
        }
        if let Some(file) =
            self.ctx.input(|input| input.raw.dropped_files.first().map(|file| file.path().to_owned()))
        {
            self.depart(Departure::Open(file));
        }
    }

    pub(super) fn menu_entries(&mut self, ui: &mut Ui, commands: &[Command]) {
        for (command, name, shortcuts) in
            commands.iter().flat_map(|wanted| COMMANDS.into_iter().find(|entry| entry.0 == *wanted))
        {
            let Some(name) = self.name_of(command, name) else { continue };
            let button = Button::new(&name).shortcut_text(self.ctx.format_shortcut(&shortcuts[0]));
            if ui.add_enabled(self.can(command), button).accessible_name(name).clicked() {
                self.perform(command);
            }
        }
    }

    pub(super) fn perform(&mut self, command: Command) {
        self.ctx.request_repaint();
        match (command, &mut self.workspace) {
            (Command::New, _) => self.depart(Departure::New),
            (Command::Open, _) => self.choose_file(Purpose::Open, ""),
            (Command::Close, _) => self.depart(Departure::Close),
            (Command::Quit, _) => self.depart(Departure::Quit),
            (Command::Shortcuts, _) => {
                let rows = COMMANDS.into_iter().filter_map(|(command, name, keys)| {
                    Some((self.name_of(command, name)?, self.ctx.format_shortcut(&keys[0])))
                });
                self.dialogs.push(Dialog::Shortcuts(rows.collect()));
            }
            (_, None) => {}
            (Command::Save, _) => self.save(),
            (Command::SaveAs, _) => self.choose_file(Purpose::Save, ""),
            (Command::ExportPicture, _) => self.export_picture(),
            (Command::ExportTrace, _) => self.choose_file(Purpose::Trace, "trace"),
            (Command::Undo | Command::Redo, Some(workspace)) => {
                let buffer = &mut workspace.designer.model.buffer;
                let reverted = if command == Command::Undo { buffer.undo() } else { buffer.redo() };
                reverted.into_iter().for_each(|reverted| workspace.designer.show_reverted(reverted));
                workspace.designer.restore_focus();
            }
            (Command::Find, Some(workspace)) => {
                workspace.designer.editor.open_search();
                self.show_text();
            }
            (Command::Design | Command::Explore | Command::States | Command::Ensemble, Some(workspace)) => {
                let choice = command.view().and_then(|place| workspace.views().get(place));
                workspace.view = choice.map_or(workspace.view, |choice| choice.0);
            }
            (Command::Run, Some(workspace)) => workspace.run(),
        }
    }

    /// Makes sure that the editor is on view.
    pub(super) fn show_text(&mut self) {
        self.workspace.iter_mut().for_each(|workspace| workspace.view = View::Design);
        if self.settings.arrangement == Arrangement::Drawing
            && self.workspace.iter().any(Workspace::is_drawing)
        {
            self.settings.arrangement = Arrangement::Both;
        }
    }

    pub(super) fn grant(&mut self, request: Request) {
        self.ctx.request_repaint();
        match request {
            Request::Notify(text) => self.notice = Some(Notice::News(text)),
            Request::Export(name, drawing) => self.choose_file(Purpose::Picture(drawing), &name),
            Request::Open(trace) => {
                if let Some(workspace) = &mut self.workspace {
                    workspace.explorer.open_trace(*trace);
                    workspace.view = View::Explore;
                }
            }
            Request::ShowSource(span) => {
                let designer = self.workspace.as_mut().map(|workspace| &mut workspace.designer);
                if let Some(designer) = designer
                    && let Some(range) = designer.model.latest().and_then(|latest| latest.range(span))
                {
                    designer.reveal(range);
                    self.show_text();
                }
            }
        }
    }
}
