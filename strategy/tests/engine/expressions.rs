//! The values of expressions, and their misuse.

use portwright_strategy::{Ending, Goal, Settings};

use crate::{Case, aiming_at, attr, results};

/// The value that a rule assigns, or the error that it stops with.
fn value_of(expression: &str) -> String {
    let case = Case::new(&format!(
        r#"node N(p) {{most: 9223372036854775807, least: -9223372036854775808, zero: 0, word: "añb"}}
        graph main {{ n: N; n.p -- n.p }}
        rule sum {{ x: $T {{most: most, least: least, zero: zero, word: word}} => x {{out: {expression}}} }}
        strategy main = sum"#
    ));
    match case.machine("main", Settings::default()).next_result() {
        Ok(graph) => attr(graph, "n", "out"),
        Err(Ending::Error(error)) => error.to_string(),
        Err(Ending::Limit(limit)) => limit.to_string(),
        Err(Ending::Complete) => panic!("{expression} fails"),
    }
}

#[test]
fn expressions_have_their_values() {
    let table = [
        ("1 + 2 * 3 - 4", "3"),
        ("10 - 3 - 2", "5"),
        ("-7 / 2", "-3"),
        ("-7 % 2", "-1"),
        ("7 % -2", "1"),
        ("most + 1", "9223372036854775808"),
        ("most + 1 - 1 == most", "true"),
        ("least - 1", "-9223372036854775809"),
        ("-least", "9223372036854775808"),
        ("abs(least)", "9223372036854775808"),
        ("least / -1", "9223372036854775808"),
        ("least % -1", "0"),
        ("most * most", "85070591730234615847396907784232501249"),
        ("(least * 10 - 7) / 10", "-9223372036854775808"),
        ("(least * 10 - 7) % 10", "-7"),
        ("most < 9223372036854775808.0", "true"),
        ("7 / 2.0", "3.5"),
        ("7.5 % 2", "1.5"),
        ("-1.0 * zero", "0.0"),
        ("1 == 1.0", "true"),
        ("1 == true", "false"),
        ("word != 1", "true"),
        ("min(3, 1.5, 2)", "1.5"),
        ("max(most, most + 1)", "9223372036854775808"),
        (r#"max(word, "b")"#, r#""b""#),
        ("word + $T", r#""añbN""#),
        (r#"word < "b""#, "true"),
        (r#"word =~ "ñ.""#, "true"),
        (r#"word =~ "^ñ""#, "false"),
        (r#""xañby" =~ word"#, "true"),
        ("zero != 0 and 1 / zero > 0", "false"),
        ("zero == 0 || 1 / zero > 0", "true"),
        ("not zero == 1", "true"),
        ("true or false and false", "true"),
        ("degree(x.p)", "2"),
    ];
    for (expression, value) in table {
        assert_eq!(value_of(expression), value, "{expression}");
    }
}

#[test]
fn misuse_stops_the_run_and_names_the_rule() {
    let table = [
        ("1 / zero", "division by zero"),
        ("1 % zero", "division by zero"),
        ("1.5 / zero", "division by zero"),
        ("(most + 1) % zero", "division by zero"),
        ("word + 1", "two numbers or two strings"),
        ("word < 1", "two numbers or two strings"),
        ("word * 2", "two numbers"),
        ("-word", "a number"),
        ("abs(word)", "a number"),
        ("not zero", "`true` or `false`"),
        ("true and zero", "`true` or `false`"),
        ("min(word, 1)", "all numbers or all strings"),
        ("random(zero)", "a range that is not empty"),
        (r#"zero =~ "0""#, "a string to search"),
        (r#"word =~ word + "(""#, "not a valid regular expression"),
        ("1e308 * most", "too large for a float"),
    ];
    for (expression, cause) in table {
        let error = value_of(expression);
        assert!(error.contains(cause) && error.ends_with("in the rule `sum`"), "{expression}: {error}");
    }
}

#[test]
fn a_faulty_condition_is_an_error_only_if_nothing_else_rules_the_match_out() {
    let table = [
        ("x: N {v: v}; where 1 / v > 0 => x", true),
        ("x: N {v: v}; y: M; where 1 / v > 0 => x; y", true),
        ("x: N; unless { y: M {v: v}; where 1 / v > 0 } => x", true),
        ("where 1 / 0 > 0 =>", true),
        ("x: N {v: v}; where 1 / v > 0; where v != 0 => x", false),
        ("x: N {v: v}; y: M; where 1 / v > 0; x.p -- y.p => x; y", false),
        ("x: N {v: v}; y: M {v: 1}; where 1 / v > 0 => x; y", false),
        ("x: N {v: v}; where 1 / v > 0; unless { y: M } => x", false),
        ("x: N {v: v}; where 1 / v > 0 =>", false),
        ("x: N {v: 1}; where 1 / 0 > 0 => x", false),
        ("x: N {v: v}; where random(v) > 0; where v > 0 => x", false),
    ];
    for (rule, is_error) in table {
        for (strategy, goal) in [("r", Goal::First), ("r", Goal::All), ("one(r)", Goal::First)] {
            let case = Case::new(&format!(
                "node N(p) {{v: 0}}\nnode M(p) {{v: 0}}\ngraph main {{ n: N; m: M; n.p -- n.p }}
                rule r {{ {rule} }}\nstrategy main = {strategy}"
            ));
            let (found, ending) = results(&mut case.machine("main", aiming_at(goal)), |_| ());
            assert_eq!(
                (found.len(), matches!(ending, Ending::Error(_))),
                (0, is_error),
                "{strategy} of {rule}"
            );
        }
    }
}

#[test]
fn a_parallel_ban_or_another_match_of_an_unless_also_rules_it_out() {
    for values in [[0, 1], [1, 0]] {
        for strategy in [
            "blocked",
            "one(blocked)",
            "blocked_by_guard",
            "take || divide; Fail",
            "take || divide || divide",
        ] {
            let case = Case::new(&format!(
                "node N\nnode M\ngraph main {{ n: N; a: M {{v: {}}}; b: M {{v: {}}} }}
                rule blocked {{ x: _; unless {{ x {{v: _}} }}; unless {{ y: M {{v: v}}; where 1 / v > 0 }} => x }}
                rule blocked_by_guard {{ unless {{ y: M {{v: v}}; where 1 / v > 0 }} => }}
                rule take {{ y: M {{v: 0}} => y }}
                rule divide {{ y: M {{v: v}}; where 1 / v > 0 => y }}
                strategy main = {strategy}",
                values[0], values[1]
            ));
            let outcome = results(&mut case.machine("main", Settings::default()), |_| ());
            assert_eq!(outcome, (vec![], Ending::Complete), "{strategy} on {values:?}");
        }
    }
}

#[test]
fn patterns_compare_integers_and_floats_as_numbers() {
    for left in ["x: N {a: 1.0}", "x: N {b: 1}", "x: N {a: v, b: v}"] {
        let text = format!(
            "node N\ngraph main {{ n: N {{a: 1, b: 1.0}} }}\nrule r {{ {left} => }}\nstrategy main = r"
        );
        assert!(Case::new(&text).machine("main", Settings::default()).next_result().is_ok(), "{left}");
    }
}
