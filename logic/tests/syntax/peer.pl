% Answers each line of input with one line, in the form that the tests give Portwright's answer.

serve(Task) :-
    set_stream(user_input, encoding(utf8)),
    set_stream(user_output, encoding(utf8)),
    repeat,
    read_line_to_string(user_input, Line),
    (   Line == end_of_file
    ->  !
    ;   catch(call(Task, Line), error(Error, _), writeq(Error)),
        nl,
        fail
    ).

rewrite(Line) :-
    term_string(Term, Line),
    writeq(Term).

evaluate(Line) :-
    term_string(Expression, Line),
    catch(Value is Expression, error(_, _), Value = error),
    writeq(Value).

solve(Line) :-
    term_string(Goal, Line, [variable_names(Names)]),
    convlist(shown, Names, Shown),
    with_output_to(string(Printed), catch(findall(Shown, Goal, Result), error(Result, _), true)),
    (   Printed == ""
    ->  writeq(Result)
    ;   format("~q ~q", [Printed, Result])
    ).

shown(Name = Value, Value) :-
    \+ sub_atom(Name, 0, _, _, '_').
