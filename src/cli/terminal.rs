//! Standard output for results, and standard error for all else.

use std::fmt::Display;
use std::io::{self, BufWriter, ErrorKind, IsTerminal, Write};

use portwright_rules::Diagnostic;
use portwright_strategy::source::Sources;

use crate::Error;

/// Writes results. A reader that has gone away, as `head` does, wants no more and is no error.
pub(super) fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Error> {
    let mut out = BufWriter::new(io::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(cause) if cause.kind() != ErrorKind::BrokenPipe => {
            Err(Error::new(format!("cannot write to standard output: {cause}")))
        }
        _ => Ok(()),
    }
}

/// Writes one JSON value on a line.
pub(super) fn print_json(value: &serde_json::Value) -> Result<(), Error> {
    print(|out| writeln!(out, "{value}"))
}

/// Writes a line to standard error. If that fails, there is nowhere left to say so.
pub(super) fn note(text: impl Display) {
    let _ = writeln!(io::stderr(), "{text}");
}

pub(super) fn report(sources: &Sources, diagnostics: &[Diagnostic]) {
    if !diagnostics.is_empty() {
        note(sources.render(diagnostics, wants_colour()).trim_end());
    }
}

/// Whether standard error should be coloured, by the `NO_COLOR` convention.
pub(super) fn wants_colour() -> bool {
    io::stderr().is_terminal()
        && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
        && std::env::var_os("TERM").is_none_or(|name| name != "dumb")
}

/// "1 node", "2 nodes".
pub(super) fn counted(count: impl Display, noun: &str) -> String {
    let count = count.to_string();
    match noun.strip_suffix('y') {
        _ if count == "1" => format!("1 {noun}"),
        Some(stem) => format!("{count} {stem}ies"),
        None if noun.ends_with("ch") => format!("{count} {noun}es"),
        None => format!("{count} {noun}s"),
    }
}

/// "2 nodes, 1 edge".
pub(super) fn size(graph: &portwright_graphs::Graph) -> String {
    format!("{}, {}", counted(graph.node_count(), "node"), counted(graph.edge_count(), "edge"))
}
