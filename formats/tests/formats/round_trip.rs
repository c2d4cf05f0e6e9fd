//! What is written reads back the same.

use std::collections::BTreeMap;
use std::fmt::Write;

use portwright_formats::Format;
use portwright_graphs::{BigInt, Graph, Owner, Port, Value};
use portwright_rules::syntax::print::quoted_among;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use crate::{EVERY_FORM, VERSION_1, converted, document, graph_file, start_graph};

/// Keywords of both languages, and text that some format must escape, with `|` between them.
const NAMES: &str = "a|n1|n2|_||1|a b| |été|名|😀|`|\"|'|\\|\\n|\\u{|\n|\r|\r\n|\t|\0|\u{7f}|\u{85}|\u{2028}|\u{feff}|\
    \u{ffff}|\"#|\"##|r#\"|//|/*|*/|{|(|)|<b>|&amp;|$a|a.b|--|=>|node|graph|rule|import|position|ban|none|where|\
    unless|true|not|Id|None|Some|Model|type|integer";

struct Maker(Pcg64);

impl Maker {
    /// Distinct names, as `.pw` writes them.
    fn names(&mut self, count: usize) -> Vec<String> {
        let all: Vec<_> = NAMES.split('|').collect();
        all.sample(&mut self.0, count).map(|name| quoted_among(name, &[name]).into_owned()).collect()
    }

    fn value(&mut self) -> Value {
        match self.0.random_range(0..6) {
            0 => Value::Bool(self.0.random()),
            1 => Value::Int(*[0, -1, i64::MIN, i64::MAX].choose(&mut self.0).unwrap()),
            2 => Value::integer(BigInt::from(self.0.random::<i128>()).pow(self.0.random_range(1..4))),
            3 => Value::float(f64::from_bits(self.0.random())).unwrap_or(Value::Float(0.1)),
            4 => Value::Float(*[0.0, -2.0, 0.1, 1e21, f64::MAX, 5e-324].choose(&mut self.0).unwrap()),
            _ => Value::text(
                NAMES.split('|').collect::<Vec<_>>().sample(&mut self.0, 2).copied().collect::<String>(),
            ),
        }
    }

    fn attrs(&mut self) -> String {
        let count = self.0.random_range(0..3);
        let attrs: Vec<_> = self.names(count).iter().map(|key| format!("{key}: {}", self.value())).collect();
        format!("{{{}}}", attrs.join(", "))
    }

    /// A valid model of two node types and a graph.
    fn graph(&mut self) -> String {
        let (types, ports, nodes) = (self.names(2), self.names(2), self.names(20));
        let mut text = String::new();
        for name in &types {
            writeln!(text, "node {name}({} {}, {}) {}", ports[0], self.attrs(), ports[1], self.attrs())
                .unwrap();
        }
        text.push_str("graph main {\n");
        let in_position = *[0.0, 0.1, 0.9].choose(&mut self.0).unwrap();
        for node in &nodes {
            let [node_type, other, from, to] =
                [&types, &nodes, &ports, &ports].map(|all| all.choose(&mut self.0).unwrap());
            let link = ["--", "->"].choose(&mut self.0).unwrap();
            writeln!(text, "{node}: {node_type} {}; {node}.{to} {}", self.attrs(), self.attrs()).unwrap();
            writeln!(text, "{node}.{from} {link} {other}.{to} {}", self.attrs()).unwrap();
            for (keyword, chance) in [("position", in_position), ("ban", 0.1)] {
                if self.0.random_bool(chance) {
                    writeln!(text, "{keyword} {node}").unwrap();
                }
            }
        }
        text + "}\n"
    }

    /// A rule, focus and strategy that need only be well formed.
    fn program(&mut self) -> String {
        let [a, b, c, d] = self.names(4).try_into().unwrap();
        let (attrs, value) = (self.attrs(), self.value());
        format!(
            "/// \"#\\ é\n///\nrule {a} {{ {a}: {b} {attrs}; {b}: ${c}; {c}: {a}.{d} -> {b}.${d} {attrs}
               where {d} == {value} or degree({a}.{b}) > ${c}; unless {{ {d}: _; {d}.{a} {attrs} }}
               anchor {a}, {b}; closed {a}.{c}
             => {a} {attrs}; bridge {a}.{b} to {c}.{d}; wire {a}.{a}, {b}.{b}; drop {c}.{c}; ban {d}; position none }}
             focus {b} = Property({c} != {value}, {d})
             strategy {c} = repeat({a} | setPos({b})); {d}"
        )
    }
}

#[test]
fn a_file_of_version_1_still_opens() {
    let read = document("a.ron", VERSION_1);
    read.compile().unwrap();
    assert_eq!(converted(&read, Format::Pw), EVERY_FORM);
}

#[test]
fn models_go_through_ron_and_back_unchanged() {
    for seed in 0..60 {
        let mut maker = Maker(Pcg64::seed_from_u64(seed));
        let original = document("a.pw", &(maker.graph() + &maker.program()));
        let ron = converted(&original, Format::Ron);
        ron::value::RawValue::from_ron(&ron).unwrap();
        let back = document("a", &converted(&document("a", &ron), Format::Pw));
        assert!(back.model == original.model, "seed {seed}:\n{ron}");
    }
}

/// Everything about a graph, by name, in an order that does not depend on how it was written.
fn facts(graph: &Graph) -> Vec<String> {
    let attrs = |owner| -> BTreeMap<_, _> {
        graph.attrs(owner).into_iter().map(|(key, value)| (graph.signature().key_name(key), value)).collect()
    };
    let port = |port: Port| (graph.node_name(port.node), graph.port_name(port), attrs(Owner::Port(port)));
    let nodes = graph.nodes().iter().map(|&node| {
        let ports: Vec<_> = graph.ports(node).map(port).collect();
        let location = (graph.in_position(node), graph.is_banned(node));
        format!("{:?}", (graph.type_name(node), ports, attrs(Owner::Node(node)), location))
    });
    let edges = graph.edges().map(|edge| {
        let (tail, head) = graph.edge_ports(edge);
        format!("{:?}", (port(tail), port(head), graph.is_directed(edge), attrs(Owner::Edge(edge))))
    });
    let mut facts: Vec<_> = nodes.chain(edges).collect();
    facts.sort();
    facts
}

#[test]
fn written_graphs_load_again() {
    for seed in 0..60 {
        let model = document("a.pw", &Maker(Pcg64::seed_from_u64(seed)).graph());
        let graph = start_graph(&model);
        serde_json::from_str::<serde::de::IgnoredAny>(&graph_file(&graph, Format::Json)).unwrap();
        for format in [Format::Pw, Format::Ron] {
            let text = graph_file(&graph, format);
            let mut resumed = model.clone();
            resumed.replace_graph_from_bytes("a", text.clone().into(), &Default::default()).unwrap();
            for loaded in [document("a", &text), resumed] {
                assert_eq!(facts(&start_graph(&loaded)), facts(&graph), "seed {seed}:\n{text}");
            }
        }
    }
}
