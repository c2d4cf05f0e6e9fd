% Tabling and coinduction.

:- use_module(library(coinduction)).

:- table path/2, fib/2, even/1, odd/1, expression//0, same/2, broken/1, reach/1, unreached/1, open_answer/1.
:- table shortest(_, _, min), longest(_, max), route(_, _, lattice(shorter/3)), total(sum), earliest(_, first).
:- coinductive stream/1, ones/1.

edge(a, b, 1).
edge(b, c, 2).
edge(c, a, 1).
edge(a, c, 5).
edge(c, d, 1).

path(X, Y) :- path(X, Z), path(Z, Y).
path(X, Y) :- edge(X, Y, _).

fib(0, 0).
fib(1, 1).
fib(N, F) :- N > 1, A is N - 1, B is N - 2, fib(A, G), fib(B, H), F is G + H.

even(0).
even(N) :- odd(M), M < 6, N is M + 1.
odd(N) :- even(M), N is M + 1.

expression --> expression, [+], [n].
expression --> [n].

same(X, X) :- edge(X, _, _).
same(X, Y) :- edge(A, X, _), same(A, B), edge(B, Y, _).

broken(X) :- broken(X).
broken(_) :- throw(oops).

reach(c).
reach(Y) :- reach(X), edge(X, Y, 1).
unreached(X) :- member(X, [a,e]), \+ reach(X).

open_answer(f(_)).
open_answer(f(_)).
open_answer(g(X, X)).

shortest(X, Y, D) :- edge(X, Y, D).
shortest(X, Y, D) :- shortest(X, Z, A), edge(Z, Y, B), D is A + B.

longest([], 0).
longest([_|T], N) :- longest(T, N).
longest([X|T], N) :- longest(T, M), N is M + X.

route(X, Y, [X,Y]) :- edge(X, Y, _).
route(X, Y, P) :- route(X, Z, Q), edge(Z, Y, _), append(Q, [Y], P).
shorter(P, Q, R) :- length(P, A), length(Q, B), ( A =< B -> R = P ; R = Q ).

total(W) :- edge(_, _, W).
earliest(X, Y) :- edge(X, Y, _).

stream([X|T]) :- bit(X), stream(T).
bit(0).
bit(1).
ones([1|T]) :- ones(T).

%? setof(Y, path(a, Y), L) ==> L = [a,b,c,d]
%? path(d, _) ==> false
%? aggregate_all(count, path(_, _), N) ==> N = 12
%? setof(X, path(X, X), L) ==> L = [a,b,c]
%? fib(100, F) ==> F = 354224848179261915075
%? setof(N, even(N), E), setof(N, odd(N), O) ==> E = [0,2,4,6], O = [1,3,5,7]
%? phrase(expression, [n,+,n,+,n]), \+ phrase(expression, [n,+]) ==> true
%? aggregate_all(count, same(_, _), N) ==> N = 16
%? catch(broken(_), A, true), catch(broken(_), B, true) ==> A = oops, B = oops
%? unreached(X) ==> X = e
%? findall(X, open_answer(X), _L), msort(_L, L) ==> L = [f(A),g(B,B)]
%? setof(Y-D, shortest(a, Y, D), L) ==> L = [a-4,b-1,c-3,d-4]
%? longest([3,-1,4], N) ==> N = 7
%? route(a, d, P) ==> P = [a,c,d]
%? total(T) ==> T = 10
%? earliest(a, Y) ==> Y = b
%? abolish_all_tables, once(path(a, d)), fib(10, F) ==> F = 55
%? current_predicate(fib/N) ==> N = 2
%? _X = [0,1|_X], once(stream(_X)) ==> true
%? _X = [0,2|_X], stream(_X) ==> false
%? stream([0,1]) ==> false
%? once(ones(_X)), _X = [A,B,C|_], cyclic_term(_X) ==> A = 1, B = 1, C = 1
