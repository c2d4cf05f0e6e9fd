//! Literals in the words that `#pred` gives them.

use rustc_hash::FxHashMap;

use crate::casp::notation::Notation;
use crate::casp::rules::{Rules, Wording};
use crate::term::Term;

/// The wording of a literal: its own, or else one made from that of the atom that it negates.
pub fn wording(program: &Rules, notation: &mut Notation, sign: bool, atom: &Term) -> Option<String> {
    let mut own = program.wordings.iter().filter(|wording| wording.sign == sign);
    if let Some((found, values)) = own.find_map(|it| Some((it, instance(&it.pattern, atom)?))) {
        return Some(fill(found, &values, notation));
    }
    if !sign {
        return Some(format!("there is no evidence that {}", wording(program, notation, true, atom)?));
    }
    let predicate = program.predicate_of(atom).map(|it| &program.predicates[it]).filter(|it| it.classical)?;
    let affirmed = Term::new(&predicate.name[1..], atom.args().iter().cloned());
    Some(format!("it is not the case that {}", wording(program, notation, true, &affirmed)?))
}

/// The values of the variables of `pattern` that make it `term`.
fn instance<'a>(pattern: &Term, term: &'a Term) -> Option<FxHashMap<u64, &'a Term>> {
    let (mut values, mut pending) = (FxHashMap::default(), vec![(pattern, term)]);
    while let Some(pair) = pending.pop() {
        match pair {
            (Term::Var(variable), part) if *values.entry(*variable).or_insert(part) == part => {}
            (Term::Compound(a), Term::Compound(b)) if a.name == b.name && a.args.len() == b.args.len() => {
                pending.extend(a.args.iter().zip(&b.args));
            }
            (constant, part) if !matches!(constant, Term::Var(_) | Term::Compound(_)) && constant == part => {
            }
            _ => return None,
        }
    }
    Some(values)
}

/// Replaces each `@(X)` by its value, and each `@(X:noun)` by the noun and the value.
fn fill(wording: &Wording, values: &FxHashMap<u64, &Term>, notation: &mut Notation) -> String {
    let mut pieces = wording.template.split("@(");
    let mut text = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let filled = piece.split_once(')').and_then(|(slot, rest)| {
            let (name, noun) = slot.split_once(':').unwrap_or((slot, ""));
            let (_, variable) = wording.names.iter().find(|(it, _)| it == name.trim())?;
            let value = values.get(variable)?;
            let words = notation.words(value);
            Some(match (noun.trim(), value) {
                ("", _) => format!("{words}{rest}"),
                (noun, Term::Var(_)) => format!("any {noun} {words}{rest}"),
                (noun, _) => format!("the {noun} {words}{rest}"),
            })
        });
        text += &filled.unwrap_or_else(|| format!("@({piece}"));
    }
    text
}
