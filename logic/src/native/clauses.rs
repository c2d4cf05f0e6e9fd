//! Calling, adding and removing the clauses of the store, under the logical update view.

use std::collections::BTreeMap;
use std::sync::Arc;

use portwright_graphs::NodeId;

use super::control::{as_body, unqualified};
use super::cursor::Solutions;
use super::database::{self, Access, Clause, Database, Keys};
use super::table::{self, Predicate};
use super::{Outcome, Step, Stop};
use crate::graph::{Nodes, Origin, Stored};
use crate::library;
use crate::term::{Term, Text, error};

pub(super) const PREDICATES: &[Predicate] = &[
    ("assert", 1, |step, args| assert(step, args[0], false)),
    ("assertz", 1, |step, args| assert(step, args[0], false)),
    ("asserta", 1, |step, args| assert(step, args[0], true)),
    ("clause", 2, |step, args| inspect(step, args[0], Some(args[1]), Purpose::Inspect)),
    ("retract", 1, |step, args| {
        let (head, body) = split(step, args[0]);
        inspect(step, head, body, Purpose::Retract)
    }),
    ("$erase", 2, erase),
    ("$make_dynamic", 1, |step, args| {
        let (name, args) = head_parts(step, args[0])?;
        changeable(step, name, args.len()).map(drop)
    }),
    ("$forget", 1, |step, args| {
        let (name, args) = head_parts(step, args[0])?;
        let procedure = changeable(step, name, args.len())?;
        step.state.database.procedures[procedure].access = Access::Abolished;
        Ok(())
    }),
    ("$load_static", 1, |step, args| {
        step.list(args[0])?.into_iter().try_for_each(|clause| load(step, clause, Access::Static))
    }),
    ("$load_dynamic", 1, |step, args| {
        step.list(args[0])?.into_iter().try_for_each(|clause| load(step, clause, Access::Dynamic))
    }),
    ("$predicate", 3, predicate),
    ("$predicates", 1, predicates),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Purpose {
    Call,
    Inspect,
    Retract,
}

/// The clauses that a call saw when it began, and has yet to try.
pub(super) struct ClauseCursor {
    procedure: usize,
    purpose: Purpose,
    keys: Keys,
    indexed: Option<usize>,
    end: i64,
    current: Arc<Clause>,
    following: Option<Arc<Clause>>,
    /// Later ones that have since been removed.
    removed: BTreeMap<i64, Arc<Clause>>,
}

impl ClauseCursor {
    pub fn has_more(&self) -> bool {
        self.following.is_some()
    }

    pub fn advance(&mut self, database: &Database) {
        if let Some(following) = self.following.take() {
            self.current = following;
        }
        let present =
            database.procedures[self.procedure].next_after(self.current.position, &self.keys, self.indexed);
        let present = present.filter(|clause| clause.position < self.end);
        self.following = match self.removed.first_entry() {
            Some(removed) if present.is_none_or(|clause| *removed.key() < clause.position) => {
                Some(removed.remove())
            }
            _ => present.cloned(),
        };
    }

    /// The last of the arguments is the body, unless the clause is being called.
    pub fn deliver(&self, step: &mut Step<'_, '_>, args: &[NodeId]) {
        let mut roots = self.current.terms.build(&mut step.build());
        let body = roots.get(self.keys.len()).copied();
        if self.purpose == Purpose::Retract {
            let place = [self.procedure as i64, self.current.position].map(|number| step.build().int(number));
            _ = step.defer_to("$erase", &place);
        }
        match (self.purpose, body) {
            (Purpose::Call, Some(body)) => {
                let choice = step.call.choice();
                step.push_body(body, choice);
            }
            (Purpose::Inspect | Purpose::Retract, None) => roots.push(truth(step)),
            _ => {}
        }
        args.iter().zip(roots).rev().for_each(|(arg, root)| step.unify(*arg, root));
    }
}

fn truth(step: &mut Step<'_, '_>) -> NodeId {
    step.build().atom(Arc::new("true".to_owned()))
}

fn offer(step: &mut Step<'_, '_>, procedure: usize, purpose: Purpose, args: &[NodeId]) -> Outcome {
    let keys = database::keys(step.terms(), &args[..args.len() - usize::from(purpose != Purpose::Call)]);
    let held = &mut step.state.database.procedures[procedure];
    let (indexed, end) = (held.choose_index(&keys), held.end());
    let current = Arc::clone(held.next_after(i64::MIN, &keys, indexed).ok_or(Stop::Fail)?);
    let mut cursor = ClauseCursor {
        procedure,
        purpose,
        keys,
        indexed,
        end,
        current,
        following: None,
        removed: BTreeMap::new(),
    };
    cursor.advance(&step.state.database);
    Solutions::Clauses(cursor).offer(step, args)
}

pub(super) fn call_stored(step: &mut Step<'_, '_>, goal: NodeId) -> Outcome {
    let (name, args) = (step.terms().name(goal).clone(), step.take(goal));
    resolve(step, &name, &args)
}

/// Calls a predicate that has no rules.
pub(super) fn resolve(step: &mut Step<'_, '_>, name: &Text, args: &[NodeId]) -> Outcome {
    if step.state.database.find(name, args.len()).is_none() {
        let own = name.strip_prefix(library::SYSTEM);
        if let Some(function) = own.and_then(|own| table::find_predicate(own, args.len())) {
            return table::run_predicate(function, step, &args.iter().copied().collect());
        }
        for clause in library::clauses(own.unwrap_or(name), args.len()) {
            let clause =
                library::unhidden(&clause.term(), &|called| hides_library(step, &called.name, called.arity));
            let clause = step.plant(&clause);
            load(step, clause, Access::Library)?;
        }
    }
    match step.state.database.find(name, args.len()) {
        Some(procedure) => offer(step, procedure, Purpose::Call, args),
        None => Err(library::undefined(name, args.len()).into()),
    }
}

/// Whether the program has a predicate of its own in place of one that the library would call.
fn hides_library(step: &Step<'_, '_>, name: &Text, arity: usize) -> bool {
    let database = &step.state.database;
    let is_stored =
        database.find(name, arity).is_some_and(|found| database.procedures[found].access != Access::Library);
    let is_supplied =
        !library::clauses(name, arity).is_empty() || table::find_predicate(name, arity).is_some();
    is_supplied && (is_stored || origin(step, name, arity) == Some(Origin::Program))
}

fn split(step: &Step<'_, '_>, clause: NodeId) -> (NodeId, Option<NodeId>) {
    let terms = step.terms();
    let clause = unqualified(terms, clause);
    if terms.is(clause, ":-", 2) {
        (terms.arg(clause, 0), Some(terms.arg(clause, 1)))
    } else {
        (clause, None)
    }
}

fn head_parts(step: &Step<'_, '_>, head: NodeId) -> Outcome<(Text, Nodes)> {
    let (terms, head) = (step.terms(), unqualified(step.terms(), head));
    if terms.kind(head).is_callable() {
        Ok((terms.name(head).clone(), terms.args(head).collect()))
    } else {
        Err(step.expected("callable", head))
    }
}

/// Where the rules of a predicate come from, if it has any or is native.
fn origin(step: &Step<'_, '_>, name: &Text, arity: usize) -> Option<Origin> {
    let goal = step.vocabulary.functor(name, arity).goal;
    let is_system = || library::is_protected(name, arity) || table::find_predicate(name, arity).is_some();
    match goal {
        Some(goal) => step.vocabulary.meaning(goal).origin,
        None => is_system().then_some(Origin::System),
    }
}

/// The procedure that is dynamic, or becomes so.
fn changeable(step: &mut Step<'_, '_>, name: Text, arity: usize) -> Outcome<usize> {
    match step.state.database.find(&name, arity) {
        Some(found) if step.state.database.procedures[found].access == Access::Dynamic => Ok(found),
        None if origin(step, &name, arity).is_none() => {
            Ok(step.state.database.declare(name, arity, Access::Dynamic))
        }
        _ => Err(error::forbidden("modify", "static_procedure", Term::indicator(&name, arity)).into()),
    }
}

fn add(step: &mut Step<'_, '_>, clause: NodeId, at_front: bool, access: Option<Access>) -> Outcome {
    let (head, body) = split(step, clause);
    let (name, mut roots) = head_parts(step, head)?;
    let keys = database::keys(step.terms(), &roots);
    if let Some(body) = body.filter(|body| !step.terms().is(*body, "true", 0)) {
        roots.push(as_body(step, body)?);
    }
    let procedure = match access {
        Some(access) => step.state.database.declare(name, keys.len(), access),
        None => changeable(step, name, keys.len())?,
    };
    let terms = Stored::of(step.terms(), &roots).stored;
    step.state.database.add(procedure, terms, keys, at_front);
    Ok(())
}

fn assert(step: &mut Step<'_, '_>, clause: NodeId, at_front: bool) -> Outcome {
    add(step, clause, at_front, None)
}

fn load(step: &mut Step<'_, '_>, clause: NodeId, access: Access) -> Outcome {
    add(step, clause, false, Some(access))
}

fn inspect(step: &mut Step<'_, '_>, head: NodeId, body: Option<NodeId>, purpose: Purpose) -> Outcome {
    let (name, mut args) = head_parts(step, head)?;
    let arity = args.len();
    let found = step.state.database.find(&name, arity);
    let access = found.map(|found| step.state.database.procedures[found].access);
    let procedure = match (found, access, purpose) {
        (Some(found), Some(Access::Dynamic), _) | (Some(found), Some(Access::Static), Purpose::Inspect) => {
            found
        }
        (None, ..) if origin(step, &name, arity).is_none() => return Err(Stop::Fail),
        (.., Purpose::Retract) => {
            return Err(error::forbidden("modify", "static_procedure", Term::indicator(&name, arity)).into());
        }
        _ => {
            return Err(error::forbidden("access", "private_procedure", Term::indicator(&name, arity)).into());
        }
    };
    args.push(body.unwrap_or_else(|| truth(step)));
    offer(step, procedure, purpose, &args)
}

/// A clause that is gone already stays gone, and the `retract/1` succeeds, as in SWI-Prolog.
fn erase(step: &mut Step<'_, '_>, args: &[NodeId]) -> Outcome {
    let (procedure, position) = (step.integer(args[0])? as usize, step.integer(args[1])?);
    let Some(clause) = step.state.database.remove(procedure, position) else { return Ok(()) };
    step.state.cursors.prune(step.call.choice());
    for cursor in step.state.cursors.of_clauses().filter(|cursor| cursor.procedure == procedure) {
        let is_ahead = cursor.following.as_ref().is_some_and(|following| following.position < position);
        if is_ahead && position < cursor.end && clause.may_match(&cursor.keys) {
            cursor.removed.insert(position, Arc::clone(&clause));
        }
    }
    Ok(())
}

/// `'$predicate'(Head, Kind, Clauses)`: it is `dynamic`, `static` or `system`, and has so many clauses in the store.
fn predicate(step: &mut Step<'_, '_>, args: &[NodeId]) -> Outcome {
    let (name, head) = head_parts(step, args[0])?;
    let stored =
        step.state.database.find(&name, head.len()).map(|found| &step.state.database.procedures[found]);
    let count = stored.map_or(0, |stored| stored.len());
    let kind = match (stored.map(|stored| stored.access), origin(step, &name, head.len())) {
        (Some(Access::Dynamic), _) => "dynamic",
        (Some(Access::Static), _) | (_, Some(Origin::Program)) => "static",
        (None, None) if library::clauses(&name, head.len()).is_empty() => return Err(Stop::Fail),
        _ => "system",
    };
    let kind = step.plant(&Term::atom(kind));
    step.unify(args[1], kind);
    step.give_int(args[2], count as i64)
}

/// The `Name/Arity` of each of the program's predicates.
fn predicates(step: &mut Step<'_, '_>, args: &[NodeId]) -> Outcome {
    let mut all: indexmap::IndexSet<_> =
        step.vocabulary.program_predicates(step.call.graph.signature()).into_iter().collect();
    let stored = step
        .state
        .database
        .procedures
        .iter()
        .filter(|(_, procedure)| matches!(procedure.access, Access::Dynamic | Access::Static));
    all.extend(stored.map(|(key, _)| key.clone()));
    let list = step.plant(&Term::list(all.iter().map(|(name, arity)| Term::indicator(name, *arity))));
    step.give(args[0], list)
}
