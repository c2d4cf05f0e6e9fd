//! The open model: its text, and what checking that text gave.

mod checked;

pub use checked::Checked;
