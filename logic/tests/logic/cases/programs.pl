% Programs in the style of the textbooks and the classic benchmarks.

:- op(850, xfy, &).
:- op(950, xfy, #).
:- op(500, fy, ~).

% Symbolic differentiation.
d(U+V, X, A+B) :- !, d(U, X, A), d(V, X, B).
d(U*V, X, A*V+U*B) :- !, d(U, X, A), d(V, X, B).
d(U^N, X, A*N*U^M) :- !, integer(N), M is N - 1, d(U, X, A).
d(log(U), X, A/U) :- !, d(U, X, A).
d(X, X, 1) :- !.
d(_, _, 0).

% Quicksort with a partition/4 of its own, run directly and by an interpreter.
qsort([], Rest, Rest).
qsort([X|Xs], Sorted, Rest) :- partition(Xs, X, Low, High), qsort(Low, Sorted, [X|Later]), qsort(High, Later, Rest).
partition([], _, [], []).
partition([X|Xs], Pivot, [X|Low], High) :- X =< Pivot, !, partition(Xs, Pivot, Low, High).
partition([X|Xs], Pivot, Low, [X|High]) :- partition(Xs, Pivot, Low, High).

run(Goal) :- run(Goal, Rest), ( nonvar(Rest), !, run(Rest) ; true ).
run((A, B), Rest) :- !, run(A, Early), ( nonvar(Early) -> Rest = (Early, B) ; run(B, Rest) ).
run(!, true) :- !.
run(Goal, _) :- predicate_property(Goal, built_in), !, Goal.
run(Goal, _) :- clause(Goal, Body), run(Body, Rest), ( nonvar(Rest), !, run(Rest) ; true ).

% Queens, with a select/3 whose arguments are in the older order.
queens([], Placed, Placed).
queens(Free, Placed, All) :- select(Free, Rest, Q), safe(Placed, Q, 1), queens(Rest, [Q|Placed], All).
select([X|Xs], Xs, X).
select([Y|Ys], [Y|Zs], X) :- select(Ys, Zs, X).
safe([], _, _).
safe([P|Ps], Q, D) :- Q =\= P + D, Q =\= P - D, E is D + 1, safe(Ps, Q, E).

% Rewriting with functor/3 and arg/3.
rewrite(Atom, Atom) :- atomic(Atom), !.
rewrite(Old, New) :-
    functor(Old, F, N), functor(Middle, F, N), rewrite_arguments(N, Old, Middle),
    ( equal(Middle, Next) -> rewrite(Next, New) ; New = Middle ).
rewrite_arguments(0, _, _) :- !.
rewrite_arguments(N, Old, New) :- arg(N, Old, A), arg(N, New, B), rewrite(A, B), M is N - 1, rewrite_arguments(M, Old, New).
equal(plus(0, X), X).
equal(plus(s(X), Y), s(plus(X, Y))).
equal(times(0, _), 0).
equal(times(s(X), Y), plus(Y, times(X, Y))).

% A tableau prover.
closed([~ ~A|Fs], Seen) :- !, closed([A|Fs], Seen).
closed([A & B|Fs], Seen) :- !, closed([A,B|Fs], Seen).
closed([~(A # B)|Fs], Seen) :- !, closed([~A,~B|Fs], Seen).
closed([A # B|Fs], Seen) :- !, closed([A|Fs], Seen), closed([B|Fs], Seen).
closed([~(A & B)|Fs], Seen) :- !, closed([~A # ~B|Fs], Seen).
closed([L|Fs], Seen) :- ( ( L = ~A -> true ; A = ~L ), memberchk(A, Seen) -> true ; closed(Fs, [L|Seen]) ).

% Serial numbers, by a tree with holes.
serialise(Codes, Numbers) :- pairs_keys_values(Pairs, Codes, Numbers), maplist(enter(Tree), Pairs), numbered(Tree, 1, _).
enter(tree(_, K-V, _), K-V) :- !.
enter(tree(L, K-_, R), J-V) :- ( J < K -> enter(L, J-V) ; enter(R, J-V) ).
numbered(void, N, N) :- !.
numbered(tree(L, _-M, R), N, Z) :- numbered(L, N, M), O is M + 1, numbered(R, O, Z).

% A sieve in the database.
:- dynamic candidate/1, prime/1.
primes(Max) :- forall(between(2, Max, N), assertz(candidate(N))), repeat, \+ sift(Max), !.
sift(Max) :-
    retract(candidate(P)), !, assertz(prime(P)), Top is Max // P,
    forall(between(2, Top, K), ( M is K * P, retractall(candidate(M)) )).

% Breadth-first search for two jugs.
pour(_-B, 4-B).
pour(A-_, A-3).
pour(_-B, 0-B).
pour(A-_, A-0).
pour(A-B, C-D) :- M is min(A, 3 - B), C is A - M, D is B + M.
pour(A-B, C-D) :- M is min(B, 4 - A), C is A + M, D is B - M.
search([[2-B|Path]|_], _, Plan) :- !, reverse([2-B|Path], Plan).
search([[S|Path]|Queue], Seen, Plan) :-
    findall([T,S|Path], ( pour(S, T), \+ ord_memberchk(T, Seen) ), New),
    append(Queue, New, Longer), ord_add_element(Seen, S, More), search(Longer, More, Plan).

% Type inference.
type(Env, v(X), T) :- memberchk(X-U, Env), unify_with_occurs_check(T, U).
type(Env, l(X, B), (A -> T)) :- type([X-A|Env], B, T).
type(Env, a(F, X), T) :- type(Env, F, (A -> T)), type(Env, X, A).

hanoi(0, _, _, _) :- !.
hanoi(N, A, B, C) :- M is N - 1, hanoi(M, A, C, B), format("~w>~w ", [A,B]), hanoi(M, C, B, A).

%? d((x+1)*(x^2+log(x)), x, D) ==> D = (1+0)*(x^2+log(x))+(x+1)*(1*2*x^1+1/x)
%? qsort([27,74,17,33,94,18,46,17], L, []) ==> L = [17,17,18,27,33,46,74,94]
%? run(qsort([3,1,2], L, [])) ==> L = [1,2,3]
%? queens([1,2,3,4,5], [], Q), Q = [1|_] ==> Q = [1,4,2,5,3] ; Q = [1,3,5,2,4]
%? rewrite(times(s(s(0)), s(s(s(0)))), N) ==> N = s(s(s(s(s(s(0))))))
%? closed([~(~a # ~b # a & b)], []), \+ closed([~(a # b)], []) ==> true
%? serialise(`ABLE WAS I`, N) ==> N = [2,3,6,4,1,8,2,7,1,5]
%? primes(40), findall(P, prime(P), L) ==> L = [2,3,5,7,11,13,17,19,23,29,31,37]
%? search([[0-0]], [], Plan) ==> Plan = [0-0,4-0,1-3,1-0,0-1,4-1,2-3]
%? type([], l(f, l(x, a(v(f), a(v(f), v(x))))), T), \+ type([], l(x, a(v(x), v(x))), _) ==> T = (A->A)->A->A
%? hanoi(3, a, b, c) ==> prints "a>b a>c b>c a>b c>a c>b a>b ", true
%? permutation([1,2,3], [3,X,1]) ==> X = 2
