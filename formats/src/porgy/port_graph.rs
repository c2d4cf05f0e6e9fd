//! The port graph that a subgraph encodes. Its values stay in the file's columns.

use rustc_hash::FxHashMap;

use super::tulip::{Element, Tulip};

/// The values of the property `NodeType`.
const CENTRE: i64 = 1;
const PORT: i64 = 2;

/// A port node: the id of its centre, and those of its ports.
#[derive(Debug, PartialEq)]
pub struct Node {
    pub id: u32,
    pub ports: Vec<u32>,
}

/// An edge from one port to another.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Edge {
    pub id: u32,
    pub ends: [u32; 2],
}

#[derive(Debug, Default, PartialEq)]
pub struct PortGraph {
    pub nodes: Vec<Node>,
    pub edges: Vec<Edge>,
    /// How many ports belong to no node. They are left out, with their edges.
    pub strays: usize,
}

impl PortGraph {
    pub fn read(tulip: &Tulip, subgraph: u32) -> Self {
        Self::read_part(tulip, subgraph, |_| true)
    }

    /// The part on the centres and ports that are `wanted`.
    pub fn read_part(tulip: &Tulip, subgraph: u32, wanted: impl Fn(u32) -> bool) -> Self {
        let (mut graph, node_type) = (Self::default(), tulip.column(subgraph, "NodeType"));
        let (mut centres, mut is_owned) = (FxHashMap::default(), FxHashMap::default());
        for id in tulip[subgraph].nodes.sorted().into_iter().filter(|id| wanted(*id)) {
            match node_type.int(Element::Node(id)) {
                CENTRE => {
                    centres.insert(id, graph.nodes.len());
                    graph.nodes.push(Node { id, ports: Vec::new() });
                }
                PORT => drop(is_owned.insert(id, false)),
                _ => {}
            }
        }
        for (id, (source, target)) in tulip.edges(subgraph) {
            graph.edges.push(Edge { id, ends: [source, target] });
            for (centre, port) in [(source, target), (target, source)] {
                if let (Some(node), Some(owned @ false)) = (centres.get(&centre), is_owned.get_mut(&port)) {
                    *owned = true;
                    graph.nodes[*node].ports.push(port);
                }
            }
        }
        graph.nodes.iter_mut().for_each(|node| node.ports.sort_unstable());
        graph.edges.retain(|edge| edge.ends.iter().all(|end| is_owned.get(end) == Some(&true)));
        graph.strays = is_owned.values().filter(|owned| !**owned).count();
        graph
    }

    pub fn ports(&self) -> impl Iterator<Item = u32> {
        self.nodes.iter().flat_map(|node| node.ports.iter().copied())
    }

    pub fn elements(&self) -> impl Iterator<Item = Element> {
        let nodes = self.nodes.iter().map(|node| node.id).chain(self.ports()).map(Element::Node);
        nodes.chain(self.edges.iter().map(|edge| Element::Edge(edge.id)))
    }

    /// The number of edge ends at a port.
    pub fn degree(&self, port: u32) -> usize {
        self.edges.iter().flat_map(|edge| edge.ends).filter(|end| *end == port).count()
    }
}
