% Clocks, random numbers, messages, captured output and scripts.

get_time(Seconds) :- Seconds is '$now'.

statistics :- Seconds is cputime, format(user_error, '% ~3f seconds~n', [Seconds]).

% Every clock measures the time since the run began. Those that give a list add the time since they were last read.
statistics(Key, Value) :-
    (   \+ atom(Key) -> '$expected'(atom, Key)
    ;   '$statistic'(Key, Found) -> Value = Found
    ;   '$unsupported'(statistics(Key))
    ).

'$statistic'(cputime, Seconds) :- Seconds is cputime.
'$statistic'(process_cputime, Seconds) :- Seconds is cputime.
'$statistic'(runtime, Times) :- '$lap'('$runtime', cputime * 1000, 0, Times).
'$statistic'(walltime, Times) :- '$lap'('$walltime', cputime * 1000, 0, Times).
'$statistic'(real_time, Times) :- Start is truncate('$now' - cputime), '$lap'('$real_time', '$now', Start, Times).
'$statistic'(system_time, [0, 0]).

'$lap'(Clock, Reading, Start, [Now, Since]) :-
    Now is truncate(Reading),
    ( nb_current(Clock, Last) -> true ; Last = Start ),
    nb_setval(Clock, Now),
    Since is Now - Last.

time(Goal) :-
    Start is cputime,
    (   catch('$call_and_tell'(Goal, Last), Ball, ( '$report_time'(Start), throw(Ball) )),
        '$report_time'(Start),
        ( Last == true -> ! ; true )
    ;   '$report_time'(Start), fail
    ).

'$report_time'(Start) :- Seconds is cputime - Start, format(user_error, '% ~3f seconds~n', [Seconds]).

% The run's seed decides all of these.

random(X) :- X is random_float.

maybe :- random(2) =:= 0.
maybe(Probability) :- random_float < Probability.

random_between(Low, High, X) :-
    '$must_be_integer'(Low), '$must_be_integer'(High),
    Low =< High,
    X is Low + random(High - Low + 1).

random(Low, High, X) :-
    (   integer(Low), integer(High) -> Last is High - 1, random_between(Low, Last, X)
    ;   X is Low + (High - Low) * random_float
    ).

random_member(X, List) :- random_select(X, List, _).

random_select(X, List, Rest) :-
    ( is_list(Rest), \+ is_list(List) -> length([_|Rest], Length) ; '$must_be_list'(List), length(List, Length) ),
    random_between(1, Length, Index),
    nth1(Index, List, X, Rest).

random_permutation(List, Shuffled) :-
    (   is_list(Shuffled), \+ is_list(List) -> '$shuffle'(Shuffled, List)
    ;   '$must_be_list'(List), '$shuffle'(List, Shuffled)
    ).

'$shuffle'(List, Shuffled) :-
    map_list_to_pairs('$random_key', List, Keyed),
    keysort(Keyed, Sorted),
    pairs_values(Sorted, Shuffled).

'$random_key'(_, Key) :- Key is random_float.

randseq(Count, High, List) :-
    Count =< High,
    findall(X, between(1, High, X), All),
    '$shuffle'(All, Shuffled),
    length(List, Count),
    append(List, _, Shuffled).

randset(Count, High, Set) :- randseq(Count, High, List), sort(List, Set).

with_output_to(Sink, Goal) :-
    '$begin_capture',
    (   catch(Goal, Ball, ( '$end_capture'(string(_)), throw(Ball) ))
    ->  '$end_capture'(Sink)
    ;   '$end_capture'(string(_)), fail
    ).

% Only errors and warnings are shown.
print_message(Kind, Message) :-
    (   Kind \== error, Kind \== warning -> true
    ;   nonvar(Message), Message = format(Format, Arguments)
    ->  format(string(Text), Format, Arguments), format(user_error, '~w: ~w~n', [Kind, Text])
    ;   '$describe'(Message, Text), format(user_error, '~w: ~w~n', [Kind, Text])
    ).

% As goals, these can only ask for what is there already. library(clpr) changes a whole program, so it needs a directive.
use_module(Source) :-
    (   ground(Source), Source = library(Name), Name \== clpr, term_to_atom(Name, Text), '$is_library'(Text) -> true
    ;   '$unsupported'(use_module(Source))
    ).
use_module(Source, _) :- use_module(Source).
ensure_loaded(Source) :- use_module(Source).

% initialization(Goal, main) ends the run.
'$main'(Goal, Place) :- '$directive'(( Goal -> halt(0) ; '$warn'(Place, failed(Goal)) ), Place), halt(1).

% A script's main/1 gets no arguments.
main :- call(main, []).

% The formatted output of Edinburgh Prolog: %w, %d and %p take an argument, and \n and \l end a line.
writef(Format) :- writef(Format, []).
writef(Format, Arguments) :- text_to_string(Format, Text), string_chars(Text, Chars), '$writef'(Chars, Arguments).

'$writef'([], _).
'$writef'([Char|Chars], Arguments) :-
    (   Char == '%', Chars = [Letter|Rest], Arguments = [X|Others], '$writef_directive'(Letter, Format)
    ->  format(Format, [X]), '$writef'(Rest, Others)
    ;   Char == (\), Chars = [Letter|Rest], memberchk(Letter, [n, l])
    ->  nl, '$writef'(Rest, Arguments)
    ;   Char == '%', Chars = [Letter|_], Arguments = [_|_], char_type(Letter, alnum)
    ->  '$unsupported'(writef(Letter))
    ;   put_char(Char), '$writef'(Chars, Arguments)
    ).

'$writef_directive'(w, '~w').
'$writef_directive'(d, '~q').
'$writef_directive'(p, '~p').
'$writef_directive'(s, '~s').

display(Term) :- write_term(Term, [ignore_ops(true)]).

% These tune or watch other systems, and change no answer.
garbage_collect.
garbage_collect_atoms.
trim_stacks.
set_prolog_stack(_, _).
set_random(_).
style_check(_).
notrace.
nodebug.
debug(_).
nodebug(_).
debug(_, _, _).
debugging(_) :- fail.
