% Lists, pairs and ordered sets.

%? append(X, Y, [1,2]) ==> X = [], Y = [1,2] ; X = [1], Y = [2] ; X = [1,2], Y = []
%? append([[a],[],[b,c]], X) ==> X = [a,b,c]
%? append(_, X) ==> throws(instantiation_error)
%? prefix(X, [a,b]) ==> X = [] ; X = [a] ; X = [a,b]
%? member(X, [a,b]), det(member(_, [c])) ==> X = a ; X = b
%? memberchk(f(X), [g,f(1),f(2)]), memberchk(a, L) ==> X = 1, L = [a|A]
%? memberchk(a, [b]) ==> false
%? memberchk(a, b) ==> throws(type_error(list,b))
%? select(X, [a,b,c], R) ==> X = a, R = [b,c] ; X = b, R = [a,c] ; X = c, R = [a,b]
%? select(x, L, [a,b]) ==> L = [x,a,b] ; L = [a,x,b] ; L = [a,b,x]
%? select(a, [a,b,a], z, L) ==> L = [z,b,a] ; L = [a,b,z]
%? selectchk(a, [b,a,a], R), selectchk(a, [a,a], z, S) ==> R = [b,a], S = [z,a]
%? nextto(X, Y, [1,2,3]) ==> X = 1, Y = 2 ; X = 2, Y = 3
%? det(last([a,b,c], X)) ==> X = c
%? last([], _) ==> false
%? det(reverse([1,2,3], X)) ==> X = [3,2,1]
%? reverse(X, [1,2]) ==> X = [2,1]
%? same_length([a,b], X), proper_length([a], N) ==> X = [A,B], N = 1
%? det(nth0(1, [a,b,c], X)), det(nth1(1, [a,b,c], Y)) ==> X = b, Y = a
%? nth1(I, [a,b,a], a) ==> I = 1 ; I = 3
%? nth0(2, L, x) ==> L = [A,B,x|C]
%? nth1(0, [a], _) ; nth0(-1, [a], _) ; nth0(1, [a], _) ==> false
%? nth1(a, [a], _) ==> throws(type_error(integer,a))
%? nth0(I, [a,b], X, R) ==> I = 0, X = a, R = [b] ; I = 1, X = b, R = [a]
%? det(nth1(2, L, x, [a,b])) ==> L = [a,x,b]
%? permutation([1,2,3], P) ==> P = [1,2,3] ; P = [1,3,2] ; P = [2,1,3] ; P = [2,3,1] ; P = [3,1,2] ; P = [3,2,1]
%? permutation(P, [1,2,3]) ==> P = [1,2,3] ; P = [1,3,2] ; P = [2,1,3] ; P = [3,1,2] ; P = [2,3,1] ; P = [3,2,1]
%? permutation(a, _) ==> throws(type_error(list,a))
%? flatten([a,[b,[X,[]]],[c|T]], L), flatten(a, M) ==> X = A, T = B, L = [a,b,A,c,B], M = [a]
%? det(delete([a,f(1),b,f(_)], f(_), L)) ==> L = [a,b]
%? clumped([a,a,b,a], L) ==> L = [a-2,b-1,a-1]
%? subtract([a,b,c], [b], S), intersection([a,b,c], [c,a], I), union([a,b], [b,c], U), subset([a], [b,a]) ==> S = [a,c], I = [a,c], U = [a,b,c]
%? is_set([a,b,_]), \+ is_set([a,a]), \+ is_set(a) ==> true
%? list_to_set([b,X,a,1,1.0,b,X,Y], S) ==> X = A, Y = B, S = [b,A,a,1,1.0,B]
%? det(numlist(1, 4, L)) ==> L = [1,2,3,4]
%? numlist(2, 1, _) ==> false
%? numlist(1, a, _) ==> throws(type_error(integer,a))
%? sum_list([1,2.5], S), sumlist([], Z), max_list([1,3,2], Max), min_list([2,1.0,3], Min) ==> S = 3.5, Z = 0, Max = 3, Min = 1.0
%? max_list([], _) ==> false
%? sum_list([a], _) ==> throws(type_error(evaluable,a/0))
%? max_member(X, [1,f(a),b]), min_member(Y, [b,1,1.0]) ==> X = f(a), Y = 1.0
%? max_member(@=<, X, [a,c,b]), min_member(@=<, Y, [b,a,c]) ==> X = c, Y = a
%? predsort([O,A,B]>>compare(O,B,A), [b,a,c,a,d], L) ==> L = [d,c,b,a]
%? predsort([O,A-_,B-_]>>compare(O,A,B), [2-a,1-b,2-c,1-d,0-e], L), predsort(compare, [], E) ==> L = [0-e,1-b,2-a], E = []
%? predsort([_,_,_]>>fail, [a,b], _) ==> false
%? det(pairs_keys_values([a-1,b-2], K, V)), det(pairs_keys_values(P, [a], [1])), pairs_keys_values(Q, _, [1]) ==> K = [a,b], V = [1,2], P = [a-1], Q = [A-1]
%? pairs_keys([a-1], K), pairs_values([a-1], V), transpose_pairs([a-2,b-1], T) ==> K = [a], V = [1], T = [1-b,2-a]
%? map_list_to_pairs(atom_length, [ab,c], P), det(group_pairs_by_key([a-1,a-2,b-3,a-4], G)) ==> P = [2-ab,1-c], G = [a-[1,2],b-[3],a-[4]]
%? length(L, 2), length([a|T], 3), length([a], N) ==> L = [A,B], T = [C,D], N = 1
%? length(L, N), N >= 2, ! ==> L = [A,B], N = 2
%? length(_, -1) ==> throws(domain_error(not_less_than_zero,-1))
%? length([a|b], _) ==> throws(type_error(list,[a|b]))
%? length(_, a) ==> throws(type_error(integer,a))
%? msort([b,1,a,2.0,"s",f(x),Z,1], L), sort([c,a,c], S), keysort([b-1,a-2,b-0], K) ==> Z = A, L = [A,1,1,2.0,"s",a,b,f(x)], S = [a,c], K = [a-2,b-1,b-0]
%? sort(0, @>=, [1,3,2,3], L), sort(1, @<, [f(2,a),f(1,b),f(2,c)], M) ==> L = [3,3,2,1], M = [f(1,b),f(2,a)]
%? sort([a|_], _) ==> throws(instantiation_error)
%? keysort([a], _) ==> throws(type_error(pair,a))

%? det(ord_union([a,c], [b,c,d], U)), ord_intersection([a,c], [b,c,d], I), ord_subtract([a,c,e], [b,c], S), ord_symdiff([a,b], [b,c], D) ==> U = [a,b,c,d], I = [c], S = [a,e], D = [a,c]
%? ord_union([[b],[a,c],[]], U), ord_intersection([[a,b],[b,c]], I), ord_union([a,b], [b,c], V, New) ==> U = [a,b,c], I = [b], V = [a,b,c], New = [c]
%? ord_add_element([a,c], b, S), ord_add_element([a], a, T), ord_del_element([a,b], a, R), ord_selectchk(b, [a,b], Q) ==> S = [a,b,c], T = [a], R = [b], Q = [a]
%? det(ord_memberchk(b, [a,b,c])), \+ ord_memberchk(_, [a]), \+ ord_memberchk(z, [a]) ==> true
%? ord_subset([a,c], [a,b,c]), \+ ord_subset([d], [a]), ord_disjoint([a], [b]), ord_intersect([a,b], [b]) ==> true
%? list_to_ord_set([b,a,b], S), is_ordset(S), \+ is_ordset([b,a]), ord_empty(E) ==> S = [a,b], E = []
