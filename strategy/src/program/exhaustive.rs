//! Turning the draws of a strategy into choices, so that a search meets every outcome.
//!
//! That is exact unless something acts on the failure of a strategy that fails only after some
//! draws, which [`luck`](super::luck) refuses.

use portwright_rules::{Diagnostic, RuleId, Span};
use rustc_hash::FxHashMap;

use super::{Op, OpId, OpKind, Operator, Program, analysis};
use crate::focus::{Selector, SetTest};

/// How many names are looked through for an operator that can be rearranged. They may form a ring.
const MOST_ALIASES: usize = 64;

impl Program {
    /// Adds `match(rule)`.
    pub(crate) fn add_match_test(&mut self, id: RuleId) -> Result<OpId, Diagnostic> {
        let rule = self.rule(id);
        if rule.matches_at_random() {
            return Err(calls_random(rule.span(), &format!("the rule `{}`", rule.name())));
        }
        let operator = Operator { text: rule.name().into(), within: None, strategy: None, span: rule.span() };
        let mut add = |kind| self.push_op(kind, operator.clone());
        let [condition, then, otherwise] = [OpKind::Rule(id), OpKind::Id, OpKind::Fail].map(&mut add);
        Ok(add(OpKind::If { condition, then, otherwise }))
    }

    /// Makes `step` have every success that it has under any draws, or says why it cannot.
    /// Each of `tests` must succeed or fail whatever is drawn.
    pub(crate) fn exhaust(&mut self, step: OpId, tests: &[OpId]) -> Result<(), Diagnostic> {
        if let Some(rule) = self.rules.iter().find(|rule| rule.has_effects()) {
            let cause = "has `do` or `choice()`, so a graph is not a whole state and cannot be explored";
            return Err(Diagnostic::error(rule.span(), format!("the rule `{}` {cause}", rule.name())));
        }
        self.prefer_earlier_operands();
        self.draw_before_orelse();
        self.reclassify();
        let used = self.used_by(tests.iter().copied().chain([step]));
        used.iter().try_for_each(|op| self.refuse_random(*op))?;
        self.refuse_luck(&used, tests)?;
        used.into_iter().for_each(|op| self.open_draw(op));
        self.reclassify();
        Ok(())
    }

    /// `first(S | T)` is `first(S) orelse first(T)`, whatever the order of matches.
    fn prefer_earlier_operands(&mut self) {
        let (mut firsts, mut changes, mut next) = (FxHashMap::default(), Vec::new(), 0);
        while next < self.ops.len() {
            let id = OpId(next as u32);
            if let OpKind::First(body) = self.op(id).kind
                && let OpKind::Choice(list) | OpKind::OrElse(list) = self.behind_names(body).clone()
            {
                let mut first = |op| *firsts.entry(op).or_insert_with(|| self.imply(OpKind::First(op), id));
                changes.push((next, list.iter().map(|op| first(*op)).collect()));
            }
            next += 1;
        }
        // Made any sooner, these would let a recursive strategy unfold without end.
        for (place, list) in changes {
            self.ops[place].kind = OpKind::OrElse(list);
        }
    }

    /// `ppick(A, p, B, q) orelse T` is `ppick(A orelse T, p, B orelse T, q)`, where no draw is in a test.
    fn draw_before_orelse(&mut self) {
        for id in (0..self.ops.len() as u32).map(OpId) {
            let OpKind::OrElse(list) = self.op(id).kind.clone() else { continue };
            let Some((&last, earlier)) = list.split_last() else { continue };
            if !earlier.iter().any(|op| matches!(self.behind_names(*op), OpKind::Pick(_))) {
                continue;
            }
            let whole = earlier.iter().rfold(last, |rest, &operand| {
                let picked = self.behind_names(operand).clone();
                let mut or_rest = |op| self.imply(OpKind::OrElse(Box::new([op, rest])), id);
                let OpKind::Pick(branches) = picked else { return or_rest(operand) };
                let branches = branches.iter().map(|(op, odds)| (or_rest(*op), *odds)).collect();
                self.imply(OpKind::Pick(branches), operand)
            });
            self.ops[id.index()].kind = OpKind::Call(whole);
        }
    }

