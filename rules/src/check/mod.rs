//! Checking a written rule, and turning it into a pattern and a replacement.

mod action;
mod boundary;
mod left;
mod rate;
mod right;
mod scope;

use portwright_graphs::Signature;

use self::scope::Checker;
use crate::Diagnostic;
use crate::pattern::Pattern;
use crate::rewrite::Replacement;
use crate::syntax::{Item, ItemKind, RuleDecl};

/// The most nodes, edges and further port variables on a left side, those under `unless` included.
/// Searches recurse on them.
const MAX_LEFT_ELEMENTS: usize = 500;

/// The most items on a right side.
const MAX_RIGHT_ITEMS: usize = 10_000;

pub(crate) fn check(
    rule: &RuleDecl,
    signature: &mut Signature,
    report: &mut Vec<Diagnostic>,
) -> Option<(Pattern, Replacement)> {
    let too_large = if element_count(&rule.left) > MAX_LEFT_ELEMENTS {
        Some(format!("the left side of a rule may have at most {MAX_LEFT_ELEMENTS} nodes and edges"))
    } else {
        (rule.right.len() > MAX_RIGHT_ITEMS)
            .then(|| format!("the right side of a rule may have at most {MAX_RIGHT_ITEMS} items"))
    };
    if let Some(message) = too_large {
        report.push(Diagnostic::error(rule.name.span, message));
        return None;
    }
    let mut checker = Checker::new(signature);
    checker.left_side(&rule.left);
    checker.rate(&rule.left);
    let replacement = checker.right_side(&rule.right);
    let valid = !checker.report.iter().any(Diagnostic::is_error);
    if valid {
        checker.add_boundary_tests(&replacement, rule.name.span);
    }
    report.append(&mut checker.report);
    valid.then_some((checker.pattern, replacement))
}

/// The negative patterns of a valid rule that make sense alone, each with its index. A variable that
/// one shares with the match is then free, so it may match more than it does in the rule.
pub(crate) fn detached_negatives(rule: &RuleDecl, signature: &mut Signature) -> Vec<(usize, Pattern)> {
    let negatives = rule.left.iter().filter_map(|item| match &item.value {
        ItemKind::Unless(items) => Some(items),
        _ => None,
    });
    let alone = |(index, items): (usize, &Vec<Item>)| {
        let mut checker = Checker::new(signature);
        checker.left_side(items);
        checker.pattern.positive.tests = checker.tests;
        let valid = !checker.report.iter().any(Diagnostic::is_error);
        (valid && checker.pattern.node_count > 0).then_some((index, checker.pattern))
    };
    negatives.enumerate().filter_map(alone).collect()
}

fn element_count(items: &[Item]) -> usize {
    let count = |item: &Item| match &item.value {
        ItemKind::Node { .. } | ItemKind::Edge(_) => 1,
        ItemKind::Port { port, .. } => usize::from(port.is_variable),
        ItemKind::Closed(ports) => ports.iter().filter(|port| port.is_variable).count(),
        ItemKind::Unless(inner) => element_count(inner),
        _ => 0,
    };
    items.iter().map(count).sum()
}

/// The keyword that an item starts with, for saying that it is on the wrong side.
fn keyword(item: &ItemKind) -> &'static str {
    match item {
        ItemKind::Closed(_) => "closed",
        ItemKind::Where(_) => "where",
        ItemKind::Rate(_) => "rate",
        ItemKind::Unless(_) => "unless",
        ItemKind::Anchor(_) => "anchor",
        ItemKind::Bridge { .. } => "bridge",
        ItemKind::Wire(..) => "wire",
        ItemKind::Drop(_) => "drop",
        ItemKind::Position(_) => "position",
        ItemKind::Ban(_) => "ban",
        ItemKind::Do(_) => "do",
        ItemKind::Node { .. } | ItemKind::Mention { .. } | ItemKind::Port { .. } | ItemKind::Edge(_) => "",
    }
}
