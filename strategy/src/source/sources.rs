//! The texts of a model, laid end to end so that one offset names a file and a place in it.

use std::fmt;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

use portwright_rules::{Diagnostic, Span};

/// A file in a [`Sources`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct FileId(usize);

/// A place in a file, as an editor counts it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Location {
    /// The file's name.
    pub file: String,
    /// The line, from 1.
    pub line: usize,
    /// The character in the line, from 1.
    pub column: usize,
}

impl fmt::Display for Location {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}:{}:{}", self.file, self.line, self.column)
    }
}

/// The texts that spans point into. Clones share them.
#[derive(Clone, Debug, Default)]
pub struct Sources {
    files: Vec<Arc<File>>,
}

#[derive(Debug)]
pub(super) struct File {
    pub name: String,
    pub text: String,
    span: Span,
    /// Whether the text was left out because offsets would not have been enough for it.
    refused: bool,
    line_starts: OnceLock<Vec<u32>>,
}

impl Sources {
    /// No files.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a file. If the texts would pass 4 GiB in all, it is left empty, and parsing it says why.
    pub fn add(&mut self, name: impl Into<String>, text: impl Into<String>) -> FileId {
        let text = text.into();
        // The gap of one gives the end of each file an offset of its own.
        let start = self.files.last().map_or(1, |last| last.span.end.saturating_add(1));
        let end = u32::try_from(text.len()).ok().and_then(|length| start.checked_add(length));
        self.files.push(Arc::new(File {
            name: name.into(),
            text: if end.is_some() { text } else { String::new() },
            span: Span { start, end: end.unwrap_or(start) },
            refused: end.is_none(),
            line_starts: OnceLock::new(),
        }));
        FileId(self.files.len() - 1)
    }

    /// The files, in the order added.
    pub fn files(&self) -> impl Iterator<Item = FileId> + use<> {
        (0..self.files.len()).map(FileId)
    }

    /// A file's name.
    pub fn name(&self, file: FileId) -> &str {
        &self.files[file.0].name
    }

    /// A file's whole text.
    pub fn file_text(&self, file: FileId) -> &str {
        &self.files[file.0].text
    }

    /// The span of a file's whole text.
    pub fn file_span(&self, file: FileId) -> Span {
        self.files[file.0].span
    }

    /// The file in which a span starts.
    pub fn file_of(&self, span: Span) -> Option<FileId> {
        let index = self.files.partition_point(|file| file.span.start <= span.start).checked_sub(1)?;
        (span.start <= self.files[index].span.end).then_some(FileId(index))
    }

    /// The text of a span, which is empty if the span is no place.
    pub fn text(&self, span: Span) -> &str {
        self.find(span).map_or("", |(file, range)| &file.text[range])
    }

    /// Where a span starts.
    pub fn locate(&self, span: Span) -> Option<Location> {
        let (file, range) = self.find(span)?;
        let (line, extent) = file.line_at(range.start);
        let column = file.text[extent.start..range.start].chars().count() + 1;
        Some(Location { file: file.name.clone(), line, column })
    }

    /// The error for a file that [`Sources::add`] left empty.
    pub(crate) fn refusal(&self, file: FileId) -> Option<Diagnostic> {
        let file = &self.files[file.0];
        file.refused.then(|| Diagnostic::error(file.span, "the files of a model cannot pass 4 GiB in all"))
    }

    /// A span's file, and the part of its text that the span covers.
    pub(super) fn find(&self, span: Span) -> Option<(&File, Range<usize>)> {
        let file = &*self.files[self.file_of(span)?.0];
        let local = |offset: u32| file.text.floor_char_boundary((offset - file.span.start) as usize);
        Some((file, local(span.start)..local(span.end.max(span.start))))
    }
}

impl File {
    /// The number of the line that holds `offset`, and its extent without the line feed.
    pub fn line_at(&self, offset: usize) -> (usize, Range<usize>) {
        let starts = self.line_starts.get_or_init(|| {
            std::iter::once(0).chain(self.text.match_indices('\n').map(|(at, _)| at as u32 + 1)).collect()
        });
        let line = starts.partition_point(|start| *start as usize <= offset);
        (line, starts[line - 1] as usize..starts.get(line).map_or(self.text.len(), |next| *next as usize - 1))
    }
}
