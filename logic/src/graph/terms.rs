//! Reading the terms and goals of a graph.
//!
//! A graph may have been edited by hand, so nothing here relies on its being well formed.

use std::sync::{Arc, LazyLock};

use portwright_graphs::{Graph, Key, NodeId, Owner, Port, PortIndex, Value};
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::{FIRST_GOAL_ARG, FIRST_TERM_ARG, Kind, NEXT, Vocabulary};
use crate::term::{Number, Text};

static NO_NAME: LazyLock<Text> = LazyLock::new(Text::default);

/// A few nodes.
pub(crate) type Nodes = SmallVec<[NodeId; 8]>;

/// A graph, seen as terms and goals.
#[derive(Clone, Copy, Debug)]
pub struct Terms<'a> {
    /// The graph.
    pub graph: &'a Graph,
    /// What its node types mean.
    pub vocabulary: &'a Vocabulary,
}

impl<'a> Terms<'a> {
    /// What a node is.
    #[inline]
    pub fn kind(self, node: NodeId) -> Kind {
        self.vocabulary.kind(self.graph.node_type(node))
    }

    /// Where a port leads, if the node has that port and it has an edge.
    #[inline]
    pub(crate) fn follow(self, node: NodeId, port: u16) -> Option<NodeId> {
        let end = (usize::from(port) < self.graph.ports(node).len())
            .then(|| self.graph.first_end(Port::new(node, PortIndex(port))))??;
        Some(self.graph.port_of(end.opposite()).node)
    }

    /// The same, or else the node itself.
    #[inline]
    pub(crate) fn target(self, node: NodeId, port: u16) -> NodeId {
        self.follow(node, port).unwrap_or(node)
    }

    /// The ports of a node that lead away from it.
    #[inline]
    pub(crate) fn outward_ports(self, node: NodeId) -> std::ops::Range<u16> {
        u16::from(self.kind(node) != Kind::Holder)..self.graph.ports(node).len() as u16
    }

    /// Whether more than one edge leads to a term, so that a walk may meet it again.
    #[inline]
    pub(crate) fn is_shared(self, node: NodeId) -> bool {
        self.graph.ports(node).next().is_some_and(|up| self.graph.degree(up) > 1)
    }

