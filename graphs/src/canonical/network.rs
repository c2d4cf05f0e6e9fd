//! The graph as the search sees it: numbered vertices, and a labelled link for each edge end.

use super::partition::Partition;
use crate::{EndId, Graph, NodeId};

/// An edge seen from one end. Apart from loops, no vertex has two equal links.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Link {
    /// From the top: both ports (16 bits each), direction (2), loop (1) and the edge's class (29).
    pub label: u64,
    pub target: u32,
}

const LOOP: u64 = 1 << 29;

impl Link {
    pub fn is_loop(self) -> bool {
        self.label & LOOP != 0
    }
}

#[derive(Debug, Default)]
pub(super) struct Network {
    /// Where the links of each vertex start, and where the last ones end.
    bounds: Vec<usize>,
    links: Vec<Link>,
}

impl Network {
    /// Takes `nodes` as the vertices. `places` is its inverse, by slot.
    ///
    /// A class of `k` edges must be followed by `k - 1` unused numbers, for parallel edges.
    pub fn load(&mut self, graph: &Graph, nodes: &[NodeId], places: &[u32], edge_classes: &[u32]) {
        let link = |end: EndId| {
            let (near, far) = (graph.port_of(end), graph.port_of(end.opposite()));
            let direction = u64::from(graph.is_directed(end.edge())) << u32::from(end.is_tail());
            let label = u64::from(near.index.0) << 48
                | u64::from(far.index.0) << 32
                | direction << 30
                | (u64::from(near.node == far.node) * LOOP)
                | u64::from(edge_classes[end.edge().index()]);
            Link { label, target: places[far.node.index()] }
        };
        self.clear();
        for &node in nodes {
            let start = self.links.len();
            graph.ends_of(node).for_each(|end| self.links.push(link(end)));
            sort_and_separate(&mut self.links[start..]);
            self.bounds.push(self.links.len());
        }
    }

    /// Takes `vertices` of another network, with the links whose target `renumber` keeps.
    pub fn load_part(&mut self, whole: &Self, vertices: &[u32], renumber: impl Fn(u32) -> Option<u32>) {
        self.clear();
        for &vertex in vertices {
            let links = whole.links(vertex).iter();
            self.links
                .extend(links.filter_map(|link| Some(Link { target: renumber(link.target)?, ..*link })));
            self.bounds.push(self.links.len());
        }
    }

    fn clear(&mut self) {
        self.links.clear();
        self.bounds.clear();
        self.bounds.push(0);
    }

    pub fn vertex_count(&self) -> usize {
        self.bounds.len() - 1
    }

    /// The number of vertices and links.
    pub fn size(&self) -> usize {
        self.vertex_count() + self.links.len()
    }

    /// The links of a vertex, in order of label.
    #[inline]
    pub fn links(&self, vertex: u32) -> &[Link] {
        &self.links[self.bounds[vertex as usize]..self.bounds[vertex as usize + 1]]
    }

    /// Appends an exact description of the network, coloured and in the order of `partition`.
    pub fn certify(&self, partition: &Partition, colour: impl Fn(u32) -> u32, out: &mut Vec<Link>) {
        for &vertex in partition.order() {
            let links = self.links(vertex);
            out.push(Link { label: links.len() as u64, target: colour(vertex) });
            let start = out.len();
            out.extend(links.iter().map(|link| Link { target: partition.place(link.target), ..*link }));
            out[start..].sort_unstable();
        }
    }
}

/// Sorts the links of one vertex, and gives each of several equal edges a class of its own.
fn sort_and_separate(links: &mut [Link]) {
    links.sort_unstable();
    let mut changed = false;
    for copies in links.chunk_by_mut(|a, b| a == b && !a.is_loop()) {
        for (copy, link) in copies.iter_mut().enumerate().skip(1) {
            link.label += copy as u64;
            changed = true;
        }
    }
    if changed {
        links.sort_unstable();
    }
}
