% Lists.

append([], List, List).
append([X|Front], Back, [X|List]) :- append(Front, Back, List).

% Looking one item ahead leaves no choice point after the last.
member(X, [First|Rest]) :- '$member'(Rest, X, First).

'$member'(_, X, X).
'$member'([Next|Rest], X, _) :- '$member'(Rest, X, Next).

memberchk(X, List) :- member(X, List), !.
