//! Traces that have been edited, cut short or garbled.

use portwright_formats::trace::{Report, TraceReader};
use portwright_rules::Interrupt;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

use crate::trace::{JSON_1, RON_1, replay};

/// The fixture, with the first `old` after `after` replaced.
fn edited(after: &str, old: &str, new: &str) -> String {
    let (before, rest) = RON_1.split_at(RON_1.find(after).expect(after));
    assert!(rest.contains(old), "{old}");
    before.to_owned() + &rest.replacen(old, new, 1)
}

fn line_of(text: &str, part: &str) -> usize {
    text.lines().position(|line| line.contains(part)).expect(part) + 1
}

fn tree_error(text: &[u8]) -> Option<String> {
    let read = TraceReader::new("t", text).and_then(|reader| reader.into_tree(&Interrupt::default()));
    read.err().map(|error| error.to_string())
}

/// After which text, what is replaced by what; then the step that differs, and how.
#[rustfmt::skip]
const EDITS: &[(&str, &str, &str, u64, &str)] = &[
    // Rules
    ("rule split", "n + 1", "n + 2", 1,
     "the rule changes `count` of `a` from 0 to 2, but the recorded step changes `count` of `a` from 0 to 1"),
    ("rule split", "x.next -- z.prev", "", 1, "the recorded step adds the edge `a.next -- n1.prev`, but the rule does not"),
    ("rule cut", "count: 0", "count: 5", 2, "the rule does not match with `x` at `c & d`, `y` at `b`"),
    ("rule split", "n + 1", "1 / n", 1, "the rule stops with an error"),
    ("(state: 3", "\"cut\"", "\"cuts\"", 3, "there is no rule `cuts`"),
    ("(state: 3", "\"cut\"", "\"never\"", 3, "the match has more names than the rule"),
    ("focus counted", "> 0", "> 1", 5, "`setPos` takes `a` out of P, but the recorded step does not"),
    // Matches and draws
    ("(state: 3", "\"x\": \"c & d\"", "\"x\": \"a\"", 3, "does not match with `x` at `a`, `y` at `b`"),
    ("(state: 3", "\"x\": \"c & d\"", "\"x\": \"far\"", 3, ": `far` is banned"),
    ("(state: 3", "\"x\": \"c & d\"", "\"x\": \"n1\"", 3, ": there is no node `n1`"),
    ("(state: 3", "\"x\": \"c & d\", ", "", 3, "the match leaves out the rule's `x`"),
    ("(state: 3", "\"p\": \"prev\"", "\"p\": \"next\"", 3, "does not match"),
    ("(state: 4", "-2", "-3", 4, ": there is no edge `a.next -> b.prev {weight: -3}`"),
    ("(state: 4", "[35, ", "[36, ", 4, "the rule adds the node `n2: Cell {count: 36, "),
    ("(state: 4", "[35, ", "[100, ", 4, "no value within its range was recorded"),
    ("(state: 3", "changes", "draws: [1], changes", 3, "uses 0 of the 1 recorded random draws"),
    // Changes
    ("(state: 4", "\"new\"", "\"old\"", 4, "n2.prev {label: \"old\"}`"),
    ("(state: 4", "(\"n2\", \"next\")", "(\"n2\", \"prev\")", 4, "the recorded step adds the edge `b.prev -- n2.prev`"),
    ("(state: 4", "(\"n2\", \"next\")", "(\"n2\", \"up\")", 4, "the node type `Cell` has no port `up`"),
    ("(state: 4", "name: \"n2\"", "name: \"a\"", 4, "there is no node `n2`"),
    ("(state: 4", "old: true", "old: 7", 4, "`open` of `a.next` from 7 to false"),
    ("(state: 8", "removed_nodes: [(name: \"c & d\", type: \"Cell\")], ", "", 8, "the rule removes the node `c & d: Cell`"),
    ("(state: 5", "\"c & d\", ", "", 5, "`setPos` takes `c & d` out of P, but the recorded step does not"),
    ("(state: 6", "entered_ban", "left_position", 6, "the recorded step takes `a` out of P, but `setBan` does not"),
    ("(state: 6", "entered_ban: [\"a\"]", "entered_ban: [\"far\"]", 6, "the recorded step"),
    ("(state: 5", "operator: 5", "operator: 4", 5, "its operator, `split`, cannot make such a step"),
    ("(state: 5", "operator: 5", "operator: 50", 5, "there is no operator `50`"),
    // Parents and numbers
    ("(state: 4", "parent: 0", "parent: 1", 4, "state 1 is neither the newest state nor one of its ancestors"),
    ("(state: 9", "parent: 7", "parent: 8", 9, "there is no node `c & d`"),
    ("(state: 9", "parent: 7", "parent: 6", 9, "the rule"),
    ("(state: 9", "9", "11", 11, "state 11 follows state 8, so a step is missing or misplaced"),
    // The start graph
    ("start_nodes", "\"a\", type: \"Cell\"", "\"a\", type: \"Cell\", attrs: {\"count\": 4}", 1, "from 4 to 5"),
    ("start_edges", "directed: true, ", "", 1, "there is no edge `a.next -> b.prev {weight: -2}`"),
];

