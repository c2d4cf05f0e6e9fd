% Collecting, aggregating and counting the solutions of a goal.

bagof(Template, Goal, Bag) :-
    '$free_variables'(Goal, Template, Plain, Free),
    (   Free == []
    ->  findall(Template, Plain, Found), Found = [_|_], Bag = Found
    ;   findall(Free-Template, Plain, Pairs),
        '$identify_variants'(Pairs, _),
        keysort(Pairs, Sorted),
        group_pairs_by_key(Sorted, Groups),
        member(Free-Bag, Groups)
    ).

setof(Template, Goal, Set) :- bagof(Template, Goal, Bag), sort(Bag, Set).

% The variables of a goal that are neither in Bound nor before a `^`.
'$free_variables'(Goal, Bound, Plain, Free) :- nonvar(Goal), '$quantified'(Goal, Local, Inner), !,
    '$free_variables'(Inner, Bound-Local, Plain, Free).
'$free_variables'(Goal, Bound, Goal, Free) :-
    term_variables(Bound, Taken),
    term_variables(Taken-Goal, All),
    append(Taken, Free, All).

'$quantified'(Local^Goal, Local, Goal).
'$quantified'(_:Goal, [], Goal).

% All keys draw their variables, in order, from one list. So keys that were variants become identical.
'$identify_variants'([], _).
'$identify_variants'([Key-_|Pairs], Pool) :-
    term_variables(Key, Variables),
    append(Variables, _, Pool),
    '$identify_variants'(Pairs, Pool).

% A cell outlives backtracking. It is named after the choice point that its owner makes next, and lasts as long.
'$cell'(Cell, Value) :- '$choice'(Choice), atom_concat('$cell ', Choice, Cell), nb_setval(Cell, Value).

'$cell_add'(Cell, Amount, New) :- nb_getval(Cell, Old), New is Old + Amount, nb_setval(Cell, New).

% Counts and sums need no list of the solutions.
aggregate_all(Template, Goal, Result) :-
    (   Template == count -> '$total'(1, Goal, Result)
    ;   nonvar(Template), Template = sum(Amount) -> '$total'(Amount, Goal, Result)
    ;   '$aggregated'(Template, Item), findall(Item, Goal, Items), '$aggregate'(Template, Items, Result)
    ).

'$total'(Amount, Goal, Total) :-
    '$cell'(Cell, 0),
    \+ ( Goal, '$cell_add'(Cell, Amount, _), fail ),
    nb_getval(Cell, Total).

aggregate_all(Template, Key, Goal, Result) :-
    '$aggregated'(Template, Item),
    findall(Key-Item, Goal, Pairs),
    sort(Pairs, Distinct),
    pairs_values(Distinct, Items),
    '$aggregate'(Template, Items, Result).

aggregate(Template, Goal, Result) :-
    '$aggregated'(Template, Item),
    bagof(Item, Goal, Items),
    '$aggregate'(Template, Items, Result).

aggregate(Template, Key, Goal, Result) :-
    '$aggregated'(Template, Item),
    setof(Key-Item, Goal, Pairs),
    pairs_values(Pairs, Items),
    '$aggregate'(Template, Items, Result).

% What to collect of each solution. A template may be a compound of several, as in r(count, max(X)).
'$aggregated'(Template, Item) :-
    (   var(Template) -> instantiation_error(Template)
    ;   '$aggregator'(Template, Item) -> true
    ;   Template =.. [_|Parts], Parts = [_|_], maplist(nonvar, Parts), maplist('$aggregator', Parts, Item) -> true
    ;   domain_error(aggregate_template, Template)
    ).

'$aggregator'(count, 1).
'$aggregator'(sum(X), X).
'$aggregator'(bag(X), X).
'$aggregator'(set(X), X).
'$aggregator'(max(X), X).
'$aggregator'(min(X), X).
'$aggregator'(max(X, Witness), X-Witness).
'$aggregator'(min(X, Witness), X-Witness).

'$aggregate'(count, Items, Count) :- !, length(Items, Found), Count = Found.
'$aggregate'(sum(_), Items, Sum) :- !, sum_list(Items, Sum).
'$aggregate'(bag(_), Items, Bag) :- !, Bag = Items.
'$aggregate'(set(_), Items, Set) :- !, sort(Items, Set).
'$aggregate'(max(_), Items, Max) :- !, Items = [First|_], '$greatest'(Items, First, Max).
'$aggregate'(min(_), Items, Min) :- !, Items = [First|_], '$least'(Items, First, Min).
'$aggregate'(max(_, _), Items, Max) :- !, '$best'(Items, >, X-Witness), Max = max(X, Witness).
'$aggregate'(min(_, _), Items, Min) :- !, '$best'(Items, <, X-Witness), Min = min(X, Witness).
'$aggregate'(Template, Rows, Result) :-
    Template =.. [Name|Parts],
    foldl('$aggregate_column', Parts, Results, Rows, _),
    Result =.. [Name|Results].

