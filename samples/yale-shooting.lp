% Plans the Yale shooting, in which actions take time and powder spoils.
%
% Powder is good for 35 minutes after loading, and no shot may fall before minute 35.
% The deadline alone bounds the search: there is no limit on the number of steps.
%
% Try:  -n 0

duration(load, 25).
duration(shoot, 5).
duration(wait, 36).

% state(Time, Turkey, Gun, Actions): the latest action comes first. A gun is empty or loaded(MinutesAgo).
state(0, alive, empty, []).
state(T, Turkey, Gun, [Action|Earlier]) :-
    duration(Action, D), Start #= T - D, Start #>= 0,
    not forbidden(Action, T),
    result(Action, Before, Turkey, Gun),
    state(Start, alive, Before, Earlier).

forbidden(shoot, T) :- T #< 35.

result(load, _, alive, loaded(0)).
result(wait, empty, alive, empty).
result(wait, loaded(Age), alive, loaded(Older)) :- duration(wait, D), Older #= Age + D.
result(shoot, loaded(Age), dead, empty) :- not spoiled(Age).
result(shoot, loaded(Age), alive, empty) :- spoiled(Age).

spoiled(Age) :- Age #> 35.

#show state/4.

?- T #< 100, state(T, dead, _, Plan).
