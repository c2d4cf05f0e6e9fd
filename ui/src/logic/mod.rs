//! The views of a logic program: its text beside its rules, and its search as a derivation.
//!
//! Answers come from an `inquiry`, which records nothing. The [`Explorer`] makes the same search again, with
//! a record, only as far as the user steps or clicks.

mod clause;
mod inquiry;
mod justification;
mod models;
mod query;

use std::sync::Arc;

use egui::{CentralPanel, Frame, Ui};
use portwright_formats::picture::Drawing;
use portwright_logic::Engine;

use self::clause::ClausePane;
use self::inquiry::{Inquiry, Question, Standing};
use self::justification::JustificationPane;
use self::models::ModelTable;
use crate::app::View;
use crate::design::Designer;
use crate::explore::{Destination, Explorer, Input, Request};
use crate::model::{Checked, OpenModel};
use crate::theme::Palette;
use crate::widgets::{Side, bare_pane, pane, placeholder};

/// What the user asks of the query.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Wish {
    /// Start afresh, and find so many answers.
    Ask(usize),
    Resume(usize),
    Cancel,
    /// Show why this answer holds.
    Select(usize),
    /// Go to this answer in the search, or to the step that proved a line of its justification.
    Visit(usize, Option<usize>),
}

#[derive(Debug)]
struct Asked {
    inquiry: Inquiry,
    query: String,
    /// The state of the text that it is about.
    text: u64,
    models: ModelTable,
}

/// The query of a logic program, and all that is shown of it.
#[derive(Debug)]
pub struct Console {
    pub engine: Engine,
    query: String,
    /// The file's own query when it last compiled, and that revision. The field follows it until it is edited.
    own_query: (u64, String),
    asked: Option<Asked>,
    wants_to_ask: bool,
    selected: Option<usize>,
    clause: ClausePane,
    justification: JustificationPane,
}

impl Console {
    pub fn new(engine: Engine) -> Self {
        let (query, own_query, clause, justification) = Default::default();
        Self {
            engine,
            query,
            own_query,
            asked: None,
            wants_to_ask: false,
            selected: None,
            clause,
            justification,
        }
    }

    /// Asks for the first answer, once the text has been read.
    pub fn ask(&mut self) {
        self.wants_to_ask = true;
    }

    /// Whether answers or a picture are being worked on.
    pub fn is_busy(&self, view: View) -> bool {
        let is_searching = |asked: &Asked| asked.inquiry.findings().standing == Standing::Searching;
        self.wants_to_ask
            || self.asked.iter().any(is_searching)
            || view == View::Design && self.clause.is_busy()
    }

    /// The name and picture of the rule on view.
    pub fn picture(&self) -> Option<(String, Drawing)> {
        self.clause.picture()
    }

    pub fn show(
        &mut self,
        ui: &mut Ui,
        view: &mut View,
        designer: &mut Designer,
        explorer: &mut Explorer,
    ) -> Vec<Request> {
        self.follow_text(ui.ctx(), &designer.model, *view, explorer);
        let is_outdated =
            self.asked.as_ref().is_some_and(|asked| asked.text != designer.model.buffer.state());
        let mut wish =
            self.query_pane(ui, if *view == View::Explore { Side::Left } else { Side::Bottom }, is_outdated);
        let compiled = self.asked.as_ref().and_then(|asked| asked.inquiry.findings().model.clone());
        let mut requests = Vec::new();
        if *view != View::Design {
            wish = wish.or(self.justification_pane(ui));
        }
        match (*view, &compiled) {
            (View::Design, _) => self.program(ui, designer, compiled.filter(|_| !is_outdated)),
            (View::Models, _) => wish = wish.or(self.models(ui)),
            (_, Some(model)) => {
                requests = explorer.show(ui, Input { model, graph: Some("main"), positions: None })
            }
            (_, None) => {
                let text = if self.is_busy(*view) {
                    "Compiling…"
                } else {
                    "Ask a query, and its search is shown here."
                };
                CentralPanel::default().show(ui, |ui| placeholder(ui, text));
            }
        }
        if let (View::Explore, Some(result)) = (*view, explorer.result()) {
            let before = self.selected;
            self.follow_search(result);
            if self.selected != before {
                ui.ctx().request_repaint();
            }
        }
        if let Some(wish) = wish {
            self.grant(ui.ctx(), wish, &designer.model, view, explorer);
        }
        requests
    }

