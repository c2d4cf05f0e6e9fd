//! `simulate` and `stats`, and time in `run`.

use crate::support::Scratch;

const DECAY: &str = "
node Atom() {n: 1}
node `=1+1`()
node `<b>&`()
graph main { a: Atom; b: Atom; c: Atom; d: Atom }
rule decay { x: Atom; rate 0.5 => }
rule split { x: Atom {n: n} => x {n: n / 0} }
rule lucky { x: Atom; where random() < 0.5 => }
strategy main = repeat(one(decay))
";

fn scratch() -> Scratch {
    Scratch::with(&[("m.pw", DECAY), ("binding.pw", include_str!("../../samples/binding.pw"))])
}

#[test]
fn shards_equal_the_whole_on_any_number_of_threads() {
    for sampling in ["--until 3 --every 0.5", "--every 2", "", "--until 4 --max-steps 2"] {
        let scratch = scratch();
        let simulate = |rest: &str| scratch.run(&format!("simulate m.pw {sampling} {rest}"));
        let whole = simulate("--seeds 0..39 --threads 1 -o whole.csv --summary whole-summary.csv");
        assert_eq!(simulate("--runs 40 --threads 5 -o -").stdout, scratch.read("whole.csv"));
        let first = simulate("--seeds 0..12 -o -").stdout;
        let second = simulate("--seed 13 --runs 27 --threads 2 -o -").stdout;
        assert_eq!(first.clone() + second.split_once('\n').unwrap().1, scratch.read("whole.csv"));
        scratch.write("joined.csv", second + &first);
        let joined = scratch.run("stats joined.csv --summary joined-summary.csv").exits(whole.code);
        assert_eq!(joined.stdout, whole.stdout);
        assert_eq!(scratch.read("joined-summary.csv"), scratch.read("whole-summary.csv"));
    }
}

#[test]
fn rows_are_tidy_and_names_stay_text() {
    let scratch = scratch();
    let rows =
        scratch.run("simulate m.pw --strategy decay --runs 1 --until 2 -o - --plot p.svg").exits(0).stdout;
    let point = |step, atoms| format!("0,{step},Atom,{atoms},id\n0,{step},'=1+1,0,id\n0,{step},<b>&,0,id\n");
    assert_eq!(
        rows,
        format!("seed,step,observable,value,status\n{}{}{}", point(0, 4), point(1, 3), point(2, 3))
    );
    assert!(scratch.read("p.svg").contains(">&lt;b&gt;&amp;</text>"));
    let report = scratch.feed(&["stats", "-", "--json"], &rows).exits(0).json();
    assert_eq!(report["summary"][1]["observable"], "=1+1");
    let summary = scratch.feed(&["stats", "-", "--summary", "-"], &rows).exits(0).stdout;
    assert!(summary.contains("\n0,'=1+1,1,0,,0,0,0,0,0,0,0\n"), "{summary}");
}

#[test]
fn observables_are_rules_focuses_types_and_expressions() {
    let line = "simulate binding.pw --runs 1 --until 1 --json --observe bind free Enzyme all=CrtGraph\\free";
    let report = scratch().run(line).exits(0).json();
    let start = report["summary"].as_array().unwrap()[..4].iter();
    let start: Vec<_> =
        start.map(|row| format!("{} {}", row["observable"].as_str().unwrap(), row["mean"])).collect();
    assert_eq!(start, ["bind 3000.0", "free 100.0", "Enzyme 30.0", "all 30.0"]);
}

#[test]
fn runs_that_go_wrong_are_reported_and_kept() {
    let scratch = scratch();
    let simulate = |rest: &str| scratch.run(&format!("simulate m.pw --runs 2 --observe Atom {rest}"));
    simulate("--strategy Fail -o f.csv").exits(1).says("2 of 2 runs failed").says("seeds 0, 1");
    assert_eq!(
        scratch.read("f.csv"),
        "seed,step,observable,value,status\n0,inf,Atom,,fail\n1,inf,Atom,,fail\n"
    );
    simulate("--strategy split").exits(2).says("2 of 2 runs met a fault").says("m.pw:7");
    let report = simulate("--max-steps 1 --json").exits(3).says("limit of 1 steps").json();
    assert_eq!((&report["statuses"]["limit"]["runs"], &report["summary"][0]["n"]), (&2.into(), &0.into()));
    let endless = "simulate binding.pw --strategy equilibrium --threads 1 --timeout 0.5 -o t.csv";
    scratch.run(endless).exits(3).says("ran out of time").says("did not start; --seeds");
    assert!(scratch.read("t.csv").ends_with(",limit\n"));
}

