% Association lists as AVL trees (Adelson-Velsky and Landis, 1962).
%
% A tree is `t` or t(Key, Value, Lean, Left, Right). Lean is `<` if the left side is the taller, `>` if the right is,
% and otherwise `-`. A change reports whether the height is the `same`, or the tree is `taller` or `shorter`.

empty_assoc(t).

is_assoc(Assoc) :- nonvar(Assoc), '$avl_height'(Assoc, _), assoc_to_keys(Assoc, Keys), is_ordset(Keys).

'$avl_height'(t, 0) :- !.
'$avl_height'(t(_, _, Lean, Left, Right), Height) :-
    nonvar(Left), '$avl_height'(Left, LeftHeight),
    nonvar(Right), '$avl_height'(Right, RightHeight),
    '$avl_join'(LeftHeight, RightHeight, Lean, Height).

'$avl_join'(Left, Right, Lean, Height) :-
    ( Left =:= Right -> Lean = (-) ; Left =:= Right + 1 -> Lean = (<) ; Right =:= Left + 1, Lean = (>) ),
    Height is max(Left, Right) + 1.

'$must_be_assoc'(Assoc) :-
    ( nonvar(Assoc), ( Assoc = t ; Assoc = t(_, _, _, _, _) ) -> true ; '$expected'(assoc, Assoc) ).

get_assoc(Key, Assoc, Value) :- '$must_be_assoc'(Assoc), '$avl_find'(Assoc, Key, Value).
get_assoc(Key, Assoc, Value, Changed, New) :- get_assoc(Key, Assoc, Value), put_assoc(Key, Assoc, New, Changed).

'$avl_find'(t(K, V, _, Left, Right), Key, Value) :-
    compare(How, Key, K),
    '$avl_find'(How, V, Left, Right, Key, Value).

'$avl_find'(=, Value, _, _, _, Value).
'$avl_find'(<, _, Left, _, Key, Value) :- '$avl_find'(Left, Key, Value).
'$avl_find'(>, _, _, Right, Key, Value) :- '$avl_find'(Right, Key, Value).

put_assoc(Key, Assoc, Value, Changed) :- '$must_be_assoc'(Assoc), '$avl_put'(Assoc, Key, Value, Changed, _).

'$avl_put'(t, Key, Value, Tree, taller) :- !, Tree = t(Key, Value, -, t, t).
'$avl_put'(t(K, V, Lean, Left, Right), Key, Value, Tree, Change) :-
    compare(How, Key, K),
    '$avl_put'(How, t(K, V, Lean, Left, Right), Key, Value, Tree, Change).

'$avl_put'(=, t(K, _, Lean, Left, Right), _, Value, t(K, Value, Lean, Left, Right), same).
'$avl_put'(<, t(K, V, Lean, Left, Right), Key, Value, Tree, Change) :-
    '$avl_put'(Left, Key, Value, New, Below),
    '$avl_mend'(Below, <, t(K, V, Lean, New, Right), Tree, Change).
'$avl_put'(>, t(K, V, Lean, Left, Right), Key, Value, Tree, Change) :-
    '$avl_put'(Right, Key, Value, New, Below),
    '$avl_mend'(Below, >, t(K, V, Lean, Left, New), Tree, Change).

del_assoc(Key, Assoc, Value, Changed) :- '$avl_delete'(Assoc, Key, Value, Changed, _).
del_min_assoc(Assoc, Key, Value, Changed) :- min_assoc(Assoc, Key, Value), del_assoc(Key, Assoc, _, Changed).
del_max_assoc(Assoc, Key, Value, Changed) :- max_assoc(Assoc, Key, Value), del_assoc(Key, Assoc, _, Changed).

'$avl_delete'(t(K, V, Lean, Left, Right), Key, Value, Tree, Change) :-
    compare(How, Key, K),
    '$avl_delete'(How, t(K, V, Lean, Left, Right), Key, Value, Tree, Change).

'$avl_delete'(=, t(_, Value, Lean, Left, Right), _, Value, Tree, Change) :-
    (   Left == t -> Tree = Right, Change = shorter
    ;   Right == t -> Tree = Left, Change = shorter
    ;   max_assoc(Left, K, V), '$avl_delete'(<, t(K, V, Lean, Left, Right), K, _, Tree, Change)
    ).
'$avl_delete'(<, t(K, V, Lean, Left, Right), Key, Value, Tree, Change) :-
    '$avl_delete'(Left, Key, Value, New, Below),
    '$avl_mend'(Below, <, t(K, V, Lean, New, Right), Tree, Change).
'$avl_delete'(>, t(K, V, Lean, Left, Right), Key, Value, Tree, Change) :-
    '$avl_delete'(Right, Key, Value, New, Below),
    '$avl_mend'(Below, >, t(K, V, Lean, Left, New), Tree, Change).

% Restores the balance of a node after a change on one side.
'$avl_mend'(same, _, Tree, Tree, same).
'$avl_mend'(taller, Side, Node, Tree, Change) :-
    '$avl_tip'(Side, Node, Tree),
    ( Tree = t(_, _, -, _, _) -> Change = same ; Change = taller ).
