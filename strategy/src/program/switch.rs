//! Choices of rules that the machine runs as one operator, with an index and at most one choice point.
//!
//! A *switch* is a tree of `|`, `orelse` and names whose leaves are rules, in which what stands before an
//! `orelse` has no `|` in it. A part of it may be `not(V); S`, where V only chooses among rules without effects: those are
//! *vetoes* of S. It is run that way if every rule has an anchor, or if any has effects.

use portwright_rules::{Rule, RuleId};

use super::{Op, OpId, OpKind, Program};

/// The most leaves, with every name written out.
const MOST_LEAVES: usize = 1 << 22;

/// What is known of a tree of choices among rules.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tree {
    leaves: usize,
    has_bar: bool,
    has_vetoes: bool,
    is_anchored: bool,
    pub has_effects: bool,
}

impl Tree {
    /// The tree that an operator is, if its operands are known to be trees.
    pub(super) fn of(kind: &OpKind, ops: &[Op], rules: &[Rule]) -> Option<Self> {
        if let Some([vetoes, then]) = vetoed(kind, ops) {
            let (vetoes, then) = (ops[vetoes.index()].tree?, ops[then.index()].tree?);
            let (leaves, is_anchored) = (vetoes.leaves + then.leaves, vetoes.is_anchored && then.is_anchored);
            let is_plain = !vetoes.has_effects && !vetoes.has_vetoes && leaves <= MOST_LEAVES;
            return is_plain.then_some(Self { leaves, is_anchored, has_vetoes: true, ..then });
        }
        let mut tree = Self {
            leaves: 0,
            has_bar: matches!(kind, OpKind::Choice(_)),
            has_vetoes: false,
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
            tree.has_vetoes |= operand.has_vetoes;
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

/// V and S, if an operator is `not(V); S`.
fn vetoed(kind: &OpKind, ops: &[Op]) -> Option<[OpId; 2]> {
    let OpKind::Sequence(list) = kind else { return None };
    let [test, then] = **list else { return None };
    Some([ops[test.index()].kind.negated(ops)?, then])
}

/// A rule of a switch.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Leaf {
    pub op: OpId,
    pub rule: RuleId,
    /// Once it has matched, the place of the first leaf that may still be tried: at once if it is a veto, or else on backtracking.
    pub after: u32,
    pub is_veto: bool,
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
            leaves.push(Leaf { op: id, rule, after: committed.unwrap_or(end), is_veto: false });
        } else if let Some([vetoes, then]) = vetoed(&op.kind, &self.ops) {
            let start = leaves.len();
            self.add_leaves(vetoes, Some(end), leaves);
            leaves[start..].iter_mut().for_each(|leaf| leaf.is_veto = true);
            return self.add_leaves(then, committed, leaves);
        }
        let operands = op.kind.list();
        for (place, operand) in operands.iter().enumerate() {
            let decides = matches!(op.kind, OpKind::OrElse(_)) && place + 1 < operands.len();
            self.add_leaves(*operand, committed.or(decides.then_some(end)), leaves);
        }
    }
}
