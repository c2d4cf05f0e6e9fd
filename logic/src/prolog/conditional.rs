//! `:- if`, `:- elif`, `:- else` and `:- endif`.
//!
//! No goal runs while a file is read, so a condition may only ask what the reader knows.

use portwright_rules::{Diagnostic, Span};

use super::Consult;
use super::declare::indicated;
use crate::native::table;
use crate::term::{Term, deeper};
use crate::{Predicate, builtin, library};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Branch {
    Taken,
    /// No condition has held so far.
    Sought,
    /// An earlier one was taken, or the whole section is within one that was not.
    Passed,
}

/// The sections that are open in one file, each with the place of its `if`.
#[derive(Debug, Default)]
pub(super) struct Sections(Vec<(Branch, Span)>);

impl Sections {
    pub fn is_skipping(&self) -> bool {
        self.0.last().is_some_and(|(branch, _)| *branch != Branch::Taken)
    }

    pub fn unclosed(&self) -> Option<Diagnostic> {
        self.0.last().map(|(_, span)| Diagnostic::error(*span, "this `if` has no `endif`"))
    }
}

impl Consult<'_> {
    /// Obeys a term that opens, divides or closes a section, and says whether it is one.
    pub(super) fn section(
        &self,
        sections: &mut Sections,
        term: &Term,
        span: Span,
    ) -> Result<bool, Diagnostic> {
        let Some((":-", [directive])) = term.parts() else { return Ok(false) };
        let (word, condition) = match directive.parts() {
            Some((word @ ("if" | "elif"), [condition])) => (word, Some(condition)),
            Some((word @ ("else" | "endif"), [])) => (word, None),
            _ => return Ok(false),
        };
        if word == "if" {
            sections.0.push((if sections.is_skipping() { Branch::Passed } else { Branch::Sought }, span));
        }
        let (branch, _) = sections
            .0
            .last_mut()
            .ok_or_else(|| Diagnostic::error(span, format!("this `{word}` has no `if`")))?;
        if word == "endif" {
            sections.0.pop();
        } else if std::mem::replace(branch, Branch::Passed) == Branch::Sought {
            let holds = condition.map_or(Ok(true), |condition| self.holds(condition)).map_err(|part| {
                Diagnostic::error(span, format!("the condition `{}` is not supported", self.shown(part)))
                    .with_help("a condition may use current_prolog_flag/2, current_predicate/1 and exists_source/1, without variables")
            })?;
            *branch = if holds { Branch::Taken } else { Branch::Sought };
        }
        Ok(true)
    }

    /// An error is the part that cannot be decided.
    fn holds<'t>(&self, condition: &'t Term) -> Result<bool, &'t Term> {
        let holds = |part| deeper(|| self.holds(part));
        Ok(match condition.parts().ok_or(condition)? {
            ("true", []) => true,
            ("fail" | "false", []) => false,
            (",", [first, second]) => holds(first)? && holds(second)?,
            (";", [first, second]) => holds(first)? || holds(second)?,
            ("\\+", [inner]) => !holds(inner)?,
            ("catch", [inner, _, _]) => holds(inner)?,
            _ if condition.variables().next().is_some() => return Err(condition),
            ("current_prolog_flag", [Term::Atom(flag), value]) => {
                builtin::initial_flag(flag, &self.program.dialect).as_ref() == Some(value)
            }
            ("current_predicate", [indicator]) => self.is_defined(&indicated(indicator).ok_or(condition)?),
            ("exists_source", [source]) if let Some(("library", [name])) = source.parts() => {
                library::is_known(&self.shown(name))
            }
            _ => return Err(condition),
        })
    }

    fn is_defined(&self, predicate: &Predicate) -> bool {
        self.program.predicates.contains_key(predicate)
            || self.program.dynamic.contains(predicate)
            || table::find_predicate(&predicate.name, predicate.arity).is_some()
            || !library::clauses(&predicate.name, predicate.arity).is_empty()
    }
}
