//! Random programs against brute force and, if `PORTWRIGHT_PEERS=1`, against `clingo`.
//!
//! A literal must be provable just when some stable model has it, and each partial model must extend to a stable one.
//! `PORTWRIGHT_CASES` sets how many programs of each family are tried.

use std::collections::BTreeSet;
use std::io::Write;
use std::process::{Command, Stdio};

use crate::generate::{Family, Variables, program};
use crate::ground::{Atom, Model, Rule, stable_models, tuples};
use crate::{Outcome, solve_within};

const GROUND: Family = Family {
    predicates: &[("a", 0), ("b", 0), ("c", 0), ("e", 0), ("f", 0), ("g", 0), ("-a", 0)],
    constants: &[],
    domain: &["1"],
    tests: &[],
    variables: Variables::Safe,
    stratified: false,
};
const SAFE: Family = Family {
    predicates: &[("p", 1), ("e", 2), ("q", 1), ("s", 0), ("r", 1), ("-p", 1)],
    constants: &["1", "2"],
    domain: &["1", "2"],
    tests: &["=", r"\=", "<", ">="],
    ..GROUND
};
const FREE: Family = Family {
    predicates: &[("p", 1), ("s", 0), ("q", 1), ("t", 0)],
    constants: &["a", "b"],
    domain: &["a", "b", "u", "v", "w"],
    tests: &["=", r"\="],
    variables: Variables::Free,
    stratified: false,
};
const INTERVALS: Family = Family {
    constants: &["1", "2"],
    domain: &["0", "1", "3/2", "2", "3"],
    tests: &["#<", "#>", "#=<", "#>=", "#<>", "#="],
    variables: Variables::Compared,
    stratified: true,
    ..FREE
};

fn cases() -> u64 {
    std::env::var("PORTWRIGHT_CASES").map_or(5, |count| count.parse().unwrap())
}

fn holds(literal: &str, model: &Model) -> bool {
    literal.strip_prefix("not ").map_or_else(|| model.contains(literal), |atom| !model.contains(atom))
}

/// Rules that let one query ask for every literal. A `late` call is made before its variables have values.
fn questions(family: &Family) -> String {
    let mut text: String = family.domain.iter().map(|value| format!("value({value}).\n")).collect();
    for &(name, arity) in family.predicates {
        let atom = Atom(name, ["X", "Y"][..arity].to_vec());
        let values: String = atom.1.iter().map(|variable| format!("value({variable}), ")).collect();
        for (sign, not) in [("yes", ""), ("no", "not ")] {
            text += &format!("asked(early, {sign}, {atom}) :- {values}{not}{atom}.\n");
            if arity > 0 {
                text += &format!("asked(late, {sign}, {atom}) :- {not}{atom}, {values}true.\n");
            }
        }
    }
    text
}

/// Checks one program, and tells whether the search was complete.
fn check(family: &Family, seed: u64) -> bool {
    let rules = program(family, seed);
    let text: String = rules.iter().map(Rule::to_string).collect();
    let models = stable_models(&rules, family.domain);
    if family.stratified {
        assert_eq!(models.len(), 1, "{text}");
    }
    if family.variables == Variables::Safe && std::env::var("PORTWRIGHT_PEERS").as_deref() == Ok("1") {
        assert_eq!(clingo(&text), models.iter().cloned().collect(), "{text}");
    }
    // Such a program can have very many partial models.
    let rewrites =
        if family.variables == Variables::Free && !family.stratified { 100_000 } else { 20_000_000 };
    let asked = text.clone() + &questions(family);
    let Outcome { answers, error, .. } =
        solve_within(&asked, "asked(When, Sign, Atom)", 5000, rewrites, seed % 4 == 3);
    let is_complete = error.is_none() && answers.len() < 5000;
    assert!(error.as_ref().is_none_or(|error| error.contains("cannot decide")), "{text}{error:?}");

    let mut proved = BTreeSet::new();
    for (answer, _) in &answers {
        let [(_, when), (_, sign), (_, atom)] = &answer.bindings[..] else { panic!("{answer:?}") };
        let [when, sign, atom] = [when, sign, atom].map(|value| answer.write(value));
        let literal = if sign == "yes" { atom } else { format!("not {atom}") };
        let is_checked =
            |it: &&String| !it.contains(char::is_uppercase) && !it.contains("asked") && !it.contains("value");
        let partial: Vec<&String> =
            answer.model.iter().flatten().filter(is_checked).chain([&literal]).collect();
        let extends = models.iter().any(|model| partial.iter().all(|literal| holds(literal, model)));
        assert!(extends, "seed {seed}: no stable model has {partial:?}\n{text}");
        proved.insert((when, literal));
    }
    for &(name, arity) in family.predicates.iter().filter(|_| is_complete) {
        let atoms = tuples(arity, family.domain).into_iter().map(|args| Atom(name, args));
        for literal in atoms.flat_map(|atom| [atom.to_string(), format!("not {atom}")]) {
            let expected = models.iter().any(|model| holds(&literal, model));
            for when in &["early", "late"][..1 + arity.min(1)] {
                let found = proved.contains(&(when.to_string(), literal.clone()));
                assert_eq!(found, expected, "seed {seed}: {literal}, asked {when}\n{text}");
            }
        }
    }
    is_complete
}

fn clingo(text: &str) -> BTreeSet<Model> {
    let mut clingo = Command::new("clingo");
    clingo.args(["0", "--verbose=0", "--warn=none"]).stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut child = clingo.spawn().expect("clingo is installed");
    child.stdin.take().unwrap().write_all(text.replace(r"\=", "!=").as_bytes()).unwrap();
    let output = String::from_utf8(child.wait_with_output().unwrap().stdout).unwrap();
    let models = output.lines().filter(|line| !line.ends_with("SATISFIABLE"));
    models.map(|line| line.split_whitespace().map(str::to_owned).collect()).collect()
}

/// Checks the programs of a family, of which at least `percent` must be decided in full.
fn check_family(family: Family, percent: u64) {
    let decided = (0..cases()).filter(|&seed| check(&family, seed)).count() as u64;
    println!("{decided} of {} programs were decided in full", cases());
    assert!(100 * decided >= percent * cases());
}

#[test]
fn ground_programs() {
    check_family(GROUND, 100);
}

#[test]
fn safe_programs() {
    check_family(SAFE, 100);
}

#[test]
fn stratified_programs_prove_just_one_of_each_literal_and_its_negation() {
    let predicates = &[("e", 2), ("p", 1), ("s", 0), ("q", 1)];
    check_family(Family { predicates, domain: &["1", "2", "3"], stratified: true, ..SAFE }, 100);
}

#[test]
fn stratified_programs_over_all_terms() {
    check_family(Family { stratified: true, ..FREE }, 100);
}

#[test]
fn programs_over_all_terms() {
    check_family(FREE, 40);
}

#[test]
fn stratified_programs_over_intervals() {
    check_family(INTERVALS, 100);
}
