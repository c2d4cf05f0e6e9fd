//! Carrying on after a success or a failure.

use super::stack::{Alternative, Task};
use super::{Control, Core, Ending, Goal, Limit, Next};
use crate::Program;
use crate::derivation::Entry;

impl Core {
    /// Hands a success to the current frame.
    pub(super) fn succeed(&mut self, program: &Program) -> Next {
        let frame = *self.stacks.frame();
        match frame.sure_above {
            Some(height) => self.cut(height as usize),
            None if self.memoises(program) && self.was_expanded(program)? => {
                return Ok(Control::Backtrack);
            }
            None => {}
        }
        self.stacks.pop();
        Ok(match frame.task {
            Task::Finish => self.finish()?,
            Task::Continue { op, next } => self.operand_in_turn(op, next, program),
            Task::Loop { op, round, state, draws } => {
                let is_endless = program.op(op).kind.is_unbounded_loop();
                // A search for all results meets the same configuration next round, and leaves it then.
                let is_memoised = self.memoises(program) && frame.sure_above.is_none();
                if is_endless && !is_memoised && (state, draws) == (self.state, self.chance.draws()) {
                    return Err(Limit::Endless(program.operator(op).span).into());
                }
                Control::Round(op, round)
            }
            Task::Commit { choice, .. } => {
                self.commit(choice);
                Control::Succeed
            }
            Task::Cut(_) => Control::Succeed,
            Task::Holds { op, round, draws, .. } => {
                self.take_choice();
                self.carry_on(op, round, draws, program)
            }
            Task::EndParallel => {
                self.parallel = None;
                Control::Succeed
            }
            Task::Tally => self.tally(),
        })
    }

    fn finish(&mut self) -> Next {
        if self.settings.goal == Goal::All && !self.repeats_results && !self.is_new_result()? {
            return Ok(Control::Backtrack);
        }
        self.record(Entry::Success(self.state));
        Ok(Control::Report)
    }

    /// Returns to the newest choice point.
    pub(super) fn backtrack(&mut self, program: &Program) -> Next {
        match self.take_choice() {
            Some(alternative) => self.take(alternative, program),
            None => Err(Box::new(Ending::Complete)),
        }
    }

    pub(super) fn take(&mut self, alternative: Alternative, program: &Program) -> Next {
        Ok(match alternative {
            Alternative::Matches { op, rule, remaining } => {
                self.next_match(op, rule, remaining, program)?.unwrap_or(Control::Backtrack)
            }
            Alternative::Switch { op, progress } => self.switch(op, progress, program)?,
            Alternative::Operands { op, next } => Control::Operand(op, next),
            Alternative::Updates { op, target, moves } => self.next_update(op, target, moves),
            Alternative::Run(op) => Control::Eval(op),
            Alternative::Exit => Control::Succeed,
            Alternative::Surveyed(op) => self.close_survey(op),
            Alternative::Expanded(expansion) => {
                self.note_expanded(&expansion);
                Control::Backtrack
            }
            Alternative::Spent => Control::Backtrack,
        })
    }
}
