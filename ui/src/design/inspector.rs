//! The inspector: the selected node, port or edge, or else the declaration on show.

use egui::{Align, Layout, Ui};
use portwright_formats::picture::{NodeKey, PortKey, Side};
use portwright_rules::Spanned;
use portwright_rules::syntax::{ItemKind, TypeRef};
use portwright_strategy::syntax::Declaration;

use super::Designer;
use super::fields::{self, Row, field, literal_expr, row, section};
use super::tools::type_menu;
use crate::edit::{Body, Mark, Target, read_expr};
use crate::model::{Analysis, Kind};
use crate::widgets::{counted, diagnostic_text, severity_colour};

fn tick(ui: &mut Ui, mut is_on: bool, name: &str, hint: &str) -> Option<bool> {
    ui.checkbox(&mut is_on, name).on_hover_text(hint).changed().then_some(is_on)
}

impl Designer {
    pub(super) fn inspector(&mut self, ui: &mut Ui, analysis: &Analysis, declaration: &Spanned<Declaration>) {
        ui.add_space(6.0);
        let is_drawn = self.sheet.subject().is_some_and(|subject| subject.kind != Kind::Type);
        let count = if is_drawn { self.sheet.canvas.selection().len() } else { 0 };
        let only = (count == 1).then(|| self.sheet.selected().pop()).flatten();
        let salt = (self.subject.clone(), format!("{only:?}"));
        ui.push_id(salt, |ui| match only {
            Some(target) => self.element_form(ui, analysis, &target),
            None if count > 1 => {
                ui.heading(counted(count, "element"));
                ui.with_layout(Layout::top_down_justified(Align::Min), |ui| self.selection_menu(ui));
            }
            None => self.declaration_form(ui, analysis, declaration),
        });
        for found in analysis.diagnostics_in(declaration.span).take(5) {
            ui.add_space(6.0);
            ui.colored_label(severity_colour(ui, found), diagnostic_text(found));
        }
    }

    fn element_form(&mut self, ui: &mut Ui, analysis: &Analysis, target: &Target) {
        let body = match self.excerpt.take().filter(|(of, _)| of == target) {
            Some((_, body)) => Some(body),
            None => self.body_about(|name| match target {
                Target::Node(node) | Target::Port(PortKey { node, .. }) => *node.name == *name,
                Target::Edge(_, ends) => ends.iter().any(|end| *end.node.name == *name),
            }),
        };
        let Some(body) = body else { return };
        match target {
            Target::Node(node) => self.node_form(ui, analysis, &body, node),
            Target::Port(port) => self.port_form(ui, &body, port),
            Target::Edge(..) => self.edge_form(ui, &body, target),
        }
        if !matches!(
            body.item(target),
            Some(ItemKind::Bridge { .. } | ItemKind::Wire(..) | ItemKind::Drop(_))
        ) {
            self.attribute_table(ui, analysis, &body, target);
        }
        if let Side::Unless(_) = target.side() {
            section(ui, "Conditions of the negative pattern");
            self.conditions(ui, &body, target.side());
        }
        ui.add_space(12.0);
        ui.horizontal(|ui| {
            let is_port = matches!(target, Target::Port(_));
            if !is_port
                && ui.button("Delete").on_hover_text("Delete this, and what depends on it (Delete)").clicked()
            {
                self.delete_selection();
            }
            let hint = "Make this a negative pattern: the rule applies only where it is absent";
            if !is_port && target.side() == Side::Left && ui.button("Forbid").on_hover_text(hint).clicked() {
                let targets = [target.clone()];
                self.edit_body(move |body| body.forbid(&targets));
            }
        });
        self.excerpt = Some((target.clone(), body));
    }

    fn node_form(&mut self, ui: &mut Ui, analysis: &Analysis, body: &Body, node: &NodeKey) {
        let is_kept = node.side == Side::Right && body.is_matched(&node.name);
        ui.heading(match node.side {
            Side::Graph => "Node",
            Side::Left => "Matched node",
            Side::Unless(_) => "Forbidden node",
            Side::Right if is_kept => "Kept node",
            Side::Right => "New node",
        });
        if let Some(new) = row(ui, "Name", |ui| field(ui, "Node name", &node.name, "")) {
            let (node, centre) = (node.clone(), self.sheet.centre(node));
            self.sheet.expect(vec![(NodeKey::new(node.side, &new), centre)]);
            self.edit_body(move |body| body.rename_node(&node, &new));
        }
        let node_type = body.type_of(node);
        let offers_any = matches!(node.side, Side::Left | Side::Unless(_));
        let chosen = row(ui, "Type", |ui| {
            let name = node_type.map_or_else(|| "?".to_owned(), ToString::to_string);
            let menu = egui::ComboBox::from_id_salt("type")
                .selected_text(name)
                .width(ui.available_width())
                .truncate();
            let shown = ui
                .add_enabled_ui(!is_kept, |ui| menu.show_ui(ui, |ui| type_menu(ui, analysis, offers_any)))
                .inner;
            shown.response.accessible_name("Node type");
            shown.inner.flatten()
        });
        if let Some(chosen) = chosen {
            let node = node.clone();
            self.edit_body(move |body| body.set_type(&node, chosen));
        }
        if !matches!(node_type, Some(TypeRef::Named(_)))
            && let Some(name) =
                row(ui, "Has port", |ui| field(ui, "Port that it has", "", "name, or $variable"))
        {
            let port = PortKey { node: node.clone(), name: name.into() };
            self.edit_body(move |body| body.name_port(&port));
        }
        let marks: &[_] = match node.side {
            Side::Graph => &[
                (Mark::Position, "In P", "A match must touch P"),
                (Mark::Ban, "In Q", "A match must avoid Q"),
            ],
            Side::Left => &[(Mark::Anchor, "Anchor", "This node must be in P")],
            Side::Right => &[
                (Mark::Position, "In M", "The step puts it in P"),
                (Mark::Ban, "In N", "The step puts it in Q"),
            ],
            Side::Unless(_) => &[],
        };
        ui.horizontal(|ui| {
            self.keep_tick(ui, body, &Target::Node(node.clone()));
            for &(mark, name, hint) in marks {
                if let Some(is_on) = tick(ui, body.marked(mark).contains(&*node.name), name, hint) {
                    let name = node.name.clone();
                    self.edit_body(move |body| body.mark(mark, &name, is_on));
                }
            }
        });
    }

