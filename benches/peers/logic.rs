//! The logic engines beside SWI-Prolog and s(CASP). Each program's `main` succeeds only on the right result.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::expected::ensure;
use crate::measure::measure;
use crate::peer::find;
use crate::{Outcome, portwright};

macro_rules! programs {
    ($($file:literal),*) => { &[$(($file, include_str!(concat!("../workloads/logic/", $file)))),*] };
}

/// Each file's name and text.
pub const PROGRAMS: &[(&str, &str)] =
    programs!["nrev.pl", "tak.pl", "zebra.pl", "reach.pl", "ring.pl", "hanoi.lp", "queens.lp", "tour.lp"];

/// Runs a program on both engines, and gives its row of the table.
pub fn compare((file, text): (&str, &str), runs: u32, folder: &Path) -> Outcome<String> {
    fs::write(folder.join(file), text)?;
    let (ours, _) = measure(portwright().args(["solve", file, "--query", "main"]), folder, runs)?;
    // s(CASP) exits with 0 whether or not it finds a model.
    let (peer, command, flags, sign_of_success) = match file.ends_with(".pl") {
        true => ("SWI-Prolog", "swipl", &["-g", "main", "-t", "halt"][..], ""),
        false => ("s(CASP)", "scasp", &["-s1", "--query=main"][..], "Answer 1"),
    };
    let Some(program) = find(command) else {
        return Ok(format!("| {file} | {ours} | {peer}: skipped, not found | | |"));
    };
    let (theirs, printed) = measure(Command::new(program).args(flags).arg(file), folder, runs)?;
    ensure(printed.contains(sign_of_success), || {
        format!("{peer} did not print `{sign_of_success}`:\n{printed}")
    })?;
    Ok(format!("| {file} | {ours} | {peer}: {theirs} | {} |", ours.ratios(theirs)))
}
