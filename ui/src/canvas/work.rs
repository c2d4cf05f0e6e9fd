//! Making the next stage, off the thread that draws.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use portwright_formats::picture::{Figure, NodeKey, Point, Scene};
use portwright_graphs::Graph;
use portwright_graphs::layout::Algorithm;
use portwright_rules::syntax::RuleDecl;
use portwright_strategy::syntax::NodeDecl;
use rustc_hash::FxHashMap;

use super::stage::Stage;
use super::transition::Transition;

/// A graph of more nodes than this is shown roughly first, and tidied when there is time.
const QUICK: usize = 2_000;

/// What a canvas shows.
#[derive(Clone, Debug)]
pub enum Subject {
    /// A graph.
    Graph(Arc<Graph>),
    /// A graph, as terms and goals if it holds those.
    State(Arc<Graph>),
    /// A rule, with the model's node types in order. It may be unfinished.
    Rule(RuleDecl, Vec<NodeDecl>),
}

impl Subject {
    fn figure(&self) -> Figure {
        match self {
            Self::Graph(graph) => Figure::of_graph(graph),
            Self::State(graph) => Figure::of_state(graph),
            Self::Rule(rule, types) => Figure::of_rule(rule, &Vec::from_iter(types)),
        }
    }

    pub(super) fn size(&self) -> usize {
        match self {
            Self::Graph(graph) | Self::State(graph) => graph.node_count() + graph.edge_count(),
            Self::Rule(rule, _) => rule.left.len() + rule.right.len(),
        }
    }
}

/// How a new scene relates to the one on show, from the least change to the greatest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Succession {
    /// A better layout, close to this one.
    Tidy,
    /// The state after a step or an edit.
    Follow,
    /// A layout from nothing, to which the nodes glide.
    Rearrange,
    /// Something unrelated.
    Replace,
}

#[derive(Debug)]
pub struct Job {
    /// None to go on showing the same figure.
    pub subject: Option<Subject>,
    pub succession: Succession,
    pub before: Scene,
    pub algorithm: Algorithm,
    pub pins: FxHashMap<NodeKey, Point>,
    /// Whether no node may move, even if its edges change.
    pub is_frozen: bool,
    /// Whether the layout may be replaced by a better one.
    pub may_tidy: bool,
    pub cancelled: Arc<AtomicBool>,
}

#[derive(Debug)]
pub struct Done {
    pub stage: Stage,
    pub transition: Option<Transition>,
}

impl Job {
    /// None if it was cancelled.
    pub fn run(self) -> Option<Done> {
        let Self { before, algorithm, pins, .. } = &self;
        let cancelled = || self.cancelled.load(Ordering::Relaxed);
        let figure =
            self.subject.as_ref().map_or_else(|| Arc::clone(before.figure()), |new| Arc::new(new.figure()));
        let is_quick = figure.node_count() <= QUICK || figure.is_rule();
        let pin = |key: &NodeKey| pins.get(key).copied();
        let scene = match self.succession {
            Succession::Tidy => before.tidied(*algorithm, cancelled)?,
            Succession::Follow if self.is_frozen => {
                before.followed_by(figure, *algorithm, |key| pin(key).or(before.centre_of(key)))
            }
            Succession::Follow => match before.followed_by(figure, *algorithm, pin) {
                scene if self.may_tidy && is_quick && scene.is_untidy() => {
                    scene.tidied(*algorithm, cancelled)?
                }
                scene => scene,
            },
            Succession::Replace if !is_quick && pins.is_empty() => Scene::rough(figure),
            Succession::Rearrange | Succession::Replace => Scene::pinned(figure, *algorithm, pin, cancelled)?,
        };
        let transition =
            (self.succession != Succession::Replace).then(|| Transition::new(self.before, &scene));
        Some(Done { stage: Stage::new(scene), transition: transition.flatten() })
    }
}
