//! The strategy debugger, without its widgets.
//!
//! Every command acts on the selected state. If the last run passed through that state, with the
//! strategy, seed and goal that are chosen now, it is retraced and resumed. Otherwise a new run starts: from
//! there, or from the start if the model has effects, since a graph is then not all of a run's state.

mod engine;
mod run;
mod script;

use std::collections::BTreeSet;
use std::sync::Arc;

use portwright_rules::RuleId;
use portwright_strategy::Goal;
use portwright_strategy::derivation::StateId;

use self::engine::Order;
pub use self::engine::Stride;
pub use self::run::{End, Event, Run};
pub use self::script::{Script, first_error};
use super::derivation::{Derivation, START};
use super::pace::Pace;
use crate::model::Checked;

/// What the debugger is doing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Motion {
    #[default]
    Still,
    /// One change at each beat of the pace.
    Watching,
    /// One stride, as fast as it goes.
    Striding(Stride),
}

#[derive(Debug)]
pub struct Debugger {
    /// The strategy as typed.
    pub text: String,
    pub seed: u64,
    pub goal: Goal,
    pub breakpoints: Arc<BTreeSet<RuleId>>,
    pub motion: Motion,
    pub run: Option<Run>,
    /// The text, checked.
    script: Result<Arc<Script>, String>,
}

impl Debugger {
    /// A debugger that is set to run `main`, or the nearest thing to it that the model has.
    pub fn new(model: &Checked) -> Self {
        let program = &model.program;
        let named = program.strategy_names().find(|name| *name == "main").or(program.strategy_names().next());
        let named = model.logic.as_ref().map(|_| "solve").or(named);
        let text = named.map(str::to_owned).unwrap_or_else(|| {
            let rules: Vec<_> = program.rules().iter().take(8).map(|rule| rule.name()).collect();
            if rules.is_empty() { "Id".to_owned() } else { format!("repeat({})", rules.join(" | ")) }
        });
        Self {
            script: Script::new(model, &text).map(Arc::new),
            text,
            seed: 0,
            goal: if model.logic.is_some() { Goal::All } else { Goal::First },
            breakpoints: Arc::default(),
            motion: Motion::Still,
            run: None,
        }
    }

    /// A debugger with no run, set as this one is where that makes sense in a later model.
    pub fn carried_over(&self, old: &Checked, new: &Checked) -> Self {
        let breakpoints = self.breakpoints.iter();
        let breakpoints =
            breakpoints.filter_map(|rule| new.program.find_rule(old.program.rule(*rule).name()));
        let mut next = Self::new(new);
        let is_chosen = self.text != Self::new(old).text;
        if is_chosen && Script::new(new, &self.text).is_ok() {
            next.choose(new, self.text.clone());
        }
        Self { seed: self.seed, goal: self.goal, breakpoints: Arc::new(breakpoints.collect()), ..next }
    }

    /// Sets the strategy.
    pub fn choose(&mut self, model: &Checked, text: String) {
        self.script = Script::new(model, &text).map(Arc::new);
        self.text = text;
    }

    /// The chosen strategy, or what is wrong with it.
    pub fn script(&self) -> Result<&Arc<Script>, &String> {
        self.script.as_ref()
    }

    pub fn toggle_breakpoint(&mut self, rule: RuleId) {
        let breakpoints = Arc::make_mut(&mut self.breakpoints);
        if !breakpoints.remove(&rule) {
            breakpoints.insert(rule);
        }
    }

    /// The last run, if it stands in this state and its strategy is still the chosen one.
    pub fn run_at(&self, state: StateId) -> Option<&Run> {
        self.run.as_ref().filter(|run| run.moment().state == state && run.script.text == self.text.trim())
    }

    /// Whether this state is where the chosen strategy came to its own end.
    pub fn has_finished_at(&self, state: StateId) -> bool {
        let is_over = |run: &Run| matches!(run.end, Some(End::Succeeded | End::Failed(_) | End::Error(..)));
        self.run_at(state).is_some_and(|run| run.is_at_front() && is_over(run))
    }

    /// Whether there is a run that has not ended.
    pub fn is_live(&self) -> bool {
        self.run.as_ref().is_some_and(|run| run.end.is_none())
    }

    /// Whether it is going on until it is told to pause.
    pub fn is_running(&self) -> bool {
        self.motion == Motion::Watching || self.is_flat_out()
    }

    pub fn is_flat_out(&self) -> bool {
        matches!(self.motion, Motion::Striding(stride) if stride.is_long())
    }

