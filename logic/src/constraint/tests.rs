//! The natives, called as the library calls them. Terms are written in prefix form, with capitals as variables.

use super::{NATIVES, Solver};
use crate::builtin::Reply;
use crate::term::{CONS, Number, Term};

/// Reads `(name arg…)`, `[item…]`, numbers, atoms and one-letter variables, up to the bracket that ends them.
fn read_items<'a>(words: &mut impl Iterator<Item = &'a str>) -> Vec<Term> {
    let mut items = Vec::new();
    while let Some(word) = words.next().filter(|word| !matches!(*word, ")" | "]")) {
        items.push(match word.as_bytes() {
            b"(" => Term::new(words.next().unwrap(), read_items(words)),
            b"[" => Term::list(read_items(words)),
            [letter @ b'A'..=b'Z'] => Term::Var(u64::from(*letter)),
            _ if let Ok(integer) = word.parse() => Term::int(integer),
            _ if let Ok(float) = word.parse() => Term::Number(Number::Float(float)),
            _ => Term::atom(word),
        });
    }
    items
}

fn show(term: &Term) -> String {
    let all = |terms: Vec<&Term>| terms.into_iter().map(show).collect::<Vec<_>>().join(" ");
    match term {
        Term::Var(number) => u8::try_from(*number).map_or('_', char::from).to_string(),
        Term::Number(Number::Float(float)) => format!("{float:?}"),
        Term::Number(number) => number.to_rational().unwrap().to_string(),
        Term::Atom(text) | Term::Str(text) => text.to_string(),
        Term::Compound(compound) if *compound.name == CONS => format!("[{}]", all(term.list_items().0)),
        Term::Compound(compound) => format!("({} {})", compound.name, all(compound.args.iter().collect())),
    }
}

/// Calls a native with these inputs, and shows its outputs. Newcomers are named at once.
fn call(solver: &mut Solver, goal: &str) -> String {
    let spaced = ["(", ")", "[", "]"]
        .iter()
        .fold(goal.to_owned(), |text, mark| text.replace(mark, &format!(" {mark} ")));
    let mut words = spaced.split_whitespace();
    let name = words.next().unwrap();
    let native = NATIVES.iter().find(|native| native.name.ends_with(name)).unwrap();
    let (mut args, mark) = (read_items(&mut words), solver.mark());
    args.resize(native.arity, Term::Var(0));
    let failure = match (native.run)(solver, &args) {
        Ok(Reply::Once(pairs)) => {
            if let Some(("then", [newcomers, ..])) = pairs.first().and_then(|(_, sequel)| sequel.parts()) {
                assert!(super::post::name(solver, std::slice::from_ref(newcomers)).is_ok());
            }
            return pairs.iter().map(|(_, result)| show(result)).collect::<Vec<_>>().join(" ");
        }
        Ok(_) => "no".to_owned(),
        Err(error) => show(&error),
    };
    solver.undo_to(mark);
    failure
}

/// Runs lines of `goal` or `goal => outputs` on one solver.
fn check(script: &str) {
    let mut solver = Solver::default();
    for line in script.lines() {
        let (goal, expected) =
            line.split_once(" => ").map_or((line, None), |(goal, rest)| (goal, Some(rest)));
        let outputs = call(&mut solver, goal);
        assert!(expected.map_or(outputs != "no", |expected| outputs == expected), "{line}: {outputs}");
    }
}

#[test]
fn implicit_equalities_fix_variables() {
    check(
        "post (, (>= X Y) (>= Y Z)) => (then [(- X 0) (- Y 1) (- Z 3)] [] [] [] [])
         post (> Z X) => no
         post (= (+ (+ X Y) Z) 6) => done
         post (>= Z X) => (bind [X Y Z] [2 2 2])
         equate 0 2 => done
         equate 1 3 => no",
    );
}

#[test]
fn bindings_are_equations() {
    check(
        "post (= (+ X Y) 10)
         equate 0 a => (type_error rational a)
         equate 9 1 => (existence_error clpq_variable 9)
         equate 0 Y => (bind [Y] [5])",
    );
}

