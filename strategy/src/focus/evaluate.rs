//! Evaluating focusing expressions.

use indexmap::IndexSet;
use portwright_graphs::{EndId, Graph, NodeId, Owner, Port, Value};
use portwright_rules::{Chance, Fault, Interrupt};
use rustc_hash::FxBuildHasher;

use super::{Feature, Form, Selector, Sieve};
use crate::syntax::{Direction, ElementKind, SetOp};

/// A set of nodes of one graph. The graph's own sets are not copied.
#[derive(Clone, Debug)]
pub struct NodeSet<'g> {
    graph: &'g Graph,
    members: Members,
}

#[derive(Clone, Debug)]
enum Members {
    All,
    Position,
    Ban,
    Listed(IndexSet<NodeId, FxBuildHasher>),
}

impl<'g> NodeSet<'g> {
    fn listed(graph: &'g Graph, nodes: impl IntoIterator<Item = NodeId>) -> Self {
        Self { graph, members: Members::Listed(nodes.into_iter().collect()) }
    }

    /// The number of nodes.
    pub fn len(&self) -> usize {
        match &self.members {
            Members::Listed(nodes) => nodes.len(),
            _ => self.shared().len(),
        }
    }

    /// Whether there are no nodes.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Whether a node of the graph is in the set.
    pub fn contains(&self, node: NodeId) -> bool {
        match &self.members {
            Members::All => true,
            Members::Position => self.graph.in_position(node),
            Members::Ban => self.graph.is_banned(node),
            Members::Listed(nodes) => nodes.contains(&node),
        }
    }

    /// The nodes, in no particular order.
    pub fn iter(&self) -> impl Iterator<Item = NodeId> {
        (0..self.len()).map(|place| self.get(place))
    }

    fn get(&self, place: usize) -> NodeId {
        match &self.members {
            Members::Listed(nodes) => nodes[place],
            _ => self.shared()[place],
        }
    }

    fn shared(&self) -> &'g [NodeId] {
        match self.members {
            Members::All => self.graph.nodes(),
            Members::Position => self.graph.position(),
            Members::Ban => self.graph.banned(),
            Members::Listed(_) => &[],
        }
    }

    /// Whether it is known to be the whole graph.
    pub(super) fn is_everything(&self) -> bool {
        self.len() == self.graph.node_count()
    }
}

