//! The graph of the selected state, with its changes or with the picked rule's matches.

use egui::{Align, CursorIcon, Frame, Layout, Margin, Panel, Ui};
use portwright_formats::picture::Element;
use portwright_graphs::Serial;

use crate::canvas::Event;
use crate::explore::export::Picture;
use crate::explore::marks::{self, Marks};
use crate::explore::session::Session;
use crate::theme::Palette;
use crate::widgets::{counted, note_over, switch};

impl Session {
    pub(super) fn graph_pane(&mut self, ui: &mut Ui) {
        let bar = Frame::new().fill(Palette::of(ui).surface).inner_margin(Margin::symmetric(8, 5));
        Panel::top("run graph bar").frame(bar).show_separator_line(false).show(ui, |ui| {
            ui.horizontal(|ui| {
                self.canvas.toolbar(ui);
                ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                    self.export_menu(ui);
                    if self.notation.is_some() {
                        self.look_switch(ui);
                    }
                    if self.canvas.scene().figure().is_terms() {
                        return;
                    }
                    let graph = &self.view.graph;
                    let size = format!(
                        "{}, {}",
                        counted(graph.node_count(), "node"),
                        counted(graph.edge_count(), "edge")
                    );
                    ui.add(egui::Label::new(egui::RichText::new(size).weak()).truncate());
                });
            });
            self.goal_lines(ui);
        });
        let marks = self.marks();
        self.canvas.set_highlights(marks);
        let shown = self.canvas.ui(ui);
        if self.view.graph.node_count() == 0 {
            note_over(ui, shown.response.rect, "The graph is empty in this state.");
        }
        if self.hand.rule.is_none() {
            return;
        }
        if self.hand.hovered != shown.hovered {
            self.hand.hovered = shown.hovered;
            ui.ctx().request_repaint();
        }
        if self.hand.hovered.as_ref().and_then(|element| self.matches_at(element)).is_some() {
            ui.ctx().set_cursor_icon(CursorIcon::PointingHand);
        }
        for event in shown.events {
            if let Event::Clicked(element, _) = event {
                self.click(element.as_ref());
                ui.ctx().request_repaint();
            }
        }
    }

    fn look_switch(&mut self, ui: &mut Ui) {
        let looks = [
            (
                true,
                "Every node",
                "The port graph as the rules see it, with the terms that are yet to be collected",
            ),
            (false, "Terms", "The goals in a row, and the terms that they refer to"),
        ];
        let was_plain = self.is_plain;
        switch(ui, &mut self.is_plain, &looks);
        if self.is_plain != was_plain {
            self.canvas.open(self.subject());
        }
    }

    /// Applies the one match that has this node. Of several, it keeps those on offer for the next click.
    fn click(&mut self, element: Option<&Element>) {
        let Some((node, matches)) = element.and_then(|element| self.matches_at(element)) else {
            return self.hand.pinned.clear();
        };
        if matches.len() == 1 || self.hand.pinned.contains(&node) {
            self.canvas.select([]);
            self.apply(matches[0]);
        } else {
            self.hand.pinned.push(node);
        }
    }

    /// The node that an element belongs to, and the matches on offer that have it, if any do. Those in
    /// which it stands for the rule's earliest node come first.
    fn matches_at(&self, element: &Element) -> Option<(Serial, Vec<usize>)> {
        let key = match element {
            Element::Node(node) => node,
            Element::Port(port) => &port.node,
            Element::Edge(edge) => &edge.tail.node,
        };
        let survey = self.survey()?;
        let mut nodes = self.hand.offered(survey).flat_map(|(_, at)| &at.nodes);
        let node = *nodes.find(|node| marks::node_key(&self.view.graph, **node) == *key)?;
        let roles = self
            .hand
            .offered(survey)
            .filter_map(|(place, at)| Some((at.nodes.iter().position(|own| *own == node)?, place)));
        let mut roles: Vec<_> = roles.collect();
        roles.sort_unstable();
        Some((node, roles.into_iter().map(|(_, place)| place).collect()))
    }

    fn marks(&mut self) -> Marks {
        let question = (self.view.state, self.hand.rule);
        let Some(survey) = self.surveyor.answer(question).filter(|_| self.hand.rule.is_some()) else {
            return if self.is_flat_out() || self.hand.rule.is_some() {
                Marks::new()
            } else {
                // Among terms, new nodes say enough, and the edges' own colours must show.
                let is_terms = self.canvas.scene().figure().is_terms();
                self.view
                    .marks
                    .iter()
                    .filter(|(element, _)| !is_terms || matches!(element, Element::Node(_)))
                    .cloned()
                    .collect()
            };
        };
        let under_pointer = self.hand.hovered.as_ref().and_then(|element| self.matches_at(element));
        let state = self.derivation.tree.graph(self.view.state);
        if let Some(miss) = &survey.miss {
            let pointed = self.hand.pointed.and_then(|place| miss.obstacles.get(place..=place));
            return marks::of_miss(state, miss, pointed.unwrap_or(&miss.obstacles));
        }
        let only = (survey.matches.len() == 1).then_some(0);
        let in_hand = self.hand.pointed.or(under_pointer.map(|(_, matches)| matches[0])).or(only);
        match in_hand.and_then(|place| survey.matches.get(place)) {
            Some(at) => marks::of_match(state, at),
            None => marks::of_candidates(state.graph(), self.hand.offered(survey).map(|(_, at)| at)),
        }
    }

    fn export_menu(&mut self, ui: &mut Ui) {
        let menu = ui.menu_button("Export", |ui| {
            for (picture, label, hint) in [
                (Picture::Graph, "Graph…", "The state on view"),
                (Picture::Filmstrip, "Filmstrip…", "The states along the selected branch"),
                (Picture::Tree, "Derivation tree…", "The whole tree, with long chains folded"),
            ] {
                if ui.button(label).on_hover_text(hint).clicked() {
                    self.export(ui.ctx(), picture);
                }
            }
        });
        menu.response.on_hover_text("Save a picture as SVG, PNG or TikZ");
    }
}
