//! `portwright run`.

use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

use portwright_formats::{Format, ensemble, graph};
use portwright_rules::Interrupt;

use super::args::RunArgs;
use super::convert::{check_node_table, note_lost_nodes, write_node_table};
use super::input::{Start, files_of, refuse_overwriting, refuse_unwritable};
use super::progress::Progress;
use super::terminal::{self, counted, size};
use super::{interrupt, status_word};
use crate::job::Job;
use crate::{Error, Graph, Outcome, RunOptions, Status};

/// A terminal is not flooded with more nodes and edges than this.
const MOST_SHOWN_ON_A_TERMINAL: usize = 2000;

/// In the name of an output file, what the number of each result replaces.
const NUMBER_PLACEHOLDER: &str = "{}";

pub(super) fn run(args: &RunArgs) -> Result<Status, Error> {
    let start = args.start.open()?;
    check_destinations(args, &start)?;
    let options = RunOptions {
        strategy: args.strategy.clone(),
        trace: args.trace.clone(),
        ..args.start.options(&args.limits)
    };
    let outcome = run_job(start, &options.all(args.all), interrupt::on_ctrl_c())?;
    // With one result wanted, the graph so far stands in for it. Among many it would pass for one.
    let shown = match &outcome.stopped {
        Some(graph) if !args.all => std::slice::from_ref(graph),
        _ => &outcome.results,
    };
    let saved = save_all(args, &outcome);
    terminal::print(|out| {
        if args.json {
            write_json(out, args, &outcome, shown)
        } else {
            write_text(out, args, &outcome, shown)
        }
    })?;
    if let Some((remark, sources)) =
        outcome.remark.as_ref().filter(|_| outcome.status == Status::Limit || !args.json)
    {
        terminal::report(sources, std::slice::from_ref(remark));
    }
    saved.map(|()| outcome.status)
}

/// Runs with a progress line.
pub(super) fn run_job(start: Start, options: &RunOptions, interrupt: Interrupt) -> Result<Outcome, Error> {
    let job = Job::new(&start.document, start.program, start.graph, options, interrupt)?;
    drop(start.document);
    terminal::report(job.sources(), &job.warnings);
    let mut progress = Progress::new();
    job.run(&mut |machine| progress.show_run(machine))
}

/// Finds out before a long run, not after it, that its result cannot be written.
fn check_destinations(args: &RunArgs, start: &Start) -> Result<(), Error> {
    if let Some(trace) = &args.trace {
        refuse_overwriting(trace, files_of(&start.document))?;
    }
    if let Some(output) = &args.output {
        let first = numbered(output, 1).unwrap_or_else(|| output.clone());
        let format = Format::from_path(&first).map_err(Error::new)?;
        graph::check_writable(format).map_err(|cause| Error::writing(&first, cause))?;
        refuse_overwriting(
            &first,
            files_of(&start.document).chain(args.trace.as_deref().and_then(Path::to_str)),
        )?;
        refuse_unwritable(&first)?;
    }
    if let Some(table) = &args.output_nodes {
        let first = |pattern: &PathBuf| numbered(pattern, 1).unwrap_or_else(|| pattern.clone());
        let others: Vec<_> = args.output.iter().chain(&args.trace).map(first).collect();
        check_node_table(
            &first(table),
            files_of(&start.document).chain(others.iter().filter_map(|path| path.to_str())),
        )?;
    }
    Ok(())
}

fn numbered(pattern: &Path, number: usize) -> Option<PathBuf> {
    let pattern = pattern.to_str().filter(|pattern| pattern.contains(NUMBER_PLACEHOLDER))?;
    Some(pattern.replace(NUMBER_PLACEHOLDER, &number.to_string()).into())
}

fn save_all(args: &RunArgs, outcome: &Outcome) -> Result<(), Error> {
    if let Some(path) = &args.output {
        save(path, outcome, |graph, path| graph.save(path))?;
        let first =
            outcome.results.first().or(outcome.stopped.as_ref()).filter(|_| args.output_nodes.is_none());
        if let Some((graph, format)) = first.zip(Format::from_path(path).ok()) {
            note_lost_nodes(&graph.0, format);
        }
    }
    let write_table = |graph: &Graph, path: &Path| write_node_table(path, &graph.0);
    args.output_nodes.as_deref().map_or(Ok(()), |path| save(path, outcome, write_table))
}

