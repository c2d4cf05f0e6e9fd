% Throwing errors, checking types, and cleaning up.

instantiation_error(_) :- throw(error(instantiation_error, _)).
uninstantiation_error(Culprit) :- throw(error(uninstantiation_error(Culprit), _)).
type_error(Type, Culprit) :- throw(error(type_error(Type, Culprit), _)).
domain_error(Domain, Culprit) :- throw(error(domain_error(Domain, Culprit), _)).
existence_error(Kind, Culprit) :- throw(error(existence_error(Kind, Culprit), _)).
existence_error(Kind, Culprit, Set) :- throw(error(existence_error(Kind, Culprit, Set), _)).
permission_error(Action, Kind, Culprit) :- throw(error(permission_error(Action, Kind, Culprit), _)).
representation_error(What) :- throw(error(representation_error(What), _)).
resource_error(What) :- throw(error(resource_error(What), _)).
syntax_error(What) :- throw(error(syntax_error(What), _)).

'$unsupported'(Feature) :- throw(error(unsupported(Feature), _)).

% The library's own checks. They spare a program the rules of must_be/2.

'$expected'(Type, Culprit) :- ( var(Culprit) -> instantiation_error(Culprit) ; type_error(Type, Culprit) ).

'$must_be_integer'(X) :- ( integer(X) -> true ; '$expected'(integer, X) ).
'$must_be_callable'(X) :- ( callable(X) -> true ; '$expected'(callable, X) ).

'$must_be_list'(X) :- ( is_list(X) -> true ; '$must_be_open_list'(X), instantiation_error(X) ).
'$must_be_open_list'(X) :- ( '$is_open_list'(X) -> true ; type_error(list, X) ).

'$is_open_list'(X) :- ( is_list(X) -> true ; acyclic_term(X), '$list_end'(X, End), var(End) ).

'$list_end'(List, End) :- ( nonvar(List), List = [_|Rest] -> '$list_end'(Rest, End) ; End = List ).

must_be(Type, X) :- ( is_of_type(Type, X) -> true ; '$not_of_type'(Type, X) ).

'$not_of_type'(var, X) :- !, uninstantiation_error(X).
'$not_of_type'(ground, X) :- !, instantiation_error(X).
'$not_of_type'(Type, X) :- '$item_type'(Type, Item), !, '$must_be_list'(X), maplist(must_be(Item), X).
'$not_of_type'(Type, X) :- '$expected'(Type, X).

'$item_type'(list, any).
'$item_type'(proper_list, any).
'$item_type'(list(Type), Type).
'$item_type'(chars, char).
'$item_type'(codes, code).

is_of_type(Type, _) :- var(Type), !, instantiation_error(Type).
is_of_type(Type, X) :- '$item_type'(Type, Item), !, is_list(X), ( Item == any -> true ; maplist(is_of_type(Item), X) ).
is_of_type(Type, X) :- ( '$type_test'(Type, X, Test) -> once(Test) ; existence_error(type, Type) ).

'$type_test'(any, _, true).
'$type_test'(acyclic, X, acyclic_term(X)).
'$type_test'(atom, X, atom(X)).
'$type_test'(atomic, X, atomic(X)).
'$type_test'(between(Low, High), X, (Kind, X >= Low, X =< High)) :-
    ( integer(Low), integer(High) -> Kind = integer(X) ; Kind = number(X) ).
'$type_test'(bool, X, (X == true ; X == false)).
'$type_test'(boolean, X, (X == true ; X == false)).
'$type_test'(callable, X, callable(X)).
'$type_test'(char, X, (atom(X), atom_length(X, 1))).
'$type_test'(code, X, (integer(X), X >= 0, X =< 0x10ffff)).
'$type_test'(compound, X, compound(X)).
'$type_test'(constant, X, atomic(X)).
'$type_test'(cyclic, X, cyclic_term(X)).
'$type_test'(float, X, float(X)).
'$type_test'(ground, X, ground(X)).
'$type_test'(integer, X, integer(X)).
'$type_test'(list_or_partial_list, X, '$is_open_list'(X)).
'$type_test'(negative_integer, X, (integer(X), X < 0)).
'$type_test'(nonneg, X, (integer(X), X >= 0)).
'$type_test'(nonvar, X, nonvar(X)).
'$type_test'(number, X, number(X)).
'$type_test'(oneof(Items), X, '$is_one_of'(X, Items)).
'$type_test'(pair, X, (nonvar(X), X = _-_)).
'$type_test'(positive_integer, X, (integer(X), X > 0)).
'$type_test'(rational, X, rational(X)).
'$type_test'(string, X, string(X)).
'$type_test'(symbol, X, atom(X)).
'$type_test'(text, X, (atom(X) ; string(X) ; is_of_type(chars, X) ; is_of_type(codes, X))).
'$type_test'(var, X, var(X)).

'$is_one_of'(X, Items) :- nonvar(X), \+ \+ memberchk(X, Items).

assertion(Goal) :-
    (   \+ \+ catch(Goal, Ball, throw(error(assertion_error(Ball, Goal), _))) -> true
    ;   throw(error(assertion_error(fail, Goal), _))
    ).

catch_with_backtrace(Goal, Ball, Recovery) :- catch(Goal, Ball, Recovery).

call_cleanup(Goal, Cleanup) :- setup_call_cleanup(true, Goal, Cleanup).

% A cut runs no hooks, so a goal that leaves a choice point cannot be promised its cleanup.
setup_call_cleanup(Setup, Goal, Cleanup) :-
    once(Setup),
    '$must_be_callable'(Cleanup),
    (   catch('$call_and_tell'(Goal, Last), Ball, true)
    ->  (   nonvar(Ball) -> catch(ignore(Cleanup), _, true), throw(Ball)
        ;   ignore(Cleanup),
            ( Last == true -> true ; '$unsupported'('cleanup after a goal that leaves a choice point; use once/1') )
        )
    ;   ignore(Cleanup), fail
    ).
