//! The open model: its text, and what checking that text gave.

mod analysis;
mod buffer;
mod checked;
mod logic;
mod open;
mod subject;

pub(crate) use analysis::Analysis;
pub(crate) use buffer::{Buffer, Grouping, Move, Reverted};
pub use checked::Checked;
pub use logic::Logic;
pub(crate) use logic::{compile, is_written};
pub(crate) use open::OpenModel;
pub(crate) use subject::{Kind, Subject};