impl Selector {
    /// The nodes that the expression selects in `graph`.
    pub fn evaluate<'g>(
        &self,
        graph: &'g Graph,
        chance: &mut Chance,
        interrupt: &Interrupt,
    ) -> Result<NodeSet<'g>, Fault> {
        interrupt.check()?;
        let shared = |members| NodeSet { graph, members };
        Ok(match &*self.form {
            Form::Graph => shared(Members::All),
            Form::Position => shared(Members::Position),
            Form::Ban => shared(Members::Ban),
            Form::Empty => NodeSet::listed(graph, []),
            Form::Successors { of, only_next } => {
                successors(&of.evaluate(graph, chance, interrupt)?, *only_next)
            }
            Form::One(of) => {
                if let Some(range) = of.wide_range(graph).filter(|_| !chance.takes_every_way())
                    && let Some(node) = of.hit(range, graph, chance)?
                {
                    return Ok(NodeSet::listed(graph, [node]));
                }
                let set = of.evaluate(graph, chance, interrupt)?;
                NodeSet::listed(graph, (!set.is_empty()).then(|| set.get(chance.index(set.len()))))
            }
            Form::Property(sieve) => {
                sieve.property(&sieve.source.evaluate(graph, chance, interrupt)?, chance)?
            }
            Form::Neighbours(direction, sieve) => {
                sieve.neighbours(&sieve.source.evaluate(graph, chance, interrupt)?, *direction, chance)?
            }
            Form::Binary(op, left, right) => {
                let width = |side: &Self| side.wide_range(graph).map_or(0, <[_]>::len);
                let swaps = *op == SetOp::Intersection && width(left) > width(right);
                let (left, right) = if swaps { (right, left) } else { (left, right) };
                let left = left.evaluate(graph, chance, interrupt)?;
                if *op == SetOp::Union || width(right) <= left.len() {
                    return Ok(combine(*op, left, right.evaluate(graph, chance, interrupt)?));
                }
                let mut kept = Vec::new();
                for node in left.iter() {
                    kept.extend(
                        (right.admits(node, graph, chance)? == (*op == SetOp::Intersection)).then_some(node),
                    );
                }
                NodeSet::listed(graph, kept)
            }
        })
    }

    /// Whether it selects no node.
    pub(super) fn is_empty(
        &self,
        graph: &Graph,
        chance: &mut Chance,
        interrupt: &Interrupt,
    ) -> Result<bool, Fault> {
        match self.wide_range(graph) {
            Some(range) => Ok(!self.admits_any(range, graph, chance)?),
            None => Ok(self.evaluate(graph, chance, interrupt)?.is_empty()),
        }
    }

    /// Whether evaluating it may draw at random.
    pub fn is_random(&self) -> bool {
        self.draws(true)
    }

    /// Whether one of its tests calls `random`.
    pub(crate) fn calls_random(&self) -> bool {
        self.draws(false)
    }

    fn draws(&self, counting_one: bool) -> bool {
        let (mut pending, mut seen) = (vec![self], rustc_hash::FxHashSet::default());
        while let Some(selector) = pending.pop() {
            match &*selector.form {
                _ if !seen.insert(std::sync::Arc::as_ptr(&selector.form)) => {}
                Form::Graph | Form::Position | Form::Ban | Form::Empty => {}
                Form::One(_) if counting_one => return true,
                Form::Property(sieve) | Form::Neighbours(_, sieve) => match &sieve.test {
                    Some(test) if test.is_random() => return true,
                    _ => pending.push(&sieve.source),
                },
                Form::One(of) | Form::Successors { of, .. } => pending.push(of),
                Form::Binary(_, left, right) => pending.extend([left, right]),
            }
        }
        false
    }
}

fn combine<'g>(op: SetOp, left: NodeSet<'g>, right: NodeSet<'g>) -> NodeSet<'g> {
    let graph = left.graph;
    if op == SetOp::Difference {
        return NodeSet::listed(graph, left.iter().filter(|node| !right.contains(*node)));
    }
    let (small, large) = if left.len() <= right.len() { (left, right) } else { (right, left) };
    match op {
        SetOp::Union if small.iter().all(|node| large.contains(node)) => large,
        SetOp::Union => NodeSet::listed(graph, large.iter().chain(small.iter())),
        _ if large.is_everything() => small,
        _ => NodeSet::listed(graph, small.iter().filter(|node| large.contains(*node))),
    }
}

fn successors<'g>(set: &NodeSet<'g>, only_next: bool) -> NodeSet<'g> {
    let graph = set.graph;
    let next = graph.signature().find_key("next");
    let is_next = |port: Port| {
        graph.port_name(port) == "next"
            || next.and_then(|key| graph.attr(Owner::Port(port), key)) == Some(&Value::Bool(true))
    };
    let ports = set.iter().flat_map(|node| graph.ports(node)).filter(|port| !only_next || is_next(*port));
    NodeSet::listed(graph, ports.flat_map(|port| graph.ends_at(port)).map(|end| far_node(graph, end)))
}

fn far_node(graph: &Graph, end: EndId) -> NodeId {
    graph.port_of(end.opposite()).node
}

/// Whether an edge, seen from the node at `end`, goes this way.
fn goes(graph: &Graph, end: EndId, direction: Direction) -> bool {
    direction == Direction::Any
        || (graph.is_directed(end.edge()) && end.is_tail() == (direction == Direction::Outgoing))
}

