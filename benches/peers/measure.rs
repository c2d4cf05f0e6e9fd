//! Timing a whole process.

use std::fmt;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

use crate::Outcome;

#[derive(Clone, Copy, Debug)]
pub struct Cost {
    seconds: f64,
    megabytes: f64,
}

impl Cost {
    /// Time and memory as multiples of another's, as two cells of a table.
    pub fn ratios(self, other: Self) -> String {
        format!("{:.3} | {:.2}", self.seconds / other.seconds, self.megabytes / other.megabytes)
    }
}

impl fmt::Display for Cost {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{:.2} s, {:.0} MB", self.seconds, self.megabytes)
    }
}

/// The cost of the fastest of some runs in `folder`, and what that run printed.
pub fn measure(command: &Command, folder: &Path, runs: u32) -> Outcome<(Cost, String)> {
    let measured = (0..runs).map(|_| measure_once(command, folder)).collect::<Outcome<Vec<_>>>()?;
    Ok(measured.into_iter().min_by(|a, b| a.0.seconds.total_cmp(&b.0.seconds)).ok_or("there were no runs")?)
}

/// GNU time starts the process, since a child of this one would inherit its peak memory.
fn measure_once(command: &Command, folder: &Path) -> Outcome<(Cost, String)> {
    let mut timed = Command::new("time");
    timed.args(["-f", "%M", "-o", "peak"]).arg(command.get_program()).args(command.get_args());
    let started = Instant::now();
    let printed = succeed(timed.current_dir(folder))?;
    let seconds = started.elapsed().as_secs_f64();
    let kibibytes: f64 = std::fs::read_to_string(folder.join("peak"))?.trim().parse()?;
    Ok((Cost { seconds, megabytes: kibibytes * 1024.0 / 1e6 }, printed))
}

/// What a command prints, if it succeeds.
pub fn succeed(command: &mut Command) -> Outcome<String> {
    let output =
        command.stdin(Stdio::null()).output().map_err(|cause| format!("cannot run {command:?}: {cause}"))?;
    if !output.status.success() {
        return Err(format!("{command:?} failed: {}", String::from_utf8_lossy(&output.stderr)).into());
    }
    Ok(String::from_utf8_lossy(&output.stdout).into_owned())
}
