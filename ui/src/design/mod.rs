//! The view in which a model is made: its outline, one declaration as a drawing, an inspector and the text.

mod fields;
mod forms;
mod inspector;
mod outline;
mod recipe;
mod sheet;
mod source;
mod tools;

use std::ops::Range;
use std::sync::Arc;

use egui::{CentralPanel, Frame, Panel, ScrollArea, Ui};
use portwright_formats::Positions;
use portwright_formats::picture::{Drawing, Theme};
use portwright_rules::Spanned;
use portwright_strategy::syntax::Declaration;
use serde::{Deserialize, Serialize};

use self::recipe::Recipe;
use self::sheet::Sheet;
use self::tools::Tools;
use crate::edit::{Body, Refusal, Target};
use crate::editor::{Editor, Syntax};
use crate::model::{Analysis, Kind, OpenModel, Reverted, Subject};
use crate::theme::Palette;
use crate::widgets::{self, Side, pane};

/// Which of the two forms of the model are on show.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Arrangement {
    Drawing,
    #[default]
    Both,
    Text,
}

impl Arrangement {
    pub const CHOICES: [(Self, &str, &str); 3] = [
        (Self::Drawing, "Drawing", "Show the drawing alone"),
        (Self::Both, "Both", "Show the drawing above the text"),
        (Self::Text, "Text", "Show the text alone"),
    ];
}

/// The open model, and the state of the view onto it.
pub struct Designer {
    pub model: OpenModel,
    pub editor: Editor,
    /// The analysis that is on show. It stays behind while the text does not parse.
    shown: Option<Arc<Analysis>>,
    subject: Option<Subject>,
    /// A declaration that an edit is making, to be shown once it is there.
    expected: Option<Subject>,
    /// The graph that was last shown.
    start_graph: Option<String>,
    sheet: Sheet,
    tools: Tools,
    recipe: Recipe,
    /// What the declaration says of the element in the inspector, which takes a search to find.
    excerpt: Option<(Target, Body)>,
    /// Whether the text, not the drawing, was last worked in.
    is_in_text: bool,
    /// Why the last edit was not made.
    pub refusal: Option<Refusal>,
}

impl Designer {
    pub fn new(model: OpenModel, positions: Positions) -> Self {
        Self {
            model,
            editor: Editor::default(),
            shown: None,
            subject: None,
            expected: None,
            start_graph: None,
            sheet: Sheet::new(positions),
            tools: Tools::default(),
            recipe: Recipe::default(),
            excerpt: None,
            is_in_text: false,
            refusal: None,
        }
    }

    pub fn positions(&self) -> &Positions {
        self.sheet.positions()
    }

    /// A count of the times that the user has arranged nodes.
    pub fn arrangements(&self) -> u64 {
        self.sheet.arrangements()
    }

    pub fn start_graph(&self) -> Option<&str> {
        self.start_graph.as_deref()
    }

    /// Whether the drawing is yet to come to rest.
    pub fn is_drawing(&self) -> bool {
        self.sheet.is_busy()
    }

    /// The name and picture of what is drawn.
    pub fn picture(&self) -> Option<(String, Drawing)> {
        Some((self.sheet.subject()?.name.clone(), self.sheet.canvas.scene().drawing(Theme::Light, &[])))
    }

    /// Keeps up with the text. It is called on every frame, whichever view is on show.
    pub fn advance(&mut self, ctx: &egui::Context) {
        self.sheet.begin_frame();
        match self.model.advance(ctx) {
            Some(Ok(changed)) => self.editor.select(changed.end..changed.end),
            Some(Err(refusal)) => self.refusal = Some(refusal),
            None => {}
        }
        // A logic program is edited as text alone.
        let Some(analysis) = self.model.parsed().filter(|_| self.editor.syntax == Syntax::Model).cloned()
        else {
            return;
        };
        if !self.shown.as_ref().is_some_and(|shown| Arc::ptr_eq(shown, &analysis)) {
            let exists = |subject: &mut Subject| subject.find(analysis.model()).is_some();
            let subject = (self.expected.take_if(exists).or(self.subject.take_if(exists)))
                .or_else(|| {
                    subject_at(&analysis, self.editor.selection().start).filter(|_| self.shown.is_some())
                })
                .or_else(|| Some(Subject::new(Kind::Graph, analysis.document().start_graph().ok()?)))
                .or_else(|| analysis.model().declarations.iter().find_map(|first| Subject::of(&first.kind)));
            self.shown = Some(analysis);
            self.turn_to(subject);
        }
        self.expected.take_if(|_| self.model.is_settled());
    }

    fn turn_to(&mut self, subject: Option<Subject>) {
        if let Some(Subject { kind: Kind::Graph, name }) = &subject {
            self.start_graph = Some(name.clone());
        }
        if let Some(analysis) = &self.shown {
            self.sheet.present(analysis, subject.as_ref());
        }
        (self.subject, self.excerpt) = (subject, None);
    }

    /// Shows a part of the text, and the declaration that it is in.
    pub fn reveal(&mut self, range: Range<usize>) {
        self.editor.select(range);
        self.editor.focus();
        self.follow_cursor();
    }

