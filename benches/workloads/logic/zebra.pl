% The zebra puzzle, searched in full 100 times: unification and backtracking.
% A house is house(Colour, Nation, Pet, Drink, Smoke).

in(House, [House|_]).
in(House, [_|Houses]) :- in(House, Houses).

left_of(Left, Right, [Left, Right|_]).
left_of(Left, Right, [_|Houses]) :- left_of(Left, Right, Houses).

next_to(A, B, Houses) :- left_of(A, B, Houses) ; left_of(B, A, Houses).

owner(Nation) :-
    length(Houses, 5),
    in(house(red, english, _, _, _), Houses),
    in(house(_, spanish, dog, _, _), Houses),
    in(house(green, _, _, coffee, _), Houses),
    in(house(_, ukrainian, _, tea, _), Houses),
    left_of(house(ivory, _, _, _, _), house(green, _, _, _, _), Houses),
    in(house(_, _, snails, _, old_gold), Houses),
    in(house(yellow, _, _, _, kools), Houses),
    Houses = [house(_, norwegian, _, _, _), _, house(_, _, _, milk, _), _, _],
    next_to(house(_, _, _, _, chesterfield), house(_, _, fox, _, _), Houses),
    next_to(house(_, _, _, _, kools), house(_, _, horse, _, _), Houses),
    in(house(_, _, _, juice, lucky_strike), Houses),
    in(house(_, japanese, _, _, parliament), Houses),
    next_to(house(_, norwegian, _, _, _), house(blue, _, _, _, _), Houses),
    in(house(_, Nation, zebra, _, _), Houses).

main :- forall(between(1, 100, _), findall(Nation, owner(Nation), [japanese])).
