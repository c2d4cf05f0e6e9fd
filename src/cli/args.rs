//! The command line's grammar and help.

use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, Parser, Subcommand, ValueHint};
use portwright_formats::picture::Filmstrip;
use portwright_strategy::Limits;

use super::explore::ExploreArgs;
use super::graph_args::GraphArgs;
use super::render::{LayoutName, ThemeName};
use super::simulate::SimulateArgs;
use super::solve::{CompileArgs, SolveArgs};
use super::stats::StatsArgs;

const AFTER_HELP: &str = "\
Start here:
  portwright samples                          list the built-in models
  portwright samples flag | portwright run -  run one

Exit status: 0 success, 1 the strategy, query or check failed, 2 bad input or a run-time error, 3 a limit was reached.";

/// Rewrite port graphs under a strategy that says which rules apply, and where.
#[derive(Debug, Parser)]
#[command(name = "portwright", version, after_help = AFTER_HELP, arg_required_else_help = true, max_term_width = 110)]
pub(super) struct Cli {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Debug, Subcommand)]
pub(super) enum Command {
    /// Run a model's strategy on its graph, and print the result
    #[command(after_help = "\
Examples:
  portwright run flag.pw
  portwright run flag.pw --strategy 'repeat(red1 | red2)' --all
  portwright run epidemic.pw --graph contacts.csv --output end.graphml
  portwright run epidemic.pw --seed 7 --quiet --output end.dot --trace run.ron")]
    Run(Box<RunArgs>),
    /// Build every state that a strategy can reach, and answer questions about them
    #[command(after_help = "\
Examples:
  portwright explore philosophers.pw --deadlock --trace stuck.ron
  portwright explore flag.pw --strategy 'red1 | red2' --unique --cycle --output states.dot

Exit status: 0 if every answer is the welcome one (reached, holds, no deadlock, no cycle, unique), 1 if not,
3 if a limit was reached.")]
    Explore(Box<ExploreArgs>),
    /// Answer a query to a logic program, by graph rewriting
    #[command(after_help = "\
Examples:
  portwright solve family.pl --query 'ancestor(X, dora)' -n 0
  portwright solve family.pl

With no query, here or in the file, it prompts for queries.")]
    Solve(Box<SolveArgs>),
    /// Write the graph program that a logic program and a query become
    #[command(after_help = "\
Example:
  portwright compile family.pl --query 'ancestor(X, dora)' --output family.pw && portwright run family.pw")]
    Compile(CompileArgs),
    /// Open the window, to draw a model and watch it rewrite
    Gui(GuiArgs),
    /// Check a model or logic program without running it, and list what it declares
    Check(Box<CheckArgs>),
    /// Say how often a rule matches or, if it does not, what stands in its way
    #[command(after_help = "\
Examples:
  portwright why flag.pw red1
  portwright why flag.pw red1 --after main

Exit status: 0 if the rule matches, 1 if it does not.")]
    Why(Box<WhyArgs>),
    /// Draw a graph, a rule, or a trace's tree or states, as SVG, PNG or TikZ
    #[command(after_help = "\
Examples:
  portwright render flag.pw flag.svg
  portwright render flag.pw red1.tex --rule red1
  portwright run flag.pw --trace run.ron && portwright render run.ron steps.png --filmstrip")]
    Render(Box<RenderArgs>),
    /// Run a strategy from many seeds, and measure each run as it goes
    #[command(after_help = "\
Examples:
  portwright simulate outbreak.pw --until 20 --observe susceptible ill recovered --plot outbreak.svg
  portwright simulate binding.pw --seeds 1..500 --until 50 --every 1 --output runs.csv

Exit status, by the worst run: 1 if one failed, 3 if one met a limit, 2 if one met a fault.")]
    Simulate(Box<SimulateArgs>),
    /// Summarise and plot the runs in files that `simulate --output` wrote
    #[command(after_help = "Example:\n  portwright stats shard-*.csv --summary summary.csv --plot plot.svg")]
    Stats(StatsArgs),
    /// Write a model or a graph in another format
    #[command(after_help = "\
Examples:
  portwright convert flag.pw flag.graphml
  portwright convert edges.csv network.pw --nodes people.csv
  portwright convert network.dot - --to nodelink")]
    Convert(Box<ConvertArgs>),
    /// Apply each step of a trace again, and report the first that differs
    Replay(ReplayArgs),
    /// List the built-in sample models, or write one out
    Samples(SamplesArgs),
    /// Print a script that completes portwright's arguments in a shell
    #[command(after_help = "Example:\n  source <(portwright completions bash)")]
    Completions {
        /// The shell to complete in
        shell: clap_complete::Shell,
    },
}

