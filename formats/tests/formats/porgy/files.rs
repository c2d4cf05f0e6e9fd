//! The file formats, whole and damaged.

use std::io::Write;

use portwright_formats::Editable;
use portwright_formats::porgy::Import;
use portwright_rules::Interrupt;
use portwright_strategy::source::Sources;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

use super::maker::Maker;
use super::{LABELS, assert_source_has, assert_warns, replayed};

fn sample() -> Maker {
    let mut made = Maker::new(&[LABELS, ("state", "string")]);
    made.declare(&[
        ("viewColor", "color"),
        ("viewLayout", "layout"),
        ("viewSelection", "bool"),
        ("x", "double"),
    ]);
    let rule = made.rule("r", "a:A(p,p') c:C(q) a.p>c.q a.p'!c.q", "b:B(p) d:C(q)", "a.p'~b.p c.q~d.q");
    made.attribute(rule, "Rule Algorithm", "n(b).\"x\" = n(a).\"x\" + 1;");
    made.attribute(rule, "Rule Condition", "NotNode(\"state\" == \"(\");");
    let start = made.state("G0", "h:A(p,p') i:C(q) j:Größe() h.p>i.q");
    made.step("G0", rule, "G1", "k:B(p) l:C(q) j");
    made.set("x", "k", "1");
    made.set("state", "j", "a \"quote\", a \\ and\na line)");
    made.set("viewColor", "h", "(255,0,16,255)");
    made.set("viewSelection", "h", "true");
    made.property(start, "viewLayout", "layout", "(0,0,0)");
    made.set("viewLayout", "i", "(2,0,0)");
    made.set("viewLayout", "j", "(0,2,0)");
    made
}

#[track_caller]
fn refusal(bytes: &[u8]) -> String {
    Import::read("made.tlpx", bytes.to_vec()).map(drop).unwrap_err().to_string()
}

fn gzipped(bytes: &[u8]) -> Vec<u8> {
    let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    packer.write_all(bytes).unwrap();
    packer.finish().unwrap()
}

#[test]
fn every_container_gives_the_same_project() {
    let made = sample();
    let (text, binary, wanted) = (made.tlp().into_bytes(), made.tlpb(), made.import().design());
    let windows = format!("\u{feff}{}", made.tlp().replace('\n', "\r\n")).into_bytes();
    for bytes in [made.tlpx("graph.tlpb", &binary), gzipped(&text), gzipped(&binary), text, binary, windows] {
        let import = Import::read("made", bytes).unwrap();
        assert_eq!(import.design(), wanted);
        assert_eq!(replayed(&import), (1, 1));
    }
}

#[test]
fn colours_positions_and_the_selection_carry_over() {
    let import = sample().import();
    assert_source_has(
        &import,
        &["color: \"#ff0010\"", "position n", "a \\\"quote\\\", a \\\\ and\\na line)"],
    );
    let centres = Vec::from_iter(import.design().positions.graphs["G0"].values().copied());
    assert_eq!(centres, [[-58.0, 58.0], [58.0, 58.0], [-58.0, -58.0]]);
}

#[test]
fn an_editor_gets_the_source_the_warnings_the_positions_and_the_tree() {
    let (mut made, folder) = (sample(), tempfile::tempdir().unwrap());
    made.strategy("broken", "(");
    let path = folder.path().join("no extension");
    std::fs::write(&path, made.tlpx("graph.tlpb", &made.tlpb())).unwrap();
    let file = Editable::read(&path, &Interrupt::default()).unwrap().unwrap();
    assert!(file.source.starts_with("// warning: the strategy `broken`"), "{}", file.source);
    crate::document("edited.pw", &file.source).compile().unwrap();
    assert_eq!((file.storage, file.positions), (None, made.import().design().positions));
    assert_eq!(file.trace.unwrap().unwrap().tree.rewrites(), 1);
}

#[test]
fn the_first_graph_is_read_and_scripts_are_only_named() {
    let mut made = sample();
    for name in ["data/graphs/1/graph.tlp", "data/graphs/0/graph.tlpb", "data/python/scripts/run.py"] {
        made.files.push((name.into(), "raise SystemExit".into()));
    }
    made.files.push(("data/strategies/old".into(), "r".into()));
    made.strategy("new.v2", "r");
    let import = made.import();
    assert_eq!(Vec::from_iter(import.strategy_names()), ["new", "old"]);
    assert_warns(&import, &["the Python script `run.py` is left out"]);
}

