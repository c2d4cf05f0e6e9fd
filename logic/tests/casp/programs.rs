//! Programs whose answers are known, by what they use.

use crate::{assert_answers, solve};

const YES: &[&str] = &["true"];
const NO: &[&str] = &[];

const EVENT_CALCULUS: &str = "
    stopped(T1, F, T2) :- T1 #< T, T #< T2, terminates(E, F, T), happens(E, T).
    stopped(T1, F, T2) :- T1 #< T, T #< T2, releases(E, F, T), happens(E, T).
    started(T1, F, T2) :- T1 #< T, T #< T2, initiates(E, F, T), happens(E, T).
    holds(G, T2) :- initiates(E, F, T1), happens(E, T1), trajectory(F, T1, G, T2), not stopped(T1, F, T2).
    holds(F, T) :- 0 #< T, initially(F), not stopped(0, F, T).
    holds(F, T) :- T1 #< T, initiates(E, F, T1), happens(E, T1), not stopped(T1, F, T).
    -holds(F, T) :- T1 #< T, terminates(E, F, T1), happens(E, T1), not started(T1, F, T).
";

const LISTS: &str = "
    in(X, [X|_]).  in(X, [_|Xs]) :- in(X, Xs).
    size([], 0).  size([_|Xs], N) :- size(Xs, M), N is M + 1.
    repeats([X|Xs]) :- in(X, Xs).  repeats([_|Xs]) :- repeats(Xs).
    long(Xs) :- size(Xs, N), N > 3.
    same(X, X).
";

#[test]
fn an_atom_cannot_support_itself() {
    assert_answers("p :- q. q :- p.", &[("p", NO), ("not p", YES)]);
    // `r` is proved while `p` is assumed, and must not then be what proves `p`.
    assert_answers("p :- not q, r. q :- not r. r :- p.", &[("p", NO), ("q", YES)]);
    assert_answers("p :- not q, r. q :- not r. r :- p. r :- s. s.", &[("p", YES), ("q", NO)]);
}

#[test]
fn an_odd_loop_bears_on_every_query() {
    assert_answers("a :- not b. b :- not c. c :- not a. fine.", &[("fine", NO), ("not a", NO)]);
    assert_answers(
        "p(X) :- q(X), not p(X). p(1). q(1). q(2) :- x. x :- not y. y :- not x.",
        &[("y", YES), ("x", NO)],
    );
}

#[test]
fn recursion_through_negation_on_smaller_terms_is_no_odd_loop() {
    let even = "even(z). even(s(N)) :- not even(N).";
    assert_answers(even, &[("even(s(s(z)))", YES), ("even(s(z))", NO)]);
    assert_answers(
        "even(0). even(N) :- N > 0, M is N - 1, not even(M).",
        &[("even(40)", YES), ("even(7)", NO)],
    );
}

#[test]
fn defaults_with_classical_negation() {
    let birds = "
        penguin(sam). bird(tweety). bird(X) :- penguin(X).
        flies(X) :- bird(X), not penguin(X).
        -flies(X) :- penguin(X).  -flies(X) :- -bird(X).  -bird(X) :- not bird(X).";
    assert_answers(
        birds,
        &[("flies(X)", &["X = tweety"]), ("-flies(X)", &["X = sam", r"X \= tweety, X \= sam"])],
    );
    assert_answers("p(X). -p(a). q.", &[("q", NO)]);
}

#[test]
fn variables_range_over_more_than_the_constants_written() {
    assert_answers("p(a). :- not p(X). q.", &[("q", NO)]);
    assert_answers("p(X) :- X = a. p(X) :- X \\= a. :- not p(X). q.", &[("q", YES)]);
    assert_answers("p(f(_)). p(g(X, X)).", &[("not p(Y)", &[r"Y \= f(_), Y \= g(_1,_1)"])]);
}

#[test]
fn terms_are_finite() {
    assert_answers(LISTS, &[("same(X, f(X))", NO), ("not same(X, f(X))", YES), ("X = f(X)", NO)]);
}

#[test]
fn negation_over_lists() {
    assert_answers(
        LISTS,
        &[
            ("not in(X, [a, b])", &[r"X \= a, X \= b"]),
            ("not repeats([A, B, C])", &[r"A \= B, A \= C, B \= C"]),
            ("not long([a, b, c])", YES),
            ("not long([a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r, s, t, u, v, w])", NO),
        ],
    );
}

#[test]
fn a_bound_that_is_a_variable_does_not_cover() {
    let text = "
        gap(S) :- not in(S, X).
        in(below(Y), X) :- X #< Y.
        in(from(Y), X) :- X #< 3.  in(from(Y), X) :- X #>= Y.";
    assert_answers(text, &[("not gap(below(Y))", NO), ("not gap(from(Y))", &["Y #=< 3"])]);
}

#[test]
fn a_variable_that_may_be_a_symbol_is_not_only_a_number() {
    let text = "p(X) :- X #< 3. p(other). small(X) :- X #< 3. r :- p(X), not small(X).";
    assert_answers(text, &[("r", YES), ("not r", NO), ("not small(X), X = other", &["X = other"])]);
}

#[test]
fn arithmetic_is_exact_and_goes_both_ways() {
    assert_answers(
        "half(0.5). side(3). area(A) :- A #= W * H, side(W), side(H).",
        &[
            ("X is 7 / 2 + 1", &["X = 9/2"]),
            ("X #= 1/2, half(X)", &["X = 1/2"]),
            ("10 is X + 3", &["X = 7"]),
            ("area(A)", &["A = 9"]),
            ("X #>= 3, X #=< 3, X \\= 3", NO),
            ("X is 1 / 0", NO),
            ("apple < pear", YES),
        ],
    );
}

