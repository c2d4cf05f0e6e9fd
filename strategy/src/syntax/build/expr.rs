//! Expressions.

use portwright_graphs::Value;
use portwright_rules::syntax::{BinaryOp, Expr, ExprKind, PortRef, UnaryOp};
use portwright_rules::{Diagnostic, Span};

use super::{Builder, Infix, Node, Parsed, Parts, Rule, both, only_part};

impl Builder {
    pub fn expr(&mut self, node: Node<'_>) -> Parsed<Expr> {
        self.chain(&mut Parts::of(node), 0)
    }

    pub(super) fn port(&self, node: Node<'_>) -> Parsed<PortRef> {
        let mut parts = Parts::of(node);
        let (node, port) = (parts.required(), parts.required());
        let is_variable = port.as_rule() == Rule::variable;
        let port = if is_variable { only_part(port) } else { port };
        Ok(PortRef { node: self.name(node)?, port: self.name(port)?, is_variable })
    }

    fn prefixed(&mut self, prefix: Node<'_>, parts: &mut Parts<'_>) -> Parsed<Expr> {
        let op = if prefix.as_str() == "-" { UnaryOp::Negate } else { UnaryOp::Not };
        let mut tree = self.level(self.span(&prefix), |builder| {
            Ok(ExprKind::Unary(op, Box::new(builder.chain(parts, op.precedence())?)))
        })?;
        tree.span = self.between(prefix.as_span().start(), parts.end);
        Ok(tree)
    }

    fn call(&mut self, node: Node<'_>) -> Parsed<ExprKind> {
        let mut parts = Parts::of(node);
        let function = self.name(parts.required())?;
        Ok(ExprKind::Call(function, parts.map(|argument| self.expr(argument)).collect::<Parsed<_>>()?))
    }

    fn leaf(&self, node: Node<'_>) -> Parsed<ExprKind> {
        Ok(match node.as_rule() {
            Rule::number => ExprKind::Literal(self.number(&node)?),
            Rule::string => ExprKind::Literal(Value::text(self.unquoted(node)?.value)),
            Rule::boolean => ExprKind::Literal(Value::Bool(node.as_str() == "true")),
            Rule::port => ExprKind::Port(self.port(node)?),
            Rule::variable => ExprKind::NameVariable(self.name(only_part(node))?.value),
            _ => ExprKind::Variable(self.name(node)?.value),
        })
    }
}

impl Infix for ExprKind {
    type Op = BinaryOp;

    fn operand(builder: &mut Builder, parts: &mut Parts<'_>) -> Parsed<Expr> {
        let node = parts.required();
        if node.as_rule() == Rule::prefix {
            return builder.prefixed(node, parts);
        }
        let node = only_part(node);
        match node.as_rule() {
            Rule::expr => builder.expr(node),
            Rule::call => builder.level(builder.span(&node), |builder| builder.call(node)),
            _ => builder.level(builder.span(&node), |builder| builder.leaf(node)),
        }
    }

    fn operator(written: &str) -> BinaryOp {
        match written {
            "+" => BinaryOp::Add,
            "-" => BinaryOp::Subtract,
            "*" => BinaryOp::Multiply,
            "/" => BinaryOp::Divide,
            "%" => BinaryOp::Remainder,
            "==" => BinaryOp::Equal,
            "!=" => BinaryOp::NotEqual,
            "<" => BinaryOp::Less,
            "<=" => BinaryOp::LessOrEqual,
            ">" => BinaryOp::Greater,
            ">=" => BinaryOp::GreaterOrEqual,
            "=~" => BinaryOp::Matches,
            _ if written == "&&" || written.eq_ignore_ascii_case("and") => BinaryOp::And,
            _ => BinaryOp::Or,
        }
    }

    fn precedence(op: BinaryOp) -> u8 {
        op.precedence()
    }

    fn check_order(previous: Option<BinaryOp>, op: BinaryOp, span: Span) -> Parsed<()> {
        if op.chains() || previous.is_none_or(BinaryOp::chains) {
            return Ok(());
        }
        let error = Diagnostic::error(span, "comparisons cannot be chained");
        Err(error.with_help("write `a < b and b < c` for `a < b < c`").into())
    }

    fn join(op: BinaryOp, operands: Vec<Expr>) -> Self {
        let (left, right) = both(operands);
        Self::Binary(op, left, right)
    }
}
