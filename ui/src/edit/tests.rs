//! Each test is a text, an edit, and the text that results.

use portwright_formats::picture::{Element, Figure, NodeKey, Part, PortKey, Side};
use portwright_rules::syntax::TypeRef;
use portwright_strategy::syntax::StrategyKind;

use super::*;
use crate::model::Kind;

const TYPES: &str = "node A(p, q)\nnode B(p)\n\n";

fn attempt(text: &str, edit: impl FnOnce(&mut Patch<'_>) -> Result<(), Refusal>) -> Result<String, Refusal> {
    let before = Analysis::new("", text.to_owned());
    assert_eq!(before.diagnostics, []);
    let mut patch = Patch::new(&before);
    edit(&mut patch)?;
    let text = patch.finish();
    assert!(Analysis::new("", text.clone()).checked().is_some(), "this is not valid:\n{text}");
    Ok(text)
}

/// Edits the one graph or rule in `text`. The edit can find elements by what their tooltips say.
#[track_caller]
fn check(
    text: &str,
    edit: impl FnOnce(&mut Body, &dyn Fn(Side, &str) -> Target) -> Result<(), Refusal>,
    wanted: &str,
) {
    let edited = attempt(&format!("{TYPES}{text}"), |patch| {
        let analysis = patch.analysis;
        let declaration = &analysis.model().declarations[2].kind;
        let figure = match declaration {
            DeclarationKind::Rule(rule) => Figure::of_rule(rule, &analysis.node_types().collect::<Vec<_>>()),
            _ => Figure::of_graph(analysis.graph("g").unwrap()),
        };
        let find = |side: Side, words: &str| {
            let edges =
                (0..figure.edge_count()).map(Part::Edge).filter(|edge| figure.describe(*edge) == words);
            let elements =
                edges.map(|edge| figure.element(edge)).chain([Element::Node(NodeKey::new(side, words))]);
            elements
                .filter_map(|element| Target::of(&figure, &element))
                .find(|found| found.side() == side)
                .unwrap()
        };
        patch.body(&Subject::of(declaration).unwrap(), |body| edit(body, &find))
    });
    assert_eq!(edited, Ok(format!("{TYPES}{wanted}")));
}

fn port(side: Side, written: &str) -> PortKey {
    let (node, name) = written.split_once('.').unwrap();
    PortKey { node: NodeKey::new(side, node), name: name.into() }
}

#[test]
fn new_items_leave_comments_and_layout_alone() {
    check(
        "graph g { // é\n    x:A;y :B // two\n    /* links */ x.p--y.p\n}",
        |body, _| {
            body.add_node(&NodeKey::new(Side::Graph, "z z"), TypeRef::Named(unplaced("B")))?;
            body.connect(&port(Side::Graph, "x.q"), &port(Side::Graph, "z z.p"), Connection::Directed)
        },
        "graph g { // é\n    x:A;y :B // two\n    `z z`: B\n    /* links */ x.p--y.p\n    x.q -> `z z`.p\n}",
    );
    let add = |body: &mut Body| body.add_node(&NodeKey::new(Side::Right, "y"), TypeRef::Named(unplaced("B")));
    check(
        "rule r /* { */ { x: A /* => */ => }",
        |body, _| add(body),
        "rule r /* { */ { x: A /* => */ => y: B }",
    );
    check("rule r { => position none }", |body, _| add(body), "rule r { => y: B; position none }");
}

#[test]
fn a_deleted_node_takes_its_edges_and_separators() {
    let text = "graph g {\n  x: A; y: A; z: A\n  x.p -- y.p\n  x.q -- z.q; y.q -- z.q // why\n  position x, y\n  ban y\n}";
    check(
        text,
        |body, find| body.delete(&[find(Side::Graph, "y")]),
        "graph g {\n  x: A; z: A\n  x.q -- z.q // why\n  position x\n}",
    );
    check(
        text,
        |body, find| body.delete(&[find(Side::Graph, "x"), find(Side::Graph, "y")]),
        "graph g {\n  z: A\n  // why\n  position none\n}",
    );
}

#[test]
fn parallel_edges_are_told_apart() {
    check(
        "graph g { x: B; y: B; y.p -- x.p {w: 3}; x.p -- y.p {w: 2}; x.p -- y.p {w: 1} }",
        |body, find| body.delete(&[find(Side::Graph, "x.p -- y.p\nw: 2")]),
        "graph g { x: B; y: B; y.p -- x.p {w: 3}; x.p -- y.p {w: 1} }",
    );
}

#[test]
fn attributes_are_set_and_removed() {
    check(
        "graph g {\n  x: A {a: 1, b: 2}\n  x.p {on: true}\n}",
        |body, find| {
            body.set_attr(&find(Side::Graph, "x"), "a", Some(read_expr("-5")?))?;
            body.set_attr(&find(Side::Graph, "x"), "b", None)?;
            body.set_attr(&Target::Port(port(Side::Graph, "x.p")), "on", None)?;
            body.set_attr(&Target::Port(port(Side::Graph, "x.q")), "s", Some(read_expr("\"t\"")?))
        },
        "graph g {\n  x: A {a: -5}\n  x.q {s: \"t\"}\n}",
    );
}

#[test]
fn a_port_is_the_source_of_one_thing_in_the_arrow_node() {
    let (left, right) = (|name| port(Side::Left, name), |name| port(Side::Right, name));
    check(
        "rule r {\n  x: A\n=>\n  y: A\n  wire x.p, x.q\n}",
        |body, _| {
            body.connect(&left("x.p"), &right("y.p"), Connection::Edge)?;
            body.connect(&right("y.q"), &left("x.p"), Connection::Edge)?;
            body.set_dropped(&left("x.q"), true)
        },
        "rule r {\n  x: A\n=>\n  y: A\n  bridge x.p to y.p, y.q\n  drop x.q\n}",
    );
    check(
        "rule r { x: A => y: A; bridge x.p to y.p, y.q; drop x.q }",
        |body, find| body.delete(&[find(Side::Right, "bridge x.p to y.p"), find(Side::Right, "drop x.q")]),
        "rule r { x: A => y: A; bridge x.p to y.q }",
    );
}

#[test]
fn keeping_an_edge_keeps_its_nodes_and_losing_a_node_loses_the_edge() {
    let kept = "rule r {\n  x: A; y: B\n  e1: x.p -- y.p\n=>\n  x\n  y\n  e1\n}";
    check(
        "rule r {\n  x: A; y: B\n  x.p -- y.p\n=>\n}",
        |body, find| body.keep(&[find(Side::Left, "x.p -- y.p")]),
        kept,
    );
    check(
        kept,
        |body, find| body.stop_keeping(&find(Side::Left, "y")),
        "rule r {\n  x: A; y: B\n  e1: x.p -- y.p\n=>\n  x\n}",
    );
    check(kept, |body, find| body.delete(&[find(Side::Left, "y")]), "rule r {\n  x: A\n=>\n  x\n}");
}

#[test]
fn a_forbidden_node_takes_its_edges_into_the_negative_pattern() {
    check(
        "rule r {\n  x: A\n  y: B\n  x.p -- y.p\n=>\n  x; y\n}",
        |body, find| body.forbid(&[find(Side::Left, "y")]),
        "rule r {\n  x: A\n  unless { y: B; x.p -- y.p }\n=>\n  x\n}",
    );
}

#[test]
fn marks_are_written_only_when_they_differ_from_the_default() {
    let all = "graph g {\n  x: B; y: B\n}";
    let some = "graph g {\n  x: B; y: B\n  position y\n}";
    check(all, |body, _| body.mark(Mark::Position, "x", false), some);
    check(some, |body, _| body.mark(Mark::Position, "x", true), all);
    check(
        "rule r { => x: B; y: B; z: B; position x, y }",
        |body, _| body.mark(Mark::Ban, "x", true),
        "rule r { => x: B; y: B; z: B; position y; ban x }",
    );
}

#[test]
fn pasted_nodes_get_free_names() {
    check(
        "graph g {\n  x1: A {a: 1}; y: B; z: B\n  x1.p -- y.p; x1.q -- z.p\n}",
        |body, _| {
            let copied = Fragment::of(body, &["x1", "y"].map(|name| NodeKey::new(Side::Graph, name)));
            let mut pasted = Fragment::parse(&copied.to_string())?;
            pasted.avoid(body.names());
            pasted.paste(body, Side::Graph)
        },
        "graph g {\n  x1: A {a: 1}; y: B; z: B\n  x1.p -- y.p; x1.q -- z.p\n  x2: A {a: 1}\n  y1: B\n  x2.p -- y1.p\n}",
    );
}

#[test]
fn renaming_reaches_every_use_and_nothing_else() {
    let text = "node A(p)\nnode B(p)\ngraph g { a: A; b: B; a.p -- b.p }\n\
        rule r { a: A; where degree(a.p) > 1; unless { c: B; c.p -- a.p } => c: A; bridge a.p to c.p }\n\
        strategy main = try(r); /* r */ repeat(r | Id)";
    let renamed = |edit: fn(&mut Patch<'_>) -> Result<(), Refusal>| attempt(text, edit).unwrap();
    assert_eq!(renamed(|patch| patch.rename(&Subject::new(Kind::Type, "A"), "Z")), text.replace('A', "Z"));
    assert_eq!(
        renamed(|patch| patch.change_port("A", "p", Some("k"))),
        text.replace("A(p)", "A(k)").replace("a.p", "a.k").replace("to c.p", "to c.k")
    );
    assert_eq!(
        renamed(|patch| patch.rename(&Subject::new(Kind::Rule, "r"), "Fail")),
        text.replace("rule r", "rule Fail").replace("(r", "(`Fail`")
    );
    let taken = attempt(text, |patch| patch.rename(&Subject::new(Kind::Rule, "r"), "main"));
    assert_eq!(taken, refuse("the name `main` is already used"));
}

#[test]
fn declarations_come_and_go_with_their_documentation() {
    let text =
        "// Top\n\nnode A // a\n\n/// Doc\nrule r { => }\n\nstrategy main = (Id; Id) | (Id; Id) // end\n";
    let without = attempt(text, |patch| patch.remove(&Subject::new(Kind::Rule, "r")));
    assert_eq!(without.unwrap(), text.replace("/// Doc\nrule r { => }\n\n", ""));
    let graph = portwright_strategy::syntax::GraphDecl { name: unplaced("g"), ..Default::default() };
    let with = attempt(text, |patch| patch.declare(DeclarationKind::Graph(graph)));
    assert_eq!(with.unwrap(), text.replace("// a\n", "// a\n\ngraph g {\n}\n"));
    let changed = attempt(text, |patch| patch.set_strategy("main", &StrategyKind::Fail));
    assert_eq!(changed.unwrap(), text.replace("(Id; Id) | (Id; Id)", "Fail"));
}

#[test]
fn imported_declarations_are_read_only() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("types.pw"), TYPES).unwrap();
    let main = folder.path().join("main.pw");
    std::fs::write(&main, "").unwrap();
    let analysis = Analysis::new(main.to_str().unwrap(), "import \"types.pw\"".to_owned());
    let Err(Refusal(cause)) = Patch::new(&analysis).change_port("A", "p", None) else {
        panic!("it was edited")
    };
    assert!(cause.ends_with("types.pw, which is imported"), "{cause}");
}
