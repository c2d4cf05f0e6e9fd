//! Each sample gives the result that its comments promise.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::iter::successors;
use std::path::{Path, PathBuf};

use portwright::{Graph, Model, Node, Outcome, RunOptions, Status, Value};

fn folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("samples")
}

fn source(name: &str) -> String {
    fs::read_to_string(folder().join(name).with_extension("pw")).unwrap()
}

fn succeed(source: &str, options: RunOptions) -> Outcome {
    let outcome = Model::parse("sample.pw", source).unwrap().run(&options).unwrap();
    assert_eq!(outcome.status(), Status::Success);
    outcome
}

fn run(name: &str) -> Outcome {
    succeed(&source(name), RunOptions::new())
}

fn of_type<'g>(graph: &'g Graph, type_name: &str) -> Vec<Node<'g>> {
    graph.nodes().filter(|node| node.type_name() == type_name).collect()
}

/// The node at the far end of a port's edge, if there is such a port and it has one.
fn across<'g>(node: Node<'g>, port: &str) -> Option<Node<'g>> {
    let far: Vec<_> = node.port(port)?.neighbours().collect();
    assert!(far.len() <= 1, "{node:?} branches at {port}");
    far.first().map(|port| port.node())
}

/// The types met by following one port from node to node.
fn chain<'g>(start: Option<Node<'g>>, port: &str) -> Vec<&'g str> {
    successors(start, |node| across(*node, port)).map(Node::type_name).collect()
}

fn int(node: Node<'_>, attr: &str) -> i64 {
    match node.attr(attr) {
        Some(Value::Int(value)) => value,
        other => panic!("{attr} of {node:?} is {other:?}"),
    }
}

fn has(node: Node<'_>, attr: &str, text: &str) -> bool {
    node.attr(attr) == Some(Value::Text(text.into()))
}

#[test]
fn every_sample_has_a_summary_and_runs() {
    for entry in fs::read_dir(folder()).unwrap() {
        let path = entry.unwrap().path();
        if path.extension().is_some_and(|extension| extension == "pw") {
            let text = fs::read_to_string(&path).unwrap();
            let summary = text.lines().next().and_then(|line| line.strip_prefix("// "));
            assert!(summary.is_some_and(|line| line.ends_with('.')), "{path:?} needs a one-line summary");
            assert!(succeed(&text, RunOptions::new()).steps() > 0, "{path:?} rewrites nothing");
        }
    }
}

#[test]
fn both_flags_are_sorted_whatever_the_order_of_swaps() {
    for name in ["flag", "flag-from-mast"] {
        let outcome = succeed(&source(name), RunOptions::new().all(true));
        let [flag] = outcome.results() else { panic!("{name} has several results") };
        let stripes = chain(of_type(flag, "Mast").pop(), "next");
        assert_eq!(stripes, ["Mast", "Blue", "Blue", "White", "White", "Red", "Red"]);
    }
    assert_eq!(run("flag-from-mast").steps(), 8, "one swap for each pair that is out of order");
}

#[test]
fn outermost_skips_the_work_that_innermost_does() {
    for (name, steps, numbers) in [("outermost", 2, &[1, 2, 3, 4][..]), ("innermost", 5, &[])] {
        let outcome = run(name);
        let graph = &outcome.results()[0];
        let answer = across(of_type(graph, "Root")[0], "term").unwrap();
        assert_eq!((int(answer, "label"), outcome.steps()), (5, steps), "{name}");
        let others = of_type(graph, "Number").into_iter().filter(|node| node.name() != answer.name());
        let left: Vec<_> = others.map(|node| int(node, "label")).collect();
        assert_eq!(left, numbers, "what {name} leaves unevaluated");
    }
}

#[test]
fn interface_normal_form_stops_at_the_first_constructor() {
    let from_interface = |outcome: &Outcome| {
        let is_free = |node: &Node<'_>| node.ports().any(|port| port.neighbours().next().is_none());
        chain(outcome.results()[0].nodes().find(is_free), "pred").join(" ")
    };
    let lazy = run("interface-normal-form");
    assert_eq!((from_interface(&lazy).as_str(), lazy.steps()), ("Succ Add", 2));
    assert_eq!(of_type(&lazy.results()[0], "Add").len(), 2);
    let full = succeed(&source("interface-normal-form"), RunOptions::new().strategy("fully"));
    assert_eq!((from_interface(&full).as_str(), full.steps()), ("Succ Succ Succ Succ Zero", 7));
}

#[test]
fn arithmetic_makes_six_and_leaves_nothing_else() {
    let outcome = run("arithmetic");
    let net = &outcome.results()[0];
    let number = chain(across(of_type(net, "Answer")[0], "value"), "pred");
    assert_eq!(number, ["Succ", "Succ", "Succ", "Succ", "Succ", "Succ", "Zero"]);
    assert_eq!(net.node_count(), 8);
}

