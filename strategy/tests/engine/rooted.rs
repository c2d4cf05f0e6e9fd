//! Switches, rooted rules and cuts.

use std::collections::BTreeSet;

use portwright_rules::Chance;
use portwright_strategy::{Ending, Goal, Settings};

use crate::naive::Interpreter;
use crate::{Case, aiming_at, attr, check, form, items, results, seeds};

const TYPES: [&str; 2] = ["A", "B"];

fn pick<'a, T>(list: &'a [T], chance: &mut Chance) -> &'a T {
    &list[chance.index(list.len())]
}

/// A rule that follows pointers from its anchor, and keeps, copies, moves and makes them at random.
fn rule(name: &str, chance: &mut Chance) -> String {
    let (mut left, mut right) = (vec![format!("x0: {}; anchor x0", pick(&TYPES, chance))], Vec::new());
    let mut free = vec!["x0.a".to_owned(), "x0.b".to_owned()];
    let count = 1 + chance.index(3);
    for node in 1..count {
        let (from, test) =
            (free.remove(chance.index(free.len())), pick(&["", "", "", "{v: 0}", "{v: 1.0}"], chance));
        left.push(format!("x{node}: {} {test}; {from} -> x{node}.up", pick(&["A", "B", "_", "_"], chance)));
        free.extend([format!("x{node}.a"), format!("x{node}.b")]);
    }
    if chance.index(4) == 0 {
        left.push(format!("unless {{ y: _ {{v: w}}; {} -> y.up; where w == 1 }}", pick(&free, chance)));
    }
    let mut nodes: Vec<_> =
        (0..count).filter(|_| chance.index(2) == 0).map(|node| format!("x{node}")).collect();
    right.extend(nodes.clone());
    for node in 0..usize::from(nodes.is_empty()) + chance.index(3) {
        right.push(format!("z{node}: {} {}", pick(&TYPES, chance), pick(&["", "{v: 1}"], chance)));
        nodes.push(format!("z{node}"));
    }
    let mut open: Vec<_> = nodes.iter().flat_map(|node| [format!("{node}.a"), format!("{node}.b")]).collect();
    for source in &free {
        let taken = chance.index(3).min(open.len());
        let targets: Vec<_> = (0..taken).map(|_| open.remove(chance.index(open.len()))).collect();
        right.push(if taken == 0 {
            format!("drop {source}")
        } else {
            format!("bridge {source} to {}", targets.join(", "))
        });
    }
    right.extend(open.iter().map(|from| format!("{from} -> {}.up", pick(&nodes, chance))));
    for node in 0..count {
        match chance.index(5) {
            // No matched edge leads to the anchor, so a rule that moves those that do takes the general way.
            1.. if node == 0 && nodes.iter().any(|kept| kept == "x0") => {}
            0 => right.push(format!("drop x{node}.up")),
            1 if nodes.contains(&format!("x{node}")) => {}
            _ => right.push(format!("bridge x{node}.up to {}.up", pick(&nodes, chance))),
        }
    }
    right.push(format!("position {}", pick(&nodes, chance)));
    format!("rule {name} {{\n{}\n=>\n{}\n}}", left.join("\n"), right.join("\n"))
}

/// Nodes with two pointers each and, now and then, an edge that is no pointer.
fn model(chance: &mut Chance) -> String {
    let nodes: String = (0..5)
        .map(|node| format!("n{node}: {} {{v: {}}}\n", pick(&TYPES, chance), chance.index(2)))
        .collect();
    let edges: String = (0..10 + chance.index(2))
        .map(|place| {
            let (link, attrs) =
                *pick(&[[("->", ""); 14].as_slice(), &[("--", ""), ("->", "{w: 1}")]].concat(), chance);
            format!("n{}.{} {link} n{}.up {attrs}\n", place % 5, ["a", "b"][place / 5 % 2], chance.index(5))
        })
        .collect();
    let rules: Vec<_> = (0..6).map(|number| rule(&format!("r{number}"), chance)).collect();
    let step = pick(
        &[
            "r0 | r1 | r2 | r3 | r4 | r5",
            "r0 | (not(r1 | r2); r3 orelse r4) orelse r1 | (not(r5); r2)",
            "r0 orelse r1 | r2 orelse r3 orelse (r4 | r5)",
            "r0 orelse r1 orelse r2 | r3 | r4 | r5",
        ],
        chance,
    );
    let types = items(2, |id| format!("node {}(up, a, b) {{v: 0}}", TYPES[id]));
    format!(
        "{types}graph main {{\n{nodes}{edges}position n0\n}}\n{}\nstrategy step = {step}
        strategy main = while(not(isEmpty(CrtPos)))do(step)max(3)",
        rules.join("\n")
    )
}

