//! The predicates that are written in Prolog, in `library/`, and what is known of those that are not there.

use std::sync::LazyLock;

use portwright_rules::Span;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::syntax::{Dialect, Reader, expand_grammar_rule};
use crate::term::{Term, error};
use crate::{Clause, Predicate};

const FILES: &[&str] = &[
    include_str!("../library/apply.pl"),
    include_str!("../library/assoc.pl"),
    include_str!("../library/attributes.pl"),
    include_str!("../library/clpq.pl"),
    include_str!("../library/control.pl"),
    include_str!("../library/database.pl"),
    include_str!("../library/delays.pl"),
    include_str!("../library/errors.pl"),
    include_str!("../library/grammars.pl"),
    include_str!("../library/heaps.pl"),
    include_str!("../library/lists.pl"),
    include_str!("../library/ordsets.pl"),
    include_str!("../library/solutions.pl"),
    include_str!("../library/system.pl"),
    include_str!("../library/tabling.pl"),
    include_str!("../library/terms.pl"),
];

/// The libraries whose predicates need no loading here. One that is missing is named when it is called.
const LIBRARIES: &str = "aggregate apply apply_macros arithmetic assoc backcomp between clpq clpr coinduction \
    dcg/basics debug dif edinburgh error format gensym heaps lists listing main occurs ordsets pairs quintus random readutil \
    solution_sequences statistics strings system tabling terms when yall";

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

/// What other systems have and Portwright lacks.
const UNSUPPORTED: &str = "open/3 open/4 close/1 close/2 see/1 seen/0 seeing/1 tell/1 told/0 telling/1 append/1 \
    current_input/1 set_input/1 set_stream/2 stream_property/2 at_end_of_stream/0 at_end_of_stream/1 open_string/2 \
    read/1 read/2 read_term/2 read_term/3 get/1 get0/1 skip/1 get_char/1 get_char/2 get_code/1 get_code/2 \
    get_byte/1 get_byte/2 peek_char/1 peek_char/2 peek_code/1 peek_code/2 peek_byte/1 peek_byte/2 put_byte/1 put_byte/2 \
    read_line_to_string/2 read_line_to_codes/2 phrase_from_file/2 prompt/2 char_conversion/2 current_char_conversion/2 \
    exists_file/1 delete_file/1 absolute_file_name/2 absolute_file_name/3 shell/1 shell/2 getenv/2 process_create/3 sleep/1 \
    consult/1 load_files/2 module/1 table/1 \
    setarg/3 nb_setarg/3 nb_linkval/2 assert/2 asserta/2 assertz/2 clause/3 term_hash/2 term_size/2 variant_sha1/2 \
    tnot/1 undefined/0 shift/1 reset/3 setup_call_catcher_cleanup/4 call_residue_vars/2 \
    call_with_depth_limit/3 call_with_inference_limit/3 call_with_time_limit/2 trace/0 spy/1 \
    thread_create/2 thread_create/3 thread_join/1 thread_join/2 thread_self/1 mutex_create/1 with_mutex/2 \
    concurrent_maplist/2 concurrent_maplist/3 engine_create/3 get_dict/3 put_dict/4 format_time/3 \
    #=/2 #\\=/2 #</2 #>/2 #=</2 #>=/2 in/2 ins/2 label/1 labeling/2 all_different/1 all_distinct/1";

/// Before a name, it means the library's predicate or the native one, though the program has its own.
pub(crate) const SYSTEM: &str = "system:";

/// The predicates that the library gives goals to, with the places of those.
const META: [(&str, usize, &[usize]); 11] = [
    (":-", 2, &[0, 1]),
    (",", 2, &[0, 1]),
    (";", 2, &[0, 1]),
    ("->", 2, &[0, 1]),
    ("\\+", 1, &[0]),
    ("once", 1, &[0]),
    ("forall", 2, &[0, 1]),
    ("findall", 3, &[1]),
    ("findall", 4, &[1]),
    ("setof", 3, &[1]),
    ("catch", 3, &[0, 2]),
];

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

/// A clause of the library, with [`SYSTEM`] before its head and each goal that the program hides.
pub(crate) fn unhidden(clause: &Term, is_hidden: &impl Fn(&Predicate) -> bool) -> Term {
    let Some(predicate) = Predicate::of(clause) else { return clause.clone() };
    let meta = META.iter().find(|meta| (meta.0, meta.1) == (predicate.name.as_str(), predicate.arity));
    let is_goal = |place| meta.is_some_and(|meta| meta.2.contains(&place));
    let args = clause.args().iter().enumerate();
    let args = args.map(|(place, arg)| if is_goal(place) { unhidden(arg, is_hidden) } else { arg.clone() });
    let name = if is_hidden(&predicate) {
        format!("{SYSTEM}{}", predicate.name).into()
    } else {
        predicate.name.clone()
    };
    Term::apply(name, args)
}

fn indicators(text: &'static str) -> FxHashSet<(&'static str, usize)> {
    let parse = |entry: &'static str| {
        entry.rsplit_once('/').and_then(|(name, arity)| Some((name, arity.parse().ok()?)))
    };
    text.split_ascii_whitespace().map(|entry| parse(entry).expect("each entry is Name/Arity")).collect()
}

/// Whether a program may ask for `library(name)`.
pub(crate) fn is_known(name: &str) -> bool {
    LIBRARIES.split_ascii_whitespace().any(|known| known == name)
}

pub(crate) fn is_protected(name: &str, arity: usize) -> bool {
    static SET: LazyLock<FxHashSet<(&str, usize)>> = LazyLock::new(|| indicators(PROTECTED));
    SET.contains(&(name, arity))
}

/// The name and arity of each predicate that is known to be missing, in no particular order.
pub fn unsupported() -> impl Iterator<Item = (&'static str, usize)> {
    static SET: LazyLock<FxHashSet<(&str, usize)>> = LazyLock::new(|| indicators(UNSUPPORTED));
    SET.iter().copied()
}

/// The error for calling a predicate that nothing defines.
pub(crate) fn undefined(name: &str, arity: usize) -> Term {
    let indicator = Term::indicator(name, arity);
    if unsupported().any(|known| known == (name, arity)) {
        error::unsupported(indicator)
    } else {
        error::missing("procedure", indicator)
    }
}
