//! The list of a model's declarations, from which they are chosen, added and removed.

use egui::{RichText, ScrollArea, Ui};
use portwright_rules::Spanned;
use portwright_rules::syntax::RuleDecl;
use portwright_strategy::syntax::{Declaration, DeclarationKind, FocusKind, GraphDecl, NodeDecl, PortDecl};

use super::Designer;
use super::fields::row;
use super::recipe::Recipe;
use crate::edit::fresh_name;
use crate::model::{Analysis, Kind, Subject};
use crate::widgets::{caption, diagnostic_text, list_row, severity_colour, sign_button};

enum Line<'a> {
    Heading(Kind),
    Entry(&'a Spanned<Declaration>),
}

impl Designer {
    pub(super) fn outline(&mut self, ui: &mut Ui, analysis: &Analysis) {
        let mut lines = Vec::new();
        for kind in Kind::ALL {
            let is_of_kind = |declaration: &&Spanned<Declaration>| {
                Kind::of(&declaration.kind).is_some_and(|(its, _)| its == kind)
            };
            let mut entries =
                analysis.model().declarations.iter().filter(is_of_kind).map(Line::Entry).peekable();
            if kind != Kind::Focus || entries.peek().is_some() {
                lines.push(Line::Heading(kind));
                lines.extend(entries);
            }
        }
        ui.add_space(4.0);
        ui.spacing_mut().item_spacing.y = 2.0;
        let height = ui.spacing().interact_size.y;
        ScrollArea::vertical().auto_shrink(false).show_rows(ui, height, lines.len(), |ui, visible| {
            for line in &lines[visible] {
                match line {
                    Line::Heading(kind) => row(ui, "", |ui| {
                        if sign_button(ui, "+", &format!("New {}", kind.noun())).clicked() {
                            self.declare(*kind);
                        }
                        ui.with_layout(egui::Layout::left_to_right(egui::Align::Center), |ui| {
                            caption(ui, kind.plural())
                        });
                    }),
                    Line::Entry(declaration) => self.entry(ui, analysis, declaration),
                }
            }
        });
    }

    fn entry(&mut self, ui: &mut Ui, analysis: &Analysis, declaration: &Spanned<Declaration>) {
        let Some(subject) = Subject::of(&declaration.kind) else { return };
        let (place, problem) =
            (analysis.range(declaration.span), analysis.diagnostics_in(declaration.span).next());
        let text = match (problem, &place) {
            (Some(problem), _) => {
                RichText::new(format!("{} ⚠", subject.name)).color(severity_colour(ui, problem))
            }
            (None, None) => RichText::new(&subject.name).italics().weak(),
            (None, Some(_)) => RichText::new(&subject.name),
        };
        let response = list_row(ui, self.subject.as_ref() == Some(&subject), text);
        let mut response = response.accessible_name(format!("{} {}", subject.kind.noun(), subject.name));
        if let Some(hint) = problem.map(diagnostic_text).or(declaration.doc.clone()) {
            response = response.on_hover_text(hint);
        }
        response.context_menu(|ui| {
            if ui.button(format!("Delete the {}", subject.kind.noun())).clicked() {
                let subject = subject.clone();
                self.model.edit(move |patch| patch.remove(&subject));
            }
        });
        if response.clicked() {
            place.into_iter().for_each(|place| self.editor.turn_to(place.start));
            self.sheet.canvas.select([]);
            self.turn_to(Some(subject));
            ui.ctx().request_repaint();
        }
    }

    /// Adds a declaration with nothing much in it, and shows it.
    pub fn declare(&mut self, kind: Kind) {
        let Some(analysis) = &self.shown else { return };
        let is_taken = |name: &str| kind.is_taken(analysis.model(), name);
        let name = Spanned::unplaced(match kind {
            Kind::Graph | Kind::Strategy if !is_taken("main") => "main".to_owned(),
            Kind::Type => fresh_name("Type", is_taken),
            _ => fresh_name(kind.noun(), is_taken),
        });
        self.expected = Some(Subject::new(kind, &name));
        let declaration = match kind {
            Kind::Type => {
                let port = PortDecl { name: Spanned::unplaced("p1".to_owned()), defaults: Vec::new() };
                DeclarationKind::Node(NodeDecl { name, ports: vec![port], defaults: Vec::new() })
            }
            Kind::Graph => DeclarationKind::Graph(GraphDecl { name, ..GraphDecl::default() }),
            Kind::Rule => DeclarationKind::Rule(RuleDecl { name, left: Vec::new(), right: Vec::new() }),
            Kind::Focus => DeclarationKind::Focus(name, Spanned::unplaced(FocusKind::Graph)),
            Kind::Strategy => {
                DeclarationKind::Strategy(name, Spanned::unplaced(Recipe::default().strategy(analysis)))
            }
        };
        self.model.edit(move |patch| patch.declare(declaration));
    }

    /// The entries that add declarations and remove the one on show.
    pub fn declaration_menu(&mut self, ui: &mut Ui) {
        for kind in Kind::ALL {
            if ui.button(format!("Add a {}", kind.noun())).clicked() {
                self.declare(kind);
            }
        }
        if let Some(subject) = self.subject.clone()
            && ui.button(format!("Delete {} {}", subject.kind.noun(), subject.name)).clicked()
        {
            self.model.edit(move |patch| patch.remove(&subject));
        }
    }
}
