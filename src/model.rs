//! Checked models.

use std::fmt;
use std::io::{self, Write};
use std::path::Path;
use std::sync::Arc;

use portwright_formats::Document;
use portwright_logic::native::natives;
use portwright_rules::{Diagnostic, Interrupt};
use portwright_strategy::Compiled;

use crate::job::Job;
use crate::{Error, Outcome, RunOptions};

/// A model that has been read and checked: node types, graphs, rules and strategies.
#[derive(Clone)]
pub struct Model {
    pub(crate) document: Document,
    pub(crate) compiled: Compiled,
    pub(crate) warnings: Vec<Diagnostic>,
}

impl Model {
    /// Reads a `.pw` or RON file and what it imports, or a graph from another tool.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::check(Document::read(path.as_ref()).map_err(Error::reading)?)
    }

    /// Reads source text, which messages call `name`. Its imports are found from the current folder.
    pub fn parse(name: &str, text: &str) -> Result<Self, Error> {
        Self::check(Document::from_bytes(name, text.into()).map_err(Error::reading)?)
    }

    pub(crate) fn check((document, mut warnings): (Document, Vec<Diagnostic>)) -> Result<Self, Error> {
        let (compiled, more) = document.compile().map_err(Error::reading)?;
        // A graph program's own output is no result, so it goes where messages do.
        let console = Arc::new(|_, text: &str| _ = io::stderr().write_all(text.as_bytes()));
        compiled
            .program
            .link(&natives(console))
            .map_err(|errors| Error::located(&document.sources, &errors))?;
        warnings.extend(more);
        Ok(Self { document, compiled, warnings })
    }

    /// The warnings about the model, each as the command line prints it.
    pub fn warnings(&self) -> impl Iterator<Item = String> {
        self.warnings.iter().map(|warning| self.document.sources.render(std::slice::from_ref(warning), false))
    }

    /// The names of the rules, in the order declared.
    pub fn rule_names(&self) -> impl Iterator<Item = &str> {
        self.compiled.program.rules().iter().map(|rule| rule.name())
    }

    /// The names of the strategies, in the order declared.
    pub fn strategy_names(&self) -> impl Iterator<Item = &str> {
        self.compiled.program.strategy_names()
    }

    /// The names of the graphs, in the order declared.
    pub fn graph_names(&self) -> impl Iterator<Item = &str> {
        self.compiled.graphs.keys().map(String::as_str)
    }

    /// Runs a strategy on a copy of one of the graphs. A strategy that fails, or reaches a limit,
    /// is an [`Outcome`], not an error.
    pub fn run(&self, options: &RunOptions) -> Result<Outcome, Error> {
        let graph = self.compiled.graphs[self.start_graph(options.graph.as_deref())?].detached();
        let job =
            Job::new(&self.document, self.compiled.program.clone(), graph, options, Interrupt::default())?;
        job.run(&mut |_| {})
    }

    /// The name of the graph to start from, given the one asked for.
    pub(crate) fn start_graph<'a>(&'a self, wanted: Option<&'a str>) -> Result<&'a str, Error> {
        match wanted {
            None => self.document.start_graph().map_err(Error::reading),
            Some(name) if self.compiled.graphs.contains_key(name) => Ok(name),
            Some(name) => Err(Error::unknown("graph", name, self.graph_names())),
        }
    }
}

impl fmt::Debug for Model {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Model")
            .field("graphs", &self.graph_names().collect::<Vec<_>>())
            .field("rules", &self.rule_names().collect::<Vec<_>>())
            .field("strategies", &self.strategy_names().collect::<Vec<_>>())
            .finish()
    }
}
