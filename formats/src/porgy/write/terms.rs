//! A rule's expressions, and the variables by which they read the left side.

use std::collections::BTreeMap;

use portwright_graphs::Value;
use portwright_rules::Spanned;
use portwright_rules::syntax::{BinaryOp, Expr, ExprKind, UnaryOp};

use super::outline::{KEYWORDS, Outline};
use super::ports::Ports;
use crate::porgy::attributes::AttrId;
use crate::porgy::formula::{Term, binary};
use crate::porgy::names::Names;
use crate::porgy::tulip::Element;

pub struct Terms<'a> {
    outline: &'a Outline<'a>,
    ports: &'a Ports,
    names: Names,
    /// The variables that the left side must bind.
    pub bound: BTreeMap<(Element, AttrId), ExprKind>,
}

fn call(function: &str, arguments: impl IntoIterator<Item = ExprKind>) -> ExprKind {
    ExprKind::Call(
        Spanned::unplaced(function.to_owned()),
        arguments.into_iter().map(Expr::unplaced).collect(),
    )
}

impl<'a> Terms<'a> {
    pub fn new(outline: &'a Outline, ports: &'a Ports) -> Self {
        Self { outline, ports, names: Names::except(&KEYWORDS), bound: BTreeMap::new() }
    }

    /// A new variable for an attribute of the node with this name.
    pub fn variable(&mut self, owner: &str, attr: AttrId) -> ExprKind {
        ExprKind::Variable(self.names.take(&format!("{owner}_{}", self.outline.project.attributes[attr].key)))
    }

    /// The value of an attribute of a left element.
    pub fn read(&mut self, element: Element, attr: AttrId) -> ExprKind {
        if let Some(known) = self.outline.rule.known(element, attr) {
            return ExprKind::Literal(known.clone());
        }
        if !self.bound.contains_key(&(element, attr)) {
            let variable = match element {
                Element::Node(id) => self.variable(&self.outline.names[&self.outline.centre(id)], attr),
                Element::Edge(_) => self.variable("edge", attr),
            };
            self.bound.insert((element, attr), variable);
        }
        self.bound[&(element, attr)].clone()
    }

    pub fn expression(&mut self, term: &Term) -> ExprKind {
        match term {
            Term::Literal(value) => ExprKind::Literal(value.clone()),
            Term::Read(element, attr) => self.read(*element, *attr),
            Term::Degree(id) => {
                let ports = self.outline.placed.get(id).map_or(std::slice::from_ref(id), |node| &node.ports);
                let degrees = ports.iter().map(|port| self.degree(*port));
                degrees
                    .reduce(|sum, next| binary(BinaryOp::Add, sum, next))
                    .unwrap_or(ExprKind::Literal(Value::Int(0)))
            }
            Term::Negate(inner) => {
                ExprKind::Unary(UnaryOp::Negate, Box::new(Expr::unplaced(self.expression(inner))))
            }
            Term::Binary(op, pair) => binary(*op, self.expression(&pair[0]), self.expression(&pair[1])),
            Term::Call(function, pair) => call(function, pair.each_ref().map(|term| self.expression(term))),
            // Our `random(x)` refuses a bound of 0, and gives an integer for an integer.
            Term::Random(bound) => match self.expression(bound) {
                ExprKind::Literal(bound) if bound.equals(&Value::Int(1)) => call("random", []),
                bound => binary(BinaryOp::Multiply, call("random", []), bound),
            },
        }
    }

    pub fn degree(&self, port: u32) -> ExprKind {
        call("degree", [ExprKind::Port(self.ports.references[&port].clone())])
    }
}
