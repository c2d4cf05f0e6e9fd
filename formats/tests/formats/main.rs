//! Tests of the file formats.

mod atomic;
mod documents;
mod graph_files;
mod pictures;
mod porgy;
mod projects;
mod ron_errors;
mod round_trip;
mod trace;
mod trace_errors;
mod trace_tree;
mod writers;

use portwright_formats::{Document, Format, graph};
use portwright_graphs::Graph;

/// A model with every kind of declaration, item and value.
const EVERY_FORM: &str = include_str!("fixtures/every_form.pw");

/// The same model as the first release wrote it. This file must never change.
const VERSION_1: &str = include_str!("fixtures/version_1.ron");

fn document(name: &str, text: &str) -> Document {
    Document::from_bytes(name, text.into()).unwrap_or_else(|error| panic!("{error}\n{text}")).0
}

fn start_graph(document: &Document) -> Graph {
    document.compile().unwrap().0.graphs.swap_remove(document.start_graph().unwrap()).unwrap()
}

fn written(write: impl FnOnce(&mut Vec<u8>)) -> String {
    let mut bytes = Vec::new();
    write(&mut bytes);
    String::from_utf8(bytes).unwrap()
}

fn converted(document: &Document, format: Format) -> String {
    written(|out| document.write(out, format).unwrap())
}

fn graph_file(graph: &Graph, format: Format) -> String {
    written(|out| graph::write(out, graph, format).unwrap())
}
