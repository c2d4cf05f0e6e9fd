//! Where imported files come from.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

/// The size of the largest file that [`FileImporter`] reads.
pub const MAX_FILE_BYTES: u64 = 1 << 30;

/// A file that an import leads to.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Origin {
    /// The same for all paths that lead to the file.
    pub identity: PathBuf,
    /// What messages call it.
    pub name: String,
}

/// Finds and reads imported files. An error is the cause, as a sentence fragment.
pub trait Importer {
    /// The file that `path` names when it is written in `importing`. That is `None` for the name of the
    /// first file, and for its imports if that name leads nowhere.
    fn resolve(&mut self, importing: Option<&Origin>, path: &str) -> Result<Origin, String>;

    /// The contents of a file that was resolved.
    fn read(&mut self, file: &Origin) -> Result<Vec<u8>, String>;
}

/// Imports regular files of up to [`MAX_FILE_BYTES`], relative to the file that imports them.
#[derive(Clone, Copy, Debug, Default)]
pub struct FileImporter;

impl Importer for FileImporter {
    fn resolve(&mut self, importing: Option<&Origin>, path: &str) -> Result<Origin, String> {
        let beside = |file: &Path| file.parent().unwrap_or(Path::new("")).join(path);
        let real = importing.map_or_else(|| path.into(), |file| beside(&file.identity));
        let identity = fs::canonicalize(real).map_err(cause)?;
        // The path as the user would write it is shorter, but a symbolic link can lead it astray.
        let written = importing.map_or_else(|| path.into(), |file| beside(Path::new(&file.name)));
        let is_right = fs::canonicalize(&written).is_ok_and(|target| target == identity);
        let name = if is_right { &written } else { &identity }.display().to_string();
        // Opening a pipe or a device could block for ever.
        if !identity.is_file() {
            return Err(if identity.is_dir() { "it is a folder" } else { "it is not a regular file" }.into());
        }
        Ok(Origin { identity, name })
    }

    fn read(&mut self, file: &Origin) -> Result<Vec<u8>, String> {
        let within_limit = |size: u64| match size {
            0..=MAX_FILE_BYTES => Ok(size as usize),
            _ => Err(format!("it is larger than {} MiB", MAX_FILE_BYTES >> 20)),
        };
        let file = File::open(&file.identity).map_err(cause)?;
        let mut bytes = Vec::with_capacity(within_limit(file.metadata().map_err(cause)?.len())?);
        let size = file.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes).map_err(cause)?;
        within_limit(size as u64).map(|_| bytes)
    }
}

fn cause(error: io::Error) -> String {
    match error.kind() {
        io::ErrorKind::NotFound => "there is no such file".to_owned(),
        io::ErrorKind::PermissionDenied => "permission is denied".to_owned(),
        _ => error.to_string(),
    }
}

/// Refuses every import, for text that must stand alone.
#[derive(Clone, Copy, Debug, Default)]
pub struct NoImports;

const REFUSAL: &str = "imports are not allowed here";

impl Importer for NoImports {
    fn resolve(&mut self, _: Option<&Origin>, _: &str) -> Result<Origin, String> {
        Err(REFUSAL.to_owned())
    }

    fn read(&mut self, _: &Origin) -> Result<Vec<u8>, String> {
        Err(REFUSAL.to_owned())
    }
}
