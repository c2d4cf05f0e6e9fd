//! `portwright stats`, and the report on an ensemble that it shares with `simulate`.

use std::fs::File;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::{Args, ValueHint};
use portwright_formats::Format;
use portwright_formats::ensemble::{
    RunsReader, STATISTICS, brief, statistics_of, write_summary, write_table,
};
use portwright_formats::picture::{Drawing, Theme};
use portwright_rules::syntax::print::joined;
use portwright_strategy::simulate::{Fate, Summary};
use serde_json::{Value, json};

use super::convert::write_to;
use super::input::{STDIN_NAME, is_dash, refuse_overwriting, refuse_unwritable};
use super::terminal::{self, counted};
use crate::{Error, Status};

#[derive(Debug, Args)]
pub(super) struct StatsArgs {
    /// Files of runs, each of which may be several joined together, or - for standard input
    #[arg(required = true, value_name = "FILE", value_hint = ValueHint::FilePath)]
    files: Vec<PathBuf>,
    #[command(flatten)]
    report: ReportArgs,
}

#[derive(Debug, Args)]
pub(super) struct ReportArgs {
    /// Write the statistics of each point and observable as CSV, or - for standard output
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    summary: Option<PathBuf>,
    /// Draw the means, with bands from 5% to 95%, in a .svg, .png, .tex or .tikz file
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub plot: Option<PathBuf>,
    /// Print the statistics as JSON
    #[arg(long)]
    json: bool,
    /// Print how the runs ended, but no statistics
    #[arg(long, short)]
    quiet: bool,
}

pub(super) fn stats(args: &StatsArgs) -> Result<Status, Error> {
    args.report.check_destinations(None, args.files.iter().filter_map(|file| file.to_str()))?;
    let mut reader = RunsReader::default();
    for path in &args.files {
        let name = if is_dash(path) { Path::new(STDIN_NAME) } else { path }.display();
        let read = match is_dash(path) {
            true => reader.read(io::stdin().lock()),
            false => reader
                .read(File::open(path).map_err(|cause| Error::new(format!("cannot read {name}: {cause}")))?),
        };
        read.map_err(|fault| Error::new(format!("{name}:{}: {}", fault.line, fault.cause)))?;
    }
    let summary = reader.finish().ok_or_else(|| Error::new("there is no run to summarise"))?;
    if args.report.plot.is_some() && summary.points().iter().any(|at| at.is_infinite()) {
        return Err(Error::new("a plot needs samples along the way, and these runs have only their ends"));
    }
    args.report.check_plot(&summary)?;
    args.report.report(&summary, 0, true, drop)
}

