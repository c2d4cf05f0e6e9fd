% Reasons over a stream of reports, in which a later one overrides an earlier.
%
% The first report is about every room at once, so its answer is a disequality.
%
% Try:  -n 0
%       --query 'T #> 15, current(T, Report)' -n 0

report(0, dark(Room)).
report(10, lit(hall)).
report(20, lit(attic)).
report(30, dark(hall)).

contrary(dark(Room), lit(Room)).
contrary(lit(Room), dark(Room)).

current(T, Report) :- report(T, Report), not overridden(T, Report).
overridden(T, Report) :- Later #> T, report(Later, Other), contrary(Report, Other).

#show current/2.

?- current(T, Report).