#[test]
fn rooted_rules_agree_with_the_naive_interpreter() {
    let mut branching = 0;
    for seed in seeds(250) {
        let text = model(&mut Chance::new(seed));
        let case = Case::new(&text);
        let Some(wanted) = Interpreter::run(&case.model, "main", &case.graph) else { continue };
        // An unused cut turns the memo off, which lets the loop run without leaving the switch.
        let sprinting = Case::new(&format!("{text}\nrule unused {{ => do cut() }}"));
        let runs = [(&case, false), (&sprinting, false), (&sprinting, true)].map(|(case, record)| {
            let mut machine = case.machine("main", Settings { record, ..aiming_at(Goal::All) });
            let (found, ending) =
                results(&mut machine, |graph| graph.validate().map(|()| form(graph)).unwrap());
            assert_eq!(ending, Ending::Complete, "case {seed}\n{text}");
            let agrees = found.iter().collect::<BTreeSet<_>>() == wanted.successes.keys().collect();
            assert!(agrees, "case {seed}: {} results of {}\n{text}", found.len(), wanted.successes.len());
            found
        });
        assert!(runs[1] == runs[2], "recording changes case {seed}\n{text}");
        branching += u64::from(wanted.successes.len() > 1);
    }
    assert!(branching * 4 > seeds(250).end, "only {branching} cases branch");
}

#[test]
fn a_cut_discards_choice_points_as_far_as_its_first_or_condition() {
    let table = [
        ("(a | b); (a | b)", "11 12 21 22"),
        ("(marked | b); (a | b); back", "11"),
        ("(a | b); (marked | b); back", "11 21"),
        ("(only | b); (a | b)", "11 12"),
        ("(a | only | b); a", "11"),
        ("(marked | b); first(back; a); Fail", ""),
        ("(marked | b); match(back); a", "11 21"),
        ("(marked; back; Fail) orelse b", "2"),
        // `Id` is no rule, so this is not one choice, and `marked` names only its own.
        ("(marked | Id | b); try(back)", "1 0 2"),
    ];
    for (strategy, wanted) in table {
        let case = Case::new(&format!(
            "node N {{v: 0, k: 99}}\ngraph main {{ n: N }}
            rule a {{ x: N {{v: v}} => x {{v: 10 * v + 1}} }}
            rule b {{ x: N {{v: v}} => x {{v: 10 * v + 2}} }}
            rule marked {{ x: N {{v: v}} => x {{v: 10 * v + 1, k: choice()}} }}
            rule only {{ x: N {{v: v}} => x {{v: 10 * v + 1}}; do cut() }}
            rule back {{ x: N {{k: k}} => x; do cut(k) }}
            strategy main = {strategy}"
        ));
        let (found, _) =
            results(&mut case.machine("main", aiming_at(Goal::All)), |graph| attr(graph, "n", "v"));
        assert_eq!(found.join(" "), wanted, "{strategy}");
    }
}

#[test]
fn misplaced_effects_are_refused() {
    let table = [
        ("rule r { x: N; do cut() => x }", "belongs on the right"),
        ("rule r { x: N; where choice() > 0 => x }", "only on the right side"),
        ("rule r { => do cut(); do cut(1) }", "but no more"),
        ("rule r { x: N => do f(x) }", "`x` is deleted"),
        ("rule r { => do f(1) }", "only nodes"),
        ("rule r { => do cut() }\nstrategy s = one(r)", "cannot take `r`"),
        ("focus f = Property(choice() > 0, CrtGraph)", "only on the right side"),
    ];
    for (text, wanted) in table {
        let (_, _, compiled, report) = check(&format!("node N\n{text}"));
        assert!(compiled.is_none() && report[0].message.contains(wanted), "{text}: {report:?}");
    }
}
