//! The command line: arguments, files, printing and exit codes. It is no part of the library's face.

mod args;
mod check;
mod convert;
mod explore;
mod graph_args;
mod gui;
mod input;
mod interrupt;
mod progress;
mod render;
mod replay;
mod run;
mod samples;
mod simulate;
mod solve;
mod stats;
mod terminal;
mod why;

use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use self::args::{Cli, Command};
use crate::{Error, Status};

/// The exit status for bad input or a run-time error. clap uses it for bad arguments too.
const EXIT_ERROR: u8 = 2;

/// Runs the command that the process's arguments name.
pub fn main() -> ExitCode {
    let outcome = match Cli::parse().command {
        Command::Run(args) => run::run(&args),
        Command::Explore(args) => explore::explore(&args),
        Command::Solve(args) => solve::solve(&args),
        Command::Compile(args) => solve::compile(&args),
        Command::Gui(args) => gui::gui(&args),
        Command::Check(args) => check::check(&args),
        Command::Why(args) => why::why(&args),
        Command::Render(args) => render::render(&args),
        Command::Simulate(args) => simulate::simulate(&args),
        Command::Stats(args) => stats::stats(&args),
        Command::Convert(args) => convert::convert(&args),
        Command::Replay(args) => replay::replay(&args),
        Command::Samples(args) => samples::samples(&args),
        Command::Completions { shell } => completions(shell),
    };
    ExitCode::from(match outcome {
        Ok(Status::Success) => 0,
        Ok(Status::Failure) => 1,
        Ok(Status::Limit) => 3,
        Err(error) => {
            terminal::note(error.text(terminal::wants_colour()));
            EXIT_ERROR
        }
    })
}

fn completions(shell: clap_complete::Shell) -> Result<Status, Error> {
    // The generator panics if its writer fails, as a closed pipe does.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "portwright", &mut script);
    terminal::print(|out| out.write_all(&script))?;
    Ok(Status::Success)
}

/// The word for a status in JSON and in summaries.
fn status_word(status: Status) -> &'static str {
    match status {
        Status::Success => "id",
        Status::Failure => "fail",
        Status::Limit => "limit",
    }
}
