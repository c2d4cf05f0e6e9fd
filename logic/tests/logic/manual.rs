//! That `docs/prolog.md` lists exactly the predicates that exist.

use std::collections::BTreeSet;

use portwright_logic::{library, native};

const PAGE: &str = include_str!("../../../docs/prolog.md");

/// What the fenced blocks under a heading list. `name/1,2` stands for `name/1` and `name/2`.
fn listed(heading: &str) -> BTreeSet<(&'static str, usize)> {
    let (_, rest) = PAGE.split_once(&format!("\n## {heading}\n")).expect("the page has the heading");
    let section = rest.split("\n## ").next().unwrap_or_default();
    let lines = section.split("```").skip(1).step_by(2).flat_map(|block| block.lines().skip(1));
    let entries = lines.filter(|line| !line.starts_with('%')).flat_map(str::split_ascii_whitespace);
    let predicates = entries.flat_map(|entry| {
        let (name, arities) = entry.rsplit_once('/').unwrap_or_else(|| panic!("{entry} has no arity"));
        arities.split(',').map(move |arity| (name, arity.parse().unwrap_or_else(|_| panic!("{entry}"))))
    });
    predicates.collect()
}

#[track_caller]
fn check(heading: &str, existing: impl Iterator<Item = (&'static str, usize)>) {
    let (listed, existing) = (listed(heading), existing.collect::<BTreeSet<_>>());
    let (missing, extra): (Vec<_>, Vec<_>) =
        (existing.difference(&listed).collect(), listed.difference(&existing).collect());
    assert!(
        missing.is_empty() && extra.is_empty(),
        "\"{heading}\" lacks {missing:?}, and should not have {extra:?}"
    );
}

#[test]
fn native_predicates_are_listed() {
    check("Native predicates", native::table::predicates());
}

#[test]
fn library_predicates_are_listed() {
    check("Library predicates", library::predicates().filter(|(name, _)| !name.starts_with('$')));
}

#[test]
fn unsupported_predicates_are_listed() {
    check("Unsupported predicates", library::unsupported());
}
