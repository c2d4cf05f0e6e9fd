//! The work and memory of a run follow what it changes. Everything here is counted, not timed.

use portwright_rules::{Chance, Interrupt, Match, Matcher, Rewriter, RuleId};
use portwright_strategy::{Ending, Goal, Limits, Machine, Settings, Status};

use crate::{Case, aiming_at, attr, items, results};

const TYPES: &str = "node N(p, q, up, down) {v: 0}\nnode Hub(p) {n: 0}\nnode Stop(p)\n";

fn scattered(size: usize) -> String {
    items(size, |i| format!("n{i}: N")) + "h: Hub\n"
}

fn list(size: usize) -> String {
    scattered(size) + &items(size - 1, |i| format!("n{i}.q -- n{}.p", i + 1))
}

fn grid(size: usize) -> String {
    list(size) + &items(size - 20, |i| format!("n{i}.down -- n{}.up", i + 20))
}

fn star(size: usize) -> String {
    scattered(size) + &items(size, |i| format!("h.p -- n{i}.p"))
}

fn finished(text: &str) -> Machine {
    let mut machine = Case::new(text).machine("main", Settings::default());
    machine.next_result().unwrap_or_else(|ending| panic!("{ending:?}"));
    machine
}

/// Checks that each loop over `r` visits nearly every node, with a bounded number of searches for each.
fn assert_linear(graph: fn(usize) -> String, rule: &str, loops: &[&str]) {
    for strategy in loops {
        let [small, large] = [100, 400].map(|size| {
            let machine = finished(&format!(
                "{TYPES}graph main {{ {} }}\nrule r {{ {rule} }}\nstrategy main = {strategy}",
                graph(size)
            ));
            assert!(machine.rewrites() as usize >= size / 2, "{strategy} of {rule}");
            machine.searches()
        });
        assert!(large <= 5 * small, "{strategy} of {rule}: {small} searches, then {large}");
    }
}

const LOOPS: &[&str] = &[
    "repeat(r)",
    "repeat(one(r))",
    "while(r)do(r)",
    "while(match(r); not(Fail))do(one(r))",
    "repeat(if(r; Id)then(r)else(Fail))",
];

#[test]
fn searches_grow_linearly_on_lists_grids_and_hubs() {
    assert_linear(list, "x: N {v: 0}; y: N; e: x.q -- y.p => x {v: 1}; y; e", LOOPS);
    assert_linear(list, "x: N; y: N; x.q -- y.p => x; bridge y.q to x.q", LOOPS);
    assert_linear(grid, "x: N {v: 0}; y: N; e: x.$i -- y.$j => x {v: 1}; y; e", LOOPS);
    assert_linear(star, "h: Hub {n: n}; x: N; h.p -- x.p => h {n: n + 1}", LOOPS);
    assert_linear(star, "h: Hub; x: N {v: 0}; e: h.p -- x.p => h; x {v: 1}; e", LOOPS);
}

#[test]
fn searches_grow_linearly_with_a_separate_counter() {
    assert_linear(scattered, "h: Hub {n: n}; x: N {v: 0} => h {n: n + 1}; x {v: 1}", LOOPS);
    assert_linear(list, "h: Hub {n: n}; x: N {v: 0}; where n < 1000 => h {n: n + 1}; x {v: n + 1}", LOOPS);
}

#[test]
fn searches_grow_linearly_with_negative_patterns() {
    assert_linear(list, "x: N {v: 0}; unless { y: N {v: 0}; y.q -- x.p } => x {v: 1}", LOOPS);
    assert_linear(
        list,
        "x: N {v: 0}; unless { y: N; z: N {v: 0}; y.q -- x.p; z.q -- y.p } => x {v: 1}",
        LOOPS,
    );
    assert_linear(list, "x: N {v: 0}; unless { s: Stop } => x {v: 1}", LOOPS);
}

#[test]
fn searches_grow_linearly_with_a_random_condition() {
    assert_linear(list, "x: N {v: 0}; where random() < 0.5 => x {v: 1}", &["repeat(r)", "repeat(one(r))"]);
}

#[test]
fn banned_nodes_do_not_slow_the_drawing_of_disconnected_rules() {
    let rule = "rule r { h: Hub; x: N => h; x; ban x }";
    let Case { program, mut graph, .. } =
        Case::new(&format!("{TYPES}graph main {{ {} }}\n{rule}", scattered(400)));
    let mut matcher = Matcher::new(program.rules().clone(), &mut graph, Interrupt::default());
    let (mut chance, mut found) = (Chance::new(0), Match::default());
    while matcher.draw(&[RuleId(0)], &mut graph, &mut chance, &mut found).unwrap().is_some() {
        Rewriter::new(0).apply(program.rule(RuleId(0)), &found, &mut graph, &mut chance).unwrap();
    }
    assert_eq!(graph.banned().len(), 400);
    // Each node is drawn once as a match, and at most once more to be found stale.
    assert!(chance.draws() <= 2 * 400, "{}", chance.draws());
}

fn counting(to: usize, rest: &str) -> String {
    format!(
        "{TYPES}graph main {{ h: Hub }}
        rule up {{ h: Hub {{n: n}}; where n < {to} => h {{n: n + 1}} }}
        rule renew {{ h: Hub {{n: n}} => g: Hub {{n: n}} }}
        rule at_one {{ h: Hub {{n: 1}} => h }}
        {rest}"
    )
}

