//! State spaces: every graph that a strategy can reach, up to isomorphism, and questions about them.
//!
//! [`explore`] searches breadth first. Threads expand a `batch` of states, each with a `worker`,
//! while the `space` stands still; the `search` then takes in what they found, state by state. New
//! states are numbered by their parent and then by their canonical form, so nothing that comes out
//! depends on the threads.
//!
//! A state is only a canonical form. A `witness` gets its node names back by taking each step again
//! from the start graph.

mod batch;
mod forms;
mod lasso;
mod search;
mod space;
mod witness;
mod worker;

use std::num::NonZeroUsize;
use std::sync::Arc;

use portwright_graphs::Graph;
use portwright_rules::{Diagnostic, Interrupt, RuleId, Span};

pub use self::space::{Counts, State, StateSpace, Transition};
pub use self::witness::{Path, Retraced};
use crate::{Limit, Limits, OpId, Program};

/// What to explore, and what to find out.
#[derive(Clone, Debug)]
pub struct Request {
    /// The strategy that is one step. Each outcome of its draws counts.
    pub step: OpId,
    /// The search stops once these are all answered, if there are any and the graph is not kept.
    pub questions: Vec<Question>,
    /// Whether to keep the [transitions](StateSpace::transitions), with their rules.
    pub keep_graph: bool,
    /// How many threads to use.
    pub threads: NonZeroUsize,
    /// When to give up.
    pub bounds: Bounds,
    /// Stops the search from outside.
    pub interrupt: Interrupt,
}

impl Request {
    /// The whole space, on every core, with no question.
    pub fn new(step: OpId) -> Self {
        Self {
            step,
            questions: Vec::new(),
            keep_graph: false,
            threads: std::thread::available_parallelism().unwrap_or(NonZeroUsize::MIN),
            bounds: Bounds::default(),
            interrupt: Interrupt::default(),
        }
    }
}

/// Bounds on an exploration.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bounds {
    /// The most states.
    pub max_states: u32,
    /// The most small steps of the machine for the successors of one state, or for one test.
    pub max_work: u64,
    /// The most nodes that a rewrite may grow a graph to.
    pub max_nodes: usize,
    /// The most bytes, as estimated: a quarter for the steps under way, and the rest for the states.
    pub max_memory: usize,
}

impl Bounds {
    /// The default for [`Bounds::max_work`].
    pub const DEFAULT_WORK: u64 = 10_000_000;

    fn memory_for_steps(self) -> usize {
        self.max_memory / 4
    }
}

impl Default for Bounds {
    fn default() -> Self {
        let Limits { max_nodes, max_memory, .. } = Limits::default();
        Self { max_states: u32::MAX, max_work: Self::DEFAULT_WORK, max_nodes, max_memory }
    }
}

/// A question about a state space.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Question {
    /// Does the rule match in some state?
    Reach(RuleId),
    /// Does the strategy succeed in every state?
    Invariant(OpId),
    /// Has some state no successor?
    Deadlock,
    /// Does some state lead back to itself?
    Cycle,
    /// Has exactly one state no successor?
    Unique,
}

impl Question {
    /// The verdict that a witness proves.
    fn witnessed(self) -> bool {
        matches!(self, Self::Reach(_) | Self::Deadlock | Self::Cycle)
    }
}

/// What is known of a [`Question`].
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Answer {
    /// Yes or no, if either was proved.
    pub verdict: Option<bool>,
    /// The shortest paths that prove it: two for a result that is not unique, and otherwise at most one.
    pub witness: Vec<Path>,
}

/// What cut an exploration short.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Cutoff {
    /// [`Bounds::max_states`]
    States(u32),
    /// [`Bounds::max_work`]
    Work(u64),
    /// A step goes round for ever in the operator written here.
    Circle(Span),
    /// A limit that a run has too.
    Run(Limit),
}

/// What an exploration found.
#[derive(Debug)]
pub struct Exploration {
    /// The states.
    pub space: StateSpace,
    /// One for each question, in order.
    pub answers: Vec<Answer>,
    /// The limit that was met, if any.
    pub cutoff: Option<Cutoff>,
    plan: Plan,
}

/// A request, made ready to run.
#[derive(Debug)]
struct Plan {
    /// With its draws turned into choices.
    program: Arc<Program>,
    start: Graph,
    request: Request,
}

/// A strategy that is tried in each state.
#[derive(Clone, Copy, Debug)]
struct Test {
    op: OpId,
    /// The place of its question.
    question: usize,
}

/// Closes `start` under a step, showing the counts to `progress` now and then.
///
/// The error is a step whose outcomes cannot be listed, or a run-time error in the model.
pub fn explore(
    program: &Program,
    start: Graph,
    request: Request,
    progress: &mut dyn FnMut(Counts),
) -> Result<Exploration, Diagnostic> {
    let (mut program, mut tests, mut invariants) = (program.clone(), Vec::new(), Vec::new());
    for (question, asked) in request.questions.iter().enumerate() {
        match *asked {
            Question::Reach(rule) => tests.push(Test { op: program.add_match_test(rule)?, question }),
            Question::Invariant(op) => {
                tests.push(Test { op, question });
                invariants.push(op);
            }
            _ => {}
        }
    }
    program.exhaust(request.step, &invariants)?;
    let plan = Plan { program: Arc::new(program), start, request };
    let (space, answers, cutoff) = search::run(&plan, tests, progress).map_err(|error| error.diagnostic())?;
    Ok(Exploration { space, answers, cutoff, plan })
}

impl Exploration {
    /// The program that the entries of a [witness](Exploration::retrace) refer to.
    pub fn program(&self) -> &Arc<Program> {
        &self.plan.program
    }

    /// The start graph, which those entries begin from.
    pub fn start(&self) -> &Graph {
        &self.plan.start
    }

    /// The graph of a state. Its nodes have made-up names, since it stands for all that are isomorphic.
    pub fn graph(&self, state: State) -> Graph {
        let mut graph = self.plan.empty_graph();
        graph.load_form(self.space.forms.get(state)).expect("the form was made from a graph of this program");
        graph
    }
}

impl Plan {
    fn empty_graph(&self) -> Graph {
        Graph::new(Arc::clone(self.program.signature()), Arc::default())
    }

    fn asks(&self, question: Question) -> bool {
        self.request.questions.contains(&question)
    }

    fn interrupted(&self) -> Cutoff {
        Cutoff::Run(if self.request.interrupt.timed_out() { Limit::Timeout } else { Limit::Interrupted })
    }

    fn out_of_memory(&self) -> Cutoff {
        Cutoff::Run(Limit::Memory(self.request.bounds.max_memory))
    }
}