impl Sieve {
    fn property<'g>(&self, source: &NodeSet<'g>, chance: &mut Chance) -> Result<NodeSet<'g>, Fault> {
        let graph = source.graph;
        let mut selected = IndexSet::default();
        let mut consider = |node: NodeId| -> Result<(), Fault> {
            match self.element {
                ElementKind::Node => {
                    selected.extend(self.passes(graph, Owner::Node(node), chance)?.then_some(node))
                }
                ElementKind::Port => {
                    for port in graph.ports(node) {
                        selected.extend(self.passes(graph, Owner::Port(port), chance)?.then_some(node));
                    }
                }
                ElementKind::Edge => {
                    for end in graph
                        .ends_of(node)
                        .filter(|end| end.is_tail() && source.contains(far_node(graph, *end)))
                    {
                        if self.passes(graph, Owner::Edge(end.edge()), chance)? {
                            selected.extend([node, far_node(graph, end)]);
                        }
                    }
                }
            }
            Ok(())
        };
        match self.required_type(graph).filter(|of_type| of_type.len() < source.len()) {
            Some(of_type) => {
                of_type.iter().copied().filter(|node| source.contains(*node)).try_for_each(&mut consider)?
            }
            None => source.iter().try_for_each(&mut consider)?,
        }
        Ok(NodeSet { graph, members: Members::Listed(selected) })
    }

    /// The only nodes that can pass, if the test starts by naming their type.
    pub(super) fn required_type<'g>(&self, graph: &'g Graph) -> Option<&'g [NodeId]> {
        let (Feature::Type, Value::Text(name)) = self.test.as_ref()?.leading_equation()? else { return None };
        Some(graph.signature().find_type(name).map_or(&[], |id| graph.nodes_of_type(id)))
    }

    fn neighbours<'g>(
        &self,
        source: &NodeSet<'g>,
        direction: Direction,
        chance: &mut Chance,
    ) -> Result<NodeSet<'g>, Fault> {
        let graph = source.graph;
        let mut passes =
            |element, owner| Ok::<_, Fault>(self.element != element || self.passes(graph, owner, chance)?);
        let mut selected = IndexSet::default();
        for node in source.iter() {
            if !passes(ElementKind::Node, Owner::Node(node))? {
                continue;
            }
            for port in graph.ports(node) {
                if !passes(ElementKind::Port, Owner::Port(port))? {
                    continue;
                }
                for end in graph
                    .ends_at(port)
                    .filter(|end| goes(graph, *end, direction) && !source.contains(far_node(graph, *end)))
                {
                    selected.extend(
                        passes(ElementKind::Edge, Owner::Edge(end.edge()))?.then(|| far_node(graph, end)),
                    );
                }
            }
        }
        Ok(NodeSet { graph, members: Members::Listed(selected) })
    }

    pub(super) fn passes(&self, graph: &Graph, owner: Owner, chance: &mut Chance) -> Result<bool, Fault> {
        self.test
            .as_ref()
            .map_or(Ok(true), |test| test.holds(&|feature| feature.read(graph, owner), Some(chance)))
    }
}

impl Feature {
    fn read(self, graph: &Graph, owner: Owner) -> Option<Value> {
        let (node, only) = match (self, owner) {
            (Self::Attr(key), _) => return graph.attr(owner, key?).cloned(),
            (_, Owner::Node(node)) => (node, None),
            (_, Owner::Port(port)) => (port.node, Some(port)),
            (_, Owner::Edge(_)) => return None,
        };
        let mut ports = graph.ports(node).filter(|port| only.is_none_or(|only| only == *port));
        Some(match self {
            Self::Interface => Value::Bool(ports.any(|port| graph.degree(port) == 0)),
            Self::Arity(direction) => Value::Int(
                ports.flat_map(|port| graph.ends_at(port)).filter(|end| goes(graph, *end, direction)).count()
                    as i64,
            ),
            Self::PortName => Value::text(graph.port_name(only?)),
            Self::Type | Self::Attr(_) => Value::text(graph.type_name(node)),
        })
    }
}
