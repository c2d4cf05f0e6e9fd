% Regions: sets of terms, as data.
%
% region(Pattern, Constraints) holds the instances of Pattern that meet the Constraints. It shares no variable with
% anything else. A constraint is sort(Sort, Variable), linear(Relation) or differ(Lefts, Rights, Locals).

inside(Term, Region) :-
    copy_term(Region, region(Pattern, Constraints)),
    unify_finite(Term, Pattern),
    meet_all(Constraints).

% The answers exclude each other.
outside(Term, Region) :-
    copy_term(Region, region(Pattern, Constraints)),
    matches(Term, Pattern, Matches),
    (   Matches == true
    ->  break_one(Constraints)
    ;   true
    ).

meet_all([]).
meet_all([Constraint|Constraints]) :-
    meet(Constraint),
    meet_all(Constraints).

break_one([Constraint|Constraints]) :-
    (   break_it(Constraint)
    ;   Constraints \== [],
        meet(Constraint),
        break_one(Constraints)
    ).

meet(sort(Sort, Term)) :-
    has_sort(Sort, Term).
meet(linear(Relation)) :-
    {Relation}.
meet(differ(Lefts, Rights, Locals)) :-
    differ(Lefts, Rights, Locals).

break_it(sort(Sort, Term)) :-
    other_sort(Sort, Other),
    has_sort(Other, Term).
break_it(linear(Relation)) :-
    Relation =.. [Operator, Left, Right],
    negated(Operator, Negated),
    post(Negated, Left, Right).
break_it(differ(Lefts, Rights, _)) :-
    unify_finite(Lefts, Rights).

% describe(+Term, -Region): the values that the constraints allow Term. It may take several answers to give them all.
describe(Term, Region) :-
    projection(Term, Found),
    (   Found = inexact(Why)
    ->  give_up(Why)
    ;   Region = Found
    ).

% regions(+Term, :Goal, -Regions): exactly the values that the answers of Goal allow Term.
regions(Term, Goal, Regions) :-
    findall(Region, ( call(Goal), projection(Term, Region) ), Regions),
    (   memberchk(inexact(Why), Regions)
    ->  give_up(Why)
    ;   true
    ).

% A disequation with a hidden number in it may or may not restrict the rest. Once the variable that is compared
% with that number has a sort, the disequation is either true or linear.
projection(Term, Region) :-
    term_variables(Term, Variables),
    constraints_on(Variables, Constraints),
    (   member(differ(Lefts, Rights, Locals), Constraints),
        new_variables(Lefts-Rights, Variables-Locals, [_|_])
    ->  (   unsorted_pair(Lefts, Rights, Unsorted)
        ->  ( has_sort(number, Unsorted) ; has_sort(symbol, Unsorted) ),
            projection(Term, Region)
        ;   copy_term_nat(inexact(lacks(projection(Lefts, Rights))), Region)
        )
    ;   copy_term_nat(region(Term, Constraints), Region)
    ).

unsorted_pair([Left|Lefts], [Right|Rights], Unsorted) :-
    (   sort_of(Left, any), sort_of(Right, number)
    ->  Unsorted = Left
    ;   sort_of(Left, number), sort_of(Right, any)
    ->  Unsorted = Right
    ;   unsorted_pair(Lefts, Rights, Unsorted)
    ).

% constraints_on(+Term, -Constraints): what is known of the variables of Term, with sorts first.
constraints_on(Term, Constraints) :-
    term_variables(Term, Variables),
    sorts(Variables, Numbers, Constraints, Linear),
    (   Numbers == []
    ->  Linear = Differences
    ;   '$clpq_project'(Numbers, Relations),
        linear_constraints(Relations, Linear, Differences)
    ),
    differences(Variables, Variables, [], Differences).

sorts([], [], Constraints, Constraints).
sorts([Variable|Variables], Numbers, Constraints, Rest) :-
    sort_of(Variable, Sort),
    (   Sort == any
    ->  Constraints = Others
    ;   Constraints = [sort(Sort, Variable)|Others]
    ),
    (   Sort == number
    ->  Numbers = [Variable|More]
    ;   Numbers = More
    ),
    sorts(Variables, More, Others, Rest).

linear_constraints([], Constraints, Constraints).
linear_constraints([Relation|Relations], [linear(Relation)|Constraints], Rest) :-
    linear_constraints(Relations, Constraints, Rest).

differences([], _, Differences, Differences).
differences([Variable|Variables], Visible, Later, Differences) :-
    differences(Variables, Visible, Later, Others),
    waiting_on(Variable, _, Waiting),
    live_differences(Waiting, Visible, Others, Differences).

% A hidden variable that need not be a number can take a new constant, which meets every disequation on it.
live_differences([], _, Differences, Differences).
live_differences([waiting(Done, Goal)|Waiting], Visible, Found, Differences) :-
    (   var(Done),
        Goal = differ(Lefts, Rights, Locals),
        \+ occurs_among(Found, Goal),
        new_variables(Lefts-Rights, Visible-Locals, Hidden),
        \+ ( member(Variable, Hidden), \+ sort_of(Variable, number) )
    ->  live_differences(Waiting, Visible, [Goal|Found], Differences)
    ;   live_differences(Waiting, Visible, Found, Differences)
    ).
