//! Putting a translated program beside the clauses that run it.

use std::sync::LazyLock;

use portwright_rules::Span;
use rustc_hash::{FxHashMap, FxHashSet};

use super::translate::Translation;
use crate::syntax::{Dialect, Reader};
use crate::term::Term;
use crate::{Clause, LogicProgram, Predicate, Query};

const FILES: [&str; 6] = [
    include_str!("../../library/casp/search.pl"),
    include_str!("../../library/casp/literals.pl"),
    include_str!("../../library/casp/forall.pl"),
    include_str!("../../library/casp/regions.pl"),
    include_str!("../../library/casp/disequality.pl"),
    include_str!("../../library/casp/arithmetic.pl"),
];

static RUNTIME: LazyLock<Vec<Clause>> = LazyLock::new(|| {
    let dialect = Dialect::default();
    let read = |text| {
        let (mut reader, dialect) = (Reader::new(text), &dialect);
        std::iter::from_fn(move || reader.read(dialect))
            .map(|read| read.expect("the library has no syntax error"))
    };
    FILES.into_iter().flat_map(read).map(|read| Clause::new(&read.term, read.names, Span::NONE)).collect()
});

/// The whole Prolog program.
pub fn assemble(translation: Translation, query: Query) -> LogicProgram {
    let Translation { mut clauses, tabled } = translation;
    for predicate in tabled {
        table(&mut clauses, &predicate);
    }
    let needed = needed_runtime(&clauses);
    let mut program = LogicProgram { query: Some(query), ..LogicProgram::default() };
    for clause in clauses.into_iter().chain(needed) {
        let predicate = Predicate::of(&clause.head).expect("each head is callable");
        program.predicates.entry(predicate).or_default().push(clause);
    }
    program
}

/// Renames a predicate's clauses, and calls them through a table.
fn table(clauses: &mut Vec<Clause>, predicate: &Predicate) {
    let renamed =
        |head: &Term| Term::new(&format!("{} untabled", predicate.name), head.args().iter().cloned());
    for clause in clauses.iter_mut().filter(|clause| Predicate::of(&clause.head).as_ref() == Some(predicate))
    {
        clause.head = renamed(&clause.head);
    }
    let head = predicate.general_head();
    let body = Some(Term::new("$tabled", [head.clone(), renamed(&head)]));
    clauses.push(Clause { head, body, names: Vec::new(), span: Span::NONE });
}

/// The clauses of the runtime whose names can be reached from `stable` or from these.
fn needed_runtime(clauses: &[Clause]) -> Vec<Clause> {
    fn name(term: &Term) -> Option<&str> {
        term.parts().map(|(name, _)| name)
    }
    // Only `for_all` makes a schema, and the clause that reads one is all that else needs regions.
    let names = || clauses.iter().flat_map(Clause::subterms).filter_map(name);
    let quantifies = names().any(|name| matches!(name, "for_all" | "for_answers"));
    let is_of_use =
        |clause: &&Clause| quantifies || clause.head.args().first().and_then(name) != Some("schema");
    let mut by_name = FxHashMap::<_, Vec<&Clause>>::default();
    RUNTIME
        .iter()
        .filter(is_of_use)
        .for_each(|clause| by_name.entry(name(&clause.head)).or_default().push(clause));
    let mut pending: Vec<&Clause> =
        clauses.iter().chain(by_name.remove(&Some("stable")).unwrap_or_default()).collect();
    while let Some(clause) = pending.pop() {
        let names = clause.body.iter().flat_map(Term::subterms).map(name);
        pending.extend(names.filter_map(|name| by_name.remove(&name)).flatten());
    }
    let unreached: FxHashSet<_> = by_name.into_keys().collect();
    RUNTIME
        .iter()
        .filter(is_of_use)
        .filter(|clause| !unreached.contains(&name(&clause.head)))
        .cloned()
        .collect()
}
