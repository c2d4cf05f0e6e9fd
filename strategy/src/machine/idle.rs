//! Noticing a run that gets nowhere.

use super::{Core, Ending, Limit};
use crate::derivation::StateId;
use crate::{OpId, Program};

/// Under a limit on steps, a run may make this many small steps in a row without a rewrite, and
/// [`IDLE_STEPS_PER_NODE`] more for each node, which lets it walk P across the graph many times.
const IDLE_STEPS: u64 = 2_000_000;
const IDLE_STEPS_PER_NODE: u64 = 200;

/// A call that has neither returned nor failed.
#[derive(Clone, Copy, Debug)]
pub(super) struct OpenCall {
    op: OpId,
    /// The later calls that it has let by.
    passed: u64,
}

/// How long it is since the last rewrite.
#[derive(Debug, Default)]
pub(super) struct Idleness {
    rewrites: u64,
    small_steps: u64,
    /// How many calls a watched one lets by before another takes its place. It doubles while nothing
    /// changes, as in Brent's method for finding cycles.
    patience: u64,
    /// The state and the count of draws at the last call.
    at_last_call: (StateId, u64),
}

impl Core {
    /// Stops a recursion that has come back to a call with nothing changed, and so will for ever.
    pub(super) fn note_call(&mut self, op: OpId, program: &Program) -> Result<(), Box<Ending>> {
        let (idleness, now) = (&mut self.idleness, (self.state, self.chance.draws()));
        let changed = std::mem::replace(&mut idleness.at_last_call, now) != now;
        match self.stacks.open_call() {
            _ if changed => idleness.patience = 0,
            Some(call) if call.op == op => return Err(Limit::Endless(program.operator(op).span).into()),
            Some(call) if call.passed < idleness.patience => {
                call.passed += 1;
                return Ok(());
            }
            Some(_) => idleness.patience = 2 * idleness.patience + 1,
            None => {}
        }
        self.stacks.watch_call(OpenCall { op, passed: 0 });
        Ok(())
    }

    /// Makes a limit on steps bound a run that only moves P and Q. `elapsed` small steps have passed.
    pub(super) fn note_idling(&mut self, elapsed: u32) -> Result<(), Box<Ending>> {
        let idleness = &mut self.idleness;
        if self.settings.limits.max_steps == u64::MAX || idleness.rewrites != self.rewrites {
            (idleness.rewrites, idleness.small_steps) = (self.rewrites, 0);
        }
        idleness.small_steps += u64::from(elapsed);
        let most = IDLE_STEPS + IDLE_STEPS_PER_NODE * self.graph.node_count() as u64;
        if idleness.small_steps > most { Err(Limit::Idle(most).into()) } else { Ok(()) }
    }
}
