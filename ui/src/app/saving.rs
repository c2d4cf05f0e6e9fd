//! Saving the model, and exporting pictures and traces.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use portwright_formats::picture::Drawing;
use portwright_formats::{Format, Project, Storage};
use portwright_logic::Engine;

use super::dialogs::Dialog;
use super::workspace::{Home, View, Workspace};
use super::{App, Notice};
use crate::files::{FileKind, Picker, Stamp, file_name, has_extension, write_file};

const MODEL_KINDS: &[FileKind] = &[
    FileKind { extension: "pw", name: "Model", about: "The text alone." },
    FileKind {
        extension: "ron",
        name: "Project",
        about: "The text, the places of the nodes, and the derivation tree.",
    },
];

const PROLOG_KINDS: &[FileKind] =
    &[FileKind { extension: "pl", name: "Prolog", about: "The program's text." }];

const CASP_KINDS: &[FileKind] =
    &[FileKind { extension: "lp", name: "s(CASP)", about: "The program's text." }];

const PICTURE_KINDS: &[FileKind] = &[
    FileKind { extension: "svg", name: "SVG", about: "A vector picture, for the web or a drawing program." },
    FileKind { extension: "png", name: "PNG", about: "A picture in pixels, for slides." },
    FileKind { extension: "tikz", name: "TikZ", about: "A vector picture, to put in a LaTeX document." },
    FileKind { extension: "tex", name: "LaTeX", about: "The TikZ picture, as a document of its own." },
];

const TRACE_KINDS: &[FileKind] = &[
    FileKind {
        extension: "ron",
        name: "RON",
        about: "`portwright replay` verifies it, and this window opens it.",
    },
    FileKind { extension: "json", name: "JSON", about: "The same, for other programs to read." },
    FileKind { extension: "dot", name: "DOT", about: "The shape of the tree, for Graphviz." },
];

/// What a file is being chosen for.
pub enum Purpose {
    Open,
    Save,
    Picture(Drawing),
    Trace,
}

impl App {
    pub(super) fn choose_file(&mut self, purpose: Purpose, part: &str) {
        let workspace = self.workspace.as_ref();
        let (title, kinds) = match purpose {
            Purpose::Open => ("Open a model, program, project or trace", &[][..]),
            Purpose::Save => match workspace.and_then(|workspace| Some(workspace.console.as_ref()?.engine)) {
                Some(Engine::Prolog) => ("Save as", PROLOG_KINDS),
                Some(Engine::Casp) => ("Save as", CASP_KINDS),
                None => ("Save as", MODEL_KINDS),
            },
            Purpose::Picture(_) => ("Export the picture", PICTURE_KINDS),
            Purpose::Trace => ("Export the trace", TRACE_KINDS),
        };
        let name = match (workspace, kinds.first()) {
            (Some(workspace @ Workspace { home: Some(_), .. }), _) if matches!(purpose, Purpose::Save) => {
                workspace.name.clone()
            }
            (Some(workspace), Some(kind)) => {
                let part = part.replace(|letter: char| !letter.is_alphanumeric() && letter != '_', "-");
                format!(
                    "{}{}{part}.{}",
                    workspace.stem(),
                    if part.is_empty() { "" } else { "-" },
                    kind.extension
                )
            }
            _ => String::new(),
        };
        let near = workspace
            .and_then(Workspace::path)
            .into_iter()
            .chain(self.settings.recent.iter().map(PathBuf::as_path));
        let folder = near.filter_map(Path::parent).find(|folder| folder.is_dir()).map(Path::to_owned);
        let folder = folder.or_else(|| std::env::current_dir().ok()).unwrap_or_default();
        self.dialogs.push(Dialog::Files(Picker::new(title, &folder, name, kinds), purpose));
    }

