//! The figure of a graph.

use std::sync::Arc;

use portwright_graphs::{EdgeId, Graph, NodeId, NodeName, Owner, Value};

use super::look::{STYLE_KEYS, Traits, abridged, as_colour, facts, note, plain};
use super::{Edge, EdgeKind, End, Figure, Kind, Look, Node, Port};
use crate::picture::font::clip;
use crate::picture::palette::type_colour;
use crate::picture::{EdgeSource, NodeKey};

impl Figure {
    /// The figure of a graph. Its nodes are numbered oldest first.
    pub fn of_graph(graph: &Graph) -> Self {
        let order = graph.sorted_nodes();
        let mut numbers = vec![0; graph.node_bound()];
        order.iter().enumerate().for_each(|(number, node)| numbers[node.index()] = number);
        let nodes = order.iter().map(|id| node(graph, *id)).collect();
        let edges = order.iter().flat_map(|id| graph.sorted_edges_from(*id));
        let edges = edges.map(|id| edge(graph, id, &numbers)).collect();
        Self::new(
            nodes,
            edges,
            Kind::Graph { position: graph.position().len(), banned: graph.banned().len() },
        )
    }
}

fn attr<'a>(graph: &'a Graph, owner: Owner, key: &str) -> Option<&'a Value> {
    graph.attr(owner, graph.signature().find_key(key)?)
}

/// The attributes that differ from the defaults, apart from those that are shown in another way.
fn notes(graph: &Graph, owner: Owner, shown: impl Fn(&str) -> bool) -> Vec<String> {
    let named =
        graph.own_attrs(owner).into_iter().map(|(key, value)| (graph.signature().key_name(key), value));
    named.filter(|(key, _)| !shown(key)).map(|(key, value)| note(key, value)).collect()
}

fn node(graph: &Graph, id: NodeId) -> Node {
    let (owner, key) = (Owner::Node(id), NodeKey::of(graph, id));
    let [label, colour, shape] = STYLE_KEYS.map(|key| attr(graph, owner, key));
    let colour = colour.and_then(as_colour);
    let is_generated = matches!(graph.node_name(id), NodeName::Generated(_));
    let look = Look::new(Traits {
        name: (label.is_none() || !is_generated).then_some(&key.name),
        type_name: graph.type_name(id),
        label,
        fill: Some(colour.unwrap_or_else(|| type_colour(graph.node_type(id).index()))),
        shape,
        notes: notes(graph, owner, |key| STYLE_KEYS.contains(&key) && (key != "color" || colour.is_some())),
        ports: graph.ports(id).len(),
    });
    let ports = graph.ports(id).map(|port| {
        let name: Arc<str> = graph.port_name(port).into();
        let mut label = abridged(notes(graph, Owner::Port(port), |_| false));
        label.insert(0, clip(&name, 16));
        Port { name, label, is_free: true, is_closed: false }
    });
    let attrs = graph.attrs(owner).into_iter().map(|(key, value)| (graph.signature().key_name(key), value));
    Node {
        facts: facts(&key.name, graph.type_name(id), attrs),
        key,
        look,
        ports: ports.collect(),
        first_port: 0,
        edges: Vec::new(),
        halo: (graph.in_position(id) && !graph.outside_position().is_empty()).then_some("P"),
        hatch: graph.is_banned(id).then_some("Q"),
    }
}

fn edge(graph: &Graph, id: EdgeId, numbers: &[usize]) -> Edge {
    let owner = Owner::Edge(id);
    let colour = attr(graph, owner, "color").and_then(as_colour);
    let title = attr(graph, owner, "label").map(|label| plain(label, 32)).filter(|label| !label.is_empty());
    let notes = notes(graph, owner, |key| key == "label" || (key == "color" && colour.is_some()));
    let ends = [id.tail(), id.head()].map(|end| graph.port_of(end));
    Edge {
        ends: ends.map(|port| End { node: numbers[port.node.index()], port: port.index.index() }),
        kind: EdgeKind::Plain,
        directed: graph.is_directed(id),
        colour,
        label: title.into_iter().chain(abridged(notes)).collect(),
        source: EdgeSource::Graph(id),
        lane: (0, 1),
    }
}
