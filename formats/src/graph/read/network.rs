//! A graph as a file gives it, in which types and ports may be missing.

use portwright_graphs::Value;
use portwright_rules::{Diagnostic, Span};
use portwright_strategy::syntax::{GraphAttrs, GraphDecl, GraphEdge, GraphNode, GraphPort, Word};
use rustc_hash::FxHashSet;
use unicode_normalization::UnicodeNormalization;

use super::{Cursor, Read, advice, cited, fault, literal};
use crate::graph::extras::{
    self, ATTRS, BANNED, DIRECTED, PORTS, POSITION, SOURCE, SOURCE_PORT, TARGET_PORT, TYPE,
};

pub type Attrs = Vec<(Word, Value)>;

/// Stands for a type or port that the file does not give.
pub const UNSET: Word = Word { id: u32::MAX, span: Span::NONE };

const MOST_ATTRS: usize = 10_000;
const MOST_WARNINGS: usize = 20;

/// How many more edges and attributes a file may make than it has bytes, as defaults and subgraphs can.
const MOST_IMPLIED: usize = 10_000_000;

const COMPARISONS_IN_AN_ITEM: usize = 200;

/// A name at one end of an edge that is a port only if the node's type has such a port.
pub struct PortHint {
    pub edge: usize,
    pub is_head: bool,
    pub name: Word,
}

pub struct Network {
    pub graph: GraphDecl,
    /// The ports that nodes are said to have, used or not.
    pub ports: Vec<GraphPort>,
    pub hints: Vec<PortHint>,
    /// For each word that names a node, the index of that.
    indices: Vec<Option<u32>>,
    outside_position: FxHashSet<u32>,
    warnings: Vec<Diagnostic>,
    warned: FxHashSet<(u32, &'static str)>,
    allowance: usize,
}

impl Network {
    /// An empty network, for files of this many bytes.
    pub fn new(size: usize) -> Self {
        let mut graph = GraphDecl::default();
        // Their ids are then their places in the list.
        for name in extras::ALL {
            graph.words.intern(name, Span::NONE);
        }
        Self {
            graph,
            ports: Vec::new(),
            hints: Vec::new(),
            indices: Vec::new(),
            outside_position: FxHashSet::default(),
            warnings: Vec::new(),
            warned: FxHashSet::default(),
            allowance: size + MOST_IMPLIED,
        }
    }

    #[inline]
    pub fn word(&mut self, text: &str, span: Span) -> Word {
        self.graph.words.intern(text, span)
    }

    pub fn text(&self, word: Word) -> &str {
        self.graph.words.text(word)
    }

    /// The name that a value spells.
    pub fn name_in(&mut self, value: &Value, span: Span) -> Word {
        match value {
            Value::Text(text) => self.word(text, span),
            other => self.word(&other.to_string(), span),
        }
    }

    /// The index of the node with this name.
    #[inline]
    pub fn find(&self, name: Word) -> Option<usize> {
        self.indices.get(name.id as usize).copied().flatten().map(|index| index as usize)
    }

    /// The index of the node with this name, which is added if it is new.
    pub fn mention(&mut self, name: Word) -> usize {
        self.find(name).unwrap_or_else(|| {
            self.indices.resize(self.graph.words.bound(), None);
            self.indices[name.id as usize] = Some(self.graph.nodes.len() as u32);
            self.graph.nodes.push(GraphNode { name, node_type: UNSET, attrs: GraphAttrs::default() });
            self.graph.nodes.len() - 1
        })
    }

    /// Adds a node that must be new.
    pub fn declare(&mut self, name: Word) -> Read<usize> {
        let Some(first) = self.find(name) else { return Ok(self.mention(name)) };
        let twice =
            Diagnostic::error(name.span, format!("the node {} is given twice", cited(self.text(name))));
        Err(twice.with_related(self.graph.nodes[first].name.span, "first given here").into())
    }

    /// Gives a node its attributes, and all that the [extras] among them say.
    pub fn describe(&mut self, node: usize, attrs: Attrs) -> Read {
        let name = self.graph.nodes[node].name;
        self.graph.nodes[node].attrs = self.sift(attrs, name.span, |network, extra, span, value| {
            match (extra, value) {
                (TYPE, _) => network.graph.nodes[node].node_type = network.name_in(value, span),
                (PORTS, Value::Text(json)) => {
                    for (port, attrs) in literal::ports(&mut Cursor::unpacked(json, span), network)? {
                        network.add_port(GraphPort { node: name, port }, attrs)?;
                    }
                }
                (POSITION, Value::Bool(inside)) => {
                    network.outside_position.extend((!inside).then_some(name.id))
                }
                (BANNED, Value::Bool(banned)) => network.graph.banned.extend(banned.then_some(name)),
                _ => return Ok(false),
            }
            Ok(true)
        })?;
        Ok(())
    }

    pub fn add_port(&mut self, port: GraphPort, attrs: Attrs) -> Read {
        self.ports.push(port);
        if !attrs.is_empty() {
            let attrs = self.admit(attrs, port.port.span)?;
            self.graph.ports.push((port, attrs));
        }
        Ok(())
    }

