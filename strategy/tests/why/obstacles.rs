//! Each kind of obstacle: its sentence, its place in the rule, and what it highlights.

use portwright_rules::why::{Certainty, Obstacle};

use crate::Case;

/// Compares the obstacles, each as `kind [text of the rule] sentence`.
#[track_caller]
fn check(graph: &str, rule: &str, expected: &[&str]) {
    let case = Case::new(graph, rule);
    let miss = case.miss();
    let show = |it: &Obstacle| format!("{} [{}] {}", it.kind.name(), case.sources.text(it.span), it.message);
    assert_eq!(miss.obstacles.iter().map(show).collect::<Vec<_>>(), expected);
    assert_eq!(miss.certainty, Certainty::Nearest);
}

#[test]
fn missing_nodes() {
    check(
        "a: A",
        "x: A; y: B; x.p -- y.p => x; y",
        &["missing_node [y: B] `y` needs a node of type `B`, but the graph has none"],
    );
    check("", "x: _ => x", &["missing_node [x: _] `x` needs a node, but the graph has none"]);
    check(
        "c: C",
        "x: _; closed x.p => x",
        &["missing_node [x: _] `x` needs a node of type `A` or `B`, but the graph has none"],
    );
    check(
        "a: A {n: 2}",
        "x: A {n: 1}; y: A {n: 2} => x; y",
        &["too_few_nodes [x: A {n: 1}] `x` needs a node of type `A`, but the only one is taken by `y`"],
    );
    check(
        "a: A; b: A",
        "x: A; y: A; z: A => x; y; z",
        &["too_few_nodes [z: A] `z` needs a node of type `A`, but the only 2 are taken by `x` and `y`"],
    );
}

const LINK: &str = "x: A; y: B; x.p -> y.q => x; y";

#[test]
fn missing_edges() {
    check("a: A; b: B", LINK, &["missing_edge [x.p -> y.q] there is no edge `a.p -> b.q`"]);
    check(
        "a: A; b: B; c: C; c.r -- a.p",
        LINK,
        &["missing_edge [x.p -> y.q] there is no edge `a.p -> b.q`; `a.p` is joined to `c.r`"],
    );
    check(
        "a: A; b: B; a.p -- b.p",
        "x: A; y: B; x.p -- y.p; y.p -- x.p => x; y",
        &["missing_edge [y.p -- x.p] there is no further edge `b.p -- a.p`"],
    );
    check(
        "a: A; c: C",
        "x: A; y: C; x.$v -- y.r => x; y",
        &["missing_edge [x.$v -- y.r] there is no edge `a.$v -- c.r`"],
    );
}

#[test]
fn edges_that_are_nearly_right() {
    check(
        "a: A; b: B; b.q -> a.p",
        LINK,
        &[
            "reversed_edge [x.p -> y.q] the rule needs `a.p -> b.q`, but the edge `b.q -> a.p` goes the other way",
        ],
    );
    check(
        "a: A; b: B; a.p -- b.q",
        LINK,
        &[
            "undirected_edge [x.p -> y.q] the rule needs `a.p -> b.q`, but the edge `a.p -- b.q` has no direction",
        ],
    );
    check(
        "a: A; b: B; a.p -> b.p",
        LINK,
        &[
            "wrong_port [x.p -> y.q] the rule needs `a.p -> b.q`, but the edge `a.p -> b.p` is on another port",
        ],
    );
    check(
        "a: A; b: B; b.p -> a.q",
        LINK,
        &["wrong_port [x.p -> y.q] the rule needs `a.p -> b.q`, but the edge `b.p -> a.q` is on other ports"],
    );
}

#[test]
fn a_misplaced_edge_is_not_also_said_to_dangle() {
    check(
        "a: A; b: B; a.q -- b.q",
        "x: A; y: B; x.p -- y.q =>",
        &[
            "wrong_port [x.p -- y.q] the rule needs `a.p -- b.q`, but the edge `a.q -- b.q` is on another port",
        ],
    );
}

#[test]
fn attributes() {
    check(
        "a: A",
        "x: A {n: 1} => x",
        &["missing_attribute [n: 1] `a` has no attribute `n`, but the rule needs 1"],
    );
    check("a: A", "x: A {n: v}; where v > 0 => x", &["missing_attribute [n: v] `a` has no attribute `n`"]);
    check(
        "a: A {n: \"1\"}",
        "x: A {n: 1} => x",
        &["wrong_attribute [n: 1] `n` of `a` is \"1\", but the rule needs 1"],
    );
    check(
        "a: A; a.p {on: false}",
        "x: A; x.p {on: true} => x",
        &["wrong_attribute [on: true] `on` of `a.p` is false, but the rule needs true"],
    );
    check(
        "a: A; a.p -> a.q {w: 2}",
        "x: A; x.p -> x.q {w: 3} => x",
        &["wrong_attribute [w: 3] `w` of `a.p -> a.q` is 2, but the rule needs 3"],
    );
    check(
        "a: A {n: 1, m: 5}",
        "x: A {n: v, m: v + 1} => x",
        &["wrong_attribute [m: v + 1] `m` of `a` is 5, but the rule needs `v + 1`, which is 2"],
    );
}

