//! What has no counterpart to compare with in SWI-Prolog: answers as they are printed, refusals, and the prompt.

use portwright_logic::{Conclusion, Engine, Request, compile};
use portwright_strategy::Status;
use portwright_strategy::source::Sources;

use crate::support::{check, compiled, settings, try_compile};

#[test]
fn answers_show_what_still_waits() {
    check(
        "p.",
        &[
            ("dif(X, a), freeze(Y, p), when(ground(Z), p)", "dif(X,a), freeze(Y,p), when(ground(Z),p)"),
            ("{X >= 1, X < 5}", "{X>=1}, {X<5}"),
            ("{X > _Hidden, _Hidden > 3}", "{X>3}"),
            ("{X + Y =< 4, X =\\= 3}", "{X=\\=3}, {X+Y=<4}"),
            ("{X * Y = 2}", "{X*Y=2}"),
        ],
    );
}

#[test]
fn the_library_goes_beyond_swi_prolog_in_a_few_places() {
    check(
        "",
        &[
            ("maplist(\\X^Y^(Y is X + 1), [1,2], L)", "L = [2,3]"),
            ("maplist(\\X^succ(X), [1,2], L)", "L = [2,3]"),
            ("succ_or_zero(0, X), succ_or_zero(3, Y)", "X = 0, Y = 2"),
        ],
    );
}

#[test]
fn what_is_missing_is_named() {
    check(
        "",
        &[
            ("catch(open(a, read, _), error(E, _), true)", "E = unsupported(open/3)"),
            ("catch(open(a), error(E, _), true)", "E = existence_error(procedure,open/1)"),
            (
                "catch(statistics(inferences, _), error(E, _), true)",
                "E = unsupported(statistics(inferences))",
            ),
            (
                "catch(call_cleanup(member(_, [1,2]), true), error(unsupported(_), _), E = refused)",
                "E = refused",
            ),
            (
                "use_module(library(dcg/basics)), use_module(library(clpfd))",
                "error: use_module(library(clpfd)) is not supported",
            ),
            ("assertion(1 > 2)", "error: the assertion 1>2 does not hold"),
        ],
    );
}

#[test]
fn a_query_that_only_declares_is_obeyed_at_once() {
    check(
        "?- op(700, xfx, likes), dynamic(seen/1).\nann likes tea.",
        &[("X likes Y, \\+ seen(_)", "X = ann, Y = tea")],
    );
}

#[test]
fn bad_sections_are_errors() {
    for (text, message) in [
        (":- if(true).", "this `if` has no `endif`"),
        (":- else.", "this `else` has no `if`"),
        (":- if(p). :- endif.", "the condition `p` is not supported"),
    ] {
        let errors = try_compile(Engine::Prolog, text, "true", true).err().expect(text);
        assert!(errors.contains(message), "{errors}");
    }
    check(
        ":- if(fail).\np(a b).\n:- if(p).\n:- else.\np(1).\n:- endif.\n:- else.\np(2).\n:- endif.",
        &[("p(X)", "X = 2")],
    );
}

#[test]
fn a_main_goal_decides_how_the_run_halts() {
    for (main, status, output) in [
        ("main(Arguments) :- print(Arguments).", 0, "[]"),
        ("main :- fail.", 1, "warning: test:1: the directive `main` failed\n"),
        ("main :- throw(up).", 1, "warning: test:1: uncaught exception: up\n"),
    ] {
        let program = compiled(&format!(":- initialization(main, main). {main}"), "true", true);
        assert_eq!(program.answers(1), [format!("Halted({status})")]);
        assert_eq!(*program.output.lock().unwrap(), output);
    }
}

/// A program compiled for no query has no rules for the library, nor node types for the terms of later queries.
#[test]
fn later_queries_reach_the_whole_library() {
    let mut sources = Sources::new();
    let file = sources.add("test", "partition(a, b, c, d).");
    let request = Request { engine: Engine::Prolog, query: None, shortcuts: true };
    let program =
        compile(&mut sources, file, request, std::sync::Arc::new(|_, _| {}), &mut Vec::new()).unwrap();
    let mut machine = program.machine(program.start_graph(), settings());
    while machine.advance(u64::MAX) == Status::Running {}
    for (query, expected) in [
        ("include(integer, [a,1], L), partition(A, _, _, _)", "L = [1], A = a"),
        ("setof(K-V, member(K-V, [b-1,a-2]), L)", "L = [a-2,b-1]"),
        ("dif(X, a), dif(X, b)", "dif(X,a), dif(X,b)"),
        ("{X + 1 = Y, Y = 3}, {Z > X}", "X = 2, Y = 3, {Z>2}"),
    ] {
        machine = program.follow_up(&mut machine, &mut sources, query, settings()).unwrap();
        while machine.advance(u64::MAX) == Status::Running {}
        let Conclusion::Answer(answer) = program.conclusion(&mut machine) else {
            panic!("{query} has no answer")
        };
        assert_eq!(answer.to_string(), expected);
    }
}
