% Six queens. Each square is chosen by an even loop, and safety is a negated call.

column(1).  column(2).  column(3).  column(4).  column(5).  column(6).

rows(0, _).
rows(Row, Above) :-
    Row > 0, column(Column), not threatened(Column, 1, Above), queen(Row, Column),
    Next is Row - 1, rows(Next, [Column|Above]).

threatened(Column, _, [Column|_]).
threatened(Column, Distance, [Other|_]) :- Column #= Other + Distance.
threatened(Column, Distance, [Other|_]) :- Column #= Other - Distance.
threatened(Column, Distance, [_|Above]) :- threatened(Column, Distance + 1, Above).

queen(Row, Column) :- not vacant(Row, Column).
vacant(Row, Column) :- not queen(Row, Column).

main :- rows(6, []).
