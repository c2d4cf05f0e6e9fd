//! The menu bar and the status bar.

use egui::{Align, Button, Frame, Label, Layout, Margin, MenuBar, Panel, RichText, Ui};

use super::commands::Command;
use super::dialogs::Dialog;
use super::workspace::View;
use super::{App, Departure, Notice};
use crate::design::Arrangement;
use crate::files::{Appearance, file_name};
use crate::theme::Palette;
use crate::widgets::{counted, primary_button, switch};

impl App {
    pub(super) fn menu_bar(&mut self, ui: &mut Ui) {
        let frame = Frame::side_top_panel(ui.style()).inner_margin(Margin::symmetric(8, 5));
        Panel::top("menus").frame(frame).show(ui, |ui| {
            let style = std::sync::Arc::clone(ui.style());
            MenuBar::new().ui(ui, |ui| {
                ui.spacing_mut().button_padding.x = 7.0;
                ui.menu_button("File", |ui| self.file_menu(ui));
                let is_designing =
                    self.workspace.as_ref().is_some_and(|workspace| workspace.view == View::Design);
                ui.add_enabled_ui(is_designing, |ui| ui.menu_button("Edit", |ui| self.edit_menu(ui)));
                ui.add_enabled_ui(self.workspace.is_some(), |ui| {
                    ui.menu_button("Model", |ui| self.model_menu(ui))
                });
                ui.menu_button("View", |ui| self.view_menu(ui));
                ui.menu_button("Help", |ui| {
                    self.menu_entries(ui, &[Command::Shortcuts]);
                    self.dialogs.extend(ui.button("About Portwright").clicked().then_some(Dialog::About));
                });
                ui.set_style(style);
                self.view_switches(ui);
            });
        });
    }

    fn view_switches(&mut self, ui: &mut Ui) {
        let Some(workspace) = &mut self.workspace else { return };
        ui.separator();
        let views = workspace.views();
        switch(ui, &mut workspace.view, views);
        let mut runs = false;
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            if workspace.is_drawing() {
                let run = ui.add(primary_button(ui, "▶  Run")).accessible_name("Run the model");
                runs = run.on_hover_text("Watch the strategy rewrite the graph (F5)").clicked();
                ui.separator();
                let mut choices = Arrangement::CHOICES;
                choices.reverse();
                switch(ui, &mut self.settings.arrangement, &choices);
            }
            let title = ui.add_sized(
                ui.available_size(),
                Label::new(RichText::new(workspace.title()).weak()).truncate(),
            );
            title.on_hover_text(
                workspace.path().map_or("Not saved to a file yet".into(), |path| path.display().to_string()),
            );
        });
        if runs {
            self.perform(Command::Run);
        }
    }

    fn file_menu(&mut self, ui: &mut Ui) {
        self.menu_entries(ui, &[Command::New]);
        if ui.button("New Prolog program").clicked() {
            self.depart(Departure::NewProgram);
        }
        self.menu_entries(ui, &[Command::Open]);
        ui.add_enabled_ui(!self.settings.recent.is_empty(), |ui| {
            ui.menu_button("Open recent", |ui| {
                for path in self.settings.recent.clone() {
                    if ui.button(file_name(&path)).on_hover_text(path.display().to_string()).clicked() {
                        self.depart(Departure::Open(path));
                    }
                }
            })
        });
        ui.menu_button("Open a sample", |ui| {
            for group in self.gallery.samples.clone().chunk_by(|a, b| a.kind() == b.kind()) {
                ui.menu_button(group[0].kind(), |ui| {
                    for sample in group {
                        if ui.button(sample.title()).on_hover_text(sample.summary).clicked() {
                            self.depart(Departure::Sample(*sample));
                        }
                    }
                });
            }
        });
        for group in [
            [Command::Save, Command::SaveAs],
            [Command::ExportPicture, Command::ExportTrace],
            [Command::Close, Command::Quit],
        ] {
            ui.separator();
            self.menu_entries(ui, &group);
        }
    }

    fn edit_menu(&mut self, ui: &mut Ui) {
        self.menu_entries(ui, &[Command::Undo, Command::Redo]);
        ui.separator();
        self.workspace.iter_mut().for_each(|workspace| workspace.designer.clipboard_menu(ui));
        self.menu_entries(ui, &[Command::Find]);
        if let Some(workspace) = self.workspace.as_mut().filter(|workspace| workspace.is_drawing()) {
            ui.separator();
            workspace.designer.selection_menu(ui);
        }
    }

    fn model_menu(&mut self, ui: &mut Ui) {
        self.menu_entries(ui, &[Command::Run]);
        if let Some(workspace) = self.workspace.as_mut().filter(|workspace| workspace.is_drawing()) {
            ui.separator();
            workspace.designer.declaration_menu(ui);
        }
    }

    fn view_menu(&mut self, ui: &mut Ui) {
        self.menu_entries(ui, &[Command::Design, Command::Explore, Command::States, Command::Ensemble]);
        ui.separator();
        for (appearance, name) in [
            (Appearance::System, "The system's theme"),
            (Appearance::Light, "Light theme"),
            (Appearance::Dark, "Dark theme"),
        ] {
            if ui.radio_value(&mut self.settings.appearance, appearance, name).clicked() {
                self.ctx.set_theme(appearance);
            }
        }
        ui.separator();
        egui::gui_zoom::zoom_menu_buttons(ui);
    }

    pub(super) fn status_bar(&mut self, ui: &mut Ui) {
        let (palette, mut problem) = (Palette::of(ui), None);
        let Some(workspace) = &self.workspace else { return };
        let (designer, is_designing) = (&workspace.designer, workspace.view == View::Design);
        let arrangement =
            if workspace.console.is_some() { Arrangement::Text } else { self.settings.arrangement };
        Panel::bottom("status").show(ui, |ui| {
            ui.style_mut().override_font_id = Some(egui::FontId::proportional(12.5));
            let message = match &self.notice {
                Some(Notice::Trouble(text)) => RichText::new(format!("⚠ {text}")).color(palette.bad),
                Some(Notice::Warning(text)) => RichText::new(format!("⚠ {text}")).color(palette.warning),
                Some(Notice::News(text)) => RichText::new(text),
                None => RichText::new(if is_designing && arrangement != Arrangement::Text {
                    designer.hint()
                } else {
                    String::new()
                })
                .weak(),
            };
            let left = |ui: &mut Ui| _ = ui.add(Label::new(message).truncate());
            egui::Sides::new().shrink_left().show(ui, left, |ui| {
                let Some(latest) = designer.model.latest() else { return };
                let errors = latest.diagnostics.iter().filter(|found| found.is_error()).count();
                let (text, colour) = match (errors, latest.diagnostics.len()) {
                    (_, 0) => ("No errors".to_owned(), palette.good),
                    (0, warnings) => (counted(warnings, "warning"), palette.warning),
                    _ => (counted(errors, "error"), palette.bad),
                };
                if ui.add(Button::new(RichText::new(text).color(colour)).frame_when_inactive(false)).clicked()
                {
                    problem = latest.diagnostics.iter().find_map(|found| latest.range(found.span));
                }
                if is_designing && arrangement != Arrangement::Drawing {
                    let (line, column) = designer.editor.place(&designer.model.buffer);
                    ui.weak(format!("Line {line}, column {column}"));
                }
            });
        });
        if let (Some(range), Some(workspace)) = (problem, &mut self.workspace) {
            workspace.designer.reveal(range);
            self.show_text();
        }
    }
}
