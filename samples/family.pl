% Finds ancestors in a family tree: a first Prolog program.
%
% Each clause becomes one rewrite rule. Step through the query to see the goal in hand replaced by the body
% of a clause, and the search go back to try the next clause.

% parent(Parent, Child)
parent(ada, ben).
parent(ada, cleo).
parent(ben, dora).
parent(cleo, emil).

% An ancestor is a parent, or a parent of an ancestor.
ancestor(Old, Young) :- parent(Old, Young).
ancestor(Old, Young) :- parent(Old, Child), ancestor(Child, Young).

siblings(One, Other) :- parent(Parent, One), parent(Parent, Other), One \== Other.

% Try `cousins(dora, Who)`.
cousins(One, Other) :- parent(A, One), siblings(A, B), parent(B, Other).

% There are four answers: ben, cleo, dora and emil.
?- ancestor(ada, Who).
