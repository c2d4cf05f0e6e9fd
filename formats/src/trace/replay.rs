//! Verifying a trace file.

use std::fmt;
use std::io::Read;
use std::path::Path;
use std::sync::Arc;

use portwright_rules::Interrupt;
use portwright_rules::native::Natives;
use portwright_strategy::derivation::{Mismatch, StateId, Verifier};

use super::record::Record;
use super::{TraceReader, after_lines};
use crate::ReadError;
use crate::document::project_at;

/// What a replay found.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Report {
    /// The recorded rewrites, including those in conditions and on failed branches.
    pub steps: u64,
    /// Those of them that were made again with the same outcome.
    pub verified: u64,
    /// The first thing that differs, if anything does. It need not be a rewrite.
    pub difference: Option<Difference>,
    /// Whether it was stopped before the end of the file. The rest then covers what was read.
    pub interrupted: bool,
}

/// Where a trace is not what the engine makes of it. `Display` gives all but the line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Difference {
    /// The number of the step, which is that of the state it makes; `None` if it is not a step that differs.
    pub step: Option<u64>,
    /// The line of the file, from 1; `None` in a PORGY project.
    pub line: Option<usize>,
    /// The rule that the step names.
    pub rule: Option<String>,
    /// What differs, as a sentence with no capital or full stop.
    pub cause: String,
}

impl fmt::Display for Difference {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.step, &self.rule) {
            (Some(step), Some(rule)) => write!(out, "step {step}, by the rule `{rule}`, differs: ")?,
            (Some(step), None) => write!(out, "step {step} differs: ")?,
            (None, _) => {}
        }
        out.write_str(&self.cause)
    }
}

/// Opens a trace, or a project that may hold one, and [replays](TraceReader::replay) it.
pub fn replay(
    path: &Path,
    natives: Option<&Arc<dyn Natives>>,
    interrupt: &Interrupt,
) -> Result<Report, ReadError> {
    let (project, lines) = match TraceReader::open(path) {
        Ok(trace) => return trace.replay(natives, interrupt),
        Err(error) => project_at(path).ok_or(error)??,
    };
    let Some(trace) = project.trace else { return Ok(Report::default()) };
    TraceReader::new(&path.display().to_string(), after_lines(lines, trace))?.replay(natives, interrupt)
}

impl<R: Read> TraceReader<R> {
    /// Makes each step again, and compares the outcome. Only a file that is not a whole trace is an error.
    pub fn replay(
        self,
        natives: Option<&Arc<dyn Natives>>,
        interrupt: &Interrupt,
    ) -> Result<Report, ReadError> {
        let (program, start, mut decoder) = self.compile()?;
        // A function that is missing makes its steps differ, and that is the report.
        _ = natives.map(|natives| program.link(natives));
        let mut rows = self.into_rows();
        let mut verifier = Verifier::new(program, start, interrupt.clone());
        let mut report = Report::default();
        while let Some((record, line)) = rows.next()? {
            let checked = match decoder.entry(&record) {
                Ok(entry) => entry.map_or(Ok(()), |entry| verifier.check(&entry)),
                Err(mismatch) => {
                    if let Some(step) = record.step() {
                        let delta = decoder.changes(&step.changes).ok();
                        verifier.skip(StateId(step.state), StateId(step.parent), delta.as_ref());
                    }
                    Err(mismatch)
                }
            };
            if interrupt.is_raised() {
                return Ok(Report { interrupted: true, ..report });
            }
            if let Record::Rewrite(_) = record {
                report.steps += 1;
                report.verified += u64::from(checked.is_ok());
            }
            if let (Err(Mismatch(cause)), None) = (checked, &report.difference) {
                let rule = record.step().and_then(|step| step.rule.as_deref()).map(printable);
                let step = record.step().map(|step| step.state);
                report.difference =
                    Some(Difference { step, line: Some(line), rule, cause: printable(&cause) });
            }
        }
        let edited = rows.finish()?.map(|line| {
            let cause = "the checksum is wrong: the start graph or the shape of the tree, or an outcome, has been edited";
            Difference { step: None, line: Some(line), rule: None, cause: cause.to_owned() }
        });
        Ok(Report { difference: report.difference.or(edited), ..report })
    }
}

/// Text from the file, made unable to steer a terminal.
pub(crate) fn printable(text: &str) -> String {
    text.replace(char::is_control, "\u{fffd}")
}
