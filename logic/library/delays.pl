% dif/2 and when/2.
%
% A goal waits as waiting(Woken, Owner, Goal) in the attribute '$waiting' of each variable that could decide it. The
% first binding sets Woken and calls Goal again, which may wait anew. An answer shows it once, for the variable Owner.

dif(X, Y) :-
    X \== Y,
    (   atomic(X), atomic(Y) -> true
    ;   var(X), atomic(Y) -> '$wait_on'([X], '$dif'(X, Y))
    ;   unifiable(X, Y, Bindings) -> '$differ_in_one'(Bindings)
    ;   true
    ).

'$dif'(X, Y) :- dif(X, Y).

'$differ_in_one'(Bindings) :-
    '$binding_sides'(Bindings, [], Lefts, [], Rights),
    (   Lefts = [Left], Rights = [Right] -> ( var(Right) -> X = Right, Y = Left ; X = Left, Y = Right )
    ;   X =.. [f|Lefts], Y =.. [f|Rights]
    ),
    term_variables(X-Y, Variables),
    '$wait_on'(Variables, '$dif'(X, Y)).

'$binding_sides'([], Lefts, Lefts, Rights, Rights).
'$binding_sides'([X=Y|Bindings], Xs, Lefts, Ys, Rights) :- '$binding_sides'(Bindings, [X|Xs], Lefts, [Y|Ys], Rights).

when(Condition, Goal) :- '$must_be_condition'(Condition), '$when'(Condition, Goal).

'$when'(Condition, Goal) :-
    ( '$blocked'(Condition, Variables, []) -> '$wait_on'(Variables, '$when'(Condition, Goal)) ; call(Goal) ).

'$must_be_condition'(Condition) :-
    (   var(Condition) -> instantiation_error(Condition)
    ;   ( Condition = (A, B) ; Condition = (A ; B) ) -> '$must_be_condition'(A), '$must_be_condition'(B)
    ;   ( Condition = nonvar(_) ; Condition = ground(_) ; Condition = ?=(_, _) ) -> true
    ;   domain_error(when_condition, Condition)
    ).

% The condition does not hold, and cannot before one of these variables is bound.
'$blocked'(nonvar(X), [X|Rest], Rest) :- var(X).
'$blocked'(ground(Term), [X|Rest], Rest) :- term_variables(Term, [X|_]).
'$blocked'(?=(X, Y), Variables, Rest) :-
    unifiable(X, Y, [First|Others]),
    term_variables([First|Others], Variables, Rest).
'$blocked'((A, B), Variables, Rest) :- ( '$blocked'(A, Variables, Rest) -> true ; '$blocked'(B, Variables, Rest) ).
'$blocked'((A ; B), Variables, Rest) :- '$blocked'(A, Variables, Later), '$blocked'(B, Later, Rest).

'$wait_on'(Variables, Goal) :-
    term_variables(Variables, [Owner|Others]),
    '$add_waiting'([Owner|Others], waiting(_, Owner, Goal)).

'$add_waiting'([], _).
'$add_waiting'([X|Xs], Entry) :-
    ( get_attr(X, '$waiting', Entries) -> '$drop_woken'(Entries, Earlier) ; Earlier = [] ),
    put_attr(X, '$waiting', [Entry|Earlier]),
    '$add_waiting'(Xs, Entry).

'$drop_woken'([waiting(Woken, _, _)|Entries], Rest) :- nonvar(Woken), !, '$drop_woken'(Entries, Rest).
'$drop_woken'(Entries, Entries).

% The newest entry is first, and runs last.
'$waiting'([], _).
'$waiting'([waiting(Woken, _, Goal)|Earlier], Term) :-
    '$waiting'(Earlier, Term),
    ( var(Woken) -> Woken = true, call(Goal) ; true ).

'$attribute_goals'('$waiting', Entries, X, Goals, Rest) :- '$waiting_goals'(Entries, X, Rest, Goals).

'$waiting_goals'([], _, Goals, Goals).
'$waiting_goals'([waiting(Woken, Owner, Goal)|Earlier], X, Later, Goals) :-
    (   var(Woken), Owner == X
    ->  Goal =.. [Private|Arguments], atom_concat($, Name, Private), Shown =.. [Name|Arguments], These = [Shown|Later]
    ;   These = Later
    ),
    '$waiting_goals'(Earlier, X, These, Goals).

frozen(Term, Goal) :- '$residue'(Term, Goals), '$conjunction'(Goals, Goal).

'$conjunction'([], true).
'$conjunction'([First|Rest], Goal) :-
    ( Rest == [] -> Goal = First ; Goal = (First, Others), '$conjunction'(Rest, Others) ).

% A program with clauses for Module:attr_unify_hook/2 wakes attributes by this. Its clauses have become '$unify_hook'/3.
'$wake_modules'([], _).
'$wake_modules'([Key-Value|Attributes], Term) :-
    ( sub_atom(Key, 0, _, _, $) -> call(Key, Value, Term) ; '$unify_hook'(Key, Value, Term) ),
    '$wake_modules'(Attributes, Term).
