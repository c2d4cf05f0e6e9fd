//! Texts at and past the limits, on the 2 MB stack that threads get by default.

use portwright_strategy::syntax::{MAX_DEPTH, MAX_DIGITS, MAX_ERRORS, MAX_NESTING};

use crate::{errors_of, model};

fn on_a_small_stack(test: fn()) {
    std::thread::Builder::new().stack_size(2 << 20).spawn(test).unwrap().join().unwrap();
}

fn assert_round_trip(text: &str) {
    let read = model(text);
    assert!(model(&read.to_string()) == read);
}

fn assert_refused(text: &str, cause: &str) {
    let errors = errors_of(text);
    assert!(matches!(&errors[..], [error] if error.contains(cause)), "{errors:?}");
}

/// The text before, each opening, the middle, each closing and the text after.
const NESTS: &[[&str; 5]] = &[
    ["strategy s = ", "(", "a", ")", ""],
    ["strategy s = ", "one(", "a", ")", ""],
    ["strategy s = ", "one(", "a", ")", " = b"],
    ["strategy s = ", "if(a)then(b)else(", "a", ")", ""],
    ["strategy s = ", "ppick(a, 0.5, ", "a", ", 0.5)", ""],
    ["strategy s = ", "(a; ", "a", ")", ""],
    ["focus f = ", "Property(a, ", "a", ")", ""],
    ["focus f = ", "property(", "a", ", edge)", ""],
    ["rule r { where ", "(1 + ", "a", ")", " => }"],
    ["rule r { where ", "abs(", "a", ")", " => }"],
    ["rule r { where ", "not (", "a", ")", " => }"],
    ["rule r { ", "unless { ", "a", " }", " => }"],
];

fn nest([before, opening, middle, closing, after]: [&str; 5], brackets: usize) -> String {
    let count = brackets - before.matches('{').count();
    format!("{before}{}{middle}{}{after}", opening.repeat(count), closing.repeat(count))
}

#[test]
fn brackets_nest_up_to_the_limit() {
    on_a_small_stack(|| {
        for shape in NESTS {
            assert_round_trip(&nest(*shape, MAX_NESTING));
            assert_refused(&nest(*shape, MAX_NESTING + 1), "brackets are nested more than 100 deep");
            assert_refused(&nest(*shape, 100_000), "brackets are nested more than 100 deep");
        }
    });
}

/// If alternatives of the grammar overlapped, these would take some 2^100 steps.
#[test]
fn an_error_deep_inside_is_found() {
    on_a_small_stack(|| {
        for [before, opening, _, closing, after] in NESTS {
            assert_refused(&nest([before, opening, "a ?", closing, after], MAX_NESTING), "found `?`");
        }
    });
}

#[test]
fn many_operators_in_each_bracket_are_refused() {
    on_a_small_stack(|| {
        for shape in [
            ["rule r { where ", "a or a and not a == a + a * -abs(", "a", ")", " => }"],
            ["rule r { where ", "a or a and a == a + a * (", "a", ")", " => }"],
            ["strategy s = ", "a; a | a orelse a || try(", "a", ")", ""],
        ] {
            assert_refused(&nest(shape, MAX_NESTING), "operators are nested more than 200 deep");
        }
    });
}

#[test]
fn chains_grow_up_to_the_limit() {
    on_a_small_stack(|| {
        for [before, link, after] in [
            ["rule r { where ", "1 + ", "a => }"],
            ["rule r { where ", "not ", "a => }"],
            ["rule r { where ", "- ", "a => }"],
            ["focus f = ", "a + ", "a"],
            ["strategy s = ", "a || ", "a"],
        ] {
            let chain = |links| format!("{before}{}{after}", link.repeat(links));
            assert_round_trip(&chain(MAX_DEPTH - 1));
            assert_refused(&chain(MAX_DEPTH), "operators are nested more than 200 deep");
            assert_refused(&chain(10_000), "operators are nested more than 200 deep");
        }
        let sum = "1 + ".repeat(MAX_DEPTH / 2);
        assert_refused(&format!("rule r {{ where ({sum}1) + {sum}1 => }}"), "operators are nested");
    });
}

#[test]
fn lists_may_be_any_length() {
    on_a_small_stack(|| {
        for separator in ["; ", " | ", " orelse "] {
            assert_round_trip(&format!("strategy s = {}", ["a"; 3000].join(separator)));
        }
    });
}

#[test]
fn brackets_in_comments_and_quotes_do_not_count() {
    let deep = "(".repeat(MAX_NESTING + 1);
    model(&format!("// {deep}\n/* {deep} */ node `{deep}` {{s: \"\\\"{deep}/*\"}}"));
}

#[test]
fn integers_have_a_limit() {
    let graph = |digits| format!("graph g {{ a: A {{v: {}}} }}", "9".repeat(digits));
    assert_round_trip(&graph(1000));
    assert_refused(&graph(MAX_DIGITS + 1), "more than 1000000 digits");
}

#[test]
fn the_parser_gives_up_after_many_errors() {
    let errors = errors_of(&format!("graph g {{\n{}}}", "a b\n".repeat(1000)));
    assert_eq!(errors.len(), MAX_ERRORS + 1);
    assert!(errors[MAX_ERRORS].contains("the rest was not read"));
}
