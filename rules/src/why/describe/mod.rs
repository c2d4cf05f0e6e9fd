//! Putting what is wrong with a placement into words.

mod shape;
mod surroundings;
mod values;

use portwright_graphs::{EdgeId, NodeId, Owner, Port, PortName, Value};

use super::cost::Assessor;
use super::{Binding, Obstacle, ObstacleKind};
use crate::pattern::{Pick, PortAt, Slot, Test, TestKind};
use crate::{Fault, FaultKind, Span};

/// The most items of a list that a sentence names.
const MAX_NAMED: usize = 3;

/// A placement, and the obstacles found in it so far.
pub(super) struct Describer<'a> {
    at: Assessor<'a>,
    found: Vec<Obstacle>,
}

impl<'a> Describer<'a> {
    pub fn new(mut at: Assessor<'a>, slots: &[u32]) -> Self {
        at.slots[..slots.len()].copy_from_slice(slots);
        Self { at, found: Vec::new() }
    }

    pub fn bindings(&self) -> Vec<Binding> {
        let bind = |(slot, name): (Slot, &str)| {
            Some(Binding { name: name.to_owned(), node: self.at.graph.serial(self.at.node(slot)?) })
        };
        self.at.rule.node_names().enumerate().filter_map(bind).collect()
    }

    /// Every obstacle, less those that only follow from another.
    pub fn obstacles(mut self) -> Result<Vec<Obstacle>, Fault> {
        self.shape();
        let of_shape = self.found.len();
        for test in &self.at.rule.pattern.positive.tests {
            match self.at.judge(test) {
                None | Some(Ok(true)) => {}
                Some(Ok(false)) => self.failure(test),
                Some(Err(fault)) if *fault.kind() == FaultKind::Interrupted => return Err(fault),
                Some(Err(fault)) => self.fault(test, &fault),
            }
        }
        self.found[of_shape..].sort_by_key(|obstacle| (obstacle.kind, obstacle.span.start));
        Ok(self.found)
    }

    fn failure(&mut self, test: &Test) {
        let span = test.span;
        match &test.kind {
            TestKind::Located(nodes) => self.misplaced(nodes.clone(), span),
            TestKind::Anchored(slot) => self.unanchored(*slot, span),
            TestKind::SameType(a, b) => self.type_conflict([*a, *b], span),
            TestKind::HasPort(source, variable) => self.lacks_port(*source, *variable, span),
            TestKind::DistinctPorts(a, b) => self.same_port(*a, *b),
            TestKind::HasAttr(site, key) => self.attribute(*site, *key, None, span),
            TestKind::AttrIs(site, key, wanted) => self.attribute(*site, *key, Some(literal(wanted)), span),
            TestKind::Closed { port, declared, .. } => {
                if let Some(port) = self.at.port(*port) {
                    self.outside_edges(port, *declared, span);
                }
            }
            TestKind::Sealed { node, open, .. } => self.unsealed(*node, open, span),
            TestKind::Condition(formula) => self.false_condition(formula),
            TestKind::Absent(negative) => self.witnesses(*negative, span),
        }
    }

    /// Adds an obstacle, unless the same has been said.
    fn add(
        &mut self,
        kind: ObstacleKind,
        span: Span,
        message: String,
        involved: impl IntoIterator<Item = Owner>,
    ) {
        if self.found.iter().any(|said| said.message == message) {
            return;
        }
        let graph = self.at.graph;
        let (mut nodes, mut ports, mut edges) = (Vec::new(), Vec::new(), Vec::new());
        for owner in involved {
            match owner {
                Owner::Node(node) => nodes.push(graph.serial(node)),
                Owner::Port(port) => {
                    nodes.push(graph.serial(port.node));
                    ports.push(graph.port_image(port));
                }
                Owner::Edge(edge) => edges.push(graph.edge_image(edge)),
            }
        }
        let (nodes, ports, edges) = (as_set(nodes), as_set(ports), as_set(edges));
        self.found.push(Obstacle { kind, message, span, nodes, ports, edges });
    }

    /// The host node in a slot that is known to be filled.
    fn host(&self, slot: Slot) -> NodeId {
        NodeId(self.at.slots[slot])
    }

    fn name(&self, slot: Slot) -> &'a str {
        &self.at.rule.pattern.elements[slot].name
    }

    /// The name of the port that the variable in a filled slot stands for.
    fn variable_value(&self, variable: Slot) -> &'a str {
        self.at.graph.signature().port_name_text(PortName(self.at.slots[variable]))
    }

    /// What the rule has after the dot of a port, without any `$`.
    fn written_port(&self, port: PortAt) -> &'a str {
        let signature = self.at.graph.signature();
        match port.pick {
            Pick::Index(index) => {
                let types = self.at.rule.pattern.types(port.node).expect("a port is on a node");
                signature.port_name(types.0[0], index)
            }
            Pick::Name(name) => signature.port_name_text(name),
            Pick::Variable(slot) => self.name(slot),
        }
    }

    /// A port of the rule as it would be written on a node called `node`.
    fn port_on(&self, node: impl std::fmt::Display, port: PortAt) -> String {
        format!("{node}.{}{}", if port.variable().is_some() { "$" } else { "" }, self.written_port(port))
    }

    fn port_text(&self, port: Port) -> String {
        format!("{}.{}", self.at.graph.node_name(port.node), self.at.graph.port_name(port))
    }

    fn edge_text(&self, edge: EdgeId) -> String {
        let (tail, head) = self.at.graph.edge_ports(edge);
        format!(
            "{} {} {}",
            self.port_text(tail),
            arrow(self.at.graph.is_directed(edge)),
            self.port_text(head)
        )
    }

    /// A host element, ready to stand in a sentence.
    fn mention(&self, owner: Owner) -> String {
        match owner {
            Owner::Node(node) => format!("`{}`", self.at.graph.node_name(node)),
            Owner::Port(port) => format!("`{}`", self.port_text(port)),
            Owner::Edge(edge) => format!("`{}`", self.edge_text(edge)),
        }
    }

    fn mention_all(&self, owners: &[Owner]) -> String {
        listed(owners.iter().map(|owner| self.mention(*owner)), "and")
    }
}

fn arrow(directed: bool) -> &'static str {
    if directed { "->" } else { "--" }
}

fn as_set<T: Ord>(mut items: Vec<T>) -> Vec<T> {
    items.sort();
    items.dedup();
    items
}

/// "a", "a and b", "a, b and c", or "a, b, c and 7 more".
fn listed(items: impl ExactSizeIterator<Item = String>, conjunction: &str) -> String {
    let count = items.len();
    let mut named: Vec<_> = items.take(MAX_NAMED + 1).collect();
    if count > named.len() {
        named[MAX_NAMED] = format!("{} more", count - MAX_NAMED);
    }
    match named.split_last() {
        Some((last, rest)) if !rest.is_empty() => format!("{} {conjunction} {last}", rest.join(", ")),
        _ => named.concat(),
    }
}

/// A value as it is written, cut short if it is long.
fn literal(value: &Value) -> String {
    const LONGEST: usize = 60;
    let text = value.to_string();
    match text.char_indices().nth(LONGEST) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text,
    }
}
