//! `portwright convert`.

use std::io;
use std::path::Path;

use portwright_formats::porgy::Import;
use portwright_formats::{AtomicFile, Document, Format, Project, WriteError, graph};
use portwright_graphs::Graph;
use portwright_rules::Interrupt;

use super::args::ConvertArgs;
use super::input::{self, files_of, is_dash, refuse_overwriting, refuse_unwritable};
use super::terminal;
use crate::{Error, Status};

pub(super) fn convert(args: &ConvertArgs) -> Result<Status, Error> {
    let format = output_format(&args.output, args.to.as_deref(), Format::Pw)?;
    let model = input::open(&args.input, &args.reading)?;
    let document = &model.document;
    let needs_graph = !format.holds_model() || args.output_nodes.is_some();
    let start =
        needs_graph.then(|| model.start_graph(None)).transpose()?.map(|name| &model.compiled.graphs[name]);
    if let Some(table) = &args.output_nodes {
        check_node_table(table, files_of(document).chain(args.output.to_str()))?;
    }
    let project = document.porgy.as_deref().map(|import| as_project(import, format)).transpose()?;
    if document.recorded_steps > 0 && project.as_ref().is_none_or(|project| project.trace.is_none()) {
        let keeper = if project.is_some() { "a .ron file keeps" } else { "`render --tree` draws" };
        terminal::note(format!("note: only the model is converted, not its recorded steps; {keeper} those"));
    }
    write_output(&args.output, document, |out| match (start.filter(|_| !format.holds_model()), project) {
        (Some(start), _) => graph::write(out, start, format),
        (None, Some(project)) if format == Format::Ron => project.write(out),
        (None, Some(project)) => out.write_all(project.source.as_bytes()),
        (None, None) => document.write(out, format).map_err(|error| match error {
            WriteError::Io(cause) => cause,
            WriteError::Model(cause) => io::Error::other(cause),
        }),
    })?;
    match (start, &args.output_nodes) {
        (Some(start), Some(table)) => write_node_table(table, start)?,
        (Some(start), None) => note_lost_nodes(start, format),
        (None, _) => {}
    }
    Ok(Status::Success)
}

/// As much of a PORGY project as a format can hold.
fn as_project(import: &Import, format: Format) -> Result<Project, Error> {
    let trace = if format == Format::Ron { import.trace(&Interrupt::default()) } else { Ok(None) };
    Ok(Project { trace: trace.map_err(Error::reading)?, ..import.design() })
}

/// Finds out whether a node table can be written, and not over one of the `others`.
pub(super) fn check_node_table<'a>(
    path: &Path,
    others: impl IntoIterator<Item = &'a str>,
) -> Result<(), Error> {
    if !matches!(Format::from_path(path), Ok(Format::Csv | Format::Tsv)) {
        return Err(Error::writing(path, "a node table is a .csv or .tsv file"));
    }
    refuse_overwriting(path, others).and_then(|()| refuse_unwritable(path))
}

pub(super) fn write_node_table(path: &Path, graph: &Graph) -> Result<(), Error> {
    let format = Format::from_path(path).map_err(Error::new)?;
    write_to(path, |out| graph::write_node_table(out, graph, format))
}

/// Says so if a graph was written as an edge list that cannot stand alone.
pub(super) fn note_lost_nodes(graph: &Graph, format: Format) {
    if format.is_edge_list() && graph::needs_node_table(graph) {
        terminal::note(
            "note: an edge list leaves out the nodes' types and attributes, and nodes without edges; --output-nodes FILE writes those",
        );
    }
}

/// The format that `--to` names, or else the output's extension, or `usual` for standard output.
pub(super) fn output_format(output: &Path, to: Option<&str>, usual: Format) -> Result<Format, Error> {
    let format = match to.and_then(Format::named) {
        Some(format) => format,
        None if is_dash(output) => usual,
        None => Format::from_path(output).map_err(Error::new)?,
    };
    graph::check_writable(format).map(|()| format).map_err(|cause| Error::writing(output, cause))
}

/// Writes to standard output, or atomically to a file that `document` was not read from.
pub(super) fn write_output(
    output: &Path,
    document: &Document,
    write: impl FnOnce(&mut dyn io::Write) -> io::Result<()>,
) -> Result<Status, Error> {
    if !is_dash(output) {
        refuse_overwriting(output, files_of(document))?;
    }
    write_to(output, write).map(|()| Status::Success)
}

/// Writes a file atomically, or standard output for `-`.
pub(super) fn write_to(
    path: &Path,
    write: impl FnOnce(&mut dyn io::Write) -> io::Result<()>,
) -> Result<(), Error> {
    if is_dash(path) {
        return terminal::print(write);
    }
    let written = AtomicFile::create(path).and_then(|mut file| {
        write(&mut file)?;
        file.commit()
    });
    written.map_err(|cause| Error::writing(path, cause))
}
