//! What the pointer, the keys and the menus do to a drawing.

use egui::{Button, Event as Input, Key, Modifiers, Popup, ScrollArea, Ui, ViewportCommand};
use portwright_formats::picture::{Element, NodeKey, Part, Point, Side, Vec2};
use portwright_rules::Spanned;
use portwright_rules::syntax::TypeRef;
use portwright_strategy::syntax::DeclarationKind;
use rustc_hash::FxHashSet;

use super::Designer;
use crate::canvas::Event;
use crate::edit::{Body, Connection, Fragment, Mark, Refusal, Target, fresh_name};
use crate::editor::Editor;
use crate::model::{Analysis, Kind};
use crate::widgets::switch;

/// How far a pasted node is from its original, when the pointer does not say where it goes.
const PASTE_OFFSET: Vec2 = Vec2::new(40.0, 70.0);

const CONNECTIONS: [(Connection, &str, &str); 3] = [
    (Connection::Edge, "Edge", "A drag from port to port makes an undirected edge"),
    (Connection::Directed, "Arrow", "A drag from port to port makes a directed edge"),
    (Connection::Wire, "Wire", "A drag between ports of the left side joins their outside edges"),
];

#[derive(Debug, Default)]
pub struct Tools {
    /// The type of the node that a click on the paper adds.
    placing: Option<TypeRef>,
    connection: Connection,
    /// Where the context menu was asked for.
    menu_at: Point,
    /// The side that nodes were last copied from.
    copied_from: Option<Side>,
}

/// A menu of node types. A rule's left side may also have a node of any type.
pub fn type_menu(ui: &mut Ui, analysis: &Analysis, offers_any: bool) -> Option<TypeRef> {
    let named = analysis
        .node_types()
        .map(|node| (node.name.as_str(), TypeRef::Named(Spanned::unplaced(node.name.value.clone()))));
    let mut chosen = None;
    ScrollArea::vertical().max_height(360.0).show(ui, |ui| {
        for (name, node_type) in named.chain(offers_any.then_some(("Any type", TypeRef::Any))) {
            if ui.button(name).accessible_name(format!("Type {name}")).clicked() {
                chosen = Some(node_type);
            }
        }
    });
    if analysis.node_types().next().is_none() {
        ui.weak("Add a node type in the outline first.");
    }
    chosen
}

impl Designer {
    fn is_on_rule(&self) -> bool {
        self.subject.as_ref().is_some_and(|subject| subject.kind == Kind::Rule)
    }

    /// What can be done just now, for the status bar.
    pub fn hint(&self) -> String {
        match (self.sheet.subject().map(|subject| subject.kind), &self.tools.placing) {
            (Some(Kind::Graph | Kind::Rule), Some(node_type)) => {
                format!("Click on the paper to add a node of type {node_type}. Escape ends this.")
            }
            (Some(Kind::Graph), _) => {
                "Drag from port to port to join them. Drag on the paper to select. Right-click for more."
                    .into()
            }
            (Some(Kind::Rule), _) => {
                "Drag from port to port for an edge, or across the arrow for a bridge. Right-click for more."
                    .into()
            }
            _ => String::new(),
        }
    }

    pub(super) fn toolbar(&mut self, ui: &mut Ui, analysis: &Analysis, is_editable: bool) {
        let is_rule = self.is_on_rule();
        if !is_rule {
            self.tools.placing.take_if(|node_type| *node_type == TypeRef::Any);
            if self.tools.connection == Connection::Wire {
                self.tools.connection = Connection::Edge;
            }
        }
        ui.horizontal_wrapped(|ui| {
            ui.add_enabled_ui(is_editable, |ui| {
                if let Some(node_type) = &self.tools.placing {
                    let stop = ui.add(Button::new(format!("Adding {node_type}  ×")).selected(true));
                    self.tools.placing.take_if(|_| {
                        stop.accessible_name("Stop adding")
                            .on_hover_text("Stop adding nodes (Escape)")
                            .clicked()
                    });
                } else {
                    let menu = ui
                        .menu_button("Add node", |ui| self.tools.placing = type_menu(ui, analysis, is_rule));
                    menu.response.on_hover_text("Choose a type, then click where each node goes");
                }
                ui.separator();
                switch(ui, &mut self.tools.connection, &CONNECTIONS[..if is_rule { 3 } else { 2 }]);
            });
            ui.separator();
            self.sheet.canvas.toolbar(ui);
        });
    }

