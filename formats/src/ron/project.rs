//! Projects: a model's text, where its nodes are drawn, and a derivation, in one RON file.
//!
//! Every later release must read what these types accept, so a field may be added only with a default.

use std::collections::BTreeMap;
use std::io::{self, Write};

use portwright_rules::Diagnostic;
use portwright_strategy::source::Sources;
use serde::de::IgnoredAny;
use serde::{Deserialize, Serialize};

use super::reader::Reader;
use super::schema::Text;
use super::{VERSION, top_level_name};
use crate::ReadError;

/// The centres of nodes, by name.
pub type Centres = BTreeMap<String, [f32; 2]>;

/// Where the nodes of a model are drawn. A node that is not listed is laid out afresh.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Positions {
    /// Those of each graph.
    pub graphs: BTreeMap<String, Centres>,
    /// Those of each rule's left side, with its negative patterns.
    pub left_sides: BTreeMap<String, Centres>,
    /// Those of each rule's right side.
    pub right_sides: BTreeMap<String, Centres>,
}

/// What a project file holds.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Project {
    /// The model as `.pw` text, which need not be valid.
    pub source: String,
    /// Where its nodes are drawn.
    pub positions: Positions,
    /// The text of a trace. It has a model of its own, since the source may have changed since.
    pub trace: Option<String>,
}

/// The number of lines of a project file that come before its source and before its trace.
#[derive(Clone, Copy, Debug)]
pub(crate) struct LinesBefore {
    pub source: usize,
    pub trace: usize,
}

#[derive(Deserialize)]
#[serde(rename = "Project", deny_unknown_fields, bound = "'de: 'a")]
struct Written<'a> {
    /// It is checked before the rest is read.
    #[serde(rename = "version")]
    _version: IgnoredAny,
    source: Text<'a>,
    #[serde(default)]
    positions: Positions,
    #[serde(default)]
    trace: Option<Text<'a>>,
}

impl Project {
    /// Whether a text starts as a project does.
    pub(crate) fn starts(text: &str) -> bool {
        top_level_name(text) == Some("Project")
    }

    /// Reads the text of a file that messages call `name`.
    pub(crate) fn parse(name: &str, text: String) -> Result<(Self, LinesBefore), ReadError> {
        let mut sources = Sources::new();
        let file = sources.add(name, text);
        let mut reader = Reader::new(&sources, file);
        let read = Self::read(&mut reader, &sources, sources.file_text(file));
        reader.finish(read).map_err(|errors| ReadError::new(&sources, errors))
    }

    fn read<'a>(reader: &mut Reader<'a>, sources: &Sources, text: &'a str) -> Option<(Self, LinesBefore)> {
        reader.check_version("Project", text)?;
        let Written { source, positions, trace, .. } = reader.parse(text)?;
        let mut embedded = |text| {
            let (text, span) = reader.string(text)?;
            Some((text.into_owned(), sources.locate(span)?.line - 1))
        };
        let (source, source_line) = embedded(source)?;
        let (trace, trace_line) = match trace {
            Some(trace) => embedded(trace).map(|(trace, line)| (Some(trace), line))?,
            None => (None, 0),
        };
        if let Some(node) = positions.first_out_of_range() {
            let message = format!("the position of `{node}` is not a number of a sensible size");
            let at = text.rfind("positions").map_or(text, |at| &text[at..at + "positions".len()]);
            return reader.report(Diagnostic::error(reader.span(at), message));
        }
        Some((Self { source, positions, trace }, LinesBefore { source: source_line, trace: trace_line }))
    }

    /// Writes the file. The texts are raw strings, so they read and compare as they would alone.
    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let style = ron::ser::PrettyConfig::new().indentor("  ").new_line("\n");
        let positions = ron::ser::to_string_pretty(&self.positions, style).map_err(io::Error::other)?;
        writeln!(out, "Project(\n  version: {VERSION},\n  source: {},", raw(&self.source))?;
        writeln!(out, "  positions: {},", positions.replace('\n', "\n  "))?;
        if let Some(trace) = &self.trace {
            writeln!(out, "  trace: Some({}),", raw(trace))?;
        }
        writeln!(out, ")")
    }
}

impl Positions {
    /// The largest coordinate. No layout comes near it, and sums and squares of it stay finite.
    const RANGE: f32 = 1e9;

    fn first_out_of_range(&self) -> Option<&str> {
        let drawings =
            [&self.graphs, &self.left_sides, &self.right_sides].into_iter().flat_map(BTreeMap::values);
        let is_sound = |centre: &[f32; 2]| centre.iter().all(|value| value.abs() <= Self::RANGE);
        drawings.flatten().find(|(_, centre)| !is_sound(centre)).map(|(name, _)| name.as_str())
    }
}

/// A raw string, fenced by more `#` than follow any quote in it.
fn raw(text: &str) -> impl std::fmt::Display {
    let after_quotes =
        text.split('"').skip(1).map(|rest| rest.bytes().take_while(|byte| *byte == b'#').count());
    let fence = "#".repeat(after_quotes.max().unwrap_or(0) + 1);
    std::fmt::from_fn(move |out| write!(out, "r{fence}\"{text}\"{fence}"))
}
