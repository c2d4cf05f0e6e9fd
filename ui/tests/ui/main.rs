//! Tests of the desktop application.

mod canvas;
mod drawing;
mod files;
mod text;
mod window;
