//! Checking a left side and its negative patterns.

use std::sync::Arc;

use super::keyword;
use super::scope::{Binding, Checker};
use crate::formula::Formula;
use crate::pattern::{
    Clause, EdgeAt, Pick, PortAt, Reading, Shape, Site, Slot, TestKind, TypeSet, TypeSource,
};
use crate::syntax::{Attr, EdgeItem, ExprKind, Item, ItemKind, Name, PortRef, TypeRef};
use crate::{Diagnostic, Span};

impl Checker<'_> {
    pub(super) fn left_side(&mut self, items: &[Item]) {
        self.pattern.positive.slots = self.clause(items, false);
        self.pattern.variables = self.scope.values.clone().into_iter().collect();
        self.pattern.type_variables = self.scope.types.clone().into_iter().collect();
        self.pattern.node_count =
            items.iter().filter(|item| matches!(item.value, ItemKind::Node { .. })).count();
        self.pattern.edge_count = items.iter().filter(|item| matches!(item.value, ItemKind::Edge(_))).count();
        for item in items {
            if let ItemKind::Unless(inner) = &item.value {
                self.negative(inner, item.span);
            }
        }
    }

    fn negative(&mut self, items: &[Item], span: Span) {
        if items.is_empty() {
            let never =
                Diagnostic::warning(span, "this rule never matches, since an empty `unless` always holds");
            self.report.push(never);
        }
        let (outer_scope, outer_tests) = (self.scope.clone(), std::mem::take(&mut self.tests));
        let slots = self.clause(items, true);
        self.scope = outer_scope;
        let tests = std::mem::replace(&mut self.tests, outer_tests);

        let pattern = &self.pattern;
        let ends =
            slots.clone().filter_map(|slot| pattern.edge(slot)).flat_map(|edge| [edge.tail, edge.head]);
        let named =
            ends.flat_map(PortAt::slots).chain(tests.iter().flat_map(|test| test.needs.iter().copied()));
        let rivals = pattern
            .positive
            .slots
            .clone()
            .filter(|outer| slots.clone().any(|own| pattern.may_collide(own, *outer)));
        let needs: Vec<_> = named.filter(|slot| *slot < slots.start).chain(rivals).collect();
        self.add_test(TestKind::Absent(self.pattern.negatives.len()), needs, span);
        self.pattern.negatives.push(Clause { slots, tests });
    }

    /// Checks items in passes, so that they may be written in any order.
    fn clause(&mut self, items: &[Item], negative: bool) -> std::ops::Range<Slot> {
        let start = self.pattern.elements.len();
        let slots = self.declare_elements(items);
        let mut patterns: Vec<(Site, &[Attr])> = Vec::new();
        for (item, slot) in items.iter().zip(slots) {
            patterns.extend(self.site(item, slot));
        }
        let mut equations = Vec::new();
        for (site, attrs) in patterns {
            self.attribute_patterns(site, attrs, &mut equations);
        }
        for (attribute, attr) in equations {
            if let Some(wanted) = self.formula(&attr.value) {
                self.condition(attribute.equal_to(wanted), negative);
            }
        }
        for item in items {
            self.requirement(item, start, negative);
        }
        start..self.pattern.elements.len()
    }

    /// Numbers the nodes, then the edges, then the port variables. Gives each item's slot.
    fn declare_elements(&mut self, items: &[Item]) -> Vec<Slot> {
        let mut slots = vec![0; items.len()];
        for (item, slot) in items.iter().zip(&mut slots) {
            if let ItemKind::Node { name, node_type, .. } = &item.value {
                *slot = self.pattern_node(name, node_type, item.span);
            }
        }
        for (item, slot) in items.iter().zip(&mut slots) {
            if let ItemKind::Edge(edge) = &item.value {
                // The ends are filled in once every name is known.
                let unknown = PortAt { node: 0, pick: Pick::Variable(0) };
                let shape = Shape::Edge(EdgeAt { tail: unknown, head: unknown, directed: edge.directed });
                let text = format!("{} {} {}", edge.tail, if edge.directed { "->" } else { "--" }, edge.head);
                *slot = self.add_element(shape, text, item.span);
                if let Some(name) = &edge.name {
                    self.declare(name, Binding::Edge(*slot));
                }
            }
        }
        for port in items.iter().flat_map(|item| binding_ports(item)).filter(|port| port.is_variable) {
            if !self.scope.ports.contains_key(&port.port.value) {
                let slot = self.add_element(Shape::PortVariable, port.port.value.clone(), port.port.span);
                self.scope.ports.insert(port.port.value.clone(), slot);
                if let Some((Binding::Node(owner, _), _)) = self.scope.elements.get(&port.node.value) {
                    self.pattern.variable_owners.push((slot, *owner));
                }
            }
        }
        slots
    }

    fn pattern_node(&mut self, name: &Name, written: &TypeRef, span: Span) -> Slot {
        let slot = self.pattern.elements.len();
        let (types, node_type) = match written {
            TypeRef::Named(type_name) => match self.find_type(type_name) {
                Some(id) => (TypeSet(Arc::new([id])), Some(TypeSource::Fixed(id))),
                None => (TypeSet::default(), None),
            },
            TypeRef::Any | TypeRef::Variable(_) => {
                (TypeSet(self.signature.types_with(None)), Some(TypeSource::Like(slot)))
            }
        };
        self.add_element(Shape::Node(types), name.value.clone(), span);
        self.declare(name, Binding::Node(slot, node_type));
        if let TypeRef::Variable(variable) = written {
            let first = *self.scope.types.entry(variable.value.clone()).or_insert(slot);
            if first != slot {
                self.add_test(TestKind::SameType(first, slot), [first, slot], variable.span);
            }
        }
        slot
    }

    /// What an item's attribute patterns are about, if it can have any.
    fn site<'t>(&mut self, item: &'t Item, slot: Slot) -> Option<(Site, &'t [Attr])> {
        // An element that failed to resolve still binds its variables, to spare further errors.
        let unresolved = Site::Node(0);
        Some(match &item.value {
            ItemKind::Node { attrs, .. } => (Site::Node(slot), attrs),
            ItemKind::Edge(EdgeItem { tail, head, directed, attrs, .. }) => {
                if let (Some(tail), Some(head)) = (self.find_port(tail), self.find_port(head)) {
                    self.pattern.elements[slot].shape =
                        Shape::Edge(EdgeAt { tail, head, directed: *directed });
                }
                (Site::Edge(slot), attrs)
            }
            ItemKind::Port { port, attrs } => (self.find_port(port).map_or(unresolved, Site::Port), attrs),
            ItemKind::Mention { name, attrs } => match self.find_element(name, "node or edge") {
                Some(Binding::Node(slot, _)) => (Site::Node(slot), attrs),
                Some(Binding::Edge(slot)) => (Site::Edge(slot), attrs),
                None => (unresolved, attrs),
            },
            _ => return None,
        })
    }

    /// Adds tests for literals and new variables. Anything else waits in `equations`.
    fn attribute_patterns<'t>(
        &mut self,
        site: Site,
        attrs: &'t [Attr],
        equations: &mut Vec<(Formula<Reading>, &'t Attr)>,
    ) {
        for (key, attr) in self.keys(attrs) {
            let kind = match &attr.value.value {
                ExprKind::Literal(value) => TestKind::AttrIs(site, key, value.clone()),
                ExprKind::Variable(name) if name == "_" => TestKind::HasAttr(site, key),
                ExprKind::Variable(name) if !self.scope.values.contains_key(name) => {
                    self.scope.values.insert(name.clone(), (site, key));
                    TestKind::HasAttr(site, key)
                }
                _ => {
                    equations.push((Formula::leaf(Reading::Attr(site, key), attr.key.span), attr));
                    continue;
                }
            };
            self.add_test(kind, site.slots(), attr.key.span.to(attr.value.span));
        }
    }

    fn condition(&mut self, formula: Formula<Reading>, negative: bool) {
        let span = formula.span();
        if let Some(misplaced) = formula.misplaced_choice() {
            self.report.push(misplaced);
        } else if !formula.is_random() {
            let needs: Vec<_> = formula.leaves().iter().flat_map(|(leaf, _)| leaf.slots()).collect();
            self.add_test(TestKind::Condition(formula), needs, span);
        } else if negative {
            self.report.push(Diagnostic::error(span, "`random` cannot be used inside `unless`"));
        } else {
            self.pattern.gambles.push(formula);
        }
    }

    fn requirement(&mut self, item: &Item, clause_start: Slot, negative: bool) {
        match &item.value {
            ItemKind::Node { .. } | ItemKind::Edge(_) | ItemKind::Port { .. } | ItemKind::Mention { .. } => {}
            ItemKind::Where(condition) => {
                if let Some(formula) = self.formula(condition) {
                    self.condition(formula, negative);
                }
            }
            ItemKind::Closed(ports) => {
                let edges: Vec<_> = self
                    .pattern
                    .positive
                    .slots
                    .clone()
                    .chain(clause_start..self.pattern.elements.len())
                    .collect();
                for written in ports {
                    if let Some(port) = self.find_port(written) {
                        self.add_closed_test(port, &edges, true, written.node.span.to(written.port.span));
                    }
                }
            }
            ItemKind::Anchor(_) | ItemKind::Rate(_) | ItemKind::Unless(_) if negative => {
                let message = format!("`{}` cannot be used inside `unless`", keyword(item));
                self.report.push(Diagnostic::error(item.span, message));
            }
            ItemKind::Rate(_) | ItemKind::Unless(_) => {}
            ItemKind::Anchor(names) => {
                for name in names {
                    if let Some((slot, _)) = self.find_node(name) {
                        self.add_test(TestKind::Anchored(slot), [slot], name.span);
                    }
                }
            }
            misplaced => {
                let error = Diagnostic::error(
                    item.span,
                    format!("`{}` belongs on the right of `=>`", keyword(misplaced)),
                );
                self.report.push(match misplaced {
                    ItemKind::Position(_) => {
                        error.with_help("to require that a node is in P, write `anchor`")
                    }
                    _ => error,
                });
            }
        }
    }
}

/// The ports of an item at which a port variable is bound.
fn binding_ports(item: &ItemKind) -> Vec<&PortRef> {
    match item {
        ItemKind::Edge(edge) => vec![&edge.tail, &edge.head],
        ItemKind::Port { port, .. } => vec![port],
        ItemKind::Closed(ports) => ports.iter().collect(),
        _ => Vec::new(),
    }
}
