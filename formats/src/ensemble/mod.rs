//! Ensembles of runs as tables: the runs themselves, which can be read back, and their statistics.
//!
//! A file of runs is plain CSV for other programs, so its header line stands for its version.

mod read;
mod runs;
mod summary;

use std::borrow::Cow;

use portwright_strategy::simulate::rounded;

pub use self::read::{RunsError, RunsReader};
pub use self::runs::RunsWriter;
pub use self::summary::{STATISTICS, statistics_of, write_summary, write_table};

/// What keeps a spreadsheet from reading a cell as a formula.
const TEXT_MARK: char = '\'';

/// A name as a cell that a spreadsheet takes for text.
fn as_text(name: &str) -> Cow<'_, str> {
    // A name that starts with the mark gets another, so that reading can always take one off.
    let is_risky =
        name.trim_start().starts_with(['=', '+', '-', '@']) || name.starts_with(['\t', '\r', TEXT_MARK]);
    if is_risky { format!("{TEXT_MARK}{name}").into() } else { name.into() }
}

/// A number for people, to this many significant digits.
pub fn brief(number: f64, digits: usize) -> String {
    match rounded(number, digits) {
        plain if plain == 0.0 || (1e-4..1e10).contains(&plain.abs()) => plain.to_string(),
        extreme => format!("{extreme:e}"),
    }
}

/// The CSV crate's own conversion would hide the kind, by which a closed pipe is known.
fn io_error(error: csv::Error) -> std::io::Error {
    let message = error.to_string();
    match error.into_kind() {
        csv::ErrorKind::Io(cause) => cause,
        _ => std::io::Error::other(message),
    }
}
