//! `portwright run`.

use serde_json::json;

use crate::support::{Finished, Scratch};

pub const COUNTERS: &str = "\
node C(p) {v: 0}
graph main { a: C; b: C {v: 1}; a.p -> b.p {w: 1.5} }
graph lone { c: C }
rule inc { c: C {v: x}; where x < 2 => c {v: x + 1} }
rule spin { c: C {v: x} => c {v: x + 1} }
rule grow { => c: C }
rule crash { c: C {v: x} => c {v: 1 / (x - x)} }
strategy main = repeat(inc)
";

pub fn counters() -> Scratch {
    Scratch::with(&[("m.pw", COUNTERS)])
}

#[test]
fn json_has_the_documented_shape() {
    let node = |id| json!({"id": id, "type": "C", "attrs": {"v": 2}, "ports": {"p": {}}});
    let edge = json!({"from": ["a", "p"], "to": ["b", "p"], "directed": true, "attrs": {"w": 1.5}});
    let result = json!({
        "node_count": 2, "edge_count": 1, "nodes": [node("a"), node("b")], "edges": [edge],
        "position": ["a", "b"], "banned": [],
    });
    let run = counters().run("run m.pw --json --seed 4").exits(0);
    assert_eq!(run.json(), json!({"status": "id", "steps": 3, "seed": 4, "results": [result]}));
    assert_eq!(run.stderr, "");
}

#[test]
fn quiet_gives_sizes_and_all_gives_each_result_once() {
    let results =
        counters().run("run m.pw --json --quiet --all --strategy inc;inc").exits(0).json()["results"].clone();
    assert_eq!(results, json!([{"node_count": 2, "edge_count": 1}, {"node_count": 2, "edge_count": 1}]));
    assert_eq!(counters().run("run m.pw --quiet").stdout, "id after 3 steps, seed 0: 2 nodes, 1 edge\n");
}

#[test]
fn text_output_can_be_the_next_start_graph() {
    let scratch = counters();
    let first = scratch.run("run m.pw --graph lone --strategy inc").exits(0);
    let second = scratch.feed(&["run", "m.pw", "--graph", "-", "--json"], &first.stdout).exits(0).json();
    assert_eq!((&second["steps"], &second["results"][0]["nodes"][0]["id"]), (&json!(1), &json!("c")));
}

#[test]
fn output_files_load_as_start_graphs() {
    let scratch = counters();
    for file in ["out.pw", "out.ron"] {
        scratch.run(&format!("run m.pw --strategy inc --quiet --output {file}")).exits(0);
        assert_eq!(scratch.run(&format!("run m.pw --graph {file} --json")).exits(0).json()["steps"], 2);
    }
}

#[test]
fn many_results_go_to_numbered_files() {
    let scratch = counters();
    scratch.run("run m.pw --all --strategy inc --output r{}.dot").exits(0);
    scratch.run("run m.pw --all --strategy inc --output one.json").exits(0).says("the first of 2 results");
    assert_eq!(scratch.files(), ["m.pw", "one.json", "r1.dot", "r2.dot"]);
}

#[test]
fn failure_points_at_the_operator_and_keeps_an_older_output() {
    let scratch = Scratch::with(&[("m.pw", COUNTERS), ("out.pw", "older")]);
    scratch
        .run("run m.pw --strategy main;inc --output out.pw")
        .exits(1)
        .says("<strategy>:1:6")
        .says("why m.pw inc");
    assert_eq!(scratch.read("out.pw"), "older");
    assert_eq!(scratch.run("run m.pw --strategy Fail --json").exits(1).json()["results"], json!([]));
}

#[test]
fn a_run_time_error_names_its_rule_and_line() {
    let run = counters().run("run m.pw --strategy crash --json").exits(2);
    assert_eq!(run.says("division by zero, in the rule `crash`").says("m.pw:7:").stdout, "");
}

