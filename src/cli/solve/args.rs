//! The arguments of `solve` and `compile`.

use std::path::PathBuf;

use clap::{Args, ValueEnum, ValueHint};
use portwright_logic::Engine;

use crate::cli::args::LimitArgs;

#[derive(Clone, Copy, Debug, ValueEnum)]
pub(super) enum EngineName {
    /// Prolog, with coinduction, tabling and CLP(Q)
    Prolog,
    /// Goal-directed answer sets with constraints, s(CASP)
    Casp,
}

impl From<EngineName> for Engine {
    fn from(name: EngineName) -> Self {
        match name {
            EngineName::Prolog => Self::Prolog,
            EngineName::Casp => Self::Casp,
        }
    }
}

#[derive(Debug, Args)]
pub(super) struct ProgramArgs {
    /// The logic program, or - for standard input
    #[arg(value_hint = ValueHint::FilePath)]
    pub file: PathBuf,
    /// The goal to solve [default: the file's own `?-` query]
    #[arg(long, value_name = "GOAL", allow_hyphen_values = true)]
    pub query: Option<String>,
    /// The engine [default: by the file's extension]
    #[arg(long)]
    pub engine: Option<EngineName>,
}

#[derive(Debug, Args)]
pub(in crate::cli) struct SolveArgs {
    #[command(flatten)]
    pub(super) program: ProgramArgs,
    /// Stop after this many answers; 0 asks for all
    #[arg(short = 'n', value_name = "N", default_value_t = 1)]
    pub(super) answers: u64,
    /// Print JSON, and send what the program writes to standard error
    #[arg(long)]
    pub(super) json: bool,
    /// Say why each answer of an answer set program holds
    #[arg(long)]
    pub(super) justify: bool,
    /// Write those answers and their justifications to a .html or .dot file
    #[arg(long, short, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub(super) output: Option<PathBuf>,
    /// Print the dual rules of an answer set program, and solve nothing
    #[arg(long, conflicts_with_all = ["json", "justify", "output", "trace"])]
    pub(super) duals: bool,
    /// Seed the program's random numbers
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub(super) seed: u64,
    /// Write the derivation tree to a .ron, .json or .dot file
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub(super) trace: Option<PathBuf>,
    #[command(flatten)]
    pub(super) limits: LimitArgs,
}

#[derive(Debug, Args)]
pub(in crate::cli) struct CompileArgs {
    #[command(flatten)]
    pub(super) program: ProgramArgs,
    /// Write the graph program to this .pw or .ron file, or - for standard output
    #[arg(long, short, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub(super) output: PathBuf,
    /// Add the rules by which `solve` does several steps in one
    #[arg(long)]
    pub(super) shortcuts: bool,
}
