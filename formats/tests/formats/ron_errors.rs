//! What is wrong with a RON model is reported at its place.

use portwright_formats::{Document, ReadError};
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use crate::{VERSION_1, document};

fn load(text: &str) -> Result<(), ReadError> {
    Document::from_bytes("a.ron", text.into())?.0.compile().map(|_| ())
}

/// Checks that the first error holds `message`, and points where the `§` stands.
#[track_caller]
fn check_file(marked: &str, message: &str) {
    let (before, after) = marked.split_once('§').unwrap();
    let error = load(&format!("{before}{after}")).unwrap_err();
    let first = error.diagnostics.iter().find(|diagnostic| diagnostic.is_error()).unwrap();
    let (line, column) =
        (before.split('\n').count(), before.rsplit('\n').next().unwrap().chars().count() + 1);
    assert_eq!(
        error.sources.locate(first.span).unwrap().to_string(),
        format!("a.ron:{line}:{column}"),
        "{error}"
    );
    assert!(error.to_string().contains(message), "{error}");
}

fn model(declarations: &str) -> String {
    format!(
        "Model(version: 1, declarations: [\nNode(name: \"T\", ports: [(name: \"p\")]),\n{declarations}\n])"
    )
}

#[track_caller]
fn check(declarations: &str, message: &str) {
    check_file(&model(declarations), message);
}

#[test]
fn the_version_is_checked_first() {
    check_file("Model(version: §2, shapes: ?)", "use a newer Portwright");
    check_file("Model(shapes: [Circle(1)], version: §17)", "version 17");
    check_file("Model(version: §\"1\", declarations: [])", "a version is a whole number");
    check_file("Model(version: §0, declarations: [])", "from 1 up");
    check_file("Model(declarations: []§)", "`version`");
}

#[test]
fn faults_of_syntax() {
    check_file("§Scene(version: 1)", "expected `Model(`, but found `Scene`");
    check_file("§", "the file ends too soon");
    check_file("Model(version: 1, declarations: [§\n", "the file ends too soon");
    check_file("Model(version: 1, declarations: []) §x", "trailing characters");
    check(r#"Node(name: "é" §ports: [])"#, "expected comma");
    check(r#"Node(name: "U", §prots: [])"#, "did you mean `ports`?");
    check(r#"§Grahp(name: "g")"#, "did you mean `Graph`?");
    check(r#"Node(name: §7)"#, "expected string");
    check(r#"Rule(name: "r", left: [ §Wehre("true") ])"#, "did you mean `Where`?");
    check(r#"Rule(name: "r", left: [§Closed([])])"#, "at least one port");
    check(r#"Node(name: "U", doc: §"\0")"#, "null character");
    for value in ["NaN", "inf", "1e999", "[1]", "None", "'c'"] {
        check(&format!(r#"Node(name: "U", attrs: {{"a": §{value}}})"#), "expected a finite number");
    }
    check(r#"Node(name: "U", attrs: {"a": §(integer: "1x")})"#, "not a decimal integer");
}

#[test]
fn faults_of_meaning() {
    check(r#"Node(name: /* again */ §"T" /* " */)"#, "already a node type");
    check(r#"Node(name: "U", attrs: {"a": 1, §"a": 2})"#, "given twice");
    check(r#"Graph(name: "g", nodes: [(name: "x", type: §"V")])"#, "no node type `V`");
    check(r#"Graph(name: "g", banned: [§"\n"])"#, "no node");
    check(r#"Rule(name: "r", right: [Keep(name: §"x")])"#, "`x`");
}

#[test]
fn faults_inside_pw_text_are_placed_past_any_escapes() {
    check(r#"Strategy(name: "s", text: "repeat(Id | §)")"#, "expected");
    check(r#"Strategy(name: "s", text: "if(Id)then(Id)else(ppick(§nothing, 1))")"#, "`nothing`");
    check(r##"Focus(name: "f", text: r#"Property("\\" == "é", §g)"#)"##, "`g`");
    check("Focus(name: \"f\", text: \"Property(\\\"\\u{e9}\\x41\\\" == \\\n  1,\\n\n §g)\")", "`g`");
    check(r#"Rule(name: "r", left: [Where("\"a\" == max(1, -§v)")])"#, "`v`");
}

#[test]
fn values_written_by_hand_are_exact() {
    let ron = model(
        r##"Node(name: r"U", attrs: {"a": 1_000000000000000000000000000000000000000001, "b": r#"/"/"#, "c": +.5,
            "d": -0.0, "e": (integer: "7") /* small */})"##,
    );
    let pw = r#"node T(p) node U {a: 1000000000000000000000000000000000000000001, b: "/\"/", c: 0.5, d: 0.0, e: 7}"#;
    assert_eq!(document("a.ron", &ron).model, document("a.pw", pw).model);
}

#[test]
fn nesting_is_bounded() {
    let deep = |opening: &str| opening.repeat(20_000);
    for declaration in [
        format!(r#"Rule(name: "r", left: [{}"#, deep("Unless([")),
        format!(r#"Node(name: {}"#, deep("[")),
        format!(r#"Node(name: {}"#, deep("(")),
        format!(r#"Node(name: {}"#, deep("Some(")),
        format!(r#"Strategy(name: "s", text: "{}")"#, deep("try(")),
    ] {
        let error = load(&model(&declaration)).unwrap_err().to_string();
        assert!(error.contains("nested") && error.contains("a.ron:3:"), "{error}");
    }
}

#[test]
fn a_damaged_file_loads_or_gets_a_placed_error() {
    let pieces =
        ["", "(", ")", "[", "\"", "\\", "\\u{", "r#", "#", ",", "é", "/*", "//", "1", "-", "b", "\n"];
    let mut random = Pcg64::seed_from_u64(1);
    for _ in 0..500 {
        let mut text = VERSION_1.to_owned();
        let start = random.random_range(0..text.len() - 3);
        text.replace_range(start..start + random.random_range(0..3), pieces.choose(&mut random).unwrap());
        if let Err(error) = load(&text) {
            assert!(error.to_string().contains("a.ron:"), "{error}\n{text}");
        }
    }
}