#[test]
fn spanning_trees_span_and_differ_by_seed() {
    let mut trees = BTreeSet::new();
    for seed in 0..5 {
        let outcome = succeed(&source("spanning-tree"), RunOptions::new().seed(seed));
        let grid = &outcome.results()[0];
        let marked = grid.edges().filter(|edge| edge.attr("tree").is_some()).map(|edge| edge.ports());
        let tree: Vec<_> = marked.map(|(a, b)| [a.node().name(), b.node().name()]).collect();
        let mut joined = BTreeSet::from(["a".to_owned()]);
        while let Some(ends) = tree.iter().find(|[a, b]| joined.contains(a) != joined.contains(b)) {
            joined.extend(ends.clone());
        }
        assert_eq!((joined.len(), tree.len(), grid.edge_count()), (12, 11, 17));
        trees.insert(tree);
    }
    assert!(trees.len() > 1);
}

#[test]
fn shortest_paths_are_the_shortest() {
    let outcome = run("shortest-paths");
    let places = outcome.results()[0].nodes();
    let found: Vec<_> = places.map(|place| format!("{} {}", place.name(), int(place, "distance"))).collect();
    assert_eq!(found, ["home 0", "mill 5", "ford 2", "inn 7", "abbey 10", "harbour 14"]);
    assert!(outcome.steps() > 5, "the sample should take a shortcut");
}

#[test]
fn sierpinski_has_three_sides_of_eight_triangles() {
    let outcome = run("sierpinski");
    let fractal = &outcome.results()[0];
    assert_eq!((fractal.node_count(), fractal.edge_count()), (27, 39));
    for (corner, along) in [("top", "left"), ("left", "right"), ("right", "top")] {
        let tip = fractal.nodes().find(|triangle| across(*triangle, corner).is_none());
        assert_eq!(chain(tip, along).len(), 8);
    }
}

#[test]
fn the_busy_beaver_marks_six_cells_and_halts() {
    let outcome = run("turing-machine");
    let machine = &outcome.results()[0];
    assert!(has(of_type(machine, "Head")[0], "label", "halt"));
    let first = of_type(machine, "Cell").into_iter().find(|cell| across(*cell, "left").is_none());
    let cells = successors(first, |cell| across(*cell, "right"));
    let tape: String = cells.map(|cell| if has(cell, "color", "gold") { '1' } else { '0' }).collect();
    assert_eq!(tape.trim_matches('0'), "111111");
    assert_eq!(outcome.steps(), 14 + (tape.len() as u64 - 1), "14 moves, and a step for each new cell");
}

/// The names of those who caught the illness, once it has died out.
fn outbreak(source: &str, options: RunOptions) -> Vec<String> {
    let outcome = succeed(source, options);
    let people = outcome.results()[0].nodes();
    let (caught, spared): (Vec<_>, _) = people.partition(|person| has(*person, "state", "recovered"));
    assert!(spared.iter().all(|person| has(*person, "state", "susceptible")));
    caught.into_iter().map(Node::name).collect()
}

#[test]
fn the_epidemic_spreads_and_dies_out() {
    let caught = outbreak(&source("epidemic"), RunOptions::new());
    assert!(caught.len() > 1, "the default seed should show an outbreak");
}

#[test]
fn the_epidemic_finds_a_first_case_among_the_healthy() {
    let model = source("epidemic") + "graph strangers { a: Node; b: Node; c: Node }";
    assert_eq!(outbreak(&model, RunOptions::new().graph("strangers")).len(), 1);
}

#[test]
fn the_epidemic_starts_from_whoever_is_ill_and_passes_on_at_its_rate() {
    let pair = "graph pair { a: Node {state: \"ill\"}; b: Node; hermit: Node; a.p -- b.p }";
    let model = source("epidemic") + pair;
    let mut tally = BTreeMap::new();
    for seed in 0..300 {
        let caught = outbreak(&model, RunOptions::new().graph("pair").seed(seed));
        *tally.entry(caught.join(" ")).or_insert(0) += 1;
    }
    assert_eq!(tally.keys().collect::<Vec<_>>(), ["a", "a b"]);
    // Infection at rate 0.8 beats recovery at rate 1 in 4 of 9 runs: 133, with a deviation of 8.6.
    assert!((107..160).contains(&tally["a b"]), "{tally:?}");
}

#[test]
fn the_knight_backtracks_to_both_tours() {
    assert!(run("knights-tour").steps() > 11, "the first try should meet a dead end");
    let outcome = succeed(&source("knights-tour"), RunOptions::new().all(true));
    assert_eq!(outcome.results().len(), 2);
    for board in outcome.results() {
        let tour: BTreeMap<_, _> =
            board.nodes().map(|square| (int(square, "label"), square.name())).collect();
        assert!(tour.keys().copied().eq(1..=12));
        for (from, to) in tour.values().zip(tour.values().skip(1)) {
            let area: u8 = from.bytes().zip(to.bytes()).map(|(a, b)| a.abs_diff(b)).product();
            assert_eq!(area, 2, "{from} to {to} is no knight's move");
        }
    }
}
