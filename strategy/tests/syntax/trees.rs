//! Texts, and the trees that they mean as the printer shows them.

use portwright_graphs::Value;
use portwright_rules::syntax::{ExprKind, ItemKind, quoted};
use portwright_rules::{Diagnostic, Spanned};
use portwright_strategy::source::{FileId, Sources};
use portwright_strategy::syntax::*;

use crate::{model, parsed, source};

type Parse<T> = fn(&Sources, FileId) -> Result<Spanned<T>, Vec<Diagnostic>>;

fn check_printed<T: ToString>(parse: Parse<T>, cases: &[(&str, &str)]) {
    for (text, printed) in cases {
        assert_eq!(parsed(parse, text).value.to_string(), *printed, "{text}");
    }
}

/// Each text must mean what it does with its parentheses spelt out, and be printed without them.
fn check_grouping<T: ToString + PartialEq>(parse: Parse<T>, cases: &[(&str, &str)]) {
    for (text, grouped) in cases {
        assert!(parsed(parse, text) == parsed(parse, grouped), "{text} is not {grouped}");
        check_printed(parse, &[(grouped, text)]);
    }
}

#[test]
fn operators_have_their_precedence() {
    check_grouping(
        parse_expr,
        &[
            ("a + b * c", "a + (b * c)"),
            ("a - b - c", "(a - b) - c"),
            ("a / b % c", "(a / b) % c"),
            ("-a * b", "(-a) * b"),
            ("a or b and c", "a or (b and c)"),
            ("not a == b and c", "(not (a == b)) and c"),
            ("a + 1 < b or s =~ t", "((a + 1) < b) or (s =~ t)"),
        ],
    );
    check_grouping(parse_focus, &[("a + b & c", "a + (b & c)"), ("a \\ b + c \\ d", "((a \\ b) + c) \\ d")]);
    check_grouping(
        parse_strategy,
        &[
            ("a; b | c orelse d || e", "a; (b | (c orelse (d || e)))"),
            ("a || b orelse c | d; e", "(((a || b) orelse c) | d); e"),
            ("a || b ||| c || d", "((a || b) ||| c) || d"),
            ("a | f + g = h; b", "(a | ((f + g) = h)); b"),
        ],
    );
}

