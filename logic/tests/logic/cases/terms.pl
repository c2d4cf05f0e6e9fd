% Inspecting and comparing terms, and arithmetic.

%? functor(f(a,b), N, A), functor(T, g, 2), functor(C, 1.5, 0), functor([a], D, E) ==> N = f, A = 2, T = g(A,B), C = 1.5, D = '[|]', E = 2
%? functor(_, _, 1) ==> throws(instantiation_error)
%? functor(_, f(a), 1) ==> throws(type_error(atomic,f(a)))
%? functor(_, 1, 1) ==> throws(type_error(atom,1))
%? functor(_, f, a) ==> throws(type_error(integer,a))
%? arg(N, f(a,b), X) ==> N = 1, X = a ; N = 2, X = b
%? arg(0, f(a), _) ; arg(2, f(a), _) ==> false
%? arg(a, f(a), _) ==> throws(type_error(integer,a))
%? arg(1, a, _) ==> throws(type_error(compound,a))
%? f(a,B) =.. L, T =.. [g,1], A =.. [a], 1 =.. M ==> B = A, L = [f,a,A], T = g(1), A = a, M = [1]
%? _ =.. [f|_] ==> throws(instantiation_error)
%? _ =.. [f(a),b] ==> throws(type_error(atom,f(a)))
%? _ =.. [] ==> throws(domain_error(non_empty_list,[]))
%? copy_term(f(X,Y,X), C), term_variables(f(Y,g(X),Y), L), term_variables(X, M, T) ==> X = A, Y = B, C = f(C,D,C), L = [B,A], M = [A|E], T = E
%? compare(A, 1, 1.0), compare(B, a, "a"), compare(C, f(b), g(a)), compare(D, g(a), f(a,a)), compare(E, _, 1), compare(F, [], a) ==> A = >, B = >, C = <, D = <, E = <, F = <
%? atom([]) ; callable([]) ; is_list([a|_]) ; atom("a") ; atomic(f(x)) ==> false
%? f(X,Y) =@= f(Y,X), f(X,X) \=@= f(X,Y), a \= b, \+ X \= a ==> true
%? unify_with_occurs_check(f(X,Y), f(Y,g(Z))) ==> X = g(A), Y = g(A), Z = A
%? unify_with_occurs_check(X, f(X)) ; unify_with_occurs_check(f(X,Y), f(g(Y),g(X))) ==> false
%? _C = f(_C), unify_with_occurs_check(_X, _C), \+ unify_with_occurs_check(_C-Y, _C-g(Y)) ==> true
%? subsumes_term(f(_), f(a)), \+ subsumes_term(f(a), f(_)), \+ subsumes_term(f(X,X), f(_,_)), \+ subsumes_term(X, f(X)), subsumes_term(X, X) ==> true
%? ?=(a, a), ?=(a, b), ?=(X, X), \+ ?=(X, a) ==> true
%? unifiable(f(X,Y,Z), f(1,g(W),X), U) ==> X = A, Y = B, Z = C, W = D, U = [C=1,B=g(D),A=1]
%? T = f(X,Y,X), numbervars(T, 25, E), print(T), write_canonical(T) ==> prints "f(Z,A1,Z)f('$VAR'(25),'$VAR'(26),'$VAR'(25))", T = f(Z,A1,Z), X = Z, Y = A1, E = 27
%? numbervars(_, a, _) ==> throws(type_error(integer,a))
%? compound_name_arguments(f(a), N, A), compound_name_arguments(T, g, [1]), compound_name_arity(U, h, 2), compound_name_arity(f(a), _, K) ==> N = f, A = [a], T = g(1), U = h(A,B), K = 1
%? compound_name_arity(a, _, _) ==> throws(type_error(compound,a))
%? sub_term(S, f(g(a),b)) ==> S = f(g(a),b) ; S = g(a) ; S = a ; S = b
%? occurrences_of_term(a, f(a,g(a)), N), contains_var(X, f(X)), free_of_var(X, f(_)) ==> N = 2
%? strip_module(a:b:c, M, P), strip_module(c, N, Q) ==> M = b, P = c, N = user, Q = c
%? _X = f(_X), _Y = f(f(_Y)), _X = _Y, _X == _Y, cyclic_term(_X), ground(_X), copy_term(_X, _Z), _Z == _X ==> true
%? _X = [a|_X], \+ is_list(_X), findall(_X, true, [_Y]), _Y = [A,B|_] ==> A = a, B = a
%? X is 7 / 2, Y is 8 / 2, Z is -7 // 2, M is -7 mod 2, R is -7 rem 2, D is -7 div 2 ==> X = 3.5, Y = 4, Z = -3, M = 1, R = -1, D = -4
%? X is 2 ** 100, Y is 2 ** -1, Z is 2 ^ 3.0, W is 9223372036854775807 + 1 ==> X = 1267650600228229401496703205376, Y = 0.5, Z = 8.0, W = 9223372036854775808
%? X is max(1, 2.0), Y is truncate(3.7), Z is round(-2.5), A is abs(-3), G is gcd(12, 18), S is sqrt(16) ==> X = 2.0, Y = 3, Z = -3, A = 3, G = 6, S = 4.0
%? X is 1r3 + 1r6, Y is 5 rdiv 10, rational(Y, N, D), divmod(-7, 2, Q, R) ==> X = 1r2, Y = 1r2, N = 1, D = 2, Q = -4, R = 1
%? X is "a" + [1], Y is 5 /\ 3 \/ 8 xor 1, Z is 1 << 70 >> 68, W is \ 5 ==> X = 98, Y = 9, Z = 4, W = -6
%? X = 1 + 2, Y is X * 2, 1 =:= 1.0, \+ 1 is 1.0 ==> X = 1+2, Y = 6
%? _ is 1 / 0 ==> throws(evaluation_error(zero_divisor))
%? _ is 1 mod 0 ==> throws(evaluation_error(zero_divisor))
%? _ is foo + 1 ==> throws(type_error(evaluable,foo/0))
%? _ is _ + 1 ==> throws(instantiation_error)
%? _ is 1.5 mod 2 ==> throws(type_error(integer,1.5))
%? a < 1 ==> throws(type_error(evaluable,a/0))
%? _ is sqrt(-1) ==> throws(evaluation_error(undefined))
%? succ(X, 4), succ(3, Y), plus(1, Z, 3) ==> X = 3, Y = 4, Z = 2
%? succ(_, _) ==> throws(instantiation_error)
%? atom_codes(A, [0'a]), atom_chars(abc, C), atom_length(abc, N), atom_number('12', M), name(X, "12"), upcase_atom(ab, U) ==> A = a, C = [a,b,c], N = 3, M = 12, X = 12, U = 'AB'
%? atom_concat(X, Y, ab) ==> X = '', Y = ab ; X = a, Y = b ; X = ab, Y = ''
%? sub_atom(hello, B, 2, A, S), sub_atom(S, 0, 1, _, l) ==> B = 2, A = 1, S = ll ; B = 3, A = 0, S = lo
%? atomic_list_concat(L, ',', 'a,b'), concat_atom([a,1], A), concat_atom([a,b], -, B), split_string("a b", " ", "", S) ==> L = [a,b], A = a1, B = 'a-b', S = ["a","b"]
%? term_to_atom(f('X',"y"), A), term_to_atom(T, 'g(P, Q, P)') ==> A = 'f(\'X\',"y")', T = g(A,B,A)
%? format("~a~t~10|~2f ~d ~s ~q~n", [a, 1.005, 12, [104,105], 'A b']) ==> prints "a         1.00 12 hi 'A b'\n", true
%? writeq([a- -1, 1-(2-3), -(1), - a, \+a, 'a b', {x,y}, f(:-, (a,b)), "s", (a:-b;c)]) ==> prints "[a- -1,1-(2-3),- 1,-a,\\+a,'a b',{x,y},f(:-,(a,b)),\"s\",(a:-b;c)]", true
%? f(a) =.. 4 ==> throws(type_error(list,4))
%? writef('%w and %d, 100%\\n', [a,'B']) ==> prints "a and 'B', 100%\n", true
