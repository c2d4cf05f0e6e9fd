//! The options of `portwright explore`.

use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, ValueHint};
use portwright_strategy::Limits;
use portwright_strategy::explore::Bounds;

use crate::cli::args::seconds;
use crate::cli::graph_args::GraphArgs;

#[derive(Debug, Args)]
pub(in crate::cli) struct ExploreArgs {
    /// The model (.pw or .ron), or - for standard input
    #[arg(value_hint = ValueHint::FilePath)]
    pub file: PathBuf,
    /// Start from this graph of the model, or from the graph in this file [default: main, or the only graph]
    #[arg(long, value_name = "NAME|FILE", value_hint = ValueHint::FilePath)]
    pub graph: Option<PathBuf>,
    /// Take this strategy as one step [default: main]
    #[arg(long, value_name = "EXPR")]
    pub strategy: Option<String>,
    /// Print JSON
    #[arg(long)]
    pub json: bool,
    /// Write the state graph to a .dot, .graphml or .aut file
    #[arg(long, short, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub output: Option<PathBuf>,
    /// Write the witnesses to a .ron, .json or .dot file, as one derivation tree
    #[arg(long, value_name = "FILE", requires = "question", value_hint = ValueHint::FilePath)]
    pub trace: Option<PathBuf>,
    /// Use this many threads, which changes no output [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub threads: Option<u16>,
    #[command(flatten)]
    pub reading: GraphArgs,
    #[command(flatten)]
    pub questions: QuestionArgs,
    #[command(flatten)]
    pub limits: ExploreLimitArgs,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Questions")]
#[group(id = "question", multiple = true)]
pub(in crate::cli) struct QuestionArgs {
    /// Does this rule match in some state? (may be repeated)
    #[arg(long, value_name = "RULE")]
    pub reach: Vec<String>,
    /// Does this strategy succeed in every state? (may be repeated)
    #[arg(long, value_name = "EXPR")]
    pub invariant: Vec<String>,
    /// Is there a state with no successor?
    #[arg(long)]
    pub deadlock: bool,
    /// Can a state lead back to itself?
    #[arg(long)]
    pub cycle: bool,
    /// Is there exactly one state with no successor?
    #[arg(long)]
    pub unique: bool,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Limits")]
pub(in crate::cli) struct ExploreLimitArgs {
    /// Keep at most this many states
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    pub max_states: Option<u32>,
    /// Stop if listing the successors of one state takes more than this many operations
    #[arg(long, value_name = "N", default_value_t = Bounds::DEFAULT_WORK)]
    pub max_work: u64,
    /// Stop before a graph grows past this many nodes
    #[arg(long, value_name = "N", default_value_t = Limits::DEFAULT_NODES)]
    pub max_nodes: usize,
    /// Stop before the states and the search take more than about this many MiB
    #[arg(long, value_name = "MIB", default_value_t = (Limits::DEFAULT_MEMORY >> 20) as u64,
          value_parser = clap::value_parser!(u64).range(1..=Limits::MOST_MEMORY >> 20))]
    pub max_memory: u64,
    /// Stop after this many seconds
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub timeout: Option<Duration>,
}
