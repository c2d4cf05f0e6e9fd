//! The predicates that are written in Prolog, in `library/`, and what is known of those that are not there.

use std::sync::LazyLock;

use portwright_rules::Span;
use rustc_hash::FxHashMap;

use crate::syntax::{Dialect, Reader, expand_grammar_rule};
use crate::term::{Term, error};
use crate::{Clause, Predicate};

const FILES: &[&str] = &[
    include_str!("../library/attributes.pl"),
    include_str!("../library/clpq.pl"),
    include_str!("../library/control.pl"),
    include_str!("../library/lists.pl"),
    include_str!("../library/tabling.pl"),
];

/// The control constructs and the predicates of ISO Prolog, which a program cannot define.
const PROTECTED: &str = "!/0 ,/2 ;/2 ->/2 *->/2 \\+/1 :/2 :-/2 true/0 fail/0 false/0 repeat/0 once/1 catch/3 throw/1 \
    halt/0 halt/1 call/1 call/2 call/3 call/4 call/5 call/6 call/7 call/8 findall/3 bagof/3 setof/3 \
    =/2 \\=/2 unify_with_occurs_check/2 subsumes_term/2 ==/2 \\==/2 @</2 @>/2 @=</2 @>=/2 compare/3 sort/2 keysort/2 \
    var/1 nonvar/1 atom/1 number/1 integer/1 float/1 atomic/1 compound/1 callable/1 ground/1 acyclic_term/1 \
    functor/3 arg/3 =../2 copy_term/2 term_variables/2 length/2 numbervars/3 phrase/2 phrase/3 \
    is/2 =:=/2 =\\=/2 </2 >/2 =</2 >=/2 \
    clause/2 current_predicate/1 predicate_property/2 asserta/1 assertz/1 retract/1 retractall/1 abolish/1 dynamic/1 \
    atom_length/2 atom_concat/3 sub_atom/5 atom_chars/2 atom_codes/2 char_code/2 number_chars/2 number_codes/2 \
    write/1 write/2 writeq/1 writeq/2 write_canonical/1 write_canonical/2 write_term/2 write_term/3 nl/0 nl/1 \
    put_char/1 put_char/2 flush_output/0 flush_output/1 op/3 current_op/3 set_prolog_flag/2 current_prolog_flag/2";

/// What other systems have and Portwright lacks, by name.
const UNSUPPORTED: &str = "open close see seen tell told read read_term get_char peek_char get_byte put_byte get0 \
    consult shell setarg nb_setarg tnot undefined shift reset thread_create";

type Definitions = FxHashMap<String, Vec<(usize, Vec<Clause>)>>;

static LIBRARY: LazyLock<Definitions> = LazyLock::new(|| {
    let mut library = Definitions::default();
    for text in FILES {
        let (mut reader, mut dialect) = (Reader::new(text), Dialect::default());
        while let Some(read) = reader.read(&dialect) {
            let mut read = read.expect("the library has no syntax error");
            let term = match read.term.parts() {
                Some((":-", [directive])) => {
                    let [priority, kind, names] = directive.args() else {
                        panic!("the library's only directive is op/3")
                    };
                    dialect
                        .operators
                        .declare(priority, kind, names)
                        .expect("the library's operators are valid");
                    continue;
                }
                Some(("-->", [head, body])) => expand_grammar_rule(head, body, &mut read.variables)
                    .expect("the library's grammar rules are valid"),
                _ => read.term,
            };
            let clause = Clause::new(&term, read.names, Span::NONE);
            let Predicate { name, arity } =
                Predicate::of(&clause.head).expect("the library's heads are callable");
            let arities = library.entry(name.to_string()).or_default();
            match arities.iter_mut().find(|held| held.0 == arity) {
                Some((_, clauses)) => clauses.push(clause),
                None => arities.push((arity, vec![clause])),
            }
        }
    }
    library
});

/// The library's clauses for a predicate. There are none if it does not define it.
pub(crate) fn clauses(name: &str, arity: usize) -> &'static [Clause] {
    LIBRARY
        .get(name)
        .and_then(|arities| arities.iter().find(|held| held.0 == arity))
        .map_or(&[], |held| &held.1)
}

/// The arities with which the library defines a name.
pub(crate) fn arities(name: &str) -> impl Iterator<Item = usize> + use<> {
    LIBRARY.get(name).into_iter().flatten().map(|held| held.0)
}

/// The name and arity of each predicate of the library, in no particular order.
pub fn predicates() -> impl Iterator<Item = (&'static str, usize)> {
    LIBRARY.iter().flat_map(|(name, arities)| arities.iter().map(move |held| (name.as_str(), held.0)))
}

pub(crate) fn is_protected(name: &str, arity: usize) -> bool {
    let names = |entry: &str| {
        entry.strip_prefix(name).and_then(|rest| rest.strip_prefix('/')?.parse().ok()) == Some(arity)
    };
    PROTECTED.split_ascii_whitespace().any(names)
}

/// The error for calling a predicate that nothing defines.
pub(crate) fn undefined(name: &str, arity: usize) -> Term {
    let indicator = Term::indicator(name, arity);
    if UNSUPPORTED.split_ascii_whitespace().any(|known| known == name) {
        error::unsupported(indicator)
    } else {
        error::missing("procedure", indicator)
    }
}
