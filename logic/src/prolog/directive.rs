//! Directives. Those that bear on reading are obeyed at once, and the rest become goals to run first.

use std::path::Path;

use portwright_rules::{Diagnostic, Span};
use portwright_strategy::source::{FileImporter, Importer, Origin, decode};

use super::Consult;
use crate::library;
use crate::syntax::DoubleQuotes;
use crate::term::Term;

/// The most files in one program.
const MOST_FILES: usize = 256;

/// Whether a goal bears on how the rest of a file is read or loaded.
pub(super) fn is_declaration(goal: &Term) -> bool {
    const NAMES: [&str; 7] =
        ["dynamic", "table", "coinductive", "op", "use_module", "ensure_loaded", "set_prolog_flag"];
    goal.parts().is_some_and(|(name, args)| NAMES.contains(&name) && !args.is_empty())
}

impl Consult<'_> {
    pub(super) fn directive(&mut self, goal: &Term, span: Span) -> Result<(), Diagnostic> {
        match goal.parts().unwrap_or_default() {
            (",", [_, _]) if goal.operands(",").into_iter().any(is_declaration) => {
                return goal.operands(",").into_iter().try_for_each(|goal| self.directive(goal, span));
            }
            ("dynamic" | "thread_local", [specifications]) => {
                return self.declare_dynamic(specifications, span);
            }
            ("table", [specifications]) => return self.declare_tabled(specifications, span),
            ("coinductive", [specifications]) => return self.declare_coinductive(specifications, span),
            (
                "discontiguous" | "multifile" | "meta_predicate" | "mode" | "public" | "style_check"
                | "encoding" | "det",
                [_],
            )
            | ("set_prolog_stack" | "license", _) => {}
            ("module", [name, exports]) => {
                self.module = name.clone();
                let operators = exports
                    .list_items()
                    .0
                    .into_iter()
                    .filter(|export| matches!(export.parts(), Some(("op", [_, _, _]))));
                return operators.into_iter().try_for_each(|operator| self.directive(operator, span));
            }
            ("use_module" | "ensure_loaded" | "include" | "consult", [files, ..]) => {
                return self.load(files, span);
            }
            ("[|]", _) => return self.load(goal, span),
            ("initialization", [goal, when]) if when.as_atom() == Some("main") => {
                self.afterwards.push(Term::new("$main", self.guarded(goal, span).args().to_vec()));
            }
            ("initialization", [goal, when]) if when.as_atom() == Some("now") => {
                return self.directive(goal, span);
            }
            ("initialization", [goal] | [goal, _]) => self.afterwards.push(self.guarded(goal, span)),
            (name, args) => {
                self.obey_in_reading(name, args).map_err(|formal| self.refuse(formal, span))?;
                self.load_dynamic_clauses();
                self.program.boot.push(self.guarded(goal, span));
            }
        }
        Ok(())
    }

    fn obey_in_reading(&mut self, name: &str, args: &[Term]) -> Result<(), Term> {
        let dialect = &mut self.program.dialect;
        match (name, args) {
            ("op", [priority, kind, names]) => dialect.operators.declare(priority, kind, names)?,
            ("set_prolog_flag", [flag, value]) if flag.as_atom() == Some("double_quotes") => {
                dialect.double_quotes = match value.as_atom() {
                    Some("codes") => DoubleQuotes::Codes,
                    Some("chars") => DoubleQuotes::Chars,
                    Some("atom") => DoubleQuotes::Atom,
                    _ => DoubleQuotes::String,
                };
            }
            _ => {}
        }
        Ok(())
    }

    /// The goal that runs a directive, and warns if it fails or throws.
    fn guarded(&self, goal: &Term, span: Span) -> Term {
        let place = self.sources.locate(span).map(|place| format!("{}:{}", place.file, place.line));
        let goal = if self.uses_floats {
            Term::conjunction([Term::atom("$use_clpr"), goal.clone()])
        } else {
            goal.clone()
        };
        Term::new("$directive", [goal, Term::atom(place.unwrap_or_default())])
    }

    fn load(&mut self, files: &Term, span: Span) -> Result<(), Diagnostic> {
        let path = |term: &Term| match term {
            Term::Atom(text) | Term::Str(text) => text.to_string(),
            _ => self.shown(term),
        };
        match files.parts() {
            Some(("[|]", _)) => files.list_items().0.into_iter().try_for_each(|file| self.load(file, span)),
            Some(("library", [name])) => {
                let name = path(name);
                self.uses_floats |= name == "clpr";
                if library::is_known(&name) {
                    Ok(())
                } else {
                    Err(Diagnostic::error(span, format!("`library({name})` is not supported")))
                }
            }
            _ => self.include(&path(files), span),
        }
    }

    /// Reads a file that is named from the one at `span`, unless it has been read.
    fn include(&mut self, path: &str, span: Span) -> Result<(), Diagnostic> {
        let refuse = |cause: String| Diagnostic::error(span, format!("cannot load {path}: {cause}"));
        let name =
            self.sources.file_of(span).map(|file| self.sources.name(file).to_owned()).unwrap_or_default();
        let from = std::fs::canonicalize(Path::new(&name)).ok().map(|identity| Origin { identity, name });
        let found = FileImporter.resolve(from.as_ref(), &format!("{path}.pl"));
        let origin = found.or_else(|_| FileImporter.resolve(from.as_ref(), path)).map_err(refuse)?;
        if self.included.contains(&origin.identity) {
            return Ok(());
        }
        if self.included.len() == MOST_FILES {
            return Err(refuse(format!("a program may have at most {MOST_FILES} files")));
        }
        let text =
            decode(FileImporter.read(&origin).map_err(refuse)?).map_err(|cause| refuse(cause.to_string()))?;
        self.included.push(origin.identity);
        let file = self.sources.add(origin.name, text);
        self.file(file);
        Ok(())
    }
}
