% Goals as arguments, association lists and heaps.

add(X, Y, Z) :- Z is X + Y.
even(X) :- X mod 2 =:= 0.
half(X, Y) :- even(X), Y is X // 2.

scrambled(Step, Keys) :- findall(Key, ( between(1, 40, I), Key is I * Step mod 41 ), Keys).
grow(Key, Old, New) :- put_assoc(Key, Old, v, New), is_assoc(New).
shrink(Key, Old, New) :- del_assoc(Key, Old, v, New), is_assoc(New).

%? det(maplist(even, [2,4])), det(maplist(succ, [1,2], L)), det(maplist(add, [1], [2], M)) ==> L = [2,3], M = [3]
%? maplist(member, [X,Y], [[1,2],[a,b]]) ==> X = 1, Y = a ; X = 1, Y = b ; X = 2, Y = a ; X = 2, Y = b
%? length(L, 2), maplist(=(z), L), maplist(succ, M, [1,2]) ==> L = [z,z], M = [0,1]
%? maplist([A,B,C,D]>>(D is A+B+C), [1], [2], [3], L) ==> L = [6]
%? maplist(_, [a]) ==> throws(instantiation_error)
%? maplist(nothing, [a]) ==> throws(existence_error(procedure,nothing/1))
%? det(foldl(add, [1,2,3], 0, S)), foldl([X,Y,A,B]>>(B is A+X*Y), [1,2], [3,4], 0, T), scanl(add, [1,2], 0, L) ==> S = 6, T = 11, L = [0,1,3]
%? det(include(even, [1,2,4], I)), det(exclude(even, [1,2,3], E)), partition(even, [1,2], A, B), convlist(half, [1,4,6], C) ==> I = [2,4], E = [1,3], A = [2], B = [1], C = [2,3]
%? partition([X,O]>>compare(O,X,2), [1,2,3,0], L, E, G) ==> L = [1,0], E = [2], G = [3]
%? apply(add(1), [2,X]), call(add, 1, 2, Y), G = add(3), call(G, 4, Z) ==> X = 3, Y = 3, G = add(3), Z = 7
%? maplist([X]>>(Y = X), [1,2]) ==> true
%? maplist({Y}/[X]>>(Y = X), [1,1]) ==> Y = 1
%? N = 5, maplist([X,Y]>>(Y is X+N), [1,2], L) ==> N = 5, L = [6,7]
%? call([X]>>add(X), 1, 2, Z) ==> Z = 3
%? catch([_,_]>>true, error(domain_error(D, _), _), true) ==> D = lambda_parameters

%? empty_assoc(E), det(put_assoc(a, E, 1, A)), put_assoc(b, A, 2, B), put_assoc(c, B, 3, C), det(get_assoc(b, C, V)) ==> E = t, A = t(a,1,-,t,t), B = t(a,1,>,t,t(b,2,-,t,t)), C = t(b,2,-,t(a,1,-,t,t),t(c,3,-,t,t)), V = 2
%? list_to_assoc([d-4,b-2,a-1,c-3,f-6,e-5], A) ==> A = t(d,4,-,t(b,2,-,t(a,1,-,t,t),t(c,3,-,t,t)),t(f,6,<,t(e,5,-,t,t),t))
%? list_to_assoc([b-2,a-1], _A), assoc_to_list(_A, L), assoc_to_keys(_A, K), assoc_to_values(_A, V), max_assoc(_A, X, _), min_assoc(_A, Y, _) ==> L = [a-1,b-2], K = [a,b], V = [1,2], X = b, Y = a
%? list_to_assoc([a-1,a-2], _) ==> throws(domain_error(unique_key_pairs,[a-1,a-2]))
%? list_to_assoc([a-1], _A), get_assoc(b, _A, _) ==> false
%? list_to_assoc([a-1,b-2], _A), put_assoc(a, _A, 9, _B), gen_assoc(K, _B, V) ==> K = a, V = 9 ; K = b, V = 2
%? list_to_assoc([a-1,b-2,c-3], _A), del_assoc(b, _A, V, B), del_min_assoc(_A, K, _, C), del_max_assoc(_A, M, _, _) ==> V = 2, B = t(a,1,>,t,t(c,3,-,t,t)), K = a, C = t(b,2,>,t,t(c,3,-,t,t)), M = c
%? list_to_assoc([a-1,b-2], _A), map_assoc(succ, _A, B), get_assoc(a, _A, O, C, new) ==> B = t(b,3,<,t(a,2,-,t,t),t), O = 1, C = t(b,2,<,t(a,new,-,t,t),t)
%? scrambled(7, _In), scrambled(16, _Out), foldl(grow, _In, t, _Full), assoc_to_keys(_Full, _Keys), numlist(1, 40, _Keys), foldl(shrink, _Out, _Full, E) ==> E = t
%? findall(K, member(K, [5,1,3,9,7,2,4,8,6]), _Keys), foldl(grow, _Keys, t, A) ==> A = t(3,v,>,t(1,v,>,t,t(2,v,-,t,t)),t(7,v,-,t(5,v,-,t(4,v,-,t,t),t(6,v,-,t,t)),t(9,v,<,t(8,v,-,t,t),t)))

%? list_to_heap([2-a,1-b,2-c,1-d,3-e,2-f,1-g], _H), heap_size(_H, N), min_of_heap(_H, P, K), heap_to_list(_H, L) ==> N = 7, P = 1, K = g, L = [1-g,1-d,1-b,2-a,2-c,2-f,3-e]
%? empty_heap(_E), add_to_heap(_E, 2, a, _A), add_to_heap(_A, 1, b, _B), merge_heaps(_A, _B, _C), get_from_heap(_C, P, K, H), \+ get_from_heap(_E, _, _, _) ==> P = 1, K = b, H = heap(t(a,2,[t(a,2,[])]),2)
