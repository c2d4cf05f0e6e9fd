//! Unpacking a project: a `.tlpx` archive, or a bare Tulip file that may be gzipped.

use std::io::{Cursor, Read};

use flate2::read::MultiGzDecoder;
use zip::ZipArchive;

/// The most bytes that a project may unpack to.
const MAX_UNPACKED_BYTES: u64 = 256 << 20;
/// The most strategies in a project.
const MAX_STRATEGIES: usize = 1000;

pub const ZIP_MAGIC: &[u8] = b"PK\x03\x04";
pub const GZIP_MAGIC: &[u8] = b"\x1f\x8b";

/// The parts of a project that matter here.
#[derive(Default)]
pub struct Contents {
    /// The `.tlp` or `.tlpb` file.
    pub graph: Vec<u8>,
    /// The name and text of each strategy, in order of name.
    pub strategies: Vec<(String, String)>,
    /// The names of the Python scripts, which are never unpacked.
    pub scripts: Vec<String>,
}

pub fn unpack(bytes: Vec<u8>) -> Result<Contents, String> {
    let mut allowance = Allowance(MAX_UNPACKED_BYTES);
    if bytes.starts_with(b"PK") {
        return unzip(&bytes, &mut allowance);
    }
    let graph =
        if bytes.starts_with(GZIP_MAGIC) { allowance.read(MultiGzDecoder::new(&bytes[..]))? } else { bytes };
    Ok(Contents { graph, ..Contents::default() })
}

fn unzip(bytes: &[u8], allowance: &mut Allowance) -> Result<Contents, String> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let (mut contents, mut graphs, mut strategies) = (Contents::default(), Vec::new(), Vec::new());
    let mut declared = 0u64;
    for index in 0..archive.len() {
        let entry = archive.by_index_raw(index).map_err(damaged)?;
        declared = declared.saturating_add(entry.size());
        // Tulip writes names in UTF-8 without always saying so.
        let path = String::from_utf8_lossy(entry.name_raw()).into_owned();
        let parts: Vec<_> = path.split(['/', '\\']).filter(|part| !matches!(*part, "" | ".")).collect();
        match parts[..] {
            _ if entry.is_dir() => {}
            ["data", "graphs", folder, file @ ("graph.tlp" | "graph.tlpb")] => {
                graphs.push((folder.to_owned(), file.to_owned(), index));
            }
            ["data", "strategies", file] => {
                strategies.push((file.split('.').next().unwrap_or_default().to_owned(), index));
            }
            ["data", "python", .., file] if file.ends_with(".py") && entry.size() > 0 => {
                contents.scripts.push(file.to_owned());
            }
            _ => {}
        }
    }
    allowance.admit(declared)?;
    if strategies.len() > MAX_STRATEGIES {
        return Err(format!("it has more than {MAX_STRATEGIES} strategies"));
    }
    let mut read = |index| allowance.read(archive.by_index(index).map_err(damaged)?);
    let first = graphs.into_iter().min().ok_or("the archive has no data/graphs/0/graph.tlp or graph.tlpb")?;
    contents.graph = read(first.2)?;
    strategies.sort();
    for (name, index) in strategies {
        let text = String::from_utf8_lossy(&read(index)?).trim_start_matches('\u{feff}').to_owned();
        contents.strategies.push((name, text));
    }
    Ok(contents)
}

/// The bytes that may still be unpacked.
struct Allowance(u64);

impl Allowance {
    fn admit(&self, size: u64) -> Result<(), String> {
        if size > self.0 {
            return Err(format!("it unpacks to more than {} MiB", MAX_UNPACKED_BYTES >> 20));
        }
        Ok(())
    }

    /// Counts what comes out, since an archive may understate its sizes.
    fn read(&mut self, packed: impl Read) -> Result<Vec<u8>, String> {
        let mut bytes = Vec::new();
        packed.take(self.0 + 1).read_to_end(&mut bytes).map_err(damaged)?;
        self.admit(bytes.len() as u64)?;
        self.0 -= bytes.len() as u64;
        Ok(bytes)
    }
}

fn damaged(cause: impl std::fmt::Display) -> String {
    format!("the archive is truncated or damaged ({cause})")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_endless_stream_is_cut_off_at_the_allowance() {
        let mut allowance = Allowance(100);
        assert_eq!(allowance.read(&[7; 60][..]).unwrap().len(), 60);
        assert!(allowance.read(&[7; 60][..]).unwrap_err().contains("unpacks to more than"));
        assert!(allowance.read(std::io::repeat(0)).is_err());
    }
}
