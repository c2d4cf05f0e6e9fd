//! From written expressions to formulas.

use std::ops::RangeInclusive;

use portwright_graphs::Value;

use super::arithmetic::regex;
use super::{Form, Formula, Function};
use crate::syntax::{BinaryOp, Expr, ExprKind, Name, PortRef};
use crate::{Diagnostic, Span};

/// Something in an expression that its context must give a meaning to.
#[derive(Clone, Copy, Debug)]
pub enum Reference<'a> {
    /// A plain name.
    Variable(&'a str),
    /// `$T` or `$p`.
    NameVariable(&'a str),
    /// `degree(x.p)`.
    Degree(&'a PortRef),
}

/// Resolves a reference, or reports why it cannot and gives `None`.
type Resolve<'r, L> = dyn FnMut(Reference<'_>, Span, &mut Vec<Diagnostic>) -> Option<L> + 'r;

pub(super) const FUNCTIONS: [(&str, Function, RangeInclusive<usize>, &str); 5] = [
    ("min", Function::Min, 2..=usize::MAX, "two or more arguments"),
    ("max", Function::Max, 2..=usize::MAX, "two or more arguments"),
    ("abs", Function::Abs, 1..=1, "one argument"),
    ("random", Function::Random, 0..=2, "at most two arguments"),
    ("choice", Function::Choice, 0..=0, "no arguments"),
];

impl<L> Formula<L> {
    /// Checks an expression. Every mistake in it is reported, and then the result is `None`.
    pub fn compile(expr: &Expr, resolve: &mut Resolve<'_, L>, report: &mut Vec<Diagnostic>) -> Option<Self> {
        let span = expr.span;
        let form = match &expr.value {
            ExprKind::Literal(value) => Form::Constant(value.clone()),
            ExprKind::Variable(name) => Form::Leaf(resolve(Reference::Variable(name), span, report)?),
            ExprKind::NameVariable(name) => Form::Leaf(resolve(Reference::NameVariable(name), span, report)?),
            ExprKind::Port(port) => {
                let (node, name) = (&port.node.value, &port.port.value);
                let help = format!(
                    "to read an attribute, bind it to a variable on the left, as in `{node}: T {{{name}: v}}`; \
                     to count a port's edges, write `degree({node}.{name})`"
                );
                report.push(Diagnostic::error(span, "a port is not a value").with_help(help));
                return None;
            }
            ExprKind::Unary(op, operand) => {
                Form::Unary(*op, Box::new(Self::compile(operand, resolve, report)?))
            }
            ExprKind::Binary(op, left, right) => {
                let (left, right) =
                    (Self::compile(left, resolve, report), Self::compile(right, resolve, report));
                Self::binary(*op, left?, right?, report)?
            }
            ExprKind::Call(name, arguments) => Self::call(name, arguments, span, resolve, report)?,
        };
        Some(Self { form, span })
    }

    fn binary(op: BinaryOp, left: Self, right: Self, report: &mut Vec<Diagnostic>) -> Option<Form<L>> {
        let (BinaryOp::Matches, Form::Constant(pattern)) = (op, &right.form) else {
            return Some(Form::Binary(op, Box::new([left, right])));
        };
        let compiled =
            regex(pattern).map_err(|why| report.push(Diagnostic::error(right.span, why.to_string())));
        Some(Form::Search(Box::new(left), compiled.ok()?))
    }

    fn call(
        name: &Name,
        arguments: &[Expr],
        span: Span,
        resolve: &mut Resolve<'_, L>,
        report: &mut Vec<Diagnostic>,
    ) -> Option<Form<L>> {
        if name.value == "degree" {
            if let [Expr { value: ExprKind::Port(port), .. }] = arguments {
                return resolve(Reference::Degree(port), span, report).map(Form::Leaf);
            }
            report.push(Diagnostic::error(span, "`degree` takes one port, as in `degree(x.p)`"));
            return None;
        }
        let Some((_, function, arity, wanted)) = FUNCTIONS.iter().find(|entry| entry.0 == name.value) else {
            let known = FUNCTIONS.iter().map(|entry| entry.0).chain(["degree"]);
            let unknown = Diagnostic::error(name.span, format!("there is no function `{}`", name.value));
            report.push(
                unknown
                    .with_help("the functions are `min`, `max`, `abs`, `random`, `degree` and `choice`")
                    .suggesting(name, known),
            );
            return None;
        };
        if !arity.contains(&arguments.len()) {
            report.push(Diagnostic::error(
                span,
                format!("`{}` takes {wanted}, not {}", name.value, arguments.len()),
            ));
            return None;
        }
        if let (Function::Random, [Expr { value: ExprKind::Literal(Value::Int(1)), .. }]) =
            (function, arguments)
        {
            let always = Diagnostic::warning(span, "`random(1)` is always 0, the only integer below 1");
            report.push(always.with_help("write `random()` or `random(1.0)` for a float"));
        }
        let compiled: Vec<_> =
            arguments.iter().map(|argument| Self::compile(argument, resolve, report)).collect();
        Some(Form::Call(*function, compiled.into_iter().collect::<Option<_>>()?))
    }
}
