//! Expressions, as far as the generator writes them. None of those can be misused.

use portwright_graphs::Value;
use portwright_rules::syntax::{BinaryOp, Expr, ExprKind, UnaryOp};

/// The value, or `None` if `leaf`, which reads variables and the degrees of ports, lacks one.
pub fn evaluate(expr: &Expr, leaf: &dyn Fn(&ExprKind) -> Option<Value>) -> Option<Value> {
    let of = |expr| evaluate(expr, leaf);
    let truth = |expr| Some(of(expr)? == Value::Bool(true));
    Some(match &expr.value {
        ExprKind::Literal(value) => value.clone(),
        ExprKind::Unary(UnaryOp::Not, operand) => Value::Bool(!truth(operand)?),
        ExprKind::Binary(BinaryOp::And, a, b) => Value::Bool(truth(a)? && truth(b)?),
        ExprKind::Binary(BinaryOp::Or, a, b) => Value::Bool(truth(a)? || truth(b)?),
        ExprKind::Binary(op, a, b) => binary(*op, &of(a)?, &of(b)?),
        ExprKind::Call(name, arguments) if name.value == "degree" => of(&arguments[0])?,
        other => leaf(other)?,
    })
}

fn binary(op: BinaryOp, a: &Value, b: &Value) -> Value {
    match (op, a, b) {
        (BinaryOp::Equal, ..) => Value::Bool(a == b),
        (BinaryOp::NotEqual, ..) => Value::Bool(a != b),
        (BinaryOp::Less, Value::Int(a), Value::Int(b)) => Value::Bool(a < b),
        (BinaryOp::GreaterOrEqual, Value::Int(a), Value::Int(b)) => Value::Bool(a >= b),
        (BinaryOp::Add, Value::Int(a), Value::Int(b)) => Value::Int(a + b),
        (BinaryOp::Remainder, Value::Int(a), Value::Int(b)) => Value::Int(a % b),
        (BinaryOp::Matches, Value::Text(text), Value::Text(word)) => {
            Value::Bool(text.contains(word.as_str()))
        }
        _ => panic!("the generator does not write {a} {} {b}", op.symbol()),
    }
}
