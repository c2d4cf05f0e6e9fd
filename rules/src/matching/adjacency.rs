//! Finding the edge between two ports that both have many, without walking either's list.
//!
//! A search that asks this tends to ask again and again about one of the two ports, as in a dense
//! graph's `unless { a.p -> c.p }` for each `c`. After a few such questions, that port is indexed.

use portwright_graphs::{EndId, Graph, Port};
use rustc_hash::FxHashMap;

/// Indexing a port costs about as much as walking its list this many times.
const QUESTIONS_BEFORE_INDEXING: u32 = 4;

/// The edges between two ports.
#[derive(Clone, Copy, Debug)]
pub(super) enum Between {
    None,
    /// One edge, by its end at the first port.
    One(EndId),
    Unknown,
}

/// It is valid for as long as the graph does not change.
#[derive(Debug, Default)]
pub(super) struct Adjacency {
    /// The ports of the last question, each with how many in a row it has been in.
    streaks: [Option<(Port, u32)>; 2],
    indexed: Option<Port>,
    /// From the indexed port, by the port at the far end.
    edges: FxHashMap<Port, Between>,
}

impl Adjacency {
    pub fn between(&mut self, near: Port, far: Port, graph: &Graph) -> Between {
        for (streak, port) in self.streaks.iter_mut().zip([near, far]) {
            let length = streak.filter(|(held, _)| *held == port).map_or(1, |(_, length)| length + 1);
            *streak = Some((port, length));
            if length == QUESTIONS_BEFORE_INDEXING
                && self.indexed.is_none_or(|held| held != near && held != far)
            {
                self.indexed = Some(port);
                self.edges.clear();
                self.edges.reserve(graph.degree(port));
                for end in graph.ends_at(port) {
                    let entry = self.edges.entry(graph.port_of(end.opposite()));
                    entry.and_modify(|several| *several = Between::Unknown).or_insert(Between::One(end));
                }
            }
        }
        let from_indexed = |other| self.edges.get(&other).copied().unwrap_or(Between::None);
        match self.indexed {
            Some(port) if port == near => from_indexed(far),
            Some(port) if port == far => match from_indexed(near) {
                Between::One(end) => Between::One(end.opposite()),
                other => other,
            },
            _ => Between::Unknown,
        }
    }
}
