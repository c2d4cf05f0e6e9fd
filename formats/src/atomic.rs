//! Files that change all at once or not at all.

use std::fs::{self, File, OpenOptions};
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

/// The longest chain of symbolic links that is followed.
const MAX_LINKS: usize = 40;

/// A buffered file that takes the place of the old one on [`commit`](Self::commit). If it is dropped
/// before that, the old one stays as it was.
///
/// A symbolic link is written through. A device or pipe cannot be replaced, so it is written directly.
#[derive(Debug)]
pub struct AtomicFile {
    out: BufWriter<File>,
    /// The file being written, and the path that it is to have.
    draft: Option<(TempPath, PathBuf)>,
}

impl AtomicFile {
    /// Starts a file for `path`, with the permissions of the one that is there, if any.
    pub fn create(path: impl AsRef<Path>) -> io::Result<Self> {
        let path = path.as_ref();
        // Opening the old file refuses a folder, or a file that is protected from writing.
        let permissions = match OpenOptions::new().write(true).open(path) {
            Ok(old) => match old.metadata()? {
                metadata if metadata.is_file() => Some(metadata.permissions()),
                _ => return Ok(Self::new(old, None)),
            },
            Err(error) if error.kind() == ErrorKind::NotFound => None,
            Err(error) => return Err(error),
        };
        let target = follow_links(std::path::absolute(path)?);
        // The crate's own way to create the file would make it private to its owner.
        let (file, draft) = tempfile::Builder::new()
            .prefix(".portwright-")
            .make_in(target.parent().unwrap_or(&target), |draft| File::create_new(draft))?
            .into_parts();
        if let Some(permissions) = permissions {
            file.set_permissions(permissions)?;
        }
        Ok(Self::new(file, Some((draft, target))))
    }

    fn new(file: File, draft: Option<(TempPath, PathBuf)>) -> Self {
        Self { out: BufWriter::with_capacity(1 << 16, file), draft }
    }

    /// Finishes the file and puts it in place.
    pub fn commit(self) -> io::Result<()> {
        let file = self.out.into_inner()?;
        let Some((draft, target)) = self.draft else { return Ok(()) };
        // Without this, a power cut could leave an empty file where the old one was.
        if target.exists() {
            file.sync_data()?;
        }
        drop(file);
        Ok(draft.persist(target)?)
    }
}

impl Write for AtomicFile {
    #[inline]
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.out.write(bytes)
    }

    #[inline]
    fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.out.write_all(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}

/// Where a path leads, even if nothing is there yet.
fn follow_links(mut path: PathBuf) -> PathBuf {
    for _ in 0..MAX_LINKS {
        let Ok(target) = fs::read_link(&path) else { break };
        path.pop();
        path.push(target);
    }
    path
}
