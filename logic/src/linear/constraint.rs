//! Linear constraints.

use std::cmp::Ordering;

use dashu_ratio::RBig;

use super::Expr;

/// How an expression compares with zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Relation {
    /// `=`
    Equal,
    /// `>`
    Greater,
    /// `>=`
    AtLeast,
    /// `<`
    Less,
    /// `=<`
    AtMost,
    /// `=\=`
    Unequal,
}

impl Relation {
    /// Whether it holds between two values that are in this order.
    pub fn admits(self, order: Ordering) -> bool {
        match self {
            Self::Equal => order.is_eq(),
            Self::Greater => order.is_gt(),
            Self::AtLeast => order.is_ge(),
            Self::Less => order.is_lt(),
            Self::AtMost => order.is_le(),
            Self::Unequal => order.is_ne(),
        }
    }

    /// The relation that holds exactly when this one does not.
    pub fn negated(self) -> Self {
        match self {
            Self::Equal => Self::Unequal,
            Self::Greater => Self::AtMost,
            Self::AtLeast => Self::Less,
            Self::Less => Self::AtLeast,
            Self::AtMost => Self::Greater,
            Self::Unequal => Self::Equal,
        }
    }

    /// The relation with its sides swapped.
    pub fn mirrored(self) -> Self {
        match self {
            Self::Equal | Self::Unequal => self,
            Self::Greater => Self::Less,
            Self::AtLeast => Self::AtMost,
            Self::Less => Self::Greater,
            Self::AtMost => Self::AtLeast,
        }
    }

    /// `>` or `>=`
    pub(super) fn above(strict: bool) -> Self {
        if strict { Self::Greater } else { Self::AtLeast }
    }

    /// Whether it rules out equality.
    pub(super) fn is_strict(self) -> bool {
        !self.admits(Ordering::Equal)
    }
}

/// `expr relation 0`
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Constraint {
    /// The left side.
    pub expr: Expr,
    /// How it compares with zero.
    pub relation: Relation,
}

impl Constraint {
    /// `expr relation 0`
    pub fn new(expr: Expr, relation: Relation) -> Self {
        Self { expr, relation }
    }

    /// The constraint that holds exactly when this one does not.
    pub fn negated(&self) -> Self {
        Self::new(self.expr.clone(), self.relation.negated())
    }

    /// The same constraint, divided through by a number that is not zero.
    pub(super) fn divided(&self, divisor: &RBig) -> Self {
        let relation = if *divisor < RBig::ZERO { self.relation.mirrored() } else { self.relation };
        Self::new(self.expr.times(&(RBig::ONE / divisor)), relation)
    }
}