    fn follow_cursor(&mut self) {
        let found =
            self.model.current().and_then(|analysis| subject_at(analysis, self.editor.selection().start));
        let is_shown =
            |subject: &Subject| self.shown.iter().any(|shown| subject.find(shown.model()).is_some());
        if let Some(subject) = found.filter(|found| Some(found) != self.subject.as_ref() && is_shown(found)) {
            self.turn_to(Some(subject));
        }
    }

    /// Shows what an undo or a redo did.
    pub fn show_reverted(&mut self, reverted: Reverted) {
        match reverted {
            Reverted::Text(range) => self.editor.select(range.end..range.end),
            Reverted::Move(moved) => {
                if self.shown.iter().any(|shown| moved.subject.find(shown.model()).is_some()) {
                    self.turn_to(Some(moved.subject.clone()));
                }
                self.sheet.apply(&moved);
            }
        }
    }

    /// Gives the keyboard back to the text, if a menu took it from there.
    pub fn restore_focus(&mut self) {
        if self.is_in_text {
            self.editor.focus();
        }
    }

    fn edit_body(&mut self, edit: impl FnOnce(&mut Body) -> Result<(), Refusal> + Send + 'static) {
        if let Some(subject) = self.subject.clone() {
            self.model.edit(move |patch| patch.body(&subject, edit));
        }
    }

    /// Why the declaration on show cannot be edited by hand, if it cannot.
    fn lock(&self, analysis: &Analysis, declaration: &Spanned<Declaration>) -> Option<String> {
        if analysis.range(declaration.span).is_none() {
            let file = analysis.document().sources.locate(declaration.span)?.file;
            return Some(format!("This is imported, so it is read-only here. Open {file} to change it."));
        }
        let is_broken = self.model.latest().is_some_and(|latest| !latest.parses());
        is_broken.then(|| "The text has an error. The drawing waits until that is mended.".to_owned())
    }

    pub fn show(&mut self, ui: &mut Ui, arrangement: Arrangement) {
        let analysis = self.shown.clone();
        let declaration = analysis.as_deref().zip(self.subject.as_ref());
        let declaration =
            declaration.and_then(|(analysis, subject)| Some((analysis, subject.find(analysis.model())?)));
        let lock = declaration.and_then(|(analysis, declaration)| self.lock(analysis, declaration));
        // The inspector comes first, so that a field in it is committed before a click changes its subject.
        if arrangement != Arrangement::Text {
            pane(ui, "inspector", Side::Right, 264.0, |ui| {
                ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
                    if let Some((analysis, declaration)) = declaration {
                        ui.add_enabled_ui(lock.is_none(), |ui| self.inspector(ui, analysis, declaration));
                    }
                });
            });
        }
        pane(ui, "outline", Side::Left, 190.0, |ui| {
            analysis.iter().for_each(|analysis| self.outline(ui, analysis))
        });
        if arrangement == Arrangement::Both {
            widgets::bare_pane(ui, "source", Side::Bottom, 210.0, |ui| self.source(ui));
        }
        let paper = Frame::NONE.fill(Palette::of(ui).surface);
        CentralPanel::default().frame(paper).show(ui, |ui| match declaration {
            _ if arrangement == Arrangement::Text => self.source(ui),
            Some((analysis, declaration)) => self.centre(ui, analysis, declaration, lock),
            None if analysis.is_none() => widgets::placeholder(ui, "Reading the model…"),
            None => {
                widgets::placeholder(ui, "This model is empty. Add a node type with the + in the outline.")
            }
        });
    }

    fn centre(
        &mut self,
        ui: &mut Ui,
        analysis: &Analysis,
        declaration: &Spanned<Declaration>,
        lock: Option<String>,
    ) {
        let kind = Kind::of(&declaration.kind).map(|(kind, _)| kind);
        if let Some(Kind::Graph | Kind::Rule) = kind {
            Panel::top("tools").show(ui, |ui| self.toolbar(ui, analysis, lock.is_none()));
        }
        let area = ui.available_rect_before_wrap();
        match kind {
            Some(Kind::Strategy) => {
                _ = ui.add_enabled_ui(lock.is_none(), |ui| self.recipe_form(ui, analysis))
            }
            Some(Kind::Focus) => {
                widgets::placeholder(ui, "A focus is a set of nodes. It is written in the text.")
            }
            _ if self.sheet.subject().is_none() => {
                widgets::placeholder(ui, "This is drawn once its errors are mended.")
            }
            Some(Kind::Type) => _ = self.sheet.show(ui),
            _ => self.drawing(ui, analysis),
        }
        // It lies over the drawing, which would otherwise jump with every half-typed word.
        if let Some(lock) = lock {
            let palette = Palette::of(ui);
            let mut over = ui.new_child(egui::UiBuilder::new().max_rect(area.shrink(8.0)));
            let frame = Frame::popup(ui.style()).stroke((1.0, palette.warning)).shadow(egui::Shadow::NONE);
            frame.show(&mut over, |ui| ui.colored_label(palette.warning, lock));
        }
    }
}

/// The declaration that an offset of the text is in.
fn subject_at(analysis: &Analysis, offset: usize) -> Option<Subject> {
    let holds = |declaration: &&Spanned<Declaration>| {
        analysis.range(declaration.span).is_some_and(|range| (range.start..=range.end).contains(&offset))
    };
    Subject::of(&analysis.model().declarations.iter().find(holds)?.kind)
}
