//! The syntax tree of a graph, kept compact because a graph may have millions of items.

use indexmap::IndexSet;
use portwright_graphs::Value;
use portwright_rules::Span;
use portwright_rules::syntax::Name;
use rustc_hash::FxBuildHasher;

/// A name inside a graph, as an index into that graph's [`Words`].
#[derive(Clone, Copy, Debug)]
pub struct Word {
    /// Equal names have equal ids, which count up from zero.
    pub id: u32,
    /// Where it was written.
    pub span: Span,
}

/// The distinct names that a graph uses.
#[derive(Clone, Debug, Default)]
pub struct Words(IndexSet<Box<str>, FxBuildHasher>);

impl Words {
    /// The word for `text`, written at `span`.
    pub fn intern(&mut self, text: &str, span: Span) -> Word {
        let id = self.0.get_index_of(text).unwrap_or_else(|| self.0.insert_full(text.into()).0);
        Word { id: id as u32, span }
    }

    /// The text of a word.
    pub fn text(&self, word: Word) -> &str {
        &self.0[word.id as usize]
    }

    /// A bound on [`Word::id`], for sizing side tables.
    pub fn bound(&self) -> usize {
        self.0.len()
    }
}

/// The attributes written on one item of a graph.
pub type GraphAttrs = Box<[(Word, Value)]>;

/// `x: T {attrs}`
#[derive(Clone, Debug)]
pub struct GraphNode {
    /// x
    pub name: Word,
    /// T
    pub node_type: Word,
    /// Its attributes.
    pub attrs: GraphAttrs,
}

/// `x.p`
#[derive(Clone, Copy, Debug)]
pub struct GraphPort {
    /// x
    pub node: Word,
    /// p
    pub port: Word,
}

/// `x.p -- y.q {attrs}` or `x.p -> y.q {attrs}`
#[derive(Clone, Debug)]
pub struct GraphEdge {
    /// `x.p`
    pub tail: GraphPort,
    /// `y.q`
    pub head: GraphPort,
    /// Whether it is written `->`.
    pub directed: bool,
    /// Its attributes.
    pub attrs: GraphAttrs,
}

/// `graph name { items }`, with the items grouped by kind.
#[derive(Clone, Debug, Default)]
pub struct GraphDecl {
    /// The graph's name.
    pub name: Name,
    /// The names that the items use.
    pub words: Words,
    /// The nodes.
    pub nodes: Vec<GraphNode>,
    /// The items `x.p {attrs}`.
    pub ports: Vec<(GraphPort, GraphAttrs)>,
    /// The edges.
    pub edges: Vec<GraphEdge>,
    /// The nodes of all `position` items, or `None` if there is no such item.
    pub position: Option<Vec<Word>>,
    /// The nodes of all `ban` items.
    pub banned: Vec<Word>,
}

/// Graphs are equal when they are written alike, whatever the places and ids of their words.
impl PartialEq for GraphDecl {
    fn eq(&self, other: &Self) -> bool {
        fn all<T>(ours: &[T], theirs: &[T], same: impl Fn(&T, &T) -> bool) -> bool {
            ours.len() == theirs.len() && ours.iter().zip(theirs).all(|(a, b)| same(a, b))
        }
        let word = |a: &Word, b: &Word| self.words.text(*a) == other.words.text(*b);
        let port = |a: &GraphPort, b: &GraphPort| word(&a.node, &b.node) && word(&a.port, &b.port);
        let attrs = |a: &GraphAttrs, b: &GraphAttrs| all(a, b, |a, b| word(&a.0, &b.0) && a.1 == b.1);
        self.name == other.name
            && all(&self.nodes, &other.nodes, |a, b| {
                word(&a.name, &b.name) && word(&a.node_type, &b.node_type) && attrs(&a.attrs, &b.attrs)
            })
            && all(&self.ports, &other.ports, |a, b| port(&a.0, &b.0) && attrs(&a.1, &b.1))
            && all(&self.edges, &other.edges, |a, b| {
                port(&a.tail, &b.tail)
                    && port(&a.head, &b.head)
                    && a.directed == b.directed
                    && attrs(&a.attrs, &b.attrs)
            })
            && match (&self.position, &other.position) {
                (Some(a), Some(b)) => all(a, b, word),
                (a, b) => a.is_none() && b.is_none(),
            }
            && all(&self.banned, &other.banned, word)
    }
}
