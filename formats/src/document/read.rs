//! From a file's bytes to its model.

use std::fs::{self, File};
use std::io::{self, Read, Seek};
use std::path::Path;
use std::sync::Arc;

use portwright_rules::Diagnostic;
use portwright_strategy::source::{
    DecodeError, FileId, FileImporter, Importer, MAX_FILE_BYTES, Origin, Sources, decode, load,
};
use portwright_strategy::syntax::NodeDecl;

use super::error::{unopened, unreadable};
use super::{Document, ReadError};
use crate::graph::read::{self as foreign, Request};
use crate::{Format, Project, ReadOptions, porgy, ron, trace};

/// The contents of a model file.
pub(super) struct Input {
    name: String,
    bytes: Vec<u8>,
    /// Where it is, if it is a regular file.
    origin: Option<Origin>,
}

impl Input {
    pub fn open(path: &Path) -> Result<Self, ReadError> {
        let name = path.display().to_string();
        let bytes = read_bytes(path).map_err(|error| unopened(&name, &error))?;
        let identity = fs::canonicalize(path).ok().filter(|identity| identity.is_file());
        let origin = identity.map(|identity| Origin { identity, name: name.clone() });
        Ok(Self { name, bytes, origin })
    }

    pub fn given(name: &str, bytes: Vec<u8>) -> Self {
        Self { name: name.to_owned(), bytes, origin: None }
    }

    /// What the first line ends in.
    pub fn line_end(&self) -> &'static str {
        let first = self.bytes.split(|byte| *byte == b'\n').next().unwrap_or_default();
        if first.ends_with(b"\r") { "\r\n" } else { "\n" }
    }

    pub fn into_text(self) -> Result<String, DecodeError> {
        decode(self.bytes)
    }

    /// The document, whose sources are `sources` and then its own files.
    ///
    /// A graph from another tool takes the `known_types` where it can, and declares only the others.
    pub fn parse(
        self,
        mut sources: Sources,
        options: &ReadOptions,
        known_types: &[&NodeDecl],
    ) -> Result<(Document, Vec<Diagnostic>), ReadError> {
        let Self { name, bytes, origin } = self;
        let refuse = |error| ReadError::new(&sources, vec![error]);
        if options.format.is_none() && porgy::recognises(&name, &bytes) {
            if let Some(cause) = options.misfit(Format::Pw) {
                return Err(refuse(unreadable(&name, cause)));
            }
            let import = Arc::new(porgy::Import::read(&name, bytes)?);
            let (document, warnings) = (import.document(sources)?, import.warnings());
            return Ok((Document { porgy: Some(import), ..document }, warnings));
        }
        let named = options.format.or(Format::from_path(Path::new(&name)).ok());
        if let Some(picture) = named.filter(|format| format.is_picture()) {
            let error = unreadable(&name, format_args!("Portwright writes {picture}, but does not read it"));
            return Err(refuse(
                error.with_help("a graph is read from .pw, .ron, .json, .dot, .graphml, .csv and the like"),
            ));
        }
        let mut text = decode(bytes).map_err(|cause| refuse(unreadable(&name, cause)))?;
        let (mut format, mut recorded_steps) = (named.unwrap_or_else(|| guess_format(&text)), 0);
        if let Some(cause) = options.misfit(format) {
            return Err(refuse(unreadable(&name, cause)));
        }
        if Project::starts(&text) {
            let (project, before) = Project::parse(&name, text)?;
            if let Some(trace) = project.trace {
                let trace = trace::after_lines(before.trace, trace);
                recorded_steps = trace::read_document(Sources::new(), &name, trace)?.recorded_steps;
            }
            // The blank lines make messages count lines as the file does.
            (text, format) = ("\n".repeat(before.source) + &project.source, Format::Pw);
        }
        if trace::starts_like_trace(text.as_bytes()) || starts_like_json_trace(&text) {
            return Ok((trace::read_document(sources, &name, text.as_bytes())?, Vec::new()));
        }
        let file = sources.add(name, text);
        if !format.holds_model() {
            return read_graph(sources, file, format, options, known_types);
        }
        if format == Format::Ron {
            let model = ron::read_model(&sources, file, sources.file_text(file))
                .map_err(|errors| ReadError::new(&sources, errors))?;
            return Ok((Document { sources, model, recorded_steps: 0, porgy: None }, Vec::new()));
        }
        let (model, report) = load(&mut sources, file, &mut Beside { first: Some(origin) });
        if report.iter().any(Diagnostic::is_error) {
            return Err(ReadError::new(&sources, report));
        }
        Ok((Document { sources, model, recorded_steps, porgy: None }, report))
    }
}

