//! Starting an operator.

use portwright_rules::{Remaining, RuleId};

use super::stack::{Alternative, Task};
use super::switch::Progress;
use super::{Control, Core, Ending, Next};
use crate::derivation::Entry;
use crate::program::{OpKind, Timing};
use crate::{OpId, Program};

impl Core {
    pub(super) fn eval(&mut self, id: OpId, program: &Program) -> Next {
        let op = program.op(id);
        if !op.can_fail {
            self.commit_early();
        }
        if op.is_atomic && self.stacks.is_sure() {
            return self.rewrite_or_fail(id, program);
        }
        if op.is_switch && self.parallel.is_none() && !self.survey.is_open() {
            return self.switch(id, Progress::default(), program);
        }
        Ok(match &op.kind {
            OpKind::Id => Control::Succeed,
            OpKind::Fail => self.fail(id),
            OpKind::Rule(rule) => {
                let next = self.next_match(id, *rule, Remaining::default(), program)?;
                next.unwrap_or_else(|| self.fail(id))
            }
            OpKind::Draw(_, Timing::Instant) => self.rewrite_or_fail(id, program)?,
            OpKind::Draw(rules, Timing::Timed) => self.race(id, rules, program)?,
            OpKind::Survey(body) => self.open_survey(id, *body),
            OpKind::Call(body) => {
                self.note_call(id, program)?;
                Control::Eval(*body)
            }
            OpKind::Test(_) => match self.probe(id, program)? {
                true => Control::Succeed,
                false => self.fail(id),
            },
            OpKind::Update(update) => self.update(id, update)?,
            OpKind::TestEveryWay(test) => self.test_every_way(id, test, program)?,
            OpKind::UpdateEveryWay(update) => self.update_every_way(id, update)?,
            OpKind::Sequence(_) => self.operand_in_turn(id, 0, program),
            OpKind::Parallel(_) => {
                self.open_parallel();
                self.operand_in_turn(id, 0, program)
            }
            OpKind::Choice(_) | OpKind::OrElse(_) => self.alternative(id, 0, program)?,
            OpKind::First(body) => {
                if !self.stacks.is_sure() || program.has_effects() {
                    let number = self.stacks.new_number();
                    self.stacks.push_barrier(Task::Cut(number));
                }
                Control::Eval(*body)
            }
            OpKind::If { condition, otherwise, .. } => {
                self.test(id, 0, *condition, Alternative::Run(*otherwise), program)?
            }
            OpKind::While { .. } | OpKind::Repeat { .. } | OpKind::For { .. } => {
                self.round(id, 0, program)?
            }
            OpKind::Pick(branches) => {
                let drawn = self.chance.weighted(branches.iter().map(|(_, probability)| *probability));
                drawn.map_or_else(|| self.fail(id), |place| Control::Eval(branches[place].0))
            }
        })
    }

    /// What is about to run cannot fail, so the `orelse` operators that wait on it are decided now.
    /// This lets a strategy such as `s = try(r; s)` recurse in constant space.
    fn commit_early(&mut self) {
        while let Task::Commit { choice, .. } = self.stacks.frame().task {
            self.commit(choice);
            self.stacks.pop();
        }
        if let Some(height) = self.stacks.frame().sure_above {
            self.cut(height as usize);
        }
    }

    pub(super) fn fail(&mut self, op: OpId) -> Control {
        self.last_failure = Some(op);
        if self.is_recording() && self.stacks.recovery_state() != Some(self.state) {
            self.record(Entry::Failure { state: self.state, op });
        }
        Control::Backtrack
    }

    fn rewrite_or_fail(&mut self, id: OpId, program: &Program) -> Next {
        Ok(if self.rewrite_once(id, program)? { Control::Succeed } else { self.fail(id) })
    }

    /// Applies a rule at its next match, if there is one, leaving a choice point for the rest.
    pub(super) fn next_match(
        &mut self,
        op: OpId,
        rule: RuleId,
        mut remaining: Remaining,
        program: &Program,
    ) -> Result<Option<Control>, Box<Ending>> {
        let busy = self.parallel.as_ref().map_or(&[][..], |parallel| &parallel.busy);
        let found =
            self.matcher.next(rule, &mut self.graph, busy, &mut self.chance, &mut remaining, &mut self.found);
        if !found.map_err(|fault| self.ending(&fault, Some(program.rule(rule))))? {
            return Ok(None);
        }
        if !remaining.is_spent() {
            self.push_choice(Alternative::Matches { op, rule, remaining });
        }
        self.rewrite(op, rule, program)?;
        Ok(Some(Control::Succeed))
    }

