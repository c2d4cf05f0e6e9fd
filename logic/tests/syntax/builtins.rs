use std::collections::BTreeMap;

use portwright_logic::builtin::{self, Context, Reply};
use portwright_logic::syntax::{self, Dialect, Operators};
use portwright_logic::term::Term;

use crate::{read, rows, writeq};

/// Goals on which SWI-Prolog agrees.
pub const SHARED: &str = include_str!("builtins.txt");

type Bindings = BTreeMap<u64, Term>;

fn resolve(term: &Term, bindings: &Bindings) -> Term {
    term.map_variables(&mut |number| {
        bindings.get(&number).map_or(Term::Var(number), |to| resolve(to, bindings))
    })
}

fn unify(a: &Term, b: &Term, bindings: &mut Bindings) -> bool {
    match (resolve(a, bindings), resolve(b, bindings)) {
        (a, b) if a == b => true,
        (Term::Var(number), value) | (value, Term::Var(number)) => bindings.insert(number, value).is_none(),
        (Term::Compound(a), Term::Compound(b)) if a.name == b.name && a.args.len() == b.args.len() => {
            a.args.iter().zip(&b.args).all(|(a, b)| unify(a, b, bindings))
        }
        _ => false,
    }
}

fn solve(goals: &[&Term], bindings: &Bindings, context: &mut Context) -> Result<Vec<Bindings>, Term> {
    let [goal, rest @ ..] = goals else { return Ok(vec![bindings.clone()]) };
    let goal = resolve(goal, bindings);
    let (name, args) = goal.parts().unwrap();
    let builtin = builtin::all().find(|builtin| builtin.name == name && builtin.arity == args.len()).unwrap();
    let choices: Vec<Vec<_>> = match (builtin.run)(context, args)? {
        Reply::No => Vec::new(),
        Reply::Once(pairs) => vec![pairs],
        Reply::Each(rows) => {
            let mut renamed = |term: Term| term.map_variables(&mut |_| context.fresh());
            rows.map(|row| args.iter().cloned().zip(row.into_iter().map(&mut renamed)).collect()).collect()
        }
    };
    let mut solutions = Vec::new();
    for pairs in choices {
        let mut bindings = bindings.clone();
        if pairs.iter().all(|(a, b)| unify(a, b, &mut bindings)) {
            solutions.extend(solve(rest, &bindings, context)?);
        }
    }
    Ok(solutions)
}

/// What a conjunction prints, in quotes if anything; then its error, or each solution's values of the
/// variables whose names do not begin with `_`.
pub fn outcome(goal: &str) -> String {
    let (clause, mut context) = (syntax::read_term(goal, &Dialect::default()).unwrap(), Context::default());
    let shown = clause.names.iter().filter(|(name, _)| !name.starts_with('_'));
    let shown = Term::list(shown.map(|(_, number)| Term::Var(*number)));
    let result = solve(&clause.term.operands(","), &Bindings::new(), &mut context).map_or_else(
        |error| error,
        |found| Term::list(found.iter().map(|bindings| resolve(&shown, bindings))),
    );
    match context.output[0].as_str() {
        "" => writeq(&result),
        printed => format!("{} {}", writeq(&Term::string(printed)), writeq(&result)),
    }
}

fn check(table: &str) {
    let wrong =
        rows(table).map(|(goal, expected)| (goal, expected, outcome(goal))).filter(|row| row.1 != row.2);
    let wrong: Vec<_> =
        wrong.map(|(goal, expected, found)| format!("{goal}\n  {expected}\n  {found}")).collect();
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn goals_have_their_answers() {
    check(SHARED);
}

#[test]
fn goals_of_our_own_have_their_answers() {
    check(
        r#"
        write(a), '$begin_capture', format("b~t~3|"), '$begin_capture', write(c), '$end_capture'(atom(X)), current_output(_S), write(_S, d), '$end_capture'(string(Y)), write(e) ==> "ae" [[c,"b  d"]]
        set_output(user_error), write(a), write(user_output, b), current_output(S) ==> "b" [[user_error]]
        '$grammar_body'(([a], b), s0, s, (s0 = [a|m], G)) ==> [[b(m,s)]]
        '$grammar_rule'((a --> b), (a(x, y) :- B)) ==> [[b(x,y)]]
        text_concat(a, "b", X), text_concat([a], Y, [a, b]), text_concat(a, b, Z) ==> [["ab",[b],ab]]
        atom_length([], X), atom_chars([], Y), string_length([], Z) ==> [[2,['[',']'],0]]
        set_prolog_flag(occurs_check, true) ==> unsupported(set_prolog_flag(occurs_check,true))
        set_prolog_flag(occurs_check, false), current_prolog_flag(max_integer, X) ==> [[9223372036854775807]]
        term_to_atom(_, 'f(') ==> syntax_error('expected a term, found the end of the text')
        format("~@", [true]) ==> unsupported(format(~@))
        tab(10**12) ==> resource_error(text_size)
        format("~1000000000000c", [97]) ==> resource_error(text_size)
        format("~t~1000000000000|") ==> resource_error(text_size)
        "#,
    );
}

#[test]
fn a_cyclic_term_is_written_with_the_cycles_that_it_reaches() {
    let terms = read("t(h(X), f(X, Y), [a|Y], g(Z))");
    let mut context = Context::default();
    context.cycles = (0..).zip(terms.args()[1..].iter().cloned()).collect();
    solve(&[&Term::new("print", [terms.args()[0].clone()])], &Bindings::new(), &mut context).unwrap();
    assert_eq!(context.output[0], "@(h(S_1),[S_1=f(S_1,S_2),S_2=[a|S_2]])");
}

#[test]
fn errors_are_put_in_words() {
    let table = "
        error(type_error(integer, f(X)), context(succ/2, _)) ==> succ/2: expected an integer, found f(_)
        error(type_error(evaluable, foo/0), context((is)/2, _)) ==> is/2: foo/0 is not an arithmetic function
        error(existence_error(procedure, p/1), context(p/1, _)) ==> unknown predicate p/1
        error(evaluation_error(zero_divisor), _) ==> division by zero
        error(permission_error(modify, static_procedure, p/1), _) ==> no permission to modify the static procedure p/1
        error(unsupported(shell/1), _) ==> shell/1 is not supported
        error(mine, _) ==> uncaught exception: error(mine,_)
        'my ball' ==> uncaught exception: 'my ball'
    ";
    for (ball, expected) in rows(table) {
        assert_eq!(builtin::describe_error(&read(ball), &Operators::default()), expected);
    }
}
