//! What a front end makes of a file.

use std::fmt::{self, Debug};
use std::sync::Arc;

use indexmap::{IndexMap, IndexSet};
use portwright_graphs::NodeId;
use portwright_rules::{Diagnostic, Span};
use rustc_hash::FxBuildHasher;

use crate::Answer;
use crate::casp::Justification;
use crate::graph::Terms;
use crate::syntax::{Dialect, Operators, quote_atom};
use crate::term::{Term, Text};

/// A predicate's name and arity.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Predicate {
    /// The name.
    pub name: Text,
    /// The arity.
    pub arity: usize,
}

impl Predicate {
    /// `name/arity`
    pub fn new(name: impl Into<String>, arity: usize) -> Self {
        Self { name: Arc::new(name.into()), arity }
    }

    /// The predicate that a goal or head names, if it is callable.
    pub fn of(goal: &Term) -> Option<Self> {
        match goal {
            Term::Atom(name) => Some(Self { name: name.clone(), arity: 0 }),
            Term::Compound(compound) => {
                Some(Self { name: compound.name.clone(), arity: compound.args.len() })
            }
            _ => None,
        }
    }

    /// The head whose arguments are the variables numbered from 0.
    pub fn general_head(&self) -> Term {
        Term::apply(self.name.clone(), (0..self.arity as u64).map(Term::Var))
    }
}

impl fmt::Display for Predicate {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}/{}", quote_atom(&self.name), self.arity)
    }
}

/// `head :- body`
#[derive(Clone, Debug)]
pub struct Clause {
    /// An atom or compound.
    pub head: Term,
    /// `None` for a fact.
    pub body: Option<Term>,
    /// The names of those variables that have any.
    pub names: Vec<(String, u64)>,
    /// Where it was written.
    pub span: Span,
}

impl Clause {
    /// The clause that a term is.
    pub fn new(term: &Term, names: Vec<(String, u64)>, span: Span) -> Self {
        match term.parts() {
            Some((":-", [head, body])) => Self { head: head.clone(), body: Some(body.clone()), names, span },
            _ => Self { head: term.clone(), body: None, names, span },
        }
    }

    /// The clause as one term.
    pub fn term(&self) -> Term {
        self.body.clone().map_or_else(|| self.head.clone(), |body| Term::new(":-", [self.head.clone(), body]))
    }

    /// The head, the body and all within them.
    pub fn subterms(&self) -> impl Iterator<Item = &Term> {
        std::iter::once(&self.head).chain(&self.body).flat_map(Term::subterms)
    }
}

/// A question to a program.
#[derive(Clone, Debug)]
pub struct Query {
    /// The goal.
    pub goal: Term,
    /// The names of its variables, in the order written.
    pub names: Vec<(String, u64)>,
    /// Where it was written.
    pub span: Span,
}

impl Query {
    /// The list of `Name=Variable`, for `'$report'/1` or `'$answer'/2`.
    pub fn bindings(&self) -> Term {
        Term::list(
            self.names.iter().map(|(name, number)| Term::new("=", [Term::atom(name), Term::Var(*number)])),
        )
    }
}

/// A program as Prolog clauses.
#[derive(Clone, Debug, Default)]
pub struct LogicProgram {
    /// The static predicates. Each clause becomes a rule.
    pub predicates: IndexMap<Predicate, Vec<Clause>, FxBuildHasher>,
    /// The predicates whose clauses are in the store, where `boot` puts any that they start with.
    pub dynamic: IndexSet<Predicate, FxBuildHasher>,
    /// The goals to run before the first query. Each has variables of its own, and succeeds once.
    pub boot: Vec<Term>,
    /// The operators in force at the end of the file, with which a query is read.
    pub dialect: Dialect,
    /// The file's own query.
    pub query: Option<Query>,
}

/// How an engine asks and answers.
pub trait FrontEnd: Debug + Send + Sync {
    /// The goal that solves a query. Each of its successes ends by calling `'$report'/1` or `'$answer'/2`.
    fn goal(&self, query: &Query) -> Result<Term, Diagnostic>;

    /// Reads the two arguments of `'$answer'/2`.
    fn answer(&self, terms: Terms<'_>, arguments: [NodeId; 2], operators: &Operators) -> Answer;

    /// Reads from the same why the answer holds, if the engine can say.
    fn justification(&self, _terms: Terms<'_>, _arguments: [NodeId; 2]) -> Option<Justification> {
        None
    }
}
