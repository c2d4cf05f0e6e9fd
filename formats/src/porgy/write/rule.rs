//! The items of a rule.

use portwright_graphs::Value;
use portwright_rules::syntax::print::{joined, quoted};
use portwright_rules::syntax::{BinaryOp, ExprKind};

use super::braced;
use super::outline::Outline;
use super::ports::Ports;
use super::terms::Terms;
use crate::porgy::attributes::AttrId;
use crate::porgy::formula::{Condition, Term, binary};
use crate::porgy::port_graph::Edge;
use crate::porgy::rule::{Rule, Setting, Test};
use crate::porgy::tulip::Element;

pub fn write(outline: &Outline) -> String {
    let ports = Ports::new(outline);
    let mut writer =
        Writer { outline, rule: outline.rule, ports: &ports, terms: Terms::new(outline, &ports) };
    // The pattern binds the variables that the rest turns out to need.
    let (right, requirements) = (writer.right_side(), writer.requirements());
    let lines = |items: &[String]| items.iter().map(|item| format!("  {item}\n")).collect::<String>();
    let [pattern, requirements, right] = [writer.pattern(), requirements, right].map(|items| lines(&items));
    format!("rule {} {{\n{pattern}{requirements}=>\n{right}}}", quoted(&outline.rule.name))
}

struct Writer<'a> {
    outline: &'a Outline<'a>,
    rule: &'a Rule,
    ports: &'a Ports,
    terms: Terms<'a>,
}

impl<'a> Writer<'a> {
    fn pattern(&self) -> Vec<String> {
        let mut items = Vec::new();
        for node in &self.rule.left.nodes {
            items.push(self.declaration(node.id) + &self.attribute_patterns(Element::Node(node.id)));
        }
        for id in self.rule.left.ports() {
            let Some(port) = self.ports.references.get(&id) else { continue };
            let attrs = self.attribute_patterns(Element::Node(id));
            // A port variable that is on no edge is bound by an item of its own.
            if !attrs.is_empty() || (port.is_variable && self.rule.left.degree(id) == 0) {
                items.push(format!("{port}{attrs}"));
            }
        }
        for edge in &self.rule.left.edges {
            items.push(
                self.edge(edge, self.rule.is_oriented) + &self.attribute_patterns(Element::Edge(edge.id)),
            );
        }
        items
    }

    fn attribute_patterns(&self, element: Element) -> String {
        let fixed = self.outline.tests(element).filter(|test| test.op == BinaryOp::Equal);
        let fixed = fixed.map(|test| (self.key(test.attr), test.value.to_string()));
        let bound = self.terms.bound.range((element, 0)..(element, AttrId::MAX));
        braced(
            &fixed
                .chain(bound.map(|((_, attr), name)| (self.key(*attr), name.to_string())))
                .collect::<Vec<_>>(),
        )
    }

    fn requirements(&mut self) -> Vec<String> {
        let rule = self.rule;
        let mut conditions = self.ports.conditions.clone();
        for element in rule.left.elements() {
            for test in self.outline.tests(element).filter(|test| test.op != BinaryOp::Equal) {
                conditions.push(self.passes(element, test).to_string());
            }
        }
        for (port, least) in rule.left.ports().filter_map(|port| Some((port, rule.least_degree(port)?))) {
            conditions.push(format!("{} >= {least}", self.terms.degree(port)));
        }
        let mut absences = Vec::new();
        for condition in &rule.conditions {
            match condition {
                Condition::Holds(term) => conditions.push(self.terms.expression(term).to_string()),
                Condition::NoNode(attr, op, term) => {
                    absences.push(self.no_node(*attr, *op, term, &mut conditions))
                }
            }
        }
        absences.extend(rule.anti_edges.iter().map(|edge| self.no_edge(edge, &mut conditions)));
        let conditions = conditions.iter().map(|condition| format!("where {condition}"));
        let absences = absences.iter().map(|items| format!("unless {{ {items} }}"));
        conditions.chain(absences).chain(self.listing("anchor", &rule.anchors)).collect()
    }

    fn passes(&mut self, element: Element, test: &Test) -> ExprKind {
        binary(test.op, self.terms.read(element, test.attr), ExprKind::Literal(test.value.clone()))
    }

    /// The items of an `unless` for `NotNode`. Those pass over the matched nodes, which get conditions.
    fn no_node(&mut self, attr: AttrId, op: BinaryOp, term: &Term, conditions: &mut Vec<String>) -> String {
        let (value, variable) = (self.terms.expression(term), self.terms.variable("other", attr));
        for node in &self.rule.left.nodes {
            let passes = binary(op, self.terms.read(Element::Node(node.id), attr), value.clone());
            conditions.push(format!("not {passes}"));
        }
        let attrs = braced(&[(self.key(attr), variable.to_string())]);
        format!("any_node: _{attrs}; where {}", binary(op, variable, value))
    }

