//! The type of each node, which a change needs in order to name the node's ports.

use portwright_graphs::{Graph, Serial, TypeId};
use rustc_hash::FxHashMap;

const PAGE: usize = 128;
/// A signature has too few types to use this id.
const UNKNOWN: TypeId = TypeId(u16::MAX);

/// Types by serial, at two bytes a node. Backtracking can bring any node back, so none is forgotten.
#[derive(Debug, Default)]
pub(super) struct NodeTypes(FxHashMap<usize, Box<[TypeId; PAGE]>>);

impl NodeTypes {
    pub fn of(graph: &Graph) -> Self {
        let mut types = Self::default();
        graph.nodes().iter().for_each(|node| types.set(graph.serial(*node), graph.node_type(*node)));
        types
    }

    pub fn set(&mut self, node: Serial, node_type: TypeId) {
        let page = self.0.entry(node.index() / PAGE).or_insert_with(|| Box::new([UNKNOWN; PAGE]));
        page[node.index() % PAGE] = node_type;
    }

    pub fn get(&self, node: Serial) -> Option<TypeId> {
        Some(self.0.get(&(node.index() / PAGE))?[node.index() % PAGE]).filter(|known| *known != UNKNOWN)
    }
}
