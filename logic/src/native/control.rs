//! Making goals of terms, exceptions, and the end of a run.

use std::sync::Arc;

use portwright_graphs::{NodeId, Value};
use portwright_rules::FaultKind;

use super::table::{self, Predicate};
use super::{Outcome, Step, Stop, Stream, clauses};
use crate::builtin::describe_error;
use crate::graph::{FIRST_GOAL_ARG, Kind, Nodes, Terms};
use crate::syntax::{Style, write};
use crate::term::{Text, deeper, error};

pub(super) const PREDICATES: &[Predicate] = &[
    ("call", 1, call),
    ("call", 2, call),
    ("call", 3, call),
    ("call", 4, call),
    ("call", 5, call),
    ("call", 6, call),
    ("call", 7, call),
    ("call", 8, call),
    ("throw", 1, throw),
    ("halt", 1, halt),
    ("$choice", 1, |step, args| {
        let choice = step.call.choice();
        step.give_int(args[0], choice as i64)
    }),
    ("$warn", 2, warn),
    ("$report", 1, report),
    ("$answer", 2, |step, args| answer(step, args[0], args[1])),
];

fn is_connective(name: &str, arity: usize) -> bool {
    arity == 2 && matches!(name, "," | ";" | "->" | "*->")
}

fn joins_goals(terms: Terms<'_>, node: NodeId) -> bool {
    terms.kind(node) == Kind::Compound && is_connective(terms.name(node), terms.arity(node))
}

/// A term without the `Module:` before it. There is one module.
pub(super) fn unqualified(terms: Terms<'_>, term: NodeId) -> NodeId {
    let inner = |term: &NodeId| terms.is(*term, ":", 2).then(|| terms.arg(*term, 1));
    std::iter::successors(Some(term), inner).take(64).last().unwrap_or(term)
}

fn call(step: &mut Step<'_, '_>, args: &[NodeId]) -> Outcome {
    let terms = step.terms();
    let (mut goal, extra) = (unqualified(terms, args[0]), &args[1..]);
    if !terms.kind(goal).is_callable() {
        return Err(step.expected("callable", goal));
    }
    if !extra.is_empty() {
        let name = terms.name(goal).clone();
        let args: Nodes = terms.args(goal).chain(extra.iter().copied()).collect();
        if !is_connective(&name, args.len()) {
            return run(step, &name, &args);
        }
        goal = step.build().compound(&name, &args);
    }
    let choice = step.call.choice();
    if joins_goals(step.terms(), goal) {
        let body = as_body(step, goal)?;
        step.push_body(body, choice);
        return Ok(());
    }
    run_term(step, goal, choice)
}

/// Checks that a term can be a body, and puts `call/1` around each variable that stands for a goal.
pub(super) fn as_body(step: &mut Step<'_, '_>, body: NodeId) -> Outcome<NodeId> {
    fn convert(step: &mut Step<'_, '_>, part: NodeId, fuel: &mut usize) -> Option<NodeId> {
        let terms = step.terms();
        *fuel = fuel.checked_sub(1)?;
        if terms.kind(part).is_var() {
            return Some(step.build().compound(&Arc::new("call".to_owned()), &[part]));
        }
        if !joins_goals(terms, part) {
            return terms.kind(part).is_callable().then_some(part);
        }
        let (name, old) = (terms.name(part).clone(), [terms.arg(part, 0), terms.arg(part, 1)]);
        let new = deeper(|| Some([convert(step, old[0], fuel)?, convert(step, old[1], fuel)?]))?;
        Some(if new == old { part } else { step.build().compound(&name, &new) })
    }
    // Only a cyclic body, or one that shares its parts many times over, runs out.
    let mut fuel = 4 * step.call.graph.edge_count() + 4096;
    convert(step, body, &mut fuel).ok_or_else(|| step.expected("callable", body))
}

pub(super) fn make_goal(step: &mut Step<'_, '_>, goal: NodeId) -> Outcome {
    let choice = step.terms().count(goal, step.vocabulary.keys.to);
    let [term] = step.take_exactly(goal)?;
    run_term(step, term, choice)
}

fn run_term(step: &mut Step<'_, '_>, term: NodeId, choice: usize) -> Outcome {
    let terms = step.terms();
    let args: Nodes = terms.args(term).collect();
    if let Some(goal_type) = step.vocabulary.meaning(terms.graph.node_type(term)).goal {
        step.push(goal_type, &args);
        return Ok(());
    }
    if !terms.kind(term).is_callable() {
        return Err(step.expected("callable", term));
    }
    let name = terms.name(term).clone();
    let (test, otherwise) = match (name.as_str(), &args[..]) {
        ("!" | "true", []) => return Ok(()),
        (":", &[_, inner]) if joins_goals(terms, inner) || terms.is(inner, "!", 0) => {
            let body = as_body(step, inner)?;
            step.push_body(body, choice);
            return Ok(());
        }
        (":", [_, _]) => return call(step, &[term]),
        (";", &[test, otherwise]) => (test, otherwise),
        ("*->", [_, _]) => (term, step.build().atom(Arc::new("fail".to_owned()))),
        _ => return run(step, &name, &args),
    };
    let (condition, then) = (step.terms().target(test, 1), step.terms().target(test, 2));
    let choice = step.build().int(choice as i64);
    step.defer_to("$soft_if", &[condition, then, otherwise, choice])
}

