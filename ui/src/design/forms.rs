//! The inspector's forms for whole declarations.

use egui::{CollapsingHeader, Ui};
use portwright_formats::picture::Side;
use portwright_graphs::Value;
use portwright_rules::Spanned;
use portwright_rules::syntax::{Expr, Name};
use portwright_strategy::syntax::{Declaration, DeclarationKind, NodeDecl, PortDecl};

use super::Designer;
use super::fields::{self, Row, field, literal, row, section};
use crate::edit::{Body, Mark, Refusal, fresh_name, read_expr};
use crate::model::{Analysis, Kind, Subject};
use crate::widgets::{counted, sentence, sign_button};

type Defaults = Vec<(Name, Value)>;

impl Designer {
    pub(super) fn declaration_form(
        &mut self,
        ui: &mut Ui,
        analysis: &Analysis,
        declaration: &Spanned<Declaration>,
    ) {
        let Some(subject) = Subject::of(&declaration.kind) else { return };
        ui.heading(sentence(subject.kind.noun()).trim_end_matches('.'));
        if let Some(new) = row(ui, "Name", |ui| field(ui, "Name of the declaration", &subject.name, "")) {
            self.sheet.renaming(&subject, &new);
            self.expected = Some(Subject::new(subject.kind, &new))
                .filter(|_| !subject.kind.is_taken(analysis.model(), &new));
            let subject = subject.clone();
            self.model.edit(move |patch| patch.rename(&subject, &new));
        }
        if let Some(doc) = &declaration.doc {
            ui.weak(doc.replace('\n', " "));
        }
        match &declaration.kind {
            DeclarationKind::Node(node) => self.type_form(ui, node),
            DeclarationKind::Rule(rule) => self.rule_form(ui, &Body::of_rule(rule)),
            DeclarationKind::Graph(_) if let Some(graph) = analysis.graph(&subject.name) => {
                section(ui, "Contents");
                ui.label(format!(
                    "{}, {}",
                    counted(graph.node_count(), "node"),
                    counted(graph.edge_count(), "edge")
                ));
                ui.label(format!("{} in the position P", graph.position().len()))
                    .on_hover_text("A match must touch P");
                ui.label(format!("{} in the banned set Q", graph.banned().len()))
                    .on_hover_text("A match must avoid Q");
            }
            _ => {}
        }
        if let Kind::Graph | Kind::Rule = subject.kind {
            ui.add_space(10.0);
            ui.weak("Click a node, a port or an edge to see it here.");
        }
    }

    fn type_form(&mut self, ui: &mut Ui, node: &NodeDecl) {
        section(ui, "Ports");
        for (index, port) in node.ports.iter().enumerate() {
            let (name, old) = (node.name.value.clone(), port.name.value.clone());
            let (removes, new) = row(ui, "", |ui| {
                let removes = sign_button(ui, "×", &format!("Remove the port {old} and its edges")).clicked();
                (removes, field(ui, &format!("Name of port {}", index + 1), &old, ""))
            });
            if removes || new.is_some() {
                self.model.edit(move |patch| patch.change_port(&name, &old, new.as_deref()));
            }
        }
        if ui.button("Add port").clicked() {
            let name = node.name.value.clone();
            self.model.edit(move |patch| {
                patch.node_type(&name, |node| {
                    let name = fresh_name("p", |name| node.ports.iter().any(|port| port.name.value == name));
                    node.ports.push(PortDecl { name: Spanned::unplaced(name), defaults: Vec::new() });
                })
            });
        }
        section(ui, "Default attributes");
        self.defaults_table(ui, node, None);
        ui.add_space(6.0);
        for (index, port) in node.ports.iter().enumerate() {
            let header =
                CollapsingHeader::new(format!("Defaults of port {}", port.name.value)).id_salt(index);
            header
                .default_open(!port.defaults.is_empty())
                .show_unindented(ui, |ui| self.defaults_table(ui, node, Some(index)));
        }
    }

    /// The defaults of a type, or of one of its ports.
    fn defaults_table(&mut self, ui: &mut Ui, node: &NodeDecl, port: Option<usize>) {
        let defaults = port.map_or(&node.defaults, |port| &node.ports[port].defaults);
        let rows = defaults.iter().map(|(key, value)| Row {
            key: key.value.clone(),
            value: value.to_string(),
            is_default: false,
        });
        let rows: Vec<_> = rows.collect();
        let Some((key, typed)) = ui.push_id(port, |ui| fields::attributes(ui, &rows, port.is_none())).inner
        else {
            return;
        };
        let name = node.name.value.clone();
        self.model.edit(move |patch| {
            patch.node_type(&name, |node| {
                let defaults = port
                    .map_or(Some(&mut node.defaults), |port| Some(&mut node.ports.get_mut(port)?.defaults));
                defaults
                    .into_iter()
                    .for_each(|defaults| set_default(defaults, &key, typed.as_deref().map(literal)));
            })
        });
    }

    fn rule_form(&mut self, ui: &mut Ui, body: &Body) {
        section(ui, "Conditions");
        self.conditions(ui, body, Side::Left);
        section(ui, "Rate");
        if let Some(rate) = formula(ui, "Rate", body.rate(), "for timed simulation") {
            self.edit_body(move |body| body.set_rate(rate?));
        }
        section(ui, "After the step");
        for (mark, label, hint) in [
            (Mark::Position, "M", "These nodes join the position P"),
            (Mark::Ban, "N", "These nodes join the banned set Q"),
        ] {
            let names = Vec::from_iter(body.marked(mark));
            ui.label(format!(
                "{label}: {}",
                if names.is_empty() { "none".to_owned() } else { names.join(", ") }
            ))
            .on_hover_text(hint);
        }
    }

    pub(super) fn conditions(&mut self, ui: &mut Ui, body: &Body, side: Side) {
        let written: Vec<_> = body.conditions(side).collect();
        for nth in 0..=written.len() {
            let test = written.get(nth).copied();
            let name = test.map_or_else(|| "New condition".to_owned(), |_| format!("Condition {}", nth + 1));
            if let Some(test) = formula(ui, &name, test, "such as v > 0") {
                self.edit_body(move |body| body.set_condition(side, nth, test?));
            }
        }
    }
}

/// A field for an expression that may be absent. It gives what that is to become.
fn formula(
    ui: &mut Ui,
    name: &str,
    current: Option<&Expr>,
    hint: &str,
) -> Option<Result<Option<Expr>, Refusal>> {
    row(ui, "", |ui| {
        let removes =
            current.is_some() && sign_button(ui, "×", &format!("Remove {}", name.to_lowercase())).clicked();
        let typed = field(ui, name, &current.map(|expr| expr.value.to_string()).unwrap_or_default(), hint);
        if removes { Some(Ok(None)) } else { typed.map(|typed| read_expr(&typed).map(Some)) }
    })
}

fn set_default(defaults: &mut Defaults, key: &str, value: Option<Value>) {
    match (defaults.iter().position(|(name, _)| name.value == key), value) {
        (Some(at), Some(value)) => defaults[at].1 = value,
        (Some(at), None) => drop(defaults.remove(at)),
        (None, value) => defaults.extend(value.map(|value| (Spanned::unplaced(key.to_owned()), value))),
    }
}
