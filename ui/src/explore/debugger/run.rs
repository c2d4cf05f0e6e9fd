//! One run of a strategy: its engine, and the moments that it has been through.

use std::collections::VecDeque;
use std::sync::Arc;
use std::time::{Duration, Instant};

use portwright_rules::{Interrupt, RuleId, Span};
use portwright_strategy::derivation::{self, Caused, Causes, Entry, StateId, StepKind};
use portwright_strategy::{Ending, Goal, Limit, Machine, OpId, Settings};

use super::engine::{Engine, Halt, Order, Report, Stride};
use super::script::Script;
use crate::explore::derivation::Derivation;
use crate::task::Task;
use crate::transcript::Transcript;

/// The part of a frame that may go on adding entries to the tree.
const FRAME_SHARE: Duration = Duration::from_millis(6);
/// The same on the way to a result, where getting there counts for more than a smooth picture.
const HURRIED_SHARE: Duration = Duration::from_millis(60);
/// How long to wait for a single step, so that it shows in the frame that asked for it.
const PATIENCE: Duration = Duration::from_millis(3);

/// A point in a run at which the debugger can stand.
#[derive(Clone, Copy, Debug)]
pub struct Moment {
    pub state: StateId,
    pub event: Event,
}

/// What happens at a [`Moment`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event {
    /// The operator is about to start.
    Next(OpId),
    /// The operator made the state, with this rule or by changing P or Q.
    Made(OpId, Option<RuleId>),
    Failed(OpId),
    Succeeded,
    /// The state is like one met before.
    Merged,
}

/// How a run ended.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum End {
    Succeeded,
    /// With the operator that failed last.
    Failed(Option<OpId>),
    Cancelled,
    /// A limit was met. The text completes "the run".
    Limit(String, Option<Span>),
    Error(String, Option<Span>),
}

#[derive(Debug)]
pub struct Run {
    pub script: Arc<Script>,
    pub seed: u64,
    pub goal: Goal,
    /// In order, and never empty. Small steps are among them only where they were stepped through.
    pub moments: Vec<Moment>,
    /// The moment that the debugger stands at.
    pub cursor: usize,
    pub results: Vec<StateId>,
    pub rewrites: usize,
    pub end: Option<End>,
    pub output: Transcript,
    /// Whether its results are a logic program's answers, which may repeat.
    is_logic: bool,
    /// The tree's number for the run's state 1. The rest follow it.
    first_made: u64,
    interrupt: Interrupt,
    /// The engine, unless a slice has it or the run has ended.
    engine: Option<Box<Engine>>,
    slice: Option<Task<(Box<Engine>, Report)>>,
    /// What the last slice gave that is not yet in the tree, and why that slice ended.
    backlog: VecDeque<(Option<OpId>, Entry<Caused>)>,
    halt: Option<(Halt, Option<OpId>)>,
}

impl Drop for Run {
    fn drop(&mut self) {
        self.interrupt.raise();
    }
}

impl Run {
    /// A run that is about to start from a state.
    pub fn new(
        derivation: &mut Derivation,
        from: StateId,
        script: Arc<Script>,
        seed: u64,
        goal: Goal,
    ) -> Self {
        let described = derivation::Run { seed, strategy: script.text.clone(), goal };
        let graph = derivation.fork(from, &described);
        let interrupt = Interrupt::default();
        let settings =
            Settings { goal, seed, interrupt: interrupt.clone(), record: true, ..Settings::default() };
        let mut machine = Machine::new(Arc::clone(&script.program), script.op, graph, settings);
        let (output, is_logic) = (Transcript::of(&mut machine), derivation.model.logic.is_some());
        if is_logic {
            machine.repeat_results();
        }
        let engine = Engine {
            machine,
            results: 0,
            causes: Causes::new(Arc::clone(&script.program), script.sources.clone(), Some(described)),
        };
        Self {
            moments: vec![Moment { state: from, event: Event::Next(script.op) }],
            cursor: 0,
            results: Vec::new(),
            rewrites: 0,
            end: None,
            output,
            is_logic,
            first_made: derivation.tree.state_count() as u64,
            engine: Some(Box::new(engine)),
            slice: None,
            backlog: VecDeque::new(),
            halt: None,
            script,
            seed,
            goal,
            interrupt,
        }
    }

    /// The state that it started from.
    pub fn origin(&self) -> StateId {
        self.moments[0].state
    }

    pub fn moment(&self) -> Moment {
        self.moments[self.cursor]
    }

    /// Whether the debugger stands at the last moment so far.
    pub fn is_at_front(&self) -> bool {
        self.cursor + 1 == self.moments.len()
    }

    /// Stands at a moment in this state, if the run has been there.
    pub fn go_to(&mut self, state: StateId) {
        if self.moments.last().is_some_and(|last| last.state == state) {
            self.cursor = self.moments.len() - 1;
        } else if let Some(first) = self.moments.iter().position(|moment| moment.state == state) {
            let is_answer =
                |next: &Moment| self.is_logic && (next.state, next.event) == (state, Event::Succeeded);
            self.cursor = first + usize::from(self.moments.get(first + 1).is_some_and(is_answer));
        }
    }

