use portwright_logic::builtin::{self, Context, Reply};
use portwright_logic::syntax::{self, Dialect, Reader, Style};
use portwright_logic::term::Term;

use crate::random::Random;
use crate::read;

#[test]
fn what_is_written_reads_back() {
    let mut random = Random::new(1);
    let mut extended = Dialect::default();
    for declaration in ["op(200, xf, foo)", "op(500, fy, f)", "op(400, xfy, 'a b')", "op(700, yf, ..)"] {
        let declaration = read(declaration);
        let [priority, kind, name] = declaration.args() else { unreachable!() };
        extended.operators.declare(priority, kind, name).unwrap();
    }
    for dialect in [Dialect::default(), extended] {
        for _ in 0..5000 {
            let term = random.term(4);
            for style in [Style::WRITEQ, Style::CANONICAL, Style { spaced: true, ..Style::WRITEQ }] {
                let text = syntax::write(&term, &dialect.operators, &style);
                let back = syntax::read_term(&text, &dialect).map(|clause| clause.term);
                assert!(back.as_ref() == Ok(&term), "{text} is read as {back:?}");
            }
        }
    }
}

#[test]
fn any_text_is_read_to_its_end_with_errors_inside_it() {
    let pieces = [
        "a", "X", "_", "0", "1", "0'", "0x", "e", "r", "'", "\"", "`", "\\", "\\x", "\\u", "(", ")", "[",
        "]", "{", "}", ",", "|", ".", ".\n", " ", "\n", "\r", "-", ":-", "mod", "%", "/*", "*/", "é", "’",
        "\u{0}", "\u{A0}", "1.0", "Inf",
    ];
    let (mut random, dialect) = (Random::new(2), Dialect::default());
    for _ in 0..50_000 {
        let text = random.text(&pieces, 14);
        let mut reader = Reader::new(&text);
        for (count, clause) in std::iter::from_fn(|| reader.read(&dialect)).enumerate() {
            let range = clause.map_or_else(|error| error.range, |clause| clause.range);
            assert!(text.get(range).is_some() && count < text.len(), "{text:?}");
        }
    }
}

#[test]
fn any_arguments_get_a_reply_or_an_error_that_has_words() {
    let pool = read(
        r#"[X, Y, X, 0, 1, 2, -1, 1.5, 1r3, 1000000000000000000000, 9223372036854775807, a, '', 'éa', "s", [], [a], [97|X],
        [1, 2], f(X), atom(X), user_error, '$capture'(0), xfx, upper(X), [max_depth(1)], '~', '~*c', '~2f', '~t~*|', '~`é', (a-->b)]"#,
    );
    let (pool, mut random, mut context) = (pool.list_items().0, Random::new(3), Context::default());
    let builtins: Vec<_> = builtin::all().collect();
    for _ in 0..100_000 {
        let builtin = random.pick(&builtins);
        let args: Vec<_> = (0..builtin.arity).map(|_| random.pick(&pool).clone()).collect();
        match (builtin.run)(&mut context, &args) {
            Ok(Reply::Each(solutions)) => solutions.take(1).for_each(|row| assert_eq!(row.len(), args.len())),
            Ok(_) => {}
            Err(formal) => {
                let ball = Term::new("error", [formal, Term::Var(0)]);
                let message = builtin::describe_error(&ball, &context.dialect.operators);
                assert!(!message.starts_with("uncaught") && !message.contains('\n'), "{message}");
            }
        }
    }
}