#[test]
fn each_kind_of_edit_is_caught_at_its_step() {
    for &(after, old, new, step, cause) in EDITS {
        let text = edited(after, old, new);
        let report = replay(&text).unwrap_or_else(|error| panic!("{error}"));
        let difference = report.difference.unwrap_or_else(|| panic!("{old} to {new} is not caught"));
        assert!(difference.cause.contains(cause), "{old} to {new}: {difference}");
        let line = line_of(&text, &format!("(state: {step}, parent"));
        assert_eq!(
            (difference.step, difference.line, report.steps),
            (Some(step), Some(line), 6),
            "{difference}"
        );
    }
}

#[test]
fn a_difference_names_its_step_and_rule_and_the_rest_is_still_checked() {
    let report = replay(edited("(state: 4", "\"split\"", "\"spilt\"")).unwrap();
    assert_eq!((report.steps, report.verified), (6, 5));
    assert_eq!(
        report.difference.unwrap().to_string(),
        "step 4, by the rule `spilt`, differs: there is no rule `spilt`"
    );
    // The first carries on from the recorded changes, and the second from those made again.
    assert_eq!(replay(edited("(state: 4", "[35, ", "[36, ")).unwrap().verified, 5);
    assert_eq!(replay(edited("(state: 4", "old: true", "old: 7")).unwrap().verified, 5);
    assert_eq!(replay(edited("(state: 4", "parent: 0", "parent: 1")).unwrap().verified, 3);
}

#[test]
fn edits_that_leave_every_step_valid_are_caught_too() {
    let table = [
        ("start_nodes", "1e-300", "2e-300", "checksum:", "the start graph or the shape of the tree"),
        ("(state: 9", "parent: 7", "parent: 4", "checksum:", "the start graph or the shape of the tree"),
        ("Success", "8", "3", "Success(", "state 3 is neither"),
        ("Merge", "8", "80", "Merge(", "there is no state 80 yet"),
    ];
    for (after, old, new, place, cause) in table {
        let Report { steps, verified, difference, .. } = replay(edited(after, old, new)).unwrap();
        let difference = difference.unwrap();
        assert_eq!((verified, difference.step, difference.line), (steps, None, Some(line_of(RON_1, place))));
        assert!(difference.cause.contains(cause), "{difference}");
    }
}

