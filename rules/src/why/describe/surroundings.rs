//! Obstacles in what lies round a placement: outside edges, `unless`, and the sets P and Q.

use std::ops::Range;

use portwright_graphs::{EdgeId, Owner, Port};

use super::{Describer, as_set};
use crate::Span;
use crate::pattern::{PortAt, Shape, Slot, TestKind};
use crate::why::ObstacleKind;

/// The most outside edges of one port that an obstacle holds.
const MAX_EDGES: usize = 100;

impl Describer<'_> {
    /// The edges at a port that stand for none of the rule's, in the order of their ends.
    pub(super) fn unused_edges(&self, port: Port) -> Vec<EdgeId> {
        let graph = self.at.graph;
        let ends = graph.ends_at(port).filter(|end| !self.at.uses_edge(end.edge()));
        let keyed = ends.map(|end| (graph.port_image(graph.port_of(end.opposite())), end.edge()));
        as_set(keyed.collect()).into_iter().map(|(_, edge)| edge).collect()
    }

    /// Reports the outside edges of a port that is `declared` closed, or else is to be deleted.
    pub(super) fn outside_edges(&mut self, port: Port, declared: bool, span: Span) {
        let edges: Vec<_> = self.unused_edges(port).into_iter().map(Owner::Edge).collect();
        let noun = match edges.len() {
            // The surplus edge is one that the rule wants elsewhere, which has been said.
            0 => return,
            1 => "edge",
            _ => "edges",
        };
        let (at, named) = (self.port_text(port), self.mention_all(&edges));
        let (kind, message) = if declared {
            (ObstacleKind::ClosedPort, format!("`{at}` must be closed, but has the outside {noun} {named}"))
        } else {
            let node = self.mention(Owner::Node(port.node));
            let slot = self.at.slots.iter().position(|held| *held == port.node.0);
            let source =
                format!("{}.{}", slot.map_or("", |slot| self.name(slot)), self.at.graph.port_name(port));
            let message = format!(
                "deleting {node} would leave the {noun} {named} dangling; \
                 name `{source}` in a `bridge`, `wire` or `drop`"
            );
            (ObstacleKind::DanglingEdge, message)
        };
        self.add(kind, span, message, edges.into_iter().take(MAX_EDGES).chain([Owner::Port(port)]));
    }

    pub(super) fn unsealed(&mut self, node: Slot, open: &[PortAt], span: Span) {
        for port in self.at.graph.ports(self.host(node)) {
            if !open.iter().any(|source| self.at.port(*source) == Some(port)) {
                self.outside_edges(port, false, span);
            }
        }
    }

    /// Reports the match of a negative pattern that judging it has just left in its slots.
    pub(super) fn witnesses(&mut self, negative: usize, span: Span) {
        let pattern = &self.at.rule.pattern;
        let witness = |slot: Slot| match pattern.elements[slot].shape {
            Shape::Node(_) => Some(Owner::Node(self.host(slot))),
            Shape::Edge(_) => Some(Owner::Edge(EdgeId(self.at.slots[slot]))),
            Shape::PortVariable => None,
        };
        let clause = &pattern.negatives[negative];
        let mut involved: Vec<_> = clause.slots.clone().filter_map(witness).collect();
        let message = if involved.is_empty() {
            involved
                .extend(clause.tests.iter().flat_map(|test| &test.needs).filter_map(|slot| witness(*slot)));
            "what `unless` forbids is true here".to_owned()
        } else {
            format!("what `unless` forbids is there: {}", self.mention_all(&involved))
        };
        self.add(ObstacleKind::UnlessHolds, span, message, involved);
    }

    pub(super) fn misplaced(&mut self, slots: Range<Slot>, span: Span) {
        let graph = self.at.graph;
        let nodes: Vec<_> = slots.map(|slot| self.host(slot)).collect();
        let tests = &self.at.rule.pattern.positive.tests;
        // A rule with an anchor is told of that instead.
        let anchored = tests.iter().any(|test| matches!(test.kind, TestKind::Anchored(_)));
        if !anchored && !nodes.iter().any(|node| graph.in_position(*node)) {
            let all: Vec<_> = nodes.iter().copied().map(Owner::Node).collect();
            let message = format!("a match must touch the position P, but {}", self.outside_position(&all));
            self.add(ObstacleKind::OutsidePosition, span, message, all);
        }
        for (slot, node) in nodes.into_iter().enumerate().filter(|(_, node)| graph.is_banned(*node)) {
            let message = format!("{} is banned: it is in Q", self.mention(Owner::Node(node)));
            let span = self.at.rule.pattern.elements[slot].span;
            self.add(ObstacleKind::Banned, span, message, [Owner::Node(node)]);
        }
    }

    pub(super) fn unanchored(&mut self, slot: Slot, span: Span) {
        let node = [Owner::Node(self.host(slot))];
        let (name, reason) = (self.name(slot), self.outside_position(&node));
        let message = format!("the anchor `{name}` must be in the position P, but {reason}");
        self.add(ObstacleKind::AnchorOutsidePosition, span, message, node);
    }

    fn outside_position(&self, nodes: &[Owner]) -> String {
        if self.at.graph.position().is_empty() {
            return "P is empty".to_owned();
        }
        format!("{} {} outside it", self.mention_all(nodes), if nodes.len() == 1 { "is" } else { "are" })
    }
}
