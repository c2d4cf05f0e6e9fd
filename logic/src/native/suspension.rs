//! Copying the goals that wait on a table out of the graph, and back in for each answer.

use portwright_graphs::{NodeId, Value};
use portwright_rules::FaultKind;

use super::{Outcome, Step, Stop, bags};
use crate::graph::{Builder, Kind, NEXT, Nodes, Sharing, Stored};

/// The goal that follows the clauses of a tabled call.
const END: &str = "$table_end";

/// Makes the goals up to the end of the innermost tabled call wait for the answers to `pattern`, and fails.
pub(super) fn suspend(step: &mut Step<'_, '_>, table: usize, mut pattern: Nodes) -> Outcome {
    let (terms, types) = (step.terms(), &step.vocabulary.types);
    if !step.state.tables.is_open(table) {
        return Err(FaultKind::Misuse(
            "going on with a table after an exception has left it is not supported".to_owned(),
        )
        .into());
    }
    // A ball could be caught by a goal of the table itself, which would then lack answers and not say so.
    let refuse = |what: &str| {
        Err(FaultKind::Misuse(format!("a call of an incomplete table {what} is not supported")).into())
    };
    // A `catch/3` that ends right here has nothing left to catch.
    let mut goals = terms
        .goals_from(step.next)
        .skip_while(|goal| terms.graph.node_type(*goal) == types.caught)
        .peekable();
    let first = goals.peek().copied().unwrap_or(step.next);
    let last = loop {
        let Some(goal) = goals.next() else { return refuse("from outside any table") };
        match terms.name(goal).as_str() {
            END => break goal,
            name if bags::FILLERS.contains(&name) => return refuse("under findall/3 or *->"),
            _ if terms.graph.node_type(goal) == types.commit => return refuse("under \\+ or in a condition"),
            _ if terms.graph.node_type(goal) == types.caught => return refuse("in the middle of a catch/3"),
            _ => {}
        }
    };
    drop(goals);
    pattern.push(first);
    let copied = Stored::copy(terms, &pattern, Sharing::Kept, Some(last)).ok_or(Stop::Fail)?;
    if copied.variables.iter().any(|variable| terms.kind(*variable) == Kind::Attvar) {
        return refuse("with constraints pending on the goals after it");
    }
    step.state.tables.suspend(table, copied.stored);
    Err(Stop::Fail)
}

/// Runs waiting goals on an answer that they have not seen, which ends in failure. Succeeds if there are none.
pub(super) fn resume(step: &mut Step<'_, '_>, leader: usize) -> Outcome {
    let Some((goals, answer)) = step.state.tables.next_work(leader) else { return Ok(()) };
    let mut builder = Builder { graph: step.call.graph, vocabulary: step.vocabulary };
    let (mut pattern, answer) = (goals.build(&mut builder), answer.build(&mut builder));
    let first = pattern.pop().ok_or(Stop::Fail)?;
    let (choice, key, next) = (Value::Int(step.call.choice() as i64), step.vocabulary.keys.to, step.next);
    let mut goal: NodeId = first;
    loop {
        // The choice points that its cuts named are gone.
        if step.terms().attr(goal, key).is_some() {
            step.build().set(goal, key, choice.clone());
        }
        match step.terms().target(goal, NEXT) {
            following if following == goal => break step.build().relink(goal, NEXT, next),
            following => goal = following,
        }
    }
    step.next = first;
    pattern.into_iter().zip(answer).rev().for_each(|(wanted, given)| step.unify(wanted, given));
    Ok(())
}
