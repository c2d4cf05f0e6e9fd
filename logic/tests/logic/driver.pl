% Runs each clause of case/2 and prints its outcome on a line, in the same way here and in SWI-Prolog.

run_cases(Count) :- forall(between(1, Count, Case), ( show_case(Case), nl )).

show_case(Case) :-
    with_output_to(string(Output), catch(findall(Answer, limit(8, case_answer(Case, Answer)), Answers), Ball, true)),
    ( Output == "" -> true ; format('prints ~q, ', [Output]) ),
    (   nonvar(Ball) -> ( Ball = error(Formal, _) -> show_term(throws(Formal)) ; show_term(throws(Ball)) )
    ;   Answers = [First|Others] -> show_answer(First), forall(member(Other, Others), ( write(' ; '), show_answer(Other) ))
    ;   write(false)
    ).

case_answer(Case, Bindings-Goals) :- case(Case, Found), copy_term(Found, Bindings, Goals).

% A variable that is unbound and stands alone is left out.
show_answer(Bindings-Goals) :-
    findall(Name, ( member(Name=X, Bindings), var(X), occurrences_of_var(X, Bindings-Goals, 1) ), Idle),
    exclude(idle_binding(Idle), Bindings, Shown),
    maplist(without_user, Goals, Plain),
    numbervars(Shown-Plain, 0, _),
    findall(Text, ( member(Name=X, Shown), format(atom(Text), '~w = ~q', [Name, X]) ), Equations),
    findall(Text, ( member(Goal, Plain), format(atom(Text), '~q', [Goal]) ), Unsorted),
    msort(Unsorted, Residue),
    append(Equations, Residue, Parts),
    ( Parts == [] -> write(true) ; atomic_list_concat(Parts, ', ', Line), write(Line) ).

idle_binding(Idle, Name=_) :- memberchk(Name, Idle).

without_user(Goal, Plain) :- Goal =.. [Name|Qualified], maplist(unqualified, Qualified, Arguments), Plain =.. [Name|Arguments].

unqualified(Term, Plain) :- ( nonvar(Term), Term = user:Plain -> true ; Plain = Term ).

show_term(Term) :- copy_term(Term, Copy, _), numbervars(Copy, 0, _), writeq(Copy).

% Goal has succeeded and left no choice point.
det(Goal) :- call_cleanup(Goal, Done = true), Done == true.
