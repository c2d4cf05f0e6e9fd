//! PORGY projects on the command line.

use serde_json::json;

use super::support::Scratch;

/// Two rules of one name turn an `A` into a `B`. The first has been applied to one of two joined `A`s.
const PROJECT: &str = r#"(tlp "2.3"
(edge 0 0 1) (edge 1 2 3) (edge 2 1 3) (edge 3 4 5) (edge 4 5 3)
(edge 5 6 7) (edge 6 8 9) (edge 7 7 10) (edge 8 10 9) (edge 9 11 12)
(cluster 1 (cluster 2 (nodes 0..3) (edges 0..2)) (cluster 3 (nodes 2..5) (edges 1 3 4)))
(cluster 4 (cluster 5 (nodes 6..10) (edges 5..8)) (cluster 6 (nodes 6..10) (edges 5..8)))
(cluster 7 (cluster 8 (nodes 11 12) (edges 9)))
(property 0 int "NodeType" (default "2" "0") (node 0 "1") (node 2 "1") (node 4 "1") (node 6 "1") (node 8 "1"))
(property 0 string "viewLabel" (default "p" "") (node 0 "A") (node 2 "A") (node 4 "B") (node 6 "A") (node 8 "B"))
(property 0 layout "viewLayout" (default "(0,0,0)" "()") (node 2 "(5,0,0)"))
(property 0 graph "viewMetaGraph" (default "" "()") (node 11 "2") (node 12 "3"))
(property 4 int "RuleSide" (default "1" "0") (node 8 "2") (node 9 "2") (node 10 "3"))
(property 4 bool "viewLabel_isused" (default "true" "false"))
(property 7 int "Transformation_Rule" (default "-1" "5"))
(graph_attributes 0 (stringvector "Matching Properties" ("viewLabel")))
(graph_attributes 1 (string "name" "Models"))
(graph_attributes 2 (string "name" "G0"))
(graph_attributes 3 (string "name" "G1"))
(graph_attributes 4 (string "name" "Rules"))
(graph_attributes 5 (string "name" "turn"))
(graph_attributes 6 (string "name" "turn") (string "Rule Algorithm" "n(99).\"x\" = 1;"))
(graph_attributes 7 (string "name" "TraceRoot"))
(graph_attributes 8 (string "name" "TraceMain")))"#;

fn scratch() -> Scratch {
    Scratch::with(&[("old.tlp", PROJECT)])
}

#[test]
fn check_describes_the_project_and_warns() {
    let checked =
        scratch().run("check old.tlp --json").exits(0).says("the rule `turn` runs without its formulas");
    let graphs = json!([{"name": "G0", "nodes": 2, "edges": 1}]);
    let wanted = json!({"rules": ["turn", "turn"], "strategies": [], "graphs": graphs, "recorded_steps": 1});
    assert_eq!(checked.json(), wanted);
}

#[test]
fn the_converted_source_runs_the_same() {
    let scratch = scratch();
    scratch.run("convert old.tlp new.pw").exits(0).says("a .ron file keeps those");
    let [old, new] = ["old.tlp", "new.pw"]
        .map(|file| scratch.run(&format!("run {file} --strategy repeat(turn) --json")).exits(0).json());
    assert_eq!((&old["steps"], &old["results"][0]["nodes"][1]["type"]), (&json!(2), &json!("B")));
    assert_eq!(old, new);
}

#[test]
fn the_derivation_is_replayed_converted_and_drawn() {
    let (scratch, verified) = (scratch(), json!({"status": "id", "steps": 1, "verified": 1}));
    assert_eq!(scratch.run("replay old.tlp --json").exits(0).json(), verified);
    assert_eq!(scratch.feed(&["replay", "-", "--json"], PROJECT).exits(0).json(), verified);
    scratch.run("convert old.tlp new.ron").exits(0);
    assert!(scratch.read("new.ron").contains("\"n2\": (58.0, "), "{}", scratch.read("new.ron"));
    assert_eq!(scratch.run("replay new.ron --json").exits(0).json(), verified);
    scratch.run("render old.tlp tree.svg --tree").exits(0);
    assert!(scratch.read("tree.svg").contains("turn"));
}

#[test]
fn a_step_that_differs_fails_the_replay() {
    let scratch = Scratch::with(&[("old.tlp", &PROJECT.replace("(edge 4 5 3)", "(edge 4 3 5)"))]);
    let replayed = scratch.run("replay old.tlp").exits(1).stdout;
    assert!(replayed.contains("old.tlp: step 1, by the rule `turn`, differs"), "{replayed}");
}

#[test]
fn a_truncated_project_is_refused() {
    let scratch = Scratch::with(&[("cut.tlpx", "PK\x03\x04\x14"), ("cut.tlp", &PROJECT[..40])]);
    scratch.run("check cut.tlpx").exits(2).says("cannot read cut.tlpx: the archive is truncated or damaged");
    scratch.run("replay cut.tlp").exits(2).says("cannot read cut.tlp: the file is truncated, at line 2");
}
