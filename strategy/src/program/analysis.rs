//! What can be known of operators before they run. Names can chain without limit, so nothing here
//! recurses.

use portwright_rules::{Diagnostic, Rule, RuleId};
use rustc_hash::FxHashSet;

use super::switch::Tree;
use super::{Op, OpId, OpKind, Timing};
use crate::focus::SetTest;

/// Atomic operators and probes are run by native recursion, so they may be only this deep.
const MOST_NATIVE_DEPTH: usize = 24;

/// An operand that must be an application: `Id`, `Fail`, rules, and `|`, `||` or `|||` of those.
pub(super) struct Application {
    pub op: OpId,
    pub user: &'static str,
    /// The `one` that it is the operand of.
    pub survey: Option<OpId>,
}

/// Reports operands that are not applications, and turns `one` of plain rules into a direct draw.
pub(super) fn check_applications(
    ops: &mut [Op],
    applications: &[Application],
    all_rules: &[Rule],
    report: &mut Vec<Diagnostic>,
) {
    let mut draws = Vec::new();
    for application in applications {
        let (mut pending, mut seen) = (vec![application.op], FxHashSet::default());
        let mut rules: Option<Vec<RuleId>> = Some(Vec::new());
        let (mut rated, mut unrated) = (None, None);
        while let Some(id) = pending.pop() {
            if !seen.insert(id) {
                // Its matches count more than once, which only a survey gets right.
                rules = None;
                continue;
            }
            let op = &ops[id.index()];
            match &op.kind {
                OpKind::Rule(id) => {
                    let rule = &all_rules[id.index()];
                    if rule.has_effects() {
                        let message = format!(
                            "`{}` cannot take `{}`, which has `do` or `choice()`",
                            application.user,
                            rule.name()
                        );
                        report.push(Diagnostic::error(op.operator.span, message));
                    }
                    if rule.rate().is_some() { &mut rated } else { &mut unrated }.get_or_insert(rule);
                    rules.iter_mut().for_each(|rules| rules.push(*id));
                }
                OpKind::Fail | OpKind::Call(_) | OpKind::Choice(_) => {}
                OpKind::Id | OpKind::Parallel(_) => rules = None,
                OpKind::OrElse(_) if &*op.operator.text == "|||" => rules = None,
                _ => {
                    report.push(not_an_application(application, op, ops));
                    rated = None;
                    break;
                }
            }
            pending.extend(op.kind.operands().into_iter().rev());
        }
        let Some(survey) = application.survey else { continue };
        match (rules, rated) {
            (Some(rules), None) => draws.push((survey, OpKind::Draw(rules.into(), Timing::Instant))),
            (Some(mut rules), Some(_)) if unrated.is_none() => {
                rules.retain(|id| all_rules[id.index()].rate() != Some(0.0));
                draws.push((survey, OpKind::Draw(rules.into(), Timing::Timed)));
            }
            (_, Some(rated)) => report.push(not_a_race(&ops[survey.index()], rated, unrated)),
            (None, None) => {}
        }
    }
    for (survey, kind) in draws {
        ops[survey.index()].kind = kind;
    }
}

fn not_a_race(one: &Op, rated: &Rule, unrated: Option<&Rule>) -> Diagnostic {
    let error = |message| Diagnostic::error(one.operator.span, message);
    let name = rated.name();
    match unrated {
        Some(other) => error(format!(
            "`one` cannot mix `{name}`, which has a rate, with `{}`, which has none",
            other.name()
        ))
        .with_help("give both a rate, or apply the rule that has none before or after this event"),
        None => {
            error(format!("`{name}` has a rate, so this `one` takes only rules joined by `|`, each once"))
        }
    }
}

fn not_an_application(application: &Application, culprit: &Op, ops: &[Op]) -> Diagnostic {
    let span = ops[application.op.index()].operator.span;
    let message =
        format!("`{}` takes only rules, `Id` and `Fail`, joined by `|`, `||` or `|||`", application.user);
    let mut error = Diagnostic::error(span, message);
    if culprit.operator.span != span {
        error = error.with_related(culprit.operator.span, "this is none of those");
    }
    match application.survey {
        Some(_) => error.with_help("to keep one success of any strategy, write `first(...)`"),
        None => error,
    }
}

