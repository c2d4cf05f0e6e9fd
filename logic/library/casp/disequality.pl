% Constructive disequality, and the sorts of variables.
%
% A constrained variable has the attribute state(Sort, Waiting). Sort is number, symbol (any term but a number) or any.
% Each waiting(Done, Goal) is run again, once, when one of its variables gets a value or a sort.

% Stable models are made of finite terms.
unify_finite(Term, Term) :-
    acyclic_term(Term).

% matches(?Term, +Pattern, -Matches): Term is an instance of Pattern, whose variables are new, or is kept from being one.
matches(Term, Pattern, Matches) :-
    (   ground(Term)
    ->  (   Term = Pattern
        ->  Matches = true
        ;   Matches = false
        )
    ;   term_variables(Pattern, Locals),
        equal(Term, Pattern, Locals, Matches)
    ).

% equal(?Left, ?Right, +Locals, -Equal): they unify, or they differ for all values of the variables Locals.
equal(Left, Right, Locals, Equal) :-
    (   unifier(Left, Right, Locals, Unifier)
    ->  (   Unifier = unifier([], _, _)
        ->  Equal = true,
            Left = Right
        ;   Equal = false,
            forbid(Unifier)
        ;   Equal = true,
            Left = Right
        )
    ;   Equal = false
    ).

differ(Left, Right, Locals) :-
    (   unifier(Left, Right, Locals, Unifier)
    ->  forbid(Unifier)
    ;   true
    ).

% unifier(+Left, +Right, +Locals, -unifier(Variables, Values, Free)): they unify just when the Variables have these
% Values, for some values of Free. It works on a copy, so it binds and wakes nothing.
unifier(Left, Right, Locals, unifier(Lefts, Rights, Free)) :-
    (   ground(Left-Right)
    ->  Left == Right,
        Lefts = [], Rights = [], Free = []
    ;   new_variables(Left-Right, Locals, Variables),
        copy_term_nat(Variables-Left-Right, Images-LeftCopy-RightCopy),
        unify_finite(LeftCopy, RightCopy),
        bindings(Variables, Images, Variables, Lefts, Rights),
        new_variables(Rights, Variables, Free)
    ).

bindings([], [], _, [], []).
bindings([Variable|Variables], [Image|Images], All, Lefts, Rights) :-
    (   var(Image),
        \+ occurs_among(All, Image)
    ->  Image = Variable,
        bindings(Variables, Images, All, Lefts, Rights)
    ;   Lefts = [Variable|MoreLefts],
        Rights = [Image|MoreRights],
        bindings(Variables, Images, All, MoreLefts, MoreRights)
    ).

% forbid(+Unifier): not all of its bindings come about. A disequation between numbers becomes < or >, which leaves
% the linear constraints convex. Any set of those that wait can then be met, since there are always more constants.
forbid(unifier(Lefts, Rights, Free)) :-
    (   sorts_clash(Lefts, Rights)
    ->  true
    ;   numeric_pair(Lefts, Rights, Left, Right)
    ->  (   post(=\=, Left, Right)
        ;   Lefts = [_, _|_],
            Left = Right,
            differ(Lefts, Rights, Free)
        )
    ;   Lefts \== [],
        new_variables(Lefts-Rights, Free, Variables),
        wait(Variables, waiting(_, differ(Lefts, Rights, Free)))
    ).

sorts_clash([Left|Lefts], [Right|Rights]) :-
    (   sort_of(Left, Sort),
        other_sort(Sort, Other),
        sort_of(Right, Other)
    ->  true
    ;   sorts_clash(Lefts, Rights)
    ).

numeric_pair([First|Lefts], [Second|Rights], Left, Right) :-
    (   sort_of(First, number),
        sort_of(Second, number)
    ->  Left = First,
        Right = Second
    ;   numeric_pair(Lefts, Rights, Left, Right)
    ).

other_sort(number, symbol).
other_sort(symbol, number).

sort_of(Term, Sort) :-
    (   var(Term)
    ->  waiting_on(Term, Sort, _)
    ;   number(Term)
    ->  Sort = number
    ;   Sort = symbol
    ).

has_sort(Sort, Term) :-
    sort_of(Term, Present),
    (   Present == any
    ->  waiting_on(Term, _, Waiting),
        put_attr(Term, constrained_by, state(Sort, [])),
        wake(Waiting)
    ;   Present == Sort
    ).

waiting_on(Variable, Sort, Waiting) :-
    (   get_attr(Variable, constrained_by, State)
    ->  State = state(Sort, Waiting)
    ;   Sort = any,
        Waiting = []
    ).

wait([], _).
wait([Variable|Variables], Goal) :-
    waiting_on(Variable, Sort, Waiting),
    put_attr(Variable, constrained_by, state(Sort, [Goal|Waiting])),
    wait(Variables, Goal).

% Runs when a constrained variable is bound to Value.
constrained_by(state(Sort, Waiting), Value) :-
    (   Sort == any
    ->  true
    ;   has_sort(Sort, Value)
    ),
    wake(Waiting).

% The oldest first, so that they wait again in the same order.
wake([]).
wake([waiting(Done, Goal)|Waiting]) :-
    wake(Waiting),
    (   var(Done)
    ->  Done = true,
        call(Goal)
    ;   true
    ).

% constrained(+Term): some variable of it is.
constrained(Term) :-
    term_variables(Term, Variables),
    member(Variable, Variables),
    get_attr(Variable, constrained_by, _),
    !.

% new_variables(+Term, +Known, -New): the variables of Term that Known lacks.
new_variables(Term, Known, New) :-
    term_variables(Known, Old),
    term_variables(Old-Term, All),
    after(Old, All, Rest),
    New = Rest.

after([], Rest, Rest).
after([_|Skipped], [_|Items], Rest) :-
    after(Skipped, Items, Rest).

occurs_among([Item|Items], Term) :-
    (   Item == Term
    ->  true
    ;   occurs_among(Items, Term)
    ).