#[test]
fn a_malformed_file_gets_an_error_with_its_place() {
    let table = [
        ("Trace", "1,", "2, later: [", "version 2 of the format", "t:2:12"),
        ("Trace", "version: 1,", "", "first field of a trace must be `version`", "t:3:3"),
        ("Trace", "Trace", "Model", "this is not a trace", "t:1:1"),
        ("Trace", "seed", "sede", "one of the fields of a trace", "t:3:3"),
        ("Trace", "all: true", "seed: 1", "given twice", "t:5:3"),
        ("rule cut", "y: Cell", "y: Cel", "no node type `Cel`", "t:27:6"),
        ("focus", "focus", "import \"x.pw\"\nfocus", "cannot import", "t:40:1"),
        ("start_nodes", "\"Cell\"", "\"Sell\"", "no node type `Sell`", "t:50:5"),
        ("start_edges", "\"c & d\"", "\"e\"", "no node `e`", "t:57:5"),
        ("(state: 5", "parent", "father", "father", "t:71:28"),
        ("(state: 5", "]))", "])", "expected", "t:72:13"),
        ("checksum", ")", ") more", "more text after the end", "t:85:3"),
    ];
    for (after, old, new, cause, place) in table {
        let error = replay(edited(after, old, new)).unwrap_err().to_string();
        assert!(error.contains(cause) && error.contains(place), "{old} to {new}:\n{error}");
    }
    let error = replay(JSON_1.replace("\"earlier\":8", "\"earlier\":-8")).unwrap_err().to_string();
    assert!(error.contains(&format!("t:{}:", line_of(JSON_1, "earlier"))), "{error}");
    assert!(replay(edited("draws", "33", &"[".repeat(100_000))).is_err());
}

#[test]
fn a_file_that_is_cut_short_anywhere_is_refused() {
    for whole in [RON_1, JSON_1].map(|text| text.trim_end().as_bytes()) {
        for length in (10..whole.len() - 20).step_by(151).chain(whole.len() - 20..whole.len()) {
            let error = replay(&whole[..length]).unwrap_err().to_string();
            assert!(error.contains("ends too soon") && error.contains("--> t:"), "{length}: {error}");
        }
    }
}

#[test]
fn changes_that_do_not_fit_make_no_tree() {
    let table = [
        ("(state: 3", "removed_edges", "added_edges", "an end of which is not there"),
        ("(state: 3", "\"Cell\")]", "\"Cell\", banned: true)]", "but it is `c & d: Cell`"),
        (
            "(state: 3",
            ", removed_edges: [(from: (\"b\", \"next\"), to: (\"c & d\", \"prev\"))]",
            "",
            "all its edges",
        ),
        ("(state: 4", "old: 0", "old: 9", "changes `count` of `a` from 9, but it is 0"),
        ("(state: 7", "\"far\"", "\"a\"", "moves `a` into P, as it already is"),
    ];
    for (after, old, new, cause) in table {
        let error = tree_error(edited(after, old, new).as_bytes()).unwrap();
        assert!(
            error.contains(cause) && error.contains(&format!("t:{}:5", line_of(RON_1, after))),
            "{error}"
        );
    }
}

/// Swapping words of one shape keeps a file well formed, so that the damage reaches the engine.
#[test]
fn no_garbling_makes_a_panic() {
    let mut random = Pcg64Mcg::seed_from_u64(0);
    let (head, body) = RON_1.split_at(RON_1.find("  entries").unwrap());
    let words: Vec<_> = body.split_inclusive([' ', '(', ')', '[', ']', '{', '}', ',', ':']).collect();
    let shape = |word: &str| {
        let kind = word.starts_with('"') as u8 + 2 * word.starts_with(char::is_numeric) as u8;
        (kind, word.chars().last(), word.rsplit_once('_').map(|(_, noun)| noun.len()))
    };
    let mut differing = 0;
    for _ in 0..std::env::var("PORTWRIGHT_CASES").map_or(60, |cases| cases.parse().unwrap()) {
        let mut garbled = words.clone();
        for _ in 0..random.random_range(1..12) {
            let place = random.random_range(0..words.len());
            let alike: Vec<_> = words.iter().filter(|word| shape(word) == shape(words[place])).collect();
            if !matches!(shape(words[place]), (0, _, None)) || random.random_bool(0.05) {
                garbled[place] = alike[random.random_range(0..alike.len())];
            }
        }
        let text = head.to_owned() + &garbled.concat();
        let (report, tree_error) = (replay(&text), tree_error(text.as_bytes()));
        let is_verified = report.as_ref().is_ok_and(|report| report.difference.is_none());
        assert!(!is_verified || tree_error.is_none(), "{tree_error:?}\n{text}");
        differing += usize::from(report.is_ok() && !is_verified);
    }
    assert!(differing > 15, "{differing}");
}
