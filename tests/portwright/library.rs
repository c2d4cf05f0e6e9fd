//! The library face.

use portwright::{Model, RunOptions, Status, Value};

use crate::run::{COUNTERS, counters};

#[test]
fn a_model_can_be_run_again_and_agrees_with_the_command_line() {
    let scratch = counters();
    let model = Model::open(scratch.path("m.pw")).unwrap();
    let options = RunOptions::new().strategy("for(9)do(one(spin))").seed(7);
    let printed = scratch.run("run m.pw --strategy for(9)do(one(spin)) --seed 7").stdout;
    for _ in 0..2 {
        assert_eq!(
            model.run(&options).unwrap().results()[0].to_string(),
            printed.split_once('\n').unwrap().1
        );
    }
}

#[test]
fn results_can_be_walked() {
    let outcome = Model::parse("m.pw", COUNTERS).unwrap().run(&RunOptions::new()).unwrap();
    let edge = outcome.results()[0].edges().next().unwrap();
    assert_eq!((format!("{edge:?}"), edge.attr("w")), ("a.p -> b.p".to_owned(), Some(Value::Float(1.5))));
    let head = edge.ports().0.neighbours().next().unwrap().node();
    assert_eq!(
        (head.name(), head.type_name(), head.attr("v"), head.attr("u")),
        ("b".to_owned(), "C", Some(Value::Int(2)), None)
    );
    assert!(head.in_position() && !head.is_banned());
}

#[test]
fn failures_and_limits_are_outcomes_and_faults_are_errors() {
    let model = Model::parse("m.pw", COUNTERS).unwrap();
    let failed = model.run(&RunOptions::new().strategy("Fail")).unwrap();
    assert_eq!((failed.status(), failed.limit()), (Status::Failure, None));
    let limited = model.run(&RunOptions::new().graph("lone").strategy("repeat(grow)").max_steps(4)).unwrap();
    assert_eq!((limited.status(), limited.graph_so_far().unwrap().node_count()), (Status::Limit, 5));
    assert!(model.run(&RunOptions::new().strategy("crash")).unwrap_err().to_string().contains("m.pw:7:"));
}
