//! That a logic program really is a graph program, and what running it costs.

use std::sync::Arc;

use portwright_logic::native::natives;
use portwright_logic::{Conclusion, Engine};
use portwright_rules::Interrupt;
use portwright_strategy::derivation::Verifier;
use portwright_strategy::source::Sources;
use portwright_strategy::syntax::parse_model;
use portwright_strategy::{Ending, Goal, Machine, Program, Settings, Status};

use crate::support::{check, compiled, settings, try_compile};

const FAMILY: &str = "
    parent(ann, bob).  parent(bob, cy).  parent(bob, di).
    ancestor(X, Y) :- parent(X, Y).
    ancestor(X, Z) :- parent(X, Y), ancestor(Y, Z).";

/// The answers that the plain engine reaches from a `.pw` text.
fn run_text(text: &str, reader: &portwright_logic::GraphProgram) -> Vec<String> {
    let mut sources = Sources::new();
    let file = sources.add("compiled.pw", text);
    let (model, mut report) = parse_model(&sources, file);
    let mut checked =
        Program::compile(&model, &mut report).unwrap_or_else(|| panic!("{}", sources.render(&report, false)));
    assert_eq!(report, []);
    checked.program.link(&natives(Arc::new(|_, _| {}))).unwrap();
    let (main, graph) =
        (checked.program.find_strategy("main").unwrap(), checked.graphs.swap_remove("main").unwrap());
    let mut machine =
        Machine::new(Arc::new(checked.program), main, graph, Settings { goal: Goal::All, ..settings() });
    let answer = || match reader.conclusion_of(machine.next_result().ok()?) {
        Conclusion::Answer(answer) => Some(answer.to_string()),
        other => panic!("{other:?}"),
    };
    std::iter::from_fn(answer).collect()
}

/// The text without one rule, and with `Fail` where a strategy named it.
fn without_rule(text: &str, name: &str) -> String {
    let start = text.find(&format!("rule `{name}` {{")).unwrap();
    let end = start + text[start..].find("\n}\n").unwrap() + 3;
    format!("{}{}", &text[..start], &text[end..]).replace(&format!("`{name}`"), "Fail")
}

#[test]
fn the_compiled_text_gives_the_answers_and_each_rule_gives_those_of_its_clause() {
    let program = compiled(FAMILY, "ancestor(ann, X)", false).program;
    let text = program.whole_model().to_string();
    assert_eq!(run_text(&text, &program), ["X = bob", "X = cy", "X = di"]);
    assert_eq!(run_text(&without_rule(&text, "parent/2 #2"), &program), ["X = bob", "X = di"]);
    assert_eq!(run_text(&without_rule(&text, "ancestor/2 #2"), &program), ["X = bob"]);
    assert!(run_text(&without_rule(&text, "ancestor/2 #1"), &program).is_empty());
    assert!(run_text(&text.replace("orelse bind_left", ""), &program).is_empty());
}

const EVERYTHING: &str = r#"
    :- dynamic seen/1.
    :- table path/2.
    :- coinductive ones/1.
    path(X, Y) :- path(X, Z), arc(Z, Y).
    path(X, Y) :- arc(X, Y).
    arc(a, b).  arc(b, a).
    ones([1|T]) :- ones(T).
    count(0) :- !.
    count(N) :- N > 0, M is N - 1, count(M).
    all(Ps, S, R, E, W) :-
        findall(P, path(a, P), Ps), once(ones(S)), {R = 2 * Q + 1, Q > 0}, Q = 1,
        assertz(seen(1)), assertz(seen(2)), retract(seen(2)), \+ seen(2), count(3),
        catch(atom_length(_, _), error(E, _), true), freeze(V, W = "woken"), _ is random(9), V = 'a b'."#;

#[test]
fn every_kind_of_step_survives_printing_and_is_verified_by_the_general_rewriter() {
    let expected = ["Ps = [b,a], S = [1|S], R = 3, E = instantiation_error, W = \"woken\""];
    for shortcuts in [false, true] {
        let program = compiled(EVERYTHING, "all(Ps, S, R, E, W)", shortcuts).program;
        assert_eq!(run_text(&program.whole_model().to_string(), &program), expected);
        let mut machine = program.machine(program.start_graph(), Settings { record: true, ..settings() });
        let mut verifier =
            Verifier::new(Arc::clone(&program.program), program.start_graph(), Interrupt::default());
        while machine.advance(100) != Status::Ended(Ending::Complete) {
            machine.graph().validate().unwrap();
            machine.drain_entries().for_each(|entry| verifier.check(&entry.map_op(|_| None)).unwrap());
        }
        assert!(machine.rewrites() > 100);
    }
}

