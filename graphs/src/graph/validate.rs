//! A check of the store's invariants, for tests.

use super::Graph;
use crate::ids::NONE;

impl Graph {
    /// Checks every internal link, in linear time, and describes the first that is broken.
    pub fn validate(&self) -> Result<(), String> {
        let ensure =
            |holds: bool, what: &str| if holds { Ok(()) } else { Err(format!("broken invariant: {what}")) };
        let vacant: usize = self.free_nodes.iter().map(Vec::len).sum();
        ensure(self.live.len() + vacant == self.nodes.len(), "each node slot is live or free")?;
        ensure(
            self.by_type.iter().map(Vec::len).sum::<usize>() == self.live.len(),
            "type lists cover the nodes",
        )?;
        ensure(self.edges().count() == self.edge_count(), "each edge slot is live or free")?;
        ensure(
            self.banned.iter().all(|node| self.has_node(*node) && self.is_banned(*node)),
            "Q holds live nodes",
        )?;
        let mut ends = 0;
        for (place, &node) in self.live.iter().enumerate() {
            let slot = &self.nodes[node.index()];
            ensure(slot.live_place as usize == place, "a node knows its place among the live")?;
            ensure(
                self.nodes_of_type(slot.node_type).get(slot.type_place as usize) == Some(&node),
                "type list",
            )?;
            ensure(
                slot.ban_place == NONE || self.banned.get(slot.ban_place as usize) == Some(&node),
                "ban list",
            )?;
            for port in self.ports(node) {
                let mut previous = NONE;
                for end in self.ends_at(port).take(self.degree(port) + 1) {
                    ensure(self.has_edge(end.edge()), "ports list live edges")?;
                    ensure(
                        self.port_of(end) == port && self.type_at(end) == slot.node_type,
                        "an end knows its port",
                    )?;
                    ensure(self.end(end).previous == previous, "an end knows the one before it")?;
                    previous = end.0;
                }
                ensure(self.ends_at(port).count() == self.degree(port), "degrees count ends")?;
                ends += self.degree(port);
            }
        }
        ensure(ends == 2 * self.edge_count(), "both ends of each edge are attached")
    }
}
