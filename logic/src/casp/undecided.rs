//! The messages for what the method cannot decide.

use super::notation::Notation;
use super::rules::{Rules, UNASSUMED};
use crate::term::Term;

/// A term is cut short after this many characters.
const MAX_SHOWN: usize = 120;

/// What the reason in `error(undecided(Why), _)` means.
pub fn describe_undecided(why: &Term) -> Option<String> {
    let program = Rules::default();
    let mut notation = Notation::new(&program, &[]);
    let short = |text: String| match text.char_indices().nth(MAX_SHOWN) {
        Some((end, _)) => format!("`{}...`", &text[..end]),
        None => format!("`{text}`"),
    };
    let mut literal = |sign: &Term, atom: &Term| {
        let sign = sign.as_atom() == Some("true");
        short(match atom.parts().and_then(|(name, _)| name.strip_prefix(UNASSUMED)) {
            Some(name) => notation.signed(!sign, &Term::new(name, atom.args().iter().cloned())),
            None => notation.signed(sign, atom),
        })
    };
    let cause = match why.parts()? {
        ("recursion", [sign, atom]) => {
            format!("{} keeps calling itself with new variables; give them values first", literal(sign, atom))
        }
        ("dependent_choice", [sign, atom]) => {
            format!("{} needs a different choice for each of infinitely many values", literal(sign, atom))
        }
        ("quantifier", [step]) => {
            let name = step.parts()?.0.rsplit_once('.')?.0;
            format!("`{name}` must hold for all values of a variable, and no few cases cover them")
        }
        ("unbound", [Term::Atom(operator), left, right]) => {
            let test = notation.test(true, &Term::new(operator, [left.clone(), right.clone()]));
            format!("{} is no linear constraint, and its variables get no values", short(test))
        }
        ("projection", [_, _]) => {
            "a disequality between compound terms depends on a constrained number".to_owned()
        }
        ("open_findall", []) => "findall/3 shares a variable with its rule that has no value yet".to_owned(),
        ("constrained_findall", []) => "an answer of findall/3 has constraints on its variables".to_owned(),
        _ => return None,
    };
    Some(format!("cannot decide whether there is any further answer: {cause}"))
}
