//! The steps that read or change the graph.

use portwright_graphs::{Delta, Graph, NodeId};
use portwright_rules::{Chance, Course, Fault, Match, Matcher, Rewriter, RuleId};

use super::{Control, Core, Ending, Limit, Next};
use crate::derivation::{Action, Entry, StateId, Step};
use crate::focus::{SetUpdate, Target};
use crate::program::OpKind;
use crate::{OpId, Program};

/// The most rewrites between two looks at the interrupt and the memory in use.
pub(super) const LONGEST_SPRINT: u64 = 256;

type Outcome<T> = Result<T, Box<Ending>>;

impl Core {
    /// Makes the first rewrite of an atomic operator, and says whether there was one.
    #[inline]
    pub(super) fn rewrite_once(&mut self, id: OpId, program: &Program) -> Outcome<bool> {
        let Some((op, rule)) = self.select(id, program)? else { return Ok(false) };
        self.rewrite(op, rule, program)?;
        Ok(true)
    }

    /// Makes up to `most` first rewrites of an atomic operator, each a small step, if it can do so
    /// in one loop. Says how many it made.
    #[inline]
    pub(super) fn sprint(&mut self, id: OpId, most: u64, program: &Program) -> Outcome<u64> {
        let limits = self.settings.limits;
        let course = Course {
            rewrites: most.min(self.steps_left + 1).min(limits.max_steps - self.rewrites).min(LONGEST_SPRINT),
            max_nodes: limits.max_nodes,
        };
        if self.settings.record {
            return Ok(0);
        }
        let (made, fault) = self.matcher.sprint(
            &program.op(id).rules,
            course,
            &mut self.graph,
            &mut self.rewriter,
            &mut self.chance,
        );
        if let Some(extra) = made.checked_sub(1) {
            self.steps_left -= extra;
            self.rewrites += made;
            self.newest_state.0 += extra;
            self.enter_new_state();
        }
        fault.map_or(Ok(made), |(rule, fault)| Err(self.ending(&fault, Some(program.rule(rule)))))
    }

    /// Finds the first match of an atomic operator, with the operator and rule that it belongs to.
    #[inline]
    fn select(&mut self, id: OpId, program: &Program) -> Outcome<Option<(OpId, RuleId)>> {
        let op = program.op(id);
        for (&rule, &leaf) in op.rules.iter().zip(&op.rule_ops) {
            if !self.matcher.is_exhausted(rule, &self.graph)
                && self.find(rule, Matcher::take_first, program)?
            {
                return Ok(Some((leaf, rule)));
            }
        }
        if op.rules.is_empty() { self.select_within(id, program) } else { Ok(None) }
    }

    #[inline(never)]
    fn select_within(&mut self, id: OpId, program: &Program) -> Outcome<Option<(OpId, RuleId)>> {
        if let OpKind::Draw(rules, _) = &program.op(id).kind {
            return match self.matcher.draw(rules, &mut self.graph, &mut self.chance, &mut self.found) {
                Ok(place) => Ok(place.map(|place| (id, rules[place]))),
                Err((place, fault)) => Err(self.ending(&fault, Some(program.rule(rules[place])))),
            };
        }
        if self.settings.interrupt.is_raised() {
            return Err(self.interrupted());
        }
        program
            .op(id)
            .kind
            .list()
            .iter()
            .find_map(|operand| self.select(*operand, program).transpose())
            .transpose()
    }

    /// Puts a match of the rule in hand, by one of the matcher's ways of finding the first.
    #[inline]
    fn find(
        &mut self,
        rule: RuleId,
        first: impl Fn(
            &mut Matcher,
            RuleId,
            &mut Graph,
            &[NodeId],
            &mut Chance,
            &mut Match,
        ) -> Result<bool, Fault>,
        program: &Program,
    ) -> Outcome<bool> {
        let busy = self.parallel.as_ref().map_or(&[][..], |parallel| &parallel.busy);
        let found = first(&mut self.matcher, rule, &mut self.graph, busy, &mut self.chance, &mut self.found);
        found.map_err(|fault| self.ending(&fault, Some(program.rule(rule))))
    }

    /// Whether a probe has a success.
    pub(super) fn probe(&mut self, id: OpId, program: &Program) -> Outcome<bool> {
        if self.settings.interrupt.is_raised() {
            return Err(self.interrupted());
        }
        match &program.op(id).kind {
            OpKind::Id => Ok(true),
            OpKind::Rule(rule) => self.find(*rule, Matcher::first, program),
            OpKind::Draw(rules, _) => any(rules, |rule| self.find(rule, Matcher::first, program)),
            OpKind::Test(test) => test
                .holds(&self.graph, &mut self.chance, &self.settings.interrupt)
                .map_err(|fault| self.ending(&fault, None)),
            OpKind::If { condition, then, otherwise } => {
                let branch = if self.probe(*condition, program)? { then } else { otherwise };
                self.probe(*branch, program)
            }
            kind => any(kind.list(), |operand| self.probe(operand, program)),
        }
    }

