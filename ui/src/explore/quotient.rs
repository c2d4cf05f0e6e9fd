//! The derivation tree with its isomorphic states folded into one, made on another thread.

use portwright_graphs::Canonizer;
use portwright_rules::Interrupt;
use portwright_strategy::Program;
use portwright_strategy::derivation::{StateId, Tree};
use rustc_hash::{FxHashMap, FxHashSet};

use super::derivation::{Derivation, step_name};
use crate::state_graph::{Kind, Links, StateGraph};
use crate::task::Task;
use crate::widgets::counted;

/// Folding stops after this many of the oldest states, or this many bytes of their canonical forms.
const MOST_FOLDED: usize = 20_000;
const MOST_BYTES: usize = 64 << 20;

#[derive(Debug)]
pub struct Quotient {
    /// Its states are known by the numbers of their representatives.
    pub graph: StateGraph,
    /// For each state that was folded, the oldest that is isomorphic to it.
    representatives: Vec<u64>,
    distinct: usize,
    /// Whether a limit left states out, so that a larger tree would fold the same.
    is_cut: bool,
}

impl Quotient {
    /// `None` if it is interrupted.
    fn of(mut tree: Tree, program: &Program, interrupt: &Interrupt) -> Option<Self> {
        let (mut canonizer, mut classes) = (Canonizer::default(), FxHashMap::default());
        let (mut representatives, mut links, mut bytes) = (Vec::new(), Links::new(), 0);
        for state in (0..tree.state_count().min(MOST_FOLDED) as u64).map(StateId) {
            interrupt.check().ok()?;
            let form = canonizer.form_until(tree.graph(state).graph(), &mut || interrupt.is_raised())?;
            bytes += form.len();
            let class = *classes.entry(form.to_vec()).or_insert(state.0);
            representatives.push(class);
            if let Some(parent) = tree.parent(state) {
                let names = links.entry([representatives[parent.0 as usize], class]).or_default();
                names.insert(step_name(&tree, program, state).to_owned());
            }
            if bytes > MOST_BYTES {
                break;
            }
        }
        let left_out = (representatives.len() as u64..tree.state_count() as u64).map(StateId);
        let open: FxHashSet<_> =
            left_out.filter_map(|state| representatives.get(tree.parent(state)?.0 as usize)).collect();
        let graph = StateGraph::new(classes.len(), &links, |class| match class {
            _ if open.contains(&class) => Kind::Open,
            _ if links.range([class, 0]..=[class, u64::MAX]).next().is_none() => Kind::Terminal,
            _ => Kind::Inner,
        });
        let is_cut = representatives.len() < tree.state_count();
        Some(Self { graph, representatives, distinct: classes.len(), is_cut })
    }

    pub fn representative(&self, state: StateId) -> Option<u64> {
        self.representatives.get(state.0 as usize).copied()
    }

    /// How much was folded, and how much of that is drawn.
    pub fn caption(&self) -> String {
        let states = counted(self.representatives.len(), "state");
        let (first, limit) = if self.is_cut { ("The first ", ", which is the limit,") } else { ("", "") };
        let omission = self.graph.omission().map(|note| format!(" {note}")).unwrap_or_default();
        format!("{first}{states}{limit} folded into {}.{omission}", self.distinct)
    }
}

/// Keeps the quotient up to date.
#[derive(Debug, Default)]
pub struct Folder {
    pub quotient: Option<Quotient>,
    /// The number of steps in the tree that was last sent.
    sent: Option<usize>,
    task: Option<Task<Option<Quotient>>>,
    interrupt: Interrupt,
}

impl Drop for Folder {
    fn drop(&mut self) {
        self.interrupt.raise();
    }
}

impl Folder {
    pub fn is_busy(&self) -> bool {
        self.task.is_some()
    }

    pub fn work(&mut self, ctx: &egui::Context, derivation: &Derivation) {
        if let Some(Ok(Some(quotient))) = Task::take(&mut self.task) {
            self.quotient = Some(quotient);
        }
        let is_final = self.quotient.as_ref().is_some_and(|quotient| quotient.is_cut);
        if self.is_busy() || is_final || self.sent == Some(derivation.steps()) {
            return;
        }
        let (tree, program) = (derivation.tree.clone(), derivation.model.program.clone());
        let interrupt = self.interrupt.clone();
        self.task = Some(Task::spawn(ctx, move || Quotient::of(tree, &program, &interrupt)));
        self.sent = Some(derivation.steps());
    }
}