/// The most memory that a query holds, and its rewrites.
fn cost(text: &str, query: &str, shortcuts: bool) -> (usize, u64) {
    let (mut machine, mut most) = (compiled(text, query, shortcuts).machine(), 0);
    while machine.advance(1000) == Status::Running {
        most = most.max(machine.memory_bytes());
    }
    assert_eq!(machine.graph().position(), [], "?- {query} has an answer");
    (most, machine.rewrites())
}

#[test]
fn a_deterministic_loop_runs_in_bounded_memory_even_under_a_choice_point() {
    let text = "
        loop(N, _) :- N = 0, !.
        loop(N, f(_)) :- ( N > 5 -> true ; true ), catch(true, _, true), M is N - 1, loop(M, f([N|_])).";
    let [short, long] =
        [8000, 32_000].map(|rounds| cost(text, &format!("( loop({rounds}, _) ; fail )"), true).0);
    assert!(long < short + short / 4, "{short} bytes grew to {long}");
}

#[test]
fn clauses_are_chosen_by_index_and_leave_no_choice_point() {
    for (count, shortcuts) in [(60, true), (900, false), (3000, true)] {
        let text: String = (0..count).map(|number| format!("f({number}, a{number}).\n")).collect();
        assert!(cost(&text, &format!("f({}, X)", count - 1), shortcuts).1 < 30);
        let mut machine = compiled(&text, "f(7, X)", shortcuts).machine();
        machine.next_result().unwrap();
        assert_eq!(machine.choice_points(), 0);
    }
    let text: String = (0..3000).map(|number| format!("f({number}, a{number}).\n")).collect();
    assert!(cost(&text, "f(X, a2999)", true).1 < 30);
}

#[test]
fn shortcuts_step_aside_where_arguments_are_shared_or_not_integers() {
    check(
        "same(f(X), f(Y), X, Y).  pair([X|T], [X|T]).
         max(X, Y, Z) :- ( X >= Y -> Z = X ; Z = Y ).
         half(X, Y) :- X > 0, Y is X // 2.
         rest(X, Y, Z) :- Z is X mod Y.
         wrap(s(M), N) :- M is N + 1.
         twice(N, N) :- N is 1 + 1.",
        &[
            ("T = f(1), same(T, T, A, B)", "T = f(1), A = 1, B = 1"),
            ("same(V, V, 1, B)", "V = f(1), B = 1"),
            ("pair(V, V), V = [1]", "V = [1]"),
            ("X = 3, max(X, X, Z)", "X = 3, Z = 3"),
            ("max(2.5, 2, Z), max(1, 10000000000000000000, W)", "Z = 2.5, W = 10000000000000000000"),
            ("half(7, 3), \\+ half(7, 4), \\+ half(-1, _)", "true"),
            (
                "rest(-7, 2, A), rest(7, -2, B), catch(rest(1, 0, _), error(E, _), true)",
                "A = 1, B = -1, E = evaluation_error(zero_divisor)",
            ),
            ("wrap(A, 1), wrap(s(B), 2), \\+ wrap(s(9), 2)", "A = s(2), B = 3"),
            ("twice(A, B), \\+ twice(_, 3)", "A = 2, B = 2"),
        ],
    );
}

#[test]
fn terms_made_at_run_time_unify_with_those_of_the_program() {
    check(
        "known(g(1, 2)).",
        &[
            ("T =.. [g, 1, X], known(T)", "T = g(1,2), X = 2"),
            (
                "functor(_T, w, 1000), arg(777, _T, a), functor(_U, w, 1000), _T = _U, arg(777, _U, X)",
                "X = a",
            ),
            (
                "T =.. [h, 1, 2, 3], U =.. [h, 1, 2, 4], T \\= U, compare(O, T, U)",
                "T = h(1,2,3), U = h(1,2,4), O = <",
            ),
            ("atom_concat(app, end, P), call(P, [1], [2], L)", "P = append, L = [1,2]"),
            ("X = f(X, Y), Y = [a|Y]", "X = f(X,Y), Y = [a|Y]"),
        ],
    );
}

#[test]
fn a_shortcut_that_decides_a_branch_keeps_the_other_clauses_and_the_cuts() {
    check(
        "p(X, Y) :- ( X > 0 -> Y = up ; X < 0 -> !, Y = down ; Y = flat ), true.
         p(_, last).
         q([X|_], X, Y) :- ( X =:= 1 -> Z = a ; Z = b ), Y = Z.
         r(X) :- \\+ X > 0.  r(_).
         s(X, Y) :- ( X > 1 -> p(X, Y) ; ! ).  s(_, end).",
        &[
            ("p(1, Y)", "Y = up ; Y = last"),
            ("p(-1, Y)", "Y = down"),
            ("p(0, Y) ; p(0.5, Y)", "Y = flat ; Y = last ; Y = up ; Y = last"),
            ("q([1], _, A), q([2], 2, B), q(_, 1, C), \\+ q([1], 2, _)", "A = a, B = b, C = a"),
            ("r(1) ; r(0)", "true ; true ; true"),
            ("s(1, no) ; s(2, Y)", "true ; Y = up ; Y = last ; Y = end"),
        ],
    );
}

