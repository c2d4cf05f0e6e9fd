//! Rooted rules: those with an `anchor` from which single edges lead to the whole left side.
//!
//! While P is one node, such a rule has at most one match, which is found with no search and no leads.
//! That is how a program that walks a graph runs, and a logic program does nothing else.
//!
//! - [`probe`] compiles a left side to a list of edges to follow and tests to make, and [`find`] runs that.
//! - [`script`] compiles a right side to a short list of edits, and [`edit`] makes them.
//! - [`menu`] indexes a choice of many rules by the node in P and one of its neighbours.
//!
//! Wherever the graph is not as these expect, they say so and the general matcher or rewriter takes over.

mod edit;
mod find;
mod menu;
mod probe;
mod script;

use portwright_graphs::{Graph, NodeId, PortIndex, Signature};

pub use self::find::Found;
pub use self::menu::{Candidates, Menu};
use self::probe::Finder;
use self::script::Script;
use crate::Rule;
use crate::pattern::{Pattern, Pick, PortAt, Slot, TestKind};

/// What is compiled from a rooted rule.
#[derive(Debug)]
pub(crate) struct Rooted {
    finder: Finder,
    script: Option<Script>,
}

/// A port of the node in a slot, at a place that is the same in every match.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Spot {
    node: u32,
    index: PortIndex,
}

impl Spot {
    #[inline(always)]
    fn port(self, slots: &[u32]) -> portwright_graphs::Port {
        portwright_graphs::Port::new(NodeId(slots[self.node as usize]), self.index)
    }
}

/// The one node that rules may touch, if P is one node and Q is empty.
#[inline]
pub fn sole_position(graph: &Graph) -> Option<NodeId> {
    match (graph.position(), graph.banned()) {
        ([root], []) => Some(*root),
        _ => None,
    }
}

impl Rule {
    /// Whether the left side has an `anchor`.
    pub fn is_anchored(&self) -> bool {
        self.pattern.anchor().is_some()
    }

    #[inline(always)]
    fn rooted(&self, graph: &Graph) -> Option<&Rooted> {
        let compile = || {
            let signature = graph.signature();
            let finder = Finder::new(self, signature)?;
            Some(Rooted { finder, script: Script::new(self, signature) })
        };
        self.rooted.get_or_init(compile).as_ref()
    }
}

impl Pattern {
    fn anchor(&self) -> Option<Slot> {
        let anchored = |kind: &TestKind| if let TestKind::Anchored(slot) = kind { Some(*slot) } else { None };
        self.positive.tests.iter().find_map(|test| anchored(&test.kind))
    }

    fn spot(&self, port: PortAt, signature: &Signature) -> Option<Spot> {
        let index = match port.pick {
            Pick::Index(index) => index,
            Pick::Name(name) => {
                let types = (port.node < self.elements.len()).then(|| self.types(port.node))??;
                let mut places = types.0.iter().map(|id| signature.node_type(*id).port_index(name));
                places.next()?.filter(|first| places.all(|place| place == Some(*first)))?
            }
            Pick::Variable(_) => return None,
        };
        Some(Spot { node: port.node as u32, index })
    }
}
