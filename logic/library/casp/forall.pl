% Universal quantification, which the dual of a rule needs for the variables that only its body has.
%
% Step is the rest of a dual. call(Step, Values, Context, Proof) refutes the body for these values of the variables.

% for_candidates(+Known-Locals, :Candidate, +Atom, :Step, +Context, -Proof): Atom is false unless Candidate lists
% its arguments, so only those values are left. Known are the variables that Step already has.
for_candidates(Known-Locals, Candidate, Atom, Step, Context, Proof) :-
    instances(Known-Locals, Candidate, Instances),
    for_each(Instances, Known, Atom, Step, Context, Proof).

% for_answers(+Known-Locals, +Sorts, +Kind, +Atom, :Step, +Context, -Proof): the same for an atom that no choice
% bears on, if running it happens to give a short list of ground answers.
for_answers(Known-Locals, Sorts, Kind, Atom, Step, Context, Proof) :-
    (   ground(Known),
        all_answers([]-Locals, prove(Kind, true, Atom, Context, _), 1000, Answers),
        Answers \= unknown(_),
        ground(Answers)
    ->  distinct(Answers, Instances),
        for_each(Instances, [], Atom, Step, Context, Proof)
    ;   for_all(Sorts, Step, Context, Proof)
    ).

for_each([], _, Atom, _, _, leaf(fact, false, Atom)).
for_each([Instance|Instances], Known, Atom, Step, Context, [Proofs, leaf(rest, false, Atom)]) :-
    each([Instance|Instances], Known, Step, Context, Proofs).

each([], _, _, _, []).
each([Needed-Values|Instances], Known, Step, Context, [Proof|Proofs]) :-
    matches(Known, Needed, Matches),
    (   Matches == true
    ->  call(Step, Values, Context, Proof)
    ;   Proof = []
    ),
    each(Instances, Known, Step, Context, Proofs).

% for_all(+Sorts, :Step, +Context, -Proof): Step holds for all values of variables with these sorts.
%
% One proof of Step covers a region of values, and what it leaves is covered in turn. A region describes the
% quantified variables together with the outer ones, since a proof that needs X < Y says nothing of X alone.
for_all(Sorts, Step, Context, Proof) :-
    nb_getval(bound, Bound),
    b_getval(nesting, Nesting),
    (   Nesting < 8 * Bound
    ->  Deeper is Nesting + 1
    ;   give_up(limit(quantifier(Step)))
    ),
    b_setval(nesting, Deeper),
    whole_domain(Sorts, Values, Constraints),
    Budget is 200 * Bound,
    cover([[]-region([]-Values, Constraints)], Budget, Step, Context, Proof),
    b_setval(nesting, Nesting).

whole_domain([], [], []).
whole_domain([Sort|Sorts], [Value|Values], Constraints) :-
    (   Sort == number
    ->  Constraints = [sort(number, Value)|Rest]
    ;   Constraints = Rest
    ),
    whole_domain(Sorts, Values, Rest).

% cover(+Parts, +Budget, :Step, +Context, -Proofs): each part is Outer-Region, a region of Outer-Values.
cover([], _, _, _, []).
cover([Part|Parts], Budget, Step, Context, [Proof|Proofs]) :-
    outer_variables(Step, Outer),
    (   Budget > 0
    ->  findall(Found, probe(Part, Outer, Step, Context, Found), Probes)
    ;   doubt(limit(quantifier(Step))),
        Probes = []
    ),
    cover_part(Probes, Part, Outer, Step, Context, Proof, Left),
    append(Parts, Left, Next),
    Less is Budget - 1,
    cover(Next, Less, Step, Context, Proofs).

% A proof can constrain the variables of its goal, and those of the hypotheses that it must not contradict.
outer_variables(Step, Outer) :-
    b_getval(open, Open),
    free_terms(Open, Terms),
    term_variables(Step-Terms, Outer).

free_terms([], []).
free_terms([Hypothesis|Hypotheses], [Term|Terms]) :-
    (   Hypothesis = Term-_
    ->  true
    ;   Hypothesis = schema(_, Term, _, _)
    ),
    free_terms(Hypotheses, Terms).

% Finds the region of the first proof within a part. Any region would do to divide the part, so no other is tried.
probe(Earlier-Region, Outer, Step, Context, Found) :-
    b_getval(guesses, Before),
    nb_getval(doubt, Doubt),
    inside(Earlier-Values, Region),
    settled_call(Step, Values, Context, Proof),
    describe(Outer-Values, Covered),
    !,
    nb_setval(doubt, Doubt),
    (   b_getval(guesses, Before)
    ->  seal(Proof, Sealed),
        Found = certain(Covered, Sealed)
    ;   Found = guessed(Covered)
    ).

