% Verifies a train, a gate and a controller: timed automata in CLP(Q).
%
% The example is Alur and Dill's, and the method that of section 3.5
% of Ajay Bansal's dissertation, "Towards Next Generation Logic
% Programming Systems". Coinduction gives the infinite behaviours, and
% constraints on exact times rule out those that no clock allows.

:- use_module(library(clpq)).

% edge(Part, From, Event, To, Timing). Each part has a clock, which
% an edge may reset or test.
edge(train, far, approach, near, reset).
edge(train, near, in, crossing, clock(C, C > 2)).
edge(train, crossing, out, past, any).
edge(train, past, exit, far, clock(C, C < 5)).

edge(gate, open, lower, falling, reset).
edge(gate, falling, down, closed, clock(C, C < 1)).
edge(gate, closed, raise, rising, reset).
edge(gate, rising, up, open, clock(C, (C > 1, C < 2))).

edge(controller, idle, approach, alert, reset).
edge(controller, alert, lower, holding, clock(C, C = 1)).
edge(controller, holding, exit, clear, reset).
edge(controller, clear, raise, idle, clock(C, C < 1)).

% A part follows the events that it knows, and ignores the rest.
% Its clock is the time since it was last reset.
follow(Event-Now, Part, From, To, Reset0, Reset) :-
    (   edge(Part, _, Event, _, _)
    ->  edge(Part, From, Event, To, Timing),
        timing(Timing, Now, Reset0, Reset)
    ;   To = From, Reset = Reset0
    ).

timing(any, _, Reset, Reset).
timing(reset, Now, _, Now).
timing(clock(C, Test), Now, Reset, Reset) :- {C = Now - Reset, Test}.

follow_all(_, [], [], [], [], []).
follow_all(Timed, [P|Ps], [F|Fs], [T|Ts], [R0|R0s], [R|Rs]) :-
    follow(Timed, P, F, T, R0, R),
    follow_all(Timed, Ps, Fs, Ts, R0s, Rs).

:- coinductive runs/2.

% A run is tied into a cycle when the three states come round again,
% so times are checked for one lap. They never repeat, and are kept
% out of the call, in a variable that backtracking restores.
runs(States, [Event|Events]) :-
    b_getval(lap, lap(Then, Resets0, Log)),
    \+ memberchk(at(_, _, States), Log),
    member(Event, [approach, lower, down, in, out, exit, raise, up]),
    follow_all(Event-Now, [train, gate, controller],
               States, Next, Resets0, Resets),
    {Now > Then},
    b_setval(lap, lap(Now, Resets, [at(Event, Now, States)|Log])),
    runs(Next, Events).

% Log has an at(Event, Time, StatesBefore) for each event of the lap.
behaviour(Events, Log) :-
    b_setval(lap, lap(0, [0, 0, 0], [])),
    runs([far, open, idle], Events),
    b_getval(lap, lap(_, _, Latest)),
    reverse(Latest, Log).

% Safety: can a train come in while the gate is not closed?
unsafe :-
    behaviour(_, Log),
    member(at(in, _, [_, Gate, _]), Log),
    Gate \== closed.

% Liveness: the bounds on the time from `down` to `up`.
closed_for(Events, Least, Most) :-
    behaviour(Events, Log),
    memberchk(at(down, Down, _), Log),
    memberchk(at(up, Up, _), Log),
    inf(Up - Down, Least),
    sup(Up - Down, Most).

% It is safe, and in the plain cycle the gate is closed for between
% 1 and 7. With `C > 1` for the train, `unsafe` succeeds.
?- \+ unsafe, Events = [_, _, _, _, _, _, _, _|Events],
   closed_for(Events, Least, Most).