#[test]
fn bad_arguments_are_refused_before_anything_is_written() {
    let scratch = scratch();
    for (rest, said) in [
        ("--seeds 5..1", "a first and a last seed"),
        ("--seeds 1..5 --runs 2", "cannot be used with"),
        ("--seed 18446744073709551615 --runs 2", "the last seed"),
        ("--until 0", "above 0"),
        ("--until inf", "above 0"),
        ("--until 1 --every 1e-9", "at most 1000000 values"),
        ("--strategy decay --until 1.5", "sampled by step"),
        ("--observe Atmo", "did you mean `Atom`"),
        ("--observe lucky", "draws at random"),
        ("--observe one(CrtGraph)", "draws at random"),
        ("--observe Atom Atom", "two observables"),
        ("--plot p.svg", "--until or --every"),
        ("--until 1 --plot p.csv", ".svg"),
        ("--summary m.pw", "would be lost"),
        ("--summary out.csv", "would be lost"),
        ("--summary nowhere/s.csv", "cannot write"),
        ("--summary - --json", "only one of"),
    ] {
        scratch.run(&format!("simulate m.pw -o out.csv {rest}")).exits(2).says(said);
    }
    assert_eq!(scratch.files(), ["binding.pw", "m.pw"]);
}

#[test]
fn stats_refuses_files_that_do_not_fit_together() {
    let head = "seed,time,observable,value,status\n0,0,A,1,until\n0,1,A,1,until\n";
    for (more, said) in [
        ("1,0,A,1,id\n1,1,A,1,id\n0,0,A,1,id\n", ":6: seed 0 has been read already"),
        ("1,0,B,1,id\n", ":4: seed 1 does not have the same observables"),
        ("1,0,A,1,id\n1,2,A,1,id\n", ":5: seed 1 is not sampled at the same"),
        ("1,0,A,1,until\n", ":4: seed 1 does not end at the same point"),
        ("1,0,A,,id\n", ":4: seed 1 lacks a value"),
        ("1,0,A,1,id\n1,1,A,1,fail\n", ":5: seed 1 has two statuses"),
        ("1,NaN,A,1,id\n", ":4: expected a time"),
        ("1,0,A\n", ":4: expected 5 fields"),
        ("seed,step,observable,value,status\n", ":4: runs by time and runs by step"),
    ] {
        scratch().feed(&["stats", "-"], &format!("{head}{more}")).exits(2).says(said);
    }
    scratch().run("stats m.pw").exits(2).says("expected the header");
    scratch().feed(&["stats", "-"], "").exits(2).says("no run");
}

#[test]
fn run_reports_the_clock_and_traces_keep_it() {
    let scratch = scratch();
    let time = scratch.run("run m.pw --json --trace t.json").exits(0).json()["time"].clone();
    let trace: serde_json::Value = serde_json::from_str(&scratch.read("t.json")).unwrap();
    let entries = trace["entries"].as_array().unwrap().iter();
    let times: Vec<_> = entries.filter_map(|entry| entry["Rewrite"]["time"].as_f64()).collect();
    assert!(times.len() == 4 && times.is_sorted() && time == times[3], "{times:?}, {time}");
    assert!(scratch.run("run m.pw --trace t.ron").exits(0).stdout.contains("4 steps at time "));
    for trace in ["t.json", "t.ron"] {
        scratch.run(&format!("replay {trace}")).exits(0);
    }
    assert!(scratch.run("run m.pw --json --strategy decay").json().get("time").is_none());
}

#[test]
fn the_samples_conserve_their_numbers_and_run_out() {
    let scratch = Scratch::with(&[
        ("binding.pw", include_str!("../../samples/binding.pw")),
        ("outbreak.pw", include_str!("../../samples/outbreak.pw")),
    ]);
    let ends = |line: &str| -> Vec<f64> {
        let report = scratch.run(&format!("simulate {line} --runs 5 --json")).exits(0).json();
        report["summary"].as_array().unwrap().iter().map(|row| row["mean"].as_f64().unwrap()).collect()
    };
    assert_eq!(ends("binding.pw"), [30.0, 0.0, 100.0]);
    let [people, ill, recovered] = ends("outbreak.pw --observe Node ill recovered")[..] else { panic!() };
    assert!(people == 100.0 && ill == 0.0 && recovered > 50.0, "{people} {ill} {recovered}");
}
