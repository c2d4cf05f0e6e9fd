% Lists and pairs.
%
% Where a helper carries the item in hand beside the rest of a list, it is looking one item ahead, so that no choice
% point is left after the last.

append([], List, List).
append([X|Front], Back, [X|List]) :- append(Front, Back, List).

append(Lists, List) :- '$must_be_list'(Lists), '$concatenate'(Lists, List).

'$concatenate'([], []).
'$concatenate'([First|Lists], List) :- append(First, Rest, List), '$concatenate'(Lists, Rest).

prefix(Front, List) :- append(Front, _, List).

member(X, [First|Rest]) :- '$member'(Rest, X, First).

'$member'(_, X, X).
'$member'([Next|Rest], X, _) :- '$member'(Rest, X, Next).

memberchk(X, [X|_]) :- !.
memberchk(X, [_|Rest]) :- !, memberchk(X, Rest).
memberchk(_, End) :- End \== [], type_error(list, End).

select(X, [First|Rest], Others) :- '$select'(Rest, First, X, Others).

'$select'(Rest, X, X, Rest).
'$select'([Next|Rest], Skipped, X, [Skipped|Others]) :- '$select'(Rest, Next, X, Others).

select(X, [X|Rest], Y, [Y|Rest]).
select(X, [Skipped|Xs], Y, [Skipped|Ys]) :- select(X, Xs, Y, Ys).

selectchk(X, List, Others) :- select(X, List, Found), !, Others = Found.
selectchk(X, Xs, Y, Ys) :- select(X, Xs, Y, Ys), !.

nextto(X, Y, [X, Y|_]).
nextto(X, Y, [_|Rest]) :- nextto(X, Y, Rest).

last([First|Rest], Last) :- '$last'(Rest, First, Last).

'$last'([], Last, Last).
'$last'([Next|Rest], _, Last) :- '$last'(Rest, Next, Last).

% The second argument of the helper bounds the walk when only the reversed list is known.
reverse(List, Reversed) :- '$reverse'(List, Reversed, [], Reversed).

'$reverse'([], [], Reversed, Reversed).
'$reverse'([X|Xs], [_|Bound], Before, Reversed) :- '$reverse'(Xs, Bound, [X|Before], Reversed).

same_length([], []).
same_length([_|Xs], [_|Ys]) :- same_length(Xs, Ys).

proper_length(List, Length) :- is_list(List), length(List, Length).

nth0(Index, List, X) :- '$nth'(Index, 0, List, X).
nth1(Index, List, X) :- '$nth'(Index, 1, List, X).

'$nth'(Index, Base, List, X) :- integer(Index), !, Skip is Index - Base, Skip >= 0, '$item'(Skip, List, X).
'$nth'(Index, Base, [First|Rest], X) :- var(Index), !, '$each_item'(Rest, First, X, Base, Index).
'$nth'(Index, _, _, _) :- nonvar(Index), type_error(integer, Index).

'$item'(0, List, X) :- !, List = [X|_].
'$item'(Skip, [_|Rest], X) :- Fewer is Skip - 1, '$item'(Fewer, Rest, X).

'$each_item'(_, X, X, Index, Index).
'$each_item'([Next|Rest], _, X, Here, Index) :- There is Here + 1, '$each_item'(Rest, Next, X, There, Index).

nth0(Index, List, X, Others) :- '$nth'(Index, 0, List, X, Others).
nth1(Index, List, X, Others) :- '$nth'(Index, 1, List, X, Others).

'$nth'(Index, Base, List, X, Others) :-
    (   var(Index) -> '$each_removal'(List, X, Others, Base, Index)
    ;   '$must_be_integer'(Index), Skip is Index - Base, Skip >= 0, '$removal'(Skip, List, X, Others)
    ).

'$removal'(0, List, X, Others) :- !, List = [X|Others].
'$removal'(Skip, [Y|Rest], X, [Y|Others]) :- Fewer is Skip - 1, '$removal'(Fewer, Rest, X, Others).

