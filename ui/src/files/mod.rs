//! The application's dealings with the disk.

mod picker;
mod settings;
mod store;
mod watcher;

use std::io::{self, Write};
use std::path::Path;

use portwright_formats::AtomicFile;

pub use self::picker::{FileKind, Picker};
pub use self::settings::{Appearance, Settings};
pub use self::store::{Abandoned, Store, Unsaved};
pub use self::watcher::{Stamp, Watcher};

/// Replaces a file all at once, or not at all.
pub fn write_file(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let mut file = AtomicFile::create(path)?;
    write(&mut file)?;
    file.commit()
}

/// The last part of a path.
pub fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into_owned()
}

pub fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|found| found.eq_ignore_ascii_case(extension))
}
