//! Tests of the desktop application.

mod canvas;
mod drawing;
mod explore;
mod files;
mod text;
mod window;
