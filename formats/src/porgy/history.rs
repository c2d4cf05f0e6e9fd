//! The stored derivation tree, `TraceMain`.

use rustc_hash::{FxHashMap, FxHashSet};

use super::tulip::{Element, ROOT, Tulip};

/// What an edge of the tree stands for.
#[derive(Debug, PartialEq, Eq, Hash)]
pub enum Event {
    /// The rule with this subgraph, if that still exists, was tried.
    Rule(Option<u32>),
    /// A whole run of a strategy, whose steps have edges of their own.
    Shortcut,
    SetPos,
    SetBan,
    /// A plug-in ran.
    Update,
}

#[derive(Debug)]
pub struct Link {
    /// Its ends in the tree.
    pub from: u32,
    pub to: u32,
    pub event: Event,
    /// The properties in which its states hold P and Q.
    pub sets: [String; 2],
}

#[derive(Debug, Default)]
pub struct History {
    /// The nodes that have a state and no parent.
    pub roots: Vec<u32>,
    pub links: Vec<Link>,
    /// The subgraph of each node that is not a failure.
    states: FxHashMap<u32, u32>,
}

impl History {
    pub fn subgraph(tulip: &Tulip) -> Option<u32> {
        let named =
            tulip.child_named(ROOT, "TraceRoot").and_then(|trees| tulip.child_named(trees, "TraceMain"));
        named.or_else(|| tulip.referent(tulip[ROOT].attribute("TraceMain").parse().ok()?))
    }

    pub fn read(tulip: &Tulip, tree: u32) -> Self {
        let column = |name| tulip.column(tree, name);
        let nodes = tulip[tree].nodes.sorted();
        let state = |node: u32| tulip.referent(column("viewMetaGraph").int(Element::Node(node)));
        let link = |(id, (from, to))| {
            let edge = Element::Edge(id);
            let event = match column("Type").int(edge) {
                0 => Event::Rule(tulip.referent(column("Transformation_Rule").int(edge))),
                1 => Event::Shortcut,
                2 => Event::SetPos,
                3 => Event::SetBan,
                _ => Event::Update,
            };
            let sets = ["Transformation_PPropertyName", "Transformation_Ban_PropertyName"];
            Link { from, to, event, sets: sets.map(|name| column(name).text(edge).to_owned()) }
        };
        let links: Vec<_> = tulip.edges(tree).map(link).collect();
        let states: FxHashMap<_, _> = nodes.iter().filter_map(|node| Some((*node, state(*node)?))).collect();
        let reached: FxHashSet<_> = links.iter().map(|link| link.to).collect();
        let roots = nodes.into_iter().filter(|node| states.contains_key(node) && !reached.contains(node));
        Self { roots: roots.collect(), links, states }
    }

    /// The subgraph of a node, unless that is a failure.
    pub fn state(&self, node: u32) -> Option<u32> {
        self.states.get(&node).copied()
    }

    /// The subgraphs of all states.
    pub fn states(&self) -> impl Iterator<Item = u32> {
        self.states.values().copied()
    }

    /// The links by which a rule made a state.
    pub fn steps(&self) -> impl Iterator<Item = &Link> {
        self.links
            .iter()
            .filter(|link| matches!(link.event, Event::Rule(_)) && self.states.contains_key(&link.to))
    }
}