    /// The operators that these can run.
    fn used_by(&self, roots: impl Iterator<Item = OpId>) -> Vec<OpId> {
        let (mut pending, mut seen, mut used): (Vec<_>, _, _) =
            (roots.collect(), vec![false; self.ops.len()], Vec::new());
        while let Some(id) = pending.pop() {
            if !std::mem::replace(&mut seen[id.index()], true) {
                used.push(id);
                pending.extend(self.op(id).kind.possible_operands().into_iter().rev());
            }
        }
        used
    }

    fn refuse_random(&self, id: OpId) -> Result<(), Diagnostic> {
        let Op { kind, operator, .. } = self.op(id);
        let rules = match kind {
            OpKind::Rule(rule) => std::slice::from_ref(rule),
            OpKind::Draw(rules, _) => rules,
            _ => &[],
        };
        let mut rules = rules.iter().map(|rule| self.rule(*rule));
        match rules.find(|rule| rule.matches_at_random() || rule.assigns_at_random()) {
            Some(rule) => Err(calls_random(operator.span, &format!("the rule `{}`", rule.name()))),
            None if kind.has_focus(Selector::calls_random) => Err(calls_random(operator.span, "this focus")),
            None => Ok(()),
        }
    }

    fn open_draw(&mut self, id: OpId) {
        let kind = self.op(id).kind.clone();
        let draws_nodes = kind.has_focus(Selector::is_random);
        self.ops[id.index()].kind = match kind {
            OpKind::Draw(rules, _) if rules.is_empty() => OpKind::Fail,
            OpKind::Draw(rules, _) => {
                OpKind::Choice(rules.iter().map(|rule| self.imply(OpKind::Rule(*rule), id)).collect())
            }
            OpKind::Survey(body) | OpKind::First(body) => OpKind::Call(body),
            OpKind::Pick(_) => OpKind::Choice(kind.possible_operands().into()),
            OpKind::Test(test) if draws_nodes => OpKind::TestEveryWay(test),
            OpKind::Update(update) if draws_nodes => OpKind::UpdateEveryWay(update),
            _ => return,
        };
    }

    fn behind_names(&self, id: OpId) -> &OpKind {
        let called = |id, _| if let OpKind::Call(body) = self.op(id).kind { body } else { id };
        &self.op((0..MOST_ALIASES).fold(id, called)).kind
    }

    /// Adds an operator that users know as `like`.
    fn imply(&mut self, kind: OpKind, like: OpId) -> OpId {
        self.push_op(kind, self.operator(like).clone())
    }

    fn reclassify(&mut self) {
        self.ops = self.ops.drain(..).map(|op| Op::new(op.kind, op.operator)).collect();
        analysis::classify(&mut self.ops, 0, &self.rules);
    }
}

impl OpKind {
    /// The operands, less the branches of a `ppick` that are never drawn.
    pub(super) fn possible_operands(&self) -> Vec<OpId> {
        match self {
            Self::Pick(branches) => {
                branches.iter().filter(|(_, odds)| *odds > 0.0).map(|(op, _)| *op).collect()
            }
            _ => self.operands(),
        }
    }

    pub(super) fn has_focus(&self, such_that: fn(&Selector) -> bool) -> bool {
        match self {
            Self::Test(SetTest::IsEmpty(set)) => such_that(set),
            Self::Test(SetTest::Compare(_, left, right)) => such_that(left) || such_that(right),
            Self::Update(update) => such_that(&update.set),
            _ => false,
        }
    }
}

fn calls_random(span: Span, culprit: &str) -> Diagnostic {
    Diagnostic::error(span, format!("{culprit} calls `random`, whose outcomes cannot be explored"))
        .with_help("write a rule for each outcome, and choose among them with `|` or `ppick`")
}