fn save(
    path: &Path,
    outcome: &Outcome,
    write: impl Fn(&Graph, &Path) -> Result<(), Error>,
) -> Result<(), Error> {
    let graphs = if outcome.results.is_empty() { outcome.stopped.as_slice() } else { &outcome.results };
    if outcome.results.is_empty() && !graphs.is_empty() {
        terminal::note(format_args!(
            "note: {} will hold the graph so far, which is not a result",
            path.display()
        ));
    }
    match graphs {
        [] => terminal::note(format_args!("note: there is no result, so {} was not written", path.display())),
        _ if numbered(path, 1).is_some() => {
            return graphs
                .iter()
                .zip(1..)
                .filter_map(|(graph, number)| Some(write(graph, &numbered(path, number)?)))
                .collect();
        }
        [first, others @ ..] => {
            write(first, path)?;
            if !others.is_empty() {
                let (path, count) = (path.display(), graphs.len());
                terminal::note(format_args!(
                    "note: {path} holds the first of {count} results; put {NUMBER_PLACEHOLDER} in its name to write each"
                ));
            }
        }
    }
    Ok(())
}

fn write_json(out: &mut dyn Write, args: &RunArgs, outcome: &Outcome, shown: &[Graph]) -> io::Result<()> {
    let write_graph = |out: &mut dyn Write, graph: &Graph| match args.quiet {
        true => {
            write!(out, r#"{{"node_count": {}, "edge_count": {}}}"#, graph.node_count(), graph.edge_count())
        }
        false => graph::write_json(out, &graph.0),
    };
    write!(
        out,
        r#"{{"status": "{}", "steps": {}, "seed": {}, "#,
        status_word(outcome.status),
        outcome.steps,
        args.start.seed
    )?;
    if let Some(time) = outcome.time {
        write!(out, r#""time": {}, "#, serde_json::Value::from(time))?;
    }
    if let Some(limit) = outcome.limit() {
        write!(out, r#""limit": {}, "#, serde_json::Value::from(limit))?;
    }
    if let Some(graph) = outcome.graph_so_far().filter(|_| args.all) {
        out.write_all(br#""graph_so_far": "#)?;
        write_graph(out, graph)?;
        out.write_all(b", ")?;
    }
    out.write_all(br#""results": ["#)?;
    for (index, graph) in shown.iter().enumerate() {
        out.write_all(if index == 0 { b"" } else { b", " })?;
        write_graph(out, graph)?;
    }
    out.write_all(b"]}\n")
}

/// Writes graphs as source text under comments, so that the output can be read again.
fn write_text(out: &mut dyn Write, args: &RunArgs, outcome: &Outcome, shown: &[Graph]) -> io::Result<()> {
    let elements: usize = shown.iter().map(|graph| graph.node_count() + graph.edge_count()).sum();
    let too_long = !args.quiet && io::stdout().is_terminal() && elements > MOST_SHOWN_ON_A_TERMINAL;
    let with_graphs = !args.quiet && !too_long;
    let comment = if with_graphs { "// " } else { "" };
    write!(
        out,
        "{comment}{} after {}{}, seed {}",
        status_word(outcome.status),
        counted(outcome.steps, "step"),
        outcome.time.map(|time| format!(" at time {}", ensemble::brief(time, 6))).unwrap_or_default(),
        args.start.seed
    )?;
    match shown {
        [] => writeln!(out)?,
        [only] if !args.all => {
            writeln!(out, ": {}", size(&only.0))?;
            if with_graphs {
                graph::write_declaration(out, &only.0, "main")?;
            }
        }
        _ => {
            writeln!(out, ": {}", counted(shown.len(), "result"))?;
            for (graph, number) in shown.iter().zip(1..).filter(|_| !too_long) {
                writeln!(
                    out,
                    "{}{comment}result {number}: {}",
                    if with_graphs { "\n" } else { "" },
                    size(&graph.0)
                )?;
                if with_graphs {
                    graph::write_declaration(out, &graph.0, &format!("result{number}"))?;
                }
            }
        }
    }
    if too_long {
        out.flush()?;
        terminal::note(
            "note: that is too much for a terminal; use --output FILE, or pipe it, to see the graphs",
        );
    }
    Ok(())
}
