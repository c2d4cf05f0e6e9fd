% Directives, and rules with =>.

:- op(700, xfx, likes).
:- op(200, xfy, [and, or]).
:- discontiguous colour/1.
:- dynamic seen/1.
:- initialization(assertz(seen(last))).
:- assertz(seen(first)).

colour(red).
ann likes bob and cy.
colour(green).

:- if(current_prolog_flag(bounded, true)).
size(small).
:- if(true).
size(nested).
:- endif.
:- elif(( exists_source(library(lists)), \+ current_predicate(unknown/3) )).
size(large).
:- else.
size(other).
:- endif.

sign(0, S) => S = zero.
sign(N, S), number(N), N > 0 => S = positive.
sign(-_, S) => S = negative.

% These hide the library's, which must go on using its own.
partition(_, _, mine, mine).
append(_, mine).

:- set_prolog_flag(double_quotes, codes).
word("ab").
:- set_prolog_flag(double_quotes, string).

%? X likes Y ==> X = ann, Y = bob and cy
%? current_op(P, T, and) ==> P = 200, T = xfy
%? colour(C) ==> C = red ; C = green
%? seen(X) ==> X = first ; X = last
%? size(S) ==> S = large
%? word(W) ==> W = [97,98]
%? sign(0, A), sign(3, B), sign(-x, C) ==> A = zero, B = positive, C = negative
%? sign(0, positive) ==> false
%? catch(sign(_, _), error(existence_error(What, _), _), true) ==> What = matching_rule
%? partition(a, b, C, _), include(integer, [a,1], L) ==> C = mine, L = [1]
%? atom_concat(ex, clude, _Name), call(_Name, integer, [a,1], L) ==> L = [a]
%? atom_concat(ord_, union, _Name), call(_Name, [[b],[a]], L) ==> L = [a,b]
