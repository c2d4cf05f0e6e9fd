//! The trace that a run streams to disk.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use portwright_formats::trace::TraceWriter;
use portwright_formats::{AtomicFile, Document, Format};
use portwright_graphs::Graph;
use portwright_strategy::derivation::{Entry, Run};
use portwright_strategy::{Ending, Program};

use crate::Error;

/// A trace in the making. It takes the place of any older file only once it is finished.
pub(crate) struct TraceFile {
    path: PathBuf,
    writer: TraceWriter<AtomicFile>,
}

impl TraceFile {
    pub fn create(
        path: &Path,
        document: &Document,
        program: &Arc<Program>,
        start: &Graph,
        run: Option<Run>,
    ) -> Result<Self, Error> {
        let format = Format::from_path(path)
            .map_err(|_| Error::writing(path, "a trace is a .ron, .json or .dot file"))?;
        let writer = AtomicFile::create(path)
            .and_then(|file| TraceWriter::new(file, format, document, program, start, run));
        Ok(Self { path: path.to_owned(), writer: writer.map_err(|cause| Error::writing(path, cause))? })
    }

    pub fn write(&mut self, entry: &Entry) -> Result<(), Error> {
        self.writer.write(entry).map_err(|cause| Error::writing(&self.path, cause))
    }

    pub fn finish(self, ending: &Ending) -> Result<(), Error> {
        self.writer
            .finish(Some(ending))
            .and_then(AtomicFile::commit)
            .map_err(|cause| Error::writing(&self.path, cause))
    }
}
