//! The quick forms of plan steps.
//!
//! Most steps have one type, fixed ports, and at most one candidate. Each such step also has a
//! *stride*, which a tight loop takes without recursion. A stride that meets anything unusual leaves
//! the step to the general search, so strides change no result.

use portwright_graphs::{EndId, Graph, Key, NodeId, Owner, Port, PortIndex, TypeId, Value};

use super::plan::{Crossing, Landing, Step, StepKind};
use crate::formula::Formula;
use crate::pattern::{Clause, Pick, PortAt, Reading, Site, Slot, TestKind};

/// A port of a node of one type, whose slot is filled when an edge lands on it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Target {
    node: Slot,
    node_type: TypeId,
    port: PortIndex,
    /// Whether the edge must be the only one at the port.
    alone: bool,
}

#[derive(Clone, Debug)]
#[repr(u8)]
pub(super) enum Stride {
    None,
    Admit(Slot, TypeId),
    Enter { edge: Slot, near: Target, far: Target, directed: bool },
    Follow { edge: Slot, node: Slot, port: PortIndex, far: Target, outward: Option<bool> },
    Differ(Slot, Slot),
    Located(usize),
    Closed { node: Slot, port: PortIndex, most: usize },
    Has(Slot, Key),
    Is(Slot, Key, Value),
    Compare(Box<Formula<Reading>>),
}

impl Stride {
    pub fn of(step: &StepKind, clause: &Clause) -> Self {
        let stride = || match step {
            StepKind::Admit(slot, types) => types.only().map(|node_type| Self::Admit(*slot, node_type)),
            StepKind::Enter(Crossing { edge, near, far, outward }) => Some(Self::Enter {
                edge: *edge,
                near: Target::of(near)?,
                far: Target::of(far)?,
                directed: outward.is_some(),
            }),
            StepKind::Follow(Crossing { edge, near, far, outward }) => Some(Self::Follow {
                edge: *edge,
                node: near.port.node,
                port: near.port.index()?,
                far: Target::of(far)?,
                outward: *outward,
            }),
            StepKind::Distinct(slot, rivals) => (rivals.len() == 1).then(|| Self::Differ(*slot, rivals[0])),
            StepKind::Check(index) => Self::of_test(&clause.tests[*index].kind),
            StepKind::Scan(..) | StepKind::ChoosePort { .. } => None,
        };
        stride().unwrap_or(Self::None)
    }

    /// Takes over a later test, if it can be made for nothing while entering an edge.
    pub fn absorbs(&mut self, later: &Self) -> bool {
        let (Self::Enter { near, far, .. }, &Self::Closed { node, port, most: 1 }) = (self, later) else {
            return false;
        };
        let target = [near, far].into_iter().find(|target| (target.node, target.port) == (node, port));
        target.map(|target| target.alone = true).is_some()
    }

    fn of_test(test: &TestKind) -> Option<Self> {
        Some(match test {
            TestKind::Located(nodes) => Self::Located(nodes.end),
            TestKind::Closed { port: PortAt { node, pick: Pick::Index(port) }, matched, perhaps, .. }
                if perhaps.is_empty() =>
            {
                Self::Closed { node: *node, port: *port, most: *matched }
            }
            TestKind::HasAttr(Site::Node(slot), key) => Self::Has(*slot, *key),
            TestKind::AttrIs(Site::Node(slot), key, value) => Self::Is(*slot, *key, value.clone()),
            TestKind::Condition(formula) => Self::Compare(Box::new(formula.clone())),
            _ => return None,
        })
    }

    /// Whether the step passes, if the stride can tell.
    #[inline(always)]
    fn take(&self, graph: &Graph, slots: &mut [u32]) -> Option<bool> {
        let node = |slot: &Slot| NodeId(slots[*slot]);
        Some(match self {
            Self::None => return None,
            Self::Admit(slot, node_type) => {
                graph.has_node(node(slot)) && graph.node_type(node(slot)) == *node_type
            }
            Self::Enter { edge, near, far, directed } => {
                let end = EndId(slots[*edge]);
                slots[*edge] = end.edge().0;
                graph.has_edge(end.edge())
                    && near.land(end, graph, slots)
                    && far.land(end.opposite(), graph, slots)
                    && (!directed || (end.is_tail() && graph.is_directed(end.edge())))
            }
            Self::Follow { edge, node: near, port, far, outward } => {
                let Some(end) = graph.first_end(Port::new(node(near), *port)) else { return Some(false) };
                if graph.next_end(end).is_some() {
                    return None;
                }
                slots[*edge] = end.edge().0;
                far.land(end.opposite(), graph, slots)
                    && outward.is_none_or(|outward| graph.is_directed(end.edge()) && end.is_tail() == outward)
            }
            Self::Differ(a, b) => slots[*a] != slots[*b],
            Self::Located(count) => is_located(&slots[..*count], graph),
            Self::Closed { node: slot, port, most } => graph.degree(Port::new(node(slot), *port)) <= *most,
            Self::Has(slot, key) => graph.attr(Owner::Node(node(slot)), *key).is_some(),
            Self::Is(slot, key, wanted) => {
                graph.attr(Owner::Node(node(slot)), *key).is_some_and(|value| value.equals(wanted))
            }
            Self::Compare(formula) => formula.decide(&|leaf| leaf.integer(graph, slots))?,
        })
    }
}

impl Target {
    fn of(landing: &Landing) -> Option<Self> {
        Some(Self {
            node: landing.port.node,
            node_type: landing.new_node.as_ref()?.only()?,
            port: landing.port.index()?,
            alone: false,
        })
    }

    #[inline(always)]
    fn land(self, end: EndId, graph: &Graph, slots: &mut [u32]) -> bool {
        let (port, node_type) = (graph.port_of(end), graph.type_at(end));
        slots[self.node] = port.node.0;
        (node_type == self.node_type) & (port.index == self.port) & (!self.alone | graph.is_alone(end))
    }
}

/// Whether these nodes touch P and avoid Q.
#[inline(always)]
pub(super) fn is_located(nodes: &[u32], graph: &Graph) -> bool {
    graph.is_unrestricted()
        || (nodes.iter().any(|node| graph.in_position(NodeId(*node)))
            && !nodes.iter().any(|node| graph.is_banned(NodeId(*node))))
}

/// Takes strides for as long as they serve. Gives the steps that are left, or `None` if one failed.
#[inline]
pub(super) fn advance<'s>(mut steps: &'s [Step], graph: &Graph, slots: &mut [u32]) -> Option<&'s [Step]> {
    while let Some((step, rest)) = steps.split_first() {
        match step.stride.take(graph, slots) {
            Some(true) => steps = rest,
            Some(false) => return None,
            None => break,
        }
    }
    Some(steps)
}
