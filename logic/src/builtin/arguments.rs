//! The values that built-ins take from their arguments, and the forms in which they give text back.

use std::sync::Arc;

use super::{MAX_TEXT, Outcome};
use crate::arithmetic::Function;
use crate::syntax::write_number;
use crate::term::{CONS, NIL, Number, Term, Text, deeper, error};

/// Makes a term of a text.
pub type Form = fn(&str) -> Term;

pub const ATOM: Form = |text| Term::atom(text);
pub const STRING: Form = |text| Term::string(text);

/// Refuses a text of this many bytes, if they are too many.
pub fn afford(bytes: usize) -> Outcome<()> {
    if bytes > MAX_TEXT { Err(error::resource("text_size")) } else { Ok(()) }
}

/// The text of an atom, string or number. Anything else is not of the type `expected`.
pub fn atomic(term: &Term, expected: &str) -> Outcome<Text> {
    match term {
        Term::Atom(text) | Term::Str(text) => Ok(text.clone()),
        Term::Number(number) => Ok(Arc::new(write_number(number))),
        _ => Err(error::expected(expected, term)),
    }
}

/// As [`atomic`], or the text of a list of codes or characters. `[]` is an atom here.
pub fn name(term: &Term) -> Outcome<Text> {
    if matches!(term.parts(), Some((CONS, [_, _]))) { spelled(term) } else { atomic(term, "text") }
}

/// As [`name`], but `[]` is the empty text.
pub fn text(term: &Term) -> Outcome<Text> {
    if term.as_atom() == Some(NIL) { Ok(Text::default()) } else { name(term) }
}

/// The text of a string, or of a list of codes or characters.
pub fn spelled(term: &Term) -> Outcome<Text> {
    if let Term::Str(text) = term {
        return Ok(text.clone());
    }
    term.proper_list()?.into_iter().map(character).collect::<Outcome<String>>().map(Arc::new)
}

/// A character, given as itself or as its code.
pub fn character(term: &Term) -> Outcome<char> {
    match term {
        Term::Number(Number::Int(code)) => {
            let character = u32::try_from(*code).ok().and_then(char::from_u32);
            character.ok_or_else(|| error::wrong_type("character_code", term.clone()))
        }
        Term::Atom(text) | Term::Str(text) if let Ok(character) = text.parse() => Ok(character),
        _ => Err(error::expected("character", term)),
    }
}

pub fn code(character: char) -> Term {
    Term::int(u32::from(character).into())
}

/// An integer that is not negative. One too large for any text becomes the largest `usize`.
pub fn count(term: &Term) -> Outcome<usize> {
    let natural = super::numbers::natural(term)?;
    Ok(usize::try_from(natural).unwrap_or(usize::MAX))
}

/// Nothing for a variable, and else what `get` makes of the term.
pub fn optional<T>(term: &Term, get: impl FnOnce(&Term) -> Outcome<T>) -> Outcome<Option<T>> {
    if term.is_var() { Ok(None) } else { get(term).map(Some) }
}

/// The value of an arithmetic expression.
pub fn evaluate(term: &Term) -> Outcome<Number> {
    if let Term::Number(number) = term {
        return Ok(number.clone());
    }
    let (name, args) = term.parts().ok_or_else(|| error::expected("evaluable", term))?;
    let unknown = || error::wrong_type("evaluable", Term::indicator(name, args.len()));
    let function = Function::find(name, args.len()).ok_or_else(unknown)?;
    function.apply(&deeper(|| args.iter().map(evaluate).collect::<Outcome<Vec<_>>>())?)
}

/// The name and value of each option in a list of `name(Value)` or `name = Value`.
pub fn options(list: &Term) -> Outcome<Vec<(&str, &Term)>> {
    let options = list.proper_list()?.into_iter().map(|option| match option.parts() {
        Some((name, [value])) => Ok((name, value)),
        Some(("=", [Term::Atom(name), value])) => Ok((name.as_str(), value)),
        _ => Err(error::expected("option", option)),
    });
    options.collect()
}
