//! What is written is read back as it was.

use portwright_formats::{Document, Format, ReadOptions, graph};
use portwright_graphs::{Graph, Value};
use portwright_rules::syntax::quoted;
use rand::seq::{IndexedRandom, SliceRandom};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use super::{contents, graph_of};
use crate::{EVERY_FORM, graph_file, start_graph, written};

pub const FILES: [&str; 8] =
    ["g.json", "g.nodelink.json", "g.links.json", "g.dot", "g.graphml", "g.csv", "g.tsv", "g.edges"];

/// Names and texts that mean something in one format or another.
const TRICKY: [&str; 44] = [
    "a", "B", "1", "2", "007", "-1", "1.50", "1,5", "true", "NA", "=1+1", "'=x", "'s", "@x", "-x", "\"", "'",
    "a\\", "\\N", "\\n", "\\u{41}", "<b>", "]]>", "&amp;", "R&D", "x y", " x ", "a,b;c", "a\tb", "a\nb",
    "# x", "%1", "{}", "é😀", "node", "n", "a:n", "source", "target", "id", "key", "pw_type", "directed",
    "x:string",
];

/// Only values and the names of attributes can be anything at all.
const UNPRINTABLE: [&str; 3] = ["", "\r\0", "\u{ffff}\u{85}"];

const KEYS: [&str; 5] = ["label", "type", "dir", "sourceport", "w"];

fn attrs(random: &mut Pcg64) -> String {
    let texts = [&TRICKY[..], &UNPRINTABLE].concat();
    let mut keys = if random.random_bool(0.7) { KEYS.to_vec() } else { texts.clone() };
    keys.shuffle(random);
    let count = random.random_range(0..3);
    let attr = |key: &&str| {
        let value = match random.random_range(0..3) {
            0 => (*["0", "-3", "2.0", "1e-7", "1.125", "1e300", "true", "-100000000000000000000"]
                .choose(random)
                .unwrap())
            .into(),
            _ => Value::text(*texts.choose(random).unwrap()).to_string(),
        };
        format!("{}: {value}", quoted(key))
    };
    format!("{{{}}}", keys[..count].iter().map(attr).collect::<Vec<_>>().join(", "))
}

/// A graph with awkward names. A third are plain networks; a third each have directed, undirected and mixed edges.
pub fn awkward_graph(seed: u64) -> Graph {
    let random = &mut Pcg64::seed_from_u64(seed);
    let mut names = TRICKY.map(quoted);
    names.shuffle(random);
    let is_plain = seed.is_multiple_of(3);
    let (node_type, ports) =
        if is_plain { ("Node", vec!["p"]) } else { (&*names[10], vec![&*names[11], &names[12], "q"]) };
    let mut text = format!("node {node_type}({})\ngraph main {{\n", ports.join(", "));
    let nodes = &names[..random.random_range(1..6)];
    for node in nodes {
        text += &format!("{node}: {node_type} {}\n", attrs(random));
        text += &if is_plain { String::new() } else { format!("{node}.q {}\n", attrs(random)) };
    }
    for _ in 0..random.random_range(0..8) {
        let mut end = || format!("{}.{}", nodes.choose(random).unwrap(), ports.choose(random).unwrap());
        let (tail, head) = (end(), end());
        let is_directed = [true, false, random.random()][(seed / 3 % 3) as usize];
        text += &format!("{tail} {} {head} {}\n", if is_directed { "->" } else { "--" }, attrs(random));
    }
    if random.random_bool(0.3) {
        text += &format!("position {}; ban {}", nodes[0], nodes[nodes.len() - 1]);
    }
    graph_of("a.pw", &(text + "}"))
}

pub fn format_of(name: &str) -> Format {
    Format::from_path(name.as_ref()).unwrap()
}

#[test]
fn every_format_keeps_all_of_a_graph() {
    let folder = tempfile::tempdir().unwrap();
    let table = folder.path().join("nodes.csv");
    for graph in
        (0..300).map(awkward_graph).chain([graph_of("a.pw", EVERY_FORM), graph_of("a.pw", "graph g {}")])
    {
        for name in FILES {
            let (format, mut options) = (format_of(name), ReadOptions::default());
            let (text, mut nodes) = (graph_file(&graph, format), String::new());
            if format.is_edge_list() {
                nodes = written(|out| graph::write_node_table(out, &graph, format).unwrap());
                std::fs::write(options.node_table.insert(table.clone()), &nodes).unwrap();
            }
            let read = Document::from_bytes_with(name, text.clone().into(), &options);
            let (read, warnings) = read.unwrap_or_else(|error| panic!("{error}\n{text}\n{nodes}"));
            assert_eq!(contents(&start_graph(&read)), contents(&graph), "{text}\n{nodes}");
            assert_eq!(warnings, [], "{text}\n{nodes}");
        }
    }
}

#[test]
fn a_plain_network_is_written_without_extras() {
    let graph = graph_of("e.csv", "source,target,w\n=a,b c,-1.5\n");
    assert_eq!(graph_file(&graph, Format::Csv), "source,target,w\n'=a,\"b c\",-1.5\n");
    assert_eq!(graph_file(&graph, Format::EdgeList), "# undirected\n=a \"b c\" {\"w\": -1.5}\n");
    assert_eq!(
        graph_file(&graph, Format::Dot),
        "graph {\n  \"=a\"\n  \"b c\"\n  \"=a\" -- \"b c\" [w=-1.5]\n}\n"
    );
    for format in [Format::GraphMl, Format::NodeLink] {
        let text = graph_file(&graph, format);
        assert!(!text.contains("pw_") && !text.contains("port"), "{text}");
    }
    assert!(!graph::needs_node_table(&graph));
    assert!(graph::needs_node_table(&graph_of("g.dot", "graph { a -- b; c }")));
}

#[test]
fn a_name_that_a_format_cannot_hold_is_refused() {
    let graph = graph_of("a.pw", "node Node(p) graph g { `\\u{1}`: Node; `\\u{1}`.p -- `\\u{1}`.p }");
    for format in [Format::GraphMl, Format::Csv, Format::EdgeList] {
        let error = graph::write(&mut Vec::new(), &graph, format).unwrap_err();
        assert!(error.to_string().contains("cannot hold the name \"\\u{1}\""));
    }
}

#[test]
fn names_stay_text_in_pictures() {
    let graph = graph_of("g.dot", r#"graph { a [label="</text>&\\input{x}%"] }"#);
    assert!(graph_file(&graph, Format::Svg).contains(r">&lt;/text&gt;&amp;\input{x}%</text>"));
    let tikz = graph_file(&graph, Format::Tikz);
    assert!(tikz.contains(r"$\backslash$input$\{$x$\}$\symbol{37}") && !tikz.contains(r"\input"), "{tikz}");
}