'$avl_mend'(shorter, Side, Node, Tree, Change) :-
    ( Side == (<) -> '$avl_tip'(>, Node, Tree) ; '$avl_tip'(<, Node, Tree) ),
    ( Tree = t(_, _, -, _, _) -> Change = shorter ; Change = same ).

% One side of the node has gained a level on the other.
'$avl_tip'(Side, t(K, V, Lean, Left, Right), Tree) :-
    (   Lean == (-) -> Tree = t(K, V, Side, Left, Right)
    ;   Lean \== Side -> Tree = t(K, V, -, Left, Right)
    ;   Side == (<) -> Left = t(_, _, Inner, _, _), '$avl_turn_right'(Inner, Left, K, V, Right, Tree)
    ;   Right = t(_, _, Inner, _, _), '$avl_turn_left'(Inner, Right, K, V, Left, Tree)
    ).

'$avl_turn_right'(<, t(K1, V1, _, A, B), K, V, C, t(K1, V1, -, A, t(K, V, -, B, C))).
'$avl_turn_right'(-, t(K1, V1, _, A, B), K, V, C, t(K1, V1, >, A, t(K, V, <, B, C))).
'$avl_turn_right'(>, t(K1, V1, _, A, Middle), K, V, D, Tree) :- '$avl_lift'(Middle, K1, V1, A, K, V, D, Tree).

'$avl_turn_left'(>, t(K1, V1, _, B, C), K, V, A, t(K1, V1, -, t(K, V, -, A, B), C)).
'$avl_turn_left'(-, t(K1, V1, _, B, C), K, V, A, t(K1, V1, <, t(K, V, >, A, B), C)).
'$avl_turn_left'(<, t(K1, V1, _, Middle, D), K, V, A, Tree) :- '$avl_lift'(Middle, K, V, A, K1, V1, D, Tree).

'$avl_lift'(t(K, V, Lean, B, C), K1, V1, A, K2, V2, D, t(K, V, -, t(K1, V1, Left, A, B), t(K2, V2, Right, C, D))) :-
    '$avl_lifted_leans'(Lean, Left, Right).

'$avl_lifted_leans'(<, -, >).
'$avl_lifted_leans'(-, -, -).
'$avl_lifted_leans'(>, <, -).

list_to_assoc(Pairs, Assoc) :-
    keysort(Pairs, Sorted),
    ( sort(1, @<, Sorted, Sorted) -> '$avl_of'(Sorted, Assoc) ; domain_error(unique_key_pairs, Pairs) ).

ord_list_to_assoc(Pairs, Assoc) :-
    ( sort(1, @<, Pairs, Sorted), Sorted == Pairs -> '$avl_of'(Pairs, Assoc) ; domain_error(key_ordered_pairs, Pairs) ).

'$avl_of'(Pairs, Assoc) :- length(Pairs, Count), '$avl_of'(Count, Pairs, [], Assoc, _).

'$avl_of'(0, Pairs, Rest, Tree, Height) :- !, Rest = Pairs, Tree = t, Height = 0.
'$avl_of'(Count, Pairs, Rest, t(K, V, Lean, Left, Right), Height) :-
    Before is Count // 2,
    After is Count - Before - 1,
    '$avl_of'(Before, Pairs, [K-V|Later], Left, LeftHeight),
    '$avl_of'(After, Later, Rest, Right, RightHeight),
    '$avl_join'(LeftHeight, RightHeight, Lean, Height).

assoc_to_list(Assoc, Pairs) :- '$must_be_assoc'(Assoc), '$avl_pairs'(Assoc, Pairs, []).
assoc_to_keys(Assoc, Keys) :- assoc_to_list(Assoc, Pairs), pairs_keys(Pairs, Keys).
assoc_to_values(Assoc, Values) :- assoc_to_list(Assoc, Pairs), pairs_values(Pairs, Values).

'$avl_pairs'(t, Pairs, Rest) :- !, Pairs = Rest.
'$avl_pairs'(t(K, V, _, Left, Right), Pairs, Rest) :-
    '$avl_pairs'(Left, Pairs, [K-V|Later]),
    '$avl_pairs'(Right, Later, Rest).

gen_assoc(Key, Assoc, Value) :-
    ( ground(Key) -> get_assoc(Key, Assoc, Value) ; assoc_to_list(Assoc, Pairs), member(Key-Value, Pairs) ).

min_assoc(t(K, V, _, Left, _), Key, Value) :- ( Left == t -> Key = K, Value = V ; min_assoc(Left, Key, Value) ).
max_assoc(t(K, V, _, _, Right), Key, Value) :- ( Right == t -> Key = K, Value = V ; max_assoc(Right, Key, Value) ).

map_assoc(Goal, Assoc) :- assoc_to_values(Assoc, Values), maplist(Goal, Values).

map_assoc(_, t, t) :- !.
map_assoc(Goal, t(K, V, Lean, Left, Right), t(K, W, Lean, NewLeft, NewRight)) :-
    map_assoc(Goal, Left, NewLeft),
    call(Goal, V, W),
    map_assoc(Goal, Right, NewRight).
