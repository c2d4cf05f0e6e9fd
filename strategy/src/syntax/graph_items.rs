//! Adds the items that the grammar has read to a graph, refusing those that only a rule can have.

use portwright_rules::syntax::{Attr, EdgeItem, Item, ItemKind, Name, PortRef, TypeRef};
use portwright_rules::{Diagnostic, Span};

use super::build::constant;
use super::{GraphAttrs, GraphDecl, GraphEdge, GraphNode, GraphPort, Parsed, Word};

impl GraphDecl {
    pub(super) fn add_item(&mut self, item: Item) -> Parsed<()> {
        let only_in_rules = |what| Err(only_in_rules(item.span, what));
        match item.value {
            ItemKind::Node { name, node_type: TypeRef::Named(node_type), attrs } => {
                let (name, node_type) = (self.word(&name), self.word(&node_type));
                let attrs = self.constants(attrs)?;
                self.nodes.push(GraphNode { name, node_type, attrs });
            }
            ItemKind::Port { port, attrs } => {
                let port = (self.end(&port)?, self.constants(attrs)?);
                self.ports.push(port);
            }
            ItemKind::Edge(EdgeItem { name: None, tail, head, directed, attrs }) => {
                let (tail, head, attrs) = (self.end(&tail)?, self.end(&head)?, self.constants(attrs)?);
                self.edges.push(GraphEdge { tail, head, directed, attrs });
            }
            ItemKind::Position(names) => {
                let nodes = self.all_words(&names);
                self.position.get_or_insert_default().extend(nodes);
            }
            ItemKind::Ban(names) => {
                let nodes = self.all_words(&names);
                self.banned.extend(nodes);
            }
            ItemKind::Mention { name, .. } => return Err(untyped(&name).into()),
            ItemKind::Node { .. } => return only_in_rules("a node of unknown type"),
            ItemKind::Edge(_) => return only_in_rules("a named edge"),
            ItemKind::Closed(_) => return only_in_rules("`closed`"),
            ItemKind::Where(_) => return only_in_rules("`where`"),
            ItemKind::Rate(_) => return only_in_rules("`rate`"),
            ItemKind::Do(_) => return only_in_rules("`do`"),
            ItemKind::Unless(_) => return only_in_rules("`unless`"),
            ItemKind::Anchor(_) => return only_in_rules("`anchor`"),
            ItemKind::Bridge { .. } => return only_in_rules("`bridge`"),
            ItemKind::Wire(..) => return only_in_rules("`wire`"),
            ItemKind::Drop(_) => return only_in_rules("`drop`"),
        }
        Ok(())
    }

    fn word(&mut self, name: &Name) -> Word {
        self.words.intern(name, name.span)
    }

    fn all_words(&mut self, names: &[Name]) -> Vec<Word> {
        names.iter().map(|name| self.word(name)).collect()
    }

    fn end(&mut self, port: &PortRef) -> Parsed<GraphPort> {
        if port.is_variable {
            return Err(only_in_rules(port.port.span, "a port variable"));
        }
        Ok(GraphPort { node: self.word(&port.node), port: self.word(&port.port) })
    }

    fn constants(&mut self, attrs: Vec<Attr>) -> Parsed<GraphAttrs> {
        attrs.into_iter().map(|attr| constant(attr).map(|(key, value)| (self.word(&key), value))).collect()
    }
}

fn only_in_rules(span: Span, what: &str) -> Box<Diagnostic> {
    Diagnostic::error(span, format!("{what} can stand in a rule, but not in a graph")).into()
}

fn untyped(name: &Name) -> Diagnostic {
    match name.as_str() {
        list @ ("position" | "ban") => {
            Diagnostic::error(name.span, format!("`{list}` needs a list of nodes"))
                .with_help(format!("write `{list} none` for an empty one"))
        }
        _ => Diagnostic::error(name.span, "a node of a graph needs a type")
            .with_help("a node is written `name: Type`, with any attributes after that"),
    }
}
