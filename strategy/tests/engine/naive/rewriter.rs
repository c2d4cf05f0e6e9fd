//! Rewriting into a new graph.

use std::collections::BTreeMap;

use portwright_graphs::Value;
use portwright_rules::syntax::{Attr, ItemKind, Name, RuleDecl, TypeRef};
use portwright_strategy::syntax::{DeclarationKind, Model};

use super::matcher::keeps;
use super::{Attrs, Binding, Bound, Edge, End, Node, Nodes, Plain, declarations};

/// The graph after a rewrite, and the nodes of the right side in it.
pub fn rewrite<'r>(model: &Model, rule: &'r RuleDecl, found: &Binding<'r>, old: &Plain) -> (Plain, Nodes) {
    let (mut new, mut binding) = (old.clone(), found.clone());
    let assign = |attrs: &mut Attrs, values: &[Attr]| {
        attrs.extend(values.iter().map(|attr| (attr.key.value.clone(), found.evaluate(&attr.value, old))));
    };
    new.edges.clear();
    for (name, bound) in &found.0 {
        match bound {
            Bound::Node(node) if !keeps(rule, name) => drop(new.nodes.remove(node)),
            Bound::Edge(edge) if keeps(rule, name) => drop(new.edges.insert(*edge, old.edges[edge].clone())),
            _ => {}
        }
    }
    let (mut position, mut banned) = (None, Nodes::new());
    let mut arrow = Arrow::default();
    for item in &rule.right {
        let nodes = |names: &[Name]| names.iter().map(|name| binding.node(name)).collect::<Nodes>();
        match &item.value {
            ItemKind::Node { name, node_type, attrs } => {
                let mut node = match node_type {
                    TypeRef::Variable(name) if let Some(Bound::Type(name)) = found.get(name) => {
                        fresh(model, name)
                    }
                    TypeRef::Named(name) => fresh(model, name),
                    _ => panic!("a new node has a type"),
                };
                assign(&mut node.attrs, attrs);
                binding.0.push((name, Bound::Node(new.next_node)));
                new.nodes.insert(new.next_node, node);
                new.next_node += 1;
            }
            ItemKind::Mention { name, attrs } => match binding.get(name) {
                Some(Bound::Edge(edge)) => assign(&mut new.edges.get_mut(edge).unwrap().attrs, attrs),
                _ => assign(&mut new.nodes.get_mut(&binding.node(name)).unwrap().attrs, attrs),
            },
            ItemKind::Port { port, attrs } => {
                let (node, name) = binding.end(port);
                assign(new.nodes.get_mut(&node).unwrap().ports.get_mut(&name).unwrap(), attrs);
            }
            ItemKind::Edge(edge) => {
                let mut attrs = Attrs::new();
                assign(&mut attrs, &edge.attrs);
                let ends = [binding.end(&edge.tail), binding.end(&edge.head)];
                new.add_edge(Edge { ends, directed: edge.directed, attrs });
            }
            ItemKind::Bridge { source, targets } => {
                arrow
                    .targets
                    .insert(binding.end(source), targets.iter().map(|port| binding.end(port)).collect());
            }
            ItemKind::Drop(ports) => {
                arrow.targets.extend(ports.iter().map(|port| (binding.end(port), vec![])))
            }
            ItemKind::Wire(a, b) => {
                arrow.wires.extend([(binding.end(a), binding.end(b)), (binding.end(b), binding.end(a))]);
            }
            ItemKind::Position(names) => position = Some(nodes(names)),
            ItemKind::Ban(names) => banned = nodes(names),
            other => panic!("{other:?} belongs on the left"),
        }
    }
    let outside = old.edges.iter().filter(|(id, _)| !found.has(&Bound::Edge(**id)));
    let pieces: Vec<Piece> =
        outside.flat_map(|(id, edge)| [0, 1].map(|from| Piece { id: *id, edge, from })).collect();
    for piece in pieces.iter().filter(|piece| !arrow.wires.contains_key(piece.start())) {
        arrow.follow(&[*piece], &pieces, &mut new);
    }
    let right: Nodes = binding.nodes().filter(|node| new.nodes.contains_key(node)).collect();
    new.position.retain(|node| !found.has(&Bound::Node(*node)));
    new.position.extend(position.unwrap_or(&right - &banned));
    new.banned.extend(banned);
    (new, right)
}

fn fresh(model: &Model, type_name: &str) -> Node {
    let attrs = |defaults: &[(Name, Value)]| -> Attrs {
        defaults.iter().map(|(key, value)| (key.value.clone(), value.clone())).collect()
    };
    let declared = declarations(model).find_map(|kind| match kind {
        DeclarationKind::Node(node) if node.name.value == type_name => Some(node),
        _ => None,
    });
    let declared = declared.unwrap();
    let ports = declared.ports.iter().map(|port| (port.name.value.clone(), attrs(&port.defaults))).collect();
    Node { type_name: type_name.to_owned(), attrs: attrs(&declared.defaults), ports }
}

/// An outside edge, walked from one of its ends.
#[derive(Clone, Copy)]
struct Piece<'g> {
    id: u64,
    edge: &'g Edge,
    from: usize,
}

impl Piece<'_> {
    fn start(&self) -> &End {
        &self.edge.ends[self.from]
    }

    fn finish(&self) -> &End {
        &self.edge.ends[1 - self.from]
    }
}

#[derive(Default)]
struct Arrow {
    targets: BTreeMap<End, Vec<End>>,
    wires: BTreeMap<End, End>,
}

impl Arrow {
    /// Adds the edges for every path that begins with `path`.
    fn follow(&self, path: &[Piece], pieces: &[Piece], new: &mut Plain) {
        let (first, last) = (path[0], path[path.len() - 1]);
        if let Some(across) = self.wires.get(last.finish()) {
            if !path[1..].iter().any(|piece| piece.start() == across || piece.start() == last.finish()) {
                for next in pieces.iter().filter(|piece| piece.start() == across) {
                    self.follow(&[path, &[*next]].concat(), pieces, new);
                }
            }
            return;
        }
        // Each path is walked from both ends.
        if (first.id, first.from) > (last.id, 1 - last.from) {
            return;
        }
        let directed = path.iter().all(|piece| piece.edge.directed && piece.from == first.from);
        let mut attrs = first.edge.attrs.clone();
        attrs.retain(|key, value| path.iter().all(|piece| piece.edge.attrs.get(key) == Some(value)));
        let targets = |end: &End| self.targets.get(end).cloned().unwrap_or_else(|| vec![end.clone()]);
        for start in targets(first.start()) {
            for finish in targets(last.finish()) {
                let mut ends = [start.clone(), finish];
                ends.rotate_left(first.from);
                new.add_edge(Edge { ends, directed, attrs: attrs.clone() });
            }
        }
    }
}
