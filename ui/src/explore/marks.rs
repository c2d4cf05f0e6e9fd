//! What to highlight on the graph: changes, matches and obstacles.

use portwright_formats::picture::{EdgeKey, Element, Highlight, NodeKey, PortKey, Side};
use portwright_graphs::{Delta, EdgeImage, Graph, Port, PortImage, Serial, Snapshot};
use portwright_rules::MatchImage;
use portwright_rules::why::{Miss, Obstacle};

/// Of each kind of change, no more than this many are marked.
const MOST_MARKS: usize = 2_000;

pub type Marks = Vec<(Element, Highlight)>;

/// What a step added and changed, in the state that it made.
pub fn of_changes(state: &Snapshot, delta: &Delta) -> Marks {
    let added = delta.added_nodes.iter().take(MOST_MARKS).map(|image| node(state.graph(), image.serial));
    let joined = delta.added_edges.iter().take(MOST_MARKS).filter_map(|image| edge(state, image));
    let changed = delta.changed_attrs.iter().take(MOST_MARKS).map(|change| node(state.graph(), change.node));
    let added = added.chain(joined).map(|element| (element, Highlight::Added));
    added.chain(changed.map(|element| (element, Highlight::Changed))).collect()
}

pub fn of_match(state: &Snapshot, at: &MatchImage) -> Marks {
    let nodes = at.nodes.iter().map(|serial| node(state.graph(), *serial));
    let edges = at.edges.iter().filter_map(|image| edge(state, image));
    nodes.chain(edges).map(|element| (element, Highlight::Match)).collect()
}

/// The nodes of all these matches, each once.
pub fn of_candidates<'a>(graph: &Graph, matches: impl Iterator<Item = &'a MatchImage>) -> Marks {
    let mut nodes: Vec<Serial> = matches.flat_map(|at| &at.nodes).copied().collect();
    nodes.sort_unstable();
    nodes.dedup();
    nodes.into_iter().map(|serial| (node(graph, serial), Highlight::Candidate)).collect()
}

/// Where a rule comes closest, and what these obstacles put in its way.
pub fn of_miss(state: &Snapshot, miss: &Miss, obstacles: &[Obstacle]) -> Marks {
    let graph = state.graph();
    let mut marks = Marks::new();
    for obstacle in obstacles {
        let nodes = obstacle.nodes.iter().map(|serial| node(graph, *serial));
        let ports = obstacle.ports.iter().filter_map(|image| port(state, *image));
        let ports = ports.map(|port| Element::Port(PortKey::of(graph, port)));
        let edges = obstacle.edges.iter().filter_map(|image| edge(state, image));
        marks.extend(nodes.chain(ports).chain(edges).map(|element| (element, Highlight::Obstacle)));
    }
    let is_clear = |serial: &Serial| !obstacles.iter().any(|obstacle| obstacle.nodes.contains(serial));
    let placed = miss.bindings.iter().map(|binding| binding.node).filter(is_clear);
    marks.extend(placed.map(|serial| (node(graph, serial), Highlight::Match)));
    marks
}

pub fn node_key(graph: &Graph, serial: Serial) -> NodeKey {
    NodeKey::new(Side::Graph, &graph.names().get(serial).to_string())
}

pub fn node(graph: &Graph, serial: Serial) -> Element {
    Element::Node(node_key(graph, serial))
}

fn port(state: &Snapshot, image: PortImage) -> Option<Port> {
    Some(Port::new(state.find(image.node)?, image.index))
}

fn edge(state: &Snapshot, image: &EdgeImage) -> Option<Element> {
    let (graph, tail, head) = (state.graph(), port(state, image.tail)?, port(state, image.head)?);
    let (near, far) = if graph.degree(tail) <= graph.degree(head) { (tail, head) } else { (head, tail) };
    let mut nth = 0;
    if graph.ends_at(near).filter(|end| graph.port_of(end.opposite()) == far).nth(1).is_some() {
        // A figure counts parallel edges in the order of their nodes' serials.
        let mut ends = vec![tail.node, head.node];
        ends.sort_by_key(|node| graph.serial(*node));
        ends.dedup();
        let edges = ends.into_iter().flat_map(|node| graph.sorted_edges_from(node));
        let mut parallel =
            edges.filter(|edge| [(tail, head), (head, tail)].contains(&graph.edge_ports(*edge)));
        nth = parallel.position(|edge| graph.edge_image(edge) == *image)?;
    }
    Some(Element::Edge(EdgeKey { tail: PortKey::of(graph, tail), head: PortKey::of(graph, head), nth }))
}
