//! Focuses that can be told node by node, such as `Property(v == 0, CrtGraph) \ CrtBan`.
//!
//! Testing such a set for emptiness, drawing from it, or intersecting it with a small one then need
//! not list it.

use portwright_graphs::{Graph, NodeId, Owner};
use portwright_rules::{Chance, Fault};

use super::{Form, Selector};
use crate::syntax::{ElementKind, SetOp};

/// A focus is asked about each node afresh, so it may be only this deep.
const MOST_DEPTH: usize = 6;

/// Listing a set this small is as quick as anything else.
const SMALL: usize = 32;

impl Form {
    pub(super) fn is_pointwise(&self, depth: usize) -> bool {
        depth <= MOST_DEPTH
            && match self {
                Self::Graph | Self::Position | Self::Ban | Self::Empty => true,
                Self::Property(sieve) => {
                    sieve.source.is_pointwise
                        && sieve.element == ElementKind::Node
                        && sieve.test.as_ref().is_none_or(|test| !test.is_random())
                }
                Self::Binary(_, left, right) => left.is_pointwise && right.is_pointwise,
                _ => false,
            }
    }
}

impl Selector {
    /// The nodes that a pointwise focus selects from, if they are too many to list lightly.
    pub(super) fn wide_range<'g>(&self, graph: &'g Graph) -> Option<&'g [NodeId]> {
        self.is_pointwise.then(|| self.range(graph)).filter(|range| range.len() > SMALL)
    }

    fn range<'g>(&self, graph: &'g Graph) -> &'g [NodeId] {
        let smaller = |a: &'g [NodeId], b: &'g [NodeId]| if b.len() < a.len() { b } else { a };
        match &*self.form {
            Form::Position => graph.position(),
            Form::Ban => graph.banned(),
            Form::Empty => &[],
            Form::Property(sieve) => {
                smaller(sieve.source.range(graph), sieve.required_type(graph).unwrap_or(graph.nodes()))
            }
            Form::Binary(SetOp::Intersection, left, right) => smaller(left.range(graph), right.range(graph)),
            Form::Binary(SetOp::Difference, left, _) => left.range(graph),
            _ => graph.nodes(),
        }
    }

    /// Whether a pointwise focus selects the node.
    pub(super) fn admits(&self, node: NodeId, graph: &Graph, chance: &mut Chance) -> Result<bool, Fault> {
        Ok(match &*self.form {
            Form::Graph => true,
            Form::Position => graph.in_position(node),
            Form::Ban => graph.is_banned(node),
            Form::Property(sieve) => {
                sieve.source.admits(node, graph, chance)? && sieve.passes(graph, Owner::Node(node), chance)?
            }
            Form::Binary(op, left, right) => match (op, left.admits(node, graph, chance)?) {
                (SetOp::Union, held) => held || right.admits(node, graph, chance)?,
                (SetOp::Intersection, held) => held && right.admits(node, graph, chance)?,
                (SetOp::Difference, held) => held && !right.admits(node, graph, chance)?,
            },
            _ => false,
        })
    }

    /// Whether it selects any node of its range. The range is visited in long strides, so that a
    /// loop which works through the nodes in order does not keep passing over those it has done.
    pub(super) fn admits_any(
        &self,
        range: &[NodeId],
        graph: &Graph,
        chance: &mut Chance,
    ) -> Result<bool, Fault> {
        const GOLDEN_RATIO: u64 = 0x9e37_79b9_7f4a_7c15;
        // An odd stride visits every place below a power of two.
        let places = range.len().next_power_of_two();
        let stride = (GOLDEN_RATIO >> (u64::BITS - places.ilog2())) as usize | 1;
        for node in (0..places).filter_map(|turn| range.get(turn.wrapping_mul(stride) & (places - 1))) {
            if self.admits(*node, graph, chance)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// A uniform draw by rejection, or `None` if it selects too few of its range to find one so.
    pub(super) fn hit(
        &self,
        range: &[NodeId],
        graph: &Graph,
        chance: &mut Chance,
    ) -> Result<Option<NodeId>, Fault> {
        for _ in 0..range.len() / 4 {
            let node = range[chance.index(range.len())];
            if self.admits(node, graph, chance)? {
                return Ok(Some(node));
            }
        }
        Ok(None)
    }
}
