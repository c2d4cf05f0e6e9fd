% Naive reverse of 30 items, 20,000 times: ten million inferences.

join([], List, List).
join([Item|Front], Back, [Item|List]) :- join(Front, Back, List).

reversed([], []).
reversed([Item|Items], Reversed) :- reversed(Items, Front), join(Front, [Item], Reversed).

main :- numlist(1, 30, List), forall(between(1, 20000, _), reversed(List, [30|_])).
