//! Trace files: a derivation with the model and start graph that it needs.
//!
//! A [`TraceWriter`] streams one in RON, JSON or DOT. A [`TraceReader`] streams one back from RON or
//! JSON, to [replay](TraceReader::replay) it or to build its [tree](TraceReader::into_tree).
//!
//! - `record` and `scalar` are the file's own types; `encode` and `decode` translate the engine's.
//! - `split` cuts a file into rows, so that only one is parsed at a time.

mod checksum;
mod decode;
mod dot;
mod encode;
mod head;
mod node_types;
mod notation;
mod read;
mod record;
mod replay;
mod scalar;
mod split;
mod write;

pub use self::read::{Trace, TraceReader};
pub(crate) use self::read::{after_lines, read_document, starts_like_trace};
pub(crate) use self::replay::printable;
pub use self::replay::{Difference, Report, replay};
pub use self::write::TraceWriter;

/// The version of the format that is written, and the latest that can be read.
const VERSION: u64 = 1;