settled_call(Step, Values, Context, Proof) :-
    b_getval(delayed, Delayed),
    b_setval(delayed, []),
    call(Step, Values, Context, Proof),
    settled,
    b_setval(delayed, Delayed).

% With no proof, the outer variables must leave the part empty. A proof that made no guess is final.
% Otherwise its region is proved again, for the hypotheses to stay and the other choices to be tried.
cover_part([], Part, _, _, _, [], []) :-
    empty(Part).
cover_part([Found], Part, Outer, Step, Context, Proof, Left) :-
    (   Found = certain(Covered, Proof)
    ->  remainder(Part, Outer, Covered, Left)
    ;   Found = guessed(Covered),
        guess,
        remainder(Part, Outer, Covered, Beyond),
        (   choose_within(Outer-Covered, Step, Context, Proof, Within),
            append(Within, Beyond, Left)
        ;   empty(Outer-Covered),
            Proof = [],
            Left = Beyond
        )
    ).

choose_within(Outer-Region, Step, Context, Proof, Left) :-
    b_getval(open, Before),
    inside(Outer-Values, Region),
    settled_call(Step, Values, Context, Proof),
    describe(Outer-Values, Covered),
    generalise(Before, Outer, Values),
    remainder(Outer-Region, Outer, Covered, Left).

empty(Outer-Region) :-
    regions(Outer, inside(Outer-_, Region), Shadows),
    outside_each(Shadows, Outer).

outside_each([], _).
outside_each([Region|Regions], Term) :-
    outside(Term, Region),
    outside_each(Regions, Term).

remainder(Earlier-Region, Outer, Covered, Parts) :-
    regions(Outer-Values, uncovered(Earlier-Values, Region, Outer-Values, Covered), Regions),
    parts(Regions, Outer, Parts).

uncovered(Term, Region, Wider, Covered) :-
    inside(Term, Region),
    outside(Wider, Covered).

parts([], _, []).
parts([Region|Regions], Outer, [Outer-Region|Parts]) :-
    parts(Regions, Outer, Parts).

% The hypotheses that a proof made about quantified variables are about all their values. Each becomes a
% schema(Sign, Outer, Region, Fit), where Region holds Outer-Atom for the atoms that have the Sign.
% A loose one also speaks of all values of a variable that needed only some, and so may exclude too much.
generalise(Before, Outer, Values) :-
    (   new_variables(Values, Outer, [])
    ->  true
    ;   b_getval(open, After),
        length(Before, Old),
        length(After, All),
        New is All - Old,
        schemas(New, After, Outer, Values, Schemas),
        agree(Schemas),
        append(Schemas, Before, Open),
        b_setval(open, Open)
    ).

schemas(0, _, _, _, []) :-
    !.
schemas(Count, [Hypothesis|Hypotheses], Outer, Values, Schemas) :-
    free_terms([Hypothesis], Free),
    (   new_variables(Free, Outer, [])
    ->  Schemas = [Hypothesis|Rest]
    ;   (   new_variables(Free, Outer-Values, []),
            Hypothesis \= schema(_, _, _, loose)
        ->  Fit = exact
        ;   Fit = loose
        ),
        (   Hypothesis = Atom-entry(Sign, _, _, _)
        ->  regions(Outer-Atom, true, Regions)
        ;   Hypothesis = schema(Sign, Inner, Region, _),
            regions(Outer-Atom, inside(Inner-Atom, Region), Regions)
        ),
        region_schemas(Regions, Sign, Outer, Fit, Schemas, Rest)
    ),
    Fewer is Count - 1,
    schemas(Fewer, Hypotheses, Outer, Values, Rest).

region_schemas([], _, _, _, Schemas, Schemas).
region_schemas([Region|Regions], Sign, Outer, Fit, [schema(Sign, Outer, Region, Fit)|Schemas], Rest) :-
    region_schemas(Regions, Sign, Outer, Fit, Schemas, Rest).

% p(X) and not p(f(X)) agree for any one X, and not for all at once.
agree(Schemas) :-
    (   member(schema(true, Outer, True, _), Schemas),
        member(schema(false, Other, False, _), Schemas),
        inside(Outer-Atom, True),
        inside(Other-Atom, False)
    ->  give_up(lacks(dependent_choice(true, Atom)))
    ;   true
    ).
