//! The widgets of the view, and how they are arranged around the graph.

mod buttons;
mod filmstrip;
mod folded;
mod graph;
mod plot;
mod rules;
mod search;
mod state;
mod strategy;
mod timeline;
mod toolbar;
mod tree;

use egui::text::LayoutJob;
use egui::{CentralPanel, Color32, Frame, Margin, Panel, TextFormat, TextStyle, Ui};
use portwright_rules::Span;
use portwright_strategy::source::Sources;

use self::folded::FoldedPane;
use self::plot::PlotPane;
pub use self::rules::Hand;
use self::tree::TreePane;
use super::Request;
use super::session::{Currency, Session};
use crate::model::Checked;
use crate::theme::Palette;
use crate::widgets::{Side, pane};

/// What is open under the timeline.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Drawer {
    Tree,
    Filmstrip,
    Plot,
}

/// What the panes remember from one frame to the next.
#[derive(Debug)]
pub struct Panes {
    drawer: Option<Drawer>,
    plot: PlotPane,
    tree: TreePane,
    /// What is shown in place of the tree while its isomorphic states are folded.
    folded: Option<FoldedPane>,
    /// The place in the filmstrip, and the operator in the strategy's text, that were last scrolled to.
    filmstrip_at: Option<usize>,
    strategy_at: Option<Span>,
}

impl Panes {
    pub fn new(model: &Checked) -> Self {
        Self {
            drawer: Some(Drawer::Tree),
            plot: PlotPane::new(model),
            tree: TreePane::default(),
            folded: None,
            filmstrip_at: None,
            strategy_at: None,
        }
    }

    /// Takes over the choices that were made for an earlier derivation.
    pub fn carry_over(&mut self, old: &Self) {
        (self.drawer, self.tree.has_thumbnails) = (old.drawer, old.tree.has_thumbnails);
        self.folded = old.folded.as_ref().map(|_| FoldedPane::default());
        (self.plot.is_by_type, self.plot.focus) = (old.plot.is_by_type, old.plot.focus.clone());
    }

    pub fn is_busy(&self) -> bool {
        match self.drawer {
            Some(Drawer::Tree) => {
                self.folded.as_ref().map_or(self.tree.outliner.is_busy(), |pane| pane.folder.is_busy())
            }
            Some(Drawer::Plot) => self.plot.measurer.is_busy(),
            Some(Drawer::Filmstrip) | None => false,
        }
    }
}

impl Session {
    pub(super) fn show_panes(&mut self, ui: &mut Ui) {
        let bar = Frame::new().fill(Palette::of(ui).panel).inner_margin(Margin::symmetric(8, 6));
        if self.is_logic() {
            Panel::top("run toolbar").frame(bar).show(ui, |ui| self.search_toolbar(ui));
        } else {
            Panel::top("run toolbar").frame(bar).show(ui, |ui| self.toolbar(ui));
            self.restart_banner(ui, bar);
            pane(ui, "run rules", Side::Left, 280.0, |ui| {
                self.strategy_pane(ui);
                ui.separator();
                self.rules_pane(ui);
            });
        }
        if let Some(drawer) = self.panes.drawer {
            pane(ui, "run drawer", Side::Bottom, 176.0, |ui| {
                pane(ui, "run state", Side::Right, 290.0, |ui| self.state_pane(ui));
                let margin = Margin { left: 0, right: 8, top: 6, bottom: 4 };
                CentralPanel::no_frame().frame(Frame::new().inner_margin(margin)).show(
                    ui,
                    |ui| match drawer {
                        Drawer::Tree if self.panes.folded.is_some() => self.folded_pane(ui),
                        Drawer::Tree => self.tree_pane(ui),
                        Drawer::Filmstrip => self.filmstrip(ui),
                        Drawer::Plot => self.plot(ui),
                    },
                );
            });
        }
        Panel::bottom("run timeline").frame(bar).show(ui, |ui| self.timeline(ui));
        CentralPanel::no_frame().show(ui, |ui| self.graph_pane(ui));
    }

    /// Names a place in `sources`, as a link to the editor if the text there is still the same.
    fn place(&mut self, ui: &mut Ui, sources: &Sources, span: Span) {
        let Some(place) = sources.locate(span) else { return };
        let own = &self.derivation.model.document.sources;
        let is_in_editor = own.files().next().is_some_and(|first| Some(first) == sources.file_of(span));
        let file = std::path::Path::new(&place.file).file_name().unwrap_or_default().to_string_lossy();
        let text = egui::RichText::new(format!("{file}:{}:{}", place.line, place.column)).small();
        if !is_in_editor || self.currency != Currency::Same {
            ui.label(text.weak());
        } else if ui.link(text).on_hover_text("Show it in the source").clicked() {
            self.requests.push(Request::ShowSource(span));
        }
    }
}

/// A message as a sentence, with what it has in backticks set as code.
fn sentence(ui: &Ui, text: &str, color: Color32) -> LayoutJob {
    let mut job = LayoutJob::default();
    for (place, part) in text.split('`').enumerate() {
        let style = if place % 2 == 0 { TextStyle::Body } else { TextStyle::Monospace };
        let mut part = part.to_owned();
        if let (0, Some(first)) = (place, part.get_mut(..1)) {
            first.make_ascii_uppercase();
        }
        let format = TextFormat {
            valign: egui::Align::Center,
            ..TextFormat::simple(style.resolve(ui.style()), color)
        };
        job.append(&part, 0.0, format);
    }
    job
}

/// A caption with controls at its right, which are added from right to left.
fn heading(ui: &mut Ui, text: &str, controls: impl FnOnce(&mut Ui)) {
    ui.add_space(3.0);
    ui.horizontal(|ui| {
        crate::widgets::caption(ui, text);
        ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), controls);
    });
}

/// Gives a widget with no text of its own a name for screen readers.
fn name(response: &egui::Response, label: &str) {
    response.ctx.accesskit_node_builder(response.id, |node| node.set_label(label));
}
