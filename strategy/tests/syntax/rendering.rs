//! Places in sources, and how diagnostics are shown.

use portwright_rules::{Diagnostic, Span};
use portwright_strategy::source::Sources;
use portwright_strategy::syntax::parse_model;

use crate::source;

fn rendered(text: &str, colour: bool) -> String {
    let (sources, file) = source(text);
    sources.render(&parse_model(&sources, file).1, colour)
}

#[test]
fn each_offset_has_one_place() {
    fn shared(_: &(impl Send + Sync)) {}
    let mut sources = Sources::new();
    sources.add("a", "é\nxy");
    sources.add("empty", "");
    sources.add("b", "z");
    shared(&sources);
    let place =
        |start| sources.locate(Span { start, end: start }).map_or(String::new(), |place| place.to_string());
    let places =
        ["", "a:1:1", "a:1:1", "a:1:2", "a:2:1", "a:2:2", "a:2:3", "empty:1:1", "b:1:1", "b:1:2", ""];
    assert_eq!((0..11).map(place).collect::<Vec<_>>(), places);
    assert_eq!(sources.text(Span { start: 4, end: 9 }), "xy");
    assert_eq!(sources.text(Span::NONE), "");
}

#[test]
fn errors_show_their_lines() {
    let expected = "\
error: this rule ends without a `=>`
 --> m.pw:2:5
  |
2 |   a }
  |     ^
  |
  = help: `=>` stands between what a rule matches and what it leaves
note: the rule starts here
 --> m.pw:1:6
  |
1 | rule first { a: A
  |      ^^^^^

error: expected `{`, `,` or `)`, found `qq`
 --> m.pw:3:10
  |
3 | node 型(p qq)
  |           ^^
";
    assert_eq!(rendered("rule first { a: A\n  a }\nnode 型(p qq)", false), expected);
}

#[test]
fn a_long_line_is_clipped_but_keeps_its_column() {
    let long = "é".repeat(10_000);
    let shown = rendered(&format!("node {long}(p q) // {long}"), false);
    assert!(
        shown.contains("m.pw:1:10009") && shown.contains("| ...éé") && shown.contains("éé...\n"),
        "{shown}"
    );
    let column = |of: &str| shown.lines().rev().find_map(|line| Some(line[..line.find(of)?].chars().count()));
    assert_eq!(column("^"), column("q)"));
    assert!(shown.len() < 500);
}

#[test]
fn escape_codes_come_only_from_colour() {
    assert!(rendered("node", true).contains('\x1b'));
    let (sources, file) = source("\x1b[2J \u{9b}2J");
    let span = sources.file_span(file);
    let error = Diagnostic::error(span, "\x1b\u{9b}").with_help("\x1b").with_related(span, "\x1b");
    assert!(!sources.render(&[error], false).contains(['\x1b', '\u{9b}']));
}

#[test]
fn a_diagnostic_may_have_no_place() {
    let shown = Sources::new().render(&[Diagnostic::warning(Span::NONE, "no graph")], false);
    assert_eq!(shown, "warning: no graph\n");
}
