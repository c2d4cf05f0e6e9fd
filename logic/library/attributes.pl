% Attributed variables. An attribute's key names its hook: when a variable that has Value under Hook is
% bound to Term, Hook(Value, Term) runs.

'$wake'([], _).
'$wake'([Hook-Value|Attributes], Term) :- call(Hook, Value, Term), '$wake'(Attributes, Term).

freeze(X, Goal) :-
    (   nonvar(X) -> call(Goal)
    ;   get_attr(X, '$frozen', Earlier) -> put_attr(X, '$frozen', (Earlier, call(Goal)))
    ;   put_attr(X, '$frozen', call(Goal))
    ).

'$frozen'(Goals, Term) :-
    (   nonvar(Term) -> call(Goals)
    ;   get_attr(Term, '$frozen', Earlier) -> put_attr(Term, '$frozen', (Earlier, Goals))
    ;   put_attr(Term, '$frozen', Goals)
    ).

% Native copying drops attributes. Where there are some, it calls on these to state them again as goals.
copy_term(Term, Copy, Goals) :- '$residue'(Term, Residue), copy_term_nat(Term-Residue, Copy-Goals).

'$copy_constrained'(Term, Copy) :- copy_term(Term, Plain, Goals), '$call_all'(Goals), Copy = Plain.

'$bag_add_constrained'(Bag, Term) :- '$residue'(Term, Goals), '$bag_put'(Bag, Term, '$call_all'(Goals)).

'$report_constrained'(Bindings) :-
    '$shown_values'(Bindings, Shown),
    '$residue'(Bindings, Shown, Goals),
    '$answer'(Bindings, Goals).

'$shown_values'([], []).
'$shown_values'([Name=Value|Bindings], Shown) :-
    ( sub_atom(Name, 0, 1, _, '_') -> Shown = Rest ; Shown = [Value|Rest] ),
    '$shown_values'(Bindings, Rest).

'$call_all'([]).
'$call_all'([Goal|Goals]) :- call(Goal), '$call_all'(Goals).

% Goals that would put back what the attributes of Term's variables say.
'$residue'(Term, Goals) :- '$residue'(Term, Term, Goals).

% Linear constraints are projected on the variables of Shown and of the other goals.
'$residue'(Term, Shown, Goals) :-
    term_attvars(Term, Variables),
    '$variables_residue'(Variables, Goals, Linear),
    term_attvars(Shown-Goals, Kept),
    '$clpq_residue'(Kept, Linear).

'$variables_residue'([], Goals, Goals).
'$variables_residue'([X|Xs], Goals, Rest) :-
    '$attributes'(X, Attributes),
    '$attributes_residue'(Attributes, X, Goals, Later),
    '$variables_residue'(Xs, Later, Rest).

'$attributes_residue'([], _, Goals, Goals).
'$attributes_residue'([Hook-Value|Attributes], X, Goals, Rest) :-
    (   '$attribute_goals'(Hook, Value, X, Goals, Later) -> true
    ;   Goals = [put_attr(X, Hook, Value)|Later]
    ),
    '$attributes_residue'(Attributes, X, Later, Rest).

'$attribute_goals'('$frozen', (First, Second), X, Goals, Rest) :-
    '$attribute_goals'('$frozen', First, X, Goals, Later),
    '$attribute_goals'('$frozen', Second, X, Later, Rest).
'$attribute_goals'('$frozen', call(Goal), X, [freeze(X, Goal)|Rest], Rest).
'$attribute_goals'(Hook, _, _, Goals, Goals) :- sub_atom(Hook, 0, _, _, '$clp').
