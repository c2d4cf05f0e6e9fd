% Checks diners for deadlock and starvation, with tables and coinduction.
%
% After chapter 5 of Ajay Bansal's dissertation, "Towards Next
% Generation Logic Programming Systems". What can be reached is a least
% fixed point, so it is tabled. What can go on for ever is a greatest
% one, so it is coinductive. How long it takes is a constraint.

:- use_module(library(clpq)).

% forks(Habit, Diner, First, Second), for three diners. With the
% habit `mixed`, the last of them reaches to the other side first.
forks(_, 1, a, b).
forks(_, 2, b, c).
forks(alike, 3, c, a).
forks(mixed, 3, a, c).

% A state lists the forks that each diner holds.
start([[], [], []]).

move(Habit, Diner-Act, State, Next) :-
    nth1(Diner, State, Held, Others),
    forks(Habit, Diner, First, Second),
    act(Act, First, Second, Held, Holds),
    \+ ( member(Fork, Holds), member(H, Others), member(Fork, H) ),
    nth1(Diner, Next, Holds, Others).

act(takes, First, _, [], [First]).
act(eats, First, Second, [First], [First, Second]).
act(rests, _, _, [_, _], []).

% Safety. The recursion is on the left, which a table allows.
:- table reachable/2.

reachable(_, State) :- start(State).
reachable(Habit, State) :-
    reachable(Habit, Before),
    move(Habit, _, Before, State).

deadlock(Habit, State) :-
    reachable(Habit, State),
    \+ move(Habit, _, State, _).

% Liveness: an endless run in which one diner never eats.
:- coinductive neglects/4.

neglects(Habit, Diner, State, [Move|Moves]) :-
    move(Habit, Move, State, Next),
    Move \= Diner-eats,
    neglects(Habit, Diner, Next, Moves).

starves(Habit, Diner, Moves) :-
    start(State),
    once(neglects(Habit, Diner, State, Moves)).

% The cure is to give the forks to whoever has waited longest. Any
% two of three diners share a fork, so they then eat in turn.
:- coinductive turns/2.

turns([Longest|Others], [Longest|Meals]) :-
    append(Others, [Longest], Queue),
    turns(Queue, Meals).

% A meal lasts from 2 to 3. This is the time until the diner's next.
waits([Diner|_], Diner, 0).
waits([Other|Meals], Diner, Time) :-
    Other \== Diner,
    {Meal >= 2, Meal =< 3, Time = Meal + Rest},
    waits(Meals, Diner, Rest).

longest_wait(Most) :-
    once(turns([1, 2, 3], [Diner|Meals])),
    waits(Meals, Diner, Time),
    sup(Time, Most).

% Diners who are alike can each be stuck with one fork. Mixed ones
% cannot, yet one may starve. Taking turns, none waits more than 6.
?- deadlock(alike, Stuck), \+ deadlock(mixed, _),
   starves(mixed, 3, Moves), longest_wait(Wait).
