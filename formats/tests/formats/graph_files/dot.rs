//! Reading DOT.

use super::{read, refuses};

/// The items that a body gives, without what every plain node and edge has.
fn items(kind: &str, body: &str) -> String {
    read("g.dot", format!("{kind} {{ {body} }}"))
        .replace(": Node", "")
        .replace(".p ", " ")
        .replace(".p;", ";")
}

#[test]
fn edge_statements_join_lists_and_subgraphs() {
    assert_eq!(items("digraph", "a -> b -> c [w=1]"), "a; b; c; a -> b {w: 1}; b -> c {w: 1}");
    assert_eq!(items("graph", "{a b} -- subgraph s {c {d}} [w=1]"), items("graph", "a, b -- c, d [w=1]"));
    assert_eq!(
        items("graph", "subgraph s {a} subgraph s {b} -- c [w=1]"),
        "a; b; c; a -- c {w: 1}; b -- c {w: 1}"
    );
}

#[test]
fn defaults_reach_what_is_made_later_in_their_scope() {
    let body = "a; node [x=1]; b; a; subgraph s { node [x=2, y=3]; c; b } d; subgraph s { e [y=\"\"] }";
    assert_eq!(items("graph", body), "a; b {x: 1}; c {x: 2, y: 3}; d {x: 1}; e {x: 2}");
    assert_eq!(
        items("graph", "rankdir=LR; graph [a=b] EDGE [w=1] a -- b [v=2][w=3;]"),
        "a; b; a -- b {w: 3, v: 2}"
    );
}

#[test]
fn strict_graphs_and_keys_merge_edges() {
    assert_eq!(items("strict graph", "a -- b [v=1]; b -- a [w=2]"), "a; b; a -- b {v: 1, w: 2}");
    assert_eq!(items("strict digraph", "a -> b [v=1]; b -> a [v=2]"), "a; b; a -> b {v: 1}; b -> a {v: 2}");
    let keyed = "a -> b [key=k, v=1]; a -> b [key=j, v=2]; a -> b [key=k, w=3]";
    assert_eq!(items("digraph", keyed).matches("->").count(), 2);
    assert_eq!(items("digraph", "a -> b [dir=none, v=1]"), "a; b; a -- b {v: 1}");
}

#[test]
fn values_are_what_they_spell() {
    assert_eq!(
        items(
            "graph",
            r#"a [i=-3, f=.5, e="1e-3", b=true, zip=01234, t="x" + "y", h=<<b>1</b>>, label="1.50"]"#
        ),
        r#"a {i: -3, f: 0.5, e: 0.001, b: true, zip: "01234", t: "xy", h: "<b>1</b>", label: "1.50"}"#
    );
    assert_eq!(
        items(
            "graph",
            "\n# 1 \"x\"\n node [label=\"\\N\"] \"a\\\"\\\n\\\\\" // c\n b [label=\"\\N\\n&amp;\", dir=\"C:\\new\"]"
        ),
        r#"`a"\\`; b {label: "b\n&", dir: "C:\\new"}"#
    );
}

#[test]
fn ports_are_told_from_compass_points() {
    let edge = |body: &str| read("g.dot", format!("digraph {{ {body} }}")).replace("a: Node; b: Node; ", "");
    assert_eq!(edge("a:out:s -> b:in"), "a.out -> b.in");
    assert_eq!(edge("a -> b [tailport=\"out:s\", headport=in]"), "a.out -> b.in");
    assert_eq!(edge("a:s:_ -> b:_"), "a.s -> b.p");
    assert!(edge("a:s -> b").starts_with("a.p -> b.p ! `s` is taken for a compass point"));
    assert!(edge("a [shape=record, label=\"<s> x|<t> y\"]; a:s -> b:t").ends_with("a.s -> b.t"));
    assert!(edge("a [label=<<td PORT=\"n\">x</td>>]; a:n -> b").ends_with("a.n -> b.p"));
}

#[test]
fn faults_have_a_place_and_a_cause() {
    let deep = format!("graph {{ {}", "{".repeat(500));
    let nodes: String = (0..4000).map(|number| format!("n{number} ")).collect();
    let dense = format!("graph {{ {{ {nodes} }} -- {{ {nodes} }} }}");
    refuses(
        "g.dot",
        &[
            ("graph {\na -> b }", 2, "written `--`"),
            ("digraph {\na -> b", 2, "cut short"),
            ("digraph { a [w=1,5] }", 1, "no `=`"),
            ("digraph { 2a }", 1, "neither a number nor a name"),
            ("digraph { a -> node }", 1, "keyword"),
            ("digraph { “a b” }", 1, "typeset"),
            ("digraph { a [x=\"b] }", 1, "never closed"),
            ("graph {}\ngraph {}", 2, "a file of its own"),
            (&deep, 1, "nested more than 100"),
            (&dense, 1, "more edges and attributes"),
        ],
    );
}
