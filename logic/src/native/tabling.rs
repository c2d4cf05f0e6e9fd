//! The predicates by which `library/tabling.pl` reaches the tables.

use portwright_graphs::NodeId;

use super::cursor::Solutions;
use super::step::succeed_if;
use super::table::Predicate;
use super::{Outcome, Step, Stop, suspension};
use crate::graph::{Builder, Kind, Nodes, Sharing, Stored};
use crate::term::{Term, error};

pub(super) const PREDICATES: &[Predicate] = &[
    ("$table_find", 4, find),
    ("$table_answers", 2, answers),
    ("$table_add", 2, |step, args| {
        let (table, answer) = (number(step, args[0])?, variant(step, &step.terms().items(args[1]))?.0);
        step.state.tables.add(table, None, answer);
        Err(Stop::Fail)
    }),
    ("$table_get", 3, |step, args| {
        let (table, mut key) = (number(step, args[0])?, step.terms().items(args[1]));
        let stored = variant(step, &key)?.0;
        let best = step.state.tables.best(table, &stored).ok_or(Stop::Fail)?;
        let roots = best.build(&mut Builder { graph: step.call.graph, vocabulary: step.vocabulary });
        key.insert(0, args[2]);
        key.into_iter().zip(roots).for_each(|(arg, root)| step.unify(arg, root));
        Ok(())
    }),
    ("$table_put", 3, |step, args| {
        let (table, mut roots) = (number(step, args[0])?, step.terms().items(args[1]));
        let key = variant(step, &roots)?.0;
        roots.insert(0, args[2]);
        let answer = variant(step, &roots)?.0;
        step.state.tables.add(table, Some(key), answer);
        Err(Stop::Fail)
    }),
    ("$table_resume", 1, |step, args| suspension::resume(step, number(step, args[0])?)),
    ("$table_abandon", 1, |step, args| {
        step.state.tables.abandon(number(step, args[0])?);
        Ok(())
    }),
    ("abolish_all_tables", 0, |step, _| {
        succeed_if(step.state.tables.clear())
            .map_err(|_| error::forbidden("abolish", "incomplete_table", Term::atom("all")).into())
    }),
];

fn number(step: &Step<'_, '_>, table: NodeId) -> Outcome<usize> {
    Ok(step.integer(table)? as usize)
}

/// A copy that is equal to those of variants, and the variables.
fn variant(step: &Step<'_, '_>, roots: &[NodeId]) -> Outcome<(Stored, Nodes)> {
    let terms = step.terms();
    // Only a term that shares its parts can unfold to more nodes than the graph has edges.
    let unfold = |most| Stored::copy(terms, roots, Sharing::Unfolded(most), None);
    let copied = match unfold(terms.graph.edge_count() + roots.len()) {
        Some(copied) => copied,
        None => match roots.iter().find(|root| terms.is_cyclic(**root)) {
            Some(cyclic) => return Err(step.expected("acyclic_term", *cyclic)),
            None => unfold(step.call.room).ok_or_else(|| error::resource("memory"))?,
        },
    };
    match copied.variables.iter().find(|variable| terms.kind(**variable) == Kind::Attvar) {
        Some(_) => {
            Err(error::wrong_type("free_of_attvar", Term::list(roots.iter().map(|root| step.tree(*root))))
                .into())
        }
        None => Ok((copied.stored, copied.variables)),
    }
}

/// `'$table_find'(Call, Table, Variables, Age)`
fn find(step: &mut Step<'_, '_>, args: &[NodeId]) -> Outcome {
    let (call, variables) = variant(step, &args[..1])?;
    let (table, is_new) = step.state.tables.find(call);
    let (variables, age) =
        (step.build().list(&variables), step.plant(&Term::atom(if is_new { "new" } else { "old" })));
    step.unify(args[2], variables);
    step.unify(args[3], age);
    step.give_int(args[1], table as i64)
}

fn answers(step: &mut Step<'_, '_>, args: &[NodeId]) -> Outcome {
    let (table, pattern) = (number(step, args[0])?, step.terms().items(args[1]));
    match step.state.tables.complete_answers(table) {
        Some(answers) if answers.is_empty() => Err(Stop::Fail),
        Some(answers) => Solutions::Answers(answers, 0).offer(step, &pattern),
        None => suspension::suspend(step, table, pattern),
    }
}
