//! The dialog that chooses a file. It is drawn in the window, so it needs no desktop portal.

use std::fs;
use std::path::{Path, PathBuf};

use egui::{Align, Button, Frame, Key, Label, Layout, ScrollArea, TextEdit, Ui};

use super::{file_name, has_extension};
use crate::theme::Palette;
use crate::widgets::{list_row, primary_button};

/// A kind of file that can be written.
#[derive(Clone, Copy, Debug)]
pub struct FileKind {
    pub extension: &'static str,
    pub name: &'static str,
    pub about: &'static str,
}

#[derive(Debug)]
pub struct Picker {
    title: &'static str,
    /// What may be written. There are none in a dialog that opens a file.
    kinds: &'static [FileKind],
    folder: PathBuf,
    /// Whether each is a file, and its name. Folders come first.
    entries: Vec<(bool, PathBuf)>,
    name: String,
    problem: Option<String>,
    /// The file that the user has been warned of replacing.
    warned: Option<PathBuf>,
    wants_focus: bool,
}

impl Picker {
    pub fn new(title: &'static str, folder: &Path, name: String, kinds: &'static [FileKind]) -> Self {
        let (entries, folder) = (Vec::new(), folder.to_owned());
        let mut picker = Self {
            title,
            kinds,
            folder: folder.clone(),
            entries,
            name,
            problem: None,
            warned: None,
            wants_focus: true,
        };
        picker.enter(folder);
        picker
    }

    fn enter(&mut self, folder: PathBuf) {
        match fs::read_dir(&folder) {
            Ok(entries) => {
                let shown =
                    entries.flatten().filter(|entry| !entry.file_name().to_string_lossy().starts_with('.'));
                self.entries = shown.map(|entry| (!entry.path().is_dir(), entry.path())).collect();
                self.entries.sort_by_cached_key(|(is_file, path)| (*is_file, file_name(path).to_lowercase()));
                (self.folder, self.problem) = (folder, None);
            }
            Err(cause) => self.problem = Some(format!("Cannot list {}: {cause}", folder.display())),
        }
        self.wants_focus = true;
    }

    fn kind(&self) -> Option<&FileKind> {
        self.kinds.iter().find(|kind| has_extension(self.name.trim().as_ref(), kind.extension))
    }

    /// The file that the name leads to.
    fn path(&self) -> PathBuf {
        let name = self.name.trim();
        match name.strip_prefix("~/").zip(std::env::home_dir()) {
            Some((rest, home)) => home.join(rest),
            None => self.folder.join(name),
        }
    }

    /// Gives the chosen file, or `Some(None)` if the dialog is cancelled.
    pub fn show(&mut self, ui: &mut Ui) -> Option<Option<PathBuf>> {
        ui.set_width(560.0);
        ui.heading(self.title);
        ui.horizontal(|ui| {
            let places = [("Up", self.folder.parent().map(Path::to_owned)), ("Home", std::env::home_dir())];
            for (name, place) in places {
                if let (true, Some(place)) =
                    (ui.add_enabled(place.is_some(), Button::new(name)).clicked(), place)
                {
                    self.enter(place);
                }
            }
            ui.add(Label::new(self.folder.display().to_string()).truncate());
        });
        let mut accepts = self.listing(ui);
        ui.horizontal(|ui| {
            let label = ui.label("File name");
            let field = TextEdit::singleline(&mut self.name).hint_text("a name, or a whole path");
            let field = ui.add(field.desired_width(ui.available_width())).labelled_by(label.id);
            accepts |= field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
            if field.changed() {
                (self.problem, self.warned) = (None, None);
            }
            if !ui.is_sizing_pass() && std::mem::take(&mut self.wants_focus) {
                field.request_focus();
            }
        });
        self.kind_choices(ui);
        let mut cancels = false;
        ui.horizontal(|ui| {
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                let verb = if self.kinds.is_empty() {
                    "Open"
                } else if self.warned.is_some() {
                    "Replace"
                } else {
                    "Save"
                };
                accepts |= ui.add_enabled(!self.name.trim().is_empty(), primary_button(ui, verb)).clicked();
                cancels = ui.button("Cancel").clicked();
                let problem = egui::RichText::new(self.problem.as_deref().unwrap_or_default())
                    .color(Palette::of(ui).bad);
                ui.add(Label::new(problem).truncate());
            });
        });
        if cancels { Some(None) } else { accepts.then(|| self.accept()).flatten().map(Some) }
    }

    /// Returns whether a file was double-clicked.
    fn listing(&mut self, ui: &mut Ui) -> bool {
        let (palette, mut clicked) = (Palette::of(ui), None);
        let height = (ui.ctx().content_rect().height() - 300.0).clamp(100.0, 300.0);
        Frame::group(ui.style()).fill(palette.surface).show(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 0.0;
            let list = ScrollArea::vertical()
                .id_salt(&self.folder)
                .auto_shrink(false)
                .max_height(height)
                .min_scrolled_height(height);
            list.show_rows(ui, ui.spacing().interact_size.y, self.entries.len(), |ui, visible| {
                for (is_file, path) in &self.entries[visible] {
                    let name = file_name(path);
                    let row = list_row(
                        ui,
                        name == self.name,
                        format!("{}  {name}", if *is_file { "🗋" } else { "🗀" }),
                    );
                    if row.clicked() {
                        clicked = Some((*is_file, path.clone(), row.double_clicked()));
                    }
                    row.accessible_name(name);
                }
            });
        });
        match clicked {
            Some((true, path, is_double)) => {
                let was_chosen = std::mem::replace(&mut self.name, file_name(&path)) == self.name;
                (self.problem, self.warned) = (None, None);
                self.wants_focus = true;
                return is_double && was_chosen;
            }
            Some((false, folder, false)) => self.enter(folder),
            _ => {}
        }
        false
    }

    fn kind_choices(&mut self, ui: &mut Ui) {
        let Some(current) = self.kind().or(self.kinds.first()).copied() else { return };
        ui.horizontal(|ui| {
            for kind in self.kinds {
                let label = format!("{} (.{})", kind.name, kind.extension);
                if ui.radio(kind.extension == current.extension, label).clicked() {
                    let stem = self
                        .kind()
                        .and_then(|_| self.name.rsplit_once('.'))
                        .map_or(&*self.name, |(stem, _)| stem);
                    (self.name, self.problem, self.warned) =
                        (format!("{stem}.{}", kind.extension), None, None);
                    // Enter accepts only while the name has the keyboard.
                    self.wants_focus = true;
                }
            }
        });
        ui.weak(current.about);
    }

    fn accept(&mut self) -> Option<PathBuf> {
        self.wants_focus = true;
        let mut path = self.path();
        if path.is_dir() {
            self.name.clear();
            self.enter(path.canonicalize().unwrap_or(path));
            return None;
        }
        if let (None, Some(usual)) = (self.kind(), self.kinds.first()) {
            path.add_extension(usual.extension);
        }
        self.problem = match (self.kinds.is_empty(), path.exists()) {
            (true, false) => Some("There is no such file.".to_owned()),
            (false, true) if self.warned.replace(path.clone()).as_ref() != Some(&path) => {
                Some(format!("{} already exists.", file_name(&path)))
            }
            _ => None,
        };
        self.problem.is_none().then_some(path)
    }
}
