//! Source files: decoding them, finding places in them, showing errors, and following imports.

mod decode;
mod import;
mod load;
mod render;
mod sources;

pub use decode::{DecodeError, decode};
pub use import::{FileImporter, Importer, MAX_FILE_BYTES, NoImports, Origin};
pub use load::{MAX_IMPORT_DEPTH, load};
pub use sources::{FileId, Location, Sources};
