//! Graphviz's language, and what its attributes mean for a port graph.

mod parse;
mod text;

use portwright_graphs::Value;
use portwright_strategy::syntax::{GraphPort, Word};

use self::parse::{Edge, PORT_KEYS, Settings};
use self::text::{Form, Id};
pub use self::text::{is_compass_point, is_keyword, is_label};
use super::network::{Attrs, Network, PortHint, at_node};
use super::{Cursor, Read, scalar};
use crate::graph::extras;

pub fn read(cursor: Cursor, network: &mut Network) -> Read {
    let statements = parse::parse(cursor, network)?;
    let mut reader = Reader { network, is_drawing: statements.is_drawing };
    statements.nodes.into_iter().enumerate().try_for_each(|(node, settings)| reader.node(node, &settings))?;
    statements.edges.into_iter().try_for_each(|edge| reader.edge(edge, statements.is_directed))
}

struct Reader<'n> {
    network: &'n mut Network,
    is_drawing: bool,
}

impl Reader<'_> {
    fn node(&mut self, node: usize, settings: &Settings) -> Read {
        let name = self.network.graph.nodes[node].name;
        let find = |name| settings.iter().find(|(key, _)| self.network.text(*key) == name).map(|(_, id)| id);
        if let Some(label) = find("label").filter(|_| !self.is_drawing) {
            let is_record = find("shape").is_some_and(|shape| ["record", "Mrecord"].contains(&&*shape.raw));
            for port in ports_in(label, is_record) {
                let port = self.network.word(port, label.span);
                self.network.add_port(GraphPort { node: name, port }, Attrs::new())?;
            }
        }
        let attrs = settings.iter().filter_map(|(key, id)| self.attr(*key, id, Some(name))).collect();
        self.network.describe(node, attrs)
    }

    fn edge(&mut self, edge: Edge, mut directed: bool) -> Read {
        let (mut ends, mut attrs) = (edge.ends.map(at_node), Attrs::new());
        for (key, id) in &edge.settings {
            match (self.network.text(*key), &*id.raw) {
                ("key", _) => {}
                ("dir", way @ ("none" | "forward")) => directed = way == "forward",
                (name, _) => match PORT_KEYS.iter().position(|key| *key == name) {
                    Some(side) => self.attach(&mut ends[side], side == 1, id),
                    None => attrs.extend(self.attr(*key, id, None)),
                },
            }
        }
        self.network.add_edge(ends, directed, attrs)
    }

    /// Reads `port`, `port:compass` or `compass`.
    fn attach(&mut self, end: &mut GraphPort, is_head: bool, id: &Id) {
        let text = id.text();
        match text.rsplit_once(':').filter(|(_, last)| is_compass_point(last)) {
            Some((port, _)) => end.port = self.network.word(port, id.span),
            None if text.is_empty() || text == "_" => {}
            None if is_compass_point(&text) => {
                let (edge, name) = (self.network.graph.edges.len(), self.network.word(&text, id.span));
                self.network.hints.push(PortHint { edge, is_head, name });
            }
            None => end.port = self.network.word(&text, id.span),
        }
    }

    /// DOT has only text, in quotes or not, so a value is whatever it spells. Empty text is no value.
    fn attr(&self, key: Word, id: &Id, node: Option<Word>) -> Option<(Word, Value)> {
        let name = self.network.text(key);
        if id.raw.is_empty() || (self.is_drawing && !extras::ALL.contains(&name)) {
            return None;
        }
        let value = if is_label(name) {
            // This is Graphviz's own default, which it writes into every file.
            if id.raw == "\\N" {
                return None;
            }
            let text = id.label(node.map_or("\\N", |node| self.network.text(node)));
            scalar::spelled(&text)
                .filter(|value| value.to_string() == text)
                .unwrap_or_else(|| Value::text(text))
        } else {
            let (text, is_text) = (id.text(), id.form == Form::Html || extras::holds_text(name));
            scalar::spelled(&text).filter(|_| !is_text).unwrap_or_else(|| Value::text(text))
        };
        Some((key, value))
    }
}

/// The ports that a label declares: `<name>` in a record, and `port="name"` in a table.
fn ports_in<'a>(label: &'a Id, is_record: bool) -> Vec<&'a str> {
    let raw = &*label.raw;
    let tags = raw.split('<').skip(1).filter_map(|rest| rest.split_once('>')).map(|(tag, _)| tag);
    let port_of = |tag: &'a str| {
        let at = tag.to_ascii_lowercase().replace(['\n', '\t'], " ").find(" port=")? + " port=".len();
        let quote = tag[at..].chars().next().filter(|quote| ['"', '\''].contains(quote))?;
        tag[at + 1..].split(quote).next()
    };
    match label.form {
        Form::Html => tags.filter_map(port_of).collect(),
        _ if is_record => tags.filter(|tag| !tag.contains('\\')).map(str::trim).collect(),
        _ => Vec::new(),
    }
}
