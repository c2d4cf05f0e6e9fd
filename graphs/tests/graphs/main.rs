//! Seeded tests of the graph store and of canonical forms.

mod canonical;
mod families;
mod support;
mod symmetric;
