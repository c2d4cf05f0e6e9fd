//! The programs in `cases/`. Each line `%? Goal ==> outcome` there holds what SWI-Prolog 9.0.4 gave.
//!
//! The goals of a file run in order, so one sees what those before it have asserted.

use crate::driver::Trial;

fn check(program: &str) {
    let rows = program.lines().filter_map(|line| line.strip_prefix("%? "));
    let rows = rows.map(|row| row.split_once(" ==> ").expect("a case has an arrow"));
    let (goals, expected): (Vec<_>, Vec<_>) =
        rows.map(|(goal, outcome)| (goal.to_owned(), outcome.to_owned())).unzip();
    let trial = Trial::new(program, goals);
    trial.compare("with shortcuts", &trial.outcomes(true), &expected);
    trial.compare("without shortcuts", &trial.outcomes(false), &expected);
    if let Some(outcomes) = trial.peer_outcomes() {
        trial.compare("in swipl", &outcomes, &expected);
    }
}

macro_rules! files {
    ($($name:ident)*) => {$(
        #[test]
        fn $name() {
            check(include_str!(concat!("cases/", stringify!($name), ".pl")));
        }
    )*};
}

files!(apply clpq clpr control database delays directives grammars lists programs solutions tabling terms);
