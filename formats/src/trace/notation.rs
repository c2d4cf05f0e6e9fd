//! The two notations that hold the same records, RON and JSON.

use std::io::{self, Write};

use ron::extensions::Extensions;
use ron::ser::PrettyConfig;
use serde::{Deserialize, Serialize};

use crate::graph::buffered;
use crate::ron::lower_first;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Notation {
    Ron,
    Json,
}

fn ron_options() -> ron::Options {
    ron::Options::default()
        .with_default_extension(Extensions::IMPLICIT_SOME | Extensions::UNWRAP_VARIANT_NEWTYPES)
}

impl Notation {
    /// What stands before the first field of a trace, and after the last.
    pub fn brackets(self) -> (&'static str, &'static str) {
        match self {
            Self::Ron => ("Trace(", ")"),
            Self::Json => ("{", "}"),
        }
    }

    /// What stands on each side of a field's name.
    pub fn name_quote(self) -> &'static str {
        match self {
            Self::Ron => "",
            Self::Json => "\"",
        }
    }

    /// Parses one value. An error is the offset at which it was met, and its cause.
    pub fn parse<'a, T: Deserialize<'a>>(self, text: &'a str) -> Result<T, (usize, String)> {
        match self {
            Self::Ron => {
                let mut input = ron::Deserializer::from_str_with_options(text, &ron_options())
                    .map_err(|error| (0, lower_first(&error.code)))?;
                let parsed = T::deserialize(&mut input).and_then(|value| input.end().map(|()| value));
                parsed.map_err(|error| (text.len() - input.remainder().len(), lower_first(&error)))
            }
            Self::Json => serde_json::from_str(text).map_err(|error| {
                let lines = text.split_inclusive('\n').take(error.line().saturating_sub(1));
                let offset = lines.map(str::len).sum::<usize>() + error.column().saturating_sub(1);
                let message = error.to_string();
                let cause = message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause);
                (text.floor_char_boundary(offset), cause.to_owned())
            }),
        }
    }

    /// Writes a value on one line.
    pub fn write(self, out: &mut impl Write, value: &impl Serialize) -> io::Result<()> {
        match self {
            Self::Ron => {
                let one_line = PrettyConfig::new().depth_limit(0);
                let text = ron_options().to_string_pretty(value, one_line).map_err(io::Error::other)?;
                out.write_all(text.as_bytes())
            }
            Self::Json => Ok(serde_json::to_writer(out, value)?),
        }
    }

    /// Writes `.pw` text as a string. In RON it keeps its lines.
    pub fn write_source(self, out: &mut impl Write, text: &str) -> io::Result<()> {
        match self {
            Self::Ron => buffered(out, |out| crate::ron::write::source(out, format_args!("\n{text}"))),
            Self::Json => self.write(out, &text),
        }
    }
}
