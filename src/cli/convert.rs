//! `portwright convert`.

use std::io;
use std::path::Path;

use portwright_formats::{AtomicFile, Document, Format, WriteError};

use super::args::ConvertArgs;
use super::input::{self, files_of, is_dash, refuse_overwriting};
use super::terminal;
use crate::{Error, Status};

pub(super) fn convert(args: &ConvertArgs) -> Result<Status, Error> {
    let format = output_format(&args.output, args.to.as_deref(), Format::Pw)?;
    let document = input::open(&args.input)?.document;
    if !format.holds_model() {
        document.start_graph().map_err(Error::reading)?;
    }
    if document.recorded_steps > 0 {
        terminal::note(
            "note: only the model is converted, not its recorded steps; `render --tree` draws those",
        );
    }
    write_output(&args.output, &document, |out| {
        document.write(out, format).map_err(|error| match error {
            WriteError::Io(cause) => cause,
            WriteError::Model(cause) => io::Error::other(cause),
        })
    })
}

/// The format that `--to` names, or else the output's extension, or `usual` for standard output.
pub(super) fn output_format(output: &Path, to: Option<&str>, usual: Format) -> Result<Format, Error> {
    let format = match to {
        Some(extension) => Format::from_path(&Path::new("out").with_extension(extension)),
        None if is_dash(output) => Ok(usual),
        None => Format::from_path(output),
    };
    format.map_err(Error::new)
}

/// Writes to standard output, or atomically to a file that `document` was not read from.
pub(super) fn write_output(
    output: &Path,
    document: &Document,
    write: impl FnOnce(&mut dyn io::Write) -> io::Result<()>,
) -> Result<Status, Error> {
    if !is_dash(output) {
        refuse_overwriting(output, files_of(document))?;
    }
    write_to(output, write).map(|()| Status::Success)
}

/// Writes a file atomically, or standard output for `-`.
pub(super) fn write_to(
    path: &Path,
    write: impl FnOnce(&mut dyn io::Write) -> io::Result<()>,
) -> Result<(), Error> {
    if is_dash(path) {
        return terminal::print(write);
    }
    let written = AtomicFile::create(path).and_then(|mut file| {
        write(&mut file)?;
        file.commit()
    });
    written.map_err(|cause| Error::writing(path, cause))
}
