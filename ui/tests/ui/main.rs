//! Tests of the desktop application.

mod canvas;
