% Plans against the clock: catching a falling object, and scoring a goal.
%
% A situation is start or after(Action, Time, Situation). Answers leave the times as constraints.
%
% Try:  -n 0
%       --query 'holds(broken, after(Action, T, after(drop, 0, start)))' -n 0

holds(in_hand, start).
holds(possession, start).

holds(Fluent, after(Action, T, S)) :- follows(T, S), causes(Action, T, S, Fluent).
holds(Fluent, after(Action, T, S)) :- follows(T, S), holds(Fluent, S), not ends(Action, T, S, Fluent).

clock(start, 0).
clock(after(_, T, _), T).

follows(T, S) :- clock(S, Then), T #>= Then.
within(Limit, T, S) :- clock(S, Then), T #=< Then + Limit.

% A dropped object reaches the ground in 1 second.
causes(drop, _, S, falling) :- holds(in_hand, S).
causes(catch, T, S, in_hand) :- holds(falling, S), within(1, T, S).
causes(_, T, S, broken) :- holds(falling, S), not within(1, T, S).

% A pass must come within 1 second, and the shot within half a second of the pass.
causes(pass, T, S, clear_shot) :- holds(possession, S), within(1, T, S).
causes(shoot, T, S, goal) :- holds(clear_shot, S), within(1/2, T, S).

ends(drop, _, _, in_hand).
ends(catch, _, _, falling).
ends(_, T, S, falling) :- not within(1, T, S).
ends(shoot, _, _, possession).
ends(_, T, S, possession) :- not within(1, T, S).
ends(_, _, _, clear_shot).

#show holds/2.

?- holds(goal, after(Second, T2, after(First, T1, start))).
