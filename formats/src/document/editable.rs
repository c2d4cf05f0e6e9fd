//! Any file as text to edit, whether or not that text is a valid model.

use std::fmt::Display;
use std::path::Path;

use portwright_rules::{Diagnostic, Interrupt};
use portwright_strategy::source::Sources;

use super::error::unreadable;
use super::read::{Input, format_of};
use super::{Document, ReadError};
use crate::trace::{Trace, TraceReader, after_lines};
use crate::{Format, Positions, Project, porgy};

/// How edited text goes back into the file that it came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Storage {
    /// As it is, with this at the end of each line.
    Source(&'static str),
    /// Inside a [`Project`].
    Project,
}

/// What a file offers to an editor.
#[derive(Debug)]
pub struct Editable {
    /// The model as `.pw` text.
    pub source: String,
    /// `None` if the text was made from another format, so that it must be saved elsewhere.
    pub storage: Option<Storage>,
    /// Where the nodes are drawn.
    pub positions: Positions,
    /// The derivation. A fault in that of a project does not keep its model from opening.
    pub trace: Option<Result<Trace, ReadError>>,
}

impl Editable {
    /// Text that comes with nothing else.
    pub fn new(source: String, storage: Option<Storage>) -> Self {
        Self { source, storage, positions: Positions::default(), trace: None }
    }

    /// Reads a file as text, whatever language that is in.
    pub fn read_text(path: &Path) -> Result<Self, ReadError> {
        let input = Input::open(path)?;
        let storage = Some(Storage::Source(input.line_end()));
        let refuse =
            |cause| ReadError::new(&Sources::new(), vec![unreadable(&path.display().to_string(), cause)]);
        Ok(Self::new(input.into_text().map_err(refuse)?, storage))
    }

    /// Reads a model, a graph, a trace, or a project of ours or PORGY's, or gives `None` if it is interrupted.
    pub fn read(path: &Path, interrupt: &Interrupt) -> Result<Option<Self>, ReadError> {
        if porgy::is_at(path) {
            return Self::of_porgy(path, interrupt);
        }
        if let Ok(reader) = TraceReader::open(path) {
            return Ok(reader.into_tree(interrupt)?.map(Self::of_trace));
        }
        let (name, input) = (path.display().to_string(), Input::open(path)?);
        let line_end = input.line_end();
        let text = match input.into_text() {
            Ok(text) => text,
            Err(_) => return Self::converted(path).map(Some),
        };
        if Project::starts(&text) {
            let (Project { source, positions, trace }, before) = Project::parse(&name, text)?;
            let read =
                |trace| TraceReader::new(&name, after_lines(before.trace, trace))?.into_tree(interrupt);
            let trace = trace.and_then(|trace| read(trace).transpose());
            let project = Self { source, storage: Some(Storage::Project), positions, trace };
            return Ok((!interrupt.is_raised()).then_some(project));
        }
        match format_of(&name, &text) {
            Format::Pw => Ok(Some(Self::new(text, Some(Storage::Source(line_end))))),
            _ => Self::converted(path).map(Some),
        }
    }

    /// The model in another format as source text, under its warnings as comments.
    fn converted(path: &Path) -> Result<Self, ReadError> {
        let (document, warnings) = Document::read(path)?;
        Ok(Self::new(under_warnings(&document.model, &document.sources, &warnings), None))
    }

    fn of_porgy(path: &Path, interrupt: &Interrupt) -> Result<Option<Self>, ReadError> {
        let import = porgy::Import::open(path)?;
        let Project { source, positions, .. } = import.design();
        let read = |trace: String| {
            TraceReader::new(&path.display().to_string(), trace.as_bytes())?.into_tree(interrupt)
        };
        let trace = import.trace(interrupt).and_then(|trace| trace.map_or(Ok(None), read)).transpose();
        let source = under_warnings(source, &Sources::new(), &import.warnings());
        Ok((!interrupt.is_raised()).then_some(Self { source, storage: None, positions, trace }))
    }

    fn of_trace(trace: Trace) -> Self {
        let source = trace.document.model.to_string();
        Self { trace: Some(Ok(trace)), ..Self::new(source, None) }
    }
}

/// Source text with warnings as comments above it.
fn under_warnings(source: impl Display, sources: &Sources, warnings: &[Diagnostic]) -> String {
    let warnings = sources.render(warnings, false);
    let comments: String =
        warnings.lines().map(|line| format!("// {line}").trim_end().to_owned() + "\n").collect();
    let gap = if comments.is_empty() { "" } else { "\n" };
    format!("{comments}{gap}{source}")
}
