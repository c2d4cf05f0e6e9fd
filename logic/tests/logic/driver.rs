//! Running many goals against one program by `driver.pl`, here and in `swipl`.

use std::fmt::Write as _;
use std::io::Write as _;
use std::process::{Command, Stdio};

use portwright_logic::syntax::{Dialect, read_term};
use portwright_logic::term::Term;

use crate::support::compiled;

/// A program with its goals.
pub struct Trial {
    text: String,
    goals: Vec<String>,
}

impl Trial {
    pub fn new(program: &str, goals: Vec<String>) -> Self {
        let mut text = format!("{}\n{program}\n", include_str!("driver.pl"));
        let dialect = dialect_of(program);
        for (goal, number) in goals.iter().zip(1..) {
            let names = read_term(goal, &dialect).unwrap_or_else(|error| panic!("{goal}: {error}")).names;
            let shown = names.iter().filter(|(name, _)| !name.starts_with('_'));
            let bindings: Vec<_> = shown.map(|(name, _)| format!("'{name}'={name}")).collect();
            writeln!(text, "case({number}, [{}]) :- ( {goal} ).", bindings.join(",")).unwrap();
        }
        Self { text, goals }
    }

    fn query(&self) -> String {
        format!("run_cases({})", self.goals.len())
    }

    /// The outcome of each goal.
    pub fn outcomes(&self, shortcuts: bool) -> Vec<String> {
        let program = compiled(&self.text, &self.query(), shortcuts);
        assert_eq!(program.answers(1), ["true"], "{}", self.text);
        // The reports of `time/1` are not outcomes.
        program
            .output
            .lock()
            .unwrap()
            .lines()
            .filter(|line| !line.starts_with('%'))
            .map(str::to_owned)
            .collect()
    }

    /// The same from `swipl`, if `PORTWRIGHT_PEERS=1` asks for it.
    pub fn peer_outcomes(&self) -> Option<Vec<String>> {
        if std::env::var("PORTWRIGHT_PEERS").as_deref() != Ok("1") {
            return None;
        }
        let goal = format!("load_files(trial, [stream(user_input)]), {}", self.query());
        let mut peer = Command::new("swipl")
            .args(["-q", "-g", "prompt(_, '')", "-g", &goal, "-t", "halt"])
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .expect("swipl is installed");
        peer.stdin.take().unwrap().write_all(self.text.as_bytes()).unwrap();
        let output = String::from_utf8(peer.wait_with_output().unwrap().stdout).unwrap();
        Some(output.lines().map(str::to_owned).collect())
    }

    /// Names each goal whose outcome is not the one expected.
    #[track_caller]
    pub fn compare(&self, what: &str, found: &[String], expected: &[String]) {
        let rows =
            self.goals.iter().zip(found).zip(expected).filter(|((_, found), expected)| found != expected);
        let wrong: Vec<_> = rows
            .map(|((goal, found), expected)| format!("?- {goal}.\n  found    {found}\n  expected {expected}"))
            .collect();
        assert!(wrong.is_empty(), "{what}\n{}", wrong.join("\n"));
        assert_eq!([found.len(), expected.len()], [self.goals.len(); 2], "{what}");
    }
}

/// The operators that a program declares, one to a line.
fn dialect_of(program: &str) -> Dialect {
    let mut dialect = Dialect::default();
    for line in program.lines().filter(|line| line.starts_with(":- op(")) {
        let declaration: Term = read_term(&line[":- ".len()..], &dialect).unwrap().term;
        let [priority, kind, names] = declaration.args() else { panic!("{line}") };
        dialect.operators.declare(priority, kind, names).unwrap();
    }
    dialect
}
