//! A derivation with all that is shown of it, and what happens to them in a frame.

use std::collections::BTreeMap;
use std::sync::Arc;

use egui::Ui;
use portwright_formats::picture::{Element, Highlight, NodeKey, Point, Side};
use portwright_formats::trace::Trace;
use portwright_graphs::Graph;
use portwright_strategy::derivation::StateId;
use portwright_strategy::syntax::DeclarationKind;

use super::command::Command;
use super::debugger::{Debugger, Motion};
use super::derivation::{Derivation, START};
use super::goals::{Notation, Resolvent};
use super::pace::Pace;
use super::panes::{Hand, Panes};
use super::survey::Surveyor;
use super::thumbnails::Thumbnails;
use super::{Destination, Input, Request, changes, marks};
use crate::canvas::{Canvas, Mode, Subject};
use crate::model::Checked;
use crate::task::Task;

/// In a run at full speed, the seconds between two pictures of the graph.
const GLIMPSE_SECONDS: f64 = 0.2;

/// The state that the canvas was last given, and how it differs from its parent.
#[derive(Debug)]
pub struct View {
    pub state: StateId,
    pub graph: Arc<Graph>,
    pub marks: Vec<(Element, Highlight)>,
    pub changes: Vec<changes::Line>,
    /// Its goals, if it is a state of a logic program.
    pub resolvent: Option<Resolvent>,
    since: f64,
}

/// How the latest model stands to the derivation's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Currency {
    Same,
    /// It means the same, but its text has moved.
    Reworded,
    Changed,
}

#[derive(Debug)]
pub struct Session {
    pub derivation: Derivation,
    pub debugger: Debugger,
    pub pace: Pace,
    pub is_playing_branch: bool,
    pub canvas: Canvas,
    pub view: View,
    pub surveyor: Surveyor,
    pub thumbnails: Thumbnails,
    pub hand: Hand,
    pub panes: Panes,
    pub currency: Currency,
    /// Whether the user is being asked before the derivation is discarded, and whether they agreed.
    pub is_asking_to_restart: bool,
    pub wants_restart: bool,
    pub requests: Vec<Request>,
    /// A picture being made for export.
    pub export: Option<Task<Request>>,
    /// Where in a logic program's search it is on its way to.
    pub destination: Option<Destination>,
    /// How to write goals, if the model has them, and whether to draw every node all the same.
    pub notation: Option<Notation>,
    pub is_plain: bool,
    is_from_file: bool,
    /// The version of the model, and its graph, that edits are told from. A trace takes the first that it is shown with.
    basis: Option<(Arc<Checked>, Option<String>)>,
    /// The revision and graph that `currency` is about.
    compared: Option<(u64, Option<String>)>,
    /// The positions that the canvas was given, until it outgrows them.
    positions: Option<BTreeMap<String, [f32; 2]>>,
    last_frame: u64,
    was_typing: bool,
}

impl Session {
    /// `None` if there is no graph to start from.
    pub fn new(input: Input<'_>) -> Option<Self> {
        let derivation = Derivation::new(input.model, input.model.graphs.get(input.graph?)?);
        let debugger = Debugger::new(input.model);
        Some(Self {
            basis: Some((Arc::clone(input.model), input.graph.map(str::to_owned))),
            ..Self::of(derivation, debugger)
        })
    }

    pub fn of_trace(trace: Trace) -> Self {
        let derivation = Derivation::of_trace(trace);
        let mut debugger = Debugger::new(&derivation.model);
        if let Some(run) = derivation.sole_run() {
            debugger.choose(&derivation.model, run.strategy.clone());
            (debugger.seed, debugger.goal) = (run.seed, run.goal);
        }
        Self { is_from_file: true, ..Self::of(derivation, debugger) }
    }

    fn of(mut derivation: Derivation, debugger: Debugger) -> Self {
        let graph = derivation.graph(START);
        let mut canvas = Canvas::new(Mode::View);
        canvas.open(Subject::State(Arc::clone(&graph)));
        let notation = Notation::of(&derivation.model);
        let resolvent = notation.as_ref().and_then(|notation| notation.resolvent(&graph));
        Self {
            view: View { state: START, graph, marks: Vec::new(), changes: Vec::new(), resolvent, since: 0.0 },
            panes: Panes::new(&derivation.model),
            derivation,
            debugger,
            canvas,
            pace: Pace::default(),
            is_playing_branch: false,
            surveyor: Surveyor::default(),
            thumbnails: Thumbnails::default(),
            hand: Hand::default(),
            currency: Currency::Same,
            is_asking_to_restart: false,
            wants_restart: false,
            requests: Vec::new(),
            export: None,
            destination: None,
            notation,
            is_plain: false,
            is_from_file: false,
            basis: None,
            compared: None,
            positions: None,
            last_frame: 0,
            was_typing: false,
        }
    }

