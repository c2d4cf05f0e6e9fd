//! Making PORGY projects, in each of their file formats.
//!
//! A graph is written as words. `a:A(p,q)` is a node `a` with the label `A` and two ports; a port's
//! label is its name without any `'`, or empty if that starts with `_`. `a.p>b.q` is an edge, and
//! `a.p!b.q` an anti-edge. A word that was used before stands for the same element.

use std::collections::BTreeMap;
use std::fmt::Write as _;
use std::io::{Cursor, Write};

use portwright_formats::porgy::Import;
use zip::write::SimpleFileOptions;

const MODELS: usize = 1;
const RULES: usize = 2;
const TREE: usize = 4;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Element {
    Node(usize),
    Edge(usize),
}

#[derive(Default)]
struct Subgraph {
    parent: usize,
    members: Vec<Element>,
    attributes: String,
}

struct Property {
    kind: &'static str,
    default: String,
    values: BTreeMap<Element, String>,
}

#[derive(Default)]
pub struct Maker {
    nodes: usize,
    edges: Vec<(usize, usize)>,
    subgraphs: Vec<Subgraph>,
    properties: BTreeMap<(usize, String), Property>,
    /// What each word stands for, with the elements that come with it.
    words: BTreeMap<String, Vec<Element>>,
    pub files: Vec<(String, String)>,
}

