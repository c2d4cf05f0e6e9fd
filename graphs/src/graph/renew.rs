//! Reusing a deleted node's storage for a new node.

use super::{Graph, NodeSlot, Owner};
use crate::ids::NONE;
use crate::{Key, NodeId, Serial};

impl Graph {
    /// Makes a node into a new one of the same type, with the next serial and the same edges.
    ///
    /// Its attributes go back to their defaults, but for its own under `spared` keys, which the
    /// caller is about to set. In a [capture](Graph::capture), do this before changing its edges.
    #[inline]
    pub fn renew_node(&mut self, node: NodeId, spared: &[Key]) {
        let serial = self.next_serial;
        self.next_serial.0 += 1;
        let slot = self.set_serial(node, serial);
        if slot.attrs != NONE || self.has_port_attrs {
            self.reset_attrs(node, spared);
        }
    }

    #[inline]
    pub(super) fn set_serial(&mut self, node: NodeId, serial: Serial) -> &NodeSlot {
        if self.history.capture.is_some() {
            self.capture_edges_of(node);
        }
        self.touch_node(node);
        let slot = &mut self.nodes[node.index()];
        slot.serial = serial;
        slot
    }

    #[inline(never)]
    fn reset_attrs(&mut self, node: NodeId, spared: &[Key]) {
        let has_port_attrs = self.has_port_attrs;
        let ports = self.ports(node).filter(|_| has_port_attrs).map(|port| (Owner::Port(port), &[][..]));
        for (owner, spared) in std::iter::once((Owner::Node(node), spared)).chain(ports) {
            loop {
                let mut keys = self.attrs.iter(self.attr_list(owner)).map(|(key, _)| key);
                let Some(key) = keys.find(|key| !spared.contains(key)) else { break };
                drop(keys);
                self.unset_attr(owner, key);
            }
        }
    }
}
