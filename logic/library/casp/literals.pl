% Proving a literal: hypotheses, and loops.
%
% A literal is a Sign, true or false, and an Atom. The front end gives each predicate a Kind:
%
%   facts(Row)   it has only ground facts, which the goal Row looks up
%   plain        no atom of it depends on itself
%   loop         an atom may depend on itself, but not through a negation
%   choice       an atom may depend on itself through a negation, and the atoms are finitely many
%   open         the same, with no such bound
%
% A literal that is being proved, or has been, has an entry(Sign, Depth, Leans, Done). Depth counts the negations
% above it. Leans is an open list of the unfinished atoms that its proof takes for granted.
% A context is in(Depth, Leans, Ancestors), where Ancestors are the unfinished calls of the kinds loop and open.

% prove(+Kind, +Sign, ?Atom, +Context, -Proof)
prove(facts(Row), Sign, Atom, _, leaf(fact, Sign, Atom)) :-
    !,
    (   Sign == true
    ->  call(Row)
    ;   ground(Atom)
    ->  \+ call(Row)
    ;   instances(Atom, Row, Facts),
        none_of(Facts, Atom)
    ).
prove(Kind, Sign, Atom, Context, Proof) :-
    (   '$casp_entry'(Atom, Entry)
    ->  (   var(Entry)
        ->  prove_ground(Kind, Sign, Atom, Entry, Context, Proof)
        ;   revisit(Kind, Sign, Atom, Entry, Context, Proof)
        )
    ;   finite_part(Atom, Part, Candidate),
        \+ ground(Part)
    ->  instances(Part, Candidate, Parts),
        (   Sign == false,
            none_of(Parts, Part),
            Proof = leaf(fact, false, Atom)
        ;   member(Part, Parts),
            prove(Kind, Sign, Atom, Context, Proof)
        )
    ;   prove_open(Kind, Sign, Atom, Context, Proof)
    ).

% decide(+Kind, +First, ?Atom, +Context, -Sign, -Proof): Atom has the Sign, and First is the one to try first.
decide(Kind, First, Atom, Context, First, Proof) :-
    (   ground(Atom)
    ->  b_getval(guesses, Before),
        prove(Kind, First, Atom, Context, Proof),
        (   b_getval(guesses, Before)
        ->  !
        ;   true
        )
    ;   prove(Kind, First, Atom, Context, Proof)
    ).
decide(Kind, First, Atom, Context, Second, Proof) :-
    opposite(First, Second),
    prove(Kind, Second, Atom, Context, Proof).

opposite(true, false).
opposite(false, true).

% A proof that made no guess holds in every model still possible, so another could add no answer.
% Others are kept only where they are further explanations of the query.
prove_ground(Kind, Sign, Atom, Entry, Context, Proof) :-
    b_getval(guesses, Before),
    nb_getval(doubt, Doubt),
    Context = in(Depth, _, _),
    Entry = entry(Sign, Depth, _, _),
    (   Kind == open
    ->  suppose_ground(Sign, Atom, Entry)
    ;   true
    ),
    \+ violated(Atom, Sign),
    (   ( Kind == loop ; Kind == open )
    ->  descend(Sign, Atom, Entry, Context, Proof)
    ;   expand(Sign, Atom, Entry, Context, Proof)
    ),
    (   b_getval(guesses, Before),
        ( Depth > 0 ; Sign == false ; Kind \== plain )
    ->  !,
        nb_setval(doubt, Doubt)
    ;   true
    ).

prove_open(plain, Sign, Atom, Context, Proof) :-
    expand(Sign, Atom, entry(Sign, _, _, _), Context, Proof).
prove_open(loop, Sign, Atom, Context, Proof) :-
    Context = in(_, _, Ancestors),
    earlier_call(Ancestors, Sign, Atom, Context, Earlier),
    (   Earlier == none
    ->  descend(Sign, Atom, _, Context, Proof)
    ;   revisit(loop, Sign, Atom, Earlier, Context, Proof)
    ).
prove_open(open, Sign, Atom, Context, Proof) :-
    b_getval(open, Open),
    earlier_call(Open, Sign, Atom, Context, Earlier),
    (   Earlier == none
    ->  b_getval(chosen, Chosen),
        keep_apart(Chosen, Sign, Atom),
        keep_apart(Open, Sign, Atom),
        b_setval(open, [Atom-Entry|Open]),
        descend(Sign, Atom, Entry, Context, Proof)
    ;   guess,
        revisit(open, Sign, Atom, Earlier, Context, Proof)
    ).

% earlier_call(+Hypotheses, +Sign, ?Atom, +Context, -Earlier): the entry of the same call made before, or none.
earlier_call(Hypotheses, Sign, Atom, in(_, _, Ancestors), Earlier) :-
    (   identical(Hypotheses, Atom, Entry)
    ->  Earlier = Entry
    ;   not_too_deep(Ancestors),
        meet_ancestors(Ancestors, Sign, Atom, Earlier)
    ).

identical([Hypothesis|Hypotheses], Atom, Entry) :-
    (   Hypothesis = Other-Found,
        Other == Atom
    ->  Entry = Found
    ;   identical(Hypotheses, Atom, Entry)
    ).

% meet_ancestors(+Ancestors, +Sign, ?Atom, -Found): Atom is a ground ancestor, whose entry is Found, or is
% kept from becoming any, and Found is none.
meet_ancestors([], _, _, none).
meet_ancestors([Other-Entry|Ancestors], Sign, Atom, Found) :-
    (   Entry = entry(Sign, _, _, _),
        ground(Other),
        \+ Atom \= Other
    ->  (   differ(Atom, Other, []),
            meet_ancestors(Ancestors, Sign, Atom, Found)
        ;   Atom = Other,
            Found = Entry
        )
    ;   meet_ancestors(Ancestors, Sign, Atom, Found)
    ).

