//! From arguments to a model, a start graph and the options of a run.

use std::io::{self, Read};
use std::path::Path;

use portwright_formats::{AtomicFile, Document};
use portwright_graphs::Graph;
use portwright_rules::Diagnostic;
use portwright_strategy::Program;
use portwright_strategy::source::MAX_FILE_BYTES;
use portwright_strategy::syntax::DeclarationKind;

use super::args::{LimitArgs, StartArgs};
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

fn read(path: &Path) -> Result<(Document, Vec<Diagnostic>), Error> {
    if let Some(sample) = path.to_str().and_then(samples::find).filter(|_| !path.exists()) {
        let (name, missing) =
            (sample.name(), Error::about(format!("cannot read {}: there is no such file", path.display())));
        let help = format!(
            "to write out the sample of that name: portwright samples {name} --output {}",
            sample.file
        );
        return Err(Error::unplaced(missing.with_help(help)));
    }
    if is_dash(path) { Document::from_bytes(STDIN_NAME, read_stdin()?) } else { Document::read(path) }
        .map_err(Error::reading)
}

fn check(read: (Document, Vec<Diagnostic>)) -> Result<Model, Error> {
    let model = Model::check(read)?;
    terminal::report(&model.document.sources, &model.warnings);
    Ok(model)
}

/// Reads and checks a model, and shows its warnings.
pub(super) fn open(path: &Path) -> Result<Model, Error> {
    check(read(path)?)
}

/// A model taken apart for one run, so that its start graph need not be copied.
pub(super) struct Start {
    pub document: Document,
    pub program: Program,
    pub graph: Graph,
}

impl StartArgs {
    pub(super) fn open(&self) -> Result<Start, Error> {
        let (mut document, warnings) = read(&self.file)?;
        let wanted =
            self.graph.as_deref().map(|graph| self.choose_graph(graph, &mut document)).transpose()?;
        let mut model = check((document, warnings))?;
        let name = model.start_graph(wanted.as_deref())?.to_owned();
        let graph = model.compiled.graphs.swap_remove(&name).expect("the start graph is one of the model's");
        Ok(Start { document: model.document, program: model.compiled.program, graph })
    }

    /// The name of the graph that `--graph` means, once any file of that name is read into the model.
    fn choose_graph(&self, graph: &Path, document: &mut Document) -> Result<String, Error> {
        let name = graph.to_string_lossy();
        let mut declared = document.model.declarations.iter();
        if declared.any(
            |declared| matches!(&declared.kind, DeclarationKind::Graph(graph) if graph.name.value == name),
        ) {
            Ok(name.into_owned())
        } else if is_dash(graph) && is_dash(&self.file) {
            Err(Error::new("the model and the graph cannot both come from standard input"))
        } else if is_dash(graph) {
            document.replace_graph_from_bytes(STDIN_NAME, read_stdin()?).map_err(Error::reading)
        } else if graph.exists() || graph.extension().is_some() || graph.components().count() > 1 {
            document.replace_graph(graph).map_err(Error::reading)
        } else {
            Ok(name.into_owned())
        }
    }

    pub(super) fn options(&self, limits: &LimitArgs) -> RunOptions {
        let options = RunOptions { timeout: limits.timeout, ..RunOptions::new() };
        options
            .seed(self.seed)
            .max_steps(limits.max_steps.unwrap_or(u64::MAX))
            .max_nodes(limits.max_nodes)
            .max_memory(limits.max_memory << 20)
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