impl ReportArgs {
    /// Finds out before the work, not after it, that a result cannot be written.
    pub fn check_destinations<'a>(
        &'a self,
        runs: Option<&'a Path>,
        inputs: impl Iterator<Item = &'a str>,
    ) -> Result<(), Error> {
        self.plot.as_deref().map(plot_format).transpose()?;
        let outputs = runs.into_iter().chain(self.summary.as_deref()).chain(self.plot.as_deref());
        let (printed, files): (Vec<_>, Vec<_>) = outputs.partition(|path| is_dash(path));
        if printed.len() + usize::from(self.json) > 1 {
            return Err(Error::new("only one of the runs, the summary and JSON can go to standard output"));
        }
        let mut used: Vec<_> = inputs.collect();
        for file in files {
            refuse_overwriting(file, used.iter().copied())?;
            refuse_unwritable(file)?;
            used.extend(file.to_str());
        }
        Ok(())
    }

    pub fn check_plot(&self, summary: &Summary) -> Result<(), Error> {
        match (&self.plot, summary.names().len()) {
            (Some(plot), count) if count > Drawing::MOST_SERIES => Err(Error::writing(
                plot,
                format_args!(
                    "a plot can tell {} observables apart, and there are {count}",
                    Drawing::MOST_SERIES
                ),
            )),
            _ => Ok(()),
        }
    }

    /// Writes the files, prints the statistics if standard output `is_free`, and names the runs that
    /// went wrong, which `explain` may add to. `missed` runs never started.
    pub fn report(
        &self,
        summary: &Summary,
        missed: u128,
        is_free: bool,
        explain: impl Fn(Fate),
    ) -> Result<Status, Error> {
        let saved =
            self.summary.iter().try_for_each(|path| write_to(path, |out| write_summary(out, summary)));
        let drawn = self.plot.iter().try_for_each(|path| {
            let format = plot_format(path)?;
            write_to(path, |out| Drawing::of_ensemble(summary, Theme::Light).write(out, format))
        });
        if self.json {
            terminal::print_json(&self.as_json(summary, missed))?;
        } else if is_free && !self.summary.as_deref().is_some_and(is_dash) {
            terminal::print(|out| self.write_text(out, summary))?;
        }
        for (fate, tally) in summary.fates().range(Fate::Failed..) {
            let plural = if tally.runs > 1 { "s" } else { "" };
            let more = if tally.runs > tally.seeds.len() as u64 { ", ..." } else { "" };
            terminal::note(format_args!(
                "note: {} of {} {} (seed{plural} {}{more}); from there on, the statistics leave them out",
                tally.runs,
                counted(summary.runs(), "run"),
                told(*fate, summary),
                joined(&tally.seeds, ", "),
            ));
            explain(*fate);
        }
        saved.and(drawn)?;
        match summary.fates().keys().next_back() {
            Some(Fate::Faulted) => Err(Error::new("not every run could be made")),
            Some(Fate::Limited) => Ok(Status::Limit),
            Some(Fate::Failed) => Ok(Status::Failure),
            _ => Ok(Status::Success),
        }
    }

    fn write_text(&self, out: &mut dyn Write, summary: &Summary) -> io::Result<()> {
        write!(out, "{}", counted(summary.runs(), "run"))?;
        for (place, (fate, tally)) in summary.fates().iter().enumerate() {
            write!(out, "{} {} {}", if place == 0 { ":" } else { "," }, tally.runs, told(*fate, summary))?;
        }
        writeln!(out)?;
        if self.quiet || summary.runs() == 0 {
            return Ok(());
        }
        let (shown, all) = (write_table(out, summary)?, summary.points().len());
        if shown < all && self.summary.is_none() {
            writeln!(out, "\nThese are {shown} of {all} points; --summary FILE writes them all.")?;
        }
        Ok(())
    }

    fn as_json(&self, summary: &Summary, missed: u128) -> Value {
        let axis = summary.axis().name();
        let tallies = summary.fates().iter();
        let statuses: Value = tallies
            .map(|(fate, tally)| (fate.word(), json!({"runs": tally.runs, "first_seeds": tally.seeds})))
            .collect();
        let missed = u64::try_from(missed).unwrap_or(u64::MAX);
        let mut report =
            json!({"axis": axis, "runs": summary.runs(), "not_started": missed, "statuses": statuses});
        if !self.quiet {
            let mut rows = Vec::new();
            for (point, at) in summary.points().iter().enumerate() {
                for (observable, name) in summary.names().iter().enumerate() {
                    let (n, statistics) = statistics_of(summary, point, observable);
                    let labels = [(axis, json!(at)), ("observable", json!(name)), ("n", json!(n))];
                    let statistics = STATISTICS.into_iter().zip(statistics.map(Value::from));
                    rows.push(labels.into_iter().chain(statistics).collect::<Value>());
                }
            }
            report["summary"] = rows.into();
        }
        report
    }
}

fn plot_format(path: &Path) -> Result<Format, Error> {
    let format = Format::from_path(path).ok().filter(|format| format.is_picture());
    format.ok_or_else(|| Error::writing(path, "a plot is a .svg, .png, .tex or .tikz file"))
}

/// What became of runs, as the end of a sentence.
fn told(fate: Fate, summary: &Summary) -> String {
    match fate {
        Fate::Finished => "finished".to_owned(),
        Fate::Outlasted => {
            let end = summary.points().last().copied().unwrap_or_default();
            format!("reached {} {}", summary.axis().name(), brief(end, 10))
        }
        Fate::Failed => "failed".to_owned(),
        Fate::Limited => "met a limit".to_owned(),
        Fate::Faulted => "met a fault".to_owned(),
    }
}
