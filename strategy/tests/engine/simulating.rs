//! Timed events and ensembles, against closed forms. A mean may be four standard errors off.

use std::num::NonZeroUsize;
use std::sync::Arc;

use portwright_rules::{Chance, Interrupt, Match, Matcher, RuleId};
use portwright_strategy::simulate::{
    Axis, Fate, Grid, GridError, Observable, Run, Sample, Simulation, Summary,
};
use portwright_strategy::syntax::{Focus, FocusKind};
use portwright_strategy::{Limits, Settings, Status};

use crate::generate::Generator;
use crate::{Case, check, items, seeds};

const TYPES: &str = "node A(s) {k: 0}\nnode B(s) {k: 0}\nnode C(s)\n";

const BINDING: &str = "
    rule bind { a: A; b: B; closed a.s, b.s; rate 0.3 => a; b; a.s -- b.s }
    rule unbind { a: A; b: B; a.s -- b.s; rate 1 => a; b }
    strategy main = repeat(one(bind | unbind))";

/// A model whose graph has this many nodes of `A` and of `B`, each numbered in its `k`.
fn model(a: usize, b: usize, rest: &str) -> Case {
    let nodes = items(a, |i| format!("a{i}: A {{k: {i}}}")) + &items(b, |i| format!("b{i}: B {{k: {i}}}"));
    Case::new(&format!("{TYPES}graph main {{ {nodes} }}\n{rest}"))
}

fn simulation(case: &Case, observed: &[&str], until: Option<f64>, every: Option<f64>) -> Simulation {
    let (program, strategy) = (Arc::clone(&case.program), case.program.find_strategy("main").unwrap());
    let observable = |name: &&str| {
        let what = Focus::unplaced(FocusKind::Named((*name).to_owned()));
        Observable::new((*name).to_owned(), &what, &program, &mut Vec::new()).unwrap()
    };
    Simulation {
        observables: observed.iter().map(observable).collect(),
        grid: Grid::new(Axis::of(&program, strategy), until, every, observed.len()).unwrap(),
        graph: case.graph.detached(),
        limits: Limits::default(),
        interrupt: Interrupt::default(),
        program,
        strategy,
    }
}

fn summarise(simulation: &Simulation, runs: u64) -> Summary {
    let mut summary = simulation.empty_summary();
    (0..runs).for_each(|seed| summary.add(&simulation.run(seed)));
    summary
}

/// The first observable of a run, point by point.
fn course(run: &Run) -> Vec<Option<u64>> {
    run.samples.iter().map(|sample| Some(sample.values.as_ref()?[0])).collect()
}

/// Checks the first observable at each point, against the mean and variance for that time.
#[track_caller]
fn assert_follows(summary: &Summary, expected: impl Fn(f64) -> (f64, f64)) {
    for (point, time) in summary.points().iter().enumerate() {
        let (found, (mean, variance)) = (summary.statistics(point, 0).unwrap(), expected(*time));
        assert_eq!(found.n, summary.runs());
        let error = (variance / found.n as f64).sqrt();
        assert!((found.mean - mean).abs() <= 4.0 * error + 1e-9, "at {time}: {found:?}, not {mean}");
        let spread = variance.sqrt();
        assert!(
            (found.sd.unwrap() - spread).abs() <= 0.2 * spread + 1e-9,
            "at {time}: {found:?}, not {spread}"
        );
    }
}

fn binomial(count: f64, chance: f64) -> (f64, f64) {
    (count * chance, count * chance * (1.0 - chance))
}

/// The mean and variance at equilibrium of a count that moves by one at these rates, by detailed balance.
fn balanced(most: usize, up: impl Fn(f64) -> f64, down: impl Fn(f64) -> f64) -> (f64, f64) {
    let mut weights = vec![1.0];
    for count in 0..most {
        weights.push(weights[count] * up(count as f64) / down(count as f64 + 1.0));
    }
    let moment =
        |power| weights.iter().zip(0..).map(|(weight, n)| weight * f64::from(n).powi(power)).sum::<f64>();
    let mean = moment(1) / moment(0);
    (mean, moment(2) / moment(0) - mean * mean)
}

