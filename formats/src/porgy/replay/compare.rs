//! Whether a rewrite gave the stored state, up to the names of the new nodes and the order of their ports.

use portwright_graphs::{Delta, EdgeImage, EndId, Graph, Key, NodeId, Owner, Port, PortImage, Serial, Value};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Replayer;
use super::likeness::{Link, are_alike, are_close, is_close};
use crate::porgy::attributes::{AttrId, Holder};

/// The most pairings that one comparison tries.
const MAX_TRIES: usize = 100_000;

/// The edges whose direction is not compared.
#[derive(Clone, Copy, PartialEq)]
pub enum Undirected {
    None,
    /// Those that a wire may have made, to which PORGY gives any direction.
    Wired,
    All,
}

/// A graph that was made from the parent state, and the changes that made it.
pub type Outcome<'a> = (&'a Graph, &'a Delta);

/// What stands for each of our new nodes and ports in the stored state.
#[derive(Default)]
pub struct Pairing {
    pub nodes: FxHashMap<Serial, Serial>,
    pub ports: FxHashMap<PortImage, PortImage>,
}

pub struct Comparison<'a> {
    pub replayer: &'a Replayer<'a>,
    pub ours: Outcome<'a>,
    pub stored: Outcome<'a>,
    /// The nodes that the step did not touch.
    pub survivors: &'a FxHashSet<Serial>,
    pub attrs: &'a [AttrId],
    pub undirected: Undirected,
}

struct Search {
    /// Our new nodes, each followed by its ports.
    tasks: Vec<(NodeId, Option<Port>)>,
    candidates: Vec<NodeId>,
    pairing: Pairing,
    partners: FxHashMap<NodeId, NodeId>,
    used: FxHashSet<PortImage>,
    tries: usize,
}

impl<'a> Comparison<'a> {
    pub fn pairing(&self) -> Option<Pairing> {
        let (graph, nodes) = (self.ours.0, self.new_nodes(self.ours.0));
        let candidates = self.new_nodes(self.stored.0);
        if nodes.len() != candidates.len() || !self.is_same_outside() {
            return None;
        }
        let tasks = nodes.iter().flat_map(|&node| {
            [None].into_iter().chain(graph.ports(node).map(Some)).map(move |port| (node, port))
        });
        let (pairing, partners, used) = Default::default();
        let mut search = Search { tasks: tasks.collect(), candidates, pairing, partners, used, tries: 0 };
        self.extend(&mut search, 0).then_some(search.pairing)
    }

    /// Each number that the new elements have, with the stored one.
    pub fn numbers(&self, pairing: &Pairing) -> Vec<(f64, f64)> {
        let (ours, stored) = (self.ours.0, self.stored.0);
        let slots: FxHashMap<_, _> =
            self.new_nodes(stored).into_iter().map(|node| (stored.serial(node), node)).collect();
        let mut nodes = self.new_nodes(ours);
        nodes.sort_by_key(|node| ours.serial(*node));
        let mut pairs = Vec::new();
        for node in nodes {
            let partner = slots[&pairing.nodes[&ours.serial(node)]];
            pairs.extend(
                self.values(ours, Owner::Node(node))
                    .into_iter()
                    .zip(self.values(stored, Owner::Node(partner))),
            );
            for port in ours.ports(node) {
                let other = Port::new(partner, pairing.ports[&ours.port_image(port)].index);
                pairs.extend(
                    self.values(ours, Owner::Port(port))
                        .into_iter()
                        .zip(self.values(stored, Owner::Port(other))),
                );
                let mine = self.links(ours, port, |far| Some(*pairing.ports.get(&far).unwrap_or(&far)));
                let links = mine.into_iter().zip(self.links(stored, other, Some));
                pairs.extend(links.flat_map(|(mine, theirs)| mine.values.into_iter().zip(theirs.values)));
            }
        }
        pairs.into_iter().filter_map(|(mine, theirs)| mine.to_f64().zip(theirs.to_f64())).collect()
    }

    /// The nodes that the step made or kept, each after a neighbour where that is possible.
    fn new_nodes(&self, graph: &Graph) -> Vec<NodeId> {
        let is_new = |node: &NodeId| !self.survivors.contains(&graph.serial(*node));
        let (mut order, mut seen) = (Vec::new(), FxHashSet::default());
        let mut pending: Vec<_> = graph.nodes().iter().copied().filter(is_new).collect();
        while let Some(node) = pending.pop() {
            if seen.insert(node) {
                order.push(node);
                pending
                    .extend(graph.ends_of(node).map(|end| graph.port_of(end.opposite()).node).filter(is_new));
            }
        }
        order
    }

    /// Whether both did the same among the untouched nodes, where only a wire can change anything.
    fn is_same_outside(&self) -> bool {
        let (ours, stored) = (self.ours.1, self.stored.1);
        let is_changed = |attr: &AttrId| {
            let mut changes =
                stored.changed_attrs.iter().filter(|change| Some(change.key) == self.replayer.keys[*attr]);
            changes.any(|change| {
                !change.old.as_ref().zip(change.new.as_ref()).is_some_and(|(old, new)| is_close(old, new))
            })
        };
        let outside = |lists: [&'a [EdgeImage]; 2]| {
            let is_outside = |edge: &&EdgeImage| {
                [edge.tail, edge.head].iter().all(|end| self.survivors.contains(&end.node))
            };
            let mut edges: Vec<_> =
                lists.into_iter().flatten().filter(is_outside).map(|edge| self.outside_link(edge)).collect();
            edges.sort_by_key(|(near, link)| (*near, link.far));
            edges.into_iter().unzip::<_, _, Vec<_>, Vec<_>>()
        };
        let mine = outside([&ours.added_edges, &stored.removed_edges]);
        let theirs = outside([&stored.added_edges, &ours.removed_edges]);
        !self.attrs.iter().any(is_changed) && mine.0 == theirs.0 && are_alike(&mine.1, &theirs.1)
    }

