% Comparing, numbering and searching terms.

% On finite terms, the occurs check fails just when plain unification makes a cycle.
unify_with_occurs_check(X, Y) :-
    copy_term_nat(X-Y, A-B),
    ( acyclic_term(A-B) -> A = B, acyclic_term(A) ; '$unify_checked'([A-B], []) ),
    X = Y.

% Cyclic terms are walked pair by pair, and a pair that has been met is not entered again.
'$unify_checked'([], _).
'$unify_checked'([X-Y|Pairs], Met) :-
    (   ( X == Y ; member(Pair, Met), Pair == X-Y ) -> Next = Pairs
    ;   var(X) -> free_of_var(X, Y), X = Y, Next = Pairs
    ;   var(Y) -> free_of_var(Y, X), Y = X, Next = Pairs
    ;   X =.. [Name|Xs], Y =.. [Name|Ys], '$zip'(Xs, Ys, Parts), append(Parts, Pairs, Next)
    ),
    '$unify_checked'(Next, [X-Y|Met]).

subsumes_term(General, Specific) :-
    \+ \+ (
        copy_term_nat(General-Specific, G-S),
        term_variables(S, Before),
        G = S,
        term_variables(Before, After),
        Before == After
    ).

subsumes_chk(General, Specific) :- subsumes_term(General, Specific).
subsumes(General, Specific) :- subsumes_term(General, Specific), General = Specific.
variant(X, Y) :- X =@= Y.

?=(X, Y) :- ( X == Y -> true ; \+ copy_term_nat(X-Y, Both-Both) ).

% Unifies a copy, and reads off what became of each variable. Of those that became one, the first stays.
unifiable(X, Y, Bindings) :-
    term_variables(X-Y, Variables),
    copy_term_nat(Variables-X-Y, Values-Both-Both),
    '$unbound_values'(Values, Unbound),
    term_variables(Unbound, Firsts),
    '$bindings'(Variables, Values, Firsts, Stayers, [], Found),
    Firsts = Stayers,
    Bindings = Found.

'$unbound_values'([], []).
'$unbound_values'([X|Xs], Unbound) :- ( var(X) -> Unbound = [X|Rest] ; Unbound = Rest ), '$unbound_values'(Xs, Rest).

'$bindings'([], [], _, [], Bindings, Bindings).
'$bindings'([Variable|Variables], [Value|Values], Firsts, Stayers, Before, Bindings) :-
    (   Firsts = [First|Later], First == Value
    ->  Stayers = [Variable|Rest], '$bindings'(Variables, Values, Later, Rest, Before, Bindings)
    ;   '$bindings'(Variables, Values, Firsts, Stayers, [Variable=Value|Before], Bindings)
    ).

term_variables(Term, Variables, Tail) :- term_variables(Term, Own), append(Own, Tail, Variables).

numbervars(Term) :- numbervars(Term, 0, _).

numbervars(Term, Start, End) :- '$must_be_integer'(Start), term_variables(Term, All), '$number_each'(All, Start, End).

'$number_each'([], End, End).
'$number_each'(['$VAR'(Here)|Variables], Here, End) :- There is Here + 1, '$number_each'(Variables, There, End).

duplicate_term(Term, Copy) :- copy_term(Term, Copy).

compound_name_arguments(Term, Name, Arguments) :-
    '$must_have_arguments'(Term, Arguments, []),
    Term =.. [Name|Arguments].
compound_name_arity(Term, Name, Arity) :- '$must_have_arguments'(Term, Arity, 0), functor(Term, Name, Arity).

'$must_have_arguments'(Term, Given, None) :-
    (   atomic(Term) -> type_error(compound, Term)
    ;   var(Term), Given == None -> '$unsupported'('a compound with no arguments')
    ;   true
    ).

strip_module(Term, Module, Plain) :- '$strip_module'(Term, user, Module, Plain).

'$strip_module'(Term, Outer, Module, Plain) :-
    (   nonvar(Term), Term = Inner:Rest, atom(Inner) -> '$strip_module'(Rest, Inner, Module, Plain)
    ;   Module = Outer, Plain = Term
    ).

sub_term(Term, Term).
sub_term(Part, Term) :- compound(Term), arg(_, Term, Argument), sub_term(Part, Argument).

sub_var(Part, Term) :- contains_var(Part, Term).

contains_term(Part, Term) :- sub_term(Part, Term), !.

contains_var(Part, Term) :-
    ( var(Part) -> term_variables(Term, Parts), member(Found, Parts) ; sub_term(Found, Term) ),
    Found == Part, !.

free_of_term(Part, Term) :- \+ contains_term(Part, Term).
free_of_var(Part, Term) :- \+ contains_var(Part, Term).

occurrences_of_term(Part, Term, Count) :- findall(found, sub_term(Part, Term), All), length(All, Count).
occurrences_of_var(Part, Term, Count) :-
    findall(found, ( sub_term(Found, Term), Found == Part ), All),
    length(All, Count).

rational(Number, Numerator, Denominator) :-
    rational(Number),
    Numerator is numerator(Number),
    Denominator is denominator(Number).

succ_or_zero(Number, Before) :- ( Number == 0 -> Before = 0 ; succ(Before, Number) ).

divmod(Dividend, Divisor, Quotient, Remainder) :- Quotient is Dividend div Divisor, Remainder is Dividend mod Divisor.

concat_atom(Parts, Atom) :- atomic_list_concat(Parts, Atom).
concat_atom(Parts, Separator, Atom) :- atomic_list_concat(Parts, Separator, Atom).
atomics_to_string(Parts, String) :- atomic_list_concat(Parts, Atom), atom_string(Atom, String).