/// The model, and the graph to start from.
#[derive(Debug, Args)]
pub(super) struct StartArgs {
    /// The model (.pw or .ron) or PORGY project, or - for standard input
    #[arg(value_hint = ValueHint::FilePath)]
    pub file: PathBuf,
    /// Start from this graph of the model, or from the graph in this file [default: main, or the only graph]
    #[arg(long, value_name = "NAME|FILE", value_hint = ValueHint::FilePath)]
    pub graph: Option<PathBuf>,
    /// Seed every random choice; the same seed gives the same run
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub seed: u64,
    #[command(flatten)]
    pub reading: GraphArgs,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Limits")]
pub(super) struct LimitArgs {
    /// Stop after this many rewrites
    #[arg(long, value_name = "N")]
    pub max_steps: Option<u64>,
    /// Stop before the graph grows past this many nodes
    #[arg(long, value_name = "N", default_value_t = Limits::DEFAULT_NODES)]
    pub max_nodes: usize,
    /// Stop once the graph, the search and the results take about this many MiB
    #[arg(long, value_name = "MIB", default_value_t = (Limits::DEFAULT_MEMORY >> 20) as u64,
          value_parser = clap::value_parser!(u64).range(1..=Limits::MOST_MEMORY >> 20))]
    pub max_memory: u64,
    /// Stop after this many seconds
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub timeout: Option<Duration>,
}

#[derive(Debug, Args)]
pub(super) struct RunArgs {
    #[command(flatten)]
    pub start: StartArgs,
    /// Run this strategy, which may use the model's names [default: main]
    #[arg(long, value_name = "EXPR")]
    pub strategy: Option<String>,
    /// Give every result, each once up to isomorphism, rather than the first
    #[arg(long)]
    pub all: bool,
    /// Print JSON
    #[arg(long)]
    pub json: bool,
    /// Print the size of each result rather than its graph
    #[arg(long, short)]
    pub quiet: bool,
    /// Write the result to a .pw, .ron, .json, .nodelink.json, .dot, .graphml, .csv, .tsv or .edges file, or draw it in a .svg, .png, .tex or .tikz file; with --all, {} in the name numbers one file for each
    #[arg(long, short, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub output: Option<PathBuf>,
    /// Write the nodes and their attributes to a .csv or .tsv file, to go with an edge list
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub output_nodes: Option<PathBuf>,
    /// Write the derivation tree to a .ron, .json or .dot file
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub trace: Option<PathBuf>,
    #[command(flatten)]
    pub limits: LimitArgs,
}

#[derive(Debug, Args)]
pub(super) struct GuiArgs {
    /// The model, logic program, graph, project or trace to open; without it, the window starts at a gallery of samples
    #[arg(value_hint = ValueHint::FilePath)]
    pub file: Option<PathBuf>,
}

#[derive(Debug, Args)]
pub(super) struct CheckArgs {
    /// The model, logic program, graph file, trace or PORGY project, or - for standard input
    #[arg(value_hint = ValueHint::FilePath)]
    pub file: PathBuf,
    /// Print JSON
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub reading: GraphArgs,
}

#[derive(Debug, Args)]
pub(super) struct WhyArgs {
    #[command(flatten)]
    pub start: StartArgs,
    /// The rule to ask about
    pub rule: String,
    /// Ask about the graph that this strategy leads to, rather than the start
    #[arg(long, value_name = "EXPR")]
    pub after: Option<String>,
    /// Print JSON
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub limits: LimitArgs,
}

