//! Which of several misses is the nearest.

use portwright_rules::why::{Certainty, Explanation, ObstacleKind, explain_within};
use portwright_rules::{Interrupt, RuleId};

use crate::{Case, items};

#[track_caller]
fn check(graph: &str, rule: &str, bindings: &str, kinds: &[&str]) {
    let case = Case::new(graph, rule);
    let miss = case.miss();
    assert_eq!(case.show(&miss.bindings), bindings);
    assert_eq!(miss.obstacles.iter().map(|obstacle| obstacle.kind.name()).collect::<Vec<_>>(), kinds);
    assert_eq!(miss.certainty, Certainty::Nearest);
}

const PAIR: &str = "x: A {n: 1}; y: B {n: 1}; x.p -> y.p => x; y";

#[test]
fn the_right_shape_beats_the_right_attributes() {
    let graph = "a: A {n: 1}; b: B {n: 1}; c: A {n: 2}; d: B {n: 2}; c.p -> d.p; position a, b";
    check(graph, PAIR, "x=c y=d", &["wrong_attribute", "wrong_attribute", "outside_position"]);
}

#[test]
fn a_slip_beats_a_missing_edge_and_loses_to_a_wrong_attribute() {
    let graph = "a: A {n: 1}; b: B {n: 1}; c: A {n: 1}; d: B {n: 1}; d.p -> c.p";
    check(graph, PAIR, "x=c y=d", &["reversed_edge"]);
    check(&format!("{graph}; e: B {{n: 2}}; c.p -> e.p"), PAIR, "x=c y=e", &["wrong_attribute"]);
}

#[test]
fn fewer_obstacles_win() {
    let graph = "a: A {n: 0, m: 0}; b: A {n: 0, m: 1}";
    check(graph, "x: A {n: 1, m: 1} => x", "x=b", &["wrong_attribute"]);
    check(graph, "x: A {n: v, m: u}; where v > 0 and u > 0 => x", "x=b", &["failed_condition"]);
}

#[test]
fn a_place_that_only_lies_outside_the_position_wins() {
    check("a: A {n: 0}; b: A {n: 1}; position a", "x: A {n: 1} => x", "x=b", &["outside_position"]);
}

#[test]
fn ties_go_to_the_earliest_nodes() {
    let graph = "a: A {n: 0}; b: A {n: 0}; c: A {n: 0}; d: B {n: 1}; e: B {n: 1}; c.p -> d.p; b.p -> e.p";
    check(graph, PAIR, "x=b y=e", &["wrong_attribute"]);
}

#[test]
fn a_node_of_any_type_gives_way_to_one_that_has_no_choice() {
    check("a: A; b: B", "x: _; y: A {n: 1} => x; y", "x=b y=a", &["missing_attribute"]);
}

#[test]
fn the_one_intact_part_is_found_among_many_loose_nodes() {
    let loose = items(2000, |n| format!("a{n}: A; b{n}: B; c{n}: C"));
    let rule = "x: A; y: B; z: C; x.p -- y.p; y.q -- z.r => x; y; z";
    check(&format!("{loose}; b1900.q -- c1800.r"), rule, "x=a0 y=b1900 z=c1800", &["missing_edge"]);
}

#[test]
fn the_parts_of_a_disconnected_rule_do_not_multiply() {
    let graph = items(2000, |n| format!("a{n}: A {{n: {n}}}"));
    let rule = "w: A; x: A; y: A {n: 7}; z: A {n: -1} => w; x; y; z";
    check(&graph, rule, "w=a0 x=a1 y=a7 z=a2", &["wrong_attribute"]);
}

#[test]
fn a_long_rule_finds_its_one_gap() {
    let chain = |name: &str, gap: usize| {
        let edges = (1..200).filter(|n| *n != gap).map(|n| format!("; {name}{}.q -> {name}{n}.p", n - 1));
        items(200, |n| format!("{name}{n}: A")) + &edges.collect::<String>()
    };
    let rule = format!("{} => {}", chain("x", 0), items(200, |n| format!("x{n}")));
    let miss = Case::new(&chain("a", 120), &rule).miss();
    assert_eq!(
        miss.obstacles.iter().map(|obstacle| obstacle.kind).collect::<Vec<_>>(),
        [ObstacleKind::MissingEdge]
    );
}

/// The explanation of a rule on a thousand numbered nodes, with too little work to try all triples.
fn hurried(rule: &str) -> Explanation {
    let case = Case::new(&items(1000, |n| format!("a{n}: A {{n: {n}}}")), rule);
    explain_within(100_000, case.program.rules(), RuleId(0), &case.graph, &Interrupt::default()).unwrap()
}

#[test]
fn a_search_that_runs_out_of_work_says_what_it_proved() {
    let triple = "x: A {n: u}; y: A {n: v}; z: A {n: w}; where u + v + w < 0";
    for (edge, certainty) in [("", Certainty::Unfinished), ("x.p -- y.p", Certainty::NoMatch)] {
        let Explanation::Miss(miss) = hurried(&format!("{triple}; {edge} => x; y; z")) else {
            panic!("a match")
        };
        assert_eq!(miss.certainty, certainty);
        assert_eq!(miss.obstacles.last().unwrap().kind, ObstacleKind::FailedCondition);
    }
}

#[test]
fn a_match_that_counting_did_not_reach_is_still_a_match() {
    let explanation = hurried("x: A {n: u}; y: A {n: v}; where u - v == 999 => x; y");
    let Explanation::Matches(matches) = explanation else { panic!("a miss") };
    assert_eq!((matches.count, matches.counted_all), (1, false));
}
