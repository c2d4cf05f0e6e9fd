//! A valid version of the model.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use indexmap::IndexMap;
use portwright_formats::Document;
use portwright_graphs::Graph;
use portwright_rules::Diagnostic;
use portwright_strategy::syntax::DeclarationKind;
use portwright_strategy::{Compiled, Program};

use super::Logic;

/// Finds a program's native functions. What they write is lost, unless a run has a `Transcript`.
pub(super) fn link(program: &Program) -> Result<(), Vec<Diagnostic>> {
    program.link(&portwright_logic::native::natives(Arc::new(|_, _| {})))
}

/// A model that has no errors. It never changes: an edit leads to another.
#[derive(Debug)]
pub struct Checked {
    /// Different for each one made, and greater for later ones.
    pub revision: u64,
    /// The syntax trees, and the texts that all spans point into, the open file first.
    pub document: Document,
    /// The types, rules and strategies.
    pub program: Arc<Program>,
    /// The graphs by name, in the order declared.
    pub graphs: IndexMap<String, Arc<Graph>>,
    /// The logic program that it was compiled from, if it was.
    pub logic: Option<Logic>,
}

impl Checked {
    /// The next revision, from a document and what it compiled to.
    pub fn new(document: Document, compiled: Compiled) -> Self {
        // A function that is not found is an error of the analysis, and a fault if it is called.
        let _ = link(&compiled.program);
        let graphs = compiled.graphs.into_iter().map(|(name, graph)| (name, Arc::new(graph))).collect();
        Self {
            revision: Self::next_revision(),
            document,
            program: Arc::new(compiled.program),
            graphs,
            logic: None,
        }
    }

    pub(super) fn next_revision() -> u64 {
        static REVISIONS: AtomicU64 = AtomicU64::new(1);
        REVISIONS.fetch_add(1, Ordering::Relaxed)
    }

    /// The names of its focuses as they are written, in the order declared.
    pub fn focus_names(&self) -> impl Iterator<Item = &str> {
        let names = self.document.model.declarations.iter().filter_map(|declared| match &declared.kind {
            DeclarationKind::Focus(name, _) => Some(self.document.sources.text(name.span)),
            _ => None,
        });
        names.filter(|name| !name.is_empty())
    }
}
