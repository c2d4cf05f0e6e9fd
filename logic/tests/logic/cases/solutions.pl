% All solutions, aggregates and sequences.

age(peter, 7).
age(ann, 11).
age(pat, 8).
age(tom, 5).
age(mike, 11).

likes(1, a, x).
likes(2, b, x).
likes(3, a, y).
likes(1, a, y).

shape(1, f(_)).
shape(2, g(X, X)).
shape(3, f(_)).
shape(4, g(_, _)).

%? findall(X-Y, member(X, [1,2]), L), findall(X, fail, E), findall(X, member(X, [a]), M, T) ==> L = [1-A,2-B], E = [], M = [a|C], T = C
%? findall(X, _, _) ==> throws(instantiation_error)
%? findall(X, 4, _) ==> throws(type_error(callable,4))
%? bagof(N, age(N, A), L) ==> A = 5, L = [tom] ; A = 7, L = [peter] ; A = 8, L = [pat] ; A = 11, L = [ann,mike]
%? setof(A-N, age(N, A), L) ==> L = [5-tom,7-peter,8-pat,11-ann,11-mike]
%? setof(A, N^age(N, A), L) ==> L = [5,7,8,11]
%? bagof(X, Y^likes(X, Y, Z), L) ==> Z = x, L = [1,2] ; Z = y, L = [3,1]
%? setof(X, Y^Z^likes(X, Y, Z), L) ==> L = [1,2,3]
%? setof(Y-Xs, setof(X, Z^likes(X, Y, Z), Xs), L) ==> L = [a-[1,3],b-[2]]
%? bagof(X, fail, _) ==> false
%? bagof(X, _, _) ==> throws(instantiation_error)
%? bagof(X, _^1, _) ==> throws(type_error(callable,1))
%? bagof(X, (X = Y ; X = Z), L) ==> Y = A, Z = B, L = [A,B]
%? bagof(X, (X = Y ; X = Z ; Y = 1), L) ==> Y = A, Z = B, L = [A,B] ; Y = 1, L = [A]
%? findall(L, bagof(N, shape(N, _), L), _Ls), msort(_Ls, Ls) ==> Ls = [[1,3],[2],[4]]
%? bagof(X, (member(X, [1,2]), \+ X = Y), L) ==> false
%? G = Y^likes(X, Y, _Z), setof(X, _Z^G, L) ==> G = A^likes(B,A,C), Y = A, X = B, L = [1,2,3]
%? setof(X, member(X, [c,a,b,a]), [a|T]) ==> T = [b,c]
%? setof(X, lists:member(X, [b,a]), L) ==> L = [a,b]
%? det(setof(X, member(X-Y, [1-a,2-a]), L)) ==> Y = a, L = [1,2]
%? forall(member(X, [1,2]), X > 0), \+ forall(member(X, [1,2]), X > 1) ==> true

%? aggregate_all(count, age(_, _), C), aggregate_all(sum(A), age(_, A), S), aggregate_all(count, fail, Z), aggregate_all(sum(A), fail, Y) ==> C = 5, S = 42, Z = 0, Y = 0
%? aggregate_all(max(A), age(_, A), Max), aggregate_all(min(A*2), age(_, A), Min) ==> Max = 11, Min = 10
%? aggregate_all(max(A+1), A = 1, Max) ==> Max = 2
%? aggregate_all(max(A, N), age(N, A), Max), aggregate_all(min(A, N), age(N, A), Min) ==> Max = max(11,ann), Min = min(5,tom)
%? aggregate_all(max(A-N), age(N, A), Max) ==> throws(type_error(evaluable,peter/0))
%? aggregate_all(max(_), fail, _) ==> false
%? aggregate_all(bag(A), age(_, A), B), aggregate_all(set(A), age(_, A), S) ==> B = [7,11,8,5,11], S = [5,7,8,11]
%? aggregate_all(r(count, max(A), sum(A)), age(_, A), R) ==> R = r(5,11,42)
%? aggregate_all(count, A, age(_, A), C) ==> C = 4
%? aggregate_all(foo, true, _) ==> throws(domain_error(aggregate_template,foo))
%? aggregate_all(sum(C), ( between(1, 3, N), aggregate_all(count, between(1, N, _), C) ), S) ==> S = 6
%? aggregate(count, N^age(N, A), C) ==> A = 5, C = 1 ; A = 7, C = 1 ; A = 8, C = 1 ; A = 11, C = 2
%? aggregate(max(A, N), age(N, A), M), aggregate(sum(A), N^age(N, A), S) ==> M = max(11,ann), S = 42
%? aggregate(count, X, Z^likes(X, Y, Z), C) ==> Y = a, C = 2 ; Y = b, C = 1
%? foreach(member(X, [1,2]), dif(X, Y)) ==> Y = A, dif(A,1), dif(A,2)

%? limit(2, member(X, [a,b,c])) ==> X = a ; X = b
%? limit(0, true) ==> false
%? limit(2, limit(3, between(1, inf, X))) ==> X = 1 ; X = 2
%? limit(2, member(X, [a,b,c])), limit(2, member(Y, [1,2,3])) ==> X = a, Y = 1 ; X = a, Y = 2 ; X = b, Y = 1 ; X = b, Y = 2
%? offset(1, member(X, [a,b,c])) ==> X = b ; X = c
%? call_nth(member(X, [a,b]), N) ==> X = a, N = 1 ; X = b, N = 2
%? call_nth(repeat, 3), call_nth(member(X, [a,b]), 2) ==> X = b
%? distinct(X, member(X-Y, [a-1,b-2,a-3])) ==> X = a, Y = 1 ; X = b, Y = 2
%? distinct(member(X, [1,2,1])), distinct(member(Y, [1,1])) ==> X = 1, Y = 1 ; X = 2, Y = 1
%? order_by([desc(A), asc(N)], age(N, A)) ==> A = 11, N = ann ; A = 11, N = mike ; A = 8, N = pat ; A = 7, N = peter ; A = 5, N = tom
%? findnsols(2, X, between(1, 5, X), L) ==> L = [1,2] ; L = [3,4] ; L = [5]
%? findnsols(2, X, member(X, [a,b]), L) ==> L = [a,b]
%? findnsols(2, _, fail, L) ==> L = []
