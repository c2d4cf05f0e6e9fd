//! The rules that unify two terms of one functor.

use portwright_rules::syntax::{Item, ItemKind, RuleDecl};

use super::items::{self, arg, name, port, refer};

/// The rule that merges the terms and unifies their arguments, as `unify_args` does.
///
/// A shortcut has some `anonymous` places, but not all. There the second term must have a variable that nothing
/// else refers to, which the merging leaves no need to bind.
pub(super) fn rule(rule_name: String, term_type: &str, arity: usize, anonymous: &[usize]) -> RuleDecl {
    let mut left = vec![
        items::node("u", "Unify", None),
        items::node("x", term_type, None),
        items::node("y", term_type, None),
    ];
    left.extend([refer(arg("u", 0), "x"), refer(arg("u", 1), "y")]);
    let mut right = vec![items::keep("x")];
    // Leaving the second term for the collector is quicker than taking it apart.
    right.extend(anonymous.first().map(|_| items::keep("y")));
    for place in anonymous {
        let lone = format!("v{}", place + 1);
        left.extend([
            items::node(&lone, "Var", None),
            refer(arg("y", *place), &lone),
            Item::unplaced(ItemKind::Closed(vec![port(&lone, "up")])),
        ]);
        right.extend([items::keep(&lone), refer(arg("y", *place), &lone)]);
    }
    left.push(items::anchor("u"));
    let goals: Vec<_> = (0..arity)
        .filter(|place| !anonymous.contains(place))
        .map(|place| (place, format!("u{}", place + 1)))
        .collect();
    right.extend(goals.iter().map(|(_, goal)| items::node(goal, "Unify", None)));
    right
        .extend(goals.windows(2).map(|pair| items::edge(port(&pair[0].1, "next"), port(&pair[1].1, "prev"))));
    for (place, goal) in &goals {
        let stays = anonymous.first().map(|_| arg("y", *place));
        right.push(items::bridge(arg("x", *place), vec![arg("x", *place), arg(goal, 0)]));
        right.push(items::bridge(arg("y", *place), stays.into_iter().chain([arg(goal, 1)]).collect()));
    }
    right.push(items::bridge(port("y", "up"), vec![port("x", "up")]));
    right.extend([
        items::bridge(port("u", "next"), vec![port(&goals[goals.len() - 1].1, "next")]),
        items::position(&goals[0].1),
    ]);
    RuleDecl { name: name(rule_name), left, right }
}
