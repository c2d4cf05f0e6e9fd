//! The file formats of Portwright: models, graphs and derivation traces.
//!
//! A [`Document`] is a model file once read, whatever its [`Format`]; [`graph`] reads and writes graphs; an
//! [`AtomicFile`] puts either on disk.
//!
//! Invariants:
//! - A file that can be read back has a version and types of its own, apart from the engine's.
//! - What is wrong with a file is reported with its place, and the same value gives the same bytes.
//!
//! This crate knows nothing of terminals or windows. It is internal to Portwright; the stable
//! interface is the `portwright` crate.

mod atomic;
mod document;
pub mod ensemble;
mod format;
pub mod graph;
pub mod picture;
pub mod porgy;
mod ron;
pub mod states;
pub mod trace;

pub use atomic::AtomicFile;
pub use document::{Document, Editable, ReadError, Storage, WriteError, read_file};
pub use format::{Format, UnknownFormat};
pub use graph::read::ReadOptions;
pub use ron::{Centres, Positions, Project};
