//! What the checker says, and that nothing which parses makes it or the machine panic.

use std::sync::Arc;

use portwright_strategy::{Goal, Limits, Machine, Settings, Status};

use crate::generate::Generator;
use crate::{check, seeds};

const PRELUDE: &str =
    "node Cell(prev, next) {size: 0}\nnode Leaf(up)\nrule step { => }\nfocus here = CrtPos\n";

/// Checks that each text gives just these messages, in order. Each is written as the text that it
/// points at, a colon, and a part of its message or help.
fn assert_messages(table: &[(&str, &[&str])]) {
    let mut wrong = Vec::new();
    for (text, wanted) in table {
        let whole = format!("{PRELUDE}{text}");
        let (sources, _, compiled, report) = check(&whole);
        let fits = |(diagnostic, wanted): (&portwright_rules::Diagnostic, &&str)| {
            let (place, words) = wanted.split_once(": ").unwrap();
            let said = format!("{} {}", diagnostic.message, diagnostic.help.as_deref().unwrap_or(""));
            whole[diagnostic.span.start as usize - 1..].starts_with(place) && said.contains(words)
        };
        assert_eq!(compiled.is_none(), report.iter().any(|diagnostic| diagnostic.is_error()), "{text}");
        if report.len() != wanted.len() || !report.iter().zip(*wanted).all(fits) {
            wrong.push(format!("{text}\n{}", sources.render(&report, false)));
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn rules_are_checked() {
    assert_messages(&[
        ("rule r { x: Cel; x.prev -- x.next => x; x.prev {a: 1} }", &["Cel: did you mean `Cell`?"]),
        (
            "rule r { x: Cell; x.nxt -- x.prv => }",
            &["nxt: did you mean `next`?", "prv: did you mean `prev`?"],
        ),
        ("rule r { x: Cell; x: Leaf => }", &["x: declared twice"]),
        ("rule r { cell: Cell => cel }", &["cel: did you mean `cell`?"]),
        ("rule r { x: Cell {size: count} => x {size: cout} }", &["cout: did you mean `count`?"]),
        ("rule r { x: Cell {size: 1, size: 2} => }", &["size: given twice"]),
        ("rule r { x: Cell; unless { y: Cell {size: v} }; where v > 0 => }", &["v: not bound"]),
        ("rule r { x: Cell; unless { y: Cell } => y }", &["y: has no node"]),
        ("rule r { x: _; x.up -- x.next => }", &["next: no node type has"]),
        ("rule r { => z: _ }", &["z: needs a type"]),
        ("rule r { => z: $T }", &["T: not bound"]),
        ("rule r { x: Cell => x: Cell }", &["x: already declared on the left"]),
        ("rule r { x: Cell => z: Cell; z.next -- x.prev }", &["x: deleted by this rule"]),
        ("rule r { x: Cell; e: x.prev -- x.next => e }", &["e: cannot be kept"]),
        ("rule r { x: Cell => drop x.next; wire x.prev, x.next }", &["x.next: more than one"]),
        ("rule r { => z: Cell; drop z.next }", &["z: is a new node"]),
        ("rule r { x: Cell => x; position x; ban x }", &["x: both `position` and `ban`"]),
        (
            "rule r { x: Cell; drop x.next => x; closed x.next }",
            &["drop: on the right", "closed: on the left"],
        ),
        ("rule r { x: Cell; unless { where random() < 0.5 } => }", &["random: inside `unless`"]),
        ("rule r { x: Cell; where mx(1, 2) > abs(1, 2) => }", &["mx: `max`", "abs: one argument"]),
        ("rule r { x: Cell; where x.next > 0 => }", &["x.next: not a value"]),
        ("rule r { x: Cell {size: s}; where s =~ \"(\" => }", &["\"(: regular expression"]),
        ("rule r { x: Cel => }\nstrategy main = one(r); r || r", &["Cel: no node type"]),
    ]);
}

#[test]
fn types_and_graphs_are_checked() {
    assert_messages(&[
        ("node Cell(a)", &["Cell: already a node type"]),
        ("node Twin(a, a)", &["a: declared twice"]),
        ("graph g { a: Cel; a.next -- a.prev; position a }", &["Cel: did you mean `Cell`?"]),
        ("graph g { a: Cell; a: Leaf }", &["a: declared twice"]),
        (
            "graph g { left: Cell; left.nxt -- lef.prev }",
            &["nxt: did you mean `next`?", "lef: did you mean `left`?"],
        ),
        ("graph g { a: Cell; position b; ban c }", &["b: no node `b`", "c: no node `c`"]),
    ]);
}

#[test]
fn focuses_and_strategies_are_checked() {
    assert_messages(&[
        ("focus f = AllSuc(her)", &["her: did you mean `here`?"]),
        ("focus f = g\nfocus g = f + here\nstrategy s = setPos(f)", &["f: defined by itself"]),
        ("focus f = Property(sise > 0, here)", &["sise: did you mean `size`?"]),
        ("focus f = Property(degree(x.p) > 0, here)", &["degree: only a rule"]),
        ("strategy s = stp; repeat(stepp)", &["stp: did you mean `step`?", "stepp: did you mean `step`?"]),
        ("strategy s = one(stp || step)", &["stp: did you mean `step`?"]),
        ("strategy s = here", &["here: setPos(here)"]),
        ("strategy step = Id", &["step: already a rule"]),
        ("strategy s = one(step; step)", &["step; step: first(...)"]),
        ("strategy s = step || try(step)", &["try: takes only rules"]),
        ("strategy s = ppick(Id, 0.5, Fail, 0.4)", &["ppick: sum to 0.9"]),
    ]);
}

/// Replaces, repeats or removes a few words or items.
fn mutate(text: &str, random: &mut Generator) -> String {
    let is_word = |character: char| character.is_alphanumeric() || "_$".contains(character);
    let mut text = text.to_owned();
    for _ in 0..=random.below(2) {
        let by_item = random.percent(35);
        let pieces: Vec<_> = match by_item {
            true => text.split(';').filter(|item| !item.contains(['\n', '=', '(', ')'])).collect(),
            false => text
                .split(|character| !is_word(character))
                .filter(|word| (1..3).contains(&word.len()))
                .collect(),
        };
        let start = text.find("rule").unwrap_or(0);
        let offset = |piece: &str| piece.as_ptr() as usize - text.as_ptr() as usize;
        let pieces: Vec<_> = pieces.into_iter().filter(|piece| offset(piece) > start).collect();
        if pieces.is_empty() {
            continue;
        }
        let place = random.below(pieces.len());
        let (old, near) =
            (pieces[place], random.pick(&pieces[place.saturating_sub(12)..pieces.len().min(place + 12)]));
        let new = match random.below(4) {
            0 if by_item => String::new(),
            1 if by_item => format!("{old};{near}"),
            _ => near.to_owned(),
        };
        text = format!("{}{new}{}", &text[..offset(old)], &text[offset(old) + old.len()..]);
    }
    text
}

#[test]
fn mutated_programs_are_refused_or_run() {
    let (mut refused, mut ran) = (0, 0);
    for seed in seeds(500) {
        let mut random = Generator::new(seed);
        let text = match seed % 2 {
            0 => random.program(),
            _ => {
                random.rules_and_graph(false)
                    + "strategy main = repeat(one(r0 | r1) | r2 | one(r3 ||| r0))max(3)"
            }
        };
        let text = mutate(&text, &mut random);
        let run = || {
            let (sources, _, compiled, report) = check(&text);
            assert_eq!(sources.render(&report, false).is_empty(), report.is_empty());
            let mut compiled = compiled?;
            let (main, graph) =
                (compiled.program.find_strategy("main")?, compiled.graphs.swap_remove("main")?);
            let goal = if seed % 4 < 2 { Goal::All } else { Goal::First };
            let limits = Limits { max_steps: 40, max_memory: 1 << 17, ..Limits::default() };
            let settings = Settings { goal, seed, limits, record: true, ..Settings::default() };
            let mut machine = Machine::new(Arc::new(compiled.program), main, graph, settings);
            while machine.advance(500) == Status::Result {}
            machine.graph().validate().unwrap();
            Some(())
        };
        match std::panic::catch_unwind(run).unwrap_or_else(|_| panic!("case {seed} panics:\n{text}")) {
            Some(()) => ran += 1,
            None => refused += 1,
        }
    }
    assert!(ran * 5 > refused && refused * 5 > ran, "{ran} ran and {refused} were refused");
}
