% The towers of Hanoi with 10 discs. Each move is chosen by an even loop, so the model is the plan.

carry(1, From, To, _, Before, After) :- After #= Before + 1, move(After, From, To).
carry(Discs, From, To, Spare, Before, After) :-
    Discs #> 1, Rest #= Discs - 1,
    carry(Rest, From, Spare, To, Before, Cleared),
    carry(1, From, To, Spare, Cleared, Moved),
    carry(Rest, Spare, To, From, Moved, After).

move(Time, From, To) :- not idle(Time, From, To).
idle(Time, From, To) :- not move(Time, From, To).

main :- carry(10, a, c, b, 0, Moves), Moves = 1023.
