//! From arguments to a model, a start graph and the options of a run.

use std::io::{self, Read};
use std::path::Path;

use portwright_formats::{AtomicFile, Document, ReadOptions};
use portwright_graphs::Graph;
use portwright_rules::Diagnostic;
use portwright_strategy::Program;
use portwright_strategy::source::MAX_FILE_BYTES;
use portwright_strategy::syntax::DeclarationKind;

use super::args::{LimitArgs, StartArgs};
use super::graph_args::GraphArgs;
use super::terminal;
use crate::{Error, Model, RunOptions, samples};

/// What messages call standard input.
pub(super) const STDIN_NAME: &str = "<stdin>";

pub(super) fn is_dash(path: &Path) -> bool {
    path.as_os_str() == "-"
}

fn read_stdin() -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::new();
    let refuse = |cause: &dyn std::fmt::Display| Error::new(format!("cannot read standard input: {cause}"));
    match io::stdin().take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes) {
        Ok(size) if size as u64 > MAX_FILE_BYTES => {
            Err(refuse(&format_args!("it is larger than {} MiB", MAX_FILE_BYTES >> 20)))
        }
        Ok(_) => Ok(bytes),
        Err(cause) => Err(refuse(&cause)),
    }
}

fn refuse_unwritten_sample(path: &Path) -> Result<(), Error> {
    let Some(sample) = path.to_str().and_then(samples::find).filter(|_| !path.exists()) else {
        return Ok(());
    };
    let missing = Error::about(format!("cannot read {}: there is no such file", path.display()));
    let help = format!(
        "to write out the sample of that name: portwright samples {} --output {}",
        sample.name(),
        sample.file
    );
    Err(Error::unplaced(missing.with_help(help)))
}

/// The contents of a file, or of standard input.
pub(super) fn read_bytes(path: &Path) -> Result<Vec<u8>, Error> {
    refuse_unwritten_sample(path)?;
    if is_dash(path) { read_stdin() } else { portwright_formats::read_file(path).map_err(Error::reading) }
}

fn refuse_logic_program(path: &Path, wanted: &str) -> Result<(), Error> {
    if portwright_logic::Engine::of_path(path).is_some() {
        let error = Error::about(format!("{} is a logic program, not a {wanted}", path.display()));
        return Err(Error::unplaced(
            error.with_help("`portwright solve` runs it, and `portwright compile` makes a model of it"),
        ));
    }
    Ok(())
}

fn read(path: &Path, options: &ReadOptions) -> Result<(Document, Vec<Diagnostic>), Error> {
    refuse_unwritten_sample(path)?;
    refuse_logic_program(path, "model")?;
    if is_dash(path) {
        Document::from_bytes_with(STDIN_NAME, read_stdin()?, options)
    } else {
        Document::read_with(path, options)
    }
    .map_err(Error::reading)
}

fn check(read: (Document, Vec<Diagnostic>)) -> Result<Model, Error> {
    let model = Model::check(read)?;
    terminal::report(&model.document.sources, &model.warnings);
    Ok(model)
}

/// Reads and checks a model, and shows its warnings.
pub(super) fn open(path: &Path, reading: &GraphArgs) -> Result<Model, Error> {
    check(read(path, &reading.options())?)
}

/// Does the same with what `--graph` says, and gives the name of the graph that it means.
///
/// `reading` is about the graph's file if there is one, and otherwise about the model's.
pub(super) fn open_with_graph(
    path: &Path,
    graph: Option<&Path>,
    reading: &GraphArgs,
) -> Result<(Model, Option<String>), Error> {
    let Some(graph) = graph else { return Ok((open(path, reading)?, None)) };
    let (mut document, mut warnings) = read(path, &ReadOptions::default())?;
    let (name, options) = (graph.to_string_lossy(), reading.options());
    let is_declared =
        document.model.declarations.iter().any(
            |declared| matches!(&declared.kind, DeclarationKind::Graph(graph) if graph.name.value == name),
        );
    let is_file =
        is_dash(graph) || graph.exists() || graph.extension().is_some() || graph.components().count() > 1;
    let (name, more) = if is_declared && options != ReadOptions::default() {
        return Err(Error::new(format!(
            "`{name}` is a graph of the model, which the options for graph files do not change"
        )));
    } else if is_declared || !is_file {
        (name.into_owned(), Vec::new())
    } else if is_dash(graph) && is_dash(path) {
        return Err(Error::new("the model and the graph cannot both come from standard input"));
    } else if is_dash(graph) {
        document.replace_graph_from_bytes(STDIN_NAME, read_stdin()?, &options).map_err(Error::reading)?
    } else {
        refuse_logic_program(graph, "graph")?;
        document.replace_graph(graph, &options).map_err(Error::reading)?
    };
    warnings.extend(more);
    Ok((check((document, warnings))?, Some(name)))
}

/// A model taken apart for one run, so that its start graph need not be copied.
pub(super) struct Start {
    pub document: Document,
    pub program: Program,
    pub graph: Graph,
}

impl StartArgs {
    pub(super) fn open(&self) -> Result<Start, Error> {
        let (mut model, wanted) = open_with_graph(&self.file, self.graph.as_deref(), &self.reading)?;
        let name = model.start_graph(wanted.as_deref())?.to_owned();
        let graph = model.compiled.graphs.swap_remove(&name).expect("the start graph is one of the model's");
        Ok(Start { document: model.document, program: model.compiled.program, graph })
    }

    pub(super) fn options(&self, limits: &LimitArgs) -> RunOptions {
        limits.options().seed(self.seed)
    }
}

impl LimitArgs {
    pub(super) fn options(&self) -> RunOptions {
        RunOptions { timeout: self.timeout, ..RunOptions::new() }
            .max_steps(self.max_steps.unwrap_or(u64::MAX))
            .max_nodes(self.max_nodes)
            .max_memory(self.max_memory << 20)
    }
}

/// Refuses to write over a file that the command reads or also writes, since that would lose it.
pub(super) fn refuse_overwriting<'a>(
    output: &Path,
    others: impl IntoIterator<Item = &'a str>,
) -> Result<(), Error> {
    // A file that does not exist yet is told by its folder and name.
    let identity = |path: &Path| {
        let folder = || std::path::absolute(path).ok()?.parent()?.canonicalize().ok();
        path.canonicalize().ok().or_else(|| Some(folder()?.join(path.file_name()?)))
    };
    let target = identity(output);
    if target.is_some() && others.into_iter().any(|other| identity(Path::new(other)) == target) {
        return Err(Error::writing(
            output,
            "this command also uses that file for something else, which would be lost",
        ));
    }
    Ok(())
}

/// Finds out whether a file can be written, and leaves it as it is.
pub(super) fn refuse_unwritable(output: &Path) -> Result<(), Error> {
    // Opening a pipe only to close it would end its reader.
    if output.is_file() || output.is_dir() || !output.exists() {
        AtomicFile::create(output).map_err(|cause| Error::writing(output, cause))?;
    }
    Ok(())
}

/// The names of the files that a document was read from.
pub(super) fn files_of(document: &Document) -> impl Iterator<Item = &str> + Clone {
    document.sources.files().collect::<Vec<_>>().into_iter().map(|file| document.sources.name(file))
}
