% Solves the Towers of Hanoi. The partial model is the plan.
%
% Nothing is grounded, so the time follows the number of moves.
%
% Try:  --query 'hanoi(12, Moves)'

hanoi(Discs, Moves) :- carry(Discs, a, c, b, 0, Moves).

% carry(Discs, From, To, Spare, Start, End)
carry(0, _, _, _, T, T).
carry(N, From, To, Spare, Start, End) :-
    N #> 0, Above #= N - 1,
    carry(Above, From, Spare, To, Start, Clear),
    T #= Clear + 1, move(T, From, To),
    carry(Above, Spare, To, From, T, End).

#abducible move(T, From, To).
#show move/3.

?- hanoi(3, Moves).