    pub fn frame(&mut self, ui: &mut Ui, input: Input<'_>, wants_to_play: bool) -> Vec<Request> {
        let ctx = ui.ctx().clone();
        self.follow_model(&ctx, input);
        if wants_to_play {
            self.play_main(&ctx, input);
        }
        if let Some(command) = Command::pressed(ui, self.was_typing) {
            self.obey(command);
        }
        self.work(&ctx, input);
        let before =
            (self.derivation.selected(), self.debugger.motion, self.is_playing_branch, self.hand.rule);
        self.show_panes(ui);
        self.thumbnails.work(&ctx, &mut self.derivation, &self.canvas);
        let after =
            (self.derivation.selected(), self.debugger.motion, self.is_playing_branch, self.hand.rule);
        if before != after || self.wants_restart {
            ctx.request_repaint();
        }
        // Escape takes the focus from a field before the next frame can see who had it.
        self.was_typing = ctx.egui_wants_keyboard_input();
        self.last_frame = ctx.cumulative_frame_nr();
        std::mem::take(&mut self.requests)
    }

    pub fn is_busy(&self) -> bool {
        let is_moving =
            self.debugger.motion != Motion::Still || self.is_playing_branch || self.destination.is_some();
        let is_behind = self.view.state != self.derivation.selected() || self.wants_restart;
        let is_working = self.surveyor.is_busy() || self.thumbnails.is_busy() || self.panes.is_busy();
        is_moving || is_behind || is_working || self.canvas.is_busy() || self.export.is_some()
    }

    pub fn is_flat_out(&self) -> bool {
        self.debugger.is_flat_out()
    }

    /// What the canvas is given for the state on view.
    pub fn subject(&self) -> Subject {
        (if self.is_plain { Subject::Graph } else { Subject::State })(Arc::clone(&self.view.graph))
    }

    pub fn go(&mut self, motion: Motion) {
        self.is_playing_branch = false;
        self.hand.rule = None;
        let before = self.derivation.selected();
        if self.debugger.go(&mut self.derivation, motion) {
            let cause = "This model keeps choice points and native state outside the graph, so a new run begins at the start.";
            self.requests.push(Request::Notify(cause.to_owned()));
        }
        if before != self.derivation.selected() {
            self.pace.hold();
        }
    }

    /// Stops whatever is moving, and selects a state.
    pub fn look_at(&mut self, state: StateId) {
        (self.is_playing_branch, self.destination) = (false, None);
        self.debugger.look_at(&mut self.derivation, state);
    }

    pub fn look_at_depth(&mut self, depth: usize) {
        let branch = self.derivation.branch();
        self.look_at(branch[depth.min(branch.len() - 1)]);
    }

    /// Whether the derivation is more than one run, which could simply be made again.
    pub fn holds_handiwork(&self) -> bool {
        self.derivation.steps() > 0 && (self.derivation.sole_run().is_none() || self.is_from_file)
    }

    fn follow_model(&mut self, ctx: &egui::Context, input: Input<'_>) {
        let compared = self.compared.as_ref().map(|(revision, graph)| (*revision, graph.as_deref()));
        if compared != Some((input.model.revision, input.graph)) {
            self.currency = self.compare(input);
            self.compared = Some((input.model.revision, input.graph.map(str::to_owned)));
        }
        let has_nothing_to_lose = self.derivation.steps() == 0 && self.currency != Currency::Same;
        if std::mem::take(&mut self.wants_restart) || has_nothing_to_lose {
            self.restart(ctx, input);
        }
    }

    fn compare(&mut self, input: Input<'_>) -> Currency {
        let (basis, graph) =
            self.basis.get_or_insert_with(|| (Arc::clone(input.model), input.graph.map(str::to_owned)));
        let (ours, latest) = (&*self.derivation.model, &**input.model);
        let is_edited = basis.revision != latest.revision && !declarations(basis).eq(declarations(latest));
        // A trace has a start graph of its own in place of the model's graphs.
        let is_shared = |kind: &&DeclarationKind| !matches!(kind, DeclarationKind::Graph(_));
        let is_foreign = self.is_from_file
            && !declarations(ours).filter(is_shared).eq(declarations(latest).filter(is_shared));
        if is_edited || is_foreign || graph.as_deref() != input.graph {
            Currency::Changed
        } else if ours.revision == latest.revision || texts(ours).eq(texts(latest)) {
            Currency::Same
        } else {
            Currency::Reworded
        }
    }