    /// Applies a rule at the match in hand.
    #[inline]
    pub(super) fn rewrite(&mut self, op: OpId, id: RuleId, program: &Program) -> Outcome<()> {
        self.rewrite_with(op, id, None, program)
    }

    /// As [`Core::rewrite`], with the values for its `random` calls if they are already drawn.
    #[inline]
    pub(super) fn rewrite_with(
        &mut self,
        op: OpId,
        id: RuleId,
        drawn: Option<&mut Chance>,
        program: &Program,
    ) -> Outcome<()> {
        let (rule, limits, surveying) = (program.rule(id), self.settings.limits, self.survey.is_open());
        if !surveying {
            if self.rewrites == limits.max_steps {
                return Err(Limit::Steps(limits.max_steps).into());
            }
            if rule.would_outgrow(limits.max_nodes, &self.graph) {
                return Err(Limit::Nodes(limits.max_nodes).into());
            }
        }
        let applied = if surveying {
            self.rehearse(id, program)
        } else if self.settings.record {
            self.apply_recorded(op, id, drawn, program, |rewriter, found, graph, chance| {
                rewriter.apply(rule, found, graph, chance)
            })
        } else {
            self.rewriter.apply(rule, &self.found, &mut self.graph, drawn.unwrap_or(&mut self.chance))
        };
        applied.map_err(|fault| self.ending(&fault, Some(rule)))?;
        if !surveying {
            self.rewrites += 1;
            self.enter_new_state();
        }
        if let Some(parallel) = &mut self.parallel {
            parallel.busy.extend(self.rewriter.right_side(rule));
        }
        self.matcher.absorb(&mut self.graph);
        Ok(())
    }

    /// Rewrites at the match in hand by `apply`, and records the step.
    #[inline(never)]
    pub(super) fn apply_recorded(
        &mut self,
        op: OpId,
        rule: RuleId,
        drawn: Option<&mut Chance>,
        program: &Program,
        apply: impl FnOnce(&mut Rewriter, &Match, &mut Graph, &mut Chance) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        let at = program.rule(rule).image(&self.graph, &self.found);
        let chance = drawn.unwrap_or(&mut self.chance);
        let ((applied, draws), delta) = self.graph.capture(|graph| {
            chance.recording(|chance| apply(&mut self.rewriter, &self.found, graph, chance))
        });
        applied.map(|()| self.record_step(op, Action::Rewrite { rule, at, draws }, delta))
    }

    /// `setPos` or `setBan`.
    pub(super) fn update(&mut self, op: OpId, update: &SetUpdate) -> Next {
        let planned = update.plan(&self.graph, &mut self.chance, &self.settings.interrupt, &mut self.moved);
        planned.map_err(|fault| self.ending(&fault, None))?;
        Ok(self.move_nodes(op, update.target))
    }

    /// Moves the nodes in hand into P or Q, or out of it.
    pub(super) fn move_nodes(&mut self, op: OpId, target: Target) -> Control {
        if self.moved.is_empty() {
            return Control::Succeed;
        }
        if self.settings.record {
            let ((), delta) = self.graph.capture(|graph| target.flip(graph, &self.moved));
            self.record_step(
                op,
                if target == Target::Position { Action::SetPos } else { Action::SetBan },
                delta,
            );
        } else {
            target.flip(&mut self.graph, &self.moved);
        }
        self.enter_new_state();
        self.matcher.absorb(&mut self.graph);
        Control::Succeed
    }

    fn record_step(&mut self, op: OpId, action: Action, delta: Delta) {
        let (state, tentative) = (StateId(self.newest_state.0 + 1), self.stacks.frame().tentative);
        let step = Step { state, parent: self.state, op, tentative, time: self.next_event(), action, delta };
        self.record(Entry::Step(Box::new(step)));
    }

    #[inline]
    pub(super) fn enter_new_state(&mut self) {
        self.newest_state.0 += 1;
        self.state = self.newest_state;
    }
}

fn any<T: Copy>(items: &[T], mut test: impl FnMut(T) -> Outcome<bool>) -> Outcome<bool> {
    for item in items {
        if test(*item)? {
            return Ok(true);
        }
    }
    Ok(false)
}