    /// The same for an anti-edge, and the matched edges that lie along it.
    fn no_edge(&mut self, anti: &Edge, conditions: &mut Vec<String>) -> String {
        let (tests, [tail, head]) = (self.rule.tests(Element::Edge(anti.id)), anti.ends);
        let is_along =
            |edge: &&Edge| edge.ends == anti.ends || (!self.rule.is_oriented && edge.ends == [head, tail]);
        for edge in self.rule.left.edges.iter().filter(is_along).collect::<Vec<_>>() {
            let passes = tests.iter().map(|test| self.passes(Element::Edge(edge.id), test));
            let all = passes.reduce(|all, next| binary(BinaryOp::And, all, next));
            conditions.push(all.map_or(Value::Bool(false).to_string(), |all| format!("not ({all})")));
        }
        let (mut attrs, mut wheres) = (Vec::new(), String::new());
        for alike in tests.chunk_by(|a, b| a.attr == b.attr) {
            let Test { attr, op, value } = &alike[0];
            if *op == BinaryOp::Equal {
                attrs.push((self.key(*attr), value.to_string()));
                continue;
            }
            let variable = self.terms.variable("other", *attr);
            attrs.push((self.key(*attr), variable.to_string()));
            wheres.extend(
                alike.iter().map(|test| format!("; where {variable} {} {}", test.op.symbol(), test.value)),
            );
        }
        self.edge(anti, self.rule.is_oriented) + &braced(&attrs) + &wheres
    }

    fn right_side(&mut self) -> Vec<String> {
        let (rule, outline, mut items) = (self.rule, self.outline, Vec::new());
        for node in &rule.right.nodes {
            let is_kept = outline.kept.contains_key(&node.id);
            let item = if is_kept { outline.names[&node.id].clone() } else { self.declaration(node.id) };
            items.push(item + &self.assignments(Element::Node(node.id)));
        }
        for id in rule.right.ports() {
            let attrs = self.assignments(Element::Node(id));
            items.extend((!attrs.is_empty()).then(|| format!("{}{attrs}", self.ports.references[&id])));
        }
        for edge in &rule.right.edges {
            items.push(self.edge(edge, true) + &self.assignments(Element::Edge(edge.id)));
        }
        items.extend(self.arrow());
        if rule.position.len() + rule.ban.len() < rule.right.nodes.len() {
            items
                .push(self.listing("position", &rule.position).unwrap_or_else(|| "position none".to_owned()));
        }
        items.extend(self.listing("ban", &rule.ban));
        items
    }

    /// PORGY has no dangling condition: a port with no bridge or wire loses its edges.
    fn arrow(&self) -> Vec<String> {
        let (mut items, mut dropped) = (Vec::new(), Vec::new());
        let port = |id: u32| &self.ports.references[&id];
        for source in self.rule.left.ports().filter(|id| !self.outline.stays(*id)) {
            let targets: Vec<_> = self.rule.targets(source).map(port).collect();
            if !targets.is_empty() {
                items.push(format!("bridge {} to {}", port(source), joined(targets, ", ")));
            } else if !self.rule.wires.as_flattened().contains(&source) {
                dropped.push(port(source));
            }
        }
        items.extend(self.rule.wires.iter().map(|ends| format!("wire {}", joined(ends.map(port), ", "))));
        items.extend((!dropped.is_empty()).then(|| format!("drop {}", joined(dropped, ", "))));
        items
    }

    fn assignments(&mut self, element: Element) -> String {
        let mut attrs = Vec::new();
        for (attr, setting) in self.outline.assignments(element) {
            let value = match setting {
                Setting::Value(value) => ExprKind::Literal(value),
                Setting::Copy(source) => self.terms.read(Element::Node(source), attr),
                Setting::Formula(term) => self.terms.expression(&term),
            };
            attrs.push((self.key(attr), value.to_string()));
        }
        braced(&attrs)
    }

    fn declaration(&self, node: u32) -> String {
        format!("{}: {}", self.outline.names[&node], quoted(&self.outline.placed[&node].node_type.name))
    }

    fn edge(&self, edge: &Edge, is_directed: bool) -> String {
        let [tail, head] = edge.ends.map(|end| &self.ports.references[&end]);
        format!("{tail} {} {head}", if is_directed { "->" } else { "--" })
    }

    fn listing(&self, keyword: &str, nodes: &[u32]) -> Option<String> {
        let names = nodes.iter().map(|node| &self.outline.names[node]);
        (!nodes.is_empty()).then(|| format!("{keyword} {}", joined(names, ", ")))
    }

    fn key(&self, attr: AttrId) -> &'a str {
        &self.outline.project.attributes[attr].key
    }
}
