//! Timed events, and how far the branch in hand has come.
//!
//! An event takes two small steps, one to draw it and one to make it. Between them the graph is
//! known to stay as it is until the event is due, which is when an observer can sample it.

use portwright_rules::{Fault, Rule, RuleId};

use super::{Control, Core, Ending, Machine, Next};
use crate::{OpId, Program};

#[derive(Debug, Default)]
pub(super) struct Clock {
    time: f64,
    /// The time of the event that was drawn last.
    due: f64,
    /// How many rewrites backtracking has undone.
    undone: u64,
}

/// What a choice point keeps, to set the clock back.
#[derive(Clone, Copy, Debug)]
pub(super) struct Moment {
    time: f64,
    depth: u64,
}

impl Machine {
    /// The time of the last timed event on the branch in hand, or 0 if there was none.
    pub fn time(&self) -> f64 {
        self.core.clock.time
    }

    /// The rewrites that led to the graph as it stands.
    pub(crate) fn depth(&self) -> u64 {
        self.core.moment().depth
    }

    /// The time of the event that the next small step makes, if it makes one.
    pub(crate) fn next_event(&self) -> Option<f64> {
        self.core.next_event()
    }

    /// Whether it is inside a condition, whose steps will be undone.
    pub(crate) fn is_tentative(&self) -> bool {
        self.core.stacks.frame().tentative
    }

    /// How the run would end on a fault in `rule`, or in a focus.
    pub(crate) fn ending(&self, fault: &Fault, rule: Option<&Rule>) -> Ending {
        *self.core.ending(fault, rule)
    }
}

impl Core {
    #[inline]
    pub(super) fn moment(&self) -> Moment {
        Moment { time: self.clock.time, depth: self.rewrites - self.clock.undone }
    }

    #[inline]
    pub(super) fn return_to(&mut self, moment: Moment) {
        (self.clock.time, self.clock.undone) = (moment.time, self.rewrites - moment.depth);
    }

    /// The time of the event that has been drawn and is being made, if there is one.
    pub(super) fn next_event(&self) -> Option<f64> {
        matches!(self.control, Control::Fire(..)).then_some(self.clock.due)
    }

    /// Draws the next event of these rules.
    pub(super) fn race(&mut self, op: OpId, rules: &[RuleId], program: &Program) -> Next {
        match self.matcher.race(rules, &mut self.graph, &mut self.chance, &mut self.found) {
            Ok(Some((place, wait))) => {
                self.clock.due = self.clock.time + wait;
                Ok(Control::Fire(op, rules[place]))
            }
            Ok(None) => Ok(self.fail(op)),
            Err((place, fault)) => Err(self.ending(&fault, Some(program.rule(rules[place])))),
        }
    }

    pub(super) fn fire(&mut self, op: OpId, rule: RuleId, program: &Program) -> Next {
        self.rewrite(op, rule, program)?;
        self.clock.time = self.clock.due;
        Ok(Control::Succeed)
    }
}