'$each_removal'([X|Others], X, Others, Index, Index).
'$each_removal'([Y|Rest], X, [Y|Others], Here, Index) :-
    There is Here + 1,
    '$each_removal'(Rest, X, Others, There, Index).

permutation(Xs, Ys) :- '$must_be_open_list'(Xs), '$must_be_open_list'(Ys), '$match_lengths'(Xs, Ys), '$permute'(Xs, Ys).

'$match_lengths'(Xs, Ys) :- ( is_list(Ys) -> same_length(Ys, Xs) ; same_length(Xs, Ys) ).

'$permute'([], []).
'$permute'([X|Xs], [Y|Ys]) :- '$select'(Xs, X, Y, Others), '$permute'(Others, Ys).

flatten(Nested, Flat) :- '$flatten'(Nested, Leaves, []), Flat = Leaves.

'$flatten'(X, [X|Rest], Rest) :- var(X), !.
'$flatten'([], Rest, Rest) :- !.
'$flatten'([X|Xs], Leaves, Rest) :- !, '$flatten'(X, Leaves, Later), '$flatten'(Xs, Later, Rest).
'$flatten'(X, [X|Rest], Rest).

delete([], _, []).
delete([X|Xs], Unwanted, Kept) :- ( \+ X = Unwanted -> Kept = [X|Rest] ; Kept = Rest ), delete(Xs, Unwanted, Rest).

clumped([], []).
clumped([X|Xs], [X-Count|Runs]) :- '$run_length'(Xs, X, 1, Count, Rest), clumped(Rest, Runs).

'$run_length'([Y|Ys], X, Seen, Count, Rest) :- X == Y, !, More is Seen + 1, '$run_length'(Ys, X, More, Count, Rest).
'$run_length'(Rest, _, Count, Count, Rest).

% Lists as sets.

subtract([], _, []).
subtract([X|Xs], Ys, Kept) :- ( memberchk(X, Ys) -> Kept = Rest ; Kept = [X|Rest] ), subtract(Xs, Ys, Rest).

intersection([], _, []).
intersection([X|Xs], Ys, Both) :- ( memberchk(X, Ys) -> Both = [X|Rest] ; Both = Rest ), intersection(Xs, Ys, Rest).

union([], Ys, Ys).
union([X|Xs], Ys, All) :- ( memberchk(X, Ys) -> All = Rest ; All = [X|Rest] ), union(Xs, Ys, Rest).

subset([], _).
subset([X|Xs], Ys) :- memberchk(X, Ys), subset(Xs, Ys).

is_set(List) :- is_list(List), sort(List, Set), same_length(List, Set).

% sort/4 keeps the first of equal items.
list_to_set(List, Set) :-
    '$must_be_list'(List),
    '$numbered'(List, 1, Numbered),
    sort(2, @<, Numbered, Firsts),
    keysort(Firsts, InOrder),
    pairs_values(InOrder, Set).

'$numbered'([], _, []).
'$numbered'([X|Xs], Here, [Here-X|Pairs]) :- There is Here + 1, '$numbered'(Xs, There, Pairs).

% Numbers and extremes.

numlist(Low, High, List) :- '$must_be_integer'(Low), '$must_be_integer'(High), Low =< High, '$range'(Low, High, List).

'$range'(Low, High, [Low|Rest]) :- ( Low =:= High -> Rest = [] ; Next is Low + 1, '$range'(Next, High, Rest) ).

sum_list(Numbers, Sum) :- '$must_be_list'(Numbers), '$sum'(Numbers, 0, Sum).
sumlist(Numbers, Sum) :- sum_list(Numbers, Sum).

'$sum'([], Sum, Sum).
'$sum'([X|Xs], Before, Sum) :- After is Before + X, '$sum'(Xs, After, Sum).

max_list([X|Xs], Max) :- '$greatest'(Xs, X, Max).
min_list([X|Xs], Min) :- '$least'(Xs, X, Min).

'$greatest'([], Max, Max).
'$greatest'([X|Xs], Before, Max) :- After is max(Before, X), '$greatest'(Xs, After, Max).