#[test]
fn left_recursion_ends() {
    let text = "
        edge(a, b). edge(b, c). edge(c, a). edge(d, a).
        path(X, Y) :- path(X, Z), path(Z, Y).  path(X, Y) :- edge(X, Y).
        count(0). count(N) :- count(M), M < 3, N is M + 1.";
    assert_answers(
        text,
        &[
            ("path(a, X)", &["X = a", "X = b", "X = c"]),
            ("not path(a, d)", YES),
            ("count(N)", &["N = 0", "N = 1", "N = 2", "N = 3"]),
            ("not count(4)", YES),
        ],
    );
}

#[test]
fn hypotheses_with_variables_stay_consistent() {
    let text = "#abducible p(X). #abducible q(X). :- p(X), q(X). large :- p(X), X #> 3.
        both(f(X)) :- p(X), q(X).";
    assert_answers(
        text,
        &[
            ("p(a), q(b)", YES),
            ("p(X), q(X)", NO),
            ("both(Y)", NO),
            ("p(X), not p(Y), X = Y", NO),
            ("not large, p(2)", YES),
            ("not large, p(5)", NO),
            ("p(5), not large", NO),
        ],
    );
}

#[test]
fn a_light_in_the_event_calculus() {
    let text = EVENT_CALCULUS.to_owned()
        + "initiates(on, lit, T). terminates(off, lit, T). happens(on, 2). happens(off, 4). happens(on, 5).
           trajectory(lit, T1, warm, T2) :- T2 #>= T1 + 1.";
    assert_answers(
        &text,
        &[
            ("holds(lit, T)", &["T #> 2, T #=< 4", "T #> 5"]),
            ("holds(F, 3)", &["F = lit", "F = warm"]),
            ("-holds(lit, T)", &["T #> 4, T #=< 5"]),
            ("not holds(warm, 5/2)", YES),
        ],
    );
}

#[test]
fn a_vessel_that_overflows_in_the_event_calculus() {
    let text = EVENT_CALCULUS.to_owned()
        + "rim(10) :- not rim(16).  rim(16) :- not rim(10).
           initially(level(0)). happens(open, 5). happens(overflow, T).
           initiates(open, filling, T). terminates(close, filling, T). releases(open, level(0), T).
           initiates(overflow, spilling, T) :- rim(H), holds(level(H), T).
           trajectory(filling, T1, level(H), T2) :-
               T1 #< T2, H #= Start + 4/3 * (T2 - T1), rim(Rim), H #=< Rim, holds(level(Start), T1).";
    assert_answers(
        &text,
        &[("holds(level(H), 15/2)", &["H = 10/3"]), ("holds(spilling, T)", &["T #> 25/2", "T #> 17"])],
    );
}

#[test]
fn findall_over_what_all_models_share() {
    let text = LISTS.to_owned()
        + "child(a, b). child(a, c). children(P, N) :- findall(C, child(P, C), Cs), size(Cs, N).";
    assert_answers(
        &text,
        &[("children(a, N)", &["N = 2"]), ("not children(a, 2)", NO), ("not children(b, 2)", YES)],
    );
}

#[test]
fn what_cannot_be_decided_is_an_error() {
    let naturals = "nat(0). nat(N) :- nat(M), N is M + 1.";
    for (text, query, cause) in [
        ("p(X, Y) :- p(Y, Z).", "p(X, Y)", "keeps calling itself"),
        ("", "X * X #= 2", "no linear constraint"),
        ("p(a). q(X, L) :- findall(y, p(X), L).", "q(X, L)", "has no value yet"),
        ("a :- not b. b :- not a.", "findall(x, a, L)", "depends on a choice"),
        ("p(L) :- findall(X, p(X), L).", "p(L)", "depends on this rule"),
        (
            "#abducible p(X). bad :- p(X), p(f(X)). bad :- not p(X), not p(f(X)).",
            "not bad",
            "for each of infinitely",
        ),
    ] {
        let outcome = solve(text, query, 1);
        let error = outcome.error.unwrap_or_default();
        assert!(error.contains("cannot decide") && error.contains(cause), "{query}: {error}");
    }
    assert_eq!(solve(naturals, "nat(N)", 8).answers[7].0.to_string(), "N = 7");
}

#[test]
fn steps_follow_the_moves_of_hanoi() {
    let steps = |discs: u32| {
        solve(include_str!("../../../samples/towers.lp"), &format!("hanoi({discs}, _)"), 1).rewrites
    };
    let (few, many) = (steps(4), steps(8));
    assert!(few > 0 && many < 18 * few, "{few} and {many}");
}

#[test]
fn a_constraint_ends_a_branch_as_soon_as_it_is_broken() {
    let text = "n(1). n(2). n(3). n(4). n(5). n(6). n(7). n(8). n(9). n(10). n(11). n(12).
        on(N) :- n(N), not off(N).  off(N) :- n(N), not on(N).  :- on(N).
        set(0).  set(N) :- N > 0, either(N), M is N - 1, set(M).
        either(N) :- on(N).  either(N) :- off(N).";
    let steps = |count: u32| solve(text, &format!("set({count})"), 1).rewrites;
    assert!(steps(12) < 3 * steps(6));
}
