//! Each Prolog sample gives the answers that its comments promise.

use crate::support::Scratch;

fn source(name: &str) -> String {
    std::fs::read_to_string(format!("{}/samples/{name}.pl", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

/// What `solve` prints for a program, which must have no warning.
fn solve(source: &str, options: &[&str]) -> Vec<String> {
    let solved = Scratch::with(&[]).feed(&[&["solve", "-"], options].concat(), source);
    assert_eq!(solved.stderr, "");
    solved.stdout.lines().map(str::to_owned).collect()
}

fn all(name: &str) -> Vec<String> {
    solve(&source(name), &["-n", "0"])
}

fn first(name: &str, query: &str) -> String {
    solve(&source(name), &["--query", query]).concat()
}

#[test]
fn ada_has_four_descendants() {
    assert_eq!(all("family"), ["Who = ben", "Who = cleo", "Who = dora", "Who = emil"]);
    assert_eq!(first("family", "cousins(dora, Who)"), "Who = emil");
}

#[test]
fn the_river_is_crossed_in_two_ways() {
    let plans = [
        "Trips = [goat,nobody,wolf,goat,cabbage,nobody,goat]",
        "Trips = [goat,nobody,cabbage,goat,wolf,nobody,goat]",
    ];
    assert_eq!(all("river-crossing"), plans);
}

#[test]
fn streams_give_cycles() {
    assert_eq!(solve(&source("streams"), &[]), ["Bits = [0,1,1|Bits], Flipped = [1,0,0|Flipped]"]);
    assert_eq!(first("streams", "_A = [0, 1|_A], _B = [1, 2, 3|_B], sums(_A, _B, S)"), "S = [1,3,3,2,2,4|S]");
}

#[test]
fn the_automaton_rejects_the_request_that_is_never_granted() {
    let accepted =
        ["Name = prompt, Word = [request,grant|Word]", "Name = slow, Word = [request,tick,grant|Word]"];
    assert_eq!(all("omega-automata"), accepted);
}

#[test]
fn the_gate_is_safe_only_for_slow_trains() {
    let bounds = "Events = [approach,lower,down,in,out,exit,raise,up|Events], Least = 1, Most = 7";
    assert_eq!(all("train-gate"), [bounds]);
    assert_eq!(solve(&source("train-gate").replace("C > 2", "C > 1"), &["--query", "unsafe"]), ["true"]);
}

#[test]
fn diners_deadlock_starve_or_take_turns() {
    let found = "Stuck = [[a],[b],[c]], Moves = [1-takes,1-eats,1-rests|Moves], Wait = 6";
    assert_eq!(all("dining-philosophers"), [found]);
}

#[test]
fn the_crossing_needs_as_much_warning_as_its_deadlines_add_up_to() {
    assert_eq!(all("railroad-crossing"), ["Warning = 3"]);
    let slow_gate = source("railroad-crossing").replace("deadline(falling, 2)", "deadline(falling, 5r2)");
    assert_eq!(solve(&slow_gate, &["--query", "too_short(W)"]), ["W = 7r2"]);
    let too_early = "_E = [approach(1), in(1), lower, down, exit(1), raise, up|_E], possible(4, _E)";
    assert_eq!(first("railroad-crossing", too_early), "false");
}