#[derive(Debug, Args)]
pub(super) struct ConvertArgs {
    /// The model or graph file, or - for standard input
    #[arg(value_name = "IN", value_hint = ValueHint::FilePath)]
    pub input: PathBuf,
    /// The file to write, or - for standard output
    #[arg(value_name = "OUT", value_hint = ValueHint::FilePath)]
    pub output: PathBuf,
    /// The format to write [default: by OUT's extension, or pw for standard output]
    #[arg(long, value_name = "FORMAT", value_parser = [
        "pw", "ron", "json", "nodelink", "links", "dot", "graphml", "csv", "tsv", "edges", "svg", "png", "tex", "tikz",
    ])]
    pub to: Option<String>,
    /// Write the nodes and their attributes to a .csv or .tsv file, to go with an edge list
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub output_nodes: Option<PathBuf>,
    #[command(flatten)]
    pub reading: GraphArgs,
}

#[derive(Debug, Args)]
pub(super) struct ReplayArgs {
    /// A trace written by `--trace`, a project of ours or of PORGY, or - for standard input
    #[arg(value_hint = ValueHint::FilePath)]
    pub trace: PathBuf,
    /// Print JSON
    #[arg(long)]
    pub json: bool,
}

#[derive(Debug, Args)]
pub(super) struct RenderArgs {
    /// The model, graph file, trace or PORGY project, or - for standard input
    #[arg(value_hint = ValueHint::FilePath)]
    pub file: PathBuf,
    /// The picture to write (.svg, .png, .tex or .tikz), or - for standard output
    #[arg(value_name = "OUT", value_hint = ValueHint::FilePath)]
    pub output: PathBuf,
    /// Draw this graph of the model, or the graph in this file [default: main, or the only graph]
    #[arg(long, value_name = "NAME|FILE", value_hint = ValueHint::FilePath,
          conflicts_with_all = ["rule", "tree", "filmstrip", "state"])]
    pub graph: Option<PathBuf>,
    /// Draw this rule
    #[arg(long, value_name = "NAME", conflicts_with_all = ["tree", "filmstrip", "state"])]
    pub rule: Option<String>,
    /// Draw a trace's derivation tree
    #[arg(long, conflicts_with_all = ["filmstrip", "state", "layout"])]
    pub tree: bool,
    /// Show every state of the tree, rather than fold its long chains
    #[arg(long, requires = "tree")]
    pub unfold: bool,
    /// Draw a trace's states from the start to its first result, or to --state
    #[arg(long)]
    pub filmstrip: bool,
    /// Give the filmstrip at most this many frames
    #[arg(long, value_name = "N", requires = "filmstrip", default_value_t = Filmstrip::FRAMES as u16,
          value_parser = clap::value_parser!(u16).range(2..=1000))]
    pub frames: u16,
    /// Draw the graph of this state of a trace; 0 is the start
    #[arg(long, value_name = "N")]
    pub state: Option<u64>,
    /// How to place the nodes
    #[arg(long, value_enum, default_value_t = LayoutName::Auto)]
    pub layout: LayoutName,
    /// The colour of the paper
    #[arg(long, value_enum, default_value_t = ThemeName::Light)]
    pub theme: ThemeName,
    /// The format to write [default: by OUT's extension, or svg for standard output]
    #[arg(long, value_name = "FORMAT", value_parser = ["svg", "png", "tex", "tikz"])]
    pub to: Option<String>,
    #[command(flatten)]
    pub reading: GraphArgs,
}

#[derive(Debug, Args)]
pub(super) struct SamplesArgs {
    /// The sample to write out; without it, all are listed
    pub name: Option<String>,
    /// Write it to this new file rather than to standard output
    #[arg(long, short, value_name = "FILE", requires = "name", value_hint = ValueHint::FilePath)]
    pub output: Option<PathBuf>,
}

pub(super) fn seconds(text: &str) -> Result<Duration, String> {
    let number = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    number.ok_or_else(|| "expected a number of seconds, such as 10 or 0.5".to_owned())
}