    fn keep_tick(&mut self, ui: &mut Ui, body: &Body, target: &Target) {
        let hint = "Repeat it on the right side. What is not repeated there is deleted.";
        if target.side() == Side::Left
            && let Some(keeps) = tick(ui, body.is_kept(target), "Keep", hint)
        {
            let target = target.clone();
            self.edit_body(move |body| if keeps { body.keep(&[target]) } else { body.stop_keeping(&target) });
        }
    }

    fn port_form(&mut self, ui: &mut Ui, body: &Body, port: &PortKey) {
        ui.heading("Port");
        ui.monospace(format!("{}.{}", port.node.name, port.name));
        if let Side::Left | Side::Unless(_) = port.node.side
            && let Some(is_on) =
                tick(ui, body.is_closed(port), "Closed", "The port has no edge but those matched")
        {
            let port = port.clone();
            self.edit_body(move |body| body.set_closed(&port, is_on));
        }
        if port.node.side == Side::Left
            && let Some(is_on) =
                tick(ui, body.is_dropped(port), "Black hole", "The port's outside edges are deleted")
        {
            let port = port.clone();
            self.edit_body(move |body| body.set_dropped(&port, is_on));
        }
    }

    fn edge_form(&mut self, ui: &mut Ui, body: &Body, target: &Target) {
        let Some(item) = body.item(target) else { return };
        let (title, meaning) = match item {
            ItemKind::Bridge { .. } => ("Bridge", "The outside edges at the first port move to the others."),
            ItemKind::Wire(..) => ("Wire", "The outside edges at the two ports are joined to each other."),
            ItemKind::Drop(_) => ("Black hole", "The outside edges at the port are deleted."),
            ItemKind::Mention { .. } => ("Kept edge", ""),
            _ => ("Edge", ""),
        };
        ui.heading(title);
        ui.monospace(item.to_string());
        if !meaning.is_empty() {
            ui.weak(meaning);
        }
        let ItemKind::Edge(edge) = item else { return };
        ui.horizontal(|ui| {
            self.keep_tick(ui, body, target);
            let target = target.clone();
            if let Some(is_on) =
                tick(ui, edge.directed, "Directed", "It points from its first port to its second")
            {
                self.edit_body(move |body| body.edit_edge(&target, |edge| edge.directed = is_on));
            } else if edge.directed && ui.button("Reverse").clicked() {
                self.edit_body(move |body| {
                    body.edit_edge(&target, |edge| std::mem::swap(&mut edge.tail, &mut edge.head))
                });
            }
        });
    }

    fn attribute_table(&mut self, ui: &mut Ui, analysis: &Analysis, body: &Body, target: &Target) {
        let (title, advice) = match target.side() {
            Side::Graph => ("Attributes", ""),
            Side::Left | Side::Unless(_) => (
                "Attributes to match",
                "A constant must be equal. A name is a variable. Text goes in quotes.",
            ),
            Side::Right => (
                "Attributes to set",
                "A constant, or a formula over the left side's variables. Text goes in quotes.",
            ),
        };
        section(ui, title);
        let written = body.attrs(target).into_iter().map(|attr| Row {
            key: attr.key.value,
            value: attr.value.value.to_string(),
            is_default: false,
        });
        let mut rows: Vec<Row> = written.collect();
        let defaults =
            defaults(analysis, body, target).filter(|default| rows.iter().all(|row| row.key != default.key));
        rows.extend(defaults.collect::<Vec<_>>());
        let has_look = target.node().is_some() && matches!(target.side(), Side::Graph | Side::Right);
        if let Some((key, typed)) = fields::attributes(ui, &rows, has_look) {
            let target = target.clone();
            self.edit_body(move |body| {
                let read =
                    |typed: String| if body.is_rule() { read_expr(&typed) } else { Ok(literal_expr(&typed)) };
                let value = typed.map(read).transpose()?;
                body.set_attr(&target, &key, value)
            });
        }
        if !advice.is_empty() {
            ui.label(egui::RichText::new(advice).small().weak());
        }
    }
}

/// The attributes that a node or port has from its type.
fn defaults<'a>(analysis: &'a Analysis, body: &Body, target: &Target) -> impl Iterator<Item = Row> + use<'a> {
    let declaration = |node| match body.type_of(node)? {
        TypeRef::Named(name) => analysis.node_types().find(|declared| declared.name == *name),
        _ => None,
    };
    let defaults = match target {
        Target::Node(node) => declaration(node).map(|node| &node.defaults),
        Target::Port(key) => declaration(&key.node)
            .and_then(|node| node.ports.iter().find(|port| port.name.value == *key.name))
            .map(|port| &port.defaults),
        Target::Edge(..) => None,
    };
    defaults.into_iter().flatten().map(|(key, value)| Row {
        key: key.value.clone(),
        value: value.to_string(),
        is_default: true,
    })
}