    pub(super) fn drawing(&mut self, ui: &mut Ui, analysis: &Analysis) {
        let shown = self.sheet.show(ui);
        if !self.is_on_rule() && self.sheet.canvas.scene().figure().node_count() == 0 && !self.sheet.is_busy()
        {
            let advice = match analysis.node_types().next() {
                Some(_) => "This graph is empty. Choose Add node, then click here.",
                None => "Start with a node type: press + beside Node types in the outline.",
            };
            crate::widgets::note_over(ui, shown.response.rect, advice);
        }
        if shown.response.is_pointer_button_down_on() {
            self.is_in_text = false;
            ui.memory_mut(|memory| memory.stop_text_input());
        }
        for event in shown.events {
            match event {
                Event::Clicked(None, at) if let Some(node_type) = self.tools.placing.clone() => {
                    self.add_node(node_type, at)
                }
                Event::MenuAsked(_, at) => self.tools.menu_at = at,
                Event::Moved(nodes) => self
                    .sheet
                    .dropped(nodes)
                    .into_iter()
                    .for_each(|moved| self.model.buffer.record_move(moved)),
                Event::Connected(from, Some(Element::Port(to)), _) => {
                    let connection = self.tools.connection;
                    self.edit_body(move |body| body.connect(&from, &to, connection));
                }
                Event::Connected(from, _, at)
                    if from.node.side == Side::Left && self.sheet.canvas.scene().is_on_arrow(at) =>
                {
                    self.edit_body(move |body| body.set_dropped(&from, true));
                }
                Event::Connected(_, Some(Element::Node(_)), _) => {
                    self.refusal = Some(Refusal(
                        "an edge ends on a port: one of the dots on a node's outline".to_owned(),
                    ));
                }
                _ => {}
            }
        }
        let had_menu = Popup::is_any_open(ui.ctx());
        shown.response.context_menu(|ui| {
            let is_rule = self.is_on_rule();
            if let Some(node_type) =
                ui.menu_button("Add here", |ui| type_menu(ui, analysis, is_rule)).inner.flatten()
            {
                self.add_node(node_type, self.tools.menu_at);
            }
            ui.separator();
            self.clipboard_menu(ui);
            ui.separator();
            self.selection_menu(ui);
        });
        let is_typing = Editor::has_focus(ui.ctx()) || ui.ctx().text_edit_focused();
        if !is_typing && !had_menu && ui.memory(|memory| memory.top_modal_layer().is_none()) {
            let pointer = shown.response.hover_pos().map(|at| self.sheet.canvas.camera().to_picture(at));
            self.handle_keys(ui, pointer);
        }
    }

    fn handle_keys(&mut self, ui: &Ui, pointer: Option<Point>) {
        for event in ui.input(|input| input.events.clone()) {
            match event {
                Input::Copy => self.copy(ui),
                Input::Cut => {
                    self.copy(ui);
                    self.delete_selection();
                }
                Input::Paste(text) => {
                    self.paste(&text, pointer).unwrap_or_else(|refusal| self.refusal = Some(refusal))
                }
                Input::Key { key, pressed: true, modifiers, .. } => match key {
                    Key::Delete | Key::Backspace => self.delete_selection(),
                    Key::Escape if self.tools.placing.take().is_none() => self.sheet.canvas.select([]),
                    Key::A if modifiers.matches_exact(Modifiers::COMMAND) => self.select_all(),
                    _ => {}
                },
                _ => {}
            }
        }
    }