#[test]
fn decay_is_exponential_at_the_sum_of_its_rates() {
    let rules = "rule fade { a: A; rate 0.2 => }\nrule turn { a: A; rate 0.3 => b: B }\nrule off { a: A; rate 0 => }\n";
    for (choice, rate) in [("fade | off | turn", 0.5), ("off", 0.0), ("fade | fade", 0.4f64)] {
        let case = model(20, 0, &format!("{rules}strategy main = repeat(one({choice}))"));
        let summary = summarise(&simulation(&case, &["A"], Some(4.0), Some(1.0)), 400);
        assert_follows(&summary, |time| binomial(20.0, (-rate * time).exp()));
    }
    let case = model(20, 0, &format!("{rules}strategy main = repeat(one(fade | turn))"));
    assert_follows(&summarise(&simulation(&case, &["B"], None, None), 400), |_| binomial(20.0, 0.6));
}

#[test]
fn one_pair_binds_and_relaxes_as_its_closed_form_says() {
    let summary = summarise(&simulation(&model(1, 1, BINDING), &["unbind"], Some(2.0), Some(0.5)), 1500);
    assert_follows(&summary, |time| binomial(1.0, 0.3 / 1.3 * (1.0 - (-1.3 * time).exp())));
}

#[test]
fn reversible_binding_reaches_the_equilibrium_of_mass_action() {
    let summary = summarise(&simulation(&model(8, 6, BINDING), &["unbind"], Some(4.0), Some(4.0)), 400);
    let equilibrium = balanced(6, |n| 0.3 * (8.0 - n) * (6.0 - n), |n| n);
    assert_follows(&summary, |time| if time == 0.0 { (0.0, 0.0) } else { equilibrium });
}

#[test]
fn a_symmetric_rule_fires_once_for_each_way_round() {
    let rules = "
        rule pair { x: A; y: A; closed x.s, y.s; rate 0.5 => x; y; x.s -- y.s }
        rule part { x: A; y: A; x.s -- y.s; rate 1 => x; y }
        strategy main = repeat(one(pair | part))";
    let summary = summarise(&simulation(&model(5, 0, rules), &["part"], Some(3.0), Some(3.0)), 500);
    let (mean, variance) = balanced(2, |n| 0.5 * (5.0 - 2.0 * n) * (4.0 - 2.0 * n), |n| 2.0 * n);
    assert_follows(&summary, |time| if time == 0.0 { (0.0, 0.0) } else { (2.0 * mean, 4.0 * variance) });
}

#[test]
fn parts_that_rarely_fit_keep_their_rate_and_the_run_ends() {
    let rules = "rule meet { a: A {k: v}; b: B {k: v}; rate 1 => }\nstrategy main = repeat(one(meet))";
    let mut few = summarise(&simulation(&model(6, 4, rules), &["B"], Some(2.0), Some(0.5)), 500);
    assert_follows(&few, |time| binomial(4.0, (-time).exp()));
    // Two of `B` have no partner, so combinations are left when no match is.
    few = summarise(&simulation(&model(4, 6, rules), &["B"], None, None), 20);
    assert_follows(&few, |_| (2.0, 0.0));
}

