//! The layout of the derivation tree, kept up to date on another thread.
//!
//! That thread has a tree of its own with the same shape and no graphs, and is sent only what is new.

use std::collections::BTreeSet;
use std::sync::Arc;
use std::time::Duration;

use portwright_formats::picture::{Rect, TreeLayout, TreeStyle};
use portwright_graphs::{Delta, Graph};
use portwright_rules::MatchImage;
use portwright_strategy::derivation::{Action, Entry, Link, Mismatch, StateId, Step, StepKind, Tree};

use super::derivation::{Derivation, START};
use crate::model::Checked;
use crate::task::Task;

/// The most states that are sent in one frame.
const BATCH: usize = 50_000;

/// What a layout depends on, apart from the tree.
#[derive(Clone, Debug, PartialEq)]
pub struct Wishes {
    pub style: TreeStyle,
    /// States that are not to be folded away.
    pub selected: StateId,
    pub unfolded: Arc<BTreeSet<StateId>>,
}

#[derive(Debug)]
pub struct Laid {
    pub layout: TreeLayout,
    pub bounds: Rect,
}

#[derive(Debug, Default)]
pub struct Outliner {
    pub laid: Option<Laid>,
    /// The wishes that were last sent, and how many steps and ends of branches have been.
    sent: Option<(Wishes, usize, usize)>,
    shape: Option<Tree>,
    task: Option<Task<Result<(Tree, Laid), Mismatch>>>,
}

impl Outliner {
    pub fn is_busy(&self) -> bool {
        self.task.is_some()
    }

    pub fn work(&mut self, ctx: &egui::Context, derivation: &Derivation, wishes: Wishes) {
        if self.sent.is_none() {
            let start = derivation.tree.start();
            self.shape =
                Some(Tree::new(&Graph::new(Arc::clone(start.signature()), Arc::clone(start.names()))));
        }
        self.collect(Duration::ZERO);
        let wanted = (wishes, derivation.steps(), derivation.ends().len());
        let Some(mut shape) = self.shape.take_if(|_| self.sent.as_ref() != Some(&wanted)) else { return };
        let (wishes, tree) = (wanted.0, &derivation.tree);
        let (steps_sent, ends_sent) = self.sent.as_ref().map_or((0, 0), |sent| (sent.1, sent.2));
        let states = (steps_sent + 1..tree.state_count()).take(BATCH).map(|state| StateId(state as u64));
        let steps: Vec<_> =
            states.filter_map(|state| tree.parent(state).zip(tree.link(state).cloned())).collect();
        let newest = steps_sent + steps.len();
        let ends = derivation.ends()[ends_sent..].iter().take_while(|state| state.0 <= newest as u64);
        let ends: Vec<_> = ends.copied().collect();
        self.sent = Some((wishes.clone(), newest, ends_sent + ends.len()));
        let model = Arc::clone(&derivation.model);
        self.task = Some(Task::spawn(ctx, move || {
            grow(&mut shape, steps, &ends)?;
            let is_kept = |state| state == wishes.selected || wishes.unfolded.contains(&state);
            let layout = lay_out(&shape, &model, wishes.style, is_kept);
            Ok((shape, Laid { bounds: layout.bounds(), layout }))
        }));
        // A small tree is worth a short wait, so that it changes in the same frame as the graph.
        if newest < 1_000 {
            self.collect(Duration::from_millis(2));
        }
    }

    fn collect(&mut self, patience: Duration) {
        if let Some(Ok(Ok((shape, laid)))) = Task::take_within(&mut self.task, patience) {
            (self.shape, self.laid) = (Some(shape), Some(laid));
        }
    }
}

/// The tree of a logic program shows its resolution steps, and folds the rest.
pub fn lay_out(
    tree: &Tree,
    model: &Checked,
    style: TreeStyle,
    is_kept: impl Fn(StateId) -> bool,
) -> TreeLayout {
    match &model.logic {
        Some(logic) => TreeLayout::by_rules(tree, &model.program, style, &logic.resolutions, is_kept),
        None => TreeLayout::new(tree, &model.program, style, is_kept),
    }
}

fn grow(shape: &mut Tree, steps: Vec<(StateId, Link)>, ends: &[StateId]) -> Result<(), Mismatch> {
    for (parent, Link { kind, cause, tentative, .. }) in steps {
        let nowhere = MatchImage { nodes: Vec::new(), edges: Vec::new(), ports: Vec::new() };
        let action = match kind {
            StepKind::Rewrite(rule) => Action::Rewrite { rule, at: nowhere, draws: Vec::new() },
            StepKind::SetPos => Action::SetPos,
            StepKind::SetBan => Action::SetBan,
        };
        let step = Step {
            state: StateId(1),
            parent: START,
            op: cause,
            tentative,
            time: None,
            action,
            delta: Delta::default(),
        };
        shape.fork(parent);
        shape.push(Entry::Step(Box::new(step)))?;
    }
    // A layout asks whether a branch ended, but not how.
    for state in ends {
        shape.fork(*state);
        shape.push(Entry::Success(START))?;
    }
    Ok(())
}
