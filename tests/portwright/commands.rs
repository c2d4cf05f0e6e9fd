//! The commands other than `run`.

use serde_json::json;

use crate::run::{COUNTERS, counters};
use crate::support::Scratch;

#[test]
fn check_describes_a_model() {
    let described = json!({
        "rules": ["inc", "spin", "grow", "crash"],
        "strategies": ["main"],
        "graphs": [{"name": "main", "nodes": 2, "edges": 1}, {"name": "lone", "nodes": 1, "edges": 0}],
        "recorded_steps": 0,
    });
    assert_eq!(counters().run("check m.pw --json").exits(0).json(), described);
}

#[test]
fn check_reports_several_errors_with_their_lines() {
    let text = "node Cell(next)\ngraph main { a: Cel }\nrule r { a: Cell; a.nxet -- a.next => a }\n";
    let check = Scratch::with(&[("m.pw", text)]).run("check m.pw").exits(2);
    check
        .says("m.pw:2:17")
        .says("did you mean `Cell`?")
        .says("m.pw:3:21")
        .says("a.nxet -- a.next")
        .says("did you mean `next`?");
}

#[test]
fn a_rule_that_an_operator_hides_gets_a_warning() {
    Scratch::with(&[("m.pw", "rule fail { => }")]).run("check m.pw").exits(0).says("the operator `Fail`");
}

#[test]
fn files_in_other_encodings_give_the_same_result() {
    let text = format!("// Gödel\n{COUNTERS}").replace('\n', "\r\n");
    let utf16 = format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let latin1 = text.chars().map(|character| character as u8).collect();
    let scratch = counters();
    let clean = scratch.run("run m.pw").stdout;
    for bytes in [format!("\u{feff}{text}").into_bytes(), utf16, latin1] {
        scratch.write("other.pw", bytes);
        assert_eq!(scratch.run("run other.pw").exits(0).stdout, clean);
    }
}

#[test]
fn convert_goes_to_ron_and_back() {
    let scratch = counters();
    scratch.run("convert m.pw m.ron").exits(0);
    scratch.run("convert m.ron back.pw").exits(0);
    assert_eq!(scratch.read("back.pw"), scratch.run("convert m.pw -").stdout);
    assert_eq!(scratch.run("run back.pw --all").exits(0).stdout, scratch.run("run m.pw --all").stdout);
    assert_eq!(
        scratch.feed(&["convert", "-", "-", "--to", "json"], COUNTERS).exits(0).json()["node_count"],
        2
    );
}

#[test]
fn replay_verifies_a_trace_and_finds_the_step_that_differs() {
    let scratch = counters();
    scratch.run("run m.pw --trace t.ron").exits(0);
    let replay = scratch.run("replay t.ron --json").exits(0).json();
    assert_eq!(replay, json!({"status": "id", "steps": 3, "verified": 3}));
    assert_eq!(scratch.run("check t.ron --json").json()["recorded_steps"], 3);

    let tampered = scratch.read("t.ron").replace("x + 1", "x + 1 + x");
    let replay = scratch.feed(&["replay", "-", "--json"], &tampered).exits(1).json();
    assert_eq!((&replay["status"], &replay["verified"]), (&json!("fail"), &json!(1)));
    assert_eq!(
        (&replay["first_difference"]["step"], &replay["first_difference"]["rule"]),
        (&json!(2), &json!("inc"))
    );
    let tampered = scratch.read("t.ron").replace("Success(state: 3)", "Success(state: 0)");
    scratch.feed(&["replay", "-"], &tampered).exits(1);
    scratch.run("replay m.pw").exits(2);
}

#[test]
fn why_counts_matches_or_gives_the_nearest_miss() {
    let scratch = counters();
    assert_eq!(scratch.run("why m.pw inc").exits(0).stdout, "`inc` has 2 matches\n  c = a\n  c = b\n");
    let why = scratch.run("why m.pw inc --after main --json").exits(1).json();
    assert_eq!((&why["matches"], &why["nearest_miss"]["nodes"]), (&json!(0), &json!({"c": "a"})));
    assert_eq!(why["nearest_miss"]["obstacles"][0]["kind"], "failed_condition");
}

#[test]
fn every_sample_file_is_built_in() {
    let scratch = Scratch::with(&[]);
    let listing = scratch.run("samples").exits(0).stdout;
    for entry in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/samples")).unwrap() {
        let path = entry.unwrap().path();
        let name = path.file_stem().unwrap().to_str().unwrap();
        let file = path.file_name().unwrap().display();
        assert!(listing.lines().any(|line| line.starts_with(&format!("{file} "))), "{file} is not listed");
        assert_eq!(scratch.run(&format!("samples {name}")).stdout, std::fs::read_to_string(&path).unwrap());
    }
}

#[test]
fn completions_know_the_options() {
    for shell in ["bash", "zsh", "fish"] {
        assert!(
            Scratch::with(&[]).run(&format!("completions {shell}")).exits(0).stdout.contains("max-steps")
        );
    }
}

#[test]
fn only_formats_that_can_be_written_are_offered() {
    let refusal =
        Scratch::with(&[("m.pw", "graph main {}")]).run("convert m.pw x.pdf").exits(2).says(".graphml");
    assert!(!refusal.stderr.contains(".host"), "{}", refusal.stderr);
}
