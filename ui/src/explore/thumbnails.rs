//! Small pictures of the states that are in view, laid out on another thread.

use std::sync::Arc;
use std::time::{Duration, Instant};

use egui::{Align2, FontId, Rect, Ui};
use portwright_formats::picture::{Figure, Scene};
use portwright_graphs::Graph;
use portwright_graphs::layout::Algorithm;
use portwright_strategy::derivation::StateId;
use rustc_hash::FxHashMap;

use super::derivation::Derivation;
use crate::canvas::{Canvas, Thumbnail};
use crate::task::Task;
use crate::theme::Palette;

/// A state of more nodes than this is shown by their number.
const MOST_NODES: usize = 3_000;
const MOST_KEPT: usize = 400;
const BATCH: usize = 8;
/// The part of a frame that may go on fetching states from the tree.
const FRAME_SHARE: Duration = Duration::from_millis(2);

#[derive(Debug, Default)]
pub struct Thumbnails {
    /// A picture, or the number of nodes that are too many for one.
    ready: FxHashMap<StateId, Result<Thumbnail, usize>>,
    /// Those that this frame has asked for.
    in_view: Vec<StateId>,
    task: Option<Task<Vec<(StateId, Thumbnail)>>>,
    is_behind: bool,
    has_failed: bool,
}

impl Thumbnails {
    /// Paints a state, or has its picture made for a later frame.
    pub fn paint(&mut self, ui: &Ui, state: StateId, rect: Rect) {
        self.in_view.push(state);
        match self.ready.get(&state) {
            Some(Ok(thumbnail)) => thumbnail.paint(ui, rect),
            Some(Err(nodes)) => {
                let (text, font) = (format!("{nodes} nodes"), FontId::proportional(10.0));
                ui.painter().text(rect.center(), Align2::CENTER_CENTER, text, font, Palette::of(ui).faint);
            }
            None => {}
        }
    }

    pub fn is_busy(&self) -> bool {
        self.is_behind || self.task.is_some()
    }

    /// Sets to work on the pictures that this frame lacked.
    pub fn work(&mut self, ctx: &egui::Context, derivation: &mut Derivation, canvas: &Canvas) {
        let mut wanted = std::mem::take(&mut self.in_view);
        if let Some(made) = Task::take(&mut self.task) {
            if self.ready.len() > MOST_KEPT {
                self.ready.retain(|state, _| wanted.contains(state));
            }
            self.has_failed = made.is_err();
            self.ready.extend(made.into_iter().flatten().map(|(state, picture)| (state, Ok(picture))));
            ctx.request_repaint();
        }
        wanted.retain(|state| !self.has_failed && !self.ready.contains_key(state));
        self.is_behind = !wanted.is_empty();
        let is_blank = canvas.scene().figure().node_count() == 0 && canvas.is_busy();
        if wanted.is_empty() || self.task.is_some() || is_blank {
            return;
        }
        wanted.sort_unstable();
        wanted.dedup();
        let (began, mut graphs) = (Instant::now(), Vec::new());
        for state in wanted.into_iter().take(BATCH) {
            match derivation.tree.graph(state).graph().node_count() {
                nodes if nodes > MOST_NODES => _ = self.ready.insert(state, Err(nodes)),
                _ => graphs.push((state, derivation.graph(state))),
            }
            if began.elapsed() > FRAME_SHARE {
                break;
            }
        }
        let guide = Guide::of(canvas);
        let draw = move |(state, graph): (_, Arc<Graph>)| (state, Thumbnail::new(&guide.lay_out(&graph)));
        self.task = Some(Task::spawn(ctx, move || graphs.into_iter().map(draw).collect()));
    }
}

/// Lays states out as much like the one on view as they allow.
#[derive(Debug)]
pub struct Guide(Scene, Algorithm);

impl Guide {
    pub fn of(canvas: &Canvas) -> Self {
        let is_small = canvas.scene().figure().node_count() <= MOST_NODES;
        Self(if is_small { canvas.scene().clone() } else { Scene::default() }, canvas.algorithm())
    }

    pub fn lay_out(&self, graph: &Graph) -> Scene {
        let Self(near, algorithm) = self;
        let figure = Arc::new(if near.figure().is_terms() {
            Figure::of_state(graph)
        } else {
            Figure::of_graph(graph)
        });
        if near.figure().node_count() == 0 {
            return Scene::new(figure, *algorithm);
        }
        let scene = near.followed_by(figure, *algorithm, |_| None);
        if scene.is_untidy() { scene.tidied(*algorithm, || false).unwrap_or(scene) } else { scene }
    }
}
