//! `solve` and `compile` on answer set programs, and their samples.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use crate::support::Scratch;

const DRINKS: &str =
    "tea :- not coffee.\ncoffee :- not tea.\nhot(milk) :- coffee.\nhot(water) :- tea.\n?- hot(X).\n";

fn answers(scratch: &Scratch, line: &str) -> Vec<Value> {
    scratch.run(line).exits(0).json()["answers"].as_array().unwrap().clone()
}

/// The bindings and constraints of all answers to a sample's own query.
fn sample(name: &str) -> BTreeSet<String> {
    let scratch = Scratch::with(&[]);
    scratch.run(&format!("samples {name} --output it.lp")).exits(0);
    let run = scratch.run("solve it.lp -n 0").exits(0);
    assert_eq!(run.stderr, "");
    run.stdout.lines().filter(|line| !line.starts_with(' ')).map(str::to_owned).collect()
}

#[track_caller]
fn assert_sample(name: &str, expected: &[&str]) {
    assert_eq!(sample(name), expected.iter().map(|it| it.to_string()).collect());
}

#[test]
fn json_has_the_model_and_on_request_the_justification() {
    let scratch = Scratch::with(&[("drinks.lp", DRINKS)]);
    let milk =
        json!({"bindings": {"X": "milk"}, "constraints": [], "model": ["hot(milk)", "coffee", "not tea"]});
    assert_eq!(answers(&scratch, "solve drinks.lp --json"), [milk]);
    let justified = answers(&scratch, "solve drinks.lp --json --justify -n 0");
    let root =
        json!({"literal": "hot(water)", "wording": null, "reason": "rule", "depth": 0, "children": [1]});
    assert_eq!((justified.len(), &justified[1]["justification"][0]), (2, &root));
    assert_eq!(scratch.run("solve drinks.lp --json --query tea,coffee").exits(1).json()["status"], "fail");
}

#[test]
fn justifications_are_written_as_pages() {
    let scratch = Scratch::with(&[("drinks.lp", DRINKS), ("facts.pl", "a.")]);
    scratch.run("solve drinks.lp -n 0 --output why.html").exits(0);
    assert!(scratch.read("why.html").contains("<h2>Answer 2: X = water</h2>"));
    scratch.run("solve drinks.lp --output why.dot").exits(0);
    assert!(scratch.read("why.dot").contains("n0_0 -> n0_1"));
    scratch.run("solve drinks.lp --output why.txt").exits(2).says(".html or .dot");
    scratch.run("solve facts.pl --query a --justify").exits(2).says("--engine casp");
    scratch.run("solve facts.pl --query a --justify --engine casp").exits(0);
}

#[test]
fn files_are_included_once_and_from_their_own_folder() {
    let scratch =
        Scratch::with(&[("main.lp", "#include 'parts/a.lp'. #include('parts/b'). ?- findall(X, b(X), L).")]);
    std::fs::create_dir(scratch.path("parts")).unwrap();
    scratch.write("parts/a.lp", "#include 'b.lp'. #include '../main.lp'. a(1).");
    scratch.write("parts/b.lp", "b(X) :- a(X).");
    assert_eq!(answers(&scratch, "solve main.lp --json")[0]["bindings"]["L"], "[1]");
}

#[test]
fn an_undecided_query_is_an_error_and_a_missing_one_too() {
    let scratch = Scratch::with(&[("square.lp", "square(X, Y) :- Y #= X * X.")]);
    scratch.run("solve square.lp --query square(X,2)").exits(2).says("cannot decide");
    scratch.run("solve square.lp").exits(2).says("has no query");
}

#[test]
fn a_compiled_program_gives_the_same_answers_and_loses_those_of_a_deleted_rule() {
    let scratch = Scratch::with(&[("drinks.lp", DRINKS)]);
    scratch.run("compile drinks.lp --output drinks.pw").exits(0);
    let values = |file: &str| -> Vec<String> {
        let results = scratch.run(&format!("run {file} --all --json")).json()["results"].clone();
        let value = |result: &Value| {
            let edges = result["edges"].as_array().unwrap();
            let nodes = result["nodes"].as_array().unwrap();
            let answer = nodes.iter().find(|node| node["type"] == "Answer").unwrap()["id"].clone();
            let follow = |id: Value, port: &str| {
                edges.iter().find(|edge| edge["from"] == json!([id, port])).unwrap()["to"][0].clone()
            };
            let id = ["a1", "a1", "a2"].into_iter().fold(answer, follow);
            nodes.iter().find(|node| node["id"] == id).unwrap()["attrs"]["name"].as_str().unwrap().to_owned()
        };
        results.as_array().unwrap().iter().map(value).collect()
    };
    assert_eq!(values("drinks.pw"), ["milk", "water"]);

    // A rule whose condition never holds is as good as deleted, and the strategy may still name it.
    let model = scratch.read("drinks.pw");
    let without = |rule: &str| {
        let start = model.find(&format!("rule `{rule}` {{")).unwrap();
        scratch.write(
            "less.pw",
            format!("{}{}", &model[..start], model[start..].replacen("=>", "where false\n=>", 1)),
        );
        values("less.pw")
    };
    assert_eq!(without("hot/1/3 #1"), ["water"]);
    assert_eq!(without("not coffee/0 #1/2 #1"), ["milk"]);
}

#[test]
fn samples_with_constraints() {
    assert_sample(
        "sensors",
        &[
            r"T = 0, Report = dark(_A), _A \= hall, _A \= attic",
            "T = 20, Report = lit(attic)",
            "T = 30, Report = dark(hall)",
        ],
    );
    assert_sample(
        "salesman",
        &[
            "Stops = [mill,fort,mine], Length #> 23/2, Length #< 14",
            "Length = 31/2, Stops = [fort,mill,mine]",
        ],
    );
    let times: Vec<String> = sample("yale-shooting").iter().map(|plan| plan[4..6].to_owned()).collect();
    assert_eq!(times, ["55", "66", "80", "91", "91", "96"]);
    let plans = sample("timed-plans");
    assert!(
        plans.len() == 1 && plans.first().unwrap().starts_with("Second = shoot, First = pass, "),
        "{plans:?}"
    );
}

#[test]
fn samples_with_choices() {
    assert_sample("eligibility", &["true"]);
    assert_sample("towers", &["Moves = 7"]);
    let boards = ["[2,4,6,1,3,5]", "[3,6,2,5,1,4]", "[4,1,5,2,6,3]", "[5,3,1,6,4,2]"];
    assert_eq!(sample("six-queens"), boards.map(|columns| format!("Columns = {columns}")).into());
}
