//! PORGY's projects: `.tlpx` archives, and the `.tlp` and `.tlpb` files of Tulip that they hold.
//!
//! A project is translated into ordinary `.pw` source, so the engine knows nothing of PORGY.
//! Nothing in a file is ever executed.
//!
//! - `archive` and `tulip` read the bytes.
//! - `project` gathers what they mean, from `rule`, `formula`, `strategy` and `history`.
//! - `schema` and `census` find node types and defaults, and `write` makes the source.
//! - `replay` makes the stored steps again.

mod archive;
mod attributes;
mod census;
mod formula;
mod history;
mod names;
mod port_graph;
mod positions;
mod project;
mod replay;
mod rule;
mod scanner;
mod schema;
mod strategy;
mod tulip;
mod write;

use std::fs::File;
use std::io::Read;
use std::path::Path;

use portwright_rules::syntax::quoted;
use portwright_rules::{Diagnostic, Interrupt, Span};
use portwright_strategy::source::Sources;
use portwright_strategy::syntax::parse_model;
use rustc_hash::FxHashSet;

use self::replay::{Replayer, STAND_IN};
use self::schema::Schema;
use self::write::Translation;
use crate::document::{read_bytes, unopened, unreadable};
use crate::trace::Report;
use crate::{Document, Format, Project, ReadError};

const EXTENSIONS: [&str; 3] = ["tlpx", "tlp", "tlpb"];

/// Whether a file's name or, failing that, its first bytes say that it is a PORGY project.
pub fn recognises(name: &str, start: &[u8]) -> bool {
    let extension = Path::new(name).extension().unwrap_or_default();
    let is_packed = start.starts_with(archive::ZIP_MAGIC) || start.starts_with(archive::GZIP_MAGIC);
    EXTENSIONS.iter().any(|known| extension.eq_ignore_ascii_case(known))
        || (Format::from_path(Path::new(name)).is_err() && (is_packed || tulip::Tulip::starts(start)))
}

/// The same for a path. Only a regular file is looked into, since a pipe would lose what was read.
pub fn is_at(path: &Path) -> bool {
    let mut start = Vec::new();
    let read = path.is_file().then(|| File::open(path)?.take(4096).read_to_end(&mut start));
    recognises(&path.to_string_lossy(), if matches!(read, Some(Ok(_))) { &start } else { &[] })
}

/// A PORGY project, and its translation.
#[derive(Debug)]
pub struct Import {
    name: String,
    project: project::Project,
    schema: Schema,
    translation: Translation,
}

impl Import {
    /// Reads a file.
    pub fn open(path: &Path) -> Result<Self, ReadError> {
        let name = path.display().to_string();
        Self::read(&name, read_bytes(path).map_err(|error| unopened(&name, &error))?)
    }

    /// Reads bytes that messages call `name`.
    pub fn read(name: &str, bytes: Vec<u8>) -> Result<Self, ReadError> {
        let read = || {
            let project = project::Project::read(archive::unpack(bytes)?)?;
            let schema = Schema::infer(&project);
            let translation = write::translate(&project, &schema)?;
            Ok(Self { name: name.to_owned(), project, schema, translation })
        };
        read().map_err(|cause: String| refusal(name, &cause))
    }

    /// What could not be carried over.
    pub fn warnings(&self) -> Vec<Diagnostic> {
        self.translation.warnings.iter().map(|warning| Diagnostic::warning(Span::NONE, warning)).collect()
    }

    /// The names of the rules in PORGY, sorted. Unlike the model's, they may repeat.
    pub fn rule_names(&self) -> impl Iterator<Item = &str> {
        self.project.rules.iter().map(|rule| self.project.name(rule.subgraph))
    }

    /// The names of the strategies in PORGY, sorted, whether or not they could be read.
    pub fn strategy_names(&self) -> impl Iterator<Item = &str> {
        self.project.strategies.iter().map(|strategy| strategy.original_name.as_str())
    }

    /// The model. Its sources are `sources` and then the translation, under the project's name.
    pub fn document(&self, sources: Sources) -> Result<Document, ReadError> {
        self.parse(sources, self.translation.source.clone())
    }

    /// Makes each stored step again with the translated rules, and compares the outcome.
    pub fn replay(&self, interrupt: &Interrupt) -> Result<Report, ReadError> {
        let (compiled, _) = self.document(Sources::new())?.compile()?;
        Ok(Replayer::new(&self.project, &self.schema, compiled.program, interrupt).verify())
    }

    /// The source and the positions as one of our projects, with no derivation.
    pub fn design(&self) -> Project {
        let Translation { source, positions, .. } = &self.translation;
        Project { source: source.clone(), positions: positions.clone(), trace: None }
    }

    /// The stored derivation as a trace in RON, unless there is none or this is interrupted.
    ///
    /// Of several trees, it is the first that has a step.
    pub fn trace(&self, interrupt: &Interrupt) -> Result<Option<String>, ReadError> {
        let history = &self.project.history;
        let parents: FxHashSet<_> = history.links.iter().map(|link| link.from).collect();
        let grows = |(root, _): &(&u32, _)| parents.contains(*root);
        let Some((&root, (graph, _))) = history.roots.iter().zip(&self.project.graphs).find(grows) else {
            return Ok(None);
        };
        let write = |source: String| {
            let document = self.parse(Sources::new(), source)?;
            let (compiled, _) = document.compile()?;
            let replayer = Replayer::new(&self.project, &self.schema, compiled.program, interrupt);
            let trace = replay::write_trace(replayer, &document, root, &compiled.graphs[graph]);
            trace.map_err(|cause| refusal(&self.name, &cause.to_string()))
        };
        // The trace's model gets the stand-in only if it cannot do without.
        let source = &self.translation.source;
        let with_stand_in = || format!("{source}\nrule {} {{ where false => }}\n", quoted(STAND_IN));
        let trace = write(source.clone()).or_else(|_| write(with_stand_in()))?;
        Ok(trace.map(|bytes| String::from_utf8_lossy(&bytes).into_owned()))
    }

    fn parse(&self, mut sources: Sources, source: String) -> Result<Document, ReadError> {
        let file = sources.add(&self.name, source);
        let (model, report) = parse_model(&sources, file);
        if report.iter().any(Diagnostic::is_error) {
            return Err(ReadError::new(&sources, report));
        }
        let recorded_steps = self.project.history.steps().count() as u64;
        Ok(Document { sources, model, recorded_steps, porgy: None })
    }
}

fn refusal(name: &str, cause: &str) -> ReadError {
    ReadError::new(&Sources::new(), vec![unreadable(name, cause)])
}
