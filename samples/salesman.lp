% Finds a salesman's round trips, where one distance is known only as an interval.
%
% Stable models choose the roads, and constraints add up their lengths.
%
% Try:  -n 0
%       --query 'Length #< 15, trip(Length, Stops)' -n 0

city(port).  city(mill).  city(fort).  city(mine).

road(port, mill, 3).
road(mill, fort, 5/2).
road(fort, mine, D) :- D #> 4, D #< 13/2.
road(mine, port, 2).
road(port, fort, 4).
road(fort, mill, 5/2).
road(mill, mine, 7).

% Each road is taken or passed over.
take(X, Y) :- road(X, Y, _), not pass(X, Y).
pass(X, Y) :- road(X, Y, _), not take(X, Y).

:- take(X, Y), take(X, Z), Y \= Z.
:- take(X, Z), take(Y, Z), X \= Y.
:- city(X), not reached(X).

reached(Y) :- take(port, Y).
reached(Y) :- reached(X), take(X, Y).

trip(Length, Stops) :- home_from(port, Length, Stops).

home_from(X, D, []) :- road(X, port, D), take(X, port).
home_from(X, Length, [Y|Stops]) :-
    road(X, Y, D), Y \= port, take(X, Y),
    Length #= D + Rest, home_from(Y, Rest, Stops).

#show take/2.

?- trip(Length, Stops).
