//! The exact text of each writer.

use std::io::{self, Write};

use portwright_formats::{Format, graph};
use portwright_graphs::{Graph, TypeId};

use crate::{EVERY_FORM, VERSION_1, converted, document, graph_file, start_graph, written};

fn graph_of(text: &str) -> Graph {
    start_graph(&document("a.pw", text))
}

/// The graph of [`EVERY_FORM`], with a node that a rule might have made.
fn example() -> Graph {
    let mut graph = graph_of(EVERY_FORM);
    graph.add_node(TypeId(1), true);
    graph
}

#[test]
fn graph_files() {
    let graph = example();
    assert_eq!(graph_file(&graph, Format::Pw), include_str!("fixtures/graph.pw"));
    assert_eq!(graph_file(&graph, Format::Ron), include_str!("fixtures/graph.ron"));
    assert_eq!(graph_file(&graph, Format::Json), include_str!("fixtures/graph.json"));
    assert_eq!(graph_file(&graph, Format::Dot), include_str!("fixtures/graph.dot"));
}

#[test]
fn a_model_in_ron() {
    assert_eq!(converted(&document("a.pw", EVERY_FORM), Format::Ron), VERSION_1);
}

#[test]
fn a_result_object_is_the_file_without_its_version() {
    let object = written(|out| graph::write_json(out, &example()).unwrap());
    assert_eq!(object + "\n", include_str!("fixtures/graph.json").replace("  \"version\": 1,\n", ""));
    let empty = written(|out| graph::write_json(out, &graph_of("graph g {}")).unwrap());
    let expected = r#"{"node_count":0,"edge_count":0,"nodes":[],"edges":[],"position":[],"banned":[]}"#;
    assert_eq!(empty.replace([' ', '\n'], ""), expected);
}

#[test]
fn a_declaration_leaves_out_defaults() {
    let shown = |items: &str| {
        let graph = graph_of(&format!("node T(p {{b: 2}}) {{a: 1}} graph g {{ {items} }}"));
        written(|out| graph::write_declaration(out, &graph, "result 1").unwrap())
    };
    assert_eq!(shown(""), "graph `result 1` {\n}\n");
    assert_eq!(shown("x: T {a: 1}; x.p {b: 2}; position x"), "graph `result 1` {\n  x: T\n}\n");
    assert_eq!(
        shown("none: T {a: 1.0}; position none; ban `none`"),
        "graph `result 1` {\n  none: T {a: 1.0}\n  position none\n  ban `none`\n}\n"
    );
}

#[test]
fn text_stays_text_in_dot() {
    let graph = graph_of(r#"node `<b>`(`&`) graph g { `"\\`: `<b>` {`\\N`: "\u{ffff}", color: "\"><"} }"#);
    let dot = graph_file(&graph, Format::Dot);
    for part in
        [r#"  "\"\\" ["#, "<b> &lt;b&gt;</b>", "> &amp; <", r#">\\N: "\u{ffff}"<"#, r#""\\"&gt;&lt;""#]
    {
        assert!(dot.contains(part), "{part} in {dot}");
    }
    assert!(!dot.contains(r#"cellpadding="5" bgcolor"#), "{dot}");
}

#[test]
fn a_failed_write_is_reported() {
    struct Closed;
    impl Write for Closed {
        fn write(&mut self, _: &[u8]) -> io::Result<usize> {
            Err(io::ErrorKind::BrokenPipe.into())
        }

        fn flush(&mut self) -> io::Result<()> {
            Ok(())
        }
    }
    let large = graph_of(&format!("node T graph g {{ x: T {{a: \"{}\"}} }}", "é".repeat(50_000)));
    for format in [Format::Pw, Format::Ron, Format::Json, Format::Dot] {
        for graph in [&example(), &large] {
            assert_eq!(
                graph::write(&mut Closed, graph, format).unwrap_err().kind(),
                io::ErrorKind::BrokenPipe
            );
        }
    }
}
