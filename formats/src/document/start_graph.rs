//! Which graph a run starts from, and taking it from another file.

use std::collections::HashMap;
use std::path::Path;

use portwright_graphs::Value;
use portwright_rules::syntax::Name;
use portwright_rules::{Diagnostic, Span};
use portwright_strategy::syntax::{DeclarationKind, Model, NodeDecl};

use super::{Document, Input, ReadError};
use crate::ReadOptions;

/// The name of a graph that was taken from another file, and the warnings about that file.
type Taken = Result<(String, Vec<Diagnostic>), ReadError>;

/// The most graphs that a message names.
const MOST_LISTED: usize = 12;

impl Document {
    /// The name of `graph main`, or else of the only graph.
    pub fn start_graph(&self) -> Result<&str, ReadError> {
        let file = self.sources.files().next().map_or("the model", |file| self.sources.name(file));
        start_graph(&self.model, file).map_err(|error| ReadError::new(&self.sources, vec![error]))
    }

    /// Adds the start graph of another file, in place of any graph of its name.
    ///
    /// The file's node types are added too. One that both files declare must have the same ports in
    /// both, and takes the model's defaults, which must include any that the file gives. After
    /// an error this document is unchanged.
    pub fn replace_graph(&mut self, path: &Path, options: &ReadOptions) -> Taken {
        self.take_graph(Input::open(path)?, &path.display().to_string(), options)
    }

    /// Does the same as [`Document::replace_graph`], with bytes that messages call `name`.
    pub fn replace_graph_from_bytes(&mut self, name: &str, bytes: Vec<u8>, options: &ReadOptions) -> Taken {
        self.take_graph(Input::given(name, bytes), name, options)
    }

    fn take_graph(&mut self, input: Input, file: &str, options: &ReadOptions) -> Taken {
        let ours: Vec<_> = node_types(&self.model).collect();
        let (Self { sources, model: other, .. }, warnings) =
            input.parse(self.sources.clone(), options, &ours)?;
        let name =
            start_graph(&other, file).map_err(|error| ReadError::new(&sources, vec![error]))?.to_owned();
        let is_start = |kind: &DeclarationKind| graph_name(kind) == Some(&name);

        let known: HashMap<_, _> = ours.iter().map(|node| (node.name.as_str(), *node)).collect();
        let conflicts =
            node_types(&other).filter_map(|theirs| conflict(known.get(theirs.name.as_str())?, theirs));
        let conflicts: Vec<_> = conflicts.collect();
        if !conflicts.is_empty() {
            return Err(ReadError::new(&sources, conflicts));
        }
        let mut added = other.declarations;
        added.retain(|declaration| match &declaration.kind {
            DeclarationKind::Node(node) => !known.contains_key(node.name.as_str()),
            kind => is_start(kind),
        });
        self.model.declarations.retain(|declaration| !is_start(&declaration.kind));
        self.model.declarations.append(&mut added);
        self.sources = sources;
        Ok((name, warnings))
    }
}

fn graph_name(kind: &DeclarationKind) -> Option<&str> {
    if let DeclarationKind::Graph(graph) = kind { Some(&graph.name) } else { None }
}

fn node_types(model: &Model) -> impl Iterator<Item = &NodeDecl> {
    model.declarations.iter().filter_map(|declaration| match &declaration.kind {
        DeclarationKind::Node(node) => Some(node),
        _ => None,
    })
}

fn start_graph<'a>(model: &'a Model, file: &str) -> Result<&'a str, Diagnostic> {
    let names: Vec<_> = model.declarations.iter().filter_map(|declared| graph_name(&declared.kind)).collect();
    match names[..] {
        [only] => Ok(only),
        _ if names.contains(&"main") => Ok("main"),
        [] => Err(Diagnostic::error(Span::NONE, format!("{file} has no graph"))
            .with_help("declare one, as in `graph main { x: T }`")),
        _ => {
            let listed = names[..names.len().min(MOST_LISTED)].join("`, `");
            Err(Diagnostic::error(
                Span::NONE,
                format!("{file} has several graphs, and none is called `main`"),
            )
            .with_help(format!("choose one with --graph where there is that option, or call it `main`; they include `{listed}`")))
        }
    }
}

/// The error for a declaration of a type that has other ports than ours, or a default that ours lacks.
fn conflict(ours: &NodeDecl, theirs: &NodeDecl) -> Option<Diagnostic> {
    let covers = |ours: &[(Name, Value)], theirs: &[(Name, Value)]| {
        theirs.iter().all(|default| ours.contains(default))
    };
    let our_ports: HashMap<_, _> =
        ours.ports.iter().map(|port| (port.name.as_str(), &port.defaults)).collect();
    let agrees = ours.ports.len() == theirs.ports.len()
        && covers(&ours.defaults, &theirs.defaults)
        && theirs
            .ports
            .iter()
            .all(|port| our_ports.get(port.name.as_str()).is_some_and(|ours| covers(ours, &port.defaults)));
    (!agrees).then(|| {
        let message = format!("the node type `{}` is not the same as in the model", theirs.name.value);
        Diagnostic::error(theirs.name.span, message)
            .with_related(ours.name.span, format!("the model has `{ours}`"))
            .with_help(format!("this file has `{theirs}`; remove that to use the model's"))
    })
}
