//! Justifications, and the printed duals.

use portwright_logic::casp::{self, Justification};
use portwright_strategy::source::Sources;

use crate::solve;

fn justification(text: &str, query: &str) -> Justification {
    solve(text, query, 1).answers.remove(0).1
}

#[track_caller]
fn assert_lines(text: &str, expected: &[&str]) {
    assert_eq!(text.lines().collect::<Vec<_>>(), expected, "\n{text}");
}

#[test]
fn a_negation_says_why_each_rule_fails() {
    let text = "wins(X) :- move(X, Y), not wins(Y). move(1, 2). move(2, 3).";
    let lines = justification(text, "not wins(1)").to_string();
    let expected = [
        "not wins(1), because",
        "  move(1,2)",
        "  wins(2), because",
        "    move(2,3)",
        "    not wins(3), because",
        "      not move(3,A), as no rule gives it",
        "  not move(1,B), for any other value",
    ];
    assert_lines(lines.split("the rule").next().unwrap(), &expected);
}

#[test]
fn loops_and_checks_are_shown() {
    let lines = justification("a :- not b. b :- not a. c :- c. :- b.", "a, not c").to_string();
    let expected = [
        "a, because",
        "  not b, because",
        "    a, as assumed above",
        "not c, because",
        "  not c, as it would only support itself",
        "the constraint (:- b) is satisfied, because",
        "  not b, as shown elsewhere",
    ];
    assert_lines(&lines, &expected);
}

#[test]
fn wording_is_used_and_generated_predicates_are_folded_away() {
    let text = "#pred ill(P) :: '@(P:patient) is ill'. #pred -fit(P) :: '@(P) must rest'. #pred away(P) :: '@(P) is away'.
        #abducible ill(P). -fit(P) :- ill(P), not away(P), 2 #> 1.";
    let expected = [
        "Ann Lee must rest, because",
        "  the patient Ann Lee is ill, by abduction",
        "  there is no evidence that Ann Lee is away, as no rule gives it",
        "  2 #> 1",
    ];
    assert_lines(&justification(text, "-fit('Ann Lee')").to_string(), &expected);
}

#[test]
fn children_agree_with_depths_and_steps_come_in_order() {
    let tree = justification("a :- b, c. b :- d. c :- d. d :- e. e.", "a");
    assert_eq!(tree.roots().collect::<Vec<_>>(), [0]);
    for line in &tree.lines {
        assert!(line.children.iter().all(|&child| tree.lines[child].depth == line.depth + 1));
    }
    let serial = |literal: &str| tree.lines.iter().find(|line| line.literal == literal).unwrap().serial;
    assert!(["a", "b", "d", "c"].map(serial).is_sorted_by(|a, b| a < b));
}

#[test]
fn text_stays_text_in_pages() {
    let answers = solve(r#"#pred p(X) :: '<b>@(X)</b> &lt; "\\N"'. p('</p><script>')."#, "p(X)", 1).answers;
    let html = casp::html("<i>", &answers);
    assert!(!["<script", "<b>", "<i>"].iter().any(|tag| html.contains(tag)), "{html}");
    assert!(html.contains("&lt;b&gt;&lt;/p&gt;&lt;script&gt;&lt;/b&gt; &amp;lt;"), "{html}");
    let dot = casp::dot(&answers);
    assert!(dot.contains(r#"label="<b></p><script></b> &amp;lt; \"\\N\"""#), "{dot}");
}

#[test]
fn duals_are_printed() {
    let mut sources = Sources::new();
    let file = sources.add("test.lp", "p(0). p(X) :- q(X), not t(X, Y). q(1). t(1, 2). :- p(3).");
    let duals = casp::duals(&mut sources, file, &mut Vec::new()).unwrap();
    for clause in [
        "not p(A) :- not p_1(A), not p_2(A).",
        r"not p_1(A) :- A \= 0.",
        "not p_2(X) :- not q(X).",
        "not p_2(X) :- q(X), forall(Y, not p_2_1(X,Y)).",
        "not p_2_1(X,Y) :- t(X,Y).",
        "not violation_1 :- not p(3).",
    ] {
        assert!(duals.lines().any(|line| line == clause), "{clause}\n{duals}");
    }
}
