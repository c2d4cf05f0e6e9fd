% CLP(Q): linear constraints over the rationals, and CLP(R) on the same solver.
%
% The store is native. A constrained variable has the attribute '$clpq_bound', which holds its number in the store.
% A constraint that is not linear waits in the attribute '$clpq_wake' of each of its variables.

%% {+Constraints}
% Adds comparisons (=, =:=, =\=, <, =<, >, >=), joined by commas and semicolons.
{Constraints} :-
    '$clpq_post'(Constraints, Sequel),
    '$clpq_sequel'(Sequel).

'$clpq_bound'(Id, Value) :-
    '$clpq_equate'(Id, Value, Sequel),
    '$clpq_sequel'(Sequel).

% What the store leaves to do. Binding the fixed variables wakes other goals, so all attributes are set before it.
'$clpq_sequel'(done).
'$clpq_sequel'(bind(Values, Values)).
'$clpq_sequel'(then(Newcomers, Delayed, Fixed, Values, Choices)) :-
    '$clpq_enrol'(Newcomers),
    '$clpq_name'(Newcomers),
    '$clpq_delay'(Delayed),
    Fixed = Values,
    '$clpq_choose'(Choices).

'$clpq_enrol'([]).
'$clpq_enrol'([Var-Id|Newcomers]) :-
    put_attr(Var, '$clpq_bound', Id),
    '$clpq_enrol'(Newcomers).

'$clpq_choose'([]).
'$clpq_choose'([(Either ; Or)|Choices]) :-
    ( {Either} ; {Or} ),
    '$clpq_choose'(Choices).

% A delayed constraint is Woken-Constraint. Its variables share Woken, so that only the first binding posts it again.
'$clpq_delay'([]).
'$clpq_delay'([Vars-Constraint|Delayed]) :-
    '$clpq_watch'(Vars, _-Constraint),
    '$clpq_delay'(Delayed).

'$clpq_watch'([], _).
'$clpq_watch'([Var|Vars], Entry) :-
    (   get_attr(Var, '$clpq_wake', Entries)
    ->  put_attr(Var, '$clpq_wake', [Entry|Entries])
    ;   put_attr(Var, '$clpq_wake', [Entry])
    ),
    '$clpq_watch'(Vars, Entry).

'$clpq_wake'([], _).
'$clpq_wake'([Woken-Constraint|Entries], Value) :-
    (   var(Woken)
    ->  Woken = true,
        {Constraint}
    ;   true
    ),
    '$clpq_wake'(Entries, Value).

%% entailed(+Constraints)
% Every solution of the store meets the constraints.
entailed(Constraints) :-
    '$clpq_negate'(Constraints, Negation),
    \+ {Negation}.

'$clpq_negate'(Constraint, Negation) :-
    (   var(Constraint)
    ->  throw(error(instantiation_error, context(entailed/1, _)))
    ;   '$clpq_opposite'(Constraint, Opposite)
    ->  Negation = Opposite
    ;   throw(error(type_error(clpq_constraint, Constraint), context(entailed/1, _)))
    ).

'$clpq_opposite'((A, B), (NotA ; NotB)) :- '$clpq_negate'(A, NotA), '$clpq_negate'(B, NotB).
'$clpq_opposite'((A ; B), (NotA, NotB)) :- '$clpq_negate'(A, NotA), '$clpq_negate'(B, NotB).
'$clpq_opposite'(A = B, A =\= B).
'$clpq_opposite'(A =:= B, A =\= B).
'$clpq_opposite'(A =\= B, A = B).
'$clpq_opposite'(A < B, A >= B).
'$clpq_opposite'(A =< B, A > B).
'$clpq_opposite'(<=(A, B), A > B).
'$clpq_opposite'(A > B, A =< B).
'$clpq_opposite'(A >= B, A < B).

%% inf(+Expr, -Inf), inf(+Expr, -Inf, +Vars, -Vertex), and likewise sup
% The greatest lower or least upper bound, and the values of Vars at a vertex that has it. They fail if there is none.
inf(Expr, Inf) :- inf(Expr, Inf, [], _).
sup(Expr, Sup) :- sup(Expr, Sup, [], _).

inf(Expr, Inf, Vars, Vertex) :- '$clpq_inf'(Expr, Vars, Bound, Vertex), {Inf = Bound}.
sup(Expr, Sup, Vars, Vertex) :- '$clpq_sup'(Expr, Vars, Bound, Vertex), {Sup = Bound}.

%% minimize(+Expr), maximize(+Expr)
% Equates Expr with its bound. They fail if that is not reached.
minimize(Expr) :- inf(Expr, Expr).
maximize(Expr) :- sup(Expr, Expr).

%% bb_inf(+Ints, +Expr, -Inf), bb_inf(+Ints, +Expr, -Inf, -Vertex)
% The infimum when all of Ints are integers, and their values there.
% CLP(R)'s fifth argument, a tolerance, is not needed.
bb_inf(Ints, Expr, Inf) :- bb_inf(Ints, Expr, Inf, _).
bb_inf(Ints, Expr, Inf, Vertex) :- '$clpq_bb_inf'(Expr, Ints, Bound, Vertex), {Inf = Bound}.
bb_inf(Ints, Expr, Inf, Vertex, _) :- bb_inf(Ints, Expr, Inf, Vertex).

%% dump(+Vars, ?Names, -Constraints)
% The constraints on Vars, written with Names in their place. All delayed constraints are among them.
dump(Vars, Names, Constraints) :-
    (   var(Names), is_list(Vars)
    ->  length(Vars, Count),
        length(Names, Count)
    ;   true
    ),
    '$clpq_delayed'(Delayed),
    '$clpq_describe'(Vars, Names, Delayed, Constraints).

% The goals that an answer prints for its attributed variables.
'$clpq_residue'(Vars, Goals) :-
    dump(Vars, Vars, Constraints),
    '$clpq_braces'(Constraints, Goals).

'$clpq_braces'([], []).
'$clpq_braces'([Constraint|Constraints], [{Constraint}|Goals]) :-
    '$clpq_braces'(Constraints, Goals).

% The exact projection on Vars, or an error if it needs other variables.
'$clpq_project'(Vars, Constraints) :-
    '$clpq_delayed'(Delayed),
    '$clpq_exactly'(Vars, Delayed, Constraints).

% The constraints that are still delayed, each once.
'$clpq_delayed'(Constraints) :-
    '$clpq_waiting'(Vars),
    '$clpq_gather'(Vars, Entries),
    sort(Entries, Distinct),
    '$clpq_unwoken'(Distinct, Constraints).

'$clpq_gather'([], []).
'$clpq_gather'([Var|Vars], Entries) :-
    (   get_attr(Var, '$clpq_wake', Own)
    ->  '$clpq_join'(Own, Rest, Entries)
    ;   Entries = Rest
    ),
    '$clpq_gather'(Vars, Rest).

'$clpq_join'([], Rest, Rest).
'$clpq_join'([Entry|Entries], Rest, [Entry|Joined]) :-
    '$clpq_join'(Entries, Rest, Joined).

'$clpq_unwoken'([], []).
'$clpq_unwoken'([Woken-Constraint|Entries], Constraints) :-
    (   var(Woken)
    ->  Constraints = [Constraint|Rest]
    ;   Constraints = Rest
    ),
    '$clpq_unwoken'(Entries, Rest).
