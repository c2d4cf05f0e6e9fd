//! Drawn edits, as changes to the text.
//!
//! A [`Patch`] gathers replacements in the text of one [`Analysis`]. The items of a graph or rule are
//! edited as a [`Body`], and only those that differ afterwards are written again, so comments and
//! layout stay as they were.

mod arrow;
mod body;
mod declarations;
mod fragment;
mod marks;
mod names;
mod removal;
mod splice;
#[cfg(test)]
mod tests;

use std::ops::Range;

use portwright_rules::syntax::{Expr, Item};
use portwright_rules::{Diagnostic, Span, Spanned};
use portwright_strategy::source::{FileId, Sources};
use portwright_strategy::syntax::{Declaration, DeclarationKind, parse_expr, parse_items};

pub use self::arrow::Connection;
pub use self::body::{Body, Target};
pub use self::fragment::Fragment;
pub use self::marks::Mark;
pub use self::names::fresh_name;
use self::splice::{Splices, skip_blanks};
use crate::model::{Analysis, Subject};

/// Why an edit was not made, as a sentence with no capital or full stop.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Refusal(pub String);

fn refuse<T>(cause: impl Into<String>) -> Result<T, Refusal> {
    Err(Refusal(cause.into()))
}

/// The changes that one edit makes to the text.
pub struct Patch<'a> {
    analysis: &'a Analysis,
    splices: Splices<'a>,
}

impl<'a> Patch<'a> {
    pub fn new(analysis: &'a Analysis) -> Self {
        Self { analysis, splices: Splices::new(analysis.text()) }
    }

    /// The text with the changes made.
    pub fn finish(self) -> String {
        self.splices.apply()
    }

    /// Edits the items of a graph or rule.
    pub fn body(
        &mut self,
        subject: &Subject,
        edit: impl FnOnce(&mut Body) -> Result<(), Refusal>,
    ) -> Result<(), Refusal> {
        let (declaration, extent) = self.find(subject)?;
        let text = self.analysis.text();
        let inside = |name: Span| self.range(name).map(|name| skip_blanks(text, name.end) + "{".len());
        let (old, start) = match &declaration.kind {
            DeclarationKind::Rule(rule) => (Body::of_rule(rule), inside(rule.name.span)?),
            DeclarationKind::Graph(graph) => {
                // A graph's tree does not keep the places of its items. The padding keeps them right.
                let start = inside(graph.name.span)?;
                let padded = " ".repeat(start) + &text[start..extent.end - "}".len()];
                (Body::of_graph_items(read_items(padded)?), start)
            }
            _ => return refuse(format!("{subject} has no drawing")),
        };
        let mut new = old.clone();
        edit(&mut new)?;
        let analysis = self.analysis;
        let place = |item: &Item| analysis.range(item.span);
        self.splices.items(start, &old.left, &new.left, &place);
        if old.is_rule() {
            let arrow = skip_blanks(text, old.left.last().and_then(place).map_or(start, |last| last.end));
            self.splices.items(arrow + "=>".len(), &old.right, &new.right, &place);
        }
        Ok(())
    }

    /// A declaration of the open file, and its place.
    fn find(&self, subject: &Subject) -> Result<(&'a Spanned<Declaration>, Range<usize>), Refusal> {
        match subject.find(self.analysis.model()) {
            Some(declaration) => Ok((declaration, self.range(declaration.span)?)),
            None => refuse(format!("{subject} is no longer there")),
        }
    }

    fn range(&self, span: Span) -> Result<Range<usize>, Refusal> {
        self.analysis.range(span).ok_or_else(|| {
            let file = self.analysis.document().sources.locate(span).map(|place| place.file);
            Refusal(format!("this would change {}, which is imported", file.unwrap_or_default()))
        })
    }
}

/// Parses an expression typed into a field.
pub fn read_expr(text: &str) -> Result<Expr, Refusal> {
    read_alone(text.to_owned(), parse_expr)
}

fn read_items(text: String) -> Result<Vec<Item>, Refusal> {
    read_alone(text, parse_items)
}

fn read_alone<T>(
    text: String,
    parse: fn(&Sources, FileId) -> Result<T, Vec<Diagnostic>>,
) -> Result<T, Refusal> {
    let mut sources = Sources::new();
    let file = sources.add("", text);
    parse(&sources, file)
        .map_err(|errors| Refusal(errors.into_iter().take(1).map(|error| error.message).collect()))
}

fn unplaced(name: &str) -> Spanned<String> {
    Spanned::unplaced(name.to_owned())
}