/// Calls a predicate: by its rules, if the program has any for it.
fn run(step: &mut Step<'_, '_>, name: &Text, args: &Nodes) -> Outcome {
    if let Some(goal_type) = step.vocabulary.functor(name, args.len()).goal {
        step.push(goal_type, args);
        return Ok(());
    }
    match table::find_predicate(name, args.len()) {
        Some(function) => table::run_predicate(function, step, args),
        None => clauses::resolve(step, name, args),
    }
}

fn throw(step: &mut Step<'_, '_>, args: &[NodeId]) -> Outcome {
    if step.terms().kind(args[0]).is_var() {
        return Err(error::instantiation().into());
    }
    step.throw(args[0]);
    Ok(())
}

fn take_ball(step: &mut Step<'_, '_>) -> Outcome<NodeId> {
    let ball = step.state.ball.take().ok_or(Stop::Fail)?;
    Ok(ball.build(&mut step.build())[0])
}

pub(super) fn recover(step: &mut Step<'_, '_>, goal: NodeId) -> Outcome {
    let [_, catcher, recovery] = step.take_exactly(goal)?;
    let ball = take_ball(step)?;
    step.defer_to("$recover", &[ball, catcher, recovery])
}

pub(super) fn leave_catch(step: &mut Step<'_, '_>, goal: NodeId) -> Outcome {
    let own = step.terms().count(goal, step.vocabulary.keys.to);
    step.take(goal);
    if step.call.choice() == own + 1 {
        step.call.cut(own);
    }
    Ok(())
}

pub(super) fn report_uncaught(step: &mut Step<'_, '_>, _: NodeId) -> Outcome {
    let ball = take_ball(step)?;
    Err(FaultKind::Misuse(describe_error(&step.tree(ball), &step.state.context.dialect.operators)).into())
}

fn warn(step: &mut Step<'_, '_>, args: &[NodeId]) -> Outcome {
    let (what, operators) = (step.tree(args[1]), &step.state.context.dialect.operators);
    let cause = match what.parts() {
        Some(("thrown", [ball])) => describe_error(ball, operators),
        Some((_, [goal])) => format!("the directive `{}` failed", write(goal, operators, &Style::WRITEQ)),
        _ => return Err(Stop::Fail),
    };
    (step.state.console)(Stream::Error, &format!("warning: {}: {cause}\n", step.terms().name(args[0])));
    Ok(())
}

/// Discards every choice point and every goal but the last.
fn halt(step: &mut Step<'_, '_>, args: &[NodeId]) -> Outcome {
    let (status, vocabulary) = (step.integer(args[0])?, step.vocabulary);
    let halted = step.build().node(vocabulary.types.halted, 0, &[]);
    step.build().set(halted, vocabulary.keys.status, Value::Int(status));
    let skipped: Vec<_> = step.terms().goals_from(step.next).collect();
    step.next = skipped[skipped.len() - 1];
    if let [.., before_last, last] = skipped[..]
        && before_last != last
    {
        step.call.graph.remove_node(before_last);
    }
    step.call.cut(0);
    Ok(())
}

fn report(step: &mut Step<'_, '_>, args: &[NodeId]) -> Outcome {
    let terms = step.terms();
    let has_attvars = !terms.graph.nodes_of_type(step.vocabulary.fixed(Kind::Attvar)).is_empty();
    if has_attvars && terms.nodes(args[0], false).any(|node| terms.kind(node) == Kind::Attvar) {
        return step.defer_to("$report_constrained", args);
    }
    let constraints = step.build().nil();
    answer(step, args[0], constraints)
}

fn answer(step: &mut Step<'_, '_>, bindings: NodeId, constraints: NodeId) -> Outcome {
    let answer = step.vocabulary.types.answer;
    step.build().node(answer, 0, &[bindings, constraints]);
    Ok(())
}

pub(super) fn skip_to_hypothesis(step: &mut Step<'_, '_>, seek: NodeId) -> Outcome {
    let (terms, wanted) = (step.terms(), step.vocabulary.types.hypothesis);
    let (call, start) = (terms.target(seek, FIRST_GOAL_ARG), terms.follow(seek, FIRST_GOAL_ARG + 1));
    let may_unify = |goal: &NodeId| {
        terms.graph.node_type(*goal) == wanted
            && !terms.plainly_clash(terms.target(*goal, FIRST_GOAL_ARG), call)
    };
    // If there is none, the last goal serves, and no rule matches the `Seek`.
    let mut found = start.unwrap_or(step.next);
    terms.goals_from(found).inspect(|goal| found = *goal).find(may_unify);
    step.build().relink(seek, FIRST_GOAL_ARG + 1, found);
    step.next = seek;
    Ok(())
}
