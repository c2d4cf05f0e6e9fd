//! What can stop matching or rewriting.

use crate::Span;

/// Why an expression, search or rewrite did not finish. It is boxed to keep results small.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fault(Box<(FaultKind, Span)>);

/// The kinds of [`Fault`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum FaultKind {
    /// An expression was misused, as by dividing by zero.
    #[error("{0}")]
    Misuse(String),
    /// An expression read an attribute that is not there.
    #[error("an attribute is missing")]
    MissingAttribute,
    /// Something grew past its limit.
    #[error("{0}")]
    TooLarge(String),
    /// An [`Interrupt`](crate::Interrupt) was raised.
    #[error("interrupted")]
    Interrupted,
}

impl Fault {
    /// A fault in the text at `span`.
    #[cold]
    pub fn new(kind: FaultKind, span: Span) -> Self {
        Self(Box::new((kind, span)))
    }

    /// What went wrong.
    pub fn kind(&self) -> &FaultKind {
        &self.0.0
    }

    /// The text that it went wrong in.
    pub fn span(&self) -> Span {
        self.0.1
    }
}
