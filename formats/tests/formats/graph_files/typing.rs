//! The types and ports that a network gets.

use portwright_formats::ReadOptions;

use super::{read_with, summary};
use crate::document;

fn under(model: &str, dot: &str, options: ReadOptions) -> Result<String, String> {
    let mut model = document("model.pw", model);
    let taken = model.replace_graph_from_bytes("g.dot", format!("graph {{ {dot} }}").into(), &options);
    taken.map_err(|error| error.to_string()).and_then(|(_, warnings)| summary(&model, &warnings))
}

#[test]
fn the_model_supplies_what_it_makes_clear() {
    for (model, dot, expected) in [
        ("node Person(knows) node Clock", "a -- b", "a: Person; b: Person; a.knows -- b.knows"),
        ("node A(x) node Node(q, p)", "a -- b", "a: Node; b: Node; a.p -- b.p"),
        ("node Cell(prev, next)", "a -- b", "a: Cell; b: Cell; a.next -- b.prev"),
        ("node A(x) node B(y, c)", "a:y -- b:c", "a: B; b: B; a.y -- b.c"),
        ("node A(x) node B(y)", "a [type=A]; b [type=B]; a -- b", "a: A; b: B; a.x -- b.y"),
        ("node A(x)", "a [type=pupil]", "a: A {type: \"pupil\"}"),
        (
            "node A {ill: true}",
            "a [Ill=false]",
            "a: A {Ill: false} ! `Ill` is not the model's attribute, whose name differs in case",
        ),
    ] {
        assert_eq!(under(model, dot, ReadOptions::default()).unwrap(), expected);
    }
}

#[test]
fn what_the_model_leaves_open_is_asked_for() {
    for (model, dot, cause) in [
        ("node A(x) node B(y)", "a -- b", "--node-type with one of `A`, `B`"),
        ("node A(x, y)", "a -- b", "--port"),
        ("node A", "a -- b", "has no ports"),
        ("node A(x)", "a:y -- b", "has no port `y`"),
    ] {
        let error = under(model, dot, ReadOptions::default()).unwrap_err();
        assert!(error.contains(cause) && error.contains("g.dot:1:"), "{error}");
    }
}

#[test]
fn options_come_before_the_defaults() {
    let chosen = |node_type: &str| ReadOptions {
        node_type: Some(node_type.into()),
        ports: Some(["y", "x"].map(String::from)),
        directed: Some(true),
        ..Default::default()
    };
    assert_eq!(under("node Node(p) node A(x, y)", "a -- b", chosen("A")).unwrap(), "a: A; b: A; a.y -> b.x");
    assert!(under("node Node(p)", "a", chosen("Nod")).unwrap_err().contains("did you mean `Node`?"));
    assert_eq!(read_with("e.edges", "a b", &chosen("T")).unwrap(), "a: T; b: T; a.y -> b.x");

    let by_kind = ReadOptions { type_attribute: Some("kind".into()), ..Default::default() };
    assert_eq!(
        read_with("g.dot", "graph { a [kind=K]; a -- b }", &by_kind).unwrap(),
        "a: K; b: Node; a.p -- b.p"
    );
    assert!(
        read_with("g.dot", "graph { a }", &by_kind).unwrap_err().contains("no node has the attribute `kind`")
    );
}
