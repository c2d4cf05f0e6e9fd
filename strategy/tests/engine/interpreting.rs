//! The machine against the naive interpreter.

use std::collections::BTreeSet;

use portwright_strategy::{Ending, Goal, Limits, Settings, Status};

use crate::generate::Generator;
use crate::naive::{Interpreter, Outcome};
use crate::{Case, Form, attr, form, results, seeds};

/// The results in order, the ending unless the run was given up, and the number of rewrites.
type Run = (Vec<Form>, Option<Ending>, u64);

fn run(case: &Case, goal: Goal, record: bool, budget: u64, small_steps: u64) -> Run {
    let limits = Limits { max_nodes: 100, max_memory: 1 << 24, ..Limits::default() };
    let mut machine = case.machine("main", Settings { goal, record, limits, ..Settings::default() });
    let (mut found, mut ending) = (Vec::new(), None);
    for _ in 0..small_steps / budget {
        match machine.advance(budget) {
            Status::Running => {}
            Status::Result => found.push(form(machine.graph())),
            Status::Ended(end) => ending = Some(end),
        }
        if ending.is_some() {
            break;
        }
    }
    machine.graph().validate().unwrap();
    (found, ending, machine.rewrites())
}

/// How the machine departs from `wanted`, if that is known, or from its own run under other settings.
fn compare(case: &Case, wanted: Option<&Outcome>, goal: Goal) -> Result<(), String> {
    let must_end = wanted.is_some_and(|wanted| !wanted.endless);
    let small_steps = if must_end { 1_000_000 } else { 2000 };
    let plain = run(case, goal, false, 10, small_steps);
    let (found, ending, _) = &plain;
    if *ending == Some(Ending::Complete) && run(case, goal, true, 1, small_steps) != plain {
        return Err("recording and pausing change the run".to_owned());
    }
    let Some(Outcome { successes, .. }) = wanted else { return Ok(()) };
    let distinct: BTreeSet<_> = found.iter().collect();
    let count = if goal == Goal::All { successes.len() } else { successes.len().min(1) };
    let sound = distinct.len() == found.len() && found.iter().all(|form| successes.contains_key(form));
    let complete = match ending {
        Some(Ending::Complete) => found.len() == count,
        Some(Ending::Error(_)) => false,
        Some(Ending::Limit(_)) | None => !must_end,
    };
    if sound && complete {
        Ok(())
    } else {
        Err(format!("{} of {count}, sound: {sound}, {ending:?}", found.len()))
    }
}

fn assert_agreement(cases: u64, write: fn(&mut Generator) -> String) {
    let (mut judged, mut failing, mut branching, mut endless) = (0, 0, 0, 0);
    let mut faults = Vec::new();
    for seed in seeds(cases) {
        let text = write(&mut Generator::new(seed));
        let case = Case::new(&text);
        let wanted = Interpreter::run(&case.model, "main", &case.graph).filter(|wanted| !wanted.undecided);
        for goal in [Goal::All, Goal::First] {
            let fault = compare(&case, wanted.as_ref(), goal).err();
            faults.extend(fault.map(|fault| format!("case {seed}, {goal:?}: {fault}\n{text}")));
        }
        let Some(wanted) = wanted else { continue };
        judged += 1;
        failing += u64::from(wanted.successes.is_empty());
        branching += u64::from(wanted.successes.len() > 1);
        endless += u64::from(wanted.endless);
    }
    println!("{judged} judged: {failing} without a success, {branching} with several, {endless} endless");
    faults.sort_by_key(String::len);
    assert!(
        faults.is_empty(),
        "{} faults, the shortest:\n{}",
        faults.len(),
        faults[..faults.len().min(3)].join("\n")
    );
    assert!(
        judged * 2 > seeds(cases).end
            && failing * 2 < judged
            && branching * 6 > judged
            && endless * 20 > judged
    );
}

#[test]
fn the_machine_agrees_with_the_naive_interpreter() {
    assert_agreement(300, Generator::program);
}

#[test]
fn the_machine_agrees_with_it_where_states_recur() {
    assert_agreement(400, Generator::automaton);
}

#[test]
fn a_search_for_all_results_leaves_cycles() {
    let table = [
        ("repeat(turn)", ""),
        ("repeat(turn | leave)", "7"),
        ("(repeat(turn | leave); turn) orelse Id", "0"),
        ("while(not(gone))do(turn | leave | Id)", "7"),
        ("Id | (turn; main)", "0 1 2"),
        ("(turn; main) | leave", "7"),
        ("(turn | Id); (turn | Id); (leave orelse Id)", "0 1 7"),
        ("(turn | Id); first(spin)", "7"),
    ];
    for (strategy, wanted) in table {
        let case = Case::new(&format!(
            "node A {{a: 0}}\ngraph main {{ n: A }}
            rule turn {{ x: A {{a: v}}; where v < 3 => x {{a: (v + 1) % 3}} }}
            rule leave {{ x: A {{a: 2}} => x {{a: 7}} }}
            rule gone {{ x: A {{a: 7}} => x }}
            strategy spin = leave | (turn; spin)
            strategy main = {strategy}"
        ));
        let limits = Limits { max_steps: 100, ..Limits::default() };
        let mut machine = case.machine("main", Settings { goal: Goal::All, limits, ..Settings::default() });
        let (mut found, ending) = results(&mut machine, |graph| attr(graph, "n", "a"));
        found.sort();
        assert_eq!((found.join(" ").as_str(), ending), (wanted, Ending::Complete), "{strategy}");
    }
}
