% Linear constraints over the rationals.

:- use_module(library(clpq)).

mortgage(P, 0, _, _, P).
mortgage(P, T, I, Pay, B) :- { T >= 1, Q = P * (1 + I) - Pay, U = T - 1 }, mortgage(Q, U, I, Pay, B).

region(X, Y) :- { X >= 0, Y >= 0, 2*X + Y =< 16, X + 2*Y =< 11, X + 3*Y =< 15 }.

%? { X = 1 + 2 } ==> X = 3
%? { X + Y = 10, X - Y = 3 } ==> X = 13r2, Y = 7r2
%? { 2*X = 1 }, Y is X * 4 ==> X = 1r2, Y = 2
%? { X > 1, X < 1 } ==> false
%? { X >= 1, X =< 1 } ==> X = 1
%? { X > 1 }, X = 1 ==> false
%? { X > 1 }, member(X, [0,2]) ==> X = 2
%? { X > 1 }, X = a ==> throws(type_error(rational,a))
%? { X =\= 1 }, member(X, [1,2]) ==> X = 2
%? { X =\= Y }, X = Y ==> false
%? { X = Y + 1 }, Y = 2 ==> X = 3, Y = 2
%? { X = Y + 1 }, X = Y ==> false
%? { X >= 2, Y =< 2 }, X = Y ==> X = 2, Y = 2
%? { X >= 0 }, ( { X < 0 } ; { X = 5 } ) ==> X = 5
%? { X = 1 ; X = 2 } ==> X = 1 ; X = 2
%? { X * Y = 6 }, X = 2 ==> X = 2, Y = 3
%? { X * Y = 6 }, { X + 1 = 4 } ==> X = 3, Y = 2
%? { X = Y / Z }, Z = 2, Y = 1 ==> X = 1r2, Y = 1, Z = 2
%? { X = abs(Y), Z = max(Y, 1) }, Y = -3 ==> X = 3, Y = -3, Z = 1
%? { X = 0.5 } ==> X = 1r2
%? { _ = a } ==> throws(type_error(clpq_expression,a))
%? { foo } ==> throws(type_error(clpq_constraint,foo))
%? mortgage(100, 2, 1r10, Pay, 0), ! ==> Pay = 1210r21
%? region(_X, _Y), sup(30*_X + 50*_Y, S), inf(_X - _Y, I) ==> S = 310, I = -5
%? region(X, Y), maximize(30*X + 50*Y) ==> X = 7, Y = 2
%? region(X, Y), minimize(X + Y) ==> X = 0, Y = 0
%? { _X > 1 }, inf(_X, I), \+ sup(_X, _), \+ minimize(_X) ==> I = 1
%? region(_X, _Y), sup(_X + _Y, S, [_X,_Y], V) ==> S = 9, V = [7,2]
%? { _X >= 1r2, _Y >= _X + 1r3 }, bb_inf([_X,_Y], _X + _Y, I, V) ==> I = 3, V = [1,2]
%? { _X > 2 }, entailed(_X > 1), \+ entailed(_X > 3), entailed(_X =\= 0) ==> true
%? { X > 1 } ==> X = A, {A>1}
%? { X = 2*Y + 1 } ==> X = A, Y = B, {B= -1r2+1r2*A}
%? { _X >= 1, _X =< 2 }, dump([_X], [x], L) ==> L = [x>=1,x=<2]
%? { _X > 1 }, findall(_X, true, [_Y]), \+ _Y = 0, _Y = 2, _X = 3 ==> true
%? { _X > 1 }, copy_term(_X, _Y), \+ _Y = 0, _Y = 2, _X = 3 ==> true
%? freeze(X, write(woken)), { X + 1 = 3 } ==> prints "woken", X = 2
%? dif(X, 2), { X + 1 = 3 } ==> false
%? catch(( { _X > 1 }, throw(up) ), up, true), { _X = 0 } ==> true