    /// Starts one operand of a sequence or parallel.
    pub(super) fn operand_in_turn(&mut self, id: OpId, place: usize, program: &Program) -> Control {
        let op = program.op(id);
        let list = op.kind.list();
        if place + 1 < list.len() {
            self.stacks.push(Task::Continue { op: id, next: place + 1 }, place + 1 < op.sure_from);
        }
        Control::Eval(list[place])
    }

    /// Starts one operand of a `|` or `orelse`.
    pub(super) fn alternative(&mut self, id: OpId, place: usize, program: &Program) -> Next {
        let kind = &program.op(id).kind;
        let (operand, next) = (kind.list()[place], place + 1);
        let sure = self.stacks.is_sure();
        let commits = sure || matches!(kind, OpKind::OrElse(_));
        if next == kind.list().len() || (commits && !program.op(operand).can_fail) {
            return Ok(Control::Eval(operand));
        }
        if sure && program.op(operand).is_atomic {
            return Ok(if self.rewrite_once(operand, program)? {
                Control::Succeed
            } else {
                Control::Operand(id, next)
            });
        }
        let choice = self.push_choice(Alternative::Operands { op: id, next });
        // Under a sure frame the choice point is discarded on success anyway.
        if commits && !sure {
            self.stacks.push_commit(choice);
        }
        Ok(Control::Eval(operand))
    }

    /// Starts a round of a loop, or leaves the loop.
    #[inline]
    pub(super) fn round(&mut self, id: OpId, round: u64, program: &Program) -> Next {
        match program.op(id).kind {
            OpKind::Repeat { max: Some(rounds), .. }
            | OpKind::While { max: Some(rounds), .. }
            | OpKind::For { count: rounds, .. }
                if round == rounds =>
            {
                Ok(Control::Succeed)
            }
            OpKind::Repeat { body, max } if program.op(body).is_atomic && self.stacks.is_sure() => {
                Ok(match self.sprint(body, max.unwrap_or(u64::MAX) - round, program)? {
                    0 if self.rewrite_once(body, program)? => Control::Round(id, round + 1),
                    0 => Control::Succeed,
                    made => Control::Round(id, round + made),
                })
            }
            OpKind::Repeat { body, .. } => {
                let exit = program.op(body).can_fail.then(|| self.push_choice(Alternative::Exit));
                self.await_round(id, round, self.chance.draws(), program);
                if let Some(choice) = exit.filter(|_| !self.stacks.is_sure()) {
                    self.stacks.push_commit(choice);
                }
                Ok(Control::Eval(body))
            }
            OpKind::While { condition, .. } => self.test(id, round, condition, Alternative::Exit, program),
            _ => Ok(self.carry_on(id, round, self.chance.draws(), program)),
        }
    }

    /// Pushes the frame for the next round. `draws` is their count when this round began.
    fn await_round(&mut self, id: OpId, round: u64, draws: u64, program: &Program) {
        let task = Task::Loop { op: id, round: round + 1, state: self.state, draws };
        self.stacks.push(task, program.op(id).can_fail);
    }

    /// Starts the condition of an `if` or `while`.
    fn test(
        &mut self,
        id: OpId,
        round: u64,
        condition: OpId,
        otherwise: Alternative,
        program: &Program,
    ) -> Next {
        let draws = self.chance.draws();
        if !program.op(condition).is_probe {
            let choice = self.push_choice(otherwise);
            self.stacks.push_barrier(Task::Holds { op: id, round, draws, choice });
            Ok(Control::Eval(condition))
        } else if self.probe(condition, program)? {
            Ok(self.carry_on(id, round, draws, program))
        } else {
            self.take(otherwise, program)
        }
    }

    /// Starts the `then` of an `if`, or the body of a `while` or `for`.
    pub(super) fn carry_on(&mut self, id: OpId, round: u64, draws: u64, program: &Program) -> Control {
        match program.op(id).kind {
            OpKind::If { then, .. } => Control::Eval(then),
            OpKind::While { body, .. } | OpKind::For { body, .. } => {
                self.await_round(id, round, draws, program);
                Control::Eval(body)
            }
            _ => unreachable!("only `if`, `while` and `for` carry on"),
        }
    }
}
