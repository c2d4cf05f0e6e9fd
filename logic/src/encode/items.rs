//! Short ways to write the syntax trees of rules.

use portwright_graphs::Value;
use portwright_rules::syntax::{
    Attr, BinaryOp, EdgeItem, Expr, ExprKind, Item, ItemKind, Name, PortRef, TypeRef,
};

pub(super) fn name(text: impl Into<String>) -> Name {
    Name::unplaced(text.into())
}

pub(super) fn port(node: &str, port: &str) -> PortRef {
    PortRef { node: name(node), port: name(port), is_variable: false }
}

/// The port of an argument, counting from 0.
pub(super) fn arg(node: &str, place: usize) -> PortRef {
    port(node, &arg_name(place))
}

pub(super) fn arg_name(place: usize) -> String {
    format!("a{}", place + 1)
}

fn typed(node: &str, node_type: TypeRef, attr: Option<(&str, Expr)>) -> Item {
    let attrs = attr.into_iter().map(|(key, value)| Attr { key: name(key), value }).collect();
    Item::unplaced(ItemKind::Node { name: name(node), node_type, attrs })
}

pub(super) fn node(node: &str, node_type: &str, attr: Option<(&str, Expr)>) -> Item {
    typed(node, TypeRef::Named(name(node_type)), attr)
}

pub(super) fn any_node(node: &str, attr: Option<(&str, Expr)>) -> Item {
    typed(node, TypeRef::Any, attr)
}

pub(super) fn keep(node: &str) -> Item {
    Item::unplaced(ItemKind::Mention { name: name(node), attrs: Vec::new() })
}

pub(super) fn edge(tail: PortRef, head: PortRef) -> Item {
    Item::unplaced(ItemKind::Edge(EdgeItem { name: None, tail, head, directed: true, attrs: Vec::new() }))
}

/// An edge to a term.
pub(super) fn refer(tail: PortRef, term: &str) -> Item {
    edge(tail, port(term, "up"))
}

/// A bridge or, with no target, the black hole.
pub(super) fn bridge(source: PortRef, targets: Vec<PortRef>) -> Item {
    Item::unplaced(if targets.is_empty() {
        ItemKind::Drop(vec![source])
    } else {
        ItemKind::Bridge { source, targets }
    })
}

pub(super) fn anchor(node: &str) -> Item {
    Item::unplaced(ItemKind::Anchor(vec![name(node)]))
}

pub(super) fn position(node: &str) -> Item {
    Item::unplaced(ItemKind::Position(vec![name(node)]))
}

pub(super) fn condition(test: Expr) -> Item {
    Item::unplaced(ItemKind::Where(test))
}

pub(super) fn action(function: &str, arguments: Vec<Expr>) -> Item {
    Item::unplaced(ItemKind::Do(call(function, arguments)))
}

pub(super) fn literal(value: Value) -> Expr {
    Expr::unplaced(ExprKind::Literal(value))
}

pub(super) fn variable(name: &str) -> Expr {
    Expr::unplaced(ExprKind::Variable(name.to_owned()))
}

pub(super) fn call(function: &str, arguments: Vec<Expr>) -> Expr {
    Expr::unplaced(ExprKind::Call(name(function), arguments))
}

pub(super) fn binary(op: BinaryOp, left: Expr, right: Expr) -> Expr {
    Expr::unplaced(ExprKind::Binary(op, Box::new(left), Box::new(right)))
}
