//! The one error type of the library and the command line.

use std::fmt;
use std::path::Path;

use portwright_formats::ReadError;
use portwright_rules::{Diagnostic, Span};
use portwright_strategy::source::Sources;

/// Bad input, a run-time error in a model, or a file that could not be read or written.
///
/// `Display` gives the message that the command line prints, with file, line and cause.
#[derive(Clone)]
pub struct Error {
    plain: String,
    coloured: String,
}

impl Error {
    /// An error from a function that renders it with or without colour.
    pub(crate) fn rendered(render: impl Fn(bool) -> String) -> Self {
        let [plain, coloured] = [false, true].map(|colour| render(colour).trim_end().to_owned());
        Self { plain, coloured }
    }

    pub(crate) fn located(sources: &Sources, diagnostics: &[Diagnostic]) -> Self {
        Self::rendered(|colour| sources.render(diagnostics, colour))
    }

    /// An error that belongs to no place in a file.
    pub(crate) fn unplaced(diagnostic: Diagnostic) -> Self {
        Self::located(&Sources::new(), &[diagnostic])
    }

    pub(crate) fn new(message: impl fmt::Display) -> Self {
        Self::unplaced(Self::about(message))
    }

    /// A diagnostic for [`Error::unplaced`], to add advice to.
    pub(crate) fn about(message: impl fmt::Display) -> Diagnostic {
        Diagnostic::error(Span::NONE, message.to_string())
    }

    /// The error for asking for a graph, rule or sample that does not exist.
    pub(crate) fn unknown<'a>(what: &str, name: &str, known: impl Iterator<Item = &'a str>) -> Self {
        const MOST_LISTED: usize = 20;
        let known: Vec<_> = known.collect();
        let mut error = Self::about(format!("there is no {what} `{name}`"));
        if (1..=MOST_LISTED).contains(&known.len()) {
            error = error.with_help(format!("choose from `{}`", known.join("`, `")));
        }
        Self::unplaced(error.suggesting(name, known))
    }

    // Not `From`, which would make the internal error type part of the public face.
    pub(crate) fn reading(error: ReadError) -> Self {
        Self::rendered(|colour| error.render(colour))
    }

    pub(crate) fn writing(path: &Path, cause: impl fmt::Display) -> Self {
        Self::new(format!("cannot write {}: {cause}", path.display()))
    }

    pub(crate) fn text(&self, colour: bool) -> &str {
        if colour { &self.coloured } else { &self.plain }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.plain)
    }
}

/// The same as `Display`, so that an error returned from `main` is readable.
impl fmt::Debug for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}

impl std::error::Error for Error {}
