//! A small signature, and random graphs over it.

use std::sync::{Arc, LazyLock};

use portwright_graphs::{
    BigInt, Canonizer, EdgeImage, Graph, Key, NodeId, NodeImage, NodeType, Owner, Port, PortIndex, PortType,
    Signature, TypeId, Value,
};
use rand::seq::{IndexedRandom, SliceRandom};
use rand::{RngExt, SeedableRng};

pub type Random = rand_pcg::Pcg64Mcg;

/// One port and no defaults.
pub const PLAIN: TypeId = TypeId(0);
/// Two ports. The node has a default for the first key, and its second port for the second.
pub const CELL: TypeId = TypeId(1);
pub const TYPE_COUNT: u16 = 4;
pub const KEY_COUNT: u32 = 3;

static SIGNATURE: LazyLock<Arc<Signature>> = LazyLock::new(|| {
    let mut signature = Signature::default();
    let [first, second, _] = ["a", "b", "c"].map(|name| signature.intern_key(name));
    let mut port = |name, defaults| PortType { name: signature.intern_port_name(name), defaults };
    let types = [
        ("Plain", vec![port("p", vec![])], vec![]),
        (
            "Cell",
            vec![port("left", vec![]), port("right", vec![(second, Value::Int(1))])],
            vec![(first, Value::Int(0))],
        ),
        ("Other", vec![port("p", vec![])], vec![]),
        ("Portless", vec![], vec![]),
    ];
    for (name, ports, defaults) in types {
        signature.add_type(name, NodeType { ports, defaults }).unwrap();
    }
    Arc::new(signature)
});

pub fn seeded(seed: u64) -> Random {
    Random::seed_from_u64(seed)
}

pub fn empty() -> Graph {
    Graph::new(Arc::clone(&SIGNATURE), Arc::default())
}

pub fn port(node: NodeId, index: u16) -> Port {
    Port::new(node, PortIndex(index))
}

pub fn form(graph: &Graph) -> Vec<u8> {
    Canonizer::default().form(graph).to_vec()
}

/// Distinct values of every kind. The first two are the defaults.
pub static VALUES: LazyLock<Vec<Value>> = LazyLock::new(|| {
    let huge = BigInt::from(1) << 200;
    let integers = [0, 1, -1, 128, i64::MIN, i64::MAX].map(Value::Int);
    let big = [BigInt::from(i64::MAX) + 1, -&huge, huge].map(Value::integer);
    let floats = [0.0, 1.0, -0.1].map(Value::Float);
    let texts = ["", "1", "\0", "é and the same ending", "e and the same ending"].map(Value::text);
    [&integers[..], &big, &floats, &texts, &[false, true].map(Value::Bool)].concat()
});

pub fn random_port(graph: &Graph, random: &mut Random) -> Option<Port> {
    let ports: Vec<_> = graph.ports(*graph.nodes().choose(random)?).collect();
    ports.choose(random).copied()
}

/// Every node, port and edge.
pub fn owners(graph: &Graph) -> Vec<Owner> {
    let nodes = graph.nodes().iter().copied();
    let ports = nodes.clone().flat_map(|node| graph.ports(node)).map(Owner::Port);
    nodes.map(Owner::Node).chain(ports).chain(graph.edges().map(Owner::Edge)).collect()
}

/// A graph with every feature. Each departure from a bare undirected graph has chance `variety`.
pub fn random_graph(
    random: &mut Random,
    nodes: usize,
    edges: usize,
    variety: f64,
    values: &[Value],
) -> Graph {
    let mut graph = empty();
    let usual_type = *[PLAIN, CELL].choose(random).unwrap();
    for _ in 0..nodes {
        let node_type =
            if random.random_bool(variety) { TypeId(random.random_range(0..TYPE_COUNT)) } else { usual_type };
        let node = graph.add_node(node_type, !random.random_bool(variety));
        graph.set_banned(node, random.random_bool(variety));
    }
    for _ in 0..edges {
        if let (Some(tail), Some(head)) = (random_port(&graph, random), random_port(&graph, random)) {
            graph.add_edge(tail, head, random.random_bool(variety));
        }
    }
    for owner in owners(&graph) {
        while random.random_bool(variety) {
            graph.init_attr(
                owner,
                Key(random.random_range(0..KEY_COUNT)),
                values.choose(random).unwrap().clone(),
            );
        }
    }
    graph
}

/// Adds a copy of `graph` in a random order, and returns the new nodes by old slot.
pub fn add_copy(copy: &mut Graph, graph: &Graph, random: &mut Random) -> Vec<NodeId> {
    let copy_attrs = |copy: &mut Graph, from, to, random: &mut Random| {
        let mut attrs = if random.random() { graph.attrs(from) } else { graph.own_attrs(from) };
        attrs.shuffle(random);
        attrs.into_iter().for_each(|(key, value)| copy.init_attr(to, key, value.clone()));
    };
    let (mut nodes, mut edges) = (graph.nodes().to_vec(), graph.edges().collect::<Vec<_>>());
    nodes.shuffle(random);
    edges.shuffle(random);
    let mut images = vec![NodeId(0); graph.node_bound()];
    for node in nodes {
        let image = copy.add_node(graph.node_type(node), graph.in_position(node));
        images[node.index()] = image;
        copy.set_banned(image, graph.is_banned(node));
        copy_attrs(copy, Owner::Node(node), Owner::Node(image), random);
        for port in graph.ports(node) {
            copy_attrs(copy, Owner::Port(port), Owner::Port(Port { node: image, ..port }), random);
        }
    }
    for edge in edges {
        let ((tail, head), directed) = (graph.edge_ports(edge), graph.is_directed(edge));
        let mut ends = [tail, head].map(|port| Port { node: images[port.node.index()], ..port });
        if !directed {
            ends.shuffle(random);
        }
        let image = copy.add_edge(ends[0], ends[1], directed);
        copy_attrs(copy, Owner::Edge(edge), Owner::Edge(image), random);
    }
    images
}

/// An isomorphic graph with other slots and serials, and with vacant slots.
pub fn shuffled(graph: &Graph, random: &mut Random) -> Graph {
    let mut copy = empty();
    let spare = copy.add_node(PLAIN, true);
    copy.add_edge(port(spare, 0), port(spare, 0), false);
    add_copy(&mut copy, graph, random);
    copy.remove_node(spare);
    copy
}

/// The nodes and edges as sorted values, free of slots.
pub fn image(graph: &Graph) -> (Vec<NodeImage>, Vec<EdgeImage>) {
    let mut edges: Vec<_> = graph.edges().map(|edge| graph.edge_image(edge)).collect();
    edges.sort();
    (graph.sorted_nodes().into_iter().map(|node| graph.node_image(node)).collect(), edges)
}
