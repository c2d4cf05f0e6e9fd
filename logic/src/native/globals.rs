//! Global variables: in the graph if backtracking undoes them, and here if not.

use portwright_graphs::{NodeId, Value};
use rustc_hash::FxHashMap;

use super::table::Predicate;
use super::{Outcome, Step, Stop};
use crate::graph::Stored;
use crate::term::{Term, Text, error};

pub(super) const PREDICATES: &[Predicate] = &[
    ("b_setval", 2, set_for_now),
    ("nb_setval", 2, set_for_good),
    ("b_getval", 2, get),
    ("nb_getval", 2, get),
    ("nb_current", 2, |step, args| {
        let value = value(step, args[0])?.ok_or(Stop::Fail)?;
        step.give(value, args[1])
    }),
];

#[derive(Debug, Default)]
pub(super) struct Globals {
    values: FxHashMap<Text, Stored>,
    pub bytes: usize,
}

/// A variable's name, and its node if it has one.
fn find(step: &Step<'_, '_>, name: NodeId) -> Outcome<(Text, Option<NodeId>)> {
    let terms = step.terms();
    if !terms.kind(name).is_atom() {
        return Err(step.expected("atom", name));
    }
    let mut holders = terms.graph.nodes_of_type(step.vocabulary.types.global).iter().copied();
    Ok((terms.name(name).clone(), holders.find(|holder| terms.name(*holder) == terms.name(name))))
}

fn set_for_now(step: &mut Step<'_, '_>, args: &[NodeId]) -> Outcome {
    let ((name, holder), vocabulary) = (find(step, args[0])?, step.vocabulary);
    let holder = holder.unwrap_or_else(|| step.build().node(vocabulary.types.global, 0, &[]));
    step.build().set(holder, vocabulary.keys.name, Value::Text(name));
    step.build().relink(holder, 0, args[1]);
    Ok(())
}

fn set_for_good(step: &mut Step<'_, '_>, args: &[NodeId]) -> Outcome {
    let (name, holder) = find(step, args[0])?;
    let (value, globals) = (Stored::of(step.terms(), &args[1..]).stored, &mut step.state.globals);
    globals.bytes += value.memory_bytes();
    globals.bytes -= globals.values.insert(name, value).map_or(0, |old| old.memory_bytes());
    holder.into_iter().for_each(|holder| step.call.graph.remove_node(holder));
    Ok(())
}

fn value(step: &mut Step<'_, '_>, name: NodeId) -> Outcome<Option<NodeId>> {
    Ok(match find(step, name)? {
        (_, Some(holder)) => step.terms().follow(holder, 0),
        (name, None) => step.state.globals.values.get(&name).map(|stored| {
            stored.build(&mut crate::graph::Builder { graph: step.call.graph, vocabulary: step.vocabulary })
                [0]
        }),
    })
}

fn get(step: &mut Step<'_, '_>, args: &[NodeId]) -> Outcome {
    let missing =
        |step: &Step<'_, '_>| error::missing("variable", Term::Atom(step.terms().name(args[0]).clone()));
    let value = value(step, args[0])?.ok_or_else(|| missing(step))?;
    step.give(value, args[1])
}
