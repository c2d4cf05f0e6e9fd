% A Hamiltonian cycle of seven towns, by choice and global constraints.

town(1).  town(2).  town(3).  town(4).  town(5).  town(6).  town(7).

road(1, 2).  road(1, 4).  road(2, 5).  road(2, 6).  road(3, 1).  road(3, 7).  road(4, 2).
road(4, 3).  road(5, 4).  road(5, 7).  road(6, 3).  road(6, 5).  road(7, 1).  road(7, 6).

take(From, To) :- road(From, To), not pass(From, To).
pass(From, To) :- road(From, Other), Other \= To, take(From, Other).

seen(To) :- take(1, To).
seen(To) :- take(From, To), seen(From).

:- town(Town), not seen(Town).
:- take(A, To), take(B, To), A \= B.

main :- take(1, A), take(A, B), take(B, C), take(C, D), take(D, E), take(E, F), take(F, 1).
