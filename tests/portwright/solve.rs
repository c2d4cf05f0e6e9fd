//! `solve` and `compile`.

use std::io::{BufRead, BufReader};

use serde_json::json;

use crate::support::{Finished, Scratch};

const COLOURS: &str =
    "colour(red).\ncolour('light blue').\ncount(N, N).\ncount(N, X) :- M is N + 1, count(M, X).\n";

fn solve(program: &str, args: &[&str], input: &str) -> Finished {
    Scratch::with(&[("p.pl", program)]).feed(&[&["solve", "p.pl"], args].concat(), input)
}

#[test]
fn answers_are_printed_as_text_or_json_with_an_exit_status() {
    assert_eq!(solve(COLOURS, &["--query", "colour(X)"], "").exits(0).stdout, "X = red\n");
    assert_eq!(solve(COLOURS, &["--query", "colour(green)"], "").exits(1).stdout, "false\n");
    let all = solve(COLOURS, &["--query", "colour(X), _Y = 1, write(noise)", "-n", "0", "--json"], "")
        .exits(0)
        .says("noise")
        .json();
    let answer = |value| json!({"bindings": {"X": value}, "constraints": [], "model": []});
    assert_eq!(
        (&all["status"], &all["answers"]),
        (&json!("id"), &json!([answer("red"), answer("'light blue'")]))
    );
    let none = solve(COLOURS, &["--query", "fail", "--json"], "").exits(1).json();
    assert_eq!((&none["status"], &none["answers"]), (&json!("fail"), &json!([])));
}

#[test]
fn the_files_own_query_is_the_default_and_output_keeps_its_place() {
    assert_eq!(solve("?- write(a), X = f(Y, _, Y).", &[], "").exits(0).stdout, "a\nX = f(Y,_A,Y)\n");
}

#[test]
fn errors_name_their_place_or_their_ball() {
    solve("p(.\nq :- 1.\n", &["--query", "p"], "").exits(2).says("p.pl:1:3").says("p.pl:2:1");
    solve(":- use_module(library(clpfd)).", &["--query", "true"], "")
        .exits(2)
        .says("`library(clpfd)` is not supported");
    solve("", &["--query", "foo(1)"], "").exits(2).says("foo/1");
    let late =
        solve("", &["--query", "X = 1 ; throw(ball)", "-n", "0", "--json"], "").exits(2).says("ball").json();
    assert_eq!((&late["status"], late["answers"].as_array().unwrap().len()), (&json!("error"), 1));
}

#[test]
fn runaway_recursion_ends_at_a_limit() {
    let run =
        |limit: &[&str]| solve("p :- p, p.", &[&["--query", "p", "--json"], limit].concat(), "").exits(3);
    assert_eq!(run(&["--max-nodes", "5000"]).says("a recursion that never ends").json()["status"], "limit");
    run(&["--max-memory", "1"]).says("MiB of memory");
    run(&["--max-steps", "50"]).says("50 steps");
    solve("", &["--query", "findall(X, between(1, inf, X), _)", "--max-memory", "1"], "")
        .exits(3)
        .says("MiB of memory");
}

#[test]
fn answers_stream_and_a_closed_pipe_ends_the_search() {
    let scratch = Scratch::with(&[("p.pl", COLOURS)]);
    let mut child = scratch.command(&["solve", "p.pl", "--query", "count(1, X)", "-n", "0"]).spawn().unwrap();
    let first: Vec<_> =
        BufReader::new(child.stdout.take().unwrap()).lines().take(2).map(Result::unwrap).collect();
    assert_eq!(first, ["X = 1", "X = 2"]);
    assert_eq!(Finished::from(child.wait_with_output().unwrap()).exits(0).stderr, "");
}

#[test]
fn queries_on_standard_input_share_one_database() {
    let queries =
        "assertz(seen(1)).\noops(.\nseen(X),\n  colour(Y).\nclause(colour(red), B).\nhalt.\ncolour(never).\n";
    let session = solve(COLOURS, &[], queries).exits(0).says("<query>:1");
    assert_eq!(session.stdout, "true\nX = 1, Y = red\nB = true\n");
    assert_eq!(solve(":- initialization((write(hi), halt(4))).", &[], "true.").exits(1).stdout, "hi");
}

#[test]
fn a_compiled_program_runs_and_a_trace_replays() {
    let scratch = Scratch::with(&[(
        "p.pl",
        ":- dynamic d/1.\nd(1). d(2).\np(X) :- retract(d(X)), X > 1, _ is cputime.",
    )]);
    for (query, status) in [("p(2)", 0), ("p(1)", 1)] {
        scratch.run(&format!("compile p.pl --query {query} --output p.pw")).exits(0);
        scratch.run("run p.pw --quiet").exits(status);
    }
    scratch.run("convert p.pw p.ron").exits(0);
    scratch.run("run p.ron --quiet").exits(1);
    scratch.run("explore p.pw").exits(2).says("cannot be explored");
    scratch.run("solve p.pl --query p(X) -n 0 --trace t.ron").exits(0);
    let replayed = scratch.run("replay t.ron --json").exits(0).json();
    assert!(replayed["steps"] == replayed["verified"] && replayed["steps"].as_u64() > Some(20), "{replayed}");
    scratch.run("run p.pl").exits(2).says("portwright solve");
}

