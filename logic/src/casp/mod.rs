//! The s(CASP) front end: goal-directed answer set programming with constraints.
//!
//! It reads rules, analyses their loops, and translates each rule and its dual into Prolog clauses. Those run beside
//! the clauses of `library/casp/`, which keep the hypotheses and prove universal statements. An answer's proof is a
//! term in the result graph, from which its partial model and its [`Justification`] are read.
//!
//! The method follows Arias, Carro, Salazar, Marple and Gupta, *Constraint Answer Set Programming without
//! Grounding* (2018). `docs/casp.md` says where it departs from it.

mod analysis;
mod assemble;
mod explain;
mod factor;
mod notation;
mod read;
mod rules;
mod translate;
mod undecided;

use portwright_graphs::NodeId;
use portwright_rules::{Diagnostic, Span};
use portwright_strategy::source::{FileId, FileImporter, Sources};
use rustc_hash::FxHashSet;

use self::analysis::Analysis;
use self::explain::proof::Reader;
pub use self::explain::{Justification, Line, Reason, dot, html};
use self::notation::{Notation, with_fractions};
use self::rules::Rules;
use self::translate::Check;
pub(crate) use self::undecided::describe_undecided;
use crate::graph::Terms;
use crate::syntax::Operators;
use crate::term::Term;
use crate::{Answer, FrontEnd, LogicProgram, Query};

/// A program that has been read and analysed.
#[derive(Debug)]
struct Casp {
    program: Rules,
    analysis: Analysis,
    checks: Vec<Check>,
}

impl Casp {
    fn read(
        sources: &mut Sources,
        file: FileId,
        query: Option<&str>,
        report: &mut Vec<Diagnostic>,
    ) -> Option<Self> {
        let query = query.map(|text| sources.add("<query>", text));
        let (mut program, diagnostics) = read::read(sources, file, query, &mut FileImporter);
        report.extend(diagnostics);
        if report.iter().any(Diagnostic::is_error) {
            return None;
        }
        report.extend(analysis::unsettled_collections(&program));
        factor::factor(&mut program);
        let analysis = Analysis::new(&program);
        let checks = translate::checks(&program, &analysis);
        (!report.iter().any(Diagnostic::is_error)).then_some(Self { program, analysis, checks })
    }

    /// The query's named variables, but for those that start with `_`. Its goal is not needed again.
    fn query(&self) -> Option<Query> {
        let rule = &self.program.rules[self.program.query?];
        let names = rule.names.iter().filter(|(name, _)| !name.starts_with('_')).cloned().collect();
        Some(Query { goal: Term::atom("query"), names, span: rule.span })
    }

    /// Reads a proof. The arguments are the bindings and `answer(Proof, Checks, Constraints, Notes)`.
    fn explain<'a>(
        &'a self,
        terms: Terms<'a>,
        [bindings, found]: [NodeId; 2],
        justify: bool,
    ) -> (Answer, Reader<'a>) {
        let [proof, checks, constraints, notes] = [1, 2, 3, 4].map(|port| terms.target(found, port));
        let mut answer = Answer::read(terms, bindings, constraints, read::operators());
        let mut notation = Notation::new(&self.program, &answer.names);
        answer.constraints = notation.constraints(&Term::list(std::mem::take(&mut answer.constraints)));
        answer.names = notation.names();
        answer.bindings.iter_mut().for_each(|(_, value)| *value = with_fractions(value));
        let reported = answer.names.iter().map(|(_, variable)| *variable).collect();
        let mut reader = Reader::new((&self.program, &self.checks), terms, notation, reported, justify);
        reader.take_notes(notes);
        reader.read(proof);
        reader.read(checks);
        (answer, reader)
    }
}

impl FrontEnd for Casp {
    fn goal(&self, query: &Query) -> Result<Term, Diagnostic> {
        if self.query().is_none_or(|own| own.span != query.span) {
            return Err(Diagnostic::error(query.span, "an answer set program is compiled for one query"));
        }
        let found = Term::Var(query.names.iter().map(|(_, variable)| variable + 1).max().unwrap_or(0));
        let goals = ["stable", "$answer"].map(|name| Term::new(name, [query.bindings(), found.clone()]));
        Ok(Term::conjunction(goals))
    }

    fn answer(&self, terms: Terms<'_>, arguments: [NodeId; 2], _: &Operators) -> Answer {
        let (answer, reader) = self.explain(terms, arguments, false);
        Answer { model: Some(reader.model.into_iter().collect()), ..answer }
    }

    fn justification(&self, terms: Terms<'_>, arguments: [NodeId; 2]) -> Option<Justification> {
        self.explain(terms, arguments, true).1.justification
    }
}

/// Reads a file, and translates what this query, or else the file's own, needs of it.
pub(crate) fn consult(
    sources: &mut Sources,
    file: FileId,
    query: Option<&str>,
    report: &mut Vec<Diagnostic>,
) -> Option<(LogicProgram, Box<dyn FrontEnd>)> {
    let casp = Casp::read(sources, file, query, report)?;
    let Some(query) = casp.query() else {
        let error = Diagnostic::error(Span::NONE, format!("{} has no query", sources.name(file)));
        report.push(error.with_help("give one with --query, or end the file with `?- Goal.`"));
        return None;
    };
    let translation = translate::translate(&casp.program, &casp.analysis, &casp.checks, query.bindings());
    Some((assemble::assemble(translation, query), Box::new(casp)))
}

/// The dual rules and the checks of a file, as text. Errors and warnings go to `report`.
pub fn duals(sources: &mut Sources, file: FileId, report: &mut Vec<Diagnostic>) -> Option<String> {
    let casp = Casp::read(sources, file, None, report)?;
    Some(translate::print_duals(&casp.program, &casp.analysis, &casp.checks))
}

/// Tells new answers from those that only another proof sets apart from an earlier one.
#[derive(Debug, Default)]
pub struct Distinct(FxHashSet<(String, Vec<String>)>);

impl Distinct {
    /// Whether no answer so far had these bindings, constraints and literals. One with no model is always new.
    pub fn is_new(&mut self, answer: &Answer) -> bool {
        answer.model.clone().is_none_or(|mut model| {
            model.sort_unstable();
            self.0.insert((answer.to_string(), model))
        })
    }
}
