% Running grammar rules, and the non-terminals of dcg/basics, which read lists of codes.

phrase(Body, List) :- phrase(Body, List, []).

phrase(Body, List, Rest) :- '$must_start_list'(List), '$must_start_list'(Rest), call_dcg(Body, List, Rest).

'$must_start_list'(List) :- ( ( var(List) ; List = [] ; List = [_|_] ) -> true ; type_error(list, List) ).

call_dcg(Body, Start, End) :-
    ( var(Body) -> instantiation_error(Body) ; '$grammar_body'(Body, From, To, Goal) ),
    From = Start,
    To = End,
    call(Goal).

dcg_translate_rule(Rule, Clause) :- '$grammar_rule'(Rule, Clause).

expand_term(Term, Expanded) :- ( '$grammar_rule'(Term, Clause) -> Expanded = Clause ; Expanded = Term ).

eos([], []).

remainder(Rest, Rest, []).

string([]) --> [].
string([Code|Codes]) --> [Code], string(Codes).

string_without(Ends, Codes) --> { string(Ends) -> string_codes(Ends, Stops) ; Stops = Ends }, '$until'(Stops, Codes).

'$until'(Stops, [Code|Codes]) --> [Code], { \+ memberchk(Code, Stops) }, !, '$until'(Stops, Codes).
'$until'(_, []) --> [].

'$code_of'(Type, Code) --> [Code], { nonvar(Code), code_type(Code, Type) }.

'$codes_of'(Type, [Code|Codes]) --> [Code], { nonvar(Code), code_type(Code, Type) }, !, '$codes_of'(Type, Codes).
'$codes_of'(_, []) --> [].

blank --> '$code_of'(space, _).
blanks --> '$codes_of'(space, _).
white --> '$code_of'(white, _).
whites --> '$codes_of'(white, _).
nonblank(Code) --> '$code_of'(graph, Code).
nonblanks(Codes) --> '$codes_of'(graph, Codes).

blanks_to_nl --> ( "\n" -> [] ; blank -> blanks_to_nl ; eos ).

eol --> ( "\n" -> [] ; "\r\n" -> [] ; eos ).

alpha_to_lower(Lower) -->
    [Code],
    { code_type(Code, alpha), char_code(Char, Code), downcase_atom(Char, Small), char_code(Small, Lower) }.

digit(Code) --> [Code], { code_type(Code, digit) }.
digits(Codes) --> '$codes_of'(digit, Codes).

xdigit(Weight) --> [Code], { code_type(Code, xdigit(Weight)) }.

xdigits([Weight|Weights]) --> xdigit(Weight), !, xdigits(Weights).
xdigits([]) --> [].

xinteger(Value) --> { integer(Value) }, !, '$formatted'('~16r', Value).
xinteger(Value) --> xdigit(First), xdigits(Weights), { foldl('$next_hexadecimal', Weights, First, Value) }.

'$next_hexadecimal'(Weight, Before, After) :- After is Before * 16 + Weight.

% Given a number, these write it.
integer(Value) --> { integer(Value) }, !, '$formatted'('~w', Value).
integer(Value) --> '$signed_digits'(Codes, []), { number_codes(Value, Codes) }.

number(Value) --> { nonvar(Value) }, !, '$formatted'('~w', Value).
number(Value) -->
    '$signed_digits'(Codes, Fraction), '$fraction'(Fraction, Exponent), '$exponent'(Exponent),
    { number_codes(Value, Codes) }.

float(Value) --> { float(Value) }, !, '$formatted'('~w', Value).
float(Value) --> number(Number), { float(Number), Value = Number }.

atom(Atom) --> { nonvar(Atom) }, '$formatted'('~w', Atom).

'$formatted'(Format, Value, Start, End) :- format(codes(Start, End), Format, [Value]).

'$signed_digits'(Codes, Rest) -->
    ( "-" -> { Codes = [0'-|Digits] } ; "+" -> { Codes = Digits } ; { Codes = Digits } ),
    '$digits'(Digits, Rest).

'$digits'([First|Codes], Rest) --> digit(First), digits(Others), { append(Others, Rest, Codes) }.

'$fraction'(Codes, Rest) --> ( ".", '$digits'(Digits, Rest) -> { Codes = [0'.|Digits] } ; { Codes = Rest } ).

'$exponent'(Codes) --> ( ( "e" ; "E" ), '$signed_digits'(Digits, []) -> { Codes = [0'e|Digits] } ; { Codes = [] } ).
