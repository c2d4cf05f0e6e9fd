//! Choices of rules that the machine runs as one operator, with an index and at most one choice point.
//!
//! A *switch* is a tree of `|`, `orelse` and names whose leaves are rules, in which what stands before an
//! `orelse` has no `|` in it. It is run that way if every rule has an anchor, or if any has effects.

use portwright_rules::{Rule, RuleId};

use super::{Op, OpId, OpKind, Program};

/// The most leaves, with every name written out.
const MOST_LEAVES: usize = 1 << 22;

/// What is known of a tree of choices among rules.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tree {
    leaves: usize,
    has_bar: bool,
    is_anchored: bool,
    pub has_effects: bool,
}

impl Tree {
    /// The tree that an operator is, if its operands are known to be trees.
    pub(super) fn of(kind: &OpKind, ops: &[Op], rules: &[Rule]) -> Option<Self> {
        let mut tree = Self {
            leaves: 0,
            has_bar: matches!(kind, OpKind::Choice(_)),
            is_anchored: true,
            has_effects: false,
        };
        match kind {
            OpKind::Rule(rule) => {
                let rule = &rules[rule.index()];
                return Some(Self {
                    leaves: 1,
                    is_anchored: rule.is_anchored(),
                    has_effects: rule.has_effects(),
                    ..tree
                });
            }
            OpKind::Fail | OpKind::Call(_) | OpKind::Choice(_) | OpKind::OrElse(_) => {}
            _ => return None,
        }
        for operand in kind.list() {
            if tree.has_bar && matches!(kind, OpKind::OrElse(_)) {
                return None;
            }
            let operand = ops[operand.index()].tree?;
            tree.leaves += operand.leaves;
            tree.has_bar |= operand.has_bar;
            tree.is_anchored &= operand.is_anchored;
            tree.has_effects |= operand.has_effects;
        }
        (tree.leaves <= MOST_LEAVES).then_some(tree)
    }

    pub(super) fn is_switch(self) -> bool {
        self.has_effects || (self.is_anchored && self.leaves > 0)
    }
}

/// A rule of a switch.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Leaf {
    pub op: OpId,
    pub rule: RuleId,
    /// Once it has matched, the place of the first leaf that backtracking may still try.
    pub after: u32,
}

impl Program {
    /// The leaves of a switch, from left to right.
    pub(crate) fn leaves(&self, switch: OpId) -> Vec<Leaf> {
        let mut leaves = Vec::new();
        self.add_leaves(switch, None, &mut leaves);
        leaves
    }

    /// `committed` is where the outermost `orelse` ends that a success here decides.
    fn add_leaves(&self, id: OpId, committed: Option<u32>, leaves: &mut Vec<Leaf>) {
        let op = self.op(id);
        let end = (leaves.len() + op.tree.map_or(0, |tree| tree.leaves)) as u32;
        if let OpKind::Rule(rule) = op.kind {
            leaves.push(Leaf { op: id, rule, after: committed.unwrap_or(end) });
        }
        let operands = op.kind.list();
        for (place, operand) in operands.iter().enumerate() {
            let decides = matches!(op.kind, OpKind::OrElse(_)) && place + 1 < operands.len();
            self.add_leaves(*operand, committed.or(decides.then_some(end)), leaves);
        }
    }
}
