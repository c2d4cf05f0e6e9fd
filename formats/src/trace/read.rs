//! Streaming a trace from a file.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::sync::Arc;

use portwright_graphs::Graph;
use portwright_rules::Interrupt;
use portwright_strategy::Program;
use portwright_strategy::derivation::{Run, Tree};
use portwright_strategy::source::Sources;

use super::checksum::Checksum;
use super::decode::Decoder;
use super::head::{self, Head, START, next_field, value};
use super::notation::Notation;
use super::record::Record;
use super::split::Splitter;
use crate::document::{unopened, unreadable};
use crate::{Document, ReadError, porgy};

/// A trace in RON or JSON that has been read as far as its first entry.
#[derive(Debug)]
pub struct TraceReader<R> {
    head: Head,
    rows: Rows<R>,
}

/// A whole trace in memory.
#[derive(Debug)]
pub struct Trace {
    /// Its model, in which the start graph is `graph main`.
    pub document: Document,
    /// The model, compiled.
    pub program: Arc<Program>,
    /// The run that made it, if one run did.
    pub run: Option<Run>,
    /// The derivation.
    pub tree: Tree,
}

impl TraceReader<Box<dyn Read>> {
    /// Opens a file, whose text tells its notation, or the derivation of a PORGY project.
    pub fn open(path: &Path) -> Result<Self, ReadError> {
        let name = path.display().to_string();
        if porgy::is_at(path) {
            let trace = porgy::Import::open(path)?.trace(&Interrupt::default())?;
            let empty =
                || ReadError::new(&Sources::new(), vec![unreadable(&name, "it stores no derivation")]);
            return Self::new(&name, Box::new(io::Cursor::new(trace.ok_or_else(empty)?)));
        }
        Self::new(&name, Box::new(File::open(path).map_err(|error| unopened(&name, &error))?))
    }
}

impl<R: Read> TraceReader<R> {
    /// Starts on a stream that messages call `name`. It need not be buffered.
    pub fn new(name: &str, input: R) -> Result<Self, ReadError> {
        Self::after(Sources::new(), name, input)
    }

    /// Builds the tree, or gives `None` if it is interrupted.
    ///
    /// Each step's changes must fit its parent, but only a [replay](Self::replay) applies the rules.
    pub fn into_tree(mut self, interrupt: &Interrupt) -> Result<Option<Trace>, ReadError> {
        let (program, start, mut decoder) = self.compile()?;
        let mut tree = Tree::new(&start);
        while let Some((record, _)) = self.rows.next()? {
            if interrupt.is_raised() {
                return Ok(None);
            }
            let pushed =
                decoder.entry(&record).and_then(|entry| entry.map(|entry| tree.push(entry)).transpose());
            pushed.map_err(|mismatch| self.rows.input.error(&mismatch.0))?;
        }
        self.rows.finish()?;
        let Head { mut document, run } = self.head;
        document.recorded_steps = tree.rewrites();
        Ok(Some(Trace { document, program, run, tree }))
    }

    fn after(sources: Sources, name: &str, input: R) -> Result<Self, ReadError> {
        let (mut input, mut checksum) = (Splitter::new(name, input), Checksum::new());
        let head = head::read(&mut input, &mut checksum, sources)?;
        Ok(Self { head, rows: Rows { input, checksum, is_first: true } })
    }

    /// Lets go of the head, whose syntax tree is as large as the start graph.
    pub(super) fn into_rows(self) -> Rows<R> {
        self.rows
    }

    pub(super) fn compile(&self) -> Result<(Arc<Program>, Graph, Decoder), ReadError> {
        let (mut compiled, _) = self.head.document.compile()?;
        let start = compiled.graphs.swap_remove(START).expect("the head declares the start graph");
        let program = Arc::new(compiled.program);
        let decoder = Decoder::new(Arc::clone(&program), &start, self.head.run.clone());
        Ok((program, start, decoder))
    }
}

/// A trace that stands in another file after some lines, as a stream in which it has the same place.
pub(crate) fn after_lines(lines: usize, trace: String) -> impl Read {
    io::repeat(b'\n').take(lines as u64).chain(io::Cursor::new(trace))
}

/// Whether a stream opens as a trace in RON does.
pub(crate) fn starts_like_trace(input: impl Read) -> bool {
    let mut input = Splitter::new("", input);
    input.open().unwrap_or(false) && input.notation == Notation::Ron
}

/// The model of a trace and its count of rewrites. The sources are `sources` and then the trace's own.
pub(crate) fn read_document(sources: Sources, name: &str, input: impl Read) -> Result<Document, ReadError> {
    let TraceReader { head: Head { mut document, .. }, mut rows } = TraceReader::after(sources, name, input)?;
    while let Some((record, _)) = rows.next()? {
        document.recorded_steps += u64::from(matches!(record, Record::Rewrite(_)));
    }
    rows.finish().map(|_| document)
}

/// The entries of a trace, and what follows them.
#[derive(Debug)]
pub(super) struct Rows<R> {
    input: Splitter<R>,
    checksum: Checksum,
    is_first: bool,
}

impl<R: Read> Rows<R> {
    /// The next record, with its line.
    pub fn next(&mut self) -> Result<Option<(Record<'_>, usize)>, ReadError> {
        self.input.forget();
        if !self.input.next_item(std::mem::take(&mut self.is_first), b']')? {
            return Ok(None);
        }
        let record: Record = self.input.parse()?;
        self.checksum.record(&record);
        Ok(Some((record, self.input.line())))
    }

    /// Reads to the end of the file, and gives the line of its checksum if that is wrong.
    pub fn finish(&mut self) -> Result<Option<usize>, ReadError> {
        let (mut seen, mut wrong) = (Vec::new(), None);
        while let Some(name) = next_field(&mut self.input, &mut seen, &["status", "reason", "checksum"])? {
            let text: String = value(&mut self.input)?;
            if name == "checksum" && text != self.checksum.digits() {
                wrong = Some(self.input.line());
            }
        }
        self.input.expect_end().map(|()| wrong)
    }
}
