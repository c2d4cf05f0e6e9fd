//! `portwright convert`.

use std::io;
use std::path::Path;

use portwright_formats::{AtomicFile, Format, WriteError};

use super::args::ConvertArgs;
use super::input::{self, files_of, is_dash, refuse_overwriting};
use super::terminal;
use crate::{Error, Status};

pub(super) fn convert(args: &ConvertArgs) -> Result<Status, Error> {
    let format = match &args.to {
        Some(extension) => Format::from_path(&Path::new("out").with_extension(extension)),
        None if is_dash(&args.output) => Ok(Format::Pw),
        None => Format::from_path(&args.output),
    };
    let format = format.map_err(Error::new)?;
    let document = input::open(&args.input)?.document;
    if matches!(format, Format::Json | Format::Dot) {
        document.start_graph().map_err(Error::reading)?;
    }
    let write = |out: &mut dyn io::Write| {
        document.write(out, format).map_err(|error| match error {
            WriteError::Io(cause) => cause,
            WriteError::Model(cause) => io::Error::other(cause),
        })
    };
    if is_dash(&args.output) {
        terminal::print(write)?;
    } else {
        refuse_overwriting(&args.output, files_of(&document))?;
        let written = AtomicFile::create(&args.output).and_then(|mut file| {
            write(&mut file)?;
            file.commit()
        });
        written.map_err(|cause| Error::writing(&args.output, cause))?;
    }
    Ok(Status::Success)
}