    pub(super) fn use_file(&mut self, purpose: Purpose, path: PathBuf) {
        let Some(workspace) = self.workspace.as_mut().filter(|_| !matches!(purpose, Purpose::Open)) else {
            return self.depart(super::Departure::Open(path));
        };
        let is_own = workspace
            .path()
            .and_then(|own| own.canonicalize().ok())
            .is_some_and(|own| path.canonicalize().ok() == Some(own));
        match purpose {
            Purpose::Open | Purpose::Save if has_extension(&path, "ron") => {
                self.save_to(path, Storage::Project)
            }
            Purpose::Open | Purpose::Save => self.save_to(path, Storage::Source("\n")),
            _ if is_own => self.fail(
                format!("Cannot export to {}", file_name(&path)),
                "That is the open file, which would be lost.",
            ),
            Purpose::Picture(drawing) => {
                let format = Format::from_path(&path).unwrap_or(Format::Svg);
                self.write("Exported", path, move |out| drawing.write(out, format), |_| {});
            }
            Purpose::Trace => {
                let mut trace = Vec::new();
                let written = workspace
                    .explorer
                    .write_trace(&mut trace, Format::from_path(&path).unwrap_or(Format::Ron));
                self.write("Exported", path, move |out| written.and_then(|()| out.write_all(&trace)), |_| {});
            }
        }
    }

    pub(super) fn save(&mut self) {
        // The watcher takes a moment, and a change in that moment must not be written over unasked.
        if let Some(Workspace { home: Some(home), saved, .. }) = &mut self.workspace
            && let Some(stamp) = Stamp::of(&home.path).filter(|stamp| home.stamp != Some(*stamp))
        {
            (home.stamp, *saved, self.after_saving) = (Some(stamp), None, None);
            return self.dialogs.push(Dialog::ChangedOnDisk);
        }
        match self.workspace.as_ref().and_then(|workspace| workspace.home.clone()) {
            Some(home) => self.save_to(home.path, home.storage),
            None => self.choose_file(Purpose::Save, ""),
        }
    }

    fn save_to(&mut self, path: PathBuf, storage: Storage) {
        let Some(workspace) = &mut self.workspace else { return };
        workspace.designer.model.buffer.seal();
        let (progress, source) = (workspace.progress(), workspace.designer.model.buffer.text().to_owned());
        let (mut trace, mut written, mut positions) = (Vec::new(), Ok(()), Default::default());
        if storage == Storage::Project {
            positions = workspace.designer.positions().clone();
            if progress.steps > 0 {
                written = workspace.explorer.write_trace(&mut trace, Format::Ron);
            }
        }
        let write = move |out: &mut dyn Write| match storage {
            Storage::Source(line_end) => out.write_all(source.replace('\n', line_end).as_bytes()),
            Storage::Project => {
                let trace = written.and_then(|()| String::from_utf8(trace).map_err(io::Error::other))?;
                Project { source, positions, trace: Some(trace).filter(|trace| !trace.is_empty()) }.write(out)
            }
        };
        self.write("Saved", path.clone(), write, move |app| {
            app.settings.note_recent(&path);
            let Some(workspace) = &mut app.workspace else { return };
            if workspace.path() != Some(&path) {
                workspace.designer.model.recheck(Some(path.display().to_string()));
            }
            (workspace.name, workspace.saved) = (file_name(&path), Some(progress));
            workspace.home = Some(Home { stamp: Stamp::of(&path), path, storage });
        });
    }

    pub(super) fn export_picture(&mut self) {
        let picture = self.workspace.as_ref().and_then(|workspace| match workspace.view {
            View::Design => workspace
                .console
                .as_ref()
                .map_or_else(|| workspace.designer.picture(), |console| console.picture()),
            View::Explore => Some(("state".to_owned(), workspace.explorer.picture()?)),
            View::Models => None,
            View::States => Some(("states".to_owned(), workspace.states.picture()?)),
            View::Ensemble => Some(("ensemble".to_owned(), workspace.ensemble.picture()?)),
        });
        match picture {
            Some((name, drawing)) => self.choose_file(Purpose::Picture(drawing), &name),
            None => self.notice = Some(Notice::Trouble("There is no picture on view to export.".to_owned())),
        }
    }

    fn write(
        &mut self,
        verb: &'static str,
        path: PathBuf,
        contents: impl FnOnce(&mut dyn Write) -> io::Result<()> + Send + 'static,
        on_success: impl FnOnce(&mut Self) + Send + 'static,
    ) {
        self.start_job(format!("Writing {}", file_name(&path)), None, move || {
            let written = write_file(&path, contents);
            Box::new(move |app| match written {
                Ok(()) => {
                    app.notice = Some(Notice::News(format!("{verb} {}", path.display())));
                    on_success(app);
                }
                Err(cause) => app.fail(
                    format!("Cannot write {}", file_name(&path)),
                    format!("{}: {cause}", path.display()),
                ),
            })
        });
    }
}
