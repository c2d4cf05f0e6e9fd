% Control that is defined by clauses. The compiler writes most uses of these out in place; the clauses
% serve goals that are made while a program runs.

true.
otherwise.
false :- fail.

X = X.
X \= Y :- \+ X = Y.

\+ Goal :- ( call(Goal) -> fail ; true ).
not(Goal) :- ( call(Goal) -> fail ; true ).
once(Goal) :- call(Goal), !.
ignore(Goal) :- ( call(Goal) -> true ; true ).
forall(Condition, Action) :- \+ ( call(Condition), \+ call(Action) ).
_ ^ Goal :- call(Goal).

repeat.
repeat :- repeat.

halt :- halt(0).

% A bag outlives backtracking, so it can tell that the condition has had a solution.
'$soft_if'(If, Then, Else, Cut) :-
    '$bag_open'(Bag),
    (   call(If), '$bag_note'(Bag), '$body'(Then, Cut)
    ;   '$bag_close'(Bag, [], []), '$body'(Else, Cut)
    ).

'$recover'(Ball, Catcher, Recovery) :- ( Ball = Catcher -> call(Recovery) ; throw(Ball) ).

% A directive that fails or throws gets a warning, and loading goes on.
'$directive'(Goal, Place) :-
    catch(( call(Goal) -> true ; '$warn'(Place, failed(Goal)) ), Ball, '$warn'(Place, thrown(Ball))).

findall(Template, Goal, List) :-
    '$bag_open'(Bag),
    ( call(Goal), '$bag_add'(Bag, Template), fail ; '$bag_close'(Bag, List, []) ).

findall(Template, Goal, List, Tail) :-
    '$bag_open'(Bag),
    ( call(Goal), '$bag_add'(Bag, Template), fail ; '$bag_close'(Bag, List, Tail) ).

between(Low, High, X) :-
    '$between_range'(Low, High, X),
    (   integer(X) -> X >= Low, ( integer(High) -> X =< High ; true )
    ;   integer(High) -> Low =< High, '$count'(Low, High, X)
    ;   '$count_for_ever'(Low, X)
    ).

'$count'(Low, High, X) :- ( Low =:= High -> X = Low ; '$count_on'(Low, High, X) ).

'$count_on'(Low, _, Low).
'$count_on'(Low, High, X) :- Next is Low + 1, '$count'(Next, High, X).

'$count_for_ever'(Low, Low).
'$count_for_ever'(Low, X) :- Next is Low + 1, '$count_for_ever'(Next, X).

% length/2 of a partial list, when the length is not given.
'$lengthen'([], Length, Length).
'$lengthen'([_|Tail], Counted, Length) :- Next is Counted + 1, '$lengthen'(Tail, Next, Length).

retractall(Head) :- '$make_dynamic'(Head), ( retract((Head :- _)), fail ; true ).

'$each_arg'(Place, Term, Arg) :- functor(Term, _, Arity), between(1, Arity, Place), arg(Place, Term, Arg).
