% Ferries a wolf, a goat and a cabbage over a river, by backtracking.
%
% The boat holds the farmer and one more. Left alone, the wolf eats
% the goat and the goat eats the cabbage. A state gives the bank of
% each: at(Farmer, Wolf, Goat, Cabbage).

across(near, far).
across(far, near).

% trip(Passenger, Before, After)
trip(wolf,    at(A, A, G, C), at(B, B, G, C)) :- across(A, B).
trip(goat,    at(A, W, A, C), at(B, W, B, C)) :- across(A, B).
trip(cabbage, at(A, W, G, A), at(B, W, G, B)) :- across(A, B).
trip(nobody,  at(A, W, G, C), at(B, W, G, C)) :- across(A, B).

% The goat is with the farmer, or else alone.
safe(at(Bank, _, Bank, _)).
safe(at(Bank, Bank, Other, Bank)) :- across(Bank, Other).

% No state may come twice, or the farmer could row for ever.
plan(at(far, far, far, far), _, []).
plan(State, Seen, [Passenger|Trips]) :-
    trip(Passenger, State, Next),
    safe(Next),
    \+ memberchk(Next, Seen),
    plan(Next, [Next|Seen], Trips).

crossing(Trips) :-
    Start = at(near, near, near, near),
    plan(Start, [Start], Trips).

% There are two plans, of seven trips each.
?- crossing(Trips).