#[test]
fn constants_are_evaluated_exactly() {
    check(
        "post (, (= A 0.1) (, (= B 0.375) (= C 2e3))) => (bind [A B C] [1/10 3/8 2000])
         post (, (= A (^ (/ 4 9) -1.5)) (= B (min (abs -3) (cos 0)))) => (bind [A B] [27/8 1])
         post (, (= 8 (^ 2 A)) (, (= (/ 6 B) 4) (= (^ C 3) -27))) => (bind [A B C] [3 3/2 -3])
         post (= A (/ 1 0)) => no
         post (= A (^ 3 99999999999)) => (resource_error memory)
         post (= A b) => (type_error clpq_expression b)
         post (is A 1) => (type_error clpq_constraint (is A 1))
         post A => instantiation_error",
    );
}

#[test]
fn arithmetic_and_undone_constraints_leave_nothing() {
    let mut solver = Solver::default();
    call(&mut solver, "post (= X (* 2 3))");
    assert_eq!(solver.mark(), 0);
    call(&mut solver, "post (, (> X 1) (= (* X Y) 2))");
    solver.undo_to(0);
    assert_eq!(call(&mut solver, "waiting"), "[]");
    assert_eq!(call(&mut solver, "post (= X 0)"), "(bind [X] [0])");
}

#[test]
fn products_and_disjunctions_go_back_to_the_library() {
    check(
        "post (, (= (* X Y) 12) (; a b)) => (then [(- X 0) (- Y 1)] [(- [X Y] (= (* X Y) 12))] [] [] [(; a b)])
         waiting => [X Y]
         describe [X] [x] [(= (* X Y) 12)] => [(= (* x _) 12)]
         exactly [X] [(= (* X Y) 12)] => (unsupported (clpq_projection nonlinear_constraint_on_hidden_variable))
         post (, (= X 3) (= (* X Y) 12)) => (bind [X Y] [3 4])",
    );
}

#[test]
fn bounds_come_with_their_vertices() {
    check(
        "post (, (, (>= C 0) (>= T 0)) (, (=< (+ (* 2 C) (* 5 T)) 40) (=< (+ (* 3 C) (* 2 T)) 30)))
         sup (+ (* 3 C) (* 4 T)) [C T] => 450/11 [70/11 60/11]
         bb_inf (- (+ (* 3 C) (* 4 T))) [C T] => -39 [5 6]
         clpq_inf Z [] => no
         clpq_inf (* C T) [] => instantiation_error",
    );
}

#[test]
fn projections_are_readable() {
    check(
        "post (, (>= H 2) (, (= Y (* 2 X)) (, (= H Y) (, (= Z (- 1 X)) (< (* 2 W) (* 4 X))))))
         exactly [X Y Z 7 Q] [] => [(>= X 1) (= Y (* 2 X)) (= Z (- 1 X))]
         describe [W X] [w x] [] => [(>= x 1) (< (- w (* 2 x)) 0)]
         describe [1] [x] [] => (uninstantiation_error 1)",
    );
}

#[test]
fn a_disequality_is_never_dropped() {
    check(
        "post (, (=< Z X) (, (>= Z (- X)) (=\\= Y Z)))
         exactly [X Y] [] => (unsupported (clpq_projection disequality_on_hidden_variable))
         describe [X Y] [X Y] [] => [(>= (+ X _) 0) (>= (- X _) 0) (=\\= (- Y _) 0)]",
    );
}

#[test]
fn floats_go_out_rounded_and_come_back_close_enough() {
    check(
        "use_clpr
         post (= (* 3 X) 1) => (bind [X] [0.3333333333333333])
         post (= 0.30000000000000004 0.3) => done
         post (= 0.3001 0.3) => no
         post (> (* 2 Y) 1)
         describe [Y] [y] [] => [(> y 0.5)]",
    );
}
