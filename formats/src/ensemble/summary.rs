//! The statistics of an ensemble, as CSV and as a table for people.

use std::io::{self, Write};

use portwright_strategy::simulate::{Statistics, Summary};

use super::{as_text, brief, io_error};

/// The names of what [`statistics_of`] gives.
pub const STATISTICS: [&str; 9] = ["mean", "sd", "min", "q05", "q25", "median", "q75", "q95", "max"];

/// Those that the table for people has room for.
const SHOWN: [&str; 5] = ["mean", "sd", "q05", "median", "q95"];

/// With more points than this, the table shows one in every few.
const MOST_ROWS: usize = 26;

/// The number of runs that have a value of an observable at a point, and each of [`STATISTICS`].
pub fn statistics_of(summary: &Summary, point: usize, observable: usize) -> (u64, [Option<f64>; 9]) {
    let Some(Statistics { n, mean, sd, quantiles }) = summary.statistics(point, observable) else {
        return (0, [None; 9]);
    };
    let [min, q05, q25, median, q75, q95, max] = quantiles.map(Some);
    (n, [Some(mean), sd, min, q05, q25, median, q75, q95, max])
}

/// Writes CSV with one row for each point and observable.
pub fn write_summary(out: &mut dyn Write, summary: &Summary) -> io::Result<()> {
    let mut out = csv::Writer::from_writer(out);
    out.write_record([summary.axis().name(), "observable", "n"].into_iter().chain(STATISTICS))
        .map_err(io_error)?;
    for (point, at) in summary.points().iter().enumerate() {
        for (observable, name) in summary.names().iter().enumerate() {
            let (n, statistics) = statistics_of(summary, point, observable);
            let statistics = statistics.map(|value| value.map(|value| value.to_string()).unwrap_or_default());
            let labels = [at.to_string(), as_text(name).into_owned(), n.to_string()];
            out.write_record(labels.iter().chain(&statistics)).map_err(io_error)?;
        }
    }
    out.flush()
}

/// Writes a table for each observable, and says how many of the points they show.
pub fn write_table(out: &mut dyn Write, summary: &Summary) -> io::Result<usize> {
    let count = summary.points().len();
    let stride = if count <= MOST_ROWS { 1 } else { (count - 1).div_ceil(10) };
    let points: Vec<_> = (0..count).filter(|point| point % stride == 0 || point + 1 == count).collect();
    let heading: Vec<_> = [summary.axis().name(), "n"].into_iter().chain(SHOWN).map(str::to_owned).collect();
    let table = |observable| {
        let rows = points.iter().map(|point| row(summary, *point, observable));
        std::iter::once(heading.clone()).chain(rows).collect::<Vec<_>>()
    };
    let tables: Vec<_> = (0..summary.names().len()).map(table).collect();
    let widest = |column: usize| tables.iter().flatten().map(|row| row[column].len()).max().unwrap_or(0);
    let widths: Vec<_> = (0..heading.len()).map(widest).collect();
    for (name, table) in summary.names().iter().zip(&tables) {
        writeln!(out, "\n{}", name.replace(char::is_control, " "))?;
        for row in table {
            row.iter().zip(&widths).try_for_each(|(cell, width)| write!(out, "  {cell:>width$}"))?;
            writeln!(out)?;
        }
    }
    Ok(points.len())
}

fn row(summary: &Summary, point: usize, observable: usize) -> Vec<String> {
    let at = summary.points()[point];
    let (n, statistics) = statistics_of(summary, point, observable);
    let shown = STATISTICS.iter().zip(statistics).filter(|(name, _)| SHOWN.contains(name));
    let cells = shown.map(|(_, value)| value.map_or_else(|| "-".to_owned(), |value| format!("{value:.2}")));
    [if at.is_finite() { brief(at, 10) } else { "end".to_owned() }, n.to_string()]
        .into_iter()
        .chain(cells)
        .collect()
}