    /// Begins a new derivation of the latest model, keeping the user's settings.
    fn restart(&mut self, ctx: &egui::Context, input: Input<'_>) {
        let Some(mut new) = Self::new(input) else {
            return self.requests.push(Request::Notify("The model has no graph to start from".to_owned()));
        };
        new.debugger = self.debugger.carried_over(&self.derivation.model, input.model);
        new.pace.speed = self.pace.speed;
        new.panes.carry_over(&self.panes);
        let picked = self.hand.rule.map(|rule| self.derivation.model.program.rule(rule).name());
        new.hand.rule = picked.and_then(|name| input.model.program.find_rule(name));
        let old = std::mem::replace(self, new);
        // Freeing a large tree takes longer than a frame.
        let (derivation, view) = (old.derivation, old.view);
        Task::spawn(ctx, || drop((derivation, view)));
    }

    fn play_main(&mut self, ctx: &egui::Context, input: Input<'_>) {
        if !self.holds_handiwork() && self.derivation.steps() > 0 {
            self.restart(ctx, input);
        }
        if self.currency != Currency::Changed {
            let model = Arc::clone(&self.derivation.model);
            self.debugger.choose(&model, Debugger::new(&model).text);
            self.look_at(START);
            self.go(Motion::Watching);
            self.pace.hold();
        }
    }

    fn work(&mut self, ctx: &egui::Context, input: Input<'_>) {
        self.place_nodes(ctx, input);
        self.seek();
        // A step waits a little for the picture of the last, so that none goes unseen.
        let waited = ctx.input(|input| input.time) - self.view.since;
        if self.debugger.motion == Motion::Watching && self.canvas.is_busy() && waited < 2.0 / self.pace.speed
        {
            ctx.request_repaint();
        } else {
            self.debugger.work(ctx, &mut self.derivation, &mut self.pace);
        }
        if self.is_playing_branch && self.pace.is_due(ctx) {
            self.look_at_depth(self.derivation.depth() + 1);
            self.is_playing_branch = self.can(Command::Next);
            self.pace.beat(ctx);
        }
        self.refresh_view(ctx);
        if !self.is_flat_out() && !self.is_logic() {
            let question = (self.view.state, self.hand.rule);
            self.surveyor.work(ctx, &self.derivation.model.program, &self.view.graph, question);
        }
        let made = Task::take(&mut self.export);
        self.requests.extend(
            made.map(|made| {
                made.unwrap_or_else(|lost| Request::Notify(format!("No picture was made: {lost}")))
            }),
        );
    }

    /// Draws the start graph as the design view does, until steps have made that arrangement a poor one.
    fn place_nodes(&mut self, ctx: &egui::Context, input: Input<'_>) {
        let was_hidden = self.last_frame == 0 || ctx.cumulative_frame_nr() > self.last_frame + 1;
        if was_hidden
            && self.view.state == START
            && self.notation.is_none()
            && self.positions.as_ref() != input.positions
        {
            self.positions = input.positions.cloned();
            for (name, [x, y]) in self.positions.iter().flatten() {
                self.canvas.place(NodeKey::new(Side::Graph, name), Point::new(f64::from(*x), f64::from(*y)));
            }
        } else if self.view.state != START
            && self.canvas.scene().is_untidy()
            && self.positions.take().is_some()
        {
            self.canvas.rearrange(self.canvas.algorithm());
        }
    }

    fn refresh_view(&mut self, ctx: &egui::Context) {
        let (state, now) = (self.derivation.selected(), ctx.input(|input| input.time));
        let is_too_soon = self.canvas.is_busy() || now < self.view.since + GLIMPSE_SECONDS;
        if state == self.view.state || self.is_flat_out() && is_too_soon {
            return;
        }
        let tree = &mut self.derivation.tree;
        let delta = tree.step(state).map(|step| step.delta).unwrap_or_default();
        let snapshot = tree.graph(state);
        let (marks, changes) = (marks::of_changes(snapshot, &delta), changes::describe(snapshot, &delta));
        let resolvent = self.notation.as_ref().and_then(|notation| notation.resolvent(snapshot.graph()));
        self.view =
            View { state, graph: self.derivation.graph(state), marks, changes, resolvent, since: now };
        self.hand.forget_state();
        self.canvas.set_step_seconds(if self.is_flat_out() { 0.0 } else { self.pace.animation_seconds() });
        self.canvas.follow(self.subject());
    }
}

fn declarations(model: &Checked) -> impl Iterator<Item = &DeclarationKind> {
    model.document.model.declarations.iter().map(|declared| &declared.kind)
}

fn texts(model: &Checked) -> impl Iterator<Item = &str> {
    let sources = &model.document.sources;
    sources.files().map(|file| sources.file_text(file))
}
