//! End-to-end tests of the command line, the library, the samples and the docs.

mod docs;
mod samples;
