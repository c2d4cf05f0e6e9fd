//! Encoding clauses as rules.
//!
//! - [`body`] takes control constructs out of a clause, into predicates of their own.
//! - [`rule`] writes the rule of a clause, and [`shortcut`] chooses its special cases.
//! - [`veto`] writes the tests that spare trying a clause, and [`unify`] the rules that unify compounds.
//! - [`sums`] translates the arithmetic that a rule can do itself.
//! - [`model`] puts the rules beside the engine's, and [`start`] makes the graph to start from.

mod body;
mod items;
mod model;
mod rule;
mod shortcut;
mod start;
mod sums;
mod unify;
mod veto;

use std::collections::BTreeSet;

use indexmap::{IndexMap, IndexSet};
use portwright_strategy::source::Sources;
use portwright_strategy::syntax::Model;
use rustc_hash::{FxBuildHasher, FxHashMap};

use self::body::Plain;
pub(crate) use self::start::{declare_graph, load_goal, start_graph};
use crate::graph::goal_type_name;
use crate::native::table;
use crate::term::Term;
use crate::{Clause, LogicProgram, Predicate, library};

/// A predicate with more clauses is kept in the store, which loads faster and can index any argument.
const MOST_CLAUSES: usize = 1000;

/// So is one with a clause that has more subterms, or a functor with more arguments, than a rule has room for.
const MOST_SUBTERMS: usize = 2000;
const MOST_ARGUMENTS: usize = 256;

/// A model has room for 65,535 node types. The clauses that become rules may use this many of them, by a
/// generous count, and the terms in directives and queries this many more.
const TYPES_FOR_RULES: usize = 40_000;
const TYPES_FOR_DATA: usize = 5000;

/// What a native function or a rule of the engine may call, once a program reaches the first name.
const IMPLIED: [(&str, &str); 4] =
    [("*->", "$soft_if"), ("put_attr", "$wake"), ("catch", "$recover"), ("length", "$lengthen")];

/// A program that names one of these can look at its own clauses.
const REFLECTIVE: [&str; 3] = ["clause", "listing", "predicate_property"];

pub(crate) struct Encoded {
    pub model: Model,
    /// The goals to run before the query.
    pub goals: Vec<Term>,
}

/// Whose clauses a goal is in. The library's own calls reach the library, whatever a program defines.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Scope {
    Program,
    Library,
}

/// What the goals of a node type are run by.
#[derive(Debug)]
enum Definition<'p> {
    /// Clauses that are yet to be made plain.
    Written(&'p [Clause], Scope),
    Rules(Vec<Plain>, Scope),
    /// The native function of this name.
    Native(String),
    Stored,
}

struct Encoder<'p> {
    program: &'p LogicProgram,
    shortcuts: bool,
    functors: IndexSet<Predicate, FxBuildHasher>,
    predicates: IndexMap<Predicate, Definition<'p>, FxBuildHasher>,
    /// What each predicate that was made of a control construct is drawn as.
    labels: FxHashMap<Predicate, String>,
    is_reflective: bool,
    /// The places where records have atoms, and for each functor the sets of places where they have `_`.
    atom_places: BTreeSet<usize>,
    anonymous: FxHashMap<Predicate, Vec<Vec<usize>>>,
}