    #[inline]
    pub(crate) fn attr(self, node: NodeId, key: Key) -> Option<&'a Value> {
        self.graph.attr(Owner::Node(node), key)
    }

    #[inline]
    pub(crate) fn count(self, node: NodeId, key: Key) -> usize {
        if let Some(Value::Int(count @ 0..)) = self.attr(node, key) { *count as usize } else { 0 }
    }

    /// The attribute `name`, which is all that there is to a constant.
    #[inline]
    pub(crate) fn value(self, node: NodeId) -> Option<&'a Value> {
        self.attr(node, self.vocabulary.keys.name)
    }

    /// The text of an atom or string, or the name of a compound or goal.
    #[inline]
    pub fn name(self, node: NodeId) -> &'a Text {
        let meaning = self.vocabulary.meaning(self.graph.node_type(node));
        match meaning.kind {
            Kind::Compound | Kind::Goal => &meaning.name,
            _ => {
                if let Some(Value::Text(text)) = self.value(node) {
                    text
                } else {
                    &NO_NAME
                }
            }
        }
    }

    /// How many arguments a term has.
    #[inline]
    pub fn arity(self, node: NodeId) -> usize {
        match self.kind(node) {
            Kind::Compound => self.graph.ports(node).len() - 1,
            Kind::Wide => self.count(node, self.vocabulary.keys.arity).min(self.graph.edge_count()),
            _ => 0,
        }
    }

    /// A compound's argument, counting from 0.
    #[inline]
    pub fn arg(self, node: NodeId, mut place: usize) -> NodeId {
        if self.kind(node) != Kind::Wide {
            return self.target(node, FIRST_TERM_ARG + place as u16);
        }
        let (mut node, mut count) = (self.target(node, FIRST_TERM_ARG), self.arity(node));
        while count > 1 {
            let left = count.div_ceil(2);
            (node, count) = match place.checked_sub(left) {
                None => (self.target(node, FIRST_TERM_ARG), left),
                Some(rest) => {
                    place = rest;
                    (self.target(node, FIRST_TERM_ARG + 1), count - left)
                }
            };
        }
        node
    }

    /// A term's arguments.
    #[inline]
    pub fn args(self, node: NodeId) -> impl DoubleEndedIterator<Item = NodeId> + ExactSizeIterator + use<'a> {
        (0..self.arity(node)).map(move |place| self.arg(node, place))
    }

    /// Whether a term has this functor.
    #[inline]
    pub(crate) fn is(self, node: NodeId, name: &str, arity: usize) -> bool {
        self.kind(node).is_callable() && self.arity(node) == arity && **self.name(node) == name
    }

    /// A goal's arguments.
    #[inline]
    pub fn goal_args(self, goal: NodeId) -> impl Iterator<Item = NodeId> + use<'a> {
        (FIRST_GOAL_ARG..self.graph.ports(goal).len() as u16).map(move |port| self.target(goal, port))
    }

    /// A goal and those after it.
    #[inline]
    pub fn goals_from(self, goal: NodeId) -> impl Iterator<Item = NodeId> + use<'a> {
        std::iter::successors(Some(goal), move |goal| self.follow(*goal, NEXT)).take(self.graph.node_count())
    }

    /// The value of an integer that fits in 64 bits.
    #[inline]
    pub(crate) fn int(self, node: NodeId) -> Option<i64> {
        if let (Kind::Int, Some(Value::Int(small))) = (self.kind(node), self.value(node)) {
            Some(*small)
        } else {
            None
        }
    }

    /// The value of a number.
    #[inline]
    pub fn number(self, node: NodeId) -> Option<Number> {
        Some(match (self.kind(node), self.value(node)?) {
            (Kind::Int, Value::Int(small)) => Number::Int(*small),
            (Kind::Int, Value::Big(big)) => Number::Big(Arc::clone(big)),
            (Kind::Float, Value::Float(float)) => Number::Float(*float),
            (Kind::Float, Value::Text(text)) => Number::Float(text.parse().ok()?),
            (Kind::Ratio, Value::Text(text)) if !text.ends_with("/0") => Number::rational(text.parse().ok()?),
            _ => return None,
        })
    }

    /// A variable's place in the standard order, which also names it.
    #[inline]
    pub fn rank(self, variable: NodeId) -> u64 {
        match self.count(variable, self.vocabulary.keys.rank) {
            0 => self.graph.serial(variable).0 + 1,
            rank => rank as u64,
        }
    }

    /// The head and tail of a list's cell.
    #[inline]
    pub(crate) fn cell(self, node: NodeId) -> Option<(NodeId, NodeId)> {
        (self.graph.node_type(node) == self.vocabulary.types.cons)
            .then(|| (self.target(node, FIRST_TERM_ARG), self.target(node, FIRST_TERM_ARG + 1)))
    }

    /// Shows a list's items to `visit`, and gives what ends it. That is a cell if the list is cyclic.
    #[inline]
    pub(crate) fn walk_list(self, mut list: NodeId, mut visit: impl FnMut(NodeId)) -> NodeId {
        let (mut landmark, mut passed) = (list, 0usize);
        while let Some((item, tail)) = self.cell(list) {
            visit(item);
            (list, passed) = (tail, passed + 1);
            if list == landmark {
                break;
            } else if passed.is_power_of_two() {
                landmark = list;
            }
        }
        list
    }

    /// A list's items, whatever ends it.
    pub(crate) fn items(self, list: NodeId) -> Nodes {
        let mut items = Nodes::new();
        self.walk_list(list, |item| items.push(item));
        items
    }

    /// Each node of a term once, depth first from the left; and if asked, those of its variables' attributes.
    pub(crate) fn nodes(self, root: NodeId, with_attributes: bool) -> impl Iterator<Item = NodeId> + use<'a> {
        let (mut pending, mut seen) = (Nodes::from_elem(root, 1), FxHashSet::default());
        let mut is_first = true;
        std::iter::from_fn(move || {
            let is_new = |node: &NodeId, seen: &mut FxHashSet<NodeId>| {
                *node != root
                    && (!self.is_shared(*node) || self.kind(*node).is_atomic() || seen.insert(*node))
            };
            let node = std::iter::from_fn(|| pending.pop())
                .find(|node| std::mem::take(&mut is_first) || is_new(node, &mut seen))?;
            if with_attributes || self.kind(node) != Kind::Attvar {
                pending.extend(self.outward_ports(node).rev().filter_map(|port| self.follow(node, port)));
            }
            Some(node)
        })
    }

    /// Whether a term is infinite.
    pub(crate) fn is_cyclic(self, root: NodeId) -> bool {
        let (mut open, mut done) = (FxHashSet::default(), FxHashSet::default());
        let mut pending = vec![(root, false)];
        while let Some((node, is_leaving)) = pending.pop() {
            if is_leaving {
                open.remove(&node);
                done.insert(node);
            } else if self.kind(node) >= Kind::Compound && !done.contains(&node) {
                if node == root || self.is_shared(node) {
                    if !open.insert(node) {
                        return true;
                    }
                    pending.push((node, true));
                }
                pending.extend(
                    self.outward_ports(node).filter_map(|port| Some((self.follow(node, port)?, false))),
                );
            }
        }
        false
    }

    /// The nodes that P, an answer or anything else that is not garbage can reach, by [`NodeId::index`].
    pub fn reachable(self) -> Vec<bool> {
        let graph = self.graph;
        // The constraint solver can bind an attributed variable that no term refers to.
        let has_solver = !graph.nodes_of_type(self.vocabulary.types.store).is_empty();
        let is_root = |kind| kind == Kind::Holder || (has_solver && kind == Kind::Attvar);
        let types = graph.signature().type_ids().filter(|id| is_root(self.vocabulary.kind(*id)));
        let mut pending: Vec<_> =
            types.flat_map(|id| graph.nodes_of_type(id)).chain(graph.position()).copied().collect();
        let mut reached = vec![false; graph.node_bound()];
        while let Some(node) = pending.pop() {
            if !std::mem::replace(&mut reached[node.index()], true) {
                pending.extend(self.outward_ports(node).filter_map(|port| self.follow(node, port)));
            }
        }
        reached
    }
}
