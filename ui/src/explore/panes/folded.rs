//! The derivation tree with its isomorphic states folded into one.

use egui::{Align, Button, Label, Layout, RichText, Ui};
use portwright_strategy::derivation::StateId;

use crate::explore::quotient::Folder;
use crate::explore::session::Session;
use crate::state_graph::StateGraphView;
use crate::widgets::placeholder;

#[derive(Debug, Default)]
pub struct FoldedPane {
    pub folder: Folder,
    view: StateGraphView,
}

/// The button that folds and unfolds.
pub fn toggle(ui: &mut Ui, pane: &mut Option<FoldedPane>) {
    let button = Button::new(RichText::new("Fold isomorphic").small()).selected(pane.is_some());
    if ui.add(button).on_hover_text("Draw the states whose graphs are isomorphic as one").clicked() {
        *pane = pane.is_none().then(FoldedPane::default);
        ui.ctx().request_repaint();
    }
}

impl Session {
    pub(super) fn folded_pane(&mut self, ui: &mut Ui) {
        let (is_flat_out, within) = (self.is_flat_out(), ui.available_rect_before_wrap());
        let Some(FoldedPane { folder, view }) = &mut self.panes.folded else { return };
        if !is_flat_out {
            folder.work(ui.ctx(), &self.derivation);
        }
        let (mut clicked, mut caption) = (None, String::new());
        if let Some(quotient) = &folder.quotient {
            let branch = &self.derivation.branch()[..=self.derivation.depth()];
            let path: Vec<_> = branch.iter().map_while(|state| quotient.representative(*state)).collect();
            let selected = self.derivation.selected();
            clicked = view.show(
                ui,
                &quotient.graph,
                &path,
                quotient.representative(selected).unwrap_or(selected.0),
            );
            caption = quotient.caption();
        } else {
            placeholder(ui, "Folding…");
        }
        let strip = within.shrink(4.0).with_min_y(within.bottom() - 26.0);
        let corner = egui::UiBuilder::new().max_rect(strip).layout(Layout::right_to_left(Align::Center));
        let mut corner = ui.new_child(corner);
        toggle(&mut corner, &mut self.panes.folded);
        let caption = RichText::new(caption).small().background_color(corner.visuals().extreme_bg_color);
        corner.add(Label::new(caption).truncate());
        clicked.into_iter().for_each(|state| self.look_at(StateId(state)));
    }
}
