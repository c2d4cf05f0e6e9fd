//! The graph files of other tools.

mod dot;
mod fuzz;
mod markup;
mod peers;
mod round_trip;
mod tables;
mod typing;

use std::collections::BTreeMap;

use portwright_formats::{Document, Format, ReadOptions, graph};
use portwright_graphs::{Graph, Owner};
use portwright_rules::Diagnostic;

use crate::{document, start_graph, written};

/// The items of a graph's declaration, with `; ` between them, and then each warning.
fn summary(read: &Document, warnings: &[Diagnostic]) -> Result<String, String> {
    read.compile().map_err(|error| error.to_string())?;
    let text = written(|out| graph::write(out, &start_graph(read), Format::Pw).unwrap());
    let items: Vec<_> = text.lines().filter_map(|line| line.strip_prefix("  ")).collect();
    let warnings = warnings.iter().map(|warning| format!(" ! {}", warning.message));
    Ok(items.join("; ") + &warnings.collect::<String>())
}

fn read_with(name: &str, bytes: impl AsRef<[u8]>, options: &ReadOptions) -> Result<String, String> {
    let read = Document::from_bytes_with(name, bytes.as_ref().to_vec(), options);
    read.map_err(|error| error.to_string()).and_then(|(read, warnings)| summary(&read, &warnings))
}

#[track_caller]
fn read(name: &str, bytes: impl AsRef<[u8]>) -> String {
    read_with(name, bytes, &ReadOptions::default()).unwrap_or_else(|error| panic!("{error}"))
}

/// Checks that each text is refused on the given line, with the given cause.
#[track_caller]
fn refuses(name: &str, cases: &[(&str, usize, &str)]) {
    for (text, line, cause) in cases {
        let error = read_with(name, text, &ReadOptions::default()).expect_err(text);
        assert!(error.contains(cause) && error.contains(&format!("{name}:{line}:")), "{text}\n{error}");
    }
}

/// All that a graph holds, in an order that does not depend on that of its file.
fn contents(graph: &Graph) -> Vec<String> {
    let attrs = |owner| -> BTreeMap<_, _> {
        graph.attrs(owner).into_iter().map(|(key, value)| (graph.signature().key_name(key), value)).collect()
    };
    let nodes = graph.nodes().iter().map(|&node| {
        let ports: Vec<_> =
            graph.ports(node).map(|port| (graph.port_name(port), attrs(Owner::Port(port)))).collect();
        let (name, place) =
            (graph.node_name(node).to_string(), (graph.in_position(node), graph.is_banned(node)));
        format!("{name:?}: {:?} {:?} {ports:?} {place:?}", graph.type_name(node), attrs(Owner::Node(node)))
    });
    let edges = graph.edges().map(|edge| {
        let (tail, head) = graph.edge_ports(edge);
        let mut ends =
            [tail, head].map(|port| (graph.node_name(port.node).to_string(), graph.port_name(port)));
        if !graph.is_directed(edge) {
            ends.sort();
        }
        format!("{ends:?} {} {:?}", graph.is_directed(edge), attrs(Owner::Edge(edge)))
    });
    let mut all: Vec<_> = nodes.chain(edges).collect();
    all.sort();
    all
}

fn graph_of(name: &str, text: &str) -> Graph {
    start_graph(&document(name, text))
}

#[test]
fn text_tells_the_format_when_the_name_does_not() {
    let expected = "a: Node; b: Node; a.p -- b.p";
    for text in [
        "a b",
        "# a comment\nsource,target\na,b",
        "a b {}",
        "/* c */ graph { a -- b }",
        "graph g { a -- b }",
        "Strict Graph g { a; a -- b }",
        r#"{"nodes": [{"id": "a"}, {"id": "b"}], "links": [{"source": "a", "target": "b"}]}"#,
        r#"<graphml><graph><node id="a"/><node id="b"/><edge source="a" target="b"/></graph></graphml>"#,
        "[ (a, empty) (b, empty) | (0(B), a, b, empty) ]",
        "graph main { a: Node; b: Node; a.p -- b.p }\nnode Node(p)",
    ] {
        assert_eq!(read("graph.txt", text), expected, "{text}");
    }
    refuses("model", &[("nod T\ngraph main {}", 1, "expected")]);
}

#[test]
fn an_editor_gets_source_text_that_it_must_save_elsewhere() {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in [("a.csv", "source,target,w\na,b,1\nb,c,NA"), ("a.txt", "a b 1\nb c nan")] {
        std::fs::write(folder.path().join(name), text).unwrap();
        let opened = portwright_formats::Editable::read(&folder.path().join(name), &Default::default());
        let opened = opened.unwrap().unwrap();
        assert_eq!(opened.storage, None);
        assert!(opened.source.starts_with("// warning: `w"), "{}", opened.source);
        assert_eq!(contents(&graph_of("a.pw", &opened.source)), contents(&graph_of(name, text)));
    }
}
