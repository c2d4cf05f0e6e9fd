//! The `.pw` language and the machine that runs it.

pub mod source;
pub mod syntax;