#[test]
fn a_cell_is_reused_only_where_nothing_else_needs_it() {
    check(
        "copy([], []).  copy([X|Xs], [f(X)|Ys]) :- copy(Xs, Ys).
         big([X|Xs], [Y|Xs]) :- X > 1, Y is X * 2.  big([X|Xs], [X|Ys]) :- big(Xs, Ys).
         twice(Xs, Zs) :- copy(Xs, Ys), copy(Ys, Zs).
         both(Zs) :- copy([1, 2], Ys), ( copy(Ys, Zs) ; Zs = Ys ).
         made(Zs) :- numlist(1, 3, Ys), big(Ys, Zs).",
        &[
            ("L = [1, 2], twice(L, Z)", "L = [1,2], Z = [f(f(1)),f(f(2))]"),
            ("both(Z)", "Z = [f(f(1)),f(f(2))] ; Z = [f(1),f(2)]"),
            ("made(Z)", "Z = [1,4,3] ; Z = [1,2,6]"),
        ],
    );
}

#[test]
fn shortcuts_leave_huge_integers_to_the_native_function() {
    check(
        "inc(X, Y) :- Y is X + 1.  square(X, Y) :- Y is X * X.",
        &[
            ("_X is 1 << 1100000, inc(_X, _Y), D is _Y - _X", "D = 1"),
            ("_X is 1 << 600000, square(_X, _Y), B is msb(_Y)", "B = 1200000"),
        ],
    );
}

#[test]
fn a_cut_is_seen_through_a_module_and_beside_a_programs_own_forall() {
    check(
        ":- dynamic d/1.
         p(X) :- ( X = 1 ; X = 2 ), ( user:! ; true ).
         d(X) :- ( X = 1 ; X = 2 ), user:!.
         forall(_, _).  q(X) :- ( X = 1 ; X = 2 ), ( forall(1, 2), ! ; true ).",
        &[("p(X)", "X = 1"), ("d(X)", "X = 1"), ("q(X)", "X = 1")],
    );
}

#[test]
fn a_soft_cut_whose_condition_is_over_leaves_no_choice_point() {
    let mut machine = compiled("p(N) :- ( N > 0 *-> M is N - 1, p(M) ; true ).", "p(9)", true).machine();
    machine.next_result().unwrap();
    assert_eq!(machine.choice_points(), 0);
    check("", &[("( member(X, [1, 2]) *-> true ; X = 3 )", "X = 1 ; X = 2")]);
}

#[test]
fn a_table_that_cannot_wait_stops_the_run_whatever_is_caught() {
    let text = ":- table c/1, u/1.
        c(0).  c(X) :- catch(( c(Y), Y < 2 ), _, fail), X is Y + 1.
        u(0).  u(X) :- G = ( u(Y) *-> Y < 2, X is Y + 1 ; fail ), call(G).";
    for query in ["c(X)", "u(X)"] {
        let answers = compiled(text, query, true).answers(9);
        assert!(answers[0].starts_with("error: a call of an incomplete table"), "{answers:?}");
    }
}

#[test]
fn a_called_conjunction_may_share_hundreds_of_variables() {
    let list = (0..300).map(|number| format!("X{number}")).collect::<Vec<_>>().join(",");
    check(&format!("g(_).  m :- g([{list}]), call((true, g([{list}])))."), &[("m", "true")]);
}

#[test]
fn a_program_may_redefine_the_library_without_breaking_it() {
    check("member(mine, _).", &[("member(X, [1]), memberchk(Y, [2])", "X = mine, Y = 2")]);
    assert!(compiled("write(_).", "true", true).warnings.contains("write/1 is built in"));
}

#[test]
fn directives_run_in_order_and_one_that_fails_is_a_warning() {
    let program = compiled(":- initialization(write(b)).  :- write(a).\n:- fail.", "write(c)", true);
    assert_eq!(program.answers(9), ["true"]);
    assert_eq!(*program.output.lock().unwrap(), "awarning: test:2: the directive `fail` failed\nbc");
}

#[test]
fn mixing_induction_and_coinduction_is_reported() {
    let warnings = compiled(":- coinductive p/0.  p :- q.  q :- p.", "p", true).warnings;
    assert!(warnings.contains("not stratified: p/0 is coinductive, q/0 is not"), "{warnings}");
    assert_eq!(compiled(":- coinductive p/0.  p :- q, p.  q.", "p", true).warnings, "");
    let errors = try_compile(Engine::Prolog, ":- coinductive p/0.  :- table p/0.", "p", true).err().unwrap();
    assert!(errors.contains("both tabled and coinductive"), "{errors}");
}
