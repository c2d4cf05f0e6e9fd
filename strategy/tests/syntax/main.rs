//! Tests of reading and writing source text.

mod decoding;
mod errors;
mod fuzz;
mod imports;
mod limits;
mod rendering;
mod round_trip;
mod trees;

use portwright_rules::Diagnostic;
use portwright_strategy::source::{FileId, Sources};
use portwright_strategy::syntax::{Model, parse_model};

fn source(text: &str) -> (Sources, FileId) {
    let mut sources = Sources::new();
    let file = sources.add("m.pw", text);
    (sources, file)
}

/// What `parse` makes of a text that must have no errors.
fn parsed<T>(parse: fn(&Sources, FileId) -> Result<T, Vec<Diagnostic>>, text: &str) -> T {
    let (sources, file) = source(text);
    parse(&sources, file).unwrap_or_else(|errors| panic!("{}", sources.render(&errors, false)))
}

/// The model of a text that must have no errors.
fn model(text: &str) -> Model {
    let (sources, file) = source(text);
    let (model, errors) = parse_model(&sources, file);
    assert!(errors.is_empty(), "{}in\n{text}", sources.render(&errors, false));
    model
}

/// Each error as `line:column message`, with any help in square brackets.
fn summaries(sources: &Sources, errors: &[Diagnostic]) -> Vec<String> {
    let summary = |error: &Diagnostic| {
        let place = sources.locate(error.span).unwrap();
        let help = error.help.as_ref().map(|help| format!(" [{help}]")).unwrap_or_default();
        format!("{}:{} {}{help}", place.line, place.column, error.message)
    };
    errors.iter().map(summary).collect()
}

fn errors_of(text: &str) -> Vec<String> {
    let (sources, file) = source(text);
    summaries(&sources, &parse_model(&sources, file).1)
}
