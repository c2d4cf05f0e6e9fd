//! Writing runs as tidy CSV: one row for each seed, point and observable.

use std::io::{self, Write};

use portwright_strategy::simulate::{Axis, Run};

use super::{as_text, io_error};

pub(super) fn header(axis: Axis) -> [&'static str; 5] {
    ["seed", axis.name(), "observable", "value", "status"]
}

/// Writes runs as they come, and holds none of them.
#[derive(Debug)]
pub struct RunsWriter<W: Write> {
    out: csv::Writer<W>,
    names: Vec<String>,
}

impl<W: Write> RunsWriter<W> {
    /// Writes the header for runs of these observables.
    pub fn new(out: W, axis: Axis, names: &[String]) -> io::Result<Self> {
        let mut out = csv::Writer::from_writer(out);
        out.write_record(header(axis)).map_err(io_error)?;
        Ok(Self { out, names: names.iter().map(|name| as_text(name).into_owned()).collect() })
    }

    /// Writes the rows of a run. A value that it did not reach is left empty.
    pub fn write(&mut self, run: &Run) -> io::Result<()> {
        let (seed, mut digits) = (run.seed.to_string(), itoa::Buffer::new());
        for sample in &run.samples {
            let at = sample.at.to_string();
            for (place, name) in self.names.iter().enumerate() {
                let value = sample.values.as_ref().map_or("", |values| digits.format(values[place]));
                self.out.write_record([&seed, &at, name, value, run.fate.word()]).map_err(io_error)?;
            }
        }
        Ok(())
    }

    /// Passes on what is still buffered.
    pub fn finish(mut self) -> io::Result<()> {
        self.out.flush()
    }
}
