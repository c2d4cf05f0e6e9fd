use portwright_logic::syntax::{self, Dialect, MAX_NESTING, Operators, Reader, Style};
use portwright_logic::term::Term;

use crate::{read, rows, writeq};

#[test]
fn reads_the_standard_syntax() {
    let table = r#"
        a :- b, c ; d -> e ==> :-(a,;(','(b,c),->(d,e)))
        f(a :- b, c | d) ==> f(:-(a,b),'|'(c,d))
        [a, b | T] ==> [a,b|_G0]
        f(X, _, _, X) ==> f(_G0,_G1,_G2,_G0)
        [- 1, -1, -(1), a- -1, a -1, -2^3] ==> [-(1),-1,-(1),-(a,-1),-(a,1),^(-2,3)]
        [- - -, - = -, - = - a, \+ =(a,b), - (a)*b] ==> [-(-(-)),=(-,-),=(-,-(a)),\+(=(a,b)),*(-(a),b)]
        :- dynamic mod/2, b/1 ==> :-(dynamic(','(/(mod,2),/(b,1))))
        f(dynamic, +, :-) ==> f(dynamic,+,:-)
        [0'a, 0''', 0' , 0'\n, 16'ff, 0b101, 0o17, 0xFF] ==> [97,39,32,10,255,5,15,255]
        [1_000_000, 1 000, -2r4, 4r2, -9223372036854775808] ==> [1000000,1000,-1r2,2,-9223372036854775808]
        [1e10, 1E15, 1.5e-7, -1.0Inf, 1.5NaN] ==> [10000000000.0,1.0e+15,1.5e-7,-1.0Inf,1.5NaN]
        ['a\x41\\101\\u00e9''\s\e', "s""", `ab`] ==> ['aAAé\' \x1B\',"s\"",[97,98]]
        /* a */ é(Éa, 日本, →, '[]', {}(x)) % b ==> é(_G0,日本,→,[],{}(x))
        [.<., #=, ::] ==> [.<.,#=,::]
    "#;
    for (text, canonical) in rows(table) {
        assert_eq!(syntax::write(&read(text), &Operators::default(), &Style::CANONICAL), canonical);
    }
}

#[test]
fn writes_what_it_read() {
    let texts = [
        "- 1",
        "- -1",
        "-a",
        "- (a+b)",
        "- 2^3",
        "(- 2)^3",
        "1- -1",
        "\\+ (a,b)",
        "a=(\\+)",
        "[-|-]",
        "a mod b",
        "(a,b)mod(c,d)",
        "f((a:-b),(a,b))",
        "a:-b,c;d->e",
        "@ = a",
        "'A'is\"s\"",
        "{a,b}",
        "'/*'",
        "''",
    ];
    for text in texts {
        assert_eq!(writeq(&read(text)), text);
    }
}

#[test]
fn errors_name_their_cause_and_place() {
    let table = r#"
        f(a, [b). ==> ) @ this `)` does not match the open `[`
        f(a, b. ==> ( @ this `(` is never closed
        f(a)). ==> ) @ this `)` closes no bracket
        f(a) ==> ) @ missing full stop at the end of this clause
        a = b = c. ==> = @ operator priority clash at `=`; add parentheses
        f(a b). ==> b @ expected an operator or `,` or `)`, found `b`
        f(a,). ==> ) @ expected a term, found `)`
        f('a). ==> ' @ the quote ' that opens here is never closed
        f(‘a’). ==> ‘ @ ‘ is a curly quote; Prolog needs the straight one, '
        /* a. ==> /* @ this comment is never closed with `*/`
        f(). ==> () @ a compound without arguments, `f()`, is not supported; write `f`
        X = _{a: 1}. ==> { @ dicts, as in `tag{key: value}`, are not supported
        f (a). ==> ( @ no space may stand between `f` and its `(`
        f(1r0). ==> 1r0 @ this fraction's denominator is zero
    "#;
    for (text, expected) in rows(table) {
        let error = Reader::new(text).read(&Dialect::default()).unwrap().unwrap_err();
        assert_eq!(format!("{} @ {}", &text[error.range], error.message), expected);
    }
}

#[test]
fn reading_goes_on_after_an_error() {
    let text = "#!/usr/bin/env swipl\na('x).\nb('y').\nc(1 2).\nd\ne.\nf(\"z).\ng.";
    let (mut reader, dialect) = (Reader::new(text), Dialect::default());
    let clauses = std::iter::from_fn(|| reader.read(&dialect));
    let seen: Vec<_> = clauses.map(|clause| &text[clause.map_or_else(|e| e.range, |c| c.range)]).collect();
    assert_eq!(seen, ["'", "b('y').", "2", "d", "\"", "g."]);
}

#[test]
fn declared_operators_are_read_and_written() {
    let mut dialect = Dialect::default();
    for declaration in ["op(700, xfx, [.<., #=])", "op(200, xf, !)", "op(0, yfx, mod)"] {
        let declaration = read(declaration);
        let [priority, kind, names] = declaration.args() else { unreachable!() };
        dialect.operators.declare(priority, kind, names).unwrap();
    }
    let clause = syntax::read_term("X .<. 3! + mod(Y, X).", &dialect).unwrap();
    let style = Style { names: &clause.names, ..Style::WRITEQ };
    assert_eq!(syntax::write(&clause.term, &dialect.operators, &style), "X.<.3!+mod(Y,X)");
}

#[test]
fn only_brackets_have_a_limit_of_depth() {
    let nested = |depth| "[".repeat(depth) + "a" + &"]".repeat(depth);
    for text in [
        nested(MAX_NESTING),
        "a,".repeat(100_000) + "a",
        "a+".repeat(100_000) + "a",
        "- ".repeat(100_000) + "1",
    ] {
        assert!(writeq(&read(&text)) == text);
    }
    let error = syntax::read_term(&nested(MAX_NESTING + 1), &Dialect::default()).unwrap_err();
    assert_eq!(error.message, "brackets are nested more than 10000 deep");
}

#[test]
fn equal_names_are_shared() {
    let term = read("f(a, 'a')");
    assert!(matches!(term.args(), [Term::Atom(a), Term::Atom(b)] if std::sync::Arc::ptr_eq(a, b)));
}

#[test]
fn grammar_rules_become_clauses() {
    let table = r#"
        a --> [] ==> a(B,B):-true
        a --> "x", b ==> a([120|A],B):-b(A,B)
        a --> b, ! ==> a(A,B):-b(A,C),!,B=C
        a(X) --> X | call(b, c) ==> a(A,B,C):-phrase(A,B,C);call(b,c,B,C)
        a --> \+ b -> {c} ==> a(A,B):- \+b(A,D),C=A->c,B=C
        a, [x] --> b ==> a(A,B):-b(A,C),B=[x|C]
        a --> 1 ==> type_error(callable,1)
        _ --> a ==> instantiation_error
    "#;
    let names: Vec<_> = (0..9).map(|index| (syntax::variable_name(index), index)).collect();
    for (text, expected) in rows(table) {
        let mut rule = syntax::read_term(text, &Dialect::default()).unwrap();
        let [head, body] = rule.term.args() else { unreachable!() };
        let (Ok(result) | Err(result)) = syntax::expand_grammar_rule(head, body, &mut rule.variables);
        let style = Style { names: &names, ..Style::WRITEQ };
        assert_eq!(syntax::write(&result, &Operators::default(), &style), expected);
    }
}