'$least'([], Min, Min).
'$least'([X|Xs], Before, Min) :- After is min(Before, X), '$least'(Xs, After, Min).

max_member(Max, List) :- sort(0, @>=, List, [Max|_]).
min_member(Min, List) :- msort(List, [Min|_]).

max_member(AtMost, Max, [X|Xs]) :- foldl('$keep_greater'(AtMost), Xs, X, Max).
min_member(AtMost, Min, [X|Xs]) :- foldl('$keep_lesser'(AtMost), Xs, X, Min).

'$keep_greater'(AtMost, X, Old, New) :- ( call(AtMost, X, Old) -> New = Old ; New = X ).
'$keep_lesser'(AtMost, X, Old, New) :- ( call(AtMost, Old, X) -> New = Old ; New = X ).

% A merge sort that drops the later of two items that Order finds equal.
predsort(Order, List, Sorted) :- length(List, Length), '$sort_front'(Length, Order, List, _, Found), !, Sorted = Found.

'$sort_front'(0, _, Rest, Rest, []) :- !.
'$sort_front'(1, _, [X|Rest], Rest, [X]) :- !.
'$sort_front'(Length, Order, List, Rest, Sorted) :-
    Half is Length // 2,
    Other is Length - Half,
    '$sort_front'(Half, Order, List, Middle, Xs),
    '$sort_front'(Other, Order, Middle, Rest, Ys),
    '$merge_by'(Xs, Ys, Order, Sorted).

'$merge_by'([], Ys, _, Ys) :- !.
'$merge_by'(Xs, [], _, Xs) :- !.
'$merge_by'([X|Xs], [Y|Ys], Order, Merged) :- call(Order, How, X, Y), '$merge_by'(How, X, Xs, Y, Ys, Order, Merged).

'$merge_by'(<, X, Xs, Y, Ys, Order, [X|Merged]) :- '$merge_by'(Xs, [Y|Ys], Order, Merged).
'$merge_by'(=, X, Xs, _, Ys, Order, [X|Merged]) :- '$merge_by'(Xs, Ys, Order, Merged).
'$merge_by'(>, X, Xs, Y, Ys, Order, [Y|Merged]) :- '$merge_by'([X|Xs], Ys, Order, Merged).

% Pairs.

pairs_keys_values(Pairs, Keys, Values) :-
    (   nonvar(Pairs) -> '$unzip'(Pairs, Keys, Values)
    ;   nonvar(Keys) -> '$zip'(Keys, Values, Pairs)
    ;   same_length(Values, Keys), '$zip'(Keys, Values, Pairs)
    ).

'$unzip'([], [], []).
'$unzip'([Key-Value|Pairs], [Key|Keys], [Value|Values]) :- '$unzip'(Pairs, Keys, Values).

'$zip'([], [], []).
'$zip'([Key|Keys], [Value|Values], [Key-Value|Pairs]) :- '$zip'(Keys, Values, Pairs).

pairs_keys([], []).
pairs_keys([Key-_|Pairs], [Key|Keys]) :- pairs_keys(Pairs, Keys).

pairs_values([], []).
pairs_values([_-Value|Pairs], [Value|Values]) :- pairs_values(Pairs, Values).

transpose_pairs(Pairs, Transposed) :-
    '$unzip'(Pairs, Keys, Values),
    '$zip'(Values, Keys, Flipped),
    keysort(Flipped, Transposed).

map_list_to_pairs(KeyOf, Values, Pairs) :- maplist(KeyOf, Values, Keys), '$zip'(Keys, Values, Pairs).

group_pairs_by_key([], []).
group_pairs_by_key([Key-Value|Pairs], [Key-[Value|Values]|Groups]) :-
    '$same_key'(Pairs, Key, Values, Rest),
    group_pairs_by_key(Rest, Groups).

'$same_key'([Other-Value|Pairs], Key, Values, Rest) :-
    Other == Key, !,
    Values = [Value|More],
    '$same_key'(Pairs, Key, More, Rest).
'$same_key'(Rest, _, [], Rest).
