//! Focusing expressions.

use super::{Builder, Infix, Node, Parsed, Parts, Rule, both, lowered, only_part};
use crate::syntax::{Direction, ElementKind, Filter, Focus, FocusKind, SetOp};

impl Builder {
    pub fn focus(&mut self, node: Node<'_>) -> Parsed<Focus> {
        self.chain(&mut Parts::of(node), 0)
    }

    fn set(&mut self, node: Node<'_>) -> Parsed<FocusKind> {
        match node.as_rule() {
            Rule::set_constant => Ok(match lowered(&node).as_str() {
                "crtgraph" => FocusKind::Graph,
                "crtpos" => FocusKind::Position,
                "crtban" => FocusKind::Ban,
                _ => FocusKind::Empty,
            }),
            Rule::set_function => self.set_function(Parts::of(node)),
            Rule::filter => self.filter(Parts::of(node)),
            Rule::property => self.property(Parts::of(node)),
            _ => Ok(FocusKind::Named(self.name(node)?.value)),
        }
    }

    fn set_function(&mut self, mut parts: Parts<'_>) -> Parsed<FocusKind> {
        let function = match lowered(&parts.required()).as_str() {
            "allsuc" => FocusKind::AllSuc,
            "nextsuc" => FocusKind::NextSuc,
            "onesuc" => FocusKind::OneSuc,
            "one" => FocusKind::One,
            _ => FocusKind::All,
        };
        Ok(function(Box::new(self.focus(parts.required())?)))
    }

    fn filter(&mut self, mut parts: Parts<'_>) -> Parsed<FocusKind> {
        let keyword = lowered(&parts.required());
        let source = Box::new(self.focus(parts.required())?);
        let element = match lowered(&parts.required()).as_str() {
            "node" => ElementKind::Node,
            "port" => ElementKind::Port,
            _ => ElementKind::Edge,
        };
        let filter = Filter { source, element, test: parts.next().map(|test| self.expr(test)).transpose()? };
        Ok(match keyword.as_str() {
            "property" => FocusKind::Property(filter),
            "ngbin" => FocusKind::Neighbours(Direction::Incoming, filter),
            "ngbout" => FocusKind::Neighbours(Direction::Outgoing, filter),
            _ => FocusKind::Neighbours(Direction::Any, filter),
        })
    }

    fn property(&mut self, mut parts: Parts<'_>) -> Parsed<FocusKind> {
        let test = Some(self.expr(parts.required())?);
        let source = Box::new(self.focus(parts.required())?);
        Ok(FocusKind::Property(Filter { source, element: ElementKind::Node, test }))
    }
}

impl Infix for FocusKind {
    type Op = SetOp;

    fn operand(builder: &mut Builder, parts: &mut Parts<'_>) -> Parsed<Focus> {
        let node = only_part(parts.required());
        match node.as_rule() {
            Rule::focus => builder.focus(node),
            _ => builder.level(builder.span(&node), |builder| builder.set(node)),
        }
    }

    fn operator(written: &str) -> SetOp {
        match written.to_ascii_lowercase().as_str() {
            "\\" => SetOp::Difference,
            "&" | "∩" | "[cap]" => SetOp::Intersection,
            _ => SetOp::Union,
        }
    }

    fn precedence(op: SetOp) -> u8 {
        op.precedence()
    }

    fn join(op: SetOp, operands: Vec<Focus>) -> Self {
        let (left, right) = both(operands);
        Self::Binary(op, left, right)
    }
}
