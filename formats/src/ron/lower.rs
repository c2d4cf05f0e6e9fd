//! From the declarations of a RON file to syntax trees.

use portwright_graphs::Value;
use portwright_rules::syntax::{Name, RuleDecl};
use portwright_rules::{Diagnostic, Spanned};
use portwright_strategy::syntax::{
    Declaration, DeclarationKind, GraphAttrs, GraphDecl, GraphEdge, GraphNode, GraphPort, Model, NodeDecl,
    PortDecl, Word, Words, parse_focus, parse_strategy,
};

use super::reader::Reader;
use super::schema::{self, Attrs, End, Text};

impl<'a> Reader<'a> {
    pub fn model(&mut self, model: schema::Model<'a>) -> Model {
        Model { declarations: self.each(model.declarations, Self::declaration) }
    }

    /// A declaration, whose span is that of its name.
    fn declaration(&mut self, declared: schema::Declaration<'a>) -> Option<Spanned<Declaration>> {
        use schema::Declaration::{Focus, Graph, Node, Rule, Strategy};
        let (Node { name, doc, .. }
        | Graph { name, doc, .. }
        | Rule { name, doc, .. }
        | Focus { name, doc, .. }
        | Strategy { name, doc, .. }) = declared;
        let (name, doc) = (self.name(name)?, doc.and_then(|doc| self.doc(doc)));
        let span = name.span;
        let kind = match declared {
            Node { ports, attrs, .. } => {
                let ports = self.each(ports, |reader, port| {
                    Some(PortDecl { name: reader.name(port.name)?, defaults: reader.defaults(port.attrs) })
                });
                DeclarationKind::Node(NodeDecl { name, ports, defaults: self.defaults(attrs) })
            }
            Graph { nodes, ports, edges, position, banned, .. } => {
                let mut words = Words::default();
                DeclarationKind::Graph(GraphDecl {
                    name,
                    nodes: self.each(nodes, |reader, node| reader.node(&mut words, node)),
                    ports: self.each(ports, |reader, port| {
                        Some((reader.end(&mut words, port.port)?, reader.graph_attrs(&mut words, port.attrs)))
                    }),
                    edges: self.each(edges, |reader, edge| reader.edge(&mut words, edge)),
                    position: position
                        .map(|nodes| self.each(nodes, |reader, node| reader.word(&mut words, node))),
                    banned: self.each(banned, |reader, node| reader.word(&mut words, node)),
                    words,
                })
            }
            Rule { left, right, .. } => DeclarationKind::Rule(RuleDecl {
                name,
                left: self.each(left, Self::item),
                right: self.each(right, Self::item),
            }),
            Focus { text, .. } => DeclarationKind::Focus(name, self.source(text, parse_focus)?),
            Strategy { text, .. } => DeclarationKind::Strategy(name, self.source(text, parse_strategy)?),
        };
        Some(Spanned::new(Declaration { doc, kind }, span))
    }

    fn doc(&mut self, doc: Text<'a>) -> Option<String> {
        let (text, span) = self.string(doc)?;
        // A comment has no escapes, and a `.pw` file with this character counts as binary.
        if text.contains('\0') {
            return self.report(Diagnostic::error(span, "documentation cannot hold a null character"));
        }
        Some(text.into_owned())
    }

    fn defaults(&mut self, attrs: Attrs<'a>) -> Vec<(Name, Value)> {
        self.each(attrs.0, |reader, (key, value)| reader.name(key).zip(reader.literal(value)))
    }

    fn word(&mut self, words: &mut Words, text: Text<'a>) -> Option<Word> {
        self.string(text).map(|(text, span)| words.intern(&text, span))
    }

    fn graph_attrs(&mut self, words: &mut Words, attrs: Attrs<'a>) -> GraphAttrs {
        self.each(attrs.0, |reader, (key, value)| reader.word(words, key).zip(reader.literal(value)))
    }

    fn end(&mut self, words: &mut Words, (node, port): End<'a>) -> Option<GraphPort> {
        Some(GraphPort { node: self.word(words, node)?, port: self.word(words, port)? })
    }

    fn node(&mut self, words: &mut Words, node: schema::Node<'a>) -> Option<GraphNode> {
        Some(GraphNode {
            name: self.word(words, node.name)?,
            node_type: self.word(words, node.node_type)?,
            attrs: self.graph_attrs(words, node.attrs),
        })
    }

    fn edge(&mut self, words: &mut Words, edge: schema::Edge<'a>) -> Option<GraphEdge> {
        Some(GraphEdge {
            tail: self.end(words, edge.from)?,
            head: self.end(words, edge.to)?,
            directed: edge.directed,
            attrs: self.graph_attrs(words, edge.attrs),
        })
    }
}
