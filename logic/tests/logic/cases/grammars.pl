% Grammar rules.

:- use_module(library(dcg/basics)).

greeting --> [hello], name.
name --> [world].
name --> [prolog].

sum(V) --> product(A), more(A, V).
more(A, V) --> blanks, "+", !, product(B), { C is A + B }, more(C, V).
more(V, V) --> [].
product(V) --> blanks, number(A), ( blanks, "*" -> product(B), { V is A * B } ; { V = A } ).

peek(X), [X] --> [X].
not_a --> \+ [a], [_].
twice(G) --> G, G.
item(X, [X|Rest], Rest).

%? phrase(greeting, L) ==> L = [hello,world] ; L = [hello,prolog]
%? phrase(greeting, [hello,world,x], R) ==> R = [x]
%? phrase(sum(V), `1 + 2.5 * -2e1`) ==> V = -49.0
%? phrase(peek(X), [a,b], R) ==> X = a, R = [a,b]
%? phrase(not_a, [b]), \+ phrase(not_a, [a]) ==> true
%? phrase(twice(( [a] ; [b] )), L) ==> L = [a,a] ; L = [a,b] ; L = [b,a] ; L = [b,b]
%? phrase(( call(item, X), [b], { Y = 1 }, ! ), [a,b]) ==> X = a, Y = 1
%? phrase("ab", L), phrase([], E) ==> L = [97,98], E = []
%? phrase(_, []) ==> throws(instantiation_error)
%? phrase(1, []) ==> throws(type_error(callable,1))
%? phrase(greeting, a) ==> throws(type_error(list,a))
%? expand_term(a, T), dcg_translate_rule((a --> b), (H :- B)) ==> T = a, H = a(A,B), B = b(A,B)
%? phrase(( integer(I), whites, float(F), " ", xinteger(H), eos ), `-12  3.5 fF`) ==> I = -12, F = 3.5, H = 255
%? phrase(integer(X), `12a`, R) ==> X = 12, R = [97]
%? phrase(number(X), `1.e`, R) ==> X = 1, R = [46,101]
%? phrase(( integer(12), atom(a), number(1.5) ), _C), atom_codes(A, _C) ==> A = '12a1.5'
%? phrase(( string(A), ",", remainder(B) ), `a,b,`) ==> A = [97], B = [98,44] ; A = [97,44,98], B = []
%? phrase(string_without(",;", S), `ab;c`, R) ==> S = [97,98], R = [59,99]
%? phrase(( digits(D), nonblanks(N), blank, alpha_to_lower(L), blanks_to_nl, digit(E), eol ), `12a+ Q \n7`) ==> D = [49,50], N = [97,43], L = 113, E = 55
