//! Reading what comes before a trace's entries: its version, run, model and start graph.

use std::io::Read;

use portwright_rules::{Diagnostic, Span, Spanned};
use portwright_strategy::derivation::Run;
use portwright_strategy::source::Sources;
use portwright_strategy::syntax::{
    Declaration, DeclarationKind, GraphAttrs, GraphDecl, GraphEdge, GraphNode, GraphPort, Word, parse_model,
};

use super::VERSION;
use super::checksum::Checksum;
use super::notation::Notation;
use super::record::{self, Attrs, Edge, End, Node};
use super::split::Splitter;
use crate::{Document, ReadError};

/// The name that the start graph has in a trace's model.
pub(super) const START: &str = "main";

#[derive(Debug)]
pub(super) struct Head {
    pub document: Document,
    pub run: Option<Run>,
}

/// Reads as far as the bracket that opens `entries`. The document's sources are `sources` and then its own.
pub(super) fn read<R: Read>(
    input: &mut Splitter<R>,
    checksum: &mut Checksum,
    mut sources: Sources,
) -> Result<Head, ReadError> {
    check_version(input)?;
    let origin = {
        let mut ahead = sources.clone();
        let file = ahead.add("", "");
        ahead.file_span(file).start
    };
    let (mut seed, mut strategy, mut all, mut model) = (None, None, false, None);
    let mut start = StartGraph::default();
    let mut seen = Vec::new();
    loop {
        let name = next_field(input, &mut seen, &FIELDS)?;
        match name.ok_or_else(|| input.error("the trace has no `entries`"))? {
            "seed" => seed = Some(value(input)?),
            "strategy" => strategy = Some(value(input)?),
            "all" => all = value(input)?,
            "model" => model = Some((value::<String>(input)?, input.line())),
            "start_nodes" => each_row(input, |input| {
                input
                    .parse()
                    .inspect(|node| checksum.node(node))
                    .map(|node| start.node(&node, input.span(origin)))
            })?,
            "start_edges" => each_row(input, |input| {
                input
                    .parse()
                    .inspect(|edge| checksum.edge(edge))
                    .map(|edge| start.edge(&edge, input.span(origin)))
            })?,
            _ => break,
        }
    }
    let (text, line) = model.ok_or_else(|| input.error("the trace has no `model` before its `entries`"))?;
    input.expect(b'[')?;
    sources.add(&input.name, input.text());
    let file = match input.notation {
        Notation::Ron => sources.add(&input.name, "\n".repeat(line - 1) + &text),
        Notation::Json => sources.add(format!("the model in {}", input.name), text),
    };
    let (mut model, mut report) = parse_model(&sources, file);
    let imports = model.declarations.iter().filter(|item| matches!(item.kind, DeclarationKind::Import(_)));
    report.extend(
        imports.map(|import| Diagnostic::error(import.span, "the model in a trace cannot import another")),
    );
    if report.iter().any(Diagnostic::is_error) {
        return Err(ReadError::new(&sources, report));
    }
    model.declarations.push(Spanned::unplaced(start.finish()));
    let run = seed.zip(strategy).map(|(seed, strategy)| (&record::Run { seed, strategy, all }).into());
    Ok(Head { document: Document { sources, model, recorded_steps: 0, porgy: None }, run })
}

const FIELDS: [&str; 7] = ["seed", "strategy", "all", "model", "start_nodes", "start_edges", "entries"];

fn check_version<R: Read>(input: &mut Splitter<R>) -> Result<(), ReadError> {
    if !input.open()? {
        return Err(input.error("this is not a trace, which starts with `Trace(` in RON or `{` in JSON"));
    }
    input.next_value()?;
    if input.field_name()? != "version" {
        return Err(input.error("the first field of a trace must be `version`"));
    }
    input.expect(b':')?;
    match value(input)? {
        1..=VERSION => Ok(()),
        0 => Err(input.error("a version is a whole number, from 1 up")),
        version => Err(input.error(&format!(
            "this trace is in version {version} of the format, and this release reads up to version \
             {VERSION}; use a newer Portwright"
        ))),
    }
}

/// Reads the name and colon of a field that is `known` but not yet `seen`, unless the trace ends here.
pub(super) fn next_field<R: Read>(
    input: &mut Splitter<R>,
    seen: &mut Vec<&'static str>,
    known: &[&'static str],
) -> Result<Option<&'static str>, ReadError> {
    if !input.next_item(false, input.notation.brackets().1.as_bytes()[0])? {
        return Ok(None);
    }
    let written = input.field_name()?;
    let Some(&name) = known.iter().find(|name| **name == written) else {
        return Err(input.error(&format!("expected one of the fields of a trace: `{}`", known.join("`, `"))));
    };
    if seen.contains(&name) {
        return Err(input.error(&format!("the field `{name}` is given twice")));
    }
    seen.push(name);
    input.expect(b':').map(|()| Some(name))
}

pub(super) fn value<T: serde::de::DeserializeOwned>(input: &mut Splitter<impl Read>) -> Result<T, ReadError> {
    input.next_value()?;
    input.parse()
}

fn each_row<R: Read>(
    input: &mut Splitter<R>,
    mut read: impl FnMut(&Splitter<R>) -> Result<(), ReadError>,
) -> Result<(), ReadError> {
    input.expect(b'[')?;
    let mut is_first = true;
    while input.next_item(std::mem::take(&mut is_first), b']')? {
        read(input)?;
    }
    Ok(())
}

/// The start graph as a declaration, which the compiler then checks like any other.
#[derive(Default)]
struct StartGraph {
    graph: GraphDecl,
    position: Vec<Word>,
}

impl StartGraph {
    fn node(&mut self, node: &Node, span: Span) {
        let [name, node_type] = [&node.name, &node.node_type].map(|text| self.graph.words.intern(text, span));
        let attrs = self.attrs(&node.attrs, span);
        self.graph.nodes.push(GraphNode { name, node_type, attrs });
        for (port, attrs) in &node.ports.0 {
            let port = GraphPort { node: name, port: self.graph.words.intern(port, span) };
            let attrs = self.attrs(attrs, span);
            self.graph.ports.push((port, attrs));
        }
        self.position.extend(node.position.then_some(name));
        self.graph.banned.extend(node.banned.then_some(name));
    }

    fn edge(&mut self, edge: &Edge, span: Span) {
        let [tail, head] = [&edge.from, &edge.to].map(|(node, port): &End| GraphPort {
            node: self.graph.words.intern(node, span),
            port: self.graph.words.intern(port, span),
        });
        let attrs = self.attrs(&edge.attrs, span);
        self.graph.edges.push(GraphEdge { tail, head, directed: edge.directed, attrs });
    }

    fn attrs(&mut self, attrs: &Attrs, span: Span) -> GraphAttrs {
        attrs.0.iter().map(|(key, value)| (self.graph.words.intern(key, span), value.0.clone())).collect()
    }

    fn finish(self) -> Declaration {
        let position = (self.position.len() < self.graph.nodes.len()).then_some(self.position);
        let graph = GraphDecl { name: Spanned::unplaced(START.to_owned()), position, ..self.graph };
        Declaration { doc: None, kind: DeclarationKind::Graph(graph) }
    }
}
