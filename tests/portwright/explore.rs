//! `portwright explore`.

use serde_json::{Value, json};

use crate::support::Scratch;

/// A token that goes left or right, with names that are awkward to export.
const FORK: &str = r#"
node T() {at: "start", note: "</data> & more"}
graph main { t: T }
rule `a"<b>&\N` { x: T {at: "start"} => x {at: "left"} }
rule right { x: T {at: "start"} => x {at: "right"} }
rule also_right { x: T {at: "start"} => x {at: "right", note: "</data> & more"} }
rule spawn { x: T {at: "right"} => x {at: "done"}; y: T {at: "new", note: "<&>"} }
rule use_new { y: T {at: "new"} => y {at: "used"} }
rule count { => y: T {at: "extra"} }
strategy main = `a"<b>&\N` | right | also_right | (spawn; use_new)
"#;

fn scratch() -> Scratch {
    Scratch::with(&[("p.pw", include_str!("../../samples/philosophers.pw")), ("fork.pw", FORK)])
}

fn verdicts(report: &Value) -> Vec<&str> {
    report["answers"].as_array().unwrap().iter().map(|answer| answer["answer"].as_str().unwrap()).collect()
}

#[test]
fn a_plain_exploration_gives_the_counts() {
    let report = scratch().run("explore fork.pw --json").exits(0).json();
    assert_eq!(report, json!({"status": "id", "states": 4, "transitions": 3, "terminal": 2}));
}

#[test]
fn the_philosophers_deadlock_until_repaired() {
    let scratch = scratch();
    let stuck = scratch.run("explore p.pw --deadlock --json --trace stuck.ron").exits(1).json();
    let steps = stuck["answers"][0]["witness"][0]["steps"].as_array().unwrap();
    let mut diners: Vec<_> = steps.iter().map(|step| step[0]["nodes"]["who"].as_str().unwrap()).collect();
    diners.sort_unstable();
    assert_eq!(diners, ["hume", "kant", "mill", "plato", "weil"]);
    assert_eq!(scratch.run("replay stuck.ron --json").exits(0).json()["verified"], 5);

    let free = scratch.run("explore p.pw --graph repaired --deadlock --json --trace none.ron").exits(0);
    assert_eq!((verdicts(&free.json()), &free.json()["complete"]), (vec!["no"], &json!(true)));
    free.says("no witness");
    assert!(!scratch.path("none.ron").exists());
}

#[test]
fn each_question_sets_the_exit_status_both_ways() {
    let scratch = scratch();
    for (arguments, verdict, code) in [
        ("p.pw --reach two_eat", "yes", 0),
        ("p.pw --reach fork_shared", "no", 1),
        ("p.pw --invariant not(fork_shared)", "yes", 0),
        ("p.pw --invariant not(two_eat)", "no", 1),
        ("p.pw --cycle", "yes", 1),
        ("fork.pw --cycle", "no", 0),
        ("p.pw --unique", "yes", 0),
        ("fork.pw --unique", "no", 1),
        ("p.pw --graph repaired --unique", "no", 1),
    ] {
        let report = scratch.run(&format!("explore --json {arguments}")).exits(code).json();
        assert_eq!(verdicts(&report), [verdict], "{arguments}");
    }
}

#[test]
fn witnesses_share_one_trace_whatever_the_threads() {
    let scratch = scratch();
    for (model, steps) in [("p.pw --reach two_eat", 9), ("fork.pw", 4)] {
        let [one, several] = [1, 4].map(|threads| {
            let line = format!(
                "explore {model} --deadlock --cycle --unique --trace t.json -o s.aut --threads {threads}"
            );
            (scratch.run(&line).exits(1).stdout, scratch.read("t.json"), scratch.read("s.aut"))
        });
        assert_eq!(one, several);
        assert_eq!(scratch.run("replay t.json --json").exits(0).json()["verified"], steps);
    }
}

#[test]
fn a_limit_leaves_only_what_was_proved() {
    let scratch = scratch();
    let asked =
        "--reach spawn --reach use_new --invariant Id --deadlock --cycle --unique --json --trace t.ron";
    for (limit, message) in
        [("--max-states 9", "9 states"), ("--max-nodes 6", "6 nodes"), ("--timeout 1", "out of time")]
    {
        let finished = scratch.run(&format!("explore fork.pw --strategy right|count {asked} {limit}"));
        let report = finished.exits(3).says(message).json();
        assert_eq!(report["status"], "limit");
        assert_eq!(verdicts(&report), ["yes", "unknown", "unknown", "unknown", "unknown", "unknown"]);
        scratch.run("replay t.ron").exits(0);
    }
}

#[test]
fn exports_keep_names_as_text() {
    let scratch = scratch();
    let export = |name: &str| {
        scratch.run(&format!("explore fork.pw --output {name}")).exits(0);
        scratch.read(name)
    };
    let aut = export("s.aut");
    assert!(aut.starts_with("des (0, 4, 4)\n") && aut.lines().count() == 5, "{aut}");
    for label in [r#""a\u{22}<b>&\u{5c}N""#, r#""right""#, r#""also_right""#, r#""spawn; use_new""#] {
        assert!(aut.contains(label), "{aut}");
    }
    let dot = export("s.dot");
    assert!(dot.contains(r#"[label=< a"&lt;b&gt;&amp;\\N >]"#), "{dot}");
    assert_eq!(dot.matches("doublecircle").count(), 2);
    let graphml = export("s.graphml");
    assert!(
        graphml.contains(r#">a"&#60;b&#62;&#38;\N<"#) && graphml.contains(r#""&#60;&#38;&#62;""#),
        "{graphml}"
    );
    assert_eq!((graphml.matches("<node ").count(), graphml.matches("<edge ").count()), (4, 4));
}

#[test]
fn mistakes_are_explained_before_the_search() {
    let scratch = scratch();
    for (arguments, message) in [
        ("--reach rihgt", "no rule `rihgt`"),
        ("--invariant not(", "<strategy>"),
        ("--invariant ppick(Id,0.5,Fail,0.5)", "luck"),
        ("--output s.png", ".graphml"),
        ("--deadlock --trace t.pw", "a trace is"),
        ("--deadlock --trace s.dot --output s.dot", "would be lost"),
        ("--trace t.ron", "--deadlock"),
        ("--threads 0", "--threads"),
    ] {
        scratch.run(&format!("explore fork.pw {arguments}")).exits(2).says(message);
    }
    assert_eq!(scratch.files(), ["fork.pw", "p.pw"]);
    scratch.run("explore fork.pw --strategy repeat(main) --deadlock").exits(0).says("cannot fail");
}
