//! The Prolog front end: a file's clauses and directives.

mod conditional;
mod declare;
mod directive;
mod rewrite;
mod strata;

use std::ops::Range;
use std::path::PathBuf;

use indexmap::IndexSet;
use portwright_graphs::NodeId;
use portwright_rules::{Diagnostic, Span};
use portwright_strategy::source::{FileId, Sources};

use self::conditional::Sections;
use self::declare::Declared;
use crate::builtin::describe_error;
use crate::graph::Terms;
use crate::syntax::{self, Operators, Reader, Style, expand_grammar_rule};
use crate::term::Term;
use crate::{Answer, Clause, FrontEnd, LogicProgram, Predicate, Query, library};

/// After this many errors, the rest of a file is not read.
const MOST_ERRORS: usize = 50;

#[derive(Debug)]
struct Prolog {
    /// Whether the constraint solver gives floats, as `library(clpr)` asks.
    uses_floats: bool,
}

impl FrontEnd for Prolog {
    fn goal(&self, query: &Query) -> Result<Term, Diagnostic> {
        let first = self.uses_floats.then(|| Term::atom("$use_clpr"));
        let rest = [Term::new("call", [query.goal.clone()]), Term::new("$report", [query.bindings()])];
        Ok(Term::conjunction(first.into_iter().chain(rest)))
    }

    fn answer(
        &self,
        terms: Terms<'_>,
        [bindings, constraints]: [NodeId; 2],
        operators: &Operators,
    ) -> Answer {
        Answer::read(terms, bindings, constraints, operators)
    }
}

/// The span of some bytes of the file at `file`.
pub(crate) fn within(file: Span, bytes: &Range<usize>) -> Span {
    Span { start: file.start + bytes.start as u32, end: file.start + bytes.end as u32 }
}

/// A program being read.
struct Consult<'a> {
    sources: &'a mut Sources,
    report: &'a mut Vec<Diagnostic>,
    program: LogicProgram,
    declared: Declared,
    /// Clauses of dynamic predicates that no directive has followed yet.
    unloaded: Vec<Term>,
    /// The goals of `initialization/1`.
    afterwards: Vec<Term>,
    included: Vec<PathBuf>,
    /// The module that the file in hand declares.
    module: Term,
    /// The predicates whose rules are written with `=>`.
    matching: IndexSet<Predicate>,
    uses_floats: bool,
}

pub(crate) fn consult(
    sources: &mut Sources,
    file: FileId,
    report: &mut Vec<Diagnostic>,
) -> (LogicProgram, Box<dyn FrontEnd>) {
    let included = std::fs::canonicalize(sources.name(file)).into_iter().collect();
    let mut consult = Consult {
        sources,
        report,
        program: LogicProgram::default(),
        declared: Declared::default(),
        unloaded: Vec::new(),
        afterwards: Vec::new(),
        included,
        module: Term::atom("user"),
        matching: IndexSet::new(),
        uses_floats: false,
    };
    consult.file(file);
    consult.load_dynamic_clauses();
    let Consult { mut program, declared, afterwards, matching, uses_floats, .. } = consult;
    program.boot.extend(afterwards);
    rewrite::close_matching_rules(&mut program, &matching);
    rewrite::connect_unify_hooks(&mut program);
    rewrite::claim_asserted(&mut program);
    report.extend(strata::check(&program, &declared.coinductive));
    declared.wrap(&mut program, report);
    (program, Box::new(Prolog { uses_floats }))
}

