//! Seeded tests of the graph store and of canonical forms.

mod canonical;
mod families;
mod layout;
mod model;
mod store;
mod support;
mod symmetric;
mod visit;
