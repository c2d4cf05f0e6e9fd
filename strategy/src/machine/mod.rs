//! The small-step machine that runs a strategy on a located graph.
//!
//! It works on one graph, in place. What is left to do is a chain of [frames](stack), and what is
//! left to try is a stack of choice points, each with a mark in the graph's undo log. Nothing
//! recurses natively with the depth of a derivation, and the machine can pause after any step.
//!
//! - [`eval`] starts an operator, [`resume`] carries on after a success or a failure.
//! - [`actions`] changes the graph, and [`parallel`] handles `||` and `one` of it.
//! - [`switch`] runs an indexed choice of rules, and their cuts.
//! - [`memo`] keeps a search for all results from expanding a configuration twice.
//! - [`exploring`] has what only an exploration asks of the machine.
//! - [`clock`] makes timed events, and [`idle`] notices a run that gets nowhere.

mod actions;
mod clock;
mod eval;
mod exploring;
mod idle;
mod memo;
mod outcome;
mod parallel;
mod resume;
mod stack;
mod switch;

use std::sync::Arc;

use portwright_graphs::{Graph, NodeId};
use portwright_rules::native::Host;
use portwright_rules::{Chance, Interrupt, Match, Matcher, Rewriter, RuleId};
use rustc_hash::FxHashMap;

use self::clock::Clock;
use self::memo::Memo;
pub use self::outcome::{Ending, Limit, Limits, RunError, Status};
use self::parallel::{ParallelState, Survey};
use self::stack::Stacks;
use crate::derivation::{Entry, StateId};
use crate::{OpId, Program};

/// Small steps between two looks at the matcher's memory, which take time for each rule.
const MATCHER_CHECK_INTERVAL: u32 = 1024;

/// Which successes a run looks for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Goal {
    /// The first.
    #[default]
    First,
    /// Every one, each once up to isomorphism.
    All,
}

/// How to run.
#[derive(Clone, Debug, Default)]
pub struct Settings {
    /// Which successes to look for.
    pub goal: Goal,
    /// The seed of every random choice.
    pub seed: u64,
    /// When to give up.
    pub limits: Limits,
    /// Stops the run from outside, for Ctrl-C, a timeout or a Cancel button.
    pub interrupt: Interrupt,
    /// Whether to keep [entries](Machine::drain_entries) of the derivation. It changes no result.
    pub record: bool,
}

/// What the next small step does.
#[derive(Clone, Debug)]
enum Control {
    /// Start an operator.
    Eval(OpId),
    /// Start this operand of a `|` or `orelse`.
    Operand(OpId, usize),
    /// Start a round of a loop.
    Round(OpId, u64),
    /// Hand a success to the current frame.
    Succeed,
    /// Return to the newest choice point.
    Backtrack,
    /// Make the next of the rewrites that the survey of this `one` drew.
    Enact(OpId),
    /// Make the timed event that this `one` drew, at the match in hand.
    Fire(OpId, RuleId),
    /// Report a result; the step after that carries on.
    Report,
    Halt(Box<Ending>),
}

/// A small step's successor, or why there is none.
type Next = Result<Control, Box<Ending>>;

/// A run in progress.
#[derive(Debug)]
pub struct Machine {
    program: Arc<Program>,
    core: Core,
}

/// The parts of a machine that change, apart so that they can be borrowed beside the program.
#[derive(Debug)]
struct Core {
    settings: Settings,
    graph: Graph,
    matcher: Matcher,
    rewriter: Rewriter,
    chance: Chance,
    control: Control,
    stacks: Stacks,
    switches: FxHashMap<OpId, Box<switch::Switch>>,
    parallel: Option<Box<ParallelState>>,
    survey: Survey,
    memo: Memo,
    /// Whether a search for all results leaves it to its caller to tell which are isomorphic.
    repeats_results: bool,
    state: StateId,
    newest_state: StateId,
    rewrites: u64,
    /// What the call of [`Machine::advance`] allows after the small step in hand.
    steps_left: u64,
    clock: Clock,
    last_failure: Option<OpId>,
    idleness: idle::Idleness,
    matcher_bytes: usize,
    until_matcher_check: u32,
    entries: Vec<Entry>,
    /// Buffers: the match in hand, and the nodes that a `setPos` or `setBan` moves.
    found: Match,
    moved: Vec<NodeId>,
}

impl Machine {
    /// A machine about to run `strategy`, an operator of `program`, on `graph`.
    pub fn new(program: Arc<Program>, strategy: OpId, mut graph: Graph, settings: Settings) -> Self {
        graph.release_marks();
        let core = Core {
            matcher: Matcher::new(Arc::clone(program.rules()), &mut graph, settings.interrupt.clone()),
            rewriter: Rewriter::new(settings.limits.max_edges_in_a_step()),
            chance: Chance::new(settings.seed),
            control: Control::Eval(strategy),
            stacks: Stacks::new(settings.goal),
            switches: FxHashMap::default(),
            parallel: None,
            survey: Survey::default(),
            memo: Memo::default(),
            repeats_results: false,
            state: StateId(0),
            newest_state: StateId(0),
            rewrites: 0,
            steps_left: 0,
            clock: Clock::default(),
            last_failure: None,
            idleness: idle::Idleness::default(),
            matcher_bytes: 0,
            until_matcher_check: 0,
            entries: Vec::new(),
            found: Match::default(),
            moved: Vec::new(),
            settings,
            graph,
        };
        Self { program, core }
    }

