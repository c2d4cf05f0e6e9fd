//! Places in source text, and the errors and warnings that point at them.

use std::ops::Deref;

use portwright_graphs::{Signature, TypeId};

/// A range of bytes in the sources of a model, which are numbered as if laid end to end.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    /// The first byte.
    pub start: u32,
    /// The byte after the last.
    pub end: u32,
}

impl Span {
    /// The span of something that was not read from text. No source starts at offset zero.
    pub const NONE: Self = Self { start: 0, end: 0 };

    /// The span from the start of this one to the end of `last`.
    #[must_use]
    pub fn to(self, last: Self) -> Self {
        Self { start: self.start, end: last.end }
    }
}

/// A piece of syntax with its place. Equality ignores the place.
#[derive(Clone, Copy, Debug, Default)]
pub struct Spanned<T> {
    /// The syntax.
    pub value: T,
    /// Where it was written.
    pub span: Span,
}

impl<T> Spanned<T> {
    /// Syntax written at `span`.
    pub fn new(value: T, span: Span) -> Self {
        Self { value, span }
    }

    /// Syntax that was not read from text.
    pub fn unplaced(value: T) -> Self {
        Self::new(value, Span::NONE)
    }
}

impl<T: PartialEq> PartialEq for Spanned<T> {
    fn eq(&self, other: &Self) -> bool {
        self.value == other.value
    }
}

impl<T> Deref for Spanned<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.value
    }
}

/// Whether a diagnostic stops a model from loading.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    /// It does.
    Error,
    /// It does not.
    Warning,
    /// It says how a run ended, and nothing is wrong with the model.
    Note,
}

/// Something wrong with a model, with where and why.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    /// Error or warning.
    pub severity: Severity,
    /// The cause, as a sentence fragment without a full stop.
    pub message: String,
    /// The text at fault.
    pub span: Span,
    /// A second place that bears on it, and how.
    pub related: Option<(Span, String)>,
    /// What to do about it.
    pub help: Option<String>,
}

impl Diagnostic {
    /// An error at `span`.
    pub fn error(span: Span, message: impl Into<String>) -> Self {
        Self { severity: Severity::Error, message: message.into(), span, related: None, help: None }
    }

    /// A warning at `span`.
    pub fn warning(span: Span, message: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(span, message) }
    }

    /// A note at `span`.
    pub fn note(span: Span, message: impl Into<String>) -> Self {
        Self { severity: Severity::Note, ..Self::error(span, message) }
    }

    /// The error for naming a port that a type lacks.
    pub fn missing_port(signature: &Signature, node_type: TypeId, port: &str, span: Span) -> Self {
        let ports =
            signature.node_type(node_type).port_indices().map(|index| signature.port_name(node_type, index));
        let listed: Vec<_> = ports.clone().take(12).map(|name| format!("`{name}`")).collect();
        let help = match listed.len() {
            0 => "it has no ports".to_owned(),
            _ => format!("its ports include {}", listed.join(", ")),
        };
        let message = format!("the node type `{}` has no port `{port}`", signature.type_name(node_type));
        Self::error(span, message).with_help(help).suggesting(port, ports)
    }

    /// The error for naming a node type that is not declared.
    pub fn missing_type(signature: &Signature, name: &str, span: Span) -> Self {
        Self::error(span, format!("there is no node type `{name}`"))
            .with_help(format!("declare it with its ports, as in `node {name}(p, q)`"))
            .suggesting(name, signature.type_ids().map(|id| signature.type_name(id)))
    }

    /// The error for giving one element the same attribute twice.
    pub fn repeated_attribute(key: &str, span: Span, first: Span) -> Self {
        Self::error(span, format!("the attribute `{key}` is given twice"))
            .with_related(first, "first given here")
    }

    /// Adds advice.
    #[must_use]
    pub fn with_help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    /// Points at a second place.
    #[must_use]
    pub fn with_related(self, span: Span, label: impl Into<String>) -> Self {
        Self { related: Some((span, label.into())), ..self }
    }

    /// Replaces the advice with "did you mean", if a candidate is close to `name`.
    #[must_use]
    pub fn suggesting<'a>(self, name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Self {
        match closest_name(name, candidates) {
            Some(closest) => self.with_help(format!("did you mean `{closest}`?")),
            None => self,
        }
    }

    /// Whether this stops the model from loading.
    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}

/// The candidate that `name` is most likely a misspelling of.
pub fn closest_name<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    // Edit distance is quadratic, and nobody mistypes a name this long.
    const LONGEST_COMPARED: usize = 100;
    let lowered = name.to_lowercase();
    let length = name.chars().count();
    let tolerance = if length == 1 { 0 } else { (length / 3).max(1) };
    candidates
        .into_iter()
        .filter(|candidate| *candidate != name && candidate.len().max(name.len()) <= LONGEST_COMPARED)
        .map(|candidate| (strsim::osa_distance(&lowered, &candidate.to_lowercase()), candidate))
        .filter(|(distance, _)| *distance <= tolerance)
        .min()
        .map(|(_, candidate)| candidate)
}

#[cfg(test)]
mod tests {
    use super::closest_name;

    #[test]
    fn suggests_only_near_names() {
        assert_eq!(closest_name("nxet", ["prev", "next"]), Some("next"));
        assert_eq!(closest_name("BLUE", ["Blue", "Red"]), Some("Blue"));
        assert_eq!(closest_name("x", ["y", "z"]), None);
        assert_eq!(closest_name("colour", ["size"]), None);
    }
}
