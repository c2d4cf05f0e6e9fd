//! Evaluating formulas.

use portwright_graphs::Value;

use super::arithmetic::{self, misuse};
use super::{Form, Formula, Function};
use crate::syntax::{BinaryOp, UnaryOp};
use crate::{Chance, Fault, FaultKind};

impl<L> Formula<L> {
    /// The formula's value. `read` gives a leaf's, or `None` for a missing attribute.
    /// `chance` may be `None` unless the formula [is random](Self::is_random).
    #[inline]
    pub fn evaluate(
        &self,
        read: &impl Fn(&L) -> Option<Value>,
        chance: Option<&mut Chance>,
    ) -> Result<Value, Fault> {
        match &self.form {
            Form::Constant(value) => Ok(value.clone()),
            Form::Leaf(leaf) => read(leaf).ok_or_else(|| Fault::new(FaultKind::MissingAttribute, self.span)),
            _ => self.operate(read, chance),
        }
    }

    /// Whether the formula holds as a condition. It does not if it reads a missing attribute.
    #[inline]
    pub fn holds(
        &self,
        read: &impl Fn(&L) -> Option<Value>,
        chance: Option<&mut Chance>,
    ) -> Result<bool, Fault> {
        match self.truth("a condition", read, chance) {
            Err(fault) if *fault.kind() == FaultKind::MissingAttribute => Ok(false),
            outcome => outcome,
        }
    }

    #[inline]
    fn truth(
        &self,
        user: &str,
        read: &impl Fn(&L) -> Option<Value>,
        chance: Option<&mut Chance>,
    ) -> Result<bool, Fault> {
        match self.evaluate(read, chance)? {
            Value::Bool(truth) => Ok(truth),
            other => Err(Fault::new(misuse(user, "`true` or `false`", &[&other]), self.span)),
        }
    }

    fn operate(
        &self,
        read: &impl Fn(&L) -> Option<Value>,
        mut chance: Option<&mut Chance>,
    ) -> Result<Value, Fault> {
        let outcome = match &self.form {
            Form::Constant(_) | Form::Leaf(_) => return self.evaluate(read, chance),
            Form::Unary(UnaryOp::Not, operand) => Ok(Value::Bool(!operand.truth("`not`", read, chance)?)),
            Form::Unary(UnaryOp::Negate, operand) => arithmetic::negate(&operand.evaluate(read, chance)?),
            Form::Binary(op @ (BinaryOp::And | BinaryOp::Or), operands) => {
                let (user, decisive) = if *op == BinaryOp::Or { ("`or`", true) } else { ("`and`", false) };
                let decided = operands[0].truth(user, read, chance.as_deref_mut())? == decisive;
                Ok(Value::Bool(if decided { decisive } else { operands[1].truth(user, read, chance)? }))
            }
            Form::Binary(op, operands) => {
                let left = operands[0].evaluate(read, chance.as_deref_mut())?;
                arithmetic::binary(*op, &left, &operands[1].evaluate(read, chance)?)
            }
            Form::Search(text, pattern) => arithmetic::search(&text.evaluate(read, chance)?, pattern),
            Form::Call(function, arguments) => {
                let mut values = smallvec::SmallVec::<[Value; 2]>::new();
                for argument in arguments {
                    values.push(argument.evaluate(read, chance.as_deref_mut())?);
                }
                match function {
                    Function::Min => arithmetic::extreme("`min`", std::cmp::Ordering::Less, &values),
                    Function::Max => arithmetic::extreme("`max`", std::cmp::Ordering::Greater, &values),
                    Function::Abs => arithmetic::abs(&values[0]),
                    Function::Random => arithmetic::random(&values, chance),
                    Function::Choice => chance
                        .and_then(Chance::choice)
                        .ok_or_else(|| FaultKind::Misuse("`choice()` has no value here".to_owned())),
                }
            }
        };
        outcome.map_err(|kind| Fault::new(kind, self.span))
    }
}
