//! Opening PORGY projects. Each test makes its own.

mod files;
mod history;
mod maker;
mod rules;
mod strategies;

use portwright_formats::porgy::Import;
use portwright_formats::trace::{Report, TraceReader};
use portwright_rules::Interrupt;
use portwright_strategy::source::Sources;

const LABELS: (&str, &str) = ("viewLabel", "string");

/// How many steps are stored and how many verify, on which the project and its trace must agree.
#[track_caller]
fn replayed(import: &Import) -> (u64, u64) {
    let Report { steps, verified, difference, .. } = import.replay(&Interrupt::default()).unwrap();
    let trace = import.trace(&Interrupt::default()).unwrap().unwrap();
    let again =
        TraceReader::new("trace", trace.as_bytes()).unwrap().replay(None, &Interrupt::default()).unwrap();
    assert_eq!(again.verified, verified, "{difference:?}\n{:?}\n{trace}", again.difference);
    assert_eq!(again.difference.is_some(), difference.is_some(), "{:?}\n{trace}", again.difference);
    (steps, verified)
}

/// The number of matches of a rule in `G0`.
#[track_caller]
fn matches(import: &Import, rule: &str) -> u64 {
    let (compiled, _) = import.document(Sources::new()).unwrap().compile().unwrap();
    let rule = compiled.program.rule(compiled.program.find_rule(rule).expect(rule));
    rule.count_matches(&compiled.graphs["G0"], &Interrupt::default()).unwrap()
}

/// Checks that there is one warning for each of these texts, and no other.
#[track_caller]
fn assert_warns(import: &Import, texts: &[&str]) {
    let warnings: Vec<_> = import.warnings().into_iter().map(|warning| warning.message).collect();
    assert_eq!(warnings.len(), texts.len(), "{warnings:#?}");
    for text in texts {
        assert!(warnings.iter().any(|warning| warning.contains(text)), "no {text:?} in {warnings:#?}");
    }
}

#[track_caller]
fn assert_source_has(import: &Import, parts: &[&str]) {
    let source = import.design().source;
    parts.iter().for_each(|part| assert!(source.contains(part), "no {part:?} in\n{source}"));
}
