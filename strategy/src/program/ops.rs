//! The operators that the machine runs. Derived forms such as `try` and `|||` are lowered to these.

use std::sync::Arc;

use portwright_rules::{RuleId, Span};

use super::switch::Tree;
use crate::focus::{SetTest, SetUpdate};

/// One operator of a program's strategies.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct OpId(pub(crate) u32);

impl OpId {
    /// The index, for use with side tables.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// An operator as its author sees it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Operator {
    /// Its whole text if it acts or tests by itself, as `one(r)` and `setPos(F)` do; otherwise
    /// its keyword or symbol.
    pub text: Arc<str>,
    /// The keyword or symbol of the operator that it is an operand of, if any.
    pub within: Option<&'static str>,
    /// The named strategy that it is part of, if any.
    pub strategy: Option<Arc<str>>,
    /// Where it was written.
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(crate) struct Op {
    pub kind: OpKind,
    pub operator: Operator,
    /// Whether it can end without a success. Running for ever is not failing.
    pub can_fail: bool,
    /// In a sequence, the operands from this place on cannot fail.
    pub sure_from: usize,
    /// If it only chooses among plain rules, those rules, and the operator of each.
    pub rules: Box<[RuleId]>,
    pub rule_ops: Box<[OpId]>,
    /// It makes exactly one rewrite or, leaving no trace, fails.
    pub is_atomic: bool,
    /// Whether it has a success can be told without rewriting.
    pub is_probe: bool,
    /// What is known of it, if it only chooses among rules; and whether it is run as a [switch](super::switch).
    pub tree: Option<Tree>,
    pub is_switch: bool,
    /// Whether it is `not(isEmpty(CrtPos))`.
    pub tests_for_position: bool,
}

impl Op {
    /// An operator whose properties are yet to be worked out.
    pub fn new(kind: OpKind, operator: Operator) -> Self {
        Self {
            kind,
            operator,
            can_fail: false,
            sure_from: 0,
            rules: Box::default(),
            rule_ops: Box::default(),
            is_atomic: false,
            is_probe: false,
            tree: None,
            is_switch: false,
            tests_for_position: false,
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) enum OpKind {
    Id,
    Fail,
    Rule(RuleId),
    /// `one` of a choice of rules.
    Draw(Box<[RuleId]>, Timing),
    /// `one` of any other application, whose successes must be listed to draw from them.
    Survey(OpId),
    /// A named strategy, or the body of one.
    Call(OpId),
    Test(SetTest),
    Update(SetUpdate),
    /// In an exploration, a test whose focus draws nodes: every draw must give the same answer.
    TestEveryWay(SetTest),
    /// In an exploration, an update whose focus draws nodes: one success for each draw.
    UpdateEveryWay(SetUpdate),
    Sequence(Box<[OpId]>),
    Choice(Box<[OpId]>),
    OrElse(Box<[OpId]>),
    Parallel(Box<[OpId]>),
    First(OpId),
    If {
        condition: OpId,
        then: OpId,
        otherwise: OpId,
    },
    While {
        condition: OpId,
        body: OpId,
        max: Option<u64>,
    },
    Repeat {
        body: OpId,
        max: Option<u64>,
    },
    For {
        body: OpId,
        count: u64,
    },
    Pick(Box<[(OpId, f64)]>),
}

/// Whether a draw takes time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Timing {
    /// It is uniform, and the clock stays.
    Instant,
    /// It is an event: the rules have rates above 0, and race.
    Timed,
}

impl OpKind {
    /// The operands of an operator that has one, or a list of them, and nothing else.
    #[inline]
    pub fn list(&self) -> &[OpId] {
        match self {
            Self::Survey(body) | Self::Call(body) | Self::First(body) => std::slice::from_ref(body),
            Self::Sequence(list) | Self::Choice(list) | Self::OrElse(list) | Self::Parallel(list) => list,
            _ => &[],
        }
    }

    pub fn operands(&self) -> Vec<OpId> {
        match self {
            Self::Repeat { body, .. } | Self::For { body, .. } => vec![*body],
            Self::If { condition, then, otherwise } => vec![*condition, *then, *otherwise],
            Self::While { condition, body, .. } => vec![*condition, *body],
            Self::Pick(branches) => branches.iter().map(|(op, _)| *op).collect(),
            _ => self.list().to_vec(),
        }
    }

    /// S, if the operator is `not(S)`.
    pub fn negated(&self, ops: &[Op]) -> Option<OpId> {
        let Self::If { condition, then, otherwise } = self else { return None };
        matches!([then, otherwise].map(|id| &ops[id.index()].kind), [Self::Fail, Self::Id])
            .then_some(*condition)
    }

    pub fn is_unbounded_loop(&self) -> bool {
        matches!(self, Self::Repeat { max: None, .. } | Self::While { max: None, .. })
    }
}