    /// Goes back one moment for a small step, or else to where an order last ended in another state.
    pub fn go_back(&mut self, order: &Order) {
        let state = self.moment().state;
        let is_far_enough = |moment: &Moment| {
            let is_start = matches!(moment.event, Event::Next(_));
            order.stride == Stride::Small || moment.state != state && (is_start || self.ends(order, moment))
        };
        self.cursor = self.moments[..self.cursor].iter().rposition(is_far_enough).unwrap_or(0);
    }

    /// Ends the run for good, unless it has ended.
    pub fn stop(&mut self, end: End) {
        self.interrupt.raise();
        self.end.get_or_insert(end);
        self.backlog.clear();
        (self.engine, self.slice, self.halt) = (None, None, None);
    }

    /// Does a frame's worth of an order, and tells whether that completed it. What has been recorded is
    /// retraced before the machine goes on.
    pub fn advance(&mut self, ctx: &egui::Context, derivation: &mut Derivation, order: &Order) -> bool {
        let began = Instant::now();
        let share = if let Stride::Result(_) = order.stride { HURRIED_SHARE } else { FRAME_SHARE };
        loop {
            if self.retrace(order) || self.end.is_some() {
                return true;
            }
            if began.elapsed() >= share {
                ctx.request_repaint();
                return false;
            }
            if let Some((op, entry)) = self.backlog.pop_front() {
                self.record(derivation, op, entry);
            } else if let Some((halt, last_failure)) = self.halt.take() {
                self.note(halt, last_failure);
            } else if !self.fetch(ctx, derivation, order) {
                return false;
            }
        }
    }

    fn ends(&self, order: &Order, moment: &Moment) -> bool {
        match moment.event {
            Event::Made(_, rule) => order.ends_with(rule),
            _ if order.stride == Stride::Small => true,
            Event::Succeeded => {
                order.ends_with_result(|number| self.results.get(number) == Some(&moment.state))
            }
            _ => false,
        }
    }

    /// Moves the cursor on, and tells whether it met the end of the order.
    fn retrace(&mut self, order: &Order) -> bool {
        let found = self.moments[self.cursor + 1..].iter().position(|moment| self.ends(order, moment));
        self.cursor = found.map_or(self.moments.len() - 1, |skipped| self.cursor + 1 + skipped);
        found.is_some()
    }

    /// Starts a slice if none is under way, and tells whether there is news.
    fn fetch(&mut self, ctx: &egui::Context, derivation: &Derivation, order: &Order) -> bool {
        if let Some(mut engine) = self.engine.take() {
            if let Err(limit) = derivation.check_memory() {
                self.stop(End::Limit(limit, None));
                return true;
            }
            let order = order.clone();
            self.slice = Some(Task::spawn(ctx, move || {
                let report = engine.slice(&order);
                (engine, report)
            }));
        }
        let patience = match order.stride {
            Stride::Whole => Duration::ZERO,
            Stride::Result(_) => HURRIED_SHARE / 2,
            _ => PATIENCE,
        };
        match Task::take_within(&mut self.slice, patience) {
            None => return false,
            Some(Err(lost)) => self.stop(End::Error(lost.to_string(), None)),
            Some(Ok((engine, Report { entries, halt, last_failure }))) => {
                (self.engine, self.backlog, self.halt) =
                    (Some(engine), entries.into(), Some((halt, last_failure)));
            }
        }
        true
    }

    fn record(&mut self, derivation: &mut Derivation, op: Option<OpId>, entry: Entry<Caused>) {
        if let Err(limit) = derivation.check_count() {
            return self.stop(End::Limit(limit, None));
        }
        let (is_step, is_success) = (matches!(entry, Entry::Step(_)), matches!(entry, Entry::Success(_)));
        let state = match derivation.push(entry) {
            Ok(state) => state,
            Err(mismatch) => return self.stop(End::Error(mismatch.to_string(), None)),
        };
        let event = match (op, derivation.tree.link(state).map(|link| link.kind)) {
            (Some(op), Some(StepKind::Rewrite(rule))) if is_step => {
                self.rewrites += 1;
                Event::Made(op, Some(rule))
            }
            (Some(op), _) if is_step => Event::Made(op, None),
            (Some(op), _) => Event::Failed(op),
            (None, _) if is_success => {
                self.results.push(state);
                Event::Succeeded
            }
            (None, _) => Event::Merged,
        };
        self.moments.push(Moment { state, event });
    }

    fn note(&mut self, halt: Halt, last_failure: Option<OpId>) {
        let end = match halt {
            Halt::Midway | Halt::Stepped => return,
            Halt::Before(op, StateId(own)) => {
                let state = if own == 0 { self.origin() } else { StateId(self.first_made + own - 1) };
                return self.moments.push(Moment { state, event: Event::Next(op) });
            }
            Halt::Ended(Ending::Complete) if self.results.is_empty() => End::Failed(last_failure),
            Halt::Ended(Ending::Complete) => End::Succeeded,
            Halt::Ended(Ending::Limit(Limit::Interrupted)) => End::Cancelled,
            Halt::Ended(Ending::Limit(limit)) => End::Limit(limit.to_string(), limit.span()),
            Halt::Ended(Ending::Error(error)) => End::Error(error.to_string(), Some(error.span)),
        };
        // A search for all results mostly ends in a failure, which is not what the user came to see.
        if let (End::Succeeded, Goal::All, Some(&state)) = (&end, self.goal, self.results.first())
            && !self.is_logic
        {
            self.moments.push(Moment { state, event: Event::Succeeded });
        }
        self.stop(end);
    }
}