    /// The items of the declaration on show; for a graph, only those about some of its nodes.
    pub(super) fn body_about(&self, is_wanted: impl Fn(&str) -> bool) -> Option<Body> {
        match &self.subject.as_ref()?.find(self.shown.as_ref()?.model())?.kind {
            DeclarationKind::Graph(graph) => Some(Body::excerpt(graph, is_wanted)),
            DeclarationKind::Rule(rule) => Some(Body::of_rule(rule)),
            _ => None,
        }
    }

    fn taken_names(&self) -> FxHashSet<String> {
        let declaration = self
            .subject
            .as_ref()
            .zip(self.shown.as_ref())
            .and_then(|(subject, shown)| subject.find(shown.model()));
        match declaration.map(|declaration| &declaration.kind) {
            Some(DeclarationKind::Graph(graph)) => {
                graph.nodes.iter().map(|node| graph.words.text(node.name).to_owned()).collect()
            }
            Some(DeclarationKind::Rule(rule)) => Body::of_rule(rule).names(),
            _ => FxHashSet::default(),
        }
    }

    fn add_node(&mut self, node_type: TypeRef, at: Point) {
        let initial =
            node_type.to_string().chars().next().filter(|letter| letter.is_alphabetic()).unwrap_or('n');
        let taken = self.taken_names();
        let name = fresh_name(&initial.to_lowercase().to_string(), |name| taken.contains(name));
        let node = NodeKey::new(self.sheet.canvas.scene().side_at(at), &name);
        // This keeps the view still, where it would otherwise be fitted to each new node.
        self.sheet.canvas.zoom_by(1.0);
        self.sheet.expect(vec![(node.clone(), Some(at))]);
        self.edit_body(move |body| body.add_node(&node, node_type));
    }

    fn selected_nodes(&self) -> Vec<NodeKey> {
        self.sheet.selected().iter().filter_map(Target::node).cloned().collect()
    }

    fn select_all(&mut self) {
        let figure = self.sheet.canvas.scene().figure();
        let nodes: Vec<_> = (0..figure.node_count()).map(|node| figure.element(Part::Node(node))).collect();
        self.sheet.canvas.select(nodes);
    }

    pub(super) fn delete_selection(&mut self) {
        let targets = self.sheet.selected();
        if !targets.is_empty() {
            self.sheet.canvas.select([]);
            self.edit_body(move |body| body.delete(&targets));
        }
    }

    fn copy(&mut self, ui: &Ui) {
        let nodes = self.selected_nodes();
        let names: FxHashSet<&str> = nodes.iter().map(|node| &*node.name).collect();
        if let (Some(first), Some(body)) = (nodes.first(), self.body_about(|name| names.contains(name))) {
            self.tools.copied_from = Some(first.side);
            ui.ctx().copy_text(Fragment::of(&body, &nodes).to_string());
        }
    }

    /// Pastes around the pointer if that is on the paper, and otherwise beside the originals.
    fn paste(&mut self, text: &str, pointer: Option<Point>) -> Result<(), Refusal> {
        let mut fragment = Fragment::parse(text)?;
        let renamed = fragment.avoid(self.taken_names());
        let origin = match self.tools.copied_from {
            _ if !self.is_on_rule() => Side::Graph,
            Some(Side::Right) => Side::Right,
            _ => Side::Left,
        };
        let side = pointer.map_or(origin, |at| self.sheet.canvas.scene().side_at(at));
        let old: Vec<_> =
            renamed.iter().map(|(old, _)| self.sheet.centre(&NodeKey::new(origin, old))).collect();
        let first = old.iter().flatten().next();
        let shift = pointer.zip(first).map_or(PASTE_OFFSET, |(pointer, first)| pointer - *first);
        let nodes = renamed
            .iter()
            .zip(old)
            .map(|((_, new), old)| (NodeKey::new(side, new), old.map(|old| old + shift)));
        self.sheet.expect(nodes.collect());
        self.edit_body(move |body| fragment.paste(body, side));
        Ok(())
    }

