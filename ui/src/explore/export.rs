//! Pictures for paper, made on another thread.

use std::sync::Arc;

use portwright_formats::picture::{Drawing, Filmstrip, Theme, TreeStyle};

use super::Request;
use super::outline::lay_out;
use super::session::Session;
use crate::task::Task;

/// The most states, after folding, in the picture of a tree.
const MOST_STATES: usize = 5_000;

#[derive(Clone, Copy, Debug)]
pub enum Picture {
    Graph,
    Filmstrip,
    Tree,
}

impl Session {
    pub(super) fn export(&mut self, ctx: &egui::Context, picture: Picture) {
        let (program, algorithm) = (Arc::clone(&self.derivation.model.program), self.canvas.algorithm());
        self.export = Some(match picture {
            Picture::Graph => {
                let scene = self.canvas.scene().clone();
                Task::spawn(ctx, move || request("graph", Ok(scene.drawing(Theme::Light, &[]))))
            }
            Picture::Filmstrip => {
                let (mut tree, branch) = (self.derivation.tree.clone(), self.derivation.branch());
                let strip = Filmstrip { end: branch[branch.len() - 1], frames: Filmstrip::FRAMES, algorithm };
                let mut draw = move || {
                    strip.drawing(&mut tree, &program, Theme::Light).map_err(|error| error.to_string())
                };
                Task::spawn(ctx, move || request("filmstrip", draw()))
            }
            Picture::Tree => {
                let (tree, model) = (self.derivation.tree.clone(), Arc::clone(&self.derivation.model));
                Task::spawn(ctx, move || {
                    let layout = lay_out(&tree, &model, TreeStyle::default(), |_| false);
                    let drawing = (layout.items().len() <= MOST_STATES)
                        .then(|| layout.drawing(&tree, &program, Theme::Light));
                    request(
                        "tree",
                        drawing.ok_or_else(|| format!("it would show more than {MOST_STATES} states")),
                    )
                })
            }
        });
    }
}

fn request(word: &str, drawing: Result<Drawing, String>) -> Request {
    match drawing {
        Ok(drawing) => Request::Export(word.to_owned(), drawing),
        Err(cause) => Request::Notify(format!("The {word} was not exported: {cause}")),
    }
}
