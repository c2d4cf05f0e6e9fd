//! The names in force while a rule is checked, and how they resolve.

use indexmap::IndexMap;
use portwright_graphs::{Key, Signature, TypeId};

use crate::formula::{Formula, Reference};
use crate::pattern::{
    Element, Pattern, Pick, PortAt, Reading, Shape, Site, Slot, Test, TestKind, TypeSet, TypeSource,
};
use crate::syntax::{Attr, Expr, Name, PortRef};
use crate::{Diagnostic, Span};

/// What the name of a node or edge stands for.
#[derive(Clone, Copy, Debug)]
pub(super) enum Binding {
    /// A node, with its type. One of unknown type is `None`, so that it causes no further errors.
    Node(Slot, Option<TypeSource>),
    Edge(Slot),
}

#[derive(Clone, Debug, Default)]
pub(super) struct Scope {
    pub elements: IndexMap<String, (Binding, Span)>,
    pub values: IndexMap<String, (Site, Key)>,
    pub types: IndexMap<String, Slot>,
    pub ports: IndexMap<String, Slot>,
}

pub(super) struct Checker<'a> {
    pub signature: &'a mut Signature,
    pub pattern: Pattern,
    pub scope: Scope,
    /// The tests of the clause being checked.
    pub tests: Vec<Test>,
    pub report: Vec<Diagnostic>,
}

impl<'a> Checker<'a> {
    pub fn new(signature: &'a mut Signature) -> Self {
        Self {
            signature,
            pattern: Pattern::default(),
            scope: Scope::default(),
            tests: Vec::new(),
            report: Vec::new(),
        }
    }

    /// Reports a mistake; the `None` is for the caller to return.
    pub fn refuse<T>(&mut self, diagnostic: Diagnostic) -> Option<T> {
        self.report.push(diagnostic);
        None
    }

    pub fn add_element(&mut self, shape: Shape, name: String, span: Span) -> Slot {
        self.pattern.elements.push(Element { shape, name, span });
        self.pattern.elements.len() - 1
    }

    pub fn add_test(&mut self, kind: TestKind, needs: impl IntoIterator<Item = Slot>, span: Span) {
        let mut needs: Vec<_> = needs.into_iter().collect();
        needs.sort_unstable();
        needs.dedup();
        self.tests.push(Test { kind, needs, span });
    }

    pub fn declare(&mut self, name: &Name, binding: Binding) {
        if let Some((_, first)) = self.scope.elements.get(&name.value) {
            let twice =
                Diagnostic::error(name.span, format!("`{}` is declared twice in this rule", name.value));
            self.report.push(twice.with_related(*first, "first declared here"));
        } else {
            self.scope.elements.insert(name.value.clone(), (binding, name.span));
        }
    }

    pub fn find_type(&mut self, name: &Name) -> Option<TypeId> {
        self.signature
            .find_type(name)
            .or_else(|| self.refuse(Diagnostic::missing_type(self.signature, name, name.span)))
    }

    pub fn find_element(&mut self, name: &Name, what: &str) -> Option<Binding> {
        if let Some((binding, _)) = self.scope.elements.get(&name.value) {
            return Some(*binding);
        }
        let unknown = Diagnostic::error(name.span, format!("this rule has no {what} `{}`", name.value))
            .with_help(format!("a node is declared with its type, as in `{}: T`", name.value))
            .suggesting(name, self.scope.elements.keys().map(String::as_str));
        self.refuse(unknown)
    }

    pub fn find_node(&mut self, name: &Name) -> Option<(Slot, Option<TypeSource>)> {
        match self.find_element(name, "node")? {
            Binding::Node(slot, node_type) => Some((slot, node_type)),
            Binding::Edge(_) => {
                self.refuse(Diagnostic::error(name.span, format!("`{}` is an edge, not a node", name.value)))
            }
        }
    }

    /// Resolves `x.p`. A node whose type is open is narrowed to the types that have the port.
    pub fn find_port(&mut self, port: &PortRef) -> Option<PortAt> {
        let (node, node_type) = self.find_node(&port.node)?;
        let node_type = node_type?;
        let pick = if port.is_variable {
            let variable = self.find_name_variable(&port.port, false)?;
            let like = match node_type {
                TypeSource::Like(slot) => Some(slot),
                TypeSource::Fixed(_) => None,
            };
            self.add_test(
                TestKind::HasPort(node_type, variable),
                like.into_iter().chain([variable]),
                port.port.span,
            );
            Pick::Variable(variable)
        } else {
            match node_type {
                TypeSource::Fixed(id) => self.fixed_port(id, &port.port)?,
                TypeSource::Like(slot) => self.narrow(slot, port)?,
            }
        };
        Some(PortAt { node, pick })
    }