#[test]
fn literals_have_their_values() {
    for (text, value) in [
        ("-5", Value::Int(-5)),
        ("- 5", Value::Int(-5)),
        ("-9223372036854775808", Value::Int(i64::MIN)),
        ("18446744073709551616", Value::integer((1u128 << 64).into())),
        ("2.5E-1", Value::Float(0.25)),
        ("1e3", Value::Float(1000.0)),
        ("-0.0", Value::Float(0.0)),
        ("false", Value::Bool(false)),
        (r#""a\"\\\n\r\t\u{e9}""#, Value::text("a\"\\\n\r\té")),
        (r#""\d+\.\u00e9 // \`""#, Value::text(r"\d+\.\u00e9 // \`")),
    ] {
        assert_eq!(parsed(parse_expr, text).value, ExprKind::Literal(value), "{text}");
    }
}

#[test]
fn expressions_have_several_spellings() {
    check_printed(
        parse_expr,
        &[
            ("!a&&b||c", "not a and b or c"),
            ("NOT a AND b Or c", "not a and b or c"),
            ("a--1", "a - -1"),
            ("a-1", "a - 1"),
            ("-(1)", "-(1)"),
            ("max (a,\n b,)", "max(a, b)"),
            ("random()", "random()"),
            ("degree(x.$p) > 0 and $T != \"A\"", "degree(x.$p) > 0 and $T != \"A\""),
            ("not + and * or", "`not` + and * or"),
            ("nothing or truest", "nothing or truest"),
            ("(a < b) == c", "(a < b) == c"),
        ],
    );
}

#[test]
fn focusing_has_several_spellings() {
    check_printed(
        parse_focus,
        &[
            ("crtGraph[cup]CRTPOS[CAP]crtban", "CrtGraph + CrtPos & CrtBan"),
            ("∅∪[emptySet]∩empty", "Empty + Empty & Empty"),
            ("allsuc(nextsuc(onesuc(ONE(All(f)))))", "AllSuc(NextSuc(OneSuc(one(all(f)))))"),
            ("property(crtGraph,node,a==\"x\" && b<1)", "Property(a == \"x\" and b < 1, CrtGraph)"),
            ("Property(root, f)", "Property(root, f)"),
            ("Property(a + b, f + g)", "Property(a + b, f + g)"),
            ("Property(f, Node)", "property(f, node)"),
            ("Property(node, node + f)", "Property(node, `node` + f)"),
            ("ngb(f,port,state==\"next\")", "ngb(f, port, state == \"next\")"),
            ("NgbIn(ngbout(f, edge), node,)", "ngbIn(ngbOut(f, edge), node)"),
            ("one + property + emptyish", "one + property + emptyish"),
        ],
    );
}

#[test]
fn strategies_have_several_spellings() {
    check_printed(
        parse_strategy,
        &[
            ("id;FAIL;", "Id; Fail"),
            ("(a)orelse(b)ORELSE(c)", "a orelse b orelse c"),
            ("(a; b;); c", "(a; b); c"),
            ("repeat(a)(3)", "repeat(a)max(3)"),
            ("While (a)\n do (b) MAX (0)", "while(a)do(b)max(0)"),
            ("if(a) then(b)\n else(for(2)do(c))", "if(a)then(b)else(for(2)do(c))"),
            ("try(not(match(first(all(a||b)))))", "try(not(match(first(all(a || b)))))"),
            ("setpos(one(f)); setban(all(f)); isempty(f)", "setPos(one(f)); setBan(all(f)); isEmpty(f)"),
            ("one(crtPos)=all(f)", "one(CrtPos) = all(f)"),
            ("(f)!=g; f[subset](g)", "f != g; f [subSet] g"),
            ("ppick(a; b, 0.25, c, 0.75,)", "ppick(a; b, 0.25, c, 0.75)"),
            ("one(ppick(a, b, {1, 0}))", "one(ppick(a, 1.0, b, 0.0))"),
            (
                "repeat(repeat); max | one | if; rule; node orelse idle",
                "repeat(repeat); max | one | if; rule; node orelse idle",
            ),
            ("`Id`; `two words`", "`Id`; `two words`"),
        ],
    );
    assert!(
        matches!(parsed(parse_strategy, "a; b; c").value, StrategyKind::Sequence(steps) if steps.len() == 3)
    );
}

#[test]
fn items_end_at_a_line_end_unless_it_continues() {
    for (text, printed) in [
        ("a.p--b.q;a.p->b.$q{w:1}", "a.p -- b.q; a.p -> b.$q {w: 1}"),
        (
            "x: T {a: 1}\ne: x.p -- y.q\nx: _; y: $T; z: `_`",
            "x: T {a: 1}; e: x.p -- y.q; x: _; y: $T; z: `_`",
        ),
        ("x {\n a: 1, // one\n b: v\n + 1,\n}\ny", "x {a: 1, b: v + 1}; y"),
        ("a.p --\n b.q", "a.p -- b.q"),
        ("where a and\n b\n or c\nd", "where a and b or c; d"),
        ("where\n a > 1\nb", "where a > 1; b"),
        ("where (a\n and\n b)", "where a and b"),
        ("where a\nand: T\nwhere b\nor\nwhere c\nand.p", "where a; and: T; where b; or; where c; and.p"),
        ("closed a.p,\n b.q,; anchor a, b", "closed a.p, b.q; anchor a, b"),
        (
            "bridge to.to to to.to, b.q; wire a.p, b.q; drop a.p",
            "bridge to.to to to.to, b.q; wire a.p, b.q; drop a.p",
        ),
        ("position none; ban `none`; ban none, a", "position none; ban `none`; ban `none`, a"),
        (
            "wire: node; where.position -- rule.next; ban {where: where}",
            "wire: node; where.position -- rule.next; ban {where: where}",
        ),
        ("unless\n{ u: A\n unless {} ;; u.p -- a.p }", "unless { u: A; unless {}; u.p -- a.p }"),
        ("été: 型 /* c */ {größe: 1} /// c\r\n\r\n", "été: 型 {größe: 1}"),
    ] {
        let items: Vec<_> = parsed(parse_items, text).iter().map(|item| item.value.to_string()).collect();
        assert_eq!(items.join("; "), printed, "{text}");
    }
}

#[test]
fn a_keyword_alone_is_a_name() {
    for item in parsed(parse_items, "position\nwhere\nwire\nunless\nclosed\nwhere\ndrop") {
        assert!(matches!(item.value, ItemKind::Mention { .. }), "{item:?}");
    }
}

#[test]
fn any_text_can_be_a_name() {
    for (name, written) in [("é_1", "é_1"), ("", "``"), ("1", "`1`"), ("a`b\\c\n", r"`a\`b\\c\n`")] {
        assert_eq!(quoted(name), written);
        assert_eq!(parsed(parse_expr, written).value, ExprKind::Variable(name.to_owned()));
    }
}

#[test]
fn a_model_prints_tidily() {
    let text = "import \"a.pw\" node A node B(p,q{next:true},)\n{v:-1};
        //// not a doc
        /// The start.
        ///
        ///   Indented.
        graph main { a.p -> b.q {w: 1.5}; a: A; a.p {on: true}; position a
          ban b; position b,
          c } /// not a doc either
        rule r{a:A=>a}focus f=CrtPos;strategy main=r;
        rule orelse { => }";
    let printed = "import \"a.pw\"\n\nnode A\nnode B(p, q {next: true}) {v: -1}\n
/// The start.\n///\n///   Indented.
graph main {\n  a: A\n  a.p {on: true}\n  a.p -> b.q {w: 1.5}\n  position a, b, c\n  ban b\n}\n
rule r {\n  a: A\n=>\n  a\n}\n\nfocus f = CrtPos\n\nstrategy main = r\n\nrule orelse {\n=>\n}\n";
    assert_eq!(model(text).to_string(), printed);
}

#[test]
fn a_long_strategy_has_a_line_for_each_step() {
    let name = "x".repeat(60);
    let printed = model(&format!("strategy s = {name}; {name} | b")).to_string();
    assert_eq!(printed, format!("strategy s =\n  {name};\n  {name} | b\n"));
}

#[test]
fn spans_are_exact() {
    let declarations = [
        "node A",
        "node B(p) {a: 1}",
        "graph g { a: A\n}",
        "rule r { => }",
        "focus f = (a)",
        "strategy s = a;",
    ];
    let mut sources = Sources::new();
    sources.add("first.pw", "node First");
    let file = sources.add("m.pw", declarations.join(" // remark\n\n/// Doc.\n") + "\n// end");
    let spans = parse_model(&sources, file).0.declarations.into_iter().map(|declaration| declaration.span);
    assert_eq!(spans.map(|span| sources.text(span)).collect::<Vec<_>>(), declarations);

    let (sources, file) = source(" (a) | repeat( b ) ; `c` ");
    let StrategyKind::Sequence(steps) = parse_strategy(&sources, file).unwrap().value else { panic!() };
    assert_eq!([sources.text(steps[0].span), sources.text(steps[1].span)], ["(a) | repeat( b )", "`c`"]);
}
