//! Model files, whatever their format.

mod editable;
mod error;
mod read;
mod start_graph;

use std::io::Write;
use std::path::Path;
use std::sync::Arc;

use portwright_rules::Diagnostic;
use portwright_strategy::source::Sources;
use portwright_strategy::syntax::Model;
use portwright_strategy::{Compiled, Program};

pub use self::editable::{Editable, Storage};
pub use self::error::{ReadError, WriteError};
pub(crate) use self::error::{unopened, unreadable};
use self::read::Input;
pub(crate) use self::read::{project_at, read_bytes};
use crate::{Format, ReadOptions, graph, porgy, ron};

/// The contents of a file, unless it is larger than any that Portwright reads.
pub fn read_file(path: &Path) -> Result<Vec<u8>, ReadError> {
    read_bytes(path).map_err(|error| unopened(&path.display().to_string(), &error))
}

/// What a model file holds. Its syntax has been checked, but not its meaning: see [`Document::compile`].
#[derive(Clone, Debug)]
pub struct Document {
    /// The texts that the model's spans point into, the file itself first.
    pub sources: Sources,
    /// The declarations, with each import replaced by those that it brings.
    pub model: Model,
    /// The number of rewriting steps that the file records beside the model.
    pub recorded_steps: u64,
    /// The PORGY project that the model was translated from, if it was.
    pub porgy: Option<Arc<porgy::Import>>,
}

impl Document {
    /// Reads a file, and gives its warnings too. If its extension names no format, its text decides.
    pub fn read(path: &Path) -> Result<(Self, Vec<Diagnostic>), ReadError> {
        Self::read_with(path, &ReadOptions::default())
    }

    /// Does the same as [`Document::read`], with options for a graph from another tool.
    pub fn read_with(path: &Path, options: &ReadOptions) -> Result<(Self, Vec<Diagnostic>), ReadError> {
        match (*options == ReadOptions::default()).then(|| read::stream_trace(path)).flatten() {
            Some(trace) => Ok((trace?, Vec::new())),
            None => Input::open(path)?.parse(Sources::new(), options, &[]),
        }
    }

    /// Reads bytes that messages call `name`. Their imports are found from the current folder.
    pub fn from_bytes(name: &str, bytes: Vec<u8>) -> Result<(Self, Vec<Diagnostic>), ReadError> {
        Self::from_bytes_with(name, bytes, &ReadOptions::default())
    }

    /// Does the same as [`Document::from_bytes`], with options for a graph from another tool.
    pub fn from_bytes_with(
        name: &str,
        bytes: Vec<u8>,
        options: &ReadOptions,
    ) -> Result<(Self, Vec<Diagnostic>), ReadError> {
        Input::given(name, bytes).parse(Sources::new(), options, &[])
    }

    /// Checks the model, and gives its warnings too.
    pub fn compile(&self) -> Result<(Compiled, Vec<Diagnostic>), ReadError> {
        let mut report = Vec::new();
        match Program::compile(&self.model, &mut report) {
            Some(compiled) => Ok((compiled, report)),
            None => Err(ReadError::new(&self.sources, report)),
        }
    }

    /// Writes the whole model in `.pw` or RON, or its [start graph](Self::start_graph) in any other format.
    pub fn write(&self, out: &mut dyn Write, format: Format) -> Result<(), WriteError> {
        match format {
            Format::Pw => graph::buffered(out, |out| write!(out, "{}", self.model))?,
            Format::Ron => graph::buffered(out, |out| ron::write::model(out, &self.model))?,
            _ => {
                let (compiled, _) = self.compile()?;
                graph::write(out, &compiled.graphs[self.start_graph()?], format)?;
            }
        }
        Ok(())
    }
}