    /// Makes a search for all results give each as often as it is reached, without comparing graphs.
    pub fn repeat_results(&mut self) {
        self.core.repeats_results = true;
    }

    /// The state of the native functions, once one has been called. It can be handed on to another run.
    pub fn host(&mut self) -> &mut Option<Box<dyn Host>> {
        self.core.rewriter.host()
    }

    /// Makes up to `budget` small steps, each with at most one change to the graph. It returns
    /// early at a result, which is then [`Machine::graph`], and at the end of the run.
    pub fn advance(&mut self, budget: u64) -> Status {
        let (program, core) = (&*self.program, &mut self.core);
        core.steps_left = budget;
        while core.steps_left > 0 {
            core.steps_left -= 1;
            if let Control::Halt(ending) = &core.control {
                return Status::Ended(Ending::clone(ending));
            }
            core.control = core.step(program).unwrap_or_else(Control::Halt);
            if matches!(core.control, Control::Report) {
                return Status::Result;
            }
        }
        match &core.control {
            Control::Halt(ending) => Status::Ended(Ending::clone(ending)),
            _ => Status::Running,
        }
    }

    /// Runs to the next result or the end.
    pub fn next_result(&mut self) -> Result<&Graph, Ending> {
        loop {
            match self.advance(u64::MAX) {
                Status::Running => {}
                Status::Result => return Ok(self.graph()),
                Status::Ended(ending) => return Err(ending),
            }
        }
    }

    /// The program being run.
    pub fn program(&self) -> &Arc<Program> {
        &self.program
    }

    /// The graph as it stands: a result, or how far the run got before a limit.
    pub fn graph(&self) -> &Graph {
        &self.core.graph
    }

    /// The graph as it stands, taken out of the machine.
    pub fn into_graph(self) -> Graph {
        let mut graph = self.core.graph;
        graph.release_marks();
        graph.unwatch();
        graph
    }

    /// The state of the derivation that the graph is in.
    pub fn state(&self) -> StateId {
        self.core.state
    }

    /// The rewrites made so far, including those since undone.
    pub fn rewrites(&self) -> u64 {
        self.core.rewrites
    }

    /// The operator that the next small step starts, if it starts one.
    pub fn next_op(&self) -> Option<OpId> {
        match self.core.control {
            Control::Eval(op) | Control::Round(op, _) | Control::Enact(op) => Some(op),
            Control::Operand(op, place) => Some(self.program.op(op).kind.list()[place]),
            _ => None,
        }
    }

    /// The operator that failed most recently.
    pub fn last_failure(&self) -> Option<OpId> {
        self.core.last_failure
    }

    /// A loop or sequence in which a search for all results has left a branch that goes round for ever.
    pub fn circle(&self) -> Option<OpId> {
        self.core.memo.circle
    }

    /// The choice points held at present.
    pub fn choice_points(&self) -> usize {
        self.core.stacks.height()
    }

    /// How many searches the matcher has started.
    pub fn searches(&self) -> u64 {
        self.core.matcher.searches()
    }

    /// An estimate of the memory that the run holds.
    pub fn memory_bytes(&self) -> usize {
        self.core.memory_bytes()
    }

    /// Takes the entries recorded since the last call, so that a long derivation can be streamed.
    pub fn drain_entries(&mut self) -> std::vec::Drain<'_, Entry> {
        self.core.entries.drain(..)
    }
}

impl Core {
    #[inline]
    fn step(&mut self, program: &Program) -> Next {
        self.check_limits()?;
        match self.control {
            Control::Eval(op) => self.eval(op, program),
            Control::Operand(op, place) => self.alternative(op, place, program),
            Control::Round(op, round) => self.round(op, round, program),
            Control::Succeed => self.succeed(program),
            Control::Report if self.settings.goal == Goal::First => Err(Box::new(Ending::Complete)),
            Control::Backtrack | Control::Report => self.backtrack(program),
            Control::Enact(op) => self.enact(op, program),
            Control::Fire(op, rule) => self.fire(op, rule, program),
            Control::Halt(ref ending) => Err(ending.clone()),
        }
    }

    #[inline]
    fn check_limits(&mut self) -> Result<(), Box<Ending>> {
        // A run that has its one result is over, whatever happened since.
        if matches!(self.control, Control::Report) && self.settings.goal == Goal::First {
            return Ok(());
        }
        if self.settings.interrupt.is_raised() {
            return Err(self.interrupted());
        }
        if self.until_matcher_check == 0 {
            self.until_matcher_check = MATCHER_CHECK_INTERVAL;
            self.matcher_bytes = self.matcher.memory_bytes();
            self.note_idling(MATCHER_CHECK_INTERVAL)?;
        }
        self.until_matcher_check -= 1;
        if self.memory_bytes() > self.settings.limits.max_memory {
            return Err(Limit::Memory(self.settings.limits.max_memory).into());
        }
        Ok(())
    }

    #[inline]
    fn memory_bytes(&self) -> usize {
        self.graph.memory_bytes()
            + self.rewriter.host_bytes()
            + self.matcher_bytes
            + self.stacks.memory_bytes()
            + self.memo.memory_bytes()
    }

    /// Whether a configuration that is met again is left. With effects, it would not be the same one.
    #[inline]
    fn memoises(&self, program: &Program) -> bool {
        self.settings.goal == Goal::All && !program.has_effects()
    }

    fn record(&mut self, entry: Entry) {
        if self.is_recording() {
            self.entries.push(entry);
        }
    }

    #[inline]
    fn is_recording(&self) -> bool {
        self.settings.record && !self.survey.is_open()
    }
}
