//! `portwright solve` and `portwright compile`.

mod args;
mod models;
mod prompt;
mod queries;
mod report;
mod screen;
mod search;
mod unknown;

use std::path::Path;
use std::sync::Arc;

use portwright_formats::{Document, Format, WriteError};
use portwright_logic::casp::Distinct;
use portwright_logic::native::Console;
use portwright_logic::{Engine, GraphProgram, Request};
use portwright_rules::{Diagnostic, Span};
use portwright_strategy::derivation::Run;
use portwright_strategy::source::{FileId, Sources, decode};
use portwright_strategy::{Goal, Settings};

use self::args::ProgramArgs;
pub(super) use self::args::{CompileArgs, SolveArgs};
use self::models::Page;
use self::report::Report;
use self::screen::Screen;
use self::search::Search;
use super::convert::{output_format, write_output};
use super::input::{self, files_of, is_dash, refuse_overwriting};
use super::{interrupt, terminal};
use crate::trace_file::TraceFile;
use crate::{Error, Model, Status};

fn chosen_engine(args: &ProgramArgs) -> Option<Engine> {
    args.engine.map(Engine::from).or_else(|| Engine::of_path(&args.file))
}

fn engine_of(args: &ProgramArgs) -> Engine {
    chosen_engine(args).unwrap_or(Engine::Prolog)
}

fn read(args: &ProgramArgs) -> Result<(Sources, FileId), Error> {
    let name =
        if is_dash(&args.file) { input::STDIN_NAME.to_owned() } else { args.file.display().to_string() };
    if matches!(Format::from_path(&args.file), Ok(Format::Pw | Format::Ron)) {
        let error = Error::about(format!("{name} is a model, not a logic program"));
        return Err(Error::unplaced(error.with_help("`portwright run` runs a model")));
    }
    let text = decode(input::read_bytes(&args.file)?)
        .map_err(|cause| Error::new(format!("cannot read {name}: {cause}")))?;
    let mut sources = Sources::new();
    let file = sources.add(name, text);
    Ok((sources, file))
}

fn open(args: &ProgramArgs, shortcuts: bool, console: Console) -> Result<(Sources, GraphProgram), Error> {
    let ((mut sources, file), mut report) = (read(args)?, Vec::new());
    let request = Request { engine: engine_of(args), query: args.query.as_deref(), shortcuts };
    let compiled = portwright_logic::compile(&mut sources, file, request, console, &mut report);
    if compiled.is_none() && chosen_engine(args).is_none() {
        let note = Diagnostic::note(Span::NONE, format!("{} was read as Prolog", sources.name(file)));
        report.push(note.with_help("if it is an answer set program, give --engine casp"));
    }
    let compiled = reported(compiled, &sources, &report)?;
    Ok((sources, compiled))
}

/// A program once its warnings are shown, or else its errors.
fn reported(
    compiled: Option<GraphProgram>,
    sources: &Sources,
    report: &[Diagnostic],
) -> Result<GraphProgram, Error> {
    compiled.inspect(|_| terminal::report(sources, report)).ok_or_else(|| Error::located(sources, report))
}

/// Checks a logic program, shows its warnings, and gives its graph program.
pub(super) fn model_of(path: &Path) -> Result<Model, Error> {
    let args = ProgramArgs { file: path.to_owned(), query: None, engine: None };
    let (mut sources, file) = read(&args)?;
    let mut attempt = |query| {
        let (request, mut report) =
            (Request { engine: engine_of(&args), query, shortcuts: false }, Vec::new());
        (portwright_logic::compile(&mut sources, file, request, Arc::new(|_, _| {}), &mut report), report)
    };
    // An answer set program is compiled for a query, but is not wrong to have none.
    let (compiled, report) = match attempt(None) {
        (None, report) if report.iter().any(|error| error.message.ends_with("has no query")) => {
            attempt(Some("true"))
        }
        outcome => outcome,
    };
    let compiled = reported(compiled, &sources, &report)?;
    Model::check((document(&sources, compiled.whole_model()), Vec::new()))
}

fn document(sources: &Sources, model: portwright_strategy::syntax::Model) -> Document {
    Document { sources: sources.clone(), model, recorded_steps: 0, porgy: None }
}

