//! Choosing names, and changing them wherever they are used.

use portwright_formats::picture::{NodeKey, Side};
use portwright_rules::syntax::{Expr, ExprKind, Item, ItemKind, Name, PortRef, TypeRef};
use rustc_hash::FxHashSet;

use super::body::attrs_of;
use super::removal::Loss;
use super::{Body, Refusal, refuse};

/// The first of `stem1`, `stem2` and so on that is free.
pub fn fresh_name(stem: &str, is_taken: impl Fn(&str) -> bool) -> String {
    (1_u64..).map(|number| format!("{stem}{number}")).find(|name| !is_taken(name)).unwrap_or_default()
}

/// A place where an item names something.
pub(super) enum Use<'a> {
    /// A node or an edge.
    Element(&'a mut Name),
    Port(&'a mut PortRef),
}

/// Visits the names in an item, but not those inside a negative pattern.
fn visit(item: &mut ItemKind, found: &mut dyn FnMut(Use<'_>)) {
    attrs_of(item).into_iter().flatten().for_each(|attr| visit_expr(&mut attr.value, found));
    let (names, ports): (&mut [Name], Vec<&mut PortRef>) = match item {
        ItemKind::Node { name, .. } | ItemKind::Mention { name, .. } => (std::slice::from_mut(name), vec![]),
        ItemKind::Anchor(names) | ItemKind::Position(names) | ItemKind::Ban(names) => (names, vec![]),
        ItemKind::Edge(edge) => (edge.name.as_mut_slice(), vec![&mut edge.tail, &mut edge.head]),
        ItemKind::Port { port, .. } => (&mut [], vec![port]),
        ItemKind::Closed(ports) | ItemKind::Drop(ports) => (&mut [], ports.iter_mut().collect()),
        ItemKind::Bridge { source, targets } => (&mut [], targets.iter_mut().chain([source]).collect()),
        ItemKind::Wire(one, other) => (&mut [], vec![one, other]),
        ItemKind::Where(expr) | ItemKind::Rate(expr) | ItemKind::Do(expr) => return visit_expr(expr, found),
        ItemKind::Unless(_) => return,
    };
    names.iter_mut().map(Use::Element).chain(ports.into_iter().map(Use::Port)).for_each(found);
}

fn visit_expr(expr: &mut Expr, found: &mut dyn FnMut(Use<'_>)) {
    match &mut expr.value {
        ExprKind::Port(port) => found(Use::Port(port)),
        ExprKind::Unary(_, inner) => visit_expr(inner, found),
        ExprKind::Binary(_, left, right) => {
            [left, right].into_iter().for_each(|inner| visit_expr(inner, found))
        }
        ExprKind::Call(_, arguments) => arguments.iter_mut().for_each(|inner| visit_expr(inner, found)),
        ExprKind::Literal(_) | ExprKind::Variable(_) | ExprKind::NameVariable(_) => {}
    }
}

/// Renames the nodes and edges for which `new_name` has one.
pub(super) fn rename<'n>(items: &mut [Item], new_name: impl Fn(&str) -> Option<&'n str>) {
    for item in items {
        visit(&mut item.value, &mut |(Use::Element(name) | Use::Port(PortRef { node: name, .. }))| {
            if let Some(new) = new_name(name) {
                new.clone_into(&mut name.value);
            }
        });
    }
}

impl Body {
    fn all_items(&self) -> impl Iterator<Item = &Item> {
        self.sides().into_iter().flat_map(|side| self.items(side))
    }

    /// The names of all nodes and edges.
    pub fn names(&self) -> FxHashSet<String> {
        let named = self.all_items().filter_map(|item| match &item.value {
            ItemKind::Node { name, .. } => Some(name),
            ItemKind::Edge(edge) => edge.name.as_ref(),
            _ => None,
        });
        named.map(|name| name.value.clone()).collect()
    }

    pub(super) fn require_unused(&self, name: &str) -> Result<(), Refusal> {
        if self.names().contains(name) {
            refuse(format!("the name `{name}` is already used here"))
        } else {
            Ok(())
        }
    }

    pub fn rename_node(&mut self, node: &NodeKey, new: &str) -> Result<(), Refusal> {
        self.require_unused(new)?;
        let everywhere = node.side == Side::Graph || self.is_matched(&node.name);
        for side in self.sides().into_iter().filter(|side| everywhere || *side == node.side) {
            rename(self.items_mut(side)?, |name| (name == &*node.name).then_some(new));
        }
        Ok(())
    }

    /// The nodes of a type that can be named on a side.
    fn nodes_of_type(&self, side: Side, wanted: &str) -> Vec<String> {
        let nodes = self.left.iter().chain(self.items(side)).filter_map(|item| match &item.value {
            ItemKind::Node { name, node_type: TypeRef::Named(found), .. } if found.value == wanted => {
                Some(name)
            }
            _ => None,
        });
        nodes.map(|name| name.value.clone()).collect()
    }

    pub(super) fn has_type(&self, wanted: &str) -> bool {
        self.sides().into_iter().any(|side| !self.nodes_of_type(side, wanted).is_empty())
    }

    pub(super) fn rename_type(&mut self, old: &str, new: &str) -> Result<(), Refusal> {
        for side in self.sides() {
            for item in self.items_mut(side)? {
                if let ItemKind::Node { node_type: TypeRef::Named(name), .. } = &mut item.value
                    && name.value == old
                {
                    new.clone_into(&mut name.value);
                }
            }
        }
        Ok(())
    }

    /// Renames a port of a type or, with no new name, removes all that uses it.
    pub(super) fn change_port(
        &mut self,
        node_type: &str,
        old: &str,
        new: Option<&str>,
    ) -> Result<(), Refusal> {
        let mut lost_edges = Vec::new();
        for side in self.sides() {
            let nodes = self.nodes_of_type(side, node_type);
            let loss =
                Loss { nodes: nodes.iter().map(String::as_str).collect(), port: Some(old), is_matched: true };
            let Some(new) = new else {
                let edges = loss.strike(self.items_mut(side)?);
                lost_edges.extend(edges.into_iter().filter(|_| side == Side::Left));
                continue;
            };
            for item in self.items_mut(side)? {
                visit(&mut item.value, &mut |used| match used {
                    Use::Port(port) if loss.has_port(port) => new.clone_into(&mut port.port.value),
                    _ => {}
                });
            }
        }
        self.forget_edges(&lost_edges);
        Ok(())
    }
}
