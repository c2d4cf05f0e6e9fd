% Decides who may have a study grant, and explains why in plain words.
%
% Try:  --justify
%       --justify --query 'not eligible(noor)'
%       --justify --query 'eligible(X)' -n 0

#pred eligible(P) :: '@(P) may have the grant'.
#pred not eligible(P) :: '@(P) may not have the grant'.
#pred enrolled(P) :: '@(P) is enrolled'.
#pred age(P, A) :: '@(P) is @(A) years old'.
#pred income(P, I) :: 'the household of @(P) earns @(I)'.
#pred in_need(P) :: '@(P) is in need'.
#pred carer(P) :: '@(P) cares for a relative'.
#pred excluded(P) :: '@(P) is excluded'.
#pred holds_award(P, A) :: '@(P) holds @(A:award)'.
#pred waived(P) :: 'the board has waived the age limit for @(P)'.

eligible(P) :- enrolled(P), in_need(P), not excluded(P).

in_need(P) :- income(P, I), I #< 30000.
in_need(P) :- carer(P), income(P, I), I #< 45000.

excluded(P) :- holds_award(P, _).
excluded(P) :- age(P, A), A #> 30, not waived(P).

% The file does not say what the board decided, so an answer may suppose either.
#abducible waived(P).

enrolled(ines).  age(ines, 22).  income(ines, 41000).  carer(ines).
enrolled(noor).  age(noor, 19).  income(noor, 24000).  holds_award(noor, merit).
enrolled(theo).  age(theo, 34).  income(theo, 18000).

?- eligible(ines).
