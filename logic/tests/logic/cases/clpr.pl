% Programs for library(clpr) get floats.

:- use_module(library(clpr)).

celsius(C, F) :- { F = C * 9 / 5 + 32 }.

%? celsius(100, F), celsius(C, 50) ==> F = 212.0, C = 10.0
%? { X + Y = 10, X - Y = 3 } ==> X = 6.5, Y = 3.5
%? { X > 1.5 }, member(X, [1.0,2.0]) ==> X = 2.0
%? { X = 2 * Y }, Y = 1.25 ==> X = 2.5, Y = 1.25
%? { X >= 2, X =< 5 }, maximize(X) ==> X = 5.0
%? { _X >= 2 }, inf(_X, I) ==> I = 2.0
%? { X = sin(Y) }, Y = 0.0 ==> X = 0.0, Y = 0.0
%? { X * X = Y }, X = 3.0 ==> X = 3.0, Y = 9.0
%? { X >= 1.5 } ==> X = A, {A>=1.5}
%? { X = 2 * Y + 1 } ==> X = A, Y = B, {B= -0.5+0.5*A}
