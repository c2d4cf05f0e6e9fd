//! Explanations of rules that match.

use portwright_rules::why::{MAX_COUNT, MAX_EXAMPLES, explain};
use portwright_rules::{FaultKind, Interrupt, RuleId};

use crate::{Case, items};

#[test]
fn matches_are_counted_with_the_earliest_as_examples() {
    let case = Case::new("a: A; b: A; c: A", "x: A; y: A => x; y");
    let matches = case.matches();
    assert_eq!((matches.count, matches.counted_all), (6, true));
    let examples: Vec<_> = matches.examples.iter().map(|example| case.show(&example.bindings)).collect();
    assert_eq!(examples, ["x=a y=b", "x=a y=c", "x=b y=a", "x=b y=c", "x=c y=a"]);
}

#[test]
fn an_empty_left_side_matches_once() {
    assert_eq!(Case::new("", "=> x: A").matches().count, 1);
}

#[test]
fn counting_stops_at_the_cap() {
    let matches = Case::new(&items(100, |n| format!("a{n}: A")), "x: A; y: A; z: A => x; y; z").matches();
    assert_eq!(
        (matches.count, matches.counted_all, matches.examples.len()),
        (MAX_COUNT, false, MAX_EXAMPLES)
    );
}

#[test]
fn a_random_condition_is_taken_to_hold() {
    let rule = "x: A {n: v}; where random() < v => x";
    let note = "the condition `random() < v` calls `random`, and is taken to hold";
    assert_eq!(Case::new("a: A {n: 0}", rule).matches().notes[0].message, note);
    assert_eq!(Case::new("a: A", rule).miss().notes[0].message, note);
}

#[test]
fn a_fault_beside_a_match_is_noted() {
    let matches = Case::new("a: A {n: 1}; b: A {n: 0}", "x: A {n: v}; where 1 / v > 0 => x").matches();
    assert_eq!(matches.count, 1);
    assert_eq!(
        matches.notes[0].message,
        "a run may stop with an error at another place: \
         the condition `1 / v > 0` cannot be evaluated (`v` is 0): division by zero"
    );
}

#[test]
fn an_interrupt_stops_the_search() {
    let (case, interrupt) = (Case::new("a: A", "x: A => x"), Interrupt::default());
    interrupt.raise();
    let fault = explain(case.program.rules(), RuleId(0), &case.graph, &interrupt).unwrap_err();
    assert_eq!(*fault.kind(), FaultKind::Interrupted);
}
