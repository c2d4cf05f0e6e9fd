//! The items of rules and graphs.

use portwright_rules::Spanned;
use portwright_rules::syntax::{Attr, EdgeItem, Item, ItemKind, Name, PortRef, TypeRef};

use super::{Builder, Node, Parsed, Parts, Rule, only_part};

impl Builder {
    pub fn item(&mut self, node: Node<'_>) -> Parsed<Item> {
        let node = only_part(node);
        let span = self.span(&node);
        let kind = match node.as_rule() {
            Rule::unless_item => {
                ItemKind::Unless(Parts::of(node).map(|item| self.item(item)).collect::<Parsed<_>>()?)
            }
            _ => self.flat_item(node)?,
        };
        Ok(Spanned::new(kind, span))
    }

    fn flat_item(&mut self, node: Node<'_>) -> Parsed<ItemKind> {
        let rule = node.as_rule();
        let mut parts = Parts::of(node);
        Ok(match rule {
            Rule::where_item => ItemKind::Where(self.expr(parts.required())?),
            Rule::rate_item => ItemKind::Rate(self.expr(parts.required())?),
            Rule::do_item => ItemKind::Do(self.expr(parts.required())?),
            Rule::closed_item => ItemKind::Closed(self.ports(parts)?),
            Rule::anchor_item => ItemKind::Anchor(self.names(parts)?),
            Rule::bridge_item => {
                ItemKind::Bridge { source: self.port(parts.required())?, targets: self.ports(parts)? }
            }
            Rule::wire_item => ItemKind::Wire(self.port(parts.required())?, self.port(parts.required())?),
            Rule::drop_item => ItemKind::Drop(self.ports(parts)?),
            Rule::position_item => ItemKind::Position(self.names(parts)?),
            Rule::ban_item => ItemKind::Ban(self.names(parts)?),
            Rule::edge_item => ItemKind::Edge(self.edge(parts)?),
            Rule::node_item => ItemKind::Node {
                name: self.name(parts.required())?,
                node_type: self.node_type(parts.required())?,
                attrs: self.attrs(parts.next())?,
            },
            Rule::port_item => {
                ItemKind::Port { port: self.port(parts.required())?, attrs: self.attrs(parts.next())? }
            }
            _ => ItemKind::Mention { name: self.name(parts.required())?, attrs: self.attrs(parts.next())? },
        })
    }

    fn edge(&mut self, mut parts: Parts<'_>) -> Parsed<EdgeItem> {
        let is_named = parts.peek().is_some_and(|first| first.as_rule() == Rule::name);
        Ok(EdgeItem {
            name: is_named.then(|| self.name(parts.required())).transpose()?,
            tail: self.port(parts.required())?,
            directed: parts.required().as_str() == "->",
            head: self.port(parts.required())?,
            attrs: self.attrs(parts.next())?,
        })
    }

    fn node_type(&self, node: Node<'_>) -> Parsed<TypeRef> {
        Ok(match node.as_rule() {
            Rule::variable => TypeRef::Variable(self.name(only_part(node))?),
            _ if node.as_str() == "_" => TypeRef::Any,
            _ => TypeRef::Named(self.name(node)?),
        })
    }

    pub(super) fn attrs(&mut self, braces: Option<Node<'_>>) -> Parsed<Vec<Attr>> {
        let attrs = braces.into_iter().flat_map(Parts::of).map(Parts::of);
        attrs
            .map(|mut attr| Ok(Attr { key: self.name(attr.required())?, value: self.expr(attr.required())? }))
            .collect()
    }

    fn ports(&self, parts: Parts<'_>) -> Parsed<Vec<PortRef>> {
        parts.map(|port| self.port(port)).collect()
    }

    fn names(&self, parts: Parts<'_>) -> Parsed<Vec<Name>> {
        parts.map(|name| self.name(name)).collect()
    }
}
