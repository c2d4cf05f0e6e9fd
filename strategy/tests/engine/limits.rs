//! Each limit ends a run cleanly.

use std::time::Duration;

use portwright_strategy::{Ending, Goal, Limit, Limits, Machine, Settings};

use crate::{Case, aiming_at, items, results};

fn machine(strategy: &str, settings: Settings) -> Machine {
    let nodes = items(60, |i| format!("n{i}: N"));
    let text = format!(
        r#"node N(p) {{v: 0}}
        node Cell(p) {{n: 2, text: "ab"}}
        graph main {{ c: Cell; c.p -- c.p; {nodes} }}
        rule grow {{ => x: N }}
        rule touch {{ c: Cell => c }}
        rule square {{ c: Cell {{n: n}} => c {{n: n * n}} }}
        rule double {{ c: Cell {{text: t}} => c {{text: t + t}} }}
        rule fan {{ c: Cell => c; bridge c.p to c.p, c.p, c.p }}
        rule hopeless {{
          a: N {{v: a1}}; b: N {{v: a2}}; c: N {{v: a3}}; d: N {{v: a4}}; e: N {{v: a5}}; f: N {{v: a6}}
          where a1 + a2 + a3 + a4 + a5 + a6 > 0 =>
        }}
        strategy main = {strategy}"#
    );
    Case::new(&text).machine("main", settings)
}

fn limit_of(machine: &mut Machine) -> Limit {
    let (_, ending) = results(machine, |_| ());
    machine.graph().validate().unwrap();
    let Ending::Limit(limit) = ending else { panic!("{ending:?}") };
    limit
}

fn within(goal: Goal, limits: Limits) -> Settings {
    Settings { limits, ..aiming_at(goal) }
}

#[test]
fn steps_and_nodes_are_limited_exactly() {
    for goal in [Goal::First, Goal::All] {
        for strategy in ["repeat(grow)", "repeat(one(grow || grow))", "not(repeat(grow))", "grow; main"] {
            let mut run = machine(strategy, within(goal, Limits { max_steps: 7, ..Limits::default() }));
            assert_eq!((limit_of(&mut run), run.rewrites()), (Limit::Steps(7), 7), "{strategy}");
            let mut run = machine(strategy, within(goal, Limits { max_nodes: 70, ..Limits::default() }));
            assert_eq!((limit_of(&mut run), run.graph().node_count()), (Limit::Nodes(70), 70), "{strategy}");
        }
    }
    let mut run =
        machine("for(7)do(grow)", within(Goal::First, Limits { max_steps: 7, ..Limits::default() }));
    assert!(run.next_result().is_ok());
}

#[test]
fn undone_rewrites_count_as_steps() {
    let mut run = machine("try(grow; grow; Fail); not(not(grow; grow))", Settings::default());
    assert_eq!(run.next_result().unwrap().node_count(), 61);
    assert_eq!(run.rewrites(), 4);
}

#[test]
fn runaway_growth_meets_a_size_limit() {
    let limits = Limits { max_memory: 1 << 20, ..Limits::default() };
    let runaways = [
        "repeat(grow)",
        "touch; main; grow",
        "(touch; main) | Fail; Fail",
        "repeat(fan)",
        "repeat(double)",
        "grow || main",
    ];
    for strategy in runaways {
        let limit = limit_of(&mut machine(strategy, within(Goal::First, limits)));
        assert!(matches!(limit, Limit::Memory(_) | Limit::TooLarge(_)), "{strategy}: {limit}");
    }
}

#[test]
fn the_memory_limit_sees_what_a_recursive_parallel_application_holds() {
    let limits = Limits { max_memory: 1 << 20, ..Limits::default() };
    let mut run = machine("(grow || main) | Id", within(Goal::All, limits));
    assert_eq!(limit_of(&mut run), Limit::Memory(1 << 20));
    // Each level keeps a list of the nodes made before it, at four bytes each.
    assert!(2 * run.rewrites().pow(2) < 1 << 20, "{}", run.rewrites());
}

#[test]
fn a_round_that_changes_nothing_ends_the_run() {
    for strategy in
        ["repeat(Id)", "while(touch)do(Id)", "repeat(setPos(CrtGraph))", "repeat(try(grow; Fail))"]
    {
        assert!(
            matches!(limit_of(&mut machine(strategy, Settings::default())), Limit::Endless(_)),
            "{strategy}"
        );
    }
}

#[test]
fn the_interrupt_ends_any_run() {
    let long = [
        "hopeless",
        "one(hopeless)",
        "match(hopeless)",
        "one(grow || hopeless)",
        "repeat(touch)",
        "touch; main",
    ];
    for strategy in long {
        let settings = Settings::default();
        let mut run = machine(strategy, settings.clone());
        let _timer = settings.interrupt.raise_after(Duration::from_millis(20));
        assert_eq!(limit_of(&mut run), Limit::Timeout, "{strategy}");
    }
    let settings = Settings::default();
    settings.interrupt.raise();
    assert_eq!(limit_of(&mut machine("grow", settings)), Limit::Interrupted);
}

/// How a strategy over one rule that never matches ends, on a pair of nodes with one in P.
fn ending_without_rewrites(declarations: &str, max_steps: u64) -> Ending {
    let text = format!(
        "node A(p)\ngraph main {{ a: A; b: A; a.p -- b.p; position a }}\nrule r {{ x: A {{v: 1}} => x }}\n{declarations}"
    );
    let limits = Limits { max_steps, ..Limits::default() };
    results(&mut Case::new(&text).machine("main", Settings { limits, ..Settings::default() }), |_| ()).1
}

#[test]
fn a_recursion_that_changes_nothing_ends_the_run() {
    for endless in [
        "main",
        "try(r); main",
        "r orelse main",
        "main; r",
        "main || r",
        "s\nstrategy s = t; main\nstrategy t = Id",
    ] {
        let ending = ending_without_rewrites(&format!("strategy main = {endless}"), u64::MAX);
        assert!(matches!(ending, Ending::Limit(Limit::Endless(_))), "{endless}: {ending:?}");
    }
    for finite in [
        "for(9)do(s)",
        "s; s; s",
        "(s; Fail) | (s; Fail) | s",
        "for(3)do(not(s; Fail))",
        "t; t\nstrategy t = s",
    ] {
        let declarations = format!("strategy s = try(r)\nstrategy main = {finite}");
        assert_eq!(ending_without_rewrites(&declarations, u64::MAX), Ending::Complete, "{finite}");
    }
}

#[test]
fn a_limit_on_steps_also_ends_a_run_that_only_moves() {
    let ending = ending_without_rewrites("strategy main = repeat(r orelse setPos(AllSuc(CrtPos)))", 10);
    assert!(matches!(ending, Ending::Limit(Limit::Idle(_))), "{ending:?}");
}
