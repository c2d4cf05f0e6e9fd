//! Damaged models, which must never cause a panic or an error without a place.

use portwright_strategy::source::decode;
use portwright_strategy::syntax::*;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use crate::round_trip::Trees;
use crate::source;

const SPLINTERS: &[&str] = &[
    "(", ")", "{", "}", "\"", "`", "\\", "/*", "*/", "//", "///", "\n", "\r", "\t", " ", ";", ",", ":", ".",
    "$", "=", "=>", "--", "->", "-", "!", "|", "||", "&", "[", "0", "1e9", "\\u{", "é", "型", "“", "\u{a0}",
    "\u{301}", "\u{202e}", "\u{1b}", "\nrule ", "\nnode ", " where ", " unless ", " not ", " orelse ",
    " none",
];

/// The number of random cases; set `PORTWRIGHT_FUZZ_ROUNDS` for a longer run.
pub fn rounds() -> u64 {
    std::env::var("PORTWRIGHT_FUZZ_ROUNDS").map_or(1500, |rounds| rounds.parse().expect("a number of rounds"))
}

fn damage(bytes: &mut Vec<u8>, random: &mut Pcg64) {
    let start = random.random_range(0..=bytes.len());
    let end = bytes.len().min(start + random.random_range(0..12));
    match random.random_range(0..12) {
        0 => bytes.truncate(start),
        1 => drop(bytes.drain(..start)),
        2 => bytes.insert(start, random.random()),
        3 => drop(bytes.splice(start..start, bytes[start..end].repeat(random.random_range(1..150)))),
        4..=6 => drop(bytes.drain(start..end)),
        _ => drop(bytes.splice(start..start, SPLINTERS.choose(random).unwrap().bytes())),
    }
}

fn check(text: &str) {
    let (sources, file) = source(text);
    let (model, mut errors) = parse_model(&sources, file);
    // Whatever was understood is a sound model.
    let kinds = |model: Model| model.declarations.into_iter().map(|declaration| declaration.value.kind);
    assert!(kinds(crate::model(&model.to_string())).eq(kinds(model)));
    let fragments = [
        parse_strategy(&sources, file).err(),
        parse_focus(&sources, file).err(),
        parse_expr(&sources, file).err(),
        parse_items(&sources, file).err(),
    ];
    for refusal in fragments.into_iter().flatten() {
        errors.push(refusal.into_iter().next().expect("a refusal has a reason"));
    }
    for error in &errors {
        assert!(sources.locate(error.span).is_some(), "{error:?}");
        assert_eq!(sources.text(error.span).len() as u32, error.span.end - error.span.start, "{error:?}");
        assert!(!error.message.contains("something else"), "{error:?}");
    }
    assert!(!sources.render(&errors, false).contains('\x1b'));
}

#[test]
fn damaged_models_are_read_or_refused() {
    for seed in 0..rounds() {
        let mut random = Pcg64::seed_from_u64(!seed);
        let mut bytes = Trees::new(seed).model().to_string().into_bytes();
        for _ in 0..random.random_range(1..5) {
            damage(&mut bytes, &mut random);
        }
        let text = decode(bytes.as_slice()).unwrap_or_else(|_| String::from_utf8_lossy(&bytes).into_owned());
        assert!(std::panic::catch_unwind(|| check(&text)).is_ok(), "seed {seed}: {text:?}");
    }
}
