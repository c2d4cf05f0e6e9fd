//! Checked expressions. What their names stand for is up to the user: rules bind variables, and
//! focusing expressions read attributes.

mod arithmetic;
mod compile;
mod evaluate;
mod inspect;
mod integers;

pub use compile::Reference;
use portwright_graphs::Value;
use regex::Regex;

use crate::syntax::{BinaryOp, UnaryOp};
use crate::{Diagnostic, Span};

/// An expression whose names have been resolved to leaves of type `L`.
#[derive(Clone, Debug)]
pub struct Formula<L> {
    form: Form<L>,
    span: Span,
}

#[derive(Clone, Debug)]
enum Form<L> {
    Constant(Value),
    Leaf(L),
    Unary(UnaryOp, Box<Formula<L>>),
    Binary(BinaryOp, Box<[Formula<L>; 2]>),
    /// `=~` against a pattern that is known beforehand.
    Search(Box<Formula<L>>, Regex),
    Call(Function, Vec<Formula<L>>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Function {
    Min,
    Max,
    Abs,
    Random,
    Choice,
}

impl<L> Formula<L> {
    /// The formula that is just one leaf.
    pub fn leaf(leaf: L, span: Span) -> Self {
        Self { form: Form::Leaf(leaf), span }
    }

    /// The formula `self == other`.
    #[must_use]
    pub fn equal_to(self, other: Self) -> Self {
        Self { span: self.span.to(other.span), form: Form::Binary(BinaryOp::Equal, Box::new([self, other])) }
    }

    /// Where the expression was written.
    pub fn span(&self) -> Span {
        self.span
    }

    /// Its leaves, from left to right, each with its place.
    pub fn leaves(&self) -> Vec<(&L, Span)> {
        match &self.form {
            Form::Leaf(leaf) => vec![(leaf, self.span)],
            _ => self.operands().iter().flat_map(Self::leaves).collect(),
        }
    }

    /// Whether it calls `random` or `choice`, and so may differ from one evaluation to the next.
    pub fn is_random(&self) -> bool {
        matches!(self.form, Form::Call(Function::Random | Function::Choice, _))
            || self.operands().iter().any(Self::is_random)
    }

    /// The error for a call of `choice`, if it has one, for where that has no meaning.
    pub fn misplaced_choice(&self) -> Option<Diagnostic> {
        match self.form {
            Form::Call(Function::Choice, _) => {
                Some(Diagnostic::error(self.span, "`choice()` can be used only on the right side of a rule"))
            }
            _ => self.operands().iter().find_map(Self::misplaced_choice),
        }
    }

    /// The leaves and constants, if the formula is just equations between such, joined by `or`.
    pub(crate) fn alternative_equations(&self) -> Option<Vec<(&L, &Value)>> {
        match &self.form {
            Form::Binary(BinaryOp::Or, operands) => {
                Some([operands[0].alternative_equations()?, operands[1].alternative_equations()?].concat())
            }
            Form::Binary(BinaryOp::Equal, _) => Some(vec![self.leading_equation()?]),
            _ => None,
        }
    }

    /// The leaves, if the formula is `a == b` or `a != b`, and whether it is the first.
    pub(crate) fn as_comparison_of_leaves(&self) -> Option<([&L; 2], bool)> {
        let Form::Binary(op @ (BinaryOp::Equal | BinaryOp::NotEqual), operands) = &self.form else {
            return None;
        };
        Some(([operands[0].as_leaf()?, operands[1].as_leaf()?], *op == BinaryOp::Equal))
    }

    /// A leaf and a constant that must be equal for the formula to hold, if it starts that way.
    pub fn leading_equation(&self) -> Option<(&L, &Value)> {
        match &self.form {
            Form::Binary(BinaryOp::And, operands) => operands[0].leading_equation(),
            Form::Binary(BinaryOp::Equal, operands) => match (&operands[0].form, &operands[1].form) {
                (Form::Leaf(leaf), Form::Constant(value)) | (Form::Constant(value), Form::Leaf(leaf)) => {
                    Some((leaf, value))
                }
                _ => None,
            },
            _ => None,
        }
    }

    fn operands(&self) -> &[Self] {
        match &self.form {
            Form::Constant(_) | Form::Leaf(_) => &[],
            Form::Unary(_, operand) | Form::Search(operand, _) => std::slice::from_ref(operand),
            Form::Binary(_, operands) => &**operands,
            Form::Call(_, arguments) => arguments,
        }
    }
}
