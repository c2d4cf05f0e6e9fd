//! Matching by trying everything, item by item. A node must be declared before it is used.

use portwright_graphs::Value;
use portwright_rules::syntax::{Attr, Expr, ExprKind, Item, ItemKind, PortRef, RuleDecl, TypeRef};

use super::{Attrs, End, Plain, expr};

/// What a name stands for.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Bound {
    Node(u64),
    Edge(u64),
    Value(Value),
    Type(String),
    Port(String),
}

/// A match, in the order written. The generator never gives one name to two kinds of thing.
#[derive(Clone, Debug, Default)]
pub struct Binding<'r>(pub Vec<(&'r str, Bound)>);

impl<'r> Binding<'r> {
    pub(super) fn get(&self, name: &str) -> Option<&Bound> {
        self.0.iter().find(|(known, _)| *known == name).map(|(_, bound)| bound)
    }

    pub(super) fn has(&self, wanted: &Bound) -> bool {
        self.0.iter().any(|(_, bound)| bound == wanted)
    }

    pub(super) fn node(&self, name: &str) -> u64 {
        let Some(Bound::Node(node)) = self.get(name) else { panic!("`{name}` is no node") };
        *node
    }

    pub(super) fn nodes(&self) -> impl Iterator<Item = u64> {
        self.0.iter().filter_map(|(_, bound)| if let Bound::Node(node) = bound { Some(*node) } else { None })
    }

    pub(super) fn end(&self, port: &PortRef) -> End {
        let name = match self.get(&port.port) {
            Some(Bound::Port(name)) if port.is_variable => name,
            _ => &port.port.value,
        };
        (self.node(&port.node), name.clone())
    }

    pub(super) fn evaluate(&self, expr: &Expr, graph: &Plain) -> Value {
        let leaf = |kind: &ExprKind| match kind {
            ExprKind::Port(port) => Some(Value::Int(graph.degree(&self.end(port)) as i64)),
            ExprKind::Variable(name) | ExprKind::NameVariable(name) => match self.get(name)? {
                Bound::Value(value) => Some(value.clone()),
                Bound::Type(name) | Bound::Port(name) => Some(Value::text(name)),
                _ => None,
            },
            _ => None,
        };
        expr::evaluate(expr, &leaf).unwrap()
    }

    fn unify(&mut self, name: &'r str, bound: Bound) -> bool {
        match self.get(name) {
            Some(known) => *known == bound,
            None => {
                self.0.push((name, bound));
                true
            }
        }
    }

    fn fits(&mut self, pattern: &'r [Attr], attrs: &Attrs) -> bool {
        pattern.iter().all(|attr| match (&attr.value.value, attrs.get(&attr.key.value)) {
            (ExprKind::Literal(wanted), Some(value)) => wanted.equals(value),
            (ExprKind::Variable(name), Some(value)) => self.unify(name, Bound::Value(value.clone())),
            _ => false,
        })
    }

    fn is_at(&mut self, port: &'r PortRef, (node, name): &End) -> bool {
        self.node(&port.node) == *node
            && if port.is_variable {
                self.unify(&port.port, Bound::Port(name.clone()))
            } else {
                port.port.value == *name
            }
    }

    fn has_outside_edge(&self, port: &End, graph: &Plain) -> bool {
        graph.edges.iter().any(|(id, edge)| edge.ends.contains(port) && !self.has(&Bound::Edge(*id)))
    }
}

/// Every match of a rule.
pub fn matches<'r>(rule: &'r RuleDecl, graph: &Plain) -> Vec<Binding<'r>> {
    let mut found = embeddings(&rule.left, Binding::default(), graph);
    found.retain(|binding| {
        (binding.nodes().count() == 0 || binding.nodes().any(|node| graph.position.contains(&node)))
            && !binding.nodes().any(|node| graph.banned.contains(&node))
            && has_ports(rule.left.iter().chain(&rule.right), binding, graph)
            && can_be_rerouted(rule, binding, graph)
            && conditions_hold(&rule.left, binding, graph)
    });
    found
}

fn embeddings<'r>(items: &'r [Item], start: Binding<'r>, graph: &Plain) -> Vec<Binding<'r>> {
    items.iter().fold(vec![start], |partial, item| {
        partial.into_iter().flat_map(|binding| extensions(item, binding, graph)).collect()
    })
}

