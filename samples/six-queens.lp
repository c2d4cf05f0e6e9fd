% Places six queens so that none attacks another, by choices and constraints.
%
% The constraints are checked as each queen is placed.
%
% Try:  -n 0

line(1).  line(2).  line(3).  line(4).  line(5).  line(6).

queen(Row, Column) :- line(Row), line(Column), not vacant(Row, Column).
vacant(Row, Column) :- line(Row), line(Column), not queen(Row, Column).

:- queen(R, C), queen(R, D), C < D.
:- queen(R, C), queen(S, C), R < S.
:- queen(R, C), queen(S, D), R < S, S - R =:= abs(D - C).

% The columns of the queens, from this row on.
placed(Row, []) :- not line(Row).
placed(Row, [Column|Columns]) :- queen(Row, Column), Next is Row + 1, placed(Next, Columns).

#show queen/2.

?- placed(1, Columns).
