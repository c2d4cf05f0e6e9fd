//! The statements of DOT, with Graphviz's rules for defaults, subgraphs and repeated edges.

use portwright_rules::Span;
use portwright_strategy::syntax::Word;
use rustc_hash::FxHashMap;

use super::text::{Form, Id, is_keyword, skip};
use crate::graph::extras::DRAWING;
use crate::graph::read::network::{Network, check_width};
use crate::graph::read::{Cursor, MOST_NESTED, Read, advice, fault};

/// Attributes as they are written, each name once.
pub type Settings<'a> = Vec<(Word, Id<'a>)>;

/// The attributes by which Graphviz knows the ports of an edge, however they are written.
pub const PORT_KEYS: [&str; 2] = ["tailport", "headport"];

pub struct Edge<'a> {
    pub ends: [Word; 2],
    pub settings: Settings<'a>,
}

/// A whole file. Its nodes are in the network already.
#[derive(Default)]
pub struct Statements<'a> {
    pub is_directed: bool,
    /// Whether Portwright drew it, so that Graphviz's attributes are no part of the graph.
    pub is_drawing: bool,
    pub nodes: Vec<Settings<'a>>,
    pub edges: Vec<Edge<'a>>,
}

/// A graph or subgraph.
#[derive(Default)]
struct Scope<'a> {
    /// The defaults that it sets itself, for nodes and for edges.
    defaults: [Settings<'a>; 2],
    members: Vec<usize>,
    /// Its subgraphs that have names, and so can be opened again.
    named: FxHashMap<String, Scope<'a>>,
}

/// A node with any port, as one side of an edge statement has it.
type End<'a> = (Word, Option<Id<'a>>);

struct Parser<'a, 'n> {
    cursor: Cursor<'a>,
    network: &'n mut Network,
    read: Statements<'a>,
    is_strict: bool,
    /// The open scopes, outermost first.
    scopes: Vec<Scope<'a>>,
    /// The edges that a later statement can mean again, by their nodes and key.
    known_edges: FxHashMap<([u32; 2], Option<u32>), usize>,
    key: Word,
    port_keys: [Word; 2],
}

pub fn parse<'a>(cursor: Cursor<'a>, network: &mut Network) -> Read<Statements<'a>> {
    let (key, port_keys) =
        (network.word("key", Span::NONE), PORT_KEYS.map(|key| network.word(key, Span::NONE)));
    let (read, scopes, known_edges) = (Statements::default(), vec![Scope::default()], FxHashMap::default());
    let mut parser = Parser { cursor, network, read, is_strict: false, scopes, known_edges, key, port_keys };
    parser.graph()?;
    Ok(parser.read)
}

