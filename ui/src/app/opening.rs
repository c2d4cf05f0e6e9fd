//! Leaving one model for another, and following a file that changes on disk.

use std::path::{Path, PathBuf};
use std::time::Duration;

use egui::ViewportCommand;
use portwright_formats::{Editable, Positions, ReadError, Storage};
use portwright_logic::Engine;
use portwright_rules::Interrupt;

use super::dialogs::Dialog;
use super::workspace::{Home, View, Workspace};
use super::{App, Notice, Sample};
use crate::files::{Abandoned, Stamp, Unsaved, file_name};
use crate::task::Task;
use crate::widgets::counted;

/// How long a frame waits for a file before a dialog says that it is being worked on.
const PATIENCE: Duration = Duration::from_millis(150);

const NEW_MODEL: &str = "graph main {\n}\n";

/// Something that ends the work in hand.
pub enum Departure {
    New,
    NewProgram,
    Open(PathBuf),
    Sample(Sample),
    Restore(Abandoned),
    Close,
    Quit,
}

/// What is done on the thread that draws, once a file has been read or written.
type Sequel = Box<dyn FnOnce(&mut App) + Send>;

/// A file being read or written. The window takes no other command meanwhile.
pub struct Job {
    pub title: String,
    /// What stops it, if it can be stopped.
    pub interrupt: Option<Interrupt>,
    task: Option<Task<Sequel>>,
    is_new: bool,
}

/// A file's contents, with the stamp that it had before they were read.
type Reading = Result<(Editable, Option<Stamp>), ReadError>;

impl App {
    pub(super) fn start_job(
        &mut self,
        title: String,
        interrupt: Option<Interrupt>,
        work: impl FnOnce() -> Sequel + Send + 'static,
    ) {
        self.job = Some(Job { title, interrupt, task: Some(Task::spawn(&self.ctx, work)), is_new: true });
        self.ctx.request_repaint();
    }

    pub(super) fn finish_job(&mut self) {
        let Some(job) = &mut self.job else { return };
        let patience = if std::mem::take(&mut job.is_new) { PATIENCE } else { Duration::ZERO };
        let Some(result) = Task::take_within(&mut job.task, patience) else { return };
        let title = std::mem::take(&mut job.title);
        self.job = None;
        match result {
            Ok(sequel) => sequel(self),
            Err(lost) => self.fail(format!("{title} failed"), lost),
        }
        self.after_saving.take().into_iter().for_each(|departure| self.depart(departure));
    }

    /// Whether the window should say that a job is under way.
    pub(super) fn slow_job(&self) -> Option<&Job> {
        self.job.as_ref().filter(|job| !job.is_new)
    }

    fn read_file(&mut self, path: PathBuf, then: impl FnOnce(&mut Self, PathBuf, Reading) + Send + 'static) {
        let (path, interrupt) = (std::path::absolute(&path).unwrap_or(path), Interrupt::default());
        self.start_job(format!("Opening {}", file_name(&path)), Some(interrupt.clone()), move || {
            let stamp = Stamp::of(&path);
            let read = match Engine::of_path(&path) {
                Some(_) => Some(Editable::read_text(&path)),
                None => Editable::read(&path, &interrupt).transpose(),
            };
            let read = read.map(|read| read.map(|file| (file, stamp)));
            Box::new(move |app| {
                if let Some(read) = read {
                    then(app, path, read);
                }
            })
        });
    }

    /// Goes on, after asking about any unsaved work.
    pub(super) fn depart(&mut self, departure: Departure) {
        if self.job.as_ref().is_some_and(|job| job.interrupt.is_none()) {
            self.after_saving = Some(departure);
        } else if self.workspace.as_ref().is_some_and(Workspace::is_unsaved) {
            self.dialogs.retain(|dialog| !matches!(dialog, Dialog::Unsaved(_)));
            self.dialogs.push(Dialog::Unsaved(departure));
        } else {
            self.depart_now(departure);
        }
        self.ctx.request_repaint();
    }

    pub(super) fn depart_now(&mut self, departure: Departure) {
        let untitled = |name: &str, text: &str| {
            Workspace::new(name.to_owned(), None, text.to_owned(), Positions::default())
        };
        match departure {
            Departure::New => self.replace_workspace(Some(untitled("untitled.pw", NEW_MODEL))),
            Departure::NewProgram => self.replace_workspace(Some(untitled("untitled.pl", ""))),
            Departure::Sample(sample) => {
                let mut workspace = untitled(sample.file, sample.text);
                let has_models = workspace.views().iter().any(|choice| choice.0 == View::Models);
                workspace.view = if has_models { View::Models } else { View::Explore };
                workspace.run();
                self.replace_workspace(Some(workspace));
            }
            Departure::Open(path) => self.read_file(path, |app, path, read| match read {
                Ok((file, stamp)) => app.open(&path, file, stamp),
                Err(error) => {
                    app.settings.recent.retain(|recent| *recent != path || path.exists());
                    app.fail(format!("Cannot open {}", file_name(&path)), error);
                }
            }),
            Departure::Restore(abandoned) => match abandoned.work.file.clone() {
                Some(path) => self.read_file(path, |app, path, read| {
                    app.restore(abandoned, read.ok().map(|read| (path, read)))
                }),
                None => self.restore(abandoned, None),
            },
            Departure::Close => self.replace_workspace(None),
            Departure::Quit => {
                self.may_close = true;
                self.store.forget();
                self.ctx.send_viewport_cmd(ViewportCommand::Close);
            }
        }
    }