#[test]
fn variables_that_disagree() {
    check(
        "a: A {n: 1}; b: B {m: 2}",
        "x: A {n: v}; y: B {m: v} => x; y",
        &["variable_conflict [m: v] `v` would have to be both 1 (`n` of `a`) and 2 (`m` of `b`)"],
    );
    check(
        "a: A; b: B",
        "x: $T; y: $T => x; y",
        &["type_conflict [T] `a` and `b` must have the same type, but have `A` and `B`"],
    );
    check(
        "a: A; b: B; a.p -- b.q",
        "x: A; y: B; x.$v -- y.$v => x; y",
        &[
            "port_conflict [x.$v -- y.$v] the rule needs `a.$v -- b.$v`, but the edge `a.p -- b.q` would make `$v` both `p` and `q`",
        ],
    );
    check(
        "c: C; a: A",
        "x: C; y: A; closed x.$v, y.$v => x; y",
        &["port_conflict [v] `$v` is `r`, but the type `A` has no such port"],
    );
    check("d: D", "x: D; closed x.$v => x", &["port_conflict [v] `d` has no port for `$v` to stand for"]);
    check(
        "c: C",
        "x: C; closed x.$v => drop x.r; drop x.$v",
        &["port_conflict [v] `x.r` and `x.$v` are rerouted separately, but would both be `c.r`"],
    );
}

#[test]
fn conditions() {
    let graph = "a: A {n: 1, m: 0, s: \"ab\"}";
    check(
        graph,
        "x: A {n: v, m: u}; where v > 0 and (u + v) * 2 > v + 7 => x",
        &[
            "failed_condition [(u + v) * 2 > v + 7] the condition `(u + v) * 2 > v + 7` is false (`u` is 0, `v` is 1)",
        ],
    );
    check(
        graph,
        "x: $T; where max(degree(x.p), 0) > 0 or $T == \"B\" => x",
        &[
            "failed_condition [max(degree(x.p), 0) > 0 or $T == \"B\"] the condition `max(degree(x.p), 0) > 0 or $T == \"B\"` is false (`degree(x.p)` is 0, `$T` is \"A\")",
        ],
    );
    check(
        graph,
        "x: A {s: t}; where t =~ \"^b\" => x",
        &["failed_condition [t =~ \"^b\"] the condition `t =~ \"^b\"` is false (`t` is \"ab\")"],
    );
    check(
        graph,
        "x: A {m: u}; where u != 0 and 1 / u > 0 => x",
        &["failed_condition [u != 0] the condition `u != 0` is false (`u` is 0)"],
    );
    check(graph, "where false =>", &["failed_condition [false] the condition `false` is false"]);
    check(
        graph,
        "x: A {m: u}; where u == 0 and 1 / u > 0 => x",
        &[
            "faulty_condition [1 / u] the condition `1 / u > 0` cannot be evaluated (`u` is 0): division by zero",
        ],
    );
}

#[test]
fn outside_edges() {
    let graph = "a: A; c: C; a.q -> c.r";
    check(
        graph,
        "x: A; closed x.q => x",
        &["closed_port [x.q] `a.q` must be closed, but has the outside edge `a.q -> c.r`"],
    );
    let advice =
        "deleting `a` would leave the edge `a.q -> c.r` dangling; name `x.q` in a `bridge`, `wire` or `drop`";
    check(graph, "x: A =>", &[&format!("dangling_edge [x: A] {advice}")]);
    check(graph, "x: _ => drop x.p", &[&format!("dangling_edge [x: _] {advice}")]);
    let star = format!("a: A; {}", crate::items(6, |n| format!("c{n}: C; a.p -- c{n}.r")));
    check(
        &star,
        "x: A; closed x.p => x",
        &[
            "closed_port [x.p] `a.p` must be closed, but has the outside edges `a.p -- c0.r`, `a.p -- c1.r`, `a.p -- c2.r` and 3 more",
        ],
    );
}

#[test]
fn negative_patterns() {
    let graph = "a: A {n: 1}; d: C; c: C; a.q -- c.r";
    check(
        graph,
        "x: A; unless { z: C; x.q -- z.r } => x",
        &["unless_holds [unless { z: C; x.q -- z.r }] what `unless` forbids is there: `c` and `a.q -- c.r`"],
    );
    check(
        graph,
        "x: A; unless { x {n: 1} } => x",
        &["unless_holds [unless { x {n: 1} }] what `unless` forbids is true here"],
    );
}

#[test]
fn position_and_ban() {
    let pair = "x: A; y: B => x; y";
    check(
        "a: A; b: B; c: C; position c",
        pair,
        &["outside_position [r] a match must touch the position P, but `a` and `b` are outside it"],
    );
    check(
        "a: A; b: B; position none",
        pair,
        &["outside_position [r] a match must touch the position P, but P is empty"],
    );
    check(
        "a: A; b: B; position a",
        "x: A; y: B; anchor y => x; y",
        &["anchor_outside_position [y] the anchor `y` must be in the position P, but `b` is outside it"],
    );
    check(
        "a: A; position none",
        "x: A; anchor x => x",
        &["anchor_outside_position [x] the anchor `x` must be in the position P, but P is empty"],
    );
    check("a: A; b: B; position a; ban b", pair, &["banned [y: B] `b` is banned: it is in Q"]);
}

#[test]
fn an_obstacle_names_what_to_highlight() {
    let case = Case::new("c: C; a: A; a.q -> c.r", "x: A =>");
    let (graph, obstacle) = (&case.graph, &case.miss().obstacles[0]);
    let edge = graph.edge_image(graph.edges().next().unwrap());
    assert_eq!(obstacle.nodes, [edge.tail.node]);
    assert_eq!(obstacle.ports, [edge.tail]);
    assert_eq!(obstacle.edges, [edge]);
}