/// Reads a graph from another tool, with any node table that goes with it.
fn read_graph(
    mut sources: Sources,
    file: FileId,
    format: Format,
    options: &ReadOptions,
    known_types: &[&NodeDecl],
) -> Result<(Document, Vec<Diagnostic>), ReadError> {
    let mut add = |path: &Path| {
        let Input { name, bytes, .. } = Input::open(path)?;
        let text = decode(bytes).map_err(|cause| ReadError::new(&sources, vec![unreadable(&name, cause)]))?;
        Ok(sources.add(name, text))
    };
    let node_table = options.node_table.as_deref().map(&mut add).transpose()?;
    let read = Request { sources: &sources, file, format, node_table, options, known_types }.read();
    let (model, warnings) = read.map_err(|error| ReadError::new(&sources, vec![*error]))?;
    Ok((Document { sources, model, recorded_steps: 0, porgy: None }, warnings))
}

/// Whether a text opens with the version and the model of a trace in JSON, and not with a graph.
fn starts_like_json_trace(text: &str) -> bool {
    let fields = text.trim_start().strip_prefix('{').map(str::trim_start);
    let head = fields
        .filter(|fields| fields.starts_with("\"version\""))
        .and_then(|fields| fields.split_once("\"model\""));
    head.is_some_and(|(head, _)| {
        !["\"nodes\"", "\"graph\"", "\"edges\"", "\"links\""].iter().any(|key| head.contains(key))
    })
}

/// The format that a file's name or, failing that, its text tells.
pub(super) fn format_of(name: &str, text: &str) -> Format {
    Format::from_path(Path::new(name)).unwrap_or_else(|_| guess_format(text))
}

/// The project in a regular file, if that is what it holds, and the lines that come before its trace.
pub(crate) fn project_at(path: &Path) -> Option<Result<(Project, usize), ReadError>> {
    let text = path.is_file().then(|| Input::open(path))?.ok()?.into_text().ok()?;
    let read = Project::starts(&text).then(|| Project::parse(&path.display().to_string(), text))?;
    Some(read.map(|(project, before)| (project, before.trace)))
}

/// The format that a text starts like. No valid `.pw` file starts like another format.
fn guess_format(text: &str) -> Format {
    if ron::top_level_name(text).is_some() { Format::Ron } else { foreign::guess_format(text) }
}

/// Streams a regular file that is a trace, since that may be too large to hold.
pub(super) fn stream_trace(path: &Path) -> Option<Result<Document, ReadError>> {
    let mut file = path.is_file().then(|| File::open(path))?.ok()?;
    let is_trace = trace::starts_like_trace(&file) && file.rewind().is_ok();
    is_trace.then(|| trace::read_document(Sources::new(), &path.display().to_string(), file))
}

/// Reads a file, pipe or device, unless it is too large or has no end.
pub(crate) fn read_bytes(path: &Path) -> io::Result<Vec<u8>> {
    let within_limit = |size: u64| match size {
        0..=MAX_FILE_BYTES => Ok(size as usize),
        _ => Err(io::Error::other(format!("it is larger than {} MiB", MAX_FILE_BYTES >> 20))),
    };
    let file = File::open(path)?;
    let mut bytes = Vec::with_capacity(within_limit(file.metadata()?.len())?);
    within_limit(file.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes)? as u64)?;
    Ok(bytes)
}

/// Imports from beside a file whose place is known, since its name may not be a path that leads to it.
struct Beside {
    /// The answer to the loader's first question, which is where that file is.
    first: Option<Option<Origin>>,
}

impl Importer for Beside {
    fn resolve(&mut self, importing: Option<&Origin>, path: &str) -> Result<Origin, String> {
        match self.first.take() {
            Some(origin) => origin.ok_or_else(|| "it is not a regular file".to_owned()),
            None => FileImporter.resolve(importing, path),
        }
    }

    fn read(&mut self, file: &Origin) -> Result<Vec<u8>, String> {
        FileImporter.read(file)
    }
}
