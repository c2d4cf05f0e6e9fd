//! `render`, and the pictures that other commands write.

use crate::support::Scratch;

const COUNTER: &str = "
node Counter() {n: 0}
graph main { c: Counter }
rule up { c: Counter {n: n}; where n < 100 => c {n: n + 1} }
rule stray { c: Counter => }
strategy main = (stray; up) | repeat(up)";

fn traced() -> Scratch {
    let scratch = Scratch::with(&[("m.pw", COUNTER)]);
    scratch.run("run m.pw --trace t.ron").exits(0);
    scratch
}

/// The texts of the SVG that a command prints.
fn words(scratch: &Scratch, line: &str) -> Vec<String> {
    let svg = scratch.run(line).exits(0).stdout;
    let texts = svg.lines().filter_map(|line| line.strip_suffix("</text>")?.split_once('>'));
    texts.map(|(_, text)| text.to_owned()).collect()
}

#[test]
fn render_convert_and_run_draw_the_same_picture() {
    let scratch = Scratch::with(&[("m.pw", include_str!("../../samples/flag.pw"))]);
    for (extension, start) in
        [("svg", &b"<svg"[..]), ("png", b"\x89PNG"), ("tex", b"\\Require"), ("tikz", b"\\begin{tikz")]
    {
        let [rendered, converted, run] = ["render m.pw", "convert m.pw", "run m.pw --strategy Id --output"]
            .map(|command| {
                scratch.run(&format!("{command} out.{extension}")).exits(0);
                std::fs::read(scratch.path(&format!("out.{extension}"))).unwrap()
            });
        assert!(rendered.starts_with(start) && rendered == converted && rendered == run, "{extension}");
    }
    let drawn = |options: &str| scratch.run(&format!("render m.pw - {options}")).exits(0).stdout;
    assert!(drawn("") != drawn("--theme dark") && drawn("") != drawn("--layout tree"));
}

#[test]
fn a_tree_names_its_rules_and_endings_and_folds_its_chains() {
    let scratch = traced();
    let folded =
        ["0", "stray", "1", "✗ up", "up", "2", "up", "3", "97 steps", "up", "100", "up", "101", "✓ result"];
    assert_eq!(words(&scratch, "render t.ron - --tree"), folded);
    let unfolded = words(&scratch, "render t.ron - --tree --unfold");
    assert_eq!(unfolded.iter().filter(|word| *word == "up").count(), 100);
}

#[test]
fn a_filmstrip_samples_the_branch_of_the_first_result() {
    let scratch = traced();
    let strip = |options: &str| {
        let mut shown = words(&scratch, &format!("render t.ron - --filmstrip {options}"));
        shown.retain(|word| word.contains(": "));
        shown.join(" | ")
    };
    assert_eq!(
        strip("--frames 3"),
        "0: start | 51: up, after 49 other rewrites | n: 50 | 101: up, after 49 other rewrites   ✓ result | n: 100"
    );
    assert_eq!(strip("--state 1"), "0: start | 1: stray   ✗ up");
    assert_eq!(words(&scratch, "render t.ron - --state 8"), ["Counter", "c", "n: 7"]);
}

#[test]
fn what_cannot_be_drawn_is_refused_and_nothing_is_written() {
    let scratch = traced();
    scratch.run("render m.pw x.svg --rule upp").exits(2).says("there is no rule `upp`");
    scratch.run("render m.pw x.svg --graph other").exits(2).says("there is no graph `other`");
    scratch.run("render m.pw x.json").exits(2).says("a picture is a .svg, .png, .tex or .tikz file");
    scratch.run("render m.pw x.svg --tree").exits(2).says("trace");
    scratch.run("render t.ron x.svg --state 102").exits(2).says("this trace has states 0 to 101");
    scratch.run("run m.pw --trace x.svg").exits(2).says("a picture cannot hold a trace");
    assert_eq!(scratch.files(), ["m.pw", "t.ron"]);
    scratch.run("render m.pw x.png").exits(0);
    scratch.run("check x.png").exits(2).says("Portwright writes PNG, but does not read it");
}

#[test]
fn a_logic_program_is_drawn_as_its_live_goals_and_terms() {
    let scratch = Scratch::with(&[("p.pl", "p(_, _).\n?- X = [1|X], p(f(Y, Y), X).")]);
    scratch.run("compile p.pl --output p.pw").exits(0);
    let start = ["=", "P", "X", "[|]", "1", "p", "f", "Y", "answer"];
    assert_eq!(words(&scratch, "render p.pw -"), start);
    assert!(words(&scratch, "render p.pw - --layout force").contains(&"prev".to_owned()));

    scratch.run("solve p.pl --trace t.ron").exits(0);
    let film = words(&scratch, "render t.ron - --filmstrip --frames 2");
    let last = &film[film.iter().rposition(|word| word == "answer").unwrap()..];
    assert!(last.contains(&"[|]".to_owned()) && !last.contains(&"f".to_owned()), "{last:?}");
}

#[test]
fn a_large_term_is_abridged() {
    let query = format!("?- X = f({}), Y = {:?}.", vec!["a"; 300].join(","), Vec::from_iter(0..5000));
    let scratch = Scratch::with(&[("p.pl", &query)]);
    scratch.run("compile p.pl --output p.pw").exits(0);
    let drawn = words(&scratch, "render p.pw -");
    let count = |word: &str| drawn.iter().filter(|drawn| *drawn == word).count();
    assert_eq!([count("a"), count("[|]"), count("…")], [12, 16, 2]);
}
