% Calling a goal on the items of lists, and lambda expressions.

apply(Closure, Extra) :-
    '$must_be_list'(Extra),
    strip_module(Closure, _, Plain),
    '$must_be_callable'(Plain),
    Plain =.. Front,
    append(Front, Extra, Parts),
    Goal =.. Parts,
    call(Goal).

maplist(_, []).
maplist(Goal, [A|As]) :- call(Goal, A), maplist(Goal, As).

maplist(_, [], []).
maplist(Goal, [A|As], [B|Bs]) :- call(Goal, A, B), maplist(Goal, As, Bs).

maplist(_, [], [], []).
maplist(Goal, [A|As], [B|Bs], [C|Cs]) :- call(Goal, A, B, C), maplist(Goal, As, Bs, Cs).

maplist(_, [], [], [], []).
maplist(Goal, [A|As], [B|Bs], [C|Cs], [D|Ds]) :- call(Goal, A, B, C, D), maplist(Goal, As, Bs, Cs, Ds).

maplist(_, [], [], [], [], []).
maplist(Goal, [A|As], [B|Bs], [C|Cs], [D|Ds], [E|Es]) :- call(Goal, A, B, C, D, E), maplist(Goal, As, Bs, Cs, Ds, Es).

maplist(_, [], [], [], [], [], []).
maplist(Goal, [A|As], [B|Bs], [C|Cs], [D|Ds], [E|Es], [F|Fs]) :-
    call(Goal, A, B, C, D, E, F),
    maplist(Goal, As, Bs, Cs, Ds, Es, Fs).

foldl(_, [], Last, Last).
foldl(Goal, [A|As], Old, Last) :- call(Goal, A, Old, New), foldl(Goal, As, New, Last).

foldl(_, [], [], Last, Last).
foldl(Goal, [A|As], [B|Bs], Old, Last) :- call(Goal, A, B, Old, New), foldl(Goal, As, Bs, New, Last).

foldl(_, [], [], [], Last, Last).
foldl(Goal, [A|As], [B|Bs], [C|Cs], Old, Last) :- call(Goal, A, B, C, Old, New), foldl(Goal, As, Bs, Cs, New, Last).

scanl(_, [], Last, [Last]).
scanl(Goal, [A|As], Old, [Old|States]) :- call(Goal, A, Old, New), scanl(Goal, As, New, States).

include(Test, List, Included) :- partition(Test, List, Included, _).
exclude(Test, List, Excluded) :- partition(Test, List, _, Excluded).

partition(_, [], [], []).
partition(Test, [X|Xs], Included, Excluded) :-
    (   call(Test, X) -> Included = [X|Is], Excluded = Es
    ;   Included = Is, Excluded = [X|Es]
    ),
    partition(Test, Xs, Is, Es).

partition(_, [], [], [], []).
partition(Compare, [X|Xs], Less, Equal, Greater) :-
    call(Compare, X, How),
    (   How == (<) -> Less = [X|Ls], Equal = Es, Greater = Gs
    ;   How == (=) -> Less = Ls, Equal = [X|Es], Greater = Gs
    ;   How == (>) -> Less = Ls, Equal = Es, Greater = [X|Gs]
    ;   '$expected'(oneof([<, =, >]), How)
    ),
    partition(Compare, Xs, Ls, Es, Gs).

convlist(_, [], []).
convlist(Goal, [X|Xs], Converted) :-
    ( call(Goal, X, Y) -> Converted = [Y|Ys] ; Converted = Ys ),
    convlist(Goal, Xs, Ys).

% Free/[X, Y]>>Body and \X^Y^Body. Each call works on a copy, which shares only the variables of Free.

>>(Parameters, Body) :- '$lambda'(Parameters, Body, []).
>>(Parameters, Body, A) :- '$lambda'(Parameters, Body, [A]).
>>(Parameters, Body, A, B) :- '$lambda'(Parameters, Body, [A, B]).
>>(Parameters, Body, A, B, C) :- '$lambda'(Parameters, Body, [A, B, C]).
>>(Parameters, Body, A, B, C, D) :- '$lambda'(Parameters, Body, [A, B, C, D]).
>>(Parameters, Body, A, B, C, D, E) :- '$lambda'(Parameters, Body, [A, B, C, D, E]).
>>(Parameters, Body, A, B, C, D, E, F) :- '$lambda'(Parameters, Body, [A, B, C, D, E, F]).

'$lambda'(Parameters, Body, Arguments) :-
    ( nonvar(Parameters), Parameters = Free/List -> true ; Free = [], List = Parameters ),
    '$must_be_list'(List),
    copy_term_nat(lambda(Free, List, Body), lambda(Free, Own, Goal)),
    (   same_length(Own, Given), append(Given, Extra, Arguments)
    ->  Own = Given, ( Extra == [] -> call(Goal) ; apply(Goal, Extra) )
    ;   domain_error(lambda_parameters, Parameters>>Body)
    ).

\(Lambda, A) :- copy_term_nat(Lambda, Copy), '$hats'([A], Copy).
\(Lambda, A, B) :- copy_term_nat(Lambda, Copy), '$hats'([A, B], Copy).
\(Lambda, A, B, C) :- copy_term_nat(Lambda, Copy), '$hats'([A, B, C], Copy).
\(Lambda, A, B, C, D) :- copy_term_nat(Lambda, Copy), '$hats'([A, B, C, D], Copy).

'$hats'([A|As], Lambda) :- nonvar(Lambda), Lambda = X^Body, !, X = A, '$hats'(As, Body).
'$hats'(Extra, Body) :- apply(Body, Extra).
