//! Comparisons with `swipl`, which run if `PORTWRIGHT_PEERS=1`.

use std::io::Write;
use std::process::{Command, Stdio};

use portwright_logic::arithmetic::Function;
use portwright_logic::syntax::{self, Operators, Style};
use portwright_logic::term::Term;

use crate::random::Random;
use crate::{arithmetic, builtins, rows, writeq};

/// Gives each case's first text to a task of `peer.pl`, which must answer with the second.
fn compare(task: &str, cases: impl Iterator<Item = (String, String)>) {
    if std::env::var("PORTWRIGHT_PEERS").as_deref() != Ok("1") {
        return;
    }
    let cases: Vec<_> = cases.collect();
    let mut peer = Command::new("swipl")
        .args([
            "-g",
            &format!("serve({task})"),
            "-t",
            "halt",
            concat!(env!("CARGO_MANIFEST_DIR"), "/tests/syntax/peer.pl"),
        ])
        .env("LC_ALL", "C.UTF-8")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .expect("swipl is installed");
    let (mut input, questions) = (peer.stdin.take().unwrap(), &cases);
    let output = std::thread::scope(|scope| {
        scope.spawn(move || questions.iter().try_for_each(|(question, _)| writeln!(input, "{question}")));
        String::from_utf8(peer.wait_with_output().unwrap().stdout).unwrap()
    });
    let wrong = cases.iter().zip(output.lines()).filter(|((_, ours), theirs)| ours != theirs);
    let wrong: Vec<_> =
        wrong.map(|((case, ours), theirs)| format!("{case}\n  ours  {ours}\n  swipl {theirs}")).collect();
    assert!(wrong.is_empty(), "{} differ:\n{}", wrong.len(), wrong[..wrong.len().min(30)].join("\n"));
    assert_eq!(output.lines().count(), cases.len());
}

fn canonical(term: &Term) -> String {
    syntax::write(term, &Operators::default(), &Style::CANONICAL)
}

#[test]
fn terms_are_written_alike() {
    let mut random = Random::new(4);
    compare("rewrite", (0..5000).map(|_| random.term(3)).map(|term| (canonical(&term), writeq(&term))));
}

#[test]
fn terms_are_read_alike() {
    let mut random = Random::new(5);
    compare("rewrite", (0..5000).map(|_| writeq(&random.term(3))).map(|text| (text.clone(), text)));
}

/// Leaves out where we differ on purpose. SWI-Prolog wraps a shift's or power's huge count or refuses it, refuses
/// most infinite arguments, rationalizes in floating point, and treats `rational(1.0)` as no integer.
fn is_comparable(expression: &Term) -> bool {
    let is_small = |count| arithmetic::outcome(count).parse::<f64>().is_ok_and(|count| count.abs() < 1000.0);
    expression.subterms().all(|term| match term.parts() {
        Some(("<<" | ">>" | "**" | "^" | "getbit", [_, count])) => is_small(count) || writeq(count).len() < 5,
        Some(("rationalize", [number])) => number.args().is_empty(),
        Some(("/", operands)) => {
            operands.iter().all(|operand| !matches!(operand.parts(), Some(("rational" | "rationalize", _))))
        }
        Some(("inf" | "nan", [])) => false,
        _ => true,
    })
}

#[test]
fn expressions_have_the_same_values() {
    // Not every build of SWI-Prolog has the first of these, and its `powm` takes floats.
    // The last few come from `libm`, and may differ in the last bit.
    let left_out = "infinite max_integer min_integer max_tagged_integer min_tagged_integer plus succ trunc log2 cot \
        acot acoth powm asinh acosh atanh erf erfc lgamma";
    let is_shared = |function: &(&str, usize)| {
        *function != ("log", 2) && !left_out.split(' ').any(|name| name == function.0)
    };
    let (functions, mut random): (Vec<_>, _) = (Function::all().filter(is_shared).collect(), Random::new(6));
    let expressions = (0..10_000).map(|_| random.expression(&functions, 2)).filter(is_comparable);
    let cases = expressions.map(|expression| (canonical(&expression), arithmetic::outcome(&expression)));
    let cases = cases.filter(|(_, ours)| !ours.starts_with("resource_error"));
    // Of an expression's several faults, either may be reported.
    compare(
        "evaluate",
        cases.map(|(case, ours)| (case, if ours.contains("_error(") { "error".into() } else { ours })),
    );
}

#[test]
fn the_table_of_goals_is_right() {
    compare("solve", rows(builtins::SHARED).map(|(goal, expected)| (goal.to_owned(), expected.to_owned())));
}

#[test]
fn texts_are_taken_apart_and_formatted_alike() {
    let mut random = Random::new(7);
    let goals = (0..4000).map(|round| {
        let text = random.text(&["a", "b", "é", " "], 6);
        let [part, padding] = [(); 2].map(|()| random.text(&["a", "é", " "], 2));
        let [before, length, after] =
            ["B", "L", "A"].map(|name| random.pick(&[name, name, name, "0", "1", "2"]));
        match round % 4 {
            0 => format!(
                "sub_atom('{text}', {before}, {length}, {after}, {})",
                random.pick(&["S", &format!("'{part}'")])
            ),
            1 => format!("split_string('{text}', '{part}', '{padding}', X)"),
            2 => format!("atomic_list_concat(X, '{part}', '{text}')"),
            _ => format!(
                "write('{part}'), format('{}')",
                random.text(&["ab", "~t", "~`.t", "~7|", "~5+", "~|", "~n", "~N"], 7)
            ),
        }
    });
    compare("solve", goals.map(|goal| (goal.clone(), builtins::outcome(&goal))));
}
