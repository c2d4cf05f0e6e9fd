//! Trace files: a derivation with the model and start graph that it needs.
//!
//! A [`TraceWriter`] streams one in RON, JSON or DOT.

mod checksum;
mod dot;
mod encode;
mod node_types;
mod notation;
mod record;
mod scalar;
mod write;

pub use self::write::TraceWriter;

/// The version of the format that is written, and the latest that can be read.
const VERSION: u64 = 1;
