//! A fast reader for the items that make up nearly all of a large graph.
//!
//! It takes an item only if the grammar would read it in just the same way. Anything else, including
//! every error, is left to the grammar.

use portwright_graphs::Value;
use portwright_rules::Span;
use portwright_rules::syntax::print::starts_name;

use super::scan::{quoted_length, skip_spaces, word_length};
use super::{GraphAttrs, GraphDecl, GraphEdge, GraphNode, GraphPort, Word, literal};

/// Adds the item at `at` to `graph` and returns its end, if it is a plain one.
/// `origin` is the offset of `text` in the sources.
pub(super) fn read_plain_item(text: &str, origin: u32, at: usize, graph: &mut GraphDecl) -> Option<usize> {
    let mut reader = Reader { text, origin, at, graph };
    reader.item()?;
    Some(reader.at)
}

struct Reader<'a> {
    text: &'a str,
    origin: u32,
    at: usize,
    graph: &'a mut GraphDecl,
}

impl<'a> Reader<'a> {
    fn item(&mut self) -> Option<()> {
        let start = self.at;
        let first = self.name()?;
        if self.take(b".") {
            let tail = GraphPort { node: self.end_node(first, |edge| edge.tail), port: self.word()? };
            return self.port_or_edge(tail);
        }
        let keyword = &self.text[start..self.at];
        if self.take_spaced(b":") {
            return self.node(first);
        }
        match keyword {
            "position" => self.list().map(|nodes| self.graph.position.get_or_insert_default().extend(nodes)),
            "ban" => self.list().map(|nodes| self.graph.banned.extend(nodes)),
            _ => None,
        }
    }

    fn node(&mut self, name: (&str, Span)) -> Option<()> {
        let name = self.intern(name);
        let node_type = self.name().filter(|(text, _)| *text != "_")?;
        let node = GraphNode { name, node_type: self.intern(node_type), attrs: self.attrs_and_end()? };
        self.graph.nodes.push(node);
        Some(())
    }

    fn port_or_edge(&mut self, tail: GraphPort) -> Option<()> {
        let directed = self.take_spaced(b"->");
        if directed || self.take_spaced(b"--") {
            let node = self.name().map(|name| self.end_node(name, |edge| edge.head))?;
            self.take(b".").then_some(())?;
            let head = GraphPort { node, port: self.word()? };
            let attrs = self.attrs_and_end()?;
            self.graph.edges.push(GraphEdge { tail, head, directed, attrs });
        } else {
            let attrs = self.attrs_and_end()?;
            self.graph.ports.push((tail, attrs));
        }
        Some(())
    }

    fn list(&mut self) -> Option<Vec<Word>> {
        let first = self.name().filter(|(text, _)| *text != "none")?;
        let mut nodes = vec![self.intern(first)];
        while self.take_spaced(b",") {
            nodes.push(self.word()?);
        }
        self.at_end().then_some(nodes)
    }

    fn attrs_and_end(&mut self) -> Option<GraphAttrs> {
        let mut attrs = Vec::new();
        if self.take_spaced(b"{") {
            while !self.take_spaced(b"}") {
                (attrs.is_empty() || self.take_spaced(b",")).then_some(())?;
                let key = self.word()?;
                self.take_spaced(b":").then_some(())?;
                attrs.push((key, self.value()?));
            }
        }
        self.at_end().then(|| attrs.into())
    }

    fn value(&mut self) -> Option<Value> {
        if self.take(b"true") {
            return Some(Value::Bool(true));
        }
        if self.take(b"false") {
            return Some(Value::Bool(false));
        }
        let start = self.at;
        if self.rest().starts_with(b"\"") {
            self.at += quoted_length(&self.text[start..]).ok()?;
            return literal::unquote(&self.text[start..self.at]).ok().map(Value::text);
        }
        self.take(b"-");
        self.digits()?;
        if self.take(b".") {
            self.digits()?;
        }
        if self.take(b"e-") || self.take(b"e+") || self.take(b"e") {
            self.digits()?;
        }
        literal::number(&self.text[start..self.at]).ok()
    }

    fn digits(&mut self) -> Option<()> {
        let count = self.rest().iter().take_while(|byte| byte.is_ascii_digit()).count();
        self.at += count;
        (count > 0).then_some(())
    }

    /// A name that has no escapes.
    #[inline]
    fn name(&mut self) -> Option<(&'a str, Span)> {
        let start = self.at;
        let rest = &self.text[start..];
        let name = if rest.starts_with('`') {
            let length = quoted_length(rest).ok()?;
            self.at += length;
            Some(&rest[1..length - 1]).filter(|name| !name.contains('\\'))?
        } else {
            rest.starts_with(starts_name).then_some(())?;
            self.at += word_length(rest);
            &self.text[start..self.at]
        };
        Some((name, Span { start: self.origin + start as u32, end: self.origin + self.at as u32 }))
    }

    fn word(&mut self) -> Option<Word> {
        self.name().map(|name| self.intern(name))
    }