/// Encodes a program for a goal or, without one, for any that may be asked later.
pub(crate) fn encode(
    program: &LogicProgram,
    goal: Option<&Term>,
    shortcuts: bool,
    sources: &mut Sources,
) -> Encoded {
    let mut encoder = Encoder {
        program,
        shortcuts,
        functors: IndexSet::default(),
        predicates: IndexMap::default(),
        labels: FxHashMap::default(),
        is_reflective: goal.is_none(),
        atom_places: BTreeSet::new(),
        anonymous: FxHashMap::default(),
    };
    let mut types = IndexSet::<Predicate, FxBuildHasher>::default();
    let (mut stored, mut branches) = (Vec::new(), 0);
    for (predicate, clauses) in &program.predicates {
        let (types_before, branches_before) = (types.len(), branches);
        let fits = clauses.len() <= MOST_CLAUSES && clauses.iter().all(fits_a_rule);
        if fits {
            types.extend(clauses.iter().flat_map(Clause::subterms).filter_map(Predicate::of));
            let bodies = clauses.iter().flat_map(|clause| &clause.body).flat_map(Term::subterms);
            branches += bodies.filter(|term| term.args().len() > 1).count();
        }
        if fits && 2 * types.len() + branches < TYPES_FOR_RULES {
            encoder.predicates.insert(predicate.clone(), Definition::Written(clauses, Scope::Program));
        } else {
            types.truncate(types_before);
            branches = branches_before;
            stored.push(predicate);
        }
    }
    // One that hides a native predicate needs a node type, for a goal that is made at run time to find it.
    let hiding = stored
        .iter()
        .copied()
        .chain(&program.dynamic)
        .filter(|it| table::find_predicate(&it.name, it.arity).is_some());
    encoder.predicates.extend(hiding.map(|predicate| (predicate.clone(), Definition::Stored)));
    let stored_bodies =
        stored.iter().flat_map(|predicate| &program.predicates[*predicate]).flat_map(|clause| &clause.body);
    for term in goal.into_iter().chain(&program.boot).chain(stored_bodies) {
        encoder.mention(term, TYPES_FOR_DATA);
    }
    let mut place = 0;
    while let Some((predicate, definition)) = encoder.predicates.get_index(place) {
        if let Definition::Written(clauses, scope) = *definition {
            let name = goal_type_name(&predicate.name, predicate.arity);
            let plain = (1..)
                .zip(clauses)
                .map(|(number, clause)| encoder.make_plain(clause, format!("{name} #{number}"), scope))
                .collect();
            encoder.predicates[place] = Definition::Rules(plain, scope);
        }
        place += 1;
    }
    let kept = if encoder.is_reflective { program.predicates.keys().collect() } else { stored };
    let kept: Vec<_> =
        kept.into_iter().flat_map(|predicate| &program.predicates[predicate]).map(Clause::term).collect();
    let loading = (!kept.is_empty()).then(|| load_goal("$load_static", kept));
    Encoded {
        model: encoder.model(sources),
        goals: loading.into_iter().chain(program.boot.iter().cloned()).collect(),
    }
}

fn fits_a_rule(clause: &Clause) -> bool {
    clause
        .subterms()
        .zip(0..)
        .all(|(term, count)| count < MOST_SUBTERMS && term.args().len() <= MOST_ARGUMENTS)
}

impl Encoder<'_> {
    /// Notes a term that is data. It may yet be called, so the library's predicates of its names get rules.
    /// Its functors get node types while there are fewer than `most_types`.
    fn mention(&mut self, term: &Term, most_types: usize) {
        for term in term.subterms() {
            let Some(functor) = Predicate::of(term) else { continue };
            self.note_name(&functor.name, functor.arity);
            if (1..=MOST_ARGUMENTS).contains(&functor.arity) && self.functors.len() < most_types {
                self.functors.insert(functor);
            }
        }
    }

    fn note_name(&mut self, name: &str, least_arity: usize) {
        for arity in library::arities(name).filter(|arity| *arity >= least_arity) {
            self.goal_type(&Predicate::new(name, arity), Scope::Program);
        }
        self.note_call(name);
    }

    fn note_call(&mut self, name: &str) {
        self.is_reflective |= REFLECTIVE.contains(&name);
        if let Some((_, implied)) = IMPLIED.iter().find(|(reached, _)| *reached == name) {
            self.note_name(implied, 0);
        }
    }

    /// The node type of the goals that call a predicate. Its rules will be written.
    fn goal_type(&mut self, predicate: &Predicate, scope: Scope) -> String {
        let Predicate { name, arity } = predicate;
        let is_own =
            self.program.predicates.contains_key(predicate) || self.program.dynamic.contains(predicate);
        let definition = match library::clauses(name, *arity) {
            _ if is_own && scope == Scope::Program => Definition::Stored,
            [] if table::find_predicate(name, *arity).is_some() => {
                Definition::Native(goal_type_name(name, *arity))
            }
            [] => Definition::Stored,
            clauses => Definition::Written(clauses, Scope::Library),
        };
        let is_hidden = is_own && !matches!(definition, Definition::Stored);
        let predicate = if is_hidden {
            Predicate::new(format!("{}{name}", library::SYSTEM), *arity)
        } else {
            predicate.clone()
        };
        let type_name = goal_type_name(&predicate.name, *arity);
        self.predicates.entry(predicate).or_insert(definition);
        type_name
    }
}
