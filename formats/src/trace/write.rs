//! Streaming a trace to a file.

use std::io::{self, BufWriter, ErrorKind, Write};
use std::sync::Arc;

use portwright_graphs::Graph;
use portwright_strategy::derivation::{Cause, Caused, Causes, Entry, Run};
use portwright_strategy::syntax::{DeclarationKind, Model};
use portwright_strategy::{Ending, Program};
use rustc_hash::FxHashMap;
use serde::Serialize;

use super::VERSION;
use super::checksum::Checksum;
use super::dot::Drawing;
use super::encode::Encoder;
use super::notation::Notation;
use super::record::{self, Record};
use crate::{Document, Format};

/// Writes a derivation as it is made. It buffers its output, and keeps no entry.
#[derive(Debug)]
pub struct TraceWriter<W: Write> {
    out: BufWriter<W>,
    style: Style,
    encoder: Encoder,
    run: Option<Run>,
    causes: Causes,
    operators: FxHashMap<Arc<Cause>, usize>,
    has_result: bool,
}

#[derive(Debug)]
enum Style {
    Data(Data),
    Dot(Drawing),
}

impl<W: Write> TraceWriter<W> {
    /// Writes all that comes before the entries.
    ///
    /// `program` was compiled from `document`, whose sources must hold any strategy added to it since.
    /// `run` is `None` for a tree that no single run made. `.pw` and pictures are refused, with nothing written.
    pub fn new(
        out: W,
        format: Format,
        document: &Document,
        program: &Arc<Program>,
        start: &Graph,
        run: Option<Run>,
    ) -> io::Result<Self> {
        let mut out = BufWriter::with_capacity(1 << 16, out);
        let encoder = Encoder::new(Arc::clone(program), start);
        let mut data = |notation| {
            Data::begin(&mut out, notation, run.as_ref(), &document.model, start, &encoder).map(Style::Data)
        };
        let style = match format {
            Format::Ron => data(Notation::Ron)?,
            Format::Json => data(Notation::Json)?,
            Format::Dot => Style::Dot(Drawing::begin(&mut out, run.as_ref())?),
            Format::Svg | Format::Png | Format::Tex | Format::Tikz => {
                let refusal =
                    "a picture cannot hold a trace; write a .ron file, and draw that with `render --tree`";
                return Err(io::Error::new(ErrorKind::InvalidInput, refusal));
            }
            _ => {
                let holder = if format == Format::Pw { "a .pw file".to_owned() } else { format.to_string() };
                let refusal = format!("{holder} cannot hold a trace; end the name in .ron, .json or .dot");
                return Err(io::Error::new(ErrorKind::InvalidInput, refusal));
            }
        };
        let causes = Causes::new(Arc::clone(program), document.sources.clone(), run.clone());
        Ok(Self { out, style, encoder, run, causes, operators: FxHashMap::default(), has_result: false })
    }

    /// Writes the next entry of a machine's run.
    pub fn write(&mut self, entry: &Entry) -> io::Result<()> {
        let cause = entry.op().map(|op| self.causes.of(*op));
        self.write_entry(entry, cause.as_ref())
    }

    /// Writes the next entry of a tree.
    pub fn write_caused(&mut self, entry: &Entry<Caused>) -> io::Result<()> {
        self.write_entry(entry, entry.op().and_then(Option::as_ref))
    }

    /// Completes the file, and gives back the output, flushed. `ending` is `None` if no run has ended.
    pub fn finish(mut self, ending: Option<&Ending>) -> io::Result<W> {
        let (status, reason) = match ending {
            None => ("open", None),
            Some(Ending::Complete) => (if self.has_result { "id" } else { "fail" }, None),
            Some(Ending::Limit(limit)) => ("limit", Some(limit.to_string())),
            Some(Ending::Error(error)) => ("error", Some(error.to_string())),
        };
        match self.style {
            Style::Data(data) => data.finish(&mut self.out, status, reason)?,
            Style::Dot(drawing) => drawing.finish(&mut self.out, status, reason)?,
        }
        self.out.flush()?;
        Ok(self.out.into_inner()?)
    }

    fn write_entry<Op>(&mut self, entry: &Entry<Op>, cause: Option<&Arc<Cause>>) -> io::Result<()> {
        self.has_result |= matches!(entry, Entry::Success(_));
        let operator = cause.map(|cause| self.operator_number(cause)).transpose()?;
        self.style.write(&mut self.out, &self.encoder.entry(entry, operator))
    }