fn extensions<'r>(item: &'r Item, mut binding: Binding<'r>, graph: &Plain) -> Vec<Binding<'r>> {
    let mut found = Vec::new();
    let known = binding.0.len();
    let mut attempt = |extend: &dyn Fn(&mut Binding<'r>) -> bool| {
        if extend(&mut binding) {
            found.push(binding.clone());
        }
        binding.0.truncate(known);
    };
    let claim = |binding: &mut Binding<'r>, name: &'r str, element: Bound| {
        let free = !binding.has(&element);
        binding.0.push((name, element));
        free
    };
    match &item.value {
        ItemKind::Node { name, node_type, attrs } => {
            for (id, node) in &graph.nodes {
                attempt(&|binding| {
                    let typed = match node_type {
                        TypeRef::Named(wanted) => wanted.value == node.type_name,
                        TypeRef::Any => true,
                        TypeRef::Variable(name) => binding.unify(name, Bound::Type(node.type_name.clone())),
                    };
                    typed && claim(binding, name, Bound::Node(*id)) && binding.fits(attrs, &node.attrs)
                });
            }
        }
        ItemKind::Edge(pattern) => {
            let name = pattern.name.as_ref().map_or("", |name| name.as_str());
            for (id, edge) in graph.edges.iter().filter(|(_, edge)| edge.directed || !pattern.directed) {
                let ways = if pattern.directed || edge.ends[0] == edge.ends[1] { 1 } else { 2 };
                for tail in 0..ways {
                    attempt(&|binding| {
                        binding.is_at(&pattern.tail, &edge.ends[tail])
                            && binding.is_at(&pattern.head, &edge.ends[1 - tail])
                            && claim(binding, name, Bound::Edge(*id))
                            && binding.fits(&pattern.attrs, &edge.attrs)
                    });
                }
            }
        }
        ItemKind::Port { port, attrs } => {
            let owner = binding.node(&port.node);
            for (name, held) in &graph.nodes[&owner].ports {
                let mut binding = binding.clone();
                if binding.is_at(port, &(owner, name.clone())) && binding.fits(attrs, held) {
                    found.push(binding);
                }
            }
        }
        ItemKind::Mention { name, attrs } => attempt(&|binding| match binding.get(name) {
            Some(Bound::Edge(edge)) => binding.fits(attrs, &graph.edges[edge].attrs),
            _ => binding.fits(attrs, &graph.nodes[&binding.node(name)].attrs),
        }),
        _ => attempt(&|_| true),
    }
    found
}

fn conditions_hold<'r>(items: &'r [Item], binding: &Binding<'r>, graph: &Plain) -> bool {
    items.iter().all(|item| match &item.value {
        ItemKind::Closed(ports) => {
            !ports.iter().any(|port| binding.has_outside_edge(&binding.end(port), graph))
        }
        ItemKind::Where(condition) => binding.evaluate(condition, graph) == Value::Bool(true),
        ItemKind::Anchor(names) => names.iter().all(|name| graph.position.contains(&binding.node(name))),
        ItemKind::Unless(items) => !embeddings(items, binding.clone(), graph)
            .iter()
            .any(|wider| has_ports(items.iter(), wider, graph) && conditions_hold(items, wider, graph)),
        _ => true,
    })
}

fn sources(item: &Item) -> Vec<&PortRef> {
    match &item.value {
        ItemKind::Bridge { source, .. } => vec![source],
        ItemKind::Wire(a, b) => vec![a, b],
        ItemKind::Drop(ports) => ports.iter().collect(),
        _ => Vec::new(),
    }
}

fn named_ports(item: &Item) -> Vec<&PortRef> {
    let others = match &item.value {
        ItemKind::Bridge { targets: ports, .. } | ItemKind::Closed(ports) => ports.iter().collect(),
        ItemKind::Edge(edge) => vec![&edge.tail, &edge.head],
        ItemKind::Port { port, .. } => vec![port],
        ItemKind::Unless(items) => {
            items.iter().flat_map(named_ports).filter(|port| !port.is_variable).collect()
        }
        _ => Vec::new(),
    };
    [sources(item), others].concat()
}

fn has_ports<'r>(items: impl Iterator<Item = &'r Item>, binding: &Binding, graph: &Plain) -> bool {
    let named = items.flat_map(named_ports).filter(|port| binding.get(&port.node).is_some());
    named.map(|port| binding.end(port)).all(|(node, name)| graph.nodes[&node].ports.contains_key(&name))
}

pub(super) fn keeps(rule: &RuleDecl, kept: &str) -> bool {
    rule.right.iter().any(|item| matches!(&item.value, ItemKind::Mention { name, .. } if name.value == kept))
}

fn can_be_rerouted(rule: &RuleDecl, binding: &Binding, graph: &Plain) -> bool {
    let sources: Vec<End> = rule.right.iter().flat_map(sources).map(|port| binding.end(port)).collect();
    let distinct = (0..sources.len()).all(|place| !sources[..place].contains(&sources[place]));
    distinct
        && binding.0.iter().all(|(name, bound)| match bound {
            Bound::Node(node) if !keeps(rule, name) => graph.nodes[node].ports.keys().all(|port| {
                let port = (*node, port.clone());
                sources.contains(&port) || !binding.has_outside_edge(&port, graph)
            }),
            _ => true,
        })
}