    fn follow_text(&mut self, ctx: &egui::Context, model: &OpenModel, view: View, explorer: &mut Explorer) {
        if let Some(valid) = model.valid().filter(|valid| valid.revision != self.own_query.0) {
            let own = valid.query().unwrap_or_default();
            if self.query == self.own_query.1 {
                self.query.clone_from(&own);
            }
            self.own_query = (valid.revision, own);
        }
        self.asked.iter_mut().for_each(|asked| asked.inquiry.advance());
        if model.is_settled() {
            let wanted = usize::from(std::mem::take(&mut self.wants_to_ask));
            if wanted > 0 || view != View::Design && self.asked.is_none() {
                self.inquire(ctx, model, wanted, explorer);
            }
        }
    }

    /// Selects the answer that the search has come to, and has it listed if it is not.
    fn follow_search(&mut self, result: usize) {
        let Some(Asked { inquiry, .. }) = &self.asked else { return };
        let findings = inquiry.findings();
        match findings.answers.binary_search_by_key(&result, |found| found.result) {
            Ok(place) => self.selected = Some(place),
            Err(place) if place == findings.answers.len() => {
                drop(findings);
                inquiry.resume(1);
            }
            Err(_) => {}
        }
    }

    fn inquire(&mut self, ctx: &egui::Context, model: &OpenModel, wanted: usize, explorer: &mut Explorer) {
        if self.query.trim().is_empty() {
            return;
        }
        let is_own = self.query == self.own_query.1;
        let (name, text) = (model.name().to_owned(), model.buffer.text().to_owned());
        let question =
            Question { engine: self.engine, name, text, query: (!is_own).then(|| self.query.clone()) };
        let inquiry = Inquiry::new(ctx, question, wanted);
        self.selected = None;
        if self
            .asked
            .replace(Asked {
                inquiry,
                query: self.query.clone(),
                text: model.buffer.state(),
                models: ModelTable::default(),
            })
            .is_some()
        {
            explorer.clear(ctx);
        }
    }

    fn grant(
        &mut self,
        ctx: &egui::Context,
        wish: Wish,
        model: &OpenModel,
        view: &mut View,
        explorer: &mut Explorer,
    ) {
        ctx.request_repaint();
        match (wish, self.asked.as_ref().map(|asked| &asked.inquiry)) {
            (Wish::Ask(wanted), _) => self.inquire(ctx, model, wanted, explorer),
            (Wish::Resume(wanted), Some(inquiry)) => inquiry.resume(wanted),
            (Wish::Cancel, Some(inquiry)) => inquiry.cancel(),
            (Wish::Select(place), _) => self.selected = Some(place),
            (Wish::Visit(place, None), _) if *view == View::Models => self.selected = Some(place),
            (Wish::Visit(place, line), Some(inquiry)) => {
                explorer.go_to(Destination { result: inquiry.findings().answers[place].result, line });
                (self.selected, *view) = (Some(place), View::Explore);
            }
            (_, None) => {}
        }
    }

    fn models(&mut self, ui: &mut Ui) -> Option<Wish> {
        let panel = CentralPanel::default().show(ui, |ui| {
            let Some(Asked { inquiry, models, .. }) = &mut self.asked else {
                placeholder(ui, "Ask a query, and its models are shown here.");
                return None;
            };
            let answers = &inquiry.findings().answers;
            self.selected = self.selected.or((!answers.is_empty()).then_some(0));
            models.show(ui, answers, self.selected).map(Wish::Select)
        });
        panel.inner
    }

    fn justification_pane(&mut self, ui: &mut Ui) -> Option<Wish> {
        let answer = self.selected?;
        let tree = self.asked.as_ref()?.inquiry.findings().answers[answer].justification.clone()?;
        let line =
            pane(ui, "justification", Side::Right, 330.0, |ui| self.justification.show(ui, answer, &tree))?;
        Some(Wish::Visit(answer, Some(line)))
    }

    /// `asked` is the text as it was compiled for the query, which may have rules that the file alone has not.
    fn program(&mut self, ui: &mut Ui, designer: &mut Designer, asked: Option<Arc<Checked>>) {
        let current = designer.model.current().and_then(|current| current.checked()).cloned();
        if let Some(model) = asked.as_ref().or(current.as_ref()) {
            self.clause.follow(model, designer.editor.selection().start);
        }
        let model = asked.or(designer.model.valid().cloned());
        bare_pane(ui, "clause", Side::Right, 640.0, |ui| self.clause.show(ui, model.as_deref()));
        CentralPanel::default()
            .frame(Frame::NONE.fill(Palette::of(ui).surface))
            .show(ui, |ui| designer.source(ui));
    }
}