    fn replace_workspace(&mut self, workspace: Option<Workspace>) {
        self.store.forget();
        (self.workspace, self.kept, self.autosave_due) = (workspace, None, None);
        self.dialogs.retain(|dialog| !matches!(dialog, Dialog::ChangedOnDisk));
        self.ctx.request_repaint();
    }

    fn open(&mut self, path: &Path, file: Editable, stamp: Option<Stamp>) {
        let warnings =
            file.source.lines().take_while(|line| file.storage.is_none() && line.starts_with("//"));
        let warnings = warnings.filter(|line| line.starts_with("// warning")).count();
        if warnings > 0 {
            let text = format!(
                "Converting it gave {}: see the comments at the top of the text.",
                counted(warnings, "warning")
            );
            self.notice = Some(Notice::Warning(text));
        }
        let home = file.storage.map(|storage| Home { path: path.to_owned(), storage, stamp });
        let mut workspace = Workspace::new(file_name(path), home, file.source, file.positions);
        match file.trace {
            Some(Ok(trace)) => {
                workspace.explorer.open_trace(trace);
                workspace.view = View::Explore;
            }
            Some(Err(error)) => {
                self.fail("The project opened without its derivation, which is damaged".to_owned(), error)
            }
            None => {}
        }
        workspace.saved = Some(workspace.progress());
        self.settings.note_recent(path);
        self.replace_workspace(Some(workspace));
    }

    /// Puts recovered work on top of its file, so that undo leads to what is saved there.
    fn restore(&mut self, abandoned: Abandoned, original: Option<(PathBuf, (Editable, Option<Stamp>))>) {
        let Unsaved { name, source, positions, .. } = abandoned.work.clone();
        match original {
            Some((path, (file, stamp))) => self.open(&path, Editable { positions, ..file }, stamp),
            None => self.replace_workspace(Some(Workspace::new(name, None, source.clone(), positions))),
        }
        self.store.adopt(abandoned);
        if let Some(workspace) = &mut self.workspace {
            workspace.designer.model.buffer.replace_all(&source);
            (workspace.saved, workspace.view) = (None, View::Design);
            self.kept = Some(workspace.progress());
        }
    }

    pub(super) fn notice_changes_on_disk(&mut self) {
        let Some(workspace) = self.workspace.as_mut().filter(|_| self.job.is_none()) else { return };
        let imports = workspace
            .designer
            .model
            .latest()
            .into_iter()
            .flat_map(|latest| latest.imports().map(PathBuf::from));
        let paths = workspace.path().map(Path::to_owned).into_iter().chain(imports).collect();
        let has_changed = workspace.watcher.take_change();
        workspace.watcher.watch(&self.ctx, paths);
        if !has_changed {
            return;
        }
        workspace.designer.model.recheck(None);
        let Some(home) = &mut workspace.home else { return };
        let stamp = Stamp::of(&home.path);
        if std::mem::replace(&mut home.stamp, stamp) == stamp {
            return;
        }
        if stamp.is_none() {
            workspace.saved = None;
            self.notice = Some(Notice::Trouble(format!(
                "{} is no longer on disk. Save it to keep it.",
                workspace.name
            )));
        } else if !workspace.is_unsaved() {
            self.reload();
        } else if !self.dialogs.iter().any(|dialog| matches!(dialog, Dialog::ChangedOnDisk)) {
            workspace.saved = None;
            self.dialogs.push(Dialog::ChangedOnDisk);
        }
    }

    /// Takes the file's text as an edit that can be undone. A project is opened afresh.
    pub(super) fn reload(&mut self) {
        let Some(path) = self.workspace.as_ref().and_then(Workspace::path).map(Path::to_owned) else {
            return;
        };
        self.read_file(path, |app, path, read| {
            let Some(workspace) = &mut app.workspace else { return };
            match read {
                Ok((Editable { source, storage: Some(storage @ Storage::Source(_)), .. }, stamp)) => {
                    workspace.designer.model.buffer.replace_all(&source);
                    workspace.home = Some(Home { path: path.clone(), storage, stamp });
                    workspace.saved = Some(workspace.progress());
                }
                Ok((file, stamp)) => app.open(&path, file, stamp),
                Err(error) => {
                    workspace.saved = None;
                    return app.fail(format!("Cannot reload {}", file_name(&path)), error);
                }
            }
            app.notice = Some(Notice::News(format!("Reloaded {}, which changed on disk.", file_name(&path))));
        });
    }
}
