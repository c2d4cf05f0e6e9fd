% Computes with infinite lists, which are cycles in the graph.
%
% `Bits = [0, 1, 1|Bits]` makes a list that is its own third tail.
% Ordinary recursion over it never ends. A coinductive call also
% succeeds when it unifies with a call that is still being proved,
% and that ties the result into a cycle too.

:- coinductive flipped/2, sums/3.

flip(0, 1).
flip(1, 0).

% There is no clause for [], since a stream has no end.
flipped([Bit|Bits], [Other|Others]) :-
    flip(Bit, Other),
    flipped(Bits, Others).

% Periods of 2 and 3 make one of 6. Try
% `A = [0, 1|A], B = [1, 2, 3|B], sums(A, B, Sums)`.
sums([A|As], [B|Bs], [Sum|Sums]) :-
    Sum is A + B,
    sums(As, Bs, Sums).

% The first answer is Flipped = [1, 0, 0|Flipped]. Each later one is
% the same stream, tied further along.
?- Bits = [0, 1, 1|Bits], flipped(Bits, Flipped).
