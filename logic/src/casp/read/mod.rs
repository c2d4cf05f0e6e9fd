//! Reading `.lp` files.

mod dialect;
mod directives;
mod foreign;
mod literals;

use std::ops::Range;
use std::path::PathBuf;

use portwright_rules::{Diagnostic, Span};
use portwright_strategy::source::{FileId, Importer, MAX_IMPORT_DEPTH, Origin, Sources, decode};
use rustc_hash::FxHashSet;

use self::dialect::Dialects;
pub use self::dialect::operators;
use super::rules::{Atom, Literal, Rule, Rules};
use crate::syntax::{Clause, Reader, SyntaxError, read_term};
use crate::term::Term;

/// Reading stops after this many errors.
const MAX_ERRORS: usize = 20;

/// Reads a program and what it includes. `query` replaces the program's own.
pub fn read(
    sources: &mut Sources,
    file: FileId,
    query: Option<FileId>,
    importer: &mut dyn Importer,
) -> (Rules, Vec<Diagnostic>) {
    let origin = importer.resolve(None, sources.name(file)).ok();
    let mut loader = Loader {
        sources,
        importer,
        dialects: Dialects::default(),
        included: origin.iter().map(|origin| origin.identity.clone()).collect(),
        clauses: Vec::new(),
        diagnostics: Vec::new(),
    };
    loader.load(file, origin.as_ref(), 0);
    if let Some(query) = query {
        loader.load_query(query);
    }
    let Loader { clauses, mut diagnostics, sources, .. } = loader;
    let mut rules = Rules::default();
    let defined = clauses.iter().filter_map(|(clause, _)| head_of(&clause.term).parts());
    let defined = defined.map(|(name, args)| (name, args.len())).collect();
    let mut builder = Builder { rules: &mut rules, defined, declared: FxHashSet::default(), query: None };
    for (clause, span) in &clauses {
        if let Err(message) = builder.clause(clause, *span) {
            diagnostics
                .push(Diagnostic::error(*span, foreign::construct(sources.text(*span)).unwrap_or(message)));
        }
    }
    diagnostics.truncate(MAX_ERRORS);
    builder.finish(&mut diagnostics);
    (rules, diagnostics)
}

fn head_of(clause: &Term) -> &Term {
    if let Some((":-", [head, _])) = clause.parts() { head } else { clause }
}

/// Gathers the clauses of files.
struct Loader<'a> {
    sources: &'a mut Sources,
    importer: &'a mut dyn Importer,
    dialects: Dialects,
    included: FxHashSet<PathBuf>,
    clauses: Vec<(Clause, Span)>,
    diagnostics: Vec<Diagnostic>,
}

impl Loader<'_> {
    fn span(&self, file: FileId, range: &Range<usize>) -> Span {
        let start = self.sources.file_span(file).start;
        Span { start: start + range.start as u32, end: start + range.end as u32 }
    }

    fn load(&mut self, file: FileId, origin: Option<&Origin>, depth: usize) {
        let sources = self.sources.clone();
        let text = sources.file_text(file);
        if let Some(end) = foreign::block_comment(text) {
            let message = "a block comment in `%*` and `*%` is not supported: write `/*` and `*/`";
            return self.diagnostics.push(Diagnostic::error(self.span(file, &end), message));
        }
        let mut reader = Reader::new(text);
        let mut previous_end = 0;
        while let Some(read) = reader.read(&self.dialects.rules) {
            // The words of directives are operators only in a clause that needs them to be.
            let read = read.or_else(|error| self.directive(text, previous_end).ok_or(error));
            match read {
                Ok(clause) => {
                    previous_end = clause.range.end;
                    let span = self.span(file, &clause.range);
                    if let Err(message) = self.take(clause, span, origin, depth) {
                        self.diagnostics.push(Diagnostic::error(span, message));
                    }
                }
                Err(error) => return self.refuse(file, previous_end, error),
            }
        }
    }

    fn directive(&self, text: &str, start: usize) -> Option<Clause> {
        let clause = Reader::new(&text[start..]).read(&self.dialects.directives)?.ok()?;
        let range = clause.range.start + start..clause.range.end + start;
        matches!(clause.term.parts(), Some(("#" | ":-", [_]))).then_some(Clause { range, ..clause })
    }

    fn refuse(&mut self, file: FileId, clause_start: usize, error: SyntaxError) {
        let rest = &self.sources.file_text(file)[clause_start..];
        let message = foreign::construct(rest).unwrap_or(error.message);
        self.diagnostics.push(Diagnostic::error(self.span(file, &error.range), message));
    }

    /// Keeps a clause, unless it bears on reading itself.
    fn take(
        &mut self,
        clause: Clause,
        span: Span,
        origin: Option<&Origin>,
        depth: usize,
    ) -> Result<(), String> {
        let directive = match clause.term.parts() {
            Some(("#" | ":-", [directive])) => directive.parts(),
            _ => None,
        };
        match directive {
            Some(("include", [Term::Atom(path) | Term::Str(path)])) => self
                .include(origin, path, depth)
                .map_err(|cause| format!("cannot include {:?}: {cause}", path.as_str())),
            Some(("op", [priority @ Term::Number(_), kind, names])) => {
                self.dialects.declare(priority, kind, names)
            }
            _ => {
                self.clauses.push((clause, span));
                Ok(())
            }
        }
    }

    /// A file counts once, however often it is included.
    fn include(&mut self, including: Option<&Origin>, path: &str, depth: usize) -> Result<(), String> {
        let origin = self.importer.resolve(including, path).or_else(|cause| {
            let mut others = ["lp", "pl"].into_iter();
            others
                .find_map(|end| self.importer.resolve(including, &format!("{path}.{end}")).ok())
                .ok_or(cause)
        })?;
        if depth == MAX_IMPORT_DEPTH {
            return Err(format!("files are included more than {MAX_IMPORT_DEPTH} deep"));
        }
        if self.included.insert(origin.identity.clone()) {
            let text = decode(self.importer.read(&origin)?).map_err(|error| error.to_string())?;
            let file = self.sources.add(&origin.name, text);
            self.load(file, Some(&origin), depth + 1);
        }
        Ok(())
    }

    fn load_query(&mut self, file: FileId) {
        match read_term(self.sources.file_text(file), &self.dialects.rules) {
            Ok(mut clause) => {
                self.clauses.retain(|(clause, _)| !matches!(clause.term.parts(), Some(("?-", [_]))));
                if !matches!(clause.term.parts(), Some(("?-", [_]))) {
                    clause.term = Term::new("?-", [clause.term]);
                }
                let span = self.span(file, &clause.range);
                self.clauses.push((clause, span));
            }
            Err(error) => self.refuse(file, 0, error),
        }
    }
}