impl Maker {
    /// A project whose matching properties have these names and types. Every rule tests them all.
    pub fn new(listed: &[(&str, &'static str)]) -> Self {
        let mut maker = Self::default();
        for (parent, name) in [(0, "root"), (0, "Models"), (0, "Rules"), (0, "TraceRoot"), (3, "TraceMain")] {
            maker.subgraph(parent, name);
        }
        maker.declare(&[("NodeType", "int"), ("viewLabel", "string"), ("viewMetaGraph", "graph")]);
        maker.declare(&[("RuleSide", "int"), ("Arity", "int"), ("W", "bool"), ("N", "bool")]);
        maker.declare(listed);
        maker.property(RULES, "M", "bool", "true");
        maker.property(TREE, "Type", "int", "0");
        maker.property(TREE, "Transformation_Rule", "int", "-1");
        for (name, _) in listed {
            maker.property(RULES, &format!("{name}_isused"), "bool", "true");
            maker.property(RULES, &format!("{name}_comp"), "int", "0");
        }
        let names: Vec<_> = listed.iter().map(|(name, _)| quoted(name)).collect();
        maker.subgraphs[0].attributes +=
            &format!("(stringvector \"Matching Properties\" ({}))", names.join(", "));
        maker
    }

    /// Adds properties to the root.
    pub fn declare(&mut self, properties: &[(&str, &'static str)]) {
        for (name, kind) in properties {
            let default = match *kind {
                "string" => "",
                "bool" => "false",
                "color" => "(0,0,0,255)",
                "layout" => "(0,0,0)",
                _ => "0",
            };
            self.property(0, name, kind, default);
        }
    }

    pub fn property(&mut self, owner: usize, name: &str, kind: &'static str, default: &str) {
        self.properties.insert(
            (owner, name.into()),
            Property { kind, default: default.into(), values: BTreeMap::new() },
        );
    }

    /// Gives some words a value, in the innermost property of this name.
    pub fn set(&mut self, name: &str, words: &str, value: &str) {
        for word in words.split_whitespace() {
            self.put(name, self.words[word][0], value);
        }
    }

    pub fn attribute(&mut self, subgraph: usize, key: &str, text: &str) {
        let mut text = text.to_owned();
        for (word, elements) in &self.words {
            let (Element::Node(id) | Element::Edge(id)) = elements[0];
            text = text.replace(&format!("({word})"), &format!("({id})"));
        }
        self.subgraphs[subgraph].attributes += &format!("(string {} {})\n", quoted(key), quoted(&text));
    }

    /// Adds a state to the tree, under this name.
    pub fn state(&mut self, name: &str, words: &str) -> usize {
        let state = self.subgraph(MODELS, name);
        self.fill(state, words, 0);
        self.tree_node(name);
        self.put("viewMetaGraph", self.words[name][0], &state.to_string());
        state
    }

    pub fn tree_node(&mut self, name: &str) {
        let node = self.node(name, 0, "");
        self.subgraphs[TREE].members.push(node);
    }

    /// Adds an edge of this type to the tree.
    pub fn link(&mut self, from: &str, to: &str, kind: u8, rule: usize) {
        let edge = self.edge(self.words[from][0], self.words[to][0]);
        self.subgraphs[TREE].members.push(edge);
        self.put("Type", edge, &kind.to_string());
        self.put("Transformation_Rule", edge, &rule.to_string());
    }

    /// Adds a state that a rule made from another.
    pub fn step(&mut self, from: &str, rule: usize, name: &str, words: &str) {
        self.state(name, words);
        self.link(from, name, 0, rule);
    }

    /// Adds a rule. Each word of its arrow is `port~port`, a bridge or a wire.
    pub fn rule(&mut self, name: &str, left: &str, right: &str, arrow: &str) -> usize {
        let rule = self.subgraph(RULES, name);
        self.fill(rule, left, 1);
        self.fill(rule, right, 2);
        for word in arrow.split_whitespace() {
            let port = self.node(word, 2, "");
            self.put("RuleSide", port, "3");
            let edges: Vec<_> = word.split('~').map(|end| self.edge(self.words[end][0], port)).collect();
            self.subgraphs[rule].members.extend(edges.into_iter().chain([port]));
        }
        rule
    }

    pub fn strategy(&mut self, name: &str, text: &str) {
        self.files.push((format!("data/strategies/{name}.sty"), text.into()));
    }

    #[track_caller]
    pub fn import(&self) -> Import {
        Import::read("made.tlpx", self.tlpx("graph.tlp", self.tlp().as_bytes())).unwrap()
    }

    pub fn tlpx(&self, graph_name: &str, graph: &[u8]) -> Vec<u8> {
        let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
        let files = self.files.iter().map(|(name, text)| (name.clone(), text.as_bytes()));
        for (name, bytes) in files.chain([(format!("data/graphs/0/{graph_name}"), graph)]) {
            archive.start_file(name, SimpleFileOptions::default()).unwrap();
            archive.write_all(bytes).unwrap();
        }
        archive.finish().unwrap().into_inner()
    }

    pub fn tlp(&self) -> String {
        let mut text = format!("(tlp \"2.3\"\n(nb_nodes {})\n;(edge <id> <source> <target>)\n", self.nodes);
        for (id, (source, target)) in self.edges.iter().enumerate() {
            writeln!(text, "(edge {id} {source} {target})").unwrap();
        }
        text += &self.clusters(0);
        for ((owner, name), Property { kind, default, values }) in &self.properties {
            let default = quoted(default);
            writeln!(text, "(property {owner} {kind} {} (default {default} {default})", quoted(name))
                .unwrap();
            for (element, value) in values {
                let (noun, id) = element.parts();
                writeln!(text, "({noun} {id} {})", quoted(value)).unwrap();
            }
            text += ")\n";
        }
        for (id, subgraph) in self.subgraphs.iter().enumerate() {
            writeln!(text, "(graph_attributes {id} {})", subgraph.attributes).unwrap();
        }
        text + "(controller (unknown \")\" (1 2)))\n)"
    }

    pub fn tlpb(&self) -> Vec<u8> {
        let mut out = b"\x1b\x4c\x79\x22\x01\x02\0\0".to_vec();
        numbers(&mut out, [self.nodes, self.edges.len()]);
        numbers(&mut out, self.edges.iter().flat_map(|edge| [edge.0, edge.1]));
        numbers(&mut out, [self.subgraphs.len() - 1]);
        for (id, subgraph) in self.subgraphs.iter().enumerate().skip(1) {
            numbers(&mut out, [id, subgraph.parent]);
            for noun in ["node", "edge"] {
                let ids = ids(noun, &subgraph.members);
                numbers(&mut out, [ids.len()].into_iter().chain(ids.iter().flat_map(|id| [*id, *id])));
            }
        }
        numbers(&mut out, [self.properties.len()]);
        for ((owner, name), Property { kind, default, values }) in &self.properties {
            binary(&mut out, "string", name);
            numbers(&mut out, [*owner]);
            binary(&mut out, "string", kind);
            binary(&mut out, kind, default);
            if *kind == "layout" {
                numbers(&mut out, [0])
            } else {
                binary(&mut out, kind, default)
            }
            for noun in ["node", "edge"] {
                numbers(&mut out, [ids(noun, values.keys()).len()]);
                for (element, value) in values.iter().filter(|(element, _)| element.parts().0 == noun) {
                    numbers(&mut out, [element.parts().1]);
                    binary(&mut out, kind, value);
                }
            }
        }
        for (id, subgraph) in self.subgraphs.iter().enumerate() {
            numbers(&mut out, [id]);
            out.extend(subgraph.attributes.bytes().chain(*b")"));
        }
        out
    }

    fn clusters(&self, parent: usize) -> String {
        let children = self.subgraphs.iter().enumerate().skip(1).filter(|(_, child)| child.parent == parent);
        let cluster = |(id, child): (usize, &Subgraph)| {
            let list =
                |noun| ids(noun, &child.members).iter().map(|id| format!(" {id}..{id}")).collect::<String>();
            format!("(cluster {id} (nodes{}) (edges{})\n{})\n", list("node"), list("edge"), self.clusters(id))
        };
        children.map(cluster).collect()
    }

    fn subgraph(&mut self, parent: usize, name: &str) -> usize {
        let attributes = format!("(string \"name\" {})\n", quoted(name));
        self.subgraphs.push(Subgraph { parent, attributes, members: Vec::new() });
        self.subgraphs.len() - 1
    }

    fn fill(&mut self, subgraph: usize, words: &str, side: u8) {
        for word in words.split_whitespace() {
            let name = word.split(':').next().unwrap();
            if !self.words.contains_key(name) {
                let elements = self.make(word);
                elements.iter().for_each(|element| self.put("RuleSide", *element, &side.to_string()));
                self.words.insert(name.into(), elements);
            }
            self.subgraphs[subgraph].members.extend(&self.words[name]);
        }
    }

    fn make(&mut self, word: &str) -> Vec<Element> {
        if let Some((tail, head)) = word.split_once(['>', '!']) {
            let edge = self.edge(self.words[tail][0], self.words[head][0]);
            self.put("NodeType", edge, if word.contains('!') { "3" } else { "0" });
            return vec![edge];
        }
        let parts: Vec<_> = word.split([':', '(', ',', ')']).collect();
        let mut elements = vec![self.node(parts[0], 1, parts[1])];
        for port in parts[2..].iter().filter(|port| !port.is_empty()) {
            let label = if port.starts_with('_') { "" } else { port.trim_end_matches('\'') };
            let port = self.node(&format!("{}.{port}", parts[0]), 2, label);
            elements.extend([port, self.edge(elements[0], port)]);
        }
        elements
    }

    fn node(&mut self, word: &str, node_type: u8, label: &str) -> Element {
        let node = Element::Node(self.nodes);
        self.nodes += 1;
        self.words.insert(word.into(), vec![node]);
        self.put("NodeType", node, &node_type.to_string());
        self.put("viewLabel", node, label);
        node
    }

    fn edge(&mut self, source: Element, target: Element) -> Element {
        self.edges.push((source.parts().1, target.parts().1));
        Element::Edge(self.edges.len() - 1)
    }

    fn put(&mut self, name: &str, element: Element, value: &str) {
        let (_, property) = self.properties.iter_mut().rfind(|((_, known), _)| known == name).expect(name);
        property.values.insert(element, value.into());
    }
}

impl Element {
    fn parts(self) -> (&'static str, usize) {
        match self {
            Self::Node(id) => ("node", id),
            Self::Edge(id) => ("edge", id),
        }
    }
}

fn ids<'a>(noun: &str, elements: impl IntoIterator<Item = &'a Element>) -> Vec<usize> {
    elements
        .into_iter()
        .map(|element| element.parts())
        .filter(|part| part.0 == noun)
        .map(|part| part.1)
        .collect()
}

fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\"").replace('\n', "\\n"))
}

fn numbers(out: &mut Vec<u8>, numbers: impl IntoIterator<Item = usize>) {
    out.extend(numbers.into_iter().flat_map(|number| (number as u32).to_le_bytes()));
}

fn binary(out: &mut Vec<u8>, kind: &str, text: &str) {
    let parts = text.trim_matches(['(', ')']).split(',');
    match kind {
        "bool" => out.push(u8::from(text == "true")),
        "int" | "graph" => out.extend(text.parse::<i32>().unwrap().to_le_bytes()),
        "double" => out.extend(text.parse::<f64>().unwrap().to_le_bytes()),
        "color" => out.extend(parts.map(|part| part.parse::<u8>().unwrap())),
        "layout" => out.extend(parts.flat_map(|part| part.parse::<f32>().unwrap().to_le_bytes())),
        _ => {
            numbers(out, [text.len()]);
            out.extend(text.bytes());
        }
    }
}