#[test]
fn limits_keep_the_graph_and_the_trace() {
    let scratch = counters();
    let run = scratch
        .run("run m.pw --graph lone --strategy repeat(spin) --max-steps 5 --json --trace t.ron")
        .exits(3)
        .json();
    assert_eq!((&run["status"], &run["results"][0]["nodes"][0]["attrs"]["v"]), (&json!("limit"), &json!(5)));
    assert_eq!(scratch.run("replay t.ron --json").exits(0).json()["verified"], 5);

    let run = scratch.run("run m.pw --strategy repeat(grow) --max-nodes 9 --json --quiet").exits(3).json();
    assert_eq!(run["results"][0]["node_count"], 9);
    scratch.run("run m.pw --strategy repeat(grow) --max-memory 1 --quiet").exits(3).says("1 MiB");
    scratch.run("run m.pw --strategy repeat(spin) --timeout 0.05 --quiet").exits(3).says("ran out of time");
    scratch.run("run m.pw --strategy repeat(try(inc)) --quiet").exits(3).says("never end");
    scratch.run("run m.pw --max-steps 3 --quiet").exits(0);
}

#[test]
fn the_graph_so_far_is_no_result_of_all() {
    let run =
        counters().run("run m.pw --all --strategy repeat(spin) --max-steps 3 --json --quiet").exits(3).json();
    assert_eq!((&run["results"], &run["graph_so_far"]["node_count"]), (&json!([]), &json!(2)));
}

#[cfg(unix)]
#[test]
fn ctrl_c_is_a_limit() {
    let scratch = counters();
    let child = scratch
        .command(&["run", "m.pw", "--strategy", "repeat(spin)", "--json", "--trace", "t.ron"])
        .spawn()
        .unwrap();
    // The unfinished trace appears once the run, and so its handler, is under way.
    while scratch.files().len() < 2 {
        std::thread::yield_now();
    }
    std::process::Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap();
    let run = Finished::from(child.wait_with_output().unwrap()).exits(3).json();
    assert_eq!(run["status"], "limit");
    assert_eq!(scratch.run("replay t.ron --json").exits(0).json()["verified"], run["steps"]);
}

#[test]
fn a_closed_pipe_is_no_error() {
    let mut child = counters()
        .command(&["run", "-", "--strategy", "for(20000)do(grow)"])
        .current_dir(".")
        .spawn()
        .unwrap();
    drop(child.stdout.take());
    std::io::Write::write_all(&mut child.stdin.take().unwrap(), COUNTERS.as_bytes()).unwrap();
    assert_eq!(Finished::from(child.wait_with_output().unwrap()).exits(0).stderr, "");
}

#[test]
fn inputs_are_never_overwritten() {
    let scratch = counters();
    for line in [
        "run m.pw --output ./m.pw",
        "convert m.pw m.pw",
        "run m.pw --output t.ron --trace t.ron",
        "samples flag --output m.pw",
    ] {
        scratch.run(line).exits(2).says("cannot write");
    }
    assert_eq!((scratch.files(), scratch.read("m.pw")), (vec!["m.pw".to_owned()], COUNTERS.to_owned()));
}

#[test]
fn a_bad_destination_is_refused_before_the_run() {
    let scratch = counters();
    scratch.run("run m.pw --strategy repeat(spin) --output out.xyz").exits(2).says(".dot");
    scratch.run("run m.pw --strategy repeat(spin) --output missing/out.pw").exits(2).says("missing/out.pw");
    scratch.run("run m.pw --strategy repeat(spin) --trace t.pw").exits(2).says(".ron");
    assert_eq!(scratch.files(), ["m.pw"]);
}

#[test]
fn wrong_names_get_suggestions() {
    let scratch = counters();
    scratch.run("run m.pw --graph lon").exits(2).says("did you mean `lone`?");
    scratch.run("run m.pw --strategy repeat(icn)").exits(2).says("did you mean `inc`?");
    scratch.run("why m.pw gorw").exits(2).says("did you mean `grow`?");
    scratch.run("samples flg").exits(2).says("did you mean `flag`?");
    scratch.run("run flag").exits(2).says("portwright samples flag");
    scratch.run("why m.pw main").exits(2).says("is a strategy");
    scratch.run("run absent.pw").exits(2).says("absent.pw");
    scratch.feed(&["run", "-"], "graph g {}").exits(2).says("no strategy `main`");
}
