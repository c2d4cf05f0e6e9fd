//! Why a document could not be read or written.

use std::{fmt, io};

use portwright_rules::{Diagnostic, Span};
use portwright_strategy::source::Sources;

/// What is wrong with a file. `Display` shows it without colour.
#[derive(Clone)]
pub struct ReadError {
    /// The texts that the diagnostics point into.
    pub sources: Sources,
    /// At least one error, and any warnings. One about a file as a whole has no place, and names the file.
    pub diagnostics: Vec<Diagnostic>,
}

impl ReadError {
    pub(crate) fn new(sources: &Sources, diagnostics: Vec<Diagnostic>) -> Self {
        Self { sources: sources.clone(), diagnostics }
    }

    /// The diagnostics as a compiler prints them, ending in a line end.
    pub fn render(&self, colour: bool) -> String {
        self.sources.render(&self.diagnostics, colour)
    }
}

/// The error for a file that yields no text to point into.
pub(crate) fn unreadable(name: &str, cause: impl fmt::Display) -> Diagnostic {
    Diagnostic::error(Span::NONE, format!("cannot read {name}: {cause}"))
}

/// The error for a file that the system cannot open or read.
pub(crate) fn unopened(name: &str, error: &io::Error) -> ReadError {
    let cause = match error.kind() {
        io::ErrorKind::NotFound => "there is no such file".to_owned(),
        io::ErrorKind::IsADirectory => "it is a folder".to_owned(),
        io::ErrorKind::PermissionDenied => "permission is denied".to_owned(),
        _ => error.to_string(),
    };
    ReadError::new(&Sources::new(), vec![unreadable(name, cause)])
}

impl fmt::Display for ReadError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(self.render(false).trim_end())
    }
}

/// The same as `Display`, since the sources may be huge.
impl fmt::Debug for ReadError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}

impl std::error::Error for ReadError {}

/// Why a document could not be written.
#[derive(Debug, thiserror::Error)]
pub enum WriteError {
    /// The format holds one graph, and the model is invalid or has no start graph. Nothing was written.
    #[error(transparent)]
    Model(#[from] ReadError),
    /// The writer failed.
    #[error(transparent)]
    Io(#[from] io::Error),
}
