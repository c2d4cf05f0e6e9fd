//! Justifications: why each literal of an answer holds, in the program's own predicates.

mod pages;
pub(super) mod proof;
mod wording;

use std::fmt;

use portwright_graphs::Serial;

pub use self::pages::{dot, html};

/// Text is indented this deep at most. A deeper line states its depth.
const MAX_INDENT: usize = 60;

/// Why a line of a justification holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reason {
    /// Its children are the body of a rule for it or, under `not`, what refutes each rule.
    Rule,
    /// It is a fact.
    Fact,
    /// No rule can give the atom that it denies.
    NoRule,
    /// No rule can give an instance of the atom, other than those in the lines before it.
    NoOther,
    /// It is a comparison or equation.
    Test,
    /// It is justified in another line.
    Shown,
    /// It is an ancestor, which a loop through negation lets this model choose.
    Assumed,
    /// It is an ancestor under `not`: the atom could only support itself.
    Unfounded,
    /// It is abducible, and this model chooses it so.
    Abduced,
    /// It is a constraint, or a rule on an odd loop, that the model satisfies.
    Check,
}

impl Reason {
    /// Its name in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Self::Rule => "rule",
            Self::Fact => "fact",
            Self::NoRule => "no_rule",
            Self::NoOther => "no_other",
            Self::Test => "test",
            Self::Shown => "shown",
            Self::Assumed => "assumed",
            Self::Unfounded => "unfounded",
            Self::Abduced => "abduced",
            Self::Check => "check",
        }
    }

    fn remark(self) -> &'static str {
        match self {
            Self::Rule | Self::Fact | Self::Test => "",
            Self::NoRule => ", as no rule gives it",
            Self::NoOther => ", for any other value",
            Self::Shown => ", as shown elsewhere",
            Self::Assumed => ", as assumed above",
            Self::Unfounded => ", as it would only support itself",
            Self::Abduced => ", by abduction",
            Self::Check => " is satisfied",
        }
    }
}

/// A node of a justification. It prints as a clause of a sentence, which its children go on with.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Line {
    /// The literal, test or constraint, with the constraints on its own variables.
    pub literal: String,
    /// The same in the words that `#pred` gives.
    pub wording: Option<String>,
    /// Why it holds.
    pub reason: Reason,
    /// How many ancestors it has.
    pub depth: usize,
    /// What it rests on, as indices of [`Justification::lines`].
    pub children: Vec<usize>,
    /// A node that was made by the step that proved it. Under a quantifier, that may be the step that kept the proof.
    pub serial: Serial,
}

impl fmt::Display for Line {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}{}", self.wording.as_ref().unwrap_or(&self.literal), self.reason.remark())?;
        match self.reason {
            _ if self.children.is_empty() => Ok(()),
            Reason::Abduced => out.write_str(" and because"),
            _ => out.write_str(", because"),
        }
    }
}

/// A tree for each literal of the query, then one for each check. It prints as indented text.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Justification {
    /// All lines, each before its descendants. So no depth needs recursion.
    pub lines: Vec<Line>,
}

impl Justification {
    /// The indices of the lines that have no parent.
    pub fn roots(&self) -> impl Iterator<Item = usize> {
        self.lines.iter().enumerate().filter_map(|(index, line)| (line.depth == 0).then_some(index))
    }
}

impl fmt::Display for Justification {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        for line in &self.lines {
            write!(out, "{:1$}", "", 2 * line.depth.min(MAX_INDENT))?;
            if line.depth > MAX_INDENT {
                write!(out, "({}) ", line.depth)?;
            }
            writeln!(out, "{line}")?;
        }
        Ok(())
    }
}
