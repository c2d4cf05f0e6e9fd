//! The desktop application of Portwright.
//!
//! The window has four views of one open model: one in which it is designed, as text or as drawings,
//! one in which it is [explored](explore), and two that `study` its state space and its ensembles. A `logic`
//! program has views of its own, made of the same parts.
//!
//! Invariants:
//! - The text is the model. A drawn edit is a change to the text, and all else is derived from that.
//! - Work whose time grows with the model is a [`Task`](task::Task), and an idle window does not repaint.
//! - What goes wrong is shown in the window.
//!
//! This crate knows nothing of the command line. It is internal to Portwright; the stable interface is
//! the `portwright` crate.

mod app;
pub mod canvas;
mod design;
mod edit;
mod editor;
pub mod explore;
mod files;
mod logic;
pub mod model;
mod plot;
mod state_graph;
mod study;
pub mod task;
pub mod theme;
mod transcript;
pub mod widgets;
mod window;

pub use app::{App, Launch, Sample};
pub use window::{WindowError, open_window};