/// Turns clauses into rules.
struct Builder<'a> {
    rules: &'a mut Rules,
    /// The heads of all clauses. A program may define a predicate that is named like a directive or built-in.
    defined: FxHashSet<(&'a str, usize)>,
    /// The predicates that are meant to have no rules.
    declared: FxHashSet<usize>,
    query: Option<Rule>,
}

impl Builder<'_> {
    fn clause(&mut self, clause: &Clause, span: Span) -> Result<(), String> {
        match clause.term.parts() {
            Some(("#", [directive])) => self.directive(directive, clause, span),
            Some((":-", [directive])) if self.is_directive(directive) => {
                self.directive(directive, clause, span)
            }
            Some(("?-", [goals])) => {
                self.query = Some(self.rule(None, Some(goals), clause, span)?);
                Ok(())
            }
            parts => {
                let (head, body) = match parts {
                    Some((":-", [body])) => (None, Some(body)),
                    Some((":-", [head, body])) if head.as_atom() == Some("false") => (None, Some(body)),
                    Some((":-", [head, body])) => (Some(head), Some(body)),
                    _ => (Some(&clause.term), None),
                };
                let rule = self.rule(head, body, clause, span)?;
                self.rules.add(rule);
                Ok(())
            }
        }
    }

    fn finish(mut self, diagnostics: &mut Vec<Diagnostic>) {
        self.exclude_complements();
        if let Some(query) = self.query.take() {
            self.rules.query = Some(self.rules.rules.len());
            self.rules.rules.push(query);
        }
        if diagnostics.is_empty() {
            self.warn_of_undefined(diagnostics);
        }
    }

    /// Adds `:- -p(X), p(X)` wherever both have rules.
    fn exclude_complements(&mut self) {
        for negated in 0..self.rules.predicates.len() {
            let predicate = &self.rules.predicates[negated];
            let Some(&first) = predicate.rules.first().filter(|_| predicate.classical) else { continue };
            let variables = predicate.arity as u64;
            let atom = |name: &str| Term::new(name, (0..variables).map(Term::Var));
            let (denied, affirmed) = (atom(&predicate.name), atom(&predicate.name[1..]));
            let Some(plain) = self.rules.predicate_of(&affirmed) else { continue };
            if !self.rules.predicates[plain].rules.is_empty() {
                let body = [(negated, denied), (plain, affirmed)]
                    .map(|(predicate, term)| Literal::Atom(true, Atom { predicate, term }));
                let span = self.rules.rules[first].span;
                self.rules.add(Rule { head: None, body: body.into(), variables, names: Vec::new(), span });
            }
        }
    }

    fn warn_of_undefined(&mut self, diagnostics: &mut Vec<Diagnostic>) {
        let predicates = &self.rules.predicates;
        for rule in &self.rules.rules {
            for (_, atom) in rule.body.iter().flat_map(Literal::atoms) {
                let predicate = &predicates[atom.predicate];
                if predicate.rules.is_empty() && self.declared.insert(atom.predicate) {
                    let message = format!("`{}` has no rules, so it is false", predicate.indicator());
                    let warning = Diagnostic::warning(rule.span, message);
                    let namesake =
                        predicates.values().find(|it| it.name == predicate.name && !it.rules.is_empty());
                    diagnostics.push(match namesake {
                        Some(other) => warning.with_help(format!("there is `{}`", other.indicator())),
                        None => warning,
                    });
                }
                if diagnostics.len() == MAX_ERRORS {
                    return;
                }
            }
        }
    }
}
