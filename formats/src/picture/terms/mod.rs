//! Graphs that hold terms and goals, as those of compiled logic programs do, read as a reader would want them.
//!
//! They are known by their ports alone. A term has `up`, a goal has `prev` and `next`, and any node may have the
//! arguments `a1`, `a2` and so on. P is the goal in hand. What no goal can reach is left out.

mod reader;

use portwright_graphs::{Graph, NodeId, Value};
use rustc_hash::FxHashMap;

/// The functor of a list's cells.
const CONS: &str = "[|]";

/// What a node of a [`TermGraph`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// A goal that is still to be proved.
    Goal,
    /// What the goals end with.
    Answer,
    /// A name that the query gave. Its one argument is its value.
    Name,
    /// A term with arguments.
    Compound,
    /// A term with none. Each use of it is a node of its own.
    Constant,
    /// A variable: a term whose `shape` is `"circle"`.
    Variable,
    /// What there was no room for.
    Elision,
}

/// A term or a goal.
#[derive(Clone, Debug)]
pub struct TermNode {
    /// The graph's node that it stands for, or starts at.
    pub node: NodeId,
    /// What it is.
    pub role: Role,
    /// Its functor, value or name.
    pub label: String,
    /// Its arguments, as indices of [`TermGraph::nodes`].
    pub args: Vec<usize>,
}

impl TermNode {
    pub(super) fn is_cell(&self) -> bool {
        self.role == Role::Compound && self.label == CONS && self.args.len() == 2
    }
}

/// The live goals and terms of a graph, abridged to what a picture has room for.
#[derive(Clone, Debug, Default)]
pub struct TermGraph {
    /// The goals, terms and names.
    pub nodes: Vec<TermNode>,
    /// The goals in order, then the answer, and then the names that have values.
    pub row: Vec<usize>,
}

impl TermGraph {
    /// Reads a graph, unless it is not one of terms and goals.
    pub fn read(graph: &Graph) -> Option<Self> {
        Self::suits(graph).then(|| reader::read(graph)).flatten()
    }

    /// Takes out the names whose values are compounds that hang elsewhere, and gives them by those compounds.
    pub(super) fn take_distant_names(&mut self) -> FxHashMap<usize, String> {
        let mut captions = FxHashMap::<usize, String>::default();
        let mut places = Vec::with_capacity(self.nodes.len());
        for (index, node) in std::mem::take(&mut self.nodes).into_iter().enumerate() {
            let value = node.args.first().filter(|value| node.role == Role::Name && **value < index);
            match value
                .and_then(|value| places[*value])
                .filter(|value: &usize| self.nodes[*value].role == Role::Compound)
            {
                Some(value) => {
                    captions
                        .entry(value)
                        .and_modify(|names| *names += &format!(", {}", node.label))
                        .or_insert(node.label);
                    places.push(None);
                }
                None => {
                    places.push(Some(self.nodes.len()));
                    self.nodes.push(node);
                }
            }
        }
        for indices in self.nodes.iter_mut().map(|node| &mut node.args).chain([&mut self.row]) {
            *indices = indices.iter().filter_map(|index| places[*index]).collect();
        }
        captions
    }

    /// Whether the node types of a graph are those of terms and goals.
    fn suits(graph: &Graph) -> bool {
        let signature = graph.signature();
        are_term_types(signature.type_ids().map(|id| {
            signature.node_type(id).ports.iter().map(|port| signature.port_name_text(port.name)).collect()
        }))
    }
}

/// Whether node types with these ports are all terms, goals or holders of terms, with both of the first.
pub(super) fn are_term_types<'a>(types: impl Iterator<Item = Vec<&'a str>>) -> bool {
    let (mut has_compounds, mut has_goals) = (false, false);
    for ports in types {
        let (flag, args) = match &ports[..] {
            ["up", args @ ..] => (Some(&mut has_compounds), args),
            ["prev", "next", args @ ..] | ["prev", args @ ..] => (Some(&mut has_goals), args),
            args => (None, args),
        };
        let number = |port: &str| port.strip_prefix('a')?.parse().ok();
        if !args.iter().zip(1usize..).all(|(port, place)| number(port) == Some(place)) {
            return false;
        }
        flag.into_iter().for_each(|flag| *flag |= !args.is_empty());
    }
    has_compounds && has_goals
}

/// The role of a node with these ports, of which `first` is one.
pub(super) fn role_of(first: Option<&str>, ports: usize, shape: Option<&Value>) -> Role {
    match first {
        Some("prev") => Role::Goal,
        Some("up") if matches!(shape, Some(Value::Text(shape)) if **shape == "circle") => Role::Variable,
        Some("up") if ports == 1 => Role::Constant,
        Some("up") => Role::Compound,
        _ => Role::Answer,
    }
}

/// The functor or value of a node: its `label`, or its `name`, or its type's name without the arity.
pub(super) fn label_of(type_name: &str, given: Option<&Value>) -> String {
    match (given, type_name.rsplit_once('/')) {
        (Some(Value::Text(text)), _) => text.to_string(),
        (Some(value), _) => value.to_string(),
        (None, Some((name, arity))) if arity.parse::<usize>().is_ok() => name.to_owned(),
        (None, _) => type_name.to_owned(),
    }
}
