//! End-to-end tests of the command line, the library, the samples and the docs.

mod casp;
mod commands;
mod docs;
mod explore;
mod graph_files;
mod gui;
mod library;
mod porgy;
mod prolog_samples;
mod render;
mod run;
mod samples;
mod simulate;
mod solve;
mod support;
