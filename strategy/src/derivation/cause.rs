//! Operators as a derivation remembers them: by their text, so that they outlive their program.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::source::Sources;
use crate::{Goal, OpId, Program};

/// What a run was asked to do.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Run {
    /// The seed of its random choices.
    pub seed: u64,
    /// The text of its strategy.
    pub strategy: String,
    /// Which successes it looked for.
    pub goal: Goal,
}

/// An operator that caused a step or a failure.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Cause {
    /// Its [text](crate::Operator::text).
    pub text: String,
    /// The keyword or symbol of the operator that it is an operand of.
    pub within: Option<String>,
    /// The named strategy that it is part of.
    pub strategy: Option<String>,
    /// Where it was written, as `file:line:column`.
    pub place: Option<String>,
    /// The run in which it acted.
    pub run: Option<Run>,
}

/// The operator of an entry in a tree or a file. A step that was chosen by hand has none.
pub type Caused = Option<Arc<Cause>>;

/// Describes the operators of one run, each once.
#[derive(Debug)]
pub struct Causes {
    program: Arc<Program>,
    sources: Sources,
    run: Option<Run>,
    known: FxHashMap<OpId, Arc<Cause>>,
}

impl Causes {
    /// For a run of `program`, whose spans point into `sources`.
    pub fn new(program: Arc<Program>, sources: Sources, run: Option<Run>) -> Self {
        Self { program, sources, run, known: FxHashMap::default() }
    }

    /// The description of an operator.
    pub fn of(&mut self, op: OpId) -> Arc<Cause> {
        Arc::clone(self.known.entry(op).or_insert_with(|| {
            let operator = self.program.operator(op);
            Arc::new(Cause {
                text: operator.text.to_string(),
                within: operator.within.map(str::to_owned),
                strategy: operator.strategy.as_deref().map(str::to_owned),
                place: self.sources.locate(operator.span).map(|place| place.to_string()),
                run: self.run.clone(),
            })
        }))
    }
}
