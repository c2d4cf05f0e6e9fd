//! Round trips through NetworkX and Graphviz themselves.
//!
//! They run if `PORTWRIGHT_PEERS` is 1, and then fail if a tool is missing. `PORTWRIGHT_PYTHON` names a Python
//! that has NetworkX, in place of `python3`.

use std::env;
use std::fs;
use std::path::Path;
use std::process::Command;

use portwright_formats::{Document, Format};
use portwright_graphs::Graph;

use super::round_trip::{awkward_graph, format_of};
use super::{contents, graph_of};
use crate::{graph_file, start_graph};

/// Prints each node and edge with all the attributes that Graphviz has worked out for it.
const FLATTEN: &str = r#"
    BEGIN { string key; }
    BEG_G { print(isDirect($G) ? "digraph {" : "graph {"); }
    N { printf(" \"%s\"", $.name);
        for (key = fstAttr($G, "N"); key != ""; key = nxtAttr($G, "N", key)) printf("[%s=\"%s\"]", key, aget($, key)); }
    E { printf(" \"%s\" %s \"%s\"", $.tail.name, isDirect($G) ? "->" : "--", $.head.name);
        for (key = fstAttr($G, "E"); key != ""; key = nxtAttr($G, "E", key)) printf("[%s=\"%s\"]", key, aget($, key)); }
    END_G { print("}"); }
"#;

fn is_enabled() -> bool {
    env::var("PORTWRIGHT_PEERS").is_ok_and(|value| value == "1")
}

fn run(program: &str, args: &[&str], folder: &Path) -> String {
    let output = Command::new(program).args(args).current_dir(folder).output();
    let output = output.unwrap_or_else(|cause| panic!("cannot run {program}: {cause}"));
    assert!(output.status.success(), "{program} {args:?}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

fn networkx(command: &str, folder: &Path) -> String {
    let python = env::var("PORTWRIGHT_PYTHON").unwrap_or_else(|_| "python3".into());
    run(
        &python,
        &[concat!(env!("CARGO_MANIFEST_DIR"), "/tests/formats/fixtures/networkx_peer.py"), command],
        folder,
    )
}

fn open(path: &Path) -> Graph {
    start_graph(&Document::read(path).unwrap_or_else(|error| panic!("{error}")).0)
}

#[test]
fn our_graphs_survive_networkx() {
    if !is_enabled() {
        return;
    }
    let (folder, mut files) = (tempfile::tempdir().unwrap(), Vec::new());
    for (seed, graph) in (0..90).map(|seed| (seed, awkward_graph(seed))) {
        let is_mixed =
            [true, false].iter().all(|way| graph.edges().any(|edge| graph.is_directed(edge) == *way));
        for extension in
            ["nodelink.json", "links.json", "graphml"].into_iter().take(if is_mixed { 2 } else { 3 })
        {
            let name = format!("{seed}.{extension}");
            fs::write(folder.path().join(&name), graph_file(&graph, format_of(&name))).unwrap();
            files.push((name, contents(&graph)));
        }
    }
    networkx("rewrite", folder.path());
    for (name, expected) in files {
        assert_eq!(contents(&open(&folder.path().join(format!("again-{name}")))), expected, "{name}");
    }
}

#[test]
fn the_graphs_of_networkx_survive_us() {
    if !is_enabled() {
        return;
    }
    let folder = tempfile::tempdir().unwrap();
    let names = networkx("write", folder.path());
    for name in names.lines() {
        let text = graph_file(&open(&folder.path().join(name)), format_of(name));
        fs::write(folder.path().join(format!("again-{name}")), text).unwrap();
    }
    assert_eq!(networkx("compare", folder.path()), names);
    assert!(names.lines().count() >= 12);
}

#[test]
fn our_graphs_survive_graphviz() {
    if !is_enabled() {
        return;
    }
    let folder = tempfile::tempdir().unwrap();
    let long = graph_of("g.dot", &format!("graph {{ a [note=\"{}\"] }}", "é\\\\ ".repeat(9000)));
    for graph in (0..60).map(awkward_graph).chain([long]) {
        let text = graph_file(&graph, Format::Dot);
        fs::write(folder.path().join("g.dot"), &text).unwrap();
        let again = run("dot", &["-Tcanon", "g.dot"], folder.path());
        assert_eq!(contents(&graph_of("g.dot", &again)), contents(&graph), "{text}\n{again}");
        let picture = run("dot", &["-Tsvg", "g.dot"], folder.path());
        assert_eq!(picture.matches("class=\"node\"").count(), graph.node_count(), "{text}");
        assert_eq!(picture.matches("class=\"edge\"").count(), graph.edge_count(), "{text}");
    }
}

#[test]
fn graphviz_reads_its_language_as_we_do() {
    if !is_enabled() {
        return;
    }
    let folder = tempfile::tempdir().unwrap();
    for text in [
        "digraph { a; node [x=1]; edge [w=2]; a -> b -> {c; node [x=3] d -> e [w=4]} -> f, g [v=5] }",
        "strict graph { a:x -- b:y:n [v=1]; b:z -- a [w=2]; a -- a; a -- a }",
        "graph { subgraph s { node [x=1] a } node [y=2] subgraph s { b } -- c; subgraph t { subgraph s { d } } }",
        "digraph { a -> b [key=k, v=1]; a -> b; edge [u=0]; a -> b [key=k, w=2]; \"a\" -> \"b\" + \"c\"; <a> -> -.5 }",
    ] {
        fs::write(folder.path().join("g.dot"), text).unwrap();
        let flat = run("gvpr", &[FLATTEN, "g.dot"], folder.path());
        let facts = |text: &str| {
            let graph = graph_of("g.dot", text);
            // The order of a type's ports is that in which the file first uses them.
            contents(&graph)
                .iter()
                .map(|item| item.split(" [(").next().unwrap().to_owned())
                .collect::<Vec<_>>()
        };
        assert_eq!(facts(&flat), facts(text), "{flat}");
    }
}