    /// The word for the node at one end of an edge. Edges tend to be listed in the order of their nodes,
    /// so trying the previous edge's node and the word after it saves a cache miss in a large table.
    fn end_node(&mut self, (text, span): (&str, Span), end: impl Fn(&GraphEdge) -> GraphPort) -> Word {
        let previous = self.graph.edges.last().map_or(0, |edge| end(edge).node.id);
        let words = &mut self.graph.words;
        let mut nearby = (previous..words.bound() as u32).take(2).map(|id| Word { id, span });
        nearby.find(|word| words.text(*word) == text).unwrap_or_else(|| words.intern(text, span))
    }

    fn intern(&mut self, (text, span): (&str, Span)) -> Word {
        self.graph.words.intern(text, span)
    }

    #[inline]
    fn rest(&self) -> &'a [u8] {
        &self.text.as_bytes()[self.at..]
    }

    #[inline]
    fn take<const N: usize>(&mut self, symbol: &[u8; N]) -> bool {
        let found = self.rest().first_chunk() == Some(symbol);
        self.at += if found { N } else { 0 };
        found
    }

    /// Passes any spaces and then, if it is there, `symbol` and the spaces after it.
    #[inline]
    fn take_spaced<const N: usize>(&mut self, symbol: &[u8; N]) -> bool {
        self.at = skip_spaces(self.text, self.at);
        let found = self.take(symbol);
        if found {
            self.at = skip_spaces(self.text, self.at);
        }
        found
    }

    fn at_end(&self) -> bool {
        matches!(self.rest(), [b'\n' | b';' | b'}', ..] | [b'/', b'/', ..])
    }
}

#[cfg(test)]
mod tests {
    use pest::Parser;
    use rand::seq::IndexedRandom;
    use rand::{RngExt, SeedableRng};
    use rand_pcg::Pcg64;

    use super::super::build::Builder;
    use super::super::grammar::{Grammar, Rule};
    use super::*;

    const SHAPES: &[&str] = &[
        "N_:_N_E",
        "N_:_N_{_N_:_V_}_E",
        "N_:_N_{_N_:_V_,_N_:_V_}_E",
        "N_:_N_{_}_E",
        "N.N_--_N.N_E",
        "N.N_->_N.N_{_N_:_V_}_E",
        "N.N_{_N_:_V_}_E",
        "N.N_E",
        "N_:_N.N_--_N.N_E",
        "position_N_E",
        "position _N_,_N_E",
        "ban _N_E",
        "N _N_,_N_E",
    ];
    const NAMES: &[&str] = &[
        "a",
        "v12",
        "_",
        "_0",
        "été",
        "名",
        "a·b",
        "none",
        "position",
        "ban",
        "where",
        "unless",
        "wire",
        "node",
        "true",
        "`a b`",
        "``",
        "`none`",
        "`_`",
        "`a\\nb`",
        "`position`",
        "1a",
        "$a",
    ];
    const VALUES: &[&str] = &[
        "0",
        "-7",
        "007",
        "1.5",
        "-0.0",
        "2e3",
        "2e-3",
        "2E3",
        "1e999",
        "1.",
        "1e",
        "-",
        "true",
        "false",
        "truest",
        "99999999999999999999",
        "-9223372036854775808",
        "\"\"",
        "\"é}\"",
        "\"a\\\"b\\d\"",
        "\"\\u{}\"",
        "\"a",
        "x",
    ];
    const GAPS: &[&str] = &["", "", "", " ", " ", " ", " ", " ", " \t", "\r"];
    const ENDS: &[&str] = &["\n", ";", "}", "// c\n", "\n{", "\n-- a.b", "\n, a", "/* c */;", ""];
    const NOISE: &[&str] = &[" ", "\n", ",", ".", ":", "-", "{", "}", "/", "`", "\"", "e", "1", "\u{a0}", ""];

    fn random_item(random: &mut Pcg64) -> String {
        let mut text = String::new();
        for symbol in SHAPES.choose(random).unwrap().chars() {
            let choices = match symbol {
                _ if random.random_ratio(1, 40) => NOISE,
                'N' => NAMES,
                'V' => VALUES,
                '_' => GAPS,
                'E' => ENDS,
                _ => {
                    text.push(symbol);
                    continue;
                }
            };
            text.push_str(choices.choose(random).unwrap());
        }
        text
    }

    #[test]
    fn whatever_it_takes_the_grammar_reads_alike() {
        let mut random = Pcg64::seed_from_u64(1);
        let mut taken = 0;
        let mut slow = GraphDecl::default();
        for _ in 0..30_000 {
            let text = random_item(&mut random);
            let mut fast = slow.clone();
            let Some(end) = read_plain_item(&text, 7, 0, &mut fast) else { continue };
            taken += 1;
            let node = Grammar::parse(Rule::item, &text).expect(&text).next().unwrap();
            assert_eq!(skip_spaces(&text, node.as_span().end()), end, "{text:?}");
            slow.add_item(Builder::new(7).item(node).expect(&text)).expect(&text);
            // Unlike `==`, this compares the spans too.
            assert_eq!(format!("{fast:?}"), format!("{slow:?}"), "{text:?}");
            if taken % 8 == 0 {
                slow = GraphDecl::default();
            }
        }
        assert!(taken > 5_000, "only {taken} items took the fast path");
    }
}
