% Coinduction: a counter modulo 3,000, whose every call is checked against all its ancestors.

:- use_module(library(coinduction)).
:- coinductive counts/2.

counts(Now, [Now|Later]) :- Next is (Now + 1) mod 3000, counts(Next, Later).

main :- once(counts(0, Stream)), length(Lap, 3000), append(Lap, [0, 1|_], Stream).
