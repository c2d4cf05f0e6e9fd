//! A stored state as one of our graphs.

use std::sync::Arc;

use portwright_graphs::{Delta, Graph, NodeId, Owner, Port, PortImage, Serial, Snapshot};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Replayer;
use crate::porgy::census::{ClassId, EDGES};
use crate::porgy::port_graph::{Node, PortGraph};
use crate::porgy::schema::Placed;
use crate::porgy::tulip::Element;

/// A graph, and where in it each centre and port of the file is.
#[derive(Clone)]
pub struct State {
    pub snapshot: Snapshot,
    pub nodes: FxHashMap<u32, Serial>,
    pub ports: FxHashMap<u32, PortImage>,
}

impl Replayer<'_> {
    /// A state from scratch. Its nodes have the serials that they have in a declared graph.
    pub fn load(&self, subgraph: u32) -> State {
        let graph = Graph::new(Arc::clone(self.program.signature()), Arc::clone(&self.names));
        let empty = State {
            snapshot: Snapshot::new(graph),
            nodes: FxHashMap::default(),
            ports: FxHashMap::default(),
        };
        self.follow(&empty, subgraph).0
    }

    /// The state that a subgraph holds, made by changing `parent`, and those changes.
    pub fn follow(&self, parent: &State, subgraph: u32) -> (State, Delta) {
        let (stored, values) =
            (PortGraph::read(&self.project.tulip, subgraph), self.project.values(subgraph));
        let placed: Vec<_> = stored.nodes.iter().map(|node| self.schema.place(node, &values)).collect();
        let survivors: Vec<_> =
            stored.nodes.iter().zip(&placed).map(|(node, at)| parent.survivor(node, at)).collect();
        let (mut snapshot, mut nodes, mut ports) =
            (parent.snapshot.clone(), FxHashMap::default(), FxHashMap::default());
        let fill = |graph: &mut Graph, owner, class: ClassId, element| {
            for (attr, key) in self.keys.iter().enumerate().filter_map(|(attr, key)| Some((attr, (*key)?))) {
                if let Some(value) = self.schema.held(class, element, attr, &values) {
                    graph.set_attr(owner, key, value);
                }
            }
        };
        let ((), delta) = snapshot.change(|graph| {
            clear_except(graph, &survivors.iter().flatten().copied().collect());
            let mut slots = FxHashMap::default();
            for ((node, at), survivor) in stored.nodes.iter().zip(&placed).zip(&survivors) {
                let node_type =
                    graph.signature().find_type(&at.node_type.name).expect("each type is declared");
                let slot = survivor.unwrap_or_else(|| graph.add_node(node_type, true));
                nodes.insert(node.id, graph.serial(slot));
                fill(graph, Owner::Node(slot), at.node_type.class, Element::Node(node.id));
                for ((id, _, class), fresh) in at.ports().zip(graph.ports(slot)) {
                    let port = survivor.map_or(fresh, |_| Port::new(slot, parent.ports[&id].index));
                    slots.insert(id, port);
                    ports.insert(id, graph.port_image(port));
                    fill(graph, Owner::Port(port), class, Element::Node(id));
                }
            }
            for edge in &stored.edges {
                let made = graph.add_edge(slots[&edge.ends[0]], slots[&edge.ends[1]], true);
                fill(graph, Owner::Edge(made), EDGES, Element::Edge(edge.id));
            }
        });
        (State { snapshot, nodes, ports }, delta)
    }
}

impl State {
    /// The slot of a node of a later state, if it is in this one with the same type and ports.
    fn survivor(&self, node: &Node, placed: &Placed) -> Option<NodeId> {
        let serial = *self.nodes.get(&node.id)?;
        let slot = self.snapshot.find(serial)?;
        let is_same_type = self.snapshot.graph().type_name(slot) == placed.node_type.name;
        let is_in_place = |(id, _, class)| {
            let port = self.ports.get(&id).filter(|port| port.node == serial);
            port.is_some_and(|port| placed.node_type.ports[port.index.index()].1 == class)
        };
        (is_same_type && placed.ports().all(is_in_place)).then_some(slot)
    }

    /// Makes P, or else Q, hold just the `members`.
    pub fn set(&mut self, is_position: bool, is_member: impl Fn(Serial) -> bool) -> Delta {
        let set = if is_position { Graph::set_position } else { Graph::set_banned };
        let change = |graph: &mut Graph| {
            graph
                .nodes()
                .to_vec()
                .into_iter()
                .for_each(|node| set(graph, node, is_member(graph.serial(node))));
        };
        self.snapshot.change(change).1
    }
}

/// Removes every edge, and the nodes that are not `kept`.
fn clear_except(graph: &mut Graph, kept: &FxHashSet<NodeId>) {
    graph.edges().collect::<Vec<_>>().into_iter().for_each(|edge| graph.remove_edge(edge));
    let gone: Vec<_> = graph.nodes().iter().copied().filter(|node| !kept.contains(node)).collect();
    gone.into_iter().for_each(|node| graph.remove_node(node));
}