'$aggregate_column'(Template, Result, Rows, Rests) :-
    maplist('$first_and_rest', Rows, Items, Rests),
    '$aggregate'(Template, Items, Result).

'$first_and_rest'([First|Rest], First, Rest).

'$best'([First|Items], Better, Best) :- foldl('$keep_better'(Better), [First|Items], First, Best).

'$keep_better'(Better, X-Witness, Old-Earlier, Best) :-
    ( number(X) -> true ; '$expected'(number, X) ),
    ( call(Better, X, Old) -> Best = X-Witness ; Best = Old-Earlier ).

% Proves Goal for each solution of Generator, keeping the bindings of the variables that Generator lacks.
foreach(Generator, Goal) :-
    '$free_variables'(call(Goal), Generator, _, Shared),
    findall(Shared-Goal, Generator, Instances),
    maplist('$prove_instance'(Shared), Instances).

'$prove_instance'(Shared, Shared-Goal) :- call(Goal).

% Sequences of solutions.

call_nth(Goal, Nth) :-
    (   var(Nth) -> '$numbered_solution'(Goal, Nth)
    ;   '$must_be_integer'(Nth), Nth < 1 -> domain_error(not_less_than_one, Nth)
    ;   '$numbered_solution'(Goal, Nth), !
    ).

% The choice point of the disjunction guards the cell until Goal has no more solutions.
'$numbered_solution'(Goal, Nth) :-
    '$cell'(Cell, 0),
    (   '$call_and_tell'(Goal, Last), '$cell_add'(Cell, 1, Count), ( Last == true -> ! ; true ), Nth = Count
    ;   fail
    ).

% Last is `true` if Goal has left no choice point.
'$call_and_tell'(Goal, Last) :-
    '$choice'(Before), call(Goal), '$choice'(After),
    ( After =:= Before -> Last = true ; Last = false ).

limit(Count, Goal) :- ( Count == inf ; Count == infinite ), !, call(Goal).
limit(Count, Goal) :- Count > 0, '$numbered_solution'(Goal, Nth), ( Nth >= Count -> ! ; true ).

offset(Count, Goal) :-
    ( Count < 0 -> domain_error(not_less_than_zero, Count) ; '$numbered_solution'(Goal, Nth), Nth > Count ).

distinct(Goal) :- distinct(Goal, Goal).

% Variants have the same canonical text.
distinct(Witness, Goal) :-
    '$cell'(Cell, 0),
    retractall('$seen'(_, Cell)),
    (   call(Goal), format(atom(Text), '~k', [Witness]), \+ '$seen'(Text, Cell), assertz('$seen'(Text, Cell))
    ;   retractall('$seen'(_, Cell)), fail
    ).

order_by(Orders, Goal) :-
    '$must_be_list'(Orders),
    term_variables(Goal, Variables),
    findall(Orders-Variables, Goal, Rows),
    '$order_rows'(Orders, 1, Rows, Sorted),
    member(_-Variables, Sorted).

% Stable sorts, from the last key to the first.
'$order_rows'([], _, Rows, Rows).
'$order_rows'([Order|Orders], Place, Rows, Sorted) :-
    ( nonvar(Order), '$direction'(Order, Direction) -> true ; domain_error(order_specifier, Order) ),
    Next is Place + 1,
    '$order_rows'(Orders, Next, Rows, Partly),
    map_list_to_pairs('$row_key'(Place), Partly, Keyed),
    sort(1, Direction, Keyed, Ordered),
    pairs_values(Ordered, Sorted).

'$direction'(asc(_), @=<).
'$direction'(desc(_), @>=).

'$row_key'(Place, Keys-_, Key) :- nth1(Place, Keys, Key).

findnsols(Count, Template, Goal, List) :- findnsols(Count, Template, Goal, List, []).

% The solutions that have not been handed out yet are facts of '$unsent'/2.
findnsols(Count, Template, Goal, List, Tail) :-
    must_be(nonneg, Count),
    '$cell'(Cell, 0),
    retractall('$unsent'(Cell, _)),
    copy_term(Template-Goal, Item-Copy),
    (   Count > 0,
        '$call_and_tell'(Copy, Last),
        assertz('$unsent'(Cell, Item)),
        '$cell_add'(Cell, 1, Seen),
        Seen mod Count =:= 0,
        ( Last == true -> ! ; true )
    ;   true
    ),
    findall(Unsent, retract('$unsent'(Cell, Unsent)), List, Tail).