#[test]
fn a_truncated_file_is_refused_as_such() {
    let made = sample();
    for whole in
        [made.tlpx("graph.tlpb", &made.tlpb()), made.tlpb(), made.tlp().into(), gzipped(&made.tlpb())]
    {
        for length in (8..whole.len()).step_by(53).chain([whole.len() - 1]) {
            let message = refusal(&whole[..length]);
            let is_cut_word = message.contains("expected an id");
            assert!(message.contains("truncated") || is_cut_word, "{length}: {message}");
        }
    }
}

#[test]
fn a_file_past_a_limit_is_refused() {
    let mut archive = sample().tlpx("graph.tlp", b"(tlp)");
    let directory = archive.windows(4).rposition(|bytes| bytes == b"PK\x01\x02").unwrap();
    archive[directory + 24..][..4].copy_from_slice(&(300u32 << 20).to_le_bytes());
    assert!(refusal(&archive).contains("unpacks to more than 256 MiB"));

    let vast = r#"(tlp (cluster 1 (cluster 2 (nodes 0..4000000000))) (graph_attributes 1 (string "name" "Models")))"#;
    assert!(refusal(vast.as_bytes()).contains("more than 20000000 elements"));
    let deep: String = (1..5000).map(|id| format!("(cluster {id} ")).collect();
    assert!(refusal(format!("(tlp {deep}").as_bytes()).contains("nest more than 100 deep"));
}

#[test]
fn other_files_are_told_what_they_lack() {
    assert!(refusal(b"").contains("does not start as"));
    assert!(refusal(b"(tlp \"2.3\" (nodes 0..3))").contains("no PORGY project"));
    assert!(refusal(b"(tlp\n(edge 0 x 1))").contains("expected an id, not `x`, at line 2"));
    assert!(refusal(b"\x1b\x4c\x79\x22\x01\x00\0\0").contains("version 1.0"));
    assert!(refusal(&sample().tlpx("other.tlp", b"")).contains("has no data/graphs"));
}

fn mutated(original: &[u8], random: &mut Pcg64Mcg) -> Vec<u8> {
    let mut bytes = original.to_vec();
    for _ in 0..random.random_range(1..4) {
        let (at, from) = (random.random_range(0..bytes.len()), random.random_range(0..original.len()));
        let piece = &original[from..original.len().min(from + random.random_range(1..12))];
        match random.random_range(0..8) {
            0 => bytes[at] = random.random(),
            1 => drop(bytes.splice(at..at, piece.iter().copied())),
            2 => drop(bytes.drain(at..(at + piece.len()).min(bytes.len() - 1))),
            // A changed id or flag leaves the file readable, and so reaches the translation.
            _ => {
                if let Some(small) = bytes[at..].iter_mut().find(|byte| matches!(byte, 1..=9 | b'0'..=b'9')) {
                    *small = (*small & 0xf0) + random.random_range(0..10);
                }
            }
        }
    }
    bytes
}

/// Whatever opens must be a valid model, with a derivation that can be replayed and written.
#[test]
fn mutated_files_are_refused_or_open_whole() {
    let rounds = std::env::var("PORTWRIGHT_FUZZ_ROUNDS").map_or(600, |rounds| rounds.parse().unwrap());
    let strategy = "setPos(one(ngb(crtPos,port,x>1&&state=~\"é\")[cup]crtBan));\
                    while(r)do(ppick(r||r/0.5,(#s#)orelse(update(\"p\"{a:1}))/0.5))min(1)max(2)// end";
    let (mut made, mut random, mut opened) = (sample(), Pcg64Mcg::seed_from_u64(7), 0);
    let originals = [made.tlp().into_bytes(), made.tlpb(), made.tlpx("graph.tlpb", &made.tlpb())];
    for round in 0..rounds {
        let bytes =
            originals.get(round % 4).map(|original| mutated(original, &mut random)).unwrap_or_else(|| {
                made.files.clear();
                made.strategy("s", "id");
                made.strategy("t", &String::from_utf8_lossy(&mutated(strategy.as_bytes(), &mut random)));
                made.tlpx("graph.tlpb", &originals[1])
            });
        let Ok(import) = Import::read("mutated", bytes) else { continue };
        let checked = import.document(Sources::new()).and_then(|document| document.compile().map(drop));
        let replayed = checked.and_then(|()| import.replay(&Interrupt::default()));
        let written = replayed.and_then(|_| import.trace(&Interrupt::default()));
        assert!(written.is_ok(), "round {round}: {written:?}\n{}", import.design().source);
        opened += 1;
    }
    assert!((rounds / 4..rounds).contains(&opened), "{opened} of {rounds} opened");
}
