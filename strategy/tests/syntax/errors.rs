//! Faulty texts, and what is said about them.

use portwright_strategy::syntax::{parse_expr, parse_items, parse_model, parse_strategy};

use crate::{errors_of, source, summaries};

/// Each text must have one error, whose summary starts and goes on as given.
fn check(cases: &[(&str, &str, &str)]) {
    for (text, start, further) in cases {
        let errors = errors_of(text);
        let is_right = matches!(&errors[..], [error] if error.starts_with(start) && error.contains(further));
        assert!(is_right, "{text}\n{errors:#?}");
    }
}

#[test]
fn they_say_what_was_expected_and_found() {
    check(&[
        ("node A(p q)", "1:10 expected `{`, `,` or `)`, found `q`", ""),
        ("node", "1:5 expected a name, found the end of the text", ""),
        ("graph g { a.p -- b\n}", "1:19 expected `.`, found the end of the line", ""),
        ("rule r { => bridge a.p b.q }", "1:24 expected `to`, found `b`", ""),
        ("rule r { where x > => }", "1:20 expected an expression, found `=>`", ""),
        ("strategy s =\nrule r { => }", "1:13 expected a strategy, found the next declaration", ""),
        ("focus f = 3", "1:11 expected a set of nodes, found `3`", ""),
        ("import a", "1:8 expected a string, found `a`", ""),
    ]);
}

#[test]
fn misspelt_keywords_get_a_suggestion() {
    check(&[
        ("nod A(p)", "1:1", "did you mean `node`?"),
        ("strategy s = a\nrul r { => }", "2:1", "did you mean `rule`?"),
        ("strategy s = a;\nrul r { => }", "2:1", "did you mean `rule`?"),
        ("rule r { wher x > 1 => }", "1:10", "did you mean `where`?"),
        ("rule r { where x adn y => }", "1:18", "did you mean `and`?"),
        ("graph g { postion a }", "1:11", "did you mean `position`?"),
        ("strategy s = repaet(a)", "1:14", "did you mean `repeat`?"),
        ("strategy s = a orels b", "1:16", "did you mean `orelse`?"),
        ("strategy s = if(a)than(b)", "1:19", "did you mean `then`?"),
        ("strategy s = setPos(AlSuc(f))", "1:21", "did you mean `AllSuc`?"),
        ("node A {a: True}", "1:12", "did you mean `true`?"),
    ]);
}

#[test]
fn what_is_never_closed_is_shown_where_it_opens() {
    check(&[
        ("node A(p\nnode B", "1:7 this `(` is never closed", ""),
        ("graph g {\n a: A\nrule r { => }", "1:9 this `{` is never closed", ""),
        ("rule r { a: A {v: x => a }", "1:15 this `{` is never closed", ""),
        ("rule r { where (a > 1\n=> }", "1:16 this `(` is never closed", ""),
        ("strategy s = repeat(try(a); ", "1:20 this `(` is never closed", ""),
        ("graph g {\n a: A {s: \"x}\n}", "2:11 this string is never closed", ""),
        ("node `A\nnode B", "1:6 this name is never closed", ""),
        ("graph g { a: /* A }", "1:14 this comment is never closed", ""),
    ]);
}

#[test]
fn common_slips_get_advice() {
    check(&[
        ("rule r { where x = 1 => }", "1:18", "write `==`"),
        ("rule r { where 1 < x < 3 => }", "1:22 comparisons cannot be chained", ""),
        ("rule r { a: A\n a }", "2:4 this rule ends without a `=>`", ""),
        ("rule r { a: A -> a }", "1:15", "separated by `=>`"),
        ("rule r { => a => }", "1:15 a rule has only one `=>`", ""),
        ("graph g { a -- b }", "1:13", "an edge joins ports"),
        ("graph g { a.p <- b.q }", "1:15", "`x.p -> y.q`"),
        ("graph g { a: A, b: B }", "1:15", "separated by `;`"),
        ("node my-type", "1:8", "needs backticks"),
        ("# remark", "1:1", "comments start with `//`"),
        ("strategy s = a\n  b", "2:3", "separated by `;`"),
        ("strategy s = repeat a", "1:14 `repeat` needs parentheses", ""),
        ("strategy s = if(a)then(b); else(c)", "1:28", "no `;` between them"),
        ("strategy s = AllSuc(f)", "1:22 a set of nodes ends here", "`setPos`"),
        ("strategy s = f == g", "1:16", "write `=`"),
        ("focus f = a - b", "1:13", "difference of two sets"),
        ("focus f = property(a, nod, x)", "1:28", "`node`, `port` or `edge`"),
    ]);
}

