//! petgraph's visitor traits, so that its algorithms run on a port graph in place.
//!
//! petgraph sees an undirected multigraph: ports and directions are left out.

use petgraph::Undirected;
use petgraph::visit::{
    Data, EdgeCount, EdgeRef, GraphBase, GraphProp, IntoEdgeReferences, IntoEdges, IntoNeighbors,
    IntoNodeIdentifiers, NodeCount, NodeIndexable, Visitable,
};
use rustc_hash::FxHashSet;

use crate::{EdgeId, EndId, Graph, NodeId};

/// An edge as petgraph sees it, from one of its ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct EdgeView {
    edge: EdgeId,
    source: NodeId,
    target: NodeId,
}

impl EdgeView {
    fn from_end(graph: &Graph, end: EndId) -> Self {
        Self { edge: end.edge(), source: graph.port_of(end).node, target: graph.port_of(end.opposite()).node }
    }
}

impl EdgeRef for EdgeView {
    type NodeId = NodeId;
    type EdgeId = EdgeId;
    type Weight = ();

    fn source(&self) -> NodeId {
        self.source
    }

    fn target(&self) -> NodeId {
        self.target
    }

    fn weight(&self) -> &() {
        &()
    }

    fn id(&self) -> EdgeId {
        self.edge
    }
}

impl GraphBase for Graph {
    type NodeId = NodeId;
    type EdgeId = EdgeId;
}

impl Data for Graph {
    type NodeWeight = ();
    type EdgeWeight = ();
}

impl GraphProp for Graph {
    type EdgeType = Undirected;
}

impl NodeCount for Graph {
    fn node_count(&self) -> usize {
        Graph::node_count(self)
    }
}

impl EdgeCount for Graph {
    fn edge_count(&self) -> usize {
        Graph::edge_count(self)
    }
}

impl NodeIndexable for Graph {
    fn node_bound(&self) -> usize {
        Graph::node_bound(self)
    }

    fn to_index(&self, node: NodeId) -> usize {
        node.index()
    }

    fn from_index(&self, index: usize) -> NodeId {
        NodeId(index as u32)
    }
}

impl Visitable for Graph {
    type Map = FxHashSet<NodeId>;

    fn visit_map(&self) -> Self::Map {
        FxHashSet::default()
    }

    fn reset_map(&self, map: &mut Self::Map) {
        map.clear();
    }
}

impl<'a> IntoNodeIdentifiers for &'a Graph {
    type NodeIdentifiers = std::iter::Copied<std::slice::Iter<'a, NodeId>>;

    fn node_identifiers(self) -> Self::NodeIdentifiers {
        self.nodes().iter().copied()
    }
}

impl<'a> IntoNeighbors for &'a Graph {
    type Neighbors = Box<dyn Iterator<Item = NodeId> + 'a>;

    fn neighbors(self, node: NodeId) -> Self::Neighbors {
        Box::new(self.ends_of(node).map(|end| self.port_of(end.opposite()).node))
    }
}

impl<'a> IntoEdgeReferences for &'a Graph {
    type EdgeRef = EdgeView;
    type EdgeReferences = Box<dyn Iterator<Item = EdgeView> + 'a>;

    fn edge_references(self) -> Self::EdgeReferences {
        Box::new(Graph::edges(self).map(|edge| EdgeView::from_end(self, edge.tail())))
    }
}

impl<'a> IntoEdges for &'a Graph {
    type Edges = Box<dyn Iterator<Item = EdgeView> + 'a>;

    fn edges(self, node: NodeId) -> Self::Edges {
        Box::new(self.ends_of(node).map(|end| EdgeView::from_end(self, end)))
    }
}