fn needs_query(what: &str) -> Error {
    let error: Diagnostic = Error::about(format!("{what} needs a query, and the file has none"));
    Error::unplaced(error.with_help("give one with --query, or end the file with `?- Goal.`"))
}

pub(super) fn compile(args: &CompileArgs) -> Result<Status, Error> {
    let format = output_format(&args.output, None, Format::Pw)?;
    if !format.holds_model() {
        return Err(Error::writing(&args.output, "a graph program is a .pw or .ron file"));
    }
    let (sources, compiled) = open(&args.program, args.shortcuts, Arc::new(|_, _| {}))?;
    if compiled.query.is_none() {
        terminal::note("note: there is no query, so the graph program only runs the file's directives");
    }
    let document = document(&sources, compiled.whole_model());
    write_output(&args.output, &document, |out| {
        document.write(out, format).map_err(|error| match error {
            WriteError::Io(cause) => cause,
            WriteError::Model(cause) => std::io::Error::other(cause),
        })
    })
}

pub(super) fn solve(args: &SolveArgs) -> Result<Status, Error> {
    if engine_of(&args.program) != Engine::Casp && (args.justify || args.duals || args.output.is_some()) {
        let error = Error::about("--justify, --output and --duals are for answer set programs");
        return Err(Error::unplaced(error.with_help("name the file .lp, or give --engine casp")));
    }
    if args.duals {
        return read(&args.program).and_then(|(sources, file)| models::print_duals(sources, file));
    }
    let interrupt = interrupt::on_ctrl_c();
    let screen = Screen::new(args.json, interrupt.clone());
    // A trace is for reading, and a clause's own rule says more than a shortcut does.
    let (sources, compiled) = open(&args.program, args.trace.is_none(), screen.console())?;
    let options = args.limits.options().seed(args.seed);
    let settings = Settings {
        goal: Goal::All,
        seed: args.seed,
        limits: options.limits,
        interrupt,
        record: args.trace.is_some(),
    };
    if compiled.query.is_none() && (args.json || args.trace.is_some()) {
        return Err(needs_query(if args.json { "--json" } else { "--trace" }));
    }
    let mut page = args.output.as_deref().map(|path| Page::new(path, &sources)).transpose()?;
    let graph = compiled.start_graph();
    let trace = args
        .trace
        .as_deref()
        .map(|path| start_trace(path, &sources, &compiled, &graph, args.seed))
        .transpose()?;
    let machine = compiled.machine(graph, settings.clone());
    let mut search = Search {
        compiled: &compiled,
        machine,
        trace,
        screen: &screen,
        interrupt: settings.interrupt.clone(),
        timeout: options.timeout,
    };
    if compiled.query.is_none() {
        return prompt::converse(search, sources, &settings, args.answers);
    }
    let mut report = Report::new(&screen, args.json);
    let mut distinct = Distinct::default();
    let end = search.run(&mut |answer, machine| {
        if args.answers != 1 && !distinct.is_new(answer) {
            return true;
        }
        let justification =
            (args.justify || page.is_some()).then(|| compiled.justification(machine.graph())).flatten();
        let count = report.answer(answer, justification.as_ref().filter(|_| args.justify));
        if let Some((page, justification)) = page.as_mut().zip(justification) {
            page.answers.push((answer.clone(), justification));
        }
        count != args.answers
    })?;
    let status = report.finish(&end, search.machine.rewrites(), &sources);
    // A page with no answer says that there is none, which only a finished search has shown.
    if let Some(page) = page.filter(|page| !page.answers.is_empty() || matches!(status, Ok(Status::Failure)))
    {
        page.write(compiled.query.as_ref().map_or("", |query| sources.text(query.span)))?;
    }
    // The process is about to end, and has no need to take its graph apart first.
    std::mem::forget(search);
    std::mem::forget(compiled);
    status
}

fn start_trace(
    path: &Path,
    sources: &Sources,
    compiled: &GraphProgram,
    start: &portwright_graphs::Graph,
    seed: u64,
) -> Result<TraceFile, Error> {
    let document = document(sources, compiled.model.clone());
    refuse_overwriting(path, files_of(&document))?;
    let run = Run { seed, strategy: "solve".to_owned(), goal: Goal::All };
    TraceFile::create(path, &document, &compiled.program, start, Some(run))
}
