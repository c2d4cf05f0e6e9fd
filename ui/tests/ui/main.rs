//! Tests of the desktop application.

mod canvas;
mod drawing;
mod explore;
mod files;
mod logic;
mod study;
mod text;
mod window;
