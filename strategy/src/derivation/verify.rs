//! Making the steps of a derivation again, and comparing the outcomes with what was recorded.

use std::sync::Arc;

use portwright_graphs::{Delta, Graph, Serial, Snapshot, Value};
use portwright_rules::{Chance, Interrupt, MatchImage, RuleId};
use rustc_hash::FxHashMap;

use super::enact::Enactor;
use super::fit::{apply_if_fitting, apply_known};
use super::packed::{Place, Store};
use super::words::{Words, difference};
use super::{Action, Caused, Entry, Mismatch, StateId, Step};
use crate::Program;
use crate::focus::{SetUpdate, Target};
use crate::source::Sources;
use crate::syntax::{StrategyKind, parse_strategy};

/// Checks entries one by one. It holds one graph, and the changes of the branch that led to it.
#[derive(Debug)]
pub struct Verifier {
    program: Arc<Program>,
    interrupt: Interrupt,
    enactor: Enactor,
    graph: Snapshot,
    /// The newest state and its ancestors, the start first. Their numbers rise.
    branch: Vec<Frame>,
    changes: Store,
    newest: StateId,
    /// What the text of each `setPos` and `setBan` does; `None` if that is random.
    updates: FxHashMap<String, (Target, Option<SetUpdate>)>,
}

#[derive(Clone, Copy, Debug)]
struct Frame {
    state: StateId,
    /// The changes from its parent; `None` for the start, and if its graph could not be made.
    changes: Option<Place>,
    /// A serial above that of any node on the branch so far.
    next_serial: Serial,
}

impl Verifier {
    /// A verifier at state 0. `interrupt` cuts a slow check short, which then counts as a mismatch.
    pub fn new(program: Arc<Program>, start: Graph, interrupt: Interrupt) -> Self {
        Self {
            branch: vec![Frame { state: StateId(0), changes: None, next_serial: start.next_serial() }],
            graph: Snapshot::new(start),
            enactor: Enactor::new(),
            changes: Store::default(),
            newest: StateId(0),
            updates: FxHashMap::default(),
            program,
            interrupt,
        }
    }

    /// Checks the next entry, whose delta must be normalised.
    ///
    /// After a step that differs, checking carries on from the recorded changes if they fit, or else from
    /// those made again. With neither, the steps below it differ too.
    pub fn check(&mut self, entry: &Entry<Caused>) -> Result<(), Mismatch> {
        match entry {
            Entry::Step(step) => self.check_step(step),
            Entry::Failure { state, .. } | Entry::Success(state) => self.depth_of(*state).map(drop),
            Entry::Merge { state, earlier } => {
                self.depth_of(*state)?;
                Mismatch::unless_met(*earlier, self.newest)
            }
        }
    }

    /// Passes over a step that cannot be checked, following its changes if they are known.
    pub fn skip(&mut self, state: StateId, parent: StateId, delta: Option<&Delta>) {
        let is_at_parent = self.return_to(parent).is_ok();
        self.follow(state, delta.into_iter().filter(|_| is_at_parent));
    }

    fn check_step(&mut self, step: &Step<Caused>) -> Result<(), Mismatch> {
        let numbered = Mismatch::unless_next(step.state, self.newest);
        if let Err(mismatch) = self.return_to(step.parent) {
            self.enter(step.state, None);
            return numbered.and(Err(mismatch));
        }
        let (actor, made) = match &step.action {
            Action::Rewrite { rule, at, draws } => ("the rule", self.rewrite(*rule, at, draws, &step.delta)),
            Action::SetPos => ("`setPos`", self.update(Target::Position, step)),
            Action::SetBan => ("`setBan`", self.update(Target::Ban, step)),
        };
        if made.as_ref() == Ok(&step.delta) {
            self.enter(step.state, Some(&step.delta));
            return numbered;
        }
        let mismatch = made.as_ref().map_or_else(Mismatch::clone, |made| {
            apply_known(&mut self.graph, &made.reversed());
            Mismatch(difference(&self.graph, actor, made, &step.delta))
        });
        self.follow(step.state, [&step.delta].into_iter().chain(&made));
        numbered.and(Err(mismatch))
    }

