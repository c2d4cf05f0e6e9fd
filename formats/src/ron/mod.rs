//! Models in RON. [`schema`] defines the format.

mod lower;
mod lower_rule;
mod project;
mod reader;
mod relocate;
mod schema;
pub(crate) mod write;
mod write_rule;

use portwright_rules::Diagnostic;
use portwright_strategy::source::{FileId, Sources};
use portwright_strategy::syntax::Model;

pub use self::project::{Centres, Positions, Project};
use self::reader::Reader;
pub(crate) use self::reader::lower_first;

/// The version of the format that is written, and the latest that can be read.
const VERSION: u64 = 1;

/// The name of the struct that a text starts with, such as `Model`, which is empty if the struct has
/// none. No `.pw` file starts like that.
pub(crate) fn top_level_name(text: &str) -> Option<&str> {
    let start = ::ron::Deserializer::from_str(text).ok()?.remainder();
    let (name, rest) = start.split_at(start.find(|letter: char| !letter.is_ascii_alphabetic())?);
    let is_struct_name = !name.starts_with(|first: char| first.is_ascii_lowercase());
    (is_struct_name && rest.trim_start().starts_with('(')).then_some(name)
}

/// Reads the `Model(...)` that is `text`, which must be a slice of the text of `file`.
pub(crate) fn read_model(sources: &Sources, file: FileId, text: &str) -> Result<Model, Vec<Diagnostic>> {
    let mut reader = Reader::new(sources, file);
    let model = reader
        .check_version("Model", text)
        .and_then(|()| reader.parse(text))
        .map(|model| reader.model(model));
    reader.finish(model)
}