% A call that has come to differ from an ancestor only in its variables may recur for ever, or may find an answer.
not_too_deep([]).
not_too_deep([Atom-entry(Sign, _, _, _)|Ancestors]) :-
    variants(Ancestors, Atom, 0, Variants),
    nb_getval(bound, Bound),
    (   Variants >= Bound
    ->  give_up(limit(recursion(Sign, Atom)))
    ;   Variants > 0
    ->  try_patience(limit(recursion(Sign, Atom)))
    ;   true
    ).

descend(Sign, Atom, Entry, in(Depth, Leans, Ancestors), Proof) :-
    Entry = entry(Sign, Depth, _, _),
    expand(Sign, Atom, Entry, in(Depth, Leans, [Atom-Entry|Ancestors]), Proof).

variants([], _, Count, Count).
variants([Other-_|Ancestors], Atom, Before, Count) :-
    (   Other =@= Atom
    ->  After is Before + 1
    ;   After = Before
    ),
    variants(Ancestors, Atom, After, Count).

expand(true, Atom, entry(_, _, Leans, Done), Context, proved(true, Atom, Proofs)) :-
    Context = in(Depth, _, Ancestors),
    by_rules(Atom, in(Depth, Leans, Ancestors), Proofs),
    Done = true,
    lean_on_each(Leans, Context).
expand(false, Atom, entry(_, _, _, Done), in(Depth, _, Ancestors), proved(false, Atom, Proofs)) :-
    Deeper is Depth + 1,
    by_duals(Atom, in(Deeper, none, Ancestors), Proofs),
    Done = true.

% The atom has been met before. With the other sign, this is an odd loop or a contradiction, and fails.
% Unfinished and false, it closes an even loop or an unfounded set. Unfinished and true, it closes an even loop,
% unless the loop is positive.
revisit(Kind, Sign, Atom, Entry, Context, leaf(How, Sign, Atom)) :-
    Entry = entry(Sign, _, _, Done),
    (   Done == true
    ->  How = known
    ;   Kind == loop
    ->  How = unfounded
    ;   How = assumed,
        guess
    ),
    lean_on(Entry, Context).

% An atom may not support itself, be it directly or through one that was proved by taking it for granted.
% Two unfinished atoms at one depth have no negation between them.
lean_on(Entry, Context) :-
    Context = in(Depth, Leans, _),
    Entry = entry(Sign, Above, Further, Done),
    (   ( Sign == false ; Leans == none )
    ->  true
    ;   Done == true
    ->  lean_on_each(Further, Context)
    ;   Above < Depth,
        guess,
        add_entry(Leans, Entry)
    ).

lean_on_each(Entries, Context) :-
    (   var(Entries)
    ->  true
    ;   Entries = [Entry|Rest],
        lean_on(Entry, Context),
        lean_on_each(Rest, Context)
    ).

% An unfinished entry is told from others by its unbound Done.
add_entry(Entries, Entry) :-
    (   var(Entries)
    ->  Entries = [Entry|_]
    ;   Entries = [entry(_, _, _, Done)|_],
        Entry = entry(_, _, _, Same),
        Done == Same
    ->  true
    ;   Entries = [_|Rest],
        add_entry(Rest, Entry)
    ).

suppose_ground(Sign, Atom, Entry) :-
    b_getval(open, Open),
    keep_apart(Open, Sign, Atom),
    b_getval(chosen, Chosen),
    b_setval(chosen, [Atom-Entry|Chosen]).

% keep_apart(+Hypotheses, +Sign, ?Atom): no instance of Atom is supposed to have the other sign.
keep_apart([], _, _).
keep_apart([Hypothesis|Hypotheses], Sign, Atom) :-
    apart(Hypothesis, Sign, Atom),
    keep_apart(Hypotheses, Sign, Atom).

apart(Other-entry(Supposed, _, _, _), Sign, Atom) :-
    (   Supposed \== Sign,
        functor(Atom, Name, Arity),
        functor(Other, Name, Arity),
        unifier(Atom, Other, [], Unifier)
    ->  guess,
        forbid(Unifier)
    ;   true
    ).
apart(schema(Supposed, Outer, Region, Fit), Sign, Atom) :-
    (   Supposed \== Sign,
        \+ \+ inside(Outer-Atom, Region)
    ->  guess,
        (   Fit == loose
        ->  doubt(lacks(dependent_choice(Sign, Atom)))
        ;   true
        ),
        outside(Outer-Atom, Region)
    ;   true
    ).

% supposed(+Sign, ?Atom): a ground literal that is proved or being proved. It is how violated/2 reads the model.
supposed(Sign, Atom) :-
    (   '$casp_entry'(Atom, Entry)
    ->  nonvar(Entry)
    ;   b_getval(chosen, Chosen),
        member(Atom-Entry, Chosen)
    ),
    Entry = entry(Sign, _, _, _).

% instances(+Template, :Goal, -Instances): the distinct answers of a goal that only lists ground candidates.
instances(Template, Goal, Instances) :-
    copy_term_nat(Template-Goal, Copy-Free),
    findall(Copy, Free, All),
    distinct(All, Instances).

% The order is kept, unless something is repeated.
distinct(List, Distinct) :-
    sort(List, Sorted),
    length(List, Count),
    (   length(Sorted, Count)
    ->  Distinct = List
    ;   Distinct = Sorted
    ).

one_of(Template, Goal) :-
    instances(Template, Goal, Instances),
    member(Template, Instances).

none_of([], _).
none_of([Instance|Instances], Term) :-
    differ(Term, Instance, []),
    none_of(Instances, Term).