/// Fills in the properties of the operators from `first_new` on.
pub(super) fn classify(ops: &mut [Op], first_new: usize, rules: &[Rule]) {
    let may_cut = rules.iter().any(Rule::has_effects);
    let mut users = vec![Vec::new(); ops.len() - first_new];
    for (id, op) in ops.iter().enumerate().skip(first_new) {
        for operand in op.kind.operands().into_iter().filter(|operand| operand.index() >= first_new) {
            users[operand.index() - first_new].push(id);
        }
    }
    // The least fixed point: a strategy that only ever calls itself never fails.
    let mut round: Vec<_> = (first_new..ops.len()).collect();
    while !round.is_empty() {
        round.retain(|id| {
            // A cut can take away the alternative that would have saved a choice or a loop.
            let op = &ops[*id];
            let newly =
                !op.can_fail && (can_fail(&op.kind, ops) || (may_cut && !op.kind.operands().is_empty()));
            ops[*id].can_fail |= newly;
            newly
        });
        round = round.iter().flat_map(|id| &users[id - first_new]).copied().collect();
        round.sort_unstable();
        round.dedup();
    }
    for id in first_new..ops.len() {
        let (rule_ops, rules): (Vec<_>, Vec<_>) =
            plain_rules(OpId(id as u32), ops).into_iter().flatten().unzip();
        (ops[id].rule_ops, ops[id].rules) = (rule_ops.into(), rules.into());
        if let OpKind::Sequence(list) | OpKind::Parallel(list) = &ops[id].kind {
            ops[id].sure_from =
                list.iter().rposition(|operand| ops[operand.index()].can_fail).map_or(0, |last| last + 1);
        }
    }
    // Each round sees only what earlier rounds found, so it can mark operators just one level higher.
    for _ in 0..MOST_NATIVE_DEPTH {
        let properties = |op: &Op| {
            let tree = Tree::of(&op.kind, ops, rules);
            let is_pure = !tree.is_some_and(|tree| tree.has_effects);
            (is_pure && is_atomic(&op.kind, ops), is_pure && is_probe(&op.kind, ops), tree)
        };
        let found: Vec<_> = ops[first_new..].iter().map(properties).collect();
        let mut changed = false;
        for (op, (is_atomic, is_probe, tree)) in ops[first_new..].iter_mut().zip(found) {
            changed |=
                (op.is_atomic, op.is_probe, op.tree.is_some()) != (is_atomic, is_probe, tree.is_some());
            (op.is_atomic, op.is_probe, op.tree) = (is_atomic, is_probe, tree);
        }
        if !changed {
            break;
        }
    }
    for id in first_new..ops.len() {
        ops[id].is_switch = ops[id].tree.is_some_and(Tree::is_switch);
        ops[id].tests_for_position = tests_for_position(&ops[id].kind, ops);
    }
}

fn tests_for_position(kind: &OpKind, ops: &[Op]) -> bool {
    let negated = kind.negated(ops).map(|id| &ops[id.index()].kind);
    matches!(negated, Some(OpKind::Test(SetTest::IsEmpty(set))) if set.is_position())
}

fn plain_rules(id: OpId, ops: &[Op]) -> Option<Vec<(OpId, RuleId)>> {
    let callee = |id: &OpId| if let OpKind::Call(body) = ops[id.index()].kind { Some(body) } else { None };
    let id = std::iter::successors(Some(id), callee).take(MOST_NATIVE_DEPTH).last()?;
    let rule =
        |id: &OpId| if let OpKind::Rule(rule) = ops[id.index()].kind { Some((*id, rule)) } else { None };
    match &ops[id.index()].kind {
        OpKind::Choice(list) | OpKind::OrElse(list) => list.iter().map(rule).collect(),
        _ => Some(vec![rule(&id)?]),
    }
}

fn can_fail(kind: &OpKind, ops: &[Op]) -> bool {
    let fails = |id: &OpId| ops[id.index()].can_fail;
    match kind {
        OpKind::Id | OpKind::Update(_) | OpKind::UpdateEveryWay(_) | OpKind::Repeat { .. } => false,
        OpKind::Fail | OpKind::Rule(_) | OpKind::Draw(..) | OpKind::Test(_) | OpKind::TestEveryWay(_) => true,
        OpKind::Survey(body)
        | OpKind::Call(body)
        | OpKind::First(body)
        | OpKind::While { body, .. }
        | OpKind::For { body, .. } => fails(body),
        OpKind::Sequence(list) | OpKind::Parallel(list) => list.iter().any(fails),
        OpKind::Choice(list) | OpKind::OrElse(list) => list.iter().all(fails),
        OpKind::If { then, otherwise, .. } => fails(then) || fails(otherwise),
        OpKind::Pick(branches) => branches.iter().any(|(branch, _)| fails(branch)),
    }
}

fn is_atomic(kind: &OpKind, ops: &[Op]) -> bool {
    match kind {
        OpKind::Rule(_) | OpKind::Draw(_, Timing::Instant) => true,
        OpKind::Call(_) | OpKind::First(_) | OpKind::Choice(_) | OpKind::OrElse(_) => {
            kind.operands().iter().all(|id| ops[id.index()].is_atomic)
        }
        _ => false,
    }
}

fn is_probe(kind: &OpKind, ops: &[Op]) -> bool {
    match kind {
        OpKind::Id | OpKind::Fail | OpKind::Rule(_) | OpKind::Draw(..) | OpKind::Test(_) => true,
        OpKind::Call(_) | OpKind::First(_) | OpKind::Choice(_) | OpKind::OrElse(_) | OpKind::If { .. } => {
            kind.operands().iter().all(|id| ops[id.index()].is_probe)
        }
        _ => false,
    }
}
