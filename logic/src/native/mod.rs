//! The native functions of the logic engines.
//!
//! Each takes the goal in hand, and puts in its place the goals that finish the job: unifications of its
//! results, `fail`, or a throw. So no native function binds a variable, tries an alternative or runs a goal.
//!
//! To add a predicate, put it in the `PREDICATES` of a module that [`table`] lists.

mod attributes;
mod bags;
mod clauses;
mod control;
mod cursor;
mod database;
mod globals;
mod hypotheses;
mod inspect;
mod order;
mod step;
mod sums;
mod suspension;
pub mod table;
mod tables;
mod tabling;
mod tidy;
mod trees;

use std::fmt;
use std::sync::Arc;
use std::time::Instant;

use portwright_graphs::Signature;
use portwright_rules::FaultKind;
use portwright_rules::native::{Call, Host, Natives};

pub(crate) use self::step::{Outcome, Step, Stop};
use crate::builtin::Context;
use crate::constraint::Solver;
use crate::graph::Vocabulary;

/// Where a program writes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stream {
    /// `user_output`
    Output,
    /// `user_error`, and warnings.
    Error,
}

/// What takes a program's output.
pub type Console = Arc<dyn Fn(Stream, &str) + Send + Sync>;

/// The native functions, for [`Program::link`](portwright_strategy::Program::link).
pub fn natives(console: Console) -> Arc<dyn Natives> {
    Arc::new(Functions { console })
}

struct Functions {
    console: Console,
}

/// What native functions keep between calls. Backtracking undoes only the solver.
pub(crate) struct State {
    console: Console,
    started: Instant,
    pub context: Context,
    solver: Solver,
    attvars: trees::KnownAttvars,
    ball: Option<crate::graph::Stored>,
    bags: bags::Bags,
    cursors: cursor::Cursors,
    database: database::Database,
    globals: globals::Globals,
    tables: tables::Tables,
    collector: tidy::Collector,
}

/// The state of one run.
pub(crate) struct Engine {
    pub vocabulary: Vocabulary,
    pub state: State,
}

impl Natives for Functions {
    fn find(&self, name: &str, arity: usize) -> Option<usize> {
        table::find_function(name, arity)
    }

    fn start(&self, signature: &Arc<Signature>) -> Result<Box<dyn Host>, String> {
        let state = State {
            console: Arc::clone(&self.console),
            started: Instant::now(),
            context: Context::default(),
            solver: Solver::default(),
            attvars: trees::KnownAttvars::default(),
            ball: None,
            bags: bags::Bags::default(),
            cursors: cursor::Cursors::default(),
            database: database::Database::default(),
            globals: globals::Globals::default(),
            tables: tables::Tables::default(),
            collector: tidy::Collector::default(),
        };
        Ok(Box::new(Engine { vocabulary: Vocabulary::new(signature)?, state }))
    }
}

impl Host for Engine {
    fn call(&mut self, function: usize, call: &mut Call<'_>) -> Result<(), FaultKind> {
        table::call(function, call, &self.vocabulary, &mut self.state)
    }

    fn memory_bytes(&self) -> usize {
        let State { solver, bags, database, globals, tables, .. } = &self.state;
        solver.memory_bytes() + bags.bytes + database.bytes + globals.bytes + tables.bytes
    }
}

impl State {
    /// Forgets what a query left half done, so that another can start.
    pub fn recover(&mut self) {
        self.ball = None;
        self.tables.abandon_all();
        self.context.reset_streams();
    }
}

impl fmt::Debug for Functions {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("Functions")
    }
}

impl fmt::Debug for Engine {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("Engine")
    }
}
