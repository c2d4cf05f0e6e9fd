//! A plain model of a graph, which receives the same random edits as the store.

use std::collections::{BTreeMap, HashMap};

use portwright_graphs::{EdgeId, EndId, Graph, Key, NodeId, Owner, Port, Serial, TypeId, Value};
use rand::RngExt;
use rand::seq::{IndexedRandom, IteratorRandom};

use crate::support::{KEY_COUNT, Random, TYPE_COUNT, VALUES, owners, random_port};

#[derive(Clone, Debug)]
struct Node {
    serial: Serial,
    node_type: TypeId,
    in_position: bool,
    banned: bool,
}

#[derive(Clone, Debug)]
struct Edge {
    ends: [Port; 2],
    directed: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Model {
    nodes: BTreeMap<NodeId, Node>,
    edges: BTreeMap<EdgeId, Edge>,
    attrs: HashMap<Owner, BTreeMap<Key, Value>>,
}

impl Model {
    /// Makes some random edits to both the graph and the model.
    pub fn edit(&mut self, graph: &mut Graph, count: usize, random: &mut Random) {
        for _ in 0..count {
            self.try_edit(graph, random);
        }
    }

    fn try_edit(&mut self, graph: &mut Graph, random: &mut Random) -> Option<()> {
        let node = self.nodes.keys().copied().choose(random);
        let edge = self.edges.keys().copied().choose(random);
        let owner = owners(graph).choose(random).copied();
        let (key, flag) = (Key(random.random_range(0..KEY_COUNT)), random.random());
        match random.random_range(0..18) {
            0..2 => {
                let (serial, node_type) = (graph.next_serial(), TypeId(random.random_range(0..TYPE_COUNT)));
                let added = Node { serial, node_type, in_position: flag, banned: false };
                assert!(self.nodes.insert(graph.add_node(node_type, flag), added).is_none());
                assert!(graph.next_serial() > serial);
            }
            2 => self.remove_node(graph, node?),
            3..7 => {
                let ends = [random_port(graph, random)?, random_port(graph, random)?];
                let added = graph.add_edge(ends[0], ends[1], flag);
                assert!(self.edges.insert(added, Edge { ends, directed: flag }).is_none());
            }
            7 => {
                graph.remove_edge(edge?);
                self.forget_edge(edge?);
            }
            8 => {
                let to = random_port(graph, random)?;
                graph.move_end(if flag { edge?.head() } else { edge?.tail() }, to);
                self.edges.get_mut(&edge?)?.ends[usize::from(flag)] = to;
            }
            9..14 => {
                let value = if flag { &VALUES[..2] } else { &VALUES[..] }.choose(random)?;
                graph.set_attr(owner?, key, value.clone());
                self.attrs.entry(owner?).or_default().insert(key, value.clone());
            }
            14..16 => {
                graph.unset_attr(owner?, key);
                self.attrs.get_mut(&owner?)?.remove(&key);
            }
            16 => {
                graph.set_position(node?, flag);
                self.nodes.get_mut(&node?)?.in_position = flag;
            }
            _ => {
                graph.set_banned(node?, flag);
                self.nodes.get_mut(&node?)?.banned = flag;
            }
        }
        Some(())
    }

    fn remove_node(&mut self, graph: &mut Graph, node: NodeId) {
        for port in graph.ports(node) {
            self.attrs.remove(&Owner::Port(port));
            self.ends_at(port).into_iter().for_each(|end| self.forget_edge(end.edge()));
        }
        self.attrs.remove(&Owner::Node(node));
        self.nodes.remove(&node);
        graph.remove_node(node);
    }

    fn forget_edge(&mut self, edge: EdgeId) {
        self.edges.remove(&edge);
        self.attrs.remove(&Owner::Edge(edge));
    }

    fn ends_at(&self, port: Port) -> Vec<EndId> {
        let ends = self.edges.iter().flat_map(|(id, edge)| [id.tail(), id.head()].into_iter().zip(edge.ends));
        ends.filter(|(_, at)| *at == port).map(|(end, _)| end).collect()
    }

    /// Checks all that can be read from the graph, slots included.
    pub fn check(&self, graph: &Graph) {
        graph.validate().unwrap();
        self.check_node_list(graph.nodes(), |_| true);
        self.check_node_list(graph.position(), |node| node.in_position);
        self.check_node_list(graph.outside_position(), |node| !node.in_position);
        self.check_node_list(graph.banned(), |node| node.banned);
        for node_type in graph.signature().type_ids() {
            self.check_node_list(graph.nodes_of_type(node_type), |node| node.node_type == node_type);
        }
        for slot in (0..=graph.node_bound() as u32).map(NodeId) {
            assert_eq!(graph.has_node(slot), self.nodes.contains_key(&slot));
        }
        for (&id, node) in &self.nodes {
            assert_eq!((graph.serial(id), graph.node_type(id)), (node.serial, node.node_type));
            assert_eq!((graph.in_position(id), graph.is_banned(id)), (node.in_position, node.banned));
            let node_type = graph.signature().node_type(node.node_type);
            self.check_attrs(graph, Owner::Node(id), &node_type.defaults);
            for (port, declared) in graph.ports(id).zip(&node_type.ports) {
                assert_eq!(sorted(graph.ends_at(port)), self.ends_at(port));
                self.check_attrs(graph, Owner::Port(port), &declared.defaults);
            }
        }
        assert_eq!(sorted(graph.edges()), sorted(self.edges.keys().copied()));
        for (&id, edge) in &self.edges {
            assert_eq!((graph.edge_ports(id), graph.is_directed(id)), (edge.ends.into(), edge.directed));
            self.check_attrs(graph, Owner::Edge(id), &[]);
        }
    }

    fn check_node_list(&self, list: &[NodeId], belongs: impl Fn(&Node) -> bool) {
        let expected = self.nodes.iter().filter(|(_, node)| belongs(node)).map(|(id, _)| id);
        assert_eq!(sorted(list), sorted(expected));
    }

    fn check_attrs(&self, graph: &Graph, owner: Owner, defaults: &[(Key, Value)]) {
        let mut all: BTreeMap<_, _> = defaults.iter().map(|(key, value)| (*key, value)).collect();
        all.extend(self.attrs.get(&owner).into_iter().flatten().map(|(key, value)| (*key, value)));
        for key in (0..KEY_COUNT).map(Key) {
            assert_eq!(graph.attr(owner, key), all.get(&key).copied());
        }
        let mut expected: Vec<_> = all.into_iter().collect();
        assert_eq!(graph.attrs(owner)[..], expected);
        expected.retain(|&(key, value)| !defaults.contains(&(key, value.clone())));
        assert_eq!(graph.own_attrs(owner)[..], expected);
    }
}

fn sorted<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut items = Vec::from_iter(items);
    items.sort();
    items
}
