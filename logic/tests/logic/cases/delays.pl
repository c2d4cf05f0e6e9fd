% Goals that wait for their variables.

different([]).
different([X|Xs]) :- maplist(dif(X), Xs), different(Xs).

naturals(N, List) :- freeze(List, ( List = [N|Rest], M is N + 1, naturals(M, Rest) )).

domain:attr_unify_hook(Allowed, Value) :- memberchk(Value, Allowed).

%? freeze(X, write(woken)), write(first), X = 1 ==> prints "firstwoken", X = 1
%? freeze(X, write(a)), freeze(X, write(b)) ==> X = A, freeze(A,write(a)), freeze(A,write(b))
%? freeze(X, write(a)), freeze(Y, write(b)), X = Y, Y = 1 ==> prints "ab", X = 1, Y = 1
%? freeze(X, write(a)), freeze(Y, write(b)), f(Y,X) = f(1,2) ==> prints "ba", X = 2, Y = 1
%? freeze(X, X > 1), member(X, [1,2,3]) ==> X = 2 ; X = 3
%? freeze(X, member(Y, [a,b])), X = 1 ==> X = 1, Y = a ; X = 1, Y = b
%? freeze(X, fail), ( X = 1 -> Y = then ; Y = else ) ==> X = A, Y = else, freeze(A,fail)
%? freeze(X, throw(woken)), X is 1 + 1 ==> throws(woken)
%? naturals(0, _L), _L = [A,B,C|_] ==> A = 0, B = 1, C = 2
%? frozen(_, G), freeze(_X, true), frozen(_X, freeze(_, _)) ==> G = true
%? dif(a, b), \+ dif(a, a), \+ dif(X, X), dif(f(X), g(X)) ==> true
%? dif(X, a) ==> X = A, dif(A,a)
%? dif(a, X) ==> X = A, dif(A,a)
%? dif(X, Y) ==> X = A, Y = B, dif(A,B)
%? dif(X, f(Y)) ==> X = A, Y = B, dif(A,f(B))
%? dif(X, a), member(X, [a,b]) ==> X = b
%? dif(X, Y), X = Y ==> false
%? dif(X, Y), X = Z, Y = Z ==> false
%? dif(X, Y), Y = 1 ==> X = A, Y = 1, dif(A,1)
%? dif(f(X,Y), f(1,2)) ==> X = A, Y = B, dif(f(A,B),f(1,2))
%? dif(f(X,Y), f(1,2)), X = 1 ==> X = 1, Y = A, dif(A,2)
%? dif(f(X,Y), f(1,2)), Y = 3 ==> Y = 3
%? dif(f(X,Y), f(1,2)), X = 1, Y = 2 ==> false
%? dif(f(X,Y), f(Y,X)), X = Y ==> false
%? dif(X, Y), X = f(A), Y = f(B), ( A = B ; A = 1, B = 2 ) ==> X = f(1), Y = f(2), A = 1, B = 2
%? _X = f(_X), dif(_X, _Y), \+ _Y = f(_Y) ==> true
%? L = [_,_,_], different(L), maplist([X]>>member(X, [1,2,3]), L) ==> L = [1,2,3] ; L = [1,3,2] ; L = [2,1,3] ; L = [2,3,1] ; L = [3,1,2] ; L = [3,2,1]
%? dif(X, a), findall(X, true, [Y]), copy_term(X, Z), \+ Y = a, \+ Z = a ==> X = A, Y = B, Z = C, dif(A,a), dif(B,a), dif(C,a)
%? dif(X, a), copy_term(X, Y, Goals), X = b ==> X = b, Y = A, Goals = [dif(A,a)]
%? dif(X, a), \+ subsumes_term(a, X), ?=(f(X), g(X)), X = b ==> X = b
%? when(ground(X+Y), Z is X+Y), X = 1, write(a), Y = 2 ==> prints "a", X = 1, Y = 2, Z = 3
%? when(nonvar(X), write(a)) ==> X = A, when(nonvar(A),write(a))
%? when(( nonvar(X) ; nonvar(Y) ), write(once)), X = 1, Y = 2 ==> prints "once", X = 1, Y = 2
%? when(( nonvar(X) ; nonvar(Y) ), write(once)) ==> X = A, Y = B, when((nonvar(A);nonvar(B)),write(once))
%? when(( nonvar(X), nonvar(Y) ), write(both)), Y = 1, write(one), X = 2 ==> prints "oneboth", X = 2, Y = 1
%? when(?=(X, Y), write(known)), X = f(A), Y = f(B), write(not_yet), A = B ==> prints "not_yetknown", X = f(A), Y = f(A), A = A, B = A
%? when(nonvar(X), write(a)), when(nonvar(X), write(b)), X = 1 ==> prints "ab", X = 1
%? when(foo, true) ==> throws(domain_error(when_condition,foo))
%? when(_, true) ==> throws(instantiation_error)
%? put_attr(X, domain, [a,b]), get_attr(X, domain, D), member(X, [c,b]) ==> X = b, D = [a,b]
%? put_attr(X, domain, [a]), del_attr(X, domain), \+ attvar(X), X = c ==> X = c
