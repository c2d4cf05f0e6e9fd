% Control, and exceptions.

t(1).
t(2).
t(3).

first(X) :- t(X), !.
branch(X) :- ( t(X), X > 1, ! ; X = none ).
branch(last).
local(X) :- call(( t(X), ! )).
local(4).
condition(X) :- ( t(X), ! -> true ; true ).
condition(4).
then(X) :- ( true -> t(X), ! ; true ).
then(4).
soft(X) :- ( t(X) *-> X > 1, ! ; true ).
soft(4).
variable(G) :- G.
variable(_).
caught(X) :- catch(( t(X), ! ), _, true).
caught(4).
negated(X) :- \+ ( t(X), !, X > 1 ).
deep(0) :- throw(bottom).
deep(N) :- M is N - 1, deep(M), write(never).

%? first(X) ==> X = 1
%? branch(X) ==> X = 2
%? local(X) ==> X = 1 ; X = 4
%? condition(X) ==> X = 1 ; X = 4
%? then(X) ==> X = 1
%? soft(X) ==> X = 2
%? variable(!) ==> true ; true
%? caught(X) ==> X = 1 ; X = 4
%? negated(X) ==> true
%? ( t(X) *-> Y = a ; Y = b ) ==> X = 1, Y = a ; X = 2, Y = a ; X = 3, Y = a
%? ( fail *-> Y = a ; Y = b ) ==> Y = b
%? G = ( t(X) *-> ( t(Y) *-> Y > X ; true ) ; true ), G, true ==> G = t(1)*->(t(2)*->2>1;true);true, X = 1, Y = 2 ; G = t(1)*->(t(3)*->3>1;true);true, X = 1, Y = 3 ; G = t(2)*->(t(3)*->3>2;true);true, X = 2, Y = 3
%? ( fail -> true ) ==> false
%? call(( t(X) ; X = 4 )), X > 2 ==> X = 3 ; X = 4
%? G = !, t(X), G ==> G = !, X = 1 ; G = !, X = 2 ; G = !, X = 3
%? call(( G = !, t(X), G )) ==> G = !, X = 1 ; G = !, X = 2 ; G = !, X = 3
%? call(','(t(X)), X > 2) ==> X = 3
%? call(;, X = 1, X = 2) ==> X = 1 ; X = 2
%? call(( write(a), 1 )) ==> throws(type_error(callable,(write(a),1)))
%? call(( fail, 1 )) ==> throws(type_error(callable,(fail,1)))
%? call(_) ==> throws(instantiation_error)
%? call(1) ==> throws(type_error(callable,1))
%? call("a") ==> throws(type_error(callable,"a"))
%? \+ \+ X = 1, not(fail), once(t(Y)), ignore(fail), ignore(t(Z)) ==> Y = 1, Z = 1
%? nothing(1) ==> throws(existence_error(procedure,nothing/1))
%? between(1, 3, X) ==> X = 1 ; X = 2 ; X = 3
%? between(3, 1, _) ; between(1, 3, 4) ==> false
%? between(1, a, _) ==> throws(type_error(integer,a))
%? between(_, 1, _) ==> throws(instantiation_error)
%? det(between(1, 1, X)) ==> X = 1
%? catch(throw(a), a, X = caught) ==> X = caught
%? catch(throw(a), b, true) ==> throws(a)
%? catch(catch(throw(a), b, X = inner), a, X = outer) ==> X = outer
%? catch(( X = 1, throw(f(X)) ), f(Y), true) ==> Y = 1
%? catch(t(X), _, true), X > 1, catch(throw(X), Y, true) ==> X = 2, Y = 2 ; X = 3, Y = 3
%? catch(t(X), _, write(wrong)), throw(X) ==> throws(1)
%? catch(( t(X), X > 1, throw(X) ), Y, t(Z)) ==> Y = 2, Z = 1 ; Y = 2, Z = 2 ; Y = 2, Z = 3
%? catch(( t(X), ( X =:= 2 -> throw(two) ; true ) ), two, X = caught) ==> X = 1 ; X = caught
%? catch(deep(50), B, true) ==> B = bottom
%? catch(findall(X, ( t(X), X > 2, throw(late) ), _), B, true), findall(Y, t(Y), L) ==> B = late, L = [1,2,3]
%? catch(\+ throw(a), B, true) ==> B = a
%? catch(throw(a), _, throw(b)) ==> throws(b)
%? throw(_) ==> throws(instantiation_error)
%? catch(_, error(E, _), true) ==> E = instantiation_error
%? det(catch(true, _, true)) ==> true
%? setup_call_cleanup(write(a), write(b), write(c)), write(d) ==> prints "abcd", true
%? setup_call_cleanup(true, fail, write(c)) ==> prints "c", false
%? setup_call_cleanup(true, throw(a), ( write(c), throw(b) )) ==> prints "c", throws(a)
%? setup_call_cleanup(fail, true, write(c)) ==> false
%? setup_call_cleanup(true, true, _) ==> throws(instantiation_error)
%? call_cleanup(once(t(X)), fail) ==> X = 1
%? must_be(positive_integer, 1), must_be(list(atom), [a]), must_be(callable, a), must_be(oneof([a]), a), must_be(boolean, true) ==> true
%? must_be(positive_integer, 0) ==> throws(type_error(positive_integer,0))
%? must_be(integer, _) ==> throws(instantiation_error)
%? must_be(list, [a|_]) ==> throws(instantiation_error)
%? must_be(list, a) ==> throws(type_error(list,a))
%? must_be(list(integer), [a]) ==> throws(type_error(integer,a))
%? must_be(var, a) ==> throws(uninstantiation_error(a))
%? must_be(ground, f(_)) ==> throws(instantiation_error)
%? must_be(between(1, 2), 3) ==> throws(type_error(between(1,2),3))
%? must_be(shape, a) ==> throws(existence_error(type,shape))
%? is_of_type(chars, [a]), is_of_type(text, "a"), \+ is_of_type(nonneg, -1) ==> true
%? domain_error(colour, 1) ==> throws(domain_error(colour,1))
%? assertion(X = 1) ==> true
%? b_setval(v, 1), ( b_setval(v, 2), fail ; b_getval(v, X) ) ==> X = 1
%? nb_setval(w, 1), ( nb_setval(w, 2), fail ; nb_getval(w, X) ) ==> X = 2
%? nb_getval(unset, _) ==> throws(existence_error(variable,unset))
%? with_output_to(atom(A), ( write(a), with_output_to(string(S), write(b)), write(c) )) ==> A = ac, S = "b"
%? \+ with_output_to(atom(_), ( write(a), fail )), catch(with_output_to(atom(_), throw(x)), x, write(b)) ==> prints "b", true
%? statistics(runtime, [_T,_D]), integer(_T), integer(_D), statistics(cputime, _C), float(_C), get_time(_N), _N > 1.0e9 ==> true
%? statistics(walltime, [_,_]), statistics(real_time, [_,_]), statistics(process_cputime, _), garbage_collect ==> true
%? time(t(X)) ==> X = 1 ; X = 2 ; X = 3
%? random(_F), _F < 1, random_between(3, 3, X), random_member(Y, [a]), random(1, 2, Z), random_permutation([1,2,3], _P), msort(_P, L) ==> X = 3, Y = a, Z = 1, L = [1,2,3]
%? randset(3, 3, S), random_select(X, [a], R), \+ random_member(_, []) ==> S = [1,2,3], X = a, R = []
