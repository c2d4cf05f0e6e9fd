//! Making a pattern's tests on filled slots.

use portwright_graphs::{EdgeId, NodeId, Port, PortName};

use super::plan::Query;
use super::search::Search;
use super::stride::is_located;
use crate::pattern::{PortAt, Shape, Slot, Test, TestKind};
use crate::{Fault, FaultKind};

impl Search<'_> {
    /// Whether the test holds. The slots that it needs must be filled.
    pub(crate) fn judge(&mut self, test: &Test) -> Result<bool, Fault> {
        let (graph, slots) = (self.graph, &*self.slots);
        let node = |slot: Slot| NodeId(slots[slot]);
        let locate = |port: &PortAt| port.locate(graph, slots);
        let count_at =
            |port: Port, ends: &[PortAt]| ends.iter().filter(|end| locate(end) == Some(port)).count();
        Ok(match &test.kind {
            TestKind::Located(nodes) => is_located(&slots[nodes.clone()], graph),
            TestKind::Anchored(slot) => graph.in_position(node(*slot)),
            TestKind::SameType(a, b) => graph.node_type(node(*a)) == graph.node_type(node(*b)),
            TestKind::HasPort(source, variable) => {
                let node_type = graph.signature().node_type(source.resolve(graph, slots));
                node_type.port_index(PortName(slots[*variable])).is_some()
            }
            TestKind::DistinctPorts(a, b) => locate(a) != locate(b),
            TestKind::HasAttr(site, key) => site.attr(*key, graph, slots).is_some(),
            TestKind::AttrIs(site, key, wanted) => {
                site.attr(*key, graph, slots).is_some_and(|value| value.equals(wanted))
            }
            TestKind::Closed { port, matched, perhaps, .. } => {
                locate(port).is_some_and(|port| graph.degree(port) <= matched + count_at(port, perhaps))
            }
            TestKind::Sealed { node: slot, open, ends } => graph
                .ports(node(*slot))
                .all(|port| count_at(port, open) > 0 || graph.degree(port) <= count_at(port, ends)),
            TestKind::Condition(formula) => formula.holds(&|leaf| leaf.value(graph, slots), None)?,
            TestKind::Absent(index) => {
                let present = self.finds_negative(*index)?;
                self.blocked_from_afar |= present && self.rule.plans.negatives[*index].scans();
                !present
            }
        })
    }

    /// Whether the filled slots, which may be stale or made up, are a match of the query now.
    pub(crate) fn confirms(&mut self, query: &Query) -> Result<bool, Fault> {
        let pattern = &self.rule.pattern;
        for (place, &slot) in query.slots.iter().enumerate() {
            let collides =
                |other: &Slot| self.slots[*other] == self.slots[slot] && pattern.may_collide(*other, slot);
            if !self.has_shape(slot) || query.slots[..place].iter().any(collides) {
                return Ok(false);
            }
        }
        let guards = self.rule.plans.guards.iter().filter(|_| query.is_whole);
        let mut first_fault = None;
        for &index in query.tests.iter().chain(guards) {
            match self.judge(&pattern.positive.tests[index]) {
                Ok(true) => {}
                Ok(false) => return Ok(false),
                Err(fault) if *fault.kind() == FaultKind::Interrupted => return Err(fault),
                Err(fault) => first_fault = first_fault.or(Some(fault)),
            }
        }
        first_fault.filter(|_| query.is_whole).map_or(Ok(true), Err)
    }

    /// Whether a slot holds what the pattern has there. An edge's nodes must be checked before it.
    fn has_shape(&self, slot: Slot) -> bool {
        let graph = self.graph;
        match &self.rule.pattern.elements[slot].shape {
            Shape::Node(types) => {
                let node = NodeId(self.slots[slot]);
                graph.has_node(node) && types.contains(graph.node_type(node))
            }
            Shape::Edge(wanted) => {
                let edge = EdgeId(self.slots[slot]);
                let Some((tail, head)) =
                    wanted.tail.locate(graph, self.slots).zip(wanted.head.locate(graph, self.slots))
                else {
                    return false;
                };
                graph.has_edge(edge)
                    && match wanted.directed {
                        true => graph.is_directed(edge) && graph.edge_ports(edge) == (tail, head),
                        false => [(tail, head), (head, tail)].contains(&graph.edge_ports(edge)),
                    }
            }
            Shape::PortVariable => true,
        }
    }
}