    fn order(&self, derivation: &Derivation, stride: Stride) -> Order {
        let resolutions = derivation.model.logic.as_ref().map(|logic| Arc::clone(&logic.resolutions));
        Order {
            stride,
            breakpoints: Arc::clone(&self.breakpoints),
            resolutions: resolutions.unwrap_or_default(),
        }
    }

    /// Sets off from the selected state, or from the start of a run that has finished there. It tells
    /// whether it had to go back to the start, because no run can begin in that state.
    pub fn go(&mut self, derivation: &mut Derivation, motion: Motion) -> bool {
        let Ok(script) = self.script.clone() else { return false };
        let mut from = derivation.selected();
        if let (true, Some(run)) = (self.has_finished_at(from), &mut self.run) {
            (from, run.cursor) = (run.origin(), 0);
        }
        let can_go_on = |run: &Run| {
            (run.seed, run.goal) == (self.seed, self.goal) && (run.end.is_none() || !run.is_at_front())
        };
        let is_new = !self.run_at(from).is_some_and(can_go_on);
        let goes_back = is_new && from != START && script.program.has_effects();
        if goes_back {
            from = START;
        }
        if is_new {
            self.run = Some(Run::new(derivation, from, script, self.seed, self.goal));
        }
        derivation.select(from);
        self.motion = motion;
        goes_back
    }

    /// Takes a step back in the run, or else towards the start of the derivation.
    pub fn go_back(&mut self, derivation: &mut Derivation, stride: Stride) {
        self.motion = Motion::Still;
        let (selected, order) = (derivation.selected(), self.order(derivation, stride));
        match self.run.as_mut().filter(|run| run.moment().state == selected && run.cursor > 0) {
            Some(run) => {
                run.go_back(&order);
                derivation.select(run.moment().state);
            }
            None => self.look_at(derivation, derivation.tree.parent(selected).unwrap_or(selected)),
        }
    }

    /// Pauses, and selects a state.
    pub fn look_at(&mut self, derivation: &mut Derivation, state: StateId) {
        self.motion = Motion::Still;
        derivation.select(state);
        self.run.iter_mut().for_each(|run| run.go_to(state));
    }

    pub fn cancel(&mut self) {
        self.motion = Motion::Still;
        self.run.iter_mut().for_each(|run| run.stop(End::Cancelled));
    }

    /// The rule whose breakpoint the run stands at.
    pub fn breakpoint_met(&self) -> Option<RuleId> {
        match self.run.as_ref()?.moment().event {
            Event::Made(_, rule) => rule.filter(|rule| self.breakpoints.contains(rule)),
            _ => None,
        }
    }

    /// Does a frame's work.
    pub fn work(&mut self, ctx: &egui::Context, derivation: &mut Derivation, pace: &mut Pace) {
        let stride = match self.motion {
            Motion::Still => return,
            Motion::Watching if !pace.is_due(ctx) => return,
            Motion::Watching if derivation.model.logic.is_some() => Stride::Resolution,
            Motion::Watching => Stride::Change,
            Motion::Striding(stride) => stride,
        };
        let order = self.order(derivation, stride);
        let Some(run) = &mut self.run else { return };
        let has_arrived = run.advance(ctx, derivation, &order);
        derivation.select(run.moment().state);
        if has_arrived {
            let is_over = run.end.is_some() && run.is_at_front() || run.moment().event == Event::Succeeded;
            if is_over || self.motion != Motion::Watching || self.breakpoint_met().is_some() {
                self.motion = Motion::Still;
            }
            pace.beat(ctx);
        }
    }
}

#[cfg(test)]
mod tests {
    use portwright_formats::Document;

    use super::*;

    #[test]
    fn an_endless_run_stops_when_its_tree_is_full() {
        let text = "node C() {n: 0}\ngraph main { c: C }\nrule up { c: C {n: v} => c {n: v + 1} }\n\
                    strategy main = repeat(up)";
        let (document, _) = Document::from_bytes("count.pw", text.into()).unwrap();
        let (compiled, _) = document.compile().unwrap();
        let model = Arc::new(Checked::new(document, compiled));
        let mut derivation = Derivation::new(&model, &model.graphs["main"]);
        derivation.room = 5_000;
        let (ctx, mut debugger) = (egui::Context::default(), Debugger::new(&model));
        debugger.go(&mut derivation, Motion::Striding(Stride::Whole));
        while debugger.is_running() {
            debugger.work(&ctx, &mut derivation, &mut Pace::default());
            std::thread::yield_now();
        }
        assert_eq!(derivation.tree.state_count(), 5_001);
        assert!(matches!(&debugger.run.unwrap().end, Some(End::Limit(text, None)) if text.contains("tree")));
    }
}