    fn fixed_port(&mut self, node_type: TypeId, name: &Name) -> Option<Pick> {
        match self.signature.find_port(node_type, name) {
            Some(index) => Some(Pick::Index(index)),
            None => self.refuse(Diagnostic::missing_port(self.signature, node_type, name, name.span)),
        }
    }

    fn narrow(&mut self, slot: Slot, port: &PortRef) -> Option<Pick> {
        let signature = &*self.signature;
        let Shape::Node(types) = &mut self.pattern.elements[slot].shape else { return None };
        let name = signature.find_port_name(&port.port);
        let having = TypeSet(match name {
            Some(_) if types.0.len() == signature.type_ids().len() => signature.types_with(name),
            Some(name) => {
                let has_port = |id: &TypeId| signature.node_type(*id).port_index(name).is_some();
                if types.0.iter().all(has_port) {
                    types.0.clone()
                } else {
                    types.0.iter().copied().filter(has_port).collect()
                }
            }
            None => Default::default(),
        });
        if !having.0.is_empty() {
            *types = having;
            return name.map(Pick::Name);
        }
        let others = types.0.iter().flat_map(|id| &signature.node_type(*id).ports);
        let message = format!(
            "no node type has `{}` and the other ports that this rule names on `{}`",
            port.port.value, port.node.value
        );
        let message = match name {
            Some(_) => message,
            None => format!("no node type has a port `{}`", port.port.value),
        };
        let none = Diagnostic::error(port.port.span, message)
            .suggesting(&port.port, others.map(|port| signature.port_name_text(port.name)));
        self.refuse(none)
    }

    /// The slot of a port variable, or of the node that binds a type variable.
    pub fn find_name_variable(&mut self, name: &Name, is_type: bool) -> Option<Slot> {
        let (bound, what) = if is_type { (&self.scope.types, "type") } else { (&self.scope.ports, "port") };
        if let Some(slot) = bound.get(&name.value) {
            return Some(*slot);
        }
        let message = format!("the {what} variable `${}` is not bound by the left side", name.value);
        let unbound =
            Diagnostic::error(name.span, message).suggesting(name, bound.keys().map(String::as_str));
        self.refuse(unbound)
    }

    /// The interned keys of a list of attributes, each with its attribute. Repeats are reported.
    pub fn keys<'t>(&mut self, attrs: &'t [Attr]) -> Vec<(Key, &'t Attr)> {
        let mut keyed: IndexMap<Key, &Attr> = IndexMap::new();
        for attr in attrs {
            if let Some(first) = keyed.insert(self.signature.intern_key(&attr.key), attr) {
                self.report.push(Diagnostic::repeated_attribute(&attr.key, attr.key.span, first.key.span));
            }
        }
        keyed.into_iter().collect()
    }

    pub fn formula(&mut self, expr: &Expr) -> Option<Formula<Reading>> {
        let mut report = Vec::new();
        let formula =
            Formula::compile(expr, &mut |reference, span, _| self.reading(reference, span), &mut report);
        self.report.append(&mut report);
        formula
    }

    fn reading(&mut self, reference: Reference<'_>, span: Span) -> Option<Reading> {
        match reference {
            Reference::Variable(name) => match self.scope.values.get(name) {
                Some((site, key)) => Some(Reading::Attr(*site, *key)),
                None => {
                    let help = format!(
                        "bind it on the left, as in `x: T {{a: {name}}}`, or write \"{name}\" for a string"
                    );
                    let known = self.scope.values.keys().map(String::as_str).chain(["true", "false"]);
                    let message = format!("the variable `{name}` is not bound by the left side");
                    self.refuse(Diagnostic::error(span, message).with_help(help).suggesting(name, known))
                }
            },
            Reference::NameVariable(name) => match self.scope.ports.get(name) {
                Some(slot) => Some(Reading::PortName(*slot)),
                None => {
                    self.find_name_variable(&Name::new(name.to_owned(), span), true).map(Reading::TypeName)
                }
            },
            Reference::Degree(port) => {
                let found = self.find_port(port)?;
                if found.node < self.pattern.elements.len() {
                    return Some(Reading::Degree(found));
                }
                let message = format!(
                    "`degree` reads the graph before the rewrite, when `{}` does not exist",
                    port.node.value
                );
                self.refuse(Diagnostic::error(span, message))
            }
        }
    }
}
