//! Taking formulas apart and writing them out, to explain why they fail.

use portwright_graphs::Value;

use super::compile::FUNCTIONS;
use super::{Form, Formula};
use crate::syntax::{BinaryOp, Expr, ExprKind, Name};

impl<L> Formula<L> {
    /// The operands of its outermost `and`s, from left to right; without any, the formula itself.
    pub(crate) fn conjuncts(&self) -> Vec<&Self> {
        match &self.form {
            Form::Binary(BinaryOp::And, operands) => operands.iter().flat_map(Self::conjuncts).collect(),
            _ => vec![self],
        }
    }

    /// The leaf that is the whole formula, if it is one.
    pub(crate) fn as_leaf(&self) -> Option<&L> {
        match &self.form {
            Form::Leaf(leaf) => Some(leaf),
            _ => None,
        }
    }

    /// The two sides, if the formula is `leaf == other`.
    pub(crate) fn as_equation(&self) -> Option<(&L, &Self)> {
        match &self.form {
            Form::Binary(BinaryOp::Equal, operands) => Some((operands[0].as_leaf()?, &operands[1])),
            _ => None,
        }
    }

    /// The formula as a syntax tree, given how each leaf is written.
    pub(crate) fn written(&self, leaf_text: &impl Fn(&L) -> ExprKind) -> Expr {
        let inner = |operand: &Self| Box::new(operand.written(leaf_text));
        let kind = match &self.form {
            Form::Constant(value) => ExprKind::Literal(value.clone()),
            Form::Leaf(leaf) => leaf_text(leaf),
            Form::Unary(op, operand) => ExprKind::Unary(*op, inner(operand)),
            Form::Binary(op, operands) => ExprKind::Binary(*op, inner(&operands[0]), inner(&operands[1])),
            Form::Search(text, pattern) => {
                let pattern = Expr::unplaced(ExprKind::Literal(Value::text(pattern.as_str())));
                ExprKind::Binary(BinaryOp::Matches, inner(text), Box::new(pattern))
            }
            Form::Call(function, arguments) => {
                let entry = FUNCTIONS.into_iter().find(|entry| entry.1 == *function);
                let name = entry.expect("every function is in the table").0;
                let arguments = arguments.iter().map(|argument| argument.written(leaf_text));
                ExprKind::Call(Name::unplaced(name.to_owned()), arguments.collect())
            }
        };
        Expr::new(kind, self.span)
    }
}
