//! What reading and checking one version of the text found.

use std::ops::Range;
use std::sync::Arc;

use indexmap::IndexMap;
use portwright_formats::Document;
use portwright_graphs::Graph;
use portwright_logic::Engine;
use portwright_rules::{Diagnostic, Span};
use portwright_strategy::Program;
use portwright_strategy::source::{FileImporter, Sources, load};
use portwright_strategy::syntax::{DeclarationKind, Model, NodeDecl};

use super::checked::link;
use super::{Checked, Kind};

#[derive(Debug)]
pub struct Analysis {
    pub diagnostics: Vec<Diagnostic>,
    verdict: Verdict,
}

#[derive(Debug)]
enum Verdict {
    Valid(Arc<Checked>),
    /// It parses but does not check. The graphs are there if the fault is not in them or in a type.
    Faulty(Document, IndexMap<String, Arc<Graph>>),
    Unreadable(Document),
}

impl Analysis {
    /// Reads a text whose imports are beside the file `name`, and whose language that name tells.
    pub fn new(name: &str, text: String) -> Self {
        let mut sources = Sources::new();
        let file = sources.add(name, text);
        if let Some(engine) = Engine::of_path(name.as_ref()) {
            return Self::of_logic(sources, engine);
        }
        let (model, mut diagnostics) = load(&mut sources, file, &mut FileImporter);
        let document = Document { sources, model, recorded_steps: 0, porgy: None };
        let verdict = if diagnostics.iter().any(Diagnostic::is_error) {
            Verdict::Unreadable(document)
        } else if let Some(compiled) = Program::compile(&document.model, &mut diagnostics)
            && link(&compiled.program).map_err(|errors| diagnostics.extend(errors)).is_ok()
        {
            Verdict::Valid(Arc::new(Checked::new(document, compiled)))
        } else {
            let graphs = graphs_alone(&document.model);
            Verdict::Faulty(document, graphs)
        };
        Self { diagnostics, verdict }
    }

    fn of_logic(mut sources: Sources, engine: Engine) -> Self {
        let mut diagnostics = Vec::new();
        let verdict = match super::compile(&mut sources, engine, None, &mut diagnostics) {
            Some(checked) => Verdict::Valid(Arc::new(checked)),
            None => Verdict::Unreadable(Document {
                sources,
                model: Model::default(),
                recorded_steps: 0,
                porgy: None,
            }),
        };
        // A file need not have a query of its own, since one can be typed.
        diagnostics.retain(|found| found.span != Span::NONE || !found.message.ends_with("has no query"));
        Self { diagnostics, verdict }
    }

    pub fn document(&self) -> &Document {
        match &self.verdict {
            Verdict::Valid(checked) => &checked.document,
            Verdict::Faulty(document, _) | Verdict::Unreadable(document) => document,
        }
    }

    pub fn model(&self) -> &Model {
        &self.document().model
    }

    pub fn checked(&self) -> Option<&Arc<Checked>> {
        if let Verdict::Valid(checked) = &self.verdict { Some(checked) } else { None }
    }

    /// Whether the syntax trees hold all of the text.
    pub fn parses(&self) -> bool {
        !matches!(self.verdict, Verdict::Unreadable(_))
    }

    /// Whether every graph can be drawn.
    pub fn has_its_graphs(&self) -> bool {
        self.parses() && Kind::Graph.names(self.model()).all(|name| self.graph(name).is_some())
    }

    pub fn graph(&self, name: &str) -> Option<&Arc<Graph>> {
        match &self.verdict {
            Verdict::Valid(checked) => checked.graphs.get(name),
            Verdict::Faulty(_, graphs) => graphs.get(name),
            Verdict::Unreadable(_) => None,
        }
    }

    pub fn node_types(&self) -> impl Iterator<Item = &NodeDecl> {
        self.model().declarations.iter().filter_map(|declaration| match &declaration.kind {
            DeclarationKind::Node(node) => Some(node),
            _ => None,
        })
    }

    /// The text that was read.
    pub fn text(&self) -> &str {
        let sources = &self.document().sources;
        sources.files().next().map_or("", |file| sources.file_text(file))
    }

    /// The part of that text which a span covers, unless it is in an imported file.
    pub fn range(&self, span: Span) -> Option<Range<usize>> {
        let sources = &self.document().sources;
        let own = sources.file_span(sources.files().next()?);
        let local = |offset: u32| (offset.clamp(span.start, own.end) - own.start) as usize;
        (own.start..=own.end).contains(&span.start).then(|| local(span.start)..local(span.end))
    }

    /// The names of the imported files.
    pub fn imports(&self) -> impl Iterator<Item = &str> {
        let sources = &self.document().sources;
        sources.files().skip(1).map(|file| sources.name(file)).filter(|name| !name.starts_with('<'))
    }

    /// The diagnostics that start inside a span.
    pub fn diagnostics_in(&self, span: Span) -> impl Iterator<Item = &Diagnostic> {
        self.diagnostics.iter().filter(move |found| (span.start..span.end).contains(&found.span.start))
    }
}

/// The graphs of a model, whatever is wrong with its rules and strategies.
fn graphs_alone(model: &Model) -> IndexMap<String, Arc<Graph>> {
    let needed = model
        .declarations
        .iter()
        .filter(|declaration| matches!(Kind::of(&declaration.kind), Some((Kind::Type | Kind::Graph, _))));
    let compiled = Program::compile(&Model { declarations: needed.cloned().collect() }, &mut Vec::new());
    compiled
        .into_iter()
        .flat_map(|compiled| compiled.graphs)
        .map(|(name, graph)| (name, Arc::new(graph)))
        .collect()
}
