% Goal-directed stable models: the search as a whole.
%
% The front end supplies these, from the user's program:
%
%   query/3, fixed_checks/2, checks/2   the query, and the constraints that no choice bears on, and the others
%   by_rules/3, by_duals/3              an atom's rules, and the dual that refutes them all
%   finite_part/3                       the arguments of an atom that have finitely many candidates
%   violated/2                          a constraint that the literals supposed so far already break
%
% Backtracking undoes these global variables:
%
%   index     the ground literals met so far, which '$casp_entry'(Atom, Entry) looks up
%   guesses   how often the proof has relied on a choice
%   open      the hypotheses that have variables
%   chosen    the ground hypotheses that one with variables could contradict
%   delayed   the constraints that wait for values
%   nesting   how many quantifiers are being proved

% stable(?Variables, -Answer): the query holds in a stable model.
stable(Variables, Answer) :-
    b_setval(index, _),
    b_setval(guesses, 0),
    b_setval(open, []),
    b_setval(chosen, []),
    b_setval(delayed, []),
    b_setval(nesting, 0),
    nb_setval(patience, 2000),
    nb_setval(found, 0),
    round(1, Variables, Answer).

% What might not end is cut off at a bound, and a search that met the bound is made again with a higher one.
% A search that gave up anywhere ends in an error, because it has not shown that there is no further answer.
round(Bound, Variables, Answer) :-
    nb_setval(bound, Bound),
    nb_setval(doubt, none),
    answer(Variables, Answer).
round(Bound, Variables, Answer) :-
    nb_getval(doubt, Doubt),
    Doubt \== none,
    (   Doubt = limit(_), Bound < 64
    ->  Higher is Bound * 4,
        round(Higher, Variables, Answer)
    ;   undecided(Doubt)
    ).

answer(Variables, answer(Proof, [Fixed, Checks], Constraints, Notes)) :-
    findall(Sealed, fixed_checks_hold(Sealed), [Fixed]),
    query(Variables, in(0, none, []), Proof),
    checks(in(1, none, []), Checks),
    settled,
    constraints_on(Variables, Constraints),
    notes([Proof, Checks], Notes).

% These hold in every model or in none, so they come first and once.
fixed_checks_hold(Sealed) :-
    fixed_checks(in(1, none, []), Proof),
    settled,
    !,
    nb_setval(doubt, none),
    seal(Proof, Sealed).

% seal(+Proof, -Sealed): a copy of a proof that outlives its constraints.
seal(Proof, Sealed) :-
    notes(Proof, Notes),
    copy_term_nat(sealed(Proof, Notes), Sealed).

guess :-
    b_getval(guesses, Before),
    After is Before + 1,
    b_setval(guesses, After).

% give_up(+Doubt): fails, where a proof may exist. Failing never makes anything else provable.
give_up(Doubt) :-
    doubt(Doubt),
    fail.

% doubt(+Doubt): answers may be lost from here on, because of a limit(Why) or because the method lacks(Why).
doubt(Doubt) :-
    copy_term_nat(Doubt, Plain),
    nb_getval(doubt, Earlier),
    (   Earlier = limit(_)
    ->  true
    ;   nb_setval(doubt, Plain)
    ),
    try_patience(Doubt).

% A search that keeps giving up, or keeps recurring once it has been made again, is ended.
try_patience(Doubt) :-
    nb_getval(patience, Before),
    After is Before - 1,
    nb_setval(patience, After),
    (   After < 0
    ->  undecided(Doubt)
    ;   true
    ).

undecided(Doubt) :-
    arg(1, Doubt, Constrained),
    copy_term_nat(Constrained, Why),
    throw(error(undecided(Why), _)).

% all_answers(+Template, :Goal, +Most, -Answers): as findall/3, for a goal that no choice bears on.
% Answers is unknown(Doubt) if the search gave up anywhere or found Most of them. Most may be none.
all_answers(Template, Goal, Most, Answers) :-
    nb_getval(doubt, Outer),
    nb_getval(found, OuterFound),
    nb_setval(doubt, none),
    nb_setval(found, 0),
    findall(Template, counted_answer(Template, Goal, Most), List),
    nb_getval(doubt, Doubt),
    nb_setval(doubt, Outer),
    nb_setval(found, OuterFound),
    (   Doubt == none
    ->  Answers = List
    ;   Answers = unknown(Doubt)
    ).

counted_answer(Template, Goal, Most) :-
    b_setval(delayed, []),
    call(Goal),
    settled,
    nb_getval(found, Before),
    Found is Before + 1,
    nb_setval(found, Found),
    (   ( Found == Most ; constrained(Template) )
    ->  !,
        nb_setval(doubt, lacks(constrained_findall)),
        fail
    ;   true
    ).

% collect(+Template, +Shared, :Goal, -List): the user's findall/3. Shared are its rule's variables in Goal.
collect(Template, Shared, Goal, List) :-
    (   ground(Shared)
    ->  all_answers(Template, call(Goal, in(1, none, []), _), none, Answers),
        (   Answers = unknown(Doubt)
        ->  give_up(Doubt)
        ;   List = Answers
        )
    ;   give_up(lacks(open_findall))
    ).

% notes(+Proof, -Notes): Variables-Constraints for each literal of Proof that has constrained variables.
notes(Proof, Notes) :-
    (   constrained(Proof)
    ->  notes(Proof, Notes, [])
    ;   Notes = []
    ).

notes([], Notes, Notes).
notes([Proof|Proofs], Notes, Rest) :-
    notes(Proof, Notes, Middle),
    notes(Proofs, Middle, Rest).
notes(proved(_, Atom, Proofs), Notes, Rest) :-
    note(Atom, Notes, Middle),
    notes(Proofs, Middle, Rest).
notes(leaf(_, _, Atom), Notes, Rest) :-
    note(Atom, Notes, Rest).
notes(check(_, Proofs), Notes, Rest) :-
    notes(Proofs, Notes, Rest).
notes(test(_, _), Notes, Notes).
notes(sealed(_, _), Notes, Notes).

note(Atom, Notes, Rest) :-
    (   constrained(Atom)
    ->  term_variables(Atom, Variables),
        constraints_on(Variables, Constraints),
        Notes = [Variables-Constraints|Rest]
    ;   Notes = Rest
    ).
