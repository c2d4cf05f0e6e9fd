//! Models in RON.

pub(crate) mod write;
mod write_rule;

/// The version of the format that is written, and the latest that can be read.
const VERSION: u64 = 1;
