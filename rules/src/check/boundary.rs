//! The tests that follow from how a match meets the rest of the graph: closed ports, the
//! dangling condition, and P and Q.

use super::scope::Checker;
use crate::Span;
use crate::pattern::{Pick, PortAt, Slot, TestKind};
use crate::rewrite::Replacement;

impl Checker<'_> {
    /// Completes the tests of a rule that has no errors.
    pub(super) fn add_boundary_tests(&mut self, replacement: &Replacement, rule_span: Span) {
        let nodes = 0..self.pattern.node_count;
        if !nodes.is_empty() {
            self.add_test(TestKind::Located(nodes.clone()), nodes, rule_span);
        }
        let sources: Vec<_> = replacement.arrow.iter().map(|(source, _)| *source).collect();
        for (index, &a) in sources.iter().enumerate() {
            for &b in sources[..index].iter().filter(|b| b.node == a.node) {
                if a.variable().or(b.variable()).is_some() {
                    self.add_test(TestKind::DistinctPorts(a, b), a.slots().chain(b.slots()), rule_span);
                }
            }
        }
        for &node in &replacement.deleted_nodes {
            self.forbid_dangling(node, sources.iter().copied().filter(|port| port.node == node).collect());
        }
        self.pattern.positive.tests = std::mem::take(&mut self.tests);
        // Cheap tests go first. The sort is stable, so conditions stay in the order written.
        self.pattern.positive.tests.sort_by_key(|test| match test.kind {
            TestKind::Absent(_) => 2,
            TestKind::Condition(_) => 1,
            _ => 0,
        });
    }

    fn forbid_dangling(&mut self, node: Slot, open: Vec<PortAt>) {
        let span = self.pattern.elements[node].span;
        let edges: Vec<_> = self.pattern.edge_slots().collect();
        let ends = self.ends_on(node, &edges);
        let fixed = open.iter().chain(&ends).all(|port| matches!(port.pick, Pick::Index(_)));
        match self.pattern.types(node).map(|types| &types.0[..]) {
            Some(&[node_type]) if fixed => {
                for index in self.signature.node_type(node_type).port_indices() {
                    let port = PortAt { node, pick: Pick::Index(index) };
                    if !open.contains(&port) {
                        self.add_closed_test(port, &edges, false, span);
                    }
                }
            }
            _ => {
                let needs: Vec<_> =
                    open.iter().chain(&ends).flat_map(|port| port.slots()).chain([node]).collect();
                self.add_test(TestKind::Sealed { node, open, ends }, needs, span);
            }
        }
    }

    /// Requires that `port` has no edges but those among `slots`.
    pub(super) fn add_closed_test(&mut self, port: PortAt, slots: &[Slot], declared: bool, span: Span) {
        let mut perhaps = self.ends_on(port.node, slots);
        let matched = perhaps.iter().filter(|end| **end == port).count();
        perhaps.retain(|end| *end != port && end.may_coincide(port));
        let needs: Vec<_> = perhaps.iter().chain([&port]).flat_map(|end| end.slots()).collect();
        self.add_test(TestKind::Closed { port, matched, perhaps, declared }, needs, span);
    }

    fn ends_on(&self, node: Slot, slots: &[Slot]) -> Vec<PortAt> {
        let edges = slots.iter().filter_map(|slot| self.pattern.edge(*slot));
        edges.flat_map(|edge| [edge.tail, edge.head]).filter(|end| end.node == node).collect()
    }
}
