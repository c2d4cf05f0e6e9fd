% Declaring, inspecting and listing predicates, and the older stores: records, flags and counters.

dynamic(Indicators) :- forall('$indicated'(Indicators, Head), '$make_dynamic'(Head)).

discontiguous(_).

% The most general head of each predicate that a list or conjunction of indicators names.
'$indicated'(Term, _) :- var(Term), !, instantiation_error(Term).
'$indicated'([], _) :- !, fail.
'$indicated'([First|Rest], Head) :- !, ( '$indicated'(First, Head) ; '$indicated'(Rest, Head) ).
'$indicated'((First, Rest), Head) :- !, ( '$indicated'(First, Head) ; '$indicated'(Rest, Head) ).
'$indicated'(Indicator, Head) :- '$indicator_head'(Indicator, Head).

'$indicator_head'(Indicator, Head) :-
    ( nonvar(Indicator), '$indicator'(Indicator, Name, Arity) -> true ; '$expected'(predicate_indicator, Indicator) ),
    ( atom(Name) -> true ; '$expected'(atom, Name) ),
    functor(Head, Name, Arity).

'$indicator'(_:Indicator, Name, Arity) :- '$indicator'(Indicator, Name, Arity), !.
'$indicator'(Qualified/Arity, Name, Arity) :- strip_module(Qualified, _, Name).
'$indicator'(Qualified//Count, Name, Arity) :- strip_module(Qualified, _, Name), Arity is Count + 2.

abolish(Name, Arity) :- abolish(Name/Arity).

abolish(Indicator) :- '$indicator_head'(Indicator, Head), retractall(Head), '$forget'(Head).

current_predicate(Indicator) :-
    strip_module(Indicator, _, Plain),
    (   Plain = Qualified/Arity, strip_module(Qualified, _, Name),
        ( var(Name) ; atom(Name) ), ( var(Arity) ; integer(Arity) )
    ->  ( ground(Name/Arity) -> '$kind_of'(Name, Arity, _) ; '$own_predicate'(Name, Arity) )
    ;   nonvar(Plain), Plain = _:Inner
    ->  current_predicate(Inner)
    ;   type_error(predicate_indicator, Indicator)
    ).

current_predicate(Name, Qualified) :-
    strip_module(Qualified, _, Head),
    ( nonvar(Head) -> functor(Head, Name, Arity) ; true ),
    '$own_predicate'(Name, Arity),
    functor(Head, Name, Arity).

'$kind_of'(Name, Arity, Kind) :- Arity >= 0, functor(Head, Name, Arity), '$predicate'(Head, Kind, _).

'$own_predicate'(Name, Arity) :- ground(Name/Arity), !, '$kind_of'(Name, Arity, Kind), Kind \== system.
'$own_predicate'(Name, Arity) :-
    '$predicates'(All),
    member(Name/Arity, All),
    \+ sub_atom(Name, 0, _, _, $),
    \+ sub_atom(Name, _, _, 0, ' clauses').

predicate_property(Qualified, Property) :-
    strip_module(Qualified, _, Head),
    ( var(Head) -> current_predicate(_, Head) ; callable(Head) ),
    '$predicate'(Head, Kind, Count),
    ( nonvar(Property) -> once('$property'(Property, Kind, Count)) ; '$property'(Property, Kind, Count) ).

'$property'(visible, _, _).
'$property'(defined, _, _).
'$property'(built_in, system, _).
'$property'(system, system, _).
'$property'(interpreted, Kind, _) :- Kind \== system.
'$property'(static, Kind, _) :- Kind \== (dynamic).
'$property'((dynamic), (dynamic), _).
'$property'(number_of_clauses(Count), Kind, Count) :- Kind \== system.

listing :- forall('$own_predicate'(Name, Arity), '$list_predicate'(Name, Arity)).

listing(Which) :- is_list(Which), !, forall(member(One, Which), listing(One)).
listing(Which) :-
    ( nonvar(Which), '$indicator'(Which, Name, Arity) -> true ; strip_module(Which, _, Name) ),
    (   var(Name) -> instantiation_error(Name)
    ;   setof(Arity, '$own_predicate'(Name, Arity), Arities)
    ->  forall(member(Each, Arities), '$list_predicate'(Name, Each))
    ;   existence_error(procedure, Which)
    ).

'$list_predicate'(Name, Arity) :-
    functor(Head, Name, Arity),
    ( '$predicate'(Head, (dynamic), _) -> format(':- dynamic ~q.~n~n', [Name/Arity]) ; true ),
    forall(clause(Head, Body), portray_clause((Head :- Body))),
    nl.

% A record is a fact '$record'(Key, Reference, Term), and its reference is '$record'(Number).

recorda(Key, Term) :- recorda(Key, Term, _).
recordz(Key, Term) :- recordz(Key, Term, _).
recorded(Key, Term) :- recorded(Key, Term, _).

recorda(Key, Term, Reference) :- '$new_record'(Key, Term, Reference, Record), asserta(Record).
recordz(Key, Term, Reference) :- '$new_record'(Key, Term, Reference, Record), assertz(Record).

'$new_record'(Key, Term, Reference, '$record'(General, Number, Term)) :-
    ( var(Reference) -> true ; uninstantiation_error(Reference) ),
    '$general_key'(Key, General),
    flag('$records', Number, Number + 1),
    Reference = '$record'(Number).

% Only the functor of a compound key counts.
'$general_key'(Key, General) :- functor(Key, Name, Arity), functor(General, Name, Arity).

recorded(Key, Term, '$record'(Number)) :-
    '$make_dynamic'('$record'(_, _, _)),
    ( var(Key) -> General = Key ; '$general_key'(Key, General) ),
    '$record'(General, Number, Term).

erase(Reference) :-
    ( nonvar(Reference), Reference = '$record'(Number) -> true ; '$expected'(db_reference, Reference) ),
    retract('$record'(_, Number, _)), !.

instance('$record'(Number), Term) :- recorded(_, Term, '$record'(Number)), !.

flag(Key, Old, New) :- get_flag(Key, Old), set_flag(Key, New).

get_flag(Key, Value) :- '$flag_name'(Key, Name), ( nb_current(Name, Found) -> Value = Found ; Value = 0 ).

set_flag(Key, New) :- '$flag_name'(Key, Name), ( atom(New) -> Value = New ; Value is New ), nb_setval(Name, Value).

'$flag_name'(Key, Name) :- functor(Key, Functor, Arity), atomic_list_concat(['$flag', Functor, Arity], ' ', Name).

gensym(Base, Symbol) :-
    '$make_dynamic'('$gensym'(_, _)),
    ( retract('$gensym'(Base, Last)) -> Next is Last + 1 ; Next = 1 ),
    atom_concat(Base, Next, Made),
    assertz('$gensym'(Base, Next)),
    Symbol = Made.

reset_gensym :- retractall('$gensym'(_, _)).
reset_gensym(Base) :- retractall('$gensym'(Base, _)).