#[test]
fn typographic_characters_are_named() {
    check(&[
        ("node A {s: “x”}", "1:12 a curly quote (U+201C)", "straight"),
        ("node\u{a0}A", "1:5 a non-breaking space", ""),
        ("graph g { a.p – b.q }", "1:15 an en dash", "`--`"),
        ("graph g { a.p → b.q }", "1:15 a typographic arrow", "`->`"),
        ("rule r { a ⇒ a }", "1:12 a typographic arrow", "`=>`"),
        ("node A {v: −1}", "1:12 a typographic minus", ""),
        ("strategy s = a\u{200b}", "1:15 an invisible character", ""),
    ]);
}

#[test]
fn the_right_shape_may_still_have_no_meaning() {
    check(&[
        ("graph g { a: A {v: 1 + 2} }", "1:20 an attribute here must be a literal", ""),
        ("node A {colour: red}", "1:17 an attribute here must be a literal", "\"red\""),
        ("graph g { where a }", "1:11 `where` can stand in a rule, but not in a graph", ""),
        ("graph g { a: _ }", "1:11 a node of unknown type", ""),
        ("graph g { a.$p -- b.q }", "1:14 a port variable", ""),
        ("graph g { a }", "1:11 a node of a graph needs a type", ""),
        ("graph g { a: A {v: 1e999} }", "1:20 this number is too large", ""),
        ("node A {s: \"\\u{d800}\"}", "1:12", "Unicode character"),
        ("strategy s = repeat(a)max(-1)", "1:27 a number of rounds", ""),
        ("strategy s = ppick(a, 0.5, b)", "1:14 `ppick` needs one probability", ""),
        ("strategy s = ppick(a, b, {1})", "1:14 `ppick` needs one probability", ""),
    ]);
}

#[test]
fn what_was_understood_is_kept() {
    let (sources, file) = source(
        "node A(p q)\n/// Kept.\nnode B\ngraph g {\n a: B; b B; c: B\n d: B {v: 1 2,\n w: 3}\n e: B\n}
        rule r { a: B; where = => a; wire a.p }\nstrategy s = (;\nstrategy t = r",
    );
    let (model, errors) = parse_model(&sources, file);
    let lines: Vec<_> = errors.iter().map(|error| sources.locate(error.span).unwrap().line).collect();
    assert_eq!(lines, [1, 5, 6, 10, 10, 11]);
    let kept = "/// Kept.\nnode B graph g { a: B; c: B; e: B } rule r { a: B => a } strategy t = r";
    assert_eq!(model, crate::model(kept));
}

#[test]
fn a_fragment_must_fill_its_text() {
    let (sources, file) = source("a b");
    let said = |errors: Vec<_>| summaries(&sources, &errors).concat();
    assert!(said(parse_expr(&sources, file).unwrap_err()).starts_with("1:3 expected an operator or the end"));
    assert!(said(parse_strategy(&sources, file).unwrap_err()).starts_with("1:3 expected `;`"));
    assert!(said(parse_items(&sources, file).unwrap_err()).starts_with("1:3 expected"));

    let (sources, file) = source(" ");
    let errors = summaries(&sources, &parse_strategy(&sources, file).unwrap_err());
    assert_eq!(errors, ["1:2 expected a strategy, found the end of the text"]);
}
