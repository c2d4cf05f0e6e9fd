//! The States view: questions about a state space, their answers, and the state graph.

use std::sync::Arc;

use egui::{CentralPanel, ComboBox, DragValue, Frame, Panel, RichText, TextEdit, Ui};
use portwright_formats::picture::Drawing;
use portwright_strategy::explore::{Answer, Question, State};

use super::form::{Start, code_field, form_pane, number, row};
use super::job::Job;
use super::search::{Found, Query};
use crate::canvas::{Canvas, Mode, Subject};
use crate::explore::{Input, Request};
use crate::state_graph::StateGraphView;
use crate::task::Task;
use crate::theme::Palette;
use crate::widgets::{Side, bare_pane, caption, counted, placeholder, primary_button};

const LEGEND: &str =
    "Wedge: the start  ·  Double ring: terminal  ·  Dashed: not expanded  ·  Thick: the witness";

#[derive(Debug, Default)]
pub struct StatesView {
    start: Start,
    query: Query,
    job: Job<Found>,
    shown: Option<Shown>,
}

/// An exploration, and what is picked out in it.
#[derive(Debug)]
struct Shown {
    found: Arc<Found>,
    view: StateGraphView,
    /// The states of the witness on view.
    path: Vec<u64>,
    selected: State,
    canvas: Canvas,
    /// The answer whose witness is to replace the derivation, if the user agrees.
    asking: Option<usize>,
    opening: Option<Task<Request>>,
}

impl StatesView {
    /// The state graph, for export.
    pub fn picture(&self) -> Option<Drawing> {
        self.shown.as_ref().map(|shown| shown.found.graph.drawing(&shown.path))
    }

    /// Draws the view. `steps` is the size of the derivation that a witness would replace.
    pub fn show(&mut self, ui: &mut Ui, input: Input<'_>, steps: usize) -> Vec<Request> {
        if let Some(found) = self.job.take() {
            self.shown = Some(Shown::new(found));
        }
        form_pane(ui, |ui| {
            self.form(ui, input);
            self.shown.iter_mut().for_each(|shown| shown.result(ui, input, steps));
        });
        let Some(shown) = &mut self.shown else {
            let text = "Find every graph that the step can lead to, and the state graph is drawn here.";
            CentralPanel::default().show(ui, |ui| placeholder(ui, text));
            return Vec::new();
        };
        let mut requests = Vec::new();
        bare_pane(ui, "study state", Side::Bottom, 290.0, |ui| shown.state_pane(ui));
        bar(ui, "study legend", |ui| {
            let export =
                |ui: &mut Ui| ui.button("Export…").on_hover_text("Save the picture as SVG, PNG or TikZ");
            let legend =
                |ui: &mut Ui| ui.add(egui::Label::new(RichText::new(LEGEND).small().weak()).truncate());
            if egui::Sides::new().shrink_left().show(ui, legend, export).1.clicked() {
                requests.push(Request::Export("states".to_owned(), shown.found.graph.drawing(&shown.path)));
            }
            if let Some(note) = shown.found.graph.omission() {
                let is_whole = shown.path.iter().all(|state| shown.found.graph.shows(*state));
                ui.label(if is_whole { note } else { note + " The witness goes beyond them." });
            }
        });
        CentralPanel::no_frame().frame(Frame::new().fill(Palette::of(ui).surface)).show(ui, |ui| {
            if let Some(state) = shown.view.show(ui, &shown.found.graph, &shown.path, shown.selected.into()) {
                shown.select(state as State);
                ui.ctx().request_repaint();
            }
        });
        let opened = Task::take(&mut shown.opening);
        requests.extend(opened.map(|opened| opened.unwrap_or_else(|lost| not_opened(&lost))));
        requests
    }

    fn form(&mut self, ui: &mut Ui, input: Input<'_>) {
        let query = &mut self.query;
        self.start.show(ui, input, "Step", "The strategy that is one step: for repeat(a | b), explore a | b");
        let limit = DragValue::new(&mut query.max_states).range(1..=u32::MAX).speed(100.0);
        number(ui, "Most states", "At this limit, an answer that has no witness is unknown", limit);
        ui.separator();
        caption(ui, "Questions");
        ui.horizontal_wrapped(|ui| {
            ui.checkbox(&mut query.deadlock, "Deadlock").on_hover_text("Has some state no successor?");
            ui.checkbox(&mut query.cycle, "Cycle").on_hover_text("Can a state lead back to itself?");
            ui.checkbox(&mut query.unique, "Unique").on_hover_text("Is exactly one state terminal?");
        });
        row(
            ui,
            |ui| ui.label("Reach a rule").on_hover_text("Does it match in some state?"),
            |ui| {
                let menu =
                    ComboBox::from_id_salt("reach").selected_text(query.reach.as_deref().unwrap_or("None"));
                let menu = menu.truncate().show_ui(ui, |ui| {
                    ui.selectable_value(&mut query.reach, None, "None");
                    for rule in input.model.program.rules().iter() {
                        ui.selectable_value(&mut query.reach, Some(rule.name().to_owned()), rule.name());
                    }
                });
                menu.response.accessible_name("Rule to reach");
            },
        );
        code_field(
            ui,
            TextEdit::singleline(&mut query.invariant).hint_text("Invariant, as not(rule)"),
            "Invariant",
        )
        .on_hover_text("Does this strategy succeed in every state?");
        if self.job.controls(ui, "Find the states", "states allowed") {
            let (query, subject) = (query.clone(), self.start.subject(input));
            self.job.start(ui.ctx(), query.max_states as usize, move |watch| query.run(subject, watch));
        }
    }
}