    /// Applies a rule again, and gives its changes. After an error the graph is unchanged.
    fn rewrite(
        &mut self,
        rule: RuleId,
        at: &MatchImage,
        draws: &[Value],
        recorded: &Delta,
    ) -> Result<Delta, Mismatch> {
        let unused = self.top().next_serial;
        let first_new = recorded.added_nodes.first().map_or(unused, |node| node.serial);
        if first_new < unused {
            let name = Words { state: &self.graph, added: &[] }.name(first_new);
            return Err(Mismatch(format!("the recorded step adds {name}, which is not a new name")));
        }
        let (rule, mut chance) = (self.program.rule(rule), Chance::playing(draws.to_vec()));
        let (made, used) = self.enactor.rewrite(&mut self.graph, rule, at, first_new, &mut chance)?;
        if used.len() < draws.len() {
            apply_known(&mut self.graph, &made.reversed());
            let (used, recorded) = (used.len(), draws.len());
            return Err(Mismatch(format!("the rule uses {used} of the {recorded} recorded random draws")));
        }
        Ok(made)
    }

    /// Does the same for `setPos` or `setBan`. If the focus is random or unknown, any set will do.
    fn update(&mut self, target: Target, step: &Step<Caused>) -> Result<Delta, Mismatch> {
        let mut update = None;
        if let Some(cause) = &step.op {
            if !self.updates.contains_key(&cause.text) {
                self.updates
                    .extend(compile_update(&cause.text, &self.program).map(|it| (cause.text.clone(), it)));
            }
            let known = self.updates.get(&cause.text).filter(|(updated, _)| *updated == target);
            let unfit = || Mismatch(format!("its operator, `{}`, cannot make such a step", cause.text));
            update = known.ok_or_else(unfit)?.1.as_ref();
        }
        let mut moved = Vec::new();
        if let Some(update) = update {
            let planned = update.plan(self.graph.graph(), &mut Chance::new(0), &self.interrupt, &mut moved);
            planned.map_err(|fault| Mismatch(format!("the focus stops with an error: {}", fault.kind())))?;
        } else {
            let (entered, left) = match target {
                Target::Position => (&step.delta.entered_position, &step.delta.left_position),
                Target::Ban => (&step.delta.entered_ban, &step.delta.left_ban),
            };
            moved.extend(entered.iter().chain(left).filter_map(|node| self.graph.find(*node)));
        }
        Ok(self.graph.change(|graph| target.flip(graph, &moved)).1)
    }

    /// Enters a state by the first of these deltas that fits.
    fn follow<'a>(&mut self, state: StateId, deltas: impl IntoIterator<Item = &'a Delta>) {
        let applied = deltas.into_iter().find(|delta| apply_if_fitting(&mut self.graph, delta).is_ok());
        self.enter(state, applied);
    }

    /// Notes a new state, to which `applied` has taken the graph.
    fn enter(&mut self, state: StateId, applied: Option<&Delta>) {
        let top = self.top();
        // A number that is out of order could not be looked up again, so the expected one stands in.
        self.newest = state.max(StateId(top.state.0.saturating_add(1)));
        let last_new = applied.and_then(|delta| delta.added_nodes.last());
        self.branch.push(Frame {
            state: self.newest,
            changes: applied.map(|delta| self.changes.push(delta)),
            next_serial: top.next_serial.max(Serial(last_new.map_or(0, |node| node.serial.0 + 1))),
        });
    }

    fn return_to(&mut self, state: StateId) -> Result<(), Mismatch> {
        let depth = self.depth_of(state)?;
        for place in self.branch.drain(depth + 1..).rev().filter_map(|frame| frame.changes) {
            apply_known(&mut self.graph, &self.changes.get::<Delta>(place).reversed());
            self.changes.truncate(place);
        }
        if depth > 0 && self.top().changes.is_none() {
            return Err(Mismatch(format!("it starts from state {}, which could not be made", state.0)));
        }
        Ok(())
    }

    fn depth_of(&self, state: StateId) -> Result<usize, Mismatch> {
        self.branch.binary_search_by_key(&state, |frame| frame.state).map_err(|_| Mismatch::off_branch(state))
    }

    fn top(&self) -> Frame {
        self.branch[self.branch.len() - 1]
    }
}

/// The set that an operator updates and, unless that is random, how. `None` if it is no valid update.
fn compile_update(text: &str, program: &Program) -> Option<(Target, Option<SetUpdate>)> {
    let mut sources = Sources::new();
    let file = sources.add("", text);
    let (target, focus) = match parse_strategy(&sources, file).ok()?.value {
        StrategyKind::SetPos(focus) => (Target::Position, focus),
        StrategyKind::SetBan(focus) => (Target::Ban, focus),
        _ => return None,
    };
    let set = program.selector(&focus, &mut Vec::new())?;
    Some((target, (!set.is_random()).then(|| SetUpdate::new(target, set))))
}
