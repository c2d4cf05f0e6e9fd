//! Reading files of runs back, to summarise an ensemble that was made in shards.

use std::io::Read;
use std::sync::Arc;

use csv::StringRecord;
use portwright_strategy::simulate::{Axis, Fate, Run, Sample, Summary};
use rustc_hash::FxHashSet;

use super::TEXT_MARK;
use super::runs::header;

/// What is wrong with a file of runs.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("line {line}: {cause}")]
pub struct RunsError {
    /// The line, from 1.
    pub line: u64,
    /// The fault.
    pub cause: String,
}

/// Gathers the runs of any number of files, each of which may be several joined together.
#[derive(Debug, Default)]
pub struct RunsReader {
    axis: Option<Axis>,
    summary: Option<Summary>,
    seeds: FxHashSet<u64>,
}

#[derive(Debug)]
struct Row {
    line: u64,
    seed: u64,
    at: f64,
    name: String,
    value: Option<u64>,
    fate: Fate,
}

impl RunsReader {
    /// Adds the runs of one file.
    pub fn read(&mut self, input: impl Read) -> Result<(), RunsError> {
        let mut reader = csv::ReaderBuilder::new().has_headers(false).flexible(true).from_reader(input);
        let (mut record, mut rows, mut axis) = (StringRecord::new(), Vec::<Row>::new(), None);
        loop {
            let line = reader.position().line();
            let refuse = |cause: String| RunsError { line, cause };
            if !reader.read_record(&mut record).map_err(|cause| refuse(cause.to_string()))? {
                return self.add(&rows);
            }
            let heading = [Axis::Time, Axis::Step].into_iter().find(|axis| record == header(*axis)[..]);
            axis = heading.or(axis);
            if axis.is_none() {
                return Err(refuse(format!("expected the header `{}`", header(Axis::Time).join(","))));
            } else if self.axis.or(axis) != axis {
                return Err(refuse("runs by time and runs by step cannot be mixed".to_owned()));
            }
            self.axis = axis;
            let row = heading.is_none().then(|| Row::parse(&record, line).map_err(refuse)).transpose()?;
            if rows.last().map(|last| last.seed) != row.as_ref().map(|row| row.seed) {
                self.add(&std::mem::take(&mut rows))?;
            }
            rows.extend(row);
        }
    }

    /// The summary of all that was read, if there was a run.
    pub fn finish(self) -> Option<Summary> {
        self.summary
    }

    /// Adds the run that these rows make up.
    fn add(&mut self, rows: &[Row]) -> Result<(), RunsError> {
        let (Some(first), Some(axis)) = (rows.first(), self.axis) else { return Ok(()) };
        if !self.seeds.insert(first.seed) {
            return Err(first.refuse("has been read already; do two shards overlap?"));
        }
        let mut groups = rows.chunk_by(|a, b| a.at == b.at).peekable();
        let summary = self.summary.get_or_insert_with(|| {
            Summary::new(
                axis,
                groups.peek().into_iter().flat_map(|rows| *rows).map(|row| row.name.clone()).collect(),
            )
        });
        let mut samples = Vec::<Sample>::new();
        for group in groups {
            let row = &group[0];
            if !group.iter().map(|row| &row.name).eq(summary.names()) {
                return Err(row.refuse("does not have the same observables here as the first run"));
            } else if samples.last().is_some_and(|last| last.at > row.at)
                || summary.points().get(samples.len()).is_some_and(|at| *at != row.at)
            {
                return Err(row.refuse("is not sampled at the same rising points as the runs before it"));
            } else if let Some(row) = group.iter().find(|row| row.fate != first.fate) {
                return Err(row.refuse("has two statuses"));
            }
            let values: Option<Arc<[u64]>> = group.iter().map(|row| row.value).collect();
            if values.is_none() && first.fate < Fate::Failed {
                return Err(row.refuse("lacks a value, though its status says that nothing went wrong"));
            }
            samples.push(Sample { at: row.at, values });
        }
        // Only a grid that has an end can be outlasted, and then every run is as long as the grid.
        let is_closed = first.fate == Fate::Outlasted || summary.fates().contains_key(&Fate::Outlasted);
        if is_closed && summary.runs() > 0 && samples.len() != summary.points().len() {
            return Err(first.refuse("does not end at the same point as the runs before it"));
        }
        summary.add(&Run { seed: first.seed, fate: first.fate, cause: None, samples });
        Ok(())
    }
}

impl Row {
    fn parse(record: &StringRecord, line: u64) -> Result<Self, String> {
        let [seed, at, name, value, status] = record.iter().collect::<Vec<_>>()[..] else {
            return Err(format!("expected 5 fields, found {}", record.len()));
        };
        let expected = |what: &str, found: &str| format!("expected {what}, found `{found:.40}`");
        let count = |text: &str| text.parse().map_err(|_| expected("a whole number", text));
        Ok(Self {
            line,
            seed: count(seed)?,
            at: at.parse().ok().filter(|at| *at >= 0.0).ok_or_else(|| expected("a time or step", at))?,
            name: name.strip_prefix(TEXT_MARK).unwrap_or(name).to_owned(),
            value: (!value.is_empty()).then(|| count(value)).transpose()?,
            fate: Fate::ALL
                .into_iter()
                .find(|fate| fate.word() == status)
                .ok_or_else(|| expected("a status", status))?,
        })
    }

    fn refuse(&self, complaint: &str) -> RunsError {
        RunsError { line: self.line, cause: format!("seed {} {complaint}", self.seed) }
    }
}
