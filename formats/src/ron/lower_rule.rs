//! From the items of a rule in RON to syntax trees.

use portwright_rules::syntax::{Attr, EdgeItem, Item, ItemKind, PortRef, TypeRef};
use portwright_rules::{Diagnostic, Spanned};
use portwright_strategy::syntax::parse_expr;

use super::reader::{Reader, bare};
use super::schema::{self, Attrs, WrittenItem};

impl<'a> Reader<'a> {
    pub fn item(&mut self, item: WrittenItem<'a>) -> Option<Item> {
        use schema::Item::*;
        let written = bare(item);
        let span = self.span(written);
        let kind = match self.parse(written)? {
            // `.pw` has no way to write these.
            Closed(ports) | Drop(ports) | Bridge { to: ports, .. } if ports.is_empty() => {
                return self.report(Diagnostic::error(span, "this item needs at least one port in its list"));
            }
            Anchor(nodes) if nodes.is_empty() => {
                return self.report(Diagnostic::error(span, "this item needs at least one node in its list"));
            }
            Node { name, node_type, attrs } => ItemKind::Node {
                name: self.name(name)?,
                node_type: self.type_ref(node_type)?,
                attrs: self.rule_attrs(attrs),
            },
            Keep { name, attrs } => {
                ItemKind::Mention { name: self.name(name)?, attrs: self.rule_attrs(attrs) }
            }
            Port { port, attrs } => ItemKind::Port { port: self.port(port)?, attrs: self.rule_attrs(attrs) },
            Edge { from, to, directed, name, attrs } => ItemKind::Edge(EdgeItem {
                tail: self.port(from)?,
                head: self.port(to)?,
                directed,
                name: name.and_then(|name| self.name(name)),
                attrs: self.rule_attrs(attrs),
            }),
            Closed(ports) => ItemKind::Closed(self.each(ports, Self::port)),
            Where(condition) => ItemKind::Where(self.source(condition, parse_expr)?),
            Do(action) => ItemKind::Do(self.source(action, parse_expr)?),
            Rate(rate) => ItemKind::Rate(self.source(rate, parse_expr)?),
            Unless(items) => ItemKind::Unless(self.each(items, Self::item)),
            Anchor(nodes) => ItemKind::Anchor(self.each(nodes, Self::name)),
            Bridge { from, to } => {
                ItemKind::Bridge { source: self.port(from)?, targets: self.each(to, Self::port) }
            }
            Wire(one, other) => ItemKind::Wire(self.port(one)?, self.port(other)?),
            Drop(ports) => ItemKind::Drop(self.each(ports, Self::port)),
            Position(nodes) => ItemKind::Position(self.each(nodes, Self::name)),
            Ban(nodes) => ItemKind::Ban(self.each(nodes, Self::name)),
        };
        Some(Spanned::new(kind, span))
    }

    fn type_ref(&mut self, node_type: schema::Type<'a>) -> Option<TypeRef> {
        match node_type {
            schema::Type::Named(name) => self.name(name).map(TypeRef::Named),
            schema::Type::Variable(name) => self.name(name).map(TypeRef::Variable),
            schema::Type::Any => Some(TypeRef::Any),
        }
    }

    fn port(&mut self, written: schema::Port<'a>) -> Option<PortRef> {
        let (schema::Port::Named(node, port) | schema::Port::Variable(node, port)) = written;
        let is_variable = matches!(written, schema::Port::Variable(..));
        Some(PortRef { node: self.name(node)?, port: self.name(port)?, is_variable })
    }

    fn rule_attrs(&mut self, attrs: Attrs<'a>) -> Vec<Attr> {
        self.each(attrs.0, |reader, (key, value)| {
            Some(Attr { key: reader.name(key)?, value: reader.source(value, parse_expr)? })
        })
    }
}
