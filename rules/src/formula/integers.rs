//! A short way through formulas over small integers, which most are.
//!
//! It builds no values. Anything else, faults included, gives `None` and is left to evaluation proper.

use portwright_graphs::Value;

use super::arithmetic::small_integers;
use super::{Form, Formula, Function};
use crate::syntax::BinaryOp;

impl<L> Formula<L> {
    /// The value of arithmetic on small integers.
    #[inline(always)]
    pub(crate) fn integer(&self, read: &impl Fn(&L) -> Option<i64>) -> Option<i64> {
        match &self.form {
            Form::Constant(Value::Int(small)) => Some(*small),
            Form::Leaf(leaf) => read(leaf),
            Form::Binary(op, operands) => Self::combine(*op, operands, read),
            Form::Call(function, operands) => Self::call_on_integers(*function, operands, read),
            _ => None,
        }
    }

    fn combine(op: BinaryOp, [left, right]: &[Self; 2], read: &impl Fn(&L) -> Option<i64>) -> Option<i64> {
        small_integers(op, left.integer(read)?, right.integer(read)?)
    }

    fn call_on_integers(
        function: Function,
        operands: &[Self],
        read: &impl Fn(&L) -> Option<i64>,
    ) -> Option<i64> {
        match (function, operands) {
            (Function::Abs, [only]) => only.integer(read)?.checked_abs(),
            (Function::Min, [a, b]) => Some(a.integer(read)?.min(b.integer(read)?)),
            (Function::Max, [a, b]) => Some(a.integer(read)?.max(b.integer(read)?)),
            _ => None,
        }
    }

    /// The truth of comparisons of small integers, joined by `and` and `or`.
    pub(crate) fn decide(&self, read: &impl Fn(&L) -> Option<i64>) -> Option<bool> {
        let Form::Binary(op, operands) = &self.form else { return None };
        let [left, right] = &**operands;
        match op {
            BinaryOp::And => return Some(left.decide(read)? && right.decide(read)?),
            BinaryOp::Or => return Some(left.decide(read)? || right.decide(read)?),
            _ => {}
        }
        let (a, b) = (left.integer(read)?, right.integer(read)?);
        match op {
            BinaryOp::Equal => Some(a == b),
            BinaryOp::NotEqual => Some(a != b),
            BinaryOp::Less => Some(a < b),
            BinaryOp::LessOrEqual => Some(a <= b),
            BinaryOp::Greater => Some(a > b),
            BinaryOp::GreaterOrEqual => Some(a >= b),
            _ => None,
        }
    }
}
