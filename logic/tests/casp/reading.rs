//! The syntax of `.lp` files, and what is said of bad ones.

use crate::{assert_answers, solve};

#[test]
fn prolog_directives_are_no_constraints() {
    let text = ":- module(m, [p/1]). :- use_module(library(scasp)). :- dynamic q/1. :- discontiguous p/1.
        :- style_check(-singleton). :- op(700, xfx, likes). :- pred p(X) :: 'p of @(X)'. :- show p/1.
        p(X) :- X likes tea, not q(X).  ann likes tea.";
    assert_answers(text, &[("p(X)", &["X = ann"])]);
    assert_eq!(solve(text, "p(X)", 1).report, "");
}

#[test]
fn a_program_may_use_the_names_of_directives_and_of_the_engine() {
    let text =
        "table(t). show(table). pred(show). prove(query). query :- not stable. :- table(u). on(a, table).";
    assert_answers(text, &[("show(X), on(a, X), query", &["X = table"])]);
    assert_answers("table(t). :- table(t). fine.", &[("fine", &[])]);
}

#[test]
fn other_spellings() {
    assert_answers(
        r"p(X) :- X .>. 1, X .=<. 2, X .<>. 2. a :- \+ b. b :- \+ a. false :- b.",
        &[("p(X)", &["X #> 1, X #< 2"]), ("a, true, not false", &["true"]), ("b", &[]), ("?- fail.", &[])],
    );
}

#[test]
fn a_name_may_start_with_an_underscore() {
    assert_answers("p(X) :- call(_q(X, _)). _q(1, _Any).", &[("p(X)", &["X = 1"])]);
}

#[test]
fn a_block_comment_of_clingo_is_not_read_as_rules() {
    assert!(solve("%* two\nlines *%\na.", "a", 1).error.unwrap().contains("block comment"));
    assert_answers("%*****%\n%* a banner *%\na.", &[("a", &["true"])]);
}

#[test]
fn show_filters_the_model() {
    let model = |show: &str| {
        solve(&format!("a :- not b, -c(1). b :- not a. -c(1). {show}"), "a", 1).answers.remove(0).0.model
    };
    assert_eq!(model("").unwrap(), ["a", "not b", "-c(1)"]);
    assert_eq!(model("#show not b/0, -c/1.").unwrap(), ["not b", "-c(1)"]);
    assert_eq!(model("#show.").unwrap(), [""; 0]);
}

#[test]
fn an_undefined_predicate_is_false_with_a_warning() {
    let outcome = solve("q(1, 2).\np :- not q(1).", "p", 1);
    assert_eq!(outcome.answers.len(), 1);
    for part in ["warning: `q/1` has no rules", "test.lp:2:1", "there is `q/2`"] {
        assert!(outcome.report.contains(part), "{}", outcome.report);
    }
}

#[test]
fn what_is_lacking_is_named_with_its_line() {
    for (clause, name) in [
        ("{ p(X) } :- q(X).", "choice rule"),
        ("1 { a; b } 1.", "choice rule"),
        ("n(N) :- N = #count { X : q(X) }.", "#count"),
        ("#minimize { X : q(X) }.", "#minimize"),
        (":~ a. [1]", "weak constraint"),
        ("#const n = 3.", "#const"),
        ("n(1..3).", "interval"),
        ("n(1;2).", "pool"),
        ("a | b.", "disjunctive head"),
        ("a ; b :- c.", "disjunctive head"),
        ("a :- p(X) : q(X).", "conditional literal"),
        ("a :- q(X), X != 1.", "`!=`"),
        ("a :- not not b.", "double negation"),
        ("a :- b, !.", "the cut"),
        ("a :- X.", "expected a literal"),
        ("3 :- a.", "expected a literal"),
        ("#show q(X) : q(X).", "name/arity"),
        ("#include 'no such file.lp'.", "cannot include"),
        ("a :- (b.", "error"),
    ] {
        let error = solve(&format!("q(1). % {{ .. }}\n{clause}\n"), "q(1)", 1).error.unwrap_or_default();
        assert!(error.contains(name) && error.contains("test.lp:2:"), "{clause}: {error}");
    }
}
