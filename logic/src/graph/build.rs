//! Adding terms and goals to a graph.

use std::sync::Arc;

use portwright_graphs::{Graph, Key, NodeId, Owner, Port, PortIndex, TypeId, Value};
use rustc_hash::FxHashMap;

use super::terms::Nodes;
use super::{FIRST_TERM_ARG, Kind, Terms, Vocabulary, number_as_node};
use crate::term::{NIL, Number, Term, Text, deeper};

/// A graph that terms can be added to.
#[derive(Debug)]
pub(crate) struct Builder<'a> {
    pub graph: &'a mut Graph,
    pub vocabulary: &'a Vocabulary,
}

/// The nodes of the variables and shared parts of some trees.
#[derive(Debug, Default)]
pub(crate) struct Planted {
    pub variables: FxHashMap<u64, NodeId>,
    shared: FxHashMap<usize, NodeId>,
}

impl Builder<'_> {
    #[inline]
    pub fn terms(&self) -> Terms<'_> {
        Terms { graph: self.graph, vocabulary: self.vocabulary }
    }

    /// Adds an edge from a port to a term or goal.
    #[inline]
    pub fn link(&mut self, from: NodeId, port: u16, to: NodeId) {
        self.graph.add_edge(Port::new(from, PortIndex(port)), Port::new(to, PortIndex(0)), true);
    }

    /// Makes a port lead elsewhere.
    pub fn relink(&mut self, from: NodeId, port: u16, to: NodeId) {
        if let Some(end) = self.graph.first_end(Port::new(from, PortIndex(port))) {
            self.graph.remove_edge(end.edge());
        }
        self.link(from, port, to);
    }

    /// Makes whatever refers to one term refer to another, and deletes the first.
    pub fn replace(&mut self, old: NodeId, new: NodeId) {
        while let Some(end) = self.graph.first_end(Port::new(old, PortIndex(0))) {
            self.graph.move_end(end, Port::new(new, PortIndex(0)));
        }
        self.graph.remove_node(old);
    }

    /// Adds a node whose ports, from `first_port` on, lead to these.
    #[inline]
    pub fn node(&mut self, node_type: TypeId, first_port: u16, targets: &[NodeId]) -> NodeId {
        let node = self.graph.add_node(node_type, false);
        (first_port..).zip(targets).for_each(|(port, target)| self.link(node, port, *target));
        node
    }

    #[inline]
    pub fn set(&mut self, node: NodeId, key: Key, value: Value) {
        self.graph.set_attr(Owner::Node(node), key, value);
    }

    #[inline]
    fn named(&mut self, kind: Kind, name: Value) -> NodeId {
        let node = self.graph.add_node(self.vocabulary.fixed(kind), false);
        self.graph.init_attr(Owner::Node(node), self.vocabulary.keys.name, name);
        node
    }

    #[inline]
    pub fn var(&mut self) -> NodeId {
        self.graph.add_node(self.vocabulary.fixed(Kind::Var), false)
    }

    #[inline]
    pub fn nil(&mut self) -> NodeId {
        self.graph.add_node(self.vocabulary.fixed(Kind::Nil), false)
    }

    #[inline]
    pub fn atom(&mut self, name: Text) -> NodeId {
        if *name == NIL { self.nil() } else { self.named(Kind::Atom, Value::Text(name)) }
    }

    #[inline]
    pub fn int(&mut self, value: i64) -> NodeId {
        self.named(Kind::Int, Value::Int(value))
    }

    #[inline]
    pub fn number(&mut self, number: &Number) -> NodeId {
        let (kind, name) = number_as_node(number);
        self.named(kind, name)
    }

    /// `name(args)`, which is an atom if there are none.
    pub fn compound(&mut self, name: &Text, args: &[NodeId]) -> NodeId {
        if args.is_empty() {
            return self.atom(name.clone());
        }
        if let Some(node_type) = self.vocabulary.functor(name, args.len()).term {
            return self.node(node_type, FIRST_TERM_ARG, args);
        }
        let (node, tree) = (self.named(Kind::Wide, Value::Text(name.clone())), self.args_tree(args));
        self.set(node, self.vocabulary.keys.arity, Value::Int(args.len() as i64));
        self.link(node, FIRST_TERM_ARG, tree);
        node
    }

    fn args_tree(&mut self, args: &[NodeId]) -> NodeId {
        if let [only] = args {
            return *only;
        }
        let (left, right) = args.split_at(args.len().div_ceil(2));
        let halves = [self.args_tree(left), self.args_tree(right)];
        self.node(self.vocabulary.fixed(Kind::Args), FIRST_TERM_ARG, &halves)
    }

    pub fn list_onto(&mut self, items: &[NodeId], tail: NodeId) -> NodeId {
        items
            .iter()
            .rev()
            .fold(tail, |tail, item| self.node(self.vocabulary.types.cons, FIRST_TERM_ARG, &[*item, tail]))
    }

    pub fn list(&mut self, items: &[NodeId]) -> NodeId {
        let nil = self.nil();
        self.list_onto(items, nil)
    }

    /// Adds a tree. A variable that is not yet planted is a new one.
    pub fn plant(&mut self, term: &Term, planted: &mut Planted) -> NodeId {
        match term {
            Term::Var(number) => *planted.variables.entry(*number).or_insert_with(|| self.var()),
            Term::Atom(name) => self.atom(name.clone()),
            Term::Number(number) => self.number(number),
            Term::Str(text) => self.named(Kind::Str, Value::Text(text.clone())),
            Term::Compound(compound) => {
                let identity = (Arc::strong_count(compound) > 1).then(|| Arc::as_ptr(compound).addr());
                if let Some(node) = identity.and_then(|identity| planted.shared.get(&identity)) {
                    return *node;
                }
                let args: Nodes =
                    deeper(|| compound.args.iter().map(|arg| self.plant(arg, planted)).collect());
                let node = self.compound(&compound.name, &args);
                planted.shared.extend(identity.map(|identity| (identity, node)));
                node
            }
        }
    }
}
