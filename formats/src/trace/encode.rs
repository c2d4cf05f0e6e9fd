//! From the engine's values to a trace's records.

use std::sync::Arc;

use portwright_graphs::{
    AttrChange, Attrs, Delta, EdgeImage, Graph, NodeImage, NodeNames, PortImage, Serial,
};
use portwright_strategy::derivation::{Action, Entry, Run, Step};
use portwright_strategy::{Goal, Program};

use super::node_types::NodeTypes;
use super::record::{self, Record};
use super::scalar::{Literal, Map, Text};

#[derive(Debug)]
pub(super) struct Encoder {
    program: Arc<Program>,
    names: Arc<NodeNames>,
    types: NodeTypes,
}

impl Encoder {
    pub fn new(program: Arc<Program>, start: &Graph) -> Self {
        Self { program, names: Arc::clone(start.names()), types: NodeTypes::of(start) }
    }

    /// The record of the next entry, whose operator has this number in the file.
    pub fn entry<Op>(&mut self, entry: &Entry<Op>, operator: Option<usize>) -> Record<'_> {
        let state = entry.state().0;
        match entry {
            Entry::Step(step) => {
                step.delta.added_nodes.iter().for_each(|node| self.types.set(node.serial, node.node_type));
                self.step(step, operator)
            }
            Entry::Failure { .. } => Record::Failure { state, operator },
            Entry::Success(_) => Record::Success { state },
            Entry::Merge { earlier, .. } => Record::Merge { state, earlier: earlier.0 },
        }
    }

    fn step<Op>(&self, step: &Step<Op>, operator: Option<usize>) -> Record<'_> {
        let plain = record::Step {
            state: step.state.0,
            parent: step.parent.0,
            rule: None,
            operator,
            in_condition: step.tentative,
            time: step.time,
            nodes: Map::default(),
            match_edges: Vec::new(),
            match_ports: Map::default(),
            draws: Vec::new(),
            changes: self.changes(&step.delta),
        };
        match &step.action {
            Action::SetPos => Record::SetPos(plain),
            Action::SetBan => Record::SetBan(plain),
            Action::Rewrite { rule, at, draws } => {
                let rule = self.program.rule(*rule);
                let nodes = at.nodes.iter().map(|node| self.name(*node));
                let ports = at.ports.iter().map(|port| self.program.signature().port_name_text(*port).into());
                Record::Rewrite(record::Step {
                    rule: Some(rule.name().into()),
                    nodes: Map(rule.node_names().map(Text::from).zip(nodes).collect()),
                    match_edges: at.edges.iter().map(|edge| self.edge(edge)).collect(),
                    match_ports: Map(rule.port_variable_names().map(Text::from).zip(ports).collect()),
                    draws: draws.iter().cloned().map(Literal).collect(),
                    ..plain
                })
            }
        }
    }

    fn changes(&self, delta: &Delta) -> record::Changes<'_> {
        let nodes = |nodes: &[NodeImage]| nodes.iter().map(|node| self.node(node)).collect();
        let edges = |edges: &[EdgeImage]| edges.iter().map(|edge| self.edge(edge)).collect();
        let names = |nodes: &[Serial]| nodes.iter().map(|node| self.name(*node)).collect();
        record::Changes {
            removed_nodes: nodes(&delta.removed_nodes),
            added_nodes: nodes(&delta.added_nodes),
            removed_edges: edges(&delta.removed_edges),
            added_edges: edges(&delta.added_edges),
            attrs: delta.changed_attrs.iter().map(|change| self.attr_change(change)).collect(),
            entered_position: names(&delta.entered_position),
            left_position: names(&delta.left_position),
            entered_ban: names(&delta.entered_ban),
            left_ban: names(&delta.left_ban),
        }
    }

    pub fn node(&self, node: &NodeImage) -> record::Node<'_> {
        let signature = self.program.signature();
        let ports = node.port_attrs.iter();
        record::Node {
            name: self.name(node.serial),
            node_type: signature.type_name(node.node_type).into(),
            attrs: self.attrs(&node.attrs),
            ports: Map(ports
                .map(|(port, attrs)| (signature.port_name(node.node_type, *port).into(), self.attrs(attrs)))
                .collect()),
            position: node.in_position,
            banned: node.banned,
        }
    }

    pub fn edge(&self, edge: &EdgeImage) -> record::Edge<'_> {
        let [from, to] = [edge.tail, edge.head].map(|end| (self.name(end.node), self.port_name(end)));
        record::Edge { from, to, directed: edge.directed, attrs: self.attrs(&edge.attrs) }
    }

    fn attr_change(&self, change: &AttrChange) -> record::AttrChange<'_> {
        record::AttrChange {
            node: self.name(change.node),
            port: change.port.map(|index| self.port_name(PortImage { node: change.node, index })),
            key: self.program.signature().key_name(change.key).into(),
            old: change.old.clone().map(Literal),
            new: change.new.clone().map(Literal),
        }
    }

    fn attrs(&self, attrs: &Attrs) -> record::Attrs<'_> {
        let signature = self.program.signature();
        Map(attrs
            .iter()
            .map(|(key, value)| (signature.key_name(*key).into(), Literal(value.clone())))
            .collect())
    }

    fn name(&self, node: Serial) -> Text<'_> {
        self.names.get(node).into()
    }

    fn port_name(&self, port: PortImage) -> Text<'_> {
        let node_type = self.types.get(port.node).expect("a node is in the start graph or made by a step");
        self.program.signature().port_name(node_type, port.index).into()
    }
}

impl From<&Run> for record::Run {
    fn from(run: &Run) -> Self {
        Self { seed: run.seed, strategy: run.strategy.clone(), all: run.goal == Goal::All }
    }
}