#[test]
fn a_top_level_loop_runs_in_constant_space() {
    let loops = [
        "repeat(up)",
        "repeat(one(up))",
        "repeat(up; renew)",
        "while(up; renew)do(try(up))",
        "try(up; main)",
    ];
    for strategy in loops {
        let [short, long] = [300, 3000].map(|to| {
            let case = Case::new(&counting(to, &format!("strategy main = {strategy}")));
            let (mut machine, mut most) = (case.machine("main", Settings::default()), (0, 0));
            while machine.advance(1) == Status::Running {
                most = (most.0.max(machine.choice_points()), most.1.max(machine.memory_bytes()));
            }
            assert!(machine.rewrites() >= to as u64);
            most
        });
        assert!(long.0 <= 2 && long.1 <= short.1 + 256, "{strategy}: {short:?}, then {long:?}");
        assert!(long.0 == 0 || strategy.contains(';'), "{strategy}");
    }
}

#[test]
fn a_million_steps_are_undone_on_a_small_stack() {
    let case = Case::new(&counting(1_000_000, "strategy deep = (up; deep) | at_one"));
    let run = move || {
        let mut machine = case.machine("deep", Settings::default());
        (attr(machine.next_result().unwrap(), "h", "n"), machine.rewrites())
    };
    let outcome = std::thread::Builder::new().stack_size(128 << 10).spawn(run).unwrap().join().unwrap();
    assert_eq!(outcome, ("1".to_owned(), 1_000_001));
}

#[test]
fn a_search_for_all_results_recurses_deeply_in_linear_space() {
    // A list of the waiting operators for each level would take 20 GB.
    let rest = "rule at_top { h: Hub {n: 50000} => h }\nstrategy main = (up; main) orelse at_top";
    let limits = Limits { max_memory: 64 << 20, ..Limits::default() };
    let mut machine =
        Case::new(&counting(50_000, rest)).machine("main", Settings { limits, ..aiming_at(Goal::All) });
    assert_eq!(
        results(&mut machine, |graph| attr(graph, "h", "n")),
        (vec!["50000".to_owned()], Ending::Complete)
    );
}

#[test]
fn each_order_of_a_flag_is_expanded_once() {
    let stripes =
        items(9, |i| format!("s{}: Stripe {{colour: {}}}; s{i}.next -- s{0}.prev", i + 1, 2 - i / 3));
    let case = Case::new(&format!(
        "node Mast(next)\nnode Stripe(prev, next)\ngraph main {{ s0: Mast; {stripes} }}
        rule swap {{
          x: Stripe {{colour: a}}; y: Stripe {{colour: b}}; x.next -- y.prev; where a > b
          => x; y; y.next -- x.prev; bridge x.prev to y.prev; bridge y.next to x.next
        }}
        strategy main = repeat(swap)
        strategy recursive = try(swap; recursive)"
    ));
    for strategy in ["main", "recursive"] {
        let mut machine = case.machine(strategy, aiming_at(Goal::All));
        assert_eq!(results(&mut machine, |_| ()), (vec![()], Ending::Complete));
        // There are 9! / (3! 3! 3!) orders, and each of the 8 neighbouring pairs descends in 3 of 8.
        assert_eq!(machine.rewrites(), 1680 * 3, "{strategy}");
    }
}

#[test]
fn a_dense_closure_has_each_edge_once() {
    // Its ports are wide enough to be indexed, and the doubled edge must not confuse the index.
    let nodes = items(60, |node| format!("v{node}: V"));
    let path = items(59, |node| format!("v{node}.p -> v{}.p", node + 1));
    let rule = "a: V; b: V; c: V; x: a.p -> b.p; y: b.p -> c.p; unless { a.p -> c.p } \
                => a; b; c; x; y; a.p -> c.p";
    let machine = finished(&format!(
        "node V(p)\ngraph main {{ {nodes} {path} v29.p -> v30.p }}\nrule r {{ {rule} }}\nstrategy main = repeat(r)"
    ));
    assert_eq!(machine.graph().edge_count(), 60 * 59 / 2 + 1);
}

#[test]
fn an_unless_that_stands_apart_is_tracked_rather_than_scanned() {
    // A scan starts no search, so the lookout's own searches show that it is there.
    let searches = |unless: &str| {
        let rule = format!("rule r {{ x: N {{v: 0}}; {unless} => x {{v: 1}} }}");
        finished(&format!("{TYPES}graph main {{ {} }}\n{rule}\nstrategy main = repeat(r)", list(200)))
            .searches()
    };
    let extra = searches("unless { y: N {v: 2} }") - searches("");
    assert!((200..=600).contains(&extra), "{extra} further searches");
}

#[test]
fn focuses_that_are_told_node_by_node_select_the_same_nodes() {
    let todo = "Property(type == \"N\" and v == 0, CrtGraph)";
    for strategy in [
        format!("while(not(isEmpty({todo})))do(one(r))"),
        format!("repeat(setPos(one({todo} \\ CrtBan)); r)"),
        format!("setPos(one({todo})); repeat(r; setPos({todo} & (AllSuc(CrtPos) + one({todo}))))"),
        "repeat(setPos(one(CrtGraph \\ Property(type != \"N\" or v != 0, CrtGraph))); r)".to_owned(),
    ] {
        let rule = "rule r { x: N {v: 0} => x {v: 1} }";
        let machine =
            finished(&format!("{TYPES}graph main {{ {} }}\n{rule}\nstrategy main = {strategy}", list(150)));
        assert_eq!(machine.rewrites(), 150, "{strategy}");
    }
}
