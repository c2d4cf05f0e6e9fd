//! The strategies that are built on focuses: tests of sets, `setPos` and `setBan`.

use portwright_graphs::{Graph, NodeId};
use portwright_rules::{Chance, Fault, Interrupt};

use super::{Form, Selector};
use crate::syntax::{SetOp, SetRelation};

#[derive(Clone, Debug)]
pub(crate) enum SetTest {
    IsEmpty(Selector),
    Compare(SetRelation, Selector, Selector),
}

impl SetTest {
    pub fn holds(&self, graph: &Graph, chance: &mut Chance, interrupt: &Interrupt) -> Result<bool, Fault> {
        let (relation, left, right) = match self {
            Self::IsEmpty(set) => return set.is_empty(graph, chance, interrupt),
            Self::Compare(relation, left, right) => {
                (relation, left.evaluate(graph, chance, interrupt)?, right)
            }
        };
        let right = right.evaluate(graph, chance, interrupt)?;
        let within = || right.is_everything() || left.iter().all(|node| right.contains(node));
        Ok(match relation {
            SetRelation::Subset => left.len() <= right.len() && within(),
            SetRelation::Equal => left.len() == right.len() && within(),
            SetRelation::NotEqual => left.len() != right.len() || !within(),
        })
    }
}

/// The set that an update replaces.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Target {
    Position,
    Ban,
}

impl Target {
    fn contains(self, graph: &Graph, node: NodeId) -> bool {
        match self {
            Self::Position => graph.in_position(node),
            Self::Ban => graph.is_banned(node),
        }
    }

    /// Moves each of these nodes into the set or out of it.
    pub fn flip(self, graph: &mut Graph, nodes: &[NodeId]) {
        for &node in nodes {
            match self {
                Self::Position => graph.set_position(node, !graph.in_position(node)),
                Self::Ban => graph.set_banned(node, !graph.is_banned(node)),
            }
        }
    }
}

/// `setPos(F)` or `setBan(F)`.
#[derive(Clone, Debug)]
pub(crate) struct SetUpdate {
    pub target: Target,
    pub set: Selector,
    /// For the likes of `setBan(CrtBan + F)`, which then cost only what they change: the operator,
    /// with `set` as its other operand.
    relative: Option<SetOp>,
}

impl SetUpdate {
    pub fn new(target: Target, set: Selector) -> Self {
        let is_target = |side: &Selector| {
            matches!((&*side.form, target), (Form::Position, Target::Position) | (Form::Ban, Target::Ban))
        };
        match &*set.form {
            Form::Binary(op @ (SetOp::Union | SetOp::Difference), own, other)
            | Form::Binary(op @ SetOp::Union, other, own)
                if is_target(own) =>
            {
                Self { target, set: other.clone(), relative: Some(*op) }
            }
            _ => Self { target, set, relative: None },
        }
    }

    /// Replaces `changes` by the nodes that would enter or leave the target.
    pub fn plan(
        &self,
        graph: &Graph,
        chance: &mut Chance,
        interrupt: &Interrupt,
        changes: &mut Vec<NodeId>,
    ) -> Result<(), Fault> {
        let set = self.set.evaluate(graph, chance, interrupt)?;
        let is_member = |node: &NodeId| self.target.contains(graph, *node);
        changes.clear();
        match (self.relative, self.target) {
            (Some(SetOp::Difference), _) => changes.extend(set.iter().filter(is_member)),
            (_, Target::Position) if set.is_everything() => changes.extend(graph.outside_position()),
            (relative, target) => {
                let members = if target == Target::Position { graph.position() } else { graph.banned() };
                if relative.is_none() {
                    changes.extend(members.iter().filter(|node| !set.contains(**node)));
                }
                changes.extend(set.iter().filter(|node| !is_member(node)));
            }
        }
        Ok(())
    }
}
