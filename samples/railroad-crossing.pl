% Guards a crossing of two tracks with a pushdown timed automaton.
%
% The problem is Heitmeyer and Lynch's generalized railroad crossing,
% and the method is Saeedloei and Gupta's: the controller counts the
% trains on a stack, and constraints stand for the clocks.

:- use_module(library(clpq)).

% A state is Stack-[Controller, Gate|Tracks].
start([]-[idle, open, far, far]).

move(Event, Stack0-[C0, G0|Tracks0], Stack-[C, G|Tracks]) :-
    event(Event, Tracks0, Tracks, G0, G),
    controller(Event, C0, Stack0, C, Stack).

event(Event, Tracks0, Tracks, Gate, Gate) :-
    train(Event, Track, From, To),
    nth1(Track, Tracks0, From, Others),
    nth1(Track, Tracks, To, Others).
event(Event, Tracks, Tracks, From, To) :-
    gate(Event, From, To).

train(approach(Track), Track, far, near).
train(in(Track), Track, near, crossing).
train(exit(Track), Track, crossing, far).

gate(lower, open, falling).
gate(lower, rising, falling).
gate(down, falling, closed).
gate(raise, closed, rising).
gate(up, rising, open).

% controller(Event, From, Stack0, To, Stack)
controller(approach(_), idle, [], alert, [train]).
controller(approach(_), clear, [], holding, [train]).
controller(approach(_), C, [train|S], C, [train, train|S]).
controller(exit(_), holding, [train], clear, []).
controller(exit(_), C, [train, train|S], C, [train|S]).
controller(lower, alert, S, holding, S).
controller(raise, clear, [], idle, []).
controller(in(_), C, S, C, S).
controller(down, C, S, C, S).
controller(up, C, S, C, S).

% Whatever the timing, the stack is as high as there are trains.
:- table reachable/1.

reachable(State) :- start(State).
reachable(State) :- reachable(Before), move(_, Before, State).

miscounts :-
    reachable(Stack-[_, _|Tracks]),
    exclude(==(far), Tracks, Trains),
    \+ same_length(Stack, Trains).

% The longest that a part may stay in a state.
deadline(alert, 1).
deadline(clear, 1).
deadline(falling, 2).
deadline(rising, 2).

% A train takes at least Warning to come from the sensor. Clocks is
% Now-Since, with the time at which each part entered its state.
timed(Warning, _-Parts0, _-Parts, Then-Since0, Now-Since) :-
    {Now >= Then},
    maplist(in_time(Warning, Now), Parts0, Parts, Since0, Since).

in_time(Warning, Now, From, To, Since0, Since) :-
    ( deadline(From, Most) -> {Now - Since0 =< Most} ; true ),
    ( From-To == near-crossing -> {Now - Since0 >= Warning} ; true ),
    ( From == To -> Since = Since0 ; Since = Now ).

% These events end with a train crossing while the gate is not shut.
accident(_, _-[_, Gate|Tracks], _, []) :-
    Gate \== closed,
    memberchk(crossing, Tracks).
accident(Warning, State, Clocks0, [Event|Events]) :-
    move(Event, State, Next),
    timed(Warning, State, Next, Clocks0, Clocks),
    accident(Warning, Next, Clocks, Events).

% The longest warning that still allows an accident in three events.
too_short(Longest) :-
    start(State),
    aggregate_all(max(Most),
                  ( accident(Warning, State, 0-[0, 0, 0, 0], [_, _, _]),
                    sup(Warning, Most) ),
                  Longest).

% An endless timetable that the automata can follow. It is tied when
% the state comes round again, so times are checked for one lap.
:- coinductive follows/3.

follows(Warning, State, [Event|Events]) :-
    move(Event, State, Next),
    b_getval(clocks, Clocks0),
    timed(Warning, State, Next, Clocks0, Clocks),
    b_setval(clocks, Clocks),
    follows(Warning, Next, Events).

possible(Warning, Events) :-
    start(State),
    b_setval(clocks, 0-[0, 0, 0, 0]),
    once(follows(Warning, State, Events)).

% Each train approaches before the other has left, for ever.
rush_hour([approach(1), lower, down|Rush]) :-
    Rush = [in(1), approach(2), exit(1),
            in(2), approach(1), exit(2)|Rush].

% The count is right, trains must give more than 3 of warning, and
% in the rush hour the gate never opens.
?- \+ miscounts, too_short(Warning),
   rush_hour(_Events), possible(4, _Events).