    fn outside_link(&self, edge: &'a EdgeImage) -> (PortImage, Link<'a>) {
        let value = |key| edge.attrs.iter().find(|(held, _)| *held == key).map(|(_, value)| value);
        let leaves = (self.undirected == Undirected::None).then_some(edge.tail <= edge.head);
        let link =
            Link { far: edge.tail.max(edge.head), leaves, values: self.or_defaults(Holder::Edge, value) };
        (edge.tail.min(edge.head), link)
    }

    fn extend(&self, search: &mut Search, task: usize) -> bool {
        match search.tasks.get(task) {
            None => true,
            Some(&(node, None)) => self.pair_node(search, task, node),
            Some(&(_, Some(port))) => self.pair_port(search, task, port),
        }
    }

    fn pair_node(&self, search: &mut Search, task: usize, node: NodeId) -> bool {
        let (ours, stored) = (self.ours.0, self.stored.0);
        for index in 0..search.candidates.len() {
            let other = search.candidates[index];
            search.tries += 1;
            if search.tries < MAX_TRIES
                && ours.node_type(node) == stored.node_type(other)
                && ours.ends_of(node).count() == stored.ends_of(other).count()
                && are_close(&self.values(ours, Owner::Node(node)), &self.values(stored, Owner::Node(other)))
            {
                search.candidates.remove(index);
                search.partners.insert(node, other);
                search.pairing.nodes.insert(ours.serial(node), stored.serial(other));
                if self.extend(search, task + 1) {
                    return true;
                }
                search.candidates.insert(index, other);
            }
        }
        false
    }

    fn pair_port(&self, search: &mut Search, task: usize, port: Port) -> bool {
        let (ours, stored) = (self.ours.0, self.stored.0);
        let is_old = |far: &PortImage| self.survivors.contains(&far.node);
        let (image, classes) =
            (ours.port_image(port), &self.replayer.types[ours.node_type(port.node).index()].ports);
        // Such a port's choice cannot matter to any other's, so its first fit is final.
        let is_apart = ours.ends_at(port).all(|end| is_old(&far_end(ours, end)));
        for other in stored.ports(search.partners[&port.node]) {
            let partner = stored.port_image(other);
            search.tries += 1;
            if search.tries >= MAX_TRIES
                || classes[port.index.index()].1 != classes[other.index.index()].1
                || ours.degree(port) != stored.degree(other)
                || !are_close(&self.values(ours, Owner::Port(port)), &self.values(stored, Owner::Port(other)))
                || !search.used.insert(partner)
            {
                continue;
            }
            search.pairing.ports.insert(image, partner);
            let mine = self.links(ours, port, |far| {
                search.pairing.ports.get(&far).copied().or(Some(far).filter(is_old))
            });
            let theirs = self
                .links(stored, other, |far| Some(far).filter(|far| is_old(far) || search.used.contains(far)));
            let fits = are_alike(&mine, &theirs);
            if fits && self.extend(search, task + 1) {
                return true;
            }
            search.pairing.ports.remove(&image);
            search.used.remove(&partner);
            if fits && is_apart {
                break;
            }
        }
        false
    }

    /// The edges at a port whose far end has a place in the stored state, in order of that.
    fn links(
        &self,
        graph: &'a Graph,
        port: Port,
        place: impl Fn(PortImage) -> Option<PortImage>,
    ) -> Vec<Link<'a>> {
        let link = |end: EndId| {
            let has_direction = graph.is_directed(end.edge()) && self.undirected != Undirected::All;
            let (far, leaves) = (place(far_end(graph, end))?, has_direction.then_some(end.is_tail()));
            Some(Link { far, leaves, values: self.values(graph, Owner::Edge(end.edge())) })
        };
        let mut links: Vec<_> = graph.ends_at(port).filter_map(link).collect();
        links.sort_by_key(|link| (link.far, std::cmp::Reverse(link.leaves)));
        links
    }

    fn values(&self, graph: &'a Graph, owner: Owner) -> Vec<&'a Value> {
        let holder = if let Owner::Edge(_) = owner { Holder::Edge } else { Holder::Node };
        self.or_defaults(holder, |key| graph.attr(owner, key))
    }

    fn or_defaults(&self, holder: Holder, held: impl Fn(Key) -> Option<&'a Value>) -> Vec<&'a Value> {
        let (keys, attributes) = (&self.replayer.keys, &self.replayer.project.attributes);
        self.attrs
            .iter()
            .map(|&attr| keys[attr].and_then(&held).unwrap_or(attributes[attr].default(holder)))
            .collect()
    }
}

fn far_end(graph: &Graph, end: EndId) -> PortImage {
    graph.port_image(graph.port_of(end.opposite()))
}