    /// Cut, copy and paste, for the text or the drawing, whichever was last worked in.
    pub fn clipboard_menu(&mut self, ui: &mut Ui) {
        for (name, key, command) in [
            ("Cut", Key::X, ViewportCommand::RequestCut),
            ("Copy", Key::C, ViewportCommand::RequestCopy),
            ("Paste", Key::V, ViewportCommand::RequestPaste),
        ] {
            let shortcut = ui.ctx().format_shortcut(&egui::KeyboardShortcut::new(Modifiers::COMMAND, key));
            if ui.add(Button::new(name).shortcut_text(shortcut)).clicked() {
                self.restore_focus();
                ui.ctx().send_viewport_cmd(command);
            }
        }
    }

    /// What can be done with the selected part of the drawing.
    pub fn selection_menu(&mut self, ui: &mut Ui) {
        if !self.sheet.subject().is_some_and(|subject| matches!(subject.kind, Kind::Graph | Kind::Rule)) {
            return;
        }
        let selection = self.sheet.canvas.selection();
        let is_on = |side: Side| {
            selection.iter().any(|element| matches!(element, Element::Node(node) if node.side == side))
        };
        let is_left = |element: &Element| match element {
            Element::Edge(edge) => edge.tail.node.side == Side::Left && edge.head.node.side == Side::Left,
            _ => is_on(Side::Left),
        };
        let (has_any, has_left) = (!selection.is_empty(), self.is_on_rule() && selection.iter().any(is_left));
        let (side, [position, ban]) =
            if self.is_on_rule() { (Side::Right, ["M", "N"]) } else { (Side::Graph, ["P", "Q"]) };
        let has_markable = is_on(side);
        let entry = |ui: &mut Ui, is_enabled, name: &str, hint: &str| {
            ui.add_enabled(is_enabled, Button::new(name))
                .on_hover_text(hint)
                .on_disabled_hover_text(hint)
                .clicked()
        };
        if self.is_on_rule() {
            if entry(
                ui,
                has_left,
                "Keep on the right",
                "Repeat these nodes and edges of the left side, which are otherwise deleted",
            ) {
                let targets = self.sheet.selected();
                self.edit_body(move |body| body.keep(&targets));
            }
            if entry(
                ui,
                has_left,
                "Forbid",
                "Make these a negative pattern: the rule applies only where they are absent",
            ) {
                let targets = self.sheet.selected();
                self.edit_body(move |body| body.forbid(&targets));
            }
        }
        for (mark, letter, meaning) in [
            (Mark::Position, position, "A match must touch these"),
            (Mark::Ban, ban, "A match must avoid these"),
        ] {
            let meaning = format!("{meaning}{}", if self.is_on_rule() { " afterwards" } else { "" });
            if entry(ui, has_markable, &format!("Set {letter} to the selection"), &meaning) {
                let nodes = self.selected_nodes().into_iter().filter(|node| node.side == side);
                let names = nodes.map(|node| node.name.to_string()).collect();
                self.edit_body(move |body| body.set_marked(mark, Some(names)));
            }
        }
        if entry(
            ui,
            true,
            &format!("Reset {position} and {ban}"),
            &format!("Put every node in {position}, and none in {ban}"),
        ) {
            self.edit_body(|body| {
                body.set_marked(Mark::Ban, None).and_then(|()| body.set_marked(Mark::Position, None))
            });
        }
        if entry(ui, true, "Select all", "Select every node of the drawing") {
            self.select_all();
        }
        if entry(ui, has_any, "Delete", "Delete the selection, and the edges of its nodes (Delete)") {
            self.delete_selection();
        }
    }
}
