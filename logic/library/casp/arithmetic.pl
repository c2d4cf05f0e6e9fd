% Arithmetic as relations over the rationals. Each gives a Value, true or false, so that duals use it too.
%
% A relation on something that has no numeric value is false. Mixed are the variables that the program might also
% use for such things; the others range over numbers alone.

% relate(+Operator, ?Left, ?Right, +Mixed, ?Value)
relate(Operator, Left, Right, Mixed, Value) :-
    (   simplify(Left, A),
        simplify(Right, B)
    ->  (   number(A), number(B)
        ->  truth(Operator, A, B, Value)
        ;   Value == true, Operator == (=), var(A), number(B)
        ->  A = B
        ;   linear(A), linear(B)
        ->  constrain(Operator, A, B, Mixed, Value)
        ;   delay(relate(Operator, A, B, Mixed, Value), Value)
        )
    ;   Value = false
    ).

constrain(Operator, A, B, _, false) :-
    all_numbers(A-B),
    negated(Operator, Negated),
    post(Negated, A, B).
constrain(Operator, A, B, _, true) :-
    all_numbers(A-B),
    post(Operator, A, B).
constrain(_, _, _, Mixed, false) :-
    some_symbol(Mixed).

% solve_for(?Left, ?Right, +Mixed, -Value): an equation that has one solution for its new variable, or none.
solve_for(Left, Right, Mixed, Value) :-
    (   simplify(Left, A),
        simplify(Right, B)
    ->  (   \+ ( linear(A), linear(B) )
        ->  give_up(lacks(unbound(=, A, B)))
        ;   ground(Mixed)
        ->  Value = true,
            relate(=, A, B, [], true)
        ;   Value = true,
            relate(=, A, B, [], true)
        ;   Value = false,
            some_symbol(Mixed)
        )
    ;   Value = false
    ).

% compare_values(+Operator, ?Left, ?Right, +Mixed, ?Value): < and its kin, which also order two symbols.
compare_values(Operator, Left, Right, Mixed, Value) :-
    (   ( has_value(Left) ; has_value(Right) ; Mixed == [], \+ ground(Left-Right) )
    ->  relate(Operator, Left, Right, Mixed, Value)
    ;   ground(Left-Right)
    ->  order(Operator, Left, Right, Value)
    ;   delay(compare_values(Operator, Left, Right, Mixed, Value), Value)
    ).

% It could not be a symbol.
has_value(Expression) :-
    simplify(Expression, Simple),
    \+ sort_of(Simple, any).

% order(+Operator, ?Left, ?Right, ?Value): the standard order of terms.
order(Operator, Left, Right, Value) :-
    (   ground(Left-Right)
    ->  compare(Order, Left, Right),
        ordered(Operator, Order, Value)
    ;   delay(order(Operator, Left, Right, Value), Value)
    ).

truth(Operator, A, B, Value) :-
    compare(Order, A, B),
    ordered(Operator, Order, Value).

ordered(Operator, Order, Value) :-
    (   allows(Operator, Order)
    ->  Value = true
    ;   Value = false
    ).

allows(=, =).
allows(<, <).
allows(>, >).
allows(=<, Order) :- Order \== (>).
allows(>=, Order) :- Order \== (<).
allows(=\=, Order) :- Order \== (=).

negated(=, =\=).
negated(=\=, =).
negated(<, >=).
negated(>=, <).
negated(>, =<).
negated(=<, >).

post(=, A, B) :-
    (   var(A), var(B)
    ->  A = B
    ;   {A = B}
    ).
post(=\=, A, B) :- ( {A < B} ; {A > B} ).
post(<, A, B) :- {A < B}.
post(>, A, B) :- {A > B}.
post(=<, A, B) :- {A =< B}.
post(>=, A, B) :- {A >= B}.

all_numbers(Term) :-
    term_variables(Term, Variables),
    numbers(Variables).

numbers([]).
numbers([Variable|Variables]) :-
    has_sort(number, Variable),
    numbers(Variables).

some_symbol(Term) :-
    term_variables(Term, Variables),
    first_symbol(Variables).

first_symbol([Variable|Variables]) :-
    (   has_sort(symbol, Variable)
    ;   Variables \== [],
        has_sort(number, Variable),
        first_symbol(Variables)
    ).

% What cannot be decided yet is given each Value in turn, and checked when its variables are bound.
delay(Goal, Value) :-
    ( Value = false ; Value = true ),
    term_variables(Goal, Variables),
    Waiting = waiting(_, Goal),
    wait(Variables, Waiting),
    b_getval(delayed, Delayed),
    b_setval(delayed, [Waiting|Delayed]).

settled :-
    b_getval(delayed, Delayed),
    (   member(waiting(Done, Goal), Delayed),
        var(Done)
    ->  Goal =.. [_, Operator, Left, Right|_],
        give_up(lacks(unbound(Operator, Left, Right)))
    ;   true
    ).

% simplify(+Expression, -Simple): evaluates the ground parts. It fails if some part can have no value.
simplify(Expression, Simple) :-
    (   number(Expression)
    ->  Simple = Expression
    ;   var(Expression)
    ->  \+ sort_of(Expression, symbol),
        Simple = Expression
    ;   operation(Expression, Simple)
    ).

operation(Left + Right, Simple) :-
    !,
    simplify(Left, A),
    simplify(Right, B),
    (   number(A), number(B)
    ->  Simple is A + B
    ;   Simple = A + B
    ).
operation(Left - Right, Simple) :-
    !,
    simplify(Left, A),
    simplify(Right, B),
    (   number(A), number(B)
    ->  Simple is A - B
    ;   Simple = A - B
    ).
operation(Left / Right, Simple) :-
    !,
    simplify(Left, A),
    simplify(Right, B),
    B \== 0,
    (   number(A), number(B)
    ->  Simple is A rdiv B
    ;   Simple = A / B
    ).
operation(Expression, Simple) :-
    Expression =.. [Name|Arguments],
    length(Arguments, Arity),
    function(Name, Arity),
    simplify_each(Arguments, Simpler),
    Term =.. [Name|Simpler],
    (   ground(Simpler)
    ->  catch(Simple is rationalize(Term), error(Error, Where), no_value(Error, Where))
    ;   Simple = Term
    ).

simplify_each([], []).
simplify_each([Expression|Expressions], [Simple|Simpler]) :-
    simplify(Expression, Simple),
    simplify_each(Expressions, Simpler).

no_value(Error, Where) :-
    Error = resource_error(_),
    throw(error(Error, Where)).

linear(Expression) :-
    (   compound(Expression)
    ->  linear_operation(Expression)
    ;   true
    ).

linear_operation(A + B) :- linear(A), linear(B).
linear_operation(A - B) :- linear(A), linear(B).
linear_operation(-A) :- linear(A).
linear_operation(A / B) :- number(B), linear(A).
linear_operation(A * B) :-
    (   number(A)
    ->  linear(B)
    ;   number(B),
        linear(A)
    ).
