//! Conversions between atoms, strings, numbers and lists of characters.

use super::arguments::{ATOM, Form, STRING, atomic, character, code, count, name, optional, spelled, text};
use super::numbers::integer;
use super::{Builtin, Outcome, Reply, define, streams, succeed_if, unify};
use crate::syntax::{read_number, write_number};
use crate::term::{Term, Text, error};

pub const BUILTINS: &[Builtin] = &[
    define("atom_length", 2, |_, args| length(&name(&args[0])?, &args[1])),
    define("string_length", 2, |_, args| length(&text(&args[0])?, &args[1])),
    define("atom_chars", 2, |_, args| convert(args, (atom, ATOM), (spelled, Term::chars))),
    define("atom_codes", 2, |_, args| convert(args, (atom, ATOM), (spelled, Term::codes))),
    define("string_chars", 2, |_, args| convert(args, (text, STRING), (text, Term::chars))),
    define("string_codes", 2, |_, args| convert(args, (text, STRING), (text, Term::codes))),
    define("atom_string", 2, |_, args| convert(args, (name, ATOM), (text, STRING))),
    define("string_to_atom", 2, |_, args| convert(args, (text, STRING), (name, ATOM))),
    define("name", 2, |_, args| convert(args, (atom, number_or_atom), (spelled, Term::codes))),
    define("text_to_string", 2, |_, args| match &args[0] {
        Term::Number(_) => Err(error::wrong_type("text", args[0].clone())),
        other => unify(&args[1], Term::Str(text(other)?)),
    }),
    define("number_codes", 2, |_, args| number_spelling(args, Term::codes)),
    define("number_chars", 2, |_, args| number_spelling(args, Term::chars)),
    define("atom_number", 2, |_, args| match &args[0] {
        Term::Var(_) => unify(&args[0], Term::atom(numeral(&args[1])?)),
        Term::Atom(text) | Term::Str(text) => unify_number(&args[1], text),
        other => Err(error::wrong_type("atom", other.clone())),
    }),
    define("number_string", 2, |_, args| match optional(&args[1], text)? {
        Some(text) => unify_number(&args[0], &text),
        None => unify(&args[1], Term::string(numeral(&args[0])?)),
    }),
    define("char_code", 2, |_, args| {
        optional(&args[1], integer)?;
        match &args[0] {
            Term::Var(_) => unify(&args[0], Term::atom(character(&args[1])?)),
            Term::Number(_) => Err(error::wrong_type("character", args[0].clone())),
            given => unify(&args[1], code(character(given)?)),
        }
    }),
    define("string_code", 3, |_, args| {
        let (index, text) = (count(&args[0])?.checked_sub(1), text(&args[1])?);
        index
            .and_then(|index| text.chars().nth(index))
            .map_or(Ok(Reply::No), |found| unify(&args[2], code(found)))
    }),
    define("upcase_atom", 2, |_, args| recase(args, &name(&args[0])?, uppercase, ATOM)),
    define("downcase_atom", 2, |_, args| recase(args, &name(&args[0])?, lowercase, ATOM)),
    define("string_upper", 2, |_, args| recase(args, &text(&args[0])?, uppercase, STRING)),
    define("string_lower", 2, |_, args| recase(args, &text(&args[0])?, lowercase, STRING)),
    define("normalize_space", 2, |context, args| {
        let words = text(&args[1])?.split_whitespace().collect::<Vec<_>>().join(" ");
        streams::Sink::of(context, &args[0])?.deliver(context, &words)
    }),
];

/// How one argument of a conversion is read, and how it is made.
type Side = (fn(&Term) -> Outcome<Text>, Form);

fn atom(term: &Term) -> Outcome<Text> {
    atomic(term, "atom")
}

fn convert(args: &[Term], (read_left, make_left): Side, (read_right, make_right): Side) -> Outcome {
    match optional(&args[0], read_left)? {
        Some(left) => unify_text(&args[1], &left, make_right),
        None => unify(&args[0], make_left(&read_right(&args[1])?)),
    }
}

/// An argument that is already a text matches in whatever form it has.
fn unify_text(argument: &Term, value: &str, form: Form) -> Outcome {
    let made = form(value);
    match text(argument) {
        Ok(given) => succeed_if(*given == value || *argument == made),
        Err(_) => unify(argument, made),
    }
}

fn length(text: &str, length: &Term) -> Outcome {
    optional(length, integer)?;
    unify(length, Term::int(text.chars().count() as i64))
}

fn number_or_atom(text: &str) -> Term {
    read_number(text).map_or_else(|| Term::atom(text), Term::Number)
}

fn numeral(term: &Term) -> Outcome<String> {
    if let Term::Number(number) = term {
        Ok(write_number(number))
    } else {
        Err(error::expected("number", term))
    }
}

fn unify_number(argument: &Term, text: &str) -> Outcome {
    read_number(text).map_or(Ok(Reply::No), |number| unify(argument, Term::Number(number)))
}

fn number_spelling(args: &[Term], form: Form) -> Outcome {
    match (optional(&args[0], numeral)?, spelled(&args[1])) {
        (_, Ok(text)) => {
            let illegal = || Term::new("syntax_error", [Term::atom("illegal_number")]);
            unify(&args[0], Term::Number(read_number(text.trim_start()).ok_or_else(illegal)?))
        }
        (Some(numeral), Err(_)) => unify(&args[1], form(&numeral)),
        (None, Err(error)) => Err(error),
    }
}

fn recase(args: &[Term], text: &str, case: fn(char) -> char, form: Form) -> Outcome {
    unify_text(&args[1], &text.chars().map(case).collect::<String>(), form)
}

/// The capital, if that is one character.
pub fn uppercase(character: char) -> char {
    only(character.to_uppercase()).unwrap_or(character)
}

/// The small letter, if that is one character.
pub fn lowercase(character: char) -> char {
    only(character.to_lowercase()).unwrap_or(character)
}

fn only(mut characters: impl ExactSizeIterator<Item = char>) -> Option<char> {
    if characters.len() == 1 { characters.next() } else { None }
}
