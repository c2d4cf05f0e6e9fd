% The clause store, records and flags.

:- dynamic fact/1, empty/0, kind/2.
:- dynamic([counter/1]).

fact(1).
fact(2).
fact(3).

counter(0).

kind(A, B) :- fact(A), ( A > 1 -> B = big ; B = "small" ).

fixed(a).
fixed(X) :- fact(X), !.

prove(true) :- !.
prove((A, B)) :- !, prove(A), prove(B).
prove(Goal) :- predicate_property(Goal, built_in), !, call(Goal).
prove(Goal) :- clause(Goal, Body), prove(Body).

size([], 0).
size([_|T], N) :- size(T, M), N is M + 1.

% A program may keep facts under a name that the library uses.
enrol(Person) :- assertz(last(Person, club)).

%? empty ==> false
%? clause(kind(A, B), Body) ==> A = A, B = B, Body = fact(A),(A>1->B=big;B="small")
%? clause(fixed(X), Body) ==> X = a, Body = true ; X = A, Body = fact(A),!
%? clause(_, _) ==> throws(instantiation_error)
%? clause(4, _) ==> throws(type_error(callable,4))
%? clause(fact(_), 4) ==> false
%? clause(atom(_), _) ==> throws(permission_error(access,private_procedure,atom/1))
%? clause(unknown, _) ==> false
%? prove(size([a,b], N)) ==> N = 2
%? listing(kind/2), listing(counter), listing(empty/0) ==> prints ":- dynamic kind/2.\n\nkind(A, B) :-\n    fact(A),\n    (   A>1\n    ->  B=big\n    ;   B=\"small\"\n    ).\n\n:- dynamic counter/1.\n\ncounter(0).\n\n:- dynamic empty/0.\n\n\n", true
%? assertz(a(1)), asserta(a(0)), assert(a(2)), a(X) ==> X = 0 ; X = 1 ; X = 2
%? a(X), assertz(a(9)), X = 9 ==> false
%? retract(a(X)), X > 0 ==> X = 1 ; X = 2 ; X = 9 ; X = 9 ; X = 9
%? assertz(b(1)), assertz(b(2)), assertz(b(3)), b(X), retractall(b(_)) ==> X = 1 ; X = 2 ; X = 3
%? assertz(( c(X) :- fact(X), X > 1, ! )), assertz(c(9)), c(Y) ==> Y = 2
%? assertz(( d(G) :- G )), clause(d(X), B) ==> X = A, B = call(A)
%? retract(( c(X) :- fact(_), B )) ==> X = A, B = A>1,!
%? retract(c(X)) ==> X = 9
%? retract(counter(_N)), _M is _N + 1, assertz(counter(_M)), counter(X) ==> X = 1
%? retractall(fresh(_)), \+ fresh(_) ==> true
%? assertz(e(X, X, _)), e(1, Y, Z) ==> Y = 1
%? assertz(_) ==> throws(instantiation_error)
%? assertz(( foo :- 4 )) ==> throws(type_error(callable,4))
%? assertz(( 4 :- true )) ==> throws(type_error(callable,4))
%? assertz(atom(_)) ==> throws(permission_error(modify,static_procedure,atom/1))
%? assertz(fixed(b)) ==> throws(permission_error(modify,static_procedure,fixed/1))
%? retract(fixed(a)) ==> throws(permission_error(modify,static_procedure,fixed/1))
%? retractall(fixed(_)) ==> throws(permission_error(modify,static_procedure,fixed/1))
%? retract(unknown) ==> false
%? retract(( _ :- true )) ==> throws(instantiation_error)
%? assertz(gone(1)), abolish(gone/1), gone(_) ==> throws(existence_error(procedure,gone/1))
%? assertz(gone(2)), gone(X), abolish(gone, 1), \+ current_predicate(gone/1) ==> X = 2
%? abolish(never/3) ==> true
%? abolish(atom/1) ==> throws(permission_error(modify,static_procedure,atom/1))
%? abolish(foo/a) ==> throws(type_error(integer,a))
%? abolish(foo) ==> throws(type_error(predicate_indicator,foo))
%? dynamic(( p/1, q/0 )), dynamic([r//0]), \+ p(_), \+ q, \+ r(_, _) ==> true
%? dynamic(foo) ==> throws(type_error(predicate_indicator,foo))
%? current_predicate(fixed/N), current_predicate(fact/1), current_predicate(user:size/2), current_predicate(size, H) ==> N = 1, H = size(A,B)
%? \+ current_predicate(unknown/_), current_predicate(atom/1) ==> true
%? current_predicate(empty/0) ==> true
%? current_predicate(4) ==> throws(type_error(predicate_indicator,4))
%? predicate_property(fact(_), dynamic), predicate_property(fact(_), number_of_clauses(N)), predicate_property(fixed(_), number_of_clauses(M)) ==> N = 3, M = 2
%? predicate_property(fixed(_), dynamic) ; predicate_property(unknown, defined) ; predicate_property(fixed(_), built_in) ==> false
%? predicate_property(_ is _, built_in), predicate_property((_, _), built_in), predicate_property(true, built_in), predicate_property(!, built_in) ==> true
%? enrol(ann), last(X, Y) ==> X = ann, Y = club
%? recordz(k, 1), recorda(k, 0), recordz(f(a), x), recorded(f(b), Y), recorded(k, X) ==> Y = x, X = 0 ; Y = x, X = 1
%? once(recorded(k, 0, _R)), erase(_R), recorded(k, X) ==> X = 1
%? flag(n, Old, Old + 5), flag(n, X, X * 2), flag(n, Y, Y) ==> Old = 0, X = 5, Y = 10
%? gensym(a, X), gensym(a, Y), reset_gensym(a), gensym(a, Z) ==> X = a1, Y = a2, Z = a1