    /// The number of an operator in this file, which defines it here if it is new.
    fn operator_number(&mut self, cause: &Arc<Cause>) -> io::Result<usize> {
        if let Some(known) = self.operators.get(cause) {
            return Ok(*known);
        }
        let id = self.operators.len();
        self.operators.insert(Arc::clone(cause), id);
        let Cause { text, within, strategy, place: at, run } = Cause::clone(cause);
        let run = run.as_ref().filter(|_| run != self.run).map(record::Run::from);
        let definition = record::Operator { id, text, within, strategy, at, run };
        self.style.write(&mut self.out, &Record::Operator(definition))?;
        Ok(id)
    }
}

impl Style {
    fn write(&mut self, out: &mut impl Write, record: &Record) -> io::Result<()> {
        match self {
            Self::Data(data) => data.entry(out, record),
            Self::Dot(drawing) => drawing.entry(out, record),
        }
    }
}

/// A trace in RON or JSON, with one field or one item of a list on a line.
#[derive(Debug)]
struct Data {
    notation: Notation,
    checksum: Checksum,
    list_is_empty: bool,
}

impl Data {
    fn begin(
        out: &mut impl Write,
        notation: Notation,
        run: Option<&Run>,
        model: &Model,
        start: &Graph,
        encoder: &Encoder,
    ) -> io::Result<Self> {
        let mut data = Self { notation, checksum: Checksum::new(), list_is_empty: true };
        let (opening, quote) = (notation.brackets().0, notation.name_quote());
        write!(out, "{opening}\n  {quote}version{quote}: {VERSION}")?;
        if let Some(record::Run { seed, strategy, all }) = run.map(record::Run::from) {
            data.field(out, "seed", &seed)?;
            data.field(out, "strategy", &strategy)?;
            data.field(out, "all", &all)?;
        }
        let kept = model.declarations.iter().filter(|item| !matches!(item.kind, DeclarationKind::Graph(_)));
        data.name(out, "model")?;
        notation.write_source(out, &Model { declarations: kept.cloned().collect() }.to_string())?;

        let nodes = start.sorted_nodes();
        data.open_list(out, "start_nodes")?;
        for node in nodes.iter().map(|node| encoder.node(&start.node_image(*node))) {
            data.checksum.node(&node);
            data.item(out, &node)?;
        }
        data.close_list(out)?;
        data.open_list(out, "start_edges")?;
        for edge in nodes.iter().flat_map(|node| start.sorted_edges_from(*node)) {
            // An image puts the ends of an undirected edge in order, but drawings follow them as written.
            let (mut image, (tail, head)) = (start.edge_image(edge), start.edge_ports(edge));
            (image.tail, image.head) = (start.port_image(tail), start.port_image(head));
            let edge = encoder.edge(&image);
            data.checksum.edge(&edge);
            data.item(out, &edge)?;
        }
        data.close_list(out)?;
        data.open_list(out, "entries")?;
        Ok(data)
    }

    fn entry(&mut self, out: &mut impl Write, record: &Record) -> io::Result<()> {
        self.checksum.record(record);
        self.item(out, record)
    }

    fn finish(self, out: &mut impl Write, status: &str, reason: Option<String>) -> io::Result<()> {
        self.close_list(out)?;
        self.field(out, "status", &status)?;
        reason.iter().try_for_each(|reason| self.field(out, "reason", reason))?;
        self.field(out, "checksum", &self.checksum.digits())?;
        writeln!(out, "\n{}", self.notation.brackets().1)
    }

    fn name(&self, out: &mut impl Write, name: &str) -> io::Result<()> {
        let quote = self.notation.name_quote();
        write!(out, ",\n  {quote}{name}{quote}: ")
    }

    fn field(&self, out: &mut impl Write, name: &str, value: &impl Serialize) -> io::Result<()> {
        self.name(out, name)?;
        self.notation.write(out, value)
    }

    fn open_list(&mut self, out: &mut impl Write, name: &str) -> io::Result<()> {
        self.list_is_empty = true;
        self.name(out, name)?;
        out.write_all(b"[")
    }

    fn item(&mut self, out: &mut impl Write, item: &impl Serialize) -> io::Result<()> {
        out.write_all(if std::mem::take(&mut self.list_is_empty) { b"\n    " } else { b",\n    " })?;
        self.notation.write(out, item)
    }

    fn close_list(&self, out: &mut impl Write) -> io::Result<()> {
        out.write_all(if self.list_is_empty { b"]" } else { b"\n  ]" })
    }
}
