//! What `solve` adds for answer set programs: partial models, justifications and duals.

use std::path::Path;

use portwright_logic::Answer;
use portwright_logic::casp::{self, Justification};
use portwright_strategy::source::{FileId, Sources};
use serde_json::{Value, json};

use crate::cli::convert::write_to;
use crate::cli::input::refuse_overwriting;
use crate::cli::terminal;
use crate::{Error, Status};

/// A model's lines are broken at this column.
const WIDTH: usize = 100;

/// A model in braces, indented under its bindings.
pub(super) fn model_text(model: &[String]) -> String {
    let (mut text, mut column) = ("  {".to_owned(), 3);
    for (index, literal) in model.iter().enumerate() {
        let width = literal.chars().count() + 2;
        if index > 0 && column + width > WIDTH {
            (text, column) = (text + ",\n   ", 3);
        } else if index > 0 {
            text += ", ";
        }
        text += literal;
        column += width;
    }
    text + "}\n"
}

pub(super) fn justification_json(justification: &Justification) -> Value {
    let lines = justification.lines.iter().map(|line| {
        json!({
            "literal": line.literal,
            "wording": line.wording,
            "reason": line.reason.name(),
            "depth": line.depth,
            "children": line.children,
        })
    });
    lines.collect()
}

pub(super) fn print_duals(mut sources: Sources, file: FileId) -> Result<Status, Error> {
    let mut report = Vec::new();
    let duals =
        casp::duals(&mut sources, file, &mut report).ok_or_else(|| Error::located(&sources, &report))?;
    terminal::report(&sources, &report);
    terminal::print(|out| out.write_all(duals.as_bytes())).map(|()| Status::Success)
}

/// The file of `--output`, and the answers for it.
pub(super) struct Page<'a> {
    path: &'a Path,
    is_html: bool,
    pub answers: Vec<(Answer, Justification)>,
}

impl<'a> Page<'a> {
    pub fn new(path: &'a Path, sources: &Sources) -> Result<Self, Error> {
        refuse_overwriting(path, sources.files().map(|file| sources.name(file)))?;
        let is_html = match path.extension().map(|it| it.to_string_lossy().to_ascii_lowercase()).as_deref() {
            Some("html" | "htm") => true,
            Some("dot" | "gv") => false,
            _ => return Err(Error::writing(path, "justifications are written to a .html or .dot file")),
        };
        Ok(Self { path, is_html, answers: Vec::new() })
    }

    pub fn write(self, title: &str) -> Result<(), Error> {
        let text = if self.is_html { casp::html(title, &self.answers) } else { casp::dot(&self.answers) };
        write_to(self.path, |out| out.write_all(text.as_bytes()))
    }
}