impl Shown {
    fn new(found: Found) -> Self {
        let mut shown = Self {
            found: Arc::new(found),
            view: StateGraphView::default(),
            path: Vec::new(),
            selected: 0,
            canvas: Canvas::new(Mode::View),
            asking: None,
            opening: None,
        };
        let found = Arc::clone(&shown.found);
        let first = found.exploration.answers.iter().find_map(|answer| answer.witness.first());
        shown.follow(first.map_or(&[], |path| path.states()));
        shown
    }

    /// Picks out a path, and selects its end.
    fn follow(&mut self, path: &[State]) {
        self.path = path.iter().copied().map(u64::from).collect();
        self.select(path.last().copied().unwrap_or(0));
    }

    fn select(&mut self, state: State) {
        let exploration = &self.found.exploration;
        // The start is not among the states of a search that stopped at once.
        let graph = if state == 0 { exploration.start().detached() } else { exploration.graph(state) };
        self.canvas.open(Subject::Graph(Arc::new(graph)));
        self.selected = state;
    }

    fn result(&mut self, ui: &mut Ui, input: Input<'_>, steps: usize) {
        let (found, palette) = (Arc::clone(&self.found), Palette::of(ui));
        let (space, counts) = (&found.exploration.space, found.exploration.space.counts());
        found.subject.show(ui, input);
        let (states, transitions) =
            (counted(counts.states, "state"), counted(counts.transitions as usize, "transition"));
        let extent = if space.is_complete() { "" } else { " so far" };
        ui.label(format!("{states}, {transitions}, {} terminal{extent}", counts.terminal));
        found.warnings.iter().for_each(|warning| _ = ui.colored_label(palette.warning, warning));
        for (place, ((question, title), answer)) in
            found.asked.iter().zip(&found.exploration.answers).enumerate()
        {
            let welcome = !matches!(question, Question::Deadlock | Question::Cycle);
            let (word, colour) = match answer.verdict {
                None => ("unknown", palette.warning),
                Some(yes) => {
                    (if yes { "yes" } else { "no" }, if yes == welcome { palette.good } else { palette.bad })
                }
            };
            ui.add_space(4.0);
            ui.colored_label(colour, format!("{title}: {word}"));
            if !answer.witness.is_empty() {
                self.witness(ui, place, answer, steps);
            }
        }
    }

    fn witness(&mut self, ui: &mut Ui, place: usize, answer: &Answer, steps: usize) {
        let mut opens = false;
        ui.horizontal_wrapped(|ui| {
            for path in &answer.witness {
                let is_shown = path.states().iter().copied().map(u64::from).eq(self.path.iter().copied());
                let button = ui.add(egui::Button::new(counted(path.steps(), "step")).selected(is_shown));
                if button.on_hover_text("Show this path in the state graph").clicked() {
                    self.follow(path.states());
                }
            }
            let button = ui.add_enabled(self.opening.is_none(), egui::Button::new("Open the witness"));
            if button.on_hover_text("Walk through it as a derivation, in the Explore view").clicked() {
                (opens, self.asking) = (steps == 0, Some(place));
            }
        });
        if self.asking == Some(place) && !opens {
            ui.label(format!("It would replace the derivation of {}.", counted(steps, "step")));
            ui.horizontal(|ui| {
                opens = ui.add(primary_button(ui, "Replace")).clicked();
                self.asking.take_if(|_| ui.button("Keep").clicked());
            });
        }
        if opens {
            let (found, paths) = (Arc::clone(&self.found), answer.witness.clone());
            let open = move || match found.trace(&paths) {
                Ok(trace) => Request::Open(Box::new(trace)),
                Err(cause) => not_opened(&cause),
            };
            (self.opening, self.asking) = (Some(Task::spawn(ui.ctx(), open)), None);
        }
    }

    fn state_pane(&mut self, ui: &mut Ui) {
        bar(ui, "study state bar", |ui| {
            ui.horizontal(|ui| {
                let distance = match self.selected {
                    0 => "the start".to_owned(),
                    state => {
                        format!(
                            "{} from the start",
                            counted(self.found.exploration.space.path_to(state).steps(), "step")
                        )
                    }
                };
                ui.label(format!("State {}: {distance}", self.selected)).on_hover_text(
                    "A state stands for all isomorphic graphs, so its nodes have made-up names",
                );
                ui.separator();
                self.canvas.toolbar(ui);
            });
        });
        CentralPanel::no_frame().show(ui, |ui| self.canvas.ui(ui));
    }
}

/// A strip above a drawing.
fn bar(ui: &mut Ui, name: &str, contents: impl FnOnce(&mut Ui)) {
    let frame = Frame::new().fill(Palette::of(ui).surface).inner_margin(egui::Margin::symmetric(8, 5));
    Panel::top(name).frame(frame).show_separator_line(false).show(ui, contents);
}

fn not_opened(cause: &dyn std::fmt::Display) -> Request {
    Request::Notify(format!("The witness was not opened: {cause}"))
}
