% Runs a Büchi automaton on infinite words: induction in coinduction.
%
% A word is accepted if its run meets an accepting state infinitely
% often. "Again and again" is coinductive, and "sooner or later" is
% inductive. This automaton says that every request is granted.

edge(idle, tick, idle).
edge(idle, request, waiting).
edge(waiting, tick, waiting).
edge(waiting, request, waiting).
edge(waiting, grant, idle).

accepting(idle).

:- coinductive accepts/2.

accepts(State, Word) :-
    reaches(State, Word, [], Accepting, Rest),
    accepts(Accepting, Rest).

% Reads on to an accepting state. To be in the same state with the
% same word left is to be going round without one.
reaches(State, Word, Seen, Accepting, Rest) :-
    \+ memberchk(State-Word, Seen),
    Word = [Letter|Letters],
    edge(State, Letter, Next),
    (   accepting(Next)
    ->  Accepting = Next, Rest = Letters
    ;   reaches(Next, Letters, [State-Word|Seen], Accepting, Rest)
    ).

word(prompt, Word) :- Word = [request, grant|Word].
word(ignored, [request|Ticks]) :- Ticks = [tick|Ticks].
word(slow, Word) :- Word = [request, tick, grant|Word].

% `prompt` and `slow` are accepted, and `ignored` is not.
?- word(Name, Word), once(accepts(idle, Word)).