#[test]
fn a_program_includes_files_beside_it_once() {
    let scratch =
        Scratch::with(&[("p.pl", ":- include(q).\np(1)."), ("q.pl", ":- ensure_loaded(p).\nq(2).")]);
    assert_eq!(scratch.run("solve p.pl --query p(X),q(Y) -n 0").exits(0).stdout, "X = 1, Y = 2\n");
}

#[test]
fn the_page_on_the_encoding_lists_the_engines_functions() {
    let page = include_str!("../../docs/encoding.md").split("## Native functions").nth(1).unwrap();
    let mut listed: Vec<_> =
        page.lines().filter_map(|line| line.strip_prefix("| `")?.split('`').next()).collect();
    let mut functions: Vec<_> = portwright_logic::native::table::engine_functions().collect();
    listed.sort_unstable();
    functions.sort_unstable();
    assert_eq!(listed, functions);
}

#[test]
fn queries_end_at_full_stops_and_not_at_lines() {
    let queries = "X = 1. % one\nX = 2. Y = 3.\nX = 'a. b', % not yet.\n/* nor.\nhere. */ Y = 0'. .\n\
        oops(. op(700, xfx, is_a). _ = (a is_a b). f(a) =..\nL.\nwrite('open).\nX = 4.\n% the end.";
    let session = solve("", &[], queries).exits(0).says("never closed");
    assert_eq!(session.stdout, "X = 1\nX = 2\nY = 3\nX = 'a. b', Y = 46\ntrue\ntrue\nL = [f,a]\nX = 4\n");
}

#[cfg(unix)]
#[test]
fn a_signal_stops_a_query_and_then_a_session_that_waits_on_a_pipe() {
    use std::io::Write;
    use std::time::Duration;

    let scratch = Scratch::with(&[("p.pl", "spin :- writeln(user_error, spinning), repeat, fail.")]);
    let mut child = scratch.command(&["solve", "p.pl"]).spawn().unwrap();
    let (mut input, errors) = (child.stdin.take().unwrap(), BufReader::new(child.stderr.take().unwrap()));
    let (sender, notes) = std::sync::mpsc::channel();
    std::thread::spawn(move || errors.lines().try_for_each(|line| sender.send(line.unwrap())));
    input.write_all(b"spin. writeln(user_error, next).\n").unwrap();
    let signal = |child: &std::process::Child| {
        std::process::Command::new("kill").arg(child.id().to_string()).status().unwrap()
    };
    assert_eq!(notes.recv().unwrap(), "spinning");
    signal(&child);
    assert!(notes.iter().any(|note| note == "next"));
    while child.try_wait().unwrap().is_none() {
        signal(&child);
        std::thread::sleep(Duration::from_millis(100));
    }
    assert_eq!(child.wait().unwrap().code(), Some(130));
}

#[test]
fn an_unknown_predicate_is_met_with_the_programs_own() {
    let ask = |query| solve(COLOURS, &["--query", query], "").exits(2);
    ask("color(X)").says("error: unknown predicate color/1").says("did you mean `colour/1`?");
    ask("assertz(count(0)), count").says("did you mean `count/1` or `count/2`?");
    assert_eq!(ask("zebra").stderr, "error: unknown predicate zebra/0\n");
    ask("consult(file)").says("error: consult/1 is not supported");
    let session = solve(COLOURS, &[], "assertz(seen(1)). sen(X). [file]. seen(X).").exits(0);
    assert_eq!(session.says("`seen/1`?").says("error: consulting").stdout, "true\nX = 1\n");
}

#[test]
fn errors_under_the_default_engine_name_the_other() {
    let scratch = Scratch::with(&[]);
    let towers = scratch.run("samples towers").stdout;
    scratch.feed(&["solve", "-"], &towers).exits(2).says("--engine casp");
    for chosen in [scratch.feed(&["solve", "-", "--engine", "prolog"], &towers), solve(&towers, &[], "")] {
        assert!(!chosen.exits(2).stderr.contains("--engine"));
    }
}

#[test]
fn the_examples_in_the_help_have_answers() {
    let scratch = Scratch::with(&[("family.pl", include_str!("../../samples/family.pl"))]);
    for command in ["solve", "compile"] {
        let help = scratch.feed(&[command, "--help"], "").stdout;
        let query = help.split("--query '").nth(1).unwrap().split('\'').next().unwrap();
        scratch.feed(&["solve", "family.pl", "--query", query], "").exits(0);
    }
}

#[test]
fn check_takes_logic_programs() {
    let scratch = Scratch::with(&[
        ("p.pl", ":- write(ran).\np(1).\natom(x).\n?- p(X)."),
        ("asked.lp", "p :- not q.\nq :- not p.\n?- p."),
        ("unasked.lp", "p :- not q.\nq :- not p."),
        ("bad.pl", "p.\nq(."),
        ("bad.lp", "p.\nq(."),
    ]);
    assert!(scratch.run("check p.pl").exits(0).says("is built in").stdout.starts_with("p.pl is valid\n"));
    assert_eq!(scratch.run("check unasked.lp").exits(0).stderr, "");
    for file in ["p.pl", "asked.lp"] {
        scratch.run(&format!("compile {file} --output m.pw")).exits(0);
        let [own, compiled] =
            [file, "m.pw"].map(|file| scratch.run(&format!("check {file} --json")).exits(0).json());
        assert_eq!(own, compiled);
    }
    for file in ["bad.pl", "bad.lp"] {
        scratch.run(&format!("check {file}")).exits(2).says(&format!("{file}:2:"));
    }
    scratch.run("run m.pw --graph p.pl").exits(2).says("p.pl is a logic program, not a graph");
}