    /// Adds an edge whose nodes may come later. The [extras] among its attributes have the last word.
    pub fn add_edge(
        &mut self,
        [mut tail, mut head]: [GraphPort; 2],
        mut directed: bool,
        attrs: Attrs,
    ) -> Read {
        let attrs = self.sift(attrs, tail.node.span, |network, extra, span, value| {
            match (extra, value) {
                (SOURCE_PORT, _) => tail.port = network.name_in(value, span),
                (TARGET_PORT, _) => head.port = network.name_in(value, span),
                (SOURCE, _) if network.name_in(value, span).id == head.node.id => {
                    std::mem::swap(&mut tail.node, &mut head.node);
                }
                (SOURCE, _) => {}
                (DIRECTED, Value::Bool(flag)) => directed = *flag,
                _ => return Ok(false),
            }
            Ok(true)
        })?;
        self.graph.edges.push(GraphEdge { tail, head, directed, attrs });
        Ok(())
    }

    /// The attributes, less the extras that `take` accepts, and with those that [`ATTRS`] holds.
    fn sift(
        &mut self,
        mut attrs: Attrs,
        place: Span,
        mut take: impl FnMut(&mut Self, &str, Span, &Value) -> Read<bool>,
    ) -> Read<GraphAttrs> {
        let found: Attrs = attrs.extract_if(.., |(key, _)| (key.id as usize) < extras::ALL.len()).collect();
        for (key, value) in found {
            match (extras::ALL[key.id as usize], &value) {
                (ATTRS, Value::Text(json)) => {
                    let exact = literal::attrs(&mut Cursor::unpacked(json, place), self)?;
                    let names: FxHashSet<_> = exact.iter().map(|(key, _)| key.id).collect();
                    attrs.retain(|(key, _)| !names.contains(&key.id));
                    attrs.extend(exact);
                }
                (extra, _) if take(self, extra, place, &value)? => {}
                _ => attrs.push((key, value)),
            }
        }
        self.admit(attrs, place)
    }

    /// The attributes of one element as they are, if they are within the limits.
    pub fn admit(&mut self, attrs: Attrs, place: Span) -> Read<GraphAttrs> {
        check_width(attrs.len(), place)?;
        self.spend(attrs.len(), place)?;
        Ok(attrs.into())
    }

    /// Counts work that a few bytes may have asked for.
    pub fn spend(&mut self, items: usize, place: Span) -> Read {
        let excess = || {
            let items = "edges and attributes than it has bytes";
            fault(place, format!("this file makes over {MOST_IMPLIED} more {items}"))
        };
        self.allowance = self.allowance.checked_sub(items).ok_or_else(excess)?;
        Ok(())
    }

    /// Counts a copy of attributes that the file gives once. Checking them for repeats compares every pair.
    pub fn spend_on_copy(&mut self, attrs: usize, place: Span) -> Read {
        self.spend(attrs + attrs * attrs / COMPARISONS_IN_AN_ITEM, place)
    }

    pub fn warn(&mut self, span: Span, message: impl Into<String>, help: impl Into<String>) {
        self.keep(Diagnostic::warning(span, message).with_help(help));
    }

    /// Says something of a name, at the first place where it holds.
    pub fn warn_of(&mut self, name: Word, span: Span, what: &'static str) {
        if self.warned.insert((name.id, what)) {
            self.keep(Diagnostic::warning(span, format!("{} {what}", cited(self.text(name)))));
        }
    }

    /// Says that a value of an attribute was dropped.
    pub fn leave_out(&mut self, key: Word, span: Span) {
        self.warn_of(key, span, "is left unset where it is missing or not finite, as it is here");
    }

    fn keep(&mut self, warning: Diagnostic) {
        if self.warnings.len() < MOST_WARNINGS {
            self.warnings.push(warning);
        }
    }

    pub fn into_warnings(self) -> Vec<Diagnostic> {
        self.warnings
    }

    /// Makes sure, once all is read, that each edge has its nodes, and settles P.
    pub fn check(&mut self) -> Read {
        let mut ends = self.graph.edges.iter().flat_map(|edge| [edge.tail.node, edge.head.node]);
        if let Some(name) = ends.find(|name| self.find(*name).is_none()) {
            let message =
                format!("this edge ends at {}, which is not among the nodes", cited(self.text(name)));
            return Err(advice(name.span, message, "add that node, or mend the name"));
        }
        if !self.outside_position.is_empty() {
            let names = self.graph.nodes.iter().map(|node| node.name);
            self.graph.position =
                Some(names.filter(|name| !self.outside_position.contains(&name.id)).collect());
        }
        (0..self.graph.nodes.len()).for_each(|node| self.look_for_twin(self.graph.nodes[node].name));
        Ok(())
    }

    /// Warns if another program may have written one name in two ways.
    fn look_for_twin(&mut self, name: Word) {
        let text = self.text(name);
        let (twin, what) = match text.strip_suffix(".0") {
            Some(whole) => (whole.to_owned(), "and the same name without `.0` are two nodes"),
            None if text.is_ascii() => return,
            None => (text.nfc().collect(), "is the name of two nodes, with its accents encoded in two ways"),
        };
        let twin = self.word(&twin, Span::NONE);
        if twin.id != name.id && self.find(twin).is_some() {
            self.warn_of(name, name.span, what);
        }
    }
}

/// Refuses more attributes on one element than can be checked quickly.
pub fn check_width(attrs: usize, place: Span) -> Read {
    match attrs {
        0..=MOST_ATTRS => Ok(()),
        _ => Err(fault(place, format!("a node, port or edge can have at most {MOST_ATTRS} attributes"))),
    }
}

/// An end of an edge that names no port.
pub fn at_node(node: Word) -> GraphPort {
    GraphPort { node, port: UNSET }
}
