//! Random choices have the stated distributions, and are not taken back.

use std::collections::BTreeMap;

use portwright_graphs::{Graph, Owner};
use portwright_strategy::{Ending, Goal, Settings};

use crate::{Case, results};

const MODEL: &str = "
node N(p) {v: 0}
node Other(p)
graph main { a: N; b: N; c: N; d: N; a.p -- b.p; a.p -- b.p; a.p -- c.p; o: Other }
rule mark { x: N {v: 0} => x {v: 1} }
rule clear { x: N {v: 1} => x {v: 0} }
rule tail { x: N {v: 0}; y: N; e: x.p -- y.p => x {v: 2}; y; e }
rule pair { x: N {v: 0}; y: N {v: 0} => x {v: 1}; y {v: 2} }
rule lonely { x: N {v: 0}; closed x.p => x {v: 3} }
rule lucky { x: N {v: 0}; where random() < 0.25 => x {v: 1} }
rule biased { x: N {v: 0}; where random(4) < degree(x.p) and degree(x.p) < 3 => x {v: 1} }
rule die { x: N; closed x.p => x {v: random(3)} }
rule between { x: N; closed x.p => x {v: random(4, 6)} }
rule low { x: N; closed x.p; where random(2.0) < 0.5 => x {v: 1} }
rule rare { x: N; y: N; z: N; where random() < 0.02847 => x; y; z } // None of the 24 wins half the time.
rule all_marked { unless { x: N {v: 0} } => }
focus hub = Property(Arity == 3, CrtGraph)
";

/// The values of the nodes `a` to `d`.
fn values(graph: &Graph) -> String {
    let key = graph.signature().find_key("v").unwrap();
    graph
        .sorted_nodes()
        .iter()
        .filter_map(|node| graph.attr(Owner::Node(*node), key))
        .map(ToString::to_string)
        .collect()
}

/// Checks by chi-square that the outcomes have these weights. A failure counts as `fail`.
fn assert_distribution(strategy: &str, weights: &[(&str, u32)]) {
    const RUNS: u32 = 1200;
    let case = Case::new(&format!("{MODEL}strategy main = {strategy}"));
    let mut counts = BTreeMap::<String, f64>::new();
    for seed in 0..RUNS {
        let (found, _) =
            results(&mut case.machine("main", Settings { seed: seed.into(), ..Settings::default() }), values);
        *counts.entry(found.first().map_or("fail", String::as_str).to_owned()).or_default() += 1.0;
    }
    assert_eq!(counts.len(), weights.len(), "{strategy}: {counts:?}");
    let total: u32 = weights.iter().map(|(_, weight)| weight).sum();
    let term = |(outcome, weight): &(&str, u32)| {
        let expected = f64::from(RUNS * weight) / f64::from(total);
        (counts.get(*outcome).unwrap_or(&0.0) - expected).powi(2) / expected
    };
    // Wilson and Hilferty's approximation to the quantile for one in ten thousand.
    let freedom = (weights.len() - 1) as f64;
    let bound = freedom * (1.0 - 2.0 / (9.0 * freedom) + 3.72 * (2.0 / (9.0 * freedom)).sqrt()).powi(3);
    assert!(weights.iter().map(term).sum::<f64>() < bound, "{strategy}: {counts:?}");
}

fn assert_uniform(strategy: &str, outcomes: &str) {
    assert_distribution(strategy, &outcomes.split(' ').map(|outcome| (outcome, 1)).collect::<Vec<_>>());
}

#[test]
fn one_is_uniform_over_matches() {
    assert_uniform("one(mark)", "1000 0100 0010 0001");
    assert_distribution("one(tail)", &[("2000", 3), ("0200", 2), ("0020", 1)]);
    assert_uniform("one(pair)", "1200 1020 1002 2100 0120 0102 2010 0210 0012 2001 0201 0021");
    assert_distribution("one(tail | lonely)", &[("2000", 3), ("0200", 2), ("0020", 1), ("0003", 1)]);
    assert_distribution("one(lonely | lonely | Id)", &[("0003", 2), ("0000", 1)]);
    assert_uniform("setPos(hub); one(pair)", "1200 1020 1002 2100 2010 2001");
}

#[test]
fn one_is_uniform_after_earlier_rewrites() {
    assert_uniform("one(mark); one(mark)", "1100 1010 1001 0110 0101 0011");
    assert_uniform("repeat(one(mark)); one(clear); one(mark); one(clear)", "0111 1011 1101 1110");
    assert_uniform("try(one(mark); one(mark); Fail); one(mark)", "1000 0100 0010 0001");
}

#[test]
fn one_is_uniform_over_parallel_applications() {
    assert_uniform("one(mark || lonely)", "1003 0103 0013");
    let pairs = [("2010", 2), ("2001", 3), ("2100", 1), ("0210", 2), ("0201", 2), ("0120", 1), ("0021", 1)];
    assert_distribution("one(tail ||| mark)", &pairs);
    assert_uniform("one(clear ||| mark)", "1000 0100 0010 0001");
}

#[test]
fn ppick_and_focuses_draw_as_stated() {
    assert_distribution("ppick(lonely, 0.2, Id, 0.5, Fail, 0.3)", &[("0003", 2), ("0000", 5), ("fail", 3)]);
    assert_distribution("ppick(lonely, Id, {0.75, 0.25})", &[("0003", 3), ("0000", 1)]);
    assert_uniform("setPos(one(CrtGraph)); mark", "1000 0100 0010 0001 fail");
    assert_uniform("setPos(one(Property(Arity > 0, CrtGraph))); mark", "1000 0100 0010");
    assert_uniform("setPos(OneSuc(hub)); mark", "0100 0010");
}

#[test]
fn random_is_uniform() {
    assert_uniform("die", "0000 0001 0002");
    assert_uniform("between", "0004 0005");
    assert_distribution("low", &[("0001", 1), ("fail", 3)]);
}

#[test]
fn a_random_condition_is_drawn_once_for_each_match() {
    assert_distribution("match(lucky)", &[("0000", 175), ("fail", 81)]);
    assert_distribution(
        "one(lucky)",
        &[("1000", 175), ("0100", 175), ("0010", 175), ("0001", 175), ("fail", 324)],
    );
    assert_distribution("one(biased)", &[("0100", 7), ("0010", 3), ("fail", 6)]);
    assert_distribution("one(rare); one(lonely)", &[("0003", 1), ("fail", 1)]);
    assert_distribution("one(low | lonely)", &[("0001", 1), ("0003", 7)]);
}

#[test]
fn draws_are_not_taken_back() {
    for draw in
        ["one(tail)", "one(tail || mark)", "ppick(lonely, 0.5, Id, 0.5)", "setPos(one(CrtGraph))", "die"]
    {
        let case = Case::new(&format!("{MODEL}strategy main = {draw}\nstrategy failing = main; all_marked"));
        for seed in 0..10 {
            let settings = Settings { goal: Goal::All, seed, ..Settings::default() };
            let (mut succeeding, mut failing) =
                (case.machine("main", settings.clone()), case.machine("failing", settings));
            assert_eq!(results(&mut succeeding, |_| ()), (vec![()], Ending::Complete), "{draw}");
            assert_eq!(results(&mut failing, |_| ()), (vec![], Ending::Complete), "{draw}");
            assert_eq!(failing.rewrites(), succeeding.rewrites(), "{draw}");
        }
    }
}