impl<'a> Parser<'a, '_> {
    fn accept(&mut self, mark: &str) -> Read<bool> {
        skip(&mut self.cursor).map(|()| self.cursor.eat(mark))
    }

    fn keyword(&mut self, keyword: &str) -> Read<bool> {
        skip(&mut self.cursor)?;
        let mut ahead = self.cursor.clone();
        let may_be = ahead.peek().is_some_and(|first| first.eq_ignore_ascii_case(&keyword.as_bytes()[0]));
        let is_next = may_be && Id::read(&mut ahead)?.is_some_and(|id| id.is(keyword));
        if is_next {
            self.cursor = ahead;
        }
        Ok(is_next)
    }

    fn id(&mut self, what: &str) -> Read<Id<'a>> {
        Id::read(&mut self.cursor)?.ok_or_else(|| self.cursor.expected(what))
    }

    fn graph(&mut self) -> Read {
        self.is_strict = self.keyword("strict")?;
        self.read.is_directed = self.keyword("digraph")?;
        if !self.read.is_directed && !self.keyword("graph")? {
            return Err(self.cursor.expected("`graph` or `digraph`"));
        }
        Id::read(&mut self.cursor)?;
        self.body()?;
        self.accept(";")?;
        skip(&mut self.cursor)?;
        self.cursor.expect_end().map_err(|more| more.with_help("put each graph in a file of its own").into())
    }

    fn body(&mut self) -> Read {
        skip(&mut self.cursor)?;
        self.cursor.expect("{")?;
        while !self.accept("}")? {
            if !self.accept(";")? {
                self.statement()?;
            }
        }
        Ok(())
    }

    fn statement(&mut self) -> Read {
        for (kind, keyword) in ["node", "edge"].into_iter().enumerate() {
            if self.keyword(keyword)? {
                let settings = self.required_settings()?;
                return overlay(&mut self.scopes.last_mut().expect("one is open").defaults[kind], &settings);
            }
        }
        if self.keyword("graph")? {
            let settings = self.required_settings()?;
            self.read.is_drawing |= settings.iter().any(|(key, _)| self.network.text(*key) == DRAWING);
            return Ok(());
        }
        let start = self.cursor.at;
        if let Some(key) = Id::read(&mut self.cursor)?
            && self.accept("=")?
        {
            self.read.is_drawing |= key.raw == DRAWING;
            return self.id("a value").map(drop);
        }
        self.cursor.at = start;
        self.nodes_or_edges()
    }

    fn nodes_or_edges(&mut self) -> Read {
        let (first, is_subgraph) = self.side()?;
        let mut sides = vec![first];
        while self.edge_operator()? {
            sides.push(self.side()?.0);
        }
        let settings = self.settings()?;
        if sides.len() == 1 && !is_subgraph {
            for (name, _) in &sides[0] {
                self.network.spend_on_copy(settings.len(), name.span)?;
                overlay(&mut self.read.nodes[self.network.mention(*name)], &settings)?;
            }
        }
        for pair in sides.windows(2) {
            let place = self.cursor.since(self.cursor.at);
            self.network.spend(pair[0].len().saturating_mul(pair[1].len()), place)?;
            for tail in &pair[0] {
                pair[1].iter().try_for_each(|head| self.edge([tail, head], &settings))?;
            }
        }
        Ok(())
    }

    fn edge_operator(&mut self) -> Read<bool> {
        let (right, wrong, kind) =
            if self.read.is_directed { ("->", "--", "digraph") } else { ("--", "->", "graph") };
        if self.accept(wrong)? {
            let span = self.cursor.since(self.cursor.at - wrong.len());
            return Err(fault(span, format!("the edges of a `{kind}` are written `{right}`")));
        }
        Ok(self.cursor.eat(right))
    }

    /// A list of nodes or a subgraph, and whether it is the latter.
    fn side(&mut self) -> Read<(Vec<End<'a>>, bool)> {
        let has_keyword = self.keyword("subgraph")?;
        if has_keyword || self.cursor.peek() == Some(b'{') {
            let name = if has_keyword { Id::read(&mut self.cursor)? } else { None };
            let members = self.subgraph(name)?.into_iter();
            return Ok((members.map(|node| (self.network.graph.nodes[node].name, None)).collect(), true));
        }
        let mut ends = vec![self.node()?];
        while self.accept(",")? {
            ends.push(self.node()?);
        }
        Ok((ends, false))
    }

    /// Reads the body of a subgraph, and gives all its nodes.
    fn subgraph(&mut self, name: Option<Id>) -> Read<Vec<usize>> {
        let (name, place) = (name.map(|name| name.text().into_owned()), self.cursor.since(self.cursor.at));
        if self.scopes.len() > MOST_NESTED {
            return Err(fault(place, format!("subgraphs are nested more than {MOST_NESTED} deep")));
        }
        let outer = self.scopes.len() - 1;
        let earlier = name.as_ref().and_then(|name| self.scopes[outer].named.remove(name));
        self.scopes.push(earlier.unwrap_or_default());
        self.body()?;
        let mut scope = self.scopes.pop().expect("it was pushed above");
        scope.members.sort_unstable();
        scope.members.dedup();
        self.network.spend(scope.members.len(), place)?;
        let members = scope.members.clone();
        if outer > 0 {
            self.scopes[outer].members.extend(&members);
        }
        self.scopes[outer].named.extend(name.map(|name| (name, scope)));
        Ok(members)
    }

    fn node(&mut self) -> Read<End<'a>> {
        let id = self.id("a node, an edge or `}`")?;
        if id.form == Form::Bare && is_keyword(&id.raw) {
            return Err(advice(id.span, format!("`{}` is a keyword", id.raw), "as a name, it needs quotes"));
        }
        let name = self.network.word(&id.text(), id.span);
        let node = self.network.mention(name);
        if node == self.read.nodes.len() {
            let defaults = self.defaults(0, name.span)?;
            self.read.nodes.push(defaults);
        }
        if let [_, .., subgraph] = &mut self.scopes[..] {
            subgraph.members.push(node);
        }
        let mut port = if self.accept(":")? { Some(self.id("a port")?) } else { None };
        if let Some(port) = &mut port
            && self.accept(":")?
        {
            port.raw = format!("{}:{}", port.raw, self.id("a compass point")?.raw).into();
        }
        Ok((name, port))
    }

    /// The defaults in force for a new node (0) or edge (1).
    fn defaults(&mut self, kind: usize, place: Span) -> Read<Settings<'a>> {
        let mut defaults = Settings::new();
        for scope in &self.scopes {
            self.network.spend_on_copy(scope.defaults[kind].len(), place)?;
            overlay(&mut defaults, &scope.defaults[kind])?;
        }
        Ok(defaults)
    }

    fn edge(&mut self, mut ends: [&End<'a>; 2], settings: &Settings<'a>) -> Read {
        let key = settings.iter().find(|(name, _)| name.id == self.key.id).filter(|_| !self.is_strict);
        let key = key.map(|(_, key)| self.network.word(&key.raw, key.span).id);
        let (mut index, place) = (self.read.edges.len(), ends[0].0.span);
        if self.is_strict || key.is_some() {
            let mut nodes = ends.map(|(name, _)| name.id);
            if !self.read.is_directed {
                nodes.sort_unstable();
            }
            index = *self.known_edges.entry((nodes, key)).or_insert(index);
        }
        if index == self.read.edges.len() {
            let settings = self.defaults(1, place)?;
            self.read.edges.push(Edge { ends: ends.map(|(name, _)| *name), settings });
        }
        let edge = &mut self.read.edges[index];
        if edge.ends[0].id != ends[0].0.id {
            ends.reverse();
        }
        for (key, (_, port)) in self.port_keys.into_iter().zip(ends) {
            overlay(&mut edge.settings, port.clone().map(|port| (key, port)).as_slice())?;
        }
        self.network.spend_on_copy(settings.len(), place)?;
        overlay(&mut edge.settings, settings)
    }

    fn required_settings(&mut self) -> Read<Settings<'a>> {
        skip(&mut self.cursor)?;
        match self.cursor.peek() {
            Some(b'[') => self.settings(),
            _ => Err(self.cursor.expected("`[`").with_help("a keyword needs quotes to be a name").into()),
        }
    }

    /// Any lists of attributes in square brackets.
    fn settings(&mut self) -> Read<Settings<'a>> {
        let mut settings = Settings::new();
        while self.accept("[")? {
            while !self.accept("]")? {
                let key = self.id("an attribute or `]`")?;
                if !self.accept("=")? {
                    let help = "a value with a comma or a space in it needs quotes";
                    return Err(advice(key.span, "this attribute has no `=` and value", help));
                }
                let setting = (self.network.word(&key.text(), key.span), self.id("a value")?);
                overlay(&mut settings, &[setting])?;
                let _ = self.accept(",")? || self.accept(";")?;
            }
        }
        Ok(settings)
    }
}

/// Sets attributes, in place of any with the same names.
fn overlay<'a>(settings: &mut Settings<'a>, newer: &[(Word, Id<'a>)]) -> Read {
    let older = settings.len();
    settings.reserve_exact(newer.len());
    for setting in newer {
        match settings[..older].iter().position(|(key, _)| key.id == setting.0.id) {
            Some(index) => settings[index] = setting.clone(),
            None => settings.push(setting.clone()),
        }
        check_width(settings.len(), setting.0.span)?;
    }
    Ok(())
}
