//! Runs each workload as a whole process beside its peer, checks both results, and prints the ratios
//! of time and peak memory. `docs/performance.md` says how to use it.

mod expected;
mod logic;
mod measure;
mod peer;
#[path = "../workloads/mod.rs"]
mod workloads;

use std::path::Path;
use std::process::{Command, ExitCode};
use std::{env, fs};

use clap::Parser;

use self::expected::Expected;
use self::measure::{Cost, measure};
use self::peer::Peer;
use self::workloads::Workload;

type Outcome<T> = Result<T, Box<dyn std::error::Error>>;

#[derive(Parser)]
struct Options {
    /// The workloads to run, as `fib`, `fib=25` or `nrev.pl`; by default, all at their usual sizes
    workloads: Vec<String>,
    /// Runs of each program; the fastest counts
    #[arg(long, default_value_t = 3, value_parser = clap::value_parser!(u32).range(1..))]
    runs: u32,
    /// Also run Portwright alone on about ten times the work
    #[arg(long)]
    scale: bool,
    /// Passed by `cargo bench`
    #[arg(long, hide = true)]
    bench: bool,
}

/// The usual size of a workload, and one with about ten times its work.
fn sizes(workload: Workload) -> (usize, usize) {
    match workload {
        Workload::Fib => (30, 35),
        Workload::Sort => (2000, 6325),
        Workload::Closure => (80, 172),
        Workload::Sierpinski => (12, 14),
        Workload::Span => (700, 2214),
        Workload::Orders => (9, 10),
    }
}

fn main() -> ExitCode {
    let options = Options::parse();
    // `cargo test --all-targets` runs this too, on an unoptimised binary.
    match if options.bench { compare(&options) } else { Ok(()) } {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

fn compare(options: &Options) -> Outcome<()> {
    let names = &options.workloads;
    let programs =
        logic::PROGRAMS.iter().filter(|(file, _)| names.is_empty() || names.iter().any(|name| name == file));
    let models = names.iter().filter(|name| logic::PROGRAMS.iter().all(|(file, _)| file != name));
    let chosen: Vec<_> = match names.is_empty() {
        true => Workload::ALL.map(|workload| (workload, sizes(workload).0)).into(),
        false => models.map(|name| parse_workload(name)).collect::<Outcome<_>>()?,
    };
    println!("| Workload | Portwright | Peer | Time ratio | Memory ratio |\n|---|---|---|---|---|");
    let mut scaled = Vec::new();
    for (workload, size) in chosen {
        let (folder, peer) = (tempfile::tempdir()?, Peer::of(workload));
        let ours = run_portwright(workload, size, options.runs, folder.path())?;
        let row = format!("| {} {size} | {ours} | {peer}", workload.name());
        match peer.run(workload, size, options.runs, folder.path())? {
            Some(theirs) => println!("{row}: {theirs} | {} |", ours.ratios(theirs)),
            None => println!("{row}: skipped, not found | | |"),
        }
        if options.scale {
            let larger = sizes(workload).1;
            let work = Expected::of(workload, larger).work / Expected::of(workload, size).work;
            let cost = run_portwright(workload, larger, 1, folder.path())?;
            scaled.push(format!(
                "| {} {larger} | {cost} | {work:.1} | {} |",
                workload.name(),
                cost.ratios(ours)
            ));
        }
    }
    for program in programs {
        println!("{}", logic::compare(*program, options.runs, tempfile::tempdir()?.path())?);
    }
    if options.scale {
        println!(
            "\n| Workload | Portwright | Work ratio | Time ratio | Memory ratio |\n|---|---|---|---|---|"
        );
        println!("{}", scaled.join("\n"));
    }
    Ok(())
}

fn parse_workload(text: &str) -> Outcome<(Workload, usize)> {
    let (name, size) = text.split_once('=').map_or((text, None), |(name, size)| (name, Some(size)));
    let workload = Workload::ALL.into_iter().find(|workload| workload.name() == name);
    let workload = workload.ok_or_else(|| format!("there is no workload `{name}`"))?;
    Ok((workload, size.map_or(Ok(sizes(workload).0), str::parse)?))
}

fn portwright() -> Command {
    Command::new(env::var_os("PORTWRIGHT").unwrap_or(env!("CARGO_BIN_EXE_portwright").into()))
}

fn run_portwright(workload: Workload, size: usize, runs: u32, folder: &Path) -> Outcome<Cost> {
    fs::write(folder.join("model.pw"), workload.model(size))?;
    let mut command = portwright();
    match workload {
        Workload::Orders => command.args(["explore", "model.pw", "--json"]),
        // The result is written wherever the peer writes its own.
        Workload::Fib => command.args(["run", "model.pw", "--json", "--quiet"]),
        _ => command.args(["run", "model.pw", "--json", "--quiet", "--output", "result.pw"]),
    };
    let (cost, printed) = measure(&command, folder, runs)?;
    Expected::of(workload, size).check_portwright(&serde_json::from_str(&printed)?)?;
    Ok(cost)
}
