//! `portwright samples`.

use std::io::Write;

use portwright_formats::AtomicFile;

use super::args::SamplesArgs;
use super::terminal;
use crate::samples::{self, SAMPLES};
use crate::{Error, Status};

pub(super) fn samples(args: &SamplesArgs) -> Result<Status, Error> {
    let Some(wanted) = &args.name else { return list() };
    let Some(sample) = samples::find(wanted) else {
        return Err(Error::unknown("sample", wanted, SAMPLES.iter().map(|sample| sample.name())));
    };
    match &args.output {
        None => terminal::print(|out| out.write_all(sample.text.as_bytes()))?,
        Some(path) if path.is_file() => {
            return Err(Error::writing(path, "it exists, and may hold your changes"));
        }
        Some(path) => {
            let written = AtomicFile::create(path).and_then(|mut file| {
                file.write_all(sample.text.as_bytes())?;
                file.commit()
            });
            written.map_err(|cause| Error::writing(path, cause))?;
        }
    }
    Ok(Status::Success)
}

fn list() -> Result<Status, Error> {
    let width = SAMPLES.iter().map(|sample| sample.file.len()).max().unwrap_or(0);
    terminal::print(|out| {
        SAMPLES.iter().try_for_each(|sample| writeln!(out, "{:width$}  {}", sample.file, sample.summary()))
    })?;
    terminal::note("\nTo write one out: portwright samples FILE --output FILE");
    Ok(Status::Success)
}
