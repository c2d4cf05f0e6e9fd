//! petgraph's algorithms, run on a port graph in place.

use petgraph::algo::{dijkstra, is_cyclic_undirected, tarjan_scc};
use portwright_graphs::NodeId;

use crate::families::{ring, tree};
use crate::support::{CELL, empty, port};

#[test]
fn distances_ignore_ports_and_directions() {
    let mut graph = empty();
    let [a, b, c, _apart] = [(); 4].map(|()| graph.add_node(CELL, true));
    graph.add_edge(port(b, 0), port(a, 1), true);
    graph.add_edge(port(b, 1), port(c, 1), false);
    graph.add_edge(port(c, 0), port(c, 1), true);
    let mut distances = Vec::from_iter(dijkstra(&graph, a, None, |_| 1));
    distances.sort();
    assert_eq!(distances, [(a, 0), (b, 1), (c, 2)]);
}

#[test]
fn components_and_cycles_skip_vacant_slots() {
    let mut graph = ring(5).beside(&tree(7, 2)).graph();
    assert!(is_cyclic_undirected(&graph));
    graph.remove_node(NodeId(0));
    graph.remove_node(NodeId(5));
    assert!(!is_cyclic_undirected(&graph));
    let mut sizes: Vec<_> = tarjan_scc(&graph).iter().map(Vec::len).collect();
    sizes.sort();
    assert_eq!(sizes, [3, 3, 4]);
}
