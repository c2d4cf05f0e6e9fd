% Sets as lists in the standard order.

list_to_ord_set(List, Set) :- sort(List, Set).

is_ordset(Set) :- is_list(Set), sort(Set, Sorted), Sorted == Set.

ord_empty([]).

ord_seteq(Xs, Ys) :- Xs == Ys.

ord_memberchk(X, [Y|Ys]) :- ( X @> Y -> ord_memberchk(X, Ys) ; X == Y ).

ord_add_element(Set, X, Larger) :- ord_union(Set, [X], Larger).
ord_insert(Set, X, Larger) :- ord_union(Set, [X], Larger).
ord_del_element(Set, X, Smaller) :- ord_subtract(Set, [X], Smaller).
ord_selectchk(X, Set, Smaller) :- ord_memberchk(X, Set), ord_subtract(Set, [X], Smaller).

ord_union(Xs, Ys, Union) :- '$ord_merge'(Xs, Ys, sides(keep, keep, keep), Union).
ord_intersection(Xs, Ys, Both) :- '$ord_merge'(Xs, Ys, sides(skip, keep, skip), Both).
ord_subtract(Xs, Ys, Rest) :- '$ord_merge'(Xs, Ys, sides(keep, skip, skip), Rest).
ord_symdiff(Xs, Ys, Either) :- '$ord_merge'(Xs, Ys, sides(keep, skip, keep), Either).

ord_union(Sets, Union) :- append(Sets, All), sort(All, Union).
ord_union(Xs, Ys, Union, New) :- ord_union(Xs, Ys, Union), ord_subtract(Ys, Xs, New).

ord_intersection([], []).
ord_intersection([Set|Sets], Common) :- '$ord_common'(Sets, Set, Common).
ord_intersection(Xs, Ys, Both, Rest) :- ord_intersection(Xs, Ys, Both), ord_subtract(Ys, Xs, Rest).

'$ord_common'([], Common, Common).
'$ord_common'([Set|Sets], Before, Common) :- ord_intersection(Before, Set, After), '$ord_common'(Sets, After, Common).

ord_subset(Xs, Ys) :- ord_subtract(Xs, Ys, []).
ord_disjoint(Xs, Ys) :- ord_intersection(Xs, Ys, []).
ord_intersect(Xs, Ys) :- \+ ord_disjoint(Xs, Ys).
ord_intersect(Xs, Ys, Both) :- ord_intersection(Xs, Ys, Both).

% sides(Left, Both, Right) says what to do with the items of the first set alone, of both, and of the second alone.
'$ord_merge'([], Ys, sides(_, _, Right), Set) :- '$ord_rest'(Right, Ys, Set).
'$ord_merge'([X|Xs], Ys, Sides, Set) :- '$ord_merge'(Ys, X, Xs, Sides, Set).

'$ord_merge'([], X, Xs, sides(Left, _, _), Set) :- '$ord_rest'(Left, [X|Xs], Set).
'$ord_merge'([Y|Ys], X, Xs, Sides, Set) :- compare(How, X, Y), '$ord_merge'(How, X, Xs, Y, Ys, Sides, Set).

'$ord_merge'(<, X, Xs, Y, Ys, Sides, Set) :-
    Sides = sides(Left, _, _), '$ord_item'(Left, X, Set, Rest), '$ord_merge'(Xs, [Y|Ys], Sides, Rest).
'$ord_merge'(=, X, Xs, _, Ys, Sides, Set) :-
    Sides = sides(_, Both, _), '$ord_item'(Both, X, Set, Rest), '$ord_merge'(Xs, Ys, Sides, Rest).
'$ord_merge'(>, X, Xs, Y, Ys, Sides, Set) :-
    Sides = sides(_, _, Right), '$ord_item'(Right, Y, Set, Rest), '$ord_merge'(Ys, X, Xs, Sides, Rest).

'$ord_item'(keep, X, [X|Rest], Rest).
'$ord_item'(skip, _, Rest, Rest).

'$ord_rest'(keep, Rest, Rest).
'$ord_rest'(skip, _, []).