impl Consult<'_> {
    fn file(&mut self, file: FileId) {
        // A clone shares the texts, and lets an included file be added meanwhile.
        let sources = self.sources.clone();
        let (mut reader, whole) = (Reader::new(sources.file_text(file)), sources.file_span(file));
        let (mut sections, module) = (Sections::default(), self.module.clone());
        while let Some(read) = reader.read(&self.program.dialect) {
            match read {
                Ok(read) if read.term.as_atom() == Some("end_of_file") => break,
                Ok(read) => {
                    let span = within(whole, &read.range);
                    let outcome = self.section(&mut sections, &read.term, span).and_then(|is_section| {
                        if is_section || sections.is_skipping() { Ok(()) } else { self.item(read, span) }
                    });
                    self.report.extend(outcome.err());
                }
                // What is skipped may be in another system's syntax.
                Err(_) if sections.is_skipping() => {}
                Err(error) => self.report.push(Diagnostic::error(within(whole, &error.range), error.message)),
            }
            if self.report.len() > MOST_ERRORS && self.report.iter().any(Diagnostic::is_error) {
                return;
            }
        }
        self.report.extend(sections.unclosed());
        self.module = module;
    }

    fn item(&mut self, mut read: syntax::Clause, span: Span) -> Result<(), Diagnostic> {
        match read.term.parts() {
            Some((":-", [directive])) => self.directive(directive, span),
            Some(("?-", [goal])) if goal.operands(",").into_iter().all(directive::is_declaration) => {
                self.directive(goal, span)
            }
            Some(("?-", [goal])) => {
                // The last is the file's query. Any before it is a directive, as in other systems.
                let earlier =
                    self.program.query.replace(Query { goal: goal.clone(), names: read.names, span });
                earlier.map_or(Ok(()), |earlier| self.directive(&earlier.goal, earlier.span))
            }
            Some(("-->", [head, body])) => {
                let term = expand_grammar_rule(head, body, &mut read.variables)
                    .map_err(|formal| self.refuse(formal, span))?;
                self.clause(Clause::new(&term, read.names, span))
            }
            Some(("=>", [left, body])) => {
                let clause =
                    Clause::new(&rewrite::matching_rule(left, body, read.variables), read.names, span);
                self.matching.extend(Predicate::of(&clause.head));
                self.clause(clause)
            }
            _ => self.clause(Clause::new(&read.term, read.names, span)),
        }
    }

    fn refuse(&self, formal: Term, span: Span) -> Diagnostic {
        Diagnostic::error(
            span,
            describe_error(&Term::new("error", [formal, Term::Var(0)]), &self.program.dialect.operators),
        )
    }

    fn shown(&self, term: &Term) -> String {
        syntax::write(term, &self.program.dialect.operators, &Style::WRITEQ)
    }

    fn clause(&mut self, mut clause: Clause) -> Result<(), Diagnostic> {
        let span = clause.span;
        clause.head = rewrite::plain_head(&clause.head, &self.module);
        let predicate = Predicate::of(&clause.head)
            .ok_or_else(|| Diagnostic::error(span, "a clause's head must be an atom or a compound"))?;
        if let Some(wrong) =
            clause.body.iter().flat_map(goals).find(|goal| matches!(goal, Term::Number(_) | Term::Str(_)))
        {
            return Err(Diagnostic::error(span, format!("`{}` is not a goal", self.shown(wrong))));
        }
        if let Some(clauses) = self.program.predicates.get_mut(&predicate) {
            clauses.push(clause);
        } else if self.program.dynamic.contains(&predicate) {
            self.unloaded.push(clause.term());
        } else if library::is_protected(&predicate.name, predicate.arity) {
            let warning =
                Diagnostic::warning(span, format!("{predicate} is built in, so this clause is left out"));
            self.report.push(if *predicate.name == "," {
                warning.with_help("is there a full stop where a comma belongs, just before it?")
            } else {
                warning
            });
        } else if matches!(predicate.name.as_str(), "term_expansion" | "goal_expansion") {
            return Err(Diagnostic::error(span, format!("{predicate} is not supported")));
        } else {
            if predicate == Predicate::new("portray", 1) {
                self.report.push(Diagnostic::warning(span, "print/1 does not call portray/1"));
            }
            self.program.predicates.insert(predicate, vec![clause]);
        }
        Ok(())
    }

    fn load_dynamic_clauses(&mut self) {
        if !self.unloaded.is_empty() {
            self.program
                .boot
                .push(crate::encode::load_goal("$load_dynamic", std::mem::take(&mut self.unloaded)));
        }
    }
}

/// The goals of a body, without the control constructs that join them.
pub(crate) fn goals(body: &Term) -> impl Iterator<Item = &Term> {
    let mut pending = vec![body];
    std::iter::from_fn(move || {
        loop {
            let term = pending.pop()?;
            match term.parts() {
                Some(("," | ";" | "->" | "*->", parts @ [_, _]) | ("\\+", parts @ [_])) => {
                    pending.extend(parts.iter().rev())
                }
                _ => return Some(term),
            }
        }
    })
}
