% SLG resolution (Chen and Warren, 1996), with local scheduling.
%
% A tabled predicate's one clause is Call :- '$tabled'(Call, Clauses), where Clauses runs the clauses that
% were written for it. A call whose table is not complete is suspended: the goals that follow it, up to
% '$table_end', are copied into the table, and run again for each answer that the table gets.

'$tabled'(Call, Clauses) :-
    '$table_find'(Call, Table, Variables, Age),
    '$table_fill'(Age, Table, Clauses, '$table_add'(Table, Variables)),
    '$table_answers'(Table, Variables).

% With modes, Call lacks the moded arguments. Clauses has new variables there, and Values lists those.
'$tabled'(Call, Clauses, Modes, Values) :-
    '$table_find'(Call, Table, Variables, Age),
    '$table_fill'(Age, Table, Clauses, '$table_update'(Table, Variables, Modes, Values)),
    '$table_answers'(Table, [Values|Variables]).

'$table_fill'(old, _, _, _).
'$table_fill'(new, Table, Clauses, Add) :-
    catch('$table_solve'(Table, Clauses, Add), Ball, ( '$table_abandon'(Table), throw(Ball) )).

% Adding an answer fails, and so each resumed call does. '$table_resume' succeeds when none is left.
'$table_solve'(_, Clauses, Add) :- call(Clauses), call(Add), '$table_end'.
'$table_solve'(Table, _, _) :- repeat, '$table_resume'(Table), !.

'$table_end' :- fail.

'$table_update'(Table, Key, Modes, New) :-
    (   '$table_get'(Table, Key, Old)
    ->  '$table_combine'(Modes, Old, New, Best), Best \=@= Old
    ;   Best = New
    ),
    '$table_put'(Table, Key, Best).

'$table_combine'([], [], [], []).
'$table_combine'([Mode|Modes], [Old|Olds], [New|News], [Best|Bests]) :-
    once('$table_better'(Mode, Old, New, Best)),
    '$table_combine'(Modes, Olds, News, Bests).

'$table_better'(first, Old, _, Old).
'$table_better'(last, _, New, New).
'$table_better'(min, Old, New, Best) :- ( New @< Old -> Best = New ; Best = Old ).
'$table_better'(max, Old, New, Best) :- ( New @> Old -> Best = New ; Best = Old ).
'$table_better'(sum, Old, New, Sum) :- Sum is Old + New.
'$table_better'(lattice(Join), Old, New, Best) :- call(Join, Old, New, Best).
'$table_better'(po(Order), Old, New, Best) :- ( call(Order, Old, New) -> Best = Old ; Best = New ).
