//! The specialist engines, and the same jobs written for them.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fmt, fs};

use crate::Outcome;
use crate::expected::{Expected, ensure};
use crate::measure::{Cost, measure, succeed};
use crate::workloads::{Workload, grid, path};

#[derive(Clone, Copy, Debug)]
pub enum Peer {
    Inpla,
    Gp2,
    Maude,
}

impl fmt::Display for Peer {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Self::Gp2 = self { out.write_str("GP 2") } else { fmt::Debug::fmt(self, out) }
    }
}

/// The program that the variable of this name in capitals names, or else the one on `PATH`.
pub fn find(name: &str) -> Option<PathBuf> {
    let on_path = || {
        env::split_paths(&env::var_os("PATH")?).map(|folder| folder.join(name)).find(|file| file.is_file())
    };
    env::var_os(name.to_uppercase()).map(PathBuf::from).or_else(on_path)
}

impl Peer {
    pub fn of(workload: Workload) -> Self {
        match workload {
            Workload::Fib => Self::Inpla,
            Workload::Orders => Self::Maude,
            _ => Self::Gp2,
        }
    }

    /// The peer's cost for a workload, or `None` if it is not installed.
    pub fn run(self, workload: Workload, size: usize, runs: u32, folder: &Path) -> Outcome<Option<Cost>> {
        let Some(program) = find(&format!("{self:?}").to_lowercase()) else { return Ok(None) };
        let expected = Expected::of(workload, size);
        let (input, flags, sign_of_success) = match self {
            Self::Gp2 => return run_gp2(&program, workload, size, runs, folder).map(Some),
            Self::Inpla => {
                let query = format!("fib(r)~{}Z{};\nexit;\n", "S(".repeat(size), ")".repeat(size));
                (
                    include_str!("../workloads/fib.in").to_owned() + &query,
                    &["-f"][..],
                    format!("({} interactions", expected.steps),
                )
            }
            Self::Maude => {
                let list: Vec<_> = (1..=size).rev().map(|value| value.to_string()).collect();
                let query = format!("search {} =>! R:L .\nquit\n", list.join(" "));
                (
                    include_str!("../workloads/orders.maude").to_owned() + &query,
                    &[][..],
                    format!("states: {} ", expected.nodes),
                )
            }
        };
        // Maude looks for a relative path from `$PWD`, and not from where it is started.
        let file = folder.join("input");
        fs::write(&file, input)?;
        let (cost, printed) = measure(Command::new(program).args(flags).arg(file), folder, runs)?;
        ensure(printed.contains(&sign_of_success), || {
            format!("{self} did not print `{sign_of_success}`:\n{printed}")
        })?;
        Ok(Some(cost))
    }
}

/// Compiles the program to C and builds that, untimed, then times it on the host graph.
fn run_gp2(compiler: &Path, workload: Workload, size: usize, runs: u32, folder: &Path) -> Outcome<Cost> {
    let unlabelled = |count| vec!["empty".to_owned(); count];
    let (program, host) = match workload {
        Workload::Sort => {
            let values: Vec<_> = (1..=size).rev().map(|value| value.to_string()).collect();
            (include_str!("../workloads/sort.gp2"), host_graph(&values, path(size)))
        }
        Workload::Closure => {
            (include_str!("../workloads/closure.gp2"), host_graph(&unlabelled(size), path(size)))
        }
        Workload::Span => {
            (include_str!("../workloads/span.gp2"), host_graph(&unlabelled(size * size), grid(size)))
        }
        _ => (
            include_str!("../workloads/sierpinski.gp2"),
            format!(
                "[ (0(R), {size}) (1, empty) (2, empty) (3, empty) | (0, 0, 1, 0) (1, 0, 2, 1) (2, 0, 3, 2) ]\n"
            ),
        ),
    };
    fs::write(folder.join("program.gp2"), program)?;
    fs::write(folder.join("graph.host"), host)?;
    let library =
        PathBuf::from(env::var_os("GP2_LIB").ok_or("set GP2_LIB to the folder of GP 2's library sources")?);
    for entry in fs::read_dir(&library)? {
        let source = entry?.path();
        if let Some(name) =
            source.file_name().filter(|_| source.extension().is_some_and(|kind| kind == "c" || kind == "h"))
        {
            fs::copy(&source, folder.join(name))?;
        }
    }
    succeed(
        Command::new(compiler)
            .args(["-f", "-g", "-l"])
            .arg(&library)
            .arg("-o")
            .arg(folder)
            .arg("program.gp2")
            .current_dir(folder),
    )?;
    succeed(Command::new("make").current_dir(folder))?;

    let (cost, _) = measure(Command::new("./gp2run").arg("graph.host"), folder, runs)?;
    let result = fs::read_to_string(folder.join("gp2.output"))?;
    let (nodes, edges) = result.split_once('|').ok_or("GP 2 wrote no graph")?;
    let count = |items: &str| (items.matches('(').count() - items.matches("(R)").count()) as u64;
    let (found, expected) = ((count(nodes), count(edges)), Expected::of(workload, size));
    ensure(found == (expected.nodes, expected.edges), || {
        format!("GP 2 gave {found:?} nodes and edges, not {expected:?}")
    })?;
    Ok(cost)
}

fn host_graph(labels: &[String], edges: impl Iterator<Item = (usize, usize)>) -> String {
    let nodes: String =
        labels.iter().enumerate().map(|(node, label)| format!("({node}, {label})\n")).collect();
    let edges: String =
        edges.enumerate().map(|(edge, (a, b))| format!("({edge}, {a}, {b}, empty)\n")).collect();
    format!("[\n{nodes}|\n{edges}]\n")
}