#[test]
fn only_matches_in_position_fire() {
    let rules = "rule fade { a: A; b: B; rate 0.25 => b; position none }
        strategy main = setPos(Property(k < 1 and type == \"A\", CrtGraph)); repeat(one(fade))";
    let summary = summarise(&simulation(&model(6, 4, rules), &["A"], Some(1.0), Some(0.5)), 500);
    assert_follows(&summary, |time| {
        let (mean, variance) = binomial(1.0, (-time).exp());
        (5.0 + mean, variance)
    });
}

/// The searches and trials for each event, once the first few have set the pools up.
fn cost_per_event(case: &Case) -> f64 {
    let mut machine = case.machine("main", Settings::default());
    let mut cost_at = |events| {
        while machine.rewrites() < events {
            assert_eq!(machine.advance(1), Status::Running);
        }
        machine.searches() as f64
    };
    let start = cost_at(2);
    (cost_at(3002) - start) / 3000.0
}

#[test]
fn an_event_costs_the_same_in_a_graph_of_any_size() {
    let binding = |size: usize| model(size, size, &BINDING.replace("0.3", &format!("2.0 / {size}")));
    // `pair` is fast and always has a combination, but never a match.
    let loner = |size| {
        let rules = "rule pair { x: A {k: 0}; y: A {k: 0}; rate 1e9 => }
            rule flip { b: B {k: v}; rate 1 => b {k: 1 - v} }
            strategy main = repeat(one(pair | flip))";
        model(size, size, rules)
    };
    let ring = |size: usize| {
        let ring = items(size, |i| format!("a{i}: A {{k: {}}}; a{i}.s -- a{}.s", i % 2, (i + 1) % size));
        Case::new(&format!(
            "{TYPES}graph main {{ {ring} }}
            rule infect {{ x: A {{k: 1}}; y: A {{k: 0}}; e: x.s -- y.s; rate 4 => x; e; y {{k: 1}} }}
            rule heal {{ x: A {{k: 1}}; rate 1 => x {{k: 0}} }}
            strategy main = repeat(one(infect | heal))"
        ))
    };
    for family in [&binding as &dyn Fn(usize) -> Case, &loner, &ring] {
        let [small, large] = [60, 3000].map(|size| cost_per_event(&family(size)));
        assert!(large < 12.0 && large < 1.5 * small, "{small} in a small graph, {large} in a large one");
    }
}

#[test]
fn a_slow_rule_does_not_hoard_stale_matches() {
    let slow = "rule slow { a: A; b: B; a.s -- b.s; rate 1e-12 => a; b }\nstrategy main";
    let case = model(60, 60, &BINDING.replace("strategy main", slow).replace("| unbind", "| unbind | slow"));
    let mut machine = case.machine("main", Settings::default());
    let [early, late] = [5_000, 50_000].map(|steps| {
        machine.advance(steps);
        machine.memory_bytes()
    });
    assert!(late < 2 * early, "{early} bytes, and then {late}");
}

#[test]
fn a_rule_listed_twice_can_be_drawn_until_it_has_no_match() {
    let case = model(
        5,
        0,
        "rule mark { a: A {k: v}; where v < 9 => a {k: 9} }\nstrategy main = repeat(one(mark | mark))",
    );
    for seed in 0..10 {
        let mut machine = case.machine("main", Settings { seed, ..Settings::default() });
        machine.next_result().unwrap();
        assert_eq!(machine.rewrites(), 5);
    }
}

#[test]
fn a_sampled_run_is_the_run_that_no_one_observes() {
    let case = model(7, 5, &format!("{BINDING}max(60)"));
    for seed in 0..10 {
        let mut machine = case.machine("main", Settings { seed, ..Settings::default() });
        let mut history = vec![(0.0, 0)];
        while machine.advance(1) == Status::Running {
            history.push((machine.time(), machine.graph().edge_count() as u64));
        }
        let run = simulation(&case, &["unbind", "bind"], None, Some(0.1)).run(seed);
        assert!(run.samples.last().unwrap().at >= machine.time());
        for Sample { at, values } in run.samples {
            let bound = history.iter().rfind(|(time, _)| *time <= at).unwrap().1;
            assert_eq!(*values.unwrap(), [bound, (7 - bound) * (5 - bound)]);
        }
    }
}

#[test]
fn backtracking_takes_back_the_clock_and_the_samples() {
    let rules = "rule fade { a: A; rate 1 => }\nrule grow { => a: A }\nrule mend { a: A => a }\n";
    for strategy in ["try(repeat(one(fade)); Fail)", "match(repeat(one(fade)))"] {
        let case = model(4, 0, &format!("{rules}strategy main = {strategy}"));
        let mut machine = case.machine("main", Settings::default());
        machine.next_result().unwrap();
        assert_eq!((machine.rewrites(), machine.time()), (4, 0.0));
        let run = simulation(&case, &["A"], Some(100.0), Some(0.5)).run(0);
        assert_eq!((run.fate, course(&run)), (Fate::Finished, vec![Some(4); 201]));
    }
    let case = model(4, 0, &format!("{rules}strategy main = (grow; grow; Fail) | (fade; fade)"));
    assert_eq!(course(&simulation(&case, &["A"], Some(4.0), None).run(0)), [4, 3, 2, 2, 2].map(Some));
}

#[test]
fn a_run_that_goes_wrong_keeps_what_it_reached_and_holds_nothing() {
    let rules = "rule fade { a: A => }\nrule split { a: A {k: v} => a {k: v / 0} }\n";
    let run_of = |strategy: &str, max_steps| {
        let case = model(2, 0, &format!("{rules}strategy main = {strategy}"));
        let limits = Limits { max_steps, ..Limits::default() };
        let run = Simulation { limits, ..simulation(&case, &["A"], Some(3.0), None) }.run(0);
        (run.fate, course(&run))
    };
    assert_eq!(run_of("fade", 9), (Fate::Finished, vec![Some(2), Some(1), Some(1), Some(1)]));
    assert_eq!(run_of("one(fade); Fail", 9), (Fate::Failed, vec![Some(2), Some(1), None, None]));
    assert_eq!(run_of("repeat(fade)", 1), (Fate::Limited, vec![Some(2), Some(1), None, None]));
    assert_eq!(run_of("split", 9), (Fate::Faulted, vec![Some(2), None, None, None]));
}

#[test]
fn runs_arrive_in_order_on_any_number_of_threads_until_an_interrupt() {
    let simulation = simulation(&model(4, 4, BINDING), &["unbind"], Some(2.0), Some(0.5));
    let gather = |seeds, threads, stop_after| {
        let mut runs = Vec::new();
        let visit = |run| {
            runs.extend(run);
            (runs.len() == stop_after).then(|| simulation.interrupt.raise());
            Ok(())
        };
        simulation.run_all(seeds, NonZeroUsize::new(threads).unwrap(), visit).unwrap();
        runs
    };
    let alone: Vec<_> = (5..105).map(|seed| simulation.run(seed)).collect();
    assert_eq!(gather(5..105, 1, 999), alone);
    assert_eq!(gather(5..105, 3, 999), alone);
    let cut_short = gather(0..u64::MAX, 2, 3);
    assert!(cut_short.len() >= 3 && cut_short.iter().zip(0..).all(|(run, seed)| run.seed == seed));
}

#[test]
fn a_summary_has_exact_statistics_in_any_order() {
    let run = |seed, fate, values: &[u64]| {
        let sample = |(value, at): (&u64, u8)| Sample { at: at.into(), values: Some([*value].into()) };
        Run { seed, fate, cause: None, samples: values.iter().zip(0..).map(sample).collect() }
    };
    let mut runs = [
        run(0, Fate::Finished, &[1]),
        run(1, Fate::Limited, &[2]),
        run(2, Fate::Finished, &[3, 5]),
        run(3, Fate::Finished, &[10, 0]),
    ];
    let [forward, backward] = [(); 2].map(|()| {
        let mut summary = Summary::new(Axis::Step, vec!["x".to_owned()]);
        runs.iter().for_each(|run| summary.add(run));
        runs.reverse();
        summary
    });
    assert_eq!(forward, backward);
    let [first, second] = [0, 1].map(|point| forward.statistics(point, 0).unwrap());
    assert_eq!((first.n, first.mean, first.sd), (4, 4.0, Some((50.0f64 / 3.0).sqrt())));
    assert_eq!(first.quantiles, [1.0, 1.15, 1.75, 2.5, 4.75, 8.95, 10.0]);
    assert_eq!((second.n, second.mean), (3, 2.0));
}

#[test]
fn grids_have_round_points_and_a_limit() {
    let case = model(1, 0, "rule fade { a: A; rate 1 => }\nstrategy main = one(fade)");
    let points = |until, every| summarise(&simulation(&case, &["A"], until, every), 1).points().to_vec();
    assert_eq!(points(Some(0.35), Some(0.1)), [0.0, 0.1, 0.2, 0.3, 0.35]);
    assert_eq!(points(Some(0.7), None).len(), 101);
    assert_eq!(Grid::new(Axis::Time, Some(1.0), Some(1e-6), 2), Err(GridError::TooFine));
    assert_eq!(Grid::new(Axis::Time, Some(f64::NAN), None, 1), Err(GridError::NotPositive));
    assert_eq!(Grid::new(Axis::Step, Some(2.5), None, 1), Err(GridError::Fractional(2.5)));
}

#[test]
fn counting_matches_agrees_with_listing_them() {
    let mut total = 0;
    for seed in seeds(300) {
        let text = Generator::new(seed).rules_and_graph(seed % 8 == 7);
        let Case { program, mut graph, .. } = Case::new(&text);
        let mut matcher = Matcher::new(Arc::clone(program.rules()), &mut graph, Interrupt::default());
        for (rule, id) in program.rules().iter().zip(0..).filter(|(rule, _)| !rule.matches_at_random()) {
            let mut count = 0;
            let listed = matcher.for_each(RuleId(id), &mut graph, &mut Chance::new(0), |_, _, _: &Match| {
                count += 1;
                true
            });
            let counted = rule.count_matches(&graph, &Interrupt::default());
            assert_eq!(counted.ok(), listed.ok().map(|()| count), "{} in\n{text}", rule.name());
            total += count;
        }
    }
    assert!(total > 500, "only {total} matches were compared");
    let rules = "rule two { x: A; y: A => x; y }\nrule three { x: A; y: A; z: B => x; y; z }
        rule apart { x: A {k: 0}; y: A {k: 1}; z: B => x; y; z }\nstrategy main = Id";
    let run = simulation(&model(9, 4, rules), &["two", "three", "apart"], None, None).run(0);
    assert_eq!(run.samples[0].values.as_deref(), Some(&[72, 288, 4][..]));
}

#[test]
fn rates_are_checked() {
    let rules = "rule timed { a: A; rate 1 => }\nrule plain { a: A => }\n";
    for (text, said) in [
        ("rule r { a: A {k: v}; rate v => }", "must be a constant"),
        ("rule r { rate random() => }", "must be a constant"),
        ("rule r { rate -1 => }", "must be 0, or a number"),
        ("rule r { rate \"fast\" => }", "must be 0, or a number"),
        ("rule r { rate 1 / 0 => }", "zero"),
        ("rule r { rate 1 / 2 => }", "comes to 0"),
        ("rule r { rate 1; rate 2 => }", "only one `rate`"),
        ("rule r { => rate 1 }", "belongs on the left"),
        ("rule r { unless { a: A; rate 1 } => }", "inside `unless`"),
        ("rule r { rate 1; where random() < 0.5 => }", "cannot match by `random`"),
        ("graph g { rate 1 }", "`rate`"),
        ("strategy s = one(timed | plain)", "cannot mix `timed`"),
        ("strategy s = one(timed || timed)", "only rules joined by `|`"),
        ("strategy s = one(timed | Id)", "only rules joined by `|`"),
    ] {
        let (sources, _, _, report) = check(&format!("{TYPES}{rules}{text}"));
        assert!(
            matches!(&report[..], [only] if only.message.contains(said)),
            "{text}\n{}",
            sources.render(&report, false)
        );
    }
    let (.., report) =
        check("node rate(rate)\nrule rate { rate: rate {rate: rate}; rate.rate -- rate.rate => rate }");
    assert_eq!(report, []);
}
